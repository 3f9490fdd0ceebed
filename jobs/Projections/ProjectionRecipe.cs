namespace Longevity.Jobs;

/// <summary>One [[projection]] section, with its kind and the job that it is in.</summary>
internal sealed record ProjectionSection(string Name, ProjectionKind Kind, JobSection Keys, JobProjections All)
{
    /// <exception cref="InvalidInputException">The job has none.</exception>
    public JobPopulation Population => All.Population ?? throw Keys.Error(
        "model", $"projection '{Name}' needs mortality data", "add a [population] section");

    /// <summary>Whether a name is that of this projection, or of one that comes after it in the job.</summary>
    public bool IsNotEarlier(string name) => All.Sections.IndexOf(name) >= All.Sections.IndexOf(Name);
}

/// <summary>How to make a projection. Its constructor reads every key, and does no other work.</summary>
internal abstract class ProjectionRecipe(ProjectionSection section)
{
    public string Name => Section.Name;

    /// <summary>How a sentence names it: by its model, and by its name too if the job has other projections.</summary>
    public string Title => Section.All.Sections.Count > 1 ? Words.Titled(ModelTitle, Name) : ModelTitle;

    /// <summary>Its model's name in a sentence, such as "Lee-Carter".</summary>
    public string ModelTitle => Section.Kind.Title;

    /// <summary>The sexes for which it can be made; empty if the job names one, or its files state none.</summary>
    public virtual IReadOnlyList<Sex> Sexes => Section.Population.Choice.Sexes;

    /// <summary>Whether it can give each life in a book the rates of its own sex.</summary>
    public virtual bool HasSexes => Sexes.Count > 1;

    /// <summary>Whether it is given for each sex, so that a contract must name its own.</summary>
    public virtual bool NeedsSex => false;

    /// <summary>A sex that it can be made for, before a book has said which it needs.</summary>
    public virtual Sex LikeliestSex => Longevity.Sex.Male;

    /// <summary>The sex of its rates when it is made for no sex in particular; null if none is stated.</summary>
    public virtual Sex? Sex => Data().Sex;

    /// <summary>The last data or base year, which is known even if the fit fails.</summary>
    public virtual int LastYear => Data(AnySex).Years.Last;

    /// <summary>The projection whose scenarios are centred on this one; null if there is none.</summary>
    public virtual ProjectionRecipe? RiskSource => null;

    protected ProjectionSection Section { get; } = section;

    /// <summary>A sex whose data can be read, for what does not depend on the sex.</summary>
    protected Sex? AnySex => Section.All.Population?.Choice.Sexes is [var first, _, ..] ? first : null;

    /// <summary>The experience that it rests on.</summary>
    public virtual MortalityData Data(Sex? sex = null) => Section.Population.Data(sex);

    /// <summary>Use <see cref="JobProjections.Get"/>, which keeps the result and locates any refusal.</summary>
    public abstract Projection Make(Sex? sex);

    /// <summary>One projection with rates for men and for women. Use <see cref="JobProjections.ForBook"/>.</summary>
    public virtual Projection MakeForBothSexes() =>
        Projection.BySex(Section.All.Get(this, Longevity.Sex.Male), Section.All.Get(this, Longevity.Sex.Female));
}
