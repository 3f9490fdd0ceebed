using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Longevity.Jobs;

/// <summary>
/// A value of the job file with its line: a string, long, double, bool, list of nodes, or <see cref="Keys"/>.
/// </summary>
internal sealed class Node(object value, int line)
{
    public object Value { get; set; } = value;

    public int Line => line;

    /// <summary>Our spelling of its key, once a reader has asked for it.</summary>
    public string? Key { get; set; }

    /// <summary>The value with no lines, as the JSON records it.</summary>
    public object Plain() => Value switch
    {
        Keys keys => keys.ToDictionary(pair => pair.Value.Key ?? pair.Key, pair => pair.Value.Plain()),
        List<Node> items => items.ConvertAll(item => item.Plain()),
        _ => Value,
    };
}

/// <summary>A TOML table, whose keys match in any letter case, with hyphens or underscores.</summary>
internal sealed class Keys() : OrderedDictionary<string, Node>(Spelling)
{
    public static IEqualityComparer<string> Spelling { get; } = EqualityComparer<string>.Create(
        (a, b) => Names.Normal(a!) == Names.Normal(b!), key => Names.Normal(key).GetHashCode());
}

/// <summary>
/// Turns TOML into nodes. It builds the tables itself, so that [[Contract]] and [[contract]] are one list.
/// </summary>
internal sealed class JobSyntax(string file)
{
    private const int DeepestNesting = 16;

    public Node Parse(string text)
    {
        // Text that is pasted from a web page brings no-break spaces.
        var document = Syntax(text.Replace('\u00A0', ' '));
        var root = new Keys();
        Fill(root, document.KeyValues);
        foreach (var table in document.Tables)
        {
            var (parent, name) = Descend(root, table.Name!);
            var node = new Node(new Keys(), Line(table.Name!));
            if (table is TableArraySyntax && parent.GetValueOrDefault(name)?.Value is List<Node> list)
            {
                list.Add(node);
            }
            else
            {
                Add(parent, name, table is TableArraySyntax ? new(new List<Node> { node }, node.Line) : node);
            }

            Fill((Keys)node.Value, table.Items);
        }

        return new(root, 1);
    }

    private static int Line(SyntaxNode node) => node.Span.Start.Line + 1;

    private DocumentSyntax Syntax(string text)
    {
        try
        {
            var options = new TomlSerializerOptions { MaxDepth = DeepestNesting };
            var document = SyntaxParser.Parse(text, options, file, validate: false);
            var error = document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error);
            return error is null ? document : throw Malformed(text, error.Span.Start.Line, error.Message);
        }
        catch (TomlException failure)
        {
            throw Malformed(
                text, failure.Span?.Start.Line ?? 0, failure.Diagnostics.FirstOrDefault()?.Message ?? failure.Message);
        }
    }

    private InvalidInputException Malformed(string text, int index, string message)
    {
        var line = text.Split('\n').ElementAtOrDefault(index)?.Split('#')[0] ?? "";
        var value = line[(line.IndexOf('=', StringComparison.Ordinal) + 1)..].Trim();
        var cure = value switch
        {
            _ when message.Contains("depth", StringComparison.OrdinalIgnoreCase) =>
                $"nest lists and tables at most {DeepestNesting} deep",
            _ when line.AsSpan().ContainsAny("\u201C\u201D\u2018\u2019") => "use straight quotes, as in \"text\"",
            _ when value.Contains('\\', StringComparison.Ordinal) => "write a path with / or put it in 'single quotes'",
            [.., '%'] => "rates are fractions, so write 0.04 for 4%",
            [>= '0' and <= '9', ..] when value.Contains(',', StringComparison.Ordinal) =>
                "write a number with a decimal point and no commas, as in 0.04 or 1_000_000",
            _ => "write key = value, with text and ranges in quotes, as in ages = \"60-89\"",
        };
        var reason = message.Length > 200 ? message[..200] + "..." : message.TrimEnd('.');
        return new(null, $"this is not valid TOML ({reason})", cure, file, index + 1);
    }

    private void Fill(Keys keys, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var (parent, name) = Descend(keys, pair.Key!);
            Add(parent, name, new(Value(pair.Value!), Line(pair.Key!)));
        }
    }

    private void Add(Keys keys, string name, Node node)
    {
        if (!keys.TryAdd(name, node))
        {
            var cure = JobLayout.Sections.Any(section => section.IsRepeated && section.Name == Names.Normal(name))
                ? $"start each with [[{name}]], in double brackets"
                : "keep one of them";
            throw new InvalidInputException(
                name, $"this is also given on line {keys[name].Line}", cure, file, node.Line);
        }
    }

    /// <summary>The table that a dotted key belongs to, and the key's last part.</summary>
    private (Keys Parent, string Name) Descend(Keys keys, KeySyntax key)
    {
        string[] path = [Name(key.Key), .. key.DotKeys.Select(part => Name(part.Key))];
        if (path.Length > DeepestNesting)
        {
            throw new InvalidInputException(
                null, $"this key has more than {DeepestNesting} parts", "use a shorter key", file, Line(key));
        }

        if (path is [.., [>= '0' and <= '9', ..] whole, [>= '0' and <= '9', ..] decimals])
        {
            throw new InvalidInputException(
                null,
                $"TOML takes the point in the key {whole}.{decimals} to divide two keys",
                $"put it in quotes, as in \"{whole}.{decimals}\" = 0.02",
                file,
                Line(key));
        }

        foreach (var step in path[..^1])
        {
            keys.TryAdd(step, new(new Keys(), Line(key)));
            keys = keys[step].Value switch
            {
                Keys inner => inner,
                List<Node> and [.., { Value: Keys last }] => last,
                _ => throw new InvalidInputException(
                    step, $"this already has a value on line {keys[step].Line}", "keep one of them", file, Line(key)),
            };
        }

        return (keys, path[^1]);
    }

    private static string Name(BareKeyOrStringValueSyntax? key) =>
        key is BareKeySyntax bare ? bare.Key!.Text! : ((StringValueSyntax)key!).Value!;

    private object Value(ValueSyntax syntax)
    {
        switch (syntax)
        {
            case InlineTableSyntax table:
                var keys = new Keys();
                Fill(keys, table.Items.Select(item => item.KeyValue!));
                return keys;
            case ArraySyntax array:
                return array.Items.Select(item => new Node(Value(item.Value!), Line(item.Value!))).ToList();
            default:
                return syntax switch
                {
                    StringValueSyntax text => text.Value ?? "",
                    IntegerValueSyntax whole => whole.Value,
                    FloatValueSyntax number => number.Value,
                    BooleanValueSyntax flag => flag.Value,
                    _ => ((DateTimeValueSyntax)syntax).Token!.Text!,
                };
        }
    }
}
