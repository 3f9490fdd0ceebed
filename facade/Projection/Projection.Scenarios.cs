using Microsoft.FSharp.Core;

namespace Longevity;

public sealed partial class Projection
{
    /// <summary>
    /// A projection on exactly these paths, whatever a simulation's settings. Leading years in which all the paths
    /// agree are its past, so the valuation date is by default the start of the first year in which they differ.
    /// </summary>
    /// <param name="scenarios">The paths. They must run until every life that is valued has ended.</param>
    /// <param name="closure">How rates go on past the last age.</param>
    public static Projection FromScenarios(ScenarioSet scenarios, Closure closure = Closure.DenuitGoderniaux) =>
        new(Core.ScenarioProjection.ofScenarios(closure.ToCore(), Bridge.NotNull(scenarios).Value));

    /// <summary>A projection of your own, from a function that makes one path.</summary>
    /// <param name="name">Its name in results and messages.</param>
    /// <param name="ages">The ages that it has rates for.</param>
    /// <param name="years">The years, from the first that is projected.</param>
    /// <param name="path">
    /// From a seed and a path's number to that path's q by age and year. It must be pure, since it is called again for
    /// each contract, on many threads; <see cref="RandomFor"/> gives it random numbers. A q outside 0 to 1 on any path
    /// but the first throws <see cref="InvalidOperationException"/> when it is met.
    /// </param>
    /// <param name="closure">How rates go on past the last age.</param>
    /// <exception cref="InvalidInputException">
    /// A range is not valid, or the first path has a q outside 0 to 1.
    /// </exception>
    public static Projection FromFunction(
        string name,
        AgeRange ages,
        YearRange years,
        Func<int, int, Func<int, int, double>> path,
        Closure closure = Closure.DenuitGoderniaux)
    {
        ArgumentNullException.ThrowIfNull(path);
        var curried = FuncConvert.FromFunc((int seed, int number) => FuncConvert.FromFunc(path(seed, number)));
        return new(
            Core.ScenarioProjection.ofFunction(Bridge.NotNull(name), closure.ToCore(), ages.Value, years.Value, curried)
                .OrThrow());
    }

    /// <summary>Random numbers that depend on the seed and the path alone, for a projection of your own.</summary>
    public static Random RandomFor(int seed, int path) => Core.ScenarioProjection.random(seed, path);

    /// <summary>
    /// The index's rates on each path, for each sex if it has rates for each. From the year that the projection starts
    /// from they are the model's; earlier years have their observed rates.
    /// </summary>
    /// <param name="ages">The ages.</param>
    /// <param name="years">The calendar years.</param>
    /// <param name="simulation">The scenarios. Null is the default. They are those that prices meet.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">
    /// It does not cover the ages or years, or the set is too large.
    /// </exception>
    public ScenarioSet Simulate(
        AgeRange ages, YearRange years, Simulation? simulation = null, CancellationToken cancellationToken = default) =>
        new(Core.ScenarioProjection.simulate(
            Bridge.Work(null, null, cancellationToken), Simulation.ToCore(simulation), ages.Value, years.Value, Value)
            .OrThrow());
}
