namespace Longevity.Jobs;

/// <summary>A projection of a kind that application code has registered.</summary>
internal sealed class RegisteredRecipe : ProjectionRecipe
{
    private readonly Func<ProjectionInputs, Projection> make;

    /// <summary>The earlier projections that its keys name, by key.</summary>
    private readonly Dictionary<string, ProjectionRecipe> bases = [];

    /// <summary>What it was made from when no sex in particular was wanted.</summary>
    private ProjectionInputs? plain;

    private bool dependsOnSex;

    public RegisteredRecipe(ProjectionSection section, Func<ProjectionInputs, Projection> make)
        : base(section)
    {
        this.make = make;
        foreach (var key in section.Kind.Keys)
        {
            key.Check(section.Keys);
            if (key is JobKey<string?> { NamesProjection: true } named && section.Keys.Get(named) is { } name)
            {
                bases[key.Name] = section.IsNotEarlier(name)
                    ? throw section.Keys.Error(
                        key.Name, $"'{name}' does not come before this projection", "name an earlier one, or move it")
                    : section.All.Reference(section.Keys[key] ?? section.Keys.Unwritten(key, name));
            }
        }
    }

    /// <summary>It follows the projections that it is built on, or with none the population.</summary>
    public override IReadOnlyList<Sex> Sexes => bases.Count > 0
        ? [.. bases.Values.SelectMany(recipe => recipe.Sexes).Distinct()]
        : Section.All.Population?.Choice.Sexes ?? [];

    public override Sex? Sex => plain?.SexRead;

    public override int LastYear
    {
        get
        {
            try
            {
                return Section.All.Get(this, Sexes is [var first, _, ..] ? first : null).LastYear;
            }
            catch (FailedFitException) when (bases.Count > 0 || Section.All.Population is not null)
            {
                return bases.Count > 0 ? bases.Values.Max(recipe => recipe.LastYear) : base.LastYear;
            }
        }
    }

    public override Projection Make(Sex? sex)
    {
        var inputs = new ProjectionInputs(Section, bases, sex);
        var projection = make(inputs);
        (plain, dependsOnSex) = (sex is null ? inputs : plain, dependsOnSex || inputs.SexWasAsked);
        return inputs.Unread.FirstOrDefault(Section.Keys.Has) is { } key
            ? throw Section.Keys.Error(key.Name, "this projection does not use the key", "remove it")
            : projection;
    }

    /// <summary>One that never asks for the sex is used as it is, and may itself hold rates for each.</summary>
    public override Projection MakeForBothSexes()
    {
        var male = Section.All.Get(this, Longevity.Sex.Male);
        return dependsOnSex ? base.MakeForBothSexes() : male;
    }
}
