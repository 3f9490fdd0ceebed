namespace Longevity.Jobs;

/// <summary>
/// The job's [book], [capital] and [interest] sections. Making one checks every key, and reads no file.
/// </summary>
internal sealed class JobBook
{
    private readonly string path;
    private readonly BookOptions options;

    public JobBook(JobFile file)
    {
        if (!file.Has("book"))
        {
            throw file.Error("the job has no book", "add a [book] section with a file, or use longevity price");
        }

        Sections = [file.Section("book"), file.Section("interest")];
        (path, options, SamplingRisk, Assets) = Sections[0].Read(keys => (
            keys.Required("file").File(),
            new BookOptions
            {
                Sheet = keys["sheet"]?.Text(),
                Columns = keys["columns"]?.Pairs().ToDictionary(pair => pair.Key, pair => pair.Text()),
                DateOrder = keys["date-order"]?.Choice<DateOrder>(),
            },
            keys["sampling-risk"]?.Flag() ?? true,
            keys["assets"]?.Number()));
        Regime = file.Section("capital").Read(ReadRegime);
        ShortRate = !file.Has("interest") ? null : Sections[1].Read(keys => new ShortRate(
            keys.Required("volatility").Number(),
            keys.Required("mean-reversion").Number(),
            keys.Required("correlation").Number()));
    }

    public static IReadOnlyList<(string Name, Regime Value)> Regimes { get; } =
    [
        ("solvency-2", Regime.Solvency2),
        ("solvency-2-2027", Regime.Solvency2From2027),
        ("solvency-uk", Regime.SolvencyUk),
    ];

    public IReadOnlyList<Section> Sections { get; }

    public bool SamplingRisk { get; }

    public double? Assets { get; }

    public Regime Regime { get; }

    public ShortRate? ShortRate { get; }

    public static string NameOf(Regime regime) => Regimes.First(each => each.Value == regime).Name;

    public static Regime ReadRegime(Section keys) => keys["regime"]?.Choice(Regimes) ?? default;

    public Book Read(DateOnly? date, AgeRange? ages, CancellationToken cancellation) =>
        Sections[0].Located(() => Book.Read(path, options with { Date = date, Ages = ages }, cancellation));

    public void Record(Output output)
    {
        output.Assume("Book", $"{Path.GetFileName(path)}. Individual deaths are {(SamplingRisk ? "" : "not ")}random.");
        output.Assume("Capital", $"The cost of capital follows {NameOf(Regime)}.");
        output.Assume("Interest rates", ShortRate is null
            ? "They are independent of mortality."
            : $"A swap's covariance term has a Gaussian short rate: {Sections[1].Describe()}.");
    }
}
