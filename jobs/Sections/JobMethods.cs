namespace Longevity.Jobs;

/// <summary>The job's [[method]] sections. Each is made when first asked for, since it may need a projection.</summary>
internal sealed class JobMethods
{
    private readonly OrderedDictionary<string, Lazy<PricingMethod>> read = new(NameComparer.Instance);
    private readonly HashSet<string> quoted = [];
    private readonly JobSections job;

    public JobMethods(JobSections job)
    {
        (this.job, Sections) = (job, job.File.Named("method"));
        foreach (var (name, section) in Sections)
        {
            var make = section.Read(keys => keys.Required("kind").Choice(Kinds)(keys));
            read[name] = new(() => section.Located(make));
        }

        job.Projections.Output.Warn(
            from contract in job.Contracts.All
            where contract.MarketPrice is not null && !quoted.Contains(contract.Name)
            select $"{contract.Name}: Its market-price is not used, because no method names it in calibrate-to.");
    }

    /// <summary>Reads a kind's keys, and returns how to make the method.</summary>
    private delegate Func<PricingMethod> Reader(Section keys);

    public OrderedDictionary<string, Section> Sections { get; }

    /// <summary>In the job's order. A value throws <see cref="FailedFitException"/> if it needs a failed fit.</summary>
    public IReadOnlyDictionary<string, Lazy<PricingMethod>> All => read;

    private (string, Reader)[] Kinds =>
    [
        ("best-estimate", _ => () => PricingMethod.BestEstimate),
        ("improvement-spread", keys =>
            OneParameter(keys, "spread", PricingMethod.ImprovementSpread, PricingMethod.ImprovementSpread)),
        ("discount-spread", keys =>
            OneParameter(keys, "spread", PricingMethod.DiscountSpread, PricingMethod.DiscountSpread)),
        ("standard-deviation", keys =>
            OneParameter(keys, "sharpe", PricingMethod.StandardDeviation, PricingMethod.StandardDeviation)),
        ("zero-utility", keys =>
            OneParameter(keys, "risk-aversion", PricingMethod.ZeroUtility, PricingMethod.ZeroUtility)),
        ("wang", Wang),
        ("drift-shift", DriftShift),
        ("forward-surface", _ => () => PricingMethod.ForwardSurface),
        ("esscher", Esscher),
        ("canonical", Canonical),
        ("cost-of-capital", keys => Ready(PricingMethod.CostOfCapital(JobBook.ReadRegime(keys)))),
    ];

    private static Func<PricingMethod> Ready(PricingMethod method) => () => method;

    /// <summary>Refuses a key that only steers a calibration, where the parameters are given.</summary>
    private static void OnlyWithQuotes(params Entry?[] entries)
    {
        if (entries.FirstOrDefault(entry => entry is not null) is { } entry)
        {
            throw entry.Error("this guides a calibration, and there is none", "remove it, or use calibrate-to");
        }
    }

    private Func<PricingMethod> OneParameter(
        Section keys, string key, Func<double, PricingMethod> given, Func<IEnumerable<Quote>, PricingMethod> implied) =>
        QuotesInPlaceOf(keys, key) is { } quotes ? () => implied(quotes) : Ready(given(keys.Required(key).Number()));

    private Func<PricingMethod> Wang(Section keys)
    {
        var target = keys["applied-to"]?.Choice<WangTarget>() ?? default;
        return OneParameter(
            keys, "price-of-risk", value => PricingMethod.Wang(value, target), quotes =>
                PricingMethod.Wang(quotes, target));
    }

    private Func<PricingMethod> DriftShift(Section keys)
    {
        var direction = keys["direction"];
        if (QuotesInPlaceOf(keys, "prices-of-risk") is { } quotes)
        {
            var along = direction?.Numbers();
            return () => PricingMethod.DriftShift(quotes, along);
        }

        OnlyWithQuotes(direction);
        return Ready(PricingMethod.DriftShift(keys.Required("prices-of-risk").Numbers()));
    }

    private Func<PricingMethod> Esscher(Section keys)
    {
        var (houseView, keyAges) = (keys["house-view"], keys["key-ages"]);
        if (QuotesInPlaceOf(keys, "prices-of-risk") is { } quotes)
        {
            var view = houseView is null ? null : job.Projections.Reference(houseView);
            var ages = keyAges?.List().Select(age => age.Whole()).ToArray();
            return () => PricingMethod.Esscher(quotes, view is null ? null : job.Projections.Get(view), ages);
        }

        OnlyWithQuotes(houseView, keyAges);
        return Ready(PricingMethod.Esscher(keys.Required("prices-of-risk").Numbers()));
    }

    private Func<PricingMethod> Canonical(Section keys)
    {
        var quotes = keys["calibrate-to"] is { } names ? Quotes(names) : [];
        return () => PricingMethod.Canonical(quotes);
    }

    /// <summary>The quotes, or null if the parameter is given instead.</summary>
    private IEnumerable<Quote>? QuotesInPlaceOf(Section keys, string parameter) =>
        (keys[parameter], keys["calibrate-to"]) switch
        {
            (null, null) => throw keys.Error(parameter, "the method has no parameter", "give it, or calibrate-to"),
            (null, { } names) => Quotes(names),
            (_, null) => null,
            (_, { } names) => throw names.Error($"{parameter} is given too", "keep one of them"),
        };

    /// <summary>Checks the names now. The contracts are made when the quotes are enumerated.</summary>
    private IEnumerable<Quote> Quotes(Entry names)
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
