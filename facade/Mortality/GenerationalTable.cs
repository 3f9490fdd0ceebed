using Longevity.Files;

namespace Longevity;

/// <summary>
/// One-year death probabilities q by age and calendar year, with the improvements already in them, such as the Dutch AG
/// tables and the French TGH05.
/// </summary>
/// <remarks>It is immutable, and safe to share between threads.</remarks>
public sealed class GenerationalTable
{
    internal GenerationalTable(Core.GenerationalTable value) => Value = value;

    /// <summary>The ages held.</summary>
    public AgeRange Ages => new(Core.GenerationalTableModule.ages(Value));

    /// <summary>The calendar years that have rates of their own. The last continues.</summary>
    public YearRange Years => new(Core.GenerationalTableModule.years(Value));

    /// <summary>The sex that was read; null if none was stated.</summary>
    public Sex? Sex { get; internal init; }

    /// <summary>The file, sheet and columns that were read, in words; null if it came from no file.</summary>
    public string? Source { get; internal init; }

    /// <summary>What a user should know about how the table was read, as sentences.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal Core.GenerationalTable Value { get; }

    /// <summary>A table from the life table of each calendar year.</summary>
    /// <exception cref="InvalidInputException">There is no year, or one is missing or repeated.</exception>
    public static GenerationalTable ByCalendarYear(IEnumerable<(int Year, LifeTable Table)> tables) =>
        new(Core.GenerationalTableModule.byCalendarYear(ToCore(tables)).OrThrow());

    /// <summary>
    /// A table from the life table of each year of birth. Earlier generations have the rates of its first, and later
    /// ones those of its last.
    /// </summary>
    /// <exception cref="InvalidInputException">There is no year, or one is missing or repeated.</exception>
    public static GenerationalTable ByYearOfBirth(IEnumerable<(int Born, LifeTable Table)> tables) =>
        new(Core.GenerationalTableModule.byYearOfBirth(ToCore(tables)).OrThrow());

    /// <summary>
    /// Reads q, m or survivors by age and by calendar year or year of birth, as text or as a workbook.
    /// </summary>
    /// <exception cref="InvalidInputException">
    /// The file is missing, damaged or ambiguous, or holds one year only; or the options choose a year or an age at
    /// selection.
    /// </exception>
    public static GenerationalTable Read(string path, LifeTableOptions? options = null) =>
        options is { Year: not null } or { SelectAge: not null }
            ? throw new InvalidInputException(
                options.Year is null ? "select-age" : "year", "a generational table is used whole", "leave it out")
            : LifeTableReader.ReadGenerations(Bridge.NotNull(path), options ?? new())
                ?? throw new InvalidInputException(
                "base-year",
                "the table has the rates of one year only, so it is not generational",
                "give the year that it applies to, and its improvements");

    /// <summary>q(x, y) = multiplier × this table's q(x + rating, y), at most 1. A q of 1 stays 1.</summary>
    /// <inheritdoc cref="LifeTable.Adjusted"/>
    public GenerationalTable Adjusted(double multiplier = 1, int ageRating = 0) =>
        new(Core.GenerationalTableModule.adjust(multiplier, ageRating, Value).OrThrow())
        {
            Sex = Sex,
            Warnings = Warnings,
            Source = Source,
        };

    /// <summary>The life table of those born in a year, from the first age at which they have a rate.</summary>
    /// <exception cref="InvalidInputException">They are past the last age when the table starts.</exception>
    public LifeTable Cohort(int born) => new(Core.GenerationalTableModule.cohort(born, Value).OrThrow())
    {
        Sex = Sex,
        Warnings = Warnings,
        Source = Source,
    };

    /// <summary>The table as a projection with one path. Its first year stands for the base year.</summary>
    /// <param name="closure">How rates go on past the table's last age.</param>
    public Projection Project(Closure closure = Closure.DenuitGoderniaux) =>
        new(Core.TableProjection.ofGenerational(Value, closure.ToCore()));

    private static IEnumerable<Tuple<int, Core.LifeTable>> ToCore(IEnumerable<(int Year, LifeTable Table)> tables) =>
        Bridge.NotNull(tables).Select(each => Tuple.Create(each.Year, Bridge.NotNull(each.Table).Value));
}
