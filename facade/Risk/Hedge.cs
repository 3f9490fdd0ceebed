using Microsoft.FSharp.Collections;

namespace Longevity;

/// <summary>How the notionals of a list of contracts are set.</summary>
public enum Sizing
{
    /// <summary>As the contracts have them.</summary>
    AsWritten,

    /// <summary>To leave the least variance, on scenarios other than those that judge the hedge.</summary>
    MinimumVariance,

    /// <summary>To match the book's key q-durations (Li and Luo, 2012). The contracts must be q-forwards.</summary>
    KeyQDuration,
}

/// <summary>The part of a book that is covered on its own lives.</summary>
public sealed record Cover
{
    /// <summary>The share of each payment, above 0 and at most 1; by default 1.</summary>
    public double Share { get; init; } = 1;

    /// <summary>The groups covered; by default none, which means all.</summary>
    public IReadOnlyList<string> Groups { get; init => field = Bridge.NoNulls(value); } = [];

    /// <summary>
    /// A charge on top of the quote or the method's premium, as a share of the covered best estimate; by default 0.
    /// </summary>
    public double Expenses { get; init; }

    internal static Core.Cover ToCore(Cover? cover) =>
        cover is null ? Core.CoverModule.whole : new(cover.Share, ListModule.OfSeq(cover.Groups), cover.Expenses);
}

/// <summary>
/// A way to take risk off a book, with its provider's quote or the method that prices it. A study checks its terms.
/// </summary>
public sealed class Hedge
{
    private Hedge(Core.Instrument instrument, PricingMethod method) =>
        Value = new(instrument, Bridge.NotNull(method).Value);

    private Hedge(Core.Hedge value) => Value = value;

    internal Core.Hedge Value { get; }

    /// <summary>Named contracts on an index.</summary>
    /// <param name="contracts">The contracts, each with a name of its own.</param>
    /// <param name="method">How they are priced.</param>
    /// <param name="size">How their notionals are set.</param>
    public static Hedge Contracts(
        IEnumerable<(string Name, Contract Contract)> contracts,
        PricingMethod method,
        Sizing size = Sizing.AsWritten) => new(
        Core.Instrument.NewContracts(
            Bridge.Named(contracts).ToCore(contract => contract.Value),
            Bridge.Choose(size, [Core.Sizing.AsWritten, Core.Sizing.MinimumVariance, Core.Sizing.KeyQDuration])),
        method);

    /// <summary>A swap of the book's own payments for fixed ones.</summary>
    /// <param name="method">How it is priced.</param>
    /// <param name="cover">What it covers. Null is all of the book, with no expenses.</param>
    public static Hedge IndemnitySwap(PricingMethod method, Cover? cover = null) =>
        new(Core.Instrument.NewIndemnitySwap(Cover.ToCore(cover)), method);

    /// <summary>A policy that pays the book's own payments. The book stays on the balance sheet.</summary>
    /// <inheritdoc cref="IndemnitySwap" path="/param"/>
    public static Hedge BuyIn(PricingMethod method, Cover? cover = null) =>
        new(Core.Instrument.NewBuyIn(Cover.ToCore(cover)), method);

    /// <summary>A transfer of the book's payments, which leave the balance sheet.</summary>
    /// <inheritdoc cref="IndemnitySwap" path="/param"/>
    public static Hedge BuyOut(PricingMethod method, Cover? cover = null) =>
        new(Core.Instrument.NewBuyOut(Cover.ToCore(cover)), method);

    /// <summary>A buy-in, part of which the reinsurer passes on to a fully funded sidecar.</summary>
    /// <param name="method">How the buy-in and the sidecar are priced.</param>
    /// <param name="quota">The share of the reinsurer's payments that the sidecar takes, above 0 and at most 1.</param>
    /// <param name="limit">
    /// The investors' capital. With the sidecar's premium, it is all that the sidecar can pay.
    /// </param>
    /// <param name="term">The years for which the sidecar pays.</param>
    /// <param name="cover">What the buy-in covers. Null is all of the book, with no expenses.</param>
    public static Hedge Sidecar(PricingMethod method, double quota, double limit, int term, Cover? cover = null) =>
        new(Core.Instrument.NewSidecar(Cover.ToCore(cover), new(quota, limit, term)), method);

    /// <summary>An indemnity swap whose fixed leg is the covered best-estimate payments, plus a fee.</summary>
    /// <param name="fee">A share of those payments: 0.035 for 3.5%.</param>
    /// <param name="cover">What it covers. Null is all of the book, with no expenses.</param>
    public static Hedge QuotedSwap(double fee, Cover? cover = null) =>
        new(Core.QuotedHedge.swapForFee(fee, Cover.ToCore(cover)));

    /// <summary>
    /// An indemnity swap for an agreed fixed leg. Payments before the valuation date have been made, so the cost of a
    /// swap that is in force is minus its mark-to-market.
    /// </summary>
    /// <param name="leg">What the hedger pays.</param>
    /// <param name="cover">What it covers. Null is all of the book, with no expenses.</param>
    public static Hedge QuotedSwap(FixedLeg leg, Cover? cover = null) =>
        new(Core.QuotedHedge.swapForLeg(Bridge.NotNull(leg).Value, Cover.ToCore(cover)));

    /// <summary>A buy-in at its provider's price.</summary>
    /// <param name="premium">The money that is paid now.</param>
    /// <param name="cover">What it covers. Null is all of the book, with no expenses.</param>
    public static Hedge QuotedBuyIn(double premium, Cover? cover = null) =>
        new(Core.QuotedHedge.buyIn(premium, Cover.ToCore(cover)));

    /// <summary>A buy-out at its provider's price.</summary>
    /// <inheritdoc cref="QuotedBuyIn" path="/param"/>
    public static Hedge QuotedBuyOut(double premium, Cover? cover = null) =>
        new(Core.QuotedHedge.buyOut(premium, Cover.ToCore(cover)));
}
