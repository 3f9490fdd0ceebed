namespace Longevity;

/// <summary>What a file's plain numbers stand for.</summary>
public enum RateUnit
{
    /// <summary>0.04 is 4%.</summary>
    Fraction,

    /// <summary>4 is 4%.</summary>
    PerCent,
}

/// <summary>Which curve to read from a file, and what its rates are.</summary>
public sealed record CurveOptions
{
    /// <summary>A workbook's sheet; needed where several hold a curve.</summary>
    public string? Sheet { get; init; }

    /// <summary>The column of rates: its heading, its banner and heading, or its letter.</summary>
    public string? Column { get; init; }

    /// <summary>The curve's date; needed where the file holds several.</summary>
    public DateOnly? Date { get; init; }

    /// <summary>Needed where no date in the file shows whether the day or the month comes first.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>
    /// The kind of rate. Null takes annual spot rates from a list, unless its headings say otherwise. A file with a
    /// row for each date needs it.
    /// </summary>
    public RateKind? Kind { get; init; }

    /// <summary>Needed where neither the headings nor the size of the rates show it.</summary>
    public RateUnit? Unit { get; init; }
}
