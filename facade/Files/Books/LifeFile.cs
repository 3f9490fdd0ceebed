using static System.FormattableString;

namespace Longevity.Files;

/// <summary>A kind of file with a row for each life, and the words that messages use for it.</summary>
/// <param name="Noun">As in "book".</param>
/// <param name="Columns">The columns that it may have, which include <see cref="BookColumns.Sex"/>.</param>
/// <param name="Wanted">Those that it must have, in words.</param>
/// <param name="Consequence">What a bad row prevents, as in "the book cannot be valued".</param>
/// <param name="Shortening">What to do with too many rows.</param>
internal sealed record LifeFileKind(
    string Noun, ColumnNames[] Columns, string Wanted, string Consequence, string Shortening);

/// <summary>
/// Streams the rows of a book or of member records from CSV or Excel. It passes over totals and notes, and reports all
/// the bad rows together at the end.
/// </summary>
internal sealed class LifeFile
{
    private readonly LifeFileKind kind;
    private readonly int sexPlace;

    /// <summary>The columns that the file has, and that are read.</summary>
    private readonly List<LifeColumn> used;

    /// <summary>The rows of a workbook that hold lives, and those of them that are hidden.</summary>
    private readonly List<int> lives = [], hidden = [];

    private readonly List<int> notes = [];
    private int count;

    /// <param name="kind">What the file holds.</param>
    /// <param name="path">The file.</param>
    /// <param name="sheet">A workbook's sheet; needed where several hold such a table.</param>
    /// <param name="map">From a column's own name to its heading in the file, where that is not a usual one.</param>
    /// <param name="reserved">Headings that the caller will name, and that no other usual name may take.</param>
    public LifeFile(
        LifeFileKind kind, string path, string? sheet, IReadOnlyDictionary<string, string>? map,
        params string[] reserved)
    {
        this.kind = kind;
        var names = new LifeColumns(kind.Columns, map, $"a {kind.Noun}");
        Table = new TableFinder(kind.Wanted, names.IsHeader).Find(new(path, Limits.BookBytes), sheet);
        Table.WarnIfNoSheets(sheet);
        Columns = names.Find(Table, reserved);
        used = [.. Columns.Where(column => column.IsPresent)];
        sexPlace = Columns[Array.IndexOf(kind.Columns, BookColumns.Sex)].Place;
        Faults = new(Table.File);
    }

    public Table Table { get; }

    /// <summary>The kind's columns, in its order.</summary>
    public LifeColumn[] Columns { get; }

    public RowFaults Faults { get; }

    /// <summary>Complete once the file is finished.</summary>
    public IReadOnlyList<string> Warnings => Table.File.Warnings.Freeze();

    public string? Source => Table.Sheet is null ? null : Table.File.Source("the lives", Table.Sheet);

    /// <summary>The first ten of some lines.</summary>
    public static string List(List<int> lines) =>
        string.Join(", ", lines.Take(10).Select(line => Invariant($"{line}"))) + (lines.Count > 10 ? " and more" : "");

    /// <summary>Refuses a file that has none of these columns.</summary>
    public void Require(params LifeColumn[] either)
    {
        if (!either.Any(column => column.IsPresent))
        {
            throw Table.HeaderFault(
                $"there is no column {string.Join(" or ", either.Select(column => column.Name))} among "
                    + InputFile.List(Table.Header),
                "add it, or give its heading in columns");
        }
    }

    /// <summary>Whether the file has a column with this heading, whatever unit it adds.</summary>
    public bool HasHeading(string heading) =>
        Table.Header.Any(own => own.Length > 0 && Words.KeyWithoutUnit(own) == Words.KeyWithoutUnit(heading));

    /// <summary>
    /// A column that the caller names, such as a rating factor's. It may be one of the kind's, by either name.
    /// </summary>
    /// <param name="heading">Its heading.</param>
    /// <param name="holds">What its numbers measure.</param>
    /// <param name="argument">The key that names it.</param>
    public LifeColumn Named(string heading, Measure holds, string argument)
    {
        var places = Enumerable.Range(0, Table.Header.Length).Where(i => Table.Header[i].Length > 0).ToList();
        var exact = places.FindAll(i => Core.Name.same(Table.Header[i], heading));
        var found = exact.Count > 0
            ? exact
            : places.FindAll(i => Words.KeyWithoutUnit(Table.Header[i]) == Words.KeyWithoutUnit(heading));
        var column = found switch
        {
            [var only] => used.Find(each => each.Place == only) ?? new(heading, only, Table.Header[only], holds),
            [] => used.Find(each => Words.Key(each.Name) == Words.Key(heading)) ?? throw Table.HeaderFault(
                $"there is no column {InputFile.Quote(heading)}", $"choose among {InputFile.List(Table.Header)}",
                argument),
            _ => throw Table.HeaderFault(
                $"several columns are headed {InputFile.Quote(heading)}", "keep one, or rename the others", argument),
        };
        used.AddRange(used.Contains(column) ? [] : [column]);
        return column;
    }

    /// <summary>Counts these columns among those that are not read.</summary>
    public void PassOver(params LifeColumn[] columns) => used.RemoveAll(columns.Contains);

