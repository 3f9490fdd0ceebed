using System.Globalization;
using static System.FormattableString;

namespace Longevity.Files;

/// <summary>
/// Reads a table's dates. One such as 03/04/1950 takes the order that its column's others show.
/// </summary>
/// <param name="table">The table.</param>
/// <param name="given">The order, if the caller states it.</param>
/// <param name="latestYear">No birth is later, which settles most two-digit years; null if that is not known.</param>
internal sealed class Dates(Table table, DateOrder? given, int? latestYear)
{
    private static readonly string[] Months = CultureInfo.InvariantCulture.DateTimeFormat.MonthNames[..12];

    private (bool DayFirst, bool MonthFirst)? shown;
    private DateOrder? first;
    private bool warnedOfSerials;

    /// <summary>The date; null if the cell is at fault.</summary>
    /// <param name="row">The row.</param>
    /// <param name="column">The cell's column.</param>
    /// <param name="dateColumns">The columns that may show the order of day and month.</param>
    /// <param name="fault">Null, unless the cell is at fault.</param>
    /// <param name="isBirth">False for a date that may be after the latest year of birth.</param>
    public DateOnly? Read(Row row, int column, int[] dateColumns, out CellFault? fault, bool isBirth = true)
    {
        var cell = row[column];
        var (dayFirst, monthFirst, year) = Parse(cell);
        fault = null;
        if (dayFirst is null && monthFirst is null)
        {
            fault = Sheet.Error(cell);
            return fault is null ? Serial(cell) ?? Refuse(cell, "is not a date", "write it as 1950-12-31", out fault)
                : null;
        }

        if (year < 100 && !(isBirth && 2000 + year > latestYear))
        {
            return Refuse(
                cell,
                Invariant($"is ambiguous: its year could be {1900 + year} or {2000 + year}"),
                "write the year in full",
                out fault);
        }

        if (dayFirst == monthFirst)
        {
            return dayFirst;
        }

        var order = given
            ?? (dayFirst is null ? DateOrder.MonthFirst : monthFirst is null ? DateOrder.DayFirst : Shown(dateColumns));
        if (order is not null && (first ??= order) != order)
        {
            var way = order == DateOrder.DayFirst ? "day" : "month";
            return Refuse(cell, $"has its {way} first, unlike the dates above", "write them all one way", out fault);
        }

        return order is null
            ? Refuse(
                cell,
                "is ambiguous: its day and month could be either way round",
                "write dates as 1950-12-31, or give date-order",
                out fault)
            : (order == DateOrder.DayFirst ? dayFirst : monthFirst)
                ?? Refuse(cell, "is not in the stated date-order", "correct it", out fault);
    }

    private static DateOnly? Refuse(ReadOnlySpan<char> cell, string cause, string cure, out CellFault fault)
    {
        fault = new($"{InputFile.Quote(cell)} {cause}", cure);
        return null;
    }

    /// <summary>
    /// The date if the day comes before the month, the date if it comes after, and the year as written.
    /// </summary>
    private static (DateOnly? DayFirst, DateOnly? MonthFirst, int Year) Parse(ReadOnlySpan<char> cell)
    {
        // A time of day may follow.
        cell = cell.IndexOf(':') is > 0 and var colon
            ? cell[..Math.Max(0, cell[..colon].LastIndexOfAny(' ', 'T'))]
            : cell;
        Span<int> numbers = stackalloc int[3];
        var (count, month, firstDigits) = Split(cell, numbers);
        var (a, b, c) = (numbers[0], numbers[1], numbers[2]);
        return (count, month, firstDigits) switch
        {
            (1, 0, 8) => Only(a / 10000, a / 100 % 100, a % 100),
            (3, 0, 4) => Only(a, b, c),
            (2, > 0, 4) => Only(a, month, b),
            (2, > 0, _) => Only(b, month, a),
            (3, 0, _) when cell.Contains('.') && b <= 12 => Only(c, b, a),
            (3, 0, _) => (Date(c, b, a), Date(c, a, b), c),
            _ => default,
        };
    }

    /// <summary>Finds up to three numbers and a month's name. The count is -1 if there is anything else.</summary>
    private static (int Count, int Month, int FirstDigits) Split(ReadOnlySpan<char> cell, Span<int> numbers)
    {
        var (count, month, firstDigits) = (0, 0, 0);
        for (var at = 0; at < cell.Length;)
        {
            var start = at;
            if (char.IsAsciiDigit(cell[at]))
            {
                var value = 0;
                for (; at < cell.Length && char.IsAsciiDigit(cell[at]); at++)
                {
                    value = (10 * value) + cell[at] - '0';
                }

                if (count == 3 || at - start > 8)
                {
                    return (-1, 0, 0);
                }

                firstDigits = count == 0 ? at - start : firstDigits;
                numbers[count++] = value;
            }
            else if (char.IsAsciiLetter(cell[at]))
            {
                for (; at < cell.Length && char.IsAsciiLetter(cell[at]); at++)
                {
                }

                month = cell[start..at] is "st" or "nd" or "rd" or "th"
                    ? month
                    : month == 0 ? Month(cell[start..at]) : -1;
            }
            else
            {
                at++;
            }
        }

        return (count, month, firstDigits);
    }

    private static int Month(ReadOnlySpan<char> name)
    {
        for (var i = 0; i < Months.Length && name.Length >= 3; i++)
        {
            if (Months[i].AsSpan().StartsWith(name, StringComparison.OrdinalIgnoreCase))
            {
                return i + 1;
            }
        }

        return -1;
    }

    private static (DateOnly?, DateOnly?, int) Only(int year, int month, int day) =>
        (Date(year, month, day), Date(year, month, day), year);

    private static DateOnly? Date(int year, int month, int day)
    {
        year += year < 100 ? 1900 : 0;
        return year is >= 1800 and <= Limits.LastYear && month is >= 1 and <= 12 && day >= 1
            && day <= DateTime.DaysInMonth(year, month)
            ? new(year, month, day)
            : null;
    }

    /// <summary>A spreadsheet's count of days. Smaller numbers could be years.</summary>
    private DateOnly? Serial(ReadOnlySpan<char> cell)
    {
        if ((table.Sheet is null ? false : table.Sheet.From1904) is not { } from1904
            || NumberText.Parse(cell).Point is not (> Limits.LastYear and < 80_000 and var days)
            || !double.IsInteger(days))
        {
            return null;
        }

        if (!warnedOfSerials)
        {
            table.File.Warn("Dates that are plain numbers are read as Excel's count of days, in its "
                + $"{(from1904 ? "1904" : "1900")} date system.");
            warnedOfSerials = true;
        }

        return Sheet.Day(days, from1904);
    }

    private DateOrder? Shown(int[] columns)
    {
        if (shown is null)
        {
            var (day, month) = (false, false);
            foreach (var row in table.Rows())
            {
                foreach (var column in columns)
                {
                    var (dayFirst, monthFirst, _) = Parse(row[column]);
                    day |= dayFirst is not null && monthFirst is null;
                    month |= monthFirst is not null && dayFirst is null;
                }
            }

            shown = (day, month);
        }

        return shown switch { (true, false) => DateOrder.DayFirst, (false, true) => DateOrder.MonthFirst, _ => null };
    }
}
