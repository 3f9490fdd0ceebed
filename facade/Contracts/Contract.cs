namespace Longevity;

/// <summary>
/// A contract: the mortality that it reads, and the dated payments that it makes. Any contract can be priced on any
/// projection by any method. Values are to the longevity hedger. A contract on a year pays at the end of that year.
/// </summary>
/// <remarks>
/// It is immutable, and safe to share between threads. Two built-in contracts are equal if their terms are. One that is
/// settled, or made from a function, equals only itself.
/// </remarks>
public partial class Contract : IEquatable<Contract>
{
    internal Contract(Core.Contract value, Sex sex = Sex.Total) => (Value, Sex) = (value, sex);

    /// <summary>The contract's name in a job file, such as <c>q-forward</c>.</summary>
    public string Kind => Value.Kind;

    /// <summary>The sex whose rates it reads; <see cref="Sex.Total"/> if it names none.</summary>
    public Sex Sex { get; private set; }

    internal Core.Contract Value { get; private set; }

    /// <summary>
    /// The same contract on the index of one sex, for use beside a book of both. It keeps its type and its terms.
    /// </summary>
    public Contract OnSex(Sex sex)
    {
        var copy = (Contract)MemberwiseClone();
        (copy.Value, copy.Sex) = (Core.ContractModule.onSex(sex.ToCore(), Value), Sex == Sex.Total ? sex : Sex);
        return copy;
    }

    /// <summary>Whether the other is of the same kind and has the same terms.</summary>
    public bool Equals(Contract? other) => other is not null && Value.Equals(other.Value);

    /// <inheritdoc cref="Equals(Contract)"/>
    public sealed override bool Equals(object? obj) => Equals(obj as Contract);

    /// <summary>A hash of its kind and terms.</summary>
    public sealed override int GetHashCode() => Value.GetHashCode();

    /// <summary>The core's copy of a list of terms, since the caller's sequence may be read only once.</summary>
    private protected IReadOnlyList<double>? Numbers(string name) =>
        (Value.Stated.FirstOrDefault(term => term.Item1 == name)?.Item2 as Core.ContractTerm.Numbers)?.Item.Freeze();

    private protected static Core.Cohort Cohort(int age, int term, int? start) => new(age, term, start.ToOption());
}
