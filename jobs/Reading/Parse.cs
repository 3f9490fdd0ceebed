using System.Globalization;

namespace Longevity.Jobs;

/// <summary>Reads the numbers and ranges that people type. Each method names the argument when it refuses.</summary>
internal static class Parse
{
    public static double Number(string argument, string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : throw new InvalidInputException(
                argument,
                $"'{text}' is not a number",
                text.Contains('%', StringComparison.Ordinal)
                    ? "rates are fractions, so write 0.04 for 4%"
                    : "write it with a decimal point and no commas, as in 0.04 or 1000000");

    public static int Whole(string argument, string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            ? Whole(argument, value)
            : throw new InvalidInputException(argument, $"'{text}' is not a whole number", "write digits alone");

    public static int Whole(string argument, double value) =>
        double.IsInteger(value) && Math.Abs(value) <= int.MaxValue
            ? (int)value
            : throw new InvalidInputException(
                argument,
                $"{value} is {(double.IsInteger(value) ? "too large" : "not a whole number")}",
                "give a whole number below 2,147,483,648");

    public static AgeRange Ages(string argument, string text)
    {
        var (first, last) = Range(argument, text, "60-89");
        return new(first, last);
    }

    public static YearRange Years(string argument, string text)
    {
        var (first, last) = Range(argument, text, "1961-2019");
        return new(first, last);
    }

    private static (int First, int Last) Range(string argument, string text, string example)
    {
        var ends = text.Split(["-", "\u2013", ":", ".."], StringSplitOptions.TrimEntries);
        return ends.Length <= 2 && int.TryParse(ends[0], out var first) && int.TryParse(ends[^1], out var last)
            ? (first, last)
            : throw new InvalidInputException(
                argument, $"'{text}' is not a range", $"write one whole number, or two as in {example}");
    }
}
