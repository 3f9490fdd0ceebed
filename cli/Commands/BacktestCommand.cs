using System.CommandLine;

namespace Longevity.Cli;

/// <summary>Refits models on past windows, and scores their forecasts against what happened.</summary>
internal sealed class BacktestCommand : ComputeCommand
{
    private readonly ModelOptions models = new("lc", "cbd");
    private readonly DynamicsFlags dynamics = new();
    private readonly Option<int?> horizon = Cli.Options.Whole(
        "--horizon", "The years that each forecast runs; 10 by default.");
    private readonly Option<int?> origins = Cli.Options.Whole(
        "--origins", "How many forecasts, from consecutive years, the last ending with the data; 5 by default.");
    private readonly Option<int?> lookback = Cli.Options.Whole(
        "--lookback", "The years that each refit uses; all up to its origin by default.");

    public BacktestCommand()
        : base("backtest", "Refits models on past years and scores their forecasts.") =>
        Takes([.. models.All, horizon, origins, lookback, .. dynamics.All]);

    public override string[] TableKeys => ["horizons", "models", "cells"];

    public override void Compute(Session session, Output output)
    {
        var (data, chosen, cells) = models.Read(session);
        var (process, level) = dynamics.Read(session);
        var options = new BacktestOptions
        {
            Lookback = session.Get(lookback),
            Level = level,
            Fit = cells,
            Dynamics = process,
            Threads = session.Threads,
        };
        options = options with
        {
            Horizon = session.Get(horizon) ?? options.Horizon,
            Origins = session.Get(origins) ?? options.Origins,
        };
        var tests = session.WithProgress(
            "Refitting", progress => Backtest.Run(chosen, data, options, progress, session.Cancellation));
        if (tests.All(test => test.Problem is InvalidInputException))
        {
            throw tests[0].Problem!;
        }

        foreach (var test in tests)
        {
            output.Assume(test.Model.Name, ModelChoice.Describe(test.Model) + ".");
            output.Warn(test.Warnings);
            if (test.Problem is { } failure)
            {
                DynamicsFlags.Fail(output, test.Model, failure);
            }
        }

        output.Title = $"A backtest on {PopulationChoice.Describe(data)}";
        Summarise(tests, options, output);
        Tables(tests, output);
        Backtest[] scored = [.. tests.Where(test => test.Problem is null)];
        output.DeferCharts(_ => BacktestCharts.Of(scored, data, level));
    }

    private static void Summarise(IReadOnlyList<Backtest> tests, BacktestOptions options, Output output)
    {
        var used = options.Lookback is { } years ? $"the {years} years" : "all the years";
        var ends = options.Origins > 1 ? $"each of {tests[0].Origins}" : $"{tests[0].Origins}";
        var design = $"Each model was refitted on {used} up to {ends}, and forecast the next "
            + $"{Words.Count(options.Horizon, "year")}.";
        output.Assume("Backtest", design);
        output.Notes.Insert(0, "The error is the sum of the absolute errors in deaths, over the actual deaths. A "
            + "positive bias means that lives were longer than forecast. Coverage allows for random deaths. The cells "
            + "share a few years' shocks, so these scores are rough.");
        if (tests.MinBy(test => test.Overall?.AbsoluteError) is not { Overall: { } score } best)
        {
            output.Summary.Add("No model could be tested.");
            return;
        }

        var (verdict, way) = (tests.Count > 1 ? "came closest, with" : "had", score.Bias > 0 ? "more" : "fewer");
        var name = Words.Capital(ModelChoice.InWords(best.Model.Name));
        output.Summary.Add($"{design} {name} {verdict} an error of {score.AbsoluteError:0.0%} in deaths. "
            + $"It forecast {Math.Abs(score.Bias):0.0%} {way} deaths than occurred, and its {options.Level:0.#%} "
            + $"intervals held {score.Coverage:0%} of the outcomes.");
    }

    private static Table<TRow> Scores<TRow>(Table<TRow> table, Func<TRow, BacktestScore?> score) => table
        .Number("absoluteError", "Error", row => score(row)?.AbsoluteError, Format.Percent(2))
        .Number("bias", "Bias", row => score(row)?.Bias, Format.Percent(2))
        .Number("coverage", "Coverage", row => score(row)?.Coverage, Format.Percent(1))
        .Count("scored", "Cells", row => score(row)?.Scored);

    private static void Tables(IReadOnlyList<Backtest> tests, Output output)
    {
        var scores = tests.SelectMany(test => test.ByHorizon, (test, score) => (test.Model.Name, Score: score));
        var horizons = output.Table("horizons", "By horizon", scores)
            .Label("model", "Model", row => row.Name)
            .Label("horizon", "Years ahead", row => row.Score.Horizon!.Value);
        Scores(horizons, row => row.Score);
        var overall = output.Table("models", "Over all horizons", tests).Label("model", "Model", row => row.Model.Name);
        Scores(overall, row => row.Overall).Remark("failed", "Failed", row => row.Problem?.Message);
        var cells = tests.SelectMany(test => test.Outcomes, (test, cell) => (test.Model.Name, Cell: cell));
        output.Table("cells", "Each forecast", cells, Shown.InFiles)
            .Label("model", "Model", row => row.Name)
            .Label("originYear", "Origin", row => row.Cell.OriginYear)
            .Label("year", "Year", row => row.Cell.Year)
            .Label("age", "Age", row => row.Cell.Age)
            .Number("q", "Forecast q", row => row.Cell.Forecast.Mean, Format.Rate)
            .Number("interval.low", "Low", row => row.Cell.Forecast.Interval.Low, Format.Rate)
            .Number("interval.high", "High", row => row.Cell.Forecast.Interval.High, Format.Rate)
            .Number("observedRate", "Observed q", row => row.Cell.ObservedRate, Format.Rate)
            .Flag("covered", "Covered", row => row.Cell.Covered);
    }
}
