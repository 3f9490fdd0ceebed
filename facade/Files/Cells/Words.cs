using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;

namespace Longevity.Files;

/// <summary>Compares headings and names, whatever their letter case, spacing and punctuation.</summary>
internal static class Words
{
    private static readonly string[] NoteWords =
        ["total", "totals", "grand", "sum", "all", "source", "sources", "note", "notes"];

    /// <summary>
    /// The lower-case words and numbers of a text, with no accents: "maleQx_2020 (%)" gives male, qx, 2020 and %.
    /// </summary>
    public static List<string> Of(ReadOnlySpan<char> text)
    {
        var spaced = new StringBuilder();
        var previous = ' ';
        foreach (var written in text)
        {
            var letter = NumberText.Fold(written);
            if (char.IsDigit(letter) != char.IsDigit(previous) || (char.IsUpper(letter) && char.IsLower(previous)))
            {
                spaced.Append(' ');
            }

            var kept = char.IsLetterOrDigit(letter)
                || char.GetUnicodeCategory(letter) == UnicodeCategory.NonSpacingMark;
            _ = letter is '%' or '‰'
                ? spaced.Append(' ').Append(letter).Append(' ')
                : spaced.Append(kept ? char.ToLowerInvariant(letter) : ' ');
            previous = letter;
        }

        var words = spaced.ToString();
        return [.. (Ascii.IsValid(text) ? words : Unaccented(words)).Split(' ', StringSplitOptions.RemoveEmptyEntries)];
    }

    /// <summary>The words run together: "Date of birth" and "date_of_birth" have one key.</summary>
    public static string Key(ReadOnlySpan<char> text) => string.Concat(Of(text));

    /// <summary>The key of a heading, without any unit or currency.</summary>
    public static string KeyWithoutUnit(string heading)
    {
        var words = Of(heading);
        TakeUnit(words);
        // The s is what is left of "spouse's".
        words.RemoveAll(word => word is "gbp" or "eur" or "usd" or "s");
        return string.Concat(words);
    }

    /// <summary>The unit that a heading states, as in <see cref="TakeUnit"/>.</summary>
    public static int UnitOf(ReadOnlySpan<char> heading) => TakeUnit(Of(heading));

    /// <summary>The sex that a cell or a word stands for.</summary>
    public static Sex? SexOf(ReadOnlySpan<char> cell) => cell switch
    {
        "M" or "m" or "male" or "Male" => Sex.Male,
        "F" or "f" or "female" or "Female" => Sex.Female,
        _ => Key(cell) switch
        {
            "m" or "man" or "mann" => Sex.Male,
            "f" or "w" or "woman" or "frau" or "vrouw" => Sex.Female,
            "t" or "b" or "total" or "both" or "bothsexes" or "persons" or "all" or "unisex" or "insgesamt"
                or "ensemble"
                or "totaal" or "totaalmannenenvrouwen" => Sex.Total,
            var word => SexNamed(word),
        },
    };

    /// <summary>Male or female, if a title names that sex alone. A blend, such as "80% male", names none.</summary>
    public static Sex? SexIn(string title)
    {
        var words = Of(title);
        var male = words.Exists(word => SexNamed(word) == Sex.Male);
        var female = words.Exists(word => SexNamed(word) == Sex.Female);
        var blend = words.Where((_, i) => IsShare(words, i)).Any();
        return male == female || blend ? null : male ? Sex.Male : Sex.Female;
    }

    public static string Name(Sex sex) => sex switch { Sex.Male => "male", Sex.Female => "female", _ => "total" };

    /// <summary>Whether a row that starts with this cell is a total, a source or a comment.</summary>
    public static bool StartsNote(ReadOnlySpan<char> cell) =>
        cell is ['#' or '*' or '©' or '`', ..]
        || (
            cell is [var first, _, _, ..] && "TGSANtgsan".Contains(first) && Of(cell) is [var word, ..]
                && NoteWords.Contains(word));

    /// <summary>
    /// Removes a unit from a heading's words, and gives the places by which it moves the decimal point: 2 for per
    /// cent, 3 for per thousand, 4 for basis points, 5 for per 100,000, and 0 if there is none.
    /// </summary>
    public static int TakeUnit(List<string> words)
    {
        for (var i = 0; i < words.Count; i++)
        {
            bool Beside(int at) => words.ElementAtOrDefault(at) is "q" or "qx" or "m" or "mx";
            var linked = i > 0 && words[i - 1] is ("per" or "in" or "x" or "times" or "pour" or "en" or "je" or "pro");
            var (places, length) = CollectionsMarshal.AsSpan(words)[i..] switch
            {
                _ when IsShare(words, i) || IsShare(words, i - 1) => (0, 0),
                ["100", "000", ..] or ["hundred", "thousand", ..] => (5, 2),
                ["100000", ..] => (5, 1),
                ["10", "000", ..] or ["basis", "points", ..] => (4, 2),
                ["10000" or "bp" or "bps", ..] => (4, 1),
                ["1", "000", ..] => (3, 2),
                ["1000" or "thousand" or "thousands" or "000", ..] => (3, 1),
                ["‰" or "mille" or "mil" or "permille" or "promille", ..] => (3, 1),
                ["%" or "cent" or "percent" or "percentage" or "pct" or "prozent" or "procent", ..] => (2, 1),
                ["100", ..] when linked || Beside(i - 1) || Beside(i + 1) => (2, 1),
                _ => (0, 0),
            };
            if (places > 0)
            {
                words.RemoveRange(linked ? i - 1 : i, linked ? length + 1 : length);
                return places;
            }
        }

        return 0;
    }

    /// <summary>Whether a share such as 80% starts at this word. It is not a unit.</summary>
    private static bool IsShare(List<string> words, int at) =>
        at >= 0 && at + 1 < words.Count && words[at + 1] == "%"
            && words[at] is [>= '0' and <= '9', ..] and { Length: 2 or 3 };

    /// <summary>The words, in English, German, French and Dutch, that can mean nothing but a sex.</summary>
    private static Sex? SexNamed(string word) => word switch
    {
        "male" or "males" or "men" or "maennlich" or "maenner" or "homme" or "hommes" or "masculin" or "mannen" =>
            Sex.Male,
        "female" or "females" or "women" or "weiblich" or "frauen" or "femme" or "femmes" or "feminin" or "vrouwen" =>
            Sex.Female,
        _ => null,
    };

    /// <summary>An umlaut becomes the e that German writes for it.</summary>
    private static string Unaccented(string text) =>
        string.Concat(Core.Name.key(text).Replace('\u0308', 'e').Where(letter => letter is < '\u0300' or > '\u036F'));
}
