namespace Longevity.Jobs;

/// <summary>The hedges side by side, in the terms that a trustee compares quotes by.</summary>
internal static class VerdictTable
{
    private static readonly Format Share = Format.Percent(1);

    /// <summary>It is under the leading projection. The table of hedges has the same figures under every one.</summary>
    public static void Add(RiskAnalysis analysis, Output output)
    {
        var first = analysis.Leading?.Projection;
        output.Table("verdicts", "The hedges side by side", first is null ? [] : analysis.Priced(first))
            .Text("projection", "Projection", line => line.Projection, Shown.InFiles)
            .Label("hedge", "Hedge", line => line.Hedge.Name)
            .Number("cost", "Cost", line => line.Outcome!.Cost, output.ShortMoney)
            .Verdict(line => line.Outcome!.Verdict, Shown.Everywhere)
            .Captioned(
                "The cost is the price less what the hedge is expected to pay. It breaks even if death rates are this "
                + "share of the best estimate, which adds these months to life expectancy at 65. A Sharpe ratio is the "
                + "cost for each unit of the provider's risk. The cost of capital is the yearly rate that the cost "
                + "would pay on the capital that an insurer saves.")
            .OnOpeningPage();
    }

    public static Table<T> Verdict<T>(this Table<T> table, Func<T, HedgeVerdict?> verdict, Shown shown) => table
        .Money("received", "Expected to pay", row => verdict(row)?.Received, Shown.InFiles)
        .Number("loading", "As a share of the cover", row => verdict(row)?.Loading, Share, shown)
        .Number("riskRemoved", "Risk removed", row => verdict(row)?.RiskRemoved, Format.Percent(0), shown)
        .Money("oneIn20", "1-in-20 outcome", row => verdict(row)?.Quantiles.OneIn20(), Shown.InFiles)
        .Money("oneIn200", "1-in-200 outcome", row => verdict(row)?.Quantiles.OneIn200(), Shown.InFiles)
        .Number(
            "breakEven.multiplier", "Break-even death rates", row => verdict(row)?.BreakEven.Multiplier, Share, shown)
        .Number("breakEven.months", "Break-even months", row => verdict(row)?.BreakEven.Months, Format.Fixed(1), shown)
        .Number("breakEven.chance", "Chance of a gain", row => verdict(row)?.BreakEven.Chance, Share, shown)
        .Number("impliedSharpe", "Sharpe ratio", row => verdict(row)?.ImpliedSharpe, Format.Fixed(2), shown)
        .Number("impliedCostOfCapital", "Cost of capital", row => verdict(row)?.ImpliedCostOfCapital, Share, shown);

    public static double OneIn20(this IReadOnlyList<(double Level, double Value)> quantiles) => quantiles[^2].Value;

    public static double OneIn200(this IReadOnlyList<(double Level, double Value)> quantiles) => quantiles[^1].Value;
}
