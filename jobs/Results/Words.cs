using System.Globalization;

namespace Longevity.Jobs;

/// <summary>Small pieces of prose.</summary>
internal static class Words
{
    /// <summary>"a, b and c".</summary>
    public static string List(IEnumerable<string> items, string conjunction = "and") => items.ToArray() switch
    {
        [] => "",
        [var only] => only,
        [.. var others, var last] => $"{string.Join(", ", others)} {conjunction} {last}",
    };

    public static string Capital(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    /// <summary>A sentence as part of another.</summary>
    public static string Clause(string sentence) => char.ToLowerInvariant(sentence[0]) + sentence[1..].TrimEnd('.');

    /// <summary>"Lee-Carter (lc)", or the title alone where it is the name: "M7", "the adaptive model".</summary>
    public static string Titled(string title, string name) =>
        new[] { name, $"the {name} model", $"your {name}" }.Contains(title, StringComparer.OrdinalIgnoreCase)
            ? title
            : $"{title} ({name})";

    /// <summary>"1 model", "3 models".</summary>
    public static string Count(int count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>The text with each character that would steer a terminal or reorder a line spelt as its code.</summary>
    public static string Visible(string text) =>
        text.Any(Steers) ? string.Concat(text.Select(c => Steers(c) ? $"\\u{(int)c:X4}" : c.ToString())) : text;

    private static bool Steers(char c) =>
        char.IsControl(c)
        || c is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069') or >= '\uFFFE'
        || char.GetUnicodeCategory(c) is UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator;
}
