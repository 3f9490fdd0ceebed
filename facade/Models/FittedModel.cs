namespace Longevity;

/// <summary>A fitted model. It exists only if the fit converged.</summary>
/// <remarks>It is immutable, and gives the same results when many threads use it at once.</remarks>
public sealed partial class FittedModel
{
    private readonly Lazy<Core.FittedParameters> parameters;
    private readonly Lazy<GoodnessOfFit> goodness;

    internal FittedModel(Core.Fit value, MortalityData? data = null)
    {
        Value = value;
        Data = data ?? new(value.Data);
        parameters = new(() => Core.FitModule.parameters(value));
        goodness = new(() => new(Core.Diagnostics.goodness(value)));
    }

    /// <summary>The model; after the general procedure, with the terms that it chose.</summary>
    public MortalityModel Model => new(Core.FitModule.model(Value));

    /// <summary>The experience that was fitted.</summary>
    public MortalityData Data { get; }

    /// <summary>What a reader of the fit should know, as sentences.</summary>
    public IReadOnlyList<string> Warnings => Value.Warnings.Freeze();

    /// <summary>
    /// Whether there was no finite optimum, so that Hunt and Villegas's (2015) constraint was applied.
    /// </summary>
    public bool FellBack => Core.FitModule.fellBack(Value);

    /// <summary>The years that the adaptive model took for shocks, in order. Other models find none.</summary>
    public IReadOnlyList<int> ShockYears => Core.FitModule.shockYears(Value).Freeze();

    /// <summary>The deviance, log-likelihood and information criteria, on the model's own likelihood.</summary>
    public GoodnessOfFit Goodness => goodness.Value;

    /// <summary>The static age term at each fitted age, youngest first; empty if the model has none.</summary>
    public IReadOnlyList<double> StaticByAge => parameters.Value.StaticByAge.Freeze();

    /// <summary>The period terms, under the model's constraints.</summary>
    public IReadOnlyList<FittedTerm> Periods => parameters.Value.Periods.Select(term => new FittedTerm(term)).Freeze();

    /// <summary>The cohort term, with no trend that the other terms can absorb; null if there is none.</summary>
    public FittedTerm? CohortEffect => parameters.Value.CohortEffect is { } term ? new(term.Value) : null;

    internal Core.Fit Value { get; }

    /// <summary>
    /// The fitted death probability; null outside the data, or where the year or cohort has no estimate.
    /// </summary>
    public double? Q(int age, int year) => Core.FitModule.q(age, year, Value).ToNullable();

    /// <summary>The deviance residual of each cell that counts, by year and then by age.</summary>
    public IReadOnlyList<CellResidual> Residuals() =>
        Core.Diagnostics.residuals(Value).Select(cell => new CellResidual(cell.Age, cell.Year, cell.Residual)).Freeze();

    /// <summary>The deviance residuals of each age.</summary>
    public IReadOnlyList<ResidualGroup> ResidualsByAge() => Groups(Core.Diagnostics.byAge(Value));

    /// <summary>The deviance residuals of each calendar year.</summary>
    public IReadOnlyList<ResidualGroup> ResidualsByYear() => Groups(Core.Diagnostics.byYear(Value));

    /// <summary>The deviance residuals of each year of birth.</summary>
    public IReadOnlyList<ResidualGroup> ResidualsByCohort() => Groups(Core.Diagnostics.byCohort(Value));

    private static IReadOnlyList<ResidualGroup> Groups(IEnumerable<Core.ResidualGroup> groups) =>
        groups.Select(group => new ResidualGroup(group)).Freeze();
}

/// <summary>One term of a fitted model: an age function times a series.</summary>
public sealed class FittedTerm
{
    internal FittedTerm(Core.FittedTerm value)
    {
        Shape = value.Shape;
        ByAge = value.ByAge.Freeze();
        Years = value.Series.Select(point => point.Item1).Freeze();
        Series = value.Series.Select(point => point.Item2).Freeze();
    }

    /// <summary>The name of the age function; "fitted" if it was estimated.</summary>
    public string Shape { get; }

    /// <summary>The age function at each fitted age, youngest first.</summary>
    public IReadOnlyList<double> ByAge { get; }

    /// <summary>The calendar years, or for a cohort term the years of birth, that have an estimate, in order.</summary>
    public IReadOnlyList<int> Years { get; }

    /// <summary>The index or the cohort effect in each of <see cref="Years"/>.</summary>
    public IReadOnlyList<double> Series { get; }
}
