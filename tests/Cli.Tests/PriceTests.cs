namespace Longevity.Cli.Tests;

public sealed class PriceTests : IDisposable
{
    private const string Swap = "name = 'x', kind = 'longevity-swap', age = 65, term = 10, notional = 100";
    private const string Table = "name = 't', model = 'table', base-year = 2010, closure = 'none'";

    private readonly Workspace workspace = new();

    public static TheoryData<string, string, string> BadJobs => new()
    {
        { Jobs.Text(population: "synthetic = true, years = '1961-2019'"), "line 1: years:", "1970-2019" },
        { Jobs.Text(population: "data = 'absent.csv'"), "line 1: data:", "absent.csv" },
        { Jobs.Text(population: "sex = 'male'"), "line 1: data:", "synthetic = true" },
        { Jobs.Text([Jobs.LeeCarter + ", window = '2018-2019'"]), "line 2: window:", "3" },
        { Jobs.Text([Jobs.LeeCarter + ", block = 2"]), "line 2: block:", "no such key" },
        { Jobs.Text([Jobs.LeeCarter + ", order = [1, 1, 0]"]), "line 2: order:", "arima" },
        { Jobs.Text([Jobs.LeeCarter, Jobs.LeeCarter]), "line 2: name:", "duplicate" },
        { Jobs.Text(["name = 'm', model = 'mixture', weights = { m = 1 }"]), "line 2: m:", "before" },
        { Jobs.Text([Table + ", rates = { 70 = 0.02, 72 = 0.03 }"]), "line 2: rates:", "age 71" },
        { Jobs.Text([Table + ", rates = { 70 = 0.02 }, improvement = 2"]), "line 2: improvement:", "0.02" },
        { Jobs.Text(methods: ["name = 'w', kind = 'wang'"]), "line 3: price-of-risk:", "calibrate-to" },
        { Jobs.Text(methods: ["name = 'w', kind = 'wang', calibrate-to = ['q']"]), "line 3:", "market-price" },
        { Jobs.Text(methods: ["name = 'w', kind = 'wang', calibrate-to = ['z']"]), "line 3:", "'z'" },
        { Jobs.Text(methods: ["name = 's', kind = 'standard-deviation', sharp = 1"]), "line 3: sharp:", "'sharpe'" },
        { Jobs.Text(contracts: [Jobs.QForward.Replace("70", "40")]), "line 4:", "40" },
        { Jobs.Text(contracts: [Jobs.QForward.Replace("1e6", "-1")]), "line 4: notional:", "above 0" },
        { Jobs.Text(contracts: [Swap + ", fixed-leg = 'cbd'"]), "line 4: fixed-leg:", "'cbd'" },
        { Jobs.Text(contracts: [Jobs.QForward.Replace("ages", "age")]), "line 4: age:", "'ages'" },
        { Jobs.Text(methods: ["name = 'e', kind = 'esscher', price-of-risk = 1"]), "line 3:", "'prices-of-risk'" },
        { Jobs.Text(contracts: []), "no contract", "[[contract]]" },
        { Jobs.Text(rest: "discount.rate = 0.04\nbook.currency = '£000'"), "line 6: currency:", "no digits" },
        { Jobs.Text(rest: ""), "rate:", "[discount]" },
        { Jobs.Text(rest: "discount.rate = 0.04\nsimulation.paths = 2e9"), "line 6: paths:", "out of range" },
        { Jobs.Text(rest: "discount.rate = 0.04\nsimulation.bootstrap = 1e9"), "line 6: bootstrap:", "out of range" },
        { Jobs.Text(rest: "discount.rate = 0.04\nvaluation.date = '01/02/2020'"), "line 6: date:", "year first" },
    };

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void The_summary_names_the_model_and_gives_money_in_the_currency()
    {
        var job = Jobs.Text(
            [Table + ", rates = { 70 = 0.5 }"],
            contracts: ["name = 'z', kind = 'longevity-zero', age = 70, term = 1, amount = 6_848_416"],
            rest: "discount.rate = 0\nbook.currency = 'CHF'");
        var json = workspace.Price(job).Succeeded().Json;
        Assert.Equal(3_424_208, json.Number("results.0.price"), 1e-6);
        Assert.Contains("under your basis.", $"{json["summary"]}", StringComparison.Ordinal);
        Assert.Contains("is CHF 3.424m.", $"{json["summary"]}", StringComparison.Ordinal);
    }

