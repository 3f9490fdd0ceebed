using System.Text.Json.Nodes;

namespace Longevity.Cli.Tests;

/// <summary>Runs the tool inside the test's process, and checks any JSON that it gives against the schemas.</summary>
internal static class Tool
{
    /// <summary>Runs from the project's root. A test that writes files uses a <see cref="Workspace"/>.</summary>
    public static ToolRun Run(params string[] arguments) => RunIn(Repository.Root, arguments);

    /// <summary>The JSON of a run from the project's root that must succeed.</summary>
    public static JsonNode Json(params string[] arguments) => Run([.. arguments, "--format", "json"]).Succeeded().Json;

    public static ToolRun RunIn(
        string folder, string[] arguments, ToolCommand? command = null, CancellationToken cancellation = default)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        var terminal = new Terminal(output, error, folder, Interactive: false, cancellation);
        var code = command is null ? App.Run(arguments, terminal) : App.Run(arguments, terminal, [command]);
        string Portable(StringWriter text) =>
            text.ToString().Replace(folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);
        if (command is null && output.ToString().StartsWith('{'))
        {
            Assert.Empty(Schemas.Faults(output.ToString()));
        }

        return new(code, Portable(output), Portable(error));
    }

    /// <summary>The command that a job's text is meant for.</summary>
    public static string CommandFor(string job) => ("\n" + job).Contains("\n[book]") ? "risk"
        : ("\n" + job).Contains("\n[experience]") ? "experience"
        : "price";

    /// <summary>The one row of a JSON list whose keys have these values.</summary>
    public static JsonNode Row(this JsonNode document, string list, params (string Key, object Value)[] where) =>
        Assert.Single(
            document[list]!.AsArray(), row => where.All(pair => row![pair.Key]?.ToString() == pair.Value.ToString()))!;

    /// <summary>The number at a path such as <c>interval.low</c> or <c>drift.0</c>.</summary>
    public static double Number(this JsonNode node, string path) => path.Split('.')
        .Aggregate(node, (at, step) => (int.TryParse(step, out var index) ? at[index] : at[step])
            ?? throw new KeyNotFoundException($"No {path} in {node}"))
        .GetValue<double>();
}

internal sealed record ToolRun(int ExitCode, string Out, string Error)
{
    /// <summary>Standard output as JSON.</summary>
    public JsonNode Json => JsonNode.Parse(Out)!;

    public ToolRun Succeeded() => Exited(Cli.ExitCode.Done);

    public ToolRun Exited(int code)
    {
        Assert.True(ExitCode == code, $"Exit code {ExitCode}, not {code}: {Error}");
        return this;
    }

    /// <summary>
    /// Asserts exit code 2, nothing on standard output, and a message that holds each of the phrases.
    /// </summary>
    public void Refused(params string[] phrases)
    {
        Exited(Cli.ExitCode.BadInput);
        Assert.Empty(Out);
        Assert.DoesNotContain("   at ", Error, StringComparison.Ordinal);
        Assert.All(phrases, phrase => Assert.True(
            Error.Contains(phrase, StringComparison.Ordinal), $"No '{phrase}' in: {Error}"));
    }

    /// <summary>Asserts that the text fits 100 columns, and compares it with snapshots/cli-NAME.verified.txt.</summary>
    public Task Matches(string name)
    {
        Assert.All(Out.Split('\n'), line => Assert.True(line.Length <= Terminal.Width, $"Too wide: {line}"));
        return Repository.Snapshot($"cli-{name}", Out + Error);
    }
}
