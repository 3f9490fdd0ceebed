using Microsoft.FSharp.Core;

namespace Longevity;

/// <summary>Yearly improvement rates i, with q(x, y) = q(x, y - 1) (1 - i(x, y)).</summary>
public sealed partial class Improvement
{
    internal Improvement(Core.Improvement value) => Value = value;

    internal Core.Improvement Value { get; }

    /// <summary>The same rate, as a fraction, at every age in every year. A positive rate lowers mortality.</summary>
    /// <exception cref="InvalidInputException">The rate is outside -0.25 to 0.25.</exception>
    public static Improvement Flat(double rate) => new(Core.ImprovementModule.flat(rate).OrThrow());

    /// <summary>
    /// A scale from its first age and the rate at that age and each one after. Its last age continues.
    /// </summary>
    /// <exception cref="InvalidInputException">There is no rate, or one is outside -0.25 to 0.25.</exception>
    public static Improvement ByAge(int firstAge, IEnumerable<double> rates) =>
        new(Core.ImprovementModule.byAge(firstAge, Bridge.NotNull(rates)).OrThrow());

    /// <summary>A scale from a function of age and year. Its last age and last year continue.</summary>
    /// <exception cref="InvalidInputException">A range runs backwards, or a rate is outside -0.25 to 0.25.</exception>
    public static Improvement ByAgeAndYear(AgeRange ages, YearRange years, Func<int, int, double> rate) =>
        new(
            Core.ImprovementModule.byAgeAndYear(ages.Value, years.Value, FuncConvert.FromFunc(Bridge.NotNull(rate)))
                .OrThrow());

    /// <summary>
    /// Each age's average improvement over the years of the data, along the straight line in ln m of greatest Poisson
    /// likelihood. It holds in every future year, and the last age continues.
    /// </summary>
    /// <exception cref="InvalidInputException">An age has too few deaths to show a trend.</exception>
    public static Improvement Historical(MortalityData data) =>
        new(Core.ImprovementModule.historical(Bridge.NotNull(data).Value).OrThrow());

    /// <summary>
    /// This scale up to a year, after which each age's rate moves in equal steps to a long-term rate.
    /// </summary>
    /// <param name="longTermRate">The rate at every age in the end, as a fraction.</param>
    /// <param name="fromYear">The last year that has this scale's own rates; usually the base year.</param>
    /// <param name="convergenceYears">The years until the long-term rate is reached, from 1 to 200.</param>
    /// <exception cref="InvalidInputException">An argument is out of range.</exception>
    public Improvement ConvergingTo(double longTermRate, int fromYear, int convergenceYears = 20) =>
        new(
            Core.ImprovementModule.converging(longTermRate, fromYear, convergenceYears, Value)
                .OrThrow())
        { Warnings = Warnings, Source = Source };

    /// <summary>The rate at an age in a year; null before the scale's first age or year.</summary>
    public double? Rate(int age, int year) => Core.ImprovementModule.rate(age, year, Value).ToNullable();
}
