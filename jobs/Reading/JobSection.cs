namespace Longevity.Jobs;

/// <summary>
/// One section of a job, from which a kind reads its keys. A key that the job gives and nothing reads is refused, so
/// read every key that applies, and only those. Use it only during the call that it is given to.
/// </summary>
public sealed class JobSection
{
    private readonly JobFile job;
    private readonly string title;
    private readonly Node node;
    private readonly List<JobKey> described;
    private readonly List<string> asked = [];

    internal JobSection(JobFile job, string title, Node node, IEnumerable<JobKey> keys) =>
        (this.job, this.title, this.node, described) = (job, title, node, [.. keys]);

    private Keys Keys => (Keys)node.Value;

    /// <summary>A key as it is written, or null. This counts as reading it.</summary>
    internal Entry? this[JobKey key] => Takes(key)
        ? Ask(key.Name)
        : throw new InvalidOperationException($"'{key.Name}' is read, but is not among the keys listed for its kind.");

    /// <summary>The value of a key, or its default.</summary>
    /// <param name="key">One of the keys that the kind was registered with.</param>
    /// <exception cref="InvalidInputException">The key is required and missing, or has the wrong type.</exception>
    /// <exception cref="InvalidOperationException">The kind was not registered with this key.</exception>
    public T Get<T>(JobKey<T> key)
    {
        ArgumentNullException.ThrowIfNull(key);
        return this[key] is { } entry ? key.Read(entry) : key.IsRequired ? throw Missing(key) : key.Default;
    }

    /// <summary>Whether the key is one of this section's or its kind's.</summary>
    internal bool Takes(JobKey key) => described.Contains(key);

    /// <summary>Reads the key that chooses the kind. The section then takes that kind's keys too.</summary>
    internal TKind ChooseKind<TKind>(SectionType type)
        where TKind : Kind
    {
        var (choice, kinds) = (type.Kinds!, type.Kinds!.In(job.Kinds));
        var kind = Ask(choice.Key)?.Choice([.. kinds.Select(each => (each.Name, each))])
            ?? (choice.FirstIsDefault ? kinds[0] : throw Missing(choice.Key));
        described.AddRange(kind.Keys);
        return (TKind)kind;
    }

    /// <summary>Reads what has no <see cref="JobKey"/>: a section of the whole file, or the key of a kind.</summary>
    internal Entry? Ask(string key)
    {
        asked.Add(key);
        var value = Keys.GetValueOrDefault(key);
        value?.Key = key;
        return value is null ? null : new(job, key, value);
    }

    /// <summary>A key's default as if it were written on the section's first line.</summary>
    internal Entry Unwritten(JobKey key, string value) => new(job, key.Name, new(value, node.Line));

    /// <summary>The error for a key that is needed and absent.</summary>
    internal InvalidInputException Missing(JobKey key) => Missing(key.Name);

    /// <summary>
    /// Reads the section, locates any refusal in it, and then refuses the keys that nothing asked for.
    /// </summary>
    internal T Read<T>(Func<JobSection, T> reader)
    {
        T value;
        try
        {
            value = Located(() => reader(this));
        }
        catch (InvalidInputException) when (Misspelling() is { } slip)
        {
            throw slip;
        }

        return Unasked().FirstOrDefault() is { } key
            ? throw Unknown(key, Names.Nearest(key, asked), $" (as written, it takes {Words.List(asked.Distinct())})")
            : value;
    }

    /// <summary>
    /// Runs a call to the library. A refusal that names no file is given the line of the key that it names.
    /// </summary>
    internal T Located<T>(Func<T> call)
    {
        try
        {
            return call();
        }
        catch (InvalidInputException refusal) when (refusal.File is null)
        {
            throw Locate(refusal);
        }
    }

    internal InvalidInputException Locate(InvalidInputException refusal) => refusal.File is not null
        ? refusal
        : new(refusal.Argument, refusal.Cause, refusal.Cure, job.Name, LineOf(refusal.Argument))
        {
            Subjects = refusal.Subjects,
        };

    /// <summary>Whether the key is written here. This does not count as reading it.</summary>
    internal bool Has(JobKey key) => Has(key.Name);

    /// <inheritdoc cref="Has(JobKey)"/>
    internal bool Has(string? key) => key is not null && Keys.ContainsKey(key);

    /// <summary>An error at the key's line, or at the section's if the key is not written.</summary>
    internal InvalidInputException Error(string? key, string cause, string cure) =>
        new(key, cause, cure, job.Name, LineOf(key));

    /// <summary>The keys and values as written, but for a name, for the list of assumptions.</summary>
    internal string Describe() => string.Join(", ", Keys
        .Where(pair => pair.Value.Key != SectionType.NameKey.Name)
        .Select(pair => $"{pair.Value.Key} {Show(pair.Value)}"));

    private static string Show(Node node) => node.Value switch
    {
        Keys { Count: <= 12 } keys =>
            $"{{{string.Join(", ", keys.Select(pair => $"{pair.Key} = {Show(pair.Value)}"))}}}",
        Jobs.Keys or List<Node> { Count: > 12 } => "(see the job)",
        List<Node> items => $"[{string.Join(", ", items.Select(Show))}]",
        bool flag => flag ? "true" : "false",
        long whole and >= 10_000 => whole.ToString("N0"),
        var value => value.ToString()!,
    };

    private int LineOf(string? key) => Has(key) ? Keys[key!].Line : node.Line;

    private InvalidInputException Missing(string key) =>
        Misspelling() ?? Error(key, $"this key is missing from the {title}", "add it");

    private IEnumerable<string> Unasked() => Keys.Keys.Except(asked, Keys.Spelling);

    /// <summary>A key that is missing is often there, misspelt, and that is the error to give.</summary>
    private InvalidInputException? Misspelling() => (
        from key in Unasked()
        let near = Names.Near(key, asked.Where(known => !Has(known)))
        where near is not null
        select Unknown(key, near)).FirstOrDefault();

    private InvalidInputException Unknown(string key, string? nearest, string others = "") =>
        Error(key, $"this {title} has no such key", $"the nearest valid key is '{nearest}'{others}");
}
