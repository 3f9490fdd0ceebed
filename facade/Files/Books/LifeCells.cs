using static System.FormattableString;

namespace Longevity.Files;

/// <summary>Turns the cells of a life's row into values, and notes each that is at fault.</summary>
/// <param name="file">The file.</param>
/// <param name="dates">Its dates.</param>
/// <param name="dateColumns">The columns that may show the order of day and month.</param>
internal sealed class LifeCells(LifeFile file, Dates dates, params LifeColumn[] dateColumns)
{
    private readonly int[] datePlaces = Array.ConvertAll(dateColumns, column => column.Place);
    private readonly HashSet<string> names = [];

    /// <summary>The row that is being read.</summary>
    public Row Row { get; set; } = new();

    /// <summary>Whether any name that was read depends on the file's encoding.</summary>
    public bool HasAccentedName => names.Any(name => !System.Text.Ascii.IsValid(name));

    /// <summary>Takes each fault in place of the file, where the row is not one of the file's.</summary>
    public Action<CellFault>? Faulted { get; init; }

    public ReadOnlySpan<char> Cell(LifeColumn column) => Row[column.Place];

    /// <summary>A failed look-up is not a blank, and must not take the default.</summary>
    public bool IsBlank(LifeColumn column) =>
        !column.IsPresent || (NumberText.IsMissing(Cell(column)) && Cell(column) is not ['#', ..]);

    public T Reject<T>(LifeColumn column, string cause, string cure, T standIn)
    {
        if (Faulted is null)
        {
            file.Faults.Add(Row.Line, column.Heading, new(cause, cure));
        }

        Faulted?.Invoke(new(cause, cure));
        return standIn;
    }

    public T Refuse<T>(LifeColumn column, string fault, string cure, T standIn) =>
        Sheet.Error(Cell(column)) is { } error
            ? Reject(column, error.Cause, error.Cure, standIn)
            : Reject(column, $"{InputFile.Quote(Cell(column))} {fault}", cure, standIn);

    /// <summary>Null for a blank cell, and NaN for one at fault.</summary>
    public double? Number(LifeColumn column, double low, double high, Magnitude magnitude = Magnitude.Small)
    {
        if (!column.IsPresent || Cell(column).IsEmpty)
        {
            return null;
        }

        // "Pension (thousands)" multiplies, and "escalation (%)" divides.
        var unit = column.Unit;
        var shift = magnitude == Magnitude.Small ? unit.Places : -unit.Places;
        // Days run to thousands.
        magnitude = unit.InYear > 12 && magnitude == Magnitude.Small ? Magnitude.Count : magnitude;
        var value = unit.Yearly(
            column.Holds, file.Table.Numbers.Read(Row, column.Place, magnitude, shift, out var fault));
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

    /// <summary>Null for a cell at fault. Only a birth's two-digit year can be settled.</summary>
    public DateOnly? Date(LifeColumn column, bool isBirth)
    {
        var date = dates.Read(Row, column.Place, datePlaces, out var fault, isBirth);
        return fault is null ? date : Reject(column, fault.Cause, fault.Cure, date);
    }

    /// <summary>Null for a blank cell.</summary>
    public Sex? ReadSex(LifeColumn column) => Words.SexOf(Cell(column)) is (Sex.Male or Sex.Female) and var sex ? sex
        : IsBlank(column) ? null
        : Refuse(column, "is not a sex", "write male or female, or M or F", Sex.Male);

    /// <summary>The cell's first letters in lower case, with no allocation.</summary>
    public ReadOnlySpan<char> Lower(LifeColumn column, Span<char> buffer)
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

    /// <summary>A group or a level; null for an empty cell. One string serves all the rows that have it.</summary>
    public string? Name(LifeColumn column)
    {
        var cell = Cell(column);
        if (cell.IsEmpty)
        {
            return null;
        }

        if (Sheet.Error(cell) is not null)
        {
            return Refuse(column, "is not a name", "correct it", "");
        }

        if (!names.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out var name))
        {
            names.Add(name = cell.ToString());
        }

        return name;
    }
}
