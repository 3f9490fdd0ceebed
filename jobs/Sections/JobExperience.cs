namespace Longevity.Jobs;

/// <summary>What rating factors multiply.</summary>
internal enum Baseline
{
    Table,
    Gompertz,
}

/// <summary>
/// The job's [experience] section. Making one checks every key. The records are read, and each fit is made, on demand
/// and once.
/// </summary>
internal sealed class JobExperience
{
    private static readonly JobKey<string> File = JobKey.File(
        "file", "The member records, with a row for each life or for each period in which a life was observed.");
    private static readonly JobKey<string?> Sheet = JobKey.Text("sheet", "The sheet of a workbook.").Optional();

    private static readonly JobKey<Entry?> Columns = Pairs(
        "columns",
        "Maps column names to the file's own headings, as in `{ entry_date = \"Date in\" }`.", KeyType.Label);

    private static readonly JobKey<DateOrder?> DateOrderKey = JobKey.Choice<DateOrder>(
        "date-order", "Needed only where the dates could be read either way.").Optional();

    private static readonly JobKey<MemberStatus> Status = JobKey.Choice<MemberStatus>("status", "What it means.");

    private static readonly JobKey<Entry?> Statuses = Pairs(
        "statuses", "What the file's own statuses mean, as in `{ D = \"died\", T = \"alive\" }`.", Status.Type);

    private static readonly JobKey<DateOnly?> From = JobKey.Date("from", "The first day of the investigation period.")
        .Optional("each life's entry");

    private static readonly JobKey<DateOnly?> To =
        JobKey.Date("to", "The last day of the investigation period, inclusive.")
        .Optional("each life's exit");

    private static readonly JobKey<AgeRange?> Ages = JobKey.Ages("ages", "The ages to study.").Optional("all");

    private static readonly JobKey<IReadOnlyDictionary<int, double>?> Weights = JobKey.NumbersByWhole(
        "weights", "The weight of each calendar year, from 0 to 1, as in `{ 2020 = 0, 2021 = 0.5 }`.")
            .Optional("1 for every year");

    private static readonly JobKey<Entry?> Factors = JobKey.Unparsed(
        "factors", "The columns to use as rating factors.", KeyType.OneOrMore(KeyType.Label)).Optional();

    private static readonly JobKey<Entry?> Bands = Pairs(
        "bands",
        "The boundaries between the bands of a numeric factor, as in `{ amount = [5000, 15000] }`.",
        KeyType.OneOrMore(KeyType.Number),
        "for the amount, about a fifth of the exposure in each");

    private static readonly JobKey<Entry?> Reference = Pairs(
        "reference",
        "The reference level of each factor, as in `{ grade = \"works\" }`. For a banded factor, give any "
            + "number in the band.",
        KeyType.Label,
        "the level with most exposure");

    private static readonly JobKey<Baseline> BaselineKey = JobKey.Choice<Baseline>(
        "baseline", "What the rating factors multiply: each table projection, or Gompertz's law, which needs no table.")
            .Or(Baseline.Table);

    private static readonly JobKey<Weighting> WeightingKey = JobKey.Choice<Weighting>(
        "weighting", "Whether the fit is weighted by lives or by amounts of pension.").Or(Weighting.Lives);

    private static readonly JobKey<bool> Credibility = JobKey.Flag(
        "credibility", "Whether the fit is blended with the table, by the credibility of the deaths.").Or(false);

    private readonly RunContext run;
    private readonly JobProjections? projections;
    private readonly string path;
    private readonly RecordOptions reading;
    private readonly Lazy<MemberRecords> records;
    private readonly Dictionary<string, RatingFit> fits = new(NameComparer.Instance);

    /// <param name="run">The run.</param>
    /// <param name="file">The job.</param>
    /// <param name="projections">Null where only Gompertz's law is fitted.</param>
    public JobExperience(RunContext run, JobFile file, JobProjections? projections)
    {
        (this.run, this.projections, Keys) = (run, projections, file.Section(Type));
        (path, reading, Observation, Baseline, Options) = Keys.Read(keys => (
            keys.Get(File),
            ReadOptions(keys),
            ReadObservation(keys),
            keys.Get(BaselineKey),
            new RatingOptions { Weighting = keys.Get(WeightingKey), Credibility = keys.Get(Credibility) }));
        records = new(Read);
    }

    public static SectionType Type { get; } = new(
        "experience",
        "The scheme's own member records, which `experience` compares with each table projection. A table with "
            + "`scale-to-experience` takes their fit into `risk`.",
        [
            File, Sheet, Columns, DateOrderKey, Statuses, From, To, Ages, Weights, Factors, Bands, Reference,
            BaselineKey, WeightingKey, Credibility,
        ]);

    public JobSection Keys { get; }

    public Observation Observation { get; }

    public Baseline Baseline { get; }

    public RatingOptions Options { get; }

    public MemberRecords Records => records.Value;

    /// <summary>The job's table projections.</summary>
    public TableRecipe[] Tables => projections is null
        ? []
        : [.. projections.Sections.Keys.Select(name => projections[name]).OfType<TableRecipe>()];

    public IEnumerable<TableRecipe> ScaledTables => Tables.Where(table => table.IsScaledToExperience);

    /// <summary>For a command that values a book.</summary>
    public void WarnIfNoTableIsScaled() => run.Output.Warn(
        ScaledTables.Any() ? [] : ["No table has scale-to-experience, so the member records are not used."]);

