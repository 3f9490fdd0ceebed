namespace Longevity.Jobs;

/// <summary>Prices every contract on every projection by every method.</summary>
internal static class PriceRun
{
    private const int MostRows = 100_000;

    /// <summary>The tables that are given only if the prices are to be explained.</summary>
    public static string[] ExplanationKeys => ["legs", "cashFlows"];

    public static string[] TableKeys =>
        ["results", "sensitivities", "calibrations", "projections", "crossCorrelations", .. ExplanationKeys];

    public static void Run(RunContext run, JobFile file, bool explain)
    {
        var (job, output) = (new JobSections(run, file), run.Output);
        if (job.Contracts.Sections.Count == 0 || job.Methods.Sections.Count == 0)
        {
            var noun = job.Contracts.Sections.Count == 0 ? "contract" : "method";
            throw file.Error(
                $"the job has no {noun}",
                $"add a [[{noun}]]{(file.Has(JobBook.Type) ? ", or use longevity risk" : "")}");
        }

        var rows = (long)job.Contracts.Sections.Count * job.Projections.Sections.Count * job.Methods.Sections.Count;
        if (rows > MostRows)
        {
            throw file.Error($"the job asks for {rows:N0} prices, and the most is {MostRows:N0}", "split the job");
        }

        var study = new PriceStudy(run, job, explain);
        output.Title = $"Prices at {job.Options.Date:d MMMM yyyy}";
        PriceSummary.Add(study, output);
        PriceTables.Add(study, output, explain);
        output.DeferCharts(cancellation => PriceCharts.Of(study, cancellation));
        job.Projections.NoteLeeCarterAlone();
        job.Record(output);
    }
}
