namespace Longevity;

public sealed partial class Backtest
{
    /// <summary>The age of the cohort whose survival and annuity are tested; null after a failure.</summary>
    public int? Age => cohort?.CohortAge;

    /// <summary>How well the cohort's survival was forecast, at each term that has outcomes, in order.</summary>
    public IReadOnlyList<SurvivalScore> Survival =>
        cohort is null ? [] : Core.CohortBacktestModule.scores(cohort).Select(each => new SurvivalScore(each)).Freeze();

    /// <summary>
    /// Every forecast of the cohort's survival, by origin and term. A cohort is followed until the last fitted age, a
    /// missing cell or a year of weight 0.
    /// </summary>
    public IReadOnlyList<SurvivalOutcome> SurvivalOutcomes =>
        cohort?.SurvivalOutcomes.Select(each => new SurvivalOutcome(each)).Freeze() ?? [];

    /// <summary>
    /// What the year after each origin did to the value of the cohort's annuity. It is paid yearly in arrears through
    /// the last fitted age, and is valued at 3%.
    /// </summary>
    public IReadOnlyList<Revaluation> Revaluations =>
        cohort?.Revaluations.Select(each => new Revaluation(each)).Freeze() ?? [];

    /// <summary>How many of the revaluations passed their 95% and their 99.5% points; null after a failure.</summary>
    public (int Past95, int Past995)? Exceedances =>
        cohort is null ? null : Core.CohortBacktestModule.exceedances(cohort).ToValueTuple();

    /// <summary>
    /// One model's backtests on several populations, as one. Every forecast of survival counts alike, and errors in
    /// rates are weighted by deaths. If any of them failed, the result has the first such problem.
    /// </summary>
    /// <exception cref="InvalidInputException">There is none, or their models, ages or levels differ.</exception>
    public static Backtest Pool(IEnumerable<Backtest> backtests)
    {
        var all = Bridge.NoNulls(backtests);
        if (all.DistinctBy(test => test.Model.Name).Count() > 1)
        {
            throw new InvalidInputException(
                "backtests", "their models differ", "pool the backtests of one model at a time");
        }

        if (all.FirstOrDefault(test => test.Problem is not null) is { } failed)
        {
            return failed;
        }

        var pooled = Core.CohortBacktestModule.pool([.. all.Select(test => test.cohort!)]).OrThrow();
        var origins = new YearRange(all.Min(test => test.Origins.First), all.Max(test => test.Origins.Last));
        return new(all[0].Model, origins, pooled, null);
    }
}

/// <summary>
/// How well a cohort's survival S over one term was forecast. Errors are in ln(-ln S), so 0.05 is an error of about 5%
/// in the cohort's mortality.
/// </summary>
public sealed class SurvivalScore
{
    private readonly Core.SurvivalScore value;

    internal SurvivalScore(Core.SurvivalScore value) => this.value = value;

    /// <summary>The term, in years.</summary>
    public int Term => value.ScoredTerm;

    /// <summary>How many forecasts were scored.</summary>
    public int Scored => value.Forecasts;

    /// <summary>The share of them whose interval held the outcome.</summary>
    public double Coverage => value.ShareHeld;

    /// <summary>
    /// The mean of the interval's width plus 2 / (1 - level) times any miss (Gneiting and Raftery, 2007). Lower is
    /// better, and a wider interval gains nothing.
    /// </summary>
    public double IntervalScore => value.IntervalScore;

    /// <summary>The mean absolute error of the best estimate.</summary>
    public double AbsoluteError => value.MeanError;
}

/// <summary>One forecast of a cohort's survival, and what then happened.</summary>
public sealed class SurvivalOutcome
{
    private readonly Core.SurvivalOutcome value;

    internal SurvivalOutcome(Core.SurvivalOutcome value) => this.value = value;

    /// <summary>The cohort's first year: the one after the refit's last.</summary>
    public int FirstYear => value.FirstYear;

    /// <summary>The years for which it is followed.</summary>
    public int Term => value.YearsFollowed;

    /// <summary>The share forecast to be alive after them. Its interval has no sampling noise.</summary>
    public Prediction Forecast => new(value.ForecastSurvival);

    /// <summary>The share alive at the observed rates.</summary>
    public double Observed => value.ObservedSurvival;

    /// <summary>Whether that lay in the interval.</summary>
    public bool Covered => value.Held;
}

/// <summary>
/// What one year's data did to the value of an annuity, beside what the one-year capital allowed for. Each figure is a
/// share of the value before that year.
/// </summary>
public sealed class Revaluation
{
    private readonly Core.Revaluation value;

    internal Revaluation(Core.Revaluation value) => this.value = value;

    /// <summary>The year whose data came in. The annuity starts on its 1 January.</summary>
    public int Year => value.NewsYear;

    /// <summary>The rise in value once the year's rate is known and the model is fitted again.</summary>
    public double Rise => value.ActualRise;

    /// <summary>The rise that the earlier fit gave a chance of 5% of being passed.</summary>
    public double Rise95 => value.Rise95;

    /// <summary>The same for a chance of 0.5%: the one-year capital.</summary>
    public double Rise995 => value.Rise995;
}
