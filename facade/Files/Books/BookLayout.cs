namespace Longevity.Files;

/// <summary>Finds the columns of a book, its tranches and its rating factors, and gives each its default.</summary>
internal sealed class BookLayout
{
    private static readonly LifeFileKind Kind = new(
        "book",
        BookColumns.All,
        "the columns id, age or date_of_birth, sex and amount",
        "the book cannot be valued",
        "group equal lives with count");

    private readonly BookOptions options;
    private readonly BookField[] fields;

    public BookLayout(string path, BookOptions options)
    {
        this.options = options;
        var map = options.Columns?.Where(pair => !options.Factors.Any(factor => IsOwnFactor(factor, pair.Key)));
        string[] headings = [.. Tranches.Select(tranche => tranche.Column).OfType<string>()];
        File = new(Kind, path, options.Sheet, map?.ToDictionary(), headings);
        fields = [.. File.Columns.Select((column, index) => new BookField((BookColumn)index, column))];
        HasRowForEachTranche = Tranches.Count > 0
            && (this[BookColumn.Tranche].Column.IsPresent || HasDefault("tranche"))
            && !headings.Any(File.HasHeading);
        PassOver(BookColumn.Tranche, !HasRowForEachTranche);
        PassOver(BookColumn.Escalation, Tranches.Count > 0);
        TrancheColumns = HasRowForEachTranche ? [] : [.. Tranches.Select(ColumnOf)];
        RefuseSharedColumns();
        Factors = [.. options.Factors.Select(ColumnOf)];
        IsNumeric = [.. options.Factors.Select(options.NumericFactors.Contains)];
        foreach (var given in options.Defaults)
        {
            FieldOf(Bridge.NotNull(given.Column)).SetDefault(given, File);
        }

        Require(BookColumn.Id);
        Require(BookColumn.Age, BookColumn.DateOfBirth);
        Require(BookColumn.Sex);
        if (TrancheColumns.Length == 0)
        {
            Require(BookColumn.Amount);
        }

        File.WarnOfUnusedColumns();
    }

    public LifeFile File { get; }

    public IReadOnlyList<Tranche> Tranches => options.Tranches;

    public bool HasRowForEachTranche { get; }

    /// <summary>In the order of the tranches; empty unless each has a column.</summary>
    public BookField[] TrancheColumns { get; }

    /// <summary>In the order of the rating factors. One that is a column of any book is that column's field.</summary>
    public BookField[] Factors { get; }

    /// <summary>Whether each rating factor holds numbers.</summary>
    public bool[] IsNumeric { get; }

    public BookField this[BookColumn column] => fields[(int)column];

    /// <summary>Call it once the rows have been read.</summary>
    public void WarnOfUnusedDefaults()
    {
        string[] unused =
        [
            .. fields.Union(TrancheColumns).Union(Factors).Where(field => !field.IsDefaultUsed)
                .Select(field => field.DefaultName).OfType<string>(),
        ];
        if (unused.Length > 0)
        {
            File.Table.File.Warn($"No row needs these defaults, so they are not used: {InputFile.List(unused)}.");
        }
    }

    private static bool Same(string? first, string second) =>
        first is not null && Words.Key(first) == Words.Key(second);

    /// <summary>Whether a name is that of a rating factor that is no column of every book.</summary>
    private static bool IsOwnFactor(string factor, string name) =>
        Same(factor, name) && !BookColumns.All.Any(column => Same(column.Names[0], name));

    private bool HasDefault(string? name) => options.Defaults.Any(given => Same(name, Bridge.NotNull(given.Column)));

    private void Require(params BookColumn[] either)
    {
        if (!either.Any(column => this[column].IsAvailable))
        {
            File.Require([.. either.Select(column => this[column].Column)]);
        }
    }

    private void PassOver(BookColumn rule, bool isUnused)
    {
        if (isUnused)
        {
            File.PassOver(this[rule].Column);
            fields[(int)rule] = new(rule, this[rule].Column with { Place = -1 });
        }
    }

