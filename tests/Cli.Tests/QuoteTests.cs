using System.Text.Json.Nodes;

namespace Longevity.Cli.Tests;

/// <summary>Quotes, stresses and a swap's later life, from a job whose figures can be worked out by hand.</summary>
public sealed class QuoteTests : IDisposable
{
    /// <summary>
    /// Half of the lives die at 65, half of the rest at 66, and then all. With no interest, a pension of 1,000 in
    /// arrears is worth 750, so the four lives are worth 3,000.
    /// </summary>
    private const string Job = """
        valuation.date = 2020-01-01
        discount.rate = 0
        simulation.paths = 256
        projection = [{ name = 't', model = 'table', base-year = 2019, closure = 'none', table = 'table.csv' }]
        book = { file = 'book.csv', currency = '£' }
        [[hedge]]
        name = 'swap'
        kind = 'indemnity-swap'
        fee = 0.04
        """;

    private const string BuyIn = "\n[[hedge]]\nname = 'policy'\nkind = 'buy-in'\npremium = 3300";

    private readonly Workspace workspace = new();

    public QuoteTests()
    {
        workspace.Write("table.csv", "age,qx\n65,0.5\n66,0.5\n");
        workspace.Write("book.csv", "id,age,sex,amount\n1,65,M,1000\n2,65,M,1000\n3,65,M,1000\n4,65,M,1000\n");
    }

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void Each_quote_has_its_cost_and_its_break_even()
    {
        var json = Risk(Job + BuyIn).Succeeded().Json;

        // With a chance p of living each year, the book is worth 4,000 (p + p²).
        static double Multiplier(double price) => (1 - ((Math.Sqrt(1 + (price / 1000)) - 1) / 2)) / 0.5;
        Assert.Equal(120, json.Number("hedges.0.cost"), 1e-9);
        Assert.Equal(300, json.Number("hedges.1.cost"), 1e-9);
        Assert.Equal(Multiplier(3120), json.Number("hedges.0.breakEven.multiplier"), 1e-6);
        Assert.Equal(Multiplier(3300), json.Number("verdicts.1.breakEven.multiplier"), 1e-6);
        Assert.Equal(12 * 0.75 * 0.04, json.Number("hedges.0.breakEven.months"), 1e-4);
        Assert.Contains("costs £120 more than it is expected to pay, and removes 100% of the risk", Summary(json));
        Assert.Contains("the cheapest quote is the swap 'swap'", Summary(json));
    }

    [Fact]
    public void The_stresses_are_given_with_and_without_the_hedge()
    {
        var json = Risk(Job + "\n[[stress]]\nname = 'cure'\nmultiplier = 0.5").Succeeded().Json;
        double Change(string table, string stress) =>
            (double)json[table]!.AsArray().Single(row => (string?)row!["stress"] == stress)!["change"]!;
        Assert.Equal((4000 * (0.55 + (0.55 * 0.55))) - 3000, Change("stresses", "mortality"), 1e-9);
        Assert.Equal((4000 * (0.75 + (0.75 * 0.75))) - 3000, Change("stresses", "cure"), 1e-9);
        Assert.Equal(0, Change("hedgedStresses", "cure"), 1e-9);
        Assert.DoesNotContain("long-term-rate", $"{json["stresses"]}", StringComparison.Ordinal);
    }

    [Fact]
    public void A_stress_is_a_share_of_the_best_estimate_under_its_own_projection()
    {
        workspace.Write("light.csv", "age,qx\n65,0.25\n66,0.25\n");
        const string Light = "{ name = 'u', model = 'table', base-year = 2019, closure = 'none', table = 'light.csv' }";
        var json = Risk(Job.Replace("'table.csv' }", $"'table.csv' }}, {Light}", StringComparison.Ordinal))
            .Succeeded().Json;
        double Share(string projection) =>
            json.Row("stresses", ("projection", projection), ("stress", "mortality")).Number("share");
        static double Annuity(double q) => (1 - q) * (2 - q);
        Assert.Equal((Annuity(0.45) / Annuity(0.5)) - 1, Share("t"), 1e-9);
        Assert.Equal((Annuity(0.225) / Annuity(0.25)) - 1, Share("u"), 1e-9);
    }

