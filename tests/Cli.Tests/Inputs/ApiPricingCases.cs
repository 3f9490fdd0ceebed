using static Longevity.Cli.Tests.ApiCase;

namespace Longevity.Cli.Tests;

/// <summary>A change to every option for contracts, methods, studies, books and hedges.</summary>
internal static class ApiPricingCases
{
    private static readonly MortalityData Males = InputFiles.Data(Sex.Male);
    private static readonly Projection LeeCarter = MortalityModel.LeeCarter.Fit(Males).Project();
    private static readonly Projection TwoFactors = MortalityModel.Cbd.WithLink(Link.Log).Fit(Males).Project();
    private static readonly DiscountCurve Curve = DiscountCurve.Flat(0.03);
    private static readonly PricerOptions Few = new() { Simulation = new(256) };
    private static readonly PricingMethod Fair = PricingMethod.BestEstimate;
    private static readonly LongevityZero Zero = new(80, 8, 100);
    private static readonly Life Member = new(new(80, 10), 600, "a");

    private static readonly RiskStudy Risk = new()
    {
        Book = new([Member, new(new(84, 8), 400, "b")]),
        Projections = [("p", LeeCarter)],
        Curve = Curve,
        Options = Few,
    };

    public static IEnumerable<ApiCase> All => [.. Contracts(), .. Pensions(), .. Methods(), .. Studies(), .. Hedges()];

    public static double BookValue(Book book) => (Risk with { Book = book }).Run().Books[0].Total.BestEstimate;

    private static Pricer On(Projection projection) => new(projection, Curve, Few);

    private static double Value(Contract contract) => On(LeeCarter).Price(contract, Fair).Value;

    private static double Price(Contract contract) => On(LeeCarter).Price(contract, Fair).Price;

    private static IEnumerable<ApiCase> Contracts()
    {
        static ApiCase Starts(string type, Func<int?, Contract> make) =>
            Vary($"{type}.new.start", (int?)null, 2018, start => On(LeeCarter).Price(make(start), Fair).FloatingLeg);
        static ApiCase Strikes(string option, Func<double?, Contract> make) =>
            Vary(option, (double?)null, 0.05, rate => Value(make(rate)));
        static ApiCase Ends(string type, Func<int?, Contract> make) =>
            Vary($"{type}.new.term", (int?)null, 5, term => Price(make(term)));
        return
        [
            Strikes("QForward.new.fixedRate", rate => new QForward(85, 2025, 100, rate)),
            Strikes("QForward.new.fixedRate", rate => new QForward(new AgeRange(84, 86), 2025, 100, rate)),
            Strikes("SForward.new.fixedRate", rate => new SForward(80, 8, 100, rate)),
            Strikes("EForward.new.fixedRate", rate => new EForward(85, 2025, 100, rate)),
            Strikes("KForward.new.fixedRate", rate => new KForward(new(84, 86), 2028, 5, 100, rate)),
            Strikes("LongevitySwap.new.premium", rate => new LongevitySwap(80, 3, 100, premium: rate)),
            Vary<double[]?>("LongevitySwap.new.fixedLeg", null, [0.95, 0.9],
                leg => Price(new LongevitySwap(80, 2, 1, leg))),
            Vary("LongevitySwap.new.frequency", 1, 2, n => Value(new LongevitySwap(80, 3, 100, null, 0.1, n))),
            Starts("SForward", start => new SForward(80, 8, 100, start: start)),
            Starts("LongevitySwap", start => new LongevitySwap(80, 8, 100, start: start)),
            Starts("LongevityZero", start => new LongevityZero(80, 8, 100, start)),
            Starts("SurvivorBond", start => new SurvivorBond(80, 8, 100, start: start)),
            Starts("Annuity", start => new Annuity(Member.Pension, start: start)),
            Starts("LifeAssurance", start => new LifeAssurance(80, 100, start: start)),
            Starts("LayeredBond", start => new LayeredBond(80, 8, 1000, 5, 100, 2000, start: start)),
            Ends("Annuity", term => new Annuity(Member.Pension, term)),
            Ends("Annuity", term => new Annuity(80, 10, term)),
            Ends("LifeAssurance", term => new LifeAssurance(80, 100, term)),
            Vary("SurvivorBond.new.index", default, SurvivorIndex.OneMinusCentralRate,
                index => Price(new SurvivorBond(80, 8, 100, index))),
            Vary<(int, double)[]?>("LayeredBond.new.strikeImprovements", null, [(4, 0.005)],
                spans => Price(new LayeredBond(80, 8, 1000, 5, 100, 2000, spans))),
        ];
    }

