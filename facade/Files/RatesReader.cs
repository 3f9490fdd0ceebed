using Microsoft.FSharp.Core;
using static System.FormattableString;

namespace Longevity.Files;

/// <summary>Takes a life table or an improvement scale from a file of values by age.</summary>
internal static class RatesReader
{
    private const string Units = "give fractions, or put the unit in the heading, as in \"qx (%)\" or \"qx per 1000\"";

    public static SeriesFile Open(string path, LifeTableOptions options) => SeriesFile.Read(
        path,
        new(Request.LifeTable, options.Sex, options.Sheet) { Column = options.Column,
            Select = options.SelectAge is not null });

    public static LifeTable Table(string path, LifeTableOptions options)
    {
        var source = Open(path, options);
        var file = source.File;
        var found = source.Find(options.Sex, Request.LifeTable)
            ?? throw file.Fault($"it holds {source.Describe()}, not a life table", "give a table of q, m or survivors");
        var series = options.SelectAge is { } selectAge ? SelectRates(found, selectAge)
            : found is { Count: 0, Select: { } select }
            ? throw file.Fault(
                "it holds select rates alone", $"choose an age at selection in {select.Ages}", argument: "select-age")
            : found;
        var year = Year(series, options.Year);
        if (series.ByBirth)
        {
            file.Warn(Invariant($"This is the table of the cohort born in {year}, not of a calendar year."));
        }

        return new(Plausible(TableOf(series, year), series))
        {
            Sex = series.Sex ?? options.Sex,
            Warnings = file.Warnings.Freeze(),
            Source = series.HasYears ? Invariant($"{year} from {found.Source}") : found.Source,
        };
    }

    public static Improvement Scale(string path, ImprovementOptions options)
    {
        var source = SeriesFile.Read(path, new(Request.Scale, options.Sex, options.Sheet) { Column = options.Column });
        var series = source.Find(options.Sex, Request.Scale) ?? throw source.File.Fault(
            $"it holds {source.Describe()}, not an improvement scale", "give a scale by age, or by age and year");
        if (series.ByBirth)
        {
            throw source.File.Fault("it is by cohort (year of birth), not by calendar year", "give the period scale");
        }

        const double Largest = Core.ImprovementModule.Largest;
        series.Check(series.Ages, series.Years, -Largest, Largest,
            "give yearly improvements as fractions, or put (%) in the heading");
        var (first, values) = Run(series, series.Years.First);
        var scale = source.File.Accept(series.HasYears
            ? Core.ImprovementModule.byAgeAndYear(
                series.Ages.Value, series.Years.Value,
                FuncConvert.FromFunc<int, int, double>((age, year) => Needed(series, age, year)))
            : Core.ImprovementModule.byAge(first, values.Select((_, i) => Needed(series, first + i, Series.NoYear))));
        WarnOfSign(series, options.Sign);
        var turned = Bridge.Choose(options.Sign ?? ImprovementSign.Positive, [false, true]);
        return new(turned ? Core.ImprovementModule.negate(scale) : scale)
        {
            Warnings = source.File.Warnings.Freeze(),
            Source = series.Source,
        };
    }

    /// <summary>
    /// Mortality seldom rises at nearly every age, but some publishers write a fall as a negative rate.
    /// </summary>
    private static void WarnOfSign(Series series, ImprovementSign? sign)
    {
        var rates = Enumerable.Range(series.Years.First, series.Years.Value.Count)
            .SelectMany(series.In).Select(each => each.Value).Where(rate => rate != 0).ToList();
        if (sign != ImprovementSign.Positive && rates.Count(rate => rate < 0 == sign is null) > 0.8 * rates.Count)
        {
            series.File.Warn(sign is null
                ? "Nearly all its rates are negative, and are read as rises in mortality. If a negative rate is "
                    + "a fall, as in Australian scales, give improvement-sign as negative; if not, as positive."
                : "Nearly all its rates are positive, so with improvement-sign negative they raise mortality.");
        }
    }