    [Fact]
    public void An_exported_leg_gives_the_same_cost_and_a_year_later_the_mark_to_market()
    {
        workspace.Run("fixed-leg", workspace.Write("then.toml", Job), "--output", "leg.csv").Succeeded();
        Assert.Equal(
            [(new(2020, 12, 31), 2080), (new(2021, 12, 31), 1040)],
            FixedLeg.Read(workspace.PathOf("leg.csv")).Payments.Select(each => (each.Date, Math.Round(each.Amount))));
        var agreed = Job.Replace("fee = 0.04", "fixed-leg = 'leg.csv'", StringComparison.Ordinal);
        Assert.Equal(120, Risk(agreed).Succeeded().Json.Number("hedges.0.cost"), 1e-9);

        // One died where two were expected, and one pension was corrected.
        workspace.Write("later.csv", "id,age,sex,amount\n1,66,M,1000\n2,66,M,1000\n4,66,M,1100\n");
        var later = agreed.Replace("2020-01-01", "2021-01-01", StringComparison.Ordinal)
            .Replace("book.csv", "later.csv", StringComparison.Ordinal);
        var json = Risk($"previous.job = 'then.toml'\n{later}").Succeeded().Json;
        Assert.Equal(1550 - 1040, json.Number("hedges.0.markToMarket"), 1e-9);
        string[] parts = ["opening", "interest", "payments", "deaths", "dataChanges", "basisChange", "closing"];
        Assert.Equal(
            [3000, 0, -2000, 500, 50, 0, 1550],
            parts.Select(part => Math.Round(json.Number($"movements.0.{part}"), 6)));
        Assert.Contains("Its mark-to-market is £510", Summary(json));
    }

    [Fact]
    public void The_verdict_is_under_the_basis_and_not_the_model_that_lends_it_risk()
    {
        var job = "population = { synthetic = true, sex = 'male', ages = '60-80' }\n" + Job.Replace(
            "{ name = 't',", "{ name = 'm', model = 'lc' }, { name = 't', risk-from = 'm',", StringComparison.Ordinal);
        var json = Risk(job).Succeeded().Json;
        Assert.Equal("t", (string?)json["verdicts"]![0]!["projection"]);
        Assert.Contains("liability is £3,000", Summary(json));
    }

    [Theory]
    [InlineData("fee = 0.04", "fee = 3.5", "line 9: fee:", "0.035")]
    [InlineData("fee = 0.04", "fee = 0.04\nmethod = 'm'", "method", "keep one")]
    [InlineData("fee = 0.04", "fee = 0.04\nfixed-leg = 'backwards.csv'", "line 9: fee:", "keep one")]
    [InlineData("fee = 0.04", "fixed-leg = 'backwards.csv'", "line 3", "order")]
    [InlineData("fee = 0.04", "", "line 6: method:", "fee")]
    [InlineData("fee = 0.04", "fee = 0.04\n[[stress]]\nname = 's'", "changes nothing", "multiplier = 0.8")]
    [InlineData("fee = 0.04", "fee = 0.04\n[[stress]]\nname = 'age'\ninterest = 0.01", "line 11: name:", "another")]
    [InlineData("fee = 0.04", "fee = 0.04\n[[stress]]\nname = 's'\ninterest = 1", "line 12: interest:", "0.01")]
    [InlineData("fee = 0.04", "fee = 0.04\n[previous]\njob = 'job.toml'", "line 11: date:", "earlier")]
    [InlineData("fee = 0.04", "fee = 0.04\n[previous]\njob = 'none.toml'", "line 11: job:", "none.toml")]
    [InlineData("'£'", "'£', defaults = { spouse_fraction = 0.5, spouse_age_difference = -70 }", "line 2", "below")]
    public void Bad_input_is_refused_with_its_line_cause_and_cure(string good, string bad, string cause, string cure)
    {
        workspace.Write("backwards.csv", "date,amount\n2021-12-31,1\n2020-12-31,1\n");
        var method = "method = [{ name = 'm', kind = 'best-estimate' }]\n";
        var job = Job.Replace(good, bad, StringComparison.Ordinal);
        Risk(bad.Contains("method", StringComparison.Ordinal) ? method + job : job).Refused(cause, cure);
    }

    [Fact]
    public void The_leg_of_a_job_with_no_swap_or_several_is_refused()
    {
        var swap = Job[Job.IndexOf("\n[[hedge]]", StringComparison.Ordinal)..];
        ToolRun Leg(string job) => workspace.Run("fixed-leg", workspace.Write("job.toml", job));
        Leg(Job.Replace(swap, BuyIn, StringComparison.Ordinal)).Refused("no indemnity swap");
        Leg(Job + swap.Replace("'swap'", "'other'", StringComparison.Ordinal)).Refused("--hedge", "swap and other");
    }

    private static string Summary(JsonNode json) => string.Join(' ', json["summary"]!.AsArray());

    private ToolRun Risk(string job) => workspace.Run("risk", workspace.Write("job.toml", job), "--format", "json");
}
