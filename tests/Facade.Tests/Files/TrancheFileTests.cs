using Longevity.Files;

namespace Longevity.Tests.Files;

public class TrancheFileTests : Scratch
{
    private static readonly Tranche Old = new("old", Increase.Fixed(0)) { Column = "Pre 97" };
    private static readonly Tranche New = new("new", Increase.Fixed(0.03)) { Column = "Post 97" };

    [Theory]
    [InlineData("id,age,sex,Pre 97,Post 97\n1,65,M,1200,2400\n2,66,F,,600\n")]
    [InlineData("id,age,sex,POST_97 (£),pre97,Pension\n1,65,M,2400,1200,3600\n2,66,F,600,-,600\n")]
    [InlineData("id,age,sex,Pre 97 (£000),Post 97\n,,,,a month\n1,65,M,1.2,200\n2,66,F,0,50\n")]
    [InlineData("id,age,sex,tranche,amount\n1,65,M,old,1200\n1,65,M,new,2400\n2,66,F,new,600\n")]
    [InlineData("id,age,sex,tranche,amount\n1,65,M,NEW,2400\n2,66,F,Post 97,600\nTotal,,,,3000\n1,65,male,Old,1200\n")]
    public void Each_layout_has_the_value_of_the_same_lives_in_code(string text)
    {
        Life[] lives =
        [
            new(new(65, 0, Sex.Male)) { TrancheAmounts = [1200, 2400] },
            new(new(66, 0, Sex.Female)) { TrancheAmounts = [0, 600] },
        ];
        var book = Book.Read(Save(text), new() { Tranches = [Old, New] });
        Assert.Equal(Value(new(lives, [Old, New])), Value(book), 1e-9);
        Assert.DoesNotContain(book.Warnings, warning => warning.Contains("not used"));
    }

    [Theory]
    [InlineData("Fixed 3%")]
    [InlineData("RPI max 5 per cent")]
    [InlineData("BP")]
    [InlineData("Increase")]
    [InlineData("Pension")]
    public void A_tranche_s_heading_is_neither_a_unit_nor_another_column(string heading)
    {
        Tranche[] tranches = [Old with { Column = heading }, New with { Column = "Benefit" }];
        var life = Assert.Single(Read($"id,age,sex,{heading},Benefit\n1,65,M,100,50\n", tranches));
        Assert.Equal([100, 50, 0], [.. life.TrancheAmounts!, life.Amount]);
    }

    [Fact]
    public void With_no_column_a_tranche_is_under_its_name_or_is_the_whole_amount()
    {
        Assert.Equal([7], Read("id,age,sex,Old\n1,65,M,7\n", Old with { Column = null })[0].TrancheAmounts!);
        Assert.Equal([9], Read("id,age,sex,pension\n1,65,M,9\n", Old with { Column = null })[0].TrancheAmounts!);
    }

    [Theory]
    [InlineData("100.33,200.33,300.67", true)]
    [InlineData("100.33,200.33,301", true)]
    [InlineData("100,200,301", true)]
    [InlineData("100,200,", true)]
    [InlineData("100.33,200.33,300.72", false)]
    [InlineData("100,200,302", false)]
    [InlineData(",,5", false)]
    public void An_amount_must_be_the_sum_of_the_tranches_to_rounding(string cells, bool agrees)
    {
        List<BookRow> Rows() => Read($"id,age,sex,Pre 97,Post 97,amount\n1,65,M,{cells}\n", Old, New);
        _ = agrees
            ? (object)Assert.Single(Rows())
            : Refused(Rows, "line 2, column \"amount\"", "is not the sum of the tranches", "add a tranche");
    }

    [Fact]
    public void A_life_s_rows_must_agree_and_name_each_tranche_once() => Refused(
        () => Read(
            """
            id,age,sex,start_age,tranche,amount
            1,60,M,65,old,1
            2,61,F,,old,1
            1,60,M,62,new,1
            2,61,F,,old,1
            3,62,M,,gmp,1
            4,62,M,,,1
            """,
            Old,
            New),
        "4 rows are bad",
        "line 4, column \"start_age\": it differs from line 2",
        "line 5, column \"id\": \"2\" is a duplicate of line 3",
        "line 6, column \"tranche\": \"gmp\" is not a tranche; write one of \"old\", \"new\"",
        "line 7, column \"tranche\": it is empty");

