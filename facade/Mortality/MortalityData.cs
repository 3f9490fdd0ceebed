using Microsoft.FSharp.Core;

namespace Longevity;

/// <summary>Deaths and central exposures of one population, by single age and calendar year.</summary>
public sealed partial class MortalityData
{
    internal MortalityData(Core.Experience value) => Value = value;

    /// <summary>The ages held.</summary>
    public AgeRange Ages => new(Value.Ages);

    /// <summary>The calendar years held.</summary>
    public YearRange Years => new(Value.Years);

    /// <summary>The sex that was read; null if none was stated.</summary>
    public Sex? Sex { get; internal init; }

    /// <summary>What a user should know about the files that this came from, as sentences.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal Core.Experience Value { get; }

    /// <summary>Experience from a function of age and year, which gives null for a missing cell.</summary>
    /// <exception cref="InvalidInputException">
    /// A range runs backwards, or a number is negative or not finite.
    /// </exception>
    public static MortalityData FromCells(
        AgeRange ages, YearRange years, Func<int, int, (double Deaths, double Exposure)?> cell)
    {
        ArgumentNullException.ThrowIfNull(cell);
        var cells = FuncConvert.FromFunc<int, int, FSharpOption<Tuple<double, double>>?>(
            (age, year) => cell(age, year) is { } given ? new(given.ToTuple()) : null);
        return new(Core.ExperienceModule.create(ages.Value, years.Value, cells).OrThrow());
    }

    /// <summary>
    /// Deaths and central exposure in person-years; null if the cell is outside the data, missing or unexposed.
    /// </summary>
    public (double Deaths, double Exposure)? Cell(int age, int year) =>
        Core.ExperienceModule.cell(age, year, Value)?.Value.ToValueTuple();

    /// <summary>
    /// The observed death probability, 1 - exp(-deaths / exposure); null where <see cref="Cell"/> is.
    /// </summary>
    public double? Q(int age, int year) => Core.ExperienceModule.q(age, year, Value).ToNullable();

    /// <summary>The given ages and years alone; null keeps them all.</summary>
    /// <exception cref="InvalidInputException">A range is not within the data.</exception>
    public MortalityData Select(AgeRange? ages = null, YearRange? years = null) =>
        With(Core.ExperienceModule.select((ages ?? Ages).Value, (years ?? Years).Value, Value).OrThrow());

    /// <summary>
    /// Gives calendar years a weight from 0, which leaves the year out, to 1. Other years keep theirs.
    /// </summary>
    /// <exception cref="InvalidInputException">A year is not in the data, or a weight is outside 0 to 1.</exception>
    public MortalityData WithWeights(IReadOnlyDictionary<int, double> weights) =>
        With(
            Core.ExperienceModule.withWeights(Bridge.NotNull(weights).Select(w => Tuple.Create(w.Key, w.Value)), Value)
                .OrThrow());

    private MortalityData With(Core.Experience value) => new(value) { Sex = Sex, Warnings = Warnings, Source = Source };
}
