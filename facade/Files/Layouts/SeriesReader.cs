using static System.FormattableString;

namespace Longevity.Files;

/// <summary>Reads the rows of a table by age into a series for each quantity and sex.</summary>
/// <param name="table">The table.</param>
/// <param name="layout">Its layout.</param>
/// <param name="wanted">The sex that will be used. The series of other sexes are listed, but left empty.</param>
internal sealed class SeriesReader(Table table, Layout layout, Sex? wanted)
{
    private readonly List<Series> all = [];

    /// <summary>By the columns' slot, then by the row's sex, the first being for none.</summary>
    private readonly Series?[] slots = new Series?[4 * layout.Values.Count];
    private readonly ValueColumn[] values = [.. layout.Values];
    private readonly int[] ageColumns =
        [.. layout.Values.Select(column => column.AgeColumn).Where(at => at >= 0).Distinct()];

    /// <summary>The cells that have one Lexis triangle so far, with its year of birth.</summary>
    private readonly Dictionary<(Series Series, int Age, int Year), int> halves = [];
    private (Series? Series, int Age, int Year, int Line) last;

    public List<Series> Read()
    {
        InvalidInputException? note = null;
        foreach (var row in table.Rows())
        {
            if (IsData(row))
            {
                Add(note is null ? row : throw note);
            }
            else if (all.Count > 0 && !table.RepeatsHeader(row) && !IsTotal(row))
            {
                // Harmless below the data, but within it a damaged row or the title of another table.
                note ??= NotLabel(row, layout.KeyColumn, layout.KeyColumn == layout.YearColumn);
            }
        }

        if (all.Count == 0)
        {
            throw table.HeaderFault("there are no rows of data below the header", "download or save the file again");
        }

        CheckComplete();
        CheckTriangles();
        return all;
    }

    private static bool IsTotal(ReadOnlySpan<char> cell) =>
        cell is [>= 'A', ..] && Words.Key(cell) is "total" or "grandtotal" or "all" or "allages" or "allyears" or "sum";

    /// <summary>CDC WONDER marks a subtotal in its first column, and leaves blank whatever it sums over.</summary>
    private bool IsTotal(Row row) => IsTotal(row[layout.KeyColumn]) || IsTotal(row[layout.YearColumn])
        || (row[0] is "Total" && layout.SexColumn != 0 && (IsBlank(row, layout.KeyColumn)
            || IsBlank(row, layout.YearColumn) || IsBlank(row, layout.SexColumn)))
        || IsUnknownAge(row);

    private static bool IsBlank(Row row, int column) => column >= 0 && row[column].IsEmpty;

    private bool IsUnknownAge(Row row)
    {
        var unknown = row[layout.KeyColumn] is "Not Stated" or "Unknown" or "UNK";
        if (unknown)
        {
            table.File.Warn("Rows whose age is not stated are left out.");
        }

        return unknown;
    }

    /// <summary>A row with no age is still data, and so at fault, if it has a year or is full of numbers.</summary>
    private bool IsData(Row row)
    {
        if (IsTotal(row))
        {
            return false;
        }

        // A period alone on its row, as in "2020/22", heads the ages below it.
        return Label.Parse(row[layout.KeyColumn]) is { Kind: not LabelKind.None } label
            ? (row[0] is [>= '0' and <= '9', ..] || !IsSourceLine(row))
                && (all.Count > 0 || row.Count > 1 || label.IsAge)
            : (row[layout.KeyColumn] is Sheet.Unsaved && row.Filled.Length > 1)
                || (ageColumns.Length > 1 && Array.Exists(ageColumns, column => Label.Parse(row[column]).IsAge))
                || (!Words.StartsNote(row[0]) && !table.RepeatsHeader(row)
                    && (Label.Parse(row[layout.YearColumn]).IsYear || IsFull(row)));
    }

    /// <summary>Split at its spaces, a note may have a number where the age belongs.</summary>
    private bool IsSourceLine(Row row) =>
        table.Separator == TextGrid.Spaces && (table.Misfit(row) is not null || Words.StartsNote(row[0]));

    /// <summary>
    /// Whether the first table has a number in each of its known columns, or in each if none is known.
    /// </summary>
    private bool IsFull(Row row)
    {
        var first = Array.FindAll(values, value => value.AgeColumn == values[0].AgeColumn);
        var known = Array.FindAll(first, value => value.Column.Heading.IsExact);
        return Array.TrueForAll(known.Length > 0 ? known : first, value => IsNumber(row, value));
    }

    private static bool IsNumber(Row row, ValueColumn value) => NumberText.Parse(row[value.Column.Index]).IsNumber;

    private void Add(Row row)
    {
        if (table.Misfit(row) is { } misfit)
        {
            throw table.File.Fault(misfit.Cause, misfit.Cure, row.Line);
        }

        var rowYear = layout.YearColumn < 0 ? default : LabelAt(row, layout.YearColumn, isYear: true);
        var sex = layout.SexColumn < 0 ? null : Words.SexOf(row[layout.SexColumn]) ?? (Sex?)NotSex(row);
        var (ageColumn, rowAge, sideBySide) = (-1, default(Label), ageColumns.Length > 1);
        foreach (var value in values)
        {
            var series = slots[(4 * value.Slot) + (sex is null ? 0 : (int)sex + 1)] ??= Start(value, sex);
            // Of two tables side by side, one may end sooner.
            if (sideBySide
                && (series.Failure is not null || !(Label.Parse(row[value.AgeColumn]).IsAge || IsNumber(row, value))))
            {
                continue;
            }

            try
            {
                if (value.AgeColumn != ageColumn)
                {
                    (rowAge, ageColumn) = (LabelAt(row, value.AgeColumn, isYear: false), value.AgeColumn);
                }

                if (!series.IsSkipped)
                {
                    var year = ageColumn >= 0 && value.Own.Kind != LabelKind.None ? value.Own : rowYear;
                    Add(series, row, value.Column, ageColumn < 0 ? value.Own : rowAge, year);
                }
            }
            catch (InvalidInputException fault) when (sideBySide)
            {
                series.Failure = fault;
            }
        }
    }

