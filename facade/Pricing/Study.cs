namespace Longevity;

/// <summary>Every contract on every projection by every method. Each has a name of its own.</summary>
public sealed record Study
{
    /// <summary>The projections. Those made from one <see cref="FittedModel"/> share its refits.</summary>
    public required IReadOnlyList<(string Name, Projection Projection)> Projections
    {
        get;
        init => field = Bridge.Named(value);
    }

    /// <summary>The contracts.</summary>
    public required IReadOnlyList<(string Name, Contract Contract)> Contracts
    {
        get;
        init => field = Bridge.Named(value);
    }

    /// <summary>The methods.</summary>
    public required IReadOnlyList<(string Name, PricingMethod Method)> Methods
    {
        get;
        init => field = Bridge.Named(value);
    }

    /// <summary>Discount factors from the valuation date.</summary>
    public required DiscountCurve Curve { get; init => field = Bridge.NotNull(value); }

    /// <summary>
    /// The date, the scenarios and the threads. The default date follows the latest of the projections' last years.
    /// </summary>
    public PricerOptions Options { get; init => field = Bridge.NotNull(value); } = new();

    /// <summary>The refits behind each price's 95% interval: by default none, and at most 100,000.</summary>
    public int Bootstrap { get; init; }

    /// <summary>Whether each price comes with its cash flows; by default not.</summary>
    public bool Explain { get; init; }

    /// <summary>Prices every row. An unavailable pairing or a failed calibration spoils only its own rows.</summary>
    /// <param name="progress">Takes the share of the work that is done, from 0 to 1, on any thread.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">
    /// A list is empty, a name is repeated, a limit is passed, or a projection does not cover a contract.
    /// </exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public StudyResult Run(IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        new(Core.StudyModule.runLocated(
            Bridge.Work(Options.Threads, progress, cancellationToken),
            new(
                Projections.ToCore(projection => projection.Value),
                Contracts.ToCore(contract => contract.Value),
                Methods.ToCore(method => method.Value),
                Curve.Value,
                Options.Date.ToOption(),
                Simulation.ToCore(Options.Simulation),
                Bootstrap,
                Explain)).OrThrow());
}
