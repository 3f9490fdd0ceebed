namespace Longevity.Jobs;

/// <summary>Takes the scenarios out of one of a job's projections.</summary>
internal static class ScenarioExport
{
    /// <summary>They are for each sex where the projection has rates for each, as in a book of both.</summary>
    /// <returns>The scenarios, and the projection's name in a sentence.</returns>
    public static (ScenarioSet Scenarios, string Title) Simulate(
        RunContext run, JobFile file, string? name, AgeRange? ages, YearRange? years)
    {
        var job = new JobSections(run, file, discounts: false);
        var all = job.Projections;
        var recipe = (name, all.Sections.Keys.ToArray()) switch
        {
            (null, [var only]) => all[only],
            (null, var several) => throw new InvalidInputException(
                "projection", "the job has several", $"choose {Words.List(several, "or")}"),
            (_, var names) => all[Names.Choose("projection", name, [.. names.Select(each => (each, each))])],
        };
        var projection = all.ForBook(recipe, [Sex.Male, Sex.Female]);
        var span = ages ?? projection.Ages;
        run.Output.Warn(projection.Warnings);
        if (recipe is TableRecipe { IsScaledToExperience: true })
        {
            run.Output.Warn("The fit to experience belongs to a book's own lives, so it is not used in these rates.");
        }

        var scenarios = projection.Simulate(
            span,
            years ?? new(projection.LastYear, job.Options.Date!.Value.Year + 1 + span.Last - span.First),
            job.Options.Simulation,
            run.Cancellation);
        return (scenarios, recipe.Title);
    }
}
