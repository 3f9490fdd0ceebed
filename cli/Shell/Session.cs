using System.CommandLine;

namespace Longevity.Cli;

/// <summary>One run of a command, with its arguments, its terminal and the places that its results will go.</summary>
internal sealed class Session(ParseResult arguments, Terminal terminal, Destinations destinations, int? threads)
    : RunContext(arguments.CommandResult.Command.Name, terminal.Folder, threads, terminal.Cancellation), IDisposable
{
    private DirectoryInfo? scratch;

    protected override bool HashesInputs => destinations.RecordsInputs;

    public T? Get<T>(Option<T> option) => arguments.GetValue(option);

    public T? Get<T>(Argument<T> argument) => arguments.GetValue(argument);

    /// <summary>The file that an option names, declared as an input; null if the option is absent.</summary>
    public string? Input(Option<string?> option) =>
        Get(option) is { } name ? Input(option.Name.TrimStart('-'), name) : null;

    /// <summary>The same for the file at a place among an option's several.</summary>
    public string? Input(Option<string[]?> option, int place) =>
        Get(option) is { Length: > 0 } names ? Input(option.Name.TrimStart('-'), names[place]) : null;

    /// <summary>The job that the argument names, or with none the example that is built in for the command.</summary>
    public JobFile OpenJob(Argument<string?> argument) => Get(argument) is { } name
        ? JobFile.Open(this, name)
        : new(this, "the built-in job", Example.Named(Output.Command).Text) { BuiltInFile = Unpack };

    public void Dispose() => scratch?.Delete(recursive: true);

    /// <summary>Shows a progress bar if a person is watching.</summary>
    public override T WithProgress<T>(string stage, Func<IProgress<double>?, T> work) =>
        terminal.Interactive ? ProgressBar.Run(terminal, stage, work) : work(null);

    protected override void Protect(string path) => destinations.Protect(path);

    /// <summary>Puts an example's data in a file that lasts for this run, since the readers take paths.</summary>
    private string Unpack(string name)
    {
        scratch ??= Directory.CreateTempSubdirectory("longevity-");
        var path = Path.Combine(scratch.FullName, Path.GetFileName(name));
        File.WriteAllText(path, Example.Data(name));
        return path;
    }
}
