using System.IO.Compression;
using static System.FormattableString;

namespace Longevity.Files;

/// <summary>Opens an Excel workbook of any format, within the limits.</summary>
internal static class Workbook
{
    /// <summary>Each sheet in turn.</summary>
    public static IEnumerable<Sheet> Sheets(InputFile file) =>
        Guarded(file, Guarded(file, () => IsXml(file)) ? XmlWorkbook.Sheets(file) : BinaryWorkbook.Sheets(file));

    public static void CheckSheets(InputFile file, int count)
    {
        if (count > Limits.Sheets)
        {
            throw file.Fault(
                Invariant($"it has more than the limit of {Limits.Sheets} sheets"), "save the one sheet alone");
        }
    }

    public static InvalidInputException TooLarge(InputFile file) => file.Fault(
        Invariant($"it unpacks to more than the limit of {(file.Limit * Limits.Unpacking) >> 20} MiB"),
        "save the one sheet as CSV");

    /// <summary>The items, with any damage that is met on the way reported as a fault of the file.</summary>
    public static IEnumerable<T> Guarded<T>(InputFile file, IEnumerable<T> items)
    {
        using var cursor = items.GetEnumerator();
        var next = cursor.MoveNext;
        while (Guarded(file, next))
        {
            yield return cursor.Current;
        }
    }

    private static bool IsXml(InputFile file)
    {
        using var stream = file.Open();
        if (stream.ReadByte() != 'P')
        {
            return false;
        }

        using var archive = new ZipArchive(stream, ZipArchiveMode.Read);
        if (archive.Entries.Sum(entry => (double)entry.Length) > file.Limit * Limits.Unpacking)
        {
            throw TooLarge(file);
        }

        return archive.Entries.Any(entry => entry.FullName.StartsWith("xl", StringComparison.OrdinalIgnoreCase))
            ? XmlPart.Find(archive, "xl/workbook.bin") is null
            : throw file.Fault(
                "it is a zip archive, but not an Excel workbook", "unpack it, or save it as .xlsx or CSV");
    }

    /// <summary>The libraries report damage by exceptions of many types, none of them documented.</summary>
    private static T Guarded<T>(InputFile file, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (LongevityException or OutOfMemoryException))
        {
            throw file.Fault(
                "the workbook is damaged, truncated or protected by a password",
                "download it again, or save it from Excel with no password");
        }
    }
}
