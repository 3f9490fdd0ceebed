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
    private readonly FitFailures fitFailures = new();

    public RiskAnalysis(RunContext run, JobSections job)
    {
        (Job, keys, hedges) = (job, new(job.File), new(job));
        var all = job.Projections;
        var book = run.WithProgress(
            "Reading", _ => keys.Read(job.Options.Date, CoveredAges(), [], run.Cancellation));
        var indexed = hedges.All.SelectMany(hedge => hedge.Contracts).SelectMany(contract => contract.Sexes);
        Sex[] sexes = [.. book.Sexes.Union(indexed)];
        var study = new RiskStudy
        {
            Book = book,
            Projections = run.WithProgress(
                "Fitting", _ => fitFailures.Projections(all, name => all.ForBook(all[name], sexes))),
            Hedges = fitFailures.Made(
                "hedge", hedges.Sections.Keys, name => hedges.All.First(hedge => hedge.Name == name).Make()),
            Curve = job.Curve,
            Options = job.Options,
            Regime = keys.Regime,
            SamplingRisk = keys.SamplingRisk,
            Assets = keys.Assets,
            ShortRate = keys.ShortRate,
        };
        RiskResult Run() => run.WithProgress("Valuing", progress => study.Run(progress, run.Cancellation));
        var result = study.Projections.Count == 0 ? null : job.Located(Run, hedges.Sections, keys.Sections);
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
        run.Output.NoteSource("Book", book.Source);
        run.Output.Warn([.. book.Warnings, .. OtherSexes(study, sexes), .. result?.Warnings ?? []]);
        run.Output.Warn(job.Bootstrap > 0 ? ["The risk command makes no refits, so bootstrap is not used."] : []);
        var failures = Books.Select(row => row.Failed).Concat(Hedges.Select(line => line.Failed));
        foreach (var failure in failures.OfType<string>())
        {
            run.Output.Fail(failure);
        }
    }

    public JobSections Job { get; }

    public Regime Regime => keys.Regime;

    public bool HasShortRate => keys.ShortRate is not null;

    public IReadOnlyList<BookLine> Books { get; }

    /// <summary>Each projection that could be made, once for each of the book's sexes that it has rates for.</summary>
    public IReadOnlyList<(string Name, Sex? Sex, Projection Projection)> BySex { get; }

    public IEnumerable<BookRisk> Risks => Books.Select(row => row.Risk).OfType<BookRisk>();

    /// <summary>By projection, then hedge.</summary>
    public IReadOnlyList<HedgeLine> Hedges { get; }

    /// <summary>The items of each hedge's outcome, each with its hedge.</summary>
    public IEnumerable<(HedgeLine Line, T Item)> Each<T>(Func<HedgeOutcome, IEnumerable<T>> items) =>
        Hedges.SelectMany(line => (line.Outcome is { } outcome ? items(outcome) : []).Select(item => (line, item)));

    public void Record(Output output)
    {
        keys.Record(output);
        Job.Record(output);
        output.Assumptions.AddRange(hedges.Sections.Select(each => ($"Hedge {each.Key}", each.Value.Describe())));
    }

    /// <summary>
    /// The ages that every projection covers, which are needed before the book can say which sexes it has.
    /// </summary>
    private AgeRange? CoveredAges()
    {
        var all = Job.Projections;
        var each = new FitFailures().Made(
            "projection", all.Sections.Keys, name => all.ForBook(all[name], [all[name].LikeliestSex]).Ages);
        return each.Length == 0 ? null : new(each.Max(ages => ages.Item.First), each.Min(ages => ages.Item.Last));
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
