using Microsoft.FSharp.Collections;
using Microsoft.FSharp.Core;

namespace Longevity;

/// <summary>What the Wang transform is applied to.</summary>
public enum WangTarget
{
    /// <summary>A cohort's best-estimate survival curve, from the valuation year.</summary>
    Survival,

    /// <summary>Each one-year survival rate.</summary>
    OneYearRates,
}

/// <summary>
/// A rule for turning a contract and a projection into a price. A method takes its parameter, or else quotes from
/// which the parameter is found anew on each projection. A positive parameter makes the hedge dearer.
/// </summary>
public sealed partial class PricingMethod
{
    internal PricingMethod(Core.Method value) => Value = value;

    private PricingMethod(FSharpResult<Core.Method, Core.Problem> result) => Value = result.OrThrow();

    /// <summary>The real-world expectation, with no premium.</summary>
    public static PricingMethod BestEstimate { get; } = new(Core.MethodModule.bestEstimate);

    /// <summary>
    /// The real-world forward rates of Hunt and Blake (2020), for a log-link model. It has no premium.
    /// </summary>
    public static PricingMethod ForwardSurface { get; } = new(Core.Esscher.forwardSurface);

    /// <summary>The method's name in a job file, such as <c>best-estimate</c>.</summary>
    public string Kind => Value.Kind;

    internal Core.Method Value { get; }

    /// <summary>The premium of the LLMA (2010): a spread added to each year's improvement rate.</summary>
    /// <param name="spread">A fraction from -0.2 to 0.2.</param>
    /// <exception cref="InvalidInputException">The spread is out of range.</exception>
    public static PricingMethod ImprovementSpread(double spread) => new(Core.ImprovementSpread.create(Given([spread])));

    /// <summary>The improvement spread that the quotes imply.</summary>
    /// <exception cref="InvalidInputException">
    /// There is no quote, or one is not finite or has its bid above its offer.
    /// </exception>
    public static PricingMethod ImprovementSpread(IEnumerable<Quote> calibrateTo) =>
        new(Core.ImprovementSpread.create(Implied(calibrateTo)));

    /// <summary>Expected payments to survivors, times exp(spread t).</summary>
    /// <param name="spread">A continuous rate, as a fraction from -0.15 to 0.15.</param>
    /// <exception cref="InvalidInputException">The spread is out of range.</exception>
    public static PricingMethod DiscountSpread(double spread) => new(Core.DiscountSpread.create(Given([spread])));

    /// <summary>The discount spread that the quotes imply.</summary>
    /// <inheritdoc cref="ImprovementSpread(IEnumerable{Quote})" path="/exception"/>
    public static PricingMethod DiscountSpread(IEnumerable<Quote> calibrateTo) =>
        new(Core.DiscountSpread.create(Implied(calibrateTo)));

    /// <summary>The provider earns a number of standard deviations of the present value.</summary>
    /// <param name="sharpe">The Sharpe ratio for the whole term, from -20 to 20.</param>
    /// <exception cref="InvalidInputException">The ratio is out of range.</exception>
    public static PricingMethod StandardDeviation(double sharpe) => new(Core.StandardDeviation.create(Given([sharpe])));

    /// <summary>The standard deviation principle, with the Sharpe ratio that the quotes imply.</summary>
    /// <inheritdoc cref="ImprovementSpread(IEnumerable{Quote})" path="/exception"/>
    public static PricingMethod StandardDeviation(IEnumerable<Quote> calibrateTo) =>
        new(Core.StandardDeviation.create(Implied(calibrateTo)));

    /// <summary>The provider is indifferent under exponential utility of money at the last payment date.</summary>
    /// <param name="riskAversion">
    /// Per unit of money, and not negative. The price depends on it times the notional.
    /// </param>
    /// <exception cref="InvalidInputException">The risk aversion is out of range.</exception>
    public static PricingMethod ZeroUtility(double riskAversion) => new(Core.ZeroUtility.create(Given([riskAversion])));

    /// <summary>Zero utility, with the risk aversion that the quotes imply.</summary>
    /// <inheritdoc cref="ImprovementSpread(IEnumerable{Quote})" path="/exception"/>
    public static PricingMethod ZeroUtility(IEnumerable<Quote> calibrateTo) =>
        new(Core.ZeroUtility.create(Implied(calibrateTo)));

    /// <summary>The transform of Wang (2000): a survival probability p becomes Φ(Φ⁻¹(p) + λ).</summary>
    /// <param name="priceOfRisk">λ, from -10 to 10.</param>
    /// <param name="appliedTo">Which probabilities are transformed.</param>
    /// <exception cref="InvalidInputException">λ is out of range.</exception>
    public static PricingMethod Wang(double priceOfRisk, WangTarget appliedTo = WangTarget.Survival) =>
        Wang(appliedTo, Given([priceOfRisk]));

