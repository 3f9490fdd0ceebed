namespace Longevity.Jobs;

/// <summary>The one description of a section of the job, such as [discount] or [[contract]].</summary>
/// <param name="Name">The word in its brackets.</param>
/// <param name="Meaning">What it is for, in a sentence or two.</param>
/// <param name="Keys">Its keys, without a repeated section's name, the key of its kind, or that kind's own.</param>
internal sealed record SectionType(string Name, string Meaning, IReadOnlyList<JobKey> Keys)
{
    public static JobKey<Entry> NameKey { get; } = JobKey.Unparsed(
        "name", "A unique name, by which the results and other sections refer to it.", KeyType.Name);

    /// <summary>Whether a job may have many, each in double brackets and with a name.</summary>
    public bool IsRepeated { get; init; }

    public bool IsRequired { get; init; }

    /// <summary>Null if it has no kinds.</summary>
    public KindChoice? Kinds { get; init; }
}

/// <summary>The key that chooses a section's kind, and the kinds that a registry has for it.</summary>
internal sealed record KindChoice(string Key, Func<JobKinds, IReadOnlyList<Kind>> In)
{
    /// <summary>Whether the key may be left out, for the first kind.</summary>
    public bool FirstIsDefault { get; init; }
}

/// <summary>The one description of a kind of projection, contract, method or hedge.</summary>
/// <param name="Name">The word that chooses it.</param>
/// <param name="Meaning">What it is, in a sentence or two.</param>
/// <param name="Keys">Its keys, beside those of its section. Its reader may read no others.</param>
internal abstract record Kind(string Name, string Meaning, IReadOnlyList<JobKey> Keys);
