using System.CommandLine;

namespace Longevity.Cli;

/// <summary>Fits models, and projects their rates, indices, life tables and expectancies.</summary>
internal sealed class ForecastCommand : ComputeCommand
{
    private readonly ModelOptions models = new(["lc"]);
    private readonly DynamicsFlags dynamics = new();
    private readonly Option<int?> horizon =
        Cli.Options.Whole("--horizon", "The number of years to project; 30 by default.");
    private readonly Option<int?> age = Cli.Options.Whole(
        "--age", "The age of the expectancies and the life tables; 65, or the nearest fitted age.");
    private readonly Option<int?> start = Cli.Options.Whole(
        "--start", "The year in which the life tables start; by default the first projected.");
    private readonly Option<YearRange?> window = Cli.Options.Years(
        "--window", "The years from which the trend and its volatility are estimated; all by default.");
    private readonly Option<Closure?> closure = Cli.Options.Choice<Closure>(
        "--closure", "How rates are extrapolated past the last fitted age");
    private readonly Option<bool> surface = Cli.Options.Flag(
        "--forward-surface", "Show the forward mortality surface, and how far it understates expected survival.");
    private readonly Option<int?> paths = Cli.Options.Whole("--paths", "The scenarios; 10,000 by default.");
    private readonly Option<int?> seed = Cli.Options.Whole("--seed", "The random seed of the scenarios; 1 by default.");

    public ForecastCommand()
        : base("forecast", "Projects rates, life tables and life expectancies, with intervals.") =>
        Takes([.. models.All, horizon, age, start, window, .. dynamics.All, closure, surface, paths, seed]);

    public override string[] TableKeys =>
    [
        "rates", "outlook", "expectancies", "cohortTable", "periodTable", "indices", "models",
        "forwardSurface", "forwardGrid", "jensen",
    ];

    public override (Option<bool> Flag, string[] Keys)? FlaggedTables =>
        (surface, ["forwardSurface", "forwardGrid", "jensen"]);

    public override void Compute(Session session, Output output)
    {
        var (data, chosen, cells) = models.Read(session);
        var (process, level) = dynamics.Read(session, chosen);
        var request = Request(session, data, level);
        List<ModelForecast> forecasts = [];
        List<(string Model, LongevityException Problem)> failures = [];
        var ranked = session.WithProgress("Fitting", progress =>
            MortalityModel.Compare(chosen, data, cells, session.Threads, progress, session.Cancellation));
        foreach (var row in ranked)
        {
            try
            {
                var fit = row.Fit ?? throw row.Problem!;
                var projection = fit.Project(
                    process with { Window = session.Get(window) }, session.Get(closure) ?? default);
                forecasts.Add(new(fit, projection, request, session.Cancellation));
                output.Assume(fit.Model);
                output.WarnSeriously(projection.SeriousWarnings);
            }
            catch (LongevityException error)
            {
                failures.Add((row.Model.Name, error));
                DynamicsFlags.Fail(output, row.Model, error);
            }
        }

        if (forecasts.Count == 0 && failures.TrueForAll(failure => failure.Problem is InvalidInputException))
        {
            throw failures[0].Problem;
        }

        Warn(forecasts, output);
        if (chosen is [{ Name: ModelChoice.LeeCarter }])
        {
            output.Notes.Add(ModelChoice.LeeCarterRecord);
        }

        output.Title = $"A forecast for {PopulationChoice.Describe(data)}";
        new ForecastTables(forecasts, request, output).Write(failures);
        output.DeferCharts(_ => ForecastCharts.Of(forecasts, request));
    }

    /// <summary>A warning names its models, unless it holds for them all. The serious ones are given already.</summary>
    private static void Warn(List<ModelForecast> forecasts, Output output) => output.Warn(
        from forecast in forecasts
        from warning in forecast.Warnings.Except(forecast.Projection.SeriousWarnings)
        group forecast.Label by warning into whose
        select whose.Count() == forecasts.Count ? whose.Key : $"{string.Join(", ", whose)}: {whose.Key}");

    private ForecastRequest Request(Session session, MortalityData data, double level)
    {
        var years = session.Get(horizon) ?? 30;
        if (years is < 1 or > 150)
        {
            throw new InvalidInputException("horizon", $"{years} is out of range", "give a number from 1 to 150");
        }

        var at = session.Get(age) ?? ForecastRequest.UsualAge(data);
        if (at < data.Ages.First || at > data.Ages.Last)
        {
            throw new InvalidInputException("age", $"{at} is not among the fitted ages", $"choose one in {data.Ages}");
        }

        var usual = new Simulation();
        var simulation = new Simulation(session.Get(paths) ?? usual.Paths, session.Get(seed) ?? usual.Seed);
        session.Output.Seed = simulation.Seed;
        session.Output.Assume(
            "Scenarios",
            $"{simulation.Paths:N0}, for expectancies, survival and closed ages. Rates at the fitted ages and indices "
                + "are exact.");
        return new(
            at,
            new(data.Years.Last + 1, data.Years.Last + years),
            session.Get(start) ?? data.Years.Last + 1,
            session.Get(surface),
            new() { Level = level, Simulation = simulation, Threads = session.Threads });
    }
}
