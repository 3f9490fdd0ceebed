using Longevity.Files;

namespace Longevity.Tests.Files;

public class BookFileTests : Scratch
{
    private static readonly BookOptions In2026 = new() { Date = new(2026, 1, 1) };

    [Fact]
    public void Both_sexes_on_one_set_of_rates_get_a_warning()
    {
        var one = Projection.FromTable(new LifeTable(65, [0.5, 1]), 2028, Improvement.Flat(0), Closure.None);
        var two = Projection.BySex(one, one);
        var study = new RiskStudy
        {
            Book = Book.Read(Save("id,age,sex,amount\n1,65,M,100\n2,65,F,100\n")),
            Projections =
            [
                ("one", one),
                ("two", two),
                ("mixed", Projection.Mix([(0.5, two), (0.5, two)])),
                ("half", Projection.Mix([(0.5, one), (0.5, two)])),
            ],
            Curve = DiscountCurve.Flat(0),
        };
        var warned = study.Run().Warnings.Where(warning => warning.Contains("both sexes"));
        Assert.Equal(["one", "half"], warned.Select(warning => warning.Split(':')[0]));
    }

    [Fact]
    public void A_study_takes_the_date_of_its_book_and_refuses_another()
    {
        var (path, date) = (Save("id,age,sex,amount\n1,65,M,100\n"), new DateOnly(2030, 1, 1));
        var table = new LifeTable(65, [0.5, 1]);
        var study = new RiskStudy
        {
            Book = Book.Read(path, new() { Date = date }),
            Projections = [("table", Projection.FromTable(table, 2028, Improvement.Flat(0.1), Closure.None))],
            Curve = DiscountCurve.Flat(0),
        };
        Assert.Equal(100 * (1 - (0.5 * 0.9 * 0.9)), study.Run().Books[0].Total.BestEstimate, 1e-9);
        Refused(() => (study with { Options = new() { Date = date.AddDays(1) } }).Run(), "2030-01-02", "2030-01-01");
    }

    [Fact]
    public void Every_column_is_read_and_a_blank_takes_its_default()
    {
        var rows = Read(
            "id,age,sex,amount,count,frequency,timing,escalation,start_age,guarantee,"
            + "spouse_fraction,spouse_age,spouse_sex,group,mortality_multiplier\n"
            + "a,60.5,male,1200,3,12,advance,0.025,65,5,0.5,58,female,North,1.125\n"
            + "b,70,F,900,,,,,,,,,,,");
        Assert.Equal(
            new BookRow(
                2,
                "a",
                60.5,
                null,
                Sex.Male,
                1200,
                3,
                12,
                true,
                0.025,
                65,
                5,
                0.5,
                58,
                null,
                Sex.Female,
                "North",
                1.125),
            rows[0]);
        Assert.Equal(
            new BookRow(3, "b", 70, null, Sex.Female, 900, 1, 1, false, 0, null, 0, 0, null, null, null, null, 1),
            rows[1]);
    }

    [Fact]
    public void Other_names_a_map_and_currency_signs_are_understood()
    {
        var path = Save(
            "Member No;DOB;Gender;Rente (€);Increase (%);Freq;Name\n7;24.03.1950;w;1.234,50 €;2,5;Monthly;X\n"
                + "Total;;;1.234,50;;;\n");
        var reader = new BookReader(path, Mapping("amount", "rente"));
        var life = Assert.Single(reader.Rows());
        Assert.Equal(
            ("7", new DateOnly(1950, 3, 24), 1234.5, 0.025, 12),
            (life.Id, life.DateOfBirth, life.Amount, life.Escalation, life.Frequency));
        Assert.Collection(
            reader.Warnings,
            unused => Assert.Contains("\"Name\"", unused),
            total => Assert.Contains("skipped: 3", total));
        Refused(() => new BookReader(path), "no column amount", "columns");
        Refused(() => new BookReader(path, Mapping("amout", "rente")), "\"amout\" is not a column");
    }

    [Theory]
    [InlineData("1950-04-03", "1950-01-01")]
    [InlineData("1950/04/03 00:00:00", "19500101")]
    [InlineData("1950-04-03T00:00:00", "1 January 1950")]
    [InlineData("03/04/1950", "13/04/1950")]
    [InlineData("4/3/1950", "4/13/1950")]
    [InlineData("03.04.1950", "01.01.1950")]
    [InlineData("3rd April 1950", "01JAN1950")]
    [InlineData("\"Apr 3, 1950\"", "1950-01-01")]
    [InlineData("03-Apr-50", "1950-01-01")]
    [InlineData("18356", "18357")]
    public void Dates_are_read_in_their_usual_spellings(string date, string other) =>
        Assert.Equal(
            new DateOnly(1950, 4, 3),
            new BookReader(Save($"id,dob,sex,amount\n1,{date},M,1\n2,{other},M,1\n"), In2026).Rows()
                .ToList()[0].DateOfBirth);

