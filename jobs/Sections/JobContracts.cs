namespace Longevity.Jobs;

/// <summary>What a contract's price is: its name in prose, its unit on an axis, and how it is shown.</summary>
internal sealed record Figure(string Name, string Unit, Format Format)
{
    public static Figure FixedRate { get; } = new("fixed rate", "%", Format.Rate);

    public static Figure PresentValue { get; } = new("present value", "money", Format.Money);

    /// <summary>Whether it is a fraction that is shown per cent.</summary>
    public bool IsRate => Format == Format.Rate;

    public bool IsMoney => Format == Format.Money;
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

    /// <summary>The youngest whole age that it reads, for the report's charts; null if that is not known.</summary>
    public int? Age { get; init; }
}

/// <summary>The job's [[contract]] sections.</summary>
internal sealed class JobContracts
{
    public static readonly JobKey<Sex?> SexKey = JobKey.Choice<Sex>(
        "sex",
        "The sex whose rates the contract follows, when it hedges a book of both sexes. `price` warns if the "
            + "projection is for another sex.")
        .Optional();

    private static readonly JobKey<double> Bid = JobKey.Number("bid", "The lower price.");
    private static readonly JobKey<double> Offer = JobKey.Number("offer", "The higher price.");
    private static readonly JobKey<(double Bid, double Offer)?> MarketPrice = new JobKey<(double Bid, double Offer)>(
        "market-price",
        "The quote that a method calibrates to, in the unit of the price: a number, or `[bid, offer]`.",
        new KeyType.AnyOf(KeyType.Number, new KeyType.ListOf(KeyType.Number, 1, 2), new KeyType.TableOf([Bid, Offer])),
        ReadQuote).Optional();

    private readonly Dictionary<string, JobContract> read = new(NameComparer.Instance);
    private readonly JobSections job;

    public JobContracts(JobSections job)
    {
        (this.job, Sections) = (job, job.File.Named(Type));

        // An option is read after the forwards, so that its underlying may come anywhere in the job.
        foreach (var (name, section) in Sections.OrderBy(each => each.Value.Has(ContractKinds.Underlying)))
        {
            read[name] = section.Read(keys => Read(name, keys));
        }
    }

    public static SectionType Type { get; } = new(
        "contract",
        "A contract to price, to calibrate to or to hedge with.",
        [SexKey, MarketPrice])
    {
        IsRepeated = true,
        Kinds = new("kind", kinds => kinds.Contracts),
    };

    public OrderedDictionary<string, JobSection> Sections { get; }

    /// <summary>In the job's order.</summary>
    public IEnumerable<JobContract> All => Sections.Keys.Select(name => read[name]);

    public JobContract this[string name] => read[name];

    public JobContract Reference(Entry entry) => entry.Reference("contract", read);

    /// <summary>The forward that an option names.</summary>
    public Contract Underlying(Entry entry) =>
        entry.Reference("contract", Sections) is var section && read.TryGetValue(entry.Text(), out var forward)
            && !section.Has(ContractKinds.FixedLeg)
            ? forward.Made.Value
            : throw entry.Error($"'{entry.Text()}' has no index", "name a q-, s-, e- or k-forward");

    private static (double Bid, double Offer) ReadQuote(Entry entry) => entry.IsTable
        ? entry.Section([Bid, Offer]).Read(keys => (keys.Get(Bid), keys.Get(Offer)))
        : entry.Numbers() switch
        {
            [var price] => (price, price),
            [var bid, var offer] => (bid, offer),
            _ => throw entry.Error("this is not one price or two", "give a price, or [bid, offer]"),
        };

    /// <summary>A spouse whose sex is not stated has the other one from the member's.</summary>
    private static Sex? SpouseSex(Contract contract) => (contract as Annuity)?.Pension switch
    {
        { Spouse.Sex: not Sex.Total and var stated } => stated,
        { Spouse: not null, Sex: Sex.Male } => Sex.Female,
        { Spouse: not null, Sex: Sex.Female } => Sex.Male,
        _ => null,
    };

    private static int? YoungestAge(Contract contract) => contract switch
    {
        QForward forward => forward.Ages.First,
        KForward forward => forward.Ages.First,
        SForward forward => forward.Age,
        EForward forward => forward.Age,
        LongevitySwap swap => swap.Age,
        LongevityZero bond => bond.Age,
        SurvivorBond bond => bond.Age,
        LayeredBond bond => bond.Age,
        LifeAssurance policy => policy.Age,
        Annuity annuity => (int)annuity.Pension.Age,
        _ => null,
    };

    private JobContract Read(string name, JobSection keys)
    {
        var kind = keys.ChooseKind<ContractKind>(Type);
        var contract = kind.Read(keys, this);
        var leg = keys.Takes(ContractKinds.FixedLeg) && keys[ContractKinds.FixedLeg] is { IsText: true } entry
            ? job.Projections.Reference(entry)
            : null;
        var sex = keys.Get(SexKey);
        Contract Make()
        {
            var settled = leg is null
                ? contract
                : new Pricer(job.Projections.Get(leg, sex), job.Curve, job.Options).Settle(contract);

            // An annuity has its sex already, and perhaps a spouse of another.
            return sex is { } one && contract is not Annuity ? settled.OnSex(one) : settled;
        }

        var price = keys.Get(MarketPrice);
        return new(name, kind.Name, kind.Figure, new(() => keys.Located(Make)), price)
        {
            Sexes = [.. new[] { sex, SpouseSex(contract) }.OfType<Sex>().Distinct()],
            Age = YoungestAge(contract),
        };
    }
}
