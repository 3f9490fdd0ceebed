using static Longevity.Cli.Tests.JobCase;

namespace Longevity.Cli.Tests;

/// <summary>A change to every key of the job file, in a job where it should matter.</summary>
internal static class JobCases
{
    private const string Zero = "/contract.kind = 'longevity-zero'; /contract.age = 80; /contract.term = 8; "
        + "/contract.amount = 5000";

    private const string Layered = "age = 80; term = 8; lives = 1000; amount = 5; layer = 100; face = 2000";

    private const string LiLee = "/projection.model = 'li-lee'; /projection.book-population.data = 'data.csv'";

    public static IReadOnlyList<JobCase> All { get; } =
    [
        .. Population("population", ""),
        .. Population("projection.book-population", "/projection.model = 'li-lee'"),
        .. Settings(), .. FittedModels(), .. OtherProjections(), .. Tables(), .. Contracts(), .. Methods(), .. Risk(),
        .. TrancheCases.Keys(), .. QuoteCases.Keys(), .. ExperienceCases.Keys(),
    ];

    private static IEnumerable<JobCase> Population(string section, string given) =>
    [
        .. Each(section, $"{given}; synthetic = true; sex = 'female'",
            "sex = 'male'; ages = '76-88'; years = '2003-2019'; weights = { 2015 = 0.2 }; sheet = 'One'"),
        new(section, $"{given}; synthetic = true", "synthetic = false", Effect.Refused),
        new(section, $"{given}; synthetic =; data = 'data.csv'", "data = 'data2.csv'"),
        new(section, $"{given}; synthetic =; data = 'data.xlsx'; sheet = 'One'", "sheet = 'Two'"),
        .. Each(section, $"{given}; synthetic =; deaths = 'deaths.csv'; exposures = 'exposures.csv'",
            "deaths = 'deaths2.csv'; exposures = 'exposures2.csv'"),
        new(section, $"{given}; synthetic =; rates = 'rates.csv'; exposures = 'exposures.csv'", "rates = 'rates2.csv'"),
    ];

    private static IEnumerable<JobCase> Settings() =>
    [
        new("population", "synthetic =; data = 'data.csv'", "sheet = 'One'"),
        new("book", "", "sheet = 'One'"),
        new("valuation", "", "date = 2021-01-01"),
        new("discount", "", "rate = 0.04"),
        .. Each("discount", "rate =; curve = 'curve.csv'", "curve = 'curve2.csv'; kind = 'continuous'; sheet = 'One'"),
        new("discount", "rate =; curve = 'curves.csv'; column = 'rate'", "column = 'high'"),
        .. Each(
            "discount",
            "rate =; curve = 'dated.csv'; kind = 'spot'; unit = 'fraction'; date = 2020-01-02; "
                + "date-order = 'day-first'",
            "kind = 'par-annual'; unit = 'per-cent'; date = 2020-02-01; date-order = 'month-first'"),
        new("discount", "rate =; curve = 'curve.csv'", "date = 2020-01-02", Effect.Refused),
        new("discount", "rate =; curve = { 1 = 0.02 }", "kind = 'continuous'"),
        new("discount", "rate =; curve = { 1 = 0.02 }", "curve = { 1 = 0.03 }"),
        new("discount", "rate =; curve = 'curve.xlsx'; sheet = 'One'", "sheet = 'Two'"),
        .. Each("discount", "", "sheet = 'One'; column = 'high'; curve = 'curve.csv'", Effect.Refused),
        .. Each("simulation", "/projection.model = 'block-bootstrap'", "paths = 512; seed = 2"),
        new("simulation", "", "bootstrap = 20"),
    ];