    [Fact]
    public void An_ambiguous_date_or_amount_stops_the_reading()
    {
        var path = Save("id,dob,sex,amount\n1,03/04/1950,M,1\n");
        Refused(() => new BookReader(path).Rows().ToList(), "line 2", "either way round", "date-order");
        Assert.Equal(
            new DateOnly(1950, 3, 4),
            new BookReader(path, new() { DateOrder = DateOrder.MonthFirst }).Rows().Single().DateOfBirth);
        Refused(
            () => new BookReader(Save("id,dob,sex,amount\n1,3 Apr 25,M,1\n"), In2026).Rows().ToList(),
            "1925 or 2025");
        Refused(() => Read("id,dob,sex,amount\n1,13/04/1950,M,1\n2,04/13/1950,M,1\n"), "line 3", "month first");
        Refused(() => Read("id;age;sex;amount\n1;60;M;12.000\n"), "12 or 12000");
        Assert.Equal(12_000, Read("id,age,sex,amount\n1,60,M,\"£12,000\"\n2,60,M,\"£1,200.50\"\n")[0].Amount);
        Assert.Equal(12_000, Read("id,age,sex,amount\n1,60,M,\"£12,000\"\n")[0].Amount);
    }

    [Fact]
    public void A_workbook_has_its_own_dates_and_its_errors_are_not_blanks()
    {
        object[] header = ["id", "dob", "sex", "pension", "escalation"];
        var life = new BookReader(Save(Workbook(("Lives", [header, [1, new DateTime(1950, 4, 3), "M", 1.234, 0.03m]]))))
            .Rows().Single();
        Assert.Equal((new DateOnly(1950, 4, 3), 1.234, 0.03), (life.DateOfBirth, life.Amount, life.Escalation));
        Refused(
            () =>
                new BookReader(Save(Workbook(("Lives", [header, [1, "1950-04-03", "M", 1, new CellError("#N/A")]]))))
                    .Rows().ToList(),
            "spreadsheet error");
    }

    [Fact]
    public void Every_bad_row_is_reported_at_once_with_no_more_than_its_bad_cell()
    {
        var reader = new BookReader(Save("""
            id,age,sex,amount,spouse_fraction,escalation,name
            1,65,M,100,,,Private
            1,65,M,100,,,Private
            3,65,X,-5,,,Private
            4,65,F,100,0.5,,Private
            5,,F,100,,3,Private
            6,65,F
            7,99,F,100,,,Private
            """));
        object ReadAll()
        {
            foreach (var life in reader.Rows().Where(life => life.Age > 90))
            {
                reader.Reject(life, BookColumn.Age, "no table covers it", "give another table");
            }

            return reader;
        }

        var fault = Refused(
            ReadAll,
            "6 rows are bad",
            "line 3, column \"id\": \"1\" is a duplicate of line 2",
            "line 4, column \"sex\": \"X\"",
            "line 4, column \"amount\": \"-5\" is negative",
            "line 5, column \"spouse_age\"",
            "line 6, column \"age\"",
            "write 0.03",
            "line 7: the row has 3 cells",
            "line 8, column \"age\": no table covers it");
        Assert.DoesNotContain("Private", fault.Message);
    }

    [Fact]
    public void Only_the_first_fifty_are_listed() => Assert.DoesNotContain(
        "line 52",
        Refused(
            () => Read("id,age,sex,amount\n" + string.Concat(Enumerable.Range(0, 60).Select(id => $"{id},old,M,1\n"))),
            "60 rows are bad",
            "line 51,",
            "and 10 more")
            .Message);

    [Fact]
    public void A_stray_quotation_mark_never_swallows_a_row() =>
        Refused(() => Read("id,age,sex,amount,name\n1,65,M,1,O\"A\n2,65,M,1,O\"B\n"), "line 2", "quotation mark");

    [Fact]
    public void A_life_is_never_taken_for_a_note_or_a_header()
    {
        Refused(() => Read("id,age,sex,amount\n1,65,M,1\n#2,65,,1\nTotal,65,X,1\n"), "line 3", "line 4");
        Assert.Equal(2, Read("id,age,sex,amount,kind,role\nA,65,M,1,pension,member\nB,65,M,1,pension,member\n").Count);
        Assert.Equal(
            [2, 5], Read("id,age,sex,amount,x\r\n1,65,M,1,\"a\r\nb\"\r\n\r\n2,65,M,1,\r\n").Select(life => life.Line));
    }

    private static BookOptions Mapping(string column, string heading) =>
        new() { Columns = new Dictionary<string, string> { [column] = heading } };

    private List<BookRow> Read(string text) => [.. new BookReader(Save(text)).Rows()];
}
