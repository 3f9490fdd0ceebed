namespace Longevity.Jobs;

/// <summary>A fitted model, and its dynamics.</summary>
internal sealed class FittedRecipe : ProjectionRecipe
{
    private static readonly JobKey<Link?> LinkKey =
        JobKey.Choice<Link>("link", "The link function: `log` models ln m, and `logit` models logit q.")
        .Optional("`logit` for `cbd`, `m6`, `m7` and `m8`, and `log` for the rest");

    private static readonly JobKey<int?> Clip = JobKey.Whole(
        "clip", "How many of the oldest cohorts, and of the youngest, are left out of the fit.")
            .Optional("3 with a cohort term, else 0");

    private static readonly JobKey<double> CohortAge = JobKey.Number(
        "cohort-age", "The age at which the cohort effect vanishes.");

    private static readonly JobKey<CohortWeight> CohortWeightKey = JobKey.Choice<CohortWeight>(
        "cohort-weight", "Whether the cohort effect is the same at every age, or has a fitted age shape.")
            .Or(CohortWeight.Constant);

    private static readonly JobKey<bool> CohortTrend = JobKey.Flag(
        "cohort-trend", "`false` constrains the cohort effect to have no linear trend (Hunt and Villegas, 2015).")
            .Or(true);

    private static readonly JobKey<Trend> TrendKey = JobKey.Choice<Trend>(
        "trend", "The time-series model of the period indices.", () => ModelChoice.Trends).Or(Trend.RandomWalk);

    private static readonly JobKey<Entry?> Order = JobKey.Unparsed(
        "order", "With `arima`, a fixed order `[p, d, q]`.", new KeyType.ListOf(KeyType.Whole, 3, 3))
        .Optional("chosen automatically");

    private static readonly JobKey<bool> Drift = JobKey.Flag(
        "drift", "With an `order`, whether the process has a drift.").Or(true);

    private static readonly JobKey<JumpOff> JumpOffKey = JobKey.Choice<JumpOff>(
        "jump-off", "The rates that the projection starts from.").Or(JumpOff.Fitted);

    private static readonly JobKey<CohortDynamics> Cohort = JobKey.Choice<CohortDynamics>(
        "cohort", "The time-series model of the cohort effect.").Or(CohortDynamics.Ar1);

    private static readonly JobKey[] SharedKeys =
    [
        .. DataRange.Keys, LinkKey, Clip, ProjectionKeys.Window, TrendKey, Order, Drift, ProjectionKeys.Variance,
        JumpOffKey, ProjectionKeys.DriftUncertainty, Cohort, ProjectionKeys.Closure,
    ];

    private readonly ModelChoice choice;
    private readonly DataRange range;

    private FittedRecipe(ProjectionSection section)
        : base(section)
    {
        var (preset, keys) = (section.Kind.Name, section.Keys);
        (range, Closure) = (DataRange.Read(keys), keys.Get(ProjectionKeys.Closure));
        if (preset == ModelChoice.Adaptive)
        {
            (choice, Model, Options, Dynamics) = (new(preset, null, null, null), MortalityModel.Adaptive, new(), new());
            return;
        }

        choice = new(
            preset,
            keys.Get(LinkKey),
            keys.Takes(CohortAge) ? keys.Get(CohortAge) : null,
            keys.Takes(CohortWeightKey) ? keys.Get(CohortWeightKey) : null)
        {
            CohortTrend = !keys.Takes(CohortTrend) || keys.Get(CohortTrend),
        };
        (Model, Options) = (choice.Model(), new() { Clip = keys.Get(Clip) });
        Dynamics = new()
        {
            Window = keys.Get(ProjectionKeys.Window),
            Trend = ReadTrend(keys),
            Variance = keys.Get(ProjectionKeys.Variance),
            JumpOff = keys.Get(JumpOffKey),
            DriftUncertainty = keys.Get(ProjectionKeys.DriftUncertainty),
            Cohort = keys.Get(Cohort),
        };
    }

    /// <summary>The models whose dynamics are chosen by keys.</summary>
    public static IReadOnlyList<ProjectionKind> Kinds { get; } =
        [.. ModelChoice.Presets.Where(preset => preset != ModelChoice.Adaptive).Select(Describe)];

    public static ProjectionKind AdaptiveKind { get; } = new(
        ModelChoice.Adaptive,
        ModelChoice.Title(ModelChoice.Adaptive),
        "A fitted model whose trend can change, and which treats a year such as 2020 as a temporary shock. It "
            + "needs no window, and always includes the uncertainty in its trend.",
        [.. DataRange.Keys, ProjectionKeys.Closure],
        section => new FittedRecipe(section));

    public MortalityModel Model { get; }

    public FitOptions Options { get; }

    public DynamicsOptions Dynamics { get; }

    public Closure Closure { get; }

    public override MortalityData Data(Sex? sex = null) => range.Of(base.Data(sex), Section);

    /// <exception cref="FailedFitException">The model cannot be fitted to the data.</exception>
    public FittedModel Fit(Sex? sex = null)
    {
        var data = Data(sex);
        var key = (base.Data(sex), data.Ages, data.Years, choice with { Link = Model.Link }, Options);
        try
        {
            return Section.All.Fit(key, () => Model.Fit(data, Options));
        }
        catch (LongevityException failure) when ((failure as InvalidInputException)?.Argument != Clip.Name)
        {
            throw new FailedFitException(
                Name, failure is InvalidInputException refusal ? Section.Keys.Locate(refusal) : failure);
        }
    }

    public override Projection Make(Sex? sex) => Fit(sex).Project(Dynamics, Closure);

    public override Projection MakeForBothSexes() =>
        Projection.BySex(Fit(Longevity.Sex.Male), Fit(Longevity.Sex.Female), Dynamics, Closure);

    private static ProjectionKind Describe(string preset)
    {
        JobKey[] keys = preset switch
        {
            "m8" => [.. SharedKeys, CohortAge],
            "rh" => [.. SharedKeys, CohortWeightKey, CohortTrend],
            _ => SharedKeys,
        };
        var title = ModelChoice.Title(preset);
        return new(preset, title, $"{Words.Capital(title)}.", keys, section => new FittedRecipe(section));
    }

    private static Trend ReadTrend(JobSection keys)
    {
        var trend = keys.Get(TrendKey);
        if (keys.Get(Order) is not { } order)
        {
            return trend;
        }

        return (trend == Trend.Arima, order.List()) switch
        {
            (false, _) => throw order.Error("only an ARIMA trend has an order", "add trend = \"arima\""),
            (_, [var p, var d, var q]) => Trend.FixedArima(new(p.Whole(), d.Whole(), q.Whole()), keys.Get(Drift)),
            _ => throw order.Error("this is not three numbers", "give [p, d, q], as in [1, 1, 0]"),
        };
    }
}
