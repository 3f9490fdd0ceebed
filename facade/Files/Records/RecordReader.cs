using Microsoft.FSharp.Core;
using static System.FormattableString;

namespace Longevity.Files;

/// <summary>Streams member records into the core, and reports all their bad rows together at the end.</summary>
internal sealed class RecordReader
{
    private readonly LifeFile file;
    private readonly RecordColumns columns;
    private readonly LifeCells cells;
    private readonly Deaths deaths;
    private readonly Observation observation;
    private readonly AgeRange? tableAges;

    /// <summary>The factors that each row gives a value of.</summary>
    private readonly (RatingFactor Factor, LifeColumn Column)[] own;

    /// <summary>The rows whose date of death is after their exit.</summary>
    private readonly List<(string Id, int Line)> diedLater = [];

    /// <summary>The ids that have a death in some spell.</summary>
    private readonly HashSet<string> dead = [];

    /// <summary>The column that ends the spell of the row that is being read.</summary>
    private LifeColumn ending;

    public RecordReader(string path, Observation observation, RecordOptions options)
    {
        Core.ObservationModule.check(observation.ToCore()).OrThrow();
        file = new(RecordColumns.Kind, path, options.Sheet, options.Columns);
        columns = new(file, observation, options.AgesOnly);
        file.WarnOfUnusedColumns();
        this.observation = observation with { Factors = [.. columns.Factors.Select(each => each.Factor)] };
        own = [.. columns.Factors.Where(each => each.Column != columns.Sex && each.Column != columns.Amount)];
        cells = new(
            file,
            new(file.Table, options.DateOrder, observation.To?.Year),
            columns.Birth, columns.Entry, columns.Exit, columns.Death);
        (deaths, tableAges, ending) = (new(cells, columns, options.Statuses), options.TableAges, columns.Exit);
    }

    public MemberRecords Read(CancellationToken cancellation)
    {
        var studied = observation.ToCore();
        Core.ObservationModule.check(studied).OrThrow();
        var gathered = new Core.Gathering(
            studied, (tableAges?.Value).ToOption(), FuncConvert.FromAction<int, Core.SpellFault>(Reject));
        foreach (var row in file.Rows())
        {
            cancellation.ThrowIfCancellationRequested();
            cells.Row = row;
            if (ReadSpell() is { } spell && file.Faults.LastLine != row.Line)
            {
                gathered.Add(spell);
            }
        }

        var isFollowed = gathered.CompareLives("line");
        file.Finish();
        var records = Core.MemberRecordsModule.ofGathered("line", studied, gathered, isFollowed).OrThrow();
        Warn(records);
        return new(records) { Warnings = file.Warnings, Source = file.Source };
    }

    private void Reject(int line, Core.SpellFault fault)
    {
        var column = fault.Field switch
        {
            Core.SpellField.Life => null,
            Core.SpellField.Birth => columns.Birth.IsPresent ? columns.Birth : columns.Entry,
            Core.SpellField.Entry => columns.HasAges ? columns.EntryAge : columns.Entry,
            Core.SpellField.Exit => ending,
            _ => columns.Amount,
        };
        if (column is null)
        {
            file.Faults.Add(line, null, new($"the spell {fault.Fault}", fault.Cure));
        }
        else
        {
            _ = cells.IsBlank(column)
                ? cells.Reject(column, $"it {fault.Fault}", fault.Cure, 0)
                : cells.Refuse(column, fault.Fault, fault.Cure, 0);
        }
    }

    private Core.Spell? ReadSpell()
    {
        var id = !columns.Id.IsPresent ? "" : cells.Cell(columns.Id) is { IsEmpty: false } given ? given.ToString()
            : cells.Reject(columns.Id, "it is empty", "give each life its id", "");
        var sex = !columns.Sex.IsPresent ? Sex.Total
            : cells.ReadSex(columns.Sex) ?? cells.Reject(columns.Sex, "it is empty", "write male or female", Sex.Male);
        var (timing, died) = columns.HasAges ? FromAges() : FromDates(id);
        double? amount = !columns.Amount.IsPresent ? null : cells.Number(columns.Amount, 0, 1e15, Magnitude.Money)
            ?? cells.Reject(columns.Amount, "it has no value", "give the yearly pension, or 0", 0);
        var values = new Core.FactorValue[own.Length];
        for (var i = 0; i < values.Length; i++)
        {
            var column = own[i].Column;
            values[i] = own[i].Factor.Bands is null
                ? Core.FactorValue.NewLevel(
                    cells.Name(column) ?? cells.Reject(column, "it is empty", "give a level, such as unknown", ""))
                : Core.FactorValue.NewNumber(cells.Number(column, -1e15, 1e15, Magnitude.Money)
                    ?? cells.Reject(column, "it has no value", "give a number", 0));
        }

        var group = cells.Name(columns.Group) ?? "";
        return timing is null
            ? null
            : new(cells.Row.Line, id, sex.ToCore(), timing, died, amount.ToOption(), group, values);
    }

