namespace Longevity.Jobs;

/// <summary>The values that a key may have, as the JSON Schema states them and the manual lists them.</summary>
internal abstract record KeyType
{
    public static KeyType Number { get; } = new Scalar("number", "number");

    /// <summary>A sum of money, which is above zero.</summary>
    public static KeyType Money { get; } = new Scalar("number", "number") { IsPositive = true };

    public static KeyType Whole { get; } = new Scalar("whole number", "integer");

    public static KeyType Flag { get; } = new Scalar("`true` or `false`", "boolean");

    public static KeyType File { get; } = new Scalar("file", "string");

    public static KeyType Date { get; } = new Scalar("date", "string");

    /// <summary>The name of a section.</summary>
    public static KeyType Name { get; } = new Scalar("name", "string");

    /// <summary>A sheet, a heading or the like, which needs no quotes if it is a whole number.</summary>
    public static KeyType Label { get; } = new Scalar("name", "string", "integer");

    /// <summary>One whole number, or two as in "60-89".</summary>
    public static KeyType Range { get; } =
        new Scalar("range", "string", "integer") { Pattern = "^ *[0-9]+ *((-|\u2013|:|\\.\\.) *[0-9]+ *)?$" };

    /// <summary>Numbers by age, year or term, as in <c>{ 2020 = 0 }</c>.</summary>
    public static KeyType NumbersByNumber { get; } = new Map(Number) { KeyPattern = "^[0-9.]+$" };

    /// <summary>A list, or one item alone.</summary>
    public static KeyType OneOrMore(KeyType item) => new AnyOf(item, new ListOf(item));

    /// <summary>One value of any of these JSON types.</summary>
    public sealed record Scalar(string InWords, params string[] JsonTypes) : KeyType
    {
        public bool IsPositive { get; init; }

        public string? Pattern { get; init; }
    }

    /// <summary>One of some words. They are found only when asked for, which a run seldom does.</summary>
    public sealed record Choice(Func<IEnumerable<string>> Words) : KeyType;

    public sealed record ListOf(KeyType Item, int? Fewest = null, int? Most = null) : KeyType;

    /// <summary>A table whose keys are the user's.</summary>
    public sealed record Map(KeyType Value) : KeyType
    {
        public string? KeyPattern { get; init; }
    }

    /// <summary>A table whose keys are ours.</summary>
    public sealed record TableOf(IReadOnlyList<JobKey> Keys) : KeyType;

    /// <summary>One value, or one for each sex.</summary>
    public sealed record BySex(KeyType Value) : KeyType;

    public sealed record AnyOf(params KeyType[] Forms) : KeyType;
}
