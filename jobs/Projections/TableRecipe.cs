using static Longevity.Jobs.TableKeys;

namespace Longevity.Jobs;

/// <summary>How crude rates are smoothed.</summary>
internal enum Graduate
{
    WhittakerHenderson,
    GompertzMakeham,
    None,
}

/// <summary>A base table, from a file, the job or the population, and its improvements.</summary>
internal sealed class TableRecipe : ProjectionRecipe
{
    private readonly Sex? named;
    private readonly Closure closure;
    private readonly bool scaled;
    private readonly bool observed;
    private readonly YearRange? window;
    private readonly Func<int> baseYear;
    private readonly Func<Sex?, LifeTable> table;
    private readonly Func<Sex?, Improvement> improvement;
    private readonly Func<IReadOnlyList<Sex>> sexes = () => [];

    public TableRecipe(ProjectionSection section)
        : base(section)
    {
        var keys = section.Keys;
        (named, closure) = (keys.Get(TableSex), keys.Get(ProjectionKeys.Closure));
        switch (keys[TableFile], keys[InlineRates], keys[GraduateBy])
        {
            case (not null, null, null):
                var (path, options) = (keys.Get(TableFile)!, FileOptions(keys));
                var read = new Dictionary<string, LifeTable>();
                table = sex => read.GetValueOrDefault($"{sex}")
                    ?? (read[$"{sex}"] = LifeTable.Read(path, options with { Sex = sex }));
                sexes = () => LifeTable.SexesIn(path, options);
                break;
            case (null, { } rates, null):
                var inline = Inline(keys.Get(InlineRates)!, rates);
                table = _ => inline;
                break;
            case (null, null, not null):
                table = Graduated(keys.Get(GraduateBy)!.Value, keys);
                sexes = () => base.Sexes;
                break;
            default:
                throw keys.Error(
                    TableFile.Name, "a table needs one source", "give just one of table, rates and graduate");
        }

        scaled = keys.Get(ScaleToPopulation);
        window = scaled || keys.Has(GraduateBy) ? keys.Get(PooledYears) : null;
        var year = keys.Get(BaseYear) ?? (keys.Has(GraduateBy) ? (int?)null : throw keys.Missing(BaseYear));
        baseYear = () =>
            year ?? (window is var (first, last) ? (first + last + 1) / 2 : Data(named ?? AnySex).Years.Last);
        observed = keys.Get(UseObserved);
        improvement = Converging(Initial(keys), keys);
    }

    public static ProjectionKind Kind { get; } = new(
        "table",
        "the table",
        "A base table and its improvements. The base table comes from one of `table`, `rates` and `graduate`.",
        TableKeys.All,
        section => new TableRecipe(section));

    public override IReadOnlyList<Sex> Sexes => named is null && PopulationSex is null ? sexes() : [];

    public override Sex? Sex => table(Chosen(null)).Sex ?? named;

    public override int LastYear => Observed(named ?? AnySex)?.Years.Last ?? baseYear();

    private Sex? PopulationSex => Section.All.Population?.Choice.Source.Sex;

    public override Projection Make(Sex? sex)
    {
        var rates = table(Chosen(sex));
        var chosen = Chosen(sex) ?? rates.Sex;
        var scale = improvement(chosen ?? PopulationSex);
        Section.All.Output.Warn(rates.Warnings.Concat(scale.Warnings));
        Section.All.Output.NoteSource($"The table of {Name}", rates.Source);
        Section.All.Output.NoteSource($"The improvements of {Name}", scale.Source);
        var projection = Projection.FromTable(scaled ? Scaled(rates, chosen) : rates, baseYear(), scale, closure);
        return Observed(chosen) is { } past ? projection.WithObserved(past, closure) : projection;
    }

    private static LifeTableOptions FileOptions(JobSection keys) => new()
    {
        Sheet = keys.Get(TableSheet),
        Column = keys.Get(TableColumn),
        Year = keys.Get(TableYear),
        SelectAge = keys.Get(SelectAge),
    };

    private static LifeTable Inline(IReadOnlyDictionary<int, double> rates, Entry entry)
    {
        var missing = rates.Keys.SkipLast(1).Select(age => age + 1).Except(rates.Keys).ToArray();
        return missing is [var gap, ..]
            ? throw entry.Error($"age {gap} has no rate", "give a rate for every age from the first to the last")
            : entry.Located(() => new LifeTable(rates.Keys.FirstOrDefault(), rates.Values));
    }

