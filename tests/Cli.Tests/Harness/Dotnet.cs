using System.Diagnostics;

namespace Longevity.Cli.Tests;

/// <summary>Runs the dotnet command as a process of its own.</summary>
internal static class Dotnet
{
    private static readonly string Host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";

    public static Process Start(string folder, IEnumerable<string> arguments, params (string, string)[] environment) =>
        Launch(Host, folder, arguments, environment);

    /// <summary>
    /// For Linux. A shell's background job ignores Ctrl-C, and so would the process if the tests were run as one.
    /// </summary>
    public static Process StartInterruptible(string folder, IEnumerable<string> arguments) =>
        Launch("env", folder, ["--default-signal=INT", Host, .. arguments], []);

    private static Process Launch(
        string program, string folder, IEnumerable<string> arguments, (string, string)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = OutputFile.Utf8,
            StandardErrorEncoding = OutputFile.Utf8,
        };
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        return Process.Start(start)!;
    }

    public static async Task<ToolRun> Finish(this Process process)
    {
        using (process)
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(10));
            using var stop = patience.Token.Register(() => process.Kill(entireProcessTree: true));
            process.StandardInput.Close();
            var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            await process.WaitForExitAsync();
            return new(process.ExitCode, await output, await error);
        }
    }

    /// <summary>Runs a command that must succeed, and returns its standard output.</summary>
    public static async Task<string> Run(string folder, params string[] arguments)
    {
        var run = await Start(folder, arguments).Finish();
        Assert.True(run.ExitCode == 0, run.Error + run.Out);
        return run.Out;
    }
}
