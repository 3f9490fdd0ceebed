namespace Longevity.Jobs;

/// <summary>A risk study's answer in plain words, under its first projection.</summary>
internal static class RiskSummary
{
    private static readonly Func<double, string> Money = amount => Format.Money.Show(amount);

    public static void Add(RiskAnalysis analysis, Output output)
    {
        if (analysis.Risks.FirstOrDefault() is not { Total: var total } risk)
        {
            return;
        }

        var lives = total.Lives == 1 ? "1 life" : $"{total.Lives:N0} lives";
        var projection = analysis.Job.Projections[risk.Projection].Title;
        var onePath = total.TrendRisk > 0
            ? ""
            : " This projection has one trend, so the standard deviation and the one-year capital hold no trend risk, "
                + "and understate the book's risk.";
        output.Summary.Add(
            $"Under {projection}, the best-estimate liability is {Money(total.BestEstimate)} for {lives}, with a "
            + $"standard deviation of {Money(total.StandardDeviation)}. The standard formula requires capital of "
            + $"{Money(risk.Capital.StandardFormula[0])}. The risk margin, which is the cost of holding capital until "
            + $"the last pension is paid, is {Money(risk.RiskMargin.StandardFormula)}.{onePath}");
        var hedges = analysis.Hedges.Where(line => line.Projection == risk.Projection && line.Outcome is not null)
            .ToLookup(line => line.Outcome!.AddsRisk);
        foreach (var harmful in hedges[true])
        {
            output.Summary.Add($"{harmful.Hedge.Name} adds risk to the book, whatever capital it frees. Do not buy it "
                + "at this size.");
        }

        if (hedges[false].ToArray() is { Length: > 0 } others)
        {
            output.Summary.Add(Verdict(others, hedges[true].Any(), oneYear: false) + " "
                + Verdict(others, hedges[true].Any(), oneYear: true));
        }
    }

    private static string Verdict(HedgeLine[] hedges, bool leavesSomeOut, bool oneYear)
    {
        T Pick<T>(ByCapital<T> figures) => oneYear ? figures.OneYear : figures.StandardFormula;
        double? Efficiency(HedgeLine line) => Pick(line.Outcome!.CapitalEfficiency);
        string Terms(HedgeOutcome hedge) =>
            $"costs {Money(hedge.Cost)} and cuts the risk margin by {Money(Pick(hedge.CapitalRelief))}"
            + (!oneYear && hedge.Notionals.Count > 0 ? ", which ignores basis risk" : "");

        var (model, other) = (oneYear ? "the one-year model" : "the standard formula", leavesSomeOut ? "other " : "");
        var paying = hedges.Where(line => Efficiency(line) > 0).OrderByDescending(Efficiency).ToArray();
        return (hedges.Any(line => Efficiency(line) is not null), paying) switch
        {
            (false, _) => $"By {model} the book needs no capital, so a hedge has none to free.",
            (_, []) => $"By {model}, no {other}hedge saves as much in the cost of capital as it costs.",
            (_, [var only]) => $"By {model}, {only.Hedge.Name} pays for itself: it {Terms(only.Outcome!)}.",
            _ => $"By {model}, {paying.Length} of the {hedges.Length} {other}hedges pay for themselves. "
                + $"{paying[0].Hedge.Name} is the best value: it {Terms(paying[0].Outcome!)}.",
        };
    }
}
