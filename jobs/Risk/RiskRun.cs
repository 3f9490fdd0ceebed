namespace Longevity.Jobs;

/// <summary>Values a book, its capital, and its hedges and reinsurance.</summary>
internal static class RiskRun
{
    public static string[] TableKeys =>
    [
        "books", "groups", "quantiles", "riskMargins", "cashFlows", "capital",
        "hedges", "notionals", "crossChecks", "swaps", "marks", "balanceSheets", "sidecars",
    ];

    public static void Run(RunContext run, JobFile file)
    {
        var (job, output) = (new JobSections(run, file), run.Output);
        var analysis = new RiskAnalysis(run, job);
        output.Title = $"Longevity risk at {job.Options.Date:d MMMM yyyy}";
        RiskSummary.Add(analysis, output);
        BookTables.Add(analysis, output);
        HedgeTables.Add(analysis, output);
        BookTables.AddDetails(analysis, output);
        output.DeferCharts(_ => RiskCharts.Of(analysis));
        analysis.Record(output);
    }
}
