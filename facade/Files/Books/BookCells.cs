namespace Longevity.Files;

/// <summary>Turns the cells of a book's row into its benefits.</summary>
internal sealed class BookCells(LifeFile file, LifeCells cells)
{
    public BookRow Read(Row row)
    {
        cells.Row = row;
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
            cells.Name(Column(BookColumn.Group)),
            Number(BookColumn.MortalityMultiplier, 0.01, 20) ?? 1);
    }

    private LifeColumn Column(BookColumn column) => file.Columns[(int)column];

    private ReadOnlySpan<char> Cell(BookColumn column) => cells.Cell(Column(column));

    private bool IsBlank(BookColumn column) => cells.IsBlank(Column(column));

    private T Reject<T>(BookColumn column, string cause, string cure, T standIn) =>
        cells.Reject(Column(column), cause, cure, standIn);

    private T Refuse<T>(BookColumn column, string fault, string cure, T standIn) =>
        cells.Refuse(Column(column), fault, cure, standIn);

    private double? Number(BookColumn column, double low, double high, Magnitude magnitude = Magnitude.Small) =>
        cells.Number(Column(column), low, high, magnitude);

    private Sex? ReadSex(BookColumn column) => cells.ReadSex(Column(column));

    private ReadOnlySpan<char> Lower(BookColumn column, Span<char> buffer) => cells.Lower(Column(column), buffer);

    /// <summary>A date of birth is exact on any valuation date, so it overrules an age.</summary>
    private (double? Age, DateOnly? Born) AgeOrBirth(BookColumn age, BookColumn birth, string lacking)
    {
        if (IsBlank(birth) || (NumberText.IsMissing(Cell(birth)) && !IsBlank(age)))
        {
            var named = !Column(age).IsPresent && Column(birth).IsPresent ? birth : age;
            return (Number(age, 0, Limits.LastAge) ?? Reject(named, lacking, "give one", 0.0), null);
        }

        return (null, cells.Date(Column(birth), isBirth: true));
    }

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
}
