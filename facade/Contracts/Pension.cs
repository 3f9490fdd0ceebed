namespace Longevity;

/// <summary>When in its period a payment falls.</summary>
public enum Timing
{
    /// <summary>At the end.</summary>
    Arrears,

    /// <summary>At the start.</summary>
    Advance,
}

/// <summary>
/// A pension for the spouse who outlives the member. It follows any guarantee, and never starts before the member's
/// would.
/// </summary>
/// <param name="Fraction">The share of the member's pension, from 0 to 1.</param>
/// <param name="Age">The spouse's exact age, in years.</param>
/// <param name="Sex">The spouse's sex. By default it is the other one from the member's.</param>
public sealed record Spouse(double Fraction, double Age, Sex Sex = Sex.Total);

/// <summary>
/// The benefits of one life. They are checked when an <see cref="Annuity"/> or a book is made of them.
/// </summary>
/// <param name="Age">The member's exact age, in years.</param>
/// <param name="Amount">The yearly amount, before any rise.</param>
/// <param name="Sex">The member's sex. It matters only where a projection has rates for each.</param>
public sealed record Pension(double Age, double Amount, Sex Sex = Sex.Total)
{
    /// <summary>Payments a year, from 1 to 52; by default 1. They fall at exact multiples of one period.</summary>
    public int Frequency { get; init; } = 1;

    /// <summary>When in its period each payment falls; by default in arrears.</summary>
    public Timing Timing { get; init; }

    /// <summary>The rise at each anniversary, in deferment too, as a fraction; by default 0.</summary>
    public double Escalation { get; init; }

    /// <summary>The first period starts on the first payment date at or after this age. Null is at once.</summary>
    public double? StartAge { get; init; }

    /// <summary>Years of payments that are certain once the member has reached the start; by default 0.</summary>
    public double Guarantee { get; init; }

    /// <summary>The spouse's pension; by default none.</summary>
    public Spouse? Spouse { get; init; }

    /// <summary>Multiplies the member's q, up to 1; by default 1. The spouse has the plain rates.</summary>
    public double MortalityMultiplier { get; init; } = 1;

    internal Core.Pension ToCore() => new(
        Age,
        Sex.ToCore(),
        Amount,
        Frequency,
        Bridge.Choose(Timing, [Core.Timing.Arrears, Core.Timing.Advance]),
        Escalation,
        StartAge.ToOption(),
        Guarantee,
        Spouse is null ? null : new(new(Spouse.Fraction, Spouse.Age, SpouseSex(Spouse).ToCore())),
        MortalityMultiplier);

    private Sex SpouseSex(Spouse spouse) => (spouse.Sex, Sex) switch
    {
        (Sex.Total, Sex.Male) => Sex.Female,
        (Sex.Total, Sex.Female) => Sex.Male,
        (var named, _) => named,
    };
}

/// <summary>A pension as a contract that the hedger holds. Its price is its present value.</summary>
/// <param name="pension">The benefits.</param>
/// <param name="term">The years of payments. Null is for life.</param>
/// <param name="start">
/// Ages and payment dates count from 1 January of this year. Null counts from the valuation date.
/// </param>
/// <exception cref="InvalidInputException">An argument or a benefit is out of range.</exception>
public sealed class Annuity(Pension pension, int? term = null, int? start = null)
    : Contract(
        Core.Annuity.create(Bridge.NotNull(pension).ToCore(), term.ToOption(), start.ToOption()).OrThrow(), pension.Sex)
{
    /// <summary>The benefits.</summary>
    public Pension Pension { get; } = pension;

    /// <summary>The years of payments. Null is for life.</summary>
    public int? Term { get; } = term;

    /// <summary>
    /// Ages and payment dates count from 1 January of this year. Null counts from the valuation date.
    /// </summary>
    public int? Start { get; } = start;

    /// <summary>A level annuity, paid yearly in arrears.</summary>
    /// <param name="age">The life's exact age, in years.</param>
    /// <param name="amount">The yearly payment.</param>
    /// <param name="term">The years of payments. Null is for life.</param>
    /// <exception cref="InvalidInputException">An argument is out of range.</exception>
    public Annuity(double age, double amount, int? term = null)
        : this(new Pension(age, amount), term)
    {
    }
}
