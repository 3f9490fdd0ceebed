using System.Globalization;
using System.Text;
using static System.FormattableString;

namespace Longevity.Tests.Files;

public class ExperienceFileTests : Scratch
{
    private const string Long = "year,age,deaths,exposure\n2000,60,1,100\n2000,61,2,200\n2001,60,3,300\n"
        + "2001,61,4,400\n";

    public const string Wonder = """
        "Notes"	"Year"	"Year Code"	"Sex"	"Sex Code"	"Single-Year Ages"	"Single-Year Ages Code"	Deaths	Population
        	"2000"	"2000"	"Male"	"M"	"60 years"	"60"	Suppressed	100
        	"2000"	"2000"	"Male"	"M"	"61 years"	"61"	2	200
        	"2000"	"2000"	"Male"	"M"	"Not Stated"	"NS"	1	Not Applicable
        "Total"	"2000"	"2000"	"Male"	"M"			3	300
        	"2000"	"2000"	"Female"	"F"	"61 years"	"61"	7	700
        "Total"							10	1000
        "---"
        "Dataset: synthetic, 2000"
        """;

    public const string Lexis = "Year Age Cohort Deaths Exposure\n2000 61 1939 0.5 90\n2000 61 1938 1.5 110\n"
        + "2000 62 1938 1 80\n2000 62 1937 1 70\n2000 63+ . 5 50\n";

    [Fact]
    public void Lexis_triangles_add_up_only_as_counts_and_in_pairs()
    {
        Refused(() => Data(Lexis.Replace("2000 62 1937 1 70\n", "")), "line 4", "one of its two Lexis triangles");
        Refused(() => Data(Lexis.Replace("1937", "1938")), "duplicate");
        Refused(() => Data(Lexis.Replace("Exposure", "mx")), "only deaths and exposures add up");
        Refused(() => Data(Lexis.Replace("0.5", "-0.5")), "negative");
    }

    [Fact]
    public void One_workbook_may_have_a_sheet_for_each_quantity()
    {
        static object[][] Sheet(double value) => [["Year", "Age", "Female", "Male"], [2000, 61, 7, value]];
        var path = Save(Workbook(("Death rates", Sheet(0.5)), ("Population", Sheet(200)), ("Deaths", Sheet(2))));
        var data = MortalityData.Read(new MortalitySource { Data = path, Sex = Sex.Male });
        Assert.Equal((2.0, 200.0), data.Cell(61, 2000));
        Assert.Matches("D \"Male\" of sheet \"Deaths\".*sheet \"Population\"", data.Source);
    }

    [Fact]
    public void A_database_pair_is_read_by_sex_with_its_open_age_and_missing_values()
    {
        var (deaths, exposures) = (
            Hmd("Utopia, Deaths (period 1x1)", 2, 3, 4, 5),
            Hmd("Utopia, Exposure to risk (period 1x1)", 20, 30, 40, double.NaN));
        var data = MortalityData.Read(deaths, exposures, Sex.Male);
        Assert.Equal((new AgeRange(109, 110), new YearRange(2000, 2001), Sex.Male), (data.Ages, data.Years, data.Sex));
        Assert.Equal(
            ((3.0, 30.0), (4.0, 40.0), null), (data.Cell(110, 2000), data.Cell(109, 2001), data.Cell(110, 2001)));
        Assert.Contains("age 110 in 2001", Assert.Single(data.Select(years: new(2001, 2001)).Warnings));
        Assert.Equal((6.0, 60.0), MortalityData.Read(deaths, exposures, Sex.Female).Cell(110, 2000));
        Assert.Equal(
            [Sex.Male, Sex.Female, Sex.Total], MortalityData.SexesIn(new() { Deaths = deaths, Exposures = exposures }));
        Refused(() => MortalityData.Read(deaths, exposures), "sex", "female, male, total");
    }

