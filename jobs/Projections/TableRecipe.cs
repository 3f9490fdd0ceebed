using static Longevity.Jobs.TableKeys;

namespace Longevity.Jobs;

/// <summary>How crude rates are smoothed.</summary>
internal enum Graduate
{
    WhittakerHenderson,
    GompertzMakeham,
    None,
}

/// <summary>
/// A basis: a table from a file, the job or the population; its improvements; any other tables; and the risk around it.
/// </summary>
internal sealed class TableRecipe : ProjectionRecipe
{
    private readonly Sex? named;
    private readonly Closure closure;
    private readonly bool scaled;
    private readonly bool observed;
    private readonly YearRange? window;
    private readonly Func<int> baseYear;
    private readonly TableSource? source;
    private readonly Func<Sex?, LifeTable> table;
    private readonly TableAdjustment adjustment;
    private readonly OtherTable[] others;
    private readonly ProjectionRecipe? riskFrom;
    private readonly double levelRisk;

    /// <summary>Null for a generational table, which holds its own.</summary>
    private readonly ImprovementRecipe? improvement;

    public TableRecipe(ProjectionSection section)
        : base(section)
    {
        var keys = section.Keys;
        (named, closure) = (keys.Get(TableSex), keys.Get(ProjectionKeys.Closure));
        switch (keys[TableFile], keys[InlineRates], keys[GraduateBy])
        {
            case (not null, null, null):
                source = new(keys);
                table = source.Table;
                break;
            case (null, { } rates, null):
                var inline = Inline(keys.Get(InlineRates)!, rates);
                table = _ => inline;
                break;
            case (null, null, not null):
                table = Graduated(keys.Get(GraduateBy)!.Value, keys);
                break;
            default:
                throw keys.Error(
                    TableFile.Name, "a table needs one source", "give just one of table, rates and graduate");
        }

        scaled = keys.Get(ScaleToPopulation);
        window = scaled || keys.Has(GraduateBy) ? keys.Get(PooledYears) : null;
        var year = keys.Get(BaseYear);
        JobKey[] ofOneYear = [BaseYear, TableYear, SelectAge, ImprovementSource, LongTermRate];
        var isGenerational = source is not null && !scaled && !ofOneYear.Any(keys.Has);
        baseYear = (isGenerational, year) switch
        {
            (true, _) => () => source!.Generations(SomeSex).Years.First,
            (_, { } given) => () => given,
            _ when keys.Has(GraduateBy) => () =>
                window is var (first, last) ? (first + last + 1) / 2 : Data(named ?? AnySex).Years.Last,
            _ => throw keys.Missing(BaseYear),
        };
        improvement = isGenerational ? null : new(keys, Experience, baseYear);
        (observed, adjustment, levelRisk) = (keys.Get(UseObserved), new(keys), keys.Get(LevelRisk));
        IsScaledToExperience = keys.Get(ScaleToExperience);
        if (IsScaledToExperience && section.All.Experience is null)
        {
            throw keys.Error(ScaleToExperience.Name, "the job has no member records", "add an [experience] section");
        }

        others = OtherTable.All(keys, source, hasBaseYear: !isGenerational);
        riskFrom = keys.Get(RiskFrom) is not { } model ? null
            : section.IsNotEarlier(model.Text())
            ? throw model.Error(
                $"'{model.Text()}' does not come before this projection", "name an earlier one, or move it")
            : section.All.Reference(model);
    }

    public static ProjectionKind Kind { get; } = new(
        "table",
        "your basis",
        "A base table and its improvements, or a generational table. The base table comes from one of `table`, "
            + "`rates` and `graduate`. A key marked \"by sex\" takes one value, or `{ male = ..., female = ... }`.",
        TableKeys.All,
        section => new TableRecipe(section));

    public bool IsScaledToExperience { get; }

    public override IReadOnlyList<Sex> Sexes =>
        named is not null ? []
        : NeedsSex ? [Longevity.Sex.Male, Longevity.Sex.Female]
        : PopulationSex is not null ? []
        : Section.Keys.Has(GraduateBy) ? base.Sexes
        : source?.Sexes is { Count: > 0 } stated ? stated
        : riskFrom?.Sexes ?? (improvement is { IsFitted: true } ? base.Sexes : []);

    public override bool NeedsSex => named is null
        && (source is { IsSplit: true } || adjustment.IsSplit || improvement is { IsSplit: true }
            || others.Any(other => other.IsSplit));

    public override Sex LikeliestSex => source?.FirstSex ?? adjustment.FirstSex ?? base.LikeliestSex;

    public override Sex? Sex => NeedsSex ? null : Stated(Chosen(null)) ?? named;

    public override ProjectionRecipe? RiskSource => riskFrom;

    public override int LastYear =>
        Math.Max(Observed(named ?? AnySex)?.Years.Last ?? baseYear(), riskFrom?.LastYear ?? 0);

    private Sex? PopulationSex => Section.All.Population?.Choice.Source.Sex;

    /// <summary>A sex whose table can be read, for what does not depend on the sex.</summary>
    private Sex? SomeSex => Chosen(null) ?? (source?.FirstSex);

    public override Projection Make(Sex? sex)
    {
        var chosen = Chosen(sex) ?? Stated(null);
        var model = riskFrom is null ? null : Section.All.Get(riskFrom, riskFrom.HasSexes ? chosen : null);
        return Basis(make => make(chosen), model);
    }

    public override Projection MakeForBothSexes()
    {
        Sex[] both = [Longevity.Sex.Male, Longevity.Sex.Female];
        if (!NeedsSex && source?.Sexes is not { Count: > 1 } && !Section.Keys.Has(GraduateBy))
        {
            Section.All.Output.Warn($"{Name}: The book holds both sexes, and one base table serves them both.");
        }

        var model = riskFrom is null ? null : Section.All.ForBook(riskFrom, both);
        return Basis(make => Projection.BySex(make(both[0]), make(both[1])), model);
    }

