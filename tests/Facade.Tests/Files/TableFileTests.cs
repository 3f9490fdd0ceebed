namespace Longevity.Tests.Files;

/// <summary>Plain life tables, scales and curves.</summary>
public class TableFileTests : Scratch
{
    [Theory]
    [InlineData("age,qx\n60,0.0125\n61,0.5\n")]
    [InlineData("Age;q (%)\n60;1,25\n61;50\n")]
    [InlineData("Age  qx (per cent)\n60  1.25\n61  50\n")]
    [InlineData("x\t1000qx\n60\t12.500\n61\t500\n")]
    [InlineData("age,\"rate per 100,000\"\n60,1250\n61,50000\n")]
    [InlineData("age,q\n,per thousand\n60,12.5\n61,500\n")]
    [InlineData("age,q\n60,1.25%\n61+,50 %\n")]
    [InlineData("age,lx\n60,80000\n61,79000\n62,39500\n")]
    [InlineData("age,m,f\n60,0.0125,0.1\n61,0.5,0.2\n")]
    [InlineData("Alter;qy;qx\n60;0,1;0,0125\n61;0,2;0,5\n")]
    [InlineData("age,female,male\n60,0.1,0.0125\n61,0.2,0.5\n62,0.3,\n")]
    [InlineData("Age,Males,,,Females,\nx,mx,qx,,mx,qx\n60,9,0.0125,,9,0.1\n61,9,0.5,,9,0.2\n")]
    [InlineData(
        "PopName,Sex,Year,Age,mx,qx,lx,dx,Lx,ex\nAK,f,1990,60,9,0.1,9,9,9,9\nAK,m,1990,60,9,0.0125,9,9,9,9\n"
            + "AK,m,1990,61,9,0.5,9,9,9,9\n")]
    public void A_plain_table_is_read_in_its_own_unit(string text)
    {
        var table = LifeTable.Read(Save(text), new() { Sex = Sex.Male });
        Assert.Equal(new AgeRange(60, 61), table.Ages);
        Assert.Equal([0.0125, 0.5], table.Rates);
    }

    [Fact]
    public void Central_rates_become_q() =>
        Assert.Equal(1 - Math.Exp(-0.5), LifeTable.Read(Save("age,mx\n90,0.5\n")).Rates[0], 1e-15);

    [Theory]
    [InlineData("age,q\n60,0.5\n61,1.5\n", "line 3", "per 1000")]
    [InlineData("age,q\n60,0.1\n61,\n62,0.3\n", "line 3", "no value at age 61")]
    [InlineData("age,q\n60,0.1\n62,0.3\n", "", "no value at age 61")]
    [InlineData("age,q\n60,0.1\n6l,0.3\n", "line 3", "whole age")]
    [InlineData("age,q\n60,0.1\nFemales\n61,0.3\n", "line 3", "one table")]
    [InlineData("age,q\n60,0,1\n61,0,3\n", "line 2", "decimal comma")]
    [InlineData("age,male,female\n60,0.1,0.2\n", "sex", "male, female")]
    [InlineData("age,q,qx\n60,0.1,0.2\n", "", "more than one column")]
    [InlineData("age,light,heavy\n60,0.1,0.2\n", "B \"light\", C \"heavy\"", "choose the column")]
    [InlineData("year,age,qx\n2000,60,0.1\n2001,60,0.2\n", "year", "2000-2001")]
    [InlineData("age,lx\n60,10\n61,11\n", "age 60", "never rise")]
    public void A_doubtful_table_is_refused(string text, string place, string cause) =>
        Refused(() => LifeTable.Read(Save(text)), place, cause);

    [Fact]
    public void A_year_or_a_column_is_chosen()
    {
        var damaged = LifeTable.Read(Save("age,2000,2001,#REF!\n60,0.1,0.2,0.3\n"), new() { Year = 2001 });
        Assert.Contains("\"#REF!\"", Assert.Single(damaged.Warnings));
        Assert.Equal([0.5, 1], LifeTable.Read(Save("age,q\n60,0.5\n61,1\n62,0\n")).Rates);
        Assert.Equal(
            [0.2, 0.4], LifeTable.Read(Save("age,2000,2001\n60,0.1,0.2\n61,0.3,0.4\n"), new() { Year = 2001 }).Rates);
        Assert.Equal([0.2], LifeTable.Read(Save("age,light,heavy\n60,0.1,0.2\n"), new() { Column = "Heavy" }).Rates);
        Assert.Contains("\"S9PMA\"", Assert.Single(LifeTable.Read(Save("age,S9PMA\n60,0.1\n")).Warnings));
    }

