namespace Longevity.Cli;

/// <summary>
/// Plain text for a terminal of 100 columns. A table that is wider is split, so that no figure is cut
/// and no interval is divided.
/// </summary>
internal static class TextOutput
{
    private const string Gap = "  ";

    public static string Write(Output output, Table? only)
    {
        var blocks = only is not null ? Blocks(only, Shown.InFiles) :
        [
            .. output.Opening.Select(Paragraph),
            .. output.Tables.Where(table => table is { Shown: Shown.Everywhere, RowCount: > 0 })
                .SelectMany(table => Blocks(table, Shown.Everywhere)),
            .. output.Notes.Select(Paragraph),
        ];
        return string.Join("\n\n", blocks) + "\n";
    }

    private static List<string> Blocks(Table table, Shown level)
    {
        var (columns, footnotes) = Footnotes.Of(table, level);
        var panels = Panels(columns);
        var blocks = panels.Select((panel, index) =>
            $"{Words.Visible(table.Title)}{(index > 0 ? ", continued" : "")}\n{Draw(panel)}").ToList();
        var under = footnotes.Concat(table.Caption is null ? [] : [table.Caption]).Select(Paragraph).ToArray();
        return under.Length == 0 ? blocks : [.. blocks, string.Join('\n', under)];
    }

    private static List<List<Strip>> Panels(Column[] columns)
    {
        Strip[] labels =
            [.. columns.TakeWhile(column => column.Kind == ColumnKind.Label).Select(column => new Strip(column))];
        List<List<Strip>> panels = [[.. labels]];
        foreach (var group in ColumnGroups.Of(columns.Skip(labels.Length)))
        {
            var strips = group.ConvertAll(column => new Strip(column));
            if (panels[^1].Count > labels.Length
                && panels[^1].Concat(strips).Sum(strip => strip.Width + Gap.Length) > Terminal.Width + Gap.Length)
            {
                panels.Add([.. labels]);
            }

            panels[^1].AddRange(strips);
        }

        return panels;
    }

    private static string Draw(List<Strip> panel)
    {
        var lines = new List<string>();
        void Line(Func<Strip, string> cell) =>
            lines.Add(string.Join(Gap, panel.Select(strip => strip.Pad(cell(strip)))).TrimEnd());

        for (var above = panel.Select(strip => strip.Heading.Count).DefaultIfEmpty().Max(); above > 0; above--)
        {
            Line(strip => above <= strip.Heading.Count ? strip.Heading[^above] : "");
        }

        Line(strip => new string('-', strip.Width));
        for (var row = 0; panel.Count > 0 && row < panel[0].Cells.Length; row++)
        {
            Line(strip => strip.Cells[row]);
        }

        return string.Join('\n', lines);
    }

    private static string Paragraph(string text) => string.Join('\n', Wrap(Words.Visible(text), Terminal.Width));

    private static List<string> Wrap(string text, int width)
    {
        var lines = new List<string>();
        foreach (var word in text.Split(' '))
        {
            if (lines.Count > 0 && Length(lines[^1]) + 1 + Length(word) <= width)
            {
                lines[^1] += " " + word;
            }
            else
            {
                lines.Add(word);
            }
        }

        return lines;
    }

    /// <summary>The columns that a text takes. Each Latin letter takes one, as do £ and €.</summary>
    public static int Length(string text)
    {
        foreach (var character in text)
        {
            if (character is >= '\u0300' and not '€')
            {
                return WideLength(text);
            }
        }

        return text.Length;
    }

    /// <summary>A method of its own, so that the library is loaded only for text that needs it.</summary>
    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]
    private static int WideLength(string text) => new Spectre.Console.Rendering.Segment(text).CellCount();

    /// <summary>A column's text. The heading wraps, so that it is no wider than it must be.</summary>
    private sealed class Strip
    {
        private readonly bool right;

        public Strip(Column column)
        {
            right = column.Format is not null;
            Cells = [.. Enumerable.Range(0, column.Cells.Count).Select(column.Show)];
            var widest = Cells.Select(Length).DefaultIfEmpty().Max();
            var title = Words.Visible(column.Title);
            Heading = Wrap(title, Math.Max(widest, (title.Length / 2) + 2));
            Width = Math.Max(widest, Heading.Max(Length));
        }

        public string[] Cells { get; }

        public List<string> Heading { get; }

        public int Width { get; }

        public string Pad(string text)
        {
            var space = new string(' ', Width - Length(text));
            return right ? space + text : text + space;
        }
    }
}