    /// <summary>Null for a blank cell, and for the year 9999 that some systems give a spell with no end.</summary>
    private DateOnly? Event(LifeColumn column) =>
        cells.IsBlank(column) || (column != columns.Entry && IsNever(cells.Cell(column)))
            ? null
            : cells.Date(column, isBirth: false);

    private static bool IsNever(ReadOnlySpan<char> cell) =>
        cell is ['9', '9', '9', '9', _, _, _, _, ..] or [_, _, _, _, _, _, .., '9', '9', '9', '9'];

    private DateOnly? Birth() => cells.IsBlank(columns.Birth)
        ? cells.Reject<DateOnly?>(columns.Birth, "it is empty", "give the date of birth", null)
        : cells.Date(columns.Birth, isBirth: true);

    private (Core.SpellTiming?, bool) FromDates(string id)
    {
        var (born, entry, exit, death) = (Birth(), Event(columns.Entry), Event(columns.Exit), Event(columns.Death));
        var said = deaths.Read(hasExit: !cells.IsBlank(columns.Exit) || death is not null);
        var died = death is null ? said == true : !(death > exit);
        var endsAtDeath = died && (death is not null || (exit is null && columns.Death.IsPresent));
        ending = endsAtDeath ? columns.Death : columns.Exit;
        if (died && said == false && !(death > observation.To))
        {
            cells.Refuse(deaths.Column, "disagrees with the date of death", "correct one of them", 0);
        }

        if (died && columns.Death.IsPresent && columns.Exit.IsPresent && id.Length > 0)
        {
            dead.Add(id);
        }
        else if (death > exit && !(death > observation.To) && !(death < observation.From))
        {
            diedLater.Add((id, cells.Row.Line));
        }

        var end = died ? death ?? exit : exit;
        return (born is null ? null : Core.SpellTiming.NewDates(born.Value, entry.ToOption(), end.ToOption()), died);
    }

    private (Core.SpellTiming?, bool) FromAges()
    {
        double Age(LifeColumn column) =>
            cells.Number(column, 0, Limits.LastAge) ?? cells.Reject(column, "it has no value", "give the exact age", 0);
        var (entry, exit) = (Age(columns.EntryAge), Age(columns.ExitAge));
        ending = columns.ExitAge;
        var died = deaths.Read(hasExit: true) ?? Event(columns.Death) is not null;
        return (Core.SpellTiming.NewAges(entry, exit, BirthTime(entry).ToOption()), died);
    }

    /// <summary>Beside ages, a birth may also be a year with its fraction, as survival packages give it.</summary>
    private double? BirthTime(double entryAge)
    {
        if (columns.Birth.IsPresent)
        {
            var time = NumberText.Parse(cells.Cell(columns.Birth)).Point;
            return time is >= Limits.FirstYear and <= Limits.LastYear && !double.IsInteger(time) ? time
                : Birth() is { } born ? Core.SpellModule.startOfDay(born)
                : null;
        }

        return !columns.Entry.IsPresent ? null
            : cells.IsBlank(columns.Entry) ? cells.Reject(columns.Entry, "it is empty", "give the date of entry", 0.0)
            : Event(columns.Entry) is { } date ? Core.SpellModule.birthTime(date, entryAge)
            : null;
    }

    private void Warn(Core.MemberRecords records)
    {
        var input = file.Table.File;
        if (diedLater.Where(each => !dead.Contains(each.Id)).Select(each => each.Line).ToArray() is [_, ..] lines)
        {
            input.Warn(Invariant($"Where the date of death is after the exit, the life counts as leaving alive ")
                + Invariant($"({lines.Length} in all): {Core.RecordChecks.lines("line", lines)}."));
        }

        if (deaths.Unused is [_, ..] unused)
        {
            input.Warn($"No row has these statuses, so their meanings are not used: {InputFile.List(unused)}.");
        }

        if (cells.HasAccentedName)
        {
            input.WarnOfCodePage("the names of levels");
        }

        foreach (var warning in records.Warnings)
        {
            input.Warn(warning);
        }
    }
}
