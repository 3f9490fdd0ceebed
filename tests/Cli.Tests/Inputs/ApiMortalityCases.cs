using static Longevity.Cli.Tests.ApiCase;

namespace Longevity.Cli.Tests;

/// <summary>A change to every option for files, tables, fits, projections and forecasts.</summary>
internal sealed class ApiMortalityCases(InputFiles files)
{
    private static readonly MortalityData Males = InputFiles.Data(Sex.Male), Females = InputFiles.Data(Sex.Female);
    private static readonly FittedModel Fit = MortalityModel.LeeCarter.Fit(Males);
    private static readonly Projection Resampled = new BlockBootstrap().Project(Males);
    private static readonly LifeTable Table = Graduation.GompertzMakeham(Males).Table;
    private static readonly Simulation Few = new(256);

    public IEnumerable<ApiCase> All => [.. Readers(), .. Tables(), .. Fits(), .. Dynamics(), .. Forecasts()];

    private static IEnumerable<ApiCase> Tables() =>
    [
        Vary("MortalityData.Select.ages", null, (AgeRange?)new(76, 80), ages => Males.Select(ages).Ages.First),
        Vary("MortalityData.Select.years", null, (YearRange?)new(2001, 2005), y => Males.Select(years: y).Years.First),
        .. Copies(new AgeRange(76, 80), ages => Graduation.Crude(Males.Select(ages)).Table.Rates.Sum(),
            ages => ages with { First = 77 }, ages => ages with { Last = 81 }),
        .. Copies(new YearRange(2001, 2005), years => Graduation.Crude(Males.Select(years: years)).Table.Rates.Sum(),
            years => years with { First = 2002 }, years => years with { Last = 2006 }),
        Vary("Graduation.WhittakerHenderson.smoothing", 1.0, 1e6,
            by => Graduation.WhittakerHenderson(Males, by).Deviance),
        Vary("Graduation.WhittakerHenderson.order", 2, 3, n => Graduation.WhittakerHenderson(Males, 1e6, n).Deviance),
        Vary("LifeTable.Rows.rate", 0, 0.03, rate => Table.Rows(rate)[0].AnnuityDue),
        Closes("LifeTable.Rows", closure => Table.Rows(closure: closure)[0].AnnuityDue),
        Vary("Improvement.ConvergingTo.convergenceYears", 20, 5,
            years => Improvement.Flat(0).ConvergingTo(0.02, 2019, years).Rate(80, 2022)!.Value),
        Vary("Projection.FromTable.improvement", null, Improvement.Flat(0.01),
            scale => Projection.FromTable(Table, 2019, scale).Rate(80, 2025)),
        Closes("Projection.FromTable", closure => Projection.FromTable(Table, 2019, null, closure).Rate(100, 2025)),
        Closes("Projection.WithObserved",
            closure => Projection.FromTable(Table, 2010).WithObserved(Males, closure).Rate(100, 2015)),
    ];

