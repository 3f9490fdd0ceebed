namespace Longevity.Files;

/// <summary>What is wanted from a file of values by age.</summary>
/// <param name="Quantities">The quantities that would serve, the best first.</param>
/// <param name="Sex">The sex, which may also be the name of a sheet.</param>
/// <param name="Sheet">A workbook's sheet, or the number of one of several published tables.</param>
internal sealed record Request(Quantity[] Quantities, Sex? Sex, string? Sheet)
{
    public static Quantity[] LifeTable { get; } =
        [Quantity.Q, Quantity.Rate, Quantity.M, Quantity.Survivors, Quantity.Unnamed];

    public static Quantity[] Scale { get; } = [Quantity.Improvement, Quantity.Rate, Quantity.Unnamed];

    /// <summary>The user's choice of column, or null.</summary>
    public string? Column { get; init; }

    /// <summary>Whether select rates are wanted, so that columns with numbers for headings are durations.</summary>
    public bool Select { get; init; }

    public bool IsLifeTable => Quantities == LifeTable;

    /// <summary>Experience is read from known headings alone. A table or a scale may go by any name.</summary>
    public bool IsExperience => !IsLifeTable && Quantities != Scale;

    /// <summary>Whether a sheet of this name is the one that is meant.</summary>
    public bool Prefers(string sheet) => Heading.Parse(sheet) is { HoldsValues: true } named
        && (named.Quantity == Quantity.Unnamed || (IsExperience && Quantities.Contains(named.Quantity)))
        && (named.Sex is null || named.Sex == Sex);
}
