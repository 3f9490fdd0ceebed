using static System.FormattableString;

namespace Longevity.Files;

/// <summary>Streams a book of pensions from CSV or Excel, and reports all its bad rows together at the end.</summary>
internal sealed class BookReader
{
    private readonly Table table;
    private readonly int[] places;
    private readonly BookFaults faults;
    private readonly BookCells cells;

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
        places = names.Find(table);
        faults = new(table.File);
        cells = new(table, places, new(table, dateOrder, valuationYear), faults);
    }

    /// <summary>Complete once the rows have been read.</summary>
    public IReadOnlyList<string> Warnings => table.File.Warnings.Distinct().Freeze();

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

        var written = row.Cells().Where(cell => cell.Length > 0).ToList();
        var sexless = Cell(row, BookColumn.Sex) is var sex && (sex.IsEmpty || sex.SequenceEqual(written[0]));
        // An id may start with a hash too.
        var remark = Words.StartsNote(written[0]) && written[0] is not ['#', >= '0' and <= '9', ..];
        if ((remark && (sexless || table.Misfit(row) is not null))
            || (written is [var only] && only.Contains(' '))
            || table.RepeatsHeader(row))
        {
            return true;
        }

        var units = first
            && !written.Exists(cell => cell.Any(char.IsAsciiDigit) && Words.UnitOf(cell) == 0);
        if (units)
        {
            cells.TakeUnits(row);
        }

        return units;
    }

    private void Finish(int count, List<int> notes)
    {
        faults.ThrowIfAny();
        if (count == 0)
        {
            throw table.HeaderFault("there are no lives below the header", "export the book again");
        }

        if (notes.Count > 0)
        {
            var lines = string.Join(", ", notes.Take(10).Select(line => Invariant($"{line}")))
                + (notes.Count > 10 ? " and more" : "");
            table.File.Warn($"Lines that hold a total or a note, not a life, are passed over: {lines}.");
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
