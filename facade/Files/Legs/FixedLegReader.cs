using static System.FormattableString;

namespace Longevity.Files;

/// <summary>Reads a swap's agreed payments, and reports all the bad rows together.</summary>
internal sealed class FixedLegReader
{
    private const int MostPayments = 100_000;

    private static readonly ColumnNames[] Known =
    [
        new(Measure.Other, "date", "payment_date", "due_date", "pay_date", "settlement_date"),
        new(
            Measure.Pension,
            "amount", "fixed_leg", "fixed_amount", "fixed_payment", "fixed", "payment", "payment_amount", "cash_flow"),
    ];

    private readonly Table table;
    private readonly LifeColumn date, amount;
    private readonly Dates dates;
    private readonly RowFaults faults;
    private readonly List<(DateOnly Date, double Amount)> payments = [];
    private int previousLine;

    private FixedLegReader(string path, FixedLegOptions options)
    {
        var names = new LifeColumns(Known, options.Columns, "a fixed leg");
        table = new TableFinder("the columns date and amount", names.IsHeader)
            .Find(new(path, Limits.DataBytes), options.Sheet);
        table.WarnIfNoSheets(options.Sheet);
        var columns = names.Find(table);
        (date, amount, dates, faults) = (columns[0], columns[1], new(table, options.DateOrder, null), new(table.File));
        if (Array.Find(columns, column => !column.IsPresent) is { } absent)
        {
            throw table.HeaderFault($"there is no column {absent.Name}", "give the date and the amount a column each");
        }

        string[] unused =
            [.. table.Header.Where((heading, i) => heading != "" && i != date.Place && i != amount.Place)];
        if (unused.Length > 0)
        {
            table.File.Warn($"These columns are not used: {InputFile.List(unused)}.");
        }
    }

    public static FixedLeg Read(string path, FixedLegOptions options) => new FixedLegReader(path, options).ReadAll();

    private FixedLeg ReadAll()
    {
        List<int> notes = [], hidden = [];
        var count = 0;
        foreach (var row in table.Rows())
        {
            if (IsNote(row) || (count == 0 && TakesUnit(row)))
            {
                notes.Add(row.Line);
            }
            else if (++count <= MostPayments)
            {
                hidden.AddRange(row.IsHidden ? [row.Line] : []);
                Add(row);
            }
            else
            {
                throw table.File.Fault(
                    Invariant($"it has more than the limit of {MostPayments} payments"),
                    "add them up by month",
                    row.Line);
            }
        }

        faults.ThrowIfAny("the swap cannot be valued");
        Warn("Lines that hold a total or a note, not a payment, are skipped", notes);
        Warn("Rows that are hidden or filtered out are counted", hidden);
        return count == 0
            ? throw table.HeaderFault("there are no payments below the header", "export the fixed leg again")
            : new(table.File.Accept(Core.FixedLegModule.create(payments.Select(payment => payment.ToTuple()))))
            {
                Warnings = table.File.Warnings.Freeze(),
                Source = table.Sheet is null ? null : table.File.Source("the payments", table.Sheet),
            };
    }

    private void Warn(string sentence, List<int> lines)
    {
        if (lines.Count > 0)
        {
            table.File.Warn($"{sentence}: {InputFile.Join(lines.Select(line => Invariant($"{line}")))}.");
        }
    }

    /// <summary>A total, the header again, or a line of words. A row that has a date is never one.</summary>
    private bool IsNote(Row row)
    {
        var first = row[row.Filled[0]];
        var isRemark = (Words.StartsNote(first) && Sheet.Error(first) is null)
            || (row.Filled.Length == 1 && first.Contains(' ') && !NumberText.Parse(first, money: true).IsNumber);
        return table.RepeatsHeader(row)
            || (isRemark && dates.Read(row, date.Place, [date.Place], out _, isBirth: false) is null
                && (Words.StartsNote(first) || first.ToString().Count(char.IsLetter) > "September".Length));
    }

    /// <summary>Takes the unit from a row of units below the header, if this is one.</summary>
    private bool TakesUnit(Row row)
    {
        var isUnits = row.Cells().All(
            cell => (!cell.Any(char.IsAsciiDigit) || (Words.UnitOf(cell) > 0 && !NumberText.Parse(cell).IsNumber))
                && Sheet.Error(cell) is null);
        amount.Unit = isUnits ? ColumnUnit.Of(Measure.Pension, $"{amount.Heading} {row[amount.Place]}") : amount.Unit;
        return isUnits;
    }

    private void Add(Row row)
    {
        if (table.Misfit(row) is { } misfit)
        {
            faults.Add(row.Line, null, misfit);
            return;
        }

        var (day, sum) = (Date(row), Amount(row));
        if (day is { } due)
        {
            payments.Add((due, sum));
            previousLine = row.Line;
        }
    }

    private DateOnly? Date(Row row)
    {
        var day = dates.Read(row, date.Place, [date.Place], out var fault, isBirth: false);
        if (payments is [.., var (before, _)] && day <= before)
        {
            var cell = InputFile.Quote(row[date.Place]);
            fault = day == before
                ? new(Invariant($"{cell} repeats the date of line {previousLine}"), "add up the payments of one date")
                : new(
                    Invariant($"{cell} is out of order, since line {previousLine} has the later date {before:O}"),
                    "correct the date, or sort the payments from first to last");
        }

        if (fault is not null)
        {
            faults.Add(row.Line, date.Heading, fault);
        }

        return day;
    }

    /// <summary>A heading may say thousands. One that says "monthly" only tells how often the dates come.</summary>
    private double Amount(Row row)
    {
        var sum = table.Numbers.Read(row, amount.Place, Magnitude.Money, -amount.Unit.Places, out var fault);
        var cell = row[amount.Place];
        fault ??= sum switch
        {
            double.NaN => Sheet.Error(cell) ?? new("it has no value", "give the amount, or 0 if nothing is paid"),
            < 0 => new($"{InputFile.Quote(cell)} is negative", "give what the hedger pays as a positive amount"),
            > 1e18 => new($"{InputFile.Quote(cell)} is above 1e18", "correct it"),
            _ => null,
        };
        if (fault is not null)
        {
            faults.Add(row.Line, amount.Heading, fault);
        }

        return sum;
    }
}
