namespace Longevity.Jobs;

/// <summary>The job's [[tranche]] sections, and the [[index]] sections that their increases follow.</summary>
internal sealed class JobTranches
{
    private static readonly JobKey<double?> Rate = JobKey.Number(
        "rate", "The expected inflation in every year.").Optional();

    private static readonly JobKey<Entry?> Curve = JobDiscount.CurveKey(
        "Spot break-even inflation by term: a file, or a table as in `{ 5 = 0.03, 20 = 0.033 }`.");

    private static readonly JobKey<double> Volatility = JobKey.Number(
        "volatility",
        "The volatility of inflation: the standard deviation of the log of a year's growth. It affects only "
            + "increases with a floor or a cap.")
        .Or(0);

    private static readonly JobKey<Entry> Index = JobKey.Unparsed("index", "The index that it follows.", KeyType.Name);
    private static readonly JobKey<double?> Floor = JobKey.Number("floor", "The least rise in a year.").Optional();
    private static readonly JobKey<double?> Cap = JobKey.Number("cap", "The greatest rise in a year.").Optional();
    private static readonly JobKey<bool> Cumulative = JobKey.Flag(
        "cumulative", "Whether the floor and the cap compound over the whole deferment.").Or(false);

    private static readonly JobKey<string?> Column = JobKey.Text(
        "column", "The heading of its yearly amounts, where the book has a column for each tranche.")
        .Optional("its name");

    private static readonly JobKey<Entry> IncreaseKey = JobKey.Unparsed(
        "increase",
        "Its yearly increase in payment: a rate, or `{ index = \"rpi\", floor = 0, cap = 0.05 }`, where the "
            + "floor and the cap are optional.",
        new KeyType.AnyOf(KeyType.Number, new KeyType.TableOf([Index, Floor, Cap])));

    private static readonly JobKey<Entry?> Revaluation = JobKey.Unparsed(
        "revaluation",
        "Its yearly revaluation in deferment, in the same forms. `cumulative = true` in the table compounds the "
            + "floor and the cap over the whole deferment, as UK law does.",
        new KeyType.AnyOf(KeyType.Number, new KeyType.TableOf([Index, Floor, Cap, Cumulative])))
        .Optional("the increase");

    private static readonly JobKey<double?> SpouseFraction = JobKey.Number(
        "spouse-fraction", "The share of it that goes on to a spouse, for every member who has one.")
        .Optional("each member's own");

    private static readonly JobKey<int?> EndAge = JobKey.Whole(
        "end-age", "For a bridging pension, the member's age at which it ends.").Optional("for life");

    private readonly OrderedDictionary<string, JobSection> sections;
    private readonly OrderedDictionary<string, JobIndex> indices = new(NameComparer.Instance);
    private readonly HashSet<JobIndex> followed = [];

    public JobTranches(JobFile file)
    {
        sections = file.Named(Type);
        foreach (var (name, section) in file.Named(IndexType))
        {
            indices[name] = section.Read(ReadIndex);
        }

        All = [.. sections.Select(each => each.Value.Read(keys => ReadTranche(each.Key, keys)))];
    }

    public static SectionType IndexType { get; } = new(
        "index",
        "A price index that a tranche's increases can follow. It has one of `rate` and `curve`.",
        [Rate, Curve, Volatility, .. JobDiscount.CurveOptionKeys])
    { IsRepeated = true };

    public static SectionType Type { get; } = new(
        "tranche",
        "A part of every member's pension, with increases of its own. [Tranches](input-files.md#tranches) says "
            + "how the book's file holds the amounts.",
        [Column, IncreaseKey, Revaluation, SpouseFraction, EndAge])
    { IsRepeated = true };

    public IReadOnlyList<Tranche> All { get; }

    /// <summary>Gives a refusal of one tranche its line in the job.</summary>
    public InvalidInputException Locate(string tranche, InvalidInputException refusal) => sections[tranche].Error(
        refusal.Argument,
        refusal.File is null ? refusal.Cause : $"in {Path.GetFileName(refusal.File)}, {refusal.Cause}",
        refusal.Cure);

    public void Record(Output output)
    {
        foreach (var (name, index) in indices)
        {
            output.Assume($"Index {name}", index.Keys.Describe());
            output.NoteSource($"The index {name}", index.Curve?.Source);
            output.Warn(index.Curve?.Warnings ?? []);
            output.Warn(followed.Contains(index) ? [] : [$"No tranche follows the index {name}, so it is not used."]);
        }

        foreach (var (name, keys) in sections)
        {
            output.Assume($"Tranche {name}", keys.Describe());
        }
    }

    private static JobIndex ReadIndex(JobSection keys)
    {
        var (rate, curve, volatility) = (keys.Get(Rate), keys.Get(Curve), keys.Get(Volatility));
        if (curve is null)
        {
            var flat = rate ?? throw keys.Error(Rate.Name, "the index has no inflation", "give a rate or a curve");
            return new(InflationIndex.Flat(flat, volatility), null, keys);
        }

        var spot = rate is null
            ? JobDiscount.ReadCurve(keys, curve)
            : throw curve.Error("the index also has a rate", "keep one of them");
        return new(InflationIndex.FromCurve(spot, volatility), spot, keys);
    }

    private Tranche ReadTranche(string name, JobSection keys) =>
        new(name, ReadIncrease(keys.Get(IncreaseKey), inDeferment: false))
        {
            Revaluation = keys.Get(Revaluation) is { } entry ? ReadIncrease(entry, inDeferment: true) : null,
            Column = keys.Get(Column),
            SpouseFraction = keys.Get(SpouseFraction),
            EndAge = keys.Get(EndAge),
        };

    private Increase ReadIncrease(Entry entry, bool inDeferment)
    {
        if (entry.IsTable)
        {
            return entry.Section([Index, Floor, Cap, Cumulative]).Read(keys => ReadLinked(keys, inDeferment));
        }

        if (entry.IsText && entry.Text() is [>= 'A', ..] name)
        {
            throw entry.Error($"'{name}' is not a rate", $"to follow an index, write {{ index = \"{name}\" }}");
        }

        try
        {
            return Increase.Fixed(entry.Number());
        }
        catch (InvalidInputException refusal)
        {
            throw entry.Error(refusal.Cause, refusal.Cure);
        }
    }

    private Increase ReadLinked(JobSection keys, bool inDeferment)
    {
        var (index, floor, cap) = (keys.Get(Index).Reference("index", indices), keys.Get(Floor), keys.Get(Cap));
        followed.Add(index);
        return (inDeferment ? keys.Get(Cumulative) : keys.Has(Cumulative), inDeferment, floor ?? cap) switch
        {
            (false, _, _) => Increase.Linked(index.Index, floor, cap),
            (_, false, _) => throw keys.Error(
                Cumulative.Name, "this applies to a deferment, not to a pension in payment", "move it to revaluation"),
            (_, _, null) => throw keys.Error(Cumulative.Name, "there is no floor or cap to compound", "give one"),
            _ => Increase.LinkedOverDeferment(index.Index, floor, cap),
        };
    }

    private sealed record JobIndex(InflationIndex Index, DiscountCurve? Curve, JobSection Keys);
}
