using Microsoft.FSharp.Core;

namespace Longevity.Files;

/// <summary>Joins any two of deaths, exposures and rates into experience.</summary>
internal sealed class ExperienceReader
{
    private static readonly Quantity[] AsDeaths = [Quantity.Deaths];
    private static readonly Quantity[] AsRates = [Quantity.M, Quantity.Rate, Quantity.Q];
    private static readonly Quantity[] AsExposures =
        [Quantity.Exposure, Quantity.InitialExposure, Quantity.JanuaryPopulation, Quantity.Population];

    private readonly List<SeriesFile> files = [];
    private readonly MortalitySource source;
    private readonly Series? deaths, exposures, rates;
    private Sex? sex;

    private ExperienceReader(MortalitySource source)
    {
        (this.source, sex) = (source = BySheet(source), source.Sex);
        if (source.Data is { } path)
        {
            var file = Open(path, []);
            (deaths, exposures) = (Take(file, AsDeaths), Take(file, AsExposures));
            rates = deaths is null || exposures is null ? Take(file, AsRates) : null;
            if (Given.Length < 2)
            {
                throw file.File.Fault(
                    $"it holds {file.Describe()} alone",
                    "give a table with columns for two of deaths, exposure and mx, or give two files");
            }
        }
        else
        {
            deaths = Take(source.Deaths, "deaths", AsDeaths);
            exposures = Take(source.Exposures, "exposures", AsExposures);
            rates = Take(source.Rates, "rates", AsRates);
            ExperienceChecks.SamePopulation(files[0], files[1]);
        }
    }

    private Series[] Given => Array.FindAll([deaths!, exposures!, rates!], series => series is not null);

    public static MortalityData Read(MortalitySource source) => new ExperienceReader(source).Join();

    public static IReadOnlyList<Sex> Sexes(MortalitySource source)
    {
        source = BySheet(source);
        (string? Path, Quantity[] Quantities)[] paths =
            [(source.Data, []), (source.Deaths, AsDeaths), (source.Exposures, AsExposures), (source.Rates, AsRates)];
        var stated = paths.Where(each => each.Path is not null)
            .Select(each => SeriesFile.Read(each.Path!, new(each.Quantities, source.Sex, source.Sheet)).Sexes)
            .Where(sexes => sexes.Count > 0)
            .ToList();
        return stated.Count == 0 ? [] : stated[0].Intersect(stated[^1]).Freeze();
    }

    /// <summary>One workbook with sheets named for two of the quantities stands for two files.</summary>
    private static MortalitySource BySheet(MortalitySource source)
    {
        CheckPaths(source);
        if (source is not { Data: { } path, Sheet: null }
            || new InputFile(path, Limits.DataBytes) is not { Kind: FileKind.Workbook } file)
        {
            return source;
        }

        var named = Workbook.Sheets(file).Select(sheet => Heading.Parse(sheet.Name))
            .Where(heading => heading.HoldsValues).Select(heading => heading.Quantity).ToList();
        string? For(Quantity[] quantities) => named.Exists(quantities.Contains) ? path : null;
        var (deaths, exposures) = (For(AsDeaths), For(AsExposures));
        var rates = deaths is null || exposures is null ? For(AsRates) : null;
        return new[] { deaths, exposures, rates }.Count(each => each is not null) < 2
            ? source
            : source with { Data = null, Deaths = deaths, Exposures = exposures, Rates = rates };
    }

    private static void CheckPaths(MortalitySource source)
    {
        var given = (source.Deaths is null ? 0 : 1) + (source.Exposures is null ? 0 : 1)
            + (source.Rates is null ? 0 : 1);
        if (given != (source.Data is null ? 2 : 0))
        {
            throw new InvalidInputException(
                "data",
                given > 2 || source.Data is not null ? "too many files are given" : "too few files are given",
                "give two of deaths, exposures and rates, or else data, one table with both");
        }
    }

    /// <summary>With its title cut, a database's population file is known by its signed years or its name.</summary>
    private static bool IsAtJanuary(Series series) => series.BeforeChange is not null
        || (series is { Quantity: Quantity.Unnamed, Sex: not null }
            && Words.Of(
                Path.GetFileNameWithoutExtension(series.File.Path)) is [.., "population"] and not [.., "year", _]);

    private SeriesFile Open(string path, Quantity[] wanted)
    {
        files.Add(SeriesFile.Read(path, new(wanted, sex, source.Sheet)));
        return files[^1];
    }

