using static System.FormattableString;

namespace Longevity.Files;

/// <summary>
/// Merges the rows of a book that has one for each tranche. A first pass finds each id's last row, so a life is held
/// only until then, however the rows are sorted.
/// </summary>
internal sealed class TrancheRows
{
    private readonly BookLayout layout;
    private readonly LifeCells cells;
    private readonly Dictionary<ulong, int> lastLines = [];
    private readonly Dictionary<ulong, (BookRow Life, int[] Lines)> open = [];
    private readonly Dictionary<string, int> places = [];

    public TrancheRows(BookLayout layout, LifeCells cells, CancellationToken cancellation)
    {
        (this.layout, this.cells) = (layout, cells);
        var id = layout[BookColumn.Id].Column.Place;
        foreach (var row in layout.File.Table.Rows().Take(Limits.BookRows))
        {
            cancellation.ThrowIfCancellationRequested();
            lastLines[BookReader.Fingerprint(row[id])] = row.Line;
        }

        if (layout[BookColumn.Tranche] is { DefaultName: not null } field
            && field.DefaultTexts.FirstOrDefault(name => PlaceOf(name) < 0) is { } unknown)
        {
            throw field.Fault($"{InputFile.Quote(unknown)} is not a tranche", Choices);
        }
    }

    /// <summary>The lives whose last row was bad, or was not a life's.</summary>
    public IEnumerable<BookRow> Unfinished => open.Values.Select(each => each.Life);

    private string Choices => $"write one of {InputFile.List(layout.Tranches.Select(tranche => tranche.Name))}";

    /// <summary>The place of the current row's tranche; below 0 if the cell is at fault.</summary>
    public int ReadTranche(Sex sex)
    {
        var field = layout[BookColumn.Tranche];
        return field.Text(cells, sex) switch
        {
            null => cells.Reject(field.Column, "it is empty", Choices, -1),
            "" => -1,
            var name => PlaceOf(name) is >= 0 and var place
                ? place
                : cells.Refuse(field.Column, "is not a tranche", Choices, -1),
        };
    }

    /// <summary>Adds a sound row to its life, and gives the life if this row is its last.</summary>
    public BookRow? Add(in BookRow row, int tranche)
    {
        var (id, count) = (BookReader.Fingerprint(row.Id), layout.Tranches.Count);
        if (!open.TryGetValue(id, out var held))
        {
            open[id] = held = (row with { Amount = 0, TrancheAmounts = new double[count] }, new int[count]);
        }
        else if (Difference(held.Life, row) is { } field)
        {
            cells.Reject(
                field.Column,
                Invariant($"it differs from line {held.Life.Line}, which has the same id"),
                "make a life's rows agree in all but tranche and amount, or give them different ids",
                0);
        }

        if (held.Lines[tranche] > 0)
        {
            cells.Refuse(
                layout[BookColumn.Id].Column,
                Invariant($"is a duplicate of line {held.Lines[tranche]}, which has the same tranche"),
                "give each life one row for each tranche",
                0);
        }

        (held.Life.TrancheAmounts![tranche], held.Lines[tranche]) = (row.Amount, row.Line);
        return lastLines.GetValueOrDefault(id) == row.Line && open.Remove(id) ? held.Life : null;
    }

    /// <summary>A name as it is written comes first, since "LPI 2.5" and "LPI 25" have the same letters.</summary>
    private int PlaceOf(string name)
    {
        int? Only(Func<string, bool> matches) => layout.Tranches.Index()
            .Where(each => matches(each.Item.Name) || (each.Item.Column is { } heading && matches(heading)))
            .ToArray() is [var only] ? only.Index : null;

        return places.TryGetValue(name, out var place) ? place : places[name] =
            Only(known => Core.Name.same(known, name)) ?? Only(known => Words.Key(known) == Words.Key(name)) ?? -1;
    }

    private BookField? Difference(in BookRow a, in BookRow b)
    {
        static bool Differ(string? x, string? y) => x != y && !Core.Name.same(x ?? "", y ?? "");
        BookColumn? column = a.DateOfBirth != b.DateOfBirth ? BookColumn.DateOfBirth
            : a.Age != b.Age ? BookColumn.Age
            : a.Sex != b.Sex ? BookColumn.Sex
            : a.Count != b.Count ? BookColumn.Count
            : a.Frequency != b.Frequency ? BookColumn.Frequency
            : a.InAdvance != b.InAdvance ? BookColumn.Timing
            : a.StartAge != b.StartAge ? BookColumn.StartAge
            : a.Guarantee != b.Guarantee ? BookColumn.Guarantee
            : a.MortalityMultiplier != b.MortalityMultiplier ? BookColumn.MortalityMultiplier
            : Differ(a.Group, b.Group) ? BookColumn.Group
            : a.SpouseFraction != b.SpouseFraction ? BookColumn.SpouseFraction
            : a.SpouseDateOfBirth != b.SpouseDateOfBirth ? BookColumn.SpouseDateOfBirth
            : a.SpouseAge != b.SpouseAge ? BookColumn.SpouseAge
            : a.SpouseAgeDifference != b.SpouseAgeDifference ? BookColumn.SpouseAgeDifference
            : a.SpouseSex != b.SpouseSex ? BookColumn.SpouseSex
            : (a.ProportionMarried ?? 1) != (b.ProportionMarried ?? 1) ? BookColumn.ProportionMarried
            : null;
        for (var i = 0; column is null && i < layout.Factors.Length; i++)
        {
            if (Differ(a.FactorValues![i], b.FactorValues![i]))
            {
                return layout.Factors[i];
            }
        }

        return column is { } found ? layout[found] : null;
    }
}
