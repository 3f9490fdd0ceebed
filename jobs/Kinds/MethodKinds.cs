namespace Longevity.Jobs;

/// <summary>
/// A kind of [[method]]. Its reader checks the keys at once, and returns how to make the method, since quotes and
/// house views may need a projection.
/// </summary>
internal sealed record MethodKind(
    string Name, string Meaning, IReadOnlyList<JobKey> Keys, Func<JobSection, JobMethods, Func<PricingMethod>> Read)
    : Kind(Name, Meaning, Keys);

/// <summary>The built-in kinds of method, and their keys.</summary>
internal static class MethodKinds
{
    public static readonly JobKey<Entry?> CalibrateTo = JobKey.Unparsed(
        "calibrate-to",
        "The contracts whose `market-price` the method must match. The parameter is then solved for, on each "
            + "projection.",
        KeyType.OneOrMore(KeyType.Name)).Optional();

    private static readonly JobKey<double?> Spread = JobKey.Number(
        "spread", "The yearly spread, as a fraction.").Optional();

    private static readonly JobKey<double?> Sharpe = JobKey.Number(
        "sharpe", "The Sharpe ratio for the whole term.").Optional();

    private static readonly JobKey<double?> RiskAversion = JobKey.Number(
        "risk-aversion", "The coefficient of absolute risk aversion, per unit of money.").Optional();

    private static readonly JobKey<double?> PriceOfRisk = JobKey.Number("price-of-risk", "Wang's λ.").Optional();
    private static readonly JobKey<WangTarget> AppliedTo = JobKey.Choice<WangTarget>(
        "applied-to", "Which probabilities are transformed.").Or(WangTarget.Survival);

    private static readonly JobKey<IReadOnlyList<double>?> PricesOfRisk = JobKey.Numbers(
        "prices-of-risk",
        "The market prices of risk: one for each period index, and for `esscher` one more for a cohort effect.")
        .Optional();

    private static readonly JobKey<IReadOnlyList<double>?> Direction = JobKey.Numbers(
        "direction", "With `calibrate-to`, the prices of risk are kept in proportion to these numbers.")
            .Optional("least relative entropy");

    private static readonly JobKey<Entry?> HouseView = JobKey.Unparsed(
        "house-view",
        "With `calibrate-to`, a projection that states your own view. The calibration stays as close to it as "
            + "the quotes allow.",
        KeyType.Name).Optional();

    private static readonly JobKey<int[]?> KeyAges = new JobKey<int[]>(
        "key-ages",
        "The ages at which the house view is matched.",
        KeyType.OneOrMore(KeyType.Whole),
        entry => [.. entry.List().Select(age => age.Whole())]).Optional("every fifth fitted age from 50 to 80");

    public static IReadOnlyList<MethodKind> All { get; } =
    [
        new("best-estimate",
            "The expected present value, with no risk premium.", [], (_, _) => () => PricingMethod.BestEstimate),
        OneParameter("improvement-spread", "An addition to each year's rate of mortality improvement.",
            Spread, PricingMethod.ImprovementSpread, PricingMethod.ImprovementSpread),
        OneParameter("discount-spread", "A spread on the discount rate.",
            Spread, PricingMethod.DiscountSpread, PricingMethod.DiscountSpread),
        OneParameter("standard-deviation", "A risk premium of the Sharpe ratio times the standard deviation.",
            Sharpe, PricingMethod.StandardDeviation, PricingMethod.StandardDeviation),
        OneParameter("zero-utility", "The indifference price under exponential utility.",
            RiskAversion, PricingMethod.ZeroUtility, PricingMethod.ZeroUtility),
        new("wang", "The Wang transform.", [PriceOfRisk, CalibrateTo, AppliedTo], Wang),
        new("drift-shift",
            "A risk-adjusted drift for the period indices.", [PricesOfRisk, CalibrateTo, Direction], DriftShift),
        new("forward-surface", "The forward mortality surface.", [], (_, _) => () => PricingMethod.ForwardSurface),
        new("esscher", "The Esscher transform of that surface.",
            [PricesOfRisk, CalibrateTo, HouseView, KeyAges], Esscher),
        new("canonical",
            "Canonical valuation: the scenarios are reweighted to match the quotes.", [CalibrateTo], Canonical),
        new("cost-of-capital", "The best estimate plus a Solvency II risk margin.", [JobBook.RegimeKey],
            (keys, _) => Ready(PricingMethod.CostOfCapital(keys.Get(JobBook.RegimeKey)))),
    ];

