using static Longevity.Cli.Tests.ApiCase;
using static Longevity.Cli.Tests.JobCase;

namespace Longevity.Cli.Tests;

/// <summary>A change to each key and option by which member records are read, studied and applied.</summary>
internal static class ExperienceCases
{
    private const string Study = "/projection.model = 'table'; /projection.table = 'table.csv'; "
        + "/projection.base-year = 2010; /experience.file = 'records.csv'; /experience.from = 2015-01-01; "
        + "/experience.to = 2019-12-31";

    private static readonly Observation Period = new() { From = new(2015, 1, 1), To = new(2019, 12, 31) };

    private static readonly Projection Table =
        Projection.FromTable(new(70, Enumerable.Repeat(0.05, 30)), 2010, Improvement.Flat(0));

    public static IEnumerable<JobCase> Keys() =>
    [
        .. OfTheStudy().Select(each => each with { Command = "experience" }),
        new("projection", Study, "scale-to-experience = true") { Command = "risk" },
    ];

    public static IEnumerable<ApiCase> Options(Workspace folder)
    {
        MemberRecords Read(Observation observation, RecordOptions? options = null) =>
            MemberRecords.Read(folder.PathOf("records.csv"), observation, options);
        double Observed(Observation observation) => Figure(Read(observation));
        double Rated(RatingFactor factor) => Observed(Period with { Factors = [factor] });
        var (records, score) = (Read(Period), new RatingFactor("score") { Bands = [3] });
        var byAmounts = new RatingOptions { Weighting = Weighting.Amounts };
        return
        [
            .. Copies(Period, Observed,
                o => o with { From = new(2016, 1, 1) },
                o => o with { To = new(2018, 12, 31) },
                o => o with { Ages = new(78, 82) },
                o => o with { Weights = new Dictionary<int, double> { [2016] = 0.5 } },
                o => o with { AmountBands = [2000] },
                o => o with { Factors = [new("grade")] }),
            .. Copies(score, Rated, f => f with { Bands = [2] }, f => f with { Reference = "4" }),
            .. Copies(new RatingFactor("grade"), Rated, f => f with { Name = "score" }),
            .. Copies(new RatingOptions(), o => records.Fit(Table, o).Coefficients[0],
                o => o with { Weighting = Weighting.Amounts },
                o => o with { Credibility = true }),
            Vary("MemberRecords.Fit.options", null, byAmounts, o => records.Fit(Table, o).Coefficients[0]),
            Vary("MemberRecords.Study.options", null, byAmounts, o => records.Study(Table, o).Fit!.Coefficients[0]),
            Vary("MemberRecords.Read.observation", Period, Period with { Ages = new(78, 82) }, Observed),
            Stops("MemberRecords.Fit.cancellationToken", token => records.Fit(Table, null, token)),
            Stops("MemberRecords.Study.cancellationToken", token => records.Study(Table, null, token)),
            Stops(
                "MemberRecords.Read.cancellationToken",
                token => MemberRecords.Read(folder.PathOf("records.csv"), Period, null, token)),
            Refuses(
                new BookOptions(),
                o => ApiPricingCases.BookValue(Book.Read(folder.PathOf("book.csv"), o)),
                o => o with { NumericFactors = ["score"] }),
            .. OfReading(folder),
            .. OfSpells(),
        ];
    }

    /// <summary>A number that every row and coefficient of a study goes into.</summary>
    private static double Figure(MemberRecords records)
    {
        var result = records.Study(Table);
        return result.Rows.Sum(row => Math.Sqrt(row.Expected + row.Actual) + (row.RatioByAmounts ?? 0))
            + result.Fit!.Coefficients.Sum();
    }

    private static IEnumerable<JobCase> OfTheStudy() =>
    [
        .. Each("experience", Study, """
            file = 'records2.csv'; columns = { amount = 'score' }; from = 2016-01-01; to = 2018-12-31; ages = '78-82';
            weights = { 2016 = 0.5 }; factors = 'grade'; bands = { amount = [2000] }; baseline = 'gompertz';
            weighting = 'amounts'; credibility = true; statuses = { unheard = 'died' }
            """),
        new("experience", $"{Study}; factors = 'grade'", "reference = { grade = 'staff' }"),
        new("experience", $"{Study}; file = 'records.xlsx'; sheet = 'One'", "sheet = 'Two'"),
        .. Each(
            "experience",
            $"{Study}; file = 'coded.csv'; date-order = 'day-first'; statuses = {{ X = 'died', Y = 'alive' }}",
            "date-order = 'month-first'; statuses = { X = 'died', Y = 'died' }"),
    ];

    private static IEnumerable<ApiCase> OfReading(Workspace folder)
    {
        double Read(string name, RecordOptions? options) =>
            Figure(MemberRecords.Read(folder.PathOf(name), Period, options));
        Dictionary<string, MemberStatus> Meaning(MemberStatus y) => new() { ["X"] = MemberStatus.Died, ["Y"] = y };
        var coded = new RecordOptions { DateOrder = DateOrder.DayFirst, Statuses = Meaning(MemberStatus.Alive) };
        var aged = folder.Write("aged.csv", "sex,date_of_birth,entry_age,exit_age,died\nM,1940-06-01,75,79,1\n");
        return
        [
            .. Copies(coded, o => Read("coded.csv", o),
                o => o with { DateOrder = DateOrder.MonthFirst },
                o => o with { Statuses = Meaning(MemberStatus.Died) }),
            .. Copies(new RecordOptions(), o => Read("records.csv", o),
                o => o with { Columns = new Dictionary<string, string> { ["amount"] = "score" } }),
            Refuses(new RecordOptions(), o => Read("records.csv", o), o => o with { TableAges = new(80, 90) }),
            Refuses(new RecordOptions(), o => Read(aged, o), o => o with { AgesOnly = true }),
            Vary("RecordOptions.Sheet", "One", "Two", sheet => Read("records.xlsx", new() { Sheet = sheet })),
            Vary(
                "MemberRecords.Read.options",
                coded,
                coded with { DateOrder = DateOrder.MonthFirst },
                o => Read("coded.csv", o)),
        ];
    }

    private static IEnumerable<ApiCase> OfSpells()
    {
        var spell = Spell.FromAges(Sex.Male, null, 75, 80, died: true) with { Amount = 100 };
        var other = Spell.FromAges(Sex.Male, null, 72, 79, died: false) with { Amount = 300, Id = "a" };
        var grouped = Table.WithGroupTable(
            "ill", Projection.FromTable(new(70, Enumerable.Repeat(0.1, 30)), 2010, Improvement.Flat(0)));
        double Ratio(Spell one, Observation? observation) =>
            new MemberRecords([one, other], observation).Study(grouped).Rows[0].RatioByAmounts!.Value;
        return
        [
            .. Copies(spell, s => Ratio(s, null), s => s with { Amount = 200 }, s => s with { Group = "ill" }),
            Refuses(spell, s => Ratio(s, null), s => s with { Id = "a" }),
            Refuses(spell, s => Ratio(s, null), s => s with { Factors = ["staff"] }),
            Vary("MemberRecords.new.observation", null, new Observation { Ages = new(76, 85) }, o => Ratio(spell, o)),
        ];
    }
}
