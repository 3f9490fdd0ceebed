using System.Diagnostics;

namespace Longevity.Cli.Tests;

/// <summary>What only the tool's own process can show.</summary>
public sealed class ProcessTests : IDisposable
{
    private static readonly string Program = typeof(App).Assembly.Location;

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("de_DE.UTF-8", "Pacific/Kiritimati", "csv")]
    [InlineData("tr_TR.UTF-8", "America/Adak", "table")]
    public async Task Results_do_not_depend_on_the_culture_or_the_time_zone(string culture, string zone, string format)
    {
        var job = Jobs.Text(rest: "DISCOUNT.rate = 0.04\nVALUATION.date = 2020-07-01");
        string[] arguments = ["price", workspace.Write("job.toml", job), "--explain", "--format", format];
        var run = await Dotnet.Start(workspace.Folder, [Program, .. arguments], ("LC_ALL", culture), ("TZ", zone))
            .Finish();
        Assert.Equal(workspace.Run(arguments).Out, run.Succeeded().Out);
    }

    [SkippableFact]
    public async Task Ctrl_c_stops_a_long_run_and_writes_nothing()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "The test sends a POSIX signal.");
        var job = workspace.Write("job.toml", Jobs.Text(rest: "discount.rate = 0.04\nsimulation.bootstrap = 100000"));

        // The tool tries its output's folder before the work, and has its signal handler by then.
        var started = new TaskCompletionSource();
        using var watcher = new FileSystemWatcher(workspace.Folder) { EnableRaisingEvents = true };
        watcher.Created += (_, _) => started.TrySetResult();
        var process = Dotnet.StartInterruptible(workspace.Folder, [Program, "price", job, "--output", "out.csv"]);
        await started.Task.WaitAsync(TimeSpan.FromMinutes(1));
        using var kill = Process.Start("sh", ["-c", $"kill -INT {process.Id}"]);
        Assert.Empty((await process.Finish()).Exited(130).Out);
        Assert.Equal([workspace.PathOf(job)], Directory.GetFileSystemEntries(workspace.Folder));
    }

    [Fact]
    public void A_progress_bar_is_drawn_for_slow_work_on_a_terminal()
    {
        using StringWriter output = new(), error = new();
        var terminal = new Terminal(output, TextWriter.Synchronized(error), "", Interactive: true, default);
        var answer = ProgressBar.Run(terminal, "Refitting [x]", progress =>
        {
            progress!.Report(0.5);
            return SpinWait.SpinUntil(
                () => { lock (terminal.Error) { return error.ToString().Contains("50%"); } }, 60_000);
        });
        Assert.True(answer);
        Assert.Contains("Refitting [x]", error.ToString(), StringComparison.Ordinal);
        Assert.DoesNotContain('\e', error.ToString());
        Assert.EndsWith("  \r", error.ToString(), StringComparison.Ordinal);
        Assert.Empty(output.ToString());
    }

    [Fact]
    public Task The_help_of_each_command()
    {
        var commands = App.Commands().Select(command => command.Name).Prepend("");
        var pages = commands.Select(name => Tool.Run($"{name} --help".Trim().Split()).Succeeded().Out);
        return new ToolRun(0, string.Concat(pages).Replace(" \n", "\n"), "").Matches("help");
    }
}
