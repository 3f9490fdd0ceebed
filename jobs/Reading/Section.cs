namespace Longevity.Jobs;

/// <summary>
/// A table of the job file. The keys that its reader asks for are the valid ones, so a reader asks for every key that
/// applies, and any other is refused.
/// </summary>
internal sealed class Section(JobFile job, string title, Node node)
{
    private readonly List<string> asked = [];

    private Keys Keys => (Keys)node.Value;

    /// <summary>The value of an optional key, or null.</summary>
    public Entry? this[string key]
    {
        get
        {
            asked.Add(key);
            var value = Keys.GetValueOrDefault(key);
            value?.Key = key;
            return value is null ? null : new(job, key, value);
        }
    }

    public Entry Required(string key) =>
        this[key] ?? throw Misspelling() ?? Error(key, $"this key is missing from the {title}", "add it");

    /// <summary>
    /// Reads the section, locates any refusal in it, and then refuses the keys that nothing asked for.
    /// </summary>
    public T Read<T>(Func<Section, T> reader)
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
    public T Located<T>(Func<T> call)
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

    public InvalidInputException Locate(InvalidInputException refusal) =>
        refusal.File is null ? Error(refusal.Argument, refusal.Cause, refusal.Cure) : refusal;

    /// <summary>Whether the key is written here. Unlike the indexer, this does not make it valid.</summary>
    public bool Has(string? key) => key is not null && Keys.ContainsKey(key);

    /// <summary>An error at the key's line, or at the section's if the key is not written.</summary>
    public InvalidInputException Error(string? key, string cause, string cure) =>
        new(key, cause, cure, job.Name, Has(key) ? Keys[key!].Line : node.Line);

    /// <summary>The keys and values as written, for the list of assumptions.</summary>
    public string Describe(params string[] except) => string.Join(", ", Keys
        .Where(pair => !except.Contains(pair.Key, Keys.Spelling))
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
