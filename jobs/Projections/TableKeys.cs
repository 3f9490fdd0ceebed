namespace Longevity.Jobs;

/// <summary>The keys of a projection whose model is a table.</summary>
internal static class TableKeys
{
    public static readonly JobKey<BySex<string>?> TableFile = JobKey.File(
        "table", "A file with a life table, or with a generational table by calendar year or year of birth.").BySex();

    public static readonly JobKey<BySex<string>?> TableSheet = JobKey.Text("sheet", "The sheet of that file.").BySex();
    public static readonly JobKey<BySex<string>?> TableColumn =
        JobKey.Text("column", "The column of that file that holds the rates.").BySex();
    public static readonly JobKey<int?> TableYear =
        JobKey.Whole("year", "The year to read, if the file holds several.").Optional();
    public static readonly JobKey<int?> SelectAge = JobKey.Whole("select-age", "The age at selection.")
        .Optional("the ultimate rates");

    public static readonly JobKey<Sex?> TableSex = JobKey.Choice<Sex>("sex", "The sex, where a file holds several.")
        .Optional("the population's");

    public static readonly JobKey<IReadOnlyDictionary<int, double>?> InlineRates = JobKey.NumbersByWhole(
        "rates", "q at consecutive ages, as in `{ 65 = 0.0161, 66 = 0.0177 }`.").Optional();

    public static readonly JobKey<Graduate?> GraduateBy = JobKey.Choice<Graduate>(
        "graduate", "Makes the table by graduating the population's own rates with this method.").Optional();

    public static readonly JobKey<double?> Smoothing =
        JobKey.Number("smoothing", "The Whittaker-Henderson smoothing parameter.")
        .Optional("chosen from the data");

    public static readonly JobKey<bool> ScaleToPopulation = JobKey.Flag(
        "scale-to-population",
        "Whether the table is scaled so that its expected deaths equal the population's actual deaths.").Or(false);

    public static readonly JobKey<YearRange?> PooledYears = JobKey.Years(
        "window", "The years that are pooled to graduate or to scale.")
        .Optional("the base year to graduate, and all to scale");

    public static readonly JobKey<int?> BaseYear = JobKey.Whole(
        "base-year",
        "The year that the table applies to. It is required, except with `graduate` or a generational table.")
        .Optional("the middle of the window, or else the last year of data");

    public static readonly JobKey<BySex<double>?> Multiplier = JobKey.Number(
        "multiplier", "The multiplier on every q: 0.95 for 95% of the table.").BySex("1");

    public static readonly JobKey<BySex<int>?> AgeRating = JobKey.Whole(
        "age-rating",
        "Lives are treated as this many years older, or younger if it is negative. Improvements follow the true age.")
        .BySex("0");

    public static readonly JobKey<Entry?> ImprovementSource = JobKey.Unparsed(
        "improvement",
        "A yearly rate, a file with a scale, `\"historical\"` for each age's average in the population, or "
            + "`\"cmi-style\"` for a smoothed fit to it.",
        new KeyType.BySex(new KeyType.AnyOf(KeyType.Number, KeyType.File))).Optional("0");

    public static readonly JobKey<BySex<string>?> ImprovementSheet = JobKey.Text(
        "improvement-sheet", "The sheet of the scale's file.").BySex();

    public static readonly JobKey<BySex<string>?> ImprovementColumn = JobKey.Text(
        "improvement-column", "The column of the scale.").BySex();

    public static readonly JobKey<ImprovementSign?> SignOfImprovement = JobKey.Choice<ImprovementSign>(
        "improvement-sign", "The sign that the scale's file uses for a fall in mortality.").Optional();

    public static readonly JobKey<YearRange?> ImprovementWindow = JobKey.Years(
        "improvement-window", "The years of the historical average.").Optional("all");

    public static readonly JobKey<double?> LongTermRate = JobKey.Number(
        "long-term-rate",
        "The long-term rate of improvement. `\"cmi-style\"` requires it. Any other improvement converges to it "
            + "linearly.")
        .Optional();

    public static readonly JobKey<int?> FromYear =
        JobKey.Whole("from-year", "The year from which improvements converge to the long-term rate.")
        .Optional("the base year");

    public static readonly JobKey<int> ConvergenceYears = JobKey.Whole(
        "convergence-years", "The number of years that they take to reach the long-term rate.").Or(20);

