using static System.FormattableString;

namespace Longevity.Files;

/// <summary>The values of one quantity for one sex, by age and year, each with the line that it came from.</summary>
internal sealed class Series(InputFile file, string name, Quantity quantity, Sex? sex)
{
    /// <summary>The year under which a series with no years keeps its values.</summary>
    public const int NoYear = 0;

    private readonly OneYear?[] columns = new OneYear?[Limits.LastYear + 1];
    private readonly List<(int Age, int Year, int Line, CellFault Fault)> faults = [];
    private int firstAge = int.MaxValue, lastAge = -1, firstYear = int.MaxValue, lastYear = -1;

    public InputFile File => file;

    public string Name => name;

    public Quantity Quantity { get; set; } = quantity;

    public Sex? Sex { get; set; } = sex;

    /// <summary>The column that it was read from, or the first of them; null in a Society of Actuaries file.</summary>
    public ValueColumn? Origin { get; init; }

    /// <summary>Where in the file it is, as a run states it.</summary>
    public string Source { get; init; } = "";

    /// <summary>False if its heading has words that are not known.</summary>
    public bool IsExact { get; set; } = true;

    /// <summary>Whether it was left empty, because another sex is wanted.</summary>
    public bool IsSkipped { get; set; }

    /// <summary>Whether its years are years of birth, so that each holds the life table of one generation.</summary>
    public bool ByBirth { get; set; }

    /// <summary>Whether its cells are sums of Lexis triangles, which makes sense of counts alone.</summary>
    public bool IsSummed { get; set; }

    /// <summary>Why it cannot be used. That matters only if it is the one that is meant.</summary>
    public InvalidInputException? Failure { get; set; }

    /// <summary>The select rates that lead into these, by age at selection and duration from 1.</summary>
    public Series? Select { get; set; }

    /// <summary>What a user of the select rates should know.</summary>
    public string? SelectNote { get; set; }

    /// <summary>The age that is written like 110+, if any.</summary>
    public int? OpenAge { get; set; }

    /// <summary>The populations before a change of territory, which end the previous year.</summary>
    public Series? BeforeChange { get; set; }

    /// <summary>How many cells were given, missing values included.</summary>
    public int Count { get; private set; }

    public AgeRange Ages => new(firstAge, lastAge);

    public YearRange Years => new(firstYear, lastYear);

    public bool HasYears => lastYear > NoYear;

    /// <summary>A value; NaN if it is absent, missing or at fault.</summary>
    public double this[int age, int year] => Line(age, year) > 0 ? columns[year]!.Values[age] : double.NaN;

    /// <summary>The line of a cell; 0 if the file does not have it.</summary>
    public int Line(int age, int year) =>
        (uint)year < columns.Length && (uint)age <= Limits.LastAge && columns[year] is { } column
            ? column.Lines[age]
            : 0;

    public bool HasYear(int year) => (uint)year < columns.Length && columns[year] is not null;

    /// <summary>The ages that have a value in a year, with those values.</summary>
    public List<(int Age, double Value)> In(int year) =>
    [
        .. from age in Enumerable.Range(0, Limits.LastAge + 1)
           where !double.IsNaN(this[age, year])
           select (age, this[age, year]),
    ];

    /// <summary>The ages from the first that has a value in a year to the last. Empty ends get a warning.</summary>
    public List<int> AgesIn(int year)
    {
        if (In(year) is not [var (first, _), ..] held)
        {
            throw year == NoYear
                ? file.Fault($"{name} has no values", "choose another, or fill it in")
                : file.Fault(Invariant($"{name} is missing at every age in {year}"), "fill it in, or remove that year");
        }

        var last = held[^1].Age;
        if (Line(first - 1, year) > 0 || Line(last + 1, year) > 0)
        {
            file.Warn($"Only ages {new AgeRange(first, last)} have a value for {name}.");
        }

        return [.. Enumerable.Range(first, last - first + 1)];
    }

    /// <summary>A value that must be there.</summary>
    public double Needed(int age, int year) => !double.IsNaN(this[age, year]) ? this[age, year] : throw file.Fault(
        $"{name} has no value at {Place(age, year)}",
        "give a value at every age",
        Line(age, year) is > 0 and var line ? line : null);

    /// <summary>Adds the second Lexis triangle of a cell. A negative one is kept, so that it is reported.</summary>
    public void AddTo(int age, int year, double value, CellFault? fault)
    {
        var least = Math.Min(this[age, year], value);
        columns[year]!.Values[age] = least < 0 ? least : this[age, year] + value;
        IsSummed = true;
        if (fault is not null)
        {
            Reject(age, year, fault);
        }
    }

