using System.Reflection;

namespace Longevity.Jobs;

/// <summary>One table of a run's results. Its key and its columns are those of the CSV and the JSON.</summary>
public sealed class ResultTable
{
    private readonly Dictionary<string, Column> columns = [];

    internal ResultTable(Table source)
    {
        Source = source;
        foreach (var column in source.Columns.Where(column => column.CellType != CellType.Nested))
        {
            columns[column.Key] = column;
        }

        Columns = [.. columns.Keys];
        Rows = [.. Enumerable.Range(0, source.RowCount).Select(row => new ResultRow(this, row))];
    }

    /// <summary>Its name in the JSON, such as <c>results</c>.</summary>
    public string Key => Source.Key;

    /// <summary>Its heading, for people.</summary>
    public string Title => Source.Title;

    /// <summary>The keys of its columns, such as <c>price</c> and <c>interval.low</c>.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>Its rows, whose cells are read by a column's key.</summary>
    public IReadOnlyList<ResultRow> Rows { get; }

    internal Table Source { get; }

    /// <summary>
    /// The rows as records of your own. Each parameter of the record's constructor takes the column of its name, in any
    /// letter case and without dots: <c>IntervalLow</c> takes <c>interval.low</c>. Its type is <c>string</c>,
    /// <c>double</c>, <c>int</c>, <c>bool</c> or <c>IReadOnlyList&lt;double&gt;</c>, and nullable if a cell may be
    /// blank.
    /// </summary>
    /// <exception cref="InvalidInputException">
    /// A parameter names no column or has the wrong type, or a blank cell meets a parameter that is not nullable.
    /// </exception>
    public IReadOnlyList<T> RowsAs<T>()
    {
        if (typeof(T).GetConstructors() is not [var constructor] || constructor.GetParameters().Length == 0)
        {
            throw new InvalidInputException(
                typeof(T).Name, "it needs exactly one public constructor, with parameters", "use a positional record");
        }

        var readers = Array.ConvertAll(constructor.GetParameters(), Reader);
        return [.. Rows.Select(row => (T)constructor.Invoke(Array.ConvertAll(readers, read => read(row))))];
    }

    internal Column Column(string key, CellType type)
    {
        ArgumentNullException.ThrowIfNull(key);
        var column = columns.GetValueOrDefault(key) ?? throw NoColumn(key);
        return column.CellType == type ? column : throw new InvalidInputException(
            key,
            $"this column of '{Key}' is of the type {column.CellType}, not {type}",
            $"read it as {column.CellType}");
    }

    private InvalidInputException NoColumn(string key) =>
        new(key, $"'{Key}' has no such column", Names.Offer(key, Columns));

    private Func<ResultRow, object?> Reader(ParameterInfo parameter)
    {
        var name = parameter.Name!;
        var key = Columns.FirstOrDefault(each => each.Replace(".", "").Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw NoColumn(name);
        var type = Nullable.GetUnderlyingType(parameter.ParameterType) ?? parameter.ParameterType;
        Func<ResultRow, object?> read =
            type == typeof(string) ? row => row.Text(key)
            : type == typeof(double) ? row => row.Number(key)
            : type == typeof(int) ? row => row.Number(key) is { } number ? Parse.Whole(key, number) : null
            : type == typeof(bool) ? row => row.Flag(key)
            : type == typeof(IReadOnlyList<double>) ? row => row.Numbers(key)
            : throw new InvalidInputException(
                name, $"no cell is a {type.Name}", "use string, double, int, bool or IReadOnlyList<double>");
        var nullable = new NullabilityInfoContext().Create(parameter).WriteState != NullabilityState.NotNull;
        return row => read(row) ?? (nullable ? null : throw new InvalidInputException(
            name, $"some rows of '{Key}' leave this column blank", "make the parameter nullable"));
    }
}
