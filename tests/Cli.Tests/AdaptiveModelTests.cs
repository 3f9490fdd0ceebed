using System.Text.Json.Nodes;

namespace Longevity.Cli.Tests;

public sealed class AdaptiveModelTests : IDisposable
{
    private const string Adaptive = "name = 'adaptive', model = 'adaptive'";
    private const string Record = "The risk here comes from Lee-Carter alone";

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void A_job_prices_on_its_own_ages_and_years_as_the_library_does()
    {
        var json = workspace.Price(Jobs.Text([$"{Adaptive}, ages = '65-85', years = '1995-2019'"])).Succeeded().Json;
        var fit = MortalityModel.Adaptive.Fit(Jobs.Data.Select(new AgeRange(65, 85), new YearRange(1995, 2019)));
        Assert.Equal(fit.Project().Rate(70, 2029), json["results"]![0]!.Number("price"), 1e-9);
        workspace.Price(Jobs.Text([$"{Adaptive}, years = '1980-2019'"])).Refused("line 2", "1990-2019");
        workspace.Price(Jobs.Text([$"{Adaptive}, window = '2000-2019'"])).Refused("line 2", "window");
        workspace.Price(Jobs.Text([$"{Adaptive}, years = '2012-2019'"])).Refused("needs 10 years");
    }

    [Fact]
    public void Every_method_charges_a_premium_on_it_and_refits_give_an_interval()
    {
        string[] methods =
        [
            "kind = 'standard-deviation', sharpe = 0.25", "kind = 'wang', price-of-risk = 0.05",
            "kind = 'zero-utility', risk-aversion = 1e-5", "kind = 'cost-of-capital'",
            "kind = 'improvement-spread', spread = 0.002", "kind = 'drift-shift', calibrate-to = 'quote'",
            "kind = 'canonical', calibrate-to = 'quote'",
        ];
        const string Forward = "kind = 's-forward', age = 65, term = 15, notional = 1e6";
        const string Refits = "discount.rate = 0.04\nsimulation = { paths = 500, bootstrap = 40 }";
        var fair = workspace.Price(Jobs.Text([Adaptive], contracts: [$"name = 's', {Forward}"], rest: Refits))
            .Succeeded().Json.Row("results");
        var best = fair.Number("price");
        Assert.InRange(best, fair.Number("interval.low"), fair.Number("interval.high"));
        var prices = workspace.Price(Jobs.Text(
            [Adaptive],
            [.. methods.Select((keys, place) => $"name = 'm{place}', {keys}")],
            [$"name = 'quote', {Forward}, market-price = {best + 0.005:0.0000}"])).Succeeded().Json["results"]!;
        Assert.Equal(methods.Length, prices.AsArray().Count);
        Assert.All(prices.AsArray(), row => Assert.InRange(row!.Number("price"), best + 1e-4, best + 0.05));
    }

    [Fact]
    public void It_gives_a_book_of_both_sexes_its_risk_alone_in_a_mixture_and_around_a_table()
    {
        workspace.Write("book.csv", "id,age,sex,amount,count\n1,80,male,1,1000\n2,78,female,1,1000\n");
        workspace.Write("table.csv", Example.Data("data/sia65-2010.csv"));
        const string Table = "model = 'table', table = 'table.csv', base-year = 2010, improvement = 0.01";
        string[] projections =
        [
            Adaptive, Jobs.LeeCarter, "name = 'mix', model = 'mixture', weights = { adaptive = 0.5, lc = 0.5 }",
            $"name = 'table', {Table}", $"name = 'basis', {Table}, risk-from = 'adaptive'",
        ];
        var json = workspace.Json("risk", workspace.Write("job.toml", Jobs.Text(
            projections, population: "synthetic = true, ages = '70-95', years = '1995-2019'")
            + "\nbook = { file = 'book.csv', sampling-risk = false }"));
        double Of(string name, string key) => json.Row("books", ("projection", name)).Number(key);
        Assert.Equal(1, Of("basis", "bestEstimate") / Of("table", "bestEstimate"), 1e-9);
        Assert.Equal(1, Of("basis", "trendRisk") / Of("adaptive", "trendRisk"), 0.25);
        Assert.InRange(Of("mix", "trendRisk"), Of("lc", "trendRisk"), Of("adaptive", "trendRisk"));
        Assert.InRange(Of("adaptive", "scrOneYear"), Of("lc", "scrOneYear"), 2.576 * Of("adaptive", "trendRisk"));
    }

