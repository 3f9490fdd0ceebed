using System.Globalization;
using System.Security.Cryptography;

namespace Longevity.Jobs;

/// <summary>One run: its input files, its results so far, and the means to run long work.</summary>
/// <param name="command">Names the run in its results.</param>
/// <param name="folder">What relative paths start from; empty for the current directory.</param>
/// <param name="threads">Null for every core.</param>
/// <param name="cancellation">Stops the work.</param>
internal class RunContext(string command, string folder, int? threads, CancellationToken cancellation)
{
    private readonly CultureInfo callersCulture = CultureInfo.CurrentCulture;

    public Output Output { get; } = new(command);

    /// <summary>Null for every core.</summary>
    public int? Threads { get; } = threads is null or (>= 1 and <= 1024)
        ? threads
        : throw new InvalidInputException(
            "threads", FormattableString.Invariant($"{threads} is out of range"), "give a number from 1 to 1024");

    public CancellationToken Cancellation => cancellation;

    public IProgress<JobProgress>? Progress { get; init; }

    /// <summary>False saves the time of hashing, where no form that lists the hashes will be written.</summary>
    protected virtual bool HashesInputs => true;

    /// <summary>
    /// Declares a file that the run reads, and returns the path to open. The file must exist and be no output, and its
    /// hash goes into the results.
    /// </summary>
    public virtual string Input(string argument, string name)
    {
        var path = Path.Combine(folder, name);
        if (!File.Exists(path))
        {
            var cause = Directory.Exists(path) ? $"'{name}' is a folder" : $"there is no file '{name}'";
            throw new InvalidInputException(argument, cause, CureForMissing(name, path));
        }

        Protect(path);
        if (HashesInputs && Output.Inputs.All(input => input.File != name) && IsRegular(path))
        {
            Output.Inputs.Add((name, Hash(path)));
        }

        return path;
    }

    /// <summary>Runs one stage of the work, which may report the share of it that is done.</summary>
    public virtual T WithProgress<T>(string stage, Func<IProgress<double>?, T> work)
    {
        cancellation.ThrowIfCancellationRequested();
        var progress = Progress is null ? null : new StageProgress(stage, Progress, callersCulture);
        progress?.Report(0);
        var result = work(progress);
        progress?.Report(1);
        return result;
    }

    /// <summary>
    /// A run of another job within this one. It has results of its own, and its inputs are this one's.
    /// </summary>
    public RunContext Nested() => new NestedRun(this, folder);

    /// <summary>Sees that no output will replace this input.</summary>
    protected virtual void Protect(string path) => Output.InputPaths.Add(path);

    /// <summary>Looks for the two slips that come from Windows: a backslash, and a name in another case.</summary>
    private static string CureForMissing(string name, string path)
    {
        if (name.Any(char.IsControl))
        {
            return @"write / between folders, since in double quotes \t and \n stand for a tab and a new line";
        }

        var wanted = Path.GetFileName(path);
        var parent = Path.GetDirectoryName(path) is { Length: > 0 } given ? given : ".";
        var beside = Directory.Exists(parent) ? Directory.EnumerateFiles(parent, "*", new EnumerationOptions()) : [];
        var twin = beside.Select(Path.GetFileName)
            .FirstOrDefault(other => wanted.Equals(other, StringComparison.OrdinalIgnoreCase));
        return twin is null ? "check the path" : $"write '{twin}', since letter case matters on this system";
    }

    /// <summary>Hashing a pipe or a device might never end. The readers refuse them, and empty files too.</summary>
    private static bool IsRegular(string path) =>
        new FileInfo(OutputFile.RealPath(path)) is { Exists: true, Length: > 0 };

    private static string Hash(string path)
    {
        try
        {
            // Excel keeps a file that it shows open for writing.
            using var stream = new FileStream(
                path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            return Convert.ToHexStringLower(SHA256.HashData(stream));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            var cause = $"it cannot be read ({failure.Message.TrimEnd('.')})";
            throw new InvalidInputException(null, cause, "close it, or check its permissions", path);
        }
    }

    private sealed class NestedRun(RunContext outer, string folder)
        : RunContext(outer.Output.Command, folder, outer.Threads, outer.Cancellation)
    {
        public override string Input(string argument, string name) => outer.Input(argument, name);
    }

    private sealed class StageProgress(string stage, IProgress<JobProgress> listener, CultureInfo culture)
        : IProgress<double>
    {
        public void Report(double value)
        {
            using var callers = new CultureScope(culture);
            listener.Report(new(stage, value));
        }
    }
}
