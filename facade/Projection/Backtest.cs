using Microsoft.FSharp.Collections;

namespace Longevity;

/// <summary>How one model's past forecasts fared, or why they could not be made.</summary>
public sealed partial class Backtest
{
    private readonly Core.CohortBacktest? cohort;
    private readonly Core.Backtest? value;

    private Backtest(
        MortalityModel model, YearRange origins, Core.CohortBacktest? found, LongevityException? problem) =>
        (Model, Origins, cohort, value, Problem) = (model, origins, found, found?.RateBacktest, problem);

    /// <summary>The model.</summary>
    public MortalityModel Model { get; }

    /// <summary>The last year of each refit.</summary>
    public YearRange Origins { get; }

    /// <summary>Why a refit failed, which leaves the model with no scores; null if none did.</summary>
    public LongevityException? Problem { get; }

    /// <summary>The score over all horizons; null after a failure.</summary>
    public BacktestScore? Overall => value is null ? null : new(null, value.Overall);

    /// <summary>The score at each horizon that has deaths, in order.</summary>
    public IReadOnlyList<BacktestScore> ByHorizon =>
        value?.ByHorizon.Select(each => new BacktestScore(each.Item1, each.Item2)).Freeze() ?? [];

    /// <summary>Every cell with exposure and weight, by origin, year and age.</summary>
    public IReadOnlyList<BacktestCell> Outcomes =>
        value?.Outcomes.Select(cell => new BacktestCell(cell)).Freeze() ?? [];

    /// <summary>What the refits and their dynamics warned of.</summary>
    public IReadOnlyList<string> Warnings => value?.Warnings.Freeze() ?? [];

    /// <summary>
    /// Refits each model on past windows of the data, and scores its forecasts against what happened.
    /// </summary>
    /// <returns>A backtest for each model, in order. One that fails does not lose the others.</returns>
    /// <exception cref="InvalidInputException">An option is out of range, or the data has too few years.</exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public static IReadOnlyList<Backtest> Run(
        IEnumerable<MortalityModel> models,
        MortalityData data,
        BacktestOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
    {
        var (given, settings) = (Bridge.NoNulls(models), (options ??= new()).ToCore());
        var origins = new YearRange(Core.BacktestModule.origins(settings, Bridge.NotNull(data).Value).OrThrow());
        var work = Bridge.Work(options.Threads, progress, cancellationToken);
        var all = ListModule.OfSeq(given.Select(model => model.Value));
        return Core.CohortBacktestModule.run(work, settings, options.Age.ToOption(), all, data.Value)
            .OrThrow()
            .Zip(given, (result, model) => result.IsOk
                ? new Backtest(model, origins, result.ResultValue, null)
                : new Backtest(model, origins, null, result.ErrorValue.ToException()))
            .Freeze();
    }
}

/// <summary>Which past forecasts a backtest makes.</summary>
public sealed record BacktestOptions
{
    /// <summary>The years that each forecast runs, from 1 to 100. The default is 10.</summary>
    public int Horizon { get; init; } = 10;

    /// <summary>
    /// How many forecasts are made, from consecutive years; the last ends with the data. The default is 5.
    /// </summary>
    public int Origins { get; init; } = 5;

    /// <summary>How many years each refit uses, up to its origin; null for all of them.</summary>
    public int? Lookback { get; init; }

    /// <summary>The probability in each interval, from 0.5 to 0.999. The default is 0.95.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>The age of the cohort whose survival and annuity are tested; null for 65, or the nearest.</summary>
    public int? Age { get; init; }

    /// <summary>How each refit is made; null for the defaults. All the models share one clip.</summary>
    public FitOptions? Fit { get; init; }

    /// <summary>
    /// How each refit is projected; null for a random walk. It takes no window: see <see cref="Lookback"/>.
    /// </summary>
    public DynamicsOptions? Dynamics { get; init; }

    /// <summary>The most threads to use; null for every core. No result depends on it.</summary>
    public int? Threads { get; init; }

    internal Core.BacktestOptions ToCore() =>
        new(Horizon, Origins, Lookback.ToOption(), Level, (Fit ?? new()).ToCore(), (Dynamics ?? new()).ToCore());
}

/// <summary>How well some cells were forecast.</summary>
public sealed class BacktestScore
{
    private readonly Core.BacktestScore value;

    internal BacktestScore(int? horizon, Core.BacktestScore value) => (Horizon, this.value) = (horizon, value);

    /// <summary>The years from the origin; null for all horizons together.</summary>
    public int? Horizon { get; }

    /// <summary>How many cells were scored.</summary>
    public int Scored => value.Scored;

    /// <summary>The sum of the absolute errors in deaths, over the actual deaths.</summary>
    public double AbsoluteError => value.AbsoluteError;

    /// <summary>Expected over actual deaths, less 1. It is positive where lives were longer than forecast.</summary>
    public double Bias => value.Bias;

    /// <summary>The share of the cells whose deaths fell in their intervals, Poisson noise included.</summary>
    public double Coverage => value.Coverage;
}

/// <summary>One forecast rate, and what then happened.</summary>
public sealed class BacktestCell
{
    private readonly Core.BacktestCell value;

    internal BacktestCell(Core.BacktestCell value) => this.value = value;

    /// <summary>The last year that the refit saw.</summary>
    public int OriginYear => value.OriginYear;

    /// <summary>The age that was forecast.</summary>
    public int Age => value.Cell.Age;

    /// <summary>The calendar year that was forecast.</summary>
    public int Year => value.Cell.Year;

    /// <summary>The forecast q, whose interval has no sampling noise.</summary>
    public Prediction Forecast => new(value.Forecast);

    /// <summary>Deaths over exposure, as q.</summary>
    public double ObservedRate => value.ObservedRate;

    /// <summary>The deaths that occurred.</summary>
    public double ActualDeaths => value.ActualDeaths;

    /// <summary>The exposure times the forecast's central rate.</summary>
    public double ExpectedDeaths => value.ExpectedDeaths;

    /// <summary>
    /// Whether the deaths fell in their interval, which adds Poisson noise to the uncertainty in the rate.
    /// </summary>
    public bool Covered => value.Covered;
}
