namespace Longevity.Jobs;

/// <summary>A chart in the report. Series of one name share a colour and a legend entry.</summary>
internal sealed record Chart(string Title, Axis X, Axis Y, IReadOnlyList<Series> Series)
{
    /// <summary>A sentence on how to read it.</summary>
    public string? Caption { get; init; }

    /// <summary>The heading that it stands under, with its neighbours of the same heading.</summary>
    public string Section { get; init; } = "Charts";

    /// <summary>Whether it takes the page's whole width, not half.</summary>
    public bool Wide { get; init; }

    /// <summary>Whether it stands on the report's opening page, after that page's tables, and in no section.</summary>
    public bool OnOpeningPage { get; init; }
}

/// <summary>An axis, whose title gives the unit.</summary>
internal sealed record Axis(string Title)
{
    /// <summary>Whether its values are fractions, to be shown per cent.</summary>
    public bool Percent { get; init; }

    /// <summary>Whether its ticks are sums of money, which are shortened and carry the currency.</summary>
    public bool IsMoney { get; init; }

    public bool Log { get; init; }

    /// <summary>For a linear y axis: whether it has one range with the other shared ones in its section.</summary>
    public bool Shared { get; init; }

    /// <summary>Names for the positions 0, 1, 2 and so on. Several series stand side by side at each.</summary>
    public IReadOnlyList<string>? Categories { get; init; }

    public static Axis Money(string title) => new(title) { IsMoney = true };

    /// <summary>An axis of names that need no title, as for <see cref="HorizontalBars"/>.</summary>
    public static Axis Of(IEnumerable<string> categories) => new("") { Categories = [.. categories] };

    public static implicit operator Axis(string title) => new(title);
}

/// <summary>Something drawn on a chart. NaN leaves a gap.</summary>
internal abstract record Series(string Name);

internal sealed record Line(string Name, IEnumerable<double> X, IEnumerable<double> Y, bool Dashed = false)
    : Series(Name);

/// <summary>A shaded interval. Bands of one name nest into a fan.</summary>
internal sealed record Band(string Name, IEnumerable<double> X, IEnumerable<double> Low, IEnumerable<double> High)
    : Series(Name);

internal sealed record Points(string Name, IEnumerable<double> X, IEnumerable<double> Y) : Series(Name)
{
    /// <summary>The lower ends of the intervals on y.</summary>
    public IEnumerable<double>? Low { get; init; }

    /// <summary>The upper ends of the intervals on y.</summary>
    public IEnumerable<double>? High { get; init; }

    /// <summary>Text beside each point, placed clear of the other points and labels.</summary>
    public IEnumerable<string>? Labels { get; init; }

    /// <summary>One point with its name beside it, which then needs no entry in the legend.</summary>
    public static Points Labelled(string name, double x, double y) => new(name, [x], [y]) { Labels = [name] };
}

internal sealed record Bars(string Name, IEnumerable<double> X, IEnumerable<double> Y) : Series(Name);

/// <summary>
/// A bar for each of the y axis's categories, from the top down, with a label at its end. Several series stand
/// together at each category, and the chart grows to hold them.
/// </summary>
internal sealed record HorizontalBars(string Name, IEnumerable<double> Values, Func<double, string> Label)
    : Series(Name);

/// <summary>A row of values for each y. The name titles the colour scale, which may diverge from zero.</summary>
internal sealed record HeatMap(
    string Name, IEnumerable<double> X, IEnumerable<double> Y, IEnumerable<IEnumerable<double>> Rows,
    bool Diverging = true)
    : Series(Name)
{
    /// <summary>The size at which a diverging scale ends; null for the largest value.</summary>
    public double? Limit { get; init; }
}

/// <summary>A histogram, drawn so that several can overlap. Its y is the probability of each bin.</summary>
internal sealed record Distribution(string Name, Histogram Bins) : Series(Name);

internal static class ChartValues
{
    public static IEnumerable<double> Values(this AgeRange ages) => Span(ages.First, ages.Last);

    public static IEnumerable<double> Values(this YearRange years) => Span(years.First, years.Last);

    /// <summary>The whole numbers from first to last.</summary>
    public static IEnumerable<double> Span(int first, int last) =>
        Enumerable.Range(first, last - first + 1).Select(value => (double)value);
}
