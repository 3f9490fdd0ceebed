using System.Globalization;

namespace Longevity.Jobs;

/// <summary>Sums of money as people say them, for prose and charts.</summary>
internal static class Money
{
    /// <summary>A smaller sum is the rounding error in a zero.</summary>
    private const double Negligible = 5e-7;

    /// <summary>Below 10,000 a sum is as short in full.</summary>
    private static readonly (double From, double Size, string Suffix)[] Scales =
        [(1e12, 1e12, "tn"), (1e9, 1e9, "bn"), (1e6, 1e6, "m"), (1e4, 1e3, "k")];

    /// <summary>£938m, -$19.4k, CHF 3.4m, £4,368 or £11.20.</summary>
    /// <param name="amount">The sum.</param>
    /// <param name="currency">A symbol or a code; null for none.</param>
    /// <param name="figures">The significant figures of a sum that is shortened.</param>
    public static string Show(double amount, string? currency, int figures = 3)
    {
        var size = Math.Abs(amount);
        return size < Negligible
            ? Prefix(currency) + "0"
            : $"{(amount < 0 ? "-" : "")}{Prefix(currency)}{Digits(size, figures)}";
    }

    /// <summary>What goes before the digits: a symbol touches them, and a code does not.</summary>
    public static string Prefix(string? currency) =>
        currency is [.., var last] && char.GetUnicodeCategory(last) != UnicodeCategory.CurrencySymbol
            ? currency + " "
            : currency ?? "";

    private static string Digits(double size, int figures)
    {
        // Rounding comes before the choice of scale, so that 999,700 is 1m and not 1,000k.
        var rounded = double.Parse(size.ToString($"E{figures - 1}"));
        return size switch
        {
            >= 1e15 => rounded.ToString("0.###E+0"),
            >= 9999.5 => Scales.Where(scale => rounded >= scale.From)
                .Select(scale => $"{rounded / scale.Size:#,##0.######}{scale.Suffix}").FirstOrDefault($"{size:N0}"),
            _ when rounded >= Math.Pow(10, figures - 1) => $"{size:N0}",
            >= 0.9995 => $"{size:0.00}".Replace(".00", "", StringComparison.Ordinal),
            _ => $"{rounded:0.00########}",
        };
    }
}
