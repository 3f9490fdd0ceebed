namespace Longevity;

/// <summary>Which life table to read from a file. A choice is needed only where the file holds several.</summary>
public sealed record LifeTableOptions
{
    /// <summary>The sex.</summary>
    public Sex? Sex { get; init; }

    /// <summary>A workbook's sheet, or the number, from 1, of a table in a Society of Actuaries file.</summary>
    public string? Sheet { get; init; }

    /// <summary>
    /// The column to read: its heading, its banner and heading, or its letter. It is read as q unless it holds m or
    /// survivors.
    /// </summary>
    public string? Column { get; init; }

    /// <summary>The calendar year, or in a table by generation the year of birth.</summary>
    public int? Year { get; init; }

    /// <summary>The age at selection in a select and ultimate table; null for the ultimate rates.</summary>
    public int? SelectAge { get; init; }
}
