using System.Text.Json.Nodes;

namespace Longevity.Cli.Tests;

/// <summary>What follows from changing one input.</summary>
internal enum Effect
{
    /// <summary>Nothing that a user could see, but for the input's echo.</summary>
    None,
    ChangesFigures,
    WarnsThatItIsUnused,
    Refused,
}

/// <summary>What a run gave, without the assumptions, settings and sentences that only repeat its inputs.</summary>
internal sealed record Outcome(IReadOnlyList<double> Figures, IReadOnlyList<string> Warnings, string? Refusal = null)
{
    /// <summary>Runs the tool, and keeps the numbers of the tables that are named, or else of all.</summary>
    public static Outcome OfTool(Workspace workspace, IEnumerable<string> arguments, params string[] tables)
    {
        using StringWriter output = new(), error = new();
        var terminal = new Terminal(output, error, workspace.Folder, Interactive: false, default);
        var run = new ToolRun(App.Run([.. arguments, "--format", "json"], terminal), $"{output}", $"{error}");
        if (run.ExitCode != ExitCode.Done)
        {
            return new([], [], run.Error);
        }

        var json = run.Json.AsObject();
        var kept = json.Where(part => part.Key != "run" && (tables.Length == 0 || tables.Contains(part.Key)));
        return new(
            [.. kept.SelectMany(part => Numbers(part.Value))],
            [.. json["warnings"]!.AsArray().Select(warning => $"{warning}")]);
    }

    /// <summary>
    /// What is wrong with the step from this outcome to a changed one; null if nothing is. With no expected effect, the
    /// input must change a figure or be warned of: a refusal must be expected, or a mistyped case would pass.
    /// </summary>
    public string? Fault(Outcome changed, Effect? expected)
    {
        var effect = changed.Refusal is not null ? Effect.Refused
            : Differs(changed) ? Effect.ChangesFigures
            : changed.Warnings.Except(Warnings).Any(SaysUnused) ? Effect.WarnsThatItIsUnused
            : Effect.None;
        return (Refusal, expected, effect) switch
        {
            (not null, _, _) => $"the run before the change is refused: {Refusal}",
            (_, null, Effect.ChangesFigures or Effect.WarnsThatItIsUnused) => null,
            (_, null, Effect.None) => "it is accepted and not used; use it, refuse it, warn, or list it with a reason",
            _ when expected == effect => null,
            _ => $"its effect is {effect}, not {expected ?? Effect.ChangesFigures}. {changed.Refusal}",
        };
    }

    private static bool SaysUnused(string warning) =>
        warning.Contains("not used", StringComparison.Ordinal) || warning.Contains("its own sex");

    private static IEnumerable<double> Numbers(JsonNode? node) => node switch
    {
        JsonObject fields => fields.SelectMany(field => Numbers(field.Value)),
        JsonArray items => items.SelectMany(Numbers),
        JsonValue value when value.TryGetValue<double>(out var number) => [number],
        _ => [],
    };

    /// <summary>A difference within rounding is none.</summary>
    private bool Differs(Outcome other) => Figures.Count != other.Figures.Count
        || Figures.Zip(other.Figures, (a, b) => Math.Abs(a - b) > 1e-9 * (1 + Math.Abs(a))).Contains(true);
}
