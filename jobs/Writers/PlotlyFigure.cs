namespace Longevity.Jobs;

/// <summary>A chart as the data that report.js draws.</summary>
internal static class PlotlyFigure
{
    public static Fields Of(Chart chart, string? currency) => new()
    {
        ["currency"] = Label(Money.Prefix(currency)),
        ["x"] = Describe(chart.X),
        ["y"] = Describe(chart.Y),
        ["series"] = chart.Series.Select(Describe),
    };

    private static Fields Describe(Axis axis) => new()
    {
        ["title"] = Label(axis.Title),
        ["percent"] = axis.Percent,
        ["money"] = axis.IsMoney,
        ["log"] = axis.Log,
        ["shared"] = axis.Shared,
        ["categories"] = axis.Categories?.Select(Label),
    };

    private static Fields Describe(Series series)
    {
        Fields fields = series switch
        {
            Line line => new() { ["x"] = Short(line.X), ["y"] = Short(line.Y), ["dashed"] = line.Dashed },
            Band band => new() { ["x"] = Short(band.X), ["low"] = Short(band.Low), ["high"] = Short(band.High) },
            Points points => new()
            {
                ["x"] = points.X,
                ["y"] = points.Y,
                ["low"] = points.Low,
                ["high"] = points.High,
                ["labels"] = points.Labels?.Select(Label),
            },
            Bars bars => new() { ["x"] = Short(bars.X), ["y"] = Short(bars.Y) },
            HorizontalBars bars => new()
            {
                ["x"] = Short(bars.Values),
                ["y"] = bars.Values.Select((_, place) => place),
                ["labels"] = bars.Values.Select(value => double.IsFinite(value) ? Label(bars.Label(value)) : ""),
            },
            HeatMap map => new()
            {
                ["x"] = Short(map.X),
                ["y"] = Short(map.Y),
                ["rows"] = map.Rows.Select(Short),
                ["diverging"] = map.Diverging,
                ["limit"] = map.Limit,
            },
            Distribution { Bins: var bins } => new() { ["x"] = bins.Centres, ["y"] = Short(bins.Shares) },
            _ => throw new ArgumentOutOfRangeException(nameof(series)),
        };
        fields["kind"] = series.GetType().Name;
        fields["name"] = Label(series.Name);
        return fields;
    }

    /// <summary>Seven figures are more than a screen can show, and halve the page.</summary>
    private static IEnumerable<float> Short(IEnumerable<double> values) => values.Select(value => (float)value);

    /// <summary>plotly.js reads some HTML in its labels, and these entities as the characters themselves.</summary>
    private static string Label(string text) => Words.Visible(text)
        .Replace("&", "&amp;", StringComparison.Ordinal)
        .Replace("<", "&lt;", StringComparison.Ordinal)
        .Replace(">", "&gt;", StringComparison.Ordinal);
}
