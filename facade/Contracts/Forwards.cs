namespace Longevity;

/// <summary>
/// A forward on the mean q of one or more ages in one year. The hedger receives fixed. Its price is the fixed rate.
/// </summary>
public sealed class QForward : Contract
{
    /// <summary>A q-forward on one age.</summary>
    /// <param name="age">The age at the start of the year.</param>
    /// <param name="year">The calendar year whose rate is settled, at its end.</param>
    /// <param name="notional">The money paid for each unit of q.</param>
    /// <param name="fixedRate">The agreed q, as a fraction. Null strikes it at par.</param>
    /// <exception cref="InvalidInputException">An argument is out of range.</exception>
    public QForward(int age, int year, double notional, double? fixedRate = null)
        : this(new AgeRange(age, age), year, notional, fixedRate)
    {
    }

    /// <summary>A q-forward on a band of ages.</summary>
    /// <param name="ages">The ages whose q are averaged.</param>
    /// <param name="year">The calendar year whose rates are settled, at its end.</param>
    /// <param name="notional">The money paid for each unit of q.</param>
    /// <param name="fixedRate">The agreed q, as a fraction. Null strikes it at par.</param>
    /// <exception cref="InvalidInputException">An argument is out of range.</exception>
    public QForward(AgeRange ages, int year, double notional, double? fixedRate = null)
        : base(Core.QForward.create(ages.Value, year, notional, fixedRate.ToOption()).OrThrow()) =>
        (Ages, Year, Notional, FixedRate) = (ages, year, notional, fixedRate);

    /// <summary>The ages whose q are averaged.</summary>
    public AgeRange Ages { get; }

    /// <summary>The calendar year whose rates are settled, at its end.</summary>
    public int Year { get; }

    /// <summary>The money paid for each unit of q.</summary>
    public double Notional { get; }

    /// <summary>The agreed q, as a fraction. Null strikes it at par.</summary>
    public double? FixedRate { get; }
}

/// <summary>
/// A forward on the share of a cohort that survives a term. The hedger pays fixed. Its price is the fixed rate.
/// </summary>
/// <param name="age">The cohort's age in its first year.</param>
/// <param name="term">The years until settlement.</param>
/// <param name="notional">The money paid for each unit of survival.</param>
/// <param name="fixedRate">The agreed survival rate, as a fraction. Null strikes it at par.</param>
/// <param name="start">The cohort's first year. Null is the valuation year.</param>
/// <exception cref="InvalidInputException">An argument is out of range.</exception>
public sealed class SForward(int age, int term, double notional, double? fixedRate = null, int? start = null)
    : Contract(Core.SForward.create(Cohort(age, term, start), notional, fixedRate.ToOption()).OrThrow())
{
    /// <summary>The cohort's age in its first year.</summary>
    public int Age { get; } = age;

    /// <summary>The years until settlement.</summary>
    public int Term { get; } = term;

    /// <summary>The money paid for each unit of survival.</summary>
    public double Notional { get; } = notional;

    /// <summary>The agreed survival rate, as a fraction. Null strikes it at par.</summary>
    public double? FixedRate { get; } = fixedRate;

    /// <summary>The cohort's first year. Null is the valuation year.</summary>
    public int? Start { get; } = start;
}

/// <summary>A forward on the complete period life expectancy. The hedger pays fixed. Its price is in years.</summary>
/// <param name="age">The age at which the expectancy is taken.</param>
/// <param name="year">The calendar year whose rates give it. The forward settles at its end.</param>
/// <param name="notional">The money paid for each year of life.</param>
/// <param name="fixedRate">The agreed expectancy, in years. Null strikes it at par.</param>
/// <exception cref="InvalidInputException">An argument is out of range.</exception>
public sealed class EForward(int age, int year, double notional, double? fixedRate = null)
    : Contract(Core.EForward.create(age, year, notional, fixedRate.ToOption()).OrThrow())
{
    /// <summary>The age at which the expectancy is taken.</summary>
    public int Age { get; } = age;

    /// <summary>The calendar year whose rates give it. The forward settles at its end.</summary>
    public int Year { get; } = year;

    /// <summary>The money paid for each year of life.</summary>
    public double Notional { get; } = notional;

    /// <summary>The agreed expectancy, in years. Null strikes it at par.</summary>
    public double? FixedRate { get; } = fixedRate;
}

/// <summary>
/// A forward on the yearly improvement in the central rate m. The hedger pays fixed. Its price is that improvement.
/// </summary>
/// <param name="ages">The ages whose improvements are averaged.</param>
/// <param name="year">The calendar year in which the improvement ends. The forward settles at its end.</param>
/// <param name="lag">The years over which it is measured.</param>
/// <param name="notional">The money paid for each unit of improvement.</param>
/// <param name="fixedRate">The agreed improvement, as a fraction. Null strikes it at par.</param>
/// <exception cref="InvalidInputException">An argument is out of range.</exception>
public sealed class KForward(AgeRange ages, int year, int lag, double notional, double? fixedRate = null)
    : Contract(Core.KForward.create(ages.Value, year, lag, notional, fixedRate.ToOption()).OrThrow())
{
    /// <summary>The ages whose improvements are averaged.</summary>
    public AgeRange Ages { get; } = ages;

    /// <summary>The calendar year in which the improvement ends. The forward settles at its end.</summary>
    public int Year { get; } = year;

    /// <summary>The years over which it is measured.</summary>
    public int Lag { get; } = lag;

    /// <summary>The money paid for each unit of improvement.</summary>
    public double Notional { get; } = notional;

    /// <summary>The agreed improvement, as a fraction. Null strikes it at par.</summary>
    public double? FixedRate { get; } = fixedRate;
}

/// <summary>
/// A call or put spread on a forward's index, which the hedger holds. When the forward would settle, it pays the
/// notional times the share of the layer that is hit. Its price is its present value.
/// </summary>
/// <param name="underlying">A q-, S-, e- or k-forward, whose realised figure is the index.</param>
/// <param name="attachment">The index at which payment starts.</param>
/// <param name="exhaustion">The index at which the whole notional is paid: below the attachment for a put.</param>
/// <param name="notional">The most that is paid.</param>
/// <exception cref="InvalidInputException">An argument is out of range, or the layer has no width.</exception>
public sealed class OptionSpread(Contract underlying, double attachment, double exhaustion, double notional)
    : Contract(Core.OptionSpread.create(Bridge.NotNull(underlying).Value, attachment, exhaustion, notional).OrThrow())
{
    /// <summary>A q-, S-, e- or k-forward, whose realised figure is the index.</summary>
    public Contract Underlying { get; } = underlying;

    /// <summary>The index at which payment starts.</summary>
    public double Attachment { get; } = attachment;

    /// <summary>The index at which the whole notional is paid: below the attachment for a put.</summary>
    public double Exhaustion { get; } = exhaustion;

    /// <summary>The most that is paid.</summary>
    public double Notional { get; } = notional;
}
