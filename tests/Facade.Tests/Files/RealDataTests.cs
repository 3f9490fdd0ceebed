namespace Longevity.Tests.Files;

/// <summary>The publishers' own files, which are not part of the project.</summary>
public class RealDataTests : Scratch
{
    private const string Pub = "other/pub-2010-headcount-mort-rates.xlsx";

    private static readonly Dictionary<string, string> Refusals = new()
    {
        ["DNK.cExposures_1x1.txt"] = "cohort",
        ["DNK.cMx_1x1.txt"] = "cohort",
        ["GBRTENW.Mx_5x1.txt"] = "grouped",
    };

    [SkippableFact]
    public void Every_file_is_read_or_refused_for_a_stated_reason()
    {
        var paths = Directory.GetFiles(Repository.RealData(""), "*", SearchOption.AllDirectories);
        Assert.NotEmpty(paths);
        // The curves by date have a test of their own, and records of single lives are no tables.
        string[] others =
            ["README", "GLC_Nominal_daily_data_current_month", "daily-treasury-rates", "oldmort", "frefictivetable"];
        foreach (var path in paths.Where(path => !others.Contains(Path.GetFileNameWithoutExtension(path))))
        {
            if (Refusals.TryGetValue(Path.GetFileName(path), out var reason))
            {
                Assert.Contains(reason, Assert.Throws<InvalidInputException>(() => Read(path)).Cause);
            }
            else
            {
                Assert.NotNull(Read(path));
            }
        }
    }

    [SkippableTheory]
    [InlineData("soa/t987.xml", null, null, null, null, 65, 0.012737)]
    [InlineData("soa/t2585.csv", null, null, null, null, 65, 0.008106)]
    [InlineData("soa/t1149.xml", null, null, null, null, 65, 0.0138)]
    [InlineData("soa/t1149.xml", null, null, null, 65, 66, 0.00409)]
    [InlineData("soa/t1149.csv", null, null, null, 65, 66, 0.00409)]
    [InlineData("other/nationallifetables3yruk.xlsx", Sex.Female, "2018-2020", null, null, 65, 0.008113)]
    [InlineData("other/nationallifetables3yruk.xlsx", Sex.Male, "2018-2020", null, null, 100, 0.390506)]
    [InlineData("hmd/GBR_NP.mltper_1x1.txt", null, null, 1922, null, 0, 0.08693)]
    public void Tables_give_the_published_rate(
        string name, Sex? sex, string? sheet, int? year, int? selectAge, int age, double q)
    {
        var table = LifeTable.Read(
            Repository.RealData(name), new() { Sex = sex, Sheet = sheet, Year = year, SelectAge = selectAge });
        Assert.Equal(q, table.Rates[age - table.Ages.First], 1e-15);
        Assert.Empty(table.Warnings);
    }

    [SkippableTheory]
    [InlineData("soa/t1149", 0)]
    [InlineData("soa/t1149", 98)]
    [InlineData("soa/t2585", null)]
    public void XML_and_CSV_give_one_table(string name, int? selectAge) => Assert.Equal(
        LifeTable.Read(Repository.RealData(name + ".xml"), new() { SelectAge = selectAge }).Rates,
        LifeTable.Read(Repository.RealData(name + ".csv"), new() { SelectAge = selectAge }).Rates);

    [SkippableFact]
    public void EIOPA_is_read_by_sheet_and_column()
    {
        var path = Repository.RealData("other/EIOPA_RFR_20260630_Term_Structures.xlsx");
        Assert.Equal(Math.Pow(1.02607, -2), DiscountCurve.Read(path, "RFR_spot_no_VA", "Euro").Factor(2), 1e-14);
        Assert.Contains(
            "United Kingdom",
            Assert.Throws<InvalidInputException>(() => DiscountCurve.Read(path, "RFR_spot_no_VA")).Cause);
        // This sheet's formulas are saved with placeholders for their values.
        Refused(() => DiscountCurve.Read(path, "Spot_NO_VA_shock_UP"), "formulas were saved without their values");
    }

