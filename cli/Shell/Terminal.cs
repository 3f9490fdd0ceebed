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
        if (OperatingSystem.IsWindows() && !Console.IsOutputRedirected)
        {
            Console.OutputEncoding = OutputFile.Utf8;
        }

        return new(
            Writer(Console.OpenStandardOutput()),
            Writer(Console.OpenStandardError()),
            "",
            !Console.IsErrorRedirected,
            cancellation);

        static StreamWriter Writer(Stream stream) => new(stream, OutputFile.Utf8, 1 << 16) { AutoFlush = true };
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
