namespace Longevity.Jobs;

/// <summary>The ages and years of the population that one projection is fitted to. Null keeps them all.</summary>
internal sealed record DataRange(AgeRange? Ages, YearRange? Years)
{
    private static readonly JobKey<AgeRange?> AgesKey = JobKey.Ages(
        "ages", "The ages to fit, within the population's.").Optional("all");

    private static readonly JobKey<YearRange?> YearsKey = JobKey.Years(
        "years", "The years to fit, within the population's. The projection starts after the last.").Optional("all");

    public static IReadOnlyList<JobKey> Keys { get; } = [AgesKey, YearsKey];

    public static DataRange Read(JobSection keys) => new(keys.Get(AgesKey), keys.Get(YearsKey));

    /// <summary>That part of the data, which is recorded among the assumptions if it is not the whole.</summary>
    /// <exception cref="InvalidInputException">A range is not within the data.</exception>
    public MortalityData Of(MortalityData data, ProjectionSection section)
    {
        if (Ages is null && Years is null)
        {
            return data;
        }

        var part = section.Keys.Located(() => data.Select(Ages, Years));
        section.All.Output.Assume($"Data of '{section.Name}'", $"Ages {part.Ages} in {part.Years}.");
        return part;
    }
}
