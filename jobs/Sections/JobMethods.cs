namespace Longevity.Jobs;

/// <summary>The job's [[method]] sections. Each is made when first asked for, since it may need a projection.</summary>
internal sealed class JobMethods
{
    private readonly OrderedDictionary<string, Lazy<PricingMethod>> read = new(NameComparer.Instance);
    private readonly HashSet<string> quoted = [];
    private readonly JobSections job;

    public JobMethods(JobSections job)
    {
        (this.job, Sections) = (job, job.File.Named(Type));
        foreach (var (name, section) in Sections)
        {
            var make = section.Read(keys => keys.ChooseKind<MethodKind>(Type).Read(keys, this));
            read[name] = new(() => section.Located(make));
        }

        job.Projections.Output.Warn(
            from contract in job.Contracts.All
            where contract.MarketPrice is not null && !quoted.Contains(contract.Name)
            select $"{contract.Name}: Its market-price is not used, because no method names it in calibrate-to.");
    }

    public static SectionType Type { get; } = new(
        "method", "A pricing method. If it has a parameter, give either the parameter or `calibrate-to`.", [])
    {
        IsRepeated = true,
        Kinds = new("kind", kinds => kinds.Methods),
    };

    public OrderedDictionary<string, JobSection> Sections { get; }

    public JobProjections Projections => job.Projections;

    /// <summary>In the job's order. A value throws <see cref="FailedFitException"/> if it needs a failed fit.</summary>
    public IReadOnlyDictionary<string, Lazy<PricingMethod>> All => read;

    /// <summary>Checks the names now. The contracts are made when the quotes are enumerated.</summary>
    public IEnumerable<Quote> Quotes(Entry names)
    {
        var quotes = names.List()
            .Select(name => job.Contracts.Reference(name) is { MarketPrice: { } price } contract
                ? (contract, price)
                : throw name.Error($"contract '{name.Text()}' has no market-price", "give it one"))
            .ToArray();
        quoted.UnionWith(quotes.Select(each => each.contract.Name));
        return quotes.Select(each =>
            new Quote(each.contract.Name, each.contract.Made.Value, each.price.Bid, each.price.Offer));
    }
}
