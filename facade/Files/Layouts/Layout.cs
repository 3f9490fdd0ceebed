namespace Longevity.Files;

/// <summary>A column of values, and where each value's age and year are found.</summary>
/// <param name="Column">The column.</param>
/// <param name="AgeColumn">The column of its ages; -1 where its heading is the age.</param>
/// <param name="Slot">Which series it fills. The columns of a matrix fill one.</param>
/// <param name="Own">The age or year in its heading, in a matrix.</param>
internal sealed record ValueColumn(Column Column, int AgeColumn, int Slot, Label Own = default)
{
    /// <summary>The columns of one table share their ages and their banners.</summary>
    public string Block => FormattableString.Invariant($"{AgeColumn} {string.Join('\n', Column.Banners)}");
}

/// <summary>
/// How a table sets out values by age: blocks of columns beside their ages, or a matrix either way up.
/// </summary>
/// <param name="Values">The columns of values that could be meant.</param>
/// <param name="YearColumn">The column of years, or -1.</param>
/// <param name="SexColumn">The column of sexes, or -1.</param>
internal sealed record Layout(List<ValueColumn> Values, int YearColumn, int SexColumn)
{
    /// <summary>The column of years of birth that parts each age and year into two Lexis triangles, or -1.</summary>
    public int CohortColumn { get; init; } = -1;

    /// <summary>Whether the years are years of birth.</summary>
    public bool ByBirth { get; init; }

    /// <summary>The column that tells a row of data from a note.</summary>
    public int KeyColumn => Values[0].AgeColumn >= 0 ? Values[0].AgeColumn : YearColumn;

    /// <summary>A row that starts with "key:" describes the table below it.</summary>
    public static bool IsHeader(string[] cells) =>
        !cells[0].EndsWith(':') && (HasAge(cells) || MatrixLayout.Labels(cells) is not null);

    /// <summary>
    /// Ages need no heading beside the others if it stands alone above them, or if they are written as "65 years".
    /// Bare numbers could be the numbers of the rows.
    /// </summary>
    public static string? AgeHeading(List<string[]> above, string[] first) =>
        Label.Parse(first[0]).IsAge
        && above.TakeLast(4).All(cells => !cells.Skip(1).Any(cell => NumberText.Parse(cell).IsNumber))
        && above.TakeLast(4).Any(cells => cells.Skip(1).Any(cell => cell.Length > 0 && Heading.Parse(cell).HoldsValues))
        && (first[0].Count(char.IsLetter) > 1 || Heading.IsAge(above[^1][0]))
            ? "age"
            : null;

    public static Layout Of(Table table, Request request)
    {
        var columns = HeadingStack.Columns(table);
        int Only(Quantity quantity) => columns.FindAll(column => column.Heading.Quantity == quantity) switch
        {
            [] => -1,
            [var only] => only.Index,
            var several => throw table.HeaderFault(
                $"the columns {Column.List(several)} each give the {quantity.ToString().ToLowerInvariant()}",
                "keep one"),
        };
        var (year, sex, cohort) = (Only(Quantity.Year), Only(Quantity.Sex), Only(Quantity.Cohort));
        var ages = AgeColumns(columns);
        var others = columns.FindAll(column => !column.Heading.IsKey);
        var chosen = request.Column is null ? null : Column.Choose(table, others, request.Column);
        var layout = MatrixLayout.Of(table, chosen ?? others, ages, year >= 0 ? year : cohort, sex)
            ?? new(Candidates(table, request, others, chosen, ages), year >= 0 ? year : cohort, sex);
        var byBirth = (year < 0 && cohort >= 0) || layout.ByBirth;
        return byBirth && !request.IsLifeTable
            ? throw table.HeaderFault("it is by cohort (year of birth), not by calendar year", "give the period file")
            : layout with { ByBirth = byBirth, CohortColumn = year >= 0 ? cohort : -1 };
    }

    /// <summary>Tables side by side each have their own ages, to their left.</summary>
    public static int AgesOf(Column column, List<int> ages) =>
        ages.FindLastIndex(age => age < column.Index) is >= 0 and var left ? ages[left] : ages.FirstOrDefault(0);

    private static bool HasAge(string[] cells) =>
        Array.FindAll(cells, cell => cell.Length > 0) is { Length: > 1 } written
        && Array.Exists(written, Heading.IsAge);

    /// <summary>An "age at entry" that follows the "age", before any values, does not start another table.</summary>
    private static List<int> AgeColumns(List<Column> columns)
    {
        var (ages, open) = (new List<int>(), false);
        foreach (var (index, own, _, _, heading) in columns)
        {
            var starts = heading.Quantity == Quantity.Age && (heading.IsExact || !open);
            ages.AddRange(starts ? [index] : []);
            open = starts ? heading.IsExact : open && own.Length > 0 && heading.Quantity < Quantity.Unnamed;
        }

        return ages;
    }

    private static List<ValueColumn> Candidates(
        Table table, Request request, List<Column> columns, List<Column>? chosen, List<int> ages)
    {
        var headed = columns.FindAll(column => column.Own.Length > 0);
        // Numbers with no heading could be the table too, unless they are the numbers of the rows.
        bool CouldBeMeant(Column column) => column.Own.Length > 0
            ? column.Heading.Quantity != Quantity.Derived || headed.Count == 1
            : column.Index > ages.FirstOrDefault()
                && NumberText.Parse(table.First.ElementAtOrDefault(column.Index)).IsNumber;
        var read = chosen is not null ? SelectTable.WithDurations(chosen, headed)
            : request.IsExperience ? headed.FindAll(column => column.Heading.HoldsValues || headed.Count == 1)
            : columns.FindAll(CouldBeMeant);
        if (read.Count is 0 or > Limits.Series || ages.Count == 0)
        {
            throw table.HeaderFault(
                ages.Count == 0 ? "no column is headed as ages"
                : read.Count == 0 ? $"it is not clear which of the columns {Column.List(headed)} to read"
                : FormattableString.Invariant($"it has more than the limit of {Limits.Series} columns of values"),
                "label the columns age, and deaths, exposure, qx, mx, lx, male or female, or choose the column");
        }

        return [.. read.Select(
            (column, slot) => new ValueColumn(Serving(column, request), AgesOf(column, ages), slot))];
    }

    /// <summary>A column whose heading is not a known one holds whatever is wanted, if its values allow.</summary>
    private static Column Serving(Column column, Request request) =>
        column.Heading.HoldsValues || (!request.IsExperience && request.Quantities.Contains(column.Heading.Quantity))
            ? column
            : column with { Heading = column.Heading with { Quantity = Quantity.Unnamed, IsExact = false } };
}
