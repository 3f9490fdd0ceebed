namespace Longevity.Files;

/// <summary>Turns the cells of a book's row into its benefits, with a default in place of each blank.</summary>
internal sealed class BookCells(BookLayout layout, LifeCells cells)
{
    private static readonly BookColumn[] SpouseColumns =
    [
        BookColumn.SpouseAge, BookColumn.SpouseDateOfBirth, BookColumn.SpouseAgeDifference, BookColumn.SpouseSex,
        BookColumn.ProportionMarried,
    ];

    /// <summary>Whether a spouse can have a pension though the row has no spouse's fraction.</summary>
    private readonly bool hasTrancheForSpouses = layout.Tranches.Any(tranche => tranche.SpouseFraction > 0);

    private Sex sex;
    private bool hasSpouses;

    /// <summary>All but the tranches' amounts.</summary>
    public BookRow Read(Row row)
    {
        cells.Row = row;
        var id = cells.Cell(layout[BookColumn.Id].Column) is { IsEmpty: false } written
            ? written.ToString()
            : Reject(BookColumn.Id, "it is empty", "give each row its own id", "");
        sex = (Sex?)(int?)Value(BookColumn.Sex) ?? Reject(BookColumn.Sex, "it is empty", "write male or female", sex);
        var (age, born) = OwnAge(BookColumn.Age, BookColumn.DateOfBirth)
            ?? DefaultAge(BookColumn.Age, BookColumn.DateOfBirth)
            ?? Lacking(BookColumn.Age, BookColumn.DateOfBirth, "no age or date of birth is given", "give one");
        var life = new BookRow(
            row.Line,
            id,
            age,
            born,
            sex,
            layout.TrancheColumns.Length > 0 ? 0 : Amount(),
            Value(BookColumn.Count) ?? 1,
            (int)(Value(BookColumn.Frequency) ?? 1),
            Value(BookColumn.Timing) == 1,
            layout.Tranches.Count > 0 ? 0 : Value(BookColumn.Escalation) ?? 0,
            Value(BookColumn.StartAge),
            Value(BookColumn.Guarantee) ?? 0,
            SpouseFraction: 0,
            SpouseAge: null,
            SpouseDateOfBirth: null,
            SpouseSex: null,
            layout[BookColumn.Group].Text(cells, sex),
            Value(BookColumn.MortalityMultiplier) ?? 1);
        return WithSpouse(life) with { FactorValues = layout.Factors.Length == 0 ? null : FactorValues() };
    }

    /// <summary>Says so where the file or a tranche describes spouses, and no member has one.</summary>
    public void WarnIfNoSpouses()
    {
        string[] unused =
        [
            .. SpouseColumns.Select(column => layout[column].Column).Where(column => column.IsPresent)
                .Select(column => $"the column {InputFile.Quote(column.Heading)}"),
            .. layout.Tranches.Where(tranche => tranche.SpouseFraction > 0)
                .Select(tranche => $"the spouse's fraction of the tranche {InputFile.Quote(tranche.Name)}"),
        ];
        if (!hasSpouses && unused.Length > 0)
        {
            layout.File.Table.File.Warn(
                $"No member has a spouse's pension, so these are not used: {InputFile.Join(unused)}.");
        }
    }

    private static DateOnly? Day(double? number) =>
        number is { } day ? DateOnly.FromDayNumber(double.IsNaN(day) ? 0 : (int)day) : null;

    private double? Value(BookColumn column) => layout[column].Value(cells, sex);

    private double Amount() =>
        Value(BookColumn.Amount) ?? Reject(BookColumn.Amount, "it has no value", "give the yearly pension", 0);

    private T Reject<T>(BookColumn column, string cause, string cure, T standIn) =>
        cells.Reject(layout[column].Column, cause, cure, standIn);

    /// <summary>A date of birth is exact on any valuation date, so it overrules an age.</summary>
    private (double? Age, DateOnly? Born)? OwnAge(BookColumn age, BookColumn birth)
    {
        var (ages, births) = (layout[age].Column, layout[birth].Column);
        return cells.IsBlank(births) || (NumberText.IsMissing(cells.Cell(births)) && !cells.IsBlank(ages))
            ? layout[age].Own(cells) is { } years ? (years, null) : null
            : (null, Day(layout[birth].Own(cells)));
    }

    private (double? Age, DateOnly? Born)? DefaultAge(BookColumn age, BookColumn birth) =>
        Day(layout[birth].Default(sex)) is { } born ? (null, born)
        : layout[age].Default(sex) is { } years ? (years, null)
        : null;

    private (double? Age, DateOnly? Born) Lacking(BookColumn age, BookColumn birth, string cause, string cure) =>
        (Reject(!layout[age].Column.IsPresent && layout[birth].Column.IsPresent ? birth : age, cause, cure, 0.0), null);

    /// <summary>
    /// A fraction of 0 means no spouse's pension at all. With no fraction, a spouse still has the tranches that state
    /// their own.
    /// </summary>
    private BookRow WithSpouse(in BookRow life)
    {
        const BookColumn Age = BookColumn.SpouseAge, Birth = BookColumn.SpouseDateOfBirth;
        var (fraction, own) = (Value(BookColumn.SpouseFraction), layout[BookColumn.ProportionMarried].Own(cells));
        if (!(fraction > 0 || (fraction is null && hasTrancheForSpouses)))
        {
            return life;
        }

        var married = own ?? layout[BookColumn.ProportionMarried].Default(sex);
        if (married == 0)
        {
            return life;
        }

        // Whatever the row says of the spouse's age comes before any default.
        var age = OwnAge(Age, Birth);
        var difference = age is null ? layout[BookColumn.SpouseAgeDifference].Own(cells) : null;
        age ??= difference is null ? DefaultAge(Age, Birth) : null;
        difference ??= age is null ? layout[BookColumn.SpouseAgeDifference].Default(sex) : null;
        if (age is null && difference is null)
        {
            if (fraction is null && married is null)
            {
                return life;
            }

            age = Lacking(
                Age,
                Birth,
                $"there is a {(fraction is null ? "proportion_married" : "spouse_fraction")} but no spouse_age",
                "give one, or a spouse_age_difference");
        }

        hasSpouses = true;
        return life with
        {
            SpouseFraction = fraction ?? 0,
            SpouseAge = age?.Age,
            SpouseDateOfBirth = age?.Born,
            SpouseAgeDifference = difference,
            SpouseSex = (Sex?)(int?)Value(BookColumn.SpouseSex),
            ProportionMarried = married,
        };
    }

    /// <summary>The amount is left empty, since it is the whole pension, which may be spread over rows.</summary>
    private string[] FactorValues()
    {
        var values = new string[layout.Factors.Length];
        for (var i = 0; i < values.Length; i++)
        {
            var field = layout.Factors[i];
            values[i] = field.Rule switch
            {
                BookColumn.Sex => Words.Name(sex),
                BookColumn.Amount => "",
                _ => (layout.IsNumeric[i] ? field.PlainNumber(cells, sex) : field.Text(cells, sex)) ?? cells.Reject(
                    field.Column, "the rating factor has no value", "give one, here or in defaults", ""),
            };
        }

        return values;
    }
}
