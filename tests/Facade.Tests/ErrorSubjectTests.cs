namespace Longevity.Tests;

/// <summary>An error says where it was met as data, and not only in its words.</summary>
public sealed class ErrorSubjectTests
{
    private static readonly Projection Table = Projection.FromTable(new LifeTable(70, [0.02, 0.03, 1]), 2019);
    private static readonly QForward TooYoung = new(60, 2025, 1);
    private static readonly Subject OnTable = new(SubjectKind.Projection, "x");

    [Fact]
    public void A_study_names_the_contract_and_the_projection() => Assert.Equal(
        [new(SubjectKind.Contract, "x"), OnTable], Refusal(Study(TooYoung, PricingMethod.BestEstimate).Run).Subjects);

    [Fact]
    public void A_study_names_the_method_whose_quote_is_not_covered()
    {
        var method = PricingMethod.ImprovementSpread([new Quote("quote", TooYoung, 0.01, 0.01)]);
        Assert.Equal(
            [new(SubjectKind.Method, "x"), OnTable], Refusal(Study(new QForward(70, 2025, 1), method).Run).Subjects);
    }

    [Fact]
    public void A_risk_study_names_the_hedge_or_else_the_projection_alone()
    {
        RiskStudy Risk(double age, Hedge hedge) => new()
        {
            Book = new([new Life(new Pension(age, 1))]),
            Projections = [("x", Table)],
            Curve = DiscountCurve.Flat(0),
            Hedges = [("h", hedge)],
        };
        var (index, named) = (Hedge.Contracts([("q", TooYoung)], PricingMethod.BestEstimate), SubjectKind.Hedge);
        Assert.Equal([new(named, "h"), OnTable], Refusal(Risk(70, index).Run).Subjects);
        Assert.Equal([OnTable], Refusal(Risk(50, index).Run).Subjects);
        var tooMuch = Hedge.BuyIn(PricingMethod.BestEstimate, new() { Share = 2 });
        Assert.Equal([new(named, "h")], Refusal(Risk(70, tooMuch).Run).Subjects);
    }

    [Fact]
    public void A_book_gives_the_row_of_a_bad_life()
    {
        var refusal = Assert.Throws<InvalidInputException>(
            () => new Book([new Life(new Pension(70, 1)), new Life(new Pension(70, 1) { Guarantee = 99 })]));
        Assert.Equal((2, "guarantee"), (refusal.Row, refusal.Argument));
    }

    /// <summary>The three share a name, so only their kinds tell them apart.</summary>
    private static Study Study(Contract contract, PricingMethod method) => new()
    {
        Projections = [("x", Table)],
        Contracts = [("x", contract)],
        Methods = [("x", method)],
        Curve = DiscountCurve.Flat(0),
    };

    private static InvalidInputException Refusal(Func<IProgress<double>?, CancellationToken, object> run) =>
        Assert.Throws<InvalidInputException>(() => run(null, default));
}
