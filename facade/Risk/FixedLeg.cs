namespace Longevity;

/// <summary>The amounts that the hedger has agreed to pay under a swap, with their dates.</summary>
/// <remarks>It is immutable, and safe to share between threads.</remarks>
public sealed partial class FixedLeg
{
    /// <summary>A leg from at most 100,000 payments, in the order of their dates.</summary>
    /// <exception cref="InvalidInputException">
    /// There is no payment, an amount is negative, or a date does not come after the one before it.
    /// </exception>
    public FixedLeg(IEnumerable<(DateOnly Date, double Amount)> payments)
        : this(Core.FixedLegModule.create(Bridge.NotNull(payments).Select(payment => payment.ToTuple())).OrThrow())
    {
    }

    internal FixedLeg(Core.FixedLeg value) => Value = value;

    /// <summary>Each date with its amount.</summary>
    public IReadOnlyList<(DateOnly Date, double Amount)> Payments =>
        Core.FixedLegModule.payments(Value).Select(payment => payment.ToValueTuple()).Freeze();

    internal Core.FixedLeg Value { get; }
}