    [Fact]
    public void Any_two_of_deaths_exposures_and_rates_will_do()
    {
        var (source, rates) = (
            new MortalitySource { Sex = Sex.Male }, Hmd("Utopia, Death rates (period 1x1)", 0.5, 0.25, 0.5, 0.5));
        Assert.Equal(
            (3.0, 12.0),
            MortalityData.Read(source with { Deaths = Hmd(null, 2, 3, 4, 5), Rates = rates }).Cell(110, 2000));
        Assert.Equal(
            (7.5, 30.0),
            MortalityData.Read(source with { Exposures = Hmd(null, 20, 30, 40, 50), Rates = rates }).Cell(110, 2000));
        Assert.Equal(
            100 * Math.Log(2), Data("year,age,qx,exposure\n2000,60,0.5,100\n").Cell(60, 2000)!.Value.Deaths, 1e-12);
        Assert.Equal((10.0, 95.0), Data("year,age,deaths,initial exposure\n2000,60,10,100\n").Cell(60, 2000));
        Assert.Equal((10.0, 1500.0), Data("year,age,deaths,exposure (thousands)\n2000,60,10,1.5\n").Cell(60, 2000));
        Refused(() => MortalityData.Read(source with { Rates = rates }), "too few files");
    }

    [Fact]
    public void Exposure_is_the_mean_of_two_populations_of_one_territory()
    {
        var deaths = Save("year,age,deaths\n1958,60,1\n1959,60,2\n1960,60,3\n");
        var populations = Save(
            "Utopia, Population size (abridged)\tLast modified: 2020\n\nYear Age Male\n1958 60 100\n1959- 60 110\n"
                + "1959+ 60 200\n1960 60 220\n");
        var data = MortalityData.Read(deaths, populations);
        Assert.Equal(
            (new YearRange(1958, 1959), (1.0, 105.0), (2.0, 210.0)),
            (data.Years, data.Cell(60, 1958), data.Cell(60, 1959)));
        Assert.Contains(data.Warnings, warning => warning.Contains("only ages 60 in 1958-1959"));
    }

    [Theory]
    [InlineData("\"\",\"Year\",\"Age\",\"Dx\",\"Ex\"\n\"1\",2000,60,1,100\n\"2\",2000,61,2,200\n")]
    [InlineData("\"Year\" \"Age\" \"Deaths\" \"Exposure\"\n\"1\" 2000 60 1 100\n\"2\" 2000 61 2 200\n")]
    [InlineData(
        "sep=;\nYear;Age;Expected deaths;Deaths;Exposure\n;years;;;\n2000.0;60;9;1;100\n2000;61;9;2,0;2E2\n"
            + "Total;;18;3;300\n")]
    [InlineData("year,age,deaths,exposure\n2000,60,1,100\n2000,61,2,200\nTotal,121,3,300\n")]
    [InlineData("Sex,Year,Age,Deaths,Exposure\nF,2000,61,7,70\nM,2000,61,2,200\n")]
    [InlineData("year,age,deaths_f,deaths_m,exposure_f,exposure_m\n2000,61,7,2,70,200\n")]
    [InlineData(",,Deaths,,Exposure,\nYear,Age,Female,Male,Female,Male\n2000,61,7,2,70,200\n")]
    [InlineData("| Year | Age | Deaths | Exposure |\n|---|---|---|---|\n| 2000 | 61 | 2 | 200 |\n")]
    [InlineData(",Deaths,,Exposure,\nAge,2000,2001,2000,2001\n61,2,3,200,300\n")]
    [InlineData(Wonder)]
    [InlineData(Lexis)]
    public void Other_layouts_give_the_same_cell(string text) =>
        Assert.Equal(
            (2.0, 200.0), MortalityData.Read(new MortalitySource { Data = Save(text), Sex = Sex.Male }).Cell(61, 2000));

