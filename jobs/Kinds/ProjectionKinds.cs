namespace Longevity.Jobs;

/// <summary>A kind of [[projection]].</summary>
/// <param name="Name">The model that chooses it.</param>
/// <param name="Title">Its name in a sentence, as in "Under Lee-Carter".</param>
/// <param name="Meaning">What it is, in a sentence or two.</param>
/// <param name="Keys">Its keys.</param>
/// <param name="Read">Reads every key, and does no other work.</param>
internal sealed record ProjectionKind(
    string Name, string Title, string Meaning, IReadOnlyList<JobKey> Keys,
    Func<ProjectionSection, ProjectionRecipe> Read)
    : Kind(Name, Meaning, Keys);

/// <summary>The built-in kinds of projection. Each recipe describes its own.</summary>
internal static class ProjectionKinds
{
    public static IReadOnlyList<ProjectionKind> All { get; } =
    [
        .. FittedRecipe.Kinds,
        FittedRecipe.AdaptiveKind,
        BlockBootstrapRecipe.Kind,
        LiLeeRecipe.Kind,
        TableRecipe.Kind,
        MixtureRecipe.Kind,
        ScenariosRecipe.Kind,
    ];
}

/// <summary>The keys that several kinds of projection take.</summary>
internal static class ProjectionKeys
{
    public static readonly JobKey<Closure> Closure = JobKey.Choice<Closure>(
        "closure", "How rates are extrapolated past the last age.").Or(Longevity.Closure.DenuitGoderniaux);

    public static readonly JobKey<YearRange?> Window = JobKey.Years(
        "window",
        "The years from which the trend and its volatility are estimated. The model itself is fitted to all the years.")
        .Optional("all");

    public static readonly JobKey<Variance> Variance = JobKey.Choice<Variance>(
        "variance", "How the variance of the yearly shocks is estimated.").Or(Longevity.Variance.MaximumLikelihood);

    public static readonly JobKey<bool> DriftUncertainty = JobKey.Flag(
        "drift-uncertainty", "Whether the scenarios and the intervals include the uncertainty in the estimated drift.")
        .Or(false);
}
