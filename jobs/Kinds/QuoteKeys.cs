namespace Longevity.Jobs;

/// <summary>A provider's own price for a hedge.</summary>
/// <param name="Key">The key that gives it.</param>
/// <param name="Make">Makes the hedge, from what it covers.</param>
/// <param name="Leg">The agreed fixed leg, if that is the price.</param>
internal sealed record JobQuote(JobKey Key, Func<Cover, Hedge> Make, FixedLeg? Leg = null);

/// <summary>The keys by which a hedge has a quote in place of a method.</summary>
internal static class QuoteKeys
{
    public static readonly JobKey<double?> Premium = JobKey.Money(
        "premium", "A quote: the single premium that the insurer asks.").Optional();

    private static readonly JobKey<double?> Fee = JobKey.Number(
        "fee", "A quote: the loading on the best-estimate pensions that gives the fixed leg, such as 0.035 for 3.5%.")
            .Optional();

    private static readonly JobKey<string?> Leg = JobKey.File(
        "fixed-leg", "A quote, or a swap in force: the agreed `date` and `amount` of each payment.").Optional();

    private static readonly JobKey<string?> Sheet = JobKey.Text("sheet", "The sheet of the fixed leg's file.")
        .Optional();

    private static readonly JobKey<DateOrder?> DateOrderKey = JobKey.Choice<DateOrder>(
        "date-order", "Needed only where the fixed leg's dates could be read either way.").Optional();

    public static IReadOnlyList<JobKey> OfSwap { get; } = [Fee, Leg, Sheet, DateOrderKey];

    public static bool IsPrice(JobKey key) => key == Fee || key == Leg || key == Premium;

    /// <summary>Null if the swap has no quote.</summary>
    public static JobQuote? ReadSwap(JobSection keys, Output output)
    {
        switch (keys.Get(Fee), keys.Get(Leg))
        {
            case (not null, not null):
                throw keys.Error(Fee.Name, "the swap also has a fixed-leg, and each would set its price", "keep one");
            case ({ } fee, _):
                return new(Fee, cover => Hedge.QuotedSwap(fee, cover));
            case (_, { } path):
                var leg = FixedLeg.Read(path, new() { Sheet = keys.Get(Sheet), DateOrder = keys.Get(DateOrderKey) });
                output.Warn(leg.Warnings);
                output.NoteSource("Fixed leg", leg.Source);
                return new(Leg, cover => Hedge.QuotedSwap(leg, cover), leg);
            default:
                return null;
        }
    }

    /// <summary>Null if the buy-in or buy-out has no quote.</summary>
    public static JobQuote? ReadPremium(JobSection keys, Func<double, Cover, Hedge> make) =>
        keys.Get(Premium) is { } premium ? new(Premium, cover => make(premium, cover)) : null;
}
