using System.Globalization;
using System.Text;
using FsCheck;
using FsCheck.Xunit;

namespace Longevity.Tests.Files;

/// <summary>Generated tables, saved in the many ways that people save them, and then damaged.</summary>
public class RoundTripTests : Scratch
{
    private const string Replay = "(20260101,7)";

    private static readonly Encoding[] Encodings =
    [
        new UTF8Encoding(false), new UTF8Encoding(true), Encoding.Unicode, Encoding.BigEndianUnicode,
        new UnicodeEncoding(false, false),
        CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
    ];

    [Property(Replay = Replay, MaxTest = 300, QuietOnSuccess = true)]
    public void Experience_reads_back_the_same_however_it_is_saved(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        var cells = Experience(random);
        object[][] Matrix(Func<Cell, double> value, bool byYear) =>
        [
            [byYear ? "Age" : "Year", .. cells.Select(cell => $"{(byYear ? cell.Year : cell.Age)}").Distinct()],
            .. cells.GroupBy(cell => byYear ? cell.Age : cell.Year)
                .Select(row => row.Select(cell => (object)value(cell)).Prepend(row.Key).ToArray()),
        ];
        var data = MortalityData.Read(random.Next(2) == 0
            ? new MortalitySource { Data = Save(Saved(Long(cells), random)) }
            : new MortalitySource
            {
                Deaths = Save(Saved(Matrix(cell => cell.Deaths, random.Next(2) == 0), random)),
                Exposures = Save(Saved(Matrix(cell => cell.Exposure, random.Next(2) == 0), random)),
            });
        Assert.Equal(cells.Length, data.Ages.Value.Count * data.Years.Value.Count);
        Assert.All(cells, cell => Assert.Equal((cell.Deaths, cell.Exposure), data.Cell(cell.Age, cell.Year)));
    }

    [Property(Replay = Replay, MaxTest = 200, QuietOnSuccess = true)]
    public void Tables_curves_and_books_read_back_the_same_however_they_are_saved(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        var rows = Enumerable.Range(50, random.Next(3, 40))
            .Select(age => (Age: age, Q: random.Next(1, 200_000) / 1e6, Amount: random.Next(9_000_000) / 100.0))
            .ToList();
        var table = Saved(
            [["age", "male", "female"], .. rows.Select(row => new object[] { row.Age, 0.5, row.Q })], random);
        Assert.Equal(rows.Select(row => row.Q), LifeTable.Read(Save(table), new() { Sex = Sex.Female }).Rates);

        var curve = DiscountCurve.Read(
            Save(Saved([["term", "rate"], .. rows.Select(row => new object[] { row.Age, -row.Q })], random)));
        Assert.All(rows, row => Assert.Equal(-row.Q, Math.Pow(curve.Factor(row.Age), -1.0 / row.Age) - 1, 1e-12));

        var book = Saved(
            [
                ["id", "age", "sex", "amount"],
                .. rows.Select(row => new object[] { $"A{row.Age}", row.Age, "F", row.Amount }),
            ],
            random);
        Assert.Equal(
            rows.Select(row => row.Amount),
            new Longevity.Files.BookReader(Save(book)).Rows().OrderBy(life => life.Age).Select(life => life.Amount));
    }

    [Property(Replay = Replay, MaxTest = 200, QuietOnSuccess = true)]
    public void Damage_to_a_row_is_an_error_or_a_warning(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        var lines = Long(Experience(random))
            .Select(row => string.Join(',', row.Select(cell => Convert.ToString(cell, CultureInfo.InvariantCulture))))
            .ToList();
        var at = random.Next(1, lines.Count);
        var (line, cut) = (lines[at], random.Next(1, lines[at].LastIndexOf(',')));
        string[] damaged = random.Next(7) switch
        {
            0 => [],
            1 => [line, line],
            2 => [line[..cut]],
            3 => [line.Insert(cut, "\"")],
            4 => [line.Insert(line.LastIndexOf(',') + 1, "-")],
            5 => [line.Insert(cut, ",")],
            _ => [line.Insert(line.LastIndexOf(',') + 1, "z")],
        };
        var path = Save(string.Join('\n', [.. lines[..at], .. damaged, .. lines[(at + 1)..], ""]));
        try
        {
            Assert.NotEmpty(MortalityData.Read(new MortalitySource { Data = path }).Warnings);
        }
        catch (InvalidInputException fault)
        {
            Assert.Equal(path, fault.File);
        }
    }

    private static T Pick<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];

    private static Cell[] Experience(Random random)
    {
        var (years, ages) = (
            Enumerable.Range(random.Next(1900, 2020), random.Next(3, 7)),
            Enumerable.Range(random.Next(100), random.Next(3, 9)));
        return
        [
            .. from year in years from age in ages select new Cell(
                year, age, random.Next(20_000) + 0.25, random.Next(5_000_000, 200_000_000) / 100.0),
        ];
    }

    private static object[][] Long(Cell[] cells) =>
        [
            ["Year", "Age", "Deaths", "Exposure"],
            .. cells.Select(cell => new object[] { cell.Year, cell.Age, cell.Deaths, cell.Exposure }),
        ];

    private static byte[] Saved(object[][] table, Random random)
    {
        bool Sometimes() => random.Next(3) == 0;
        var (order, rows, upper) = (Enumerable.Range(0, table[0].Length).ToArray(), table[1..], Sometimes());
        random.Shuffle(Sometimes() ? order : []);
        random.Shuffle(Sometimes() ? rows : []);
        object[] header = [.. table[0].Select(name => upper ? ((string)name).ToUpperInvariant() : name)];
        List<object[]> grid = [.. rows.Prepend(header).Select(row => order.Select(i => row[i]).ToArray())];
        grid = Sometimes() ? [.. grid.Select((row, i) => row.Append(i == 0 ? "Remark" : "café").ToArray())] : grid;
        grid.InsertRange(random.Next(1, grid.Count), Sometimes() ? [[]] : []);
        grid.InsertRange(0, Sometimes() ? [["Données by year, age and sex"], []] : []);
        grid.AddRange(Sometimes() ? [[], ["Source: our own records 2024"]] : []);
        if (random.Next(5) == 0)
        {
            var asText = Sometimes();
            return Workbook(
                ("Notes", [["Read me"]]),
                (
                    "Data",
                    grid.Select(
                        row =>
                            row.Select(cell => asText ? Convert.ToString(cell, CultureInfo.InvariantCulture)! : cell)
                                .ToArray())));
        }

        var (separator, comma, grouped, quoted) = (
            Pick(random, ",", ";", "\t", "   ", ", "), Sometimes(), Sometimes(), Sometimes());
        var format = new NumberFormatInfo
        {
            NumberDecimalSeparator = comma ? "," : ".",
            NumberGroupSeparator = Pick(random, comma ? "." : ",", "\u00A0", "'"),
        };
        string Text(object cell) =>
            (
                cell is double number
                    ? number.ToString(grouped ? "#,##0.0#####" : "0.0#####", format)
                    : $"{cell}") is var text
            && (quoted || text.Contains(separator[0]) && separator[0] != ' ') ? $"\"{text}\"" : text;
        var (end, encoding) = (Pick(random, "\n", "\r\n", "\r"), Pick(random, Encodings));
        var text = string.Join(end, grid.Select(row => string.Join(separator, row.Select(Text))))
            + (Sometimes() ? "" : end);
        return [.. encoding.Preamble, .. encoding.GetBytes(text)];
    }

    private sealed record Cell(int Year, int Age, double Deaths, double Exposure);
}
