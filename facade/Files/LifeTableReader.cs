using static System.FormattableString;

namespace Longevity.Files;

/// <summary>Takes a life table from a file of values by age.</summary>
internal static class LifeTableReader
{
    private const string Units = "give fractions, or put the unit in the heading, as in \"qx (%)\" or \"qx per 1000\"";

    public static SeriesFile Open(string path, LifeTableOptions options) => SeriesFile.Read(
        path,
        new(Request.LifeTable, options.Sex, options.Sheet)
        {
            Column = options.Column,
            Select = options.SelectAge is not null,
        });

    public static LifeTable Read(string path, LifeTableOptions options)
    {
        var source = Open(path, options);
        var file = source.File;
        var found = source.Find(options.Sex, Request.LifeTable)
            ?? throw file.Fault($"it holds {source.Describe()}, not a life table", "give a table of q, m or survivors");
        if (options.SelectAge is null && found is { Count: 0, Select: { } select })
        {
            throw file.Fault(
                "it holds select rates alone", $"choose an age at selection in {select.Ages}", argument: "select-age");
        }

        var series = options.SelectAge is { } selectAge ? SelectRates(found, selectAge) : found;
        var year = Year(series, options.Year);
        if (series.ByBirth)
        {
            file.Warn(Invariant($"This is the table of the cohort born in {year}, not of a calendar year."));
        }

        var table = Of(series, year);
        CheckHuman(table, file);
        return new(table)
        {
            Sex = series.Sex ?? options.Sex,
            Warnings = file.Warnings.Freeze(),
            Source = series.HasYears ? Invariant($"{year} from {found.Source}") : found.Source,
        };
    }

    /// <summary>Every year of a table; null if it has no more than one.</summary>
    public static GenerationalTable? ReadGenerations(string path, LifeTableOptions options)
    {
        var source = Open(path, options);
        if (source.Find(options.Sex, Request.LifeTable) is not { HasYears: true, Years.Value.Count: > 1 } series)
        {
            return null;
        }

        var tables = Enumerable.Range(series.Years.First, series.Years.Value.Count).Where(series.HasYear)
            .Select(year => Tuple.Create(year, Of(series, year))).ToArray();

        // The oldest generations hold a few ages only, and the latest years are far beyond any mortality yet seen.
        CheckHuman(tables[series.ByBirth ? tables.Length / 2 : 0].Item2, source.File);
        return new(source.File.Accept(series.ByBirth
            ? Core.GenerationalTableModule.byYearOfBirth(tables)
            : Core.GenerationalTableModule.byCalendarYear(tables)))
        {
            Sex = series.Sex ?? options.Sex,
            Warnings = source.File.Warnings.Freeze(),
            Source = series.Source,
        };
    }

    private static Core.LifeTable Of(Series series, int year) =>
        HoldsSurvivors(series, year) ? OfSurvivors(series, year) : OfRates(series, year);

    private static void CheckHuman(Core.LifeTable table, InputFile file)
    {
        foreach (var doubt in file.Accept(Core.HumanMortality.check(table)))
        {
            file.Warn(doubt);
        }
    }

    /// <summary>Values that no heading names, as in a Society of Actuaries file, may be survivors.</summary>
    private static bool HoldsSurvivors(Series series, int year)
    {
        var unnamed = series is { Quantity: Quantity.Unnamed } or { Quantity: Quantity.Q, Origin: null };
        if (unnamed && Core.HumanMortality.areSurvivors(series.In(year).Select(each => each.Value)))
        {
            series.File.Warn("The values fall from a round number, so they are read as survivors.");
            return true;
        }

        return series.Quantity == Quantity.Survivors;
    }

    private static Core.LifeTable OfSurvivors(Series series, int year)
    {
        series.Check(series.Ages, new(year, year), 0, 1e15, "correct it");
        var ages = series.AgesIn(year);
        // A generation's table has zeros at the ages that it had passed when the table was made.
        ages = ages[Math.Max(0, ages.FindIndex(age => series[age, year] != 0))..];
        return series.File.Accept(
            Core.LifeTableModule.ofSurvivors(ages[0], ages.Select(age => series.Needed(age, year))));
    }

    /// <summary>The table of q or m, up to the age at which it turns thin.</summary>
    private static Core.LifeTable OfRates(Series series, int year)
    {
        var central = series.Quantity == Quantity.M;
        series.Check(series.Ages, new(year, year), 0, central ? 100 : 1, Units + ", or label survivors \"lx\"");
        var ages = series.AgesIn(year);
        var sound = Core.HumanMortality.soundCount(ages[0], central, [.. ages.Select(age => series[age, year])]);
        // A row that is absent is damage, not thin data.
        var rates = ages.TakeWhile((age, i) => i < sound || (i == sound && series.Line(age, year) == 0))
            .Select(age => series.Needed(age, year)).ToList();
        // Some tables go on with zeros after the age at which all have died.
        if (sound < ages.Count && (central || rates[^1] < 1))
        {
            var thin = new AgeRange(ages[sound], ages[^1]);
            series.File.Warn(Invariant(
                $"The rates become unreliable at age {thin.First}, where one is zero, missing or too ")
                + $"high, so the table is closed from there, and its ages {thin} are not used.");
        }

        return series.File.Accept(
            central ? Core.LifeTableModule.ofCentralRates(ages[0], rates)
                : Core.LifeTableModule.create(ages[0], rates));
    }

    private static int Year(Series series, int? year)
    {
        if (year is null && series.Years.First == series.Years.Last)
        {
            return series.Years.First;
        }

        if (!series.HasYears)
        {
            throw series.File.Fault("the table is not by year", "choose no year", argument: "year");
        }

        var birth = series.ByBirth ? " of birth" : "";
        var cause = year is null
            ? $"it holds several years{birth}, and none is chosen"
            : Invariant($"it holds no table for {year}");
        return year is > 0 and var chosen && series.HasYear(chosen)
            ? chosen
            : throw series.File.Fault(cause, $"choose a year{birth} in {series.Years}", argument: "year");
    }

    /// <summary>
    /// The rates that a life selected at this age meets: the select ones while they last, then the ultimate.
    /// </summary>
    private static Series SelectRates(Series ultimate, int age)
    {
        var file = ultimate.File;
        var select = ultimate.Select
            ?? throw file.Fault("it is not a select table", "choose no age at selection", argument: "select-age");
        if (ultimate.SelectNote is { } note)
        {
            file.Warn(note);
        }

        select.Check(new(age, age), select.Years, 0, 1, Units);
        ultimate.Check(new(age, Limits.LastAge), ultimate.Years, 0, 1, Units);
        if (double.IsNaN(select[age, 1]))
        {
            var ages = select.In(1) is [var (first, _), ..] held ? new(first, held[^1].Age) : select.Ages;
            throw file.Fault(
                Invariant($"it has no select rate at age {age}"), $"choose an age in {ages} that has one",
                argument: "select-age");
        }

        if (ultimate.In(Series.NoYear).Count == 0)
        {
            file.Warn("No ultimate rates are read, so the table ends with its select period.");
        }

        var path = new Series(file, "the rate", Quantity.Q, select.Sex);
        for (var attained = age; attained <= Limits.LastAge; attained++)
        {
            var duration = attained - age + 1;
            var (from, row, column) =
                duration <= select.Years.Last ? (select, age, duration) : (ultimate, attained, Series.NoYear);
            if (!double.IsNaN(from[row, column]))
            {
                path.Copy(from, row, column, attained, Series.NoYear);
            }
        }

        return path;
    }
}
