using static System.FormattableString;

namespace Longevity.Files;

/// <summary>Turns the cells of a book's row into values, and notes each that is at fault.</summary>
internal sealed class BookCells(Table table, int[] places, Dates dates, BookFaults faults)
{
    private readonly BookUnit[] units =
        [.. places.Select((at, column) => at < 0 ? default : BookUnit.Of((BookColumn)column, table.Header[at]))];
    private readonly int[] dateColumns =
    [
        places[(int)BookColumn.DateOfBirth], places[(int)BookColumn.SpouseDateOfBirth],
    ];
    private readonly Dictionary<string, string> groups = [];
    private Row row = new();

    public BookRow Read(Row cells)
    {
        row = cells;
        var (age, born) = AgeOrBirth(BookColumn.Age, BookColumn.DateOfBirth, "no age or date of birth is given");
        var fraction = Number(BookColumn.SpouseFraction, 0, 1) ?? 0;
        var (spouseAge, spouseBorn) = fraction > 0
            ? AgeOrBirth(
                BookColumn.SpouseAge, BookColumn.SpouseDateOfBirth, "there is a spouse_fraction but no spouse_age")
            : default;
        return new(
            row.Line,
            Cell(BookColumn.Id) is { IsEmpty: false } id
                ? id.ToString()
                : Reject(BookColumn.Id, "it is empty", "give each row its own id", ""),
            age,
            born,
            ReadSex(BookColumn.Sex) ?? Reject(BookColumn.Sex, "it is empty", "write male or female", Sex.Male),
            Number(BookColumn.Amount, 0, 1e15, Magnitude.Money)
                ?? Reject(BookColumn.Amount, "it has no value", "give the yearly pension", 0),
            Count(),
            Frequency(),
            InAdvance(),
            Number(BookColumn.Escalation, -0.25, 0.25) ?? 0,
            Number(BookColumn.StartAge, 0, Limits.LastAge),
            Number(BookColumn.Guarantee, 0, 100) ?? 0,
            fraction,
            spouseAge,
            spouseBorn,
            fraction > 0 ? ReadSex(BookColumn.SpouseSex) : null,
            Group(),
            Number(BookColumn.MortalityMultiplier, 0.01, 20) ?? 1);
    }

    /// <summary>Takes the units from a row of them below the header.</summary>
    public void TakeUnits(Row cells)
    {
        for (var i = 0; i < units.Length; i++)
        {
            units[i] = places[i] < 0
                ? default
                : BookUnit.Of((BookColumn)i, $"{table.Header[places[i]]} {cells[places[i]]}");
        }
    }

    /// <summary>Says which columns were turned into years, and refuses increases that are not yearly.</summary>
    public void ReportUnits()
    {
        foreach (var (column, unit) in units.Index().Where(each => each.Item.Period is not null))
        {
            var heading = InputFile.Quote(Heading((BookColumn)column));
            table.File.Warn($"The column {heading} is read as " + (BookColumn)column switch
            {
                BookColumn.Escalation =>
                    throw table.HeaderFault($"{heading} is by the {unit.Period}", "give the yearly rate of increase"),
                BookColumn.Amount => Invariant($"the pension for a {unit.Period}, and multiplied by {unit.InYear}."),
                BookColumn.Frequency => "the months between payments.",
                _ => Invariant($"{unit.Period}s, and divided by {unit.InYear}."),
            });
        }
    }

    public string Heading(BookColumn column) =>
        places[(int)column] is >= 0 and var at ? table.Header[at] : BookColumns.Name(column);

    private ReadOnlySpan<char> Cell(BookColumn column) => row[places[(int)column]];

    /// <summary>A failed look-up is not a blank, and must not take the default.</summary>
    private bool IsBlank(BookColumn column) =>
        places[(int)column] < 0 || (NumberText.IsMissing(Cell(column)) && Cell(column) is not ['#', ..]);

    private T Reject<T>(BookColumn column, string cause, string cure, T standIn)
    {
        faults.Add(row.Line, Heading(column), new(cause, cure));
        return standIn;
    }

    private T Refuse<T>(BookColumn column, string fault, string cure, T standIn) =>
        Sheet.Error(Cell(column)) is { } error
            ? Reject(column, error.Cause, error.Cure, standIn)
            : Reject(column, $"{InputFile.Quote(Cell(column))} {fault}", cure, standIn);

