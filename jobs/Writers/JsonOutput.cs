using System.Buffers;
using System.Collections;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;

namespace Longevity.Jobs;

/// <summary>The results as one JSON object, which schemas/output.schema.json describes.</summary>
internal static class JsonOutput
{
    private const int Schema = 1;

    public static string Write(Output output)
    {
        var document = new Fields { ["schema"] = Schema, ["summary"] = output.Opening };
        foreach (var table in output.Tables)
        {
            document[table.Key] = Enumerable.Range(0, table.RowCount).Select(row => Row(table, row));
        }

        document["notes"] = output.Notes;
        document["assumptions"] = output.Assumptions
            .Select(item => new Fields { ["subject"] = item.Subject, ["statement"] = item.Statement });
        document["warnings"] = output.Warnings;
        document["failures"] = output.Failures;
        document["run"] = new Fields
        {
            ["version"] = Provenance.Version,
            ["command"] = output.Command,
            ["seed"] = output.Seed,
            ["settings"] = output.Settings,
            ["inputs"] = output.Inputs.Select(input => new Fields { ["file"] = input.File, ["sha256"] = input.Sha256 }),
        };
        return Text(document, indented: true) + "\n";
    }

    /// <summary>The JSON Schemas of the keys that <see cref="Write"/> gives beside the tables.</summary>
    public static Fields CommonShapes(IEnumerable<string> commands)
    {
        static Fields AllOf(Fields properties) => new(Shape.ObjectOf(properties)) { ["required"] = properties.Keys };
        var hash = new Fields(Shape.Text) { ["pattern"] = "^[0-9a-f]{64}$" };
        return new()
        {
            ["schema"] = new Fields { ["const"] = Schema },
            ["summary"] = Shape.ListOf(Shape.Text),
            ["notes"] = Shape.ListOf(Shape.Text),
            ["assumptions"] = Shape.ListOf(AllOf(new() { ["subject"] = Shape.Text, ["statement"] = Shape.Text })),
            ["warnings"] = Shape.ListOf(Shape.Text),
            ["failures"] = new Fields(Shape.ListOf(Shape.Text))
            {
                ["description"] = "Fits and calibrations that failed. With any, the exit code is 3.",
            },
            ["run"] = AllOf(new()
            {
                ["version"] = Shape.Text,
                ["command"] = new Fields { ["enum"] = commands },
                ["seed"] = new Fields(Shape.AnyOf(Shape.Whole, Shape.Null))
                {
                    ["description"] = "Null if nothing is random.",
                },
                ["settings"] = new Fields
                {
                    ["description"] = "The options given. Under content is the job, as job.schema.json describes it.",
                    ["type"] = "object",
                },
                ["inputs"] = Shape.ListOf(AllOf(new() { ["file"] = Shape.Text, ["sha256"] = hash })),
            }),
        };
    }

    /// <summary>Any nest of values as JSON. Characters that mean something in HTML are escaped.</summary>
    public static string Text(object? value, bool indented = false)
    {
        var buffer = new ArrayBufferWriter<byte>();
        var encoder = JavaScriptEncoder.Create(UnicodeRanges.BasicLatin);
        using (var writer = new Utf8JsonWriter(
            buffer, new() { Indented = indented, NewLine = "\n", Encoder = encoder }))
        {
            Value(writer, value);
        }

        return OutputFile.Utf8.GetString(buffer.WrittenSpan);
    }

    private static Fields Row(Table table, int row)
    {
        var fields = new Fields();
        foreach (var column in table.Columns.Where(column => column.InJson && column.Cells[row] is not null))
        {
            var path = column.Key.Split('.');
            var parent = fields;
            foreach (var step in path[..^1])
            {
                parent.TryAdd(step, new Fields());
                parent = (Fields)parent[step]!;
            }

            parent[path[^1]] = column.Cells[row];
        }

        return fields;
    }

    private static void Value(Utf8JsonWriter writer, object? value)
    {
        switch (value)
        {
            case double number when double.IsFinite(number):
                writer.WriteNumberValue(number + 0.0); // Adding zero turns -0 into 0.
                break;
            case float number when float.IsFinite(number):
                writer.WriteNumberValue(number);
                break;
            case null or double or float:
                writer.WriteNullValue();
                break;
            case int or long:
                writer.WriteNumberValue(Convert.ToInt64(value));
                break;
            case bool flag:
                writer.WriteBooleanValue(flag);
                break;
            case IDictionary fields:
                writer.WriteStartObject();
                foreach (DictionaryEntry field in fields)
                {
                    writer.WritePropertyName(field.Key.ToString()!);
                    Value(writer, field.Value);
                }

                writer.WriteEndObject();
                break;
            case IEnumerable items and not string:
                writer.WriteStartArray();
                foreach (var item in items)
                {
                    Value(writer, item);
                }

                writer.WriteEndArray();
                break;
            default:
                writer.WriteStringValue(value.ToString());
                break;
        }
    }
}
