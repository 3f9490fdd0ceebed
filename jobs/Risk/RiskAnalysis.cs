namespace Longevity.Jobs;

/// <summary>A projection's book. Where its fit failed there is only the reason.</summary>
internal sealed record BookLine(string Projection, BookRisk? Risk, string? Failed)
{
    public BookValue? Total { get; } = Risk?.Total;
}

/// <summary>A hedge under a projection: its outcome, or why it is unavailable, or what failed.</summary>
internal sealed record HedgeLine(
    string Projection, JobHedge Hedge, HedgeOutcome? Outcome, string? Unavailable, string? Failed);

/// <summary>
/// A job's book and hedges. What needs a projection whose fit failed is left out, and its rows say so.
/// </summary>
internal sealed class RiskAnalysis
{
    private readonly JobBook keys;
    private readonly JobHedges hedges;
    private readonly FitFailures fitFailures;
    private readonly JobPrevious? previous;

    public RiskAnalysis(RunContext run, JobSections job)
    {
        (Job, keys, hedges, StressKeys) = (job, new(job.File), new(job), new(job.File));
        previous = job.File.Has(JobPrevious.Type) ? new(run, job.File) : null;
        var indexed = hedges.All.SelectMany(hedge => hedge.Contracts).SelectMany(contract => contract.Sexes);
        var valuation = new JobValuation(run, job, keys, indexed, previous?.RatingFactors() ?? []);
        var (all, book, sexes) = (job.Projections, valuation.Study.Book, valuation.Sexes);
        fitFailures = valuation.Failures;
        var study = valuation.Study with
        {
            Hedges = fitFailures.Made(
                "hedge", hedges.Sections.Keys, name => hedges.All.First(hedge => hedge.Name == name).Make()),
            Stresses = StressKeys.All,
        };
        RiskResult Run() => run.WithProgress("Valuing", progress => study.Run(progress, run.Cancellation));
        var result = study.Projections.Count == 0
            ? null
            : job.Located(Run, hedges.Sections, keys.Sections, StressKeys.Sections);
        Movements = result is null ? [] : previous?.MovementTo(valuation) ?? [];
        // The standard stress of a long-term rate is only for a basis that has one.
        Stresses =
        [
            .. result?.Stresses.Where(row => row.Change is not null || row.Stress != "long-term-rate") ?? [],
        ];
        BySex =
        [
            .. from each in study.Projections
               let recipe = all[each.Name]
               from sex in recipe.HasSexes ? book.Sexes.Cast<Sex?>() : [recipe.Sex]
               select (each.Name, sex, each.Projection),
        ];
        Books = [.. all.Sections.Keys.Select(name => Row(result, name))];
        Hedges = [.. Books.SelectMany(row => hedges.All.Select(hedge => Line(result, row, hedge)))];
        run.Output.WarnSeriously(study.Projections);
        var moved = Movements.OrderBy(each => each.Projection != Leading?.Projection).FirstOrDefault();
        run.Output.WarnSeriously(moved?.Warnings ?? []);
        run.Output.NoteSource("Book", book.Source);
        run.Output.Warn([.. book.Warnings, .. OtherSexes(study, sexes), .. result?.Warnings ?? []]);
        run.Output.Warn(job.Bootstrap > 0 ? ["The risk command does not refit, so bootstrap is not used."] : []);
        var failures = Books.Select(row => row.Failed).Concat(Hedges.Select(line => line.Failed));
        foreach (var failure in failures.OfType<string>())
        {
            run.Output.Fail(failure);
        }
    }

    public JobSections Job { get; }

    public JobStresses StressKeys { get; }

    /// <summary>By projection, then stress.</summary>
    public IReadOnlyList<StressRow> Stresses { get; }

    /// <summary>Empty unless the job names an earlier one.</summary>
    public IReadOnlyList<Movement> Movements { get; }

    public DateOnly? EarlierDate => previous?.Date;

    public Regime Regime => keys.Regime;

    public bool HasShortRate => keys.ShortRate is not null;

    public IReadOnlyList<BookLine> Books { get; }

    /// <summary>Each projection that could be made, once for each of the book's sexes that it has rates for.</summary>
    public IReadOnlyList<(string Name, Sex? Sex, Projection Projection)> BySex { get; }

    public IEnumerable<BookRisk> Risks => Books.Select(row => row.Risk).OfType<BookRisk>();

    /// <summary>The book under the projection that the summary and the charts speak of.</summary>
    public BookRisk? Leading =>
        Job.Projections.ByPrecedence.SelectMany(name => Risks.Where(risk => risk.Projection == name)).FirstOrDefault();

    /// <summary>By projection, then hedge.</summary>
    public IReadOnlyList<HedgeLine> Hedges { get; }

    /// <summary>The items of each hedge's outcome, each with its hedge.</summary>
    public IEnumerable<(HedgeLine Line, T Item)> Each<T>(Func<HedgeOutcome, IEnumerable<T>> items) =>
        Hedges.SelectMany(line => (line.Outcome is { } outcome ? items(outcome) : []).Select(item => (line, item)));

    /// <summary>How a sentence names a projection.</summary>
    public string Title(string projection) => Job.Projections[projection].Title;

    /// <summary>The hedges that have a result under a projection.</summary>
    public HedgeLine[] Priced(string projection) =>
        [.. Hedges.Where(line => line.Projection == projection && line.Outcome is not null)];

    /// <summary>Whether a hedge is a swap that has made its first fixed payment.</summary>
    public bool IsInForce(JobHedge hedge) => hedge.Quote?.Leg?.Payments[0].Date < Job.Options.Date
        || hedge.Quote?.Leg?.Payments[0].Date is { Month: 12, Day: 31 } end && end == Job.Options.Date;

    public void Record(Output output)
    {
        keys.Record(output);
        Job.Record(output);
        output.Assumptions.AddRange(hedges.Sections.Select(each => ($"Hedge {each.Key}", each.Value.Describe())));
    }

    private IEnumerable<string> OtherSexes(RiskStudy study, Sex[] sexes) =>
        from projection in study.Projections
        let recipe = Job.Projections[projection.Name]
        where !recipe.HasSexes && recipe.Sex is Sex.Male or Sex.Female && sexes.Any(sex => sex != recipe.Sex)
        select $"{projection.Name}: It has one set of rates, which are for {Names.Of(recipe.Sex!.Value)}s. "
            + "To give each life the rates of its own sex, use data that holds both and name no sex.";

    private BookLine Row(RiskResult? result, string projection) => new(
        projection,
        result?.Books.FirstOrDefault(risk => risk.Projection == projection),
        fitFailures.Failure("projection", projection)?.Message);

    private HedgeLine Line(RiskResult? result, BookLine book, JobHedge hedge)
    {
        var row = result?.Hedges.FirstOrDefault(each => each.Projection == book.Projection && each.Hedge == hedge.Name);
        var missed = row?.Problem is NotConvergedException problem
            ? $"'{hedge.Name}' on '{book.Projection}': {problem.Message}"
            : null;
        var failed = book.Failed ?? fitFailures.Failure("hedge", hedge.Name)?.Message ?? missed;
        return new(book.Projection, hedge, row?.Outcome, (row?.Problem as UnavailableException)?.Message, failed);
    }
}
