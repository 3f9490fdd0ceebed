namespace Longevity.Jobs;

/// <summary>The book's <c>defaults</c>: a value, or one for each sex, for any of its columns.</summary>
internal sealed class JobDefaults
{
    private readonly IReadOnlyList<Entry> entries;

    private JobDefaults(Entry entry)
    {
        entries = entry.Pairs();
        All =
        [
            .. from pair in entries
               from each in new BySex<string>(pair, value => value.AsCell()).All
               select new ColumnDefault(pair.Key, each.Value, each.Sex),
        ];
    }

    public static JobKey<JobDefaults?> Key { get; } = new JobKey<JobDefaults>(
        "defaults",
        "Values for any columns that the file lacks or leaves empty. Each may depend on the member's sex, as in "
            + "`{ frequency = 12, proportion_married = { male = 0.85, female = 0.7 } }`.",
        new KeyType.Map(new KeyType.BySex(new KeyType.Scalar("value", "number", "string"))),
        entry => new(entry)).Optional();

    public IReadOnlyList<ColumnDefault> All { get; }

    /// <summary>A refusal of one default, at its line; null if it is of something else.</summary>
    public InvalidInputException? Locate(InvalidInputException refusal) =>
        entries.FirstOrDefault(entry => refusal.Argument == $"{Key.Name}.{entry.Key}")
            ?.Renamed(refusal.Argument!).Error(refusal.Cause, refusal.Cure);

    /// <summary>"frequency 12; proportion_married 0.85 for males and 0.7 for females".</summary>
    public string Describe() => string.Join("; ",
        from given in All
        group given.Value + (given.Sex is { } sex ? $" for {Names.Of(sex)}s" : "") by given.Column into values
        select $"{values.Key} {Words.List(values)}");
}
