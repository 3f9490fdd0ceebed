namespace Longevity.Jobs;

/// <summary>What the book and its hedges mean for an insurer's capital, in plain words.</summary>
internal static class CapitalSummary
{
    public static string Of(BookRisk risk, HedgeLine[] hedges, Output output)
    {
        var capital = $"An insurer would hold capital of {output.Money(risk.Capital.StandardFormula[0])} for this book "
            + "by the standard formula. The cost of holding it until the last pension is paid, the risk margin, is "
            + $"{output.Money(risk.RiskMargin.StandardFormula)}.";
        var useful = Array.FindAll(hedges, line => !line.Outcome!.AddsRisk);
        var other = useful.Length < hedges.Length ? "other " : "";
        var neverPays = Array.TrueForAll(
            useful, line => line.Outcome!.CapitalEfficiency is { StandardFormula: <= 0, OneYear: <= 0 });
        return useful.Length == 0 ? capital
            : neverPays ? $"{capital} No {other}hedge saves as much in the cost of capital as it costs, by that "
                + "formula or by the one-year model."
            : $"{capital} {Verdict(useful, other, output, oneYear: false)} "
                + $"{Verdict(useful, other, output, oneYear: true)}";
    }

    private static string Verdict(HedgeLine[] hedges, string other, Output output, bool oneYear)
    {
        T Pick<T>(ByCapital<T> figures) => oneYear ? figures.OneYear : figures.StandardFormula;
        double? Efficiency(HedgeLine line) => Pick(line.Outcome!.CapitalEfficiency);
        string Terms(HedgeOutcome hedge) =>
            $"costs {output.Money(hedge.Cost)} and cuts the risk margin by {output.Money(Pick(hedge.CapitalRelief))}"
            + (!oneYear && hedge.Notionals.Count > 0 ? ", which ignores basis risk" : "");

        var model = oneYear ? "the one-year model" : "the standard formula";
        var paying = hedges.Where(line => Efficiency(line) > 0).OrderByDescending(Efficiency).ToArray();
        return (hedges.Any(line => Efficiency(line) is not null), paying) switch
        {
            (false, _) => $"By {model} the book needs no capital, so a hedge has none to free.",
            (_, []) => $"By {model}, no {other}hedge saves as much in the cost of capital as it costs.",
            (_, [var only]) => $"By {model}, {only.Hedge.Name} pays for itself: it {Terms(only.Outcome!)}.",
            _ => $"By {model}, {paying.Length} of the {hedges.Length} {other}hedges pay for themselves. "
                + $"The best value is {paying[0].Hedge.Name}: it {Terms(paying[0].Outcome!)}.",
        };
    }
}