    private static IEnumerable<JobCase> FittedModels()
    {
        const string Shared = """
            clip = 1; window = '2005-2019'; trend = 'linear-drift'; variance = 'unbiased'; jump-off = 'observed';
            drift-uncertainty = true; cohort = 'bayesian'; closure = 'kannisto'; ages = '76-88'; years = '2003-2019'
            """;
        const string Arima = "trend = 'arima'; order = [1, 1, 0]";
        const string Spread = "window = '2005-2019'; variance = 'unbiased'; drift-uncertainty = true";
        static IEnumerable<JobCase> Of(string model, string own = "") =>
        [
            .. Each("projection", $"{model}; link = 'log'", $"link = 'logit'; {Shared}; {own}"),
            .. Each("projection", $"{model}; {Arima}", "order = [0, 1, 0]; drift = false"),
        ];
        var presets = ModelChoice.Presets.SelectMany(preset => preset switch
        {
            "adaptive" => Each(
                "projection", "model = 'adaptive'", "closure = 'kannisto'; ages = '76-88'; years = '2003-2019'"),
            "m8" => Of("model = 'm8'; cohort-age = 110", "cohort-age = 100"),
            "rh" => Of("model = 'rh'", "cohort-weight = 'fitted'; cohort-trend = false"),
            _ => Of($"model = '{preset}'"),
        });
        IEnumerable<JobCase> trends =
        [
            .. Each("projection", Arima, Spread),
            .. Each("projection", "trend = 'arima'", Spread),
            .. Each("projection", "trend = 'linear-drift'", Spread),
            new("projection", $"{Arima}; drift = false", "drift-uncertainty = true"),
        ];
        return
        [
            // Risk is slower, and makes a projection as price does unless the book has both sexes.
            .. presets.Concat(trends).Select(each => each with { Command = "price" }),
            .. Of("model = 'apc'; /population.sex =; /contract.sex = 'female'")
                .Select(each => each with { Command = "risk" }),
            .. Each("projection", "", "model = 'cbd'; name = 'other'"),
            .. Each("projection", "", "order = [1, 1, 0]; drift = false; cohort-age = 100", Effect.Refused),
        ];
    }

    private static IEnumerable<JobCase> OtherProjections() =>
    [
        .. Each("projection", "model = 'block-bootstrap'", """
            block = 4; blocks = 'circular'; window = '2005-2019'; closure = 'kannisto';
            /population.weights = { 2015 = 0 }
            """),
        .. Each("projection", LiLee, """
            window = '2005-2019'; variance = 'unbiased'; drift-uncertainty = true; closure = 'kannisto';
            /population.weights = { 2015 = 0.2 }; ages = '76-88'; years = '2003-2019'
            """),
        new("projection", """
            model = 'mixture'; closure =; weights = { a = 0.5, b = 0.5 };
            /projection1.name = 'a'; /projection1.model = 'lc'; /projection2.name = 'b'; /projection2.model = 'cbd'
            """, "weights = { a = 0.25, b = 0.75 }"),
    ];

