using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;

namespace Longevity.Files;

/// <summary>
/// Reads .xlsx (ECMA-376). The Excel library cannot serve here: it visits every empty cell, gives a formula with no
/// saved value or a newer error as a blank, and parses text that stands in a cell formatted for dates.
/// </summary>
internal sealed partial class XmlWorkbook(InputFile file)
{
    private readonly List<string> strings = [];
    private readonly List<Style> styles = [];
    private bool from1904;

    /// <summary>
    /// Whether the workbook asks to be calculated when it is opened, as those written by programs do.
    /// </summary>
    private bool uncalculated;

    private enum Style
    {
        Plain,
        PerCent,
        Date,
    }

    public static IEnumerable<Sheet> Sheets(InputFile file)
    {
        var workbook = new XmlWorkbook(file);
        foreach (var (name, path) in workbook.Open())
        {
            var sheet = new Sheet(name, workbook.from1904);
            sheet.Preview = sheet.Rows = Workbook.Guarded(file, workbook.Rows(sheet, path));
            yield return sheet;
        }
    }

    /// <summary>What a number format prints as it stands: quoted, escaped and bracketed text.</summary>
    [GeneratedRegex("\"[^\"]*\"|[\\\\_*].|\\[[^]]*]")]
    private static partial Regex Literals();

    /// <summary>A day, month, year, hour or second that comes before any digit of a number.</summary>
    [GeneratedRegex("^(?!standard)[^0#?;]*[dmyhs]", RegexOptions.IgnoreCase)]
    private static partial Regex DateCode();

    [GeneratedRegex("_x([0-9A-Fa-f]{4})_")]
    private static partial Regex Escapes();

    private static int Whole(ReadOnlySpan<char> text) => int.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>The row from 1 and the column from 0 of a reference such as B7.</summary>
    private static (int Row, int Column) Place(ReadOnlySpan<char> reference)
    {
        var (at, column) = (0, 0);
        for (; at < 4 && char.IsAsciiLetter(reference[at]); at++)
        {
            column = (26 * column) + char.ToUpperInvariant(reference[at]) - 'A' + 1;
        }

        return (Whole(reference[at..]), column - 1);
    }

    private static Style StyleOf(int id, string? format) => (format, id) switch
    {
        (null, 9 or 10) => Style.PerCent,
        (null, (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 45 and <= 47) or (>= 50 and <= 58)) => Style.Date,
        (null, _) => Style.Plain,
        _ when DateCode().IsMatch(Literals().Replace(format, "")) => Style.Date,
        _ => Sheet.ShowsPerCent(format) ? Style.PerCent : Style.Plain,
    };

    /// <summary>Reads what the sheets share, and gives the name and the part of each.</summary>
    private List<(string Name, string Path)> Open()
    {
        using var archive = new ZipArchive(file.Open());
        var (parts, sheets) = (new Dictionary<string, string?>(), new List<(string, string)>());
        var (stringsPath, stylesPath) = ("xl/sharedStrings.xml", "xl/styles.xml");
        using var links = XmlPart.Open(file, archive, "xl/_rels/workbook.xml.rels");
        while (links.Next())
        {
            if (links["Target"]?.Replace('\\', '/') is { } target)
            {
                var (path, type) =
                    (target is ['/', .. var rooted] ? rooted : "xl/" + target, Path.GetFileName(links["Type"]));
                parts[links["Id"] ?? ""] = type == "worksheet" ? path : null;
                (stringsPath, stylesPath) =
                    (type == "sharedStrings" ? path : stringsPath, type == "styles" ? path : stylesPath);
            }
        }

        using var book = XmlPart.Open(file, archive, "xl/workbook.xml");
        while (book.Next())
        {
            from1904 |= book.Name == "workbookPr" && book.IsSet("date1904");
            uncalculated |= book.Name == "calcPr" && book.IsSet("fullCalcOnLoad");
            if (book.Name == "sheet" && parts.GetValueOrDefault(book.Prefixed("id") ?? "") is { } path)
            {
                sheets.Add((book["name"] ?? "", path));
                Workbook.CheckSheets(file, sheets.Count);
            }
        }

        ReadIfThere(archive, stringsPath, ReadStrings);
        ReadIfThere(archive, stylesPath, ReadStyles);
        return sheets;
    }

    private void ReadIfThere(ZipArchive archive, string path, Action<XmlPart> read)
    {
        using var part = XmlPart.Find(archive, path) is null ? null : XmlPart.Open(file, archive, path);
        if (part is not null)
        {
            read(part);
        }
    }

    private void ReadStrings(XmlPart part)
    {
        while (part.Next())
        {
            if (part.Name == "si")
            {
                strings.Add(RichText(part));
            }
        }
    }

