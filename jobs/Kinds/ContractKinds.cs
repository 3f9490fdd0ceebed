namespace Longevity.Jobs;

/// <summary>A kind of [[contract]], with what its price is and how it is made from its keys.</summary>
internal sealed record ContractKind(
    string Name, string Meaning, Figure Figure, IReadOnlyList<JobKey> Keys,
    Func<JobSection, JobContracts, Contract> Read)
    : Kind(Name, Meaning, Keys);

/// <summary>The built-in kinds of contract, and their keys.</summary>
internal static class ContractKinds
{
    public static readonly JobKey<Entry?> FixedLeg = JobKey.Unparsed(
        "fixed-leg",
        "The agreed survival probability at each payment, or the name of a projection whose best estimate is used.",
        new KeyType.AnyOf(KeyType.OneOrMore(KeyType.Number), KeyType.Name)).Optional("each projection's own");

    public static readonly JobKey<Entry> Underlying = JobKey.Unparsed(
        "underlying", "The name of the forward on whose index the option is written.", KeyType.Name);

    private static readonly JobKey<int> Age = JobKey.Whole("age", "The cohort's age in its first year.");
    private static readonly JobKey<AgeRange> Ages =
        JobKey.Ages("ages", "The age, or the range of ages over which the index is averaged.");
    private static readonly JobKey<double> Amount = JobKey.Money(
        "amount",
        "For a zero or a survivor bond, the payment if the whole cohort survives. For a layered bond, each "
            + "life's yearly pension. For an assurance, the sum assured.");

    private static readonly JobKey<int?> Start = JobKey.Whole(
        "start", "The cohort's first year. Give a past year to revalue a trade that is in force.")
        .Optional("the valuation year");

    private static readonly JobKey<int?> TermOrLife = JobKey.Whole("term", "The term in years.").Optional("life");

    private static readonly JobKey<int> Term = JobKey.Whole("term", "The term in years.");
    private static readonly JobKey<int> Year =
        JobKey.Whole("year", "The reference year. The contract settles at the end of that year, on its death rates.");
    private static readonly JobKey<int> AgeInYear = JobKey.Whole("age", "The age at which the expectancy is taken.");
    private static readonly JobKey<int> Lag = JobKey.Whole("lag", "The years over which improvement is measured.");
    private static readonly JobKey<double> Notional = JobKey.Money(
        "notional", "The money paid for each unit of the index. For a swap it is a yearly amount.");

    private static readonly JobKey<double?> FixedRate = JobKey.Number(
        "fixed-rate", "The agreed fixed rate, in the same unit as the price.").Optional("the method's price");

    private static readonly JobKey<double?> Premium = JobKey.Number(
        "premium", "The agreed loading on the fixed leg: 0.04 adds 4% to each fixed payment.")
            .Optional("the method's price");

    private static readonly JobKey<SurvivorIndex> Index = JobKey.Choice<SurvivorIndex>(
        "index", "The survivor index that sets the coupons.").Or(SurvivorIndex.Survival);

    private static readonly JobKey<int> Lives = JobKey.Whole("lives", "The number of annuitants at the start.");
    private static readonly JobKey<double> Layer = JobKey.Number("layer",
        "The width of the layer: the greatest number of survivors above the strike that are covered in a year.");
    private static readonly JobKey<double> Face = JobKey.Number("face", "The principal.");
    private static readonly JobKey<int> SpanYears = JobKey.Whole("years", "The length of the span.");
    private static readonly JobKey<double> SpanRate = JobKey.Number("rate", "The yearly rise in the strike.");
    private static readonly JobKey[] SpanKeys = [SpanYears, SpanRate];
    private static readonly JobKey<Entry?> StrikeImprovements = JobKey.Unparsed(
        "strike-improvements",
        "The yearly rise in the strike over successive periods, as in `[{ years = 10, rate = 0.007 }, { years = "
            + "10, rate = 0.0093 }]`. The last rate continues to the end of the term.",
        new KeyType.ListOf(new KeyType.TableOf(SpanKeys))).Optional("none");

    private static readonly JobKey<double> Attachment = JobKey.Number(
        "attachment", "The level of the index at which it starts to pay.");

    private static readonly JobKey<double> Exhaustion = JobKey.Number(
        "exhaustion", "The level of the index at which it pays the whole notional.");