    private static IEnumerable<JobCase> Tables()
    {
        const string Table = "model = 'table'; base-year = 2019";
        const string File = $"{Table}; table = 'table.csv'";
        const string Graduated = "model = 'table'; graduate = 'whittaker-henderson'; window = '2015-2019'";
        static string Rates(double scale) =>
            $"rates = {{ {string.Join(", ", Enumerable.Range(75, 20).Select(age => $"{age} = {scale * age}"))} }}";
        return
        [
            .. Each("projection", File, """
                table = 'table2.csv'; sheet = 'One'; scale-to-population = true; improvement = 0.01;
                long-term-rate = 0.02; closure = 'kannisto'
                """),
            .. Each("projection", File, """
                smoothing = 10; window = '2015-2019'; improvement-window = '2015-2019'; improvement-sheet = 'One';
                convergence-years = 5; from-year = 2022; year = 2019; select-age = 80; graduate = 'none'
                """, Effect.Refused),
            new("projection", $"{Table}; {Rates(0.001)}", Rates(0.002)),
            new("projection", $"{Table}; table = 'sexes.csv'", "sex = 'female'"),
            new("projection", $"{Table}; table = 'table.xlsx'; sheet = 'One'", "sheet = 'Two'"),
            new("projection", $"{Table}; table = 'years.csv'; year = 2018", "year = 2019"),
            new("projection", $"{Table}; table = 'select.csv'", "select-age = 80"),
            .. Each("projection", Graduated, """
                graduate = 'gompertz-makeham'; smoothing = 1; window = '2010-2019'; /population.weights = { 2016 = 0.2 }
                """),
            .. Each("projection", $"{File}; scale-to-population = true",
                "window = '2015-2019'; /population.weights = { 2016 = 0.2 }"),
            .. Each("projection", $"{File}; improvement = 0.01; long-term-rate = 0.02",
                "base-year = 2015; convergence-years = 5; from-year = 2022"),
            .. Each("projection", $"{File}; improvement = 'historical'",
                "improvement-window = '2010-2019'; /population.weights = { 2019 = 0 }"),
            new("projection", $"{Table}; table = 'tables.csv'; column = 'qx'", "column = 'light'"),
            .. Each("projection", $"{File}; improvement = 'scale.csv'",
                "improvement = 'scale2.csv'; improvement-sign = 'negative'"),
            new("projection", $"{File}; improvement = 'trends.csv'; improvement-column = 'low'",
                "improvement-column = 'high'"),
            new("projection", $"{File}; improvement = 'scale.xlsx'; improvement-sheet = 'One'",
                "improvement-sheet = 'Two'"),
            new("projection", $"{File}; base-year = 2015; /valuation.date = 2020-01-01; {Zero}; /contract.start = 2017",
                "observed = false"),
            .. Each("projection", File, "multiplier = 0.9; age-rating = 1; level-risk = 0.05"),
            new("projection",
                $"{File}; /projection1.name = 'a'; /projection1.model = 'lc'; /method.kind = 'standard-deviation'; "
                + "/method.sharpe = 0.5",
                "risk-from = 'a'"),
            .. Each("projection",
                $"{File}; /population.ages = '60-89'; improvement = 'cmi-style'; long-term-rate = 0.01", """
                long-term-rate = 0.02; period-smoothing = 5; initial-addition = 0.01;
                age-period-convergence = { 80 = 3 }; cohort-convergence = { 80 = 1 };
                /population.weights = { 2019 = 0 }
                """),
            new("projection", File, "groups = { nobody = { multiplier = 2 } }") { Command = "risk" },
            .. from other in new[] { "spouses", "before-retirement" }
               let lives = "/contract.start-age = 83; /contract.spouse-fraction = 1; /contract.spouse-age = 78"
               from each in new[]
               {
                   (Given: "", Change: "table = 'table2.csv'"),
                   (Given: "", Change: "multiplier = 2"),
                   (Given: "", Change: "age-rating = 2"),
                   (Given: "", Change: "base-year = 2015"),
                   (Given: $"{other}.table = 'table.xlsx'; {other}.sheet = 'One'", Change: "sheet = 'Two'"),
                   (Given: $"{other}.table = 'tables.csv'; {other}.column = 'qx'", Change: "column = 'light'"),
               }
               select new JobCase(
                   "projection", $"{File}; improvement = 0.01; {lives}; {each.Given}", $"{other}.{each.Change}"),
            .. Each("projection", "model = 'scenarios'; file = 'paths.csv'",
                "file = 'paths2.csv'; sheet = 'One'; closure = 'kannisto'"),
        ];
    }

