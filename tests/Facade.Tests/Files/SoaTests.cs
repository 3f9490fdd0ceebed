namespace Longevity.Tests.Files;

/// <summary>Invented tables in the Society of Actuaries' formats.</summary>
public class SoaTests : Scratch
{
    public const string SelectXml = """
        <?xml version="1.0" encoding="utf-8"?>
        <XTbML><ContentClassification><ContentType>Insured Lives Mortality</ContentType><ProviderName>Us</ProviderName>
        <TableName>Test Female</TableName></ContentClassification>
        <Table><MetaData><ScalingFactor>0</ScalingFactor><AxisDef id="Age"/><AxisDef id="Duration"/></MetaData><Values>
        <Axis t="60"><Axis><Y t="1">0.01</Y><Y t="2">0.02</Y></Axis></Axis>
        <Axis t="61"><Axis><Y t="1">0.03</Y><Y t="2">0.04</Y></Axis></Axis></Values></Table>
        <Table><MetaData><TableDescription>Ultimate</TableDescription><AxisDef id="Age"/></MetaData>
        <Values><Axis><Y t="61">0.1</Y><Y t="62">0.2</Y><Y t="63">0.3</Y></Axis></Values></Table></XTbML>
        """;

    public const string SelectCsv = """
        Table Name:,Test Female,
        Content Type:,Insured Lives Mortality,

        Table # ,1,
        "Row, Column (if applicable)->id:",Age,Duration
        "Row, Column (if applicable)->MaxScaleValue:",61,2

        Row\Column,1,2
        60,0.01,0.02
        61,0.03,0.04

        Table # ,2,
        "Row, Column (if applicable)->id:",Age,
        "Row, Column (if applicable)->MaxScaleValue:",63,

        Row\Column,1,
        61,0.1,
        62,0.2,
        63,0.3,
        """;

    private const string Scale = """
        <XTbML><ContentType>Projection Scale</ContentType><Table><AxisDef id="Age"/><AxisDef id="Year"/>
        <Axis t="60"><Axis><Y t="2001">-0.01</Y><Y t="2002">0.02</Y></Axis></Axis>
        <Axis t="61"><Axis><Y t="2001">0.03</Y><Y t="2002">0.04</Y></Axis></Axis></Table></XTbML>
        """;

    [Theory]
    [InlineData(SelectXml)]
    [InlineData(SelectCsv)]
    public void Select_rates_give_way_to_the_ultimate(string text)
    {
        var path = Save(text);
        var (ultimate, select) = (LifeTable.Read(path), LifeTable.Read(path, new() { SelectAge = 60 }));
        Assert.Equal(
            (new AgeRange(61, 63), new AgeRange(60, 63), Sex.Female), (ultimate.Ages, select.Ages, select.Sex));
        Assert.Equal([0.1, 0.2, 0.3], ultimate.Rates);
        Assert.Equal([0.01, 0.02, 0.2, 0.3], select.Rates);
        Refused(() => LifeTable.Read(path, new() { SelectAge = 62 }), "select-age", "60-61");
        Refused(() => LifeTable.Read(path, new() { Sex = Sex.Male }), "sex", "female");
        Refused(() => LifeTable.Read(Save(text[..^8])), "truncated");
    }

    [Fact]
    public void A_misspelt_axis_is_named()
    {
        var table =
            LifeTable.Read(Save(SelectXml.Replace("Duration", "Duation")), new() { Sheet = "1", SelectAge = 60 });
        Assert.Equal([0.01, 0.02, 0.2, 0.3], table.Rates);
        Assert.Contains("\"Duation\"", Assert.Single(table.Warnings));
        Refused(() => LifeTable.Read(Save(SelectXml.Replace("Duration", "Term")), new() { Sheet = "1" }), "\"Term\"");
    }

