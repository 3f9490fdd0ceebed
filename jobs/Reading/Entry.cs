using System.Globalization;

namespace Longevity.Jobs;

/// <summary>The value of one key. Each reader refuses any other kind of value, with the file, line and key.</summary>
internal sealed class Entry(JobFile job, string key, Node node)
{
    /// <summary>None of these can be read two ways.</summary>
    private static readonly string[] DateForms = ["yyyy-M-d", "yyyy/M/d", "d MMM yyyy", "d MMMM yyyy", "d-MMM-yyyy"];

    public string Key => key;

    public bool IsText => node.Value is string;

    public bool IsList => node.Value is List<Node>;

    public bool IsTable => node.Value is Keys;

    public string Text() => node.Value switch
    {
        string text => text,
        long whole => whole.ToString(),
        _ => throw Expected("text in quotes"),
    };

    /// <summary>A number, a word or a date, as the cell of a file would hold it.</summary>
    public string AsCell() => node.Value switch
    {
        string or long => Text(),
        double => Number().ToString("R"),
        _ => throw Expected("a number, or text in quotes"),
    };

    public double Number() => node.Value switch
    {
        long whole => whole,
        double number when double.IsFinite(number) => number,
        string text => Located(() => Parse.Number(key, text)),
        _ => throw Expected("a finite number"),
    };

    public int Whole() => Located(() => Parse.Whole(key, Number()));

    public bool Flag() => node.Value as bool? ?? throw Expected("true or false");

    public AgeRange Ages() => Located(() => Parse.Ages(key, RangeText()));

    public YearRange Years() => Located(() => Parse.Years(key, RangeText()));

    public DateOnly Date() =>
        DateOnly.TryParseExact(node.Value as string, DateForms, null, DateTimeStyles.AllowWhiteSpaces, out var date)
            ? date
            : throw Expected("a date with the year first, as in 2026-01-31");

    public T Choice<T>(params IReadOnlyList<(string Name, T Value)> choices)
    {
        var chosen = Located(() => Names.Choose(key, Text(), choices));
        node.Value = Names.Normal(Text());
        return chosen;
    }

    /// <summary>The item that this value names, among the job's contracts, projections or methods.</summary>
    public T Reference<T>(string noun, IReadOnlyDictionary<string, T> named) => named.TryGetValue(Text(), out var item)
        ? item
        : throw Error(
            $"no {noun} is named '{Text()}'", named.Count == 0 ? $"add a [[{noun}]]" : Names.Offer(Text(), named.Keys));

    /// <summary>The path to open for a file that is named relative to the job, declared as an input.</summary>
    public string File() => Located(() => job.Input(key, Text()));

    /// <summary>The items of a list. One value alone counts as a list of one.</summary>
    public IReadOnlyList<Entry> List() =>
        node.Value is List<Node> items ? items.ConvertAll(item => new Entry(job, key, item)) : [this];

    public IReadOnlyList<double> Numbers() => [.. List().Select(item => item.Number())];

    /// <summary>A table with keys of our own, to be read with <see cref="JobSection.Read"/>.</summary>
    public JobSection Section(IEnumerable<JobKey> keys) =>
        IsTable ? new(job, key, node, keys) : throw Expected("a table, as in [section] or { key = value }");

    /// <summary>A table whose keys are the user's, such as names or columns.</summary>
    public IReadOnlyList<Entry> Pairs() => node.Value is Keys keys
        ? [.. keys.Select(pair => new Entry(job, pair.Key, pair.Value))]
        : throw Expected("a table, as in { key = value }");

    /// <summary>The key of one of <see cref="Pairs"/> as a value, where it is a name.</summary>
    public Entry KeyAsValue() => new(job, key, new(key, node.Line));

    /// <summary>The same value under the name of the key that holds it, for messages.</summary>
    public Entry Renamed(string name) => new(job, name, node);

    /// <summary>A table of numbers by age or year, as in <c>{ 2020 = 0 }</c>.</summary>
    public IReadOnlyDictionary<int, double> NumbersByWhole()
    {
        var numbers = new SortedDictionary<int, double>();
        foreach (var pair in Pairs())
        {
            if (!numbers.TryAdd(pair.Located(() => Parse.Whole(key, pair.Key)), pair.Number()))
            {
                throw pair.Error("this is given twice", "keep one of them");
            }
        }

        return numbers;
    }

    /// <summary>Runs a call that uses this value. A refusal that names no file is given this line.</summary>
    public T Located<T>(Func<T> call)
    {
        try
        {
            return call();
        }
        catch (InvalidInputException refusal) when (refusal.File is null)
        {
            throw new InvalidInputException(refusal.Argument ?? key, refusal.Cause, refusal.Cure, job.Name, node.Line);
        }
    }

    public InvalidInputException Error(string cause, string cure) => new(key, cause, cure, job.Name, node.Line);

    private string RangeText() => node.Value switch
    {
        List<Node> { Count: 2 } => throw Error(
            "a list of two could mean a range or just those two", "write a range in quotes, as in \"60-89\""),
        string or long => Text(),
        _ => throw Expected("a whole number, or a range in quotes as in \"60-89\""),
    };

    private InvalidInputException Expected(string wanted)
    {
        var found = node.Value switch
        {
            Keys => "a table",
            List<Node> => "a list",
            string text => $"'{text}'",
            var other => other.ToString()!.ToLowerInvariant(),
        };
        return Error($"{found} cannot be used here", $"give {wanted}");
    }
}
