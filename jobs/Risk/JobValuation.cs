namespace Longevity.Jobs;

/// <summary>
/// A job's book and projections, as a study with no hedges. A projection whose fit failed is left out.
/// </summary>
internal sealed class JobValuation
{
    /// <param name="run">The run.</param>
    /// <param name="job">The job.</param>
    /// <param name="keys">Its book's keys.</param>
    /// <param name="otherSexes">The sexes that are needed beside the book's.</param>
    /// <param name="otherFactors">The rating factors that are needed beside those of its own projections.</param>
    public JobValuation(
        RunContext run, JobSections job, JobBook keys, IEnumerable<Sex> otherSexes,
        IEnumerable<RatingFactor> otherFactors)
    {
        var all = job.Projections;
        var book = run.WithProgress("Reading", _ => keys.Read(
            job.Options.Date, CoveredAges(all), [.. all.RatingFactors(), .. otherFactors], run.Cancellation));
        all.Experience?.WarnIfNoTableIsScaled();
        Sexes = [.. book.Sexes.Union(otherSexes)];
        Study = new()
        {
            Book = book,
            Projections = run.WithProgress(
                "Fitting", _ => Failures.Projections(all, name => all.ForBook(all[name], Sexes))),
            Curve = job.Curve,
            Options = job.Options,
            Regime = keys.Regime,
            SamplingRisk = keys.SamplingRisk,
            Assets = keys.Assets,
            ShortRate = keys.ShortRate,
        };
    }

    public RiskStudy Study { get; }

    /// <summary>The sexes that the projections were made for.</summary>
    public Sex[] Sexes { get; }

    public FitFailures Failures { get; } = new();

    /// <summary>
    /// The ages that every projection covers, which are needed before the book can say which sexes it has.
    /// </summary>
    private static AgeRange? CoveredAges(JobProjections all)
    {
        var each = new FitFailures().Made(
            "projection", all.Sections.Keys, name => all.ForBook(all[name], [all[name].LikeliestSex]).Ages);
        return each.Length == 0 ? null : new(each.Max(ages => ages.Item.First), each.Min(ages => ages.Item.Last));
    }
}
