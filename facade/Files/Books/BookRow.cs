namespace Longevity.Files;

/// <summary>The columns of a book file. Each is written in snake case there.</summary>
internal enum BookColumn
{
    Id,
    Age,
    DateOfBirth,
    Sex,
    Amount,
    Count,
    Frequency,
    Timing,
    Escalation,
    StartAge,
    Guarantee,
    SpouseFraction,
    SpouseAge,
    SpouseDateOfBirth,
    SpouseSex,
    Group,
    MortalityMultiplier,
    ProportionMarried,
    SpouseAgeDifference,
    Tranche,
}

/// <summary>
/// One life, or group of equal lives, as its file gives it, with the defaults filled in. It has an age or a date of
/// birth, never both. A spouse has one of those, or an age difference.
/// </summary>
internal readonly record struct BookRow(
    int Line,
    string Id,
    double? Age,
    DateOnly? DateOfBirth,
    Sex Sex,
    double Amount,
    double Count,
    int Frequency,
    bool InAdvance,
    double Escalation,
    double? StartAge,
    double Guarantee,
    double SpouseFraction,
    double? SpouseAge,
    DateOnly? SpouseDateOfBirth,
    Sex? SpouseSex,
    string? Group,
    double MortalityMultiplier)
{
    /// <summary>The spouse's age less the member's.</summary>
    public double? SpouseAgeDifference { get; init; }

    /// <summary>Null where it is not given, which is the same as 1.</summary>
    public double? ProportionMarried { get; init; }

    /// <summary>Null in a book with no tranches. In any other, the amount beside these is 0.</summary>
    public double[]? TrancheAmounts { get; init; }

    /// <summary>Null in a book with no rating factors.</summary>
    public string[]? FactorValues { get; init; }

    public bool HasSpouse => SpouseAge is not null || SpouseDateOfBirth is not null || SpouseAgeDifference is not null;
}
