using System.Text;

namespace Longevity.Jobs;

/// <summary>One table as RFC 4180 text, with numbers at full precision.</summary>
internal static class CsvOutput
{
    public static string Write(Table table)
    {
        var columns = table.Columns.Where(column => column.Shown <= Shown.InFiles).ToArray();
        var text = new StringBuilder().AppendJoin(',', columns.Select(column => Field(column.Key))).Append('\n');
        for (var row = 0; row < table.RowCount; row++)
        {
            text.AppendJoin(',', columns.Select(column => Field(column.Cells[row]))).Append('\n');
        }

        return text.ToString();
    }

    /// <summary>Excel reads a file as UTF-8 only after a byte-order mark, which plain ASCII does not need.</summary>
    public static byte[] Encode(string text) => OutputFile.Utf8.GetBytes(Ascii.IsValid(text) ? text : '\uFEFF' + text);

    private static string Field(object? cell) => cell switch
    {
        null => "",
        double number => (number + 0.0).ToString("R"),
        bool flag => flag ? "true" : "false",
        _ => Quote(Words.Visible(cell.ToString()!)),
    };

    /// <summary>An apostrophe keeps a spreadsheet from running text that starts as a formula does.</summary>
    private static string Quote(string text)
    {
        var inert = text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text;
        return inert.AsSpan().ContainsAny(",;\"") ? $"\"{inert.Replace("\"", "\"\"")}\"" : inert;
    }
}