    private static IEnumerable<JobCase> Contracts()
    {
        const string Cohort = "age = 80; term = 8";
        const string OtherCohort = "age = 81; term = 7; start = 2018";
        (string Kind, string Given, string Changes)[] kinds =
        [
            ("q-forward", "ages = 85; year = 2025; notional = 1e5",
                "ages = '84-86'; year = 2026; notional = 2e5; fixed-rate = 0.05"),
            ("s-forward", $"{Cohort}; notional = 1e4", $"{OtherCohort}; notional = 2e4; fixed-rate = 0.5"),
            ("e-forward", "age = 85; year = 2025; notional = 1e3",
                "age = 86; year = 2026; notional = 2e3; fixed-rate = 7"),
            ("k-forward", "ages = 85; year = 2028; lag = 5; notional = 1e4",
                "ages = '84-86'; year = 2029; lag = 4; notional = 2e4; fixed-rate = 0.02"),
            ("longevity-swap", "age = 80; term = 3; notional = 5000",
                $"{OtherCohort}; notional = 6000; fixed-leg = [0.95, 0.9, 0.85]; premium = 0.2; frequency = 2"),
            ("longevity-zero", $"{Cohort}; amount = 5000", $"{OtherCohort}; amount = 6000; kind = 'survivor-bond'"),
            ("survivor-bond", $"{Cohort}; amount = 5000",
                $"{OtherCohort}; amount = 6000; index = 'one-minus-central-rate'"),
            ("annuity", $"{Cohort}; amount = 5000", $"""
                {OtherCohort}; amount = 6000; frequency = 4; timing = 'advance'; escalation = 0.02; start-age = 83;
                guarantee = 5; mortality-multiplier = 0.9
                """),
            ("life-assurance", "age = 80; amount = 5000", $"{OtherCohort}; amount = 6000"),
            ("layered-bond", Layered, $"{OtherCohort}; lives = 1200; amount = 6; layer = 10; face = 3000"),
            ("option-spread", $"""
                underlying = 'a'; attachment = 0.4; exhaustion = 0.8; notional = 1e4;
                {Forward("contract1", "a", 8)}; {Forward("contract2", "b", 7)}
                """, "underlying = 'b'; attachment = 0.45; exhaustion = 0.75; notional = 2e4"),
        ];
        const string Spans =
            $"kind = 'layered-bond'; {Layered}; strike-improvements.years = 4; strike-improvements.rate = 0.001";
        static string TwoSpans(int first) =>
            $"strike-improvements = [{{ years = {first}, rate = 0.001 }}, {{ years = 4, rate = 0.005 }}]";
        var fair = Fair(80, 8) * 5000;
        const string Quoted = $"{Zero}; /method.kind = 'wang'; /method.calibrate-to = 'c'";
        return
        [
            .. kinds.SelectMany(each => Each("contract", $"kind = '{each.Kind}'; {each.Given}", each.Changes)),
            .. kinds.Select(each => new JobCase(
                "contract", $"kind = '{each.Kind}'; {each.Given}; /population.sex =; sex = 'male'", "sex = 'female'")),
            new("contract", Spans, "strike-improvements.rate = 0.005"),

            // Removing the key that is not there names the case after it.
            new("contract", $"kind = 'layered-bond'; {Layered}; {TwoSpans(4)}",
                $"strike-improvements.years = & {TwoSpans(2)}"),
            .. Each("contract", "/population.sex =; sex = 'male'; spouse-fraction = 0.5; spouse-age = 78; "
                + "spouse-sex = 'male'", "spouse-fraction = 0.6; spouse-age = 80; spouse-sex = 'female'"),
            new("contract", "kind = 'longevity-swap'; age = 80; term = 3; notional = 5000; premium = 0.01; "
                + "/projection1.name = 'other'; /projection1.model = 'cbd'", "fixed-leg = 'other'"),
            .. Each("contract", "", "name = 'other' & /hedge.contracts = 'other'; market-price = 30000"),
            new("contract", $"{Quoted}; market-price = {fair * 1.01}", $"market-price = {fair * 1.02}"),
            new("contract", $"{Quoted}; market-price.bid = {fair * 1.01}; market-price.offer = {fair * 1.03}",
                $"market-price.bid = {fair * 1.02}"),
            new("contract", $"{Quoted}; market-price.bid = {fair * 0.97}; market-price.offer = {fair * 0.99}",
                $"market-price.offer = {fair * 0.98}"),
        ];
    }

