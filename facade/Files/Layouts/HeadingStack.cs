namespace Longevity.Files;

/// <summary>Reads the rows of text above a table's numbers as one stack of headings for each column.</summary>
internal sealed class HeadingStack
{
    /// <summary>Text that is further from the header than this is a title.</summary>
    private const int MostRows = 5;

    private readonly Table table;
    private readonly int width;

    /// <summary>From the top: the banners, the columns' own headings, and the rows below those.</summary>
    private readonly List<Level> levels;
    private readonly Level header;
    private readonly bool hasUnits;

    private HeadingStack(Table table)
    {
        (this.table, width) = (table, Math.Max(table.Header.Length, table.First.Length));
        header = new(table.Header, width);
        var above = table.Separator == TextGrid.Spaces ? [] : table.Above.TakeLast(MostRows);
        var below = table.Under.Where(IsBelowHeading).TakeLast(MostRows);
        List<Level> banners = [.. above.Where(Spans).Select(cells => new Level(cells, width)).Where(IsBanner)];
        levels = [.. banners, header, .. below.Select(cells => new Level(cells, width))];
        for (var row = 0; row < levels.Count; row++)
        {
            levels[row].Spread(levels[(row + 1)..], header);
        }

        // Where the row with the age's heading holds units, the other columns' own headings are above it.
        var headed = Enumerable.Range(0, width)
            .Where(i => header.Cells[i].Length > 0 && header.Headings[i].Quantity != Quantity.Age).ToList();
        hasUnits = banners.Count > 0
            && headed.Count(i => Heading.IsUnit(header.Cells[i]) && banners[^1].From[i] >= 0) * 2 > headed.Count;
    }

    public static List<Column> Columns(Table table)
    {
        var stack = new HeadingStack(table);
        return [.. Enumerable.Range(0, stack.width).Select(stack.ColumnAt)];
    }

    private static bool Spans(string[] cells) => Array.FindLastIndex(cells, cell => cell.Length > 0) > 0;

    private bool IsBelowHeading(string[] cells) =>
        Spans(cells) && (table.Sheet is not null || cells.Length == table.Header.Length)
        && !Array.Exists(cells, cell => NumberText.Parse(cell).IsNumber);

    /// <summary>
    /// A title that was cut at its commas has no gaps. A banner that is centred over its columns does not show where
    /// they start, so it must not lend its sex to the first of the next block.
    /// </summary>
    private bool IsBanner(Level row)
    {
        var (first, last) = (Array.FindIndex(row.Cells, IsWritten), Array.FindLastIndex(row.Cells, IsWritten));
        var values = header.Cells.Where((cell, i) => IsWritten(cell) && !header.Headings[i].IsKey).ToList();
        var sexes = row.Headings.Count(heading => heading.Sex is not null);
        var start = Array.FindIndex(row.Headings, heading => heading.Sex is not null);
        var centred = sexes > 1 && Enumerable.Range(0, start).Any(i =>
            i < first && values.Contains(header.Cells[i]) && header.Cells.AsSpan(start).Contains(header.Cells[i]));
        return last > 0 && !centred && (
            row.Cells.AsSpan(0, last).Contains("") || values.Distinct().Count() < values.Count
            || row.Headings.Any(heading => heading.Quantity == Quantity.Age)
            || row.Headings.Count(heading => heading.HoldsValues || heading.Sex is not null) > 1);

        static bool IsWritten(string cell) => cell.Length > 0;
    }

