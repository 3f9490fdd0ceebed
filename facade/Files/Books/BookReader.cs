using static System.FormattableString;

namespace Longevity.Files;

/// <summary>Streams a book of pensions from CSV or Excel, and reports all its bad rows together at the end.</summary>
internal sealed class BookReader
{
    private readonly BookLayout layout;
    private readonly LifeFile file;
    private readonly LifeCells cells;
    private readonly BookCells benefits;
    private readonly ListedDeaths dead;

    public BookReader(string path, BookOptions? options = null)
    {
        layout = new(path, options ??= new());
        file = layout.File;
        cells = new(
            file,
            new(file.Table, options.DateOrder, options.Date?.Year),
            Column(BookColumn.DateOfBirth),
            Column(BookColumn.SpouseDateOfBirth));
        benefits = new(layout, cells);
        dead = new(file.Table);
    }

    /// <summary>Complete once the rows have been read.</summary>
    public IReadOnlyList<string> Warnings => file.Warnings;

    public string? Source => file.Source;

    /// <summary>
    /// FNV-1a in 64 bits, so that a million ids need not be kept. Two of a million share one with probability 3e-8,
    /// and would then be refused as a duplicate, or for rows that disagree.
    /// </summary>
    public static ulong Fingerprint(ReadOnlySpan<char> id)
    {
        var hash = 14695981039346656037;
        foreach (var letter in id)
        {
            hash = (hash ^ letter) * 1099511628211;
        }

        return hash;
    }

    /// <summary>Notes a fault of the caller's own in the life that was last yielded.</summary>
    public void Reject(in BookRow row, BookColumn column, string cause, string cure) =>
        file.Faults.Add(row.Line, Column(column).Heading, new(cause, cure));

    /// <summary>The sound lives, to be read once. After the last it throws if any row was bad or rejected.</summary>
    public IEnumerable<BookRow> Rows(CancellationToken cancellation = default)
    {
        var totals = new TrancheTotals(layout);
        foreach (var life in layout.HasRowForEachTranche ? Merged(cancellation) : OneRowEach(cancellation))
        {
            totals.Add(life);
            yield return life;
        }

        file.Finish();
        dead.WarnOfAny();
        totals.WarnOfEmptiness();
        benefits.WarnIfNoSpouses();
        layout.WarnOfUnusedDefaults();
        WarnOfChoices();
    }

    private IEnumerable<BookRow> OneRowEach(CancellationToken cancellation)
    {
        var ids = new Dictionary<ulong, int>();
        var tranches = layout.TrancheColumns.Length > 0 ? new TrancheCells(layout, cells) : null;
        foreach (var row in file.Rows())
        {
            cancellation.ThrowIfCancellationRequested();
            dead.Add(row);
            var life = benefits.Read(row);
            life = tranches?.Read(life) ?? life;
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
    }

    private IEnumerable<BookRow> Merged(CancellationToken cancellation)
    {
        var lives = new TrancheRows(layout, cells, cancellation);
        foreach (var row in file.Rows())
        {
            cancellation.ThrowIfCancellationRequested();
            dead.Add(row);
            var part = benefits.Read(row);
            var tranche = lives.ReadTranche(part.Sex);
            if (file.Faults.LastLine != row.Line && lives.Add(part, tranche) is { } life)
            {
                yield return life;
            }
        }

        foreach (var life in lives.Unfinished)
        {
            yield return life;
        }
    }

    private void WarnOfChoices()
    {
        if (Column(BookColumn.Age).IsPresent && Column(BookColumn.DateOfBirth).IsPresent)
        {
            file.Table.File.Warn("Where a row has both an age and a date of birth, the date is used.");
        }

        if (Column(BookColumn.SpouseAgeDifference).IsPresent
            && (Column(BookColumn.SpouseAge).IsPresent || Column(BookColumn.SpouseDateOfBirth).IsPresent))
        {
            file.Table.File.Warn("Where a row has a spouse's age or date of birth, its age difference is not used.");
        }

        if (cells.HasAccentedName)
        {
            file.Table.File.WarnOfCodePage("the names of groups");
        }
    }

    private LifeColumn Column(BookColumn column) => layout[column].Column;
}
