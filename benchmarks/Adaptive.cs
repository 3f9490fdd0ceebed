using BenchmarkDotNet.Attributes;

namespace Longevity.Benchmarks;

/// <summary>The adaptive model's fit and scenarios, beside Lee-Carter's. It has three indices on these ages.</summary>
public class Adaptive
{
    private readonly MortalityData data = SeventyYears();
    private readonly Projection adaptive, leeCarter;

    public Adaptive() => (adaptive, leeCarter) = (Fit().Project(), LeeCarterFit().Project());

    [Benchmark]
    public FittedModel Fit() => MortalityModel.Adaptive.Fit(data);

    [Benchmark]
    public FittedModel LeeCarterFit() => MortalityModel.LeeCarter.Fit(data);

    [Benchmark]
    public Valuation Swap() => Price(adaptive);

    [Benchmark(Baseline = true)]
    public Valuation LeeCarterSwap() => Price(leeCarter);

    [Benchmark]
    public ScenarioSet Surface() => Simulate(adaptive);

    [Benchmark]
    public ScenarioSet LeeCarterSurface() => Simulate(leeCarter);

    private static Valuation Price(Projection projection) =>
        Inputs.Pricer(projection, 100_000).Price(Inputs.Swap, PricingMethod.BestEstimate);

    private static ScenarioSet Simulate(Projection projection) =>
        projection.Simulate(new(55, 89), new(2020, 2069), new(2000));

    /// <summary>The synthetic males, and before them a copy of their first twenty years with more deaths.</summary>
    private static MortalityData SeventyYears()
    {
        var males = MortalityData.Synthetic(Sex.Male);
        return MortalityData.FromCells(new(55, 89), new(1950, 2019), (age, year) =>
        {
            var (deaths, exposure) = males.Cell(age, year < 1970 ? year + 20 : year)!.Value;
            return (year < 1970 ? 1.35 * deaths : deaths, exposure);
        });
    }
}
