using System.Collections;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Longevity.Jobs;

/// <summary>A JSON Schema as text for people: what fits on one line is on one, and a null is left out.</summary>
internal static class SchemaText
{
    private const int Width = 120;

    public static string Write(Fields schema) => Lines(schema, "", "") + "\n";

    private static string Lines(object value, string indent, string label)
    {
        var line = indent + label + OneLine(value);
        if (line.Length < Width || Parts(value) is not var (open, parts, close))
        {
            return line;
        }

        var inner = parts.Select(part => Lines(part.Value, indent + "  ", part.Label));
        return $"{indent}{label}{open}\n{string.Join(",\n", inner)}\n{indent}{close}";
    }

    private static string OneLine(object value) => Parts(value) is var (open, parts, close)
        ? $"{open}{string.Join(", ", parts.Select(part => part.Label + OneLine(part.Value)))}{close}"
        : value is string text ? Quoted(text) : JsonOutput.Text(value);

    private static (char Open, IEnumerable<(string Label, object Value)> Parts, char Close)? Parts(object value) =>
        value switch
        {
            Fields fields => (
                '{',
                from field in fields where field.Value is not null select ($"{Quoted(field.Key)}: ", field.Value),
                '}'),
            IEnumerable items and not string => ('[', items.Cast<object>().Select(item => ("", item)), ']'),
            _ => null,
        };

    private static string Quoted(string text) =>
        $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";
}
