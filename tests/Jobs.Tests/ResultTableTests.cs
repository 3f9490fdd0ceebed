namespace Longevity.Jobs.Tests;

/// <summary>Reading a result's tables as typed rows.</summary>
public sealed class ResultTableTests
{
    /// <summary>The discount spread does not apply to a q-forward, so the second row has no price.</summary>
    private static readonly JobResult Result = Job.Parse(Sample.Text(
        methods: "{ name = 'sd', kind = 'standard-deviation', calibrate-to = 'q' }, "
            + "{ name = 'spread', kind = 'discount-spread', spread = 0.01 }",
        contracts: Sample.QForward.Replace(" }", ", market-price = 0.0145 }"),
        more: "simulation.bootstrap = 20")).Price();

    private static ResultTable Prices => Result.Table("results");

    [Fact]
    public void A_cell_is_read_by_its_key_and_type()
    {
        Assert.Equal(("sd", null), (Prices.Rows[0].Text("method"), Prices.Rows[1].Number("price")));
        Assert.Equal(0.0145, Prices.Rows[0].Number("price")!.Value, 1e-9);
        var calibration = Assert.Single(Result.Table("calibrations").Rows);
        Assert.Equal([calibration.Number("parameters.0")!.Value], calibration.Numbers("parameters"));
        Assert.Contains("'price'", Assert.Throws<InvalidInputException>(() => Prices.Rows[0].Number("prize")).Cure);
        Assert.Throws<InvalidInputException>(() => Prices.Rows[1].Text("price"));
    }

    [Fact]
    public void A_ratio_that_is_unavailable_is_null_and_a_flag_is_read()
    {
        var table = new Table<object>("t", "", [0.5, "unavailable"], Shown.Everywhere)
            .NumberOr("ratio", "", row => row, Format.Rate, Shown.Everywhere)
            .Flag("known", "", row => row is double);
        Assert.Equal(
            [(0.5, true), (null, false)],
            new ResultTable(table).Rows.Select(row => (row.Number("ratio"), row.Flag("known"))));
    }

    [Fact]
    public void Rows_become_records()
    {
        var first = Prices.Rows[0];
        Assert.Equal(
            [new("sd", first.Number("price"), first.Number("interval.low"), 0), new("spread", null, null, 0)],
            Prices.RowsAs<Priced>());
    }

    [Fact]
    public void A_record_that_does_not_fit_is_refused()
    {
        Assert.Contains("no such column", Assert.Throws<InvalidInputException>(Prices.RowsAs<Misspelt>).Cause);
        Assert.Contains("blank", Assert.Throws<InvalidInputException>(Prices.RowsAs<NeverBlank>).Cause);
        Assert.Contains("not a whole number", Assert.Throws<InvalidInputException>(Prices.RowsAs<Truncated>).Cause);
        Assert.Contains("constructor", Assert.Throws<InvalidInputException>(Prices.RowsAs<object>).Cause);
    }

    private sealed record Priced(string Method, double? Price, double? IntervalLow, int FailedRefits);

    private sealed record Misspelt(double? Prize);

    private sealed record NeverBlank(double Price);

    private sealed record Truncated(int? Price);
}
