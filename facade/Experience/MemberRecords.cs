using Longevity.Files;

namespace Longevity;

/// <summary>What each life counts for in a rating fit.</summary>
public enum Weighting
{
    /// <summary>One each.</summary>
    Lives,

    /// <summary>Its pension, with the sandwich variance.</summary>
    Amounts,
}

/// <summary>How rating factors are fitted.</summary>
public sealed record RatingOptions
{
    /// <summary>What each life counts for.</summary>
    public Weighting Weighting { get; init; }

    /// <summary>Whether the multipliers are blended with the table, by the credibility of the deaths.</summary>
    public bool Credibility { get; init; }

    internal Core.RatingModel ToCore(Projection? table) => new(
        table is null ? null : new(table.Value), Bridge.Choose(Weighting, [false, true]), Credibility);
}

/// <summary>A scheme's member records, checked and cut to what is studied: at most 10,000,000 rows.</summary>
/// <remarks>It is immutable, and gives the same results when many threads use it at once.</remarks>
public sealed class MemberRecords
{
    /// <summary>Records from spells, which are read once, as a stream.</summary>
    /// <param name="spells">The spells.</param>
    /// <param name="observation">The period and the factors. Null studies every spell in full, with no factor.</param>
    /// <exception cref="InvalidInputException">Every bad spell is counted, and the first 50 are named.</exception>
    public MemberRecords(IEnumerable<Spell> spells, Observation? observation = null)
        : this(Core.MemberRecordsModule.create(
            (observation ?? new()).ToCore(),
            Bridge.NotNull(spells).Select(spell => Bridge.NotNull(spell).ToCore())).OrThrow())
    {
    }

    internal MemberRecords(Core.MemberRecords value) => (Value, Warnings) = (value, value.Warnings.Freeze());

    /// <summary>The lives that have some time or a death in what is studied.</summary>
    public int Lives => Value.Lives;

    /// <summary>Their sexes; <see cref="Sex.Total"/> alone if the file gives none.</summary>
    public IReadOnlyList<Sex> Sexes => Value.Sexes.Select(sex => (Sex)sex.Tag).Freeze();

    /// <summary>
    /// Signs that the records are wrong, with counts and lines: heaps of birthdays, late reporting, lives past 110, and
    /// pensions that dominate the amounts.
    /// </summary>
    public IReadOnlyList<string> Doubts => Value.Doubts.Freeze();

    /// <summary>The doubts, and what to know about the records' file.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; }

    /// <summary>The workbook and sheet that were read, in words; null if they came from no workbook.</summary>
    public string? Source { get; internal init; }

    internal Core.MemberRecords Value { get; }

    /// <summary>Reads a CSV or Excel file with a row for each spell.</summary>
    /// <param name="path">The file.</param>
    /// <param name="observation">The period and the factors. Null studies every spell in full, with no factor.</param>
    /// <param name="options">How to read it. Null takes the defaults.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="InvalidInputException">
    /// The file cannot be read. Every bad row is counted, and the first 50 are named.
    /// </exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static MemberRecords Read(
        string path, Observation? observation = null, RecordOptions? options = null,
        CancellationToken cancellationToken = default) =>
        new RecordReader(Bridge.NotNull(path), observation ?? new(), options ?? new()).Read(cancellationToken);

    /// <summary>Compares the deaths with those that a table expects, and fits the factors on it.</summary>
    /// <param name="table">
    /// A table's projection, for one sex or for each. Null fits Gompertz's law, whose fit gives the expected deaths.
    /// </param>
    /// <param name="options">Null fits by lives, with no blend.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">
    /// The table lacks an age, a level has no deaths, or factors cannot be told apart.
    /// </exception>
    /// <exception cref="NotConvergedException">The deaths set no bound on a coefficient.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public ExperienceResult Study(
        Projection? table, RatingOptions? options = null, CancellationToken cancellationToken = default) =>
        new(Core.ExperienceStudy.run(
            Bridge.Work(1, null, cancellationToken), (options ?? new()).ToCore(table), Value).OrThrow());

    /// <summary>Fits the factors as <see cref="Study"/> does, and no more.</summary>
    /// <inheritdoc cref="Study"/>
    /// <exception cref="UnavailableException">On a table, a sex has no deaths.</exception>
    public RatingFit Fit(
        Projection? table, RatingOptions? options = null, CancellationToken cancellationToken = default) =>
        new(Core.ExperienceStudy.fit(
            Bridge.Work(1, null, cancellationToken), (options ?? new()).ToCore(table), Value).OrThrow());
}
