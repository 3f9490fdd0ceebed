using System.IO.Compression;
using System.Xml;
using static System.FormattableString;

namespace Longevity.Files;

/// <summary>Walks the elements of XML with no DTD or external entity, within the limits of length and depth.</summary>
internal sealed class XmlPart(InputFile file, MeteredStream meter, XmlReader reader) : IDisposable
{
    /// <summary>Whether the reader is on a node that the walk has not yet seen.</summary>
    private bool ahead;

    public static XmlReaderSettings Settings => new()
    {
        DtdProcessing = DtdProcessing.Prohibit,
        XmlResolver = null,
        CheckCharacters = false,
        CloseInput = true,
    };

    /// <summary>The current element's name, without its prefix.</summary>
    public string Name => reader.LocalName;

    public int Depth => reader.Depth;

    public int Line => ((IXmlLineInfo)reader).LineNumber;

    /// <summary>An attribute of the current element, or null.</summary>
    public string? this[string attribute] => reader.GetAttribute(attribute);

    public static ZipArchiveEntry? Find(ZipArchive archive, string path) => archive.GetEntry(path)
        ?? archive.Entries.FirstOrDefault(
            entry => entry.FullName.Replace('\\', '/').TrimStart('/').Equals(path, StringComparison.OrdinalIgnoreCase));

    /// <summary>A part of a workbook, which must be there.</summary>
    public static XmlPart Open(InputFile file, ZipArchive archive, string path)
    {
        var meter = new MeteredStream(file, (Find(archive, path) ?? throw new InvalidDataException(path)).Open());
        return new(file, meter, XmlReader.Create(meter, Settings));
    }

    /// <summary>
    /// Moves to the next element that is deeper than this. False once the element at that depth ends.
    /// </summary>
    public bool Next(int within = -1)
    {
        for (; ahead ? !reader.EOF : reader.Read(); ahead = false)
        {
            meter.Restart(null);
            if (reader.Depth <= within)
            {
                ahead = true;
                return false;
            }

            if (reader.NodeType == XmlNodeType.Element)
            {
                ahead = false;
                return reader.Depth <= Limits.XmlDepth ? true : throw file.Fault(
                    Invariant($"it is nested past the limit of {Limits.XmlDepth} levels"), "check the file", Line);
            }
        }

        return false;
    }

    /// <summary>The text of the current element.</summary>
    public string Text()
    {
        ahead = true;
        return reader.ReadElementContentAsString();
    }

    public bool IsSet(string attribute) => this[attribute] is "1" or "true";

    /// <summary>An attribute in whichever namespace, or null.</summary>
    public string? Prefixed(string attribute)
    {
        string? value = null;
        while (reader.MoveToNextAttribute())
        {
            value = reader.LocalName == attribute ? reader.Value : value;
        }

        reader.MoveToElement();
        return value;
    }

    public void Dispose() => reader.Dispose();
}
