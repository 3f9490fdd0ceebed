using System.Reflection;

namespace Longevity.Jobs;

/// <summary>Text files that are built into an assembly, by default this one.</summary>
internal static class Resources
{
    public static string Read(string name, Assembly? assembly = null)
    {
        using var reader = new StreamReader((assembly ?? typeof(Resources).Assembly).GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
