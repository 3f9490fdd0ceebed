using static System.FormattableString;

namespace Longevity.Files;

/// <summary>Streams a book of pensions from CSV or Excel, and reports all its bad rows together at the end.</summary>
internal sealed class BookReader
{
    private static readonly LifeFileKind Kind = new(
        "book",
        BookColumns.All,
        "the columns id, age or date_of_birth, sex and amount",
        "the book cannot be valued",
        "group equal lives with count");

    private readonly LifeFile file;
    private readonly LifeCells cells;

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
        file = new(Kind, path, sheet, columns);
        file.Require(Column(BookColumn.Id));
        file.Require(Column(BookColumn.Age), Column(BookColumn.DateOfBirth));
        file.Require(Column(BookColumn.Sex));
        file.Require(Column(BookColumn.Amount));
        file.WarnOfUnusedColumns();
        cells = new(
            file,
            new(file.Table, dateOrder, valuationYear),
            Column(BookColumn.DateOfBirth),
            Column(BookColumn.SpouseDateOfBirth));
    }

    /// <summary>Complete once the rows have been read.</summary>
    public IReadOnlyList<string> Warnings => file.Warnings;

    public string? Source => file.Source;

    /// <summary>Notes a fault of the caller's own in the row that was last yielded.</summary>
    public void Reject(in BookRow row, BookColumn column, string cause, string cure) =>
        file.Faults.Add(row.Line, Column(column).Heading, new(cause, cure));

    /// <summary>The sound rows, to be read once. After the last it throws if any row was bad or rejected.</summary>
    public IEnumerable<BookRow> Rows()
    {
        var (ids, benefits) = (new Dictionary<ulong, int>(), new BookCells(file, cells));
        foreach (var row in file.Rows())
        {
            var life = benefits.Read(row);
            if (life.Id.Length > 0 && !ids.TryAdd(Fingerprint(life.Id), row.Line))
            {
                Reject(
                    life,
                    BookColumn.Id,
                    Invariant($"{InputFile.Quote(life.Id)} is a duplicate of line {ids[Fingerprint(life.Id)]}"),
                    "give each row its own id");
            }

            if (file.Faults.LastLine != row.Line)
            {
                yield return life;
            }
        }

        file.Finish();
        if (Column(BookColumn.Age).IsPresent && Column(BookColumn.DateOfBirth).IsPresent)
        {
            file.Table.File.Warn("Where a row has both an age and a date of birth, the date is used.");
        }

        if (cells.HasAccentedName)
        {
            file.Table.File.WarnOfCodePage("the names of groups");
        }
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

    private LifeColumn Column(BookColumn column) => file.Columns[(int)column];
}