    /// <summary>Each part of a pension, in an annuity and in a book.</summary>
    private static IEnumerable<ApiCase> Pensions()
    {
        var bySex = Projection.BySex(
            MortalityModel.LeeCarter.Fit(Males), MortalityModel.LeeCarter.Fit(InputFiles.Data(Sex.Female)));
        var usual = new Pension(80, 10, Sex.Male) { Spouse = new(0.5, 78, Sex.Female) };
        Func<Pension, double>[] values =
        [
            pension => On(bySex).Price(new Annuity(pension), Fair).Price,
            pension => (Risk with { Book = new([new(pension, 1000)]), Projections = [("p", bySex)] })
                .Run().Books[0].Total.BestEstimate,
        ];
        return values.SelectMany(value => Copies(usual, value,
                p => p with { Age = 81 }, p => p with { Amount = 11 }, p => p with { Sex = Sex.Female },
                p => p with { Frequency = 4 }, p => p with { Timing = Timing.Advance }, p => p with { StartAge = 83 },
                p => p with { Escalation = 0.02 }, p => p with { Guarantee = 5 }, p => p with { Spouse = null },
                p => p with { MortalityMultiplier = 0.9 })
            .Concat(Copies(usual.Spouse, spouse => value(usual with { Spouse = spouse }),
                s => s with { Fraction = 0.6 }, s => s with { Age = 80 }, s => s with { Sex = Sex.Male })));
    }

    private static IEnumerable<ApiCase> Methods()
    {
        var quoted = new LongevityZero(78, 8, 100);
        var fair = Price(quoted);
        var (dear, cheap) = (new Quote("a", quoted, 1.01 * fair, 1.03 * fair), new Quote("a", quoted, 0, 0.99 * fair));
        Quote[] quotes = [new("a", quoted, 1.005 * fair)];
        var view = MortalityModel.Cbdx.Fit(Males).Project(new() { Window = new(2010, 2019) });
        static double By(PricingMethod method) => On(TwoFactors).Price(Zero, method).Price;
        static double Implied(Quote quote) => By(PricingMethod.Wang([quote]));
        return
        [
            .. Copies(dear, Implied,
                q => q with { Bid = 1.02 * fair }, q => q with { Name = "b" },
                q => q with { Contract = new LongevityZero(78, 8, 100.5) }),
            .. Copies(cheap with { Bid = 0.9 * fair }, Implied, q => q with { Offer = 0.98 * fair }),
            Vary("PricingMethod.Wang.appliedTo", default, WangTarget.OneYearRates,
                to => By(PricingMethod.Wang(0.1, to))),
            Vary("PricingMethod.Wang.appliedTo", default, WangTarget.OneYearRates,
                to => By(PricingMethod.Wang(quotes, to))),
            Vary("PricingMethod.CostOfCapital.regime", default, Regime.SolvencyUk,
                r => By(PricingMethod.CostOfCapital(r))),
            Vary<double[]?>("PricingMethod.DriftShift.direction", null, [1, 0],
                d => By(PricingMethod.DriftShift(quotes, d))),
            Vary("PricingMethod.Esscher.houseView", null, view, house => By(PricingMethod.Esscher(quotes, house))),
            Vary<int[]?>("PricingMethod.Esscher.keyAges", null, [76],
                ages => By(PricingMethod.Esscher(quotes, view, ages))),
            Stops("Pricer.Calibrate.cancellationToken",
                t => On(LeeCarter).Calibrate(PricingMethod.Canonical(quotes), t)),
            Stops("Pricer.Price.cancellationToken", token => On(LeeCarter).Price(Zero, Fair, token)),
            Stops("Pricer.Explain.cancellationToken", token => On(LeeCarter).Explain(Zero, Fair, token)),
            Stops("Pricer.Distribution.cancellationToken", token => On(LeeCarter).Distribution(Zero, Fair, token)),
            Stops("Pricer.Settle.cancellationToken", token => On(LeeCarter).Settle(new LongevitySwap(80, 8, 1), token)),
        ];
    }

