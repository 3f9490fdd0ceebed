using System.Text.RegularExpressions;

namespace Longevity.Cli;

/// <summary>A job file of examples/, which are all built into the tool with their data.</summary>
internal sealed partial record Example(string Name, string Text)
{
    private const string Folder = "examples/";

    public static IEnumerable<Example> All =>
        from resource in typeof(Example).Assembly.GetManifestResourceNames().Order(StringComparer.Ordinal)
        where resource.StartsWith(Folder, StringComparison.Ordinal) && Path.GetExtension(resource) == ".toml"
        select Named(Path.GetFileNameWithoutExtension(resource));

    /// <summary>The comment on its first line.</summary>
    public string Purpose => Text[..Text.IndexOf('\n', StringComparison.Ordinal)].TrimStart('#', ' ');

    /// <summary>The command that runs it.</summary>
    public string Command => Name == "experience" ? Name
        : Text.Contains("\n[book]", StringComparison.Ordinal) ? "risk"
        : "price";

    public static Example Named(string name) => new(name, Data($"{name}.toml"));

    /// <summary>A file, by its path from examples/.</summary>
    public static string Data(string name) => Resources.Read(Folder + name, typeof(Example).Assembly);

    /// <summary>
    /// The job and the data that it names. Where it uses the built-in population, that becomes a file too.
    /// </summary>
    public IEnumerable<(string Name, string Text)> Files()
    {
        const string Population = "data/synthetic-population.csv";
        var job = Synthetic().Replace(Text, $"data = \"{Population}\"");
        return DataFile().Matches(job).Select(match => match.Groups[1].Value).Distinct()
            .Select(name => (name, name == Population ? SyntheticPopulation() : Data(name)))
            .Prepend(($"{Name}.toml", job));
    }

    private static string SyntheticPopulation() =>
        "Synthetic deaths and central exposures. They describe no real people.\nsex,year,age,deaths,exposure\n"
        + string.Concat(
            from sex in new[] { Sex.Male, Sex.Female }
            let data = MortalityData.Synthetic(sex)
            from year in data.Years.Values()
            from age in data.Ages.Values()
            let cell = data.Cell((int)age, (int)year)!.Value
            select $"{Names.Of(sex)},{year},{age},{cell.Deaths},{cell.Exposure}\n");

    [GeneratedRegex("^synthetic = true", RegexOptions.Multiline)]
    private static partial Regex Synthetic();

    [GeneratedRegex("^[^#\n]*\"(data/[^\"]+)\"", RegexOptions.Multiline)]
    private static partial Regex DataFile();
}