    /// <summary>Null for a blank cell, and NaN for one at fault.</summary>
    private double? Number(BookColumn column, double low, double high, Magnitude magnitude = Magnitude.Small)
    {
        if (places[(int)column] < 0 || Cell(column).IsEmpty)
        {
            return null;
        }

        // "Pension (thousands)" multiplies, and "escalation (%)" divides.
        ref readonly var unit = ref units[(int)column];
        var shift = magnitude == Magnitude.Small ? unit.Places : -unit.Places;
        // Days run to thousands.
        magnitude = unit.InYear > 12 && magnitude == Magnitude.Small ? Magnitude.Count : magnitude;
        var value = unit.Yearly(column, table.Numbers.Read(row, places[(int)column], magnitude, shift, out var fault));
        if (fault is not null)
        {
            return Reject(column, fault.Cause, fault.Cure, double.NaN);
        }

        if (value < low || value > high)
        {
            var cure = high <= 1 && value > 0 && value <= 100 * high
                ? Invariant($"rates are fractions, so write {NumberText.Shift(value, 2)} or {value}%")
                : "correct it";
            return Refuse(
                column,
                value < 0 && low == 0 ? "is negative" : Invariant($"is outside {low} to {high}"),
                cure,
                double.NaN);
        }

        return !double.IsNaN(value) ? value : IsBlank(column) ? null
            : Refuse(column, "has no value", "correct it", value);
    }

    /// <summary>A date of birth is exact on any valuation date, so it overrules an age.</summary>
    private (double? Age, DateOnly? Born) AgeOrBirth(BookColumn age, BookColumn birth, string lacking)
    {
        if (IsBlank(birth) || (NumberText.IsMissing(Cell(birth)) && !IsBlank(age)))
        {
            var named = places[(int)age] < 0 && places[(int)birth] >= 0 ? birth : age;
            return (Number(age, 0, Limits.LastAge) ?? Reject(named, lacking, "give one", 0.0), null);
        }

        var born = dates.Read(row, places[(int)birth], dateColumns, out var fault);
        return (null, fault is null ? born : Reject(birth, fault.Cause, fault.Cure, born));
    }

    private Sex? ReadSex(BookColumn column) => Words.SexOf(Cell(column)) is (Sex.Male or Sex.Female) and var sex ? sex
        : IsBlank(column) ? null
        : Refuse(column, "is not a sex", "write male or female, or M or F", Sex.Male);

    private double Count() => (Number(BookColumn.Count, 1, 1e9, Magnitude.Count) ?? 1) is var count && count % 1 > 0
        ? Refuse(BookColumn.Count, "is not a whole number", "give the number of lives", 1)
        : count;

    private int Frequency()
    {
        const string Cure = "give the number of payments in a year, such as 12";
        if (Cell(BookColumn.Frequency) is [>= 'A', ..] && !IsBlank(BookColumn.Frequency))
        {
            return Lower(BookColumn.Frequency, stackalloc char[16]) switch
            {
                "annual" or "annually" or "yearly" => 1,
                "halfyearly" or "semiannual" or "semiannually" => 2,
                "quarterly" => 4,
                "monthly" => 12,
                "fortnightly" => 26,
                "weekly" => 52,
                _ => Refuse(BookColumn.Frequency, "is not a frequency", Cure, 1),
            };
        }

        var frequency = Number(BookColumn.Frequency, 1, 365) ?? 1;
        return frequency % 1 > 0 ? Refuse(BookColumn.Frequency, "is not a whole number", Cure, 1) : (int)frequency;
    }

    private bool InAdvance() => !IsBlank(BookColumn.Timing) && Lower(BookColumn.Timing, stackalloc char[16]) switch
    {
        "arrears" or "inarrears" or "arrear" => false,
        "advance" or "inadvance" or "due" => true,
        _ => Refuse(BookColumn.Timing, "is not a timing", "write advance or arrears", false),
    };

    /// <summary>The cell's first letters in lower case, with no allocation.</summary>
    private ReadOnlySpan<char> Lower(BookColumn column, Span<char> buffer)
    {
        var length = 0;
        foreach (var letter in Cell(column))
        {
            if (char.IsLetterOrDigit(letter) && length < buffer.Length)
            {
                buffer[length++] = char.ToLowerInvariant(NumberText.Fold(letter));
            }
        }

        return buffer[..length];
    }

    /// <summary>One string serves all the rows of a group.</summary>
    private string? Group()
    {
        var cell = Cell(BookColumn.Group);
        if (cell.IsEmpty)
        {
            return null;
        }

        if (Sheet.Error(cell) is not null)
        {
            return Refuse(BookColumn.Group, "is not a name", "correct it", "");
        }

        if (!groups.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out var name))
        {
            name = cell.ToString();
            groups[name] = name;
        }

        return name;
    }

    public bool HasAccentedGroup => groups.Keys.Any(name => !System.Text.Ascii.IsValid(name));
}
