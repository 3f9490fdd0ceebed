using Longevity.Files;

namespace Longevity;

/// <summary>Reads text by the rules that every data file is read by.</summary>
public static class TextFile
{
    /// <summary>
    /// The text of a file in UTF-8, UTF-16 or UTF-32, with any byte-order mark dropped and every line end made a line
    /// feed. Bytes that are not valid UTF-8 are read as Windows-1252.
    /// </summary>
    /// <exception cref="InvalidInputException">
    /// The file is missing, unreadable, empty, over 16 MiB or not text.
    /// </exception>
    public static string Read(string path) => Read(path, Limits.TextMebibytes, out _);

    /// <summary>The same text, from a file of a stated greatest size, and what its reader should be told.</summary>
    /// <param name="path">The file.</param>
    /// <param name="mebibytes">The most that it may take on disk, from 1 to 16 MiB.</param>
    /// <param name="warnings">Sentences; one if the file was read as Windows-1252.</param>
    /// <exception cref="InvalidInputException">
    /// The file is missing, unreadable, empty, too large or not text.
    /// </exception>
    public static string Read(string path, int mebibytes, out IReadOnlyList<string> warnings)
    {
        Core.Check.whole(nameof(mebibytes), 1, Limits.TextMebibytes, mebibytes).OrThrow();
        var file = new InputFile(Bridge.NotNull(path), (long)mebibytes << 20);
        if (file.Kind == FileKind.Workbook)
        {
            throw file.Fault("it is a workbook, not text", "give a text file");
        }

        using var reader = file.OpenText(out _);
        var text = reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
        file.WarnOfCodePage("its accented letters");
        warnings = file.Warnings.Freeze();
        return text;
    }
}