    [Fact]
    public void A_matrix_from_R_and_sheets_named_after_their_content_are_read()
    {
        var deaths = Save("\"X2000\" \"X2001\"\n\"60\" 1 3\n\"61\" 2 4\n");
        var book = Save(
            Workbook(
                ("Exposures", [["", 60, 61], [2000, 100, 200], [2001, 300, 400]]),
                ("Deaths", [["", 2000, 2001], [60, 1, 3], [61, 2, 4]])));
        Assert.Equal((2.0, 200.0), MortalityData.Read(deaths, book).Cell(61, 2000));
        Assert.Equal((3.0, 300.0), MortalityData.Read(book, book).Cell(60, 2001));
    }

    [Fact]
    public void Experience_with_no_year_column_takes_the_one_year_given()
    {
        var source = new MortalitySource { Data = Save("age,deaths,exposure\n60,1,100\n") };
        Refused(() => MortalityData.Read(source), "no calendar years");
        Assert.Equal((1.0, 100.0), MortalityData.Read(source with { Years = new(2020, 2020) }).Cell(60, 2020));
    }

    [Theory]
    [InlineData("2000,61,2,200", "2000,61,-2,200", "line 3", "negative")]
    [InlineData("2000,61,2,200", "2000,61,two,200", "line 3", "\"two\" is not a number")]
    [InlineData("2000,61,2,200", "2000,61,2,\"1,234\"", "line 3", "ambiguous")]
    [InlineData("2000,61,2,200", "2000,61,2,200,5", "line 3", "5 cells")]
    [InlineData("2000,61,2,200", "2000,61,\"2,200", "line 3", "quotation mark")]
    [InlineData("2000,61,2,200", "2000,60,2,200", "line 3", "duplicate of line 2")]
    [InlineData("2000,61,2,200", "2000,61-64,2,200", "line 3", "ages are grouped")]
    [InlineData("2000,61,2,200", "2000-2004,61,2,200", "line 3", "years are grouped")]
    [InlineData("2000,61,2,200", "2000,sixty,2,200", "line 3", "whole age")]
    [InlineData("2000,61,2,200", "2000,131,2,200", "line 3", "0 to 130")]
    [InlineData("2001,61,4,400\n", "", "line 4", "truncated")]
    [InlineData("4,400\n", "4", "line 5", "truncated")]
    [InlineData("year", "cohort", "line 1", "cohort")]
    [InlineData("deaths,exposure", "exposure,deaths", "", "swapped")]
    [InlineData("exposure", "premium", "", "deaths alone")]
    public void A_fault_is_named_with_its_line(string sound, string damaged, string line, string cause) =>
        Refused(() => Data(Long.Replace(sound, damaged)), line, cause);

    [Fact]
    public void A_bad_value_outside_the_selection_is_only_a_warning()
    {
        var data = MortalityData.Read(
            new MortalitySource { Data = Save(Long.Replace("2,200", "x,200")), Years = new(2001, 2001) });
        Assert.Equal((4.0, 400.0), data.Cell(61, 2001));
        Assert.Contains("line 3", Assert.Single(data.Warnings));
        Refused(
            () => MortalityData.Read(new MortalitySource { Data = Save(Long), Years = new(2000, 2005) }), "2000-2001");
    }

    [Fact]
    public void A_file_that_is_cut_within_its_last_number_is_warned_of()
    {
        var text = "year,age,deaths,exposure\n"
            + string.Join('\n', Enumerable.Range(60, 8).Select(age => Invariant($"2000,{age},5,1000.25")));
        Assert.Empty(Data(text).Warnings);
        Assert.Contains("truncated", Assert.Single(Data(text[..^4]).Warnings));
    }

