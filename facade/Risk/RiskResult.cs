using Microsoft.FSharp.Collections;

namespace Longevity;

/// <summary>What a risk study found.</summary>
public sealed record RiskResult
{
    private readonly Core.RiskResult value;

    // F# lists, so that two results with the same rows are equal.
    private readonly FSharpList<BookRisk> books;
    private readonly FSharpList<HedgeRow> rows;
    private readonly FSharpList<StressRow> stresses;

    internal RiskResult(Core.RiskAnalysis analysis, FSharpList<Core.StressRow> stressed)
    {
        stresses = StressRow.Of(stressed);
        value = Core.RiskAnalysisModule.result(analysis);
        books = ListModule.OfSeq(value.Books.Select(book => new BookRisk(book, analysis)));
        rows = ListModule.OfSeq(value.Hedges.Select(row => new HedgeRow(row, analysis)));
    }

    /// <summary>The valuation date.</summary>
    public DateOnly Date => value.Date;

    /// <summary>One for each projection.</summary>
    public IReadOnlyList<BookRisk> Books => books.Freeze();

    /// <summary>By projection, then hedge.</summary>
    public IReadOnlyList<HedgeRow> Hedges => rows.Freeze();

    /// <summary>By projection, then stress.</summary>
    public IReadOnlyList<StressRow> Stresses => stresses.Freeze();

    /// <summary>What a user should know.</summary>
    public IReadOnlyList<string> Warnings => value.Warnings.Freeze();
}

/// <summary>The unhedged book under one projection.</summary>
public sealed record BookRisk
{
    private readonly Core.BookRisk value;
    private readonly FSharpList<BookValue> groups;

    internal BookRisk(Core.BookRisk value, Core.RiskAnalysis analysis)
    {
        this.value = value;
        Total = new(value.Total, Core.RiskAnalysisModule.levelRisk(value, null, analysis));
        groups = ListModule.OfSeq(value.ByGroup.Select(
            each => new BookValue(each, Core.RiskAnalysisModule.levelRisk(value, each.Group, analysis))));
        LevelRevealed = Core.RiskAnalysisModule.levelRevealed(value, analysis);
    }

    /// <summary>The projection's name.</summary>
    public string Projection => value.Projection;

    /// <summary>The whole book.</summary>
    public BookValue Total { get; }

    /// <summary>
    /// The share of the level's variance that the book's deaths in the first year reveal, and so put into the one-year
    /// capital. It is zero with no level risk.
    /// </summary>
    public double LevelRevealed { get; }

    /// <summary>Each group, where the book names any.</summary>
    public IReadOnlyList<BookValue> ByGroup => groups.Freeze();

    /// <summary>The distribution of the whole book's present value.</summary>
    public Histogram Distribution => new(value.Distribution);

    /// <summary>SCR(t): the capital required after t years, from t = 0, in the money of that date.</summary>
    public ByCapital<IReadOnlyList<double>> Capital => value.Capital.View(years => years.Freeze());

    /// <summary>The risk margin under the study's regime.</summary>
    public ByCapital<double> RiskMargin => value.RiskMargin.View();

    /// <summary>The risk margin under each regime.</summary>
    public IReadOnlyList<(Regime Regime, ByCapital<double> Margin)> RiskMargins =>
        value.RiskMargins.Select(each => ((Regime)each.Item1.Tag, each.Item2.View())).Freeze();
}

/// <summary>The value of a book, or of one of its groups.</summary>
public sealed record BookValue
{
    private readonly Core.BookValue value;

    internal BookValue(Core.BookValue value, double levelRisk) => (this.value, LevelRisk) = (value, levelRisk);

    /// <summary>The group's name; empty for the whole book.</summary>
    public string Group => value.Group;

    /// <summary>The number of members.</summary>
    public double Lives => value.Lives;

    /// <summary>The expected present value.</summary>
    public double BestEstimate => value.BestEstimate;

    /// <summary>The standard error of that from simulation; zero if it is exact.</summary>
    public double StandardError => value.StandardError;

    /// <summary>The standard deviation of the present value, from trend, level and sampling risk together.</summary>
    public double StandardDeviation => value.StandardDeviation;

    /// <summary>The part of it that comes from future mortality rates.</summary>
    public double TrendRisk => value.TrendRisk;

    /// <summary>The part of it that comes from a basis's table being wrong for this book.</summary>
    public double LevelRisk { get; }

    /// <summary>
    /// The part of it that comes from which lives happen to die. The squares of the three parts add up.
    /// </summary>
    public double SamplingRisk => value.SamplingRisk;

    /// <summary>The present value at the levels 0.5%, 5%, 50%, 95% and 99.5%, each with its level.</summary>
    public IReadOnlyList<(double Level, double Value)> Quantiles =>
        value.Quantiles.Select(pair => pair.ToValueTuple()).Freeze();

    /// <summary>The mean time of the payments in years, weighted by present value (Macaulay).</summary>
    public double Duration => value.Duration;

    /// <summary>The expected payments in each year from the valuation date, undiscounted.</summary>
    public IReadOnlyList<double> CashFlows => value.CashFlows.Freeze();
}
