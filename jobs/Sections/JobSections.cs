namespace Longevity.Jobs;

/// <summary>
/// The sections that price and risk share. Making one checks every key; nothing is fitted until it is asked for.
/// </summary>
internal sealed class JobSections
{
    private static readonly JobKey<DateOnly?> Date = JobKey.Date("date", "The valuation date, as in `2026-01-01`.")
        .Optional("1 January after the last data or base year of any projection");

    private static readonly JobKey<int> Paths =
        JobKey.Whole("paths", "The number of scenarios, for figures that are simulated.")
        .Or(new Simulation().Paths);

    private static readonly JobKey<int> Seed = JobKey.Whole("seed", "The seed of every random draw.")
        .Or(new Simulation().Seed);

    private static readonly JobKey<int> Refits = JobKey.Whole(
        "bootstrap", "The number of bootstrap refits behind each price's 95% interval. 0 gives no interval.")
        .Or(0);

    private readonly JobSection simulation;
    private readonly JobSection valuation;
    private readonly PricerOptions options;
    private readonly Lazy<DiscountCurve> curve;

    /// <param name="run">The run.</param>
    /// <param name="file">The job.</param>
    /// <param name="discounts">Whether the run needs an interest rate.</param>
    public JobSections(RunContext run, JobFile file, bool discounts = true)
    {
        (File, simulation, valuation) = (file, file.Section(SimulationType), file.Section(ValuationType));
        (var paths, var seed, Bootstrap) = simulation.Read(keys => (keys.Get(Paths), keys.Get(Seed), keys.Get(Refits)));
        options = new()
        {
            Date = valuation.Read(keys => keys.Get(Date)),
            Simulation = new(paths, seed),
            Threads = run.Threads,
        };
        Projections = new(run, file, options.Date);
        Contracts = new(this);
        Methods = new(this);
        curve = new(() => file.Section(JobDiscount.Type).Read(keys => JobDiscount.Read(keys, run.Output)));
        if (discounts || file.Has(JobDiscount.Type))
        {
            _ = curve.Value;
        }

        run.Output.Currency = JobBook.CurrencyOf(file);
        run.Output.Seed = seed;
        run.Output.Settings["paths"] = paths;
        run.Output.Settings["bootstrap"] = Bootstrap;
    }

    public static SectionType ValuationType { get; } =
        new("valuation", "The date at which everything is valued.", [Date]);

    public static SectionType SimulationType { get; } = new(
        "simulation", "The settings of the simulation and the bootstrap.", [Paths, Seed, Refits]);

    public JobFile File { get; }

    public DiscountCurve Curve => curve.Value;

    /// <summary>The refits behind each interval; 0 for none.</summary>
    public int Bootstrap { get; }

    public JobProjections Projections { get; }

    public JobContracts Contracts { get; }

    public JobMethods Methods { get; }

    /// <summary>The scenarios, the threads, and the one valuation date that every projection is priced at.</summary>
    public PricerOptions Options => options with { Date = options.Date ?? new(Projections.LastYear + 1, 1, 1) };

    /// <summary>
    /// Runs work on the whole job. A refusal is given the line of its key, in the first of its subjects that has
    /// that key or else in a section of settings; failing both, it has the line of its first subject.
    /// </summary>
    public T Located<T>(
        Func<T> work, OrderedDictionary<string, JobSection>? hedges = null, IEnumerable<JobSection>? others = null,
        OrderedDictionary<string, JobSection>? stresses = null)
    {
        try
        {
            return work();
        }
        catch (InvalidInputException refusal) when (refusal.File is null)
        {
            JobSection[] named =
            [
                .. refusal.Subjects.Select(subject => subject.Kind switch
                {
                    SubjectKind.Projection => Projections.Sections[subject.Name],
                    SubjectKind.Contract => Contracts.Sections[subject.Name],
                    SubjectKind.Method => Methods.Sections[subject.Name],
                    SubjectKind.Stress => stresses![subject.Name],
                    _ => hedges![subject.Name],
                }),
            ];
            var place = named.Concat([simulation, valuation, .. others ?? []])
                .FirstOrDefault(keys => keys.Has(refusal.Argument))
                ?? named.FirstOrDefault();
            throw place?.Locate(refusal) ?? new(refusal.Argument, refusal.Cause, refusal.Cure, File.Name);
        }
    }

    /// <summary>Lists the job among the assumptions, and its content among the settings. Call it last.</summary>
    public void Record(Output output)
    {
        output.Assume("Valuation date", $"{Options.Date:yyyy-MM-dd}");
        output.Assume("Simulation", $"{options.Simulation.Paths:N0} paths, where a figure is not exact."
            + (Bootstrap > 0 ? $" Intervals are from {Bootstrap:N0} refits to redrawn deaths." : ""));
        foreach (var (noun, sections) in new[]
        {
            ("Projection", Projections.Sections), ("Contract", Contracts.Sections), ("Method", Methods.Sections),
        })
        {
            output.Assumptions.AddRange(sections.Select(each => ($"{noun} {each.Key}", each.Value.Describe())));
        }

        File.Record();
    }
}
