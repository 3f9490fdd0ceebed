namespace Longevity.Files;

/// <summary>Cells that are merged into the first of them. Rows count from 1, and columns from 0.</summary>
internal readonly record struct Merge(int FirstRow, int FirstColumn, int LastRow, int LastColumn);

/// <summary>A sheet of a workbook.</summary>
/// <param name="name">Its name.</param>
/// <param name="from1904">Whether its dates count days from 1904, not from 1900; null if that cannot be told.</param>
internal sealed class Sheet(string name, bool? from1904)
{
    /// <summary>The text of a cell that holds a formula with no saved value.</summary>
    public const string Unsaved = "#NOT CALCULATED";

    public const string UnsavedCure = "open the workbook in Excel, let it calculate, and save it";

    public string Name => name;

    public bool? From1904 => from1904;

    /// <summary>Its rows that are not empty, as a stream that can be read again.</summary>
    public IEnumerable<Row> Rows { get; set; } = [];

    /// <summary>The same rows, perhaps at less cost, until the workbook's next sheet is taken.</summary>
    public IEnumerable<Row> Preview { get; set; } = [];

    /// <summary>Complete once the rows have been read to the end.</summary>
    public List<Merge> Merges { get; set; } = [];

    /// <summary>Whether a row read so far has a formula that the workbook says must be calculated again.</summary>
    public bool IsStale { get; set; }

    /// <summary>A column's letters: A for 0, and AA for 26.</summary>
    public static string Letters(int column) =>
        (column >= 26 ? Letters((column / 26) - 1) : "") + (char)('A' + (column % 26));

    /// <summary>The day that a spreadsheet's count stands for.</summary>
    public static DateOnly Day(double serial, bool from1904) =>
        // The 1900 system counts a 29 February 1900, which never was.
        new DateOnly(1899, 12, 30).AddDays((int)(serial + 1e-8) + (from1904 ? 1462 : serial < 60 ? 1 : 0));

    /// <summary>Why a cell that holds a spreadsheet's error has no value; null for any other cell.</summary>
    public static CellFault? Error(ReadOnlySpan<char> cell) => cell switch
    {
        not ['#', ..] => null,
        Unsaved => new("it is a formula with no saved value", UnsavedCure),
        "#N/A" or "#NV" or "#N/B" or [.., '!' or '?' or '#'] =>
            new($"{InputFile.Quote(cell)} is a spreadsheet error, not a number or a blank", "correct it"),
        _ => null,
    };

    /// <summary>A sign that is quoted or escaped is only printed, and does not scale the number.</summary>
    public static bool ShowsPerCent(string? format) =>
        format?.IndexOf('%') is > 0 and var at && format[at - 1] != '\\' && format.AsSpan(0, at).Count('"') % 2 == 0;
}