    /// <summary>With no column, a tranche's name is its heading, and a lone tranche may have the amount.</summary>
    private BookField ColumnOf(Tranche tranche)
    {
        var (heading, amount) = (tranche.Column ?? tranche.Name, this[BookColumn.Amount]);
        if (!File.HasHeading(heading) && (HasDefault(tranche.Column) || HasDefault(tranche.Name)))
        {
            return new(BookColumn.Amount, new(heading, -1, heading, Measure.Pension));
        }

        if (!File.HasHeading(heading) && amount.Column.IsPresent
            && (Same(heading, amount.Column.Name) || (tranche.Column is null && Tranches.Count == 1)))
        {
            return amount;
        }

        var column = File.HasHeading(heading)
            ? File.Named(heading, Measure.Pension, "column")
            : throw Fault(
                tranche,
                $"there is no column {InputFile.Quote(heading)}",
                $"give the tranche's column as one of {InputFile.List(File.Table.Header)}"
                    + (tranche.Column is null ? ", or give the file a tranche column and a row for each tranche" : ""));
        return Array.Find(fields, field => field.Column.Place == column.Place) switch
        {
            null => new(BookColumn.Amount, column),
            { Rule: BookColumn.Amount } => amount,
            var other => throw Fault(
                tranche,
                $"the column {InputFile.Quote(column.Heading)} is the book's {other.Column.Name}",
                "give the heading of the tranche's amounts as its column"),
        };
    }

    private void RefuseSharedColumns()
    {
        foreach (var (index, field) in TrancheColumns.Index().Where(each => each.Item.Column.IsPresent))
        {
            if (Array.FindIndex(TrancheColumns, other => other.Column.Place == field.Column.Place) is var first
                && first < index)
            {
                throw Fault(
                    Tranches[index],
                    $"the column {InputFile.Quote(field.Column.Heading)} already holds the tranche "
                        + InputFile.Quote(Tranches[first].Name),
                    "give each tranche a column of its own");
            }
        }
    }

    private InvalidInputException Fault(Tranche tranche, string cause, string cure) =>
        tranche.Blame(File.Table.HeaderFault(cause, cure, "column"));

    private BookField ColumnOf(string factor)
    {
        var heading = options.Columns?.FirstOrDefault(pair => IsOwnFactor(factor, pair.Key)).Value;
        var usual = Array.FindIndex(BookColumns.All, column => column.Names.Any(name => Same(name, factor)));
        if (heading is null && usual >= 0 && (!IsOwnFactor(factor, factor) || !File.HasHeading(factor)))
        {
            return fields[usual];
        }

        if (heading is null && !File.HasHeading(factor) && HasDefault(factor))
        {
            return new(BookColumn.Group, new(factor, -1, factor, Measure.Other));
        }

        var column = File.HasHeading(heading ?? factor)
            ? File.Named(heading ?? factor, Measure.Other, "factors")
            : throw File.Table.HeaderFault(
                $"there is no column {InputFile.Quote(heading ?? factor)} for the rating factor "
                    + $"{InputFile.Quote(factor)} among {InputFile.List(File.Table.Header)}",
                "add it, give its heading in columns, or give it a value in defaults");
        return Array.Find(fields, field => field.Column.Place == column.Place) ?? new(BookColumn.Group, column);
    }

    /// <summary>A default's column goes by its own name, its heading in the file, or another usual one.</summary>
    private BookField FieldOf(string name)
    {
        (string? Name, BookField Field)[] named =
        [
            .. TrancheColumns.Select((field, index) => (Tranches[index].Column, field)),
            .. fields.Select(field => (field.Column.Name, field)),
            .. TrancheColumns.Select((field, index) => (Tranches[index].Name, field)),
            .. Factors.Select((field, index) => (options.Factors[index], field)),
        ];
        var others = fields.Concat(TrancheColumns).Concat(Factors).Select(field => (field.Column.Heading, field))
            .Concat(from field in fields from other in BookColumns.All[(int)field.Rule].Names select (other, field));
        return named.FirstOrDefault(each => Same(each.Name, name)).Field
            ?? others.FirstOrDefault(each => Same(each.Item1, name)).field
            ?? throw BookField.DefaultFault(
                name,
                $"{InputFile.Quote(name)} is not a column of this book",
                $"choose among {InputFile.Join(named.Select(each => each.Name).OfType<string>().Distinct())}");
    }
}