    [Fact]
    public void A_run_notes_the_record_of_Lee_Carter_only_if_no_other_model_gives_it_risk()
    {
        string Price(params string[] projections) =>
            workspace.Run("price", workspace.Write("job.toml", Jobs.Text(projections))).Succeeded().Out;
        string Forecast(string models) =>
            workspace.Run("forecast", "--model", models, "--horizon", "1", "--paths", "100").Succeeded().Out;
        Assert.All(
            [Price(Jobs.LeeCarter), Forecast("lc")], text => Assert.Contains(Record, text, StringComparison.Ordinal));
        Assert.All(
            [Price(Jobs.LeeCarter, Adaptive), Forecast("lc,cbd")],
            text => Assert.DoesNotContain(Record, text, StringComparison.Ordinal));
    }

    [Fact]
    public void A_forecast_says_which_models_a_warning_is_for()
    {
        var json = workspace.Json(
            "forecast", "--model", "adaptive,lc", "--window", "2000-2019", "--ages", "60-89", "--horizon", "1",
            "--paths", "100");
        Assert.Collection(
            json["warnings"]!.AsArray().Select(each => $"{each}").Order(StringComparer.Ordinal),
            own => Assert.Matches("^Adaptive: .* window is not used", own),
            shared => Assert.StartsWith("Ages past 89", shared, StringComparison.Ordinal));
    }

    [Fact]
    public void A_backtest_pools_the_scores_of_its_populations()
    {
        JsonNode Run(string sexes) => workspace.Json(
            "backtest", "--model", "adaptive", "--ages", "60-75", "--horizon", "3", "--origins", "2", "--sex", sexes);
        static JsonNode Score(JsonNode json) => json.Row("survival", ("term", 3));
        var (male, female, both) = (Score(Run("male")), Score(Run("female")), Run("male,female"));
        Assert.Equal(4, Score(both).Number("scored"));
        Assert.Equal(
            (male.Number("intervalScore") + female.Number("intervalScore")) / 2,
            Score(both).Number("intervalScore"),
            1e-12);
        Assert.Equal(4, both.Row("capital").Number("revaluationCount"));
        workspace.Run("backtest", "--deaths", "a.txt", "b.txt", "--exposures", "c.txt").Refused("1 file", "has 2");
    }

    [SkippableTheory]
    [InlineData("USA", 20)]
    [InlineData("FRATNP", 0)]
    public void Young_ages_in_the_data_do_not_stop_the_improvement_of_pensioners(string country, int youngest)
    {
        var data = Real(country, Sex.Male).Select(new AgeRange(youngest, 100), new YearRange(1950, 2019));
        Assert.Empty(MortalityModel.Adaptive.Fit(data).Project().SeriousWarnings);
    }

    [SkippableTheory]
    [InlineData("GBRTENW", Sex.Male)]
    [InlineData("FRATNP", Sex.Female)]
    public void The_year_2020_moves_it_by_under_a_third_of_what_it_moves_Lee_Carter(string country, Sex sex)
    {
        var data = Real(country, sex);
        FittedModel Fit(MortalityModel model, int last) =>
            model.Fit(data.Select(new AgeRange(55, 89), new YearRange(1950, last)));
        double Expectancy(MortalityModel model, int last) => Fit(model, last).Project()
            .Forecast(new() { Simulation = new(Paths: 1000) })
            .Expectancies(Basis.Cohort, 65, new(2025, 2025))[0].CompleteExpectancy.Mean;
        double Shift(MortalityModel model) => Math.Abs(Expectancy(model, 2020) - Expectancy(model, 2019));
        Assert.InRange(Shift(MortalityModel.Adaptive), 0, Shift(MortalityModel.LeeCarter) / 3);
        Assert.Contains(2020, Fit(MortalityModel.Adaptive, 2020).ShockYears);
    }

    private static MortalityData Real(string country, Sex sex) => MortalityData.Read(
        Repository.RealData($"hmd/{country}.Deaths_1x1.txt"),
        Repository.RealData($"hmd/{country}.Exposures_1x1.txt"),
        sex);
}
