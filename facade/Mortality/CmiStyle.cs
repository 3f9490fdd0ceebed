using Microsoft.FSharp.Collections;

namespace Longevity;

/// <summary>
/// Improvements that start from a smoothed fit to a population and converge to a long-term rate. This follows the
/// method that the UK's Continuous Mortality Investigation has published (Working Papers 97 and 98). It is not their
/// licensed software, and does not give their figures.
/// </summary>
/// <param name="LongTermRate">The yearly fall in ln m in the end, to age 85, as a fraction from -0.05 to 0.1.</param>
public sealed record CmiStyle(double LongTermRate)
{
    /// <summary>From 0 to 10; by default 7. A lower one follows the recent years more closely.</summary>
    public double PeriodSmoothing { get; init; } = 7;

    /// <summary>An addition to the improvement from which the projection starts, as a fraction; by default 0.</summary>
    public double InitialAddition { get; init; }

    /// <summary>
    /// By age, the years in which the age-period part reaches the long-term rate. They are linear between the ages
    /// given, and flat beyond. Null is 10 to age 50, 20 at 60-80 and 5 from 95.
    /// </summary>
    public IReadOnlyDictionary<int, double>? AgePeriodConvergence { get; init; }

    /// <summary>
    /// By a cohort's age in the last fitted year, the years in which its own part dies away. Null is 10 at 20, 40 at
    /// 50-60, 5 at 95-105 and 0 at 110.
    /// </summary>
    public IReadOnlyDictionary<int, double>? CohortConvergence { get; init; }

    /// <summary>Fits ages 20-100 and the last 41 years of the data, with its years' weights.</summary>
    /// <exception cref="InvalidInputException">
    /// A setting is out of range, or the data has under 15 years, or under 25 ages up to at least 85.
    /// </exception>
    /// <exception cref="NotConvergedException">The likelihood has no maximum.</exception>
    public CmiFit Fit(MortalityData data)
    {
        var settings = Core.CmiStyle.withInitialAddition(
            InitialAddition, Core.CmiStyle.withPeriodSmoothing(PeriodSmoothing, Core.CmiStyle.settings(LongTermRate)));
        if (AgePeriodConvergence is not null)
        {
            settings = Core.CmiStyle.withAgePeriodConvergence(Points(AgePeriodConvergence), settings);
        }

        if (CohortConvergence is not null)
        {
            settings = Core.CmiStyle.withCohortConvergence(Points(CohortConvergence), settings);
        }

        return new(Core.CmiStyle.fit(settings, Bridge.NotNull(data).Value).OrThrow());
    }

    private static FSharpList<Tuple<int, double>> Points(IReadOnlyDictionary<int, double> yearsByAge) =>
        ListModule.OfSeq(yearsByAge.Select(each => Tuple.Create(each.Key, each.Value)));
}

/// <summary>CMI-style improvements, and the fitted rates that they go with.</summary>
public sealed class CmiFit
{
    private readonly Core.CmiFit value;

    internal CmiFit(Core.CmiFit value) => this.value = value;

    /// <summary>The scale, in the fitted years and after.</summary>
    public Improvement Improvement => new(Core.CmiStyle.improvement(value));

    /// <summary>The model's own rates in the last fitted year.</summary>
    public LifeTable Table => new(Core.CmiStyle.table(value));

    /// <summary>The years that were fitted.</summary>
    public YearRange Years => new(Core.CmiStyle.years(value));
}