    private Series? Take(SeriesFile file, Quantity[] quantities)
    {
        var series = file.Find(sex, quantities);
        sex ??= series?.Sex;
        if (series is { HasYears: false } && source.Years is { First: >= Limits.FirstYear and <= Limits.LastYear } only
            && only.First == only.Last)
        {
            series.Date(only.First);
        }

        if (series is not null)
        {
            ExperienceChecks.ByPeriod(file, series);
        }

        return series;
    }

    private Series? Take(string? path, string argument, Quantity[] quantities)
    {
        if (path is null)
        {
            return null;
        }

        var file = Open(path, quantities);
        var series = Take(file, [.. quantities, Quantity.Unnamed]) ?? throw file.File.Fault(
            $"it holds {file.Describe()}, not {argument}, so the files may be swapped",
            "give each file under its own name: deaths, exposures or rates",
            argument: argument);
        if (quantities == AsExposures && IsAtJanuary(series))
        {
            series.Quantity = Quantity.JanuaryPopulation;
        }

        return series;
    }

    private MortalityData Join()
    {
        var (first, second) = (Given[0], Given[1]);
        var (heldAges, heldYears) = ExperienceChecks.Overlap(first, second, source);
        var (ages, years) = (source.Ages ?? heldAges, source.Years ?? heldYears);
        first.File.Accept(Core.Check.within("ages", heldAges.Value, ages.Value));
        first.File.Accept(Core.Check.within("years", heldYears.Value, years.Value));
        deaths?.Check(ages, years, 0, 1e12, "correct it");
        var closing = exposures?.Quantity == Quantity.JanuaryPopulation ? 1 : 0;
        exposures?.Check(ages, years with { Last = years.Last + closing }, 0, 1e12, "correct it");
        rates?.Check(
            ages,
            years,
            0,
            rates.Quantity == Quantity.Q ? 1 : 100,
            "check that the files are not swapped, and say in the heading if rates are per cent or per thousand");

        var experience = first.File.Accept(
            rates is null ? Core.ExperienceModule.create(ages.Value, years.Value, Cells(Deaths, Exposure))
            : deaths is null ? Core.ExperienceModule.ofRatesAndExposures(ages.Value, years.Value, Cells(Rate, Exposure))
            // Exposure is interpolated from neighbouring cells, which must not depend on the selection.
            : Core.ExperienceModule.select(
                ages.Value,
                years.Value,
                first.File.Accept(
                    Core.ExperienceModule.ofDeathsAndRates(heldAges.Value, heldYears.Value, Cells(Deaths, Rate)))));
        ExperienceChecks.Plausible(experience, first, second);
        ExperienceChecks.WarnOfDerivation(experience, deaths, exposures, rates);
        var warnings = new List<string>();
        files.ForEach(file => warnings.AddRange(file.File.Warnings));
        return new(experience)
        {
            Sex = sex,
            Warnings = warnings.Distinct().Freeze(),
            Source = $"{first.Source} and {second.Source}",
        };
    }

    private static FSharpFunc<int, FSharpFunc<int, FSharpOption<Tuple<double, double>>?>> Cells(
        Func<int, int, double> first, Func<int, int, double> second) =>
        FuncConvert.FromFunc<int, int, FSharpOption<Tuple<double, double>>?>((age, year) =>
        {
            var (left, right) = (first(age, year), second(age, year));
            return double.IsNaN(left) || double.IsNaN(right) ? null : new(new(left, right));
        });

    private double Deaths(int age, int year) => deaths![age, year];

    private double Rate(int age, int year) =>
        rates![age, year] is var rate && rates.Quantity == Quantity.Q
            ? rate < 1 ? Core.Rates.mOfQ(rate)
            : double.NaN : rate;

    private double Exposure(int age, int year) => exposures!.Quantity switch
    {
        Quantity.JanuaryPopulation => Core.Exposure.ofPopulations(
            exposures[age, year],
            (exposures.BeforeChange is { } before && before.HasYear(year + 1) ? before : exposures)[age, year + 1]),
        Quantity.InitialExposure => Core.Exposure.ofInitial(
            exposures[age, year],
            deaths is not null
                ? deaths[age, year]
                : throw exposures.File.Fault(
                    "initial exposures can be used only with deaths", "give deaths, or central exposures")),
        _ => exposures[age, year],
    };
}
