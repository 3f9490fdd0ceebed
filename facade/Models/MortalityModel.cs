using Microsoft.FSharp.Collections;

namespace Longevity;

/// <summary>
/// An age-period-cohort model: link(rate at age x in year t) = a(x) + Σ bᵢ(x) kᵢ(t) + b₀(x) g(t - x). The fitter finds
/// the constraints that it needs.
/// </summary>
public sealed class MortalityModel
{
    /// <summary>Specifies a model with the log link, a static age term and no cohort term.</summary>
    /// <param name="name">The name in reports and messages.</param>
    /// <param name="periodTerms">The age function of each period index: from 1 to 12 of them.</param>
    public MortalityModel(string name, params IEnumerable<AgeFunction> periodTerms)
        : this(Core.ModelModule.create(
            Bridge.NotNull(name), ListModule.OfSeq(Bridge.NoNulls(periodTerms).Select(term => term.Value))))
    {
    }

    internal MortalityModel(Core.Model value) => Value = value;

    /// <summary><c>lc</c>, Lee and Carter (1992): ln m = a(x) + b(x) k(t), with Σb = 1 and Σk = 0.</summary>
    public static MortalityModel LeeCarter { get; } = new(Core.ModelModule.leeCarter);

    /// <summary><c>cbd</c>, Cairns, Blake and Dowd (2006): logit q = k₁(t) + (x - mean age) k₂(t).</summary>
    public static MortalityModel Cbd { get; } = new(Core.ModelModule.cbd);

    /// <summary><c>apc</c>: ln m = a(x) + k(t) + g(t - x).</summary>
    public static MortalityModel Apc { get; } = new(Core.ModelModule.apc);

    /// <summary><c>rh</c>: Lee-Carter plus g(t - x). <see cref="WithCohort"/> can free its age weight.</summary>
    public static MortalityModel RenshawHaberman { get; } = new(Core.ModelModule.renshawHaberman);

    /// <summary><c>m6</c>: CBD plus g(t - x).</summary>
    public static MortalityModel M6 { get; } = new(Core.ModelModule.m6);

    /// <summary><c>m7</c>: M6 plus a quadratic period term.</summary>
    public static MortalityModel M7 { get; } = new(Core.ModelModule.m7);

    /// <summary><c>cbdx</c>: a static age term plus CBD's two terms, with the log link.</summary>
    public static MortalityModel Cbdx { get; } = new(Core.ModelModule.cbdx);

    /// <summary><c>reduced-plat</c>: CBDX plus g(t - x).</summary>
    public static MortalityModel ReducedPlat { get; } = new(Core.ModelModule.reducedPlat);

    /// <summary><c>plat</c>, Plat (2009): reduced Plat plus a period term for the ages below the mean.</summary>
    public static MortalityModel Plat { get; } = new(Core.ModelModule.plat);

    /// <summary>
    /// <c>general</c>, Hunt and Blake's general procedure: period terms from a toolkit of shapes while BIC improves,
    /// then a cohort term. <see cref="FittedModel.Model"/> has the terms that it chose.
    /// </summary>
    public static MortalityModel General { get; } = new(Core.ModelModule.general);

    /// <summary>
    /// <c>adaptive</c>: a model whose trend can change, and which takes a year such as 2020 for a passing shock. It has
    /// dynamics of its own, so it uses no <see cref="DynamicsOptions"/>, and its link and terms cannot be changed.
    /// </summary>
    public static MortalityModel Adaptive { get; } = new(Core.ModelModule.adaptive);

    /// <summary>The name in reports; a preset's is its name in the job file.</summary>
    public string Name => Value.Name;

    /// <summary>The link, and so the likelihood.</summary>
    public Link Link => Value.Link.FromCore();

    /// <summary>Whether there is a static age term a(x).</summary>
    public bool HasStaticAge => Value.StaticAge;

    /// <summary>The age function of each period index.</summary>
    public IReadOnlyList<AgeFunction> PeriodTerms => Value.PeriodTerms.Select(term => new AgeFunction(term)).Freeze();

