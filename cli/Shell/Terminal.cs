using System.Text;

namespace Longevity.Cli;

/// <summary>All that a command knows of its process, so that tests can run commands side by side.</summary>
/// <param name="Out">Takes results.</param>
/// <param name="Error">Takes warnings and errors.</param>
/// <param name="Folder">What relative paths start from; empty for the current directory.</param>
/// <param name="Interactive">Whether a person is watching standard error.</param>
/// <param name="Cancellation">Set by Ctrl-C.</param>
internal sealed record Terminal(
    TextWriter Out, TextWriter Error, string Folder, bool Interactive, CancellationToken Cancellation)
{
    public const int Width = 100;

    public static Terminal OfProcess(CancellationToken cancellation)
    {
        if (OperatingSystem.IsWindows())
        {
            // This makes the console's streams take UTF-16. Any other encoding would change the user's code page.
            Console.OutputEncoding = Encoding.Unicode;
        }

        return new(
            Writer(Console.OpenStandardOutput(), OperatingSystem.IsWindows() && !Console.IsOutputRedirected),
            Writer(Console.OpenStandardError(), OperatingSystem.IsWindows() && !Console.IsErrorRedirected),
            "",
            !Console.IsErrorRedirected,
            cancellation);
    }

    /// <summary>A Windows console takes UTF-16, and shows £ and € in any code page. All else takes UTF-8.</summary>
    public static StreamWriter Writer(Stream stream, bool isWindowsConsole)
    {
        var encoding = isWindowsConsole ? new UnicodeEncoding(bigEndian: false, byteOrderMark: false) : OutputFile.Utf8;
        return new(stream, encoding, 1 << 12) { AutoFlush = true };
    }

    /// <summary>Writes to standard error. Lines after the first are indented, so none can pass for a message.</summary>
    public void Say(string message)
    {
        try
        {
            Error.WriteLine(string.Join(Error.NewLine + "  ", message.Split('\n').Select(Words.Visible)));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // It is closed or full, so there is nowhere to say so. The results and the exit code still stand.
        }
    }
}
