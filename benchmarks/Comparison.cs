using System.Diagnostics;
using System.Text.Json;

namespace Longevity.Benchmarks;

/// <summary>Our side of benchmarks/compare: the time of one piece of work, and the answer that it reaches.</summary>
internal static class Comparison
{
    private const int Refits = 1000;
    private const int Paths = 100_000;

    private static readonly FittedModel LeeCarter = MortalityModel.LeeCarter.Fit(Inputs.Narrow);

    /// <summary>Writes the data for the peers, with the deaths of our first refit so that they can check it.</summary>
    public static void Export(string path)
    {
        var (data, narrow, drawn) = (Inputs.Wide, Inputs.Narrow, FirstRefit().Redrawn!.Value.Item2.Value);
        double Drawn(int age, int year) => narrow.Cell(age, year) is null ? 0 : drawn[narrow.Value.Index(age, year)];
        var rows =
            from year in Enumerable.Range(data.Years.First, data.Value.Years.Count)
            from age in Enumerable.Range(data.Ages.First, data.Value.Ages.Count)
            let cell = data.Cell(age, year)!.Value
            select $"{year},{age},{cell.Deaths},{cell.Exposure},{Drawn(age, year)}";
        File.WriteAllLines(path, rows.Prepend("year,age,deaths,exposure,drawn"));
        BookComparison.ExportScenarios(path + ".q");
    }

    /// <summary>Prints the answer, and the seconds for one unit of the work on one thread and on two.</summary>
    public static void Measure(string work)
    {
        var (units, run) = Work(work);
        var answer = run(1);
        if (!answer.SequenceEqual(run(2)))
        {
            throw new InvalidOperationException($"The answer of {work} depends on the number of threads.");
        }

        var (one, two) = (Fastest(() => run(1)) / units, Fastest(() => run(2)) / units);
        Console.WriteLine(JsonSerializer.Serialize(new { answer, seconds = one, twoThreads = two }));
    }

    private static (int Units, Func<int, double[]> Run) Work(string work) => work switch
    {
        "bootstrap" => Bootstrap(),
        "apc" => Fits(MortalityModel.Apc, 40),
        "m7" => Fits(MortalityModel.M7, 40),
        "plat" => Fits(MortalityModel.Plat, 40),
        "rh" => Fits(MortalityModel.RenshawHaberman, 4),
        "arima" => Repeated(100, Arima),
        "swap" => (1, Swap),
        "valuation" => (1, BookComparison.Valuation()),
        "risk-study" => (1, BookComparison.Study),
        "bare-valuation" => (1, BookComparison.Floor()),
        "bare-bootstrap" => BareBootstrap(),
        "bare-swap" => BareSwap(),
        _ => throw new ArgumentException($"There is no work named {work}.", nameof(work)),
    };

    /// <summary>The least time in a second and a half of repeats, which also lets the JIT finish.</summary>
    private static double Fastest(Action run)
    {
        var (least, total) = (double.MaxValue, Stopwatch.StartNew());
        while (total.Elapsed.TotalSeconds < 1.5)
        {
            var start = Stopwatch.GetTimestamp();
            run();
            least = Math.Min(least, Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        return least;
    }

    /// <summary>Work that runs on one thread, so that two threads take two pieces at a time.</summary>
    private static (int, Func<int, double[]>) Repeated(int count, Func<double[]> piece)
    {
        double[] Run(int threads)
        {
            var answers = new double[count][];
            Parallel.For(0, count, new() { MaxDegreeOfParallelism = threads }, i => answers[i] = piece());
            return answers[0];
        }

        return (count, Run);
    }

    private static (int, Func<int, double[]>) Fits(MortalityModel model, int count) =>
        Repeated(count, () => [model.Fit(Inputs.Wide).Goodness.Deviance]);

    private static Core.Fit FirstRefit() =>
        Core.Refit.start(LeeCarter.Value).Invoke(null!).Invoke(1).Invoke(0).OrThrow();

    private static (int, Func<int, double[]>) Bootstrap()
    {
        var projection = LeeCarter.Project(Inputs.Recent);
        var refit = Inputs.Pricer(new FittedModel(FirstRefit()).Project(Inputs.Recent));
        var first = refit.Price(Inputs.Forward, PricingMethod.BestEstimate).Price;
        double[] Run(int threads) => Inputs.Bootstrap(projection, Refits, threads) is { FailedRefits: 0 } row
            ? [row.Valuation!.Price, first]
            : throw new InvalidOperationException("A refit failed.");
        return (Refits, Run);
    }

    private static double[] Arima()
    {
        var found = LeeCarter.Project(Inputs.Recent with { Trend = Trend.Arima }).Estimates!.Arima[0];
        return [found.Order.P, found.Order.D, found.Order.Q, found.Drift];
    }

    private static double[] Swap(int threads) =>
        [Inputs.Pricer(LeeCarter.Project(), Paths, threads).Price(Inputs.Swap, PricingMethod.BestEstimate).FloatingLeg];

    /// <summary>What no refit can do without: a Poisson draw and an exponential for each cell.</summary>
    private static (int, Func<int, double[]>) BareBootstrap()
    {
        var deaths = Inputs.Narrow.Value.Deaths;
        var (sampler, predictors) = (new Core.PoissonBatch(deaths), Core.FitModule.predictors(LeeCarter.Value));
        var buffer = new double[deaths.Length];
        double[] Run(int _)
        {
            for (var refit = 0; refit < Refits; refit++)
            {
                sampler.Draw(new(1, Core.Purpose.Deaths, refit, 0), buffer);
                Core.Row.BoundedExp(predictors, buffer);
            }

            return [buffer[0]];
        }

        return (Refits, Run);
    }

    /// <summary>What no simulated swap can do without: a normal and two exponentials for each path and year.</summary>
    private static (int, Func<int, double[]>) BareSwap()
    {
        var (normals, buffer) = (
            new double[Core.RateScenariosModule.Width], new double[Core.RateScenariosModule.Width]);
        double[] Run(int _)
        {
            for (var block = 0; block < 30 * Paths / buffer.Length; block++)
            {
                new Core.RandomStream(1, Core.Purpose.PeriodShock, 0, block).Normals(normals);
                Core.Row.BoundedExp(normals, buffer);
                Core.Row.BoundedExp(buffer, buffer);
            }

            return [buffer[0]];
        }

        return (1, Run);
    }
}
