namespace Longevity.Tests.Files;

/// <summary>Curves by date, and rates that are not annual spot rates.</summary>
public class CurveFileTests : Scratch
{
    public const string Treasury = "Date,\"3 Mo\",\"1 Yr\",\"2 Yr\"\n12/29/2000,5,N/A,6\n12/01/2000,4,4,4\n";

    private static readonly DateOnly First = new(2000, 12, 1);

    [Fact]
    public void Par_yields_are_read_by_date()
    {
        var options = new CurveOptions { Date = First, Kind = RateKind.ParSemiAnnual };
        var curve = DiscountCurve.Read(Save(Treasury), options);
        Assert.Equal(1 / 1.01, curve.Factor(0.25), 1e-12);
        Assert.Equal(Math.Pow(1.02, -4), curve.Factor(2), 1e-5);
        Assert.StartsWith("the row for 2000-12-01", curve.Source);
        var gap = DiscountCurve.Read(Save(Treasury), options with { Date = new(2000, 12, 29) });
        Assert.Contains("no rate at these terms, in years: 1.", Assert.Single(gap.Warnings));
    }

    [Fact]
    public void Nothing_is_presumed_of_curves_by_date()
    {
        var options = new CurveOptions { Date = First, Kind = RateKind.Spot };
        string? Lacks(string text, CurveOptions given) => Refused(() => DiscountCurve.Read(Save(text), given)).Argument;
        Assert.Equal("kind", Lacks(Treasury, options with { Kind = null }));
        Assert.Equal("date", Lacks(Treasury, options with { Date = null }));
        Assert.Equal("date", Lacks(Treasury, options with { Date = First.AddDays(1) }));
        Assert.Equal("column", Lacks(Treasury, options with { Column = "1 Yr" }));
        Assert.Equal("unit", Lacks("Date,1Y,2Y\n2000-12-01,0.04,0.1\n", options));
        Assert.Equal("date", Lacks("term,rate\n1,0.04\n", options));
        Refused(() => DiscountCurve.Read(Save("Date,1Y,2Y\n12/01/2000,4,5\n"), options), "date-order");
    }

    [Fact]
    public void Continuous_rates_are_read_below_their_terms_and_forward_rates_never()
    {
        static object[][] Sheet(string title) =>
        [
            ["", title], ["Maturity"], ["months:", 6, 12, 24], ["years:", 0.5, 1, 2],
            [new DateTime(2000, 12, 1), "", 3, 4], [new DateTime(2000, 12, 25)],
        ];
        var path = Save(Workbook(("A", Sheet("Nominal spot curve")), ("B", Sheet("Instantaneous forward curve"))));
        var options = new CurveOptions { Sheet = "A", Date = First, Kind = RateKind.Continuous };
        Assert.Equal(Math.Exp(-0.08), DiscountCurve.Read(path, options).Factor(2), 1e-15);
        Refused(() => DiscountCurve.Read(path, options with { Sheet = "B" }), "forward rates");
        Refused(() => DiscountCurve.Read(path, options with { Date = new(2000, 12, 25) }), "no rates for 2000-12-25");
    }

    [Theory]
    [InlineData("term,swap rate\n2,0.04\n")]
    [InlineData("term,par yield\n2,0.04\n")]
    [InlineData("Treasury par yields\nterm,yield\n2,0.04\n")]
    [InlineData("Spot rates (continuously compounded)\nterm,rate\n2,0.04\n")]
    [InlineData("term,rate\n,semi-annual\n2,0.04\n")]
    public void A_list_that_hints_at_another_kind_of_rate_needs_it_stated(string text) =>
        Assert.Equal("kind", Refused(() => DiscountCurve.Read(Save(text))).Argument);

    [Fact]
    public void A_list_takes_its_kind_its_unit_its_date_and_its_column()
    {
        double Factor(string text, CurveOptions options) => DiscountCurve.Read(Save(text), options).Factor(1);
        Assert.Equal(Math.Exp(-0.04), Factor("term,continuous rate\n1,0.04\n", new()), 1e-15);
        Assert.Equal(1 / 1.04, Factor("term,rate\n1,4\n", new() { Unit = RateUnit.PerCent }), 1e-15);
        Assert.Equal(
            1 / 1.04, Factor("date,term,rate\n2000-12-01,1,0.04\n2000-12-04,1,0.05\n", new() { Date = First }), 1e-15);
        Assert.Equal(1 / 1.04, Factor("term,spot,forward,discount factor\n1,0.04,0.05,0.96\n", new()), 1e-15);
        Assert.Equal(1 / 1.05, Factor("term,rate,with spread\n1,0.04,0.05\n", new() { Column = "C" }), 1e-15);
        Assert.Equal(1 / 1.05, Factor("term,rate,,term,rate\n2,0.04,,1,0.05\n", new() { Column = "E" }), 1e-15);
        Refused(() => Factor("term,rate,with spread\n1,0.04,0.05\n", new()), "B \"rate\", C \"with spread\"");
        Refused(() => Factor("term,par yield\n1,0.04\n", new() { Kind = RateKind.Spot }), "another kind");
        Refused(() => Factor("term,rate (%)\n1,4\n", new() { Unit = RateUnit.Fraction }), "another unit");
    }
}