    private static IEnumerable<ApiCase> Fits()
    {
        MortalityModel[] models = [MortalityModel.LeeCarter, MortalityModel.Cbd];
        var quick = new BacktestOptions { Horizon = 2, Origins = 1 };
        var clipped = new FitOptions { Clip = 2 };
        double Deviance(FitOptions? options) => MortalityModel.LeeCarter.Fit(Males, options).Goodness.Deviance;
        double Tested(BacktestOptions? options) =>
            Backtest.Run(models[..1], Males, options)[0].Outcomes.Sum(cell => cell.Forecast.Interval.High);
        double Resample(BlockBootstrap blocks) => blocks.Project(Males).SurvivalCurve(80, 8, simulation: Few)[^1];
        return
        [
            .. Copies(new FitOptions(), Deviance, _ => clipped),
            Vary("MortalityModel.Fit.options", null, clipped, Deviance),
            Vary("MortalityModel.Compare.options", null, clipped,
                options => MortalityModel.Compare(models, Males, options)[0].Common!.Deviance),
            Vary("MortalityModel.Compare.threads", 1, 0,
                threads => MortalityModel.Compare(models, Males, threads: threads).Count, Effect.Refused),
            Reports("MortalityModel.Compare.progress", each => MortalityModel.Compare(models, Males, progress: each)),
            Stops("MortalityModel.Compare.cancellation", t => MortalityModel.Compare(models, Males, cancellation: t)),
            .. Copies(quick, Tested,
                o => o with { Horizon = 3 }, o => o with { Origins = 2 }, o => o with { Lookback = 10 },
                o => o with { Level = 0.8 }, o => o with { Fit = clipped },
                o => o with { Dynamics = new() { DriftUncertainty = true } }),
            .. Copies(quick, o => Backtest.Run(models[..1], Males, o)[0].Survival[^1].IntervalScore,
                o => o with { Age = 80 }),
            Refuses(quick, Tested, o => o with { Threads = 0 }),
            Vary("Backtest.Run.options", null, quick, Tested),
            Reports("Backtest.Run.progress", progress => Backtest.Run(models, Males, quick, progress)),
            Stops("Backtest.Run.cancellationToken", token => Backtest.Run(models, Males, quick, null, token)),
            .. Copies(new BlockBootstrap(), Resample,
                b => b with { Block = 4 }, b => b with { Blocks = Blocks.Circular },
                b => b with { Window = new(2005, 2019) }),
            Closes("BlockBootstrap.Project",
                closure => new BlockBootstrap().Project(Males, closure).Rate(100, 2022, Few)),
            Vary<int[]?>("BlockBootstrap.CrossCorrelations.ages", null, [76, 77],
                ages => new BlockBootstrap().CrossCorrelations(Males, ages)[1].Correlations[0].Sum()),
            Vary("BlockBootstrap.CrossCorrelations.lastLag", 3, 2,
                lag => new BlockBootstrap().CrossCorrelations(Males, lastLag: lag).Count),
        ];
    }

    /// <summary>Each option of the dynamics, in each call that takes them.</summary>
    private static IEnumerable<ApiCase> Dynamics()
    {
        var (male, female) = (MortalityModel.Apc.Fit(Males), MortalityModel.Apc.Fit(Females));
        (string Name, Func<DynamicsOptions?, Closure, Projection> Project)[] calls =
        [
            ("FittedModel.Project", male.Project),
            ("Projection.BySex", (dynamics, closure) => Projection.BySex(male, female, dynamics, closure)),
            ("Projection.LiLee", (dynamics, closure) =>
                Projection.LiLee([(Sex.Total, Males)], [(Sex.Total, Females)], dynamics, closure)),
        ];
        DynamicsOptions[] changes =
        [
            new() { Trend = Trend.LinearDrift }, new() { Window = new(2005, 2019) }, new() { DriftUncertainty = true },
            new() { Variance = Variance.Unbiased }, new() { JumpOff = JumpOff.Observed },
            new() { Cohort = CohortDynamics.Bayesian },
        ];
        static double Price(Projection projection) =>
            new Pricer(projection, DiscountCurve.Flat(0.03), new() { Simulation = Few })
                .Price(new LongevityZero(75, 20, 1).OnSex(Sex.Male), PricingMethod.StandardDeviation(1)).Price;
        static Outcome Priced(Projection projection) => new([Price(projection)], projection.Warnings);
        static double Arima(Trend trend) => Price(Fit.Project(new() { Trend = trend }));
        return
        [
            .. from call in calls
               from change in changes
               let option = $"{Differing(new DynamicsOptions(), change)} in {call.Name}"
               select new ApiCase(
                   option,
                   changed => Attempt(() => Priced(call.Project(changed ? change : null, default))),
                   option == "DynamicsOptions.JumpOff in Projection.LiLee" ? Effect.Refused : null),
            .. calls.Select(call => Vary(
                $"{call.Name}.dynamics", null, changes[0], dynamics => Price(call.Project(dynamics, default)))),
            .. calls.Select(call => Closes(call.Name, closure => Price(call.Project(null, closure)))),
            Vary("Trend.FixedArima.drift", true, false, drift => Arima(Trend.FixedArima(new(1, 1, 0), drift))),
            .. Copies(new ArimaOrder(0, 1, 0), order => Arima(Trend.FixedArima(order, false)),
                order => order with { P = 1 }, order => order with { D = 2 }, order => order with { Q = 1 }),
        ];
    }

