using System.Text.Json.Nodes;

namespace Longevity.Cli.Tests;

/// <summary>
/// Every key of the job's schema. One that all kinds share is as in <c>contract.name</c>, and any other is listed for
/// each kind that takes it, as in <c>contract[annuity].term</c>.
/// </summary>
internal static class SchemaKeys
{
    private static readonly JsonNode Schema =
        JsonNode.Parse(File.ReadAllText(Path.Combine(Repository.Root, "schemas", "job.schema.json")))!;

    public static IReadOnlyList<string> All { get; } = [.. Within(Schema, "").Select(key => key[1..]).Distinct()];

    private static IEnumerable<string> Within(JsonNode node, string path)
    {
        if (node["$ref"] is { } reference)
        {
            return Within(Schema["$defs"]![$"{reference}".Split('/')[^1]]!, path);
        }

        var own = (node["properties"]?.AsObject() ?? [])
            .SelectMany(key => Within(key.Value!, $"{path}.{key.Key}").Prepend($"{path}.{key.Key}"));
        var forms = (node["anyOf"] ?? node["oneOf"])?.AsArray().ToArray() ?? [node["items"]];
        var byKind =
            from branch in node["allOf"]?.AsArray() ?? []
            from kind in branch!["if"]!["properties"]!.AsObject().Single().Value!["enum"]!.AsArray()
            from key in Within(branch!["then"]!, $"{path}[{kind}]")
            select key;
        return own.Concat(forms.OfType<JsonNode>().SelectMany(form => Within(form, path))).Concat(byKind);
    }
}
