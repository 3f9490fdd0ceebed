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
    public const string Adaptive = "adaptive";

    public const string LeeCarter = "lc";

    /// <summary>For a run whose risk comes from Lee-Carter alone. The manual's page on models has the method.</summary>
    public const string LeeCarterRecord =
        "The risk here comes from Lee-Carter alone. In forecasts from 1979-2009 for six countries, its 95% intervals "
        + "for a cohort's survival held about three outcomes in four, even with drift uncertainty. Compare it with the "
        + "adaptive model, whose intervals held over nine in ten.";

    public static readonly (string Name, Trend Trend)[] Trends =
        [("random-walk", Trend.RandomWalk), ("arima", Trend.Arima), ("linear-drift", Trend.LinearDrift)];

    /// <summary>Each preset's name in a job, its name in a sentence, and its model.</summary>
    private static readonly Preset[] All =
    [
        new(Adaptive, "the adaptive model", _ => MortalityModel.Adaptive),
        new(LeeCarter, "Lee-Carter", _ => MortalityModel.LeeCarter),
        new("cbd", "Cairns-Blake-Dowd", _ => MortalityModel.Cbd),
        new("apc", "the age-period-cohort model", _ => MortalityModel.Apc),
        new("rh", "Renshaw-Haberman", choice => choice.CohortWeight == Jobs.CohortWeight.Fitted
            ? MortalityModel.RenshawHaberman.WithCohort(AgeFunction.Fitted)
            : MortalityModel.RenshawHaberman),
        new("m6", "M6", _ => MortalityModel.M6),
        new("m7", "M7", _ => MortalityModel.M7),
        new("m8", "M8", choice => MortalityModel.M8(choice.CohortAge ?? throw new InvalidInputException(
            "cohort-age", "m8 needs the age at which its cohort effect vanishes", "give one, such as 110"))),
        new("cbdx", "CBDX", _ => MortalityModel.Cbdx),
        new("reduced-plat", "the reduced Plat model", _ => MortalityModel.ReducedPlat),
        new("plat", "the Plat model", _ => MortalityModel.Plat),
        new("general", "the general procedure", _ => MortalityModel.General),
    ];

    public static IReadOnlyList<string> Presets { get; } = Array.ConvertAll(All, preset => preset.Name);

    /// <summary>False holds the cohort effect to no linear trend.</summary>
    public bool CohortTrend { get; init; } = true;

    public MortalityModel Model()
    {
        var preset = All.First(each => each.Name == Name).Model(this);
        var model = CohortTrend ? preset : preset.WithoutCohortTrend();
        return Link is { } link ? model.WithLink(link) : model;
    }

    /// <summary>A preset's name in a sentence, such as "Lee-Carter" for <c>lc</c>.</summary>
    public static string Title(string name) => All.First(each => each.Name == name).Title;

    /// <summary>That title as it stands alone in a table or a chart, such as "Plat" for "the Plat model".</summary>
    public static string Label(string name) => Words.Capital(
        Title(name).Replace("the ", "", StringComparison.Ordinal).Replace(" model", "", StringComparison.Ordinal));

    /// <summary>The title, with the preset's name where it differs, since options and files use it.</summary>
    public static string InWords(string name) => Words.Titled(Title(name), name);

    /// <summary>The model's link and terms, in words.</summary>
    public static string Describe(MortalityModel model)
    {
        if (model.Name == Adaptive)
        {
            return "ln m has an age curve, smooth period terms whose trends can change, passing shocks and a "
                + "cohort term";
        }

        string?[] terms =
        [
            model.HasStaticAge ? "a static age term" : null,
            $"{Words.Count(model.PeriodTerms.Count, "period term")} "
                + $"(age shape {string.Join("; ", model.PeriodTerms.Select(term => term.Name))})",
            model.CohortTerm is { } cohort ? $"a cohort term (age shape {cohort.Name})" : null,
        ];
        return $"{(model.Link == Longevity.Link.Log ? "ln m" : "logit q")} has {Words.List(terms.OfType<string>())}";
    }

    private sealed record Preset(string Name, string Title, Func<ModelChoice, MortalityModel> Model);
}