    private Column ColumnAt(int i)
    {
        if (KeyAt(i) is { } key)
        {
            return new(i, key.Cells[i], [], [], key.Headings[i]);
        }

        // A column with no heading in the header has the nearest cell above or below for one.
        var own = levels.IndexOf(header) - (HoldsUnit(i) ? 1 : 0);
        var at = levels[own].From[i] >= 0 ? own : levels.FindLastIndex(level => level.From[i] == i);
        at = at >= 0 ? at : own;
        var banners = levels[..at].FindAll(level => level.From[i] >= 0);
        var below = levels[(at + 1)..].FindAll(level => level.From[i] >= 0);
        var heading = levels[at].HeadingAt(i);
        foreach (var level in below)
        {
            // A heading that covers several columns leaves the row below to say what each holds, in whatever words.
            if (heading.Quantity is Quantity.Unnamed or Quantity.Other && levels[at].IsShared(i)
                && !Heading.IsUnit(level.TextAt(i)) && level.HeadingAt(i) is { HoldsValues: false, Quantity: var hint })
            {
                heading = heading with { Quantity = hint, IsExact = heading.IsExact && hint == Quantity.Q };
            }

            heading = Add(heading, level.HeadingAt(i), Words.UnitOf(level.TextAt(i)), level);
        }

        foreach (var level in Enumerable.Reverse(banners))
        {
            var banner = level.HeadingAt(i);
            var isUnit = banner.HoldsValues || (level.From[i] == i && Heading.IsUnit(level.TextAt(i)));
            heading = Add(heading, banner, isUnit ? banner.Places : 0, level);
        }

        string[] named = [.. banners.Where(level => !level.IsTitle(header)).Select(level => level.TextAt(i))];
        return new(i, levels[at].TextAt(i), named, [.. below.Select(level => level.TextAt(i))], heading)
        {
            SharesHeading = levels[at].From[i] != i && below.TrueForAll(level => Heading.IsUnit(level.TextAt(i))),
        };
    }

    private bool HoldsUnit(int i) =>
        hasUnits && Heading.IsUnit(header.Cells[i]) && levels[levels.IndexOf(header) - 1].From[i] >= 0;

    /// <summary>The row that heads the column as ages, years or sexes, if one does.</summary>
    private Level? KeyAt(int i)
    {
        if (header.Cells[i].Length > 0)
        {
            return header.Headings[i].IsKey && !HoldsUnit(i) ? header : null;
        }

        var upper = table.Separator == TextGrid.Spaces
            ? null
            : table.Above.TakeLast(MostRows).LastOrDefault(cells => cells.Length > i && cells[i].Length > 0);
        return upper is not null && Heading.IsAge(upper[i]) ? new(upper, width) : null;
    }

    /// <summary>A column's own words come first. Another row supplies what they leave unsaid.</summary>
    private Heading Add(Heading heading, Heading other, int places, Level level)
    {
        var named = heading.Quantity switch
        {
            Quantity.Unnamed => other.HoldsValues,
            Quantity.Rate => other is { IsExact: true, Quantity: Quantity.Q or Quantity.M or Quantity.Improvement },
            Quantity.Other => other.HoldsValues && other.Quantity != Quantity.Unnamed,
            _ => false,
        };
        var sex = other.Sex == Sex.Total && level.IsTitle(header) ? null : other.Sex;
        var quantity = named ? other.Quantity : heading.Quantity;
        places = quantity == Quantity.Survivors ? 0 : heading.Places > 0 ? heading.Places : places;
        return new(quantity, heading.Sex ?? sex, places, heading.IsExact);
    }

    /// <summary>One row of headings.</summary>
    private sealed class Level
    {
        private bool? isTitle;

        public Level(string[] cells, int width)
        {
            Cells = [.. cells.Take(width), .. Enumerable.Repeat("", Math.Max(0, width - cells.Length))];
            (Headings, From) = (Heading.Parse(Cells), new int[width]);
        }

        public string[] Cells { get; }

        public Heading[] Headings { get; }

        /// <summary>For each column, the column of the cell that covers it, or -1.</summary>
        public int[] From { get; }

        public string TextAt(int i) => From[i] < 0 ? "" : Cells[From[i]];

        public bool IsShared(int i) => From[i] != i || (i + 1 < From.Length && From[i + 1] == i);

        public Heading HeadingAt(int i) => From[i] < 0 || Headings[From[i]].IsKey ? Heading.Blank : Headings[From[i]];

        /// <summary>
        /// Whether it is one cell that covers every column of values, and so tells none from another.
        /// </summary>
        public bool IsTitle(Level header) => isTitle ??= Cells.Count(cell => cell.Length > 0) == 1
            && !header.Cells.Where((cell, i) => cell.Length > 0 && From[i] < 0 && !header.Headings[i].IsKey).Any();

        /// <summary>A cell covers the empty ones to its right that have a heading below them.</summary>
        public void Spread(List<Level> lower, Level header)
        {
            for (var (i, from) = (0, -1); i < Cells.Length; i++)
            {
                from = Cells[i].Length > 0 ? i : from;
                var covers = from >= 0 && !(this == header && Headings[from].IsKey)
                    && lower.Exists(level => level.Cells[i].Length > 0);
                From[i] = from == i || covers ? from : -1;
            }
        }
    }
}
