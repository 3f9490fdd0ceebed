namespace Longevity;

/// <summary>The sign that a scale's file gives to a fall in mortality.</summary>
public enum ImprovementSign
{
    /// <summary>0.02 lowers q by 2% a year, as the Society of Actuaries and the CMI write it.</summary>
    Positive,

    /// <summary>-0.02 lowers q by 2% a year, as the Australian Government Actuary writes it.</summary>
    Negative,
}

/// <summary>Which improvement scale to read from a file, and how.</summary>
public sealed record ImprovementOptions
{
    /// <summary>The sex; needed where the file holds several, and checked where it names one.</summary>
    public Sex? Sex { get; init; }

    /// <summary>A workbook's sheet, or the number, from 1, of a table in a Society of Actuaries file.</summary>
    public string? Sheet { get; init; }

    /// <summary>The column to read: its heading, its banner and heading, or its letter.</summary>
    public string? Column { get; init; }

    /// <summary>The sign of a fall. Null takes it as positive, and warns if nearly every rate is negative.</summary>
    public ImprovementSign? Sign { get; init; }
}