    public static IReadOnlyList<ContractKind> All { get; } =
    [
        new("q-forward", "A forward on one year's death rate.", Figure.FixedRate,
            [Ages, Year, Notional, FixedRate],
            (keys, _) => new QForward(keys.Get(Ages), keys.Get(Year), keys.Get(Notional), keys.Get(FixedRate))),
        new("s-forward", "A forward on a cohort's survival.", Figure.FixedRate,
            [Age, Term, Notional, FixedRate, Start],
            (keys, _) => new SForward(
                keys.Get(Age), keys.Get(Term), keys.Get(Notional), keys.Get(FixedRate), keys.Get(Start))),
        new("e-forward", "A forward on a period life expectancy.", new("life expectancy", "years", Format.Fixed(4)),
            [AgeInYear, Year, Notional, FixedRate],
            (keys, _) => new EForward(keys.Get(AgeInYear), keys.Get(Year), keys.Get(Notional), keys.Get(FixedRate))),
        new("k-forward", "A forward on the average yearly improvement in the central death rate.",
            Figure.FixedRate with { Name = "yearly improvement" },
            [Ages, Year, Lag, Notional, FixedRate],
            (keys, _) => new KForward(
                keys.Get(Ages), keys.Get(Year), keys.Get(Lag), keys.Get(Notional), keys.Get(FixedRate))),
        new("longevity-swap", "A swap of a cohort's survival for a fixed leg.",
            Figure.FixedRate with { Name = "premium on the fixed leg" },
            [Age, Term, Notional, FixedLeg, Premium, PensionKeys.Frequency, Start],
            (keys, _) => Swap(keys)),
        new("longevity-zero", "One payment to a cohort's survivors.", Figure.PresentValue,
            [Age, Term, Amount, Start],
            (keys, _) => new LongevityZero(keys.Get(Age), keys.Get(Term), keys.Get(Amount), keys.Get(Start))),
        new("survivor-bond", "Yearly coupons on a cohort's survival.", Figure.PresentValue,
            [Age, Term, Amount, Index, Start],
            (keys, _) => new SurvivorBond(
                keys.Get(Age), keys.Get(Term), keys.Get(Amount), keys.Get(Index), keys.Get(Start))),
        new("annuity", "A pension.", Figure.PresentValue,
            [.. PensionKeys.All, TermOrLife, Start],
            (keys, _) => new Annuity(PensionKeys.Read(keys), keys.Get(TermOrLife), keys.Get(Start))),
        new("life-assurance", "A payment at the end of the year of death.", Figure.PresentValue,
            [Age, Amount, TermOrLife, Start],
            (keys, _) => new LifeAssurance(keys.Get(Age), keys.Get(Amount), keys.Get(TermOrLife), keys.Get(Start))),
        new("layered-bond", "A bond whose coupons cover a layer of survivors.",
            Figure.PresentValue with { Name = "present value to investors" },
            [Age, Term, Lives, Amount, Layer, Face, StrikeImprovements, Start],
            (keys, _) => Layered(keys)),
        new(
            "option-spread",
            "An option on a forward's index, which pays between an attachment and an exhaustion point.",
            Figure.PresentValue,
            [Underlying, Attachment, Exhaustion, Notional],
            (keys, all) => new OptionSpread(
                all.Underlying(keys.Get(Underlying)), keys.Get(Attachment), keys.Get(Exhaustion), keys.Get(Notional))),
    ];

    private static LongevitySwap Swap(JobSection keys) => new(
        keys.Get(Age),
        keys.Get(Term),
        keys.Get(Notional),
        keys.Get(FixedLeg) is { IsText: false } leg ? leg.Numbers() : null,
        keys.Get(Premium),
        keys.Get(PensionKeys.Frequency),
        keys.Get(Start));

    private static LayeredBond Layered(JobSection keys) => new(
        keys.Get(Age),
        keys.Get(Term),
        keys.Get(Lives),
        keys.Get(Amount),
        keys.Get(Layer),
        keys.Get(Face),
        keys.Get(StrikeImprovements)?.List()
            .Select(span => span.Section(SpanKeys).Read(each => (each.Get(SpanYears), each.Get(SpanRate)))),
        keys.Get(Start));
}