    /// <summary>A file with several sexes follows the population, unless the section or the caller names one.</summary>
    private Sex? Chosen(Sex? sex) =>
        named ?? sex ?? (PopulationSex is not null && sexes().Count > 1 ? PopulationSex : null);

    private bool PopulationHolds(Sex? sex) => sex is null || (PopulationSex ?? sex) == sex;

    /// <summary>The experience that this table is made from.</summary>
    private MortalityData Experience(Sex? sex) => PopulationHolds(sex)
        ? Data(sex)
        : throw Section.Keys.Error(
            TableSex.Name, "the table and the population differ in sex", "name the same in both");

    /// <summary>
    /// The population's years before the valuation date, if they run past the base year and are of this sex.
    /// </summary>
    private MortalityData? Observed(Sex? sex)
    {
        if (!observed || Section.All.Population is null || !PopulationHolds(sex))
        {
            return null;
        }

        var data = Data(sex);
        var last = Math.Min(data.Years.Last, (Section.All.Date?.AddDays(1).Year - 1) ?? int.MaxValue);
        return last > baseYear() && last >= data.Years.First ? data.Select(years: new(data.Years.First, last)) : null;
    }

    /// <summary>The population's rates, pooled over the window or else in the base year alone.</summary>
    private Func<Sex?, LifeTable> Graduated(Graduate how, JobSection keys)
    {
        var smoothing = how == Graduate.WhittakerHenderson ? keys.Get(Smoothing) : null;
        return sex =>
        {
            var data = Experience(sex).Select(years: window ?? new(baseYear(), baseYear()));
            try
            {
                return how switch
                {
                    Graduate.WhittakerHenderson => Graduation.WhittakerHenderson(data, smoothing).Table,
                    Graduate.GompertzMakeham => Graduation.GompertzMakeham(data).Table,
                    _ => Graduation.Crude(data).Table,
                };
            }
            catch (InvalidInputException fault) when (fault.Argument == "weights")
            {
                throw keys.Error(PooledYears.Name, fault.Cause, "give a window of years to graduate that have some");
            }
        };
    }

    private LifeTable Scaled(LifeTable standard, Sex? sex)
    {
        var data = Experience(sex).Select(years: window);
        var scaling = standard.ScaleTo(data);
        Section.All.Output.Notes.Add(
            $"{Name}: the table is scaled to the {PopulationChoice.Describe(data)}, with {scaling.Actual:N0} deaths "
            + $"against {scaling.Expected:N0} expected. The ratio is {scaling.Ratio:0.0%}, and its 95% interval is "
            + $"{scaling.Interval.Low:0.0%} to {scaling.Interval.High:0.0%}.");
        return scaling.Scaled;
    }

    private Func<Sex?, Improvement> Converging(Func<Sex?, Improvement> initial, JobSection keys)
    {
        if (keys.Get(LongTermRate) is not { } longTerm)
        {
            return initial;
        }

        var (from, years) = (keys.Get(FromYear), keys.Get(ConvergenceYears));
        return sex => initial(sex).ConvergingTo(longTerm, from ?? baseYear(), years);
    }

    /// <summary>A flat rate, historical averages or a file.</summary>
    private Func<Sex?, Improvement> Initial(JobSection keys)
    {
        var entry = keys.Get(ImprovementSource);
        if (entry is not { IsText: true } || double.TryParse(entry.Text().TrimEnd('%'), out _))
        {
            var flat = Improvement.Flat(entry?.Number() ?? 0);
            return _ => flat;
        }

        if (Names.Normal(entry.Text()) == "historical")
        {
            var years = keys.Get(ImprovementWindow);
            return sex => entry.Located(() => Improvement.Historical(Experience(sex).Select(years: years)));
        }

        var (path, options) = (entry.File(), new ImprovementOptions
        {
            Sheet = keys.Get(ImprovementSheet),
            Column = keys.Get(ImprovementColumn),
            Sign = keys.Get(SignOfImprovement),
        });
        return sex => Improvement.Read(path, options with { Sex = sex });
    }
}
