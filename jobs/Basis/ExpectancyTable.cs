namespace Longevity.Jobs;

/// <summary>The expectancies at 65 by which a basis is disclosed, for each projection and sex.</summary>
internal static class ExpectancyTable
{
    /// <summary>
    /// A projection that does not reach age 65, or the years needed, has the reason in place of them.
    /// </summary>
    public static Table Add(
        Output output, IEnumerable<(string Name, Sex? Sex, Projection Projection)> projections, PricerOptions options)
    {
        var years = Format.Fixed(2);
        return output.Table("expectancies", "Life expectancy at 65", projections.Select(each => Row(each, options)))
            .Label("projection", "Projection", row => row.Name)
            .LabelIfAny("sex", "Sex", row => row.Sex is { } sex ? Names.Of(sex) : null)
            .Number("periodNow", "Now, period", row => row.Found?.PeriodNow, years)
            .Number("cohortNow", "Now, cohort", row => row.Found?.CohortNow, years)
            .Number("periodAt45", "Aged 45, period", row => row.Found?.PeriodAt45, years)
            .Number("cohortAt45", "Aged 45, cohort", row => row.Found?.CohortAt45, years)
            .Remark("unavailable", "Unavailable", row => row.Unavailable)
            .Captioned(
                "Complete expectancies in years, for those who are 65 now and for those who will be in 20 years. A "
                + "period figure has one year's rates, and a cohort figure has the improvements after it too.");
    }

    private static (string Name, Sex? Sex, DisclosedExpectancies? Found, string? Unavailable) Row(
        (string Name, Sex? Sex, Projection Projection) each, PricerOptions options)
    {
        try
        {
            return (each.Name, each.Sex, each.Projection.Expectancies(each.Sex ?? Sex.Total, options), null);
        }
        catch (InvalidInputException refusal) when (
            refusal.Argument is "ages" or "year" or "years" or "table" or "improvement")
        {
            return (each.Name, each.Sex, null, $"{Words.Capital(refusal.Cause)}.");
        }
    }
}