    [Fact]
    public void Graduating_a_year_of_no_weight_asks_for_a_window()
    {
        using var workspace = new Workspace();
        var job = Jobs.Text(
            ["name = 'own', model = 'table', graduate = 'none'"],
            population: Jobs.Population + ", weights = { 2019 = 0 }");
        workspace.Price(job).Refused("line 2", "2019 has no weight", "give a window");
    }

    [Fact]
    public Task The_built_in_study() => Tool.Run("price").Succeeded().Matches("price");

    [Fact]
    public Task The_llma_examples_explained() =>
        Tool.Run("price", "examples/llma.toml", "--explain").Succeeded().Matches("price-explain");

    [Fact]
    public void The_cash_flows_and_the_loading_add_up_to_the_value()
    {
        var json = workspace.Price(
            Jobs.Text(
                methods: ["name = 's', kind = 'standard-deviation', sharpe = 0.5"],
                contracts: [Swap + ", premium = 0.03"]),
            "--explain").Succeeded().Json;
        var flows = json["cashFlows"]!.AsArray().Select(flow =>
            (flow!.Number("floating") + flow!.Number("fixed")) * Math.Pow(1.04, -flow!.Number("time")));
        Assert.Equal(json.Number("results.0.value"), flows.Sum() + json.Number("legs.0.loading"), 1e-9);
        Assert.Equal("2029-12-31", (string?)json["cashFlows"]![9]!["date"]);
    }

    [Fact]
    public void How_far_a_price_moves_is_the_gap_between_its_rows()
    {
        var json = Tool.Json("price");
        double Price(string projection, string method) =>
            json.Row("results", ("contract", "q70-2029"), ("projection", projection), ("method", method))
                .Number("price");
        double Gap(string other) =>
            new[] { "fair", "sharpe" }.Max(method => Math.Abs(Price("lc", method) - Price(other, method)));
        var moves = json.Row("sensitivities", ("contract", "q70-2029"));
        Assert.Equal(Gap("cbd"), moves.Number("byModel"), 1e-15);
        Assert.Equal(Gap("lc-recent"), moves.Number("byWindow"), 1e-15);
    }

    [Fact]
    public void A_failed_fit_fails_the_rows_that_need_it_and_no_others()
    {
        var json = workspace.Price(Jobs.Text(
            [Jobs.LeeCarter, "name = 'm7', model = 'm7'"],
            contracts: [Jobs.QForward, Swap.Replace("65", "69").Replace("10,", "2,") + ", fixed-leg = 'm7'"],
            population: "synthetic = true, ages = '69-71'")).Exited(3).Json;
        Assert.Equal([false, true, true, true], json["results"]!.AsArray().Select(row => row!["failed"] is not null));
        Assert.InRange(json.Number("results.0.price"), 0.01, 0.02);
    }

    [Fact]
    public void A_missed_calibration_is_exit_3_and_an_unavailable_pairing_is_exit_0()
    {
        string[] methods = [Jobs.Fair, "name = 'c', kind = 'canonical', calibrate-to = ['x']"];
        var quoted = Swap + ", market-price = 0.5";
        var missed = workspace.Price(Jobs.Text(methods: methods, contracts: [quoted])).Exited(3).Json;
        Assert.NotNull(missed["results"]![0]!["price"]);
        Assert.Null(missed["results"]![1]!["price"]);
        var table = workspace.Price(Jobs.Text(["name = 't', model = 'table', graduate = 'none'"], methods, [quoted]));
        Assert.NotNull(table.Succeeded().Json["results"]![1]!["unavailable"]);
    }

    [Fact]
    public void A_named_fixed_leg_is_that_projections_best_estimate_under_every_projection()
    {
        var json = workspace.Price(Jobs.Text(
            [Jobs.LeeCarter, "name = 'cbd', model = 'cbd'"], contracts: [Swap + ", fixed-leg = 'cbd', premium = 0"]))
                .Json;
        Assert.Equal(0, json.Number("results.1.price"), 1e-12);
        Assert.NotEqual(0, json.Number("results.0.price"), 1e-5);
        Assert.Equal(json.Number("results.1.fixedLeg"), json.Number("results.0.fixedLeg"), 1e-9);
    }

