namespace Longevity;

/// <summary>One hedge under one projection.</summary>
public sealed record HedgeRow
{
    private readonly Core.HedgeRow value;

    internal HedgeRow(Core.HedgeRow value, Core.RiskAnalysis analysis) =>
        (this.value, Outcome) = (value, value.Outcome.IsOk ? new HedgeOutcome(value, analysis) : null);

    /// <summary>The projection's name.</summary>
    public string Projection => value.Projection;

    /// <summary>The hedge's name.</summary>
    public string Hedge => value.Hedge;

    /// <summary>The result; null where there is a <see cref="Problem"/>.</summary>
    public HedgeOutcome? Outcome { get; }

    /// <summary>
    /// Why there is no result: an <see cref="UnavailableException"/> or a <see cref="NotConvergedException"/>.
    /// </summary>
    public LongevityException? Problem => value.Outcome.IsOk ? null : value.Outcome.ErrorValue.ToException();
}

/// <summary>What a hedge costs and does. A ratio is null where its denominator is zero.</summary>
public sealed record HedgeOutcome
{
    private readonly Core.HedgeOutcome value;
    private readonly Origin origin;

    internal HedgeOutcome(Core.HedgeRow row, Core.RiskAnalysis analysis)
    {
        value = row.Outcome.ResultValue;
        origin = new(row, analysis);
        Verdict = new(Core.RiskAnalysisModule.verdict(row, analysis)!.Value);
        AddsRisk = Core.RiskAnalysisModule.addsRisk(row, analysis);
        Sidecar = value.Sidecar is { } some
            ? new(some.Value, Core.RiskAnalysisModule.chanceBelowRiskFree(row, analysis)!.Value)
            : null;
    }

    /// <summary>
    /// The present value of what the hedger agreed to pay, less the best estimate of what it receives. Where no price
    /// was agreed, it is the method's risk premium, and any expenses.
    /// </summary>
    public double Cost => value.Cost;

    /// <summary>
    /// Whether it leaves more trend risk than the book has alone. On a projection with one path, it is judged by the
    /// standard formula's shock. Such a hedge is never unbeaten.
    /// </summary>
    public bool AddsRisk { get; }

    /// <summary>What that cost implies, where the hedge breaks even, and the outcomes that it leaves.</summary>
    public HedgeVerdict Verdict { get; }

    /// <summary>One less the ratio of the variance of the hedged present value to that of the unhedged one.</summary>
    public double? VarianceReduction => value.VarianceReduction.ToNullable();

    /// <summary>The share of the risk that is removed.</summary>
    public ByCapital<Effectiveness> Effectiveness => value.Effectiveness.View(each => new Effectiveness(each));

    /// <summary>The fall in the capital required now.</summary>
    public ByCapital<double> CapitalFreed => value.CapitalFreed.View();

    /// <summary>The fall in the present cost of capital (Kunaver, 2023, equation 68).</summary>
    public ByCapital<double> CapitalRelief => value.CapitalRelief.View();

    /// <summary>That relief less the cost, over the unhedged cost of capital (equations 67 and 69).</summary>
    public ByCapital<double?> CapitalEfficiency => value.CapitalEfficiency.View(ratio => ratio.ToNullable());

    /// <summary>
    /// Whether no other hedge is as good by both effectiveness (on the standard deviation) and capital efficiency, and
    /// better by one.
    /// </summary>
    public ByCapital<bool> Unbeaten => value.Unbeaten.View();

    /// <summary>Each contract's name and notional. A negative notional takes the other side.</summary>
    public IReadOnlyList<(string Contract, double Notional)> Notionals =>
        value.Notionals.Select(pair => pair.ToValueTuple()).Freeze();

    /// <summary>
    /// The effectiveness (standard deviation, standard formula) that contracts lose because the book's population is
    /// not the index's. Null where the projection makes no such difference.
    /// </summary>
    public double? BasisLoss => value.BasisLoss.ToNullable();

    /// <summary>For a sized hedge, how it does under each other projection.</summary>
    public IReadOnlyList<CrossCheck> CrossChecks => value.CrossChecks.Select(each => new CrossCheck(each)).Freeze();

    /// <summary>Its swaps.</summary>
    public IReadOnlyList<SwapOutcome> Swaps => value.Swaps.Select(each => new SwapOutcome(each)).Freeze();

    /// <summary>For a buy-in, a buy-out or a sidecar, the premium and the balance sheets.</summary>
    public Transfer? Transfer => value.Transfer is { } some ? new(some.Value) : null;

    /// <summary>For a sidecar, how it turns out.</summary>
    public SidecarOutcome? Sidecar { get; }

    /// <summary>
    /// The fixed leg that an indemnity swap's fee or method implies. An interval's payments stand at their mean date,
    /// or on its last day if they fall at its end, with the same present value. So the leg gives the same cost.
    /// </summary>
    /// <exception cref="UnavailableException">This is no such swap, or it has an agreed leg already.</exception>
    public FixedLeg FixedLeg(LegInterval interval = LegInterval.Month) => new(Core.ImpliedLeg.ofSwap(
        Bridge.Choose(interval, [Core.LegInterval.Month, Core.LegInterval.Year]),
        origin.Row,
        origin.Analysis).OrThrow());

    /// <summary>The study that an outcome came from. It plays no part in the outcome's equality.</summary>
    private sealed record Origin(Core.HedgeRow Row, Core.RiskAnalysis Analysis)
    {
        public bool Equals(Origin? other) => true;

        public override int GetHashCode() => 0;
    }
}

/// <summary>
/// The share of a book's risk that a hedge removes, with the random cost of future capital counted in (Kunaver, 2023,
/// equation 70). Each measure is taken about the mean, and is null where the unhedged book has no such risk.
/// </summary>
public sealed record Effectiveness
{
    private readonly Core.Effectiveness value;

    internal Effectiveness(Core.Effectiveness value) => this.value = value;

    /// <summary>By the standard deviation.</summary>
    public double? ByStandardDeviation => value.ByStandardDeviation.ToNullable();

    /// <summary>By the 99.5% value at risk.</summary>
    public double? ByValueAtRisk => value.ByValueAtRisk.ToNullable();

    /// <summary>By the expected shortfall beyond that.</summary>
    public double? ByExpectedShortfall => value.ByExpectedShortfall.ToNullable();
}

/// <summary>A sized hedge, with its notionals kept, under another projection.</summary>
public sealed record CrossCheck
{
    private readonly Core.CrossCheck value;

    internal CrossCheck(Core.CrossCheck value) => this.value = value;

    /// <summary>The other projection's name.</summary>
    public string Under => value.Under;

    /// <summary>One less the ratio of the hedged variance to the unhedged one there.</summary>
    public double? VarianceReduction => value.VarianceReduction.ToNullable();

    /// <summary>Its effectiveness there.</summary>
    public ByCapital<Effectiveness> Effectiveness => value.Effectiveness.View(each => new Effectiveness(each));
}