    [Fact]
    public void Files_that_do_not_belong_together_are_refused()
    {
        var (deaths, exposures) = (
            Hmd("Utopia, Total Population, Deaths (period 1x1)", 2, 3, 4, 5),
            Hmd("Utopia, Exposure to risk (period 1x1)", 9, 9, 9, 9));
        Assert.NotNull(MortalityData.Read(deaths, exposures, Sex.Male));
        Refused(() => MortalityData.Read(exposures, deaths, Sex.Male), "swapped");
        Refused(
            () => MortalityData.Read(deaths, Hmd("Erewhon, Exposure to risk (period 1x1)", 9, 9, 9, 9), Sex.Male),
            "Utopia",
            "Erewhon");
        Refused(
            () => MortalityData.Read(deaths, Hmd("Utopia, Exposure to risk (cohort 1x1)", 9, 9, 9, 9), Sex.Male),
            "cohort file");
        Refused(
            () =>
                MortalityData.Read(
                    Save("Males\nyear,age,deaths\n2000,60,1\n"), Save("Females\nyear,age,exposure\n2000,60,9\n")),
            "nothing for the sex male");
        Refused(() => Data("year,age,deaths,exposure\n2000,60,1,9\n2000,65,1,9\n2000,70,1,9\n"), "grouped");
    }

    [Fact]
    public void What_is_not_data_is_named()
    {
        Refused(() => Data("\n<!DOCTYPE html><html><form>Log in</form></html>"), "login page");
        Refused(() => Data(""), "empty");
        Refused(() => Data("year,age,deaths,exposure\n"), "no rows");
        Refused(() => Data("Nothing to see"), "no header row");
        Refused(() => LifeTable.Read(Save(Zip(("Deaths_1x1.txt", Long)))), "zip archive");
        Refused(() => LifeTable.Read(Save(Workbook(("A", [["age", "q"]]))[..300])), "truncated");
        Refused(() => LifeTable.Read(Save(Long) + ".absent"), "no such file");
        Assert.Throws<ArgumentNullException>(() => MortalityData.Read(null!, "exposures"));
    }

    [Fact]
    public void A_file_past_a_limit_is_refused_before_it_is_read()
    {
        var large = Save("year");
        using (var stream = File.OpenWrite(large))
        {
            stream.SetLength(129L << 20);
        }

        Refused(() => LifeTable.Read(large), "limit of 128 MiB");
        Refused(() => Data(Long + new string(',', 20_000)), "line 6", "16384 cells");
        var packed = Workbook(("A", [["age", "q"]]));
        // The unpacked size of the last entry, in the archive's directory.
        BitConverter.TryWriteBytes(packed.AsSpan(packed.AsSpan().LastIndexOf("PK\x01\x02"u8) + 24), 300 << 20);
        Refused(() => LifeTable.Read(Save(packed)), "unpacks to more than the limit of 256 MiB");
    }

    [Fact]
    public async Task Neither_numbers_nor_messages_follow_the_machine_s_culture() => await Task.Run(() =>
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = culture;
        Assert.Equal((1.5, 100.125), Data("year,age,deaths,exposure\n2000,60,1.5,100.125\n").Cell(60, 2000));
        Assert.Equal([0.125], LifeTable.Read(Save(Workbook(("A", [["age", "q (%)"], [60, 12.5]])))).Rates);
        Refused(() => Data("year,age,deaths,exposure\n2000,60,-1.5,100\n"), "-1.5 is negative");
    });

    [Fact]
    public void A_job_file_is_decoded_by_the_same_rules()
    {
        byte[] wide = [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes("é\r\na\rb")];
        Assert.Equal("é\na\nb", TextFile.Read(Save(wide)));
        Assert.Equal("é € é", TextFile.Read(Save([0xE9, 0x20, 0x80, 0x20, 0xC3, 0xA9])));
    }

    private MortalityData Data(string text) => MortalityData.Read(new MortalitySource { Data = Save(text) });

    /// <summary>Ages 109 and 110+ in 2000 and 2001. Females have twice the males' values.</summary>
    private string Hmd(string? title, params double[] males) => Save(
        (title is null ? "" : $"{title}, \tLast modified: 01 Jan 2020;  Methods Protocol: v6 (2017)\r\n\r\n")
            + "  Year   Age   Female   Male   Total\r\n"
        + string.Concat(
            males.Select(
                (male, i) =>
                    Invariant(
                        $"  {2000 + (i / 2)}   {(i % 2 == 0 ? "109" : "110+")}   {2 * male}   {male}   {3 * male}\r\n")
                        .Replace("NaN", "."))));
}
