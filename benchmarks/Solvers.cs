using System.Numerics;
using BenchmarkDotNet.Attributes;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Microsoft.FSharp.Core;

namespace Longevity.Benchmarks;

/// <summary>
/// The core's own BFGS and polynomial roots beside MathNet's, at the sizes that an ARIMA search meets in each refit.
/// </summary>
public class Solvers
{
    private readonly double[] steps = [.. Enumerable.Range(0, 20).Select(year => Math.Sin(year * year))];
    private readonly double[] polynomial = [1, -0.5, 0.3, 0.1];

    [Benchmark]
    public bool OwnBfgs() => Core.Minimise.bfgs(FuncConvert.FromFunc<double[], double>(Misfit), 1e-10, [0, 0]);

    [Benchmark]
    public double MathNetBfgs() =>
        FindMinimum.OfFunctionGradient(
            point => Misfit(point.AsArray()), Gradient, CreateVector.Dense<double>(2), 1e-5)[0];

    [Benchmark]
    public Complex[] OwnRoots() => Core.Minimise.reciprocalRoots(polynomial[1..]);

    [Benchmark]
    public Complex[] MathNetRoots() => FindRoots.Polynomial(polynomial);

    /// <summary>The conditional likelihood of an ARMA(1, 1).</summary>
    private double Misfit(double[] point)
    {
        var (ar, ma, shock, squares) = (Math.Tanh(point[0]), Math.Tanh(point[1]), 0.0, 0.0);
        for (var year = 1; year < steps.Length; year++)
        {
            shock = steps[year] - (ar * steps[year - 1]) - (ma * shock);
            squares += shock * shock;
        }

        return 0.5 * Math.Log(squares);
    }

    private MathNet.Numerics.LinearAlgebra.Vector<double> Gradient(MathNet.Numerics.LinearAlgebra.Vector<double> point)
    {
        var here = Misfit(point.AsArray());
        return CreateVector.Dense(
            [(Misfit([point[0] + 1e-7, point[1]]) - here) / 1e-7, (Misfit([point[0], point[1] + 1e-7]) - here) / 1e-7]);
    }
}
