using System.Runtime.InteropServices;

namespace Longevity.Benchmarks;

/// <summary>
/// Our side of the comparison with NumPy's valuation of a book: 1,000 men aged 63 to 89 under Lee-Carter, each with a
/// yearly pension that rises by 2%, and half of it to a spouse who is three years younger.
/// </summary>
internal static class BookComparison
{
    private const int Paths = 10_000;

    /// <summary>From the valuation to the 130th birthday of the youngest spouse.</summary>
    private const int Years = 70;

    private static readonly Projection LeeCarter = MortalityModel.LeeCarter.Fit(Inputs.Narrow).Project();
    private static readonly int FirstYear = Inputs.Narrow.Years.Last + 1;

    private static readonly Book Pensioners = new(
        from life in Enumerable.Range(0, 1000)
        let age = 63 + (life % 27)
        select new Life(new(age, 1000 + (life * 37 % 20_000)) { Escalation = 0.02, Spouse = new(0.5, age - 3) }));

    /// <summary>Writes q at age 70 by year and path, from which the peer recovers our scenarios of the index.</summary>
    public static void ExportScenarios(string path)
    {
        var set = LeeCarter.Simulate(new(70, 70), new(FirstYear, FirstYear + Years - 1), new Simulation(Paths));
        double[] q = [.. Enumerable.Range(FirstYear, Years).SelectMany(year => set.Rates(70, year))];
        File.WriteAllBytes(path, MemoryMarshal.AsBytes(q.AsSpan()));
    }

    /// <summary>What the peer does: the draws, the closed rates, and the present value on each path.</summary>
    public static Func<int, double[]> Valuation()
    {
        var prepared = Enumerable.Range(1, 2).Select(Reduce).ToArray();
        return threads =>
        {
            var (reduced, rates) = prepared[threads - 1];
            var values = Core.Liability.simulate(reduced, Core.RandomDeaths.none(reduced), rates, [0], [], []).Trend[0];
            return [Core.Sample.mean(values), Core.Sample.deviation(values)];
        };
    }

    /// <summary>A whole study, which also finds the best-estimate rates, the quantiles and the capital.</summary>
    public static double[] Study(int threads)
    {
        var total = new RiskStudy
        {
            Book = Pensioners,
            Projections = [("lc", LeeCarter)],
            Curve = Inputs.Curve,
            SamplingRisk = false,
            Options = new() { Simulation = new(Paths), Threads = threads },
        }.Run().Books[0].Total;
        return [total.BestEstimate, total.TrendRisk];
    }

    /// <summary>
    /// What no valuation on scenarios can do without: a normal for each path and year, and two exponentials for each
    /// path and each age and year that a life can reach.
    /// </summary>
    public static Func<int, double[]> Floor()
    {
        var cells = Reduce(1).Rates.Count;
        var normals = new double[Core.RateScenariosModule.Width];
        var buffer = new double[normals.Length];
        return _ =>
        {
            for (var block = 0; block * buffer.Length < Paths; block++)
            {
                for (var year = 0; year < Years; year++)
                {
                    new Core.RandomStream(1, Core.Purpose.PeriodShock, year, block).Normals(normals);
                }

                for (var pass = 0; pass < 2 * cells; pass++)
                {
                    Core.Row.BoundedExp(normals, buffer);
                }
            }

            return [buffer[0]];
        };
    }

    private static (Core.Reduced Book, Core.RateScenarios Rates) Reduce(int threads)
    {
        var work = Bridge.Work(threads, null, default);
        var market = Core.StudyModule
            .market(work, Inputs.Curve.Value, new(FirstYear, 1, 1), new(Paths, 1), LeeCarter.Value).OrThrow();
        var reduced = Core.Reduction.reduce(market, Pensioners.Value).OrThrow();
        return (reduced, Core.ProjectionModule.read(market.Projection, reduced.Rates.PathCells).OrThrow());
    }
}
