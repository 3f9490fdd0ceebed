namespace Longevity.Jobs;

/// <summary>The risk command's tables of hedges and reinsurance.</summary>
internal static class HedgeTables
{
    private const string Covariance =
        " The covariance term is what the link with interest rates adds to the floating leg's value.";

    private const string IgnoresBasisRisk =
        "The standard formula shocks the book and the index alike, so its figures for an index hedge ignore basis "
        + "risk.";

    private static readonly Format Share = Format.Percent(1);

    public static void Add(RiskAnalysis analysis, Output output)
    {
        var hedges = output.Table("hedges", "Hedges and the cost of capital", analysis.Hedges)
            .Keyed(line => line)
            .Text("kind", "Kind", line => line.Hedge.Kind, Shown.InFiles)
            .Money("cost", "Cost", line => line.Outcome?.Cost)
            .Money(
                "markToMarket", "Mark-to-market", line => line.Hedge.Quote?.Leg is null ? null : -line.Outcome?.Cost,
                Shown.InFiles)
            .Verdict(line => line.Outcome?.Verdict, Shown.InFiles)
            .Ratio("varianceReduction", "Variance reduction", line => line.Outcome, found => found.VarianceReduction)
            .Flag("addsRisk", "Adds risk", line => line.Outcome?.AddsRisk, Shown.InFiles)
            .Under("standardFormula", "standard", oneYear: false)
            .Under("oneYear", "one-year", oneYear: true)
            .Number("basisLoss", "Lost to basis risk", line => line.Outcome?.BasisLoss, Share)
            .Json(
                "notionals",
                Shape.ListOf(Shape.ObjectOf(new() { ["contract"] = Shape.Text, ["notional"] = Shape.Number })),
                line => line.Outcome?.Notionals.Select(
                    each => new Fields { ["contract"] = each.Contract, ["notional"] = each.Notional }))
            .Remark("caution", "Caution", line => line.Outcome is { Notionals.Count: > 0 } ? IgnoresBasisRisk : null)
            .Remark("unavailable", "Unavailable", line => line.Unavailable)
            .Remark("failed", "Failed", line => line.Failed)
            .Captioned(
                "Effectiveness is the share of the standard deviation that is removed, including the cost of future "
                + "capital. Capital efficiency is the risk margin saved less the hedge's cost, over the unhedged "
                + "margin: above zero, the hedge pays for itself. 'None better' means that no other beats it on "
                + "both. Each is given by the standard formula and by the one-year model.");
        output.Main = hedges.RowCount > 0 ? hedges : output.Main;
        output.Table("notionals", "Notionals", analysis.Each(found => found.Notionals), Shown.InReport)
            .Keyed(row => row.Line)
            .Label("contract", "Contract", row => row.Item.Contract)
            .Money("notional", "Notional", row => row.Item.Notional)
            .Captioned("A negative notional takes the other side of the contract.");
        var checks = analysis.Each(found => found.CrossChecks);
        output.Table("crossChecks", "Sized hedges under the other projections", checks)
            .Keyed(row => row.Line)
            .Label("under", "Judged under", row => row.Item.Under)
            .Ratio("varianceReduction", "Variance reduction", row => row.Item, check => check.VarianceReduction)
            .Effects("standardFormula", "standard", row => row.Item.Effectiveness.StandardFormula, Shown.InFiles)
            .Effects("oneYear", "one-year", row => row.Item.Effectiveness.OneYear, Shown.InFiles);
        Swaps(analysis, output);
        Reinsurance(analysis, output);
    }

    private static Table<T> Keyed<T>(this Table<T> table, Func<T, HedgeLine> line) => table
        .Label("projection", "Projection", row => line(row).Projection)
        .Label("hedge", "Hedge", row => line(row).Hedge.Name);

    /// <summary>
    /// A share that reads "unavailable" where its denominator is zero, and is blank in a row with no result.
    /// </summary>
    private static Table<T> Ratio<T, TResult>(
        this Table<T> table, string key, string title, Func<T, TResult?> result, Func<TResult, double?> ratio,
        Shown shown = Shown.Everywhere)
        where TResult : class =>
        table.NumberOr(
            key, title, row => result(row) is { } found ? ratio(found) ?? (object)"unavailable" : null, Share, shown);

    private static Table<T> Effects<T>(
        this Table<T> table, string model, string title, Func<T, Effectiveness?> effect, Shown tails) => table
        .Ratio($"effectiveness.{model}.standardDeviation", $"Effectiveness, {title}", effect,
            each => each.ByStandardDeviation)
        .Ratio($"effectiveness.{model}.valueAtRisk", $"By VaR, {title}", effect, each => each.ByValueAtRisk, tails)
        .Ratio($"effectiveness.{model}.expectedShortfall", $"By shortfall, {title}", effect,
            each => each.ByExpectedShortfall, tails);

