namespace Longevity.Jobs;

/// <summary>A key's one value, or its value for each sex, as in <c>{ male = 0.95, female = 1.05 }</c>.</summary>
internal sealed class BySex<T>
{
    private readonly Entry entry;
    private readonly (Sex? Sex, T Value)[] values;

    public BySex(Entry entry, Func<Entry, T> read)
    {
        this.entry = entry;
        values = entry.IsTable
            ? [.. entry.Pairs().Select(pair => ((Sex?)SexOf(pair), read(pair.Renamed(entry.Key))))]
            : [(null, read(entry))];
        if (values.Length == 0 || values.DistinctBy(each => each.Sex).Count() < values.Length)
        {
            throw entry.Error("it has no sex, or has one twice", "write it as in { male = ..., female = ... }");
        }
    }

    /// <summary>Whether it names sexes.</summary>
    public bool IsSplit => FirstSex is not null;

    /// <summary>Each value, with the sex that it is for; null for both.</summary>
    public IReadOnlyList<(Sex? Sex, T Value)> All => values;

    public Sex? FirstSex => values[0].Sex;

    /// <exception cref="InvalidInputException">It names sexes, and not this one.</exception>
    public T For(Sex? sex) => values.Where(each => each.Sex is null || each.Sex == sex).ToArray() switch
    {
        [var found] => found.Value,
        _ when sex is Sex.Male or Sex.Female => throw entry.Error(
            $"it has nothing for {Names.Of(sex.Value)}s, who are among the lives", $"add {Names.Of(sex.Value)} = ..."),
        _ => throw entry.Error("it is given by sex, and no sex is named", "give one value, or name the sex"),
    };

    private static Sex SexOf(Entry pair) => pair.KeyAsValue().Choice(("male", Sex.Male), ("female", Sex.Female));
}

internal static class BySexKey
{
    /// <summary>The same key, optional, which may also be given for each sex.</summary>
    public static JobKey<BySex<T>?> BySex<T>(this JobKey<T> key, string? byDefault = null) =>
        new JobKey<BySex<T>>(key.Name, key.Meaning, new KeyType.BySex(key.Type), entry => new(entry, key.Read))
            .Optional(byDefault);
}