    [SkippableTheory]
    [InlineData("soa/t1041.xml", null, null, null, null, 65, 65, 0.00252)]
    [InlineData("soa/t1578.xml", null, null, null, 1960, null, 65, 1 - (0.94287 / 0.94702))]
    [InlineData("other/TGF05-TGH05.xls", null, "TGH05", null, 1960, null, 65, 1 - (94287.0 / 94702))]
    [InlineData("other/92series.xls", null, "AM92", null, null, null, 65, 0.014243)]
    [InlineData("other/92series.xls", null, "AM92", null, null, 90, 91, 0.110052)]
    [InlineData("other/abs_life_tables.xls", Sex.Female, "Table_1.1", null, null, null, 99, 0.29447)]
    [InlineData("other/Sterbetafel2020-2022.csv", Sex.Female, null, null, null, null, 100, 0.37813937)]
    [InlineData(Pub, Sex.Male, "PubG.H-2010", "Healthy Retiree", null, null, 65, 0.01125)]
    [InlineData(Pub, null, "PubT.H-2010", "Females Disabled Retiree", null, null, 20, 0.00233)]
    [InlineData("other/prognosetafel2020_mannen.csv", null, null, null, 2021, null, 1, 0.0001937336)]
    public void Banners_durations_and_generations_give_the_published_rate(
        string name, Sex? sex, string? sheet, string? column, int? year, int? selectAge, int age, double q)
    {
        var options =
            new LifeTableOptions { Sex = sex, Sheet = sheet, Column = column, Year = year, SelectAge = selectAge };
        var table = LifeTable.Read(Repository.RealData(name), options);
        Assert.Equal(q, table.Rates[age - table.Ages.First], 1e-12);
    }

    [SkippableFact]
    public void The_database_s_own_thin_rates_give_a_closed_table()
    {
        var path = Repository.RealData("hmd/ISL.Mx_1x1.txt");
        Assert.All([1838, 1869, 1904, 1950, 2010], year => Assert.InRange(
            LifeTable.Read(path, new() { Sex = Sex.Male, Year = year }).Rows()[65].CompleteExpectancy, 5, 21));
    }

    [SkippableFact]
    public void Curves_by_date_give_the_published_rates()
    {
        var bank = DiscountCurve.Read(
            Repository.RealData("other/GLC_Nominal_daily_data_current_month.xlsx"),
            new CurveOptions { Sheet = "4. spot curve", Date = new(2025, 10, 9), Kind = RateKind.Continuous });
        Assert.Equal(0.0386666, -Math.Log(bank.Factor(2)) / 2, 1e-7);
        var treasury = DiscountCurve.Read(
            Repository.RealData("other/daily-treasury-rates.csv"),
            new CurveOptions { Date = new(2000, 1, 4), Kind = RateKind.ParSemiAnnual });
        Assert.Equal(
            1, treasury.Factor(30) + Enumerable.Range(1, 60).Sum(n => 0.0653 / 2 * treasury.Factor(n / 2.0)), 1e-10);
    }

    [SkippableFact]
    public void Populations_give_nearly_the_published_exposures_across_a_change_of_territory()
    {
        var deaths = Repository.RealData("hmd/USA.Deaths_1x1.txt");
        var published = MortalityData.Read(deaths, Repository.RealData("hmd/USA.Exposures_1x1.txt"), Sex.Male);
        var derived = MortalityData.Read(deaths, Repository.RealData("hmd/USA.Population.txt"), Sex.Male);
        double Total(MortalityData data, int year) =>
            Enumerable.Range(20, 70).Sum(age => data.Cell(age, year)!.Value.Exposure);
        Assert.Equal(new YearRange(1933, 2016), derived.Years);
        Assert.All([1957, 1958, 1959], year => Assert.Equal(1, Total(derived, year) / Total(published, year), 0.001));
    }

