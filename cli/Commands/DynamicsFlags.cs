using System.CommandLine;

namespace Longevity.Cli;

/// <summary>The options that say how a fit is projected and how wide its intervals are.</summary>
internal sealed class DynamicsFlags
{
    private readonly Option<Trend?> trend = Options.Parsed<Trend?>(
        "--trend", "NAME", "The time-series model of the period indices: random-walk, arima or linear-drift.",
        text => Names.Choose("--trend", text, ModelChoice.Trends));

    private readonly Option<IReadOnlyList<int>?> order = Options.List(
        "--order", "P,D,Q", "An ARIMA of this order, with drift, in place of the automatic choice.",
        text => Parse.Whole("--order", text));

    private readonly Option<Variance?> variance = Options.Choice<Variance>("--variance", "The innovations' variance");
    private readonly Option<JumpOff?> jumpOff =
        Options.Choice<JumpOff>("--jump-off", "Whether the projection starts from the fitted or the observed rates");
    private readonly Option<bool> driftUncertainty = Options.Flag(
        "--drift-uncertainty", "Include the uncertainty in the estimated drift in the intervals.");
    private readonly Option<CohortDynamics?> cohort = Options.Choice<CohortDynamics>(
        "--cohort", "The time-series model of a cohort effect");
    private readonly Option<double?> level = Options.Number(
        "--level", "The confidence level of the intervals; 0.95 by default.");

    public Symbol[] All => [trend, order, variance, jumpOff, driftUncertainty, cohort, level];

    /// <summary>Reads the options, and records them among the assumptions.</summary>
    public (DynamicsOptions Dynamics, double Level) Read(Session session, IReadOnlyList<MortalityModel> models)
    {
        var (name, process) = Process(session.Get(trend), session.Get(order));
        var dynamics = new DynamicsOptions
        {
            Trend = process,
            Variance = session.Get(variance) ?? default,
            JumpOff = session.Get(jumpOff) ?? default,
            DriftUncertainty = session.Get(driftUncertainty),
            Cohort = session.Get(cohort) ?? default,
        };
        var adaptive = models.Count(model => model.Name == ModelChoice.Adaptive);
        if (adaptive < models.Count)
        {
            Describe(name, dynamics, adaptive > 0 ? "The other models' intervals" : "The intervals", session.Output);
        }

        if (adaptive > 0)
        {
            session.Output.Notes.Add("The adaptive model's intervals include the error in its trend and future changes "
                + "to it, but no future pandemic.");
        }

        return (dynamics, session.Get(level) ?? new ForecastOptions().Level);
    }

    private static void Describe(string trend, DynamicsOptions dynamics, string intervals, Output output)
    {
        output.Assume("Dynamics", $"Trend {trend}, with {Names.Of(dynamics.Variance)} variance, from the "
            + $"{Names.Of(dynamics.JumpOff)} rates. Any cohort effect follows {Names.Of(dynamics.Cohort)}.");
        output.Notes.Add(dynamics.DriftUncertainty
            ? $"{intervals} include the error in the estimated drift, but not in the other parameters or the model."
            : $"{intervals} leave out the error in the estimated drift, which can be large: see --drift-uncertainty.");
    }

    private static (string Name, Trend Trend) Process(Trend? named, IReadOnlyList<int>? order) => order switch
    {
        null => Array.Find(ModelChoice.Trends, each => each.Trend == (named ?? Trend.RandomWalk)),
        [var p, var d, var q] when named is null || named == Trend.Arima =>
            ($"ARIMA({p},{d},{q})", Trend.FixedArima(new(p, d, q))),
        _ => throw new InvalidInputException("order", "it needs three numbers, and arima", "write it as in 1,1,0"),
    };

    /// <summary>Records that one model failed, so that the others' rows stand.</summary>
    public static void Fail(Output output, MortalityModel model, LongevityException error) =>
        output.Fail($"Model '{model.Name}': {error.Message}");
}
