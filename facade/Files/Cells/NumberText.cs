using System.Globalization;
using static System.FormattableString;

namespace Longevity.Files;

/// <summary>The two ways to read a written number. A reading that the text rules out is NaN.</summary>
/// <param name="Point">Its value if the decimal mark is a point.</param>
/// <param name="Comma">Its value if the decimal mark is a comma.</param>
/// <param name="Places">2 after a per cent sign, 3 after a per mille sign, and otherwise 0.</param>
internal readonly record struct NumberText(double Point, double Comma, int Places)
{
    private const int Longest = 64;

    private static readonly string[] Absent = ["NA", "N/A", "N.A.", "#N/A", "NAN", "NULL"];

    public bool IsNumber => !double.IsNaN(Point) || !double.IsNaN(Comma);

    public static NumberText Parse(ReadOnlySpan<char> cell, bool money = false)
    {
        // Most cells are plain. Only three decimals could also be a group of thousands.
        if (cell.Length > 0 && (cell.Length < 5 || cell[^4] != '.') && Plain(cell) is var plain && !double.IsNaN(plain))
        {
            return new(plain, cell.Contains('.') ? double.NaN : plain, 0);
        }

        return cell.Length is 0 or > Longest ? new(double.NaN, double.NaN, 0) : Dressed(cell, money);
    }

    /// <summary>Whether the cell is empty, or one of the usual marks for a missing value.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        cell is "" or "." or ".." or "..." or "-" or "–" or ":" or "Suppressed" or "Not Applicable" or "Not Available"
        || (cell.Length <= 4 && Absent.Contains(cell.ToString().ToUpperInvariant()));

    /// <summary>Moves the decimal point left, with the result that the same digits would give if written so.</summary>
    public static double Shift(double value, int places)
    {
        if (places == 0 || !double.IsFinite(value))
        {
            return value;
        }

        var parts = value.ToString("R", CultureInfo.InvariantCulture).Split('E');
        var exponent = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        return Plain(Invariant($"{parts[0]}E{exponent - places}"));
    }

    /// <summary>The ASCII form of a full-width character, a dash or a special space.</summary>
    public static char Fold(char letter) => letter switch
    {
        <= '~' => letter,
        >= '\uFF01' and <= '\uFF5E' => (char)(letter - 0xFEE0),
        '\u2212' or (>= '\u2010' and <= '\u2014') => '-',
        '\u2019' => '\'',
        _ => char.IsWhiteSpace(letter) ? ' ' : letter,
    };

    private static double Plain(ReadOnlySpan<char> text) =>
        PlainDecimal.TryRead(text, out var value)
            || (double.TryParse(text, NumberStyles.Float, NumberFormatInfo.InvariantInfo, out value)
                && double.IsFinite(value))
            ? value
            : double.NaN;

    private static NumberText Dressed(ReadOnlySpan<char> cell, bool money)
    {
        Span<char> folded = stackalloc char[cell.Length];
        for (var i = 0; i < cell.Length; i++)
        {
            folded[i] = Fold(cell[i]);
        }

        // Spreadsheets mark a number that is stored as text with '1 or ="1".
        ReadOnlySpan<char> text = folded is ['=', '"', .. var inside, '"'] ? inside : folded.TrimStart('\'');
        // Accounts write a negative number in brackets. With no decimals it is more likely a footnote's number.
        if (text is ['(', .. var bracketed, ')'] && bracketed.ContainsAny('.', ',') && bracketed[0] != '-')
        {
            text = $"-{bracketed}";
        }

        var places = text is [.., '%'] ? 2 : text is [.., '‰'] ? 3 : 0;
        text = places > 0 ? text[..^1].TrimEnd() : money ? WithoutCurrency(text) : text;
        return new(Read(text, '.', ','), Read(text, ',', '.'), places);
    }

    private static ReadOnlySpan<char> WithoutCurrency(ReadOnlySpan<char> text)
    {
        static bool IsSign(char letter) => char.GetUnicodeCategory(letter) == UnicodeCategory.CurrencySymbol;
        static bool IsCode(ReadOnlySpan<char> code) =>
            code is "GBP" or "EUR" or "USD" or "CAD" or "AUD" or "NZD" or "CHF" or "JPY" or "SEK" or "NOK" or "DKK"
                or "ZAR";

        return text switch
        {
            [_, _, _, .. var rest] when IsCode(text[..3]) => rest.TrimStart(),
            [.. var rest, _, _, _] when IsCode(text[^3..]) => rest.TrimEnd(),
            [var sign, .. var rest] when IsSign(sign) => rest.TrimStart(),
            [.. var rest, var sign] when IsSign(sign) => rest.TrimEnd(),
            [>= 'A' and <= 'Z', '$', .. var rest] => rest.TrimStart(),
            [>= 'A' and <= 'Z', >= 'A' and <= 'Z', '$', .. var rest] => rest.TrimStart(),
            _ => text,
        };
    }

    /// <summary>
    /// Thousands must come in threes, after a first group that has at most three digits and no leading zero.
    /// </summary>
    private static double Read(ReadOnlySpan<char> text, char mark, char thousands)
    {
        Span<char> plain = stackalloc char[text.Length];
        var (length, digits, groups, whole) = (0, 0, 0, true);
        foreach (var letter in text)
        {
            if (letter == thousands || letter is ' ' or '\'')
            {
                var fits = groups++ == 0 ? digits is >= 1 and <= 3 && plain[length - digits] != '0' : digits == 3;
                if (!whole || !fits)
                {
                    return double.NaN;
                }

                digits = 0;
                continue;
            }

            whole &= letter != mark && letter is not ('e' or 'E');
            digits += whole && char.IsAsciiDigit(letter) ? 1 : 0;
            plain[length++] = letter == mark ? '.' : letter;
        }

        return groups > 0 && (digits != 3 || text.ContainsAny('e', 'E')) ? double.NaN : Plain(plain[..length]);
    }
}
