using static Longevity.Cli.Tests.ApiCase;
using static Longevity.Cli.Tests.JobCase;

namespace Longevity.Cli.Tests;

/// <summary>A change to each key and option by which a scheme's files are read.</summary>
internal static class TrancheCases
{
    /// <summary>A table has no fit, and each of these cases is a run of risk.</summary>
    public const string Scheme = "/projection.model = 'table'; /projection.table = 'table.csv'; "
        + "/projection.base-year = 2019; /hedge.name =; /hedge.method =; /hedge.kind =; /hedge.contracts =; "
        + "/book.defaults = { start_age = 86, spouse_age_difference = -1, spouse_fraction = 0.5 }; "
        + "/index.name = 'i'; /index.rate = 0.03; /index1.name = 'j'; /index1.rate = 0.02; /tranche.name = 't'; "
        + "/tranche.increase.index = 'i'; /tranche.increase.cap = 0.04";

    public static IEnumerable<JobCase> Keys() =>
    [
        new("book", Scheme, "defaults = { frequency = 12 }"),
        .. Each("index", Scheme, "rate = 0.035; volatility = 0.02"),
        new("index", Scheme, "name = 'k' & /tranche.increase.index = 'k'"),
        .. Each("index", $"{Scheme}; rate =; curve = 'curve.csv'", "curve = 'curve2.csv'; kind = 'continuous'"),
        new("index", $"{Scheme}; rate =; curve = 'curves.csv'; column = 'rate'", "column = 'high'"),
        new("index", $"{Scheme}; rate =; curve = 'curve.xlsx'; sheet = 'One'", "sheet = 'Two'"),
        .. Each(
            "index",
            $"{Scheme}; rate =; curve = 'dated.csv'; kind = 'spot'; unit = 'fraction'; date = 2020-01-02; "
                + "date-order = 'day-first'",
            "unit = 'per-cent'; date = 2020-02-01; date-order = 'month-first'"),
        .. Each("tranche", Scheme, "name = 'u'; spouse-fraction = 0.6; end-age = 88; revaluation = 0; "
            + "increase.index = 'j'; increase.floor = 0.035; increase.cap = 0.02"),
        new("tranche", $"{Scheme}; /book.file = 'slices.csv'; column = 'old'", "column = 'new'"),
        .. Each("tranche", $"{Scheme}; /index.volatility = 0.02; revaluation.index = 'i'; revaluation.cap = 0.04",
            "revaluation.index = 'j'; revaluation.floor = 0.02; revaluation.cap = 0.03; revaluation.cumulative = true"),
    ];

    public static IEnumerable<ApiCase> Options(Workspace folder)
    {
        var book = folder.PathOf("slices.csv");
        var dated = folder.PathOf("leg-dated.csv");
        var tranches = new BookOptions { Tranches = [new("old", Increase.Fixed(0)), new("new", Increase.Fixed(0))] };
        var dayFirst = new FixedLegOptions { DateOrder = DateOrder.DayFirst };
        double Value(BookOptions options) => ApiPricingCases.BookValue(Book.Read(book, options));
        double ValueWith(ColumnDefault given) => Value(tranches with { Defaults = [given] });
        double Moment(FixedLegOptions? options) =>
            FixedLeg.Read(dated, options).Payments.Sum(payment => payment.Date.DayOfYear * payment.Amount);
        var guarantee = new ColumnDefault("guarantee", 4);
        return
        [
            .. Copies(tranches, Value,
                o => o with { Tranches = [o.Tranches[0], new("new", Increase.Fixed(0.03))] },
                o => o with { Defaults = [guarantee] }),
            Refuses(tranches, Value, o => o with { Factors = ["grade"] }),
            Refuses(tranches.Tranches[1], each => Value(tranches with { Tranches = [tranches.Tranches[0], each] }),
                each => each with { Column = "newer" }),
            .. Copies(guarantee, ValueWith, d => d with { Value = "2" }, d => d with { Column = "frequency" }),
            Refuses(guarantee, ValueWith, d => d with { Sex = Sex.Female }),
            .. Copies(dayFirst, Moment,
                o => o with { DateOrder = DateOrder.MonthFirst },
                o => o with { Columns = new Dictionary<string, string> { ["amount"] = "other" } }),
            Vary("FixedLegOptions.Sheet", "One", "Two",
                sheet => FixedLeg.Read(folder.PathOf("leg.xlsx"), new() { Sheet = sheet }).Payments[0].Amount),
            Vary("FixedLeg.Read.options", dayFirst, dayFirst with { DateOrder = DateOrder.MonthFirst }, Moment),
        ];
    }
}
