using static System.FormattableString;

namespace Longevity.Files;

/// <summary>What a number stands for, which settles how it may be written.</summary>
internal enum Magnitude
{
    /// <summary>A rate or an age: never in the thousands, so a lone mark is the decimal mark.</summary>
    Small,

    /// <summary>A count of any size.</summary>
    Count,

    /// <summary>A sum, which may carry a currency sign.</summary>
    Money,
}

/// <summary>Why a cell cannot be used, as clauses with no full stop.</summary>
internal sealed record CellFault(string Cause, string Cure);

/// <summary>
/// Reads a table's numbers. One such as 1,234 takes the decimal mark that the table's other numbers show.
/// </summary>
/// <param name="rows">The rows below the header, which are read again only if such a number is met.</param>
/// <param name="presumesPoint">Whether 1.234 is taken as it stands where nothing shows the mark.</param>
internal sealed class Numbers(IEnumerable<Row> rows, bool presumesPoint)
{
    private Dictionary<int, Marks>? marksByColumn;
    private Marks marksInFile;

    [Flags]
    private enum Marks
    {
        None = 0,
        Point = 1,
        Comma = 2,
    }

    /// <summary>The cell's value: NaN if it is missing or at fault.</summary>
    /// <param name="row">The row.</param>
    /// <param name="column">The cell's column.</param>
    /// <param name="magnitude">What it stands for.</param>
    /// <param name="places">2 if its heading says per cent, and so on. A sign in the cell overrules it.</param>
    /// <param name="fault">Null, unless the cell holds something that is not one number.</param>
    public double Read(Row row, int column, Magnitude magnitude, int places, out CellFault? fault)
    {
        var cell = row[column];
        var kind = row.Kind(column);
        var number = NumberText.Parse(cell, magnitude == Magnitude.Money);
        fault = null;
        if (!number.IsNumber || (number.Places > 0 && magnitude != Magnitude.Small))
        {
            fault = NumberText.IsMissing(cell)
                ? null
                : Sheet.Error(cell) ?? new($"{InputFile.Quote(cell)} is not a number", "correct it");
            return double.NaN;
        }

        var value = double.IsNaN(number.Point) ? number.Comma : number.Point;
        if (kind < CellKind.Number && Math.Abs(number.Point - number.Comma) > 0)
        {
            value = magnitude == Magnitude.Small
                ? double.MinMagnitude(number.Point, number.Comma)
                : Settle(number, column, cell, out fault);
        }

        places = number.Places > 0 ? number.Places : kind == CellKind.Fraction ? 0 : places;
        return places == 0 ? value : NumberText.Shift(value, places);
    }

    private double Settle(NumberText number, int column, ReadOnlySpan<char> cell, out CellFault? fault)
    {
        marksByColumn ??= Survey();
        var marks = marksByColumn.GetValueOrDefault(column, marksInFile);
        // Pounds and dollars are written with a decimal point, and never to three places.
        var presumed = cell.Contains('.') ? presumesPoint : cell[0] is '£' or '$';
        marks = marks == Marks.None && presumed ? Marks.Point : marks;
        fault = marks is Marks.Point or Marks.Comma
            ? null
            : new(
                Invariant($"{InputFile.Quote(cell)} is ambiguous: it could be {number.Point} or {number.Comma}, ")
                + "and the other numbers do not show the decimal mark",
                "save the file with no thousands separators");
        return marks == Marks.Point ? number.Point : marks == Marks.Comma ? number.Comma : double.NaN;
    }

    private Dictionary<int, Marks> Survey()
    {
        var found = new Dictionary<int, Marks>();
        foreach (var row in rows)
        {
            // A line of words is a note, and a version number in it shows nothing.
            foreach (var column in Words.StartsNote(row[0]) ? [] : row.Filled)
            {
                if (row.Kind(column) < CellKind.Number
                    && row[column].ContainsAny('.', ',')
                    && NumberText.Parse(row[column], money: true) is var number
                    && double.IsNaN(number.Point) != double.IsNaN(number.Comma))
                {
                    var mark = double.IsNaN(number.Comma) ? Marks.Point : Marks.Comma;
                    found[column] = found.GetValueOrDefault(column) | mark;
                    marksInFile |= mark;
                }
            }
        }

        return found;
    }
}