    public static readonly JobKey<bool> UseObserved = JobKey.Flag(
        "observed",
        "If the job has a population of the same sex whose years run past the base year, those before the valuation "
            + "date take their observed rates. `false` keeps the table's.").Or(true);

    public static readonly JobKey<double> PeriodSmoothing = JobKey.Number(
        "period-smoothing",
        "For `\"cmi-style\"`: the period smoothing parameter. A lower value follows recent years more closely.")
        .Or(new CmiStyle(0).PeriodSmoothing);

    public static readonly JobKey<double> InitialAddition = JobKey.Number(
        "initial-addition", "For `\"cmi-style\"`: an addition to the initial rates of improvement.")
        .Or(0);

    public static readonly JobKey<IReadOnlyDictionary<int, double>?> AgePeriodConvergence = JobKey.NumbersByWhole(
        "age-period-convergence", "For `\"cmi-style\"`: the years until the long-term rate is reached, by age.")
        .Optional("`{ 50 = 10, 60 = 20, 80 = 20, 95 = 5 }`");

    public static readonly JobKey<IReadOnlyDictionary<int, double>?> CohortConvergence = JobKey.NumbersByWhole(
        "cohort-convergence",
        "For `\"cmi-style\"`: the years until the cohort component falls to zero, by the cohort's age.")
        .Optional("`{ 20 = 10, 50 = 40, 60 = 40, 95 = 5, 105 = 5, 110 = 0 }`");

    public static readonly JobKey<int?> OtherBaseYear = JobKey.Whole("base-year", "The year that it applies to.")
        .Optional("the main table's");

    public static readonly JobKey[] OtherTableKeys =
        [TableFile, TableSheet, TableColumn, OtherBaseYear, Multiplier, AgeRating];

    public static readonly JobKey<Entry?> Spouses = JobKey.Unparsed(
        "spouses",
        "A table for spouses, with any of `table`, `sheet`, `column`, `base-year`, `multiplier` and `age-rating`. "
            + "With no `table` it is read from the main one's file. It has the main one's improvements, but not its "
            + "multiplier or rating.",
        new KeyType.TableOf(OtherTableKeys)).Optional();

    public static readonly JobKey<Entry?> BeforeRetirement = JobKey.Unparsed(
        "before-retirement",
        "A table for deferred members until their pension starts, and for any life below the main table's ages. "
            + "It takes the keys of `spouses`.",
        new KeyType.TableOf(OtherTableKeys)).Optional();

    public static readonly JobKey<Entry?> Groups = JobKey.Unparsed(
        "groups",
        "A table for each named group of the book, with the keys of `spouses`, as in `{ ill-health = { "
            + "age-rating = 5 } }`.",
        new KeyType.Map(new KeyType.TableOf(OtherTableKeys))).Optional();

    public static readonly JobKey<Entry?> RiskFrom = JobKey.Unparsed(
        "risk-from",
        "The name of an earlier stochastic projection that supplies the trend risk. Its scenarios are centred "
            + "on this table.",
        KeyType.Name).Optional();

    public static readonly JobKey<double> LevelRisk = JobKey.Number(
        "level-risk",
        "The risk that the table is wrong for this book, as the standard deviation of the log of a permanent "
            + "multiplier on its mortality. 0.04 is about 4%.")
        .Or(0);

    public static readonly JobKey<bool> ScaleToExperience = JobKey.Flag(
        "scale-to-experience",
        "Whether each member of the book takes their own multiplier from the fit of `[experience]` on this table. The "
            + "error in that fit is then level risk, beside any `level-risk`.").Or(false);

    public static IReadOnlyList<JobKey> All { get; } =
    [
        TableFile, TableSheet, TableColumn, TableYear, SelectAge, TableSex, InlineRates, GraduateBy, Smoothing,
        ScaleToPopulation, PooledYears, BaseYear, Multiplier, AgeRating, ImprovementSource, ImprovementSheet,
        ImprovementColumn, SignOfImprovement, ImprovementWindow, LongTermRate, FromYear, ConvergenceYears,
        PeriodSmoothing, InitialAddition, AgePeriodConvergence, CohortConvergence, Spouses, BeforeRetirement, Groups,
        RiskFrom, LevelRisk, ScaleToExperience, UseObserved, ProjectionKeys.Closure,
    ];
}
