using static System.FormattableString;

namespace Longevity.Files;

/// <summary>Reads a row's amounts from a book that has a column for each tranche.</summary>
internal sealed class TrancheCells(BookLayout layout, LifeCells cells)
{
    private const int MostDecimals = 6;

    /// <summary>The column of whole pensions; null if there is none, or it is a tranche's.</summary>
    private readonly BookField? total =
        layout[BookColumn.Amount] is { Column.IsPresent: true } amount && !layout.TrancheColumns.Contains(amount)
            ? amount
            : null;

    /// <summary>The life with its amount in each tranche.</summary>
    public BookRow Read(in BookRow life)
    {
        var (amounts, sum) = (new double[layout.TrancheColumns.Length], 0.0);
        for (var i = 0; i < amounts.Length; i++)
        {
            sum += amounts[i] = layout.TrancheColumns[i].Value(cells, life.Sex) ?? 0;
        }

        if (total?.Own(cells) is { } stated
            && Math.Abs(stated - sum) - (1e-12 * sum) is > 0 and var gap
            && gap > Rounding(total, stated) + layout.TrancheColumns.Zip(amounts, Rounding).Sum())
        {
            cells.Refuse(
                total.Column,
                Invariant($"is not the sum of the tranches, which is {sum:0.##} a year"),
                "correct it, or add a tranche for the rest of the pension",
                0);
        }

        return life with { TrancheAmounts = amounts };
    }

    /// <summary>Half of the last digit that a cell shows, as a yearly sum. A zero is taken to be exact.</summary>
    private static double Rounding(BookField field, double yearly)
    {
        var unit = field.Column.Unit;
        var digit = unit.Yearly(Measure.Pension, Math.Pow(10, unit.Places));
        for (var i = 0; i < MostDecimals && Math.Abs(Math.IEEERemainder(yearly / digit, 1)) > 1e-4; i++)
        {
            digit /= 10;
        }

        return yearly == 0 ? 0 : digit / 2;
    }
}
