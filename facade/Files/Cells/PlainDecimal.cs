namespace Longevity.Files;

/// <summary>
/// Reads digits with at most one point among them, to the same bits as <see cref="double.Parse(string)"/> and several
/// times as fast. Most of the time to read a file of scenarios goes here.
/// </summary>
internal static class PlainDecimal
{
    /// <summary>Below this, one more digit still fits a long.</summary>
    private const long MostBeforeDigit = 100_000_000_000_000_000;

    /// <summary>The powers of ten that a double holds exactly.</summary>
    private static ReadOnlySpan<double> Powers =>
    [
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22,
    ];

    /// <summary>False for any other text, for over 18 significant digits, and where the rounding is in doubt.</summary>
    public static bool TryRead(ReadOnlySpan<char> text, out double value)
    {
        var (digits, point) = (0L, -1);
        value = 0;
        for (var i = 0; i < text.Length; i++)
        {
            if (char.IsAsciiDigit(text[i]) && digits < MostBeforeDigit)
            {
                digits = (10 * digits) + (text[i] - '0');
            }
            else if (text[i] == '.' && point < 0)
            {
                point = i;
            }
            else
            {
                return false;
            }
        }

        var places = point < 0 ? 0 : text.Length - 1 - point;
        if (text is "" or "." || places >= Powers.Length)
        {
            return false;
        }

        // The quotient's remainder is exact, so its correction is far finer than the last bit.
        var (rounded, power) = ((double)digits, Powers[places]);
        var quotient = rounded / power;
        var correction = (Math.FusedMultiplyAdd(-quotient, power, rounded) + (digits - (long)rounded)) / power;
        value = quotient + (correction * (1 + 1e-9));
        return value == quotient + (correction * (1 - 1e-9));
    }
}