    private void Add(Series series, Row row, Column column, Label age, Label year)
    {
        series.OpenAge = age.Kind == LabelKind.Plus ? age.Value : series.OpenAge;
        last = (series, age.Value, year.Value, row.Line);
        if (year.Kind == LabelKind.Minus)
        {
            series = series.BeforeChange ??= new(table.File, series.Name, series.Quantity, series.Sex);
        }

        var value = Value(row, column, out var fault);
        if (layout.CohortColumn >= 0
            && CompletesCell(series, age.Value, year.Value, Label.Parse(row[layout.CohortColumn]).Value))
        {
            series.AddTo(age.Value, year.Value, value, fault);
        }
        else
        {
            series.Add(age.Value, year.Value, value, row.Line, fault);
        }
    }

    /// <summary>Those who are of one age in one year were born in two years, each with its Lexis triangle.</summary>
    private bool CompletesCell(Series series, int age, int year, int born) =>
        year - age - born is 0 or 1 && !halves.TryAdd((series, age, year), born)
        && halves[(series, age, year)] != born && halves.Remove((series, age, year));

    private void CheckTriangles()
    {
        var alone = halves.Keys.FirstOrDefault(cell => cell.Series.IsSummed && cell.Age != cell.Series.OpenAge);
        if (alone is ({ } series, var age, var year))
        {
            var cause = $"{Series.Place(age, year)} has only one of its two Lexis triangles";
            throw table.File.Fault(cause, "give both, or the 1x1 file", series.Line(age, year));
        }
    }

    /// <summary>A unit divides a rate, but multiplies a count: "exposure (thousands)".</summary>
    private double Value(Row row, Column column, out CellFault? fault)
    {
        var (quantity, _, unit, _) = column.Heading;
        var counted = quantity is >= Quantity.Deaths and <= Quantity.JanuaryPopulation;
        var small = !counted && quantity != Quantity.Survivors
            && (quantity != Quantity.Unnamed || unit > 0 || row[column.Index] is [.., '%' or '‰']);
        var magnitude = small && unit <= 3 ? Magnitude.Small : Magnitude.Count;
        return table.Numbers.Read(row, column.Index, magnitude, counted ? -unit : unit, out fault);
    }

    private Series Start(ValueColumn value, Sex? sex)
    {
        var (heading, end) = (value.Column.Heading, Array.FindLast(values, other => other.Slot == value.Slot)!);
        var name = end == value ? $"column {value.Column.Name}" : "the value";
        var part = end == value ? name : $"columns {value.Column.Name} to {end.Column.Name}";
        sex ??= heading.Sex;
        all.Add(new(table.File, name, heading.Quantity, sex)
        {
            Origin = value,
            Source = table.File.Source(part, table.Sheet),
            IsExact = heading.IsExact,
            IsSkipped = wanted is not null && sex is not null && sex != wanted,
        });
        return all[^1];
    }

    private Label LabelAt(Row row, int column, bool isYear)
    {
        var label = Label.Parse(row[column]);
        return label.Kind != LabelKind.Group && (isYear ? label.IsYear : label.IsAge)
            ? label
            : throw NotLabel(row, column, isYear);
    }

    private InvalidInputException NotLabel(Row row, int column, bool isYear)
    {
        var cell = InputFile.Quote(row[column]);
        if (Sheet.Error(row[column]) is { } error)
        {
            return table.File.Fault($"in column {Sheet.Letters(column)}, {error.Cause}", error.Cure, row.Line);
        }

        if (Label.Parse(row[column]) is { Kind: LabelKind.Group } group && (isYear || group.IsAge))
        {
            return Series.Grouped(table.File, $"{cell} shows that the {(isYear ? "years" : "ages")}", row.Line);
        }

        var wanted = isYear
            ? Invariant($"a year from {Limits.FirstYear} to {Limits.LastYear}")
            : Invariant($"a whole age from 0 to {Limits.LastAge}");
        return table.File.Fault(
            $"{cell} is not {wanted}", "correct it, and keep one table in a file or sheet", row.Line);
    }

    private Sex NotSex(Row row) => throw table.File.Fault(
        $"{InputFile.Quote(row[layout.SexColumn])} is not a sex", "write male, female or total", row.Line);

    /// <summary>
    /// A file is truncated if it is a full rectangle of ages and years but for what would follow its last row.
    /// </summary>
    private void CheckComplete()
    {
        if (last is not ({ } series, var age, var year, var line) || layout.ByBirth)
        {
            return;
        }

        var (ages, years) = (series.Ages, series.Years);
        var absent = (ages.Value.Count * years.Value.Count) - series.Count;
        var inYear = year == years.Last && absent == ages.Last - age && series.Line(age + 1, year) == 0;
        var inAge = age == ages.Last && absent == years.Last - year && series.Line(age, year + 1) == 0;
        if (absent > 0 && (inYear || inAge))
        {
            throw table.File.Fault(
                $"the file stops at {Series.Place(age, year)}, before the end of that {(inYear ? "year" : "age")}, so "
                    + "it is truncated",
                "download or save it again",
                line);
        }
    }
}