    [Theory]
    [InlineData("proportion_married", "0.8", "0.7")]
    [InlineData("proportion_married", "0.8", "")]
    [InlineData("spouse_sex", "F", "M")]
    [InlineData("guarantee", "5", "10")]
    [InlineData("frequency", "12", "4")]
    [InlineData("timing", "advance", "arrears")]
    [InlineData("mortality_multiplier", "1.1", "1.2")]
    [InlineData("count", "1", "2")]
    [InlineData("group", "staff", "works")]
    public void A_life_s_rows_that_differ_in_a_term_of_the_pension_are_refused(
        string column, string first, string second) => Refused(
        () => Read(
            $"""
            id,age,sex,spouse_fraction,spouse_age,tranche,amount,{column}
            1,65,M,0.5,62,old,100,{first}
            1,65,M,0.5,62,new,200,{second}
            """,
            Old,
            New),
        $"line 3, column \"{column}\": it differs from line 2");

    [Fact]
    public void A_column_that_is_absent_or_taken_is_refused_with_its_tranche()
    {
        const string Text = "id,age,sex,Pre 97\n1,65,M,1\n";
        Assert.Equal(
            [new(SubjectKind.Tranche, "new")],
            Refused(() => Read(Text, Old, New), "no column \"Post 97\"", "\"Pre 97\"").Subjects);
        Refused(() => Read(Text, Old, New with { Column = "pre-97" }), "already holds the tranche \"old\"");
        Refused(() => Read(Text, Old, new("age", Increase.Fixed(0))), "is the book's age");
    }

    [Fact]
    public void What_has_no_effect_is_reported()
    {
        var book = Book.Read(
            Save("id,age,sex,Pre 97,Post 97,escalation,tranche,spouse_age\n1,65,M,1,,0.5,x,\n2,65,M,,,,,\n"),
            new() { Tranches = [Old with { SpouseFraction = 0.5 }, New] });
        Assert.Collection(
            book.Warnings,
            warning => Assert.Contains("not used: \"escalation\", \"tranche\"", warning),
            warning => Assert.Contains("not used: \"new\"", warning),
            warning => Assert.Contains("(1 in all), the first on line 3", warning),
            warning => Assert.Contains("\"spouse_age\", the spouse's fraction of the tranche \"old\"", warning));
    }

    [Fact]
    public void A_tranche_s_own_fraction_needs_a_spouse_and_yields_to_a_fraction_of_zero()
    {
        const string Header = "id,age,sex,Pre 97,spouse_fraction,spouse_age,proportion_married\n";
        var tranche = Old with { SpouseFraction = 0.5 };
        var lives = Read(Header + "1,65,M,1,0.6,62,\n2,65,M,1,,62,\n3,65,M,1,0,62,\n4,65,M,1,,,\n", tranche);
        Assert.Equal(
            [(true, 0.6), (true, 0), (false, 0), (false, 0)],
            lives.Select(life => (life.HasSpouse, life.SpouseFraction)));
        Refused(() => Read(Header + "1,65,M,1,,,0.8\n", tranche), "line 2", "proportion_married but no spouse_age");
    }

    /// <summary>The best estimate where a tenth of those alive die each year.</summary>
    internal static double Value(Book book)
    {
        var table = new LifeTable(60, [.. Enumerable.Repeat(0.1, 12), 1]);
        return new RiskStudy
        {
            Book = book,
            Projections = [("table", Projection.FromTable(table, 2025, Improvement.Flat(0), Closure.None))],
            Curve = DiscountCurve.Flat(0.02),
            Options = new() { Simulation = new(Paths: 256) },
        }.Run().Books[0].Total.BestEstimate;
    }

    private List<BookRow> Read(string text, params Tranche[] tranches) =>
        [.. new BookReader(Save(text), new() { Tranches = tranches }).Rows()];
}
