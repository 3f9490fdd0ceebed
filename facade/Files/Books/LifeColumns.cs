namespace Longevity.Files;

/// <summary>A column that a file of lives may have.</summary>
/// <param name="Holds">What its numbers measure, which settles the units that its heading may state.</param>
/// <param name="Names">Its own name and then the others, which give way to it.</param>
internal sealed record ColumnNames(Measure Holds, params string[] Names);

/// <summary>A column as one file has it.</summary>
/// <param name="Name">Its own name.</param>
/// <param name="Place">Its place in the row; -1 where the file does not have it.</param>
/// <param name="Heading">The file's heading, or else its own name.</param>
/// <param name="Holds">What its numbers measure.</param>
internal sealed record LifeColumn(string Name, int Place, string Heading, Measure Holds)
{
    public bool IsPresent => Place >= 0;

    /// <summary>What its heading states, and then what a row of units adds.</summary>
    public ColumnUnit Unit { get; set; } = Place < 0 ? default : ColumnUnit.Of(Holds, Heading);
}

/// <summary>Matches a file's headings with its columns, by their usual names or by the caller's map.</summary>
internal sealed class LifeColumns
{
    private readonly ColumnNames[] known;
    private readonly string[][] keys;
    private readonly Dictionary<int, string> mapped = [];

    /// <param name="known">The columns that the file may have.</param>
    /// <param name="map">From a column's own name to its heading in the file.</param>
    /// <param name="kind">The kind of file, as in "a book".</param>
    public LifeColumns(ColumnNames[] known, IReadOnlyDictionary<string, string>? map, string kind)
    {
        this.known = known;
        keys = Array.ConvertAll(known, column => Array.ConvertAll(column.Names, name => Words.Key(name)));
        foreach (var (name, heading) in map ?? new Dictionary<string, string>())
        {
            var column = Array.FindIndex(known, each => Words.Key(each.Names[0]) == Words.Key(name));
            mapped[column] = column >= 0 ? heading : throw new InvalidInputException(
                "columns", $"{InputFile.Quote(name)} is not a column of {kind}",
                $"map any of {string.Join(", ", known.Select(each => each.Names[0]))}");
            keys[column] = [Words.KeyWithoutUnit(heading)];
        }
    }

    public bool IsHeader(string[] cells) =>
        Array.ConvertAll(cells, Words.KeyWithoutUnit) is var written
            && keys.Count(names => names.Any(written.Contains)) >= 2;

    /// <summary>Each known column, in order, whether or not the file has it.</summary>
    /// <param name="table">The file's table.</param>
    /// <param name="reserved">Headings that only the map can give to a known column.</param>
    public LifeColumn[] Find(Table table, params string[] reserved)
    {
        var taken = reserved.Select(Words.KeyWithoutUnit)
            .Except(mapped.Keys.Select(column => keys[column][0])).ToList();
        var written = Array.ConvertAll(
            table.Header, heading => Words.KeyWithoutUnit(heading) is var key && !taken.Contains(key) ? key : "-");
        var columns = new LifeColumn[keys.Length];
        for (var column = 0; column < keys.Length; column++)
        {
            var (name, holds) = (known[column].Names[0], known[column].Holds);
            var own = written.Contains(keys[column][0]) ? keys[column][..1] : keys[column];
            var found = Enumerable.Range(0, written.Length)
                .Where(i => own.Contains(written[i]) && !MappedElsewhere(written[i], column))
                .ToList();
            columns[column] = found switch
            {
                [] when mapped.TryGetValue(column, out var heading) => throw table.HeaderFault(
                    $"there is no column {InputFile.Quote(heading)}", $"choose one of {InputFile.List(table.Header)}",
                    "columns"),
                [] => new(name, -1, name, holds),
                [var only] => new(name, only, table.Header[only], holds),
                _ => throw table.HeaderFault(
                    $"the columns {InputFile.List(found.Select(i => table.Header[i]))} could each be the {name}",
                    "keep one, or name it in columns"),
            };
        }

        return table.Header.Contains(Sheet.Unsaved)
            ? throw table.HeaderFault("a heading is a formula with no saved value", Sheet.UnsavedCure)
            : columns;
    }

    private bool MappedElsewhere(string key, int column) =>
        mapped.Keys.Any(other => other != column && keys[other][0] == key);
}
