using System.CommandLine;

namespace Longevity.Cli;

/// <summary>A row of the results. Where a fit failed there is no study row, only the reason.</summary>
internal sealed record PriceRow(JobContract Contract, string Projection, string Method, StudyRow? Row, string? Failed)
{
    public Valuation? Valuation { get; } = Row?.Valuation;

    public double? InsurerPremium => Contract.Kind == "layered-bond" ? Valuation?.FloatingLeg : null;

    public Format Format => Contract.Figure.Format;
}

/// <summary>Prices every contract on every projection by every method.</summary>
internal sealed class PriceCommand : ComputeCommand
{
    private const int MostRows = 100_000;

    private readonly Argument<string?> file = new("JOB")
    {
        Description = "A job file. With none, a built-in study on a synthetic population is priced.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<bool> explain = Cli.Options.Flag(
        "--explain", "Show the dated cash flows, discount factors and legs behind each price.");

    public PriceCommand()
        : base("price", "Prices every contract on every projection by every method.") => Takes(file, explain);

    protected override string[] TableKeys =>
        ["results", "sensitivities", "calibrations", "projections", "crossCorrelations", "legs", "cashFlows"];

    protected override (Option<bool> Flag, string[] Keys)? FlaggedTables => (explain, ["legs", "cashFlows"]);

    protected override void Compute(Session session, Output output)
    {
        var job = new Job(session, JobFile.OpenOrBuiltIn(session, session.Get(file), Name));
        if (job.Contracts.Sections.Count == 0 || job.Methods.Sections.Count == 0)
        {
            var noun = job.Contracts.Sections.Count == 0 ? "contract" : "method";
            throw job.File.Error(
                $"the job has no {noun}", $"add a [[{noun}]]{(job.File.Has("book") ? ", or use longevity risk" : "")}");
        }

        var rows = (long)job.Contracts.Sections.Count * job.Projections.Sections.Count * job.Methods.Sections.Count;
        if (rows > MostRows)
        {
            throw job.File.Error($"the job asks for {rows:N0} prices, and the most is {MostRows:N0}", "split the job");
        }

        var study = new PriceStudy(session, job, explain: session.Get(explain) || session.WantsCharts);
        output.Title = $"Prices at {job.Options.Date:d MMMM yyyy}";
        PriceSummary.Add(study, output);
        PriceTables.Add(study, output, session.Get(explain));
        output.Charts.AddRange(session.WantsCharts ? PriceCharts.Of(study, session.Cancellation) : []);
        job.Record(output);
    }
}
