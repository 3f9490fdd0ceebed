using System.Reflection;

namespace Longevity.Jobs;

/// <summary>What a validator needs to repeat a run, as the workbook and the report list it.</summary>
internal static class Provenance
{
    public static string Version =>
        typeof(Provenance).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public static IEnumerable<(string Subject, string Statement)> Of(Output output)
    {
        yield return ("Made by", $"Longevity {Version}, command {output.Command}");
        var options = output.Settings.Where(setting => setting.Value is string or bool or string[])
            .Select(each => (each.Key, Value: each.Value is string[] all ? string.Join(' ', all) : each.Value))
            .ToArray();
        if (options.Length > 0)
        {
            yield return (
                "Settings", string.Join("; ", options.Select(o => o.Value is true ? o.Key : $"{o.Key} {o.Value}")));
        }

        if (output.Seed is { } seed)
        {
            yield return ("Seed", seed.ToString());
        }

        foreach (var (file, hash) in output.Inputs)
        {
            yield return (file, $"SHA-256 {hash}");
        }
    }
}