    [Fact]
    public void A_workbook_with_the_sexes_side_by_side_is_read_by_sheet()
    {
        static object[][] Sheet(double q) =>
        [
            ["National Life Tables"], ["Life tables, Males", "", "", "", "Life tables, Females"],
            ["age", "mx", "qx", "", "age", "mx", "qx"], [0, 0.9, 0.8, "", 0, 0.7, q],
        ];
        var path = Save(
            Workbook(("Contents", [["Click a period"]]), ("2018-2020", Sheet(0.1)), ("2017-2019", Sheet(0.2))));
        Assert.Equal([0.2], LifeTable.Read(path, new() { Sheet = "2017–2019", Sex = Sex.Female }).Rates);
        Assert.Equal([Sex.Male, Sex.Female], LifeTable.SexesIn(path, new() { Sheet = "2018-2020" }));
        Assert.DoesNotContain(
            "Contents", Refused(() => LifeTable.Read(path), "sheet", "\"2018-2020\", \"2017-2019\"").Message);
        Refused(() => LifeTable.Read(path, new() { Sheet = "2021" }), "no sheet \"2021\"");
    }

    [Fact]
    public void A_workbook_cell_that_is_shown_as_per_cent_is_not_divided_again()
    {
        Assert.Equal(
            [0.015, 0.02], LifeTable.Read(Save(Workbook(("A", [["age", "q (%)"], [60, 0.015m], [61, 2]])))).Rates);
        Refused(
            () => LifeTable.Read(Save(Workbook(("A", [["age", "q"], [60, 0.1], [61, new CellError("#DIV/0!")]])))),
            "line 3",
            "not a number");
    }

    [Fact]
    public void A_plain_scale_is_by_age_or_by_age_and_year()
    {
        Assert.Equal(
            0.02, Improvement.Read(Save("age,male (%),female (%)\n60,1,3\n61,2,4\n"), Sex.Male).Rate(70, 2030));
        Assert.Equal(-0.03, Improvement.Read(Save(",2001,2002+\n≤ 60,0.01,0.02\n61,-0.03,0.04\n")).Rate(61, 2001));
        Refused(() => Improvement.Read(Save("age,improvement\n60,1.5\n")), "line 2", "(%)");
    }

    [Theory]
    [InlineData("term,rate\n1,-0.005\n2,0.02\n")]
    [InlineData("term,rate\n1,(0.5%)\n2,0.02\n")]
    [InlineData("term,rate\n１,-0.005\n２.０,0.02\n")]
    [InlineData("1 -0.005\n2 0.02\n")]
    [InlineData("Spot rate (%);Maturity (years)\n2;2\n−0,5;1\n")]
    [InlineData("tenor,yield,source\n0,0%,a\n12M,-0.5%,a\n2Y,2%,b\n")]
    public void A_plain_curve_may_have_negative_rates(string text)
    {
        var curve = DiscountCurve.Read(Save(text));
        Assert.Equal(1 / 0.995, curve.Factor(1), 1e-14);
        Assert.Equal(1 / 1.02 / 1.02, curve.Factor(2), 1e-14);
    }

    [Theory]
    [InlineData("term,rate\n1,4\n", "line 2", "write 0.04")]
    [InlineData("term,rate\n1,0.01\n1,0.02\n", "line 3", "duplicate")]
    [InlineData("term,rate\n1,0.01\nlong,0.02\n", "line 3", "not a term")]
    [InlineData("term,rate\n1,0.01\n2,\n", "line 3", "no rate")]
    [InlineData("term,forward rate\n1,0.01\n", "line 1", "spot rates")]
    public void A_doubtful_curve_is_refused(string text, string line, string cause) =>
        Refused(() => DiscountCurve.Read(Save(text)), line, cause);

    [Fact]
    public void A_curve_below_its_parameters_is_read_by_column()
    {
        var path = Save(
            Workbook(
                (
                    "Spot",
                    [
                        [], ["", "Main menu", "Euro", "Utopia"], ["", "", "EUR_1", "UT_1"], ["", "Coupon_freq", 1, 1],
                        ["", "UFR", 3.3, 3.3], ["", "VA"], ["", 1, 0.01, 0.25],
                    ])));
        Assert.Equal(0.8, DiscountCurve.Read(path, "spot", "utopia").Factor(1), 1e-14);
        Refused(() => DiscountCurve.Read(path), "column", "C \"Euro / EUR_1\", D \"Utopia / UT_1\"");
    }
}
