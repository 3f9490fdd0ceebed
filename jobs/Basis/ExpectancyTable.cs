namespace Longevity.Jobs;

/// <summary>A projection's expectancies for one sex, or why it has none.</summary>
internal sealed record ExpectancyRow(string Name, Sex? Sex, DisclosedExpectancies? Found, string? Unavailable);

/// <summary>The expectancies at 65 by which a basis is disclosed, for each projection and sex.</summary>
internal static class ExpectancyTable
{
    /// <summary>
    /// A projection that does not reach age 65, or the years needed, has the reason in place of them.
    /// </summary>
    public static Table Add(
        Output output, IEnumerable<(string Name, Sex? Sex, Projection Projection)> projections, PricerOptions options)
        => Add(output, projections.Select(each => Row(each, options)));

    public static Table Add(Output output, IEnumerable<ExpectancyRow> rows)
    {
        var years = Format.Fixed(2);
        return output.Table("expectancies", "Life expectancy at 65", rows)
            .Label("projection", "Projection", row => row.Name)
            .LabelIfAny("sex", "Sex", row => row.Sex is { } sex ? Names.Of(sex) : null)
            .Number("periodNow", "Aged 65 now, period", row => row.Found?.PeriodNow, years)
            .Number("cohortNow", "Aged 65 now, cohort", row => row.Found?.CohortNow, years)
            .Number("periodAt45", "Aged 45 now, period", row => row.Found?.PeriodAt45, years)
            .Number("cohortAt45", "Aged 45 now, cohort", row => row.Found?.CohortAt45, years)
            .Remark("unavailable", "Unavailable", row => row.Unavailable)
            .Captioned(
                "Complete life expectancies in years, for those aged 65 now and those who reach 65 in 20 years. A "
                + "period figure uses one calendar year's rates. A cohort figure allows for later improvements.");
    }

    public static ExpectancyRow Row((string Name, Sex? Sex, Projection Projection) each, PricerOptions options)
    {
        try
        {
            return new(each.Name, each.Sex, each.Projection.Expectancies(each.Sex ?? Sex.Total, options), null);
        }
        catch (InvalidInputException refusal) when (
            refusal.Argument is "ages" or "year" or "years" or "table" or "improvement")
        {
            return new(each.Name, each.Sex, null, $"{Words.Capital(refusal.Cause)}.");
        }
    }
}