    private static IEnumerable<ApiCase> Forecasts()
    {
        var (usual, years) = (new ForecastOptions { Simulation = Few }, new YearRange(2020, 2021));
        var forecast = Fit.Project().Forecast(usual);
        double High(ForecastOptions? options) =>
            Fit.Project().Forecast(options).Table(Basis.Cohort, 85, 2020)[3].Survival.Interval.High;
        return
        [
            .. Copies(usual, High, o => o with { Level = 0.8 }, o => o with { Simulation = new(512) }),
            Refuses(usual, High, o => o with { Threads = 0 }),
            Vary("Projection.Forecast.options", usual, usual with { Level = 0.8 }, High),
            .. Copies(Few, each => Resampled.Rate(80, 2025, each),
                s => s with { Paths = 512 }, s => s with { Seed = 2 }),
            Vary("Projection.Rate.simulation", null, Few, each => Resampled.Rate(80, 2025, each)),
            Vary("Projection.SurvivalCurve.simulation", null, Few,
                each => Resampled.SurvivalCurve(80, 5, null, each)[4]),
            Vary("Projection.SurvivalCurve.start", 2020, 2021, start => Resampled.SurvivalCurve(80, 5, start, Few)[4]),
            Stops("Projection.SurvivalCurve.cancellationToken",
                token => Resampled.SurvivalCurve(80, 5, null, Few, token)),
            Stops("Forecast.Expectancies.cancellationToken", t => forecast.Expectancies(Basis.Cohort, 85, years, t)),
            Stops("Forecast.JensenGap.cancellationToken", token => forecast.JensenGap(85, token)),
            Stops("Forecast.Rates.cancellationToken", token => forecast.Rates(new(88, 91), years, token)),
            Stops("Forecast.Table.cancellationToken", token => forecast.Table(Basis.Cohort, 85, 2020, token)),
        ];
    }

    private static ApiCase Closes(string call, Func<Closure, double> figure) =>
        Vary($"{call}.closure", Closure.DenuitGoderniaux, Closure.Kannisto, figure);

