namespace Longevity.Cli.Tests;

/// <summary>A job's indices, tranches and defaults.</summary>
public sealed class SchemeFileTests : IDisposable
{
    /// <summary>Half of the lives die in each year to age 66, and then the rest. There is no interest.</summary>
    private const string Job = """
        discount.rate = 0
        simulation.paths = 256
        projection = [{ name = 't', model = 'table', base-year = 2019, closure = 'none', table = 'table.csv' }]
        [[index]]
        name = 'rpi'
        rate = 0.04
        [[tranche]]
        name = 'old'
        column = 'Pre 97'
        increase = 0
        [[tranche]]
        name = 'new'
        increase = { index = 'rpi', floor = 0, cap = 0.025 }
        [book]
        file = 'book.csv'
        [book.defaults]
        timing = 'advance'
        count = { male = 2, female = 3 }
        """;

    private readonly Workspace workspace = new();

    public SchemeFileTests()
    {
        workspace.Write("table.csv", "age,qx\n65,0.5\n66,0.5\n");
        workspace.Write("book.csv", "id,age,sex,Pre 97,New\n1,65,M,100,1000\n");
    }

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void The_tranches_and_defaults_are_valued_and_listed()
    {
        var json = Risk(Job + "\n[[index]]\nname = 'cpi'\ncurve = { 1 = 0.02 }").Succeeded().Json;
        var expected = 2 * ((100 * 1.75) + (1000 * (1 + (0.5 * 1.025) + (0.25 * 1.025 * 1.025))));
        Assert.Equal(expected, json.Number("books.0.bestEstimate"), 1e-9);
        string[] phrases = ["Index rpi", "Tranche new", "cap = 0.025", "count 2 for males and 3 for females"];
        Assert.All(phrases, phrase => Assert.Contains(phrase, $"{json["assumptions"]}", StringComparison.Ordinal));
        Assert.Contains("follows the index cpi, so it is not used", $"{json["warnings"]}", StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(65, true)]
    [InlineData(66, false)]
    public void A_bridging_pension_that_has_already_ended_gets_a_warning(int endAge, bool isUnpaid)
    {
        var job = Job.Replace("increase = 0\n", $"increase = 0\nend-age = {endAge}\n", StringComparison.Ordinal);
        var warnings = $"{Risk(job).Succeeded().Json["warnings"]}";
        Assert.Equal(isUnpaid, warnings.Contains("have an amount in it (1 in all)", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("Status", "Pensioner", "Deceased")]
    [InlineData("Date of death", "", "2019-05-01")]
    [InlineData("DOD", "9999-12-31", "1 May 2019")]
    [InlineData("died", "0", "1")]
    [InlineData("Deceased", "N", "Y")]
    public void A_member_who_is_marked_as_dead_gets_a_warning(string heading, string alive, string dead)
    {
        workspace.Write("book.csv", $"id,age,sex,Pre 97,New,{heading}\n1,65,M,1,1,{alive}\n2,65,M,1,1,{dead}\n");
        var warnings = $"{Risk(Job).Succeeded().Json["warnings"]}";
        Assert.Contains("are valued as living (1 in all): 3.", warnings, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("kind = 'buy-in'\npremium = 3.9", "premium")]
    [InlineData("kind = 'buy-in'\npremium = 3_900_000", "premium")]
    [InlineData("kind = 'indemnity-swap'\nfixed-leg = 'leg.csv'", "fixed-leg")]
    public void A_quote_in_other_units_is_refused(string quote, string key)
    {
        workspace.Write("leg.csv", "date,amount\n2020-01-01,2.2\n2021-01-01,1.1\n2022-01-01,0.6\n");
        Risk($"{Job}\n[[hedge]]\nname = 'offer'\n{quote}").Refused($"job.toml, line 22: {key}:", "in the units of");
    }

    [Fact]
    public void A_later_book_whose_ages_have_stood_still_is_doubted_in_the_summary()
    {
        workspace.Write("earlier.toml", Job);
        var json = Risk($"valuation.date = 2021-01-01\nprevious.job = 'earlier.toml'\n{Job}").Succeeded().Json;
        Assert.Contains("Warning: For 1 of the 1 ids in both books", $"{json["summary"]}", StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("floor = 0,", "floor = 0.03,", "line 13: floor: 0.03 is above the cap of 0.025", "raise the cap")]
    [InlineData("cap = 0.025", "cap = 5", "line 13: cap:", "0.05")]
    [InlineData("index = 'rpi'", "index = 'rip'", "line 13: index: no index is named 'rip'", "'rpi'")]
    [InlineData("floor = 0,", "cumulative = true,", "line 13: cumulative:", "move it to revaluation")]
    [InlineData("'Pre 97'", "'Pre 98'", "line 9: column: in book.csv, there is no column \"Pre 98\"", "\"Pre 97\"")]
    [InlineData("increase = 0\n", "increase = 'rpi'\n", "line 10: increase:", "{ index = \"rpi\" }")]
    [InlineData("increase = 0\n", "increase = 0\nrevaluation = 3\n", "line 11: revaluation:", "0.03")]
    [InlineData("increase = 0\n", "increase = 0\nspouse-fraction = 50\n", "line 11: spouse-fraction:", "0.5")]
    [InlineData("increase = 0\n", "", "line 7: increase:", "add it")]
    [InlineData("rate = 0.04", "rate = 4", "line 6: rate:", "0.04")]
    [InlineData("rate = 0.04", "", "line 4: rate:", "a rate or a curve")]
    [InlineData("'advance'", "'early'", "line 17: defaults.timing:", "advance or arrears")]
    [InlineData("male = 2, ", "", "line 18: defaults.count:", "add male")]
    public void Bad_input_is_refused_with_its_line_cause_and_cure(string good, string bad, string cause, string cure) =>
        Risk(Job.Replace(good, bad, StringComparison.Ordinal)).Refused($"job.toml, {cause}", cure);

    private ToolRun Risk(string job) => workspace.Run("risk", workspace.Write("job.toml", job), "--format", "json");
}
