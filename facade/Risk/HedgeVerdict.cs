namespace Longevity;

/// <summary>What a hedge's price implies, where it breaks even, and the outcomes that it leaves.</summary>
public sealed record HedgeVerdict
{
    private readonly Core.HedgeVerdict value;

    internal HedgeVerdict(Core.HedgeVerdict value) => this.value = value;

    /// <summary>The best estimate of what the hedge pays the hedger.</summary>
    public double Received => value.Received;

    /// <summary>For a cover of the book's own payments, the cost as a share of that. Null for contracts.</summary>
    public double? Loading => value.Loading.ToNullable();

    /// <summary>
    /// The cost over the standard deviation that future rates give to those payments: the parameter at which the
    /// standard-deviation method would charge the same. Null where the projection has one path.
    /// </summary>
    public double? ImpliedSharpe => value.ImpliedSharpe.ToNullable();

    /// <summary>
    /// The yearly cost of capital at which the standard-formula capital that it frees would pay for it, under the
    /// study's regime. Null where it frees none.
    /// </summary>
    public double? ImpliedCostOfCapital => value.ImpliedCostOfCapital.ToNullable();

    /// <summary>Where it breaks even.</summary>
    public BreakEven BreakEven => new(value.BreakEven);

    /// <summary>
    /// The share of the standard deviation of the book's present value that it removes. Null where there is none.
    /// </summary>
    public double? RiskRemoved => value.RiskRemoved.ToNullable();

    /// <summary>
    /// The present value of all that is paid with the hedge (the pensions and its price, less what it pays) at the
    /// levels 0.5%, 5%, 50%, 95% and 99.5%, each with its level.
    /// </summary>
    public IReadOnlyList<(double Level, double Value)> Quantiles =>
        value.Quantiles.Select(pair => pair.ToValueTuple()).Freeze();

    /// <summary>The distribution of that present value, in bins that also span the unhedged book's.</summary>
    public Histogram Distribution => new(value.Distribution);
}

/// <summary>How far mortality must stray from the best estimate for a hedge to be worth what it costs.</summary>
public sealed record BreakEven
{
    private readonly Core.BreakEven value;

    internal BreakEven(Core.BreakEven value) => this.value = value;

    /// <summary>
    /// The factor on every future q at which the hedge is worth zero. Null where none from 1/16 to 4 does that.
    /// </summary>
    public double? Multiplier => value.Multiplier.ToNullable();

    /// <summary>
    /// What that factor adds to the cohort life expectancy at 65, in months, for the book's mix of sexes.
    /// </summary>
    public double? Months => value.Months.ToNullable();

    /// <summary>The chance that the hedge pays more than it costs. Null where nothing about it is random.</summary>
    public double? Chance => value.Chance.ToNullable();
}

/// <summary>How often an exported fixed leg pays.</summary>
public enum LegInterval
{
    /// <summary>Once in each month from the valuation date.</summary>
    Month,

    /// <summary>Once in each year from it.</summary>
    Year,
}
