namespace Longevity.Jobs;

/// <summary>The JSON Schemas of results' values. An object allows more keys, since a release may add some.</summary>
internal static class Shape
{
    public static Fields Number => Of("number");

    public static Fields Whole => Of("integer");

    public static Fields Text => Of("string");

    public static Fields Flag => Of("boolean");

    public static Fields Null => Of("null");

    public static Fields Numbers => ListOf(Number);

    public static Fields ListOf(Fields item) => new() { ["type"] = "array", ["items"] = item };

    public static Fields ObjectOf(Fields properties) => new() { ["type"] = "object", ["properties"] = properties };

    public static Fields AnyOf(params Fields[] forms) => new() { ["anyOf"] = forms };

    private static Fields Of(string type) => new() { ["type"] = type };
}