    public static Func<PricingMethod> Ready(PricingMethod method) => () => method;

    /// <summary>A method whose one parameter is given, or is implied by quotes.</summary>
    public static MethodKind OneParameter(
        string name, string meaning, JobKey<double?> parameter, Func<double, PricingMethod> given,
        Func<IEnumerable<Quote>, PricingMethod> implied) =>
        new(name, meaning, [parameter, CalibrateTo], (keys, all) => QuotesInPlaceOf(parameter, keys, all) is { } quotes
            ? () => implied(quotes)
            : Ready(given(keys.Get(parameter)!.Value)));

    private static Func<PricingMethod> Wang(JobSection keys, JobMethods all)
    {
        var target = keys.Get(AppliedTo);
        return QuotesInPlaceOf(PriceOfRisk, keys, all) is { } quotes
            ? () => PricingMethod.Wang(quotes, target)
            : Ready(PricingMethod.Wang(keys.Get(PriceOfRisk)!.Value, target));
    }

    private static Func<PricingMethod> DriftShift(JobSection keys, JobMethods all)
    {
        var direction = keys[Direction];
        if (QuotesInPlaceOf(PricesOfRisk, keys, all) is { } quotes)
        {
            var along = keys.Get(Direction);
            return () => PricingMethod.DriftShift(quotes, along);
        }

        OnlyWithQuotes(direction);
        return Ready(PricingMethod.DriftShift(keys.Get(PricesOfRisk)!));
    }

    private static Func<PricingMethod> Esscher(JobSection keys, JobMethods all)
    {
        var (houseView, keyAges) = (keys[HouseView], keys[KeyAges]);
        if (QuotesInPlaceOf(PricesOfRisk, keys, all) is { } quotes)
        {
            var view = houseView is null ? null : all.Projections.Reference(houseView);
            var ages = keys.Get(KeyAges);
            return () => PricingMethod.Esscher(quotes, view is null ? null : all.Projections.Get(view), ages);
        }

        OnlyWithQuotes(houseView, keyAges);
        return Ready(PricingMethod.Esscher(keys.Get(PricesOfRisk)!));
    }

    private static Func<PricingMethod> Canonical(JobSection keys, JobMethods all)
    {
        var quotes = keys.Get(CalibrateTo) is { } names ? all.Quotes(names) : [];
        return () => PricingMethod.Canonical(quotes);
    }

    /// <summary>Refuses a key that only steers a calibration, where the parameters are given.</summary>
    private static void OnlyWithQuotes(params Entry?[] entries)
    {
        if (entries.FirstOrDefault(entry => entry is not null) is { } entry)
        {
            throw entry.Error(
                "this applies only to a calibration, and the method has none", "remove it, or use calibrate-to");
        }
    }

    /// <summary>The quotes, or null if the parameter is given instead.</summary>
    private static IEnumerable<Quote>? QuotesInPlaceOf(JobKey parameter, JobSection keys, JobMethods all) =>
        (keys[parameter], keys[CalibrateTo]) switch
        {
            (null, null) => throw keys.Error(parameter.Name, "the method has no parameter", "give it, or calibrate-to"),
            (null, { } names) => all.Quotes(names),
            (_, null) => null,
            (_, { } names) => throw names.Error($"{parameter.Name} is given too", "keep one of them"),
        };
}
