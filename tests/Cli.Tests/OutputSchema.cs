namespace Longevity.Cli.Tests;

/// <summary>Writes schemas/output.schema.json from the columns that small runs of each command give.</summary>
internal static class OutputSchema
{
    /// <summary>Between them these give every table. A table with no rows still has its columns.</summary>
    private static readonly string[] Runs =
    [
        "price examples/llma.toml --explain",
        "risk",
        "fixed-leg examples/risk.toml",
        "basis",
        "basis examples/li.toml",
        "experience",
        "fit --ages 60-69 --model lc",
        "forecast --ages 60-89 --horizon 2 --paths 100",
        "forecast --ages 60-89 --horizon 2 --paths 100 --forward-surface",
        "backtest --ages 60-69 --model lc",
        "table --data examples/data/synthetic-experience.csv --sex male",
        "table examples/data/sia65-2010.csv --sex male --data examples/data/synthetic-experience.csv",
    ];

    public static string Write()
    {
        ComputeCommand[] commands = [.. App.Commands().OfType<ComputeCommand>()];
        var schema = new Fields
        {
            ["$schema"] = "https://json-schema.org/draft/2020-12/schema",
            ["title"] = "The JSON output of the longevity tool",
            ["description"] = "Rates are fractions, and money is in the unit of the inputs. A row leaves out a key "
                + "that has no value. A later release may add keys.",
            ["type"] = "object",
        };
        var common = JsonOutput.CommonShapes(commands.Select(command => command.Name));
        (schema["properties"], schema["required"]) = (common, common.Keys);
        schema["allOf"] = commands.Select(command => new Fields
        {
            ["if"] = Having("run", Having("command", new() { ["const"] = command.Name })),
            ["then"] = Tables(command),
        }).ToArray();
        return SchemaText.Write(schema);
    }

    private static Fields Having(string key, Fields value) => new() { ["properties"] = new Fields { [key] = value } };

    private static Fields Tables(ComputeCommand command)
    {
        Output[] outputs = [.. Runs.Select(run => run.Split()).Where(run => run[0] == command.Name).Select(Run)];
        var (properties, tables) = (new Fields(), outputs.SelectMany(output => output.Tables).ToArray());
        foreach (var key in command.TableKeys)
        {
            properties[key] = Shape.ListOf(Row(tables.FirstOrDefault(table => table.Key == key)
                ?? throw new InvalidOperationException($"Add a run that gives '{key}' of {command.Name}.")));
        }

        var always = command.TableKeys.Where(key => outputs.All(output => output.Tables.Any(t => t.Key == key)));
        return new() { ["properties"] = properties, ["required"] = always.Except(command.FlaggedTables?.Keys ?? []) };

        Output Run(string[] arguments)
        {
            var terminal = new Terminal(TextWriter.Null, TextWriter.Null, Repository.Root, false, default);
            var nowhere = new Destinations(terminal, null, null, null);
            using var session = new Session(command.Parse(arguments[1..]), terminal, nowhere, threads: null);
            command.Compute(session, session.Output);
            return session.Output;
        }
    }

    private static Fields Row(Table table)
    {
        var row = Object(from column in table.Columns where column.InJson select (column.Key.Split('.'), column));
        string[] required = [.. table.Columns.Where(column => column.IsNeverBlank).Select(column => column.Key)];
        row["required"] = required.Length == 0 ? null : required;
        row["oneOf"] = table.Outcomes?.Select(keys => new Fields { ["required"] = keys });
        return row;
    }

    /// <summary>A dot in a column's key nests it in an object.</summary>
    private static Fields Object(IEnumerable<(string[] Path, Column Column)> columns)
    {
        var properties = new Fields();
        foreach (var key in columns.GroupBy(each => each.Path[0]))
        {
            properties[key.Key] = key.First() is ([_], var leaf)
                ? Cell(leaf)
                : Object(key.Select(each => (each.Path[1..], each.Column)));
        }

        // The ends of an interval come together, and their titles hold only this run's level.
        return properties.Keys.SequenceEqual(["low", "high"]) && columns.Count() == 2
            ? new(Shape.ObjectOf(new() { ["low"] = Shape.Number, ["high"] = Shape.Number }))
            {
                ["required"] = properties.Keys,
            }
            : Shape.ObjectOf(properties);
    }

    private static Fields Cell(Column column) => new(column.Shape ?? column.CellType switch
    {
        CellType.Number => Shape.Number,
        CellType.Numbers => Shape.Numbers,
        CellType.Flag => Shape.Flag,
        _ => Shape.Text,
    })
    {
        ["description"] = column.Meaning
            ?? (column.Title.Equals(column.Key, StringComparison.OrdinalIgnoreCase) ? null : column.Title),
    };
}
