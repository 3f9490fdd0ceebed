using Microsoft.FSharp.Collections;

namespace Longevity;

/// <summary>Something that mortality is rated by: a category, or a number that is cut into bands.</summary>
/// <param name="Name">Its column. <c>sex</c> and <c>amount</c> are a life's sex and pension.</param>
public sealed record RatingFactor(string Name)
{
    /// <summary>
    /// The numbers at which its bands start, with one more band below the first. Null for a category, and for the
    /// amount it takes the observation's bands.
    /// </summary>
    public IReadOnlyList<double>? Bands { get; init => field = value?.Freeze(); }

    /// <summary>
    /// The level that has no coefficient: its name, or a number within its band. Null takes the one with most exposure.
    /// </summary>
    public string? Reference { get; init; }

    internal static RatingFactor From(Core.RatingFactor factor) =>
        new(factor.Name) { Bands = factor.Cuts?.Value, Reference = factor.Referred?.Value };

    internal Core.RatingFactor ToCore()
    {
        var factor = Bands is null
            ? Core.RatingFactorModule.named(Bridge.NotNull(Name))
            : Core.RatingFactorModule.banded(Bridge.NotNull(Name), Bands);
        return Reference is null ? factor : Core.RatingFactorModule.withReference(Reference, factor);
    }
}

/// <summary>Which part of member records is studied, and how the lives are classified.</summary>
public sealed record Observation
{
    /// <summary>The first day of the period. A life with no entry is observed from it.</summary>
    public DateOnly? From { get; init; }

    /// <summary>The last day of the period, which is inside it. A life with no exit is observed to its end.</summary>
    public DateOnly? To { get; init; }

    /// <summary>The ages last birthday that are studied; null for all.</summary>
    public AgeRange? Ages { get; init; }

    /// <summary>Weights from 0 to 1 by calendar year. A year of weight 0.5 counts as half as much data.</summary>
    public IReadOnlyDictionary<int, double>? Weights { get; init => field = value?.ToDictionary().AsReadOnly(); }

    /// <summary>The pensions at which the bands of size start. Null gives each about a fifth of the exposure.</summary>
    public IReadOnlyList<double>? AmountBands { get; init => field = value?.Freeze(); }

    /// <summary>At most 12 factors to rate by, with at most 100 levels each and 300 in all.</summary>
    public IReadOnlyList<RatingFactor> Factors { get; init => field = Bridge.NoNulls(value); } = [];

    internal Core.Observation ToCore() => new(
        From.ToOption(),
        To.ToOption(),
        (Ages?.Value).ToOption(),
        MapModule.OfSeq(Weights?.Select(each => Tuple.Create(each.Key, each.Value)) ?? []),
        AmountBands is null ? null : new([.. AmountBands]),
        [.. Factors.Select(factor => factor.ToCore())]);
}
