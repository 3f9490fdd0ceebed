using static System.FormattableString;

namespace Longevity.Files;

/// <summary>One table of a Society of Actuaries file, with one axis or two.</summary>
internal sealed class SoaTable
{
    public string Description { get; set; } = "";

    /// <summary>The power of ten by which the values were multiplied.</summary>
    public int Scaling { get; set; }

    public List<string> Axes { get; } = [];

    /// <summary>Each value, at its place on the first axis and on the second, which is 0 where there is none.</summary>
    public List<(int First, int Second, double Value, int Line, CellFault? Fault)> Cells { get; } = [];

    /// <summary>Its axis of durations, if it has one. A few published files misspell the word.</summary>
    public string? Durations =>
        Axes.Find(axis => Words.Of(axis).Exists(word => word is ['d', 'u', .., 'o', 'n'] or "durations"));

    public bool IsSelect => Durations is not null && Cells.Exists(cell => cell.Second != Cells[0].Second);

    public bool Says(string word) => Words.Of(Description).Contains(word);
}

/// <summary>A file from the Society of Actuaries' table database, as XTbML and CSV both describe it.</summary>
internal sealed class SoaTables(InputFile file)
{
    public string Name { get; set; } = "";

    public string ContentType { get; set; } = "";

    public string Provider { get; set; } = "";

    public List<SoaTable> Tables { get; } = [];

    public SoaTable Start(int line)
    {
        Tables.Add(Tables.Count < Limits.Series ? new() : throw file.Fault(
            Invariant($"it has more than the limit of {Limits.Series} tables"), "keep the one that you need", line));
        return Tables[^1];
    }

    /// <summary>The only table, a select table with its ultimate one, or the table with the given number.</summary>
    public SeriesFile Choose(Request request, string? number)
    {
        if (Tables.Count == 0 || Tables.Exists(table => table.Cells.Count == 0))
        {
            throw file.Fault("a table has no values, so the file may be truncated", "download it again");
        }

        var chosen = Label.Parse(number) is { Kind: LabelKind.Single } label
            ? Tables.ElementAtOrDefault(label.Value - 1)
            : null;
        var pair = Tables switch
        {
            [var select, var ultimate] when IsPair(select, ultimate) => (Select: select, Ultimate: ultimate),
            [var ultimate, var select] when IsPair(select, ultimate) => (Select: select, Ultimate: ultimate),
            _ => default,
        };
        var series = (chosen ?? (Tables.Count == 1 ? Tables[0] : null)) switch
        {
            var table when pair.Select is not null && (table is null || (table == pair.Select && request.Select)) =>
                Joined(pair.Select, pair.Ultimate, request),
            { IsSelect: true } select => Joined(select, null, request),
            { } only => ToSeries(only, select: false, Source(only)),
            null => throw file.Fault(
                "it holds several tables, and none of them is chosen",
                "give its number as the sheet: " + InputFile.Join(
                    Tables.Select((table, i) => Invariant($"{i + 1} for {InputFile.Quote(table.Description, 120)}"))),
                argument: "sheet"),
        };
        foreach (var unused in new[] { chosen is null ? number : null, request.Column }.OfType<string>())
        {
            file.Warn(
                $"It has no table or column {InputFile.Quote(unused)}, so that choice is not used.");
        }

        return new(file, [series], Title.None, request);
    }

    /// <summary>A select period of one year may be published as a table by age alone.</summary>
    private static bool IsPair(SoaTable select, SoaTable ultimate) =>
        !ultimate.IsSelect && (select.Durations is not null
        || (select.Axes.Count == 1 && ultimate.Axes.Count == 1 && select.Says("select") && ultimate.Says("ultimate")
            && Words.Of(select.Description).FindLast(word => word is "select" or "ultimate") == "select"));

    private string Source(params SoaTable[] tables) => file.Source(
        (Tables.Count == 1 ? "the table" : tables.Length > 1 ? "both tables of"
            : Invariant($"table {Tables.IndexOf(tables[0]) + 1} of"))
            + $" {InputFile.Quote(Name, 100)}",
        null);

