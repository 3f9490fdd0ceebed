namespace Longevity.Jobs;

/// <summary>The keys of an annuity's benefits.</summary>
internal static class PensionKeys
{
    public static readonly JobKey<int> Frequency = JobKey.Whole("frequency", "Payments a year, from 1 to 52.").Or(1);

    private static readonly JobKey<double> Age = JobKey.Number("age", "The member's exact age.");
    private static readonly JobKey<double?> SpouseAge = JobKey.Number(
        "spouse-age", "The spouse's exact age. It is required with `spouse-fraction`.").Optional();

    private static readonly JobKey<Sex?> SpouseSex = JobKey.Choice<Sex>("spouse-sex", "The spouse's sex.")
        .Optional("the opposite sex");

    private static readonly JobKey<double> Amount = JobKey.Money("amount", "The yearly pension, before any increase.");
    private static readonly JobKey<Timing> Timing = JobKey.Choice<Timing>(
        "timing", "Whether each payment is made at the end or the start of its period.").Or(Longevity.Timing.Arrears);

    private static readonly JobKey<double> Escalation = JobKey.Number(
        "escalation", "The rate of increase at each anniversary, both in payment and in deferment.").Or(0);

    private static readonly JobKey<double?> StartAge = JobKey.Number(
        "start-age", "The age at which a deferred pension starts.").Optional("at once");

    private static readonly JobKey<double> Guarantee = JobKey.Number(
        "guarantee", "The guarantee period in years, from the start of the pension.").Or(0);

    private static readonly JobKey<double?> SpouseFraction = JobKey.Number(
        "spouse-fraction", "The share of the pension that goes on to a spouse.").Optional("no spouse");

    private static readonly JobKey<double> MortalityMultiplier = JobKey.Number(
        "mortality-multiplier", "A multiplier on the member's q. The result is capped at 1.").Or(1);

    public static IReadOnlyList<JobKey> All { get; } =
    [
        Age, Amount, Frequency, Timing, Escalation, StartAge, Guarantee, SpouseFraction, SpouseAge, SpouseSex,
        MortalityMultiplier,
    ];

    public static Pension Read(JobSection keys)
    {
        var sex = keys.Get(JobContracts.SexKey) ?? Sex.Total;
        var (fraction, age, spouseSex) = (keys.Get(SpouseFraction), keys.Get(SpouseAge), keys.Get(SpouseSex));
        return new(keys.Get(Age), keys.Get(Amount), sex)
        {
            Frequency = keys.Get(Frequency),
            Timing = keys.Get(Timing),
            Escalation = keys.Get(Escalation),
            StartAge = keys.Get(StartAge),
            Guarantee = keys.Get(Guarantee),
            MortalityMultiplier = keys.Get(MortalityMultiplier),
            Spouse = fraction is null && age is null && spouseSex is null ? null : new(
                fraction ?? throw keys.Missing(SpouseFraction),
                age ?? throw keys.Missing(SpouseAge),
                spouseSex ?? Sex.Total),
        };
    }
}
