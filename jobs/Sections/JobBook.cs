namespace Longevity.Jobs;

/// <summary>
/// The job's [book], [capital] and [interest] sections. Making one checks every key and the tranches, and
/// does not read the book.
/// </summary>
internal sealed class JobBook
{
    private const int LongestCurrency = 12;

    private static readonly (string Name, Regime Value)[] Regimes =
    [
        ("solvency-2", Regime.Solvency2),
        ("solvency-2-2027", Regime.Solvency2From2027),
        ("solvency-uk", Regime.SolvencyUk),
    ];

    public static readonly JobKey<Regime> RegimeKey = JobKey.Choice<Regime>(
        "regime", "The regulatory regime that sets the risk margin.", () => Regimes).Or(Regime.Solvency2);

    private static readonly JobKey<string?> File = JobKey.File(
        "file", "The member file, with a row for each life or group of identical lives. `risk` requires it.")
            .Optional();

    private static readonly JobKey<string?> Sheet = JobKey.Text("sheet", "The sheet of a workbook.").Optional();
    private static readonly JobKey<Dictionary<string, string>?> Columns = new JobKey<Dictionary<string, string>>(
        "columns",
        "Maps column names to the file's own headings, as in `{ amount = \"Pension pa\" }`.",
        new KeyType.Map(KeyType.Label),
        entry => entry.Pairs().ToDictionary(pair => pair.Key, pair => pair.Text())).Optional();

    private static readonly JobKey<DateOrder?> DateOrderKey = JobKey.Choice<DateOrder>(
        "date-order", "Needed only where the dates could be read either way.").Optional();

    private static readonly JobKey<string?> Currency = new JobKey<string>(
        "currency",
        "A symbol or code, such as `\"£\"` or `\"CHF\"`, for money in summaries and charts. `price` reads it too.",
        KeyType.Name,
        ReadCurrency).Optional();

    private static readonly JobKey<bool> SamplingRiskKey = JobKey.Flag(
        "sampling-risk", "Whether the risk figures include the randomness of individual deaths.").Or(true);

    private static readonly JobKey<double?> AssetsKey =
        JobKey.Number("assets", "The assets shown on the balance sheets of a buy-in, a buy-out or a sidecar.")
        .Optional("just enough for the best estimate, the risk margin and the capital");

    private static readonly JobKey<double> Volatility = JobKey.Number(
        "volatility", "The yearly volatility of the rate: 0.01 is 100 basis points.");

    private static readonly JobKey<double> MeanReversion = JobKey.Number(
        "mean-reversion", "The speed of mean reversion, per year.");

    private static readonly JobKey<double> Correlation = JobKey.Number(
        "correlation", "The correlation between shocks to the short rate and to the first period index of mortality.");

    private readonly string path;
    private readonly BookOptions options;
    private readonly JobTranches tranches;
    private readonly JobDefaults? defaults;

    public JobBook(JobFile file)
    {
        if (!file.Has(Type))
        {
            throw file.Error("the job has no book", "add a [book] section with a file, or use longevity price");
        }

        Sections = [file.Section(Type), file.Section(InterestType)];
        _ = Sections[0].Get(Currency);
        (tranches, defaults) = (new(file), Sections[0].Get(JobDefaults.Key));
        (path, options, SamplingRisk, Assets) = Sections[0].Read(keys => (
            keys.Get(File) ?? throw keys.Missing(File),
            new BookOptions
            {
                Sheet = keys.Get(Sheet),
                Columns = keys.Get(Columns),
                DateOrder = keys.Get(DateOrderKey),
                Tranches = tranches.All,
                Defaults = defaults?.All ?? [],
            },
            keys.Get(SamplingRiskKey),
            keys.Get(AssetsKey)));
        Regime = file.Section(CapitalType).Read(keys => keys.Get(RegimeKey));
        ShortRate = !file.Has(InterestType) ? null : Sections[1].Read(keys =>
            new ShortRate(keys.Get(Volatility), keys.Get(MeanReversion), keys.Get(Correlation)));
    }

    public static SectionType Type { get; } = new(
        "book",
        "The pensions that `risk` values.",
        [File, Sheet, Columns, DateOrderKey, JobDefaults.Key, Currency, SamplingRiskKey, AssetsKey]);

    public static SectionType CapitalType { get; } =
        new("capital", "How the cost of the book's capital is calculated.", [RegimeKey]);

    public static SectionType InterestType { get; } = new(
        "interest",
        "A Hull-White short rate that is correlated with mortality. It is used only for a swap's covariance "
            + "term. Without this section, interest and mortality are independent.",
        [Volatility, MeanReversion, Correlation]);

    public IReadOnlyList<JobSection> Sections { get; }

    public bool SamplingRisk { get; }

    public double? Assets { get; }

    public Regime Regime { get; }

    public ShortRate? ShortRate { get; }

    public static string NameOf(Regime regime) => Regimes.First(each => each.Value == regime).Name;

    /// <summary>The currency alone, which labels the money of a command that reads no book too.</summary>
    public static string? CurrencyOf(JobFile file) => file.Section(Type).Get(Currency);

    /// <param name="date">The valuation date.</param>
    /// <param name="ages">The ages that the rates cover.</param>
    /// <param name="factors">The rating factors, whose columns the book must have.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public Book Read(DateOnly? date, AgeRange? ages, IEnumerable<RatingFactor> factors, CancellationToken cancellation)
    {
        var isBanded = factors.ToLookup(factor => factor.Bands is not null, factor => factor.Name);
        var reading = options with
        {
            Date = date,
            Ages = ages,
            Factors = [.. isBanded[false].Distinct(NameComparer.Instance)],
            NumericFactors = [.. isBanded[true].Distinct(NameComparer.Instance)],
        };
        try
        {
            return Book.Read(path, reading, cancellation);
        }
        catch (InvalidInputException refusal)
        {
            throw refusal.Subjects is [{ Kind: SubjectKind.Tranche, Name: var name }]
                ? tranches.Locate(name, refusal)
                : defaults?.Locate(refusal) ?? Sections[0].Locate(refusal);
        }
    }

    public void Record(Output output)
    {
        output.Assume("Book", $"{Path.GetFileName(path)}. Individual deaths are {(SamplingRisk ? "" : "not ")}random.");
        if (defaults is { All.Count: > 0 })
        {
            output.Assume("Defaults for the book", $"{defaults.Describe()}.");
        }

        tranches.Record(output);
        output.Assume("Capital", $"The cost of capital follows {NameOf(Regime)}.");
        output.Assume("Interest rates", ShortRate is null
            ? "They are independent of mortality."
            : $"A swap's covariance term has a Gaussian short rate: {Sections[1].Describe()}.");
    }

    /// <summary>A digit, as in "£000", would run into the sum that follows it.</summary>
    private static string ReadCurrency(Entry entry) =>
        entry.Text().Trim() is { Length: > 0 and <= LongestCurrency } text && !text.Any(char.IsDigit)
            ? text
            : throw entry.Error(
                $"'{entry.Text()}' is not a currency",
                $"give a symbol or a code of at most {LongestCurrency} characters and no digits, such as \"£\"");
}