    /// <summary>
    /// The CMI's select tables, such as AM92, give q[x-t]+t by attained age x, and nothing in the file says so.
    /// Were a row the age at selection, its last select rate would belong to an older life, and so would somewhere
    /// exceed the ultimate rate of that row.
    /// </summary>
    private Series Joined(SoaTable selectTable, SoaTable? ultimateTable, Request request)
    {
        var select = ToSeries(selectTable, select: true, "");
        var joined = ultimateTable is null
            ? new(file, select.Name, select.Quantity, select.Sex) { Source = Source(selectTable) }
            : ToSeries(ultimateTable, select: false, request.Select ? Source(selectTable, ultimateTable)
                : Source(ultimateTable));
        var (ages, durations) = (Enumerable.Range(select.Ages.First, select.Ages.Value.Count), select.Years.Last);
        var byAttainedAge = ultimateTable is not null && durations > 1 && Words.Key(Provider) is var provider
            && (provider.Contains("continuousmortality", StringComparison.Ordinal) || provider == "cmi")
            && !ages.Any(age => select[age, durations] > joined[age, Series.NoYear]);
        joined.Select = byAttainedAge ? SelectTable.ByAgeAtSelection(select) : select;
        joined.SelectNote = byAttainedAge ? SelectTable.AttainedNote
            : selectTable.Durations is null
                ? "The select table has no durations, so its rates are taken for the first year alone."
            : null;
        if (selectTable.Durations is { } axis && !Words.Key(axis).Contains("duration", StringComparison.Ordinal))
        {
            file.Warn($"The axis {InputFile.Quote(axis)} is read as the duration.");
        }

        return joined;
    }

    private Quantity QuantityOf(SoaTable table)
    {
        var content = Words.Of(ContentType);
        if (content.Exists(
            word => word is "claim" or "termination" or "factors" or "remarriage" or "persistency" or "recovery"
                or "adb" or "ad" or "accidental" or "lapse" or "incidence"))
        {
            throw file.Fault(
                $"its content is {InputFile.Quote(ContentType)}, not mortality from all causes",
                "give a mortality table or a projection scale");
        }

        return content.Contains("scale") ? Quantity.Improvement
            : content is ["life", "table"] && table.Scaling == 0 && table.Cells[0].Value > 1 ? Quantity.Survivors
            : Quantity.Q;
    }

    private Series ToSeries(SoaTable table, bool select, string source)
    {
        var ageAxis = table.Axes.FindIndex(axis => Words.Of(axis).Contains("age"));
        var others = table.Cells.ConvertAll(cell => ageAxis == 0 ? cell.Second : cell.First);
        var byYear = !select && table.Axes.Count == 2 && table.Durations is null;
        if (ageAxis < 0 || table.Axes.Count > 2 || (byYear && others.Max() < Limits.FirstYear))
        {
            throw file.Fault(
                $"the table's axes are {InputFile.List(table.Axes)}",
                "give a table by age, by age and year, or by age and duration, and check how its axes are spelt");
        }

        if (table.Scaling != 0)
        {
            file.Warn(
                Invariant($"The values are divided by 10 to the power {table.Scaling}, the table's scaling factor."));
        }

        var series = new Series(
            file, "the rate", QuantityOf(table), Words.SexIn(Name) ?? Words.SexIn(table.Description))
        {
            Source = source,
            ByBirth = byYear && table.Axes.Append(Name).Append(table.Description).Any(Title.NamesBirth),
        };
        var firstDuration = others.Min();
        foreach (var (first, second, value, line, fault) in table.Cells)
        {
            var (age, other) = ageAxis == 0 ? (first, second) : (second, first);
            var year = select ? other - firstDuration + 1 : byYear ? other : Series.NoYear;
            if (age > Limits.LastAge || year > Limits.LastYear || (byYear && year < Limits.FirstYear))
            {
                throw file.Fault($"{Series.Place(age, year)} is past the limits of ages and years", "remove it", line);
            }

            series.Add(age, year, NumberText.Shift(value, table.Scaling), line, fault);
        }

        return series;
    }
}
