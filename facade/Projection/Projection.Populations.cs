using Microsoft.FSharp.Collections;

namespace Longevity;

public sealed partial class Projection
{
    /// <summary>
    /// Gives each sex its own table or block bootstrap. Two block bootstraps draw the same past years.
    /// </summary>
    /// <exception cref="InvalidInputException">
    /// They are not two tables, or two block bootstraps of one window.
    /// </exception>
    public static Projection BySex(Projection male, Projection female) =>
        new(Core.Populations.bySex(Bridge.NotNull(male).Value, Bridge.NotNull(female).Value).OrThrow());

    /// <summary>Projects a fit for each sex, with their indices correlated. The males' indices come first.</summary>
    /// <param name="male">The fit for males.</param>
    /// <param name="female">The fit for females, to the same years.</param>
    /// <param name="dynamics">
    /// How the indices move. Null is a random walk with drift, estimated on all the years.
    /// </param>
    /// <param name="closure">How rates go on past the last fitted age.</param>
    /// <exception cref="InvalidInputException">
    /// The fits use different years, or the window does not suit them.
    /// </exception>
    /// <exception cref="NotConvergedException">An ARIMA of the given order has no estimate.</exception>
    public static Projection BySex(
        FittedModel male,
        FittedModel female,
        DynamicsOptions? dynamics = null,
        Closure closure = Closure.DenuitGoderniaux) =>
        new(Core.FittedProjection.bySex(
            (dynamics ?? new()).ToCore(),
            closure.ToCore(),
            Bridge.NotNull(male).Value,
            Bridge.NotNull(female).Value).OrThrow());

    /// <summary>
    /// Fits an index, and then the gap of a book's own population from it (Li and Lee, 2005). A book then has its own
    /// rates and contracts the index's, which shows the basis risk of a hedge.
    /// </summary>
    /// <param name="index">The index's experience: of one population, or of each sex.</param>
    /// <param name="book">The book's experience, likewise.</param>
    /// <param name="dynamics">How the common index moves. Null is a random walk with drift.</param>
    /// <param name="closure">How rates go on past the last fitted age.</param>
    /// <exception cref="InvalidInputException">The populations share too few ages or years.</exception>
    /// <exception cref="NotConvergedException">A fit has no maximum, as with very few deaths.</exception>
    public static Projection LiLee(
        IEnumerable<(Sex Sex, MortalityData Data)> index,
        IEnumerable<(Sex Sex, MortalityData Data)> book,
        DynamicsOptions? dynamics = null,
        Closure closure = Closure.DenuitGoderniaux) =>
        new(Core.LiLee.create(
            (dynamics ?? new()).ToCore(),
            closure.ToCore(),
            Members(Bridge.NotNull(index)),
            Members(Bridge.NotNull(book))).OrThrow());

    /// <summary>
    /// One sex's index alone, where the projection has rates for each: for its survival curves and forecasts.
    /// </summary>
    /// <exception cref="InvalidInputException">The sex is both together, and there are only rates for each.</exception>
    public Projection OfSex(Sex sex) => new(Core.Populations.ofSex(sex.ToCore(), Value).OrThrow());

    private static FSharpList<Tuple<Core.Sex, Core.Experience>> Members(
        IEnumerable<(Sex Sex, MortalityData Data)> members) =>
        ListModule.OfSeq(members.Select(each => Tuple.Create(each.Sex.ToCore(), Bridge.NotNull(each.Data).Value)));
}
