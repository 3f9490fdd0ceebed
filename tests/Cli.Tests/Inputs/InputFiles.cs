using ClosedXML.Excel;

namespace Longevity.Cli.Tests;

/// <summary>
/// Small synthetic files of every kind. Each NAME.csv has a NAME2.csv with other values, and NAME.xlsx holds the two as
/// the sheets One and Two.
/// </summary>
public sealed class InputFiles : IDisposable
{
    private const string SelectTable = """
        Table Name:,Synthetic select table,
        Content Type:,Insured Lives Mortality,

        Table # ,1,
        "Row, Column (if applicable)->id:",Age,Duration
        "Row, Column (if applicable)->MaxScaleValue:",80,2

        Row\Column,1,2
        79,0.01,0.02
        80,0.015,0.025

        Table # ,2,
        "Row, Column (if applicable)->id:",Age,
        "Row, Column (if applicable)->MaxScaleValue:",95,

        Row\Column,1,
        """;

    public InputFiles()
    {
        Experience("deaths", "deaths", (deaths, _) => [deaths]);
        Experience("exposures", "exposure", (_, exposure) => [exposure]);
        Experience("rates", "mx", (deaths, exposure) => [deaths / exposure]);
        Experience("data", "deaths,exposure", (deaths, exposure) => [deaths, exposure]);
        Experience("deaths-by-sex", "male,female", (deaths, _) => [deaths, 0.8 * deaths]);
        var ages = Enumerable.Range(70, 26).ToArray();
        Save("table", "age,qx", scale => ages.Select(age => Row(age, scale * Q(age))));
        Save("tables", "age,qx,light", scale => ages.Select(age => Row(age, scale * Q(age), 0.8 * Q(age))));
        Save("sexes", "age,male,female", scale => ages.Select(age => Row(age, scale * Q(age), 0.8 * Q(age))));
        Save("years", "year,age,qx", scale =>
            ages.SelectMany(age => new[] { Row(2018, age, scale * Q(age)), Row(2019, age, 0.8 * Q(age)) }));
        Save("scale", "age,improvement", scale => ages.Select(age => Row(age, scale * 0.01)));
        Workspace.Write("scales.csv", "age,male,female\n80,0.01,0.02\n81,0.01,0.02\n");
        Workspace.Write("trends.csv", "age,low,high\n70,0.01,0.02\n71,0.01,0.02\n");
        Save("paths", $"path,year,{string.Join(',', ages[10..])}", scale =>
            from path in Enumerable.Range(1, 100)
            from year in Enumerable.Range(2020, 55)
            select Row([path, year, .. ages[10..].Select(age => (object)(scale * (0.9 + (path * 0.002)) * Q(age)))]));
        Save("curve", "term,rate", scale => [Row(1, scale * 0.02), Row(10, scale * 0.03)]);
        Save("curves", "term,rate,high", scale => [Row(1, scale * 0.02, 0.04), Row(10, scale * 0.03, 0.05)]);
        Workspace.Write("dated.csv", "Date,1 Yr,10 Yr\n01/02/2020,0.02,0.03\n02/01/2020,0.04,0.05\n");
        Save("book", "id,group,age,sex,amount,count,other", scale =>
            [Row(1, "a", 80, "male", scale * 10, 600, 12), Row(2, "b", 84, "male", 8, 400, 9)]);
        Save("leg", "date,amount", scale => [Row("2021-01-01", scale * 8000), Row("2022-01-01", scale * 7000)]);
        Workspace.Write("leg-dated.csv", "date,amount,other\n01/02/2021,10000,30000\n02/03/2021,20000,40000\n");
        var earlier = new JobCase("discount", "", "rate = 0.04");
        Workspace.Write("earlier.toml", earlier.Before);
        Workspace.Write("earlier2.toml", earlier.After);
        Workspace.Write("slices.csv", "id,age,sex,old,new\n1,80,M,10,20\n2,80,M,5,\n");
        Save("records", "id,sex,date_of_birth,date_of_death,amount,grade,score", scale =>
            from life in Enumerable.Range(1, 60)
            select Row(
                life, "M", $"{1932 + (life % 9)}-03-15", life % 3 == 0 ? $"{2015 + (life % 5)}-07-20" : "",
                Math.Round(scale * scale * life * 100) + 500, life % 4 == 0 ? "staff" : "works", life % 5));
        Workspace.Write("coded.csv", "sex,date_of_birth,exit_date,status\n"
            + "M,01/02/1938,03/04/2017,X\nM,05/06/1936,07/08/2018,Y\n");
        Workspace.Write("born.csv", "id,date_of_birth,sex,amount,count\n1,02/11/1938,male,10,1000\n");
        Workspace.Write("select.csv", SelectTable + string.Concat(ages.Select(age => $"\n{age},{Q(age)},")));
    }

    internal Workspace Workspace { get; } = new();

    /// <summary>The built-in population at the ages and in the years that most cases use.</summary>
    internal static MortalityData Data(Sex sex) =>
        MortalityData.Synthetic(sex).Select(new AgeRange(75, 89), new YearRange(2000, 2019));

    public void Dispose() => Workspace.Dispose();

    private static double Q(int age) => 0.02 * Math.Exp((0.1 * (age - 70)) + (0.01 * Math.Sin(age)));

    private static object[] Row(params object[] cells) => cells;

    private void Experience(string name, string headings, Func<double, double, object[]> values)
    {
        MortalityData[] sexes = [MortalityData.Synthetic(Sex.Female), MortalityData.Synthetic(Sex.Male)];
        Save(name, $"year,age,{headings}", scale =>
            from year in Enumerable.Range(2000, 20)
            from age in Enumerable.Range(75, 15)
            let cell = sexes[scale > 1 ? 1 : 0].Cell(age, year)!.Value
            select Row([year, age, .. values(cell.Deaths, cell.Exposure)]));
    }

    private void Save(string name, string header, Func<double, IEnumerable<object[]>> rows)
    {
        using var workbook = new XLWorkbook();
        foreach (var (ending, sheet, scale) in new[] { ("", "One", 1), ("2", "Two", 1.1) })
        {
            object[][] grid = [[.. header.Split(',')], .. rows(scale)];
            Workspace.Write($"{name}{ending}.csv", string.Join('\n', grid.Select(row => string.Join(',', row))));
            workbook.AddWorksheet(sheet).Cell(1, 1).InsertData(grid);
        }

        workbook.SaveAs(Workspace.PathOf($"{name}.xlsx"));
    }
}
