namespace Longevity.Jobs;

/// <summary>Model averaging over projections that come earlier in the job.</summary>
internal sealed class MixtureRecipe(ProjectionSection section) : ProjectionRecipe(section)
{
    private static readonly JobKey<Entry> Weights = JobKey.Unparsed(
        "weights",
        "The probabilities of projections defined earlier, as in `{ lc = 0.6, cbd = 0.4 }`. They sum to 1, and "
            + "none of them is itself a mixture.",
        new KeyType.Map(KeyType.Number));

    private readonly (double Weight, ProjectionRecipe Recipe)[] parts =
        section.Keys.Get(Weights).Pairs() is { Count: > 0 } pairs
            ? [.. pairs.Select(part => (part.Number(), Earlier(section, part)))]
            : throw section.Keys.Error(Weights.Name, "there are none", "write them as in { lc = 0.5, cbd = 0.5 }");

    public static ProjectionKind Kind { get; } = new(
        "mixture",
        "the mixture",
        "A blend of projections. Each scenario is drawn from one of them, chosen at random.",
        [Weights],
        section => new MixtureRecipe(section));

    public override IReadOnlyList<Sex> Sexes => [.. parts.SelectMany(part => part.Recipe.Sexes).Distinct()];

    public override bool NeedsSex => parts.Any(part => part.Recipe.NeedsSex);

    public override Sex? Sex => parts[0].Recipe.Sex;

    public override int LastYear => parts.Max(part => part.Recipe.LastYear);

    public override Projection Make(Sex? sex) =>
        Projection.Mix([.. parts.Select(part => (part.Weight, Section.All.Get(part.Recipe, sex)))]);

    public override Projection MakeForBothSexes() => Projection.Mix([.. parts.Select(part =>
        (part.Weight, Section.All.ForBook(part.Recipe, [Longevity.Sex.Male, Longevity.Sex.Female])))]);

    private static ProjectionRecipe Earlier(ProjectionSection section, Entry part) =>
        section.IsNotEarlier(part.Key)
            ? throw part.Error("a mixture can hold only projections that come before it", "move it after its parts")
            : section.All.Reference(part.KeyAsValue()) is var recipe and not MixtureRecipe
                ? recipe
                : throw part.Error("a mixture cannot hold another", "name that one's parts, with their weights");
}
