namespace Longevity.Jobs;

/// <summary>What a contract's price is: its name in prose, its unit on an axis, and how it is shown.</summary>
internal sealed record Figure(string Name, string Unit, Format Format)
{
    public static Figure FixedRate { get; } = new("fixed rate", "%", Format.Rate);

    public static Figure PresentValue { get; } = new("present value", "money", Format.Money);

    /// <summary>Whether it is a fraction that is shown per cent.</summary>
    public bool IsRate => Format == Format.Rate;
}

/// <summary>A contract of the job. It is made when first asked for, since a fixed leg may need a projection.</summary>
/// <param name="Name">Its name in the job.</param>
/// <param name="Kind">Its kind in the job.</param>
/// <param name="Figure">What its price is.</param>
/// <param name="Made">Throws <see cref="FailedFitException"/> if it needs a projection that failed.</param>
/// <param name="MarketPrice">The bid and the offer, which are equal for one price; null if it has no quote.</param>
internal sealed record JobContract(
    string Name, string Kind, Figure Figure, Lazy<Contract> Made, (double Bid, double Offer)? MarketPrice)
{
    /// <summary>The sexes that it names, a spouse's included.</summary>
    public IReadOnlyList<Sex> Sexes { get; init; } = [];

    /// <summary>The youngest whole age that it reads; null for an option.</summary>
    public int? Age { get; init; }
}

/// <summary>The job's [[contract]] sections.</summary>
internal sealed class JobContracts
{
    private static readonly (string Kind, Figure Figure, Func<JobContracts, Section, Contract> Read)[] Kinds =
    [
        ("q-forward", Figure.FixedRate, (_, keys) =>
            new QForward(keys.Required("ages").Ages(), Whole(keys, "year"), Notional(keys), FixedRate(keys))),
        ("s-forward", Figure.FixedRate, (_, keys) =>
            new SForward(Whole(keys, "age"), Whole(keys, "term"), Notional(keys), FixedRate(keys), Start(keys))),
        ("e-forward", new("life expectancy", "years", Format.Fixed(4)), (_, keys) =>
            new EForward(Whole(keys, "age"), Whole(keys, "year"), Notional(keys), FixedRate(keys))),
        ("k-forward", Figure.FixedRate with { Name = "yearly improvement" }, (_, keys) => new KForward(
            keys.Required("ages").Ages(), Whole(keys, "year"), Whole(keys, "lag"), Notional(keys), FixedRate(keys))),
        ("longevity-swap", Figure.FixedRate with { Name = "premium on the fixed leg" }, (_, keys) => Swap(keys)),
        ("longevity-zero", Figure.PresentValue, (_, keys) =>
            new LongevityZero(Whole(keys, "age"), Whole(keys, "term"), Amount(keys), Start(keys))),
        ("survivor-bond", Figure.PresentValue, (_, keys) => new SurvivorBond(
            Whole(keys, "age"),
            Whole(keys, "term"),
            Amount(keys),
            keys["index"]?.Choice<SurvivorIndex>() ?? default,
            Start(keys))),
        ("annuity", Figure.PresentValue, (_, keys) => new Annuity(Pension(keys), keys["term"]?.Whole(), Start(keys))),
        ("life-assurance", Figure.PresentValue, (_, keys) =>
            new LifeAssurance(Whole(keys, "age"), Amount(keys), keys["term"]?.Whole(), Start(keys))),
        ("layered-bond", Figure.PresentValue with { Name = "present value to investors" }, (_, keys) => Layered(keys)),
        ("option-spread", Figure.PresentValue, (all, keys) => new OptionSpread(
            all.Underlying(keys.Required("underlying")),
            keys.Required("attachment").Number(),
            keys.Required("exhaustion").Number(),
            Notional(keys))),
    ];

    private readonly Dictionary<string, JobContract> read = new(NameComparer.Instance);
    private readonly JobSections job;

    public JobContracts(JobSections job)
    {
        (this.job, Sections) = (job, job.File.Named("contract"));

        // An option is read after the forwards, so that its underlying may come anywhere in the job.
        foreach (var (name, section) in Sections.OrderBy(each => each.Value.Has("underlying")))
        {
            read[name] = section.Read(keys => Read(name, keys));
        }
    }

    public OrderedDictionary<string, Section> Sections { get; }

    /// <summary>In the job's order.</summary>
    public IEnumerable<JobContract> All => Sections.Keys.Select(name => read[name]);

    public JobContract this[string name] => read[name];

