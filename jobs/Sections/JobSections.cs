namespace Longevity.Jobs;

/// <summary>
/// The sections that price and risk share. Making one checks every key; nothing is fitted until it is asked for.
/// </summary>
internal sealed class JobSections
{
    private readonly Section simulation;
    private readonly Section valuation;
    private readonly PricerOptions options;

    public JobSections(RunContext run, JobFile file)
    {
        (File, simulation, valuation) = (file, file.Section("simulation"), file.Section("valuation"));
        var defaults = new Simulation();
        (var paths, var seed, Bootstrap) = simulation.Read(keys => (
            keys["paths"]?.Whole() ?? defaults.Paths,
            keys["seed"]?.Whole() ?? defaults.Seed,
            keys["bootstrap"]?.Whole() ?? 0));
        options = new()
        {
            Date = valuation.Read(keys => keys["date"]?.Date()),
            Simulation = new(paths, seed),
            Threads = run.Threads,
        };
        Projections = new(run, file, options.Date);
        Contracts = new(this);
        Methods = new(this);
        Curve = file.Section("discount").Read(keys => ReadCurve(keys, run.Output));
        run.Output.Seed = seed;
        run.Output.Settings["paths"] = paths;
        run.Output.Settings["bootstrap"] = Bootstrap;
    }

    public JobFile File { get; }

    public DiscountCurve Curve { get; }

    /// <summary>The refits behind each interval; 0 for none.</summary>
    public int Bootstrap { get; }

    public JobProjections Projections { get; }

    public JobContracts Contracts { get; }

    public JobMethods Methods { get; }

    /// <summary>The scenarios, the threads, and the one valuation date that every projection is priced at.</summary>
    public PricerOptions Options => options with { Date = options.Date ?? new(Projections.LastYear + 1, 1, 1) };

    /// <summary>
    /// Runs work on the whole job. A refusal is given the line of the key or the section that it names.
    /// </summary>
    public T Located<T>(
        Func<T> work, OrderedDictionary<string, Section>? hedges = null, IEnumerable<Section>? others = null)
    {
        try
        {
            return work();
        }
        catch (InvalidInputException refusal) when (refusal.File is null)
        {
            Section[] named =
            [
                .. (hedges ?? []).Concat(Contracts.Sections).Concat(Methods.Sections).Concat(Projections.Sections)
                    .Where(section => refusal.Cause.Contains($"'{section.Key}'", StringComparison.Ordinal))
                    .Select(section => section.Value),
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
            output.Assumptions.AddRange(sections.Select(each => ($"{noun} {each.Key}", each.Value.Describe("name"))));
        }

        File.Record();
    }

    private static DiscountCurve ReadCurve(Section keys, Output output)
    {
        var (rate, curve) = (keys["rate"], keys["curve"]);
        if (curve is null)
        {
            var flat = rate?.Number() ?? throw keys.Error(
                "rate", "the job has no interest rate", "add a [discount] section with a rate or a curve");
            output.Assume("Discounting", $"{flat:0.####%} a year, annual effective, at every term.");
            return DiscountCurve.Flat(flat);
        }

        if (rate is not null)
        {
            throw curve.Error("the section also has a rate", "keep one of them");
        }

        var kind = keys["kind"]?.Choice<RateKind>();
        var spot = curve.IsTable
            ? curve.Located(() => DiscountCurve.FromRates(kind ?? RateKind.Spot, curve.Pairs().Select(Point)))
            : DiscountCurve.Read(curve.File(), new CurveOptions
            {
                Sheet = keys["sheet"]?.Text(),
                Column = keys["column"]?.Text(),
                Date = keys["date"]?.Date(),
                DateOrder = keys["date-order"]?.Choice<DateOrder>(),
                Kind = kind,
                Unit = keys["unit"]?.Choice<RateUnit>(),
            });
        output.NoteSource("Discount curve", spot.Source);
        output.Warn(spot.Warnings);
        output.Assume("Discounting", $"Rates by term: {keys.Describe()}. The forward rate is constant between terms, "
            + "and the last continues.");
        return spot;
    }

    private static (double Term, double Rate) Point(Entry pair) => (Parse.Number("curve", pair.Key), pair.Number());
}
