namespace Longevity.Jobs;

/// <summary>The tables of a study of member records. None holds a person's row.</summary>
internal static class ExperienceTables
{
    private static readonly Format Ratio = Format.Percent(1);
    private static readonly Format Deaths = Format.Fixed(1);

    public static void Add(JobExperience job, BaselineStudy[] studies, Output output)
    {
        // A weighted count of deaths need not be whole.
        var actual = job.Observation.Weights is null ? Format.Count : Deaths;
        AddRatios(studies, actual, output);
        AddFactors(studies, output);
        AddFits(job, studies, output);
        AddExposures(job, studies, actual, output);
        AddSurvival(job, studies, output);
        output.Notes.Add("For the exposure and deaths at each age in each year, use --show exposures.");
    }

    private static void AddRatios(BaselineStudy[] studies, Format actual, Output output) =>
        output.Table("experience", "Actual over expected deaths", Each(studies, result => result.Rows))
            .Label("projection", "Projection", each => each.Name)
            .Label("by", "By", each => each.Item.By)
            .Meaning("all, sex, age, year, amount or a factor's name")
            .Label("level", "Level", each => each.Item.Level)
            .Number("exposure", "Exposure (years)", each => each.Item.Exposure, Format.Count, Shown.InReport)
            .Number("actual", "Actual deaths", each => each.Item.Actual, actual)
            .Number("expected", "Expected deaths", each => each.Item.Expected, Deaths)
            .Number("ratio", "A/E by lives", each => each.Item.Ratio, Ratio)
            .Number("interval.low", "95% low", each => each.Item.Interval?.Low, Ratio)
            .Number("interval.high", "95% high", each => each.Item.Interval?.High, Ratio)
            .Number("ratioByAmounts", "A/E by amounts", each => each.Item.RatioByAmounts, Ratio)
            .Number(
                "standardErrorByAmounts",
                "Standard error by amounts",
                each => each.Item.StandardErrorByAmounts,
                Ratio,
                Shown.InReport)
            .Number(
                "intervalByAmounts.low",
                "95% low by amounts",
                each => each.Item.IntervalByAmounts?.Low,
                Ratio,
                Shown.InReport)
            .Number(
                "intervalByAmounts.high",
                "95% high by amounts",
                each => each.Item.IntervalByAmounts?.High,
                Ratio,
                Shown.InReport)
            .Number("credibility", "Credibility", each => each.Item.Credibility, Format.Percent(0), Shown.InReport)
            .Number(
                "credibilityByAmounts",
                "Credibility by amounts",
                each => each.Item.CredibilityByAmounts,
                Format.Percent(0),
                Shown.InFiles)
            .Number("fitted", "Fitted deaths", each => each.Item.Fitted, Deaths, Shown.InFiles)
            .Number("ratioToFit", "Actual over fitted", each => each.Item.RatioToFit, Ratio, Shown.InFiles)
            .Captioned(
                "A/E is actual over expected deaths: below 100%, the members live longer than expected. The interval "
                + "is the exact Poisson one, by lives.");

    private static void AddFactors(BaselineStudy[] studies, Output output)
    {
        var (coefficient, multiplier) = (Format.Fixed(4), Format.Significant(4));
        output.Table("factors", "Rating factors", Each(studies, result => result.Fit?.Terms ?? []))
            .Label("projection", "Projection", each => each.Name)
            .Label("factor", "Factor", each => each.Item.Factor)
            .Label("level", "Level", each => each.Item.Level)
            .Number("coefficient", "Coefficient", each => each.Item.Coefficient, coefficient)
            .Number("standardError", "Standard error", each => each.Item.StandardError, coefficient)
            .Number("multiplier", "Multiplier", each => each.Item.Multiplier, multiplier)
            .Number("interval.low", "95% low", each => each.Item.Interval?.Low, multiplier)
            .Number("interval.high", "95% high", each => each.Item.Interval?.High, multiplier)
            .Number("blendedMultiplier", "After credibility", each => each.Item.BlendedMultiplier, multiplier)
            .Captioned(
                "A life's force of mortality is multiplied by its baseline's multiplier, and by that of its level of "
                + "each factor. A level with no coefficient is its factor's reference.");
        output.Table("factorTests", "Tests of the factors", Each(studies, result => result.Fit?.Tests ?? []))
            .Label("projection", "Projection", each => each.Name)
            .Label("factor", "Factor", each => each.Item.Factor)
            .Number("statistic", "Likelihood-ratio statistic", each => each.Item.Statistic, Format.Fixed(2))
            .Count("degreesOfFreedom", "Degrees of freedom", each => each.Item.DegreesOfFreedom)
            .Number("pValue", "p-value", each => each.Item.PValue, Format.Significant(2))
            .Captioned("Each test leaves out one factor. A p-value below 0.05 is evidence that the factor matters.");
    }

    private static void AddFits(JobExperience job, BaselineStudy[] studies, Output output) =>
        output.Table("fits", "Fits", studies)
            .Label("projection", "Projection", study => study.Name)
            .Text("weighting", "Weighting", _ => Names.Of(job.Options.Weighting))
            .Number("logLikelihood", "Log-likelihood", study => study.Result?.Fit?.LogLikelihood, Format.Fixed(2))
            .Number("aic", "AIC", study => study.Result?.Fit?.Aic, Format.Fixed(2))
            .Remark("unavailable", "Unavailable", study => study.Result?.FitUnavailable)
            .Remark("failed", "Failed", study => study.Failed)
            .Captioned("On the same records and weighting, a lower AIC is a better fit.");

    private static void AddExposures(JobExperience job, BaselineStudy[] studies, Format actual, Output output)
    {
        var cells = Each(studies, result =>
            from sex in job.Records.Sexes
            from cell in result.ByAgeAndYear(sex)
            select (Sex: sex, cell.Age, cell.Year, cell.Row));
        output.Table("exposures", "Exposure and deaths by age and year", cells, Shown.InFiles)
            .Label("projection", "Projection", each => each.Name)
            .Label("sex", "Sex", each => Names.Of(each.Item.Sex))
            .Label("age", "Age", each => each.Item.Age)
            .Count("year", "Year", each => each.Item.Year, Format.Whole)
            .Number("exposure", "Exposure (years)", each => each.Item.Row.Exposure, Format.Fixed(2))
            .Number("actual", "Actual deaths", each => each.Item.Row.Actual, actual)
            .Number("expected", "Expected deaths", each => each.Item.Row.Expected, Format.Fixed(2));
    }

    private static void AddSurvival(JobExperience job, BaselineStudy[] studies, Output output)
    {
        var points = Each(studies, result =>
            from sex in job.Records.Sexes
            from point in result.Survival(sex)
            select (Sex: sex, Point: point));
        output.Table("survival", "Survival to each birthday", points, Shown.InFiles)
            .Label("projection", "Projection", each => each.Name)
            .Label("sex", "Sex", each => Names.Of(each.Item.Sex))
            .Label("age", "Age", each => each.Item.Point.Age)
            .Number("observed", "Kaplan-Meier", each => each.Item.Point.Observed, Ratio)
            .Number("interval.low", "95% low", each => each.Item.Point.Interval.Low, Ratio)
            .Number("interval.high", "95% high", each => each.Item.Point.Interval.High, Ratio)
            .Number("expected", "Expected", each => each.Item.Point.Expected, Ratio);
    }

    private static IEnumerable<(string Name, T Item)> Each<T>(
        BaselineStudy[] studies, Func<ExperienceResult, IEnumerable<T>> items) =>
        from study in studies
        where study.Result is not null
        from item in items(study.Result!)
        select (study.Name, item);
}