    public JobContract Reference(Entry entry) => entry.Reference("contract", read);

    private static int Whole(Section keys, string key) => keys.Required(key).Whole();

    private static double Notional(Section keys) => keys.Required("notional").Number();

    private static double Amount(Section keys) => keys.Required("amount").Number();

    private static double? FixedRate(Section keys) => keys["fixed-rate"]?.Number();

    private static int? Start(Section keys) => keys["start"]?.Whole();

    private static LongevitySwap Swap(Section keys) => new(
        Whole(keys, "age"),
        Whole(keys, "term"),
        Notional(keys),
        keys["fixed-leg"] is { IsText: false } leg ? leg.Numbers() : null,
        keys["premium"]?.Number(),
        keys["frequency"]?.Whole() ?? 1,
        Start(keys));

    private static LayeredBond Layered(Section keys) => new(
        Whole(keys, "age"),
        Whole(keys, "term"),
        Whole(keys, "lives"),
        Amount(keys),
        keys.Required("layer").Number(),
        keys.Required("face").Number(),
        keys["strike-improvements"]?.List()
            .Select(span => span.Section().Read(each => (Whole(each, "years"), each.Required("rate").Number()))),
        Start(keys));

    private static Pension Pension(Section keys)
    {
        var sex = keys["sex"]?.Choice<Sex>() ?? Sex.Total;
        var (fraction, age, spouseSex) = (keys["spouse-fraction"], keys["spouse-age"], keys["spouse-sex"]);
        return new(keys.Required("age").Number(), Amount(keys), sex)
        {
            Frequency = keys["frequency"]?.Whole() ?? 1,
            Timing = keys["timing"]?.Choice<Timing>() ?? default,
            Escalation = keys["escalation"]?.Number() ?? 0,
            StartAge = keys["start-age"]?.Number(),
            Guarantee = keys["guarantee"]?.Number() ?? 0,
            MortalityMultiplier = keys["mortality-multiplier"]?.Number() ?? 1,
            Spouse = (fraction ?? age ?? spouseSex) is null ? null : new(
                keys.Required("spouse-fraction").Number(),
                keys.Required("spouse-age").Number(),
                spouseSex?.Choice<Sex>() ?? Sex.Total),
        };
    }

    private static (double Bid, double Offer) MarketPrice(Entry entry) => entry.IsTable
        ? entry.Section().Read(keys => (keys.Required("bid").Number(), keys.Required("offer").Number()))
        : entry.Numbers() switch
        {
            [var price] => (price, price),
            [var bid, var offer] => (bid, offer),
            _ => throw entry.Error("this is not one price or two", "give a price, or [bid, offer]"),
        };

    private JobContract Read(string name, Section keys)
    {
        var (kind, figure, make) = keys.Required("kind").Choice([.. Kinds.Select(each => (each.Kind, each))]);
        var contract = make(this, keys);
        var leg = contract is LongevitySwap && keys["fixed-leg"] is { IsText: true } entry
            ? job.Projections.Reference(entry)
            : null;
        var sex = keys["sex"]?.Choice<Sex>();
        Contract Make()
        {
            var settled = leg is null
                ? contract
                : new Pricer(job.Projections.Get(leg, sex), job.Curve, job.Options).Settle(contract);

            // An annuity has its sex already, and perhaps a spouse of another.
            return sex is { } one && contract is not Annuity ? settled.OnSex(one) : settled;
        }

        var price = keys["market-price"] is { } quote ? MarketPrice(quote) : ((double, double)?)null;
        Sex? other = sex switch { Sex.Male => Sex.Female, Sex.Female => Sex.Male, _ => null };
        var spouse = contract is Annuity && keys.Has("spouse-age") ? keys["spouse-sex"]?.Choice<Sex>() ?? other : null;
        return new(name, kind, figure, new(() => keys.Located(Make)), price)
        {
            Sexes = [.. new[] { sex, spouse }.OfType<Sex>().Distinct()],
            Age = contract switch
            {
                OptionSpread => null,
                QForward or KForward => keys.Required("ages").Ages().First,
                _ => (int)keys.Required("age").Number(),
            },
        };
    }

    private Contract Underlying(Entry entry) =>
        entry.Reference("contract", Sections) is var section && read.TryGetValue(entry.Text(), out var forward)
            && !section.Has("fixed-leg")
            ? forward.Made.Value
            : throw entry.Error($"'{entry.Text()}' has no index", "name a q-, s-, e- or k-forward");
}
