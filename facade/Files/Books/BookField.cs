using System.Globalization;

namespace Longevity.Files;

/// <summary>One column of a book: the rule that its cells must meet, and its defaults.</summary>
/// <param name="rule">The column whose rule it has: the amount's for a tranche, and the group's for a factor.</param>
/// <param name="column">Where the file has it, if it does.</param>
internal sealed class BookField(BookColumn rule, LifeColumn column)
{
    private (double Number, string Text)? male, female;

    public BookColumn Rule => rule;

    public LifeColumn Column => column;

    /// <summary>The name that its default was given under; null if it has none.</summary>
    public string? DefaultName { get; private set; }

    public IEnumerable<string> DefaultTexts => new[] { male?.Text, female?.Text }.OfType<string>();

    public bool IsDefaultUsed { get; private set; }

    public bool IsAvailable => column.IsPresent || DefaultName is not null;

    /// <summary>
    /// The row's own value: null for a blank cell, and NaN for one at fault. A date is its day's number, a sex is its
    /// member of <see cref="Sex"/>, and a timing is 1 for payments in advance.
    /// </summary>
    public double? Own(LifeCells cells) => column.IsPresent ? Read(cells, column) : null;

    /// <summary>The row's own value, or else the default for the member's sex.</summary>
    public double? Value(LifeCells cells, Sex sex) => Own(cells) ?? Default(sex);

    public double? Default(Sex sex) => DefaultName is null ? null : Use(sex).Number;

    /// <summary>The row's own text, or else the default for the member's sex.</summary>
    public string? Text(LifeCells cells, Sex sex) => cells.Name(column) ?? (DefaultName is null ? null : Use(sex).Text);

    /// <summary>The row's own number, spelt with a decimal point and no commas, or else the default's text.</summary>
    public string? PlainNumber(LifeCells cells, Sex sex) =>
        Own(cells)?.ToString(CultureInfo.InvariantCulture) ?? (DefaultName is null ? null : Use(sex).Text);

    /// <summary>Checks a default as if it were a cell, and keeps it.</summary>
    /// <exception cref="InvalidInputException">It is bad, or the column has one for that sex already.</exception>
    public void SetDefault(ColumnDefault given, LifeFile file)
    {
        DefaultName = given.Column;
        var (forMen, forWomen) = (given.Sex != Sex.Female, given.Sex != Sex.Male);
        if ((forMen && male is not null) || (forWomen && female is not null))
        {
            throw Fault("the column has two defaults", "keep one, or give one for each sex");
        }

        if (rule == BookColumn.Id || (rule == BookColumn.Sex && forMen != forWomen))
        {
            throw rule == BookColumn.Id
                ? Fault("an id cannot have a default", "give each life its own in the file")
                : Fault("the default sex cannot depend on the sex", "give one value");
        }

        var text = Row.Trim(Bridge.NotNull(given.Value)).ToString();
        var number = text.Length == 0 ? null : rule is BookColumn.Group or BookColumn.Tranche ? 0 : Check(text, file);
        var value = (number ?? throw Fault("it has no value", "give one, or remove it"), text);
        (male, female) = (forMen ? value : male, forWomen ? value : female);
    }

    /// <summary>A fault in the default, which belongs to whoever gave it and not to the file.</summary>
    public InvalidInputException Fault(string cause, string cure) => DefaultFault(DefaultName!, cause, cure);

    public static InvalidInputException DefaultFault(string name, string cause, string cure) =>
        new($"defaults.{name}", cause, cure);

    private (double Number, string Text) Use(Sex sex)
    {
        IsDefaultUsed = true;
        return (sex == Sex.Male ? male : female) ?? throw Fault(
            $"it has nothing for {Words.Name(sex)}s, and one of them needs it", $"add {Words.Name(sex)} = ...");
    }

    /// <summary>The file's other cells must not settle a default's decimal mark or the order of its date.</summary>
    private double? Check(string text, LifeFile file)
    {
        if (rule is BookColumn.DateOfBirth or BookColumn.SpouseDateOfBirth)
        {
            return DateOnly.TryParseExact(text, "yyyy-M-d", CultureInfo.InvariantCulture, default, out var date)
                ? date.DayNumber
                : throw Fault($"{InputFile.Quote(text)} is not a date with the year first", "write it as 1950-12-31");
        }

        if (text.Contains(','))
        {
            throw Fault($"{InputFile.Quote(text)} has a comma", "write a number with a decimal point and no commas");
        }

        var cells = new LifeCells(file, new(file.Table, null, null))
        {
            Faulted = fault => throw Fault(fault.Cause, fault.Cure),
        };
        cells.Row.Add(text, CellKind.Number);
        return Read(cells, new(column.Name, 0, "", column.Holds));
    }

    private double? Read(LifeCells cells, LifeColumn at) => rule switch
    {
        BookColumn.Age or BookColumn.SpouseAge or BookColumn.StartAge => cells.Number(at, 0, Limits.LastAge),
        BookColumn.DateOfBirth or BookColumn.SpouseDateOfBirth =>
            cells.IsBlank(at) ? null : cells.Date(at, isBirth: true)?.DayNumber ?? double.NaN,
        BookColumn.Sex or BookColumn.SpouseSex => (int?)cells.ReadSex(at),
        BookColumn.Amount => cells.Number(at, 0, 1e15, Magnitude.Money),
        BookColumn.Count => Whole(cells, at, cells.Number(at, 1, 1e9, Magnitude.Count), "give the number of lives"),
        BookColumn.Frequency => Frequency(cells, at),
        BookColumn.Timing => Timing(cells, at),
        BookColumn.Escalation => cells.Number(at, -0.25, 0.25),
        BookColumn.Guarantee => cells.Number(at, 0, 100),
        BookColumn.SpouseFraction or BookColumn.ProportionMarried => cells.Number(at, 0, 1),
        BookColumn.SpouseAgeDifference => cells.Number(at, -100, 100),
        BookColumn.MortalityMultiplier => cells.Number(at, 0.01, 20),
        // A column of text is read as numbers only where it is a rating factor that is cut into bands.
        _ => cells.Number(at, -1e15, 1e15, Magnitude.Money),
    };

    private static double? Whole(LifeCells cells, LifeColumn at, double? value, string cure) =>
        value % 1 > 0 ? cells.Refuse(at, "is not a whole number", cure, double.NaN) : value;

    private static double? Frequency(LifeCells cells, LifeColumn at)
    {
        const string Cure = "give the number of payments in a year, such as 12";
        if (cells.Cell(at) is not [>= 'A', ..] || cells.IsBlank(at))
        {
            return Whole(cells, at, cells.Number(at, 1, 365), Cure);
        }

        return cells.Lower(at, stackalloc char[16]) switch
        {
            "annual" or "annually" or "yearly" => 1,
            "halfyearly" or "semiannual" or "semiannually" => 2,
            "quarterly" => 4,
            "monthly" => 12,
            "fortnightly" => 26,
            "weekly" => 52,
            _ => cells.Refuse(at, "is not a frequency", Cure, double.NaN),
        };
    }

    private static double? Timing(LifeCells cells, LifeColumn at) =>
        cells.IsBlank(at) ? null : cells.Lower(at, stackalloc char[16]) switch
        {
            "arrears" or "inarrears" or "arrear" => 0,
            "advance" or "inadvance" or "due" => 1,
            _ => cells.Refuse(at, "is not a timing", "write advance or arrears", double.NaN),
        };
}