    /// <summary>The Wang transform, with λ implied by one quote or fitted to several by least squares.</summary>
    /// <inheritdoc cref="ImprovementSpread(IEnumerable{Quote})" path="/exception"/>
    public static PricingMethod Wang(IEnumerable<Quote> calibrateTo, WangTarget appliedTo = WangTarget.Survival) =>
        Wang(appliedTo, Implied(calibrateTo));

    /// <summary>
    /// The drift of a fitted model's period indices less Cλ, with CCᵀ their covariance and C upper triangular.
    /// </summary>
    /// <param name="pricesOfRisk">λ: one for each period index. With several, their single signs mean nothing.</param>
    /// <exception cref="InvalidInputException">There is no price of risk, or one is not finite.</exception>
    public static PricingMethod DriftShift(IEnumerable<double> pricesOfRisk) =>
        new(Core.DriftShift.create(null, Given(Bridge.NotNull(pricesOfRisk))));

    /// <summary>The drift shift that the quotes imply.</summary>
    /// <param name="calibrateTo">The quotes.</param>
    /// <param name="direction">λ is a multiple of this. Null takes the λ of least relative entropy.</param>
    /// <inheritdoc cref="ImprovementSpread(IEnumerable{Quote})" path="/exception"/>
    public static PricingMethod DriftShift(IEnumerable<Quote> calibrateTo, IEnumerable<double>? direction = null) =>
        new(Core.DriftShift.create(direction is null ? null : new(ListModule.OfSeq(direction)), Implied(calibrateTo)));

    /// <summary>The Esscher transform of the forward surface (Hunt and Blake, 2020).</summary>
    /// <param name="pricesOfRisk">
    /// One for each period index, then one for the cohort effect if the model has it.
    /// </param>
    /// <exception cref="InvalidInputException">There is no price of risk, or one is not finite.</exception>
    public static PricingMethod Esscher(IEnumerable<double> pricesOfRisk) =>
        new(Core.Esscher.create(null, Given(Bridge.NotNull(pricesOfRisk))));

    /// <summary>
    /// The Esscher transform that meets the quotes, and then stays closest to a house view or to the real world.
    /// </summary>
    /// <param name="calibrateTo">The quotes.</param>
    /// <param name="houseView">A second opinion of future mortality, or null.</param>
    /// <param name="keyAges">The ages at which it is compared. Null is every fifth fitted age from 50 to 80.</param>
    /// <exception cref="InvalidInputException">
    /// There is no quote, one is not valid, or key ages come with no house view.
    /// </exception>
    public static PricingMethod Esscher(
        IEnumerable<Quote> calibrateTo, Projection? houseView = null, IEnumerable<int>? keyAges = null) =>
        houseView is null && keyAges is not null
            ? throw new InvalidInputException(
                "key-ages", "key ages apply only to a house view, and none is given", "give a house view")
            : new(Core.Esscher.create(
                houseView is null ? null : new(new(houseView.Value, ListModule.OfSeq(keyAges ?? []))),
                Implied(calibrateTo)));

    /// <summary>
    /// Canonical valuation (Li, 2009): the weights on the scenarios that meet the quotes with the least relative
    /// entropy.
    /// </summary>
    /// <param name="calibrateTo">The quotes. With none, the scenarios keep their equal weights.</param>
    /// <exception cref="InvalidInputException">A quote is not finite, or has its bid above its offer.</exception>
    public static PricingMethod Canonical(IEnumerable<Quote> calibrateTo) =>
        new(Core.Canonical.create(Quotes(calibrateTo)));

    private static PricingMethod Wang(WangTarget appliedTo, Core.Parameters priceOfRisk) =>
        new(Core.Wang.create(
            Bridge.Choose(appliedTo, [Core.WangTarget.Survival, Core.WangTarget.OneYearRates]), priceOfRisk));

    private static Core.Parameters Given(IEnumerable<double> values) =>
        Core.Parameters.NewGiven(ListModule.OfSeq(values));

    private static Core.Parameters Implied(IEnumerable<Quote> calibrateTo) =>
        Core.Parameters.NewImplied(Quotes(calibrateTo));

    private static FSharpList<Core.Quote> Quotes(IEnumerable<Quote> calibrateTo) =>
        ListModule.OfSeq(Bridge.NoNulls(calibrateTo).Select(quote => quote.ToCore()));
}
