using Microsoft.FSharp.Collections;
using Microsoft.FSharp.Core;

namespace Longevity;

public sealed partial class PricingMethod
{
    /// <summary>A premium principle of your own. It gets a standard error, as a built-in method does.</summary>
    /// <param name="kind">Its name in results and messages.</param>
    /// <param name="limits">The range of its one parameter. It holds zero, at which there should be no premium.</param>
    /// <param name="principle">
    /// From the parameter and the present values of what the hedger receives, on equally likely scenarios, to what
    /// those payments cost. It must be pure.
    /// </param>
    /// <param name="parameter">The parameter.</param>
    /// <exception cref="InvalidInputException">The limits do not hold zero, or the parameter.</exception>
    public static PricingMethod FromPrinciple(
        string kind, Interval limits, Func<double, IReadOnlyList<double>, double> principle, double parameter) =>
        FromPrinciple(kind, limits, Bridge.NotNull(principle), Given([parameter]));

    /// <summary>A premium principle of your own, with the parameter that the quotes imply.</summary>
    /// <inheritdoc cref="ImprovementSpread(IEnumerable{Quote})" path="/exception"/>
    public static PricingMethod FromPrinciple(
        string kind,
        Interval limits,
        Func<double, IReadOnlyList<double>, double> principle,
        IEnumerable<Quote> calibrateTo) =>
        FromPrinciple(kind, limits, Bridge.NotNull(principle), Implied(calibrateTo));

    /// <summary>A method of your own that changes the projected rates, and takes the expectation.</summary>
    /// <param name="kind">Its name in results and messages.</param>
    /// <param name="limits">The range of its one parameter. It holds zero, at which nothing should change.</param>
    /// <param name="change">
    /// From the parameter, a cell and its q on one path to a new q from 0 to 1. It must be pure.
    /// </param>
    /// <param name="parameter">The parameter.</param>
    /// <exception cref="InvalidInputException">The limits do not hold zero, or the parameter.</exception>
    public static PricingMethod FromRates(
        string kind, Interval limits, Func<double, RateCell, double, double> change, double parameter) =>
        FromRates(kind, limits, Bridge.NotNull(change), Given([parameter]));

    /// <summary>A change of the projected rates, with the parameter that the quotes imply.</summary>
    /// <inheritdoc cref="ImprovementSpread(IEnumerable{Quote})" path="/exception"/>
    public static PricingMethod FromRates(
        string kind, Interval limits, Func<double, RateCell, double, double> change, IEnumerable<Quote> calibrateTo) =>
        FromRates(kind, limits, Bridge.NotNull(change), Implied(calibrateTo));

    private static PricingMethod FromPrinciple(
        string kind, Interval limits, Func<double, IReadOnlyList<double>, double> principle, Core.Parameters given) =>
        new(Core.CustomMethod.ofPrinciple(
            Bridge.NotNull(kind),
            limits.Low,
            limits.High,
            FuncConvert.FromFunc((double level, FSharpList<double> values) => principle(level, values.ToArray())),
            given));

    private static PricingMethod FromRates(
        string kind, Interval limits, Func<double, RateCell, double, double> change, Core.Parameters given) =>
        new(Core.CustomMethod.ofRates(
            Bridge.NotNull(kind),
            limits.Low,
            limits.High,
            FuncConvert.FromFunc((double level, Core.Cell cell, double q) => change(level, RateCell.From(cell), q)),
            given));
}
