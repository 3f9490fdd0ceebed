using Microsoft.FSharp.Collections;
using Microsoft.FSharp.Core;

namespace Longevity;

/// <summary>One death probability q: that of the year of age which begins on 1 January of a year.</summary>
/// <param name="Age">The age at the start of the year.</param>
/// <param name="Year">The calendar year.</param>
/// <param name="Sex">Whose rate it is, where a projection has rates for each sex.</param>
public readonly record struct RateCell(int Age, int Year, Sex Sex = Sex.Total)
{
    /// <summary>The cells of the cohort of an age in its first year, for a term in years.</summary>
    public static IReadOnlyList<RateCell> Cohort(int age, int start, int term) =>
        Core.CellModule.cohort(age, start, term).Select(From).Freeze();

    internal static RateCell From(Core.Cell cell) => new(cell.Age, cell.Year, (Sex)cell.Population.Sex.Tag);

    internal Core.Cell ToCore() => new(Core.Population.NewIndex(Sex.ToCore()), Age, Year);
}

/// <summary>
/// How a contract's payments depend on mortality. It decides which methods apply and which figures are exact, so it
/// must be true.
/// </summary>
public enum PayoffKind
{
    /// <summary>Anything. Choose it if in doubt, since it assumes nothing.</summary>
    Option,

    /// <summary>A weighted sum of death probabilities, as in a q-forward.</summary>
    Rates,

    /// <summary>A smooth function of the rates of one or two years, as in an e-forward.</summary>
    Period,

    /// <summary>Payments to the survivors of a cohort, whose cells are listed in order.</summary>
    Survivors,

    /// <summary>Payments on the deaths in a cohort.</summary>
    Deaths,

    /// <summary>A layer of the survivors of a cohort.</summary>
    Layer,
}

public partial class Contract
{
    /// <summary>A contract of your own, which is quoted by its present value.</summary>
    /// <param name="kind">Its name in results and messages.</param>
    /// <param name="payoff">How its payments depend on the rates.</param>
    /// <param name="cells">The rates that it reads.</param>
    /// <param name="dates">When it pays, in calendar time: 2021.0 is the end of 2020.</param>
    /// <param name="payments">
    /// From the q of the cells on one path to what the hedger receives on each date. It must be pure, since many
    /// threads call it at once.
    /// </param>
    /// <exception cref="InvalidInputException">There is no cell or no date, or one is out of range.</exception>
    public static Contract FromPayments(
        string kind,
        PayoffKind payoff,
        IEnumerable<RateCell> cells,
        IEnumerable<double> dates,
        Func<IReadOnlyList<double>, IEnumerable<double>> payments)
    {
        ArgumentNullException.ThrowIfNull(payments);
        var onPath = FuncConvert.FromFunc((FSharpList<double> q) => ListModule.OfSeq(payments(q.ToArray())));
        return new(Core.ContractModule.create(
            Bridge.NotNull(kind), ToCore(payoff), ToCore(cells), ListModule.OfSeq(Bridge.NotNull(dates)), onPath)
            .OrThrow());
    }

    /// <summary>
    /// A forward of your own, which is quoted by its fixed rate. It settles at the end of the last year that it reads.
    /// </summary>
    /// <param name="kind">Its name in results and messages.</param>
    /// <param name="payoff">How its index depends on the rates.</param>
    /// <param name="cells">The rates that it reads.</param>
    /// <param name="notional">The hedger receives this times the index. It may be negative.</param>
    /// <param name="index">From the q of the cells on one path to the realised figure. It must be pure.</param>
    /// <exception cref="InvalidInputException">There is no cell, or an argument is out of range.</exception>
    public static Contract FromIndex(
        string kind,
        PayoffKind payoff,
        IEnumerable<RateCell> cells,
        double notional,
        Func<IReadOnlyList<double>, double> index)
    {
        ArgumentNullException.ThrowIfNull(index);
        var onPath = FuncConvert.FromFunc((FSharpList<double> q) => index(q.ToArray()));
        return new(Core.ContractModule.forward(Bridge.NotNull(kind), ToCore(payoff), ToCore(cells), notional, onPath)
            .OrThrow());
    }

    private static FSharpList<Core.Cell> ToCore(IEnumerable<RateCell> cells) =>
        ListModule.OfSeq(Bridge.NotNull(cells).Select(cell => cell.ToCore()));

    private static Core.Payoff ToCore(PayoffKind payoff) => Bridge.Choose(
        payoff,
        [
            Core.Payoff.Option, Core.Payoff.Rates, Core.Payoff.Period, Core.Payoff.Survivors, Core.Payoff.Deaths,
            Core.Payoff.Layer,
        ]);
}
