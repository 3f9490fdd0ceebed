namespace Longevity.Jobs;

/// <summary>Says in plain words what the member records show.</summary>
internal static class ExperienceSummary
{
    /// <summary>The tables give the figures of any more baselines.</summary>
    private const int MostBaselines = 4;

    private const double Significance = 0.05;

    public static void Add(JobExperience job, BaselineStudy[] studies, Output output)
    {
        var done = Array.FindAll(studies, study => study.Result is not null);
        if (done is not [var first, ..])
        {
            output.Summary.Add("No table could be compared with the records, because every fit failed.");
            return;
        }

        var total = first.Rows[0];
        var weighted = job.Observation.Weights is null ? "" : ", after the years' weights";
        output.Summary.Add(
            $"The records have {job.Records.Lives:N0} {(job.Records.Lives == 1 ? "life" : "lives")}, with "
            + $"{total.Exposure:N0} years of exposure and {total.Actual:N0} "
            + $"{(total.Actual == 1 ? "death" : "deaths")}{weighted}."
            + (job.Baseline == Baseline.Table ? $" {Credibility(job, total)}" : ""));
        output.Summary.AddRange(done.Take(MostBaselines).Select(study =>
            study.Result!.Fit?.Slope is { } slope ? Gompertz(slope) : Ratios(study)));
        if (first.Result!.Fit is { Tests.Count: > 0 } fit)
        {
            output.Summary.Add((done.Length > 1 ? $"The factors are given here for {first.Title}. " : "")
                + string.Join(' ', fit.Tests.Select(test => Factor(fit, test))));
        }

        if (job.Records.Doubts.Count is > 0 and var doubts)
        {
            output.Remind($"The checks on the records found {Words.Count(doubts, "sign")} of faulty data. Read the "
                + "warnings before you rely on these figures.");
        }
    }

    private static string Credibility(JobExperience job, ExperienceRow total)
    {
        var byLives = total.Credibility == 1 ? "full" : $"{total.Credibility:0%}";
        return $"Their credibility is {byLives}"
            + (total.CredibilityByAmounts is { } byAmounts
                ? $" by lives and {(byAmounts == 1 ? "full" : $"{byAmounts:0%}")} by amounts."
                : ".")
            + (job.Options.Credibility ? " The fit is blended with the table by its credibility." : "");
    }

    private static string Gompertz(double slope) =>
        $"Under Gompertz's law, the force of mortality {(slope < 0 ? "falls" : "rises")} by "
        + $"{Math.Abs(double.ExpM1(slope)):0.0%} with each year of age.";

    private static string Ratios(BaselineStudy study)
    {
        var total = study.Rows[0];
        var expected = (total.Expected < 100 ? Format.Significant(3) : Format.Count).Show(total.Expected);
        return $"The deaths are {total.Ratio:0.0%} of the {expected} that {study.Title} expects "
            + $"(95% interval {Span(total.Interval)})."
            + (total.RatioByAmounts is { } ratio
                ? $" Weighted by amounts of pension, they are {ratio:0.0%} ({Span(total.IntervalByAmounts)})."
                : "");
    }

    private static string Span(Interval? interval) => $"{interval?.Low:0.0%} to {interval?.High:0.0%}";

    private static string Factor(RatingFit fit, FactorTest test)
    {
        var chance = test.PValue < 0.001 ? "p < 0.001" : $"p = {test.PValue:0.000}";
        if (test.PValue >= Significance)
        {
            return $"Mortality does not clearly differ by {test.Factor} ({chance}).";
        }

        RatingTerm[] levels = [.. fit.Terms.Where(term => term.Factor == test.Factor).OrderBy(term => term.Multiplier)];
        return $"Mortality differs by {test.Factor} ({chance}): for '{levels[0].Level}' it is "
            + $"{levels[0].Multiplier / levels[^1].Multiplier:0%} of that for '{levels[^1].Level}'.";
    }
}
