using Microsoft.FSharp.Collections;

namespace Longevity;

/// <summary>
/// A change of assumptions, under which a book and its hedges are valued again. Its parts apply together, and a study
/// checks them. A rise is a fraction, and a negative one is a fall.
/// </summary>
public sealed record Stress
{
    /// <summary>
    /// The usual six, each of which raises a liability: q 10% lower, every life a year younger, 0.25% more improvement
    /// in every year, a long-term rate 0.25% higher, interest one basis point lower, and inflation one higher.
    /// </summary>
    public static IReadOnlyList<(string Name, Stress Stress)> Standard { get; } =
        Core.StressModule.standard.Select(each => (each.Item1, new Stress
        {
            Multiplier = each.Item2.MortalityFactor,
            AgeRating = each.Item2.AgeRating,
            Improvement = each.Item2.ExtraImprovement,
            LongTermRate = each.Item2.LongTermRise,
            Interest = each.Item2.InterestRise,
            Inflation = each.Item2.InflationRise,
        })).Freeze();

    /// <summary>Multiplies every future q below 1: from 0.1 to 5, and by default 1.</summary>
    public double Multiplier { get; init; } = 1;

    /// <summary>
    /// Every life has the base rates of this many years older, from -10 to 10. Improvements follow the true age.
    /// </summary>
    public int AgeRating { get; init; }

    /// <summary>
    /// Each q is multiplied by one less this rate for every year that it is after the valuation year.
    /// </summary>
    public double Improvement { get; init; }

    /// <summary>The rise in the long-term rate of improvement. It is unavailable where there is none.</summary>
    public double LongTermRate { get; init; }

    /// <summary>The rise in every spot rate of interest.</summary>
    public double Interest { get; init; }

    /// <summary>The rise in every spot rate of inflation.</summary>
    public double Inflation { get; init; }

    internal Core.Stress ToCore() => new(Multiplier, AgeRating, Improvement, LongTermRate, Interest, Inflation);
}

/// <summary>
/// One stress under one projection. Both sides of each difference are on the same best-estimate rates, so it holds no
/// simulation noise.
/// </summary>
public sealed record StressRow
{
    private readonly Core.StressRow value;

    internal StressRow(Core.StressRow value) => this.value = value;

    /// <summary>The projection's name.</summary>
    public string Projection => value.Projection;

    /// <summary>The stress's name.</summary>
    public string Stress => value.Stress;

    /// <summary>The rise in the unhedged best estimate; null where the stress is <see cref="Unavailable"/>.</summary>
    public double? Change => value.Change.IsOk ? value.Change.ResultValue : null;

    /// <summary>Why the projection cannot take this stress; null if it can.</summary>
    public string? Unavailable => value.Change.IsOk ? null : Core.ProblemModule.describe(value.Change.ErrorValue);

    /// <summary>
    /// For each hedge that was priced: the rise in the best estimate of the book, less what the hedge receives, plus
    /// what is still to be paid for it. A swap's fixed leg is taken to follow the pensions' increases.
    /// </summary>
    public IReadOnlyList<(string Hedge, double Change)> Hedged =>
        value.Hedged.Select(pair => pair.ToValueTuple()).Freeze();

    internal static FSharpList<StressRow> Of(FSharpList<Core.StressRow> rows) =>
        ListModule.OfSeq(rows.Select(row => new StressRow(row)));
}
