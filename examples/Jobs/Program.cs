// Runs a job that uses a kind of contract of this program's own, reads its prices, and writes floors.html.
// Run it with: dotnet run --project examples/Jobs
using Longevity;
using Longevity.Jobs;

var age = JobKey.Whole("age", "The age whose death rate is read.");
var year = JobKey.Whole("year", "The year whose rate settles it.");
var strike = JobKey.Number("strike", "The rate below which it pays.");
var notional = JobKey.Number("notional", "The money paid for each unit of q.").Or(1e8);
var kinds = JobKinds.BuiltIn.WithContract(
    "q-floor", "Pays if a death rate ends below the strike.", QuotedAs.PresentValue, [age, year, strike, notional],
    keys =>
    {
        // Read the keys here, and not in the payment function, which runs later and on many threads.
        var (cell, floor, size) = (new RateCell(keys.Get(age), keys.Get(year)), keys.Get(strike), keys.Get(notional));
        return Contract.FromPayments(
            "q-floor", PayoffKind.Option, [cell], [cell.Year + 1], q => [size * Math.Max(floor - q[0], 0)]);
    });

var job = Job.Parse(
    """
    population = { synthetic = true, ages = "60-89" }
    discount.rate = 0.04
    projection = [{ name = "lc", model = "lc" }, { name = "cbd", model = "cbd" }]
    method = [{ name = "sharpe", kind = "standard-deviation", sharpe = 0.25 }]
    contract = [{ name = "floor", kind = "q-floor", age = 70, year = 2029, strike = 0.015 }]
    """,
    kinds: kinds);

using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(5));
var result = job.Price(cancellationToken: patience.Token);
foreach (var row in result.Table("results").RowsAs<PriceRow>())
{
    Console.WriteLine($"{row.Contract} on {row.Projection}: {row.Price:N0}");
}

result.Save("floors.html");

internal sealed record PriceRow(string Contract, string Projection, double? Price);
