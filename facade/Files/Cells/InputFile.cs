using System.Text;
using static System.FormattableString;

namespace Longevity.Files;

internal enum FileKind
{
    Text,
    Xml,
    Workbook,
}

/// <summary>A file that is being read: what its bytes hold, and the faults and warnings that name it.</summary>
internal sealed class InputFile
{
    private const int SampleBytes = 1 << 15;

    private readonly Encoding encoding;
    private bool usesCodePage;

    public InputFile(string path, long limit)
    {
        (Path, Limit) = (path, limit);
        using var stream = Open();
        if (!stream.CanSeek)
        {
            throw Fault("it is a pipe or a device", "save the data to a file");
        }

        if (stream.Length > limit)
        {
            throw Fault(
                Invariant($"it is larger than the limit of {limit >> 20} MiB"),
                "check that it is the right file, or split it");
        }

        var start = new byte[Math.Min(stream.Length, SampleBytes)];
        stream.ReadExactly(start);
        encoding = Decoding.Detect(start, () => usesCodePage = true);
        using var reader = new StreamReader(new MemoryStream(start), encoding);
        Sample = reader.ReadToEnd();
        // The sample may end within a character.
        usesCodePage = false;
        Kind = Classify(start);
        var tail = new byte[Math.Min(stream.Length, 4)];
        stream.Seek(-tail.Length, SeekOrigin.End);
        stream.ReadExactly(tail);
        EndsWithLineEnd = tail.AsSpan().TrimEnd((byte)0) is [.., (byte)'\n' or (byte)'\r'];
    }

    public string Path { get; }

    /// <summary>The most bytes that the file may have.</summary>
    public long Limit { get; }

    public FileKind Kind { get; }

    /// <summary>The start of the text.</summary>
    public string Sample { get; }

    public bool EndsWithLineEnd { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>A cell as a message shows it: short, and with no control characters.</summary>
    public static string Quote(ReadOnlySpan<char> cell, int longest = 40)
    {
        var shown = cell.Length > longest ? $"{cell[..longest]}..." : cell.ToString();
        return $"\"{string.Concat(shown.Select(letter => char.IsControl(letter) ? ' ' : letter))}\"";
    }

    /// <summary>Names as a message lists them.</summary>
    public static string List(IEnumerable<string> names) => Join(names.Select(name => Quote(name, 100)));

    /// <summary>The first 60 items, with commas between them.</summary>
    public static string Join(IEnumerable<string> items) =>
        string.Join(", ", items.Take(61).Select((item, i) => i < 60 ? item : "and more"));

    public InvalidInputException Fault(string cause, string cure, int? line = null, string? argument = null) =>
        new(argument, cause, cure, Path, line);

    public InvalidInputException RowTooLong(int? line) => Fault(
        Invariant($"a row is past the limit of {Limits.Columns} cells or {Limits.LineLength} characters"),
        Kind == FileKind.Text ? "check its line ends and quotation marks" : "shorten it",
        line);

    /// <summary>The core's value, or its problem as a fault of this file.</summary>
    public T Accept<T>(Microsoft.FSharp.Core.FSharpResult<T, Core.Problem> result) =>
        result.IsError && result.ErrorValue.ToException() is InvalidInputException fault
            ? throw Fault(fault.Cause, fault.Cure, argument: fault.Argument)
            : result.OrThrow();

    /// <summary>Adds a warning, once, since the rows may be read again.</summary>
    public void Warn(string sentence)
    {
        if ($"{System.IO.Path.GetFileName(Path)}: {sentence}" is var warning && !Warnings.Contains(warning))
        {
            Warnings.Add(warning);
        }
    }

    /// <summary>A part of the file as a run states it: <c>column C "qx" of sheet "2020" in tables.xlsx</c>.</summary>
    public string Source(string part, Sheet? sheet) =>
        $"{part}{(sheet is null ? "" : $" of sheet {Quote(sheet.Name)}")} in {System.IO.Path.GetFileName(Path)}";

    /// <summary>Says so if any text read so far was taken to be Windows-1252.</summary>
    public void WarnOfCodePage(string subject)
    {
        if (usesCodePage)
        {
            Warn($"It is not in UTF-8, so {subject} are read in the code page Windows-1252. Save it as UTF-8 if they "
                + "look wrong.");
        }
    }

    public FileStream Open()
    {
        try
        {
            // Excel keeps a file that it shows open for writing.
            return new FileStream(Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw Fault("there is no such file", "check the path");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Directory.Exists(Path)
                ? Fault("it is a folder", "name a file in it")
                : Fault("it cannot be opened", "check that you may read it, and that no program has locked it");
        }
    }

    /// <summary>The text, with the meter that its reader restarts at each row.</summary>
    public StreamReader OpenText(out MeteredStream meter) =>
        new(meter = new(this, Open()), encoding, detectEncodingFromByteOrderMarks: true, 1 << 16);

    private FileKind Classify(ReadOnlySpan<byte> start)
    {
        if (start is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            return FileKind.Workbook;
        }

        var text = Sample.AsSpan().TrimStart();
        if (text.IsEmpty && start.Length < SampleBytes)
        {
            throw Fault("it is empty", "download or save it again");
        }

        if (start is [0x1F, 0x8B, ..])
        {
            throw Fault("it is compressed with gzip", "unpack it first");
        }

        if (start.StartsWith("%PDF"u8) || text.Count('\0') * 4 > text.Length || text.ContainsAnyInRange('\x01', '\x06'))
        {
            throw Fault("it is neither text nor an Excel workbook", "save the data as CSV or .xlsx");
        }

        if (text is not ['<', ..])
        {
            return FileKind.Text;
        }

        var page = text.Contains("<html", StringComparison.OrdinalIgnoreCase)
            || text.StartsWith("<!doctype html", StringComparison.OrdinalIgnoreCase);
        return page
            ? throw Fault(
                "it is a web page (HTML), probably a login page saved in place of the data",
                "log in to the site, and download the file again")
            : FileKind.Xml;
    }
}
