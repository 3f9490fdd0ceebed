namespace Longevity.Cli;

/// <summary>The tables of a backtest.</summary>
/// <param name="pooled">Each model's backtest, over all the populations.</param>
/// <param name="each">The backtest of each model on each population.</param>
/// <param name="output">Where the tables go. The first is the main one, which CSV gives.</param>
internal sealed class BacktestTables(
    IReadOnlyList<Backtest> pooled, IReadOnlyList<(string Population, Backtest Test)> each, Output output)
{
    private readonly int? age = pooled.Max(test => test.Age);

    public static string[] Keys =>
        ["horizons", "models", "survival", "capital", "cells", "survivalForecasts", "revaluations"];

    public void Write()
    {
        var horizons = Scores("horizons", "Deaths at every age, by years ahead", test => test.ByHorizon)
            .Label("horizon", "Years ahead", row => row.Of.Horizon!.Value);
        RateScores(horizons, row => row.Of);
        var overall = output.Table("models", "Deaths at every age, over all the years ahead", pooled)
            .Captioned("A cell is one age in one year. The error is the sum of the absolute errors in deaths, over the "
                + "actual deaths. A positive bias means that lives were longer than forecast. These intervals allow "
                + "for random deaths. The cells share a few years' shocks, so the scores are rough.")
            .ByModel(row => row.Model.Name);
        RateScores(overall, row => row.Overall).Remark("failed", "Failed", row => row.Problem?.Message);
        Survival();
        Capital();
        Cells();
        SurvivalForecasts();
        Revaluations();
    }

    private static Table<TRow> RateScores<TRow>(Table<TRow> table, Func<TRow, BacktestScore?> score) => table
        .Number("absoluteError", "Error in deaths", row => score(row)?.AbsoluteError, Format.Percent(2))
        .Number("bias", "Bias in deaths", row => score(row)?.Bias, Format.Percent(2))
        .Number("coverage", "Inside the interval", row => score(row)?.Coverage, Format.Percent(1))
        .Count("scored", "Cells scored", row => score(row)?.Scored);

    private Table<(string Model, T Of)> Scores<T>(string key, string title, Func<Backtest, IEnumerable<T>> rows) =>
        output.Table(key, title, pooled.SelectMany(rows, (test, row) => (Model: test.Model.Name, Of: row)))
            .ByModel(row => row.Model);

    private Table<(string Model, string Population, T Of)> Outcomes<T>(
        string key, string title, Func<Backtest, IEnumerable<T>> rows)
    {
        var all = each.SelectMany(
            one => rows(one.Test), (one, row) => (Model: one.Test.Model.Name, one.Population, Of: row));
        return output.Table(key, title, all, Shown.InFiles).ByModel(row => row.Model);
    }

    private void Survival() => Scores("survival", $"Survival of those aged {age}", test => test.Survival)
        .Captioned("The error and the interval score are in ln(-ln S), with S the survival: 0.05 is about 5% of the "
            + "cohort's mortality. The score is the interval's width plus a penalty for any miss, so lower is better. "
            + "These intervals leave out random deaths.")
        .Label("term", "Term in years", row => row.Of.Term)
        .Number("coverage", "Inside the interval", row => row.Of.Coverage, Format.Percent(1))
        .Number("intervalScore", "Interval score", row => row.Of.IntervalScore, Format.Fixed(3))
        .Number("absoluteError", "Mean error", row => row.Of.AbsoluteError, Format.Fixed(3))
        .Count("scored", "Forecasts scored", row => row.Of.Scored);

    private void Capital() => output
        .Table("capital", "One-year capital against what happened", pooled.Where(test => test.Problem is null))
        .Captioned($"How often one more year of data raised the value of an annuity at age {age} past the model's 95% "
            + "and 99.5% points. Ideally that is 1 year in 20 and 1 in 200. To test more years, lower --horizon and "
            + "raise --origins.")
        .ByModel(row => row.Model.Name)
        .Count("revaluationCount", "Years tested", row => row.Revaluations.Count)
        .Count("past95", "Years past the 95% point", row => row.Exceedances?.Past95)
        .Count("past995", "Years past the 99.5% point", row => row.Exceedances?.Past995);

    private void Cells() => Outcomes("cells", "Each forecast", test => test.Outcomes)
        .Label("originYear", "Last year fitted", row => row.Of.OriginYear)
        .Label("year", "Year", row => row.Of.Year)
        .Label("age", "Age", row => row.Of.Age)
        .Number("q", "Forecast q", row => row.Of.Forecast.Mean, Format.Rate)
        .Number("interval.low", "Interval low", row => row.Of.Forecast.Interval.Low, Format.Rate)
        .Number("interval.high", "Interval high", row => row.Of.Forecast.Interval.High, Format.Rate)
        .Number("observedRate", "Observed q", row => row.Of.ObservedRate, Format.Rate)
        .Flag("covered", "Inside the interval", row => row.Of.Covered)
        .Text("population", "Population", row => row.Population);

    private void SurvivalForecasts() =>
        Outcomes("survivalForecasts", "Each forecast of survival", test => test.SurvivalOutcomes)
            .Label("population", "Population", row => row.Population)
            .Label("firstYear", "First year", row => row.Of.FirstYear)
            .Label("term", "Term in years", row => row.Of.Term)
            .Number("survival", "Forecast survival", row => row.Of.Forecast.Mean, Format.Percent(2))
            .Number("interval.low", "Interval low", row => row.Of.Forecast.Interval.Low, Format.Percent(2))
            .Number("interval.high", "Interval high", row => row.Of.Forecast.Interval.High, Format.Percent(2))
            .Number("observedSurvival", "Observed survival", row => row.Of.Observed, Format.Percent(2))
            .Flag("covered", "Inside the interval", row => row.Of.Covered);

    private void Revaluations() => Outcomes("revaluations", "Each revaluation", test => test.Revaluations)
        .Label("population", "Population", row => row.Population)
        .Label("year", "Year", row => row.Of.Year)
        .Number("rise", "Rise in value", row => row.Of.Rise, Format.Percent(2))
        .Number("rise95", "95% point", row => row.Of.Rise95, Format.Percent(2))
        .Number("rise995", "99.5% point", row => row.Of.Rise995, Format.Percent(2));
}