    private static Table<HedgeLine> Under(this Table<HedgeLine> table, string model, string title, bool oneYear)
    {
        T Pick<T>(ByCapital<T> figures) => oneYear ? figures.OneYear : figures.StandardFormula;
        Func<HedgeLine, double?> Sum(Func<HedgeOutcome, ByCapital<double>> figures) =>
            line => line.Outcome is { } found ? Pick(figures(found)) : null;

        return table
            .Effects(model, title, line => line.Outcome is { } found ? Pick(found.Effectiveness) : null, Shown.InReport)
            .Money($"capitalFreed.{model}", $"Capital freed, {title}", Sum(found => found.CapitalFreed))
            .Money(
                $"capitalRelief.{model}",
                $"Capital cost saved, {title}",
                Sum(found => found.CapitalRelief),
                Shown.InReport)
            .Ratio($"capitalEfficiency.{model}", $"Capital efficiency, {title}", line => line.Outcome,
                found => Pick(found.CapitalEfficiency))
            .Flag($"unbeaten.{model}", $"None better, {title}",
                line => line.Outcome is { } found ? Pick(found.Unbeaten) : null);
    }

    private static void Swaps(RiskAnalysis analysis, Output output)
    {
        var swaps = analysis.Each(found => found.Swaps).ToArray();
        static string? Name(SwapOutcome swap) => swap.Swap.Length > 0 ? swap.Swap : null;
        output.Table("swaps", "Swaps", swaps)
            .Keyed(row => row.Line)
            .LabelIfAny("contract", "Contract", row => Name(row.Item))
            .Money("hedgerCollateral", "Hedger's collateral", row => row.Item.HedgerCollateral)
            .Money("providerCollateral", "Provider's collateral", row => row.Item.ProviderCollateral)
            .NumberOr("covarianceTerm", "Covariance term", row => row.Item.CovarianceTerm ?? (object)"unavailable",
                Format.Money, analysis.HasShortRate ? Shown.Everywhere : Shown.InFiles)
            .Captioned(
                "Collateral is the most that each side may have to post in any one year, at 99.5%; see --show marks."
                + (analysis.HasShortRate ? Covariance : ""));
        var marks = from row in swaps from mark in row.Item.Marks select (row.Line, row.Item, Mark: mark);
        output.Table("marks", "Mark-to-market of the swaps", marks, Shown.InFiles)
            .Keyed(row => row.Line)
            .LabelIfAny("contract", "Contract", row => Name(row.Item))
            .Label("time", "After years", row => row.Mark.Time)
            .Money("expected", "Expected", row => row.Mark.Expected)
            .Money("low", "0.5% point", row => row.Mark.Low)
            .Money("high", "99.5% point", row => row.Mark.High);
    }

    private static void Reinsurance(RiskAnalysis analysis, Output output)
    {
        static (string When, double? Premium, BalanceSheet Sheet)[] Sheets(Transfer? transfer) =>
            transfer is null ? [] : [("before", null, transfer.Before), ("after", transfer.Premium, transfer.After)];

        var (sheets, percent) = (analysis.Each(found => Sheets(found.Transfer)), Format.Percent(2));
        output.Table("balanceSheets", "Balance sheets", sheets)
            .Keyed(row => row.Line)
            .Label("when", "When", row => row.Item.When)
            .Money("premium", "Premium paid", row => row.Item.Premium, Shown.InReport)
            .Money("assets", "Assets", row => row.Item.Sheet.Assets)
            .Money("policy", "Policy", row => row.Item.Sheet.Policy)
            .Money("liabilities", "Liabilities", row => row.Item.Sheet.Liabilities)
            .Money("riskMargin", "Risk margin", row => row.Item.Sheet.RiskMargin, Shown.InReport)
            .Money("ownFunds", "Own funds", row => row.Item.Sheet.OwnFunds)
            .Money("scr", "SCR", row => row.Item.Sheet.Scr)
            .Captioned("Own funds are the assets and the policy, less the liabilities and the risk margin. Capital "
                + "is by the standard formula.");
        var sidecars = analysis.Each<SidecarOutcome>(found => found.Sidecar is { } sidecar ? [sidecar] : []);
        output.Table("sidecars", "Sidecars", sidecars)
            .Keyed(row => row.Line)
            .Money("premium", "Premium", row => row.Item.Premium, Shown.InReport)
            .Number("expectedReturn", "Expected return", row => row.Item.ExpectedReturn, percent)
            .Json(
                "returnQuantiles",
                Shape.ListOf(Shape.ObjectOf(new() { ["level"] = Shape.Number, ["value"] = Shape.Number })),
                row => row.Item.ReturnQuantiles.Select(
                    each => new Fields { ["level"] = each.Level, ["value"] = each.Value }))
            .Number("chanceOfLoss", "Chance of loss", row => row.Item.ChanceOfLoss, percent)
            .Number("chanceBelowRiskFree", "Chance below risk-free", row => row.Item.ChanceBelowRiskFree, percent)
            .Number("chanceOfExhaustion", "Chance of exhaustion", row => row.Item.ChanceOfExhaustion, percent)
            .Money("retained", "Kept by the reinsurer", row => row.Item.Retained)
            .Money("retainedDeviation", "Standard deviation kept", row => row.Item.RetainedDeviation)
            .Money("grossDeviation", "Standard deviation with no sidecar", row => row.Item.GrossDeviation)
            .Captioned("The return is the investors', each year. A loss is taking out less than they put in, and "
                + "below risk-free is earning less than the discount curve pays. What the reinsurer keeps is a present "
                + "value, with its standard deviation.");
    }
}
