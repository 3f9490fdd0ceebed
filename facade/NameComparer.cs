namespace Longevity;

/// <summary>The rule by which the names of groups, and the names in a job, are matched.</summary>
public static class NameComparer
{
    /// <summary>
    /// Takes names that look the same as equal, whatever their letter case, their spacing and the Unicode form of
    /// their accents. It does not depend on the culture, or on invariant globalization.
    /// </summary>
    public static IEqualityComparer<string> Instance { get; } = EqualityComparer<string>.Create(
        (first, second) => first is null || second is null ? first == second : Core.Name.same(first, second),
        name => Core.Name.key(name).GetHashCode(StringComparison.Ordinal));
}
