using System.Globalization;
using System.Xml;

namespace Longevity.Files;

/// <summary>Reads XTbML, the XML form of a Society of Actuaries table, with no DTD and no external entity.</summary>
internal sealed class Xtbml(InputFile file, XmlPart xml)
{
    private readonly SoaTables tables = new(file);

    /// <summary>The place on the first axis, within a table that has two.</summary>
    private int? outer;

    public static SoaTables Read(InputFile file)
    {
        using var text = file.OpenText(out var meter);
        while (char.IsWhiteSpace((char)text.Peek()))
        {
            text.Read();
        }

        try
        {
            using var xml = new XmlPart(file, meter, XmlReader.Create(text, XmlPart.Settings));
            return new Xtbml(file, xml).Read();
        }
        catch (XmlException error)
        {
            throw file.Sample.Contains("<!DOCTYPE", StringComparison.Ordinal)
                ? file.Fault("it has a DTD, which is never read", "remove the DOCTYPE declaration")
                : file.Fault(
                    "the XML is damaged or truncated",
                    "download the file again",
                    error.LineNumber > 0 ? error.LineNumber : null);
        }
    }

    private SoaTables Read()
    {
        if (!xml.Next() || !xml.Name.Equals("XTbML", StringComparison.OrdinalIgnoreCase))
        {
            throw file.Fault(
                $"it is XML of the kind {InputFile.Quote(xml.Name)}, not XTbML", "give an XTbML, CSV or .xlsx file",
                xml.Line);
        }

        while (xml.Next())
        {
            Take(tables.Tables.LastOrDefault());
        }

        return tables;
    }

    /// <summary>Notes what an element says.</summary>
    private void Take(SoaTable? table)
    {
        switch (xml.Name)
        {
            case "TableName":
                tables.Name = Content();
                break;
            case "ProviderName":
                tables.Provider = Content();
                break;
            case "ContentType":
                tables.ContentType = Content();
                break;
            case "TableDescription" when table is not null:
                table.Description = Content();
                break;
            case "ScalingFactor" when table is not null:
                table.Scaling = int.TryParse(Content(), CultureInfo.InvariantCulture, out var scaling) ? scaling : 0;
                break;
            case "Y" when table is not null:
                AddValue(table);
                break;
            case "Table":
                tables.Start(xml.Line);
                outer = null;
                break;
            case "AxisDef":
                table?.Axes.Add(xml["id"] ?? "");
                break;
            case "Axis" when xml["t"] is not null:
                outer = Place();
                break;
        }
    }

    private void AddValue(SoaTable table)
    {
        var (line, place, text) = (xml.Line, Place(), Content());
        var value = NumberText.Parse(text).Point;
        var fault = double.IsNaN(value) && text.Length > 0
            ? new CellFault($"{InputFile.Quote(text)} is not a number", "correct it")
            : null;
        table.Cells.Add((outer ?? place, outer is null ? 0 : place, value, line, fault));
    }

    private int Place() => Label.Parse(Row.Trim(xml["t"])) is { Kind: LabelKind.Single } label
        ? label.Value
        : throw file.Fault("an age, year or duration is not a whole number", "correct its attribute t", xml.Line);

    private string Content() => xml.Text().Trim();
}
