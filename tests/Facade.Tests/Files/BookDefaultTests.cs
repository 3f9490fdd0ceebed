using Longevity.Files;

namespace Longevity.Tests.Files;

public class BookDefaultTests : Scratch
{
    private static readonly ColumnDefault[] Spouses =
    [
        new("spouse_fraction", 0.5),
        new("proportion_married", 0.85, Sex.Male), new("proportion_married", 0.7, Sex.Female),
        new("spouse_age_difference", -3, Sex.Male), new("spouse_age_difference", 2, Sex.Female),
    ];

    [Fact]
    public void Defaults_by_sex_give_the_value_of_the_same_lives_in_code()
    {
        static Life Married(double age, Sex sex, double spouse, double chance) => new(new(age, 100, sex)
        {
            Frequency = 12,
            Spouse = new(0.5, spouse, sex == Sex.Male ? Sex.Female : Sex.Male),
        })
        { ProportionMarried = chance };

        var path = Save("""
            id,age,sex,amount,spouse_age,spouse_age_difference,proportion_married,spouse_proportion
            1,65.5,M,100,,,,
            2,65,F,100,,,,
            3,65,M,100,70,,40%,
            4,65,M,100,,1,,
            5,65,M,100,,,,0
            """);
        Life[] lives =
        [
            Married(65.5, Sex.Male, 62.5, 0.85), Married(65, Sex.Female, 67, 0.7), Married(65, Sex.Male, 70, 0.4),
            Married(65, Sex.Male, 66, 0.85), new(new(65, 100, Sex.Male) { Frequency = 12 }),
        ];
        var book = Book.Read(path, new() { Defaults = [.. Spouses, new("frequency", "monthly")] });
        Assert.Equal(TrancheFileTests.Value(new(lives)), TrancheFileTests.Value(book), 1e-9);
    }

    [Fact]
    public void A_default_has_the_usual_unit_and_can_stand_for_a_needed_column()
    {
        var lives = Read(
            "id,dob,guarantee_months,Pension (thousands)\n1,,60,2\n2,1950-01-02,,\n",
            new("guarantee", 3), new("amount", 1.234), new("gender", "F"), new("age", 70), new("group", "A"));
        Assert.Equal(
            [(70, 5, 2000, Sex.Female, "A"), (null, 3, 1.234, Sex.Female, "A")],
            lives.Select(life => (life.Age, life.Guarantee, life.Amount, life.Sex, life.Group!)));
    }

    [Fact]
    public void A_spreadsheet_s_error_takes_no_default() => Refused(
        () => Read("id,age,sex,amount,frequency\n1,65,M,1,#N/A\n", new ColumnDefault("frequency", 12)), "line 2");

    [Theory]
    [InlineData("proportion_married", "85", "write 0.85")]
    [InlineData("frequency", "1.5", "not a whole number")]
    [InlineData("timing", "early", "advance or arrears")]
    [InlineData("amount", "1,234", "decimal point")]
    [InlineData("spouse_date_of_birth", "03/04/1950", "year first")]
    [InlineData("guarantee", " ", "no value")]
    [InlineData("id", "1", "cannot have a default")]
    [InlineData("frequncy", "12", "choose among")]
    public void A_bad_default_is_refused_though_no_row_needs_it(string column, string value, string phrase)
    {
        var fault = Refused(() => Read("id,age,sex,amount\n1,65,M,1\n", new ColumnDefault(column, value)), phrase);
        Assert.Equal(($"defaults.{column}", null), (fault.Argument, fault.File));
    }

    [Fact]
    public void A_default_is_given_once_for_each_sex_that_needs_it()
    {
        const string Text = "id,age,sex,amount\n1,65,M,1\n2,65,F,1\n";
        Refused(() => Read(Text, new ColumnDefault("guarantee", 5, Sex.Male)), "nothing for females");
        Refused(() => Read(Text, new("guarantee", 5), new("guarantee", 3, Sex.Male)), "two defaults");
    }

    [Fact]
    public void A_default_that_no_row_needs_gets_a_warning()
    {
        var book = Book.Read(
            Save("id,age,sex,amount,frequency\n1,65,M,1,4\n"),
            new() { Defaults = [new("frequency", 12), new("timing", "advance"), new("proportion_married", 0.8)] });
        Assert.EndsWith("not used: \"frequency\", \"proportion_married\".", Assert.Single(book.Warnings));
    }

    [Fact]
    public void A_spouse_s_age_below_zero_is_refused_with_its_line() => Refused(
        () => Book.Read(
            Save("id,age,sex,amount,spouse_age\n1,65,M,1,\n2,2,M,1,\n3,65,M,1,-4\n"), new() { Defaults = Spouses }),
        "2 rows are bad",
        "line 3, column \"spouse_age_difference\": a difference of -3 makes the spouse's age -1, which is below zero",
        "line 4, column \"spouse_age\": \"-4\" is negative");

    [Fact]
    public void Rating_factors_come_from_their_own_columns_the_book_s_or_a_default()
    {
        var options = new BookOptions
        {
            Tranches = [new("a", Increase.Fixed(0)), new("b", Increase.Fixed(0))],
            Factors = ["grade", "Postcode band", "sex", "amount", "smoker"],
            Columns = new Dictionary<string, string> { ["grade"] = "Job class" },
            Defaults = [new("smoker", "no")],
        };
        const string Header = "id,age,gender,tranche,pension,Job class,postcode_band\n";
        var reader = new BookReader(Save(Header + "1,65,F,a,100,staff,C\n1,65,F,b,50.5,staff,C\n"), options);
        Assert.Equal(["staff", "C", "female", "150.5", "no"], reader.Rows().Single().FactorValues!);
        Assert.Empty(reader.Warnings);
        Refused(() => Book.Read(Save(Header + "1,65,F,a,100,,C\n"), options), "line 2, column \"Job class\"");
        Refused(() => Book.Read(Save(Header), options with { Factors = ["grade", "region"] }), "factor \"region\"");
    }

    private List<BookRow> Read(string text, params ColumnDefault[] defaults) =>
        [.. new BookReader(Save(text), new() { Defaults = defaults }).Rows()];
}
