using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Longevity.Cli.Tests;

public sealed class RiskTests : IDisposable
{
    /// <summary>Males die at 10% a year and females at 5%, to age 110. There is no interest.</summary>
    private const string Job = """
        [discount]
        rate = 0
        [simulation]
        paths = 256
        [[projection]]
        name = "flat"
        model = "table"
        table = "table.csv"
        base-year = 2019
        [[method]]
        name = "fair"
        kind = "best-estimate"
        [book]
        file = "book.csv"

        """;

    private readonly Workspace folder = new();

    public RiskTests()
    {
        folder.Write("table.csv", "age,male,female\n"
            + string.Concat(Enumerable.Range(60, 51).Select(age => $"{age},0.1,0.05\n")));
        folder.Write("book.csv", "id,age,sex,amount\n1,109,male,100\n2,110,female,1000\n");
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public Task The_example_compares_five_hedges()
    {
        // Collateral comes from a regression on nearly collinear figures, so its last digits depend on the processor.
        var run = Tool.Run("risk", "examples/risk.toml").Succeeded();
        var shown = Regex.Replace(
            run.Out,
            @"^Swaps\n[\s\S]*?^Collateral",
            table => Regex.Replace(table.Value, @"\d\d,\d{3}\b(?!,)", "xx,xxx"),
            RegexOptions.Multiline);
        return (run with { Out = shown }).Matches("risk");
    }

    [Fact]
    public void The_basis_risk_example_shows_what_an_index_hedge_loses()
    {
        var result = Tool.Json("risk", "examples/basis-risk.toml");
        Assert.InRange(result.Row("hedges", ("hedge", "index-swap")).Number("basisLoss"), 0.01, 0.3);
        Assert.True(result.Row("swaps", ("contract", "swap")).Number("covarianceTerm") > 0);
    }

    [Fact]
    public void Each_life_has_the_rates_of_its_own_sex()
    {
        var book = Json("").Row("books", ("projection", "flat"));
        Assert.Equal(171 + 950, book.Number("bestEstimate"), 1e-9);
        Assert.Equal(176.64 + 960 - 171 - 950, book.Number("scrStandard"), 1e-9);
    }

    [Fact]
    public void A_named_sex_serves_every_life_with_a_warning()
    {
        var result = folder.Json(
            "risk", folder.Write("job.toml", Job.Replace("base-year", "sex = \"male\"\nbase-year")));
        Assert.Equal(171 + 900, result.Row("books").Number("bestEstimate"), 1e-9);
        Assert.Contains("which are for males", result["warnings"]!.ToJsonString(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_date_of_birth_gives_the_age_at_the_valuation_date_and_a_spouse_has_the_other_sex()
    {
        folder.Write("book.csv", "id,dob,gender,pension,spouse_fraction,spouse_age\n1,1910-01-01,M,100,0.5,110\n");
        Assert.Equal(90 + (50 * 0.1 * 0.95), Json("").Row("books").Number("bestEstimate"), 1e-9);
    }

    [Fact]
    public void A_ratio_with_a_zero_denominator_reads_unavailable()
    {
        var hedge = Json("sampling-risk = false\n" + Hedge("kind = \"buy-out\"\nshare = 0.5")).Row("hedges");
        Assert.Equal("unavailable", hedge["varianceReduction"]!.ToString());
        Assert.Equal(0.5, hedge.Number("capitalEfficiency.standardFormula"), 1e-12);
    }

    [Fact]
    public void Every_bad_row_is_named_with_its_line_and_column_and_no_more_of_it()
    {
        folder.Write("book.csv", """
            id,age,date_of_birth,sex,amount,spouse_fraction,frequency
            a,,2031-05-17,male,77701,,
            b,45,,male,77702,,
            b,70,,male,77703,,
            d,70,,male,77704,0.5,
            e,70,,male,77705,,365
            """);
        var run = Run("");
        run.Refused("line 2", "after the valuation date", "line 3", "no table covers age 45", "line 4", "duplicate",
            "line 5", "line 6", "frequency");
        Assert.DoesNotContain("7770", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("kind = \"buy-in\"\nshare = 40", "line 19", "write 0.4")]
    [InlineData("kind = \"buy-in\"\ngroups = [\"old\"]", "line 19", "no group 'old'")]
    [InlineData(
        "contracts = 'q'\n[[contract]]\nname = 'q'\nkind = 'q-forward'\nages = 70\nyear = 2030\nnotional = 1",
        "'h'",
        "name the sex")]
    public void A_bad_hedge_is_refused(string keys, string place, string cause) =>
        Run(Hedge(keys)).Refused(place, cause);

    [Fact]
    public void An_annuitys_spouse_has_the_other_sex_as_a_books_has()
    {
        folder.Write("book.csv", "id,age,sex,amount,spouse_fraction,spouse_age\n1,100,male,100,0.5,100\n");
        var result = Json(Hedge("contracts = 'a'\n[[contract]]\nname = 'a'\nkind = 'annuity'\nsex = 'male'\nage = 100\n"
            + "amount = 100\nspouse-fraction = 0.5\nspouse-age = 100"));
        var freed = result.Row("hedges")["capitalFreed"]!.Number("standardFormula");
        Assert.Equal(result.Row("books").Number("scrStandard"), freed, 1e-9);
    }

    [Fact]
    public void The_summary_says_that_a_table_has_no_trend_risk_and_never_recommends_a_hedge_that_adds_risk()
    {
        folder.Write("book.csv", "id,age,sex,amount\n1,100,male,100\n");
        string Summary(int amount) => Json(Hedge(
            $"contracts = 'a'\n[[contract]]\nname = 'a'\nkind = 'annuity'\nage = 100\namount = {amount}"))
            ["summary"]!.ToJsonString();

        Assert.Matches("hold no trend risk.*pays for itself.*ignores basis risk", Summary(100));
        Assert.Contains("adds risk to the book", Summary(300), StringComparison.Ordinal);
        Assert.DoesNotContain("pays for itself", Summary(300), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("assets = 5000", "The assets are not used")]
    [InlineData("[interest]\nvolatility = 0.01\nmean-reversion = 0.1\ncorrelation = 0.5", "short rate is not used")]
    public void A_setting_that_no_hedge_needs_is_said_to_be_unused(string keys, string warning) =>
        Assert.Contains(warning, Json(keys)["warnings"]!.ToJsonString(), StringComparison.Ordinal);

    [Fact]
    public void A_job_with_no_book_is_sent_to_price() =>
        Tool.Run("risk", "examples/price.toml").Refused("no book", "longevity price");

    private static string Hedge(string keys) => $"[[hedge]]\nname = \"h\"\nmethod = \"fair\"\n{keys}\n";

    private ToolRun Run(string more) => folder.Run("risk", folder.Write("job.toml", Job + more));

    private JsonNode Json(string more) => folder.Json("risk", folder.Write("job.toml", Job + more));
}
