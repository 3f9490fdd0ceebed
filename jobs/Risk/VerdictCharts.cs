namespace Longevity.Jobs;

/// <summary>
/// The charts of what could happen to the book with and without each hedge, under the leading projection.
/// </summary>
internal static class VerdictCharts
{
    /// <summary>More bars than these at each stress cannot be told apart.</summary>
    private const int MostHedges = 6;

    private const string Unhedged = "No hedge";

    public static IEnumerable<Chart> Of(RiskAnalysis analysis, Output output)
    {
        if (analysis.Leading is not { } book)
        {
            return [];
        }

        var hedges = analysis.Priced(book.Projection);
        StressRow[] stresses =
            [.. analysis.Stresses.Where(row => row.Projection == book.Projection && row.Change is not null)];
        var names = Axis.Of(stresses.Select(row => analysis.StressKeys.Describe(row.Stress)));
        HorizontalBars Bars(string name, Func<StressRow, double> change) =>
            new(name, stresses.Select(change), amount => output.Money(amount));

        var alone = Bars(Unhedged, row => row.Change!.Value);
        var hedged = hedges.Take(MostHedges).Select(line =>
            Bars(line.Hedge.Name, row => row.Hedged.First(each => each.Hedge == line.Hedge.Name).Change));
        var underEach = new Chart(
            "Stresses, with and without each hedge", Axis.Money("Rise in the liability"), names, [alone, .. hedged])
        {
            Section = "Stresses",
            Wide = true,
        };
        return
        [
            Outcomes(book, hedges, output),
            new("What would raise the liability", Axis.Money("Rise, with no hedge"), names, [alone])
            {
                OnOpeningPage = true,
            },
            .. hedges.Select(line => BeforeAndAfter(book, line)),
            .. hedges.Length == 0 ? [] : new[] { underEach },
        ];
    }

    private static Chart Outcomes(BookRisk book, HedgeLine[] hedges, Output output)
    {
        (string Name, IReadOnlyList<(double Level, double Value)> Quantiles)[] all =
        [
            (Unhedged, book.Total.Quantiles),
            .. hedges.Take(MostHedges).Select(line => (line.Hedge.Name, line.Outcome!.Verdict.Quantiles)),
        ];
        var (places, medians) = (ChartValues.Span(0, all.Length - 1), all.Select(each => each.Quantiles[2].Value));
        return new(
            "What the pensions could cost",
            Axis.Of(all.Select(each => each.Name)) with { Title = "Hedge" },
            Axis.Money("Present value"),
            [
                new Points("Middle outcome", places, medians)
                {
                    Low = all.Select(each => each.Quantiles[0].Value),
                    High = all.Select(each => each.Quantiles.OneIn200()),
                    Labels = medians.Select(median => output.Money(median)),
                },
            ])
        {
            OnOpeningPage = true,
            Caption = "With the price of each hedge. A line runs from the 1-in-200 best outcome to the 1-in-200 worst.",
        };
    }

    private static Chart BeforeAndAfter(BookRisk book, HedgeLine line) => new(
        $"With {line.Hedge.Name}",
        Axis.Money("Present value of the pensions and the hedge"),
        new("Chance of costing more (%)") { Percent = true },
        [Exceedance(Unhedged, book.Distribution), Exceedance(line.Hedge.Name, line.Outcome!.Verdict.Distribution)])
    {
        Section = "The liability before and after each hedge",
        Caption = "The steeper the line, the more certain the cost.",
    };

    /// <summary>A full hedge leaves one outcome, whose spike would flatten a histogram of the book beside it.</summary>
    private static Line Exceedance(string name, Histogram bins)
    {
        var half = bins.Centres is [var first, var second, ..] ? (second - first) / 2 : 0;
        return new(
            name,
            bins.Centres.Select(centre => centre - half).Append(bins.Centres[^1] + half),
            Enumerable.Range(0, bins.Shares.Count + 1).Select(bin => bins.Shares.Skip(bin).Sum()));
    }
}
