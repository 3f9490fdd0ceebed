namespace Longevity.Jobs;

/// <summary>Gives the fixed leg that one of a job's indemnity swaps implies, as its key `fixed-leg` reads it.</summary>
internal static class FixedLegRun
{
    public static string[] TableKeys => ["fixedLeg"];

    /// <param name="run">The run.</param>
    /// <param name="file">The job.</param>
    /// <param name="hedge">The swap; null where the job has only one that implies a leg.</param>
    /// <param name="projection">The projection whose best estimate it follows; null for the verdict's.</param>
    /// <param name="interval">How often the leg pays.</param>
    public static void Run(RunContext run, JobFile file, string? hedge, string? projection, LegInterval interval)
    {
        var (job, output) = (new JobSections(run, file), run.Output);
        var (keys, hedges) = (new JobBook(file), new JobHedges(job));
        var swap = Chosen(file, hedges, hedge);
        var names = job.Projections.ByPrecedence;
        var basis = projection is null
            ? names.First()
            : Names.Choose("projection", projection, [.. names.Select(name => (name, name))]);
        var valuation = new JobValuation(run, job, keys, [], []);
        var study = valuation.Study with
        {
            Projections = valuation.Failures.Failure("projection", basis) is { } failure
                ? throw failure
                : [valuation.Study.Projections.First(each => each.Name == basis)],
            Hedges = [(swap.Name, swap.Make())],
            Assets = null,
        };
        var result = job.Located(
            () => run.WithProgress("Valuing", progress => study.Run(progress, run.Cancellation)),
            hedges.Sections,
            keys.Sections);
        var outcome = result.Hedges[0].Outcome ?? throw result.Hedges[0].Problem!;
        var payments = outcome.FixedLeg(interval).Payments;

        output.Title = $"The fixed leg of {swap.Name}";
        output.Summary.Add(
            $"Under {job.Projections[basis].Title}, {swap.Title} has "
            + $"{Words.Count(payments.Count, "fixed payment")}, "
            + $"from {payments[0].Date:d MMMM yyyy}. They are worth {output.Money(outcome.Cost)} more than the "
            + $"{output.Money(outcome.Verdict.Received)} of pensions that it covers.");
        output.Table("fixedLeg", "Fixed leg", payments)
            .Label("date", "Date", row => $"{row.Date:yyyy-MM-dd}")
            .Money("amount", "Amount", row => row.Amount)
            .Captioned(
                "The amounts include the expected pension increases. Save them as CSV, and name that file as "
                    + "fixed-leg.");
        output.WarnSeriously(study.Projections);
        output.Warn(study.Book.Warnings);
        keys.Record(output);
        job.Record(output);
    }

    private static bool ImpliesLeg(JobHedge hedge) =>
        hedge.Kind == HedgeKinds.IndemnitySwap && hedge.Quote?.Leg is null;

    private static JobHedge Chosen(JobFile file, JobHedges hedges, string? name) =>
        (hedges.All.Where(ImpliesLeg).ToArray(), name) switch
        {
            ([], _) => throw file.Error(
                "the job has no indemnity swap with a fee or a method", "add one as a [[hedge]]"),
            ([var only], null) => only,
            (var several, null) => throw new InvalidInputException(
                "hedge", "the job has several swaps", $"name one of {Words.List(several.Select(each => each.Name))}"),
            (var swaps, _) => Names.Choose("hedge", name, [.. swaps.Select(each => (each.Name, each))]),
        };
}