    private static IEnumerable<ApiCase> Studies()
    {
        var resampled = new BlockBootstrap().Project(Males);
        var study = new Study
        {
            Projections = [("p", LeeCarter)],
            Contracts = [("c", Zero)],
            Methods = [("m", Fair)],
            Curve = Curve,
            Options = Few,
        };
        static double Row(Study study) => study.Run().Rows
            .Sum(row => row.Valuation!.Price + (row.Interval?.High ?? 0) + (row.Explanation?.CashFlows.Count ?? 0));
        static double Held(RiskStudy study) => study.Run().Books[0].Total.StandardDeviation;
        Func<PricerOptions, double>[] users =
        [
            options => new Pricer(resampled, Curve, options).Price(Zero, Fair).Price,
            options => Row(study with { Projections = [("p", resampled)], Options = options }),
            options => Held(Risk with { Options = options }),
        ];
        var bought = Risk with { Hedges = [("h", Hedge.BuyIn(Fair))] };
        var swapped = Risk with { Hedges = [("h", Hedge.IndemnitySwap(Fair))] };
        var rate = new ShortRate(0.01, 0.1, 0.5);
        static double Covariance(RiskStudy study) => study.Run().Hedges[0].Outcome!.Swaps[0].CovarianceTerm ?? 0;
        return
        [
            .. users.SelectMany(figure => Copies(Few, figure,
                    o => o with { Date = new(2021, 1, 1) }, o => o with { Simulation = new(256, 2) })
                .Append(Refuses(Few, figure, o => o with { Threads = 0 }))),
            Vary("Pricer.new.options", Few, Few with { Date = new(2021, 1, 1) }, users[0]),
            .. Copies(study, Row,
                s => s with { Projections = [("p", TwoFactors)] },
                s => s with { Contracts = [("c", new Annuity(80, 1))] },
                s => s with { Methods = [("m", PricingMethod.Wang(0.1))] },
                s => s with { Curve = DiscountCurve.Flat(0) },
                s => s with { Options = Few with { Date = new(2021, 1, 1) } }, s => s with { Bootstrap = 20 },
                s => s with { Explain = true }),
            Reports("Study.Run.progress", progress => study.Run(progress)),
            Stops("Study.Run.cancellationToken", token => study.Run(null, token)),
            .. Copies(Risk, Held,
                s => s with { Book = new([Member]) }, s => s with { Projections = [("p", TwoFactors)] },
                s => s with { Curve = DiscountCurve.Flat(0) }, s => s with { SamplingRisk = false },
                s => s with { Options = new() { Simulation = new(512) } }),
            .. Copies(bought, s => s.Run().Hedges[0].Outcome!.Transfer!.After.OwnFunds,
                s => s with { Assets = 1e5 }, s => s with { Hedges = [("h", Hedge.BuyIn(PricingMethod.Wang(0.1)))] }),
            .. Copies(Risk, s => s.Run().Books[0].RiskMargin.StandardFormula,
                s => s with { Regime = Regime.SolvencyUk }),
            .. Copies(swapped, Covariance, s => s with { ShortRate = rate }),
            .. Copies(rate, each => Covariance(swapped with { ShortRate = each }),
                r => r with { Volatility = 0.02 }, r => r with { MeanReversion = 0.2 },
                r => r with { Correlation = 0.4 }),
            Reports("RiskStudy.Run.progress", progress => Risk.Run(progress)),
            Stops("RiskStudy.Run.cancellationToken", token => Risk.Run(null, token)),
        ];
    }

    private static IEnumerable<ApiCase> Hedges()
    {
        var method = PricingMethod.StandardDeviation(0.2);
        static double Cost(Hedge hedge, Book? book = null) =>
            (Risk with { Hedges = [("h", hedge)], Book = book ?? Risk.Book }).Run().Hedges[0].Outcome!.Cost;
        (string Name, Func<PricingMethod, Cover?, Hedge> Make)[] kinds =
        [
            ("IndemnitySwap", Hedge.IndemnitySwap), ("BuyIn", Hedge.BuyIn), ("BuyOut", Hedge.BuyOut),
            ("Sidecar", (method, cover) => Hedge.Sidecar(method, 0.5, 500, 5, cover)),
        ];
        var ofGroup = Hedge.BuyIn(method, new() { Groups = ["a"] });
        return
        [
            .. kinds.Select(kind => Vary(
                $"Hedge.{kind.Name}.cover", null, new Cover { Share = 0.5 }, cover => Cost(kind.Make(method, cover)))),
            .. Copies(new Cover(), cover => Cost(Hedge.BuyIn(method, cover)),
                c => c with { Share = 0.5 }, c => c with { Groups = ["a"] }, c => c with { Expenses = 0.01 }),
            Vary("Hedge.Contracts.size", default, Sizing.MinimumVariance,
                size => Cost(Hedge.Contracts([("c", Zero)], method, size))),
            .. Copies(Member, life => Cost(ofGroup, new([Member, life])),
                life => life with { Count = 300 }, life => life with { Group = "b" },
                life => life with { Pension = new(82, 10) }),
        ];
    }
}
