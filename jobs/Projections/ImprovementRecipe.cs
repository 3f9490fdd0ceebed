using static Longevity.Jobs.TableKeys;

namespace Longevity.Jobs;

/// <summary>
/// A table's improvements, perhaps by sex: a flat rate, a scale, historical averages or a CMI-style fit.
/// </summary>
internal sealed class ImprovementRecipe
{
    private readonly JobSection keys;
    private readonly Func<Sex?, MortalityData> experience;
    private readonly Func<int> baseYear;
    private readonly BySex<Func<Sex?, Improvement>>? scales;
    private readonly Func<Sex?, Improvement>? none;
    private readonly Dictionary<string, Improvement> made = [];

    public ImprovementRecipe(JobSection keys, Func<Sex?, MortalityData> experience, Func<int> baseYear)
    {
        (this.keys, this.experience, this.baseYear) = (keys, experience, baseYear);
        scales = keys.Get(ImprovementSource) is { } entry ? new(entry, Read) : null;
        none = scales is null ? Converging(_ => Improvement.Flat(0)) : null;
    }

    public bool IsSplit => scales is { IsSplit: true };

    /// <summary>Whether it is fitted to the population.</summary>
    public bool IsFitted { get; private set; }

    public Improvement For(Sex? sex) =>
        made.GetValueOrDefault($"{sex}") ?? (made[$"{sex}"] = (scales?.For(sex) ?? none!)(sex));

    private Func<Sex?, Improvement> Read(Entry entry)
    {
        if (!entry.IsText || double.TryParse(entry.Text().TrimEnd('%'), out _))
        {
            var flat = entry.Located(() => Improvement.Flat(entry.Number()));
            return Converging(_ => flat);
        }

        switch (Names.Normal(entry.Text()))
        {
            case "historical":
                IsFitted = true;
                var years = keys.Get(ImprovementWindow);
                return Converging(
                    sex => entry.Located(() => Improvement.Historical(experience(sex).Select(years: years))));
            case "cmi-style":
                IsFitted = true;
                var settings = new CmiStyle(keys.Get(LongTermRate) ?? throw keys.Missing(LongTermRate))
                {
                    PeriodSmoothing = keys.Get(PeriodSmoothing),
                    InitialAddition = keys.Get(InitialAddition),
                    AgePeriodConvergence = keys.Get(AgePeriodConvergence),
                    CohortConvergence = keys.Get(CohortConvergence),
                };
                return sex => settings.Fit(experience(sex)).Improvement;
            default:
                var (path, sheet, column) = (entry.File(), keys.Get(ImprovementSheet), keys.Get(ImprovementColumn));
                var sign = keys.Get(SignOfImprovement);
                return Converging(sex => Improvement.Read(
                    path, new() { Sex = sex, Sheet = sheet?.For(sex), Column = column?.For(sex), Sign = sign }));
        }
    }

    private Func<Sex?, Improvement> Converging(Func<Sex?, Improvement> initial)
    {
        if (keys.Get(LongTermRate) is not { } longTerm)
        {
            return initial;
        }

        var (from, years) = (keys.Get(FromYear), keys.Get(ConvergenceYears));
        return sex => initial(sex).ConvergingTo(longTerm, from ?? baseYear(), years);
    }
}
