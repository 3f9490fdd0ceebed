namespace Longevity.Jobs;

/// <summary>The index in [population], and the gap between it and the book's own population.</summary>
internal sealed class LiLeeRecipe(ProjectionSection section) : ProjectionRecipe(section)
{
    private static readonly JobKey<Entry> BookPopulation = JobKey.Unparsed(
        "book-population",
        "The book's own experience, as a table with the keys of `[population]`.",
        new KeyType.TableOf(JobPopulation.Type.Keys));

    private readonly JobPopulation book = new(
        section.Keys.Get(BookPopulation).Section(JobPopulation.Type.Keys), section.All.Output, "Book's population");

    private readonly DataRange range = DataRange.Read(section.Keys);

    private readonly Closure closure = section.Keys.Get(ProjectionKeys.Closure);

    private readonly DynamicsOptions dynamics = new()
    {
        Window = section.Keys.Get(ProjectionKeys.Window),
        Variance = section.Keys.Get(ProjectionKeys.Variance),
        DriftUncertainty = section.Keys.Get(ProjectionKeys.DriftUncertainty),
    };

    public static ProjectionKind Kind { get; } = new(
        "li-lee",
        "Li-Lee",
        "Measures basis risk in `risk`. It models the index population, and the book's difference from it (Li "
            + "and Lee, 2005).",
        [
            BookPopulation, .. DataRange.Keys, ProjectionKeys.Window, ProjectionKeys.Variance,
            ProjectionKeys.DriftUncertainty, ProjectionKeys.Closure,
        ],
        section => new LiLeeRecipe(section));

    public override bool HasSexes => base.HasSexes || book.Choice.Sexes.Count > 1;

    public override MortalityData Data(Sex? sex = null) => range.Of(base.Data(sex), Section);

    public override Projection Make(Sex? sex) => For([sex]);

    public override Projection MakeForBothSexes() => For([Longevity.Sex.Male, Longevity.Sex.Female]);

    /// <summary>A population that offers no choice of sex is used as it is.</summary>
    private Projection For(IReadOnlyList<Sex?> sexes)
    {
        (Sex, MortalityData)[] Members(JobPopulation population, Func<Sex?, MortalityData> read) =>
            population.Choice.Sexes.Count > 1
                ? [.. sexes.Select(sex => (sex ?? Longevity.Sex.Total, read(sex)))]
                : [(Longevity.Sex.Total, read(null))];

        return Projection.LiLee(Members(Section.Population, Data), Members(book, book.Data), dynamics, closure);
    }
}
