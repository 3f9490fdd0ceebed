namespace Longevity.Jobs;

/// <summary>
/// A hedge of the job. It is made when first asked for, since its contracts or method may need a projection.
/// </summary>
/// <param name="Name">Its name in the job.</param>
/// <param name="Kind">Its kind in the job.</param>
/// <param name="Contracts">The contracts that it lists.</param>
/// <param name="Make">Throws <see cref="FailedFitException"/> if it needs a projection that failed.</param>
internal sealed record JobHedge(string Name, string Kind, IReadOnlyList<JobContract> Contracts, Func<Hedge> Make);

/// <summary>The job's [[hedge]] sections.</summary>
internal sealed class JobHedges
{
    private static readonly string[] Kinds = ["contracts", "indemnity-swap", "buy-in", "buy-out", "sidecar"];

    public JobHedges(JobSections job)
    {
        Sections = job.File.Named("hedge");
        All = [.. Sections.Select(each => each.Value.Read(keys => Read(job, each.Key, keys)))];
    }

    public OrderedDictionary<string, Section> Sections { get; }

    public IReadOnlyList<JobHedge> All { get; }

    private static JobHedge Read(JobSections job, string name, Section keys)
    {
        var kind = keys["kind"]?.Choice([.. Kinds.Select(each => (each, each))]) ?? Kinds[0];
        var method = keys.Required("method").Reference("method", job.Methods.All);
        if (kind == "contracts")
        {
            JobContract[] contracts = [.. keys.Required("contracts").List().Select(job.Contracts.Reference)];
            var size = keys["size"]?.Choice<Sizing>() ?? default;
            return new(name, kind, contracts, () =>
                Hedge.Contracts(contracts.Select(each => (each.Name, each.Made.Value)), method.Value, size));
        }

        var cover = new Cover
        {
            Share = keys["share"]?.Number() ?? 1,
            Groups = [.. keys["groups"]?.List().Select(group => group.Text()) ?? []],
            Expenses = keys["expenses"]?.Number() ?? 0,
        };
        Func<PricingMethod, Cover, Hedge> make = kind switch
        {
            "indemnity-swap" => Hedge.IndemnitySwap,
            "buy-in" => Hedge.BuyIn,
            "buy-out" => Hedge.BuyOut,
            _ => Sidecar(
                keys.Required("quota").Number(), keys.Required("limit").Number(), keys.Required("term").Whole()),
        };
        return new(name, kind, [], () => make(method.Value, cover));
    }

    private static Func<PricingMethod, Cover, Hedge> Sidecar(double quota, double limit, int term) =>
        (method, cover) => Hedge.Sidecar(method, quota, limit, term, cover);
}
