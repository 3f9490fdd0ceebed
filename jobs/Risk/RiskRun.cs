namespace Longevity.Jobs;

/// <summary>Values a book, its capital, and its hedges and reinsurance.</summary>
internal static class RiskRun
{
    /// <summary>Enough for a model's expectancies to about 0.02 years, at a small share of the book's cost.</summary>
    private const int ExpectancyPaths = 1024;

    public static string[] TableKeys =>
    [
        "books", "groups", "quantiles", "riskMargins", "cashFlows", "capital",
        "hedges", "notionals", "crossChecks", "swaps", "marks", "balanceSheets", "sidecars", "expectancies",
        "verdicts", "stresses", "hedgedStresses", "movements",
    ];

    public static void Run(RunContext run, JobFile file)
    {
        var (job, output) = (new JobSections(run, file), run.Output);
        var analysis = new RiskAnalysis(run, job);
        output.Title = $"Longevity risk at {job.Options.Date:d MMMM yyyy}";
        RiskSummary.Add(analysis, output);
        VerdictTable.Add(analysis, output);
        BookTables.Add(analysis, output);
        StressTables.AddMovements(analysis, output);
        HedgeTables.Add(analysis, output);
        StressTables.Add(analysis, output);
        BookTables.AddDetails(analysis, output);
        var fewer = job.Options.Simulation with { Paths = Math.Min(job.Options.Simulation.Paths, ExpectancyPaths) };
        ExpectancyTable.Add(output, analysis.BySex, job.Options with { Simulation = fewer });
        output.DeferCharts(_ => VerdictCharts.Of(analysis, output).Concat(RiskCharts.Of(analysis)));
        job.Projections.NoteLeeCarterAlone();
        analysis.Record(output);
    }
}