    private static IEnumerable<JobCase> Methods()
    {
        var quotes = $"{Zero}; {Quote("contract1", "a", 78, 1.003)}; {Quote("contract2", "b", 79, 1.006)}";
        (string Kind, string Parameter)[] kinds =
        [
            ("improvement-spread", "spread"), ("discount-spread", "spread"), ("standard-deviation", "sharpe"),
            ("zero-utility", "risk-aversion"), ("wang", "price-of-risk"), ("drift-shift", "prices-of-risk"),
            ("esscher", "prices-of-risk"),
        ];
        var viewed = $"""
            {quotes}; kind = 'esscher'; calibrate-to = 'a'; /projection.model = 'cbd'; /projection.link = 'log';
            /projection1.name = 'view'; /projection1.model = 'cbdx'; /projection1.window = '2010-2019'
            """;
        return
        [
            .. kinds.Select(each => new JobCase(
                "method", $"{Zero}; kind = '{each.Kind}'; {each.Parameter} = 0.001", $"{each.Parameter} = 0.002")),
            .. kinds.Select(each => each.Kind).Append("canonical").Select(kind =>
                new JobCase("method", $"{quotes}; kind = '{kind}'; calibrate-to = 'a'", "calibrate-to = 'b'")),
            new("method", "", "name = 'other' & /hedge.method = 'other'"),
            new("method", "kind = 'improvement-spread'; spread = 0.001", "kind = 'discount-spread'"),
            new("method", $"{Zero}; kind = 'wang'; price-of-risk = 0.1", "applied-to = 'one-year-rates'"),
            new("method", $"{quotes}; kind = 'wang'; calibrate-to = 'a'", "applied-to = 'one-year-rates'"),
            new("method", "kind = 'cost-of-capital'", "regime = 'solvency-uk'"),
            new("method", $"{quotes}; kind = 'drift-shift'; calibrate-to = 'a'; /projection.model = 'cbd'",
                "direction = [1, 0]"),
            new("method", "kind = 'drift-shift'; prices-of-risk = 0.1", "direction = 1", Effect.Refused),
            new("method", viewed, "house-view = 'view'"),
            new("method", $"{viewed}; house-view = 'view'", "key-ages = [76]"),
            new("method", viewed, "key-ages = [76]", Effect.Refused),
            new("method", $"{quotes}; kind = 'esscher'; calibrate-to = 'a'", "house-view = 'p'"),
        ];
    }

    private static IEnumerable<JobCase> Risk()
    {
        const string Cover = "share = 0.5; groups = 'a'; expenses = 0.01";
        const string Priced = "/method.kind = 'standard-deviation'; /method.sharpe = 0.2";
        const string Swap = "/hedge.kind = 'indemnity-swap'";
        return
        [
            .. Each("book", "", "file = 'book2.csv'; columns = { amount = 'other' }; sampling-risk = false"),
            new("book", "file = 'book.xlsx'; sheet = 'One'", "sheet = 'Two'"),
            new("book", "file = 'born.csv'; date-order = 'day-first'", "date-order = 'month-first'"),
            new("book", "/hedge.kind = 'buy-in'", "assets = 1e5"),
            new("book", "", "currency = 'CHF'"),
            new("capital", "", "regime = 'solvency-uk'"),
            .. Each("interest", $"{Swap}; volatility = 0.01; mean-reversion = 0.1; correlation = 0.5",
                "volatility = 0.02; mean-reversion = 0.2; correlation = -0.5"),
            .. Each("hedge", $"{Priced}; /method1.name = 'n'; /method1.kind = 'best-estimate'; "
                + Forward("contract1", "a", 8),
                "name = 'other'; method = 'n'; contracts = 'a'; size = 'minimum-variance'"),
            .. Each("hedge", $"{Priced}; kind = 'indemnity-swap'", Cover),
            .. Each("hedge", $"{Priced}; kind = 'buy-in'", $"{Cover}; kind = 'buy-out'"),
            .. Each("hedge", $"{Priced}; kind = 'buy-out'", Cover),
            .. Each("hedge", $"{Priced}; kind = 'sidecar'; quota = 0.5; limit = 500; term = 5",
                $"{Cover}; quota = 0.4; limit = 100; term = 3"),
        ];
    }

    private static string Forward(string section, string name, int term) => $"""
        /{section}.name = '{name}'; /{section}.kind = 's-forward'; /{section}.age = 80; /{section}.term = {term};
        /{section}.notional = 1e4
        """;

    /// <summary>A longevity zero that is quoted at a multiple of its best estimate.</summary>
    private static string Quote(string section, string name, int age, double multiple) => $"""
        /{section}.name = '{name}'; /{section}.kind = 'longevity-zero'; /{section}.age = {age}; /{section}.term = 8;
        /{section}.amount = 100; /{section}.market-price = {100 * multiple * Fair(age, 8)}
        """;

    private static double Fair(int age, int term) =>
        new Pricer(MortalityModel.LeeCarter.Fit(InputFiles.Data(Sex.Male)).Project(), DiscountCurve.Flat(0.03))
            .Price(new LongevityZero(age, term, 1), PricingMethod.BestEstimate).Price;
}
