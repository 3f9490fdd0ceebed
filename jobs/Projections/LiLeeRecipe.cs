namespace Longevity.Jobs;

/// <summary>The book's own population, fitted together with the index's in [population].</summary>
internal sealed class LiLeeRecipe(ProjectionKeys section) : ProjectionRecipe(section)
{
    private readonly JobPopulation book = new(
        section.Keys.Required("book-population").Section(), section.All.Output, "Book's population");

    private readonly Closure closure = section.Closure();

    private readonly DynamicsOptions dynamics = new()
    {
        Window = section.Keys["window"]?.Years(),
        Variance = section.Keys["variance"]?.Choice<Variance>() ?? default,
        DriftUncertainty = section.Keys["drift-uncertainty"]?.Flag() ?? false,
    };

    /// <summary>Whether the book's population has rates for each sex.</summary>
    public bool HasBookSexes => book.Choice.Sexes.Count > 1;

    public override Projection Make(Sex? sex) => For([sex]);

    /// <summary>A population that offers no choice of sex is used as it is.</summary>
    public Projection For(IReadOnlyList<Sex?> sexes)
    {
        (Sex, MortalityData)[] Members(JobPopulation population) => population.Choice.Sexes.Count > 1
            ? [.. sexes.Select(sex => (sex ?? Longevity.Sex.Total, population.Data(sex)))]
            : [(Longevity.Sex.Total, population.Data())];

        return Projection.LiLee(Members(Section.Population), Members(book), dynamics, closure);
    }
}
