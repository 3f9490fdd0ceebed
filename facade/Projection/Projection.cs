using Microsoft.FSharp.Collections;

namespace Longevity;

/// <summary>
/// Future mortality: best-estimate rates always, and scenarios if it is stochastic. Make one from a fitted model,
/// a table, a block bootstrap, a mixture or scenarios of your own. Years within its data have their observed rates.
/// </summary>
/// <remarks>It is immutable, and gives the same results when many threads use it at once.</remarks>
public sealed partial class Projection
{
    private readonly Lazy<IReadOnlyList<string>> seriousWarnings;

    internal Projection(Core.Projection value) =>
        (Value, seriousWarnings) = (value, new(() => Core.Plausibility.warnings(value).Freeze()));

    /// <summary>The model and its trend, in words.</summary>
    public string Model => Value.Model;

    /// <summary>The years that its dynamics come from; null for a table or a mixture.</summary>
    public YearRange? Window => Value.Window is { } window ? new(window.Value) : null;

    /// <summary>The last data or base year. The valuation date is by default the 1 January after it.</summary>
    public int LastYear => Value.LastYear;

    /// <summary>The ages at which it can value a life: the given ones, and any that a closure adds.</summary>
    public AgeRange Ages => new(Core.ProjectionModule.ages(Value));

    /// <summary>The estimated dynamics; null unless it comes from one fitted model.</summary>
    public DynamicsEstimates? Estimates => Value.Estimates is { } estimates ? new(estimates.Value) : null;

    /// <summary>What a user should know about it, with the <see cref="SeriousWarnings"/> first.</summary>
    public IReadOnlyList<string> Warnings => SeriousWarnings.Union(Value.Warnings).Freeze();

    /// <summary>
    /// The warnings that put all of its figures in doubt, and so belong beside any result: its mortality gets worse,
    /// its trend is far from the past one, or its data is too thin to show a trend.
    /// </summary>
    public IReadOnlyList<string> SeriousWarnings => seriousWarnings.Value;

    internal Core.Projection Value { get; }

    /// <summary>
    /// A base table with improvements: q(x, y) = q(x, y - 1) (1 - i(x, y)). It has one path and no scenarios.
    /// </summary>
    /// <param name="table">The q of the base year.</param>
    /// <param name="baseYear">The calendar year that the table applies to.</param>
    /// <param name="improvement">The yearly improvements after it. Null is none.</param>
    /// <param name="closure">How rates go on past the table's last age.</param>
    /// <exception cref="InvalidInputException">The base year is out of range, or comes before the scale.</exception>
    public static Projection FromTable(
        LifeTable table, int baseYear, Improvement? improvement = null, Closure closure = Closure.DenuitGoderniaux) =>
        new(Core.TableProjection.create(
            Bridge.NotNull(table).Value, baseYear, (improvement ?? Improvement.Flat(0)).Value, closure.ToCore())
                .OrThrow());

    /// <summary>Model averaging: each scenario comes whole from one of the projections, with its probability.</summary>
    /// <exception cref="InvalidInputException">A weight is outside 0 to 1, or they do not sum to 1.</exception>
    public static Projection Mix(IEnumerable<(double Weight, Projection Projection)> parts) =>
        new(Core.Mixture.create(ListModule.OfSeq(
            Bridge.NotNull(parts).Select(part => Tuple.Create(part.Weight, Bridge.NotNull(part.Projection).Value))))
                .OrThrow());

    /// <summary>
    /// The same projection, where the years up to the end of the data have their observed rates, q = 1 - exp(-m).
    /// Use it to revalue a trade on a table; a fit or a block bootstrap already has its own data's.
    /// </summary>
    /// <param name="data">The experience.</param>
    /// <param name="closure">How its rates go on past its last age.</param>
    public Projection WithObserved(MortalityData data, Closure closure = Closure.DenuitGoderniaux) =>
        new(Core.ProjectionModule.withObserved(closure.ToCore(), Bridge.NotNull(data).Value, Value));

    /// <summary>The real-world forward surface of Hunt and Blake (2020), as a projection with one path.</summary>
    /// <exception cref="UnavailableException">This is not the projection of one log-link model.</exception>
    /// <exception cref="InvalidInputException">There are too few cohorts to estimate their process from.</exception>
    public Projection ForwardSurface() => new(Core.ForwardSurface.create(Value).OrThrow());

    /// <summary>The best-estimate q at an age in a year: its real-world expectation, or its observed rate.</summary>
    /// <param name="age">The age at the start of the year.</param>
    /// <param name="year">The calendar year.</param>
    /// <param name="simulation">The scenarios, where quadrature cannot reach the rate. Null is the default.</param>
    /// <exception cref="InvalidInputException">The projection does not cover the age or the year.</exception>
    public double Rate(int age, int year, Simulation? simulation = null) =>
        Core.ProjectionModule.rates(
            Bridge.Work(null, null, default), Simulation.ToCore(simulation), [Core.CellModule.at(age, year)], Value)
                .OrThrow().Head;

    /// <summary>The same for one sex, where the projection has rates for each.</summary>
    /// <param name="age">The age at the start of the year.</param>
    /// <param name="year">The calendar year.</param>
    /// <param name="sex">The sex.</param>
    /// <param name="simulation">The scenarios, where quadrature cannot reach the rate. Null is the default.</param>
    /// <exception cref="InvalidInputException">The projection does not cover the age, the year or the sex.</exception>
    public double Rate(int age, int year, Sex sex, Simulation? simulation = null) =>
        OfSex(sex).Rate(age, year, simulation);

    /// <summary>The best-estimate share of a cohort alive at the end of each year of a term.</summary>
    /// <param name="age">The cohort's age in its first year.</param>
    /// <param name="term">The years followed.</param>
    /// <param name="start">The first year. Null is the one after <see cref="LastYear"/>.</param>
    /// <param name="simulation">The scenarios. Null is the default.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">The projection does not cover the ages or the years.</exception>
    public IReadOnlyList<double> SurvivalCurve(
        int age, int term, int? start = null, Simulation? simulation = null,
        CancellationToken cancellationToken = default) =>
        Core.ProjectionModule.survivalCurve(
            Bridge.Work(null, null, cancellationToken), Simulation.ToCore(simulation), new(
                age, term, start.ToOption()), Value)
        .OrThrow().Freeze();
}

public sealed partial class FittedModel
{
    /// <summary>Estimates the dynamics of the indices, and projects by them.</summary>
    /// <param name="dynamics">
    /// How the indices move. Null is a random walk with drift, estimated on all the years.
    /// </param>
    /// <param name="closure">How rates go on past the last fitted age.</param>
    /// <exception cref="InvalidInputException">
    /// The window is outside the data, or too short to estimate from.
    /// </exception>
    /// <exception cref="NotConvergedException">An ARIMA of the given order has no estimate.</exception>
    public Projection Project(DynamicsOptions? dynamics = null, Closure closure = Closure.DenuitGoderniaux) =>
        new(Core.FittedProjection.create((dynamics ?? new()).ToCore(), closure.ToCore(), Value).OrThrow());
}
