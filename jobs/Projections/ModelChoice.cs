namespace Longevity.Jobs;

/// <summary>The age weight of Renshaw-Haberman's cohort effect.</summary>
internal enum CohortWeight
{
    Constant,
    Fitted,
}

/// <summary>
/// A preset and its options, as the command line and the job file name them. Equal choices fit alike.
/// </summary>
internal sealed record ModelChoice(string Name, Link? Link, double? CohortAge, CohortWeight? CohortWeight)
{
    public static readonly (string Name, Trend Trend)[] Trends =
        [("random-walk", Trend.RandomWalk), ("arima", Trend.Arima), ("linear-drift", Trend.LinearDrift)];

    public static IReadOnlyList<string> Presets { get; } =
        ["lc", "cbd", "apc", "rh", "m6", "m7", "m8", "cbdx", "reduced-plat", "plat", "general"];

    /// <summary>False holds the cohort effect to no linear trend.</summary>
    public bool CohortTrend { get; init; } = true;

    public MortalityModel Model()
    {
        var preset = Name switch
        {
            "lc" => MortalityModel.LeeCarter,
            "cbd" => MortalityModel.Cbd,
            "apc" => MortalityModel.Apc,
            "rh" when CohortWeight == Jobs.CohortWeight.Fitted =>
                MortalityModel.RenshawHaberman.WithCohort(AgeFunction.Fitted),
            "rh" => MortalityModel.RenshawHaberman,
            "m6" => MortalityModel.M6,
            "m7" => MortalityModel.M7,
            "m8" => MortalityModel.M8(CohortAge ?? throw new InvalidInputException(
                "cohort-age", "m8 needs the age at which its cohort effect vanishes", "give one, such as 110")),
            "cbdx" => MortalityModel.Cbdx,
            "reduced-plat" => MortalityModel.ReducedPlat,
            "plat" => MortalityModel.Plat,
            _ => MortalityModel.General,
        };
        var model = CohortTrend ? preset : preset.WithoutCohortTrend();
        return Link is { } link ? model.WithLink(link) : model;
    }

    /// <summary>The model's link and terms, in words.</summary>
    public static string Describe(MortalityModel model)
    {
        string?[] terms =
        [
            model.HasStaticAge ? "a static age term" : null,
            $"{Words.Count(model.PeriodTerms.Count, "period term")} "
                + $"(age shape {string.Join("; ", model.PeriodTerms.Select(term => term.Name))})",
            model.CohortTerm is { } cohort ? $"a cohort term (age shape {cohort.Name})" : null,
        ];
        return $"{(model.Link == Longevity.Link.Log ? "ln m" : "logit q")} has {Words.List(terms.OfType<string>())}";
    }
}
