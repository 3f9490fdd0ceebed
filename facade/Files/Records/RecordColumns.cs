namespace Longevity.Files;

/// <summary>The columns of member records as one file has them. Those that others overrule are absent.</summary>
internal sealed class RecordColumns
{
    public RecordColumns(LifeFile file, Observation observation, bool agesOnly)
    {
        var all = file.Columns;
        (Id, Sex, Amount, Group, EntryAge, ExitAge, Died) = (all[0], all[1], all[2], all[3], all[8], all[9], all[10]);
        Factors = [.. observation.Factors.Select(factor => Factor(file, factor))];
        LifeColumn Unless(bool isUnread, LifeColumn column) => isUnread ? column with { Place = -1 } : column;
        Status = Unless(Factors.Any(each => each.Column == all[11]), all[11]);
        Birth = Unless(HasAges && agesOnly, all[4]);
        Entry = Unless(HasAges && (agesOnly || Birth.IsPresent), all[5]);
        Exit = Unless(HasAges, all[6]);
        Death = Unless(HasAges && (Died.IsPresent || Status.IsPresent), all[7]);
        LifeColumn[] read =
        [
            Id, Sex, Amount, Group, Birth, Entry, Exit, Death, Died, Status,
            .. HasAges ? [EntryAge, ExitAge] : all[..0],
            .. Factors.Select(each => each.Column),
        ];
        file.PassOver([.. all.Except(read)]);
        Require(file, observation);
    }

    public static LifeFileKind Kind { get; } = new(
        "file of member records",
        [
            BookColumns.Id,
            BookColumns.Sex,
            BookColumns.Amount,
            new(Measure.Other, "group"),
            BookColumns.DateOfBirth,
            new(
                Measure.Other,
                "entry_date", "date_of_entry", "entry", "start_date", "date_in", "commencement_date",
                "date_of_commencement", "pension_start_date"),
            new(
                Measure.Other,
                "exit_date", "date_of_exit", "exit", "end_date", "date_out", "leaving_date", "date_of_leaving",
                "date_left", "cessation_date"),
            Deaths.DateNames,
            new(Measure.Years, "entry_age", "age_at_entry", "age_in", "entry_age_years", "entry_age_months"),
            new(Measure.Years, "exit_age", "age_at_exit", "age_out", "exit_age_years", "exit_age_months"),
            Deaths.FlagNames,
            Deaths.StatusNames,
        ],
        "the columns sex, date_of_birth or entry_age, and date_of_death, died or status",
        "the records cannot be studied",
        "split the study by sex or by section");

    public LifeColumn Id { get; }

    public LifeColumn Sex { get; }

    public LifeColumn Amount { get; }

    public LifeColumn Group { get; }

    public LifeColumn Birth { get; }

    public LifeColumn Entry { get; }

    public LifeColumn Exit { get; }

    public LifeColumn Death { get; }

    public LifeColumn EntryAge { get; }

    public LifeColumn ExitAge { get; }

    public LifeColumn Died { get; }

    /// <summary>Absent where it is a factor, such as the kind of retirement.</summary>
    public LifeColumn Status { get; }

    /// <summary>The factors, where the sex and the amount have their own names whatever their headings are.</summary>
    public (RatingFactor Factor, LifeColumn Column)[] Factors { get; }

    public bool HasAges => EntryAge.IsPresent && ExitAge.IsPresent;

    private (RatingFactor, LifeColumn) Factor(LifeFile file, RatingFactor factor)
    {
        var column = file.Named(factor.Name, Measure.Other, "factors");
        if (column == Sex)
        {
            var reference = factor.Reference is { } given && Words.SexOf(given) is { } sex ? Words.Name(sex) : null;
            return (factor with { Name = Sex.Name, Reference = reference ?? factor.Reference }, column);
        }

        var isOwnName = Core.Name.same(factor.Name, Amount.Name) || Core.Name.same(factor.Name, Sex.Name);
        return column == Amount ? (factor with { Name = Amount.Name }, column)
            : column == Id || isOwnName ? throw new InvalidInputException(
                "factors",
                $"the column {InputFile.Quote(column.Heading)} cannot be a factor",
                isOwnName ? "rename it, since columns gives its name to another" : "leave it out: it names each life")
            : (factor, column);
    }

    private void Require(LifeFile file, Observation observation)
    {
        file.Require(Death, Died, Status);
        if (HasAges)
        {
            return;
        }

        file.Require(Birth, EntryAge.IsPresent ? ExitAge : EntryAge);
        foreach (var (column, date, key) in new[] { (Entry, observation.From, "from"), (Exit, observation.To, "to") })
        {
            if (!column.IsPresent && date is null)
            {
                throw file.Table.HeaderFault(
                    $"there is no column {column.Name}, so the period is not known",
                    $"give its {(key == "to" ? "last" : "first")} day in {key}, or name that column in columns",
                    key);
            }
        }
    }
}
