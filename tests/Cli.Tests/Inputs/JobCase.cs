namespace Longevity.Cli.Tests;

/// <summary>
/// A small job, and one change to it. Both are written as <c>key = value; key = value</c>. A key is within the case's
/// section unless it starts with a slash, and one with no value is removed. <c>contract2</c> is a second contract.
/// </summary>
/// <param name="Section">The section whose key changes.</param>
/// <param name="Given">How the job departs from the usual one. Giving a kind drops the usual kind's keys.</param>
/// <param name="Change">The key that changes, and after <c>&amp;</c> any that must change with it.</param>
/// <param name="Expected">Null where the change must move a figure, or be warned of.</param>
internal sealed record JobCase(string Section, string Given, string Change, Effect? Expected = null)
{
    /// <summary>It has no closure, so that lives are short and runs are quick.</summary>
    private const string Usual = """
        /population.synthetic = true; /population.sex = 'male'; /population.ages = '75-89';
        /population.years = '2000-2019'; /discount.rate = 0.03; /simulation.paths = 256; /book.file = 'book.csv';
        /projection.name = 'p'; /projection.model = 'lc'; /projection.closure = 'none';
        /method.name = 'm'; /method.kind = 'best-estimate';
        /contract.name = 'c'; /contract.kind = 'annuity'; /contract.age = 80; /contract.amount = 5000;
        /hedge.name = 'h'; /hedge.method = 'm'; /hedge.kind = 'contracts'; /hedge.contracts = 'c'
        """;

    private static readonly string[] Lists =
        ["projection", "method", "contract", "hedge", "index", "tranche", "stress"];

    /// <summary>The one command that runs it; null for each that reads its key.</summary>
    public string? Command { get; init; }

    public string Before => Toml(Keys());

    public string After => Toml(Set(Keys(), Change.Replace('&', ';')));

    /// <summary>The key as <see cref="SchemaKeys"/> names it, as in <c>contract[annuity].term</c>.</summary>
    public string Key
    {
        get
        {
            var path = Settings(Change.Split('&')[0]).Single().Key.Split('.', 2);
            var keys = Keys();
            var kind = keys.GetValueOrDefault($"{path[0]}.kind") ?? keys.GetValueOrDefault($"{path[0]}.model");
            return $"{Unnumbered(path[0])}{(kind is null ? "" : $"[{kind.Trim('\'')}]")}.{path[1]}";
        }
    }

    /// <summary>A case for each of the changes.</summary>
    public static IEnumerable<JobCase> Each(string section, string given, string changes, Effect? expected = null) =>
        Split(changes).Select(change => new JobCase(section, given, change, expected));

    private static string[] Split(string text) =>
        text.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static string Unnumbered(string section) => section.TrimEnd('0', '1', '2', '3');

    /// <summary>Numbered sections come first, so that the usual projection can be a mixture of them.</summary>
    private static string Toml(Dictionary<string, string> keys) => string.Join('\n',
        from key in keys
        let path = key.Key.Split('.', 2)
        group $"{path[1]} = {key.Value}" by path[0] into section
        orderby section.Key == Unnumbered(section.Key)
        let name = Unnumbered(section.Key)
        select $"{(Lists.Contains(name) ? $"[[{name}]]" : $"[{name}]")}\n{string.Join('\n', section)}");

    private IEnumerable<(string Key, string Value)> Settings(string text) =>
        from setting in Split(text)
        let parts = setting.Split('=', 2, StringSplitOptions.TrimEntries)
        select (parts[0] is ['/', .. var whole] ? whole : $"{Section}.{parts[0]}", parts[1]);

    private Dictionary<string, string> Keys()
    {
        var usual = Set([], Usual);
        foreach (var (key, _) in Settings(Given).Where(each => each.Key.EndsWith(".kind", StringComparison.Ordinal)))
        {
            usual = usual.Where(each => each.Key.Split('.') is var path
                && (path[0] != key.Split('.')[0] || path[1] is "name" or "method")).ToDictionary();
        }

        return Set(usual, Given);
    }

    private Dictionary<string, string> Set(Dictionary<string, string> keys, string settings)
    {
        foreach (var (key, value) in Settings(settings))
        {
            keys[key] = value;
        }

        return keys.Where(each => each.Value != "").ToDictionary();
    }
}
