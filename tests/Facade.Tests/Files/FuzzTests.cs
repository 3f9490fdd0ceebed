using System.Text;
using System.Text.RegularExpressions;
using Longevity.Files;

namespace Longevity.Tests.Files;

/// <summary>
/// Valid files of each format, damaged in their bytes, cells or rows, or cut short. Every reader must give a result or
/// refuse the input. LONGEVITY_FUZZ sets how many files of each format are tried, from seed 0.
/// </summary>
public class FuzzTests : Scratch
{
    private static readonly string[] Cells =
    [
        "", "0", "1", "-1", "1e308", "1e-320", "2147483648", "130", "131", "2500", "2000", "1999-", "110+", "1-4",
        "NaN",
        "1,234", "50%", "#REF!", "\"", "age", "year", "sex", "cohort", "qx", "lx", "Males", "Total", "Ultimate",
        "Duration 1", "q[x]", "years", "months", "Date", "2000-12-01", "31/02/2000", "term", "Euro", "60 Jahre", "é",
        "XFD1048576", "A0", "Row\\Column", "Table #", "\uFFFF", "(", "1Y",
    ];

    private static readonly Dictionary<string, string[]> Samples = new()
    {
        ["table"] =
        [
            Lines("age,qx,lx", (age, q) => $"{age},{q},{Survivors(age)}"),
            ",Males,,Females,\n,qx,lx,qx,lx\nAge,rate,no.,rate,no.\n60,0.01,100,0.02,100\n61,0.02,99,0.03,98\n",
            ",männlich,\n,q(x),\n,Ziffer,Ziffer\n2020/22,,\n60 Jahre,0.01,e\n61 Jahre,0.02,e\n",
            "Age x,Duration 0,Duration 1,Durations 2+\n60,0.01,0.02,0.03\n61,,0.03,0.04\n62,,,0.05\n",
            "age,Loaded,,age,qx\n60,0.01,,60,0.02\n61,0.02,,61,0.03\n62,0.03,,,\n",
            ",Year of birth,\nAge,2000,2001\n60,0,1\n61,1,0.9\n62,0.9,0.8\n63,0.7,0\n",
            SoaTests.SelectCsv,
        ],
        ["experience"] =
        [
            "year,age,sex,deaths,exposure\n2000,60,M,1,100\n2000,61,M,2,200\n2001,60,M,3,300\n2001,61,M,4,400\n",
            "Utopia, Population (1x1)\n\nYear Age Male\n2000 60 9\n2001- 60 8\n2001+ 60 7\n2002 60 6\n",
            "Year,60,61\n2000,0.01,0.02\n2001,0.03,0.04\n", ExperienceFileTests.Wonder, ExperienceFileTests.Lexis,
        ],
        ["curve"] =
        [
            "term,rate (%)\n6M,1\n2Y,2\n", CurveFileTests.Treasury, "Main menu,Euro,Utopia\nUFR,3.3,3.3\n1,0.01,0.02\n",
        ],
        ["book"] =
        [
            "id,dob,sex,amount,count,frequency,guarantee_months,spouse_fraction,spouse_age,group\n"
                + "1,03/04/1950,M,1234.5,2,12,60,0.5,60,é\n2,13/04/1950,F,10,,,,,,a\nTotal,,,1244.5,,,,,,\n",
            "id,age,sex,old,new,amount,spouse_age_difference,grade\n1,60,M,1.5,2,3.5,-3,a\n2,61,F,,4,4,,b\n",
            "id,age,sex,tranche,amount,proportion_married\n1,60,M,old,1,0.8\n2,61,F,new,4,\n1,60,M,new,2,0.8\n",
        ],
        ["records"] =
        [
            "id,sex,dob,entry_date,exit_date,status,amount,group\n1,M,1930-01-02,2000-01-01,2003-04-05,dead,10,a\n"
                + "2,F,1931-01-02,2000-01-01,2002-01-01,left,20,a\n2,F,1931-01-02,2002-01-01,2004-01-01,dead,20,b\n",
            "sex,entry_date,entry_age,exit_age,died\nM,2000-01-01,60,65.5,1\nM,2001-01-01,70,70,1\n"
                + "F,2000-01-01,61,80,0\n",
        ],
        ["leg"] = ["date,amount\n2027-01-01,10\n13/01/2028,9.5\nTotal,19.5\n"],
        ["xtbml"] = [SoaTests.SelectXml],
    };

