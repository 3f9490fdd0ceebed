namespace Longevity;

/// <summary>What the rates of a curve are.</summary>
public enum RateKind
{
    /// <summary>Annual effective spot rates, as EIOPA publishes.</summary>
    Spot,

    /// <summary>Spot rates compounded twice a year.</summary>
    SemiAnnual,

    /// <summary>Continuously compounded spot rates, as the Bank of England publishes.</summary>
    Continuous,

    /// <summary>The coupons at which bonds or swaps that pay once a year are worth their face value.</summary>
    ParAnnual,

    /// <summary>The same for two payments a year, as the US Treasury publishes.</summary>
    ParSemiAnnual,
}

/// <summary>Discount factors by term, in years from the valuation date. Rates are annual effective fractions.</summary>
public sealed partial class DiscountCurve
{
    internal DiscountCurve(Core.DiscountCurve value) => Value = value;

    internal Core.DiscountCurve Value { get; }

    /// <summary>The same rate at every term: 0.04 for 4%.</summary>
    /// <exception cref="InvalidInputException">The rate is outside -0.2 to 0.5.</exception>
    public static DiscountCurve Flat(double rate) => new(Core.DiscountCurveModule.flat(rate).OrThrow());

    /// <summary>
    /// A curve through spot rates. The forward rate is constant between terms and before the first,
    /// and the last forward rate continues after the last.
    /// </summary>
    /// <exception cref="InvalidInputException">
    /// A term is repeated or not positive, or a rate is outside -0.2 to 0.5.
    /// </exception>
    public static DiscountCurve FromSpotRates(IEnumerable<(double Term, double Rate)> rates) =>
        new(Core.DiscountCurveModule.ofSpotRates(Bridge.NotNull(rates).Select(point => point.ToTuple())).OrThrow());

    /// <summary>A curve through rates of any kind, with the same forward rates between its terms.</summary>
    /// <exception cref="InvalidInputException">
    /// A term is repeated or not positive, a rate is outside -0.2 to 0.5, or no curve gives the par yields.
    /// </exception>
    public static DiscountCurve FromRates(RateKind kind, IEnumerable<(double Term, double Rate)> rates) =>
        new(Core.DiscountCurveModule.ofRates(ToCore(kind), Bridge.NotNull(rates).Select(point => point.ToTuple()))
            .OrThrow());

    internal static Core.RateKind ToCore(RateKind kind) => Bridge.Choose(
        kind,
        [Core.RateKind.Spot, Core.RateKind.SemiAnnual, Core.RateKind.Continuous, Core.RateKind.ParAnnual,
            Core.RateKind.ParSemiAnnual]);

    /// <summary>The value now of 1 paid after the term, in years.</summary>
    /// <exception cref="InvalidInputException">The term is outside 0 to 1,000.</exception>
    public double Factor(double term)
    {
        Core.Check.between("term", 0, 1000, term).OrThrow();
        return Core.DiscountCurveModule.factor(Value, term);
    }
}
