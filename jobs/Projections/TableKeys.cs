namespace Longevity.Jobs;

/// <summary>The keys of a projection whose model is a table.</summary>
internal static class TableKeys
{
    public static readonly JobKey<string?> TableFile = JobKey.File("table", "A file with a life table.").Optional();
    public static readonly JobKey<string?> TableSheet = JobKey.Text("sheet", "The sheet of that file.").Optional();
    public static readonly JobKey<string?> TableColumn = JobKey.Text("column", "Its column of rates.").Optional();
    public static readonly JobKey<int?> TableYear = JobKey.Whole("year", "Its year, if it holds several.").Optional();
    public static readonly JobKey<int?> SelectAge = JobKey.Whole("select-age", "The age at selection.")
        .Optional("the ultimate rates");

    public static readonly JobKey<Sex?> TableSex = JobKey.Choice<Sex>("sex", "The sex, where a file holds several.")
        .Optional("the population's");

    public static readonly JobKey<IReadOnlyDictionary<int, double>?> InlineRates = JobKey.NumbersByWhole(
        "rates", "q at consecutive ages, as in `{ 65 = 0.0161, 66 = 0.0177 }`.").Optional();

    public static readonly JobKey<Graduate?> GraduateBy = JobKey.Choice<Graduate>(
        "graduate", "The table is the population's own rates, smoothed this way.").Optional();

    public static readonly JobKey<double?> Smoothing = JobKey.Number("smoothing", "Whittaker-Henderson's penalty.")
        .Optional("chosen from the data");

    public static readonly JobKey<bool> ScaleToPopulation = JobKey.Flag(
        "scale-to-population", "Whether the table is scaled so that it expects the population's deaths.").Or(false);

    public static readonly JobKey<YearRange?> PooledYears = JobKey.Years(
        "window", "The years that are pooled to graduate or to scale.")
        .Optional("the base year to graduate, and all to scale");

    public static readonly JobKey<int?> BaseYear = JobKey.Whole(
        "base-year", "The year that the table applies to. It is required, except with `graduate`.")
        .Optional("the middle of the window, or else the last year of data");

    public static readonly JobKey<Entry?> ImprovementSource = JobKey.Unparsed(
        "improvement",
        "A yearly rate, a file with a scale, or `\"historical\"` for each age's average in the population.",
        new KeyType.AnyOf(KeyType.Number, KeyType.File)).Optional("0");

    public static readonly JobKey<string?> ImprovementSheet = JobKey.Text(
        "improvement-sheet", "The sheet of the scale's file.").Optional();

    public static readonly JobKey<string?> ImprovementColumn = JobKey.Text(
        "improvement-column", "The column of the scale.").Optional();

    public static readonly JobKey<ImprovementSign?> SignOfImprovement = JobKey.Choice<ImprovementSign>(
        "improvement-sign", "The sign of a fall in mortality in the scale's file.").Optional();

    public static readonly JobKey<YearRange?> ImprovementWindow = JobKey.Years(
        "improvement-window", "The years of the historical average.").Optional("all");

    public static readonly JobKey<double?> LongTermRate = JobKey.Number(
        "long-term-rate", "The rate that the improvement moves to, in equal steps.").Optional();

    public static readonly JobKey<int?> FromYear = JobKey.Whole("from-year", "The year from which it moves.")
        .Optional("the base year");

    public static readonly JobKey<int> ConvergenceYears = JobKey.Whole(
        "convergence-years", "The years that it takes to get there.").Or(20);

    public static readonly JobKey<bool> UseObserved = JobKey.Flag(
        "observed",
        "If the job has a population of the same sex whose years run past the base year, those before the valuation "
            + "date take their observed rates. `false` keeps the table's.").Or(true);

    public static IReadOnlyList<JobKey> All { get; } =
    [
        TableFile, TableSheet, TableColumn, TableYear, SelectAge, TableSex, InlineRates, GraduateBy, Smoothing,
        ScaleToPopulation, PooledYears, BaseYear, ImprovementSource, ImprovementSheet, ImprovementColumn,
        SignOfImprovement, ImprovementWindow, LongTermRate, FromYear, ConvergenceYears, UseObserved,
        ProjectionKeys.Closure,
    ];
}
