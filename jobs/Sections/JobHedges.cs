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
    private static readonly JobKey<Entry> Method = JobKey.Unparsed(
        "method", "The name of the method that prices it.", KeyType.Name);

    public JobHedges(JobSections job)
    {
        Sections = job.File.Named(Type);
        All = [.. Sections.Select(each => each.Value.Read(keys => Read(job, each.Key, keys)))];
    }

    public static SectionType Type { get; } = new("hedge", "A way to take risk off the book.", [Method])
    {
        IsRepeated = true,
        Kinds = new("kind", _ => HedgeKinds.All) { FirstIsDefault = true },
    };

    public OrderedDictionary<string, JobSection> Sections { get; }

    public IReadOnlyList<JobHedge> All { get; }

    private static JobHedge Read(JobSections job, string name, JobSection keys)
    {
        var kind = keys.ChooseKind<HedgeKind>(Type);
        var method = keys.Get(Method).Reference("method", job.Methods.All);
        var terms = kind.Read(keys, job);
        return new(name, kind.Name, terms.Contracts, () => terms.Make(method.Value));
    }
}
