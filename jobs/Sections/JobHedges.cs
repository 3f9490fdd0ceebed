namespace Longevity.Jobs;

/// <summary>
/// A hedge of the job. It is made when first asked for, since its contracts or method may need a projection.
/// </summary>
/// <param name="Name">Its name in the job.</param>
/// <param name="Kind">Its kind in the job.</param>
/// <param name="Contracts">The contracts that it lists.</param>
/// <param name="Quote">Its provider's own price; null if a method prices it.</param>
/// <param name="Make">Throws <see cref="FailedFitException"/> if it needs a projection that failed.</param>
internal sealed record JobHedge(
    string Name, string Kind, IReadOnlyList<JobContract> Contracts, JobQuote? Quote, Func<Hedge> Make)
{
    /// <summary>How a sentence names it, as in "the swap 'Offer A'".</summary>
    public string Title => Kind switch
    {
        HedgeKinds.IndemnitySwap => $"the swap '{Name}'",
        _ when Contracts.Count > 0 => $"the hedge '{Name}'",
        _ => $"the {Kind} '{Name}'",
    };
}

/// <summary>The job's [[hedge]] sections.</summary>
internal sealed class JobHedges
{
    private static readonly JobKey<Entry?> Method = JobKey.Unparsed(
        "method", "The name of the method that prices it. It is needed unless the hedge has a quote.", KeyType.Name)
        .Optional();

    public JobHedges(JobSections job)
    {
        Sections = job.File.Named(Type);
        All = [.. Sections.Select(each => each.Value.Read(keys => Read(job, each.Key, keys)))];
    }

    public static SectionType Type { get; } = new("hedge", "A hedge or a reinsurance of the book.", [Method])
    {
        IsRepeated = true,
        Kinds = new("kind", _ => HedgeKinds.All) { FirstIsDefault = true },
    };

    public OrderedDictionary<string, JobSection> Sections { get; }

    public IReadOnlyList<JobHedge> All { get; }

    private static JobHedge Read(JobSections job, string name, JobSection keys)
    {
        var kind = keys.ChooseKind<HedgeKind>(Type);
        var (named, terms) = (keys.Get(Method), kind.Read(keys, job));
        if (named is not null && terms.Quote is { } quote)
        {
            throw named.Error(
                $"the hedge also has a {quote.Key.Name}, and each would set its price", "keep one of them");
        }

        if (named is null && terms.Quote is null)
        {
            string[] prices = [.. kind.Keys.Where(QuoteKeys.IsPrice).Append(Method).Select(key => key.Name)];
            throw prices.Length == 1
                ? keys.Missing(Method)
                : keys.Error(Method.Name, "the hedge has no price", $"give it a {Words.List(prices, "or")}");
        }

        var method = named?.Reference("method", job.Methods.All);
        return new(name, kind.Name, terms.Contracts, terms.Quote, () => terms.Make(() => method!.Value));
    }
}
