namespace Longevity.Files;

/// <summary>
/// Finds the one series that can be meant. A familiar heading settles nothing: any other column whose numbers could
/// serve as well, and differ, makes the file ambiguous.
/// </summary>
internal sealed class SeriesChoice(SeriesFile source, Quantity[] quantities)
{
    private readonly Request request = source.Request;

    public Series? Of(Sex? sex)
    {
        var held = source.All.FindAll(series => quantities.Contains(series.Quantity));
        held = held.FindAll(IsFilled) is { Count: > 0 } filled ? filled : held;
        if (held.Count == 0 || IsBesideAnotherKind(held))
        {
            return null;
        }

        var best = held.Min(Rank);
        var sexes = held.FindAll(series => Rank(series) == best).Select(series => SexOf(series, held)).ToHashSet();
        var listed = string.Join(", ", sexes.Select(each => Words.Name(each ?? Sex.Total)));
        if (sex is null && sexes.Count(each => each is not null) > 1)
        {
            throw source.File.Fault(
                "it holds several sexes, and none is chosen", $"choose one of {listed}", argument: "sex");
        }

        var serving = held.FindAll(series => sex is null || (SexOf(series, held) ?? sex) == sex);
        if (serving.Where(series => Rank(series) == best || CouldServe(series)).MinBy(Rank) is not { } first)
        {
            var cause = $"it holds nothing for the sex {Words.Name(sex!.Value)}";
            throw source.File.Fault(cause, $"choose from {listed}, or give another file", argument: "sex");
        }

        var rivals = serving.FindAll(series => series == first || IsRival(first, series));
        return rivals.Count == 1 ? Checked(first) : throw source.File.Fault(
            $"more than one column could be meant: {Column.List(rivals.Select(series => series.Origin!.Column))}",
            request.IsExperience
                ? "remove all but one, or name the sex in each heading"
                : "choose the column by its heading, its banner and heading, or its letter",
            argument: request.IsExperience ? null : "column");
    }

    /// <summary>A column of remarks or footnote marks holds no numbers.</summary>
    private static bool IsFilled(Series series) =>
        (series.IsExact && series.Origin?.Column.SharesHeading != true) || series.Select is not null
        || series.IsSkipped || series.In(series.Years.Last).Count > 0;

    private static bool LooksLikeDeathRates(Series series, double most) =>
        series.In(series.Years.Last) is var values && values.TrueForAll(each => each.Value >= 0 && each.Value <= most)
        && Core.HumanMortality.risesWithAge(values.Select(each => each.ToTuple()));

    private static bool LooksLikeImprovements(Series series) =>
        series.In(series.Years.Last) is { Count: > 1 } values && !LooksLikeDeathRates(series, most: 1)
        && values.TrueForAll(each => Math.Abs(each.Value) <= Core.ImprovementModule.Largest);

    /// <summary>The series' values in a year as q, whatever they are.</summary>
    private static Dictionary<int, double> AsQ(Series series, Quantity quantity, int year) => series.In(year)
        .Select(each => (each.Age, Q: quantity switch
        {
            Quantity.M => Core.Rates.qOfM(each.Value),
            Quantity.Survivors => Core.Rates.qOfSurvivors(each.Value, series[each.Age + 1, year]),
            _ => each.Value,
        }))
        .Where(each => double.IsFinite(each.Q)).ToDictionary();

    /// <summary>Whether two quantities give the same q at nearly every age, but for rounding and convention.</summary>
    private static bool Agree(Series first, Series other, Quantity quantity)
    {
        var (left, right) = (AsQ(first, first.Quantity, first.Years.Last), AsQ(other, quantity, first.Years.Last));
        var ages = left.Keys.Intersect(right.Keys).Where((age, i) => i == 0 || age < 90).ToList();
        return ages.Count(age => Math.Abs(left[age] - right[age]) <= (0.01 * left[age]) + 5e-5) > 0.9 * ages.Count;
    }

    private static bool IsCopy(Series first, Series other) =>
        first.Count > 0 && first.Select is null && first.Years == other.Years
        && Enumerable.Range(first.Years.First, first.Years.Value.Count)
            .All(year => first.In(year).SequenceEqual(other.In(year)));

    /// <summary>
    /// An unknown column beside the deaths, or beside a scale, is not a life table unless it looks like one.
    /// </summary>
    private bool IsBesideAnotherKind(List<Series> held) =>
        request.Column is null && !held.Exists(series => series.IsExact || CouldServe(series))
        && source.All.Exists(series => series.IsExact);

    /// <summary>Known headings come first, and then the order of the quantities.</summary>
    private int Rank(Series series) =>
        Array.IndexOf(quantities, series.Quantity) + (series.IsExact ? 0 : quantities.Length);

    /// <summary>A column that names no sex serves for any, unless it stands beside its like that do.</summary>
    private Sex? SexOf(Series series, List<Series> held) => series.Sex ?? (held.Exists(other =>
        other.Sex is not null && other.Origin?.AgeColumn == series.Origin?.AgeColumn && Rank(other) <= Rank(series))
        ? Sex.Total
        : null);

    /// <summary>Whether a series whose heading is not the best could still be what is wanted.</summary>
    private bool CouldServe(Series series) => series switch
    {
        _ when request.IsExperience => false,
        { Quantity: Quantity.M or Quantity.Survivors or Quantity.Improvement } => true,
        _ when !request.IsLifeTable => LooksLikeImprovements(series),
        // A heading that hints at death rates may have left out that they are per thousand.
        { Quantity: Quantity.Q } or { IsExact: false, Sex: not null } => LooksLikeDeathRates(series, most: 1000),
        _ => LooksLikeDeathRates(series, most: 1),
    };

    private bool IsRival(Series first, Series other)
    {
        if (IsCopy(first, other))
        {
            return false;
        }

        if (request.IsLifeTable && other.Quantity == Quantity.Unnamed
            && other.Origin?.AgeColumn != first.Origin?.AgeColumn
            && Core.HumanMortality.areSurvivors(other.In(other.Years.Last).Select(each => each.Value)))
        {
            return !Agree(first, other, Quantity.Survivors);
        }

        // Within one block, q, m and survivors are one table. Elsewhere they must show that by their numbers.
        var together = other.IsExact && other.Origin?.Block == first.Origin?.Block;
        return Rank(other) == Rank(first) || (CouldServe(other) && (first.Quantity, other.Quantity) switch
        {
            _ when !request.IsLifeTable => !together,
            (_, Quantity.M or Quantity.Survivors) => !together && !Agree(first, other, other.Quantity),
            (Quantity.M or Quantity.Survivors, _) =>
                !Agree(first, other, Quantity.Q) && !Agree(first, other, Quantity.M),
            (_, Quantity.Rate) => !Agree(first, other, Quantity.M),
            _ => true,
        });
    }

    private Series Checked(Series series)
    {
        if (series.Failure is not null)
        {
            throw series.Failure;
        }

        var addsUp = request.IsExperience && !quantities.Contains(Quantity.M)
            && series.Quantity != Quantity.JanuaryPopulation;
        if (series.IsSummed && !addsUp)
        {
            throw source.File.Fault(
                "it is by Lexis triangle, and only deaths and exposures add up", "give the 1x1 file");
        }

        if (!series.IsExact && request.Column is null)
        {
            source.File.Warn($"The values are read from the {series.Name}, whose heading is not a known one.");
        }

        series.CheckUngrouped();
        return series;
    }
}
