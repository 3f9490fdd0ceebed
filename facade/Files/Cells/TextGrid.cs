using nietras.SeparatedValues;

namespace Longevity.Files;

/// <summary>Streams a text file as rows of cells. Empty rows are left out.</summary>
internal static class TextGrid
{
    /// <summary>The separator that stands for any run of spaces and tabs.</summary>
    public const char Spaces = ' ';

    public static IEnumerable<Row> Rows(InputFile file, char separator) =>
        separator == Spaces ? Spaced(file) : Separated(file, separator);

    /// <summary>The separators to try, the likeliest first: those that several lines hold, then spaces.</summary>
    public static List<char> Separators(InputFile file)
    {
        List<char> likely = [], unlikely = [];
        foreach (var separator in "\t;,|")
        {
            var (first, last) = (file.Sample.IndexOf(separator), file.Sample.LastIndexOf(separator));
            if (first >= 0)
            {
                (file.Sample.AsSpan(first, last - first).ContainsAny('\n', '\r') ? likely : unlikely).Add(separator);
            }
        }

        return [.. likely, Spaces, .. unlikely];
    }

    private static IEnumerable<Row> Spaced(InputFile file)
    {
        using var reader = file.OpenText(out var meter);
        var row = new Row();
        meter.Restart(1);
        for (var line = 1; reader.ReadLine() is { } text; line++)
        {
            meter.Restart(line + 1);
            row.Start(line);
            Split(text.Length <= Limits.LineLength ? text : throw file.RowTooLong(line), row);
            if (row.Count > 0)
            {
                yield return row.Width <= Limits.Columns ? row : throw file.RowTooLong(line);
            }
        }
    }

    /// <summary>Cells are short, so plain loops beat the vectorised searches, above all in a cold process.</summary>
    private static void Split(string line, Row row)
    {
        for (var at = 0; at < line.Length; at++)
        {
            if (line[at] == '"' && line.IndexOf('"', at + 1) is > 0 and var quote)
            {
                row.Add(line.AsSpan(at + 1, quote - at - 1), CellKind.Quoted);
                at = quote;
            }
            else if (line[at] is not (' ' or '\t'))
            {
                var end = EndOfWord(line, at);
                row.Add(line.AsSpan(at, end - at));
                at = end - 1;
            }
        }
    }

    private static int EndOfWord(string line, int at)
    {
        while (at < line.Length && line[at] is not (' ' or '\t'))
        {
            at++;
        }

        // A unit in brackets belongs to the heading before it.
        var unit = at + 1 < line.Length && line[at + 1] == '(' ? line.AsSpan(at, Math.Min(30, line.Length - at)) : [];
        return unit.IsEmpty ? at : at + unit.IndexOf(')') + 1;
    }

    private static IEnumerable<Row> Separated(InputFile file, char separator)
    {
        using var text = file.OpenText(out var meter);
        var row = new Row();
        var options = new SepReaderOptions(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true };
        SepReader? reader = null;
        try
        {
            var line = 1;
            for (meter.Restart(line); Next(file, text, options, ref reader, ref line, row); meter.Restart(line))
            {
                if (row.Count > 0)
                {
                    yield return row;
                }
            }
        }
        finally
        {
            reader?.Dispose();
        }
    }

    private static bool Next(
        InputFile file, TextReader text, in SepReaderOptions options, ref SepReader? reader, ref int line, Row row)
    {
        try
        {
            reader ??= options.From(text);
            if (!reader.MoveNext())
            {
                return false;
            }
        }
        catch (NotSupportedException)
        {
            throw file.RowTooLong(line);
        }

        var cells = reader.Current;
        // Sep numbers the first row wrongly where it is told that there is no header.
        row.Start(line++);
        if (cells.ColCount > Limits.Columns || cells.Span.Length > Limits.LineLength)
        {
            throw file.RowTooLong(row.Line);
        }

        var quotes = cells.Span.Contains('"');
        line += quotes ? cells.Span.Count('\n') + cells.Span.Count('\r') - cells.Span.Count("\r\n") : 0;
        for (var i = 0; i < cells.ColCount; i++)
        {
            if (quotes)
            {
                AddUnquoted(file, Row.Trim(cells[i].Span), row);
            }
            else
            {
                row.Add(cells[i].Span);
            }
        }

        return true;
    }

    private static void AddUnquoted(InputFile file, ReadOnlySpan<char> cell, Row row)
    {
        if (cell is ['"', .. var inside, '"'])
        {
            row.Add(inside.Contains('"') ? inside.ToString().Replace("\"\"", "\"") : inside, CellKind.Quoted);
        }
        else if (cell.ContainsAny('\n', '\r') || cell.Count('"') % 2 == 1)
        {
            // Read on, it would swallow the rows below.
            throw file.Fault(
                "a quotation mark is not closed", "remove it, or download the file again if it is truncated", row.Line);
        }
        else
        {
            row.Add(cell);
        }
    }
}