    private IEnumerable<ApiCase> Readers()
    {
        var at = files.Workspace.PathOf;
        static double Experience(MortalitySource source) =>
            Graduation.Crude(MortalityData.Read(source)).Table.Rates.Sum();
        Func<LifeTableOptions?, double> Rates(string name) => options => LifeTable.Read(at(name), options).Rates.Sum();
        Func<BookOptions?, double> Value(string name) => options =>
            ApiPricingCases.BookValue(Book.Read(at(name), options));
        Func<ImprovementOptions, double> Scale(string name) => options =>
            Improvement.Read(at(name), options).Rate(80, 2020)!.Value;
        Func<CurveOptions, double> Factor(string name) => options => DiscountCurve.Read(at(name), options).Factor(5);
        var dated = new CurveOptions
        {
            Kind = RateKind.Spot,
            Unit = RateUnit.Fraction,
            Date = new(2020, 1, 2),
            DateOrder = DateOrder.DayFirst,
        };
        var bySex = at("deaths-by-sex.csv");
        var born = new BookOptions { Date = new(2020, 1, 1), DateOrder = DateOrder.DayFirst };
        return
        [
            .. Copies(new MortalitySource { Deaths = at("deaths.csv"), Exposures = at("exposures.csv") }, Experience,
                s => s with { Deaths = at("deaths2.csv") }, s => s with { Exposures = at("exposures2.csv") },
                s => s with { Ages = new(76, 88) }, s => s with { Years = new(2003, 2019) }),
            .. Copies(new MortalitySource { Rates = at("rates.csv"), Exposures = at("exposures.csv") }, Experience,
                s => s with { Rates = at("rates2.csv") }),
            .. Copies(new MortalitySource { Data = at("data.csv") }, Experience,
                s => s with { Data = at("data2.csv") }),
            .. Copies(new MortalitySource { Data = at("data.xlsx"), Sheet = "One" }, Experience,
                s => s with { Sheet = "Two" }),
            .. Copies(
                new MortalitySource { Deaths = bySex, Exposures = at("exposures.csv"), Sex = Sex.Male },
                Experience, s => s with { Sex = Sex.Female }),
            Vary("MortalityData.Read.sex", Sex.Male, Sex.Female,
                sex => MortalityData.Read(bySex, at("exposures.csv"), sex).Q(80, 2010)!.Value),
            .. Copies(new LifeTableOptions { Column = "B" }, Rates("tables.csv"), o => o with { Column = "light" }),
            .. Copies(new LifeTableOptions(), Rates("select.csv"), o => o with { SelectAge = 80 }),
            .. Copies(new LifeTableOptions { Sex = Sex.Male }, Rates("sexes.csv"), o => o with { Sex = Sex.Female }),
            .. Copies(new LifeTableOptions { Sheet = "One" }, Rates("table.xlsx"), o => o with { Sheet = "Two" }),
            .. Copies(new LifeTableOptions { Year = 2018 }, Rates("years.csv"), o => o with { Year = 2019 }),
            Vary("LifeTable.Read.options", null, new LifeTableOptions { SelectAge = 80 }, Rates("select.csv")),
            Vary("LifeTable.SexesIn.options", null, new LifeTableOptions { Column = "male" },
                options => LifeTable.SexesIn(at("sexes.csv"), options).Count),
            Vary("Improvement.Read.sex", Sex.Male, Sex.Female,
                sex => Improvement.Read(at("scales.csv"), sex).Rate(80, 2020)!.Value),
            Vary("Improvement.Read.sheet", "One", "Two",
                sheet => Improvement.Read(at("scale.xlsx"), sheet: sheet).Rate(80, 2020)!.Value),
            Vary("DiscountCurve.Read.sheet", "One", "Two",
                sheet => DiscountCurve.Read(at("curve.xlsx"), sheet).Factor(5)),
            Vary("DiscountCurve.Read.column", "rate", "high",
                c => DiscountCurve.Read(at("curves.csv"), null, c).Factor(5)),
            .. Copies(new ImprovementOptions { Sex = Sex.Male }, Scale("scales.csv"),
                o => o with { Sex = Sex.Female }, o => o with { Sign = ImprovementSign.Negative }),
            .. Copies(new ImprovementOptions { Sheet = "One" }, Scale("scale.xlsx"), o => o with { Sheet = "Two" }),
            .. Copies(new ImprovementOptions { Column = "low" }, Scale("trends.csv"), o => o with { Column = "C" }),
            .. Copies(new CurveOptions { Sheet = "One", Column = "rate" }, Factor("curves.xlsx"),
                o => o with { Sheet = "Two" }, o => o with { Column = "C" }, o => o with { Kind = RateKind.ParAnnual }),
            .. Copies(dated, Factor("dated.csv"), o => o with { Unit = RateUnit.PerCent },
                o => o with { Date = new(2020, 2, 1) }, o => o with { DateOrder = DateOrder.MonthFirst }),
            .. Copies(new BookOptions { Sheet = "One" }, Value("book.xlsx"),
                o => o with { Sheet = "Two" },
                o => o with { Columns = new Dictionary<string, string> { ["amount"] = "other" } }),
            .. Copies(born, Value("born.csv"),
                o => o with { Date = new(2021, 1, 1) }, o => o with { DateOrder = DateOrder.MonthFirst }),
            Refuses(new BookOptions(), Value("book.csv"), o => o with { Ages = new(82, 130) }),
            Vary("Book.Read.options", born, born with { DateOrder = DateOrder.MonthFirst }, Value("born.csv")),
            Stops("Book.Read.cancellationToken", token => Book.Read(at("book.csv"), null, token)),
        ];
    }
}
