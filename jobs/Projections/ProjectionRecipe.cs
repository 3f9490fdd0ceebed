namespace Longevity.Jobs;

/// <summary>One [[projection]] section, and the job that it is in.</summary>
internal sealed record ProjectionKeys(string Name, Section Keys, JobProjections All)
{
    /// <exception cref="InvalidInputException">The job has none.</exception>
    public JobPopulation Population => All.Population ?? throw Keys.Error(
        "model", $"projection '{Name}' needs mortality data", "add a [population] section");

    public Closure Closure() => Keys["closure"]?.Choice<Closure>() ?? default;
}

/// <summary>How to make a projection. Its constructor reads every key, and does no other work.</summary>
internal abstract class ProjectionRecipe(ProjectionKeys section)
{
    public string Name => Section.Name;

    /// <summary>The sexes for which it can be made; empty if the job names one, or its files state none.</summary>
    public virtual IReadOnlyList<Sex> Sexes => Section.Population.Choice.Sexes;

    /// <summary>The sex of its rates when it is made for no sex in particular; null if none is stated.</summary>
    public virtual Sex? Sex => Data().Sex;

    /// <summary>The last data or base year, which is known even if the fit fails.</summary>
    public virtual int LastYear => Data(AnySex).Years.Last;

    protected ProjectionKeys Section { get; } = section;

    /// <summary>A sex whose data can be read, for what does not depend on the sex.</summary>
    protected Sex? AnySex => Section.All.Population?.Choice.Sexes is [var first, _, ..] ? first : null;

    /// <summary>The experience that it rests on.</summary>
    public MortalityData Data(Sex? sex = null) => Section.Population.Data(sex);

    /// <summary>Use <see cref="JobProjections.Get"/>, which keeps the result and locates any refusal.</summary>
    public abstract Projection Make(Sex? sex);
}

/// <summary>A fitted model, and its dynamics.</summary>
internal sealed class FittedRecipe : ProjectionRecipe
{
    private readonly ModelChoice choice;

    public FittedRecipe(string preset, ProjectionKeys section)
        : base(section)
    {
        var keys = section.Keys;
        choice = new(
            preset,
            keys["link"]?.Choice<Link>(),
            preset == "m8" ? keys.Required("cohort-age").Number() : null,
            preset == "rh" ? keys["cohort-weight"]?.Choice<CohortWeight>() ?? default : null)
        {
            CohortTrend = preset != "rh" || (keys["cohort-trend"]?.Flag() ?? true),
        };
        (Model, Options, Closure) = (choice.Model(), new() { Clip = keys["clip"]?.Whole() }, section.Closure());
        Dynamics = new()
        {
            Window = keys["window"]?.Years(),
            Trend = ReadTrend(keys),
            Variance = keys["variance"]?.Choice<Variance>() ?? default,
            JumpOff = keys["jump-off"]?.Choice<JumpOff>() ?? default,
            DriftUncertainty = keys["drift-uncertainty"]?.Flag() ?? false,
            Cohort = keys["cohort"]?.Choice<CohortDynamics>() ?? default,
        };
    }

    public MortalityModel Model { get; }

    public FitOptions Options { get; }

    public DynamicsOptions Dynamics { get; }

    public Closure Closure { get; }

    /// <exception cref="FailedFitException">The model cannot be fitted to the data.</exception>
    public FittedModel Fit(Sex? sex = null)
    {
        var data = Data(sex);
        try
        {
            return Section.All.Fit((data, choice with { Link = Model.Link }, Options), () => Model.Fit(data, Options));
        }
        catch (LongevityException failure) when (failure is not InvalidInputException { Argument: "clip" })
        {
            throw new FailedFitException(
                Name, failure is InvalidInputException refusal ? Section.Keys.Locate(refusal) : failure);
        }
    }

    public override Projection Make(Sex? sex) => Fit(sex).Project(Dynamics, Closure);

    private static Trend ReadTrend(Section keys)
    {
        var trend = keys["trend"]?.Choice(ModelChoice.Trends);
        if (keys["order"] is not { } order)
        {
            return trend ?? Trend.RandomWalk;
        }

        return (trend == Trend.Arima, order.List()) switch
        {
            (false, _) => throw order.Error("only an ARIMA trend has an order", "add trend = \"arima\""),
            (_, [var p, var d, var q]) =>
                Trend.FixedArima(new(p.Whole(), d.Whole(), q.Whole()), keys["drift"]?.Flag() ?? true),
            _ => throw order.Error("this is not three numbers", "give [p, d, q], as in [1, 1, 0]"),
        };
    }
}

internal sealed class BlockBootstrapRecipe(ProjectionKeys section) : ProjectionRecipe(section)
{
    private readonly Closure closure = section.Closure();

    public BlockBootstrap Bootstrap { get; } = new()
    {
        Block = section.Keys["block"]?.Whole(),
        Blocks = section.Keys["blocks"]?.Choice<Blocks>() ?? default,
        Window = section.Keys["window"]?.Years(),
    };

    public override Projection Make(Sex? sex) => Bootstrap.Project(Data(sex), closure);
}

/// <summary>Model averaging over projections that come earlier in the job.</summary>
internal sealed class MixtureRecipe(ProjectionKeys section) : ProjectionRecipe(section)
{
    public IReadOnlyList<(double Weight, ProjectionRecipe Recipe)> Parts { get; } =
        section.Keys.Required("weights").Pairs() is { Count: > 0 } pairs
            ? [.. pairs.Select(part => (part.Number(), Earlier(section, part)))]
            : throw section.Keys.Error("weights", "there are none", "write them as in { lc = 0.5, cbd = 0.5 }");

    public override IReadOnlyList<Sex> Sexes => [.. Parts.SelectMany(part => part.Recipe.Sexes).Distinct()];

    public override Sex? Sex => Parts[0].Recipe.Sex;

    public override int LastYear => Parts.Max(part => part.Recipe.LastYear);

    public override Projection Make(Sex? sex) =>
        Projection.Mix([.. Parts.Select(part => (part.Weight, Section.All.Get(part.Recipe, sex)))]);

    private static ProjectionRecipe Earlier(ProjectionKeys section, Entry part) =>
        section.All.Sections.IndexOf(part.Key) >= section.All.Sections.IndexOf(section.Name)
            ? throw part.Error("a mixture can hold only projections that come before it", "move it after its parts")
            : section.All.Reference(part.KeyAsValue()) is var recipe and not MixtureRecipe
                ? recipe
                : throw part.Error("a mixture cannot hold another", "name that one's parts, with their weights");
}