    [Fact]
    public void A_trade_on_a_table_is_revalued_with_the_years_observed_before_the_valuation_date()
    {
        var json = workspace.Price(Jobs.Text(
            [Table + ", rates = { 70 = 0.1, 71 = 0.2 }"],
            contracts: ["name = 's', kind = 's-forward', age = 70, term = 2, start = 2014, notional = 1"],
            rest: "discount.rate = 0.04\nvaluation.date = 2015-01-01")).Succeeded().Json;
        var (deaths, exposure) = Jobs.Data.Cell(70, 2014)!.Value;
        Assert.Equal(Math.Exp(-deaths / exposure) * 0.8, json.Number("results.0.price"), 1e-12);
    }

    [Fact]
    public void An_inline_curve_discounts()
    {
        var json = workspace.Price(Jobs.Text(rest: "discount.curve = { 1 = 0.01, 10 = 0.03 }"), "--explain").Json;
        Assert.Equal(Math.Pow(1.03, -10), json.Number("cashFlows.0.discountFactor"), 1e-12);
    }

    [Fact]
    public void A_contract_of_another_sex_than_the_projection_is_warned_of() => Assert.Contains(
        "q names a female life",
        workspace.Price(Jobs.Text(contracts: [Jobs.QForward + ", sex = 'female'"])).Succeeded().Error,
        StringComparison.Ordinal);

    [Fact]
    public void Projections_of_one_model_share_a_fit() => Probe.Run(workspace, (session, _) =>
    {
        var text = Jobs.Text(
            [Jobs.LeeCarter, "name = 'b', model = 'lc', link = 'log'", "name = 'c', model = 'lc', clip = 1"]);
        var all = new JobSections(session, new(session, "job", text)).Projections;
        FittedModel Fit(string name) => ((FittedRecipe)all[name]).Fit();
        Assert.Same(Fit("lc"), Fit("b"));
        Assert.NotSame(Fit("lc"), Fit("c"));
    }).Succeeded();

    [Fact]
    public void Intervals_hold_the_price_and_do_not_depend_on_the_threads()
    {
        var job = Jobs.Text(
            contracts: [Jobs.QForward, Swap], rest: "discount.rate = 0\nsimulation = { paths = 500, bootstrap = 40 }");
        var run = workspace.Price(job, "--threads", "1").Succeeded();
        Assert.Equal(run.Out, workspace.Price(job, "--threads", "3").Out);
        var row = run.Json["results"]![0]!;
        Assert.InRange(row.Number("price"), row.Number("interval.low"), row.Number("interval.high"));
    }

    [Fact]
    public void Paths_are_relative_to_the_job_and_its_data_is_hashed_and_never_overwritten()
    {
        workspace.Write("jobs/data/q.csv", "age,q\n70,0.02\n71,0.03\n");
        var job = workspace.Write("jobs/job.toml", Jobs.Text([Table + @", table = 'data\q.csv', observed = false"]));
        var json = workspace.Json("price", job);
        Assert.Equal(0.02, json.Number("results.0.price"));
        Assert.Equal(2, json["run"]!["inputs"]!.AsArray().Count);
        workspace.Run("price", job, "--output", "jobs/data/q.csv").Refused("also an input");
    }

    [Theory]
    [InlineData(400, "160,000 prices")]
    [InlineData(5001, "at most 5,000")]
    public void A_job_that_is_too_large_is_refused(int count, string phrase)
    {
        string[] Many(string keys) =>
            [.. Enumerable.Range(0, count).Select(i => keys.Replace("name = '", $"name = '{i}"))];
        workspace.Price(Jobs.Text(Many(Jobs.LeeCarter), Many(Jobs.Fair))).Refused(phrase);
    }

    [Theory]
    [MemberData(nameof(BadJobs))]
    public void A_bad_job_is_refused_at_its_line(string job, string place, string phrase) =>
        workspace.Price(job).Refused("job.toml", place, phrase);
}