    /// <summary>The fit on a table projection, before any scaling to experience and after any blend.</summary>
    /// <exception cref="FailedFitException">The fit did not converge.</exception>
    public RatingFit FitOn(string projection)
    {
        if (Baseline != Baseline.Table)
        {
            throw Keys.Error(
                BaselineKey.Name, "a fit on Gompertz's law cannot scale a table", "use the table baseline");
        }

        if (!fits.TryGetValue(projection, out var fit))
        {
            fits[projection] = fit = On(projection, table => Records.Fit(table, Options, run.Cancellation));
            run.Output.Warn(fit.Warnings.Select(warning => $"{projection}: {warning}"));
            run.Output.Notes.Add(
                $"{projection}: each member of a book has a multiplier that is fitted to the records of "
                + $"{Records.Lives:N0} lives. Spouses, contracts, life expectancies and exported rates use the table "
                + "without it. To see the multipliers, run longevity experience on this job.");
        }

        return fit;
    }

    /// <summary>The study on a table projection, or with null on Gompertz's law.</summary>
    /// <exception cref="FailedFitException">The fit did not converge.</exception>
    public ExperienceResult Study(string? projection) =>
        On(projection, table => Records.Study(table, Options, run.Cancellation));

    private static JobKey<Entry?> Pairs(string name, string meaning, KeyType value, string? byDefault = null) =>
        JobKey.Unparsed(name, meaning, new KeyType.Map(value)).Optional(byDefault);

    private static RecordOptions ReadOptions(JobSection keys) => new()
    {
        Sheet = keys.Get(Sheet),
        Columns = keys.Get(Columns)?.Pairs().ToDictionary(pair => pair.Key, pair => pair.Text()),
        DateOrder = keys.Get(DateOrderKey),
        Statuses = keys.Get(Statuses)?.Pairs().ToDictionary(pair => pair.Key, Status.Read),
    };

    private static Observation ReadObservation(JobSection keys)
    {
        string[] names = [.. keys.Get(Factors)?.List().Select(item => item.Text()) ?? []];
        var (bands, references) = (keys.Get(Bands)?.Pairs() ?? [], keys.Get(Reference)?.Pairs() ?? []);
        static Entry? Of(IEnumerable<Entry> pairs, string name) =>
            pairs.FirstOrDefault(pair => NameComparer.Instance.Equals(pair.Key, name));
        var ofAmount = names.Contains("amount", NameComparer.Instance) ? null : Of(bands, "amount");
        if (bands.Where(pair => pair != ofAmount).Concat(references)
            .FirstOrDefault(pair => !names.Contains(pair.Key, NameComparer.Instance)) is { } stray)
        {
            throw stray.Error("this is not one of the factors", "add it to factors, or leave it out");
        }

        return new()
        {
            From = keys.Get(From),
            To = keys.Get(To),
            Ages = keys.Get(Ages),
            Weights = keys.Get(Weights),
            AmountBands = ofAmount?.Numbers(),
            Factors =
            [
                .. names.Select(name => new RatingFactor(name)
                {
                    Bands = Of(bands, name)?.Numbers(),
                    Reference = Of(references, name)?.Text(),
                }),
            ],
        };
    }

    private MemberRecords Read()
    {
        // Several tables are each checked when they are compared, since a valuation may not compare them all.
        var options = reading with
        {
            TableAges = Baseline == Baseline.Table && Tables is [var only] ? AgesOf(only) : null,
            AgesOnly = Baseline == Baseline.Gompertz && Observation is { From: null, To: null, Weights: null },
        };
        var found = Keys.Located(() => MemberRecords.Read(path, Observation, options, run.Cancellation));
        run.Output.NoteSource("Member records", found.Source);
        run.Output.Warn(found.Warnings);
        run.Output.Assume("Experience", Keys.Describe());
        return found;
    }

    /// <summary>The ages that a table covers for some sex. The records have yet to say which sexes they have.</summary>
    private AgeRange? AgesOf(TableRecipe recipe)
    {
        var ages = new List<AgeRange>();
        foreach (var sex in new[] { Sex.Male, Sex.Female })
        {
            try
            {
                ages.Add(TableOf(recipe, [sex]).Ages);
            }
            catch (InvalidInputException) when (sex != recipe.LikeliestSex)
            {
                // The job may give a table for one sex alone. It is refused later if the records need the other.
            }
        }

        return new(ages.Min(each => each.First), ages.Max(each => each.Last));
    }

    private Projection TableOf(TableRecipe recipe, IReadOnlyList<Sex> sexes) =>
        projections!.Sections[recipe.Name].Located(() => recipe.BeforeExperience(sexes));

    private T On<T>(string? projection, Func<Projection?, T> work)
    {
        var recipe = projection is null ? null : (TableRecipe)projections![projection];
        if (recipe is { HasSexes: true } && Records.Sexes.Contains(Sex.Total))
        {
            throw Keys.Error(
                File.Name, $"the records have no sex, and '{projection}' has a table for each", "add that column");
        }

        if (recipe is { HasSexes: false } && Records.Sexes.Count > 1)
        {
            run.Output.Warn($"{projection}: The records hold both sexes, and one table serves them both.");
        }

        try
        {
            var table = recipe is null ? null : TableOf(recipe, Records.Sexes);
            return Keys.Located(() => work(table));
        }
        catch (UnavailableException lack)
        {
            throw Keys.Error(File.Name, Words.Clause(lack.Message), "give more experience, or do not scale to it");
        }
        catch (NotConvergedException failure) when (projection is not null)
        {
            throw new FailedFitException(projection, failure);
        }
    }
}
