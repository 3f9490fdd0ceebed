namespace Longevity.Jobs;

/// <summary>Where a table or a column appears. Each level also appears wherever the next does.</summary>
internal enum Shown
{
    /// <summary>On the terminal too.</summary>
    Everywhere,

    /// <summary>In the report too.</summary>
    InReport,

    /// <summary>In CSV and the workbook, and on the terminal under <c>--show</c>.</summary>
    InFiles,

    /// <summary>In the JSON alone.</summary>
    InJson,
}

internal enum ColumnKind
{
    /// <summary>Names the row, and is repeated when a wide table is split.</summary>
    Label,
    Text,
    Number,

    /// <summary>A sentence, which people read as a footnote.</summary>
    Remark,
}

/// <summary>What the cells of a column hold, where they are not blank.</summary>
internal enum CellType
{
    Text,
    Number,
    Flag,

    /// <summary>A list of numbers.</summary>
    Numbers,

    /// <summary>Any other nest of values, for the JSON alone.</summary>
    Nested,
}

/// <summary>
/// A column. A cell is null, a string, a bool, a finite double, or (in the JSON alone) a nested value.
/// </summary>
internal sealed record Column(
    string Key,
    string Title,
    ColumnKind Kind,
    Shown Shown,
    IReadOnlyList<object?> Cells,
    Func<int, Format>? Format = null)
{
    public CellType CellType { get; init; } = Format is null ? CellType.Text : CellType.Number;

    /// <summary>The JSON Schema of a cell, where its type does not say all.</summary>
    public Fields? Shape { get; init; }

    /// <summary>What the JSON Schema says of it, where its title is not enough.</summary>
    public string? Meaning { get; init; }

    public bool IsNeverBlank { get; init; }

    public bool HadNonFinite { get; init; }

    /// <summary>False for one item of a list that the JSON gives whole.</summary>
    public bool InJson { get; init; } = true;

    /// <summary>What people read in place of each cell, where JSON and CSV hold a code; null for the cells.</summary>
    public IReadOnlyList<string>? Wording { get; init; }

    public bool IsEmpty => Cells.All(cell => cell is null);

    /// <summary>The cell as people read it.</summary>
    public string Show(int row) => Cells[row] switch
    {
        null => "",
        double number => Format!(row).Show(number),
        bool flag => flag ? "yes" : "no",
        var text => Words.Visible(Wording?[row] ?? text.ToString()!),
    };
}

internal abstract class Table(string key, string title, int rowCount, Shown shown)
{
    public string Key => key;

    public string Title => title;

    public int RowCount => rowCount;

    public Shown Shown => shown;

    /// <summary>A sentence on how to read the table.</summary>
    public string? Caption { get; protected set; }

    /// <summary>Whether the report gives it on its opening page, and not among the other tables.</summary>
    public bool IsOnOpeningPage { get; protected set; }

    /// <summary>Sets of keys, of which each row has exactly one in full; null if there is no such rule.</summary>
    public string[][]? Outcomes { get; protected set; }

    public List<Column> Columns { get; } = [];

    /// <summary>The columns that people see at this level. One that is blank throughout is left out.</summary>
    public Column[] ColumnsFor(Shown level) => [.. Columns.Where(column => column.Shown <= level && !column.IsEmpty)];
}

