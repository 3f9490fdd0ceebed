namespace Longevity.Cli.Tests;

public sealed class ExperienceTests(InputFiles files) : IClassFixture<InputFiles>
{
    private const string Table = "projection = [{ name = 'p', model = 'table', table = 'table.csv', base-year = 2010";
    private const string Scaled =
        Table + ", scale-to-experience = true }]\ndiscount.rate = 0.03\nsimulation.paths = 256\n";
    private const string Records = "experience = { file = 'records.csv', from = 2015-01-01, to = 2019-12-31";

    private readonly Workspace workspace = files.Workspace;

    [Fact]
    public Task The_built_in_study() => Tool.Run("experience").Succeeded().Matches("experience");

    [Fact]
    public void The_example_finds_the_multipliers_that_its_deaths_were_drawn_from()
    {
        var found = Tool.Json("experience", "examples/experience.toml");
        (string, double)[] drawn =
            [("male", 1.1), ("female", 1), ("staff", 0.8), ("under 5,000", 1.2), ("12,000 and over", 0.8)];
        foreach (var (level, truth) in drawn)
        {
            var row = found.Row("factors", ("level", level));
            Assert.InRange(truth, row.Number("interval.low"), row.Number("interval.high"));
        }
    }

    [Fact]
    public void A_job_gives_the_figures_of_the_library_before_any_scaling()
    {
        var expected = MemberRecords
            .Read(workspace.PathOf("records.csv"), new() { From = new(2015, 1, 1), To = new(2019, 12, 31) })
            .Study(Projection.FromTable(LifeTable.Read(workspace.PathOf("table.csv")), 2010));
        var result = Job.Parse($"{Scaled}{Records} }}", workspace.Folder).Experience();
        Assert.Equal(
            expected.Rows.Select(row => row.Ratio), result.Table("experience").Rows.Select(row => row.Number("ratio")));
        Assert.Equal(
            expected.Rows[0].Exposure, result.Table("exposures").Rows.Sum(row => row.Number("exposure")!.Value), 1e-9);
    }

    [Fact]
    public void The_life_expectancy_of_a_scaled_basis_says_that_it_is_before_the_scaling() => Assert.Contains(
        "before the multipliers",
        $"{Tool.Json("basis", "examples/experience.toml")["summary"]}",
        StringComparison.Ordinal);

    [Fact]
    public void A_book_takes_its_factors_from_its_own_columns_and_so_does_the_change_since_an_earlier_job()
    {
        workspace.Write("graded.csv", "id;age;sex;amount;grade;score\n1;80;M;1000;Staff;3,5\n2;80;M;500;works;1\n");
        const string Book = "\nbook.file = 'graded.csv'\nvaluation.date = ";
        workspace.Write("earlier.toml", $"{Scaled}{Records}, factors = 'grade' }}{Book}2020-01-01");
        var later = Run(
            "risk",
            $"{Scaled}{Records}, factors = 'score', bands = {{ score = 3 }} }}{Book}2021-01-01\n"
                + "previous.job = 'earlier.toml'").Succeeded().Json;
        Assert.True(later.Row("books").Number("levelRisk") > 0);
        var earlier = workspace.Json("risk", "earlier.toml").Row("books").Number("bestEstimate");
        Assert.Equal(earlier, later.Row("movements").Number("opening"), 1e-6);
        Assert.NotEqual(0, later.Row("movements").Number("basisChange"), 1.0);
    }

    [Fact]
    public void A_level_in_the_book_that_the_records_lack_is_named()
    {
        workspace.Write("board.csv", "id,age,sex,amount,grade\n1,80,M,1000,board\n");
        Run("risk", $"{Scaled}{Records}, factors = 'grade' }}\nbook.file = 'board.csv'")
            .Refused("job.toml, line 1", "in the book", "no level 'board' of 'grade'");
    }

    [Fact]
    public void Records_that_no_table_is_scaled_to_are_said_to_be_unused() => Assert.Contains(
        "the member records are not used",
        Run("risk", $"{Table} }}]\ndiscount.rate = 0.03\n{Records} }}\nbook.file = 'book.csv'").Succeeded().Out);

    [Fact]
    public void Exported_scenarios_say_that_they_leave_out_the_fit() => Assert.Contains(
        "so it is not used in these rates",
        workspace.Run("simulate", workspace.Write("job.toml", $"{Scaled}{Records} }}"), "--ages", "80-81", "--output",
            "out.csv").Succeeded().Error);

    [Theory]
    [InlineData("experience", Table + " }]", "no member records")]
    [InlineData("experience", Records + " }", "no table to compare")]
    [InlineData("experience", Scaled + Records + ", factors = 'region' }", "no column \"region\"")]
    [InlineData("experience", Scaled + Records + ", factors = 'id' }", "cannot be a factor")]
    [InlineData("experience", Scaled + Records + ", reference = { grade = 'staff' } }", "not one of the factors")]
    [InlineData("experience", Scaled + Records + ", factors = 'grade', reference = { grade = 'x' } }", "'works'")]
    [InlineData("experience", Scaled + Records + ", factors = 'amount', bands = { amount = 700 } }", "(line 2)")]
    [InlineData("experience", Records + ", baseline = 'gompertz', credibility = true }", "no prior multiplier")]
    [InlineData("risk", Scaled + "book.file = 'book.csv'", "add an [experience] section")]
    [InlineData("risk", Scaled + Records + ", baseline = 'gompertz' }\nbook.file = 'book.csv'", "cannot scale")]
    [InlineData("risk", Scaled + Records + ", factors = 'grade' }\nbook.file = 'book.csv'", "rating factor \"grade\"")]
    public void A_job_that_cannot_be_studied_is_refused(string command, string job, string phrase) =>
        Run(command, job).Refused(phrase);

    private ToolRun Run(string command, string job) =>
        workspace.Run(command, workspace.Write("job.toml", job), "--format", "json");
}
