using Longevity.Files;

namespace Longevity.Tests.Files;

/// <summary>Cells that are not what they seem, units, and the limits of a row.</summary>
public class WorkbookTests : Scratch
{
    private const string Recalculate = "<calcPr fullCalcOnLoad='1'/>";

    [Theory]
    [InlineData("count", "<c><f>5+5</f></c>", "", "formula with no saved value")]
    [InlineData("escalation", "<c><f>0.03</f><v></v></c>", "", "formula with no saved value")]
    [InlineData("escalation", "<c><f>0.03</f><v>0</v></c>", Recalculate, "formula with no saved value")]
    [InlineData("timing", "<c t='str'><f>A1</f></c>", "", "formula with no saved value")]
    [InlineData("group", "<c><f>A1</f></c>", "", "formula with no saved value")]
    [InlineData("frequency", "<c t='e'><v>#SPILL!</v></c>", "", "#SPILL!")]
    [InlineData("guarantee", "<c t='e'><v>#GETTING_DATA</v></c>", "", "spreadsheet error")]
    [InlineData("timing", "<c t='e'><v>#N/A</v></c>", "", "spreadsheet error")]
    [InlineData("group", "<c t='e'><v>#REF!</v></c>", "", "spreadsheet error")]
    public void A_cell_that_cannot_be_read_takes_no_default(
        string heading, string cell, string settings, string cause) =>
        Refused(() => BookWith(heading, cell, settings).Rows().ToList(), "line 2", heading, cause);

    [Fact]
    public void A_formula_gives_its_saved_value()
    {
        Assert.Equal(1, BookWith("count", "<c t='str'><f>\"\"</f><v></v></c>").Rows().Single().Count);
        Assert.Equal(0, BookWith("escalation", "<c><f>1-1</f><v>0</v></c>").Rows().Single().Escalation);
        var stale = BookWith("count", "<c><f>5+5</f><v>10</v></c>", Recalculate);
        Assert.Equal(10, stale.Rows().Single().Count);
        Assert.Contains("out of date", Assert.Single(stale.Warnings));
    }

    [Fact]
    public void A_merged_cell_is_refused_only_where_it_covers_a_value_of_a_life()
    {
        var data =
            SheetData([["id", "age", "sex", "amount", "count", "name"], [1, 70, "M", 9, 15], [2, 70, "M", 9], []]);
        List<BookRow> Read(string range) =>
            [.. new BookReader(Sheet($"{data}<mergeCells><mergeCell ref='{range}'/></mergeCells>")).Rows()];
        Refused(() => Read("E2:E3"), "line 3, column \"count\": it is merged into E2");
        Refused(() => Read("D3:E3"), "line 3, column \"count\": it is merged into D3");
        Assert.All(["F2:F3", "D3:D4"], range => Assert.Equal(2, Read(range).Count));
    }

    [Fact]
    public void Hidden_rows_are_counted_and_named()
    {
        var data = SheetData([["id", "age", "sex", "amount"], [1, 70, "M", 9], [2, 70, "M", 9]]);
        var reader =
            new BookReader(Sheet(data.Insert(data.LastIndexOf("<row", StringComparison.Ordinal) + 4, " hidden='1'")));
        Assert.Equal(2, reader.Rows().Count());
        Assert.Contains("hidden or filtered out are counted (1 in all): 3.", Assert.Single(reader.Warnings));
        Assert.StartsWith("the lives of sheet \"A\"", reader.Source);
    }

    [Theory]
    [InlineData("<c s='2' t='inlineStr'><is><t>1950-12-01</t></is></c>", "")]
    [InlineData("<c s='2' t='inlineStr'><is><t>01/12/1950</t></is></c>", "")]
    [InlineData("<c t='d'><v>1950-12-01T00:00:00Z</v></c>", "")]
    [InlineData("<c s='2'><v>18598.5</v></c>", "")]
    [InlineData("<c s='2'><v>17136</v></c>", "<workbookPr date1904='1'/>")]
    [InlineData("<c><v>17136</v></c>", "<workbookPr date1904='true'/>")]
    public void A_date_is_the_same_however_the_workbook_holds_it(string cell, string settings)
    {
        object[] header = ["id", "dob", "sex", new Xml("<c t='s'><v>0</v></c>")];
        var path = Sheet(SheetData([header, [1, new Xml(cell), "M", 9], [2, "23/11/1948", "M", 9]]), settings);
        Assert.Equal(new DateOnly(1950, 12, 1), new BookReader(path).Rows().First().DateOfBirth);
    }

