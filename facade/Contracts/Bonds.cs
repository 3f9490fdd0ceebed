using Microsoft.FSharp.Collections;

namespace Longevity;

/// <summary>
/// Pays an amount times a cohort's survival at the end of a term. The hedger holds it. Its price is its present value.
/// </summary>
/// <param name="age">The cohort's age in its first year.</param>
/// <param name="term">The years until payment.</param>
/// <param name="amount">The payment if everyone survives.</param>
/// <param name="start">The cohort's first year. Null is the valuation year.</param>
/// <exception cref="InvalidInputException">An argument is out of range.</exception>
public sealed class LongevityZero(int age, int term, double amount, int? start = null)
    : Contract(Core.LongevityZero.create(Cohort(age, term, start), amount).OrThrow())
{
    /// <summary>The cohort's age in its first year.</summary>
    public int Age { get; } = age;

    /// <summary>The years until payment.</summary>
    public int Term { get; } = term;

    /// <summary>The payment if everyone survives.</summary>
    public double Amount { get; } = amount;

    /// <summary>The cohort's first year. Null is the valuation year.</summary>
    public int? Start { get; } = start;
}

/// <summary>What a survivor bond's coupons follow.</summary>
public enum SurvivorIndex
{
    /// <summary>The product of 1 - q.</summary>
    Survival,

    /// <summary>The product of 1 - m, held at or above zero, as in the EIB bond of 2004.</summary>
    OneMinusCentralRate,
}

/// <summary>
/// Pays an amount times a survivor index at the end of each year. The hedger holds it. Its price is its present value.
/// </summary>
/// <param name="age">The cohort's age in its first year.</param>
/// <param name="term">The years of coupons. There is no principal.</param>
/// <param name="amount">The coupon while the index is 1.</param>
/// <param name="index">What the coupons follow.</param>
/// <param name="start">The cohort's first year. Null is the valuation year.</param>
/// <exception cref="InvalidInputException">An argument is out of range.</exception>
public sealed class SurvivorBond(
    int age, int term, double amount, SurvivorIndex index = SurvivorIndex.Survival, int? start = null)
    : Contract(Core.SurvivorBond.create(
        Cohort(age, term, start),
        amount,
        Bridge.Choose(index, [Core.SurvivorIndex.Survival, Core.SurvivorIndex.OneMinusCentralRate])).OrThrow())
{
    /// <summary>The cohort's age in its first year.</summary>
    public int Age { get; } = age;

    /// <summary>The years of coupons. There is no principal.</summary>
    public int Term { get; } = term;

    /// <summary>The coupon while the index is 1.</summary>
    public double Amount { get; } = amount;

    /// <summary>What the coupons follow.</summary>
    public SurvivorIndex Index { get; } = index;

    /// <summary>The cohort's first year. Null is the valuation year.</summary>
    public int? Start { get; } = start;
}

/// <summary>
/// Pays an amount at the end of the year of death. The hedger writes it, since that is the side which gains from
/// longer lives. Its price is its present value.
/// </summary>
/// <param name="age">The life's age in the first year.</param>
/// <param name="amount">The sum assured.</param>
/// <param name="term">The years of cover. Null is for life.</param>
/// <param name="start">The first year. Null is the valuation year.</param>
/// <exception cref="InvalidInputException">An argument is out of range.</exception>
public sealed class LifeAssurance(int age, double amount, int? term = null, int? start = null)
    : Contract(Core.LifeAssurance.create(age, term.ToOption(), start.ToOption(), amount).OrThrow())
{
    /// <summary>The life's age in the first year.</summary>
    public int Age { get; } = age;

    /// <summary>The sum assured.</summary>
    public double Amount { get; } = amount;

    /// <summary>The years of cover. Null is for life.</summary>
    public int? Term { get; } = term;

    /// <summary>The first year. Null is the valuation year.</summary>
    public int? Start { get; } = start;
}

/// <summary>
/// The bond of Lin and Cox (2005). Each year the insurer, who is the hedger, receives the pensions of the survivors
/// above a strike, up to a layer; investors receive the rest of the layer, and the face value at the end. Its price is
/// the present value to investors, and <see cref="Valuation.FloatingLeg"/> is the insurer's premium.
/// </summary>
/// <param name="age">The annuitants' age in the first year.</param>
/// <param name="term">The years of coupons.</param>
/// <param name="lives">The annuitants at the start. Their survivors are binomial on each path.</param>
/// <param name="amount">The yearly pension of each.</param>
/// <param name="layer">The most survivors covered in a year.</param>
/// <param name="face">The principal.</param>
/// <param name="strikeImprovements">
/// Spans of years, in order, each with a yearly rate. The strike is the best-estimate survivors times the exponential
/// of the rates accumulated so far. The last rate continues; with none the rate is zero.
/// </param>
/// <param name="start">The first year. Null is the valuation year.</param>
/// <exception cref="InvalidInputException">An argument is out of range.</exception>
public sealed class LayeredBond(
    int age,
    int term,
    int lives,
    double amount,
    double layer,
    double face,
    IEnumerable<(int Years, double Rate)>? strikeImprovements = null,
    int? start = null)
    : Contract(Core.LayeredBondModule.create(new(
        Cohort(age, term, start),
        lives,
        amount,
        layer,
        face,
        ListModule.OfSeq((strikeImprovements ?? []).Select(span => span.ToTuple())))).OrThrow())
{
    /// <summary>The annuitants' age in the first year.</summary>
    public int Age { get; } = age;

    /// <summary>The years of coupons.</summary>
    public int Term { get; } = term;

    /// <summary>The annuitants at the start. Their survivors are binomial on each path.</summary>
    public int Lives { get; } = lives;

    /// <summary>The yearly pension of each.</summary>
    public double Amount { get; } = amount;

    /// <summary>The most survivors covered in a year.</summary>
    public double Layer { get; } = layer;

    /// <summary>The principal.</summary>
    public double Face { get; } = face;

    /// <summary>
    /// Spans of years, in order, each with a yearly rate. The strike is the best-estimate survivors times the
    /// exponential of the rates accumulated so far. The last rate continues; with none the rate is zero.
    /// </summary>
    public IReadOnlyList<(int Years, double Rate)> StrikeImprovements =>
        Numbers("strike-improvements")!.Chunk(2).Select(span => ((int)span[0], span[1])).Freeze();

    /// <summary>The first year. Null is the valuation year.</summary>
    public int? Start { get; } = start;
}
