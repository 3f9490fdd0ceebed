namespace Longevity.Jobs;

/// <summary>A job file that has been parsed, with its sections by name.</summary>
internal sealed class JobFile
{
    public const int MostMebibytes = 1;

    private const int LongestName = 200;
    private const int MostSections = 5000;

    /// <summary>Every section. A command reads those that it needs, so one file can serve several commands.</summary>
    private static readonly string[] Sections =
    [
        "population", "valuation", "discount", "simulation", "projection", "method", "contract",
        "book", "capital", "hedge", "interest",
    ];

    private readonly RunContext run;
    private readonly Node document;
    private readonly Section root;

    /// <summary>
    /// Parses a job's text. Its name goes into messages, and the files that it names are beside that.
    /// </summary>
    public JobFile(RunContext run, string name, string text)
    {
        (this.run, Name) = (run, name);
        document = new JobSyntax(name).Parse(text);
        root = new(this, "job file", document);
        root.Read(sections => Array.ConvertAll(Sections, section => sections[section]));
    }

    public string Name { get; }

    /// <summary>For a job that is built into the tool, gives the path of a data file that it names.</summary>
    public Func<string, string>? BuiltInFile { get; init; }

    public static JobFile Open(RunContext run, string name) => new(run, name, ReadText(run, name));

    public static string ReadText(RunContext run, string name)
    {
        var text = TextFile.Read(run.Input("job", name), MostMebibytes, out var warnings);
        run.Output.Warn(warnings);
        return text;
    }

    /// <summary>A section that is given once. One that is absent reads as empty, so its defaults apply.</summary>
    public Section Section(string name) => root[name] switch
    {
        null => new(this, $"[{name}] section", new(new Keys(), 1)),
        { IsTable: true } => new(this, $"[{name}] section", ((Keys)document.Value)[name]),
        var other => throw other.Error("this must be one section", $"start it with [{name}], in single brackets"),
    };

    public bool Has(string section) => root.Has(section);

    /// <summary>Each <c>[[name]]</c> section by its <c>name</c> key, in the file's order. Names must differ.</summary>
    public OrderedDictionary<string, Section> Named(string noun)
    {
        var sections = new OrderedDictionary<string, Section>(NameComparer.Instance);
        foreach (var section in (root[noun]?.List() ?? []).Select(entry => entry.Section()))
        {
            var entry = section.Required("name");
            var name = entry.Text();
            if (string.IsNullOrWhiteSpace(name) || name.Length > LongestName)
            {
                throw entry.Error("this is empty or too long", $"give a name of 1 to {LongestName} characters");
            }

            if (sections.Count == MostSections)
            {
                throw entry.Error($"a job may have at most {MostSections:N0} of each section", "split the job");
            }

            if (!sections.TryAdd(name, section))
            {
                throw entry.Error($"'{name}' is a duplicate", $"give each {noun} a name of its own");
            }
        }

        return sections;
    }

    public InvalidInputException Error(string cause, string cure) => new(null, cause, cure, Name);

    /// <summary>
    /// Declares a file that the job names, and returns the path to open. Either slash divides folders.
    /// </summary>
    public string Input(string key, string name) => BuiltInFile?.Invoke(name)
        ?? run.Input(key, Path.Combine(Path.GetDirectoryName(Name) ?? "", name.Replace('\\', '/')));

    /// <summary>Puts the job's content into the results, once it has been read.</summary>
    public void Record() => run.Output.Settings["content"] = document.Plain();
}