    [Theory]
    [InlineData("table")]
    [InlineData("experience")]
    [InlineData("curve")]
    [InlineData("book")]
    [InlineData("records")]
    [InlineData("leg")]
    [InlineData("xtbml")]
    [InlineData("xlsx")]
    [InlineData("xls")]
    public async Task A_damaged_file_gives_a_result_or_is_refused(string format)
    {
        var count = int.Parse(Environment.GetEnvironmentVariable("LONGEVITY_FUZZ") ?? "100", provider: null);
        var (faults, results) = (new Dictionary<string, string>(), 0);
        for (var seed = 0; seed < count; seed++)
        {
            var path = Save(Damaged(format, new(seed)), "damaged");
            var reading = Task.Run(() => Readers(path).Select(Record.Exception).ToList());
            var ended = await Task.WhenAny(reading, Task.Delay(TimeSpan.FromMinutes(1)));
            Assert.True(ended == reading, $"Seed {seed} hangs.");
            foreach (var error in await reading)
            {
                results += error is null ? 1 : 0;
                _ = error is null or InvalidInputException
                    || faults.TryAdd(error.StackTrace ?? "", $"Seed {seed}: {error}");
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults.Values));
        // Damage that always spoilt the header would try little of the readers.
        Assert.InRange(results, count / 10, int.MaxValue);
    }

    private static Func<object>[] Readers(string path) =>
    [
        () => MortalityData.Read(new MortalitySource { Data = path, Sex = Sex.Male }),
        () => MortalityData.Read(new MortalitySource { Rates = path, Exposures = path }),
        () => LifeTable.Read(path, new() { Sex = Sex.Female }).Rows(closure: Closure.None),
        () => LifeTable.Read(path, new() { SelectAge = 60 }),
        () => LifeTable.Read(path, new() { Column = "B", Year = 2000 }),
        () => Improvement.Read(path, Sex.Male),
        () => DiscountCurve.Read(path, column: "B"),
        () => DiscountCurve.Read(path, new CurveOptions { Date = new(2000, 12, 1), Kind = RateKind.ParSemiAnnual }),
        () => Book.Read(path, new() { Date = new(2020, 1, 1) }),
        () => Book.Read(path, new()
        {
            Tranches = [new("old", Increase.Fixed(0)), new("new", Increase.Fixed(0)) { SpouseFraction = 0.5 }],
            Factors = ["grade", "amount"],
            Defaults = [new("spouse_age_difference", 2), new("grade", "a")],
        }),
        () => MemberRecords.Read(path).Study(Projection.FromTable(new(0, Enumerable.Repeat(0.1, 130)), 1900))
            .Survival(Sex.Male),
        () => FixedLeg.Read(path),
    ];

    private static byte[] Damaged(string format, Random random)
    {
        var samples = Samples.GetValueOrDefault(format)
            ?? [.. Samples.Where(each => each.Key != "xtbml").SelectMany(each => each.Value)];
        var text = Edited(samples[random.Next(samples.Length)], random);
        object[][] grid =
        [
            .. text.Split('\n').Select(line => line.Split(',', '\t')
                .Select(
                    cell => NumberText.Parse(cell).Point is var number && double.IsNaN(number) ? cell : (object)number)
                .ToArray()),
        ];
        var parts = Parts("", ("A", SheetData(grid) + "<mergeCells><mergeCell ref='K2:K3'/></mergeCells>"));
        var part = random.Next(3 * parts.Length);
        var bytes = format switch
        {
            "xlsx" => Zip(
                [.. parts.Select((each, i) => (each.Name, i == part ? Edited(each.Text, random) : each.Text))]),
            "xls" => LegacyWorkbook.Of(false, grid),
            _ => (random.Next(8) == 0 ? Encoding.Unicode : Encoding.UTF8).GetBytes(text),
        };
        for (var i = random.Next(-4, 5); i > 0 && bytes.Length > 0; i--)
        {
            bytes[random.Next(Math.Min(bytes.Length, 2500))] =
                (byte)(random.Next(2) == 0 ? random.Next(256) : "\0\n,;\"-+.09 e"[random.Next(12)]);
        }

        return random.Next(6) == 0 ? bytes[..random.Next(bytes.Length)] : bytes;
    }

    /// <summary>Replaces, drops, repeats or swaps a few cells or rows. In XML those are values and elements.</summary>
    private static string Edited(string text, Random random)
    {
        var xml = text.StartsWith('<');
        for (var edits = random.Next(4); edits > 0; edits--)
        {
            var byCell = random.Next(3) > 0;
            var pieces = Regex.Split(text, xml ? (byCell ? "([<>'\"])" : "(?=<)") : byCell ? "([,\t\n])" : "(?<=\n)");
            var (at, other) =
                (random.Next(Math.Min(pieces.Length, random.Next(2) == 0 ? 30 : 999)), random.Next(pieces.Length));
            (pieces[other], pieces[at]) = random.Next(byCell ? 8 : 3) switch
            {
                0 => (pieces[other], ""),
                1 => (pieces[other], pieces[at] + pieces[at]),
                2 => (pieces[at], pieces[other]),
                _ => (pieces[other], Cells[random.Next(Cells.Length)]),
            };
            text = string.Concat(pieces);
        }

        return text;
    }
}
