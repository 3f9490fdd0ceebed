using static System.FormattableString;

namespace Longevity.Files;

/// <summary>Finds the slips that leave each file readable but the pair wrong.</summary>
internal static class ExperienceChecks
{
    public static void SamePopulation(SeriesFile first, SeriesFile second)
    {
        if (first.Title.Contradicts(second.Title))
        {
            throw first.File.Fault(
                $"it is for {InputFile.Quote(first.Title.Population, 80)}, but {second.File.Path} is for "
                    + $"{InputFile.Quote(second.Title.Population, 80)}",
                "give two files for one population");
        }
    }

    /// <summary>Refuses a file with no years, or whose years are years of birth.</summary>
    public static void ByPeriod(SeriesFile file, Series series)
    {
        if (!series.HasYears)
        {
            throw file.File.Fault(
                "it has no calendar years", "add a year column, or set years to the single year that the table covers");
        }

        // With its title cut, a cohort file still shows its shape: the first cohort is seen only when old, the last
        // only when young.
        var (ages, years) = (series.Ages, series.Years);
        bool Blank(int age, int year) => series.Line(age, year) > 0 && double.IsNaN(series[age, year]);
        var diagonal = ages.Value.Count > 60 && years.Value.Count > 30
            && Blank(ages.First, years.First) && Blank(ages.First + 1, years.First + 1)
            && !Blank(ages.First, years.Last)
            && Blank(ages.First + 50, years.Last) && Blank(ages.First + 51, years.Last - 1);
        if (series.ByBirth || diagonal)
        {
            throw file.File.Fault("it is a cohort file, by year of birth", "give the period file, by calendar year");
        }
    }

    /// <summary>The ages and years that both series cover.</summary>
    public static (AgeRange Ages, YearRange Years) Overlap(Series first, Series second, MortalitySource source)
    {
        var (left, right) = (Covered(first), Covered(second));
        var ages = new AgeRange(
            Math.Max(first.Ages.First, second.Ages.First), Math.Min(LastAge(first, second), LastAge(second, first)));
        var years = new YearRange(Math.Max(left.First, right.First), Math.Min(left.Last, right.Last));
        string Both() => $"covers ages {first.Ages} in {left}, and {Path.GetFileName(second.File.Path)} covers ages "
            + $"{second.Ages} in {right}";
        if (ages.First > ages.Last || years.First > years.Last)
        {
            throw first.File.Fault($"it {Both()}", "give files that overlap");
        }

        if ((source.Ages is null && first.Ages != second.Ages) || (source.Years is null && left != right))
        {
            first.File.Warn($"It {Both()}, so only ages {ages} in {years} are used.");
        }

        return (ages, years);
    }

    /// <summary>Refuses rates that no population has, and warns of unlikely ones.</summary>
    public static void Plausible(Core.Experience data, Series first, Series second)
    {
        var (cells, high, unlikely, place) = (0, 0, 0, "");
        var (old, low) = (0, 0);
        for (var year = data.Years.First; year <= data.Years.Last; year++)
        {
            for (var age = data.Ages.First; age <= Math.Min(data.Ages.Last, 95); age++)
            {
                var (deaths, exposure) = (data.Deaths[data.Index(age, year)], data.Exposure[data.Index(age, year)]);
                cells += deaths > 0 ? 1 : 0;
                high += deaths > 0 && deaths >= exposure ? 1 : 0;
                old += age >= 70 && deaths > 0 ? 1 : 0;
                low += age >= 70 && deaths > 0 && deaths * 1000 < exposure ? 1 : 0;
                if (deaths > 20 && deaths > 2 * exposure && unlikely++ == 0)
                {
                    place = Invariant($"{Series.Place(age, year)} (line {first.Line(age, year)})");
                }
            }
        }

        if (high * 2 > cells)
        {
            throw first.File.Fault(
                $"with {second.File.Path}, most death rates are 1 or more, so the data may be swapped or given twice",
                "check which holds the deaths, the exposures and the rates, and their units");
        }

        if (unlikely > 0)
        {
            first.File.Warn($"Deaths are more than twice the exposure at {place}, which is probably an error.");
        }

        if (low * 2 > old)
        {
            first.File.Warn(
                "Most death rates from age 70 are below 0.001. Check the units, and that both files are for one "
                    + "population.");
        }
    }

    /// <summary>Says what was derived, and which cells the files do not give.</summary>
    public static void WarnOfDerivation(Core.Experience data, Series? deaths, Series? exposures, Series? rates)
    {
        foreach (var series in Array.FindAll([deaths!, exposures!, rates!], series => series is not null))
        {
            var missing = Count(data, (age, year) => double.IsNaN(series[age, year]), out var first);
            if (missing > 0)
            {
                series.File.Warn(Invariant($"Cells with no value in {series.Name} are left out ({missing} in all); ")
                    + $"the first is at {first}.");
            }
        }

        if ((deaths ?? rates) is { OpenAge: < 110 and var open } grouped && data.Ages.Contains(open))
        {
            grouped.File.Warn(
                Invariant($"The open group {open}+ is read as the single age {open}, which overstates its rate."));
        }

        if (exposures?.Quantity is Quantity.JanuaryPopulation or Quantity.Population)
        {
            exposures.File.Warn(exposures.Quantity == Quantity.Population
                ? "Populations are taken to be at mid-year, and stand for exposures."
                : "Each exposure is the mean of the populations on 1 January of its year and the next.");
        }

        bool Deathless(int age, int year) => deaths![age, year] == 0 && rates![age, year] == 0;
        if (exposures is null && Count(data, Deathless, out _) is > 0 and var count)
        {
            rates!.File.Warn(Invariant($"A rate gives no exposure where nobody died ({count} cells), ")
                + "so there it is estimated along the cohort.");
        }
    }

    private static int Count(Core.Experience data, Func<int, int, bool> holds, out string first)
    {
        var count = 0;
        first = "";
        for (var year = data.Years.First; year <= data.Years.Last; year++)
        {
            for (var age = data.Ages.First; age <= data.Ages.Last; age++)
            {
                first = holds(age, year) && count++ == 0 ? Series.Place(age, year) : first;
            }
        }

        return count;
    }

    /// <summary>The last 1 January only closes the year before it.</summary>
    private static YearRange Covered(Series series) =>
        series.Quantity == Quantity.JanuaryPopulation
            ? series.Years with { Last = series.Years.Last - 1 }
            : series.Years;

    /// <summary>An open group cannot be matched with a single age of the other file.</summary>
    private static int LastAge(Series series, Series other) =>
        series.OpenAge == series.Ages.Last && other.Ages.Last > series.Ages.Last
            ? series.Ages.Last - 1
            : series.Ages.Last;
}