    private void ReadStyles(XmlPart part)
    {
        var (formats, section) = (new Dictionary<int, string?>(), "");
        while (part.Next())
        {
            section = part.Depth == 1 ? part.Name : section;
            var id = Whole(part["numFmtId"] ?? "0");
            if ((section, part.Name) is ("numFmts", "numFmt"))
            {
                // Excel allows a format 255 characters.
                formats[id] = part["formatCode"] is { Length: <= 1000 } code ? code : null;
            }
            else if ((section, part.Name) is ("cellXfs", "xf"))
            {
                styles.Add(StyleOf(id, formats.GetValueOrDefault(id)));
            }
        }
    }

    /// <summary>The runs of a string, without any guide to their pronunciation.</summary>
    private string RichText(XmlPart part)
    {
        var (runs, length, depth, guide) = (new List<string>(1), 0, part.Depth, false);
        while (part.Next(depth))
        {
            guide = part.Depth == depth + 1 ? part.Name == "rPh" : guide;
            if (part.Name == "t" && !guide)
            {
                runs.Add(part.Text());
                length += length + runs[^1].Length <= Limits.LineLength ? runs[^1].Length : throw file.RowTooLong(null);
            }
        }

        var text = string.Concat(runs);
        return text.Contains("_x", StringComparison.Ordinal)
            ? Escapes().Replace(text, code => $"{(char)Convert.ToInt32(code.Groups[1].Value, 16)}")
            : text;
    }

    private IEnumerable<Row> Rows(Sheet sheet, string path)
    {
        using var archive = new ZipArchive(file.Open());
        using var part = XmlPart.Open(file, archive, path);
        var (row, merges, length) = (new Row(), new List<Merge>(), 0L);
        while (part.Next())
        {
            if (part.Name == "mergeCell" && part["ref"]?.Split(':') is [var from, var to])
            {
                merges.Add(new(Place(from).Row, Place(from).Column, Place(to).Row, Place(to).Column));
            }
            else if (part is { Name: "row", Depth: 2 } && Fill(sheet, part, row))
            {
                // One shared string may stand in any number of cells.
                yield return (length += row.Length) <= file.Limit * Limits.Unpacking ? row
                    : throw Workbook.TooLarge(file);
            }
        }

        sheet.Merges = merges;
    }

    private bool Fill(Sheet sheet, XmlPart part, Row row)
    {
        var line = part["r"] is { } number ? Whole(number) : row.Line + 1;
        row.Start(line > row.Line ? line : throw new InvalidDataException(), part.IsSet("hidden") || part["ht"] == "0");
        for (var (depth, next) = (part.Depth, 0); part.Next(depth);)
        {
            if (part.Name == "c")
            {
                var column = part["r"] is { } reference ? Place(reference).Column : next;
                next = column >= next ? column + 1 : throw new InvalidDataException();
                if (Value(sheet, part) is ({ Length: > 0 } text, var kind))
                {
                    var fits = column < Limits.Columns && row.Length + text.Length <= Limits.LineLength;
                    row.Put(column, fits ? text : throw file.RowTooLong(line), kind);
                }
            }
        }

        return row.Count > 0;
    }

    private (string? Text, CellKind Kind) Value(Sheet sheet, XmlPart part)
    {
        var (type, style, depth, formula) = (part["t"], Whole(part["s"] ?? "0"), part.Depth, false);
        string? value = null;
        while (part.Next(depth))
        {
            formula |= part.Name == "f";
            value = part.Name switch { "v" => part.Text(), "is" => RichText(part), _ => value };
        }

        // A program that cannot calculate saves no value, or else a zero or a blank in its place.
        if (formula && (value is null || (value == "" && type != "str") || (uncalculated && value is ("" or "0"))))
        {
            return (Sheet.Unsaved, CellKind.Text);
        }

        sheet.IsStale |= formula && uncalculated;
        return (type, value) switch
        {
            ("e", _) => (Sheet.Error(value) is null ? $"#{value?.TrimStart('#')}!" : value, CellKind.Text),
            (_, null or "") => default,
            ("s", _) => (strings[Whole(value)], CellKind.Text),
            ("b", _) => (value == "1" ? "True" : "False", CellKind.Text),
            ("d", _) => (value.Split('T')[0], CellKind.Text),
            (null or "n", _)
                when double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) =>
                Number(number, styles.ElementAtOrDefault(style)),
            _ => (value, CellKind.Text),
        };
    }

    private (string Text, CellKind Kind) Number(double number, Style style) =>
        style == Style.Date && number is >= 0 and < 2e6
        ? (Sheet.Day(number, from1904).ToString("O", CultureInfo.InvariantCulture), CellKind.Text)
        : (number.ToString(CultureInfo.InvariantCulture), style == Style.PerCent ? CellKind.Fraction : CellKind.Number);
}