    /// <summary>The life table of one calendar year or one generation, up to the age at which it turns thin.</summary>
    private static Core.LifeTable TableOf(Series series, int year)
    {
        var quantity = series.Quantity;
        if (quantity is Quantity.Unnamed || (quantity is Quantity.Q && series.Origin is null))
        {
            quantity = Core.HumanMortality.areSurvivors(series.In(year).Select(each => each.Value)) ? Quantity.Survivors
                : quantity;
        }

        if (quantity != series.Quantity)
        {
            series.File.Warn("The values fall from a round number, so they are read as survivors.");
        }

        var most = quantity switch { Quantity.Survivors => 1e15, Quantity.M => 100, _ => 1 };
        series.Check(series.Ages, new(year, year), 0, most, Units + ", or head survivors \"lx\"");
        var (first, values) = Run(series, year);
        if (quantity == Quantity.Survivors)
        {
            // A generation's table has zeros at the ages that it had passed when the table was made.
            var start = Math.Max(0, values.FindIndex(alive => alive != 0));
            var ages = Enumerable.Range(first + start, values.Count - start);
            return series.File.Accept(
                Core.LifeTableModule.ofSurvivors(first + start, ages.Select(age => Needed(series, age, year))));
        }

        var sound = Core.HumanMortality.soundCount(first, quantity == Quantity.M, [.. values]);
        var rates = Enumerable.Range(first, sound).Select(age => Needed(series, age, year)).ToList();
        // Some tables go on with zeros after the age at which all have died.
        if (sound < values.Count && !(quantity != Quantity.M && rates[^1] == 1))
        {
            // A row that is absent is damage, not thin data.
            _ = series.Line(first + sound, year) > 0 ? 0 : Needed(series, first + sound, year);
            var thin = new AgeRange(first + sound, first + values.Count - 1);
            series.File.Warn(Invariant($"The rates turn thin at age {thin.First}, where one is zero, missing or too ")
                + $"high, so the table is closed from there, and its ages {thin} are not used.");
        }

        return series.File.Accept(quantity == Quantity.M
            ? Core.LifeTableModule.ofCentralRates(first, rates)
            : Core.LifeTableModule.create(first, rates));
    }

    private static Core.LifeTable Plausible(Core.LifeTable table, Series series)
    {
        foreach (var doubt in series.File.Accept(Core.HumanMortality.check(table)))
        {
            series.File.Warn(doubt);
        }

        return table;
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
        return year is > 0 and var chosen && series.HasYear(chosen) ? chosen : throw series.File.Fault(
            year is null ? $"it holds several years{birth}, and none is chosen"
                : Invariant($"it holds no table for {year}"),
            $"choose a year{birth} in {series.Years}",
            argument: "year");
    }

    /// <summary>The values from the first age that has one to the last, with NaN for any gap.</summary>
    private static (int FirstAge, List<double> Values) Run(Series series, int year)
    {
        if (series.In(year) is not [var (first, _), ..] held)
        {
            throw series.File.Fault($"{series.Name} has no values", "choose another, or fill it in");
        }

        var last = held[^1].Age;
        if (series.Line(first - 1, year) > 0 || series.Line(last + 1, year) > 0)
        {
            series.File.Warn($"Only ages {new AgeRange(first, last)} have a value for {series.Name}.");
        }

        return (first, [.. Enumerable.Range(first, last - first + 1).Select(age => series[age, year])]);
    }

    private static double Needed(Series series, int age, int year) => !double.IsNaN(series[age, year])
        ? series[age, year]
        : throw series.File.Fault(
            $"{series.Name} has no value at {Series.Place(age, year)}",
            "give a value at every age",
            series.Line(age, year) is > 0 and var line ? line : null);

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
            throw file.Fault(Invariant($"it has no select rate at age {age}"), $"choose an age in {ages} that has one",
                argument: "select-age");
        }

        var path = new Series(file, "the rate", Quantity.Q, select.Sex);
        for (var attained = age; attained <= Limits.LastAge; attained++)
        {
            var duration = attained - age + 1;
            var (from, row, column) = duration <= select.Years.Last ? (select, age, duration)
                : (ultimate, attained, Series.NoYear);
            if (!double.IsNaN(from[row, column]))
            {
                path.Copy(from, row, column, attained, Series.NoYear);
            }
        }

        return path;
    }
}
