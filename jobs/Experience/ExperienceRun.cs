namespace Longevity.Jobs;

/// <summary>The member records on one baseline: a table projection, or Gompertz's law.</summary>
/// <param name="Name">The projection's name, or <c>gompertz</c>.</param>
/// <param name="Title">How a sentence names it.</param>
/// <param name="Result">Null where the fit failed.</param>
/// <param name="Failed">Why it failed.</param>
internal sealed record BaselineStudy(string Name, string Title, ExperienceResult? Result, string? Failed)
{
    public IReadOnlyList<ExperienceRow> Rows => Result?.Rows ?? [];
}

/// <summary>Compares a scheme's member records with each table, and fits its rating factors.</summary>
internal static class ExperienceRun
{
    public static string[] TableKeys => ["experience", "factors", "factorTests", "fits", "exposures", "survival"];

    public static void Run(RunContext run, JobFile file)
    {
        if (!file.Has(JobExperience.Type))
        {
            throw file.Error(
                "the job has no member records",
                "add an [experience] section, or start from longevity init experience");
        }

        var all = file.Has(JobProjections.Type) ? new JobSections(run, file, discounts: false).Projections : null;

        // The job's curve has been checked, and plays no part here.
        run.Output.Assumptions.RemoveAll(each => each.Subject == "Discounting");
        var (job, output) = (all?.Experience ?? new(run, file, null), run.Output);
        if (job is { Baseline: Baseline.Table, Tables: [] })
        {
            throw job.Keys.Error(
                "baseline",
                "the job has no table to compare the records with",
                "add a [[projection]] with model = \"table\", or give baseline = \"gompertz\"");
        }

        run.WithProgress("Reading", _ => job.Records);
        var studies = run.WithProgress("Fitting", _ => job.Baseline == Baseline.Gompertz
            ? [Study(job, output, null)]
            : Array.ConvertAll(job.Tables, table => Study(job, output, table)));
        output.Title = "Mortality experience" + (job.Observation is { From: { } from, To: { } to }
            ? $", {from:d MMM yyyy} to {to:d MMM yyyy}"
            : "");
        ExperienceSummary.Add(job, studies, output);
        ExperienceTables.Add(job, studies, output);
        output.DeferCharts(_ => ExperienceCharts.Of(job, studies));
        Record(job, output, all);
        file.Record();
    }

    private static BaselineStudy Study(JobExperience job, Output output, TableRecipe? table)
    {
        var (name, title) = table is null ? (Names.Of(Baseline.Gompertz), "Gompertz's law") : (table.Name, table.Title);
        try
        {
            var result = job.Study(table?.Name);
            output.Warn(
                result.Warnings.Append(result.FitUnavailable).OfType<string>().Select(each => $"{name}: {each}"));
            return new(name, title, result, null);
        }
        catch (FailedFitException failure) when (job.Baseline == Baseline.Table && job.Tables.Length > 1)
        {
            output.Fail(failure.Message);
            return new(name, title, null, failure.Message);
        }
    }

    private static void Record(JobExperience job, Output output, JobProjections? all)
    {
        // Nothing here is random, so the job's seed and paths are no part of the results.
        output.Seed = null;
        output.Settings.Remove("paths");
        output.Settings.Remove("bootstrap");
        output.Assume("Expected deaths", job.Baseline == Baseline.Gompertz
            ? "The force of mortality grows exponentially with the exact age, and is fitted to these records."
            : "The table's force of mortality is constant at each age last birthday in each calendar year.");
        foreach (var table in job.Baseline == Baseline.Table ? job.Tables : [])
        {
            output.Assume($"Projection {table.Name}", all!.Sections[table.Name].Describe());
        }

        if (job is { Baseline: Baseline.Gompertz, Tables.Length: > 0 })
        {
            output.Warn("The baseline is Gompertz's law, so the job's tables are not used.");
        }
    }
}
