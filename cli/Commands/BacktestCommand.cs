using System.CommandLine;

namespace Longevity.Cli;

/// <summary>Refits models on past windows, and scores their forecasts against what happened.</summary>
internal sealed class BacktestCommand : ComputeCommand
{
    private readonly ModelOptions models = new(["lc", "cbd"], pooled: true);
    private readonly DynamicsFlags dynamics = new();
    private readonly Option<int?> horizon = Cli.Options.Whole(
        "--horizon", "The length of each forecast, in years; 10 by default.");
    private readonly Option<int?> origins = Cli.Options.Whole(
        "--origins",
        "The number of forecasts, a year apart; 5 by default. The last one ends in the final year of data.");
    private readonly Option<int?> lookback = Cli.Options.Whole(
        "--lookback", "The number of years of data in each refit; by default all up to the start of its forecast.");
    private readonly Option<int?> age = Cli.Options.Whole(
        "--age", "The age of the cohort whose survival and annuity are tested; 65, or the nearest fitted age.");

    public BacktestCommand()
        : base("backtest", "Refits models to past data, and compares their forecasts with what happened.") =>
        Takes([.. models.All, horizon, origins, lookback, age, .. dynamics.All]);

    public override string[] TableKeys => BacktestTables.Keys;

    public override void Compute(Session session, Output output)
    {
        var (populations, chosen, cells) = models.ReadAll(session);
        var (process, level) = dynamics.Read(session, chosen);
        var options = new BacktestOptions
        {
            Lookback = session.Get(lookback),
            Age = session.Get(age) ?? ForecastRequest.UsualAge(populations[0].Data),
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
        (string Population, Backtest Test)[] each =
        [
            .. from population in populations
               from test in Run(session, chosen, population, options, populations.Length > 1)
               select (population.Name, test),
        ];
        Backtest[] tests = [.. each.GroupBy(one => one.Test.Model.Name, one => one.Test).Select(Backtest.Pool)];
        if (tests.All(test => test.Problem is InvalidInputException))
        {
            throw tests[0].Problem!;
        }

        Record(each, output);
        var data = populations is [var only] ? only.Data : null;
        var subject = data is null ? $"{populations.Length} populations" : PopulationChoice.Describe(data);
        output.Title = $"A backtest on {subject}";
        Summarise(tests, options, populations.Length, output);
        SummariseSurvival(tests, options, output);
        new BacktestTables(tests, each, output).Write();
        Backtest[] scored = [.. tests.Where(test => test.Problem is null)];
        output.DeferCharts(_ => BacktestCharts.Of(scored, data, level));
    }

    /// <summary>One population's backtests. Among several, a refusal names it.</summary>
    private static IReadOnlyList<Backtest> Run(
        Session session, MortalityModel[] models, (string Name, MortalityData Data) population, BacktestOptions options,
        bool isPooled)
    {
        try
        {
            return session.WithProgress("Refitting", progress =>
                Backtest.Run(models, population.Data, options, progress, session.Cancellation));
        }
        catch (InvalidInputException refusal) when (isPooled && refusal.Argument is "years" or "age")
        {
            throw new InvalidInputException(refusal.Argument, $"for {population.Name}, {refusal.Cause}", refusal.Cure);
        }
    }

    /// <summary>A warning names its population, unless it holds for them all.</summary>
    private static void Record((string Population, Backtest Test)[] each, Output output)
    {
        foreach (var (population, test) in each)
        {
            Backtest[] alike = [.. each.Select(one => one.Test).Where(other => other.Model == test.Model)];
            var where = alike.Length > 1 ? $"{population}: " : "";
            output.Assume(test.Model);
            output.Warn(test.Warnings.Select(warning =>
                alike.All(other => other.Warnings.Contains(warning)) ? warning : where + warning));
            if (test.Problem is { } failure)
            {
                output.Fail($"{where}Model '{test.Model.Name}': {failure.Message}");
            }
        }
    }

    private static void Summarise(Backtest[] tests, BacktestOptions options, int populations, Output output)
    {
        var used = options.Lookback is { } years ? $"the {years} years" : "all the years";
        var ends = options.Origins > 1 ? $"each of {tests[0].Origins}" : $"{tests[0].Origins}";
        var design = $"Each model was refitted on {used} up to {ends}, and forecast the next "
            + $"{Words.Count(options.Horizon, "year")}."
            + (populations > 1 ? $" The scores pool {populations} populations, each up to its own last origin." : "");
        output.Assume("Backtest", design);
        if (tests.MinBy(test => test.Overall?.AbsoluteError) is not { Overall: { } score } best)
        {
            output.Summary.Add("No model could be tested.");
            return;
        }

        var (verdict, way) = (tests.Length > 1 ? "came closest, with" : "had", score.Bias > 0 ? "more" : "fewer");
        var name = Words.Capital(ModelChoice.InWords(best.Model.Name));
        output.Summary.Add($"{design} {name} {verdict} an error of {score.AbsoluteError:0.0%} in deaths. "
            + $"It forecast {Math.Abs(score.Bias):0.0%} {way} deaths than occurred, and its {options.Level:0.#%} "
            + $"intervals held {score.Coverage:0%} of the outcomes.");
    }

    private static void SummariseSurvival(Backtest[] tests, BacktestOptions options, Output output)
    {
        var longest = tests.Where(test => test.Survival.Count > 0).Select(test => (test, Score: test.Survival[^1]));
        if (longest.OrderBy(each => each.Score.IntervalScore).ToArray() is [var (best, score), .. var others])
        {
            var verdict = others.Length > 0 ? "the best interval score," : "an interval score of";
            output.Summary.Add($"For the {score.Term}-year survival of those aged {best.Age}, which is what a price "
                + $"depends on, {ModelChoice.InWords(best.Model.Name)} had {verdict} {score.IntervalScore:0.000}. Its "
                + $"{options.Level:0.#%} intervals held {score.Coverage:0%} of "
                + $"{Words.Count(score.Scored, "outcome")}.");
        }
    }
}
