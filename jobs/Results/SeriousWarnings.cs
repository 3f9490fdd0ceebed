namespace Longevity.Jobs;

/// <summary>Warnings that a reader must see before the figures.</summary>
internal static class SeriousWarnings
{
    /// <summary>Lists each message among the warnings, and puts it in the opening summary too.</summary>
    public static void WarnSeriously(this Output output, params IEnumerable<string> messages)
    {
        foreach (var message in messages)
        {
            output.Warn(message);
            output.Remind($"Warning: {message}");
        }
    }

    /// <summary>Does so for a projection's serious warnings, each after its name.</summary>
    public static void WarnSeriously(this Output output, IEnumerable<(string Name, Projection Projection)> named) =>
        output.WarnSeriously(
            from each in named
            from warning in each.Projection.SeriousWarnings
            select $"{each.Name}: {warning}");
}