    /// <summary>The tables that member records of these sexes are compared with: unscaled, and with no risk.</summary>
    public Projection BeforeExperience(IReadOnlyList<Sex> sexes) =>
        Tables(isValued: false, make => (HasSexes, sexes) switch
        {
            (false, _) => make(Chosen(null) ?? Stated(null)),
            (_, [var only]) => make(Chosen(only)),
            _ => Projection.BySex(make(Longevity.Sex.Male), make(Longevity.Sex.Female)),
        });

    /// <summary>
    /// One sex's main table with no observed years and no risk, and its scale unless it is generational.
    /// </summary>
    public (Projection Table, Improvement? Scale) Plain(Sex? sex)
    {
        var chosen = Chosen(sex) ?? Stated(null);
        return (Project(null, chosen), improvement?.For(chosen ?? PopulationSex));
    }

    private static LifeTable Inline(IReadOnlyDictionary<int, double> rates, Entry entry)
    {
        var missing = rates.Keys.SkipLast(1).Select(age => age + 1).Except(rates.Keys).ToArray();
        return missing is [var gap, ..]
            ? throw entry.Error($"age {gap} has no rate", "give a rate for every age from the first to the last")
            : entry.Located(() => new LifeTable(rates.Keys.FirstOrDefault(), rates.Values));
    }

    /// <summary>A file with several sexes follows the population, unless the section or the caller names one.</summary>
    private Sex? Chosen(Sex? sex) =>
        named ?? sex ?? (PopulationSex is not null && (NeedsSex || source?.Sexes.Count > 1) ? PopulationSex : null);

    /// <summary>The sex that the table's own source states.</summary>
    private Sex? Stated(Sex? sex) => improvement is null ? source!.Generations(sex).Sex : table(sex).Sex;

    /// <param name="isValued">False where the valuation date and the years observed before it do not matter.</param>
    /// <param name="forSexes">Makes a table for the one sex that is wanted, or for each.</param>
    private Projection Tables(bool isValued, Func<Func<Sex?, Projection>, Projection> forSexes)
    {
        var basis = forSexes(sex => isValued && Observed(sex) is { } past
            ? Project(null, sex).WithObserved(past, closure)
            : Project(null, sex, isValued));
        foreach (var other in others)
        {
            basis = other.Keys.Located(() => other.AddTo(basis, forSexes(sex => Project(other, sex, isValued))));
        }

        return basis;
    }

    /// <param name="forSexes">As for <see cref="Tables"/>.</param>
    /// <param name="model">The projection whose risk is taken, or null.</param>
    private Projection Basis(Func<Func<Sex?, Projection>, Projection> forSexes, Projection? model)
    {
        var basis = Tables(isValued: true, forSexes);
        basis = IsScaledToExperience ? basis.WithExperience(Section.All.Experience!.FitOn(Name)) : basis;
        basis = model is null ? basis : basis.WithRiskFrom(model);
        return levelRisk == 0 ? basis : basis.WithLevelRisk(levelRisk);
    }

    /// <summary>One sex's main table, or another of its tables, with the improvements.</summary>
    private Projection Project(OtherTable? other, Sex? sex, bool isValued = true)
    {
        var (output, adjust) = (Section.All.Output, other?.Adjustment ?? adjustment);
        var subject = other is null ? $"The table of {Name}" : $"The table of {Name} for {other.Title}";
        if (improvement is null)
        {
            var generations = (other?.Source ?? source!).Generations(sex);
            output.Warn(generations.Warnings);
            output.NoteSource(subject, generations.Source);
            if (isValued)
            {
                CheckDate(generations.Years, other?.Keys ?? Section.Keys);
            }

            return adjust.Apply(generations, sex).Project(closure);
        }

        var (rates, scale) = (other?.Source?.Table(sex) ?? table(sex), improvement.For(sex ?? PopulationSex));
        output.Warn(rates.Warnings.Concat(scale.Warnings));
        output.NoteSource(subject, rates.Source);
        output.NoteSource($"The improvements of {Name}", scale.Source);
        var standard = scaled && other?.Keys.Has(TableFile) != true ? Scaled(rates, sex) : rates;
        return Projection.FromTable(adjust.Apply(standard, sex), other?.BaseYear ?? baseYear(), scale, closure);
    }

    private void CheckDate(YearRange held, JobSection keys)
    {
        var year = Section.All.Date?.AddDays(1).Year ?? Section.All.LastYear + 1;
        if (year < held.First)
        {
            throw keys.Error(
                TableFile.Name,
                $"the generational table starts in {held.First}, after the valuation date",
                "give a later date, or an earlier table");
        }

        if (year > held.Last)
        {
            Section.All.Output.Warn(
                $"{Name}: The table ends in {held.Last}, before the valuation date, so it holds no improvements. For a "
                + "base table, choose its year and give base-year and improvement.");
        }
        else if (Section.All.Date is null)
        {
            Section.All.Output.Warn(
                $"{Name}: A generational table has no base year to take a date from, and is valued in {year}. Give a "
                + "date in [valuation].");
        }
    }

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
        var note =
            $"{Name}: the table is scaled to the {PopulationChoice.Describe(data)}, with {scaling.Actual:N0} deaths "
            + $"against {scaling.Expected:N0} expected. The ratio is {scaling.Ratio:0.0%}, and its 95% interval is "
            + $"{scaling.Interval.Low:0.0%} to {scaling.Interval.High:0.0%}.";
        Section.All.Output.Notes.AddRange([.. new[] { note }.Except(Section.All.Output.Notes)]);
        return scaling.Scaled;
    }
}
