using System.Text;

namespace Longevity.Jobs;

/// <summary>A file that is known to be writable before the work starts, and is replaced whole or not at all.</summary>
internal sealed class OutputFile
{
    private readonly string argument;
    private readonly string path;

    public OutputFile(string argument, string name, string folder)
    {
        (this.argument, Name) = (argument, name);
        if (string.IsNullOrWhiteSpace(name) || name == "-" || name.Contains('\0', StringComparison.Ordinal))
        {
            throw Refusal("is not a valid file name", "give a file's name");
        }

        path = RealPath(Path.Combine(folder, name));
        if (IsDevice(path) || Directory.Exists(path))
        {
            throw Refusal("is a folder or a device", "give a file's name");
        }

        if (!Directory.Exists(Path.GetDirectoryName(path)))
        {
            throw Refusal("is in a folder that does not exist", "make the folder first");
        }

        Attempt(() =>
        {
            File.Create(TemporaryName(), 1, FileOptions.DeleteOnClose).Dispose();
            if (File.Exists(path))
            {
                File.Open(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite).Dispose();
            }
        });
    }

    public static Encoding Utf8 { get; } = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    /// <summary>The name as the user gave it.</summary>
    public string Name { get; }

    /// <summary>
    /// The full path with every symbolic link followed, so that two names for one file compare equal.
    /// </summary>
    public static string RealPath(string path, int links = 0)
    {
        var full = Path.GetFullPath(path);
        if (Path.GetDirectoryName(full) is not { } parent || links > 40)
        {
            return full;
        }

        var folder = RealPath(parent, links);
        var here = Path.Combine(folder, Path.GetFileName(full));
        return new FileInfo(here).LinkTarget is { } target ? RealPath(Path.Combine(folder, target), links + 1) : here;
    }

    /// <summary>Whether a full path is a device's. Windows makes one of a name such as NUL or CON.</summary>
    public static bool IsDevice(string path) =>
        Path.GetDirectoryName(path) == "/dev"
        || path.StartsWith("/proc/", StringComparison.Ordinal)
        || path.StartsWith(@"\\.\", StringComparison.Ordinal);

    /// <summary>Refuses to go on if this file is also the other, which has the given role.</summary>
    public void MustDifferFrom(string other, string role)
    {
        var comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        if (string.Equals(path, RealPath(other), comparison))
        {
            throw Refusal($"is also {role}, and would be overwritten", "choose another name");
        }
    }

    public void MustDifferFrom(OutputFile other) => MustDifferFrom(other.path, $"the {other.argument}");

    /// <summary>Writes all of the files and then runs a last step. If anything fails, no file is changed.</summary>
    public static void WriteAll(
        IEnumerable<(OutputFile File, byte[] Content)> files, Action lastStep, bool overwrite = true)
    {
        var steps = files
            .Select(each => (each.File, each.Content, New: each.File.TemporaryName(), Old: each.File.TemporaryName()))
            .ToList();
        var placed = 0;
        try
        {
            steps.ForEach(
                step => step.File.Attempt(() => step.File.Stage(step.New, stream => stream.Write(step.Content))));
            foreach (var (file, _, staged, old) in steps)
            {
                file.Attempt(() => file.Place(staged, overwrite ? old : null));
                placed++;
            }

            lastStep();
        }
        catch
        {
            steps[..placed].ForEach(step => step.File.Restore(step.Old));
            throw;
        }
        finally
        {
            steps.SelectMany(step => new[] { step.New, step.Old }).Where(File.Exists).ToList().ForEach(File.Delete);
        }
    }

    /// <summary>Writes text that may be too large to hold. If anything fails, the file is not changed.</summary>
    public void Write(Action<TextWriter> write)
    {
        var (staged, old) = (TemporaryName(), TemporaryName());
        try
        {
            Attempt(() => Stage(staged, stream =>
            {
                using var writer = new StreamWriter(stream, Utf8, 1 << 16, leaveOpen: true);
                write(writer);
            }));
            Attempt(() => Place(staged, old));
        }
        finally
        {
            Array.ForEach([staged, old], File.Delete);
        }
    }

    private void Stage(string temporary, Action<Stream> write)
    {
        using var stream = new FileStream(temporary, FileMode.CreateNew);
        if (!OperatingSystem.IsWindows() && File.Exists(path))
        {
            File.SetUnixFileMode(temporary, File.GetUnixFileMode(path));
        }

        write(stream);
        stream.Flush(flushToDisk: true);
    }

    /// <summary>A file that is already there is kept under the old name; with none, it is not replaced.</summary>
    private void Place(string staged, string? old)
    {
        if (old is not null && File.Exists(path))
        {
            File.Replace(staged, path, old);
        }
        else
        {
            File.Move(staged, path);
        }
    }

    private void Restore(string old)
    {
        if (File.Exists(old))
        {
            File.Move(old, path, overwrite: true);
        }
        else
        {
            File.Delete(path);
        }
    }

    private string TemporaryName() =>
        Path.Combine(Path.GetDirectoryName(path)!, $".longevity-{Path.GetRandomFileName()}.tmp");

    private void Attempt(Action action)
    {
        try
        {
            action();
        }
        catch (Exception failure) when (
            failure is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            var reason = failure switch
            {
                IOException => failure.Message.TrimEnd('.'),
                UnauthorizedAccessException => "permission is denied",
                _ => "it is larger than the system allows",
            };
            throw Refusal($"cannot be written ({reason})", "close it if it is open, or choose another place");
        }
    }

    private InvalidInputException Refusal(string fault, string cure) => new(argument, $"'{Name}' {fault}", cure);
}
