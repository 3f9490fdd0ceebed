using System.CommandLine;

namespace Longevity.Cli;

/// <summary>The options that choose data and models, which fit, forecast and backtest share.</summary>
/// <param name="defaultModels">The models where none is named.</param>
/// <param name="pooled">Whether several populations may be given.</param>
internal sealed class ModelOptions(string[] defaultModels, bool pooled = false)
{
    private readonly ModelData data = new(pooled);

    private readonly Option<IReadOnlyList<string>?> models = Options.List(
        "--model",
        "NAME,...",
        $"Any of {Words.List(ModelChoice.Presets)}; by default {Words.List(defaultModels)}.",
        name => Names.Choose("--model", name, [.. ModelChoice.Presets.Select(preset => (preset, preset))]));

    private readonly Option<Link?> link =
        Options.Choice<Link>("--link", "The link function, in place of each model's default");

    private readonly Option<int?> clip = Options.Whole(
        "--clip", "Drop the N oldest and N youngest cohorts; by default 3 if a model has a cohort term, else 0.");

    private readonly Option<double?> cohortAge = Options.Number(
        "--cohort-age", "The age at which the cohort effect of m8 vanishes.");

    private readonly Option<CohortWeight?> cohortWeight = Options.Choice<CohortWeight>(
        "--cohort-weight", "How the cohort effect of rh varies with age");

    public Symbol[] All => [.. data.All, models, link, clip, cohortAge, cohortWeight];

    /// <summary>Reads the one population, and records it among the assumptions with its warnings.</summary>
    public (MortalityData Data, IReadOnlyList<MortalityModel> Models, FitOptions Options) Read(Session session)
    {
        var (populations, chosen, options) = ReadAll(session);
        return (populations.Single().Data, chosen, options);
    }

    /// <summary>The same for each of several populations, with its name.</summary>
    public ((string Name, MortalityData Data)[] Populations, MortalityModel[] Models, FitOptions Options) ReadAll(
        Session session)
    {
        var names = session.Get(models)?.Distinct().ToArray() ?? defaultModels;
        OnlyFor("m8", names, cohortAge, session.Get(cohortAge));
        OnlyFor("rh", names, cohortWeight, session.Get(cohortWeight));
        var chosen = Array.ConvertAll(names, name =>
            new ModelChoice(name, session.Get(link), session.Get(cohortAge), session.Get(cohortWeight)).Model());
        return (data.Read(session), chosen, new() { Clip = session.Get(clip) });
    }

    private static void OnlyFor(string model, string[] names, Option option, object? value)
    {
        if (value is not null && !names.Contains(model))
        {
            throw new InvalidInputException(option.Name, $"this applies to {model} alone", $"add {model} to --model");
        }
    }
}
