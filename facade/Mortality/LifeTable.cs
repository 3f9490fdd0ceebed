namespace Longevity;

/// <summary>One-year death probabilities q at consecutive ages.</summary>
public sealed partial class LifeTable
{
    /// <summary>A table from its first age and the q, as fractions, at that age and each one after.</summary>
    /// <exception cref="InvalidInputException">
    /// There is no rate, a rate is outside 0 to 1, or an age is past 130.
    /// </exception>
    public LifeTable(int firstAge, IEnumerable<double> rates)
        : this(Core.LifeTableModule.create(firstAge, Bridge.NotNull(rates)).OrThrow())
    {
    }

    internal LifeTable(Core.LifeTable value) => Value = value;

    /// <summary>The ages held.</summary>
    public AgeRange Ages => new(Value.TableAges);

    /// <summary>The q at each age, in order, as fractions.</summary>
    public IReadOnlyList<double> Rates => Array.AsReadOnly(Value.Q);

    /// <summary>The sex that was read; null if none was stated.</summary>
    public Sex? Sex { get; internal init; }

    /// <summary>What a user should know about how the table was read or made, as sentences.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal Core.LifeTable Value { get; }

    /// <summary>A table from its first age and the central rates m from there, with q = 1 - exp(-m).</summary>
    /// <exception cref="InvalidInputException">There is no rate, or one is outside 0 to 10.</exception>
    public static LifeTable FromCentralRates(int firstAge, IEnumerable<double> rates) =>
        new(Core.LifeTableModule.ofCentralRates(firstAge, Bridge.NotNull(rates)).OrThrow());

    /// <summary>
    /// A table from its first age and the survivors from there. The last only ends the year before it.
    /// </summary>
    /// <exception cref="InvalidInputException">There are fewer than two, or they rise or are negative.</exception>
    public static LifeTable FromSurvivors(int firstAge, IEnumerable<double> survivors) =>
        new(Core.LifeTableModule.ofSurvivors(firstAge, Bridge.NotNull(survivors)).OrThrow());

    /// <summary>q(x) = multiplier × this table's q(x + rating), at most 1. A q of 1 stays 1.</summary>
    /// <param name="multiplier">From 0.05 to 10: 0.95 for 95% of the table.</param>
    /// <param name="ageRating">The years by which lives are treated as older, from -20 to 20.</param>
    /// <exception cref="InvalidInputException">An argument is out of range.</exception>
    public LifeTable Adjusted(double multiplier = 1, int ageRating = 0) =>
        new(Core.LifeTableModule.adjust(multiplier, ageRating, Value).OrThrow())
        {
            Sex = Sex,
            Warnings = Warnings,
            Source = Source,
        };

    /// <summary>Survivors, expectancies and annuity values at each age, up to the end of life.</summary>
    /// <param name="rate">The annual effective rate of interest for the annuities, as a fraction.</param>
    /// <param name="closure">How rates go on where the table ends below age 110.</param>
    /// <exception cref="InvalidInputException">
    /// The rate is outside -0.2 to 0.5, or there are too few old ages to close from.
    /// </exception>
    public IReadOnlyList<LifeTableRow> Rows(double rate = 0, Closure closure = Closure.DenuitGoderniaux) =>
        Core.Expectancy.rows(closure.ToCore(), rate, Value).OrThrow().Select(row => new LifeTableRow(row)).Freeze();

    /// <summary>What a closure does to this table, as a sentence; null if the table ends with q = 1.</summary>
    public string? ClosureNote(Closure closure) => Core.Expectancy.note(closure.ToCore(), Value)?.Value;

    /// <summary>Compares experience, pooled over its years, with this table, and scales the table to it.</summary>
    /// <exception cref="InvalidInputException">The table does not cover the ages, or there is no death.</exception>
    public Scaling ScaleTo(MortalityData data) =>
        new(Core.ScalingModule.toExperience(Bridge.NotNull(data).Value, Value).OrThrow(), this);
}
