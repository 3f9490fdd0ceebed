namespace Longevity.Jobs;

/// <summary>
/// What a projection of a registered kind is made from. Use it only during the call that it is given to.
/// </summary>
public sealed class ProjectionInputs
{
    private readonly ProjectionSection section;
    private readonly IReadOnlyDictionary<string, ProjectionRecipe> bases;
    private readonly Sex? sex;
    private readonly HashSet<JobKey> read = [];
    private Func<Sex?>? sexRead;

    internal ProjectionInputs(ProjectionSection section, IReadOnlyDictionary<string, ProjectionRecipe> bases, Sex? sex)
    {
        (this.section, this.bases, this.sex) = (section, bases, sex);
    }

    /// <summary>
    /// The sex whose rates are wanted, where the job's data holds several and the job names none; otherwise null.
    /// <see cref="Population"/> and <see cref="Projection"/> already follow it.
    /// </summary>
    public Sex? Sex
    {
        get
        {
            SexWasAsked = true;
            return sex;
        }
    }

    /// <summary>False if the projection would be the same for either sex.</summary>
    internal bool SexWasAsked { get; private set; }

    /// <summary>The sex of the first data or projection that was asked for; null if none was, or it has none.</summary>
    internal Sex? SexRead => sexRead?.Invoke();

    internal IEnumerable<JobKey> Unread => section.Kind.Keys.Except(read);

    /// <inheritdoc cref="JobSection.Get"/>
    public T Get<T>(JobKey<T> key)
    {
        var value = section.Keys.Get(key);
        read.Add(key);
        return value;
    }

    /// <summary>The experience of the job's <c>[population]</c>.</summary>
    /// <exception cref="InvalidInputException">The job has no such section, or its files cannot be used.</exception>
    public MortalityData Population()
    {
        var data = section.Population.Data(Sex);
        sexRead ??= () => data.Sex;
        return data;
    }

    /// <summary>The earlier projection that a key names. If its fit failed, this projection's rows fail too.</summary>
    /// <param name="key">One of this kind's keys, made by <see cref="JobKey.ProjectionName"/>.</param>
    /// <exception cref="InvalidOperationException">The key is not such a one.</exception>
    public Projection Projection(JobKey<string> key)
    {
        ArgumentNullException.ThrowIfNull(key);
        if (!key.NamesProjection)
        {
            throw new InvalidOperationException($"Make the key '{key.Name}' with JobKey.ProjectionName.");
        }

        var recipe = Get(key) is null ? throw section.Keys.Missing(key) : bases[key.Name];
        sexRead ??= () => recipe.Sex;
        return section.All.Get(recipe, recipe.HasSexes ? Sex : null);
    }
}
