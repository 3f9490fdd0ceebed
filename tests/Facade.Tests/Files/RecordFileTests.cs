namespace Longevity.Tests.Files;

public class RecordFileTests : Scratch
{
    private const string Header = "id,sex,date_of_birth,entry_date,exit_date,status\n";

    private static readonly Observation Period = new() { From = new(2015, 1, 1), To = new(2019, 12, 31) };

    private static readonly Projection Table = Projection.FromTable(new(60, Enumerable.Repeat(0.05, 40)), 2010);

    [Theory]
    [InlineData("sex,date_of_birth,date_of_death\nM,1940-01-01,2017-01-01\nM,1941-01-01,\n")]
    [InlineData("sex,date_of_birth,date_of_death\nM,1940-01-01,2017-01-01\nM,1941-01-01,9999-12-31\n")]
    [InlineData("Gender;DOB;DOD\nMale;01.01.1940;01.01.2017\nMale;01.01.1941;15.03.2020\nMale;01.01.1930;02.02.2014\n")]
    [InlineData("sex,dob,entry_date,exit_date,died\nM,1940-01-01,2001-01-01,2017-01-01,1\nM,1941-01-01,,,0\n")]
    [InlineData("sex,dob,entry_age,exit_age,died\nM,1940-01-01,75,77,TRUE\nM,1941-01-01,60,85,FALSE\n")]
    [InlineData("sex,entry_date,entry_age,exit_age,status\nM,2015-01-01,75,77,dead\nM,2015-01-01,74,79,alive\n")]
    [InlineData(Header + "a,M,1940-01-01,2016-01-01,2017-01-01,Deceased\nb,M,1941-01-01,2015-01-01,,In payment\n"
        + "a,M,1940-01-01,2010-01-01,2016-01-01,transferred\nb,M,1941-01-01,2015-01-01,2015-01-01,active\n")]
    public void Every_way_of_writing_the_same_two_lives_gives_the_same_figures(string text)
    {
        var records = MemberRecords.Read(Save(text), Period);
        var total = records.Study(Table).Rows[0];
        Assert.Equal((2, 1), (records.Lives, total.Actual));
        Assert.Equal(7, total.Exposure, 1e-10);
        Assert.Equal(-7 * Math.Log(0.95), total.Expected, 1e-10);
    }

    [Fact]
    public void All_the_bad_rows_are_reported_at_once_and_only_the_bad_cell_is_quoted()
    {
        var path = Save(Header + """
            SMITH1,M,1940-02-03,2017-01-01,2016-04-05,alive
            SMITH2,M,1940-02-03,,1939-06-07,deceased
            SMITH3,M,1940-02-03,2015-01-01,2018-01-01,alive
            SMITH3,M,1940-02-03,2017-01-01,2019-01-01,alive
            SMITH4,M,1940-02-03,2015-01-01,2018-01-01,suspended
            SMITH5,M,1970-08-09,2015-01-01,2018-01-01,alive
            SMITH6,M,1940-02-03,2015-01-01,,deceased
            """);
        var fault = Refused(
            () => MemberRecords.Read(path, Period, new() { TableAges = new(60, 99) }),
            "6 rows are bad",
            "line 2, column \"exit_date\": \"2016-04-05\" is before the entry",
            "line 3, column \"exit_date\": \"1939-06-07\" is before the birth",
            "line 5: the spell overlaps the spell of the same id at line 4",
            "statuses = { \"suspended\" = \"alive\" }",
            "line 7, column \"date_of_birth\": \"1970-08-09\" gives an age of 44",
            "line 8, column \"exit_date\": it is missing for a life that died");
        Assert.DoesNotMatch("SMITH|1940-02-03", fault.Message);
    }

    [Theory]
    [InlineData("sex,date_of_birth,entry_date,exit_date\nM,1940-01-01,2015-01-01,2016-01-01", "died or status")]
    [InlineData("sex,date_of_birth,date_of_death\nM,01/02/1940,03/04/2016", "give date-order")]
    [InlineData("sex,date_of_birth,date_of_death,died\nM,1940-01-01,2016-01-01,0", "disagrees with the date of death")]
    [InlineData("sex,date_of_birth,exit_date,status\nM,1940-01-01,,transferred", "there is no exit_date")]
    [InlineData("sex,entry_age,exit_age,died\nM,70,72,1", "the records have ages and no dates")]
    [InlineData("sex,date_of_birth,date_of_death\nM,1920-01-01,2014-01-01", "no life is observed")]
    [InlineData("sex,date_of_birth,date_of_death,amount\nM,1940-01-01,,", "give the yearly pension")]
    public void A_file_that_leaves_the_deaths_or_the_times_in_doubt_is_refused(string text, string phrase) =>
        Refused(() => MemberRecords.Read(Save(text), Period), phrase);

    [Fact]
    public void An_age_that_the_table_lacks_is_named_with_its_lines() => Refused(
        () => MemberRecords.Read(Save("sex,dob,dod\nM,1940-01-01,2016-01-01\nM,1960-01-01,"), Period).Study(Table),
        "age 55 in 2015",
        "line 3");

    [Fact]
    public void A_death_on_the_day_of_exit_is_counted()
    {
        var records = MemberRecords.Read(Save("sex,dob,exit_date,dod\nM,1940-01-01,2017-01-01,2017-01-01"), Period);
        var total = records.Study(Table).Rows[0];
        Assert.Equal(1, total.Actual);
        Assert.Equal(2, total.Exposure, 1e-10);
    }

    [Fact]
    public void A_death_after_the_exit_is_not_counted_and_is_warned_of()
    {
        var records = MemberRecords.Read(Save("sex,dob,exit_date,dod\nM,1940-01-01,2016-01-01,2018-01-01"), Period);
        var result = records.Study(Table);
        Assert.Equal((0, null), (result.Rows[0].Actual, result.Fit));
        Assert.Contains("no deaths", result.FitUnavailable);
        Assert.Contains(records.Warnings, warning => warning.Contains("counts as leaving alive (1 in all): line 2"));
    }

    [Fact]
    public void A_books_banded_factor_is_read_by_that_files_own_rules_for_numbers()
    {
        var file = Save("sex,dob,dod,salary\nM,1940-01-01,2016-01-01,900\nM,1940-01-01,2019-01-01,2500\n");
        var fit = MemberRecords.Read(file, Period with { Factors = [new("salary") { Bands = [1000] }] }).Fit(Table);
        double Value(string book, BookOptions options) => new RiskStudy
        {
            Book = Book.Read(Save(book), options),
            Projections = [("rated", Table.WithExperience(fit))],
            Curve = DiscountCurve.Flat(0.03),
            Options = new() { Simulation = new(256) },
        }.Run().Books[0].Total.BestEstimate;
        const string Plain = "id,age,sex,amount,salary\n1,70,M,10,1500\n2,70,M,1,2.5\n";
        const string German = "id;age;sex;amount;salary\n1;70;M;10;1.500\n2;70;M;1;2,5\n";
        var numeric = new BookOptions { NumericFactors = ["salary"] };
        Assert.Equal(Value(Plain, numeric), Value(German, numeric));
        Assert.NotEqual(Value(Plain, numeric), Value(Plain.Replace("1500", "1.5"), numeric));
        Assert.Equal(
            Value(Plain, numeric), Value(Plain.Replace("1500", ""), numeric with { Defaults = [new("salary", 1500)] }));
        Refused(() => Value(Plain.Replace("1500", "high"), numeric), "line 2", "salary");
        Refused(() => Value(German, new() { Factors = ["salary"] }), "was read as text");
    }
}