    [Theory]
    [InlineData(false, 18598)]
    [InlineData(true, 17136)]
    public void An_old_workbook_has_its_own_date_system(bool from1904, int serial) => Assert.Equal(
        new DateOnly(1950, 12, 1),
        new BookReader(Save(LegacyWorkbook.Of(from1904, ["id", "dob", "sex", "amount"], [1, serial, "M", 9])))
            .Rows().Single().DateOfBirth);

    [Theory]
    [InlineData("guarantee", "guarantee_months", "36", 3)]
    [InlineData("guarantee", "Garantie (Monate)", "120", 10)]
    [InlineData("guarantee", "Guarantee in weeks", "260", 5)]
    [InlineData("guarantee", "gtee_years", "5", 5)]
    [InlineData("start_age", "NRA months", "780", 65)]
    [InlineData("frequency", "months between payments", "3", 4)]
    [InlineData("frequency", "monthly or yearly", "12", 12)]
    [InlineData("amount", "MonthlyPension", "100", 1200)]
    [InlineData("amount", "annual pension paid monthly", "100", 100)]
    [InlineData("amount", "pension (pence)", "12345", 123.45)]
    [InlineData("amount", "pension £k", "1.5", 1500)]
    public void A_heading_s_unit_is_applied(string name, string heading, string cell, double expected)
    {
        var life = new BookReader(
            Save($"id,age,sex,amount,{heading}\n1,60,M,9,{cell}\n"),
            new() { Columns = new Dictionary<string, string> { [name] = heading } }).Rows().Single();
        Assert.Equal(
            expected,
            name switch
            {
                "guarantee" => life.Guarantee,
                "start_age" => life.StartAge,
                "frequency" => life.Frequency,
                _ => life.Amount,
            });
    }

    [Fact]
    public void Months_are_known_by_a_usual_heading_or_a_row_of_units()
    {
        string[] books = ["guarantee_months\n1,60,M,9,36\n", "guarantee\n,years,,,months\n1,60,M,9,36\n"];
        Assert.All(books, text =>
        {
            var reader = new BookReader(Save("id,age,sex,amount," + text));
            Assert.Equal(3, reader.Rows().Single().Guarantee);
            Assert.Contains(reader.Warnings, warning => warning.Contains("months, and divided by 12"));
        });
    }

    [Fact]
    public void Cost_follows_the_cells_that_exist()
    {
        var far = string.Concat(Enumerable.Range(1_000_000, 48_577).Select(
            line => $"<row r='{line}'><c r='XFD{line}' t='s'><v>0</v></c></row>"));
        var data = SheetData([["age", "qx"], [60, 0.1]]).Replace("</sheetData>", far + "</sheetData>");
        Assert.Equal([0.1], LifeTable.Read(Sheet(data)).Rates);
    }

    [Fact]
    public void A_long_row_is_refused_before_it_is_all_in_memory()
    {
        var filler = new string('x', 100 << 20);
        string[] paths =
        [
            Save("age,qx\n60," + filler), Save("age qx\n60 " + filler), Save($"<XTbML><TableName>{filler}"),
            Sheet(SheetData([["age", "qx"], [60, filler]])), Sheet($"<sheetData note='{filler}'/>"),
        ];
        Assert.All(paths, path =>
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            Refused(() => LifeTable.Read(path), "1048576 characters");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2L * filler.Length);
        });
    }

    [Fact]
    public void A_header_past_the_limit_is_named_as_the_cause() => Refused(
        () => LifeTable.Read(Save(string.Concat(Enumerable.Repeat("A remark\n", 250)) + "age,qx\n60,0.1\n")),
        "first 200 rows");

    private string Sheet(string xml, string settings = "") => Save(Zip(Parts(settings, ("A", xml))));

    private BookReader BookWith(string heading, string cell, string settings = "") =>
        new(Sheet(SheetData([["id", "age", "sex", "amount", heading], [1, 70, "M", 100, new Xml(cell)]]), settings));
}
