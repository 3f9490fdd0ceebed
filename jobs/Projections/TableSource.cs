using static Longevity.Jobs.TableKeys;

namespace Longevity.Jobs;

/// <summary>A table's file and what is chosen from it, each perhaps by sex. Each sex is read once.</summary>
internal sealed class TableSource
{
    private readonly BySex<string> path;
    private readonly BySex<string>? sheet, column;
    private readonly int? year, selectAge;
    private readonly Dictionary<string, LifeTable> tables = [];
    private readonly Dictionary<string, GenerationalTable> generations = [];

    public TableSource(JobSection keys) => (path, sheet, column, year, selectAge) =
        (keys.Get(TableFile)!, keys.Get(TableSheet), keys.Get(TableColumn), keys.Get(TableYear), keys.Get(SelectAge));

    /// <summary>A choice of sheet or column from the same file as another table, or from a file of its own.</summary>
    public TableSource(JobSection keys, TableSource? main)
    {
        var own = keys.Get(TableFile);
        var shared = own is null ? main ?? throw keys.Missing(TableFile) : null;
        (path, sheet) = (own ?? shared!.path, keys.Get(TableSheet) ?? shared?.sheet);
        (column, year, selectAge) = (keys.Get(TableColumn) ?? shared?.column, shared?.year, shared?.selectAge);
    }

    public bool IsSplit => path.IsSplit || sheet is { IsSplit: true } || column is { IsSplit: true };

    /// <summary>The sexes that one file has a table for; empty if it names none.</summary>
    public IReadOnlyList<Sex> Sexes =>
        IsSplit ? [Sex.Male, Sex.Female] : LifeTable.SexesIn(path.For(null), Options(null));

    /// <summary>A sex whose table can be read; null if none need be named.</summary>
    public Sex? FirstSex =>
        path.FirstSex ?? sheet?.FirstSex ?? column?.FirstSex ?? (Sexes is [var first, _, ..] ? first : null);

    public LifeTable Table(Sex? sex) =>
        tables.GetValueOrDefault($"{sex}") ?? (tables[$"{sex}"] = LifeTable.Read(path.For(sex), Options(sex)));

    public GenerationalTable Generations(Sex? sex) => generations.GetValueOrDefault($"{sex}")
        ?? (generations[$"{sex}"] = GenerationalTable.Read(path.For(sex), Options(sex)));

    private LifeTableOptions Options(Sex? sex) => new()
    {
        Sex = sex,
        Sheet = sheet?.For(sex),
        Column = column?.For(sex),
        Year = year,
        SelectAge = selectAge,
    };
}

/// <summary>A multiplier and an age rating, each perhaps by sex.</summary>
internal sealed class TableAdjustment(JobSection keys)
{
    private readonly BySex<double>? multiplier = keys.Get(Multiplier);
    private readonly BySex<int>? rating = keys.Get(AgeRating);

    public bool IsSplit => multiplier is { IsSplit: true } || rating is { IsSplit: true };

    public Sex? FirstSex => multiplier?.FirstSex ?? rating?.FirstSex;

    public LifeTable Apply(LifeTable table, Sex? sex) =>
        keys.Located(() => table.Adjusted(multiplier?.For(sex) ?? 1, rating?.For(sex) ?? 0));

    public GenerationalTable Apply(GenerationalTable table, Sex? sex) =>
        keys.Located(() => table.Adjusted(multiplier?.For(sex) ?? 1, rating?.For(sex) ?? 0));
}

/// <summary>The table that a basis has for spouses, for a group, or for the years before retirement.</summary>
/// <param name="Title">Whom it is for, in words.</param>
/// <param name="Keys">Its inline table in the job.</param>
/// <param name="Source">Null where it is the main table, which is not from a file.</param>
/// <param name="Adjustment">Its own multiplier and age rating.</param>
/// <param name="BaseYear">Null for the main table's.</param>
/// <param name="AddTo">Gives a basis this table.</param>
internal sealed record OtherTable(
    string Title,
    JobSection Keys,
    TableSource? Source,
    TableAdjustment Adjustment,
    int? BaseYear,
    Func<Projection, Projection, Projection> AddTo)
{
    public bool IsSplit => Adjustment.IsSplit || Source is { IsSplit: true };

    /// <summary>Those that a projection's section names.</summary>
    public static OtherTable[] All(JobSection section, TableSource? main, bool hasBaseYear)
    {
        OtherTable[] Read(Entry? entry, string title, Func<Projection, Projection, Projection> addTo) =>
            entry is null ? [] : [entry.Section(OtherTableKeys).Read(keys => new OtherTable(
                title,
                keys,
                main is null && !keys.Has(TableFile) ? null : new(keys, main),
                new(keys),
                hasBaseYear ? keys.Get(OtherBaseYear) : null,
                addTo))];

        return
        [
            .. Read(section.Get(Spouses), "spouses", (basis, table) => basis.WithSpouseTable(table)),
            .. Read(
                section.Get(BeforeRetirement),
                "the years before retirement",
                (basis, table) => basis.WithTableBeforeRetirement(table)),
            .. (section.Get(Groups)?.Pairs() ?? []).SelectMany(group => Read(
                group, $"the group '{group.Key}'", (basis, table) => basis.WithGroupTable(group.Key, table))),
        ];
    }
}
