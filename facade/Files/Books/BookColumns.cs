namespace Longevity.Files;

/// <summary>Matches a book's headings with its columns, by their usual names or by the caller's map.</summary>
internal sealed class BookColumns
{
    /// <summary>By column, its own name and then the others, which give way to it.</summary>
    private static readonly string[][] Names =
    [
        [
            "id", "member_id", "policy_id", "member_number", "member_no", "policy_number", "policy_no", "life_id",
            "reference", "ref", "member", "policy",
        ],
        ["age", "current_age", "attained_age", "exact_age", "member_age", "age_years"],
        ["date_of_birth", "dob", "birth_date", "birthday", "born", "member_dob"],
        ["sex", "gender", "member_sex"],
        [
            "amount", "pension", "annual_pension", "yearly_pension", "annual_amount", "pension_amount", "pension_pa",
            "amount_pa", "annuity", "benefit", "annual_benefit",
        ],
        ["count", "lives", "number_of_lives"],
        ["frequency", "payment_frequency", "freq", "payments_per_year"],
        ["timing", "payment_timing"],
        ["escalation", "escalation_rate", "increase", "increase_rate", "pension_increase", "indexation"],
        ["start_age", "retirement_age", "pension_age", "nra", "normal_retirement_age"],
        [
            "guarantee", "guarantee_years", "guarantee_period", "guaranteed_period", "guarantee_months",
            "guarantee_period_years", "guarantee_period_months",
        ],
        ["spouse_fraction", "spouse", "spouse_proportion", "spouse_share", "reversion"],
        ["spouse_age", "partner_age"],
        ["spouse_date_of_birth", "spouse_dob", "spouse_birth_date", "partner_dob"],
        ["spouse_sex", "spouse_gender", "partner_sex"],
        ["group", "section", "category"],
        ["mortality_multiplier", "multiplier", "mortality_factor"],
    ];

    private readonly string[][] keys = Array.ConvertAll(
        Names, names => Array.ConvertAll(names, name => Words.Key(name)));
    private readonly Dictionary<int, string> mapped = [];

    /// <param name="map">From a column's own name to its heading in the file.</param>
    public BookColumns(IReadOnlyDictionary<string, string>? map)
    {
        foreach (var (name, heading) in map ?? new Dictionary<string, string>())
        {
            var column = Array.FindIndex(keys, each => each[0] == Words.Key(name));
            mapped[column] = column >= 0 ? heading : throw new InvalidInputException(
                "columns", $"{InputFile.Quote(name)} is not a column of a book",
                $"map any of {string.Join(", ", Names.Select(names => names[0]))}");
            keys[column] = [Words.KeyWithoutUnit(heading)];
        }
    }

    public static string Name(BookColumn column) => Names[(int)column][0];

    public bool IsHeader(string[] cells) =>
        Array.ConvertAll(cells, Words.KeyWithoutUnit) is var written
            && keys.Count(names => names.Any(written.Contains)) >= 2;

    /// <summary>The place in the row of each column; -1 where the file does not have it.</summary>
    public int[] Find(Table table)
    {
        var written = Array.ConvertAll(table.Header, Words.KeyWithoutUnit);
        var places = new int[keys.Length];
        for (var column = 0; column < keys.Length; column++)
        {
            var own = written.Contains(keys[column][0]) ? keys[column][..1] : keys[column];
            var found = Enumerable.Range(0, written.Length)
                .Where(i => own.Contains(written[i]) && !MappedElsewhere(written[i], column))
                .ToList();
            places[column] = found switch
            {
                [] when mapped.TryGetValue(column, out var heading) => throw table.HeaderFault(
                    $"there is no column {InputFile.Quote(heading)}", $"choose one of {InputFile.List(table.Header)}",
                    "columns"),
                [] => -1,
                [var only] => only,
                _ => throw table.HeaderFault(
                    $"the columns {InputFile.List(found.Select(i => table.Header[i]))} could each be the "
                        + $"{Names[column][0]}",
                    "keep one, or name it in columns"),
            };
        }

        if (table.Header.Contains(Sheet.Unsaved))
        {
            throw table.HeaderFault("a heading is a formula with no saved value", Sheet.UnsavedCure);
        }

        Require(table, places, BookColumn.Id);
        Require(table, places, BookColumn.Age, BookColumn.DateOfBirth);
        Require(table, places, BookColumn.Sex);
        Require(table, places, BookColumn.Amount);
        var unused = table.Header.Where((heading, i) => heading.Length > 0 && !places.Contains(i)).ToList();
        if (unused.Count > 0)
        {
            table.File.Warn($"These columns are not used: {InputFile.List(unused)}.");
        }

        return places;
    }

    private bool MappedElsewhere(string key, int column) =>
        mapped.Keys.Any(other => other != column && keys[other][0] == key);

    private static void Require(Table table, int[] places, params BookColumn[] either)
    {
        if (either.All(column => places[(int)column] < 0))
        {
            throw table.HeaderFault(
                $"there is no column {string.Join(" or ", either.Select(Name))} among {InputFile.List(table.Header)}",
                "add it, or give its heading in columns");
        }
    }
}
