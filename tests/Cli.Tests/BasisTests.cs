using System.Text.Json.Nodes;

namespace Longevity.Cli.Tests;

/// <summary>A basis in a job: its figures, its export, and its refusals.</summary>
public sealed class BasisTests(InputFiles files) : IClassFixture<InputFiles>
{
    private const string Annuity = "name = 'a', kind = 'annuity', age = 72, amount = 1000";
    private const string Table = "name = 't', model = 'table', table = 'table.csv', base-year = 2019";
    private const string OldMen = "synthetic = true, sex = 'male', ages = '75-89'";

    private static readonly string[] Expectancies = ["periodNow", "cohortNow", "periodAt45", "cohortAt45"];
    private static readonly string Example = Path.Combine(Repository.Root, "examples/basis.toml");
    private static readonly string Annuitants = Path.Combine(Repository.Root, "examples/data/sia65-2010.csv");

    [Fact]
    public Task The_example_is_compared_by_its_expectancies() =>
        Tool.Run("basis", "examples/basis.toml").Succeeded().Matches("basis");

    [Fact]
    public void Exported_rates_and_improvements_read_back_as_the_same_basis()
    {
        var original = files.Workspace.Json("basis", Example);
        files.Workspace.Run("basis", Example, "--show", "rates", "--output", "q.csv").Succeeded();
        files.Workspace.Run("basis", Example, "--show", "improvements", "--output", "i.csv").Succeeded();
        var again = files.Workspace.Json("basis", files.Workspace.Write("again.toml", $$"""
            valuation.date = 2020-01-01
            [[projection]]
            name = 'rates'
            model = 'table'
            table = 'q.csv'
            [[projection]]
            name = 'scale'
            model = 'table'
            table = '{{Annuitants}}'
            base-year = 2010
            multiplier = { male = 0.95, female = 1.05 }
            improvement = 'i.csv'
            """));
        static double Figure(JsonNode run, string name, string sex, string key) =>
            run.Row("expectancies", ("projection", name), ("sex", sex)).Number(key);
        foreach (var (sex, key) in from sex in (string[])["male", "female"] from key in Expectancies select (sex, key))
        {
            Assert.Equal(Figure(original, "basis", sex, key), Figure(again, "rates", sex, key), 1e-6);
            Assert.Equal(Figure(original, "basis", sex, key), Figure(again, "scale", sex, key), 1e-6);
        }
    }

    [Fact]
    public void The_report_draws_each_sex_s_improvements()
    {
        files.Workspace.Run("basis", Example, "--report", "basis.html").Succeeded();
        var page = files.Workspace.Read("basis.html");
        Assert.Contains("basis, males: yearly improvements", page);
        Assert.Contains("basis, females: yearly improvements", page);
    }

    [Fact]
    public void A_contract_is_priced_on_the_table_of_its_sex()
    {
        double Price(string projection, string sex) => files.Workspace.Json("price", files.Workspace.Write(
            "job.toml",
            Jobs.Text([projection], contracts: [$"{Annuity}, sex = '{sex}'"], population: "synthetic = true")))
            .Row("results").Number("price");
        const string Split = "name = 't', model = 'table', base-year = 2019, "
            + "table = { male = 'table2.csv', female = 'table.csv' }";
        Assert.Equal(Price(Table, "female"), Price(Split, "female"));
        Assert.Equal(Price($"{Table}, multiplier = 1.1", "male"), Price(Split, "male"), 1e-8);
    }

    [Theory]
    [InlineData($"{Table}, multiplier = 95", "multiplier", "0.95")]
    [InlineData($"{Table}, multiplier = {{ female = 0.9 }}", "multiplier", "male")]
    [InlineData("name = 't', model = 'table', base-year = 2019, table = { female = 'table.csv' }", "table", "male")]
    [InlineData($"{Table}, risk-from = 'plain'", "risk-from", "scenarios")]
    [InlineData($"{Table}, improvement = 'cmi-style', long-term-rate = 0.015", "improvement", "too few")]
    public void A_bad_basis_is_refused_with_its_line(string projection, string key, string phrase) =>
        files.Workspace.Price(Jobs.Text(
            [Table.Replace("'t'", "'plain'"), projection], contracts: [Annuity], population: OldMen))
            .Refused("line 2", key, phrase);

    [Fact]
    public void A_model_that_starts_above_a_life_s_age_is_refused() => files.Workspace
        .Price(Jobs.Text([Jobs.LeeCarter, $"{Table}, risk-from = 'lc'"], contracts: [Annuity], population: OldMen))
        .Refused("line ", "72", "75");

    [Fact]
    public void A_generational_table_that_starts_after_the_date_is_refused() => files.Workspace
        .Price(Jobs.Text(
            ["name = 't', model = 'table', table = 'years.csv'"],
            contracts: [Annuity],
            rest: "discount.rate = 0.03\nvaluation.date = 2017-01-01"))
        .Refused("line 2", "starts in 2018, after the valuation date");

    [Fact]
    public void A_cohort_is_followed_through_a_generational_table()
    {
        var rows = files.Workspace.Json("table", "years.csv", "--born", "1940");
        double Q(int age) => 0.02 * Math.Exp((0.1 * (age - 70)) + (0.01 * Math.Sin(age)));
        var table = rows.AsObject().First(each => each.Value is JsonArray { Count: > 10 }).Key;
        Assert.Equal(Q(78), rows.Row(table, ("age", 78)).Number("q"), 1e-12);
        Assert.Equal(0.8 * Q(79), rows.Row(table, ("age", 79)).Number("q"), 1e-12);
        Assert.Equal(0.8 * Q(85), rows.Row(table, ("age", 85)).Number("q"), 1e-12);
    }
}
