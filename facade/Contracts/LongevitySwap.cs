using Microsoft.FSharp.Collections;

namespace Longevity;

/// <summary>
/// The hedger receives a cohort's survival, and pays a fixed leg raised by a premium. Its price is that premium.
/// </summary>
/// <param name="age">The cohort's age in its first year.</param>
/// <param name="term">The years of payments, which are in arrears.</param>
/// <param name="notional">The yearly amount while everyone is alive.</param>
/// <param name="fixedLeg">
/// A survival rate for each payment. Null is the best estimate of the projection that prices the swap;
/// <see cref="Pricer.Settle"/> fixes it on one projection.
/// </param>
/// <param name="premium">The agreed share added to the fixed leg. Null strikes the swap at par.</param>
/// <param name="frequency">Payments a year, from 1 to 52.</param>
/// <param name="start">The cohort's first year. Null is the valuation year.</param>
/// <exception cref="InvalidInputException">
/// An argument is out of range, or the fixed leg has the wrong length.
/// </exception>
public sealed class LongevitySwap(
    int age,
    int term,
    double notional,
    IEnumerable<double>? fixedLeg = null,
    double? premium = null,
    int frequency = 1,
    int? start = null)
    : Contract(Core.LongevitySwap.create(
        Cohort(age, term, start),
        notional,
        frequency,
        fixedLeg is null ? null : new(ListModule.OfSeq(fixedLeg)),
        premium.ToOption()).OrThrow())
{
    /// <summary>The cohort's age in its first year.</summary>
    public int Age { get; } = age;

    /// <summary>The years of payments, which are in arrears.</summary>
    public int Term { get; } = term;

    /// <summary>The yearly amount while everyone is alive.</summary>
    public double Notional { get; } = notional;

    /// <summary>
    /// A survival rate for each payment. Null is the best estimate of the projection that prices the swap; <see
    /// cref="Pricer.Settle"/> fixes it on one projection.
    /// </summary>
    public IReadOnlyList<double>? FixedLeg => Numbers("fixed-leg");

    /// <summary>The agreed share added to the fixed leg. Null strikes the swap at par.</summary>
    public double? Premium { get; } = premium;

    /// <summary>Payments a year, from 1 to 52.</summary>
    public int Frequency { get; } = frequency;

    /// <summary>The cohort's first year. Null is the valuation year.</summary>
    public int? Start { get; } = start;
}
