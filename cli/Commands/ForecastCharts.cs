namespace Longevity.Cli;

/// <summary>The fan charts of a forecast.</summary>
internal static class ForecastCharts
{
    private const string Year = "Calendar year";

    public static IEnumerable<Chart> Of(List<ModelForecast> forecasts, ForecastRequest request)
    {
        var caption = $"Lines are best estimates, and shaded bands are {request.Level} intervals.";
        Chart Compared(string title, string x, Axis y, Func<ModelForecast, Series[]> fan) =>
            new(title, x, y, [.. forecasts.SelectMany(fan)]) { Section = "Length of life", Caption = caption };
        if (forecasts.Count == 0)
        {
            yield break;
        }

        var (age, alive, years) = (request.Age, new Axis("Share still alive") { Percent = true }, "Years left to live");
        yield return Compared($"Cohort life expectancy at {age}", Year, years, each => Fan(each.Label, each.Cohort));
        yield return Compared($"Period life expectancy at {age}", Year, years, each => Fan(each.Label, each.Period));
        yield return Compared($"Survival from age {age} in {request.Start}", "Age reached", alive, Survival);
        foreach (var forecast in forecasts)
        {
            var section = $"{forecast.Label}: rates and indices";
            var rates = Rates("Death probabilities", forecast.Fit.Data, age, forecast.Rates);
            yield return rates with { Section = section, Caption = $"Points are observed. {caption}" };
            foreach (var index in forecast.Indices.GroupBy(row => row.Index))
            {
                var (name, term) = ($"Period index {index.Key}", forecast.Fit.Periods[index.Key - 1]);
                var past = new Points(name, term.Years.Select(year => (double)year), term.Series);
                var future = Fan(name, index, row => row.Year, row => row.Value);
                yield return new(name, Year, FitCharts.Scale(forecast.Fit), [past, .. future])
                {
                    Section = section,
                    Caption = $"Points are fitted. {caption}",
                };
            }
        }
    }

    /// <summary>Observed and forecast q at an age, and at those ten and twenty years above it.</summary>
    public static Chart Rates(string title, MortalityData data, int youngest, IReadOnlyList<RateForecast> rates)
    {
        var series = new List<Series>();
        foreach (var age in new[] { youngest, youngest + 10, youngest + 20 }.Where(age => age <= data.Ages.Last))
        {
            var (name, years) = ($"Age {age}", data.Years.Values());
            var observed = years.Select(year => data.Q(age, (int)year) is > 0 and var q ? q : double.NaN);
            var known = years.Zip(observed).Where(point => double.IsFinite(point.Second));
            series.AddRange(known.Take(1).Select(point => Points.Labelled(name, point.First, point.Second)));
            series.AddRange(Fan(name, rates.Where(rate => rate.Age == age), rate => rate.Year, rate => rate.Q));
            series.Add(new Points(name, years, observed));
        }

        return new(title, Year, new("One-year death probability") { Percent = true, Log = true }, series);
    }

    private static Series[] Survival(ModelForecast forecast) =>
        Fan(forecast.Label, forecast.CohortTable, row => row.Age + 1, row => row.Survival);

    private static Series[] Fan(string name, IEnumerable<ExpectancyForecast> rows) =>
        Fan(name, rows, row => row.Year, row => row.CompleteExpectancy);

    /// <summary>A best estimate with its interval.</summary>
    private static Series[] Fan<T>(string name, IEnumerable<T> rows, Func<T, double> x, Func<T, Prediction> y) =>
    [
        new Band(
            name, rows.Select(x), rows.Select(row => y(row).Interval.Low), rows.Select(row => y(row).Interval.High)),
        new Line(name, rows.Select(x), rows.Select(row => y(row).Mean)),
    ];
}
