using static System.FormattableString;

namespace Longevity.Files;

/// <summary>A grid with its header found: the one form in which the readers see a text file or a sheet.</summary>
internal sealed class Table
{
    private readonly IEnumerable<Row> grid;
    private readonly int headerLine;
    private readonly int named;

    /// <param name="file">The file.</param>
    /// <param name="grid">Its rows, which can be read again.</param>
    /// <param name="separator">What separates the cells; null in a workbook.</param>
    /// <param name="header">The headings.</param>
    /// <param name="headerLine">Their line; 0 if the file has none of its own.</param>
    public Table(InputFile file, IEnumerable<Row> grid, char? separator, string[] header, int headerLine)
    {
        (File, Separator, Header) = (file, separator, header);
        (this.grid, this.headerLine) = (grid, headerLine);
        named = Array.FindLastIndex(header, heading => heading.Length > 0) + 1;
        // Semicolons and tabs are what a spreadsheet writes where the decimal mark is a comma.
        Numbers = new(Below(), presumesPoint: separator is not (';' or '\t'));
    }

    public InputFile File { get; }

    public char? Separator { get; }

    public string[] Header { get; }

    /// <summary>The rows above the header.</summary>
    public required List<string[]> Above { get; init; }

    /// <summary>The rows between the header and the first row of numbers. They are among its rows too.</summary>
    public required List<string[]> Under { get; init; }

    /// <summary>The first row of numbers; empty if there is none.</summary>
    public required string[] First { get; init; }

    public Numbers Numbers { get; }

    /// <summary>Null in a text file.</summary>
    public Sheet? Sheet { get; init; }

    /// <summary>The text above the header.</summary>
    public string Title => string.Join(' ', Above.ConvertAll(cells => string.Join(' ', cells).Trim()));

    public InvalidInputException HeaderFault(string cause, string cure, string? argument = null) =>
        File.Fault(cause, cure, headerLine > 0 ? headerLine : null, argument);

    public void WarnIfNoSheets(string? chosen)
    {
        if (chosen is not null && Sheet is null)
        {
            File.Warn($"It is text, and has no sheets, so the sheet {InputFile.Quote(chosen)} is not used.");
        }
    }

    /// <summary>The rows below the header, as a stream.</summary>
    public IEnumerable<Row> Rows()
    {
        var cut = Separator is null || File.EndsWithLineEnd ? null : new CutNumber();
        foreach (var row in Below())
        {
            cut?.See(row[row.Count - 1]);
            yield return row;
        }

        if (cut is { Found: true })
        {
            File.Warn(
                "The last number is shorter than those above it and has no line end, so the file may be truncated.");
        }

        if (Sheet is { IsStale: true })
        {
            File.Warn(
                "The workbook is marked for recalculation, so the saved values of its formulas may be out of date. "
                + "Open and save it in Excel to be sure.");
        }
    }

    /// <summary>
    /// Null, unless the row has more or fewer cells than the header, so that its columns cannot be trusted.
    /// </summary>
    public CellFault? Misfit(Row row)
    {
        if (Separator is null || (row.Width >= named && (row.Width <= Header.Length || row.Count <= named)))
        {
            return null;
        }

        return new(
            Invariant($"the row has {row.Width} cells where the header has {named}"),
            row.Width < named
                ? "give every cell, or download the file again if it is truncated"
                : "put quotation marks round any cell that holds the separator, such as a decimal comma");
    }

    /// <summary>Whether the row is the header again, as in files that were joined.</summary>
    public bool RepeatsHeader(Row row)
    {
        for (var i = 0; i < named; i++)
        {
            if (!row[i].Equals(Header[i], StringComparison.OrdinalIgnoreCase))
            {
                return false;
            }
        }

        return true;
    }

    private IEnumerable<Row> Below()
    {
        foreach (var row in grid)
        {
            if (row.Line > headerLine)
            {
                yield return row;
            }
        }
    }
}
