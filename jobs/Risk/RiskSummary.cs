namespace Longevity.Jobs;

/// <summary>A risk study's answer, under its leading projection, for someone who is not an actuary.</summary>
internal static class RiskSummary
{
    /// <summary>The table gives any more.</summary>
    private const int MostQuotes = 4;

    public static void Add(RiskAnalysis analysis, Output output)
    {
        if (analysis.Leading is not { } risk)
        {
            return;
        }

        var hedges = analysis.Priced(risk.Projection);
        var quotes = hedges.Where(line => line.Hedge.Quote is not null).ToArray();
        output.Summary.Add(Liability(analysis.Title(risk.Projection), risk.Total, output));
        output.Summary.AddRange(
            from each in analysis.Movements
            where each.Projection == risk.Projection
            select Change(each, analysis.EarlierDate, output));
        output.Summary.AddRange(quotes.Take(MostQuotes).Select(line =>
            analysis.IsInForce(line.Hedge) ? InForce(line, output) : Quote(line, output)));
        output.Summary.AddRange(BestValue([.. quotes.Where(line => !analysis.IsInForce(line.Hedge))]));
        output.Summary.AddRange(hedges.Where(line => line.Outcome!.AddsRisk).Select(line =>
            $"{Words.Capital(line.Hedge.Title)} adds risk to the book, whatever capital it frees. Do not buy it at "
            + "this size."));
        output.Summary.Add(CapitalSummary.Of(risk, [.. hedges.Where(line => !analysis.IsInForce(line.Hedge))], output));
    }

    private static string Liability(string projection, BookValue total, Output output)
    {
        var lives = total.Lives == 1 ? "1 life" : $"{total.Lives:N0} lives";
        string Sum(double amount) => output.Money(amount, figures: 4);
        var opening = $"Under {projection}, the best-estimate liability is {Sum(total.BestEstimate)} for {lives}.";
        var outcomes = total.StandardDeviation > 0
            ? $" There is a 1 in 20 chance that the pensions cost more than {Sum(total.Quantiles.OneIn20())}, and 1 in "
                + $"200 that they cost more than {Sum(total.Quantiles.OneIn200())}.{Sources(total)}"
            : "";
        return opening + outcomes + (total.TrendRisk > 0
            ? ""
            : " This projection has one trend, so these figures hold no trend risk, and understate the book's risk.");
    }

    /// <summary>The shares of the variance, which add up.</summary>
    private static string Sources(BookValue total)
    {
        (double Risk, string Source)[] parts =
        [
            (total.TrendRisk, "the trend (how fast lives lengthen)"),
            (total.LevelRisk, "the level (whether the table fits these members)"),
            (total.SamplingRisk, "individual deaths (who happens to live long)"),
        ];
        string Share((double Risk, string Source) part, int place) =>
            $"{Math.Pow(part.Risk / total.StandardDeviation, 2):0%} {(place == 0 ? "comes " : "")}from {part.Source}";

        return parts.Where(part => part.Risk > 0).ToArray() switch
        {
            [var only] => $" All of that risk comes from {only.Source}.",
            var several => $" Of that risk, {Words.List(several.Select(Share))}.",
        };
    }

    private static string Change(Movement moved, DateOnly? since, Output output)
    {
        string Signed(double amount) => (amount > 0 ? "+" : "") + output.Money(amount);
        return $"At {since:d MMMM yyyy} it was {output.Money(moved.Opening, 4)}. The change is "
            + $"{Signed(moved.Interest)} from interest, {Signed(moved.Payments)} from pensions paid, "
            + $"{Signed(moved.Deaths)} from deaths ({moved.ActualDeaths:N0} against {moved.ExpectedDeaths:#,##0.0} "
            + "expected), "
            + $"{Signed(moved.DataChanges)} from other changes in the data, and {Signed(moved.BasisChange)} from the "
            + "change of basis.";
    }

    private static string InForce(HedgeLine line, Output output) =>
        $"{Words.Capital(line.Hedge.Title)} is in force. Its mark-to-market is {output.Money(-line.Outcome!.Cost)}: "
        + $"the pensions that it will pay are worth that much {(line.Outcome.Cost > 0 ? "less" : "more")} than its "
        + "remaining fixed leg. The leg is taken as it stands in its file. If pension increases have differed from "
        + "those that it assumed, give the leg as the provider has restated it.";

    private static string Quote(HedgeLine line, Output output)
    {
        var (cost, verdict) = (line.Outcome!.Cost, line.Outcome.Verdict);
        var removes = verdict.RiskRemoved is { } share ? $", and removes {share:0%} of the risk" : "";
        var price = $"{Words.Capital(line.Hedge.Title)} costs {output.Money(Math.Abs(cost))} "
            + $"{(cost < 0 ? "less" : "more")} than it is expected to pay{removes}.";
        var breakEven = verdict.BreakEven switch
        {
            { Months: { } months } => $" It breaks even if life expectancy at 65 is {Math.Abs(months):0.0} months "
                + $"{(months < 0 ? "shorter" : "longer")} than assumed.",
            { Multiplier: { } factor } => $" It breaks even if death rates are {factor:0.0%} of those expected.",
            _ => " No plausible change in death rates would make it break even.",
        };
        return price + breakEven + verdict.BreakEven.Chance switch
        {
            null => "",
            < 0.01 => " The chance that it pays more than it costs is under 1%.",
            > 0.99 => " The chance that it pays more than it costs is over 99%.",
            var chance => $" The chance that it pays more than it costs is {chance:0%}.",
        };
    }

    private static string[] BestValue(HedgeLine[] quotes)
    {
        var useful = quotes.Where(line => line.Outcome!.Verdict.RiskRemoved > 0).ToArray();
        var isSwap = useful.ToLookup(line => line.Hedge.Kind == HedgeKinds.IndemnitySwap);
        var otherRisks = isSwap.Count > 1
            ? " Unlike a swap, a buy-in or buy-out also removes interest and inflation risk, which is not counted here."
            : "";
        return useful.Length < 2
            ? []
            : [
                "For the longevity risk that it removes, the cheapest quote is "
                + useful.MinBy(line => line.Outcome!.Cost / line.Outcome.Verdict.RiskRemoved)!.Hedge.Title
                + $".{otherRisks}",
            ];
    }
}