    [Fact]
    public void A_select_year_may_be_a_table_of_its_own()
    {
        static string Table(string kind, string values) =>
            $"<Table><TableDescription>Select and Ultimate. Minimum {kind} Age: 60</TableDescription>"
            + $"<AxisDef id='Age'/><Axis>{values}</Axis></Table>";
        var (select, ultimate) = ("<Y t='60'>0.01</Y><Y t='61'>0.02</Y>", "<Y t='60'>0.1</Y><Y t='61'>0.2</Y>");
        var path = Save($"<XTbML>{Table("Select", select)}{Table("Ultimate", ultimate)}</XTbML>");
        Assert.Equal([0.01, 0.2], LifeTable.Read(path, new() { SelectAge = 60 }).Rates);
        Assert.Equal([0.1, 0.2], LifeTable.Read(path).Rates);
    }

    [Fact]
    public void Moved_columns_are_named_as_the_cause() => Refused(
        () => LifeTable.Read(Save("Age,\"Row, Column (if applicable)->id:\"\n1,Row\\Column\n0.01,60\n0.02,61\n")),
        "columns have been moved");

    [Fact]
    public void A_British_select_table_by_attained_age_is_read_along_its_diagonal()
    {
        var british = SelectXml.Replace(">Us<", ">Continuous Mortality Investigation<");
        var table = LifeTable.Read(Save(british), new() { SelectAge = 60 });
        Assert.Equal([0.01, 0.04, 0.2, 0.3], table.Rates);
        Assert.Contains("attained ages", Assert.Single(table.Warnings));
        // A select rate above its row's ultimate rate must belong to an older life.
        Assert.Equal(0.02, LifeTable.Read(Save(british.Replace("0.04", "0.15")), new() { SelectAge = 60 }).Rates[1]);
    }

    [Fact]
    public void A_scaling_factor_divides_the_values() =>
        Assert.Equal(0.0001, LifeTable.Read(Save(SelectXml.Replace(">0<", ">2<")), new() { SelectAge = 60 }).Rates[0]);

    [Fact]
    public void One_of_several_tables_is_chosen_by_number()
    {
        static string Table(string name, string q) =>
            $"<Table><TableDescription>{name}</TableDescription><AxisDef id='Age'/><Axis><Y "
                + $"t='60'>{q}</Y></Axis></Table>";
        var path = Save($"<XTbML>{Table("Employee", "0.1")}{Table("Annuitant", "0.2")}</XTbML>");
        Refused(() => LifeTable.Read(path), "sheet", "2 for \"Annuitant\"");
        Assert.Equal([0.2], LifeTable.Read(path, new() { Sheet = "2" }).Rates);
    }

    [Fact]
    public void A_scale_is_read_by_age_and_year_and_never_taken_for_a_table()
    {
        var scale = Improvement.Read(Save(Scale));
        Assert.Equal(
            (-0.01, 0.03, 0.04, null),
            (scale.Rate(60, 2001), scale.Rate(61, 2001), scale.Rate(99, 2050), scale.Rate(60, 2000)));
        Refused(() => LifeTable.Read(Save(Scale)), "improvement scale, not a life table");
        Refused(() => Improvement.Read(Save(SelectXml)), "not an improvement scale");
        Refused(
            () => LifeTable.Read(Save(SelectXml.Replace("Insured Lives Mortality", "Termination Voluntary"))),
            "not mortality");
    }

    [Fact]
    public void XML_has_no_DTD_and_a_limit_on_nesting()
    {
        Refused(() => LifeTable.Read(Save("<!DOCTYPE XTbML [<!ENTITY q '0.1'>]><XTbML>&q;</XTbML>")), "DTD");
        Refused(() => LifeTable.Read(Save("<XTbML>" + string.Concat(Enumerable.Repeat("<Axis>", 99)))), "32 levels");
        Refused(() => LifeTable.Read(Save(SelectXml.Replace("0.2", "high"))), "line 8", "\"high\"");
    }
}
