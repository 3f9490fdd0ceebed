using Longevity.Files;
using Microsoft.FSharp.Collections;

namespace Longevity;

/// <summary>A row of a book: one life, or several equal ones.</summary>
/// <param name="Pension">The benefits of each, with ages as at the valuation date.</param>
/// <param name="Count">How many they are.</param>
/// <param name="Group">The group that they are reported in; empty for none.</param>
public sealed record Life(Pension Pension, int Count = 1, string Group = "")
{
    /// <summary>The id by which the member is found in a later book; by default none.</summary>
    public string Id { get; init => field = Bridge.NotNull(value); } = "";

    /// <summary>
    /// The yearly amount in each of the book's tranches, in their order. The pension's own amount is a further slice,
    /// which rises at its escalation; make it 0 if the tranches hold everything.
    /// </summary>
    public IReadOnlyList<double> TrancheAmounts { get; init => field = Bridge.NotNull(value).Freeze(); } = [];

    /// <summary>The chance that the pension's spouse exists on the valuation date; by default 1.</summary>
    public double ProportionMarried { get; init; } = 1;

    /// <summary>
    /// The member's value of each of the book's rating factors, in their order, as the member records write it.
    /// </summary>
    public IReadOnlyList<string> FactorValues { get; init => field = Bridge.NoNulls(value); } = [];

    internal Core.SchemeMember ToCore() => new(
        new(Bridge.NotNull(Pension).ToCore(), Count, Bridge.NotNull(Group)),
        Id,
        [.. TrancheAmounts],
        ProportionMarried,
        [.. FactorValues]);
}

/// <summary>How to read a book's file.</summary>
public sealed record BookOptions
{
    /// <summary>The valuation date, which dates of birth need. It becomes the book's own.</summary>
    public DateOnly? Date { get; init; }

    /// <summary>
    /// The ages that the rates cover, so that any other is reported with its line. Null allows 0 to 130.
    /// </summary>
    public AgeRange? Ages { get; init; }

    /// <summary>A workbook's sheet; needed where several hold a book.</summary>
    public string? Sheet { get; init; }

    /// <summary>
    /// From a column's own name, such as <c>amount</c>, to its heading in the file, where that is not a usual one.
    /// </summary>
    public IReadOnlyDictionary<string, string>? Columns { get; init; }

    /// <summary>Needed where no date in the file shows whether the day or the month comes first.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>
    /// The slices of every pension. The file has a column for each, or else a <c>tranche</c> column and a row for each.
    /// </summary>
    public IReadOnlyList<Tranche> Tranches { get; init => field = Bridge.NoNulls(value); } = [];

    /// <summary>The names of the rating factors, each of which is a column of the file.</summary>
    public IReadOnlyList<string> Factors { get; init => field = Bridge.NoNulls(value); } = [];

    /// <summary>
    /// The names of the rating factors that are cut into bands. Their columns are read as the file's other numbers are.
    /// They need not be among <see cref="Factors"/> too.
    /// </summary>
    public IReadOnlyList<string> NumericFactors { get; init => field = Bridge.NoNulls(value); } = [];

    /// <summary>
    /// Values for the columns that the file lacks or leaves empty. A bad one is refused with the argument
    /// <c>defaults.COLUMN</c>.
    /// </summary>
    public IReadOnlyList<ColumnDefault> Defaults { get; init => field = Bridge.NoNulls(value); } = [];
}

/// <summary>A book of pensions: at most 5,000,000 rows and 200 groups.</summary>
/// <remarks>It is immutable, and gives the same results when many threads use it at once.</remarks>
public sealed class Book
{
    /// <summary>A book of lives, which are read once, as a stream.</summary>
    /// <exception cref="InvalidInputException">
    /// There is no life, a benefit is out of range, or a limit is passed.
    /// </exception>
    public Book(IEnumerable<Life> lives)
        : this(lives, [])
    {
    }

    /// <summary>A scheme's book, whose lives are read once, as a stream.</summary>
    /// <param name="lives">The members.</param>
    /// <param name="tranches">The tranches that each has an amount in: at most 20.</param>
    /// <param name="factors">The names of the rating factors that each has a value of. Null is none.</param>
    /// <inheritdoc cref="Book(IEnumerable{Life})" path="/exception"/>
    public Book(IEnumerable<Life> lives, IEnumerable<Tranche> tranches, IEnumerable<string>? factors = null)
        : this(Core.BookModule.ofMembers(
            ListModule.OfSeq(Bridge.NoNulls(tranches).Select(tranche => tranche.ToCore())),
            ListModule.OfSeq(Bridge.NoNulls(factors ?? [])),
            Bridge.NotNull(lives).Select(life => Bridge.NotNull(life).ToCore())).OrThrow())
    {
    }

    internal Book(Core.Book value) => Value = value;

    /// <summary>
    /// The names of the groups, in the order in which they first appear. Lives with none are in the empty one.
    /// </summary>
    public IReadOnlyList<string> Groups => Value.Groups.Freeze();

    /// <summary>The sexes of the members and their spouses.</summary>
    public IReadOnlyList<Sex> Sexes => Core.BookModule.sexesOf(Value).Select(sex => (Sex)sex.Tag).Freeze();

    /// <summary>The valuation date that its file was read at; null if none was given.</summary>
    public DateOnly? Date { get; private init; }

    /// <summary>What a user should know about the file that this came from.</summary>
    public IReadOnlyList<string> Warnings { get; private init; } = [];

    /// <summary>The workbook and sheet that were read, in words; null if it came from no workbook.</summary>
    public string? Source { get; private init; }

    internal Core.Book Value { get; }

    /// <summary>Reads a CSV or Excel file with a row for each life. A spouse with no sex has the other one.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">How to read it. Null takes the defaults.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="InvalidInputException">
    /// The file cannot be read. Every bad row is counted, and the first 50 are named.
    /// </exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Book Read(string path, BookOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= new();
        string[] asText =
            [.. options.Factors.Where(name => !options.NumericFactors.Contains(name, NameComparer.Instance))];
        options = options with { Factors = [.. asText, .. options.NumericFactors] };
        var tranches = ListModule.OfSeq(options.Tranches.Select(tranche => tranche.ToCore()));
        var reader = new BookReader(Bridge.NotNull(path), options);
        var lives = new BookLives(reader, options).All(cancellationToken);
        var book = Core.BookModule.ofMembers(tranches, ListModule.OfSeq(options.Factors), lives).OrThrow();
        return new(Core.BookModule.withTextFactors(asText, book))
        {
            Date = options.Date,
            Warnings = reader.Warnings,
            Source = reader.Source,
        };
    }
}
