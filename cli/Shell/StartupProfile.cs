using System.Runtime;

namespace Longevity.Cli;

/// <summary>
/// Has the runtime prepare a command's methods on a second core, just ahead of their first calls. The list of them is
/// recorded by the build (see StartupProfiles.targets). The runtime ignores a list from any other build of the tool or
/// of .NET, which costs only time.
/// </summary>
internal static class StartupProfile
{
    private const string Folder = "longevity-startup";

    /// <summary>
    /// The runtime reads the list now, and tries to write it again at exit, by the same relative path. The build runs
    /// the tool in its own folder, where that succeeds. Anywhere else the path leads nowhere, so nothing is written.
    /// </summary>
    public static void Play(string command)
    {
        if (command is not ("price" or "risk") || !Directory.Exists(Path.Combine(AppContext.BaseDirectory, Folder)))
        {
            return;
        }

        string usersFolder;
        try
        {
            // Leave the folder only if it can be entered again.
            usersFolder = Environment.CurrentDirectory;
            Environment.CurrentDirectory = usersFolder;
            Environment.CurrentDirectory = AppContext.BaseDirectory;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return;
        }

        ProfileOptimization.SetProfileRoot(Folder);
        ProfileOptimization.StartProfile($"{command}.profile");
        Environment.CurrentDirectory = usersFolder;
    }
}
