namespace Longevity.Jobs;

/// <summary>A row of the results. Where a fit failed there is no study row, only the reason.</summary>
internal sealed record PriceRow(JobContract Contract, string Projection, string Method, StudyRow? Row, string? Failed)
{
    public Valuation? Valuation { get; } = Row?.Valuation;

    public double? InsurerPremium =>
        Valuation is not null && Contract.Made.Value is LayeredBond ? Valuation.FloatingLeg : null;

    public Format Format => Contract.Figure.Format;
}

/// <summary>
/// A job's prices. What needs a projection whose fit failed is left out of the study, and its rows say so.
/// </summary>
internal sealed class PriceStudy
{
    private readonly FitFailures fitFailures = new();

    public PriceStudy(RunContext run, JobSections job, bool explain)
    {
        Job = job;
        var all = job.Projections;
        Projections = run.WithProgress("Fitting", _ => fitFailures.Projections(all, name => Make(all[name])));
        var study = new Study
        {
            Projections = Projections,
            Contracts = fitFailures.Made(
                "contract", job.Contracts.Sections.Keys, name => job.Contracts[name].Made.Value),
            Methods = fitFailures.Made("method", job.Methods.All.Keys, name => job.Methods.All[name].Value),
            Curve = job.Curve,
            Options = job.Options,
            Bootstrap = job.Bootstrap,
            Explain = explain,
        };
        if (Projections.Length > 0 && study.Contracts.Count > 0 && study.Methods.Count > 0)
        {
            Result = job.Located(() => run.WithProgress(
                job.Bootstrap > 0 ? "Refitting" : "Pricing", progress => study.Run(progress, run.Cancellation)));
        }

        Rows = [.. AllRows()];
        run.Output.WarnSeriously(SeriousWarnings());
        run.Output.Warn((Result?.Warnings ?? []).Concat(OtherSexes()));
        foreach (var row in Rows.Where(row => row.Failed is not null))
        {
            run.Output.Fail(row.Row is null ? row.Failed! : $"'{row.Method}' on '{row.Projection}': {row.Failed}");
        }
    }

    public JobSections Job { get; }

    /// <summary>Those that could be made.</summary>
    public (string Name, Projection Projection)[] Projections { get; }

    /// <summary>Null if failed fits left nothing to price.</summary>
    public StudyResult? Result { get; }

    /// <summary>By contract, then projection, then method.</summary>
    public IReadOnlyList<PriceRow> Rows { get; }

    /// <summary>A projection that is given by sex has the one sex that every contract names, or else both.</summary>
    private Projection Make(ProjectionRecipe recipe)
    {
        Sex[] named = [.. Job.Contracts.All.SelectMany(each => each.Sexes.DefaultIfEmpty(Sex.Total)).Distinct()];
        return recipe.NeedsSex && named is not [Sex.Total]
            ? Job.Projections.ForBook(recipe, named)
            : Job.Projections.Get(recipe);
    }

    /// <summary>Each once, after the names of the projections that have it, as the study words its warnings.</summary>
    private IEnumerable<string> SeriousWarnings() =>
        from each in Projections
        from warning in each.Projection.SeriousWarnings
        group each.Name by warning into names
        select $"{string.Join(", ", names)}: {names.Key}";

    private IEnumerable<string> OtherSexes() =>
        from contract in Job.Contracts.All
        from sex in contract.Sexes
        from projection in Projections
        where !Job.Projections[projection.Name].NeedsSex
        let own = Job.Projections[projection.Name].Sex
        where own is null ? contract.Sexes.Count > 1 : own != sex
        select $"{contract.Name} names a {Names.Of(sex)} life, but is priced on the one set of rates that "
            + $"{projection.Name} has. In a book, risk gives each life the rates of its own sex.";

    private IEnumerable<PriceRow> AllRows()
    {
        var priced = (Result?.Rows ?? []).ToDictionary(row => (row.Contract, row.Projection, row.Method));
        return
            from contract in Job.Contracts.All
            from projection in Job.Projections.Sections.Keys
            from method in Job.Methods.All.Keys
            let row = priced.GetValueOrDefault((contract.Name, projection, method))
            let failure = (Exception?)fitFailures.Failure("projection", projection)
                ?? fitFailures.Failure("contract", contract.Name)
                ?? fitFailures.Failure("method", method)
                ?? (Exception?)(row?.Problem as NotConvergedException)
            select new PriceRow(contract, projection, method, row, failure?.Message);
    }
}
