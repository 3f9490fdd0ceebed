namespace Longevity;

/// <summary>The chance of living to a birthday from the first one of its curve.</summary>
public sealed record SurvivalPoint
{
    private readonly Core.SurvivalPoint value;

    internal SurvivalPoint(Core.SurvivalPoint value) => this.value = value;

    /// <summary>The exact age.</summary>
    public int Age => value.Age;

    /// <summary>The Kaplan-Meier estimate, where a life is at risk from its entry.</summary>
    public double Observed => value.Observed;

    /// <summary>Its 95% interval, from Greenwood's variance.</summary>
    public Interval Interval => new(value.Interval);

    /// <summary>The same chance on the mean expected force of the lives at each age.</summary>
    public double Expected => value.Expected;
}

/// <summary>Member records, compared with a table or with Gompertz's law.</summary>
/// <remarks>It is immutable, and gives the same results when many threads use it at once.</remarks>
public sealed class ExperienceResult
{
    private readonly Core.ExperienceResult value;

    internal ExperienceResult(Core.ExperienceResult value)
    {
        this.value = value;
        Rows = value.Rows.Select(row => new ExperienceRow(row)).Freeze();
        Fit = value.Fit.IsOk ? new(value.Fit.ResultValue) : null;
    }

    /// <summary>In all, and then by sex, five-year band of age, year, band of pension and each factor.</summary>
    public IReadOnlyList<ExperienceRow> Rows { get; }

    /// <summary>The rating fit; null on a table where a sex has no deaths.</summary>
    public RatingFit? Fit { get; }

    /// <summary>Why there is no fit; null if there is one.</summary>
    public string? FitUnavailable => value.Fit.IsOk ? null : Core.ProblemModule.describe(value.Fit.ErrorValue);

    /// <summary>What a user should know about the table.</summary>
    public IReadOnlyList<string> Warnings => value.Warnings.Freeze();

    /// <summary>One sex's experience at each age last birthday that it has.</summary>
    public IReadOnlyList<(int Age, ExperienceRow Row)> ByAge(Sex sex) =>
        Core.ExperienceStudy.byAge(sex.ToCore(), value)
            .Select(each => (each.Item1, new ExperienceRow(each.Item2))).Freeze();

    /// <summary>The same at each age in each calendar year. The year is null where the records have no dates.</summary>
    public IReadOnlyList<(int Age, int? Year, ExperienceRow Row)> ByAgeAndYear(Sex sex) =>
        Core.ExperienceStudy.byAgeAndYear(sex.ToCore(), value)
            .Select(each => (each.Item1, each.Item2.ToNullable(), new ExperienceRow(each.Item3))).Freeze();

    /// <summary>
    /// One sex's Kaplan-Meier survival beside the expected, over the longest run of ages that have ten years of
    /// exposure each.
    /// </summary>
    public IReadOnlyList<SurvivalPoint> Survival(Sex sex) =>
        Core.ExperienceStudy.survival(sex.ToCore(), value).Select(point => new SurvivalPoint(point)).Freeze();
}