    [SkippableFact]
    public void Exposure_is_recovered_where_nobody_died()
    {
        var deaths = Repository.RealData("hmd/GBR_NIR.Deaths_1x1.txt");
        var published = MortalityData.Read(deaths, Repository.RealData("hmd/GBR_NIR.Exposures_1x1.txt"), Sex.Female);
        var cells = (
            from year in Enumerable.Range(published.Years.First, published.Years.Value.Count)
            from age in Enumerable.Range(0, 101)
            select (Age: age, Year: year, Known: published.Cell(age, year))).Where(cell => cell.Known is not null)
                .ToList();
        var rates = cells.Select(cell => FormattableString.Invariant(
            $"{cell.Year},{cell.Age},{cell.Known!.Value.Deaths / cell.Known.Value.Exposure:0.000000}\n"));
        var path = Save("year,age,mx\n" + string.Concat(rates));
        var derived = MortalityData.Read(new MortalitySource { Deaths = deaths, Rates = path, Sex = Sex.Female });
        var errors = cells.Where(cell => cell.Known!.Value.Deaths == 0)
            .Select(
                cell => Math.Abs(derived.Cell(cell.Age, cell.Year)!.Value.Exposure / cell.Known!.Value.Exposure - 1))
            .Order().ToList();
        Assert.Equal((141, 0.002, 0.007), (errors.Count, Math.Round(errors[70], 3), Math.Round(errors[133], 3)));
    }

    private static object Read(string path)
    {
        string Beside(string name) => Path.Combine(Path.GetDirectoryName(path)!, name);
        var name = Path.GetFileName(path);
        var country = name.Split('.')[0];
        var deaths = Beside(country + (country == "SVN" ? ".Deaths_1x1.notitle.txt" : ".Deaths_1x1.txt"));
        var male = new MortalitySource { Sex = Sex.Male };
        return name.Split('.') switch
        {
            ["DNK", ..] =>
                MortalityData.Read(
                    male with { Exposures = Beside("DNK.cExposures_1x1.txt"), Rates = Beside("DNK.cMx_1x1.txt") }),
            ["SVN", "Deaths_1x1", ..] or [_, "Population", _] =>
                MortalityData.Read(deaths, Beside(country + ".Population.txt"), Sex.Female),
            [_, "Deaths_1x1" or "Exposures_1x1", _] =>
                MortalityData.Read(deaths, Beside(country + ".Exposures_1x1.txt"), Sex.Female),
            ["ISL", ..] => LifeTable.Read(path, new() { Sex = Sex.Female, Year = 2010 }),
            [_, "Mx_1x1" or "Mx_5x1", _] => MortalityData.Read(male with { Deaths = deaths, Rates = path }),
            [_, "mltper_1x1", _] => LifeTable.Read(path, new() { Year = 2016 }),
            ["AUS_male_Ext", _] =>
                MortalityData.Read(male with { Exposures = path, Rates = Beside("../hmd/SVN.Mx_1x1.txt") }),
            ["england-wales-males-2014", _] => MortalityData.Read(new MortalitySource { Data = path }),
            ["nationallifetables3yruk", _] => LifeTable.Read(path, new() { Sex = Sex.Male, Sheet = "1980-1982" }),
            ["pub-2010-headcount-mort-rates", _] => LifeTable.Read(path, new() { Sheet = "PubS.H-2010", Column = "K" }),
            ["92series", _] => LifeTable.Read(path, new() { Sheet = "TF92", SelectAge = 40 }),
            ["abs_life_tables", _] => LifeTable.Read(path, new() { Sheet = "Table_1.9", Sex = Sex.Male }),
            ["TGF05-TGH05", _] => LifeTable.Read(path, new() { Sheet = "TGF05", Year = 1900 }),
            ["t1578" or "prognosetafel2020_mannen" or "prognosetafel2020_vrouwen", _] =>
                LifeTable.Read(path, new() { Year = name[0] == 't' ? 2005 : 2050 }),
            [_, "xlsx"] => DiscountCurve.Read(path, "RFR_spot_with_VA", "United Kingdom"),
            ["t1441" or "t923" or "t924" or "t2583" or "t3609" or "t3610", _] => Improvement.Read(path),
            _ => LifeTable.Read(path, new() { Sex = name.StartsWith('t') ? null : Sex.Female }),
        };
    }
}
