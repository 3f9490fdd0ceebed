namespace Longevity.Jobs;

/// <summary>A job file that has been parsed, with its sections by name.</summary>
internal sealed class JobFile
{
    public const int MostMebibytes = 1;

    private const int LongestName = 200;
    private const int MostSections = 5000;

    private readonly RunContext run;
    private readonly Node document;
    private readonly JobSection root;

    /// <summary>
    /// Parses a job's text. Its name goes into messages, and the files that it names are beside that.
    /// </summary>
    public JobFile(RunContext run, string name, string text)
    {
        (this.run, Name) = (run, name);
        document = new JobSyntax(name).Parse(text);
        root = new(this, "job file", document, []);
        root.Read(sections => JobLayout.Sections.Select(section => sections.Ask(section.Name)).ToArray());
    }

    public string Name { get; }

    public JobKinds Kinds { get; init; } = JobKinds.BuiltIn;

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
    public JobSection Section(SectionType type) => new(this, $"[{type.Name}] section", root.Ask(type.Name) switch
    {
        null => new(new Keys(), 1),
        { IsTable: true } => ((Keys)document.Value)[type.Name],
        var other => throw other.Error("this must be one section", $"start it with [{type.Name}], in single brackets"),
    }, type.Keys);

    public bool Has(SectionType type) => root.Has(type.Name);

    /// <summary>Each <c>[[name]]</c> section by its <c>name</c> key, in the file's order. Names must differ.</summary>
    public OrderedDictionary<string, JobSection> Named(SectionType type)
    {
        var sections = new OrderedDictionary<string, JobSection>(NameComparer.Instance);
        JobKey[] keys = [SectionType.NameKey, .. type.Keys];
        foreach (var section in (root.Ask(type.Name)?.List() ?? []).Select(entry => entry.Section(keys)))
        {
            var entry = section.Get(SectionType.NameKey);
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
                throw entry.Error($"'{name}' is a duplicate", $"give each {type.Name} a name of its own");
            }
        }

        return sections;
    }

    public InvalidInputException Error(string cause, string cure) => new(null, cause, cure, Name);

    /// <summary>
    /// Declares a file that the job names, and returns the path to open. Either slash divides folders.
    /// </summary>
    public string Input(string key, string name) => BuiltInFile?.Invoke(name) ?? run.Input(key, Beside(name));

    /// <summary>The name, from where the run starts, of a file that the job names.</summary>
    public string Beside(string name) => Path.Combine(Path.GetDirectoryName(Name) ?? "", name.Replace('\\', '/'));

    /// <summary>Puts the job's content into the results, once it has been read.</summary>
    public void Record() => run.Output.Settings["content"] = document.Plain();
}
