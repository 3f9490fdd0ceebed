namespace Longevity;

/// <summary>The date, the scenarios and the threads of a valuation.</summary>
public sealed record PricerOptions
{
    /// <summary>The valuation date. Null is 1 January after the last data or base year.</summary>
    public DateOnly? Date { get; init; }

    /// <summary>The scenarios, where a figure is simulated; by default 10,000 from seed 1.</summary>
    public Simulation Simulation { get; init; } = new();

    /// <summary>The most threads to use. Null is every core. No result depends on it.</summary>
    public int? Threads { get; init; }
}

/// <summary>Prices contracts on one projection and one discount curve.</summary>
/// <remarks>It is immutable, and gives the same results when many threads use it at once.</remarks>
public sealed class Pricer
{
    private readonly Core.Pricer value;
    private readonly int? threads;

    /// <summary>A pricer.</summary>
    /// <param name="projection">Future mortality.</param>
    /// <param name="curve">Discount factors from the valuation date.</param>
    /// <param name="options">The date, the scenarios and the threads. Null takes the defaults.</param>
    /// <exception cref="InvalidInputException">The date, the paths or the threads are out of range.</exception>
    public Pricer(Projection projection, DiscountCurve curve, PricerOptions? options = null)
    {
        threads = options?.Threads;
        value = new(
            Bridge.NotNull(projection).Value,
            Bridge.NotNull(curve).Value,
            (options?.Date).ToOption(),
            Simulation.ToCore(options?.Simulation));
        Core.MarketModule.create(Work(default), value).OrThrow();
    }

    /// <summary>The price of a contract by a method, which is first calibrated if it has quotes.</summary>
    /// <exception cref="InvalidInputException">
    /// The projection does not cover the contract, or the contract has ended.
    /// </exception>
    /// <exception cref="UnavailableException">The method does not apply to this contract or projection.</exception>
    /// <exception cref="NotConvergedException">The method cannot meet its quotes.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public Valuation Price(Contract contract, PricingMethod method, CancellationToken cancellationToken = default) =>
        new(Core.PricerModule.price(
            Work(cancellationToken), Bridge.NotNull(method).Value, Bridge.NotNull(contract).Value, value).OrThrow());

    /// <summary>The dated cash flows behind that price.</summary>
    /// <inheritdoc cref="Price" path="/exception"/>
    public Explanation Explain(
        Contract contract, PricingMethod method, CancellationToken cancellationToken = default) =>
        new(Core.PricerModule.explain(
            Work(cancellationToken), Bridge.NotNull(method).Value, Bridge.NotNull(contract).Value, value).OrThrow());

    /// <summary>
    /// The distribution of the contract's realised figure, in the unit of its price and on the same bins: in the real
    /// world, and under the method. The second is null unless the method reweights or moves the scenarios.
    /// </summary>
    /// <inheritdoc cref="Price" path="/exception"/>
    public (Histogram RealWorld, Histogram? Priced) Distribution(
        Contract contract, PricingMethod method, CancellationToken cancellationToken = default)
    {
        var (real, priced) = Core.PricerModule.distribution(
            Work(cancellationToken), Bridge.NotNull(method).Value, Bridge.NotNull(contract).Value, value).OrThrow();
        return (new(real), priced is null ? null : new(priced.Value));
    }

    /// <summary>What a method's quotes imply on this projection; null for a method that is not calibrated.</summary>
    /// <inheritdoc cref="Price" path="/exception"/>
    public Calibration? Calibrate(PricingMethod method, CancellationToken cancellationToken = default) =>
        Core.PricerModule.calibrate(Work(cancellationToken), Bridge.NotNull(method).Value, value).OrThrow() is { } found
            ? new(found.Value)
            : null;

    /// <summary>
    /// The contract with the terms that it takes from this projection and date fixed for good, such as a swap's default
    /// fixed leg. Use it to value one trade under other projections or at later dates.
    /// </summary>
    /// <exception cref="InvalidInputException">The projection does not cover the contract.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public Contract Settle(Contract contract, CancellationToken cancellationToken = default) =>
        new(Core.PricerModule.settle(Work(cancellationToken), Bridge.NotNull(contract).Value, value).OrThrow(),
            contract.Sex);

    private Core.Work Work(CancellationToken cancellationToken) => Bridge.Work(threads, null, cancellationToken);
}
