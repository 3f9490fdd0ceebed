namespace Longevity.Jobs;

/// <summary>The job's [previous] section: an earlier valuation, from which the change in value is analysed.</summary>
internal sealed class JobPrevious
{
    private static readonly JobKey<Entry> JobKey = Jobs.JobKey.Unparsed(
        "job", "The earlier job's file. Its book, projections, curve and date are used, and its hedges are not.",
        KeyType.File);

    private readonly Entry entry;
    private readonly RunContext run;
    private readonly RunContext nested;
    private readonly JobSections earlier;

    public JobPrevious(RunContext run, JobFile file)
    {
        (this.run, nested, entry) = (run, run.Nested(), file.Section(Type).Read(keys => keys.Get(JobKey)));
        var name = file.Beside(entry.Text());
        earlier = entry.Located(() =>
            new JobSections(nested, new(nested, name, JobFile.ReadText(nested, name)) { Kinds = file.Kinds }));
    }

    public static SectionType Type { get; } = new(
        "previous", "An earlier valuation. `risk` then says why the book's value has changed since.", [JobKey]);

    public DateOnly Date => earlier.Options.Date!.Value;

    /// <summary>The earlier rating factors, which the later book needs since it is valued on that basis.</summary>
    public IReadOnlyList<RatingFactor> RatingFactors() => earlier.Projections.RatingFactors();

    /// <summary>The movement under each projection that both jobs have.</summary>
    public IReadOnlyList<Movement> MovementTo(JobValuation later)
    {
        var valuation = new JobValuation(nested, earlier, new(earlier.File), later.Study.Book.Sexes, []);
        run.Output.Warn(
            nested.Output.Warnings.Concat(valuation.Study.Book.Warnings).Select(each => $"The earlier job: {each}"));
        foreach (var name in earlier.Projections.Sections.Keys)
        {
            if (valuation.Failures.Failure("projection", name) is { } failure)
            {
                throw entry.Error($"its projection '{name}' cannot be made ({failure.Message})", "correct that job");
            }
        }

        run.Output.Assume("Earlier valuation", $"{Path.GetFileName(entry.Text())}, at {Date:yyyy-MM-dd}.");
        return entry.Located(() => later.Study.MovementSince(valuation.Study, run.Cancellation));
    }
}
