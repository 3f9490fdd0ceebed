namespace Longevity.Jobs.Tests;

/// <summary>Kinds that application code registers work as the built-in ones do.</summary>
public sealed class JobKindsTests
{
    private const string Zero = "{ name = 'z', kind = 'my-zero', years = 10 }";
    private const string Blend = Sample.LeeCarter + ", { name = 'b', model = 'blend', with = 'lc' }";

    private static readonly JobKey<int> Years = JobKey.Whole("years", "The term.");
    private static readonly JobKey<double> Amount = JobKey.Number("amount", "The payment.").Or(100);
    private static readonly JobKey<int?> Idle = JobKey.Whole("idle", "Nothing reads it.").Optional();
    private static readonly JobKey<double> Ratio = JobKey.Number("ratio", "The Sharpe ratio.");
    private static readonly JobKey<string> With = JobKey.ProjectionName("with", "The other half.");

    private static readonly JobKinds Kinds = JobKinds.BuiltIn
        .WithContract(
            "my-zero", "A zero at 65.", QuotedAs.PresentValue, [Years, Amount, Idle],
            keys => new LongevityZero(65, keys.Get(Years), keys.Get(Amount)))
        .WithMethod("fixed", "No calibration.", [Ratio], keys => PricingMethod.StandardDeviation(keys.Get(Ratio)))
        .WithMethod("either", "Calibration.", Ratio, PricingMethod.StandardDeviation, PricingMethod.StandardDeviation)
        .WithProjection("blend", "Half CBD.", [With, Idle], from => Half(from.Population(), from.Projection(With)))
        .WithProjection("flat", "One rate.", [], _ => Projection.FromTable(new LifeTable(70, [0.25, 1]), 2024));

    [Theory]
    [InlineData("fixed")]
    [InlineData("either")]
    public void A_contract_a_method_and_a_projection_price_as_in_csharp(string method)
    {
        var result = Price(Sample.Text(Blend, $"{{ name = 'm', kind = '{method}', ratio = 0.3 }}", Zero));
        var expected = Sample.PricerOn(Half(Sample.Data, MortalityModel.LeeCarter.Fit(Sample.Data).Project()))
            .Price(new LongevityZero(65, 10, 100), PricingMethod.StandardDeviation(0.3));
        var row = result.Table("results").Rows[1];
        Assert.Equal(("my-zero", expected.Price), (row.Text("kind"), row.Number("price")));
        using var report = new MemoryStream();
        result.Save(report, "html");
        Assert.NotEqual(0, report.Length);
    }

    [Fact]
    public void A_method_is_calibrated_to_a_contracts_quote() => Assert.Equal(
        0.0145,
        Price(Sample.Text(
            methods: "{ name = 'm', kind = 'either', calibrate-to = 'q' }",
            contracts: Sample.QForward.Replace(" }", ", market-price = 0.0145 }")))
            .Table("results").Rows[0].Number("price")!.Value,
        1e-9);

    [Fact]
    public void A_projection_needs_no_population_and_sets_the_valuation_date()
    {
        var text = Sample.Text("{ name = 'f', model = 'flat' }");
        var result = Price(text[text.IndexOf('\n')..]);
        Assert.Equal(0.25, result.Table("results").Rows[0].Number("price")!.Value, 1e-15);
        Assert.Contains("1 January 2025", result.Summary[0], StringComparison.Ordinal);
    }

    [Fact]
    public void A_projection_is_made_for_each_sex_of_a_book()
    {
        using var sample = new Sample();
        var kinds = Kinds.WithProjection("same", "Its base.", [With], from => from.Projection(With));
        var text = sample.WithBook(
            "{ name = 't', model = 'table', graduate = 'none' }, { name = 's', model = 'same', with = 't' }",
            Sample.Population.Replace("sex = 'male', ", "")).Replace("notional = 1e6", "notional = 1, sex = 'male'");
        var books = Job.Parse(text, sample.Folder, kinds).Risk().Table("books").Rows;
        Assert.Equal(books[0].Number("bestEstimate")!.Value, books[1].Number("bestEstimate")!.Value);
    }

    [Fact]
    public void A_projection_that_ignores_the_sex_is_used_as_it_is()
    {
        using var sample = new Sample();
        var fitted = MortalityModel.LeeCarter.Fit(Sample.Data).Project();
        var kinds = Kinds.WithProjection("own", "A fit of its own.", [], _ => fitted);
        double? Value(string model, string population) =>
            Job.Parse(sample.WithBook($"{{ name = 'p', model = '{model}' }}", population), sample.Folder, kinds)
                .Risk().Table("books").Rows[0].Number("bestEstimate");
        Assert.Equal(Value("lc", Sample.Population), Value("own", "synthetic = true"));
    }

    [Theory]
    [InlineData("years = 10", "yaers = 10", 4, "yaers: this contract has no such key; the nearest")]
    [InlineData(", years = 10", "", 4, "years: this key is missing")]
    [InlineData("years = 10", "years = 1.5", 4, "years: 1.5 is not a whole number")]
    [InlineData("years = 10", "years = 10,\namount = -1", 5, "amount: -1 is out of range")]
    [InlineData("years = 10", "years = 10, idle = 1", 4, "idle: this contract has no such key")]
    [InlineData("with = 'lc'", "with = 'lc', idle = 1", 2, "idle: this projection does not use the key")]
    [InlineData("with = 'lc'", "with = 'b'", 2, "with: 'b' does not come before")]
    [InlineData("with = 'lc'", "with = 'lk'", 2, "with: no projection is named 'lk'")]
    public void A_slip_in_a_registered_kind_has_its_line(string right, string wrong, int line, string message)
    {
        var text = Sample.Text(Blend, contracts: Zero).Replace(right, wrong);
        var refusal = Assert.Throws<InvalidInputException>(() => Price(text));
        Assert.StartsWith($"the job, line {line}: {message}", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_registry_changes_no_other_and_has_its_own_schema()
    {
        Assert.Throws<InvalidInputException>(() => Job.Parse(Sample.Text(contracts: Zero)).Price());
        Assert.DoesNotContain("my-zero", JobKinds.BuiltIn.JsonSchema(), StringComparison.Ordinal);
        Assert.Contains(
            """{"type": "number", "default": 100, "description": "The payment."}""",
            Kinds.JsonSchema(),
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("annuity", "years")]
    [InlineData("My Zero", "years")]
    [InlineData("zero", "market-price")]
    [InlineData("zero", "amount")]
    [InlineData("zero", "in_years")]
    public void A_name_that_is_taken_or_misspelt_is_refused(string kind, string key) =>
        Assert.Throws<InvalidInputException>(() => JobKinds.BuiltIn.WithContract(
            kind, "", QuotedAs.PresentValue, [Amount, JobKey.Whole(key, "")], _ => new LongevityZero(65, 1, 1)));

    [Fact]
    public void A_kind_cannot_read_a_key_that_it_does_not_list()
    {
        var kinds = JobKinds.BuiltIn.WithContract(
            "my-zero", "", QuotedAs.PresentValue, [Years], keys => new LongevityZero(65, 1, keys.Get(Amount)));
        Assert.Throws<InvalidOperationException>(() => Job.Parse(Sample.Text(contracts: Zero), null, kinds).Price());
    }

    private static JobResult Price(string text) => Job.Parse(text, kinds: Kinds).Price();

    private static Projection Half(MortalityData data, Projection other) =>
        Projection.Mix([(0.5, MortalityModel.Cbd.Fit(data).Project()), (0.5, other)]);
}
