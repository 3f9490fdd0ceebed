namespace Longevity.Jobs.Tests;

/// <summary>Writes a section's part of the manual, in Markdown.</summary>
internal static class KeyTables
{
    public static string Of(SectionType section)
    {
        var heading = section.IsRepeated ? $"## `[[{section.Name}]]`" : $"## `[{section.Name}]`";
        if (section.Kinds is not { } choice)
        {
            JobKey[] all = section.IsRepeated ? [SectionType.NameKey, .. section.Keys] : [.. section.Keys];
            return Paragraphs(heading, section.Meaning, Keys(all, []));
        }

        var kinds = choice.In(JobKinds.BuiltIn);
        var chooser = choice.FirstIsDefault ? $"`{choice.Key}`, by default `{kinds[0].Name}`" : $"**`{choice.Key}`**";
        var opening = $"{section.Meaning} Each has a **`name`** and a {chooser}."
            + (section.Keys.Count == 0 ? "" : $" Every kind takes {Words.List(section.Keys.Select(Name))}.");
        return kinds[0] is ProjectionKind
            ? Paragraphs([heading, opening, .. Projections(kinds)])
            : Paragraphs(heading, opening, Kinds(choice.Key, kinds, []), Keys([.. section.Keys, .. All(kinds)], kinds));
    }

    /// <summary>Projections have too many keys for one table, so each has its own, but for the fitted models.</summary>
    private static IEnumerable<string> Projections(IReadOnlyList<Kind> kinds)
    {
        Kind[] fitted = [.. FittedRecipe.Kinds];
        JobKey[] shared = [.. All(fitted).Where(key => fitted.All(kind => kind.Keys.Contains(key)))];
        string[] first =
        [
            "### Fitted models",
            Kinds("model", fitted, shared),
            "Each of these takes the keys below, but for those that the table above gives to one alone.",
            Keys(All(fitted), fitted),
        ];
        return first.Concat(
            kinds.Except(fitted).Select(kind => Paragraphs($"### `{kind.Name}`", kind.Meaning, Keys(kind.Keys, []))));
    }

    private static JobKey[] All(IEnumerable<Kind> kinds) => [.. kinds.SelectMany(kind => kind.Keys).Distinct()];

    private static string Kinds(string key, IReadOnlyList<Kind> kinds, JobKey[] shared) => Table(
        [$"`{key}`", "What it is", "Its own keys", .. kinds[0] is ContractKind ? ["Price"] : Array.Empty<string>()],
        kinds.Select(kind => (string[])
        [
            $"`{kind.Name}`",
            kind.Meaning.TrimEnd('.'),
            string.Join(", ", kind.Keys.Except(shared).Select(Name)),
            .. kind is ContractKind contract ? [Words.Capital(contract.Figure.Name)] : Array.Empty<string>(),
        ]));

    /// <summary>Where kinds mean different things by one name, each meaning after the first names its kinds.</summary>
    private static string Keys(IReadOnlyList<JobKey> keys, IReadOnlyList<Kind> kinds) => Table(
        ["Key", "Value", "Meaning", "Default"],
        from namesakes in keys.GroupBy(key => key.Name)
        from key in namesakes
        let takers = kinds.Where(kind => kind.Keys.Contains(key)).Select(kind => $"`{kind.Name}`")
        select new[]
        {
            Name(key) + (key == namesakes.First() ? "" : $" of {Words.List(takers)}"),
            Value(key.Type),
            key.Meaning,
            key.DefaultInWords ?? (key.WrittenDefault is { } value ? $"`{JsonOutput.Text(value).Trim('"')}`" : ""),
        });

    private static string Name(JobKey key) => key.IsRequired ? $"**`{key.Name}`**" : $"`{key.Name}`";

    private static string Value(KeyType type) => type switch
    {
        KeyType.Scalar scalar => scalar.InWords,
        KeyType.Choice choice => Words.List(choice.Words().Select(word => $"`{word}`"), "or"),
        KeyType.AnyOf { Forms: [var item, KeyType.ListOf list] } when list.Item == item => $"{Value(item)}s",
        KeyType.AnyOf any => Words.List(any.Forms.Select(Value), "or"),
        KeyType.BySex bySex => $"{Value(bySex.Value)}, by sex",
        KeyType.ListOf => "list",
        _ => "table",
    };

    private static string Table(string[] headings, IEnumerable<string[]> rows) => string.Join('\n', rows
        .Prepend([.. headings.Select(_ => "---")])
        .Prepend(headings)
        .Select(cells => $"|{string.Concat(cells.Select(cell => cell == "" ? " |" : $" {cell} |"))}"));

    private static string Paragraphs(params string[] parts) => string.Join("\n\n", parts);
}
