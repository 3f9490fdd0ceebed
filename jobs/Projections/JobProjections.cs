namespace Longevity.Jobs;

/// <summary>The job's projections. Each is made once for each sex, and each distinct model is fitted once.</summary>
internal sealed class JobProjections
{
    private readonly Dictionary<string, ProjectionRecipe> recipes = new(NameComparer.Instance);
    private readonly Dictionary<(ProjectionRecipe, Sex?), Lazy<Projection>> made = [];
    private readonly Dictionary<object, Lazy<FittedModel>> fits = [];
    private readonly RunContext run;

    public JobProjections(RunContext run, JobFile file, DateOnly? date)
    {
        (this.run, Date) = (run, date);
        Population = file.Has(JobPopulation.Type) ? new(file.Section(JobPopulation.Type), run.Output) : null;
        Experience = file.Has(JobExperience.Type) ? new(run, file, this) : null;
        Sections = file.Named(Type);
        if (Sections.Count == 0)
        {
            throw file.Error("the job has no projection", "add a [[projection]], or start from longevity init");
        }

        foreach (var (name, section) in Sections)
        {
            recipes[name] = section.Read(keys =>
            {
                var kind = keys.ChooseKind<ProjectionKind>(Type);
                return kind.Read(new(name, kind, keys, this));
            });
        }
    }

    public static SectionType Type { get; } =
        new("projection", "A projection of future mortality: a fitted model, or a table with improvements.", [])
        {
            IsRepeated = true,
            IsRequired = true,
            Kinds = new("model", kinds => kinds.Projections),
        };

    /// <summary>Null if the job has no [population].</summary>
    public JobPopulation? Population { get; }

    /// <summary>Null if the job has no [experience].</summary>
    public JobExperience? Experience { get; }

    public OrderedDictionary<string, JobSection> Sections { get; }

    /// <summary>The valuation date, if the job gives one.</summary>
    public DateOnly? Date { get; }

    public Output Output => run.Output;

    public CancellationToken Cancellation => run.Cancellation;

    /// <summary>The latest data or base year of the projections.</summary>
    public int LastYear => recipes.Values.Max(recipe => recipe.LastYear);

    /// <summary>
    /// The names in the order in which one is chosen for a verdict: the job's own order, except that a model which
    /// lends its risk to a basis comes last. It has to be written first, but the basis is the user's view.
    /// </summary>
    public IEnumerable<string> ByPrecedence =>
        Sections.Keys.OrderBy(name => recipes.Values.Any(other => other.RiskSource == recipes[name]));

    /// <summary>How the named projection is made.</summary>
    public ProjectionRecipe this[string name] => recipes[name];

    /// <summary>
    /// The projection that a key names. While projections are being read, only earlier ones are known.
    /// </summary>
    public ProjectionRecipe Reference(Entry entry) => entry.Reference("projection", recipes);

    /// <summary>The projection for the sex that the job names, or else for the given one.</summary>
    /// <exception cref="FailedFitException">Its fit failed.</exception>
    public Projection Get(ProjectionRecipe recipe, Sex? sex = null)
    {
        run.Cancellation.ThrowIfCancellationRequested();
        made.TryAdd((recipe, sex), new(() => Located(recipe, () => recipe.Make(sex))));
        return made[(recipe, sex)].Value;
    }

    /// <summary>The projection with rates for each of a book's sexes, where the recipe offers a choice.</summary>
    /// <exception cref="FailedFitException">Its fit failed.</exception>
    public Projection ForBook(ProjectionRecipe recipe, IReadOnlyList<Sex> sexes) => (recipe.HasSexes, sexes) switch
    {
        (false, _) => Get(recipe),
        (_, [var only]) => Get(recipe, only),
        _ => Located(recipe, recipe.MakeForBothSexes),
    };

    /// <summary>Notes how often Lee-Carter's intervals held, if no other model gives the job any risk.</summary>
    public void NoteLeeCarterAlone()
    {
        // A table or a mixture takes its risk from other projections of the job.
        var sources = recipes.Values.Where(recipe => recipe is not (TableRecipe or MixtureRecipe)).ToArray();
        if (sources.Length > 0 && sources.All(recipe => recipe is FittedRecipe { Model.Name: ModelChoice.LeeCarter }))
        {
            Output.Notes.Add(ModelChoice.LeeCarterRecord);
        }
    }

    /// <summary>The factors that a book needs a column for, since a table is scaled to experience by them.</summary>
    public IReadOnlyList<RatingFactor> RatingFactors() => Experience is null ? [] :
    [
        .. new FitFailures().Made("projection", Experience.ScaledTables.Select(table => table.Name), Experience.FitOn)
            .SelectMany(each => each.Item.Factors),
    ];

    /// <summary>The one fit of all the projections whose data, model and cells make an equal key.</summary>
    public FittedModel Fit(object key, Func<FittedModel> fit)
    {
        fits.TryAdd(key, new(fit));
        return fits[key].Value;
    }

    /// <summary>Makes a projection from a recipe's section, and gives any refusal its line there.</summary>
    /// <exception cref="FailedFitException">Its fit failed.</exception>
    private Projection Located(ProjectionRecipe recipe, Func<Projection> make)
    {
        try
        {
            return Sections[recipe.Name].Located(make);
        }
        catch (NotConvergedException failure)
        {
            throw new FailedFitException(recipe.Name, failure);
        }
    }
}