/// <summary>
/// Builds a table column by column. A key is the camel-case name in JSON and CSV, where a dot nests
/// (<c>interval.low</c>); a title is for people, and carries the unit. A null cell is left out of the JSON.
/// </summary>
internal sealed class Table<TRow>(string key, string title, IReadOnlyList<TRow> rows, Shown shown)
    : Table(key, title, rows.Count, shown)
{
    public Table<TRow> Captioned(string caption)
    {
        Caption = caption;
        return this;
    }

    /// <summary>Moves the table to the report's opening page, after the summary.</summary>
    public Table<TRow> OnOpeningPage()
    {
        IsOnOpeningPage = true;
        return this;
    }

    /// <summary>States, for the JSON Schema, that each row has all the keys of exactly one of these sets.</summary>
    public Table<TRow> EachRowHasOneOf(params string[][] outcomes)
    {
        Outcomes = outcomes;
        return this;
    }

    /// <summary>Says what the last column means, for the JSON Schema.</summary>
    public Table<TRow> Meaning(string meaning) => WithLast(Columns[^1] with { Meaning = meaning });

    /// <summary>States, for the JSON Schema, that every row has the last column.</summary>
    public Table<TRow> NeverBlank() => WithLast(Columns[^1] with { IsNeverBlank = true });

    /// <summary>Gives people these words for the last column's text, which JSON and CSV keep.</summary>
    public Table<TRow> Reading(Func<TRow, string> words) =>
        WithLast(Columns[^1] with { Wording = [.. rows.Select(words)] });

    /// <summary>A name that identifies the row.</summary>
    public Table<TRow> Label(string key, string title, Func<TRow, string> cell) =>
        LabelIfAny(key, title, cell).NeverBlank();

    /// <summary>A name that some rows lack.</summary>
    public Table<TRow> LabelIfAny(string key, string title, Func<TRow, string?> cell) =>
        Add(new(key, title, ColumnKind.Label, Shown.Everywhere, Cells(cell)));

    /// <summary>An age, a year or another whole number that identifies the row.</summary>
    public Table<TRow> Label(string key, string title, Func<TRow, int> cell) =>
        Count(key, title, row => cell(row), Format.Whole)
            .WithLast(Columns[^1] with { Kind = ColumnKind.Label, IsNeverBlank = true });

    /// <summary>A whole number, by default with commas between its thousands.</summary>
    public Table<TRow> Count(
        string key, string title, Func<TRow, int?> cell, Format? format = null, Shown shown = Shown.Everywhere) =>
        Number(key, title, row => cell(row), format ?? Format.Count, shown)
            .WithLast(Columns[^1] with { Shape = Shape.Whole });

    public Table<TRow> Text(string key, string title, Func<TRow, string?> cell, Shown shown = Shown.Everywhere) =>
        Add(new(key, title, ColumnKind.Text, shown, Cells(cell)));

    public Table<TRow> Flag(string key, string title, Func<TRow, bool?> cell, Shown shown = Shown.Everywhere) =>
        Add(new(key, title, ColumnKind.Text, shown, Cells(cell)) { CellType = CellType.Flag });

    public Table<TRow> Number(
        string key, string title, Func<TRow, double?> cell, Format format, Shown shown = Shown.Everywhere) =>
        format == Format.Money && rows.Any(row => Math.Abs(cell(row) ?? 0) >= 1000)
            ? Number(key, title, cell, _ => Format.LargeMoney, shown)
            : Number(key, title, cell, _ => format, shown);

    /// <summary>Numbers whose unit differs from row to row, as prices do.</summary>
    public Table<TRow> Number(
        string key, string title, Func<TRow, double?> cell, Func<TRow, Format> format, Shown shown = Shown.Everywhere)
    {
        var numbers = Cells(cell);
        var finite = Array.ConvertAll(
            numbers, number => number is double value && double.IsFinite(value) ? number : null);
        return Add(new(key, title, ColumnKind.Number, shown, finite, row => format(rows[row]))
        {
            HadNonFinite = !finite.SequenceEqual(numbers),
        });
    }

    /// <summary>A list of numbers: one list in the JSON, and elsewhere a column for each item.</summary>
    public Table<TRow> Numbers(string key, string title, Func<TRow, IReadOnlyList<double>?> cell, Format format)
    {
        var longest = rows.Select(row => cell(row)?.Count ?? 0).DefaultIfEmpty().Max();
        foreach (var index in Enumerable.Range(0, longest))
        {
            Number(
                $"{key}.{index}",
                longest == 1 ? title : $"{title} {index + 1}",
                row => cell(row) is { } list && index < list.Count ? list[index] : null,
                format);
            Columns[^1] = Columns[^1] with { InJson = false };
        }

        return Add(new(key, title, ColumnKind.Text, Shown.InJson, Cells(cell)) { CellType = CellType.Numbers });
    }

    /// <summary>Numbers that the data names: one object in the JSON, and elsewhere a column for each name.</summary>
    public Table<TRow> NamedNumbers(
        string key, IEnumerable<string> names, Func<TRow, string, double> cell, Format format)
    {
        var first = Columns.Count;
        string[] all = [.. names];
        foreach (var name in all)
        {
            Number($"{key}.{name}", name, row => cell(row, name), format).WithLast(Columns[^1] with { InJson = false });
        }

        var columns = Columns[first..];
        var objects = Enumerable.Range(0, RowCount).Select(row => all.Length == 0 ? null : new Fields(
            from each in all.Zip(columns)
            where each.Second.Cells[row] is not null
            select KeyValuePair.Create(each.First, each.Second.Cells[row])));
        return Add(Nested(key, [.. objects], new() { ["type"] = "object", ["additionalProperties"] = Shape.Number }));
    }

    /// <summary>
    /// A number for each year: one list in the JSON, and elsewhere a column that is headed by the year.
    /// </summary>
    public Table<TRow> ByYear(string key, YearRange years, Func<TRow, int, double> cell, Format format)
    {
        int[] all = [.. Enumerable.Range(years.First, years.Last - years.First + 1)];
        foreach (var year in all)
        {
            Number($"{year}", $"{year}", row => cell(row, year), format).WithLast(Columns[^1] with { InJson = false });
        }

        return Count("firstYear", "First year", _ => years.First, shown: Shown.InJson)
            .Json(key, Shape.Numbers, row => Array.ConvertAll(all, year => cell(row, year)));
    }

    /// <summary>Numbers, with "unavailable" in place of any that does not exist.</summary>
    public Table<TRow> NumberOr(string key, string title, Func<TRow, object?> cell, Format format, Shown shown) =>
        Add(new(key, title, ColumnKind.Number, shown, Cells(cell), _ => format)
        {
            Shape = Shape.AnyOf(Shape.Number, new() { ["const"] = "unavailable" }),
        });

    /// <summary>A sentence on some rows, such as why they are <c>unavailable</c>.</summary>
    public Table<TRow> Remark(string key, string title, Func<TRow, string?> cell) =>
        Add(new(key, title, ColumnKind.Remark, Shown.Everywhere, Cells(cell)));

    /// <summary>A value for the JSON alone: any nest of numbers, strings, lists and <see cref="Fields"/>.</summary>
    public Table<TRow> Json(string key, Fields shape, Func<TRow, object?> cell) => Add(Nested(key, Cells(cell), shape));

    private static Column Nested(string key, object?[] cells, Fields shape) =>
        new(key, key, ColumnKind.Text, Shown.InJson, cells) { CellType = CellType.Nested, Shape = shape };

    private object?[] Cells<T>(Func<TRow, T> cell) => [.. rows.Select(row => (object?)cell(row))];

    private Table<TRow> WithLast(Column column)
    {
        Columns[^1] = column;
        return this;
    }

    private Table<TRow> Add(Column column)
    {
        Columns.Add(column);
        return this;
    }
}

/// <summary>A JSON object, in the order written: <c>new Fields { ["order"] = order, ["drift"] = 0.5 }</c>.</summary>
internal sealed class Fields : OrderedDictionary<string, object?>
{
    public Fields()
    {
    }

    public Fields(IEnumerable<KeyValuePair<string, object?>> fields)
        : base(fields)
    {
    }
}
