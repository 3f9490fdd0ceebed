namespace Longevity;

/// <summary>The complete life expectancies at 65, in years, by which pension accounts disclose a basis.</summary>
public sealed record DisclosedExpectancies
{
    private readonly Core.DisclosedExpectancies value;

    internal DisclosedExpectancies(Core.DisclosedExpectancies value) => this.value = value;

    /// <summary>For a life aged 65 at the date, on the rates of that date.</summary>
    public double PeriodNow => value.PeriodNow;

    /// <summary>For the same life, with future improvements.</summary>
    public double CohortNow => value.CohortNow;

    /// <summary>For a life aged 45 at the date who reaches 65, on the rates of 20 years later.</summary>
    public double PeriodAt45 => value.PeriodAt45;

    /// <summary>For the same life, with future improvements.</summary>
    public double CohortAt45 => value.CohortAt45;
}

// A basis is built on a table's projection. These may be applied in any order, after the sexes are joined.
public sealed partial class Projection
{
    /// <summary>
    /// This table, with a model's scenarios centred on it: each cohort's expected survival from the valuation year is
    /// the table's, on the paths that are priced.
    /// </summary>
    /// <param name="model">Any projection with scenarios of its own, for one sex or for each.</param>
    /// <exception cref="InvalidInputException">This is not a table, or the model has no scenarios.</exception>
    public Projection WithRiskFrom(Projection model) =>
        new(Core.MortalityBasis.withRiskFrom(Bridge.NotNull(model).Value, Value).OrThrow());

    /// <summary>
    /// This table, with the risk that it is wrong for a book: one lognormal multiplier on every force of the book's
    /// lives, for good, and independent of the trend. Contracts are on the index, and do not have it.
    /// </summary>
    /// <param name="deviation">The standard deviation of the multiplier's logarithm, from 0 to 0.5.</param>
    /// <exception cref="InvalidInputException">This is not a table, or the deviation is out of range.</exception>
    public Projection WithLevelRisk(double deviation) =>
        new(Core.MortalityBasis.withLevelRisk(deviation, Value).OrThrow());

    /// <summary>
    /// This table, where each member of a book has its force of mortality times that member's own fitted multiplier.
    /// The fit's covariance is level risk. Spouses, and contracts on the index, keep the table's rates.
    /// </summary>
    /// <param name="fit">A fit on this table. A book needs a value of each of its factors.</param>
    /// <exception cref="InvalidInputException">This is not a table, or the fit is on Gompertz's law.</exception>
    public Projection WithExperience(RatingFit fit) =>
        new(Core.RatedBasis.create(Bridge.NotNull(fit).Value, Value).OrThrow());

    /// <summary>This table, with another for spouses, in a book and in an annuity.</summary>
    /// <exception cref="InvalidInputException">Either is not a table.</exception>
    public Projection WithSpouseTable(Projection table) =>
        new(Core.MortalityBasis.withSpouseTable(Bridge.NotNull(table).Value, Value).OrThrow());

    /// <summary>This table, with another for the members of one group of a book, but not for their spouses.</summary>
    /// <exception cref="InvalidInputException">Either is not a table, or the group has one already.</exception>
    public Projection WithGroupTable(string group, Projection table) =>
        new(Core.MortalityBasis.withGroupTable(Bridge.NotNull(group), Bridge.NotNull(table).Value, Value).OrThrow());

    /// <summary>
    /// This table, with another for a member until the birthday nearest to the start of a deferred pension. The other
    /// also serves every life at the ages below this one's first.
    /// </summary>
    /// <exception cref="InvalidInputException">Either is not a table.</exception>
    public Projection WithTableBeforeRetirement(Projection table) =>
        new(Core.MortalityBasis.withTableBeforeRetirement(Bridge.NotNull(table).Value, Value).OrThrow());

    /// <summary>The best-estimate expectancies at 65 of a book's members, now and for those aged 45.</summary>
    /// <param name="sex">Needed where the projection has rates for each.</param>
    /// <param name="options">The date, the scenarios and the threads. Null takes the defaults.</param>
    /// <exception cref="InvalidInputException">The projection does not cover age 65, the years or the sex.</exception>
    public DisclosedExpectancies Expectancies(Sex sex = Sex.Total, PricerOptions? options = null) =>
        new(Core.Disclosure.expectancies(
            Bridge.Work(options?.Threads, null, default),
            Simulation.ToCore(options?.Simulation),
            (options?.Date).ToOption(),
            sex.ToCore(),
            Value).OrThrow());
}
