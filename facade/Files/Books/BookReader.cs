using static System.FormattableString;

namespace Longevity.Files;

/// <summary>Streams a book of pensions from CSV or Excel, and reports all its bad rows together at the end.</summary>
internal sealed class BookReader
{
    private readonly Table table;
    private readonly int[] places;
    private readonly BookFaults faults;
    private readonly BookCells cells;

    /// <summary>The rows of a workbook that hold lives, and those of them that are hidden.</summary>
    private readonly List<int> lives = [], hidden = [];

    /// <param name="path">The file.</param>
    /// <param name="sheet">A workbook's sheet; needed where several hold a book.</param>
    /// <param name="columns">
    /// From a column's own name to its heading in the file, where that is not a usual one.
    /// </param>
    /// <param name="dateOrder">Needed where no date shows whether the day or the month comes first.</param>
    /// <param name="valuationYear">Settles two-digit years of birth; without it they are refused.</param>
    public BookReader(
        string path,
        string? sheet = null,
        IReadOnlyDictionary<string, string>? columns = null,
        DateOrder? dateOrder = null,
        int? valuationYear = null)
    {
        var names = new BookColumns(columns);
        var finder = new TableFinder("the columns id, age or date_of_birth, sex and amount", names.IsHeader);
        table = finder.Find(new(path, Limits.BookBytes), sheet);
        table.WarnIfNoSheets(sheet);
        places = names.Find(table);
        faults = new(table.File);
        cells = new(table, places, new(table, dateOrder, valuationYear), faults);
    }

    /// <summary>Complete once the rows have been read.</summary>
    public IReadOnlyList<string> Warnings => table.File.Warnings.Freeze();

    public string? Source => table.Sheet is null ? null : table.File.Source("the lives", table.Sheet);

    /// <summary>Notes a fault of the caller's own in the row that was last yielded.</summary>
    public void Reject(in BookRow row, BookColumn column, string cause, string cure) =>
        faults.Add(row.Line, cells.Heading(column), new(cause, cure));

    /// <summary>The sound rows, to be read once. After the last it throws if any row was bad or rejected.</summary>
    public IEnumerable<BookRow> Rows()
    {
        var (ids, notes, count) = (new Dictionary<ulong, int>(), new List<int>(), 0);
        foreach (var row in table.Rows())
        {
            if (IsNote(row, first: count == 0))
            {
                notes.Add(row.Line);
                continue;
            }

            if (++count > Limits.BookRows)
            {
                throw table.File.Fault(
                    Invariant($"it has more than the limit of {Limits.BookRows} rows"),
                    "group equal lives with count",
                    row.Line);
            }

            if (table.Sheet is not null)
            {
                lives.Add(row.Line);
                hidden.AddRange(row.IsHidden ? [row.Line] : []);
            }

            if (table.Misfit(row) is { } misfit)
            {
                faults.Add(row.Line, null, misfit);
                continue;
            }

            var life = cells.Read(row);
            if (life.Id.Length > 0 && !ids.TryAdd(Fingerprint(life.Id), row.Line))
            {
                Reject(
                    life,
                    BookColumn.Id,
                    Invariant($"{InputFile.Quote(life.Id)} is a duplicate of line {ids[Fingerprint(life.Id)]}"),
                    "give each row its own id");
            }

            if (faults.LastLine != row.Line)
            {
                yield return life;
            }
        }

        Finish(count, notes);
    }

    /// <summary>
    /// FNV-1a in 64 bits, so that a million ids need not be kept. Two of a million share one with probability 3e-8,
    /// which would be a false refusal and never a wrong value.
    /// </summary>
    private static ulong Fingerprint(string id)
    {
        var hash = 14695981039346656037;
        foreach (var letter in id)
        {
            hash = (hash ^ letter) * 1099511628211;
        }

        return hash;
    }

    private ReadOnlySpan<char> Cell(Row row, BookColumn column) => row[places[(int)column]];

    /// <summary>A row with no sex that is a total, the header again, a row of units, or a line of words.</summary>
    private bool IsNote(Row row, bool first)
    {
        if (Words.SexOf(Cell(row, BookColumn.Sex)) is Sex.Male or Sex.Female)
        {
            return false;
        }

        var written = row.Filled.ToArray().Select(column => row[column].ToString()).ToList();
        var sexless = Cell(row, BookColumn.Sex) is var sex && (sex.IsEmpty || sex.SequenceEqual(written[0]));
        // An id may start with a hash too.
        var remark = Words.StartsNote(written[0]) && written[0] is not ['#', >= '0' and <= '9', ..]
            && Sheet.Error(written[0]) is null;
        if ((remark && (sexless || table.Misfit(row) is not null))
            || (written is [var only] && only.Contains(' '))
            || table.RepeatsHeader(row))
        {
            return true;
        }

        var units = first && !written.Exists(
            cell => (cell.Any(char.IsAsciiDigit) && Words.UnitOf(cell) == 0) || Sheet.Error(cell) is not null);
        if (units)
        {
            cells.TakeUnits(row);
        }

        return units;
    }

    private static string List(List<int> lines) =>
        string.Join(", ", lines.Take(10).Select(line => Invariant($"{line}"))) + (lines.Count > 10 ? " and more" : "");

    /// <summary>A merged cell looks full and reads as empty. Its value could be each row's, or their sum.</summary>
    private void RejectMergedCells()
    {
        var covered =
            from merge in table.Sheet?.Merges ?? []
            from column in Enum.GetValues<BookColumn>()
            let at = places[(int)column]
            where at >= 0 && at >= merge.FirstColumn && at <= merge.LastColumn
            let found = lives.BinarySearch(at == merge.FirstColumn ? merge.FirstRow + 1 : merge.FirstRow)
            let line = lives.ElementAtOrDefault(found < 0 ? ~found : found)
            where line > 0 && line <= merge.LastRow
            orderby line
            select (line, column, Into: Invariant($"{Sheet.Letters(merge.FirstColumn)}{merge.FirstRow}"));
        foreach (var (line, column, into) in covered)
        {
            faults.Add(line, cells.Heading(column), new($"it is merged into {into}", "unmerge it, and fill each cell"));
        }
    }

    private void Finish(int count, List<int> notes)
    {
        cells.ReportUnits();
        RejectMergedCells();
        faults.ThrowIfAny();
        if (count == 0)
        {
            throw table.HeaderFault("there are no lives below the header", "export the book again");
        }

        if (notes.Count > 0)
        {
            table.File.Warn($"Lines that hold a total or a note, not a life, are passed over: {List(notes)}.");
        }

        if (hidden.Count > 0)
        {
            table.File.Warn(Invariant($"Rows that are hidden or filtered out are counted ({hidden.Count} in all): ")
                + $"{List(hidden)}. Delete any that are not in the book.");
        }

        if (places[(int)BookColumn.Age] >= 0 && places[(int)BookColumn.DateOfBirth] >= 0)
        {
            table.File.Warn("Where a row has both an age and a date of birth, the date is used.");
        }

        if (cells.HasAccentedGroup)
        {
            table.File.WarnOfCodePage("the names of groups");
        }
    }
}
