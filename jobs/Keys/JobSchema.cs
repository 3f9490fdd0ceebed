using System.Diagnostics;

namespace Longevity.Jobs;

/// <summary>The JSON Schema of a job, from the descriptions of its sections and kinds.</summary>
internal static class JobSchema
{
    public static string Write(JobKinds kinds)
    {
        var sections = new Fields();
        foreach (var section in JobLayout.Sections)
        {
            sections[section.Name] = section.IsRepeated
                ? new Fields
                {
                    ["type"] = "array",
                    ["minItems"] = section.IsRequired ? 1 : null,
                    ["items"] = Section(section, kinds),
                }
                : Section(section, kinds);
        }

        return SchemaText.Write(new()
        {
            ["$schema"] = "https://json-schema.org/draft/2020-12/schema",
            ["title"] = "A Longevity job file",
            ["description"] = "The TOML of a job, in its usual spelling. The tool also takes any letter case, and "
                + "checks ranges and names.",
            ["type"] = "object",
            ["properties"] = sections,
            ["required"] = JobLayout.Sections.Where(each => each.IsRequired).Select(each => each.Name),
            ["additionalProperties"] = false,
        });
    }

    private static Fields Section(SectionType section, JobKinds registry)
    {
        List<JobKey> keys = section.IsRepeated ? [SectionType.NameKey] : [];
        var schema = new Fields { ["description"] = section.Meaning, ["type"] = "object" };
        if (section.Kinds is not { } choice)
        {
            return With(schema, Properties([.. keys, .. section.Keys]), new() { ["additionalProperties"] = false });
        }

        var kinds = choice.In(registry);
        (string, string)[] names = [.. kinds.Select(kind => (kind.Name, kind.Name))];
        var chooser = JobKey.Choice<string>(choice.Key, $"The kind of {section.Name}.", () => names);
        keys.AddRange([choice.FirstIsDefault ? chooser.Or(kinds[0].Name) : chooser, .. section.Keys]);

        // Each key is stated once, for all the kinds that take it.
        var branches =
            from key in kinds.SelectMany(kind => kind.Keys).Distinct()
            group key by string.Join(' ', kinds.Where(kind => kind.Keys.Contains(key)).Select(kind => kind.Name))
            into shared
            let takers = shared.Key.Split(' ')
            select new Fields
            {
                ["if"] = new Fields
                {
                    ["properties"] = new Fields { [choice.Key] = new Fields { ["enum"] = takers } },
                    ["required"] = choice.FirstIsDefault && takers[0] != kinds[0].Name ? new[] { choice.Key } : null,
                },
                ["then"] = Properties([.. shared]),
            };
        return With(schema, Properties(keys), new() { ["allOf"] = branches, ["unevaluatedProperties"] = false });
    }

    private static Fields Properties(IReadOnlyList<JobKey> keys)
    {
        var properties = new Fields();
        foreach (var key in keys)
        {
            properties[key.Name] = With(Of(key.Type), new Fields
            {
                ["default"] = key.WrittenDefault,
                ["description"] = key.Meaning + (key.DefaultInWords is { } words ? $" By default: {words}." : ""),
            });
        }

        string[] required = [.. keys.Where(key => key.IsRequired).Select(key => key.Name)];
        return new() { ["properties"] = properties, ["required"] = required.Length == 0 ? null : required };
    }

    private static Fields Of(KeyType type) => type switch
    {
        KeyType.Scalar scalar => new()
        {
            ["type"] = scalar.JsonTypes is [var only] ? only : scalar.JsonTypes,
            ["exclusiveMinimum"] = scalar.IsPositive ? 0 : null,
            ["pattern"] = scalar.Pattern,
        },
        KeyType.Choice choice => new() { ["enum"] = choice.Words() },
        KeyType.ListOf list => new()
        {
            ["type"] = "array",
            ["items"] = Of(list.Item),
            ["minItems"] = list.Fewest,
            ["maxItems"] = list.Most,
        },
        KeyType.Map map => new()
        {
            ["type"] = "object",
            ["propertyNames"] = map.KeyPattern is null ? null : new Fields { ["pattern"] = map.KeyPattern },
            ["additionalProperties"] = Of(map.Value),
        },
        KeyType.TableOf table =>
            With(new() { ["type"] = "object" }, Properties(table.Keys), new() { ["additionalProperties"] = false }),
        KeyType.BySex bySex =>
            Of(new KeyType.AnyOf(bySex.Value, new KeyType.Map(bySex.Value) { KeyPattern = "^(male|female)$" })),
        KeyType.AnyOf any => new() { ["anyOf"] = any.Forms.Select(Of) },
        _ => throw new UnreachableException(),
    };

    private static Fields With(Fields schema, params Fields[] more)
    {
        foreach (var (name, value) in more.SelectMany(fields => fields))
        {
            schema[name] = value;
        }

        return schema;
    }
}