    /// <summary>The age function of the cohort effect; null if there is none.</summary>
    public AgeFunction? CohortTerm => Value.CohortTerm is { } term ? new(term.Value) : null;

    internal Core.Model Value { get; }

    /// <summary><c>m8</c>: CBD plus (cohortAge - x) g(t - x).</summary>
    /// <param name="cohortAge">The age at which the cohort effect vanishes.</param>
    /// <exception cref="InvalidInputException">The age is outside -1,000 to 1,000.</exception>
    public static MortalityModel M8(double cohortAge)
    {
        Core.Check.between("cohort-age", -1000, 1000, cohortAge).OrThrow();
        return new(Core.ModelModule.m8(cohortAge));
    }

    /// <summary>
    /// Fits the models to the same cells and ranks them on the same likelihood: Poisson, where their links differ. The
    /// default clip is 3 if any has a cohort term. A model that fails gets a row with its error.
    /// </summary>
    /// <param name="models">The models; the rows keep their order.</param>
    /// <param name="data">The experience.</param>
    /// <param name="options">The choice of cells; null for the defaults.</param>
    /// <param name="threads">The most threads to use; null for every core. No result depends on it.</param>
    /// <param name="progress">Takes the share of the models that are done.</param>
    /// <param name="cancellation">Stops the work between fits.</param>
    /// <exception cref="InvalidInputException">The number of threads is outside 1 to 1,024.</exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public static IReadOnlyList<RankedModel> Compare(
        IEnumerable<MortalityModel> models,
        MortalityData data,
        FitOptions? options = null,
        int? threads = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        var all = Bridge.NoNulls(models);
        var outcomes = Core.Diagnostics.compare(
            Bridge.Work(threads, progress, cancellation),
            (options ?? new()).ToCore(),
            ListModule.OfSeq(all.Select(model => model.Value)),
            Bridge.NotNull(data).Value);
        return all.Zip(outcomes, (model, outcome) => new RankedModel(model, data, outcome)).Freeze();
    }

    /// <summary>The same model with another link.</summary>
    public MortalityModel WithLink(Link link) => new(Core.ModelModule.withLink(link.ToCore(), Value));

    /// <summary>The same model with a cohort term of the given age function.</summary>
    public MortalityModel WithCohort(AgeFunction ageFunction) =>
        new(Core.ModelModule.withCohort(Bridge.NotNull(ageFunction).Value, Value));

    /// <summary>The same model without a static age term.</summary>
    public MortalityModel WithoutStaticAge() => new(Core.ModelModule.withoutStaticAge(Value));

    /// <summary>
    /// The same model with its cohort effect held to no linear trend, if it has a fitted age function (Hunt and
    /// Villegas, 2015). Renshaw-Haberman then fits a little worse, and usually projects more steadily.
    /// </summary>
    public MortalityModel WithoutCohortTrend() => new(Core.ModelModule.withoutCohortTrend(Value));

    /// <summary>Fits the model: by maximum likelihood, or for <see cref="Adaptive"/> by a Kalman filter.</summary>
    /// <param name="data">The experience.</param>
    /// <param name="options">The choice of cells; null for the defaults.</param>
    /// <exception cref="InvalidInputException">There are too few ages, years or cohorts for the model.</exception>
    /// <exception cref="NotConvergedException">The likelihood has no maximum.</exception>
    public FittedModel Fit(MortalityData data, FitOptions? options = null) =>
        new(Core.FitModule.estimate((options ?? new()).ToCore(), Value, Bridge.NotNull(data).Value).OrThrow(), data);

    /// <summary>The model's name.</summary>
    public override string ToString() => Name;
}

/// <summary>Choices about the cells of a fit.</summary>
public sealed record FitOptions
{
    /// <summary>
    /// How many of the oldest and of the youngest cohorts to leave out. Null: 3 with a cohort term, else 0.
    /// </summary>
    public int? Clip { get; init; }

    internal Core.FitOptions ToCore() => new(Clip.ToOption());
}
