namespace Longevity.Tests;

public class ThreadTests
{
    /// <summary>Fresh objects, whose lazy values nothing has touched yet, and some uses of them.</summary>
    private static Func<object>[] Uses()
    {
        var fit = MortalityModel.Apc.Fit(MortalityData.Synthetic(Sex.Male).Select(new(60, 95), new(1990, 2019)));
        var projection = fit.Project(new() { Trend = Trend.Arima });
        var options = new PricerOptions { Simulation = new(Paths: 256) };
        var pricer = new Pricer(projection, DiscountCurve.Flat(0.03), options);
        var swap = new LongevitySwap(80, 15, 100);
        var study = new RiskStudy
        {
            Book = new Book([new Life(new(85.3, 100), Count: 20), new Life(new(90.8, 900))]),
            Projections = [("apc", projection)],
            Hedges = [("swap", Hedge.IndemnitySwap(PricingMethod.StandardDeviation(0.2)))],
            Curve = DiscountCurve.Flat(0.03),
            Options = options,
        };
        var implied = PricingMethod.Esscher([new Quote("swap", swap, 0.01)]);
        return
        [
            () => fit.Project().Rate(70, 2040),
            () => projection.Rate(70, 2060),
            () => projection.SurvivalCurve(65, 40, simulation: options.Simulation)[^1],
            () => pricer.Price(swap, PricingMethod.StandardDeviation(0.2)),
            () => pricer.Price(new QForward(70, 2050, 1), implied),
            () => study.Run(),
        ];
    }

    [Fact]
    public async Task A_shared_fit_projection_book_and_pricer_give_the_same_results_on_many_threads()
    {
        object[] expected = [.. Uses().Select(use => use())];
        var shared = Uses();
        using var start = new Barrier(8);
        void UseAll(int first)
        {
            start.SignalAndWait();
            foreach (var use in Enumerable.Range(first, shared.Length).Select(place => place % shared.Length))
            {
                Assert.Equal(expected[use], shared[use]());
            }
        }

        await Task.WhenAll(Enumerable.Range(0, start.ParticipantCount).Select(first => Task.Factory.StartNew(
            () => UseAll(first), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)));
    }
}
