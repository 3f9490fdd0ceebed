namespace Longevity.Cli;

/// <summary>The charts of a backtest.</summary>
internal static class BacktestCharts
{
    private const string Held = "Outcomes inside the intervals";

    /// <param name="tests">Those that did not fail.</param>
    /// <param name="data">The experience; null if several populations are pooled.</param>
    /// <param name="level">The probability in each interval.</param>
    public static Chart[] Of(Backtest[] tests, MortalityData? data, double level) => tests.Length == 0 ? [] :
    [
        .. Survival(tests, level),
        Deaths(tests, "Error", "Share of actual deaths", score => score.AbsoluteError, ideal: null),
        Deaths(tests, "Bias", "Forecast over actual deaths, less 1", score => score.Bias, ideal: 0),
        Deaths(tests, Held, "Share of outcomes", score => score.Coverage, ideal: level),
        .. data is null ? [] : tests.Select(test => LastForecast(test, data, level)),
    ];

    private static Chart[] Survival(Backtest[] tests, double level)
    {
        Chart Of(string title, Axis y, Func<SurvivalScore, double> figure, double? ideal) => new(
            title,
            "Term in years",
            y,
            Lines(tests, test => test.Survival.Select(score => ((double)score.Term, figure(score))), ideal))
        { Section = $"Survival of those aged {tests[0].Age}" };
        return tests[0].Survival.Count == 0 ? [] :
        [
            Of(Held, new("Share of outcomes") { Percent = true }, score => score.Coverage, level),
            Of("Interval score", "Score (lower is better)", score => score.IntervalScore, ideal: null),
        ];
    }

    private static Chart Deaths(
        Backtest[] tests, string title, string axis, Func<BacktestScore, double> figure, double? ideal) => new(
        title,
        "Years ahead",
        new(axis) { Percent = true },
        Lines(tests, test => test.ByHorizon.Select(score => ((double)score.Horizon!, figure(score))), ideal))
        { Section = "Deaths at every age" };

    /// <summary>A line for each model, and a dashed one at any ideal value.</summary>
    private static List<Series> Lines(
        Backtest[] tests, Func<Backtest, IEnumerable<(double X, double Y)>> points, double? ideal)
    {
        List<Series> series = [];
        foreach (var test in tests)
        {
            var (name, own) = (ModelChoice.Label(test.Model.Name), points(test).ToArray());
            series.Add(new Line(name, own.Select(point => point.X), own.Select(point => point.Y)));
        }

        if (ideal is { } value)
        {
            var across = points(tests[0]).Select(point => point.X);
            series.Add(new Line("Ideal", across, across.Select(_ => value), Dashed: true));
        }

        return series;
    }

    private static Chart LastForecast(Backtest test, MortalityData data, double level)
    {
        var rates =
            from cell in test.Outcomes
            where cell.OriginYear == test.Origins.Last
            select new RateForecast(cell.Age, cell.Year, cell.Forecast);
        var title = $"{ModelChoice.Label(test.Model.Name)}, fitted up to {test.Origins.Last}";
        return ForecastCharts.Rates(title, data, ForecastRequest.UsualAge(data), [.. rates]) with
        {
            Section = "The last forecast against what happened",
            Caption = $"Points are observed. Bands are {level:0.#%} intervals for the rate, without random deaths.",
        };
    }
}