    /// <summary>Copies a cell of another series to a place in this one, with any fault that it has.</summary>
    public void Copy(Series from, int fromAge, int fromYear, int age, int year)
    {
        if (from.Line(fromAge, fromYear) is > 0 and var line && age is >= 0 and <= Limits.LastAge)
        {
            Add(age, year, from[fromAge, fromYear], line,
                from.faults.Find(each => (each.Age, each.Year) == (fromAge, fromYear)).Fault);
        }
    }

    public void Add(int age, int year, double value, int line, CellFault? fault = null)
    {
        var column = columns[year] ??= new();
        if (column.Lines[age] > 0)
        {
            throw Duplicate(age, year, line);
        }

        (column.Values[age], column.Lines[age]) = (value, line);
        (firstAge, lastAge) = (Math.Min(firstAge, age), Math.Max(lastAge, age));
        (firstYear, lastYear) = (Math.Min(firstYear, year), Math.Max(lastYear, year));
        Count++;
        if (fault is not null)
        {
            Reject(age, year, fault);
        }
    }

    /// <summary>Gives a series with no years its one year.</summary>
    public void Date(int year)
    {
        (columns[year], columns[NoYear], firstYear, lastYear) = (columns[NoYear], null, year, year);
        for (var i = 0; i < faults.Count; i++)
        {
            faults[i] = faults[i] with { Year = year };
        }
    }

    /// <summary>
    /// Refuses the first unreadable or out-of-range value among the ages and years that are used.
    /// Those elsewhere are made missing, with a warning.
    /// </summary>
    public void Check(AgeRange ages, YearRange years, double low, double high, string cure)
    {
        for (var year = firstYear; year <= lastYear; year++)
        {
            for (var age = firstAge; age <= lastAge && columns[year] is { } column; age++)
            {
                if (column.Lines[age] > 0 && column.Values[age] is var value && (value < low || value > high))
                {
                    Reject(age, year, value < 0 && low == 0
                        ? new(Invariant($"{value} is negative"), "correct it")
                        : new(Invariant($"{value} is outside {low} to {high}"), cure));
                }
            }
        }

        if (faults.Count > 0)
        {
            Report(ages, years);
        }

        BeforeChange?.Check(ages, years, low, high, cure);
    }

    /// <summary>Refuses ages or years that mostly go up in steps of more than one.</summary>
    public void CheckUngrouped()
    {
        var (years, ages) = (0, new bool[Limits.LastAge + 1]);
        for (var year = firstYear; year <= lastYear; year++)
        {
            years += HasYear(year) ? 1 : 0;
            for (var age = firstAge; age <= lastAge && columns[year] is { } column; age++)
            {
                ages[age] |= column.Lines[age] > 0;
            }
        }

        var held = ages.AsSpan().Count(true);
        if (held > 2 && held * 3 < Ages.Value.Count)
        {
            throw Grouped(file, Invariant($"only {held} of the ages {Ages} are given, so the ages"), null);
        }

        if (years > 2 && years * 3 < Years.Value.Count)
        {
            throw Grouped(file, Invariant($"only {years} of the years {Years} are given, so the years"), null);
        }
    }

    public static InvalidInputException Grouped(InputFile file, string subject, int? line) =>
        file.Fault($"{subject} are grouped", "give single ages and single years, as in a 1x1 file", line);

    public static string Place(int age, int year) =>
        year == NoYear ? Invariant($"age {age}") : Invariant($"age {age} in {year}");

    private InvalidInputException Duplicate(int age, int year, int line) => file.Fault(
        Invariant($"{Place(age, year)} is a duplicate of line {Line(age, year)}"),
        "give each cell once, for one population",
        line);

    private void Report(AgeRange ages, YearRange years)
    {
        faults.Sort((left, right) => left.Line.CompareTo(right.Line));
        foreach (var (age, year, line, fault) in faults)
        {
            if (ages.Value.Contains(age) && years.Value.Contains(year))
            {
                throw file.Fault($"{name} at {Place(age, year)}: {fault.Cause}", fault.Cure, line);
            }
        }

        file.Warn(Invariant($"Bad cells outside the chosen ages and years are not used ({faults.Count} in all); ")
            + Invariant($"the first is on line {faults[0].Line}: {faults[0].Fault.Cause}."));
        faults.Clear();
    }

    private void Reject(int age, int year, CellFault fault)
    {
        columns[year]!.Values[age] = double.NaN;
        faults.Add((age, year, Line(age, year), fault));
    }

    private sealed class OneYear
    {
        public double[] Values { get; } = new double[Limits.LastAge + 1];

        public int[] Lines { get; } = new int[Limits.LastAge + 1];
    }
}
