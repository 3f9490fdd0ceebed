namespace Longevity.Jobs;

/// <summary>The charts of the risk report.</summary>
internal static class RiskCharts
{
    private const string Years = "Years from the valuation date";

    /// <summary>More lines than this cannot be told apart.</summary>
    private const int MostGroups = 7;

    private static readonly Axis Probability = new("Probability of each bin (%)") { Percent = true };

    /// <summary>The charts of one projection's details are those of the leading one.</summary>
    public static IEnumerable<Chart> Of(RiskAnalysis analysis)
    {
        if (analysis.Leading is not { } first)
        {
            return [];
        }

        var scored = analysis.Hedges
            .Where(line => line.Outcome?.Effectiveness.StandardFormula.ByStandardDeviation is not null);
        var title = analysis.Title(first.Projection);
        var own = analysis.Hedges.Where(line => line.Projection == first.Projection).ToArray();
        return
        [
            .. scored.GroupBy(line => line.Projection).OrderBy(lines => lines.Key != first.Projection)
                .SelectMany(lines => Hedges(analysis.Title(lines.Key), [.. lines])),
            .. Book(analysis, first).Select(chart => chart with { Section = "Value, payments and capital" }),
            .. own.SelectMany(line => line.Outcome?.Swaps.Select(swap => Marks(line, swap, title)) ?? []),
            .. own.Where(line => line.Outcome?.Sidecar is not null).Select(line => Returns(line, title)),
        ];
    }

    private static Chart[] Book(RiskAnalysis analysis, BookRisk first)
    {
        var title = analysis.Title(first.Projection);
        Series[] values =
            [.. analysis.Risks.Select(risk => new Distribution(analysis.Title(risk.Projection), risk.Distribution))];
        Series[] payments =
        [
            Yearly("Whole book", first.Total.CashFlows, 1),
            .. first.ByGroup.Take(MostGroups).Select(group => Yearly(BookTables.Name(group), group.CashFlows, 1)),
        ];
        Series[] capital =
        [
            Yearly("Standard formula", first.Capital.StandardFormula, 0),
            Yearly("One-year model", first.Capital.OneYear, 0),
        ];
        return
        [
            new("Present value", Axis.Money("Present value"), Probability, values),
            new($"Expected payments under {title}", Years, Axis.Money("Payments in the year"), payments),
            new($"Capital under {title}", Years, Axis.Money("Capital required"), capital),
        ];
    }

    private static Line Yearly(string name, IReadOnlyList<double> values, int first) =>
        new(name, ChartValues.Span(first, first + values.Count - 1), values);

    private static Chart[] Hedges(string projection, HedgeLine[] lines)
    {
        Chart Against(string title, Axis x, Func<HedgeOutcome, double?> figure, string caption) => new(
            $"{title}, under {projection}", x, new("Effectiveness (%)") { Percent = true },
            [.. lines.Select(line => Points.Labelled(
                line.Hedge.Name, figure(line.Outcome!) ?? double.NaN,
                line.Outcome!.Effectiveness.StandardFormula.ByStandardDeviation!.Value))])
        { Section = "Is the hedge worth buying?", Caption = caption };

        return
        [
            Against("Cost against effectiveness", Axis.Money("Cost"), found => found.Cost,
                "A better hedge is higher and further left."),
            Against("Capital efficiency", new("Capital efficiency (standard formula)") { Percent = true },
                found => found.CapitalEfficiency.StandardFormula,
                "A hedge to the right of zero saves more than it costs."),
        ];
    }

    private static Chart Marks(HedgeLine line, SwapOutcome swap, string projection)
    {
        var (marks, times) = (swap.Marks, swap.Marks.Select(mark => (double)mark.Time));
        var name = swap.Swap.Length > 0 ? $"{line.Hedge.Name}: {swap.Swap}" : line.Hedge.Name;
        Series[] fan =
        [
            new Band("Mark-to-market", times, marks.Select(mark => mark.Low), marks.Select(mark => mark.High)),
            new Line("Mark-to-market", times, marks.Select(mark => mark.Expected)),
        ];
        return new($"{name}, under {projection}", Years, Axis.Money("Value to the hedger"), fan)
        {
            Section = "Swaps and sidecars",
            Caption = "The band runs from 0.5% to 99.5%. Below zero the hedger posts collateral, and above it the "
                + "provider.",
        };
    }

    private static Chart Returns(HedgeLine line, string projection) => new(
        $"{line.Hedge.Name}: investors' return, under {projection}",
        new("Yearly return (%)") { Percent = true },
        Probability,
        [new Distribution("Return", line.Outcome!.Sidecar!.Returns)])
    { Section = "Swaps and sidecars" };
}
