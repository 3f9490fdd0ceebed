using System.Globalization;

namespace Longevity.Files;

internal enum LabelKind
{
    /// <summary>Not an age or a year.</summary>
    None,
    Single,

    /// <summary>The open age 110+, or the year 1959+ after a change of territory.</summary>
    Plus,

    /// <summary>The year 1959- before a change of territory.</summary>
    Minus,

    /// <summary>Several ages or years, such as 1-4.</summary>
    Group,
}

/// <summary>An age or a year as a file writes it.</summary>
internal readonly record struct Label(int Value, LabelKind Kind)
{
    public bool IsAge => Kind is not (LabelKind.None or LabelKind.Minus) && Value <= Limits.LastAge;

    public bool IsYear => Kind != LabelKind.None && Value is >= Limits.FirstYear and <= Limits.LastYear;

    public static Label Parse(ReadOnlySpan<char> cell)
    {
        if (int.TryParse(cell, NumberStyles.None, NumberFormatInfo.InvariantInfo, out var plain))
        {
            return new(plain, LabelKind.Single);
        }

        return cell.Length is 0 or > 30 ? default : Dressed(cell);
    }

    private static Label Dressed(ReadOnlySpan<char> cell)
    {
        if (NumberText.Parse(cell) is { IsNumber: true, Places: 0 } number)
        {
            // 65.0, 6.5E1, or a year with a thousands separator.
            Label point = Whole(number.Point), comma = Whole(number.Comma);
            return point.IsAge || point.IsYear || comma.Kind == LabelKind.None ? point : comma;
        }

        // R writes X1961 for a column's name, and X110. for 110+.
        var words = Words.Of(cell);
        words.RemoveAll(word => word is "x" or "y" or "age" or "aged" or "year" or "years" or "yrs" or "jahr" or "jahre"
            or "an" or "ans" or "jaar");
        var (first, last) = (NumberText.Fold(cell[0]), NumberText.Fold(cell[^1]));
        var (digits, kind) = words switch
        {
            ["1"] when first == '<' => ("0", LabelKind.Single),
            ["under" or "unter", "1"] => ("0", LabelKind.Single),
            [var only] when last == '+' || first is '>' or '≥' => (only, LabelKind.Plus),
            [var only] when first == '≤' || cell.StartsWith("<=") => (only, LabelKind.Single),
            [var only] when last == '-' => (only, LabelKind.Minus),
            [var only] when char.IsLetter(first) || char.IsLetter(last) => (only, LabelKind.Single),
            [var from, "and" or "or" or "und" or "et" or "ou" or "of" or "en", var more] when more is "over" or "older"
                or "above" or "more" or "mehr" or "aelter" or "plus" or "ouder" => (from, LabelKind.Plus),
            [var from, "plus" or "over"] => (from, LabelKind.Plus),
            [var from, var to] when char.IsAsciiDigit(to[0]) && cell.ContainsAny("-–—/") =>
                (from, from == to ? LabelKind.Single : LabelKind.Group),
            [var from, "to", _] => (from, LabelKind.Group),
            _ => ("", LabelKind.None),
        };
        return int.TryParse(digits, NumberStyles.None, NumberFormatInfo.InvariantInfo, out var value)
            ? new(value, kind)
            : default;
    }

    private static Label Whole(double value) =>
        value is >= 0 and < 1e6 && double.IsInteger(value) ? new((int)value, LabelKind.Single) : default;
}
