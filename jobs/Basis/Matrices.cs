namespace Longevity.Jobs;

/// <summary>
/// The rates and improvements of one sex's table by age and year, with no observed years and no risk.
/// </summary>
internal sealed class Matrices
{
    /// <summary>How far before the base year a scale's own past is given.</summary>
    private const int MostPastYears = 60;

    private readonly Projection table;
    private readonly Improvement? scale;
    private readonly Dictionary<(int Age, int Year), double> rates = [];

    public Matrices(TableRecipe recipe, Sex? sex, int valuationYear, int horizon)
    {
        (Name, Sex, (table, scale)) = (recipe.Name, sex ?? recipe.Sex, recipe.Plain(sex));
        var (first, last) = (table.LastYear, Math.Max(table.LastYear + 1, valuationYear + horizon));
        var youngest = Enumerable.Range(table.Ages.First, table.Ages.Last - table.Ages.First + 1)
            .FirstOrDefault(age => scale?.Rate(age, last) is not null, table.Ages.First);
        Ages = table.Ages with { First = youngest };
        RateYears = new(first, last);

        // A scale that is the same in every year has no past of its own.
        var earliest = Enumerable.Range(first + 1 - MostPastYears, MostPastYears)
            .FirstOrDefault(
                year => scale?.Rate(youngest, 1500) is null && scale?.Rate(youngest, year) is not null, first + 1);
        ScaleYears = new(earliest, last);
    }

    public string Name { get; }

    public Sex? Sex { get; }

    public AgeRange Ages { get; }

    public YearRange RateYears { get; }

    public YearRange ScaleYears { get; }

    public double Rate(int age, int year) =>
        rates.TryGetValue((age, year), out var known) ? known : rates[(age, year)] = table.Rate(age, year);

    /// <summary>The scale's own rate, or for a generational table the one that its rates imply.</summary>
    public double Improvement(int age, int year) =>
        scale?.Rate(age, year) ?? (Rate(age, year - 1) is > 0 and var before ? 1 - (Rate(age, year) / before) : 0);
}
