namespace Longevity;

/// <summary>
/// A price index. In each year, 1 + inflation is lognormal with the curve's forward as its mean, independent of other
/// years and of mortality.
/// </summary>
/// <remarks>It is immutable, and safe to share between threads.</remarks>
public sealed class InflationIndex
{
    private InflationIndex(Core.InflationIndex value) => Value = value;

    internal Core.InflationIndex Value { get; }

    /// <summary>An index with the same expected inflation in every year.</summary>
    /// <param name="rate">The yearly inflation: 0.03 for 3%.</param>
    /// <param name="volatility">The standard deviation of the logarithm of a year's growth, from 0 to 0.2.</param>
    /// <exception cref="InvalidInputException">The rate or the volatility is out of range.</exception>
    public static InflationIndex Flat(double rate, double volatility = 0) =>
        new(Core.InflationIndexModule.flat(rate, volatility).OrThrow());

    /// <summary>An index whose expected inflation follows a curve.</summary>
    /// <param name="spotRates">Spot break-even inflation by term.</param>
    /// <param name="volatility">The standard deviation of the logarithm of a year's growth, from 0 to 0.2.</param>
    /// <exception cref="InvalidInputException">The volatility is out of range.</exception>
    public static InflationIndex FromCurve(DiscountCurve spotRates, double volatility = 0) =>
        new(Core.InflationIndexModule.ofCurve(Bridge.NotNull(spotRates).Value, volatility).OrThrow());
}

/// <summary>
/// How a pension rises at each anniversary of the valuation date. Rates, floors and caps are yearly fractions, from
/// -0.2 to 0.25.
/// </summary>
/// <remarks>It is immutable, and safe to share between threads.</remarks>
public sealed class Increase
{
    private Increase(Core.Increase value) => Value = value;

    internal Core.Increase Value { get; }

    /// <summary>The same rise every year.</summary>
    /// <exception cref="InvalidInputException">The rate is out of range.</exception>
    public static Increase Fixed(double rate) => new(Core.IncreaseModule.fixedAt(rate).OrThrow());

    /// <summary>Each year's inflation, held between a floor and a cap. With no floor, the pension can fall.</summary>
    /// <exception cref="InvalidInputException">A limit is out of range, or the floor is above the cap.</exception>
    public static Increase Linked(InflationIndex index, double? floor = null, double? cap = null) =>
        new(Core.IncreaseModule.linked(Bridge.NotNull(index).Value, floor.ToOption(), cap.ToOption()).OrThrow());

    /// <summary>
    /// A revaluation by the inflation of the whole deferment from the valuation date, held between the floor and the
    /// cap compounded over it, as UK statutory revaluation is.
    /// </summary>
    /// <inheritdoc cref="Linked" path="/exception"/>
    public static Increase LinkedOverDeferment(InflationIndex index, double? floor = null, double? cap = null) => new(
        Core.IncreaseModule.linkedOverDeferment(Bridge.NotNull(index).Value, floor.ToOption(), cap.ToOption())
            .OrThrow());
}

/// <summary>A slice of every member's pension, with increases of its own. A book checks it.</summary>
/// <param name="Name">A name of its own.</param>
/// <param name="Increase">Its rise in payment.</param>
public sealed record Tranche(string Name, Increase Increase)
{
    /// <summary>
    /// Its rise at each anniversary up to and including the start of a deferred pension. Null is the increase.
    /// </summary>
    public Increase? Revaluation { get; init; }

    /// <summary>
    /// The share of it that goes on to a spouse, for every member who has one. Null is each member's own fraction.
    /// </summary>
    public double? SpouseFraction { get; init; }

    /// <summary>For a bridging pension, the member's birthday at which it ends. Null is for life.</summary>
    public int? EndAge { get; init; }

    /// <summary>
    /// The heading of its amounts in a book's file. Null is its name, or a file that has a row for each tranche.
    /// </summary>
    public string? Column { get; init; }

    /// <summary>The same refusal, with this tranche as its subject.</summary>
    internal InvalidInputException Blame(InvalidInputException refusal) =>
        new(refusal.Argument, refusal.Cause, refusal.Cure, refusal.File, refusal.Line)
        {
            Subjects = [new(SubjectKind.Tranche, Name)],
        };

    internal Core.Tranche ToCore()
    {
        try
        {
            return Checked();
        }
        catch (InvalidInputException refusal)
        {
            throw Blame(refusal);
        }
    }

    private Core.Tranche Checked()
    {
        var tranche = Core.TrancheModule.create(Bridge.NotNull(Name), Bridge.NotNull(Increase).Value).OrThrow();
        tranche = Revaluation is null ? tranche : Core.TrancheModule.withRevaluation(Revaluation.Value, tranche);
        tranche = EndAge is { } age ? Core.TrancheModule.endingAt(age, tranche).OrThrow() : tranche;
        return SpouseFraction is { } share ? Core.TrancheModule.withSpouseFraction(share, tranche).OrThrow() : tranche;
    }
}