    /// <summary>Names the columns that are not read. Call it once they have all been chosen.</summary>
    public void WarnOfUnusedColumns()
    {
        var unused = Table.Header
            .Where((heading, i) => heading.Length > 0 && !used.Exists(column => column.Place == i)).ToList();
        if (unused.Count > 0)
        {
            Table.File.Warn($"These columns are not used: {InputFile.List(unused)}.");
        }
    }

    /// <summary>The rows that hold lives and fit the header, to be read once. Then call <see cref="Finish"/>.</summary>
    public IEnumerable<Row> Rows()
    {
        foreach (var row in Table.Rows())
        {
            if (IsNote(row, first: count == 0))
            {
                notes.Add(row.Line);
                continue;
            }

            if (++count > Limits.BookRows)
            {
                throw Table.File.Fault(
                    Invariant($"it has more than the limit of {Limits.BookRows} rows"), kind.Shortening, row.Line);
            }

            if (Table.Sheet is not null)
            {
                lives.Add(row.Line);
                hidden.AddRange(row.IsHidden ? [row.Line] : []);
            }

            if (Table.Misfit(row) is { } misfit)
            {
                Faults.Add(row.Line, null, misfit);
                continue;
            }

            yield return row;
        }
    }

    /// <summary>Throws if any row was bad or rejected, and otherwise says what was converted or passed over.</summary>
    public void Finish()
    {
        ReportUnits();
        RejectMergedCells();
        Faults.ThrowIfAny(kind.Consequence);
        if (count == 0)
        {
            throw Table.HeaderFault("there are no lives below the header", $"export the {kind.Noun} again");
        }

        if (notes.Count > 0)
        {
            Table.File.Warn($"Lines that hold a total or a note, not a life, are skipped: {List(notes)}.");
        }

        if (hidden.Count > 0)
        {
            Table.File.Warn(Invariant($"Rows that are hidden or filtered out are counted ({hidden.Count} in all): ")
                + $"{List(hidden)}. Delete any that are not in the {kind.Noun}.");
        }
    }

    /// <summary>A row with no sex that is a total, the header again, a row of units, or a line of words.</summary>
    private bool IsNote(Row row, bool first)
    {
        if (Words.SexOf(row[sexPlace]) is Sex.Male or Sex.Female)
        {
            return false;
        }

        var written = row.Filled.ToArray().Select(column => row[column].ToString()).ToList();
        var sexless = row[sexPlace] is var sex && (sex.IsEmpty || sex.SequenceEqual(written[0]));
        // An id may start with a hash too.
        var remark = Words.StartsNote(written[0]) && written[0] is not ['#', >= '0' and <= '9', ..]
            && Sheet.Error(written[0]) is null;
        // A lone "per month" over a column of numbers is its unit, and no line of words.
        var words = written is [var only] && only.Contains(' ')
            && !(first && row.Filled[0] > 0 && !only.Any(char.IsAsciiDigit));
        if ((remark && (sexless || Table.Misfit(row) is not null)) || words || Table.RepeatsHeader(row))
        {
            return true;
        }

        var units = first && !written.Exists(
            cell => (cell.Any(char.IsAsciiDigit) && Words.UnitOf(cell) == 0) || Sheet.Error(cell) is not null);
        if (units)
        {
            TakeUnits(row);
        }

        return units;
    }

    /// <summary>Takes the units from a row of them below the header.</summary>
    private void TakeUnits(Row row)
    {
        foreach (var column in used)
        {
            column.Unit = ColumnUnit.Of(column.Holds, $"{column.Heading} {row[column.Place]}");
        }
    }

    /// <summary>Says which columns were turned into years, and refuses increases that are not yearly.</summary>
    private void ReportUnits()
    {
        foreach (var column in used.Where(each => each.Unit.Period is not null))
        {
            var (heading, unit) = (InputFile.Quote(column.Heading), column.Unit);
            Table.File.Warn($"The column {heading} is read as " + column.Holds switch
            {
                Measure.Increase =>
                    throw Table.HeaderFault($"{heading} is by the {unit.Period}", "give the yearly rate of increase"),
                Measure.Pension => Invariant($"the pension for a {unit.Period}, and multiplied by {unit.InYear}."),
                Measure.Frequency => "the months between payments.",
                _ => Invariant($"{unit.Period}s, and divided by {unit.InYear}."),
            });
        }
    }

    /// <summary>A merged cell looks full and reads as empty. Its value could be each row's, or their sum.</summary>
    private void RejectMergedCells()
    {
        var covered =
            from merge in Table.Sheet?.Merges ?? []
            from column in used
            let at = column.Place
            where at >= merge.FirstColumn && at <= merge.LastColumn
            let found = lives.BinarySearch(at == merge.FirstColumn ? merge.FirstRow + 1 : merge.FirstRow)
            let line = lives.ElementAtOrDefault(found < 0 ? ~found : found)
            where line > 0 && line <= merge.LastRow
            orderby line
            select (line, column, Into: Invariant($"{Sheet.Letters(merge.FirstColumn)}{merge.FirstRow}"));
        foreach (var (line, column, into) in covered)
        {
            Faults.Add(line, column.Heading, new($"it is merged into {into}", "unmerge it, and fill each cell"));
        }
    }
}
