using System.Text.Json;

namespace Longevity.Jobs;

/// <summary>The spelling of keys and choices, which is the same in options and in the job file.</summary>
internal static class Names
{
    /// <summary>"denuit-goderniaux" for <see cref="Closure.DenuitGoderniaux"/>.</summary>
    public static string Of<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    /// <summary>
    /// An enumeration's members, each with its name. It is not generic, since code for each enumeration would have to
    /// be compiled on every start of the tool.
    /// </summary>
    public static (string Name, object Value)[] Members(Type enumeration)
    {
        var names = Enum.GetNames(enumeration);
        var members = new (string, object)[names.Length];
        for (var i = 0; i < names.Length; i++)
        {
            members[i] = (JsonNamingPolicy.KebabCaseLower.ConvertName(names[i]), Enum.Parse(enumeration, names[i]));
        }

        return members;
    }

    /// <summary>The one spelling of a word that was typed in any letter case, with hyphens or underscores.</summary>
    public static string Normal(string word) => word.Trim().ToLowerInvariant().Replace('_', '-');

    /// <summary>The choice that the word names.</summary>
    /// <exception cref="InvalidInputException">It names none.</exception>
    public static T Choose<T>(string argument, string word, IReadOnlyList<(string Name, T Value)> choices)
    {
        foreach (var (name, value) in choices)
        {
            if (Normal(name) == Normal(word))
            {
                return value;
            }
        }

        throw new InvalidInputException(argument, $"'{word}' is not known", Offer(word, choices.Select(c => c.Name)));
    }

    /// <summary>The cure for a word that is none of the known ones.</summary>
    public static string Offer(string word, IEnumerable<string> known) =>
        (Near(word, known) is { } near ? $"the nearest is '{near}'; " : "") + $"choose {Words.List(known, "or")}";

    /// <summary>The known word that this one could be a slip for, if any.</summary>
    public static string? Near(string word, IEnumerable<string> known) =>
        Nearest(word, known) is { } nearest && Distance(word, nearest) <= Math.Max(1, nearest.Length / 3)
            ? nearest
            : null;

    public static string? Nearest(string word, IEnumerable<string> known) => known.MinBy(name => Distance(word, name));

    /// <summary>Edits between two words, where swapping neighbours is one edit (optimal string alignment).</summary>
    private static int Distance(string typed, string known)
    {
        var (a, b) = (Normal(typed[..Math.Min(typed.Length, 100)]), Normal(known[..Math.Min(known.Length, 100)]));
        var edits = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0 ? i + j : Math.Min(
                    Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1,
                    edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[a.Length, b.Length];
    }
}
