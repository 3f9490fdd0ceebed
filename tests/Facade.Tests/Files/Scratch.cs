using System.Globalization;
using System.IO.Compression;
using System.Security;
using System.Text;

namespace Longevity.Tests.Files;

/// <summary>A temporary folder of input files.</summary>
public abstract class Scratch : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("longevity-").FullName;
    private int count;

    public void Dispose()
    {
        Directory.Delete(folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>Asserts that reading is refused with a message that holds each phrase.</summary>
    protected static InvalidInputException Refused(Func<object> read, params string[] phrases)
    {
        var fault = Assert.Throws<InvalidInputException>(read);
        Assert.All(phrases, phrase => Assert.Contains(phrase, fault.Message));
        return fault;
    }

    protected string Save(string text, string? name = null) => Save(Encoding.UTF8.GetBytes(text), name);

    protected string Save(byte[] bytes, string? name = null)
    {
        var path = Path.Combine(folder, name ?? $"{++count}.txt");
        File.WriteAllBytes(path, bytes);
        return path;
    }

    /// <summary>The lines of a synthetic table for ages 60 to 110, each made from its age and its q.</summary>
    protected static string Lines(string header, Func<int, double, FormattableString> line) => header + "\n"
        + string.Concat(Enumerable.Range(60, 51).Select(age => FormattableString.Invariant(line(age, Q(age))) + "\n"));

    protected static double Q(int age) => Math.Round(0.01 * Math.Pow(1.09, age - 65), 6);

    protected static double Survivors(int age) =>
        Enumerable.Range(60, age - 60).Aggregate(1.0, (alive, each) => alive * (1 - Q(each)));

    /// <summary>
    /// A workbook. A cell is text, a double, a date, a decimal for a number that is shown as per cent, a
    /// <see cref="CellError"/> or <see cref="Xml"/>.
    /// </summary>
    protected static byte[] Workbook(params (string Name, IEnumerable<object[]> Rows)[] sheets) =>
        Zip(Parts("", [.. sheets.Select(sheet => (sheet.Name, SheetData(sheet.Rows)))]));

    protected static string SheetData(IEnumerable<object[]> rows) =>
        $"<sheetData>{string.Concat(rows.Select(Row))}</sheetData>";

    /// <summary>
    /// The parts of a workbook with these settings and the XML of these sheets. Style 1 is per cent and 2 a date, and
    /// shared string 0 is "amount".
    /// </summary>
    protected static (string Name, string Text)[] Parts(string settings, params (string Name, string Xml)[] sheets)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        var numbered = sheets.Index().ToArray();
        var links = numbered.Select(
            sheet =>
                $"<Relationship Id='r{sheet.Index}' Type='{Office}/worksheet' Target='worksheets/{sheet.Index}.xml'/>");
        var names = numbered.Select(
            sheet => $"<sheet name='{sheet.Item.Name}' sheetId='{sheet.Index + 1}' r:id='r{sheet.Index}'/>");
        return
        [
            (
                "xl/workbook.xml",
                $"<workbook {Main} xmlns:r='{Office}'>{settings}<sheets>{string.Concat(names)}</sheets></workbook>"),
            (
                "xl/_rels/workbook.xml.rels",
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + $"{string.Concat(links)}<Relationship Id='s' Type='{Office}/styles' "
                + "Target='styles.xml'/></Relationships>"),
            (
                "xl/styles.xml",
                $"<styleSheet {Main}><numFmts><numFmt numFmtId='164' formatCode='[$-809]d\\ mmm\\ yyyy'/></numFmts>"
                + "<cellXfs><xf numFmtId='0'/><xf numFmtId='10'/><xf numFmtId='164'/></cellXfs></styleSheet>"),
            ("xl/sharedStrings.xml",
                $"<sst {Main}><si><r><t>amo</t></r><r><t>unt</t></r><rPh><t>x</t></rPh></si></sst>"),
            .. numbered.Select(
                sheet => ($"xl/worksheets/{sheet.Index}.xml", $"<worksheet {Main}>{sheet.Item.Xml}</worksheet>")),
        ];
    }

    protected static byte[] Zip(params (string Name, string Text)[] entries)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in entries)
            {
                using var writer = new StreamWriter(archive.CreateEntry(name).Open());
                writer.Write(text);
            }
        }

        return bytes.ToArray();
    }

    private static string Row(object[] cells) => $"<row>{string.Concat(cells.Select(Cell))}</row>";

    private static string Cell(object value) => value switch
    {
        string text => $"<c t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
        Xml xml => xml.Text,
        CellError error => $"<c t='e'><v>{error.Code}</v></c>",
        DateTime date => string.Create(CultureInfo.InvariantCulture, $"<c s='2'><v>{date.ToOADate()}</v></c>"),
        _ => string.Create(CultureInfo.InvariantCulture, $"<c s='{(value is decimal ? 1 : 0)}'><v>{value}</v></c>"),
    };

    protected sealed record CellError(string Code);

    /// <summary>A cell as it stands in the file.</summary>
    protected sealed record Xml(string Text);
}
