namespace Longevity;

/// <summary>A Gaussian short rate that is fitted to the discount curve (Hull and White, 1990).</summary>
/// <param name="Volatility">The yearly volatility of the rate, as a fraction: 0.01 is 100 basis points.</param>
/// <param name="MeanReversion">The yearly speed at which it reverts.</param>
/// <param name="Correlation">
/// With the shocks to the leading mortality index. A positive one has rates fall as lives lengthen.
/// </param>
public sealed record ShortRate(double Volatility, double MeanReversion, double Correlation);

/// <summary>
/// A book, its capital and the ways to hedge it, under one or more projections. Each has a name of its own.
/// </summary>
public sealed record RiskStudy
{
    /// <summary>The pensions, with ages as at the valuation date.</summary>
    public required Book Book { get; init => field = Bridge.NotNull(value); }

    /// <summary>The projections. One of a single population gives its rates to every life.</summary>
    public required IReadOnlyList<(string Name, Projection Projection)> Projections
    {
        get;
        init => field = Bridge.Named(value);
    }

    /// <summary>Discount factors from the valuation date.</summary>
    public required DiscountCurve Curve { get; init => field = Bridge.NotNull(value); }

    /// <summary>The hedges; by default none.</summary>
    public IReadOnlyList<(string Name, Hedge Hedge)> Hedges { get; init => field = Bridge.Named(value); } = [];

    /// <summary>At most 100 stresses, such as <see cref="Stress.Standard"/>; by default none.</summary>
    public IReadOnlyList<(string Name, Stress Stress)> Stresses { get; init => field = Bridge.Named(value); } = [];

    /// <summary>
    /// The date, the scenarios (at most 250,000) and the threads. The date is by default the book's, if it has one.
    /// </summary>
    public PricerOptions Options { get; init => field = Bridge.NotNull(value); } = new();

    /// <summary>The rules for the cost of capital; by default Solvency II.</summary>
    public Regime Regime { get; init; }

    /// <summary>Whether individual deaths are random; by default they are.</summary>
    public bool SamplingRisk { get; init; } = true;

    /// <summary>
    /// The holder's assets. Null is just enough for the best estimate, the risk margin and the capital.
    /// </summary>
    public double? Assets { get; init; }

    /// <summary>
    /// Interest rates that move with mortality, for a swap's covariance term. Null leaves them independent.
    /// </summary>
    public ShortRate? ShortRate { get; init; }

    /// <summary>
    /// Values the book and weighs each hedge. An unavailable hedge or a failed calibration spoils only its own rows.
    /// </summary>
    /// <param name="progress">Takes the share of the work that is done, from 0 to 1, on any thread.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">
    /// A name is repeated, a term is out of range, the date is not the book's, or a projection does not cover a life
    /// or a contract.
    /// </exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public RiskResult Run(IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        var stresses = Stresses.ToCore(stress => stress.ToCore());
        Core.StressTest.check(stresses).OrThrow();
        var work = Bridge.Work(Options.Threads, progress, cancellationToken);
        var analysis = Core.RiskStudyModule.analyse(work, ToCore()).OrThrow();
        return new(analysis, Core.StressTest.run(stresses, analysis).OrThrow());
    }

    /// <summary>
    /// Why the book's best estimate has changed since an earlier study, under each projection that both have by name;
    /// where each has only one, under that. A member whose id has left the book has died. The hedges play no part.
    /// </summary>
    /// <param name="earlier">
    /// The earlier book, with the projections, the curve and the date that it was valued on.
    /// </param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">
    /// That study is not earlier, the two share no projection or no member, or a member has no id.
    /// </exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public IReadOnlyList<Movement> MovementSince(RiskStudy earlier, CancellationToken cancellationToken = default) =>
        Core.MovementModule
            .analyse(Bridge.Work(Options.Threads, null, cancellationToken), Bridge.NotNull(earlier).ToCore(), ToCore())
            .OrThrow().Select(each => new Movement(each)).Freeze();

    private Core.RiskStudy ToCore() => new(
        Book.Value,
        Projections.ToCore(projection => projection.Value),
        Hedges.ToCore(hedge => hedge.Value),
        Curve.Value,
        ValuationDate().ToOption(),
        Simulation.ToCore(Options.Simulation),
        Regime.ToCore(),
        SamplingRisk,
        Assets.ToOption(),
        ShortRate is { } rate ? new(new(rate.Volatility, rate.MeanReversion, rate.Correlation)) : null);

    private DateOnly? ValuationDate() => (Options.Date, Book.Date) is ({ } asked, { } read) && asked != read
        ? throw new InvalidInputException(
            "date",
            $"the study is at {asked:O}, but the book's ages are as at {read:O}",
            "leave the study's date out, or read the book at that date")
        : Options.Date ?? Book.Date;
}
