using static Longevity.Cli.Tests.ApiCase;
using static Longevity.Cli.Tests.JobCase;

namespace Longevity.Cli.Tests;

/// <summary>A change to each key and option of a quote, a stress and an earlier valuation.</summary>
internal static class QuoteCases
{
    private const string Swap = "/hedge.kind = 'indemnity-swap'; /hedge.method =";

    public static IEnumerable<JobCase> Keys() =>
    [
        new("hedge", $"{Swap}; fee = 0.03", "fee = 0.04"),
        new("hedge", $"{Swap}; fixed-leg = 'leg.csv'", "fixed-leg = 'leg2.csv'"),
        new("hedge", $"{Swap}; fixed-leg = 'leg.xlsx'; sheet = 'One'", "sheet = 'Two'"),
        new("hedge", $"{Swap}; fixed-leg = 'leg-dated.csv'; date-order = 'day-first'", "date-order = 'month-first'"),
        new("hedge", "kind = 'buy-in'; method =; premium = 6e4", "premium = 7e4"),
        new("hedge", "kind = 'buy-out'; method =; premium = 6e4", "premium = 7e4"),
        .. Each(
            "stress",
            $"{TrancheCases.Scheme}; /projection.improvement = 0.01; /projection.long-term-rate = 0.02; "
                + "name = 's'; multiplier = 0.9",
            "name = 'other'; multiplier = 0.8; age-rating = 1; improvement = 0.01; long-term-rate = 0.01; "
                + "interest = 0.01; inflation = 0.005"),
        new("previous", "/valuation.date = 2021-01-01; job = 'earlier.toml'", "job = 'earlier2.toml'"),
    ];

    public static IEnumerable<ApiCase> Options()
    {
        var (table, rpi) = (new LifeTable(80, [0.2, 0.3, 0.4, 0.5, 1]), InflationIndex.Flat(0.03));
        var linked = new Tranche("t", Increase.Linked(rpi));
        var study = new RiskStudy
        {
            Book = new([new(new(80, 10) { Frequency = 12 }, 100) { Id = "1", TrancheAmounts = [10] }], [linked], []),
            Projections = [("p", Projection.FromTable(table, 2019, Improvement.Flat(0.01).ConvergingTo(0.02, 2020)))],
            Curve = DiscountCurve.Flat(0.03),
            Options = new() { Date = new(2020, 1, 1) },
        };
        HedgeOutcome Outcome(Hedge hedge) => (study with { Hedges = [("h", hedge)] }).Run().Hedges[0].Outcome!;
        double Stressed(RiskStudy each) => each.Run().Stresses.Sum(row => row.Change!.Value);
        var leg = new FixedLeg([(new(2021, 1, 1), 500)]);
        (string Name, Func<Cover?, Hedge> Make)[] quotes =
        [
            ("QuotedSwap", cover => Hedge.QuotedSwap(0.03, cover)),
            ("QuotedSwap", cover => Hedge.QuotedSwap(leg, cover)),
            ("QuotedBuyIn", cover => Hedge.QuotedBuyIn(3000, cover)),
            ("QuotedBuyOut", cover => Hedge.QuotedBuyOut(3000, cover)),
        ];
        double Value(Tranche tranche)
        {
            Pension pension = new(80, 10) { StartAge = 82, Spouse = new(0.5, 80) };
            return ValueOf(new([new(pension) { TrancheAmounts = [10] }], [tranche]));
        }

        double ValueOf(Book book) => (study with { Book = book }).Run().Books[0].Total.BestEstimate;
        double Revalued(Increase rule) => Value(linked with { Revaluation = rule });
        double Capped(InflationIndex index) => Revalued(Increase.Linked(index, cap: 0.03));
        Life married = new(new(80, 10) { Spouse = new(0.5, 80) });
        Life sliced = married with { TrancheAmounts = [4, 6] };
        Tranche[] two = [linked, new("flat", Increase.Fixed(0))];
        var later = study with { Options = new() { Date = new(2021, 1, 1) } };
        double Moved(Book book) => (later with { Book = book })
            .MovementSince(study with { Book = new([married with { Id = "1" }]) })[0].Closing;
        return
        [
            .. quotes.Select(quote => Vary(
                $"Hedge.{quote.Name}.cover", null, new Cover { Share = 0.5 }, each => Outcome(quote.Make(each)).Cost)),
            Vary("HedgeOutcome.FixedLeg.interval", LegInterval.Month, LegInterval.Year,
                interval => Outcome(Hedge.QuotedSwap(0.03)).FixedLeg(interval).Payments.Count),
            .. Copies(study, Stressed, s => s with { Stresses = Stress.Standard }),
            .. Copies(new Stress { Multiplier = 0.9 }, stress => Stressed(study with { Stresses = [("s", stress)] }),
                s => s with { Multiplier = 0.8 }, s => s with { AgeRating = 1 }, s => s with { Improvement = 0.01 },
                s => s with { LongTermRate = 0.01 }, s => s with { Interest = 0.01 }, s => s with { Inflation = 0.01 }),
            Vary("InflationIndex.Flat.volatility", 0, 0.02, each => Capped(InflationIndex.Flat(0.03, each))),
            Vary("InflationIndex.FromCurve.volatility", 0, 0.02,
                each => Capped(InflationIndex.FromCurve(study.Curve, each))),
            Vary("Increase.Linked.floor", (double?)null, 0.04, floor => Revalued(Increase.Linked(rpi, floor))),
            Vary("Increase.Linked.cap", (double?)null, 0.02, cap => Revalued(Increase.Linked(rpi, cap: cap))),
            Vary("Increase.LinkedOverDeferment.floor", (double?)null, 0.04,
                floor => Revalued(Increase.LinkedOverDeferment(rpi, floor))),
            Vary("Increase.LinkedOverDeferment.cap", (double?)null, 0.02,
                cap => Revalued(Increase.LinkedOverDeferment(rpi, cap: cap))),
            .. Copies(linked, Value,
                t => t with { Increase = Increase.Fixed(0) }, t => t with { Revaluation = Increase.Fixed(0) },
                t => t with { SpouseFraction = 1 }, t => t with { EndAge = 83 }),
            Refuses(linked, each => ValueOf(new([sliced], [each, two[1]])), t => t with { Name = "flat" }),
            .. Copies(sliced, life => ValueOf(new([life], two)),
                life => life with { TrancheAmounts = [6, 4] }, life => life with { ProportionMarried = 0.5 }),
            Refuses(married, life => ValueOf(new([life])), life => life with { FactorValues = ["works"] }),
            Vary<string[]?>("Book.new.factors", null, ["grade"], factors => ValueOf(new([sliced], two, factors)),
                Effect.Refused),
            Refuses(married with { Id = "1" }, life => Moved(new([life])), life => life with { Id = "2" }),
            Stops("RiskStudy.MovementSince.cancellationToken", token => later.MovementSince(study, token)),
        ];
    }
}
