namespace Longevity.Jobs;

/// <summary>A hedge's terms.</summary>
/// <param name="Contracts">The contracts that it lists.</param>
/// <param name="Make">Makes it from its method, which it asks for only if it has no quote.</param>
/// <param name="Quote">Its provider's own price, or null.</param>
internal sealed record HedgeTerms(
    IReadOnlyList<JobContract> Contracts, Func<Func<PricingMethod>, Hedge> Make, JobQuote? Quote = null);

/// <summary>A kind of [[hedge]].</summary>
internal sealed record HedgeKind(
    string Name, string Meaning, IReadOnlyList<JobKey> Keys, Func<JobSection, JobSections, HedgeTerms> Read)
    : Kind(Name, Meaning, Keys);

/// <summary>The kinds of hedge, and their keys.</summary>
internal static class HedgeKinds
{
    public const string IndemnitySwap = "indemnity-swap";

    private static readonly JobKey<Entry> Contracts = JobKey.Unparsed(
        "contracts", "The names of the contracts that make up the hedge.", KeyType.OneOrMore(KeyType.Name));

    private static readonly JobKey<Sizing> Size = JobKey.Choice<Sizing>("size", "How the contracts' notionals are set.")
        .Or(Sizing.AsWritten);

    private static readonly JobKey<double> Share = JobKey.Number(
        "share", "The share of each payment that is covered.").Or(1);

    private static readonly JobKey<string[]?> Groups = new JobKey<string[]>(
        "groups",
        "The book's groups that are covered.",
        KeyType.OneOrMore(KeyType.Label),
        entry => [.. entry.List().Select(group => group.Text())]).Optional("all");

    private static readonly JobKey<double> Expenses = JobKey.Number(
        "expenses", "A charge on top of the quote or the method's premium, as a share of the covered best estimate.")
        .Or(0);

    private static readonly JobKey<double> Quota = JobKey.Number(
        "quota", "The sidecar's share of the reinsurer's payments.");

    private static readonly JobKey<double> Limit =
        JobKey.Money("limit", "The capital that the sidecar's investors put in, which is the most that they can lose.");
    private static readonly JobKey<int> Term = JobKey.Whole("term", "The years for which the sidecar pays.");
    private static readonly JobKey[] CoverKeys = [Share, Groups, Expenses];

    public static IReadOnlyList<HedgeKind> All { get; } =
    [
        new("contracts", "Contracts on a population's mortality index.", [Contracts, Size], OfContracts),
        new(IndemnitySwap, "A longevity swap of the members' actual pensions for fixed payments.",
            [.. CoverKeys, .. QuoteKeys.OfSwap],
            (keys, job) => Covering(keys, Hedge.IndemnitySwap, QuoteKeys.ReadSwap(keys, job.Projections.Output))),
        new(
            "buy-in",
            "An insurance policy that pays the members' pensions, for a single premium.",
            [.. CoverKeys, QuoteKeys.Premium],
            (keys, _) => Covering(keys, Hedge.BuyIn, QuoteKeys.ReadPremium(keys, Hedge.QuotedBuyIn))),
        new(
            "buy-out",
            "A transfer of the pensions to an insurer, which takes them off the balance sheet.",
            [.. CoverKeys, QuoteKeys.Premium],
            (keys, _) => Covering(keys, Hedge.BuyOut, QuoteKeys.ReadPremium(keys, Hedge.QuotedBuyOut))),
        new("sidecar", "A buy-in, part of which the reinsurer passes on to investors.",
            [.. CoverKeys, Quota, Limit, Term], (keys, _) => Sidecar(keys)),
    ];

    private static HedgeTerms OfContracts(JobSection keys, JobSections job)
    {
        JobContract[] contracts = [.. keys.Get(Contracts).List().Select(job.Contracts.Reference)];
        var size = keys.Get(Size);
        return new(
            contracts,
            method => Hedge.Contracts(contracts.Select(each => (each.Name, each.Made.Value)), method(), size));
    }

    private static HedgeTerms Covering(JobSection keys, Func<PricingMethod, Cover, Hedge> make, JobQuote? quote)
    {
        var cover = ReadCover(keys);
        return new([], method => quote?.Make(cover) ?? make(method(), cover), quote);
    }

    private static HedgeTerms Sidecar(JobSection keys)
    {
        var (cover, quota, limit, term) = (ReadCover(keys), keys.Get(Quota), keys.Get(Limit), keys.Get(Term));
        return new([], method => Hedge.Sidecar(method(), quota, limit, term, cover));
    }

    private static Cover ReadCover(JobSection keys) =>
        new() { Share = keys.Get(Share), Groups = keys.Get(Groups) ?? [], Expenses = keys.Get(Expenses) };
}
