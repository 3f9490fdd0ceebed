namespace Longevity.Jobs;

/// <summary>The risk command's tables of the unhedged book.</summary>
internal static class BookTables
{
    public static void Add(RiskAnalysis analysis, Output output) => output.Main = output
        .Table("books", "The book", analysis.Books)
        .Label("projection", "Projection", row => row.Projection)
        .Values(row => row.Total, Shown.InFiles, HasLevel(analysis))
        .Number("levelRevealed", "Level risk seen in a year", row =>
            row.Risk?.LevelRevealed, Format.Percent(1), Shown.InFiles)
        .Money("scrStandard", "Capital, standard formula", row => row.Risk?.Capital.StandardFormula[0])
        .Money("scrOneYear", "Capital, one-year model", row => row.Risk?.Capital.OneYear[0])
        .Money("riskMargin", "Risk margin", row => row.Risk?.RiskMargin.StandardFormula)
        .Money("riskMarginOneYear", "Risk margin, one-year", row => row.Risk?.RiskMargin.OneYear, Shown.InFiles)
        .Remark("failed", "Failed", row => row.Failed)
        .Captioned(
            "Trend risk comes from future death rates, and sampling risk from which lives happen to die; both are "
            + "standard deviations. The capital is what an insurer must hold now (the SCR). The risk margin is the "
            + $"cost of holding the standard formula's capital, under {JobBook.NameOf(analysis.Regime)}."
            + string.Concat(analysis.Risks.Where(risk => risk.Total.LevelRisk > 0).Take(1).Select(risk =>
                $" Level risk comes from the table being wrong for this book. Under {risk.Projection}, a year's deaths "
                + $"reveal {risk.LevelRevealed:0%} of its variance, and the one-year capital includes that part.")));

    public static void AddDetails(RiskAnalysis analysis, Output output)
    {
        var parts = analysis.Risks.SelectMany(risk => risk.ByGroup.Prepend(risk.Total).Select(
            (value, place) => (risk.Projection, Group: place == 0 ? null : Name(value), Value: value))).ToArray();
        output.Table("groups", "Groups", parts.Where(part => part.Group is not null))
            .Label("projection", "Projection", row => row.Projection)
            .Label("group", "Group", row => row.Group!)
            .Values(row => row.Value, Shown.Everywhere, HasLevel(analysis));

        var quantiles =
            from part in parts
            from each in part.Value.Quantiles
            select (Part: part, each.Level, each.Value);
        output.Table("quantiles", "Quantiles of the present value", quantiles, Shown.InFiles)
            .Label("projection", "Projection", row => row.Part.Projection)
            .LabelIfAny("group", "Group", row => row.Part.Group)
            .Number("level", "Level", row => row.Level, Format.Percent(1))
            .Money("value", "Present value", row => row.Value);

        var margins =
            from risk in analysis.Risks
            from each in risk.RiskMargins
            select (risk.Projection, each.Regime, each.Margin);
        output.Table("riskMargins", "Risk margins", margins, Shown.InReport)
            .Label("projection", "Projection", row => row.Projection)
            .Label("regime", "Regime", row => JobBook.NameOf(row.Regime))
            .Money("standardFormula", "Standard formula", row => row.Margin.StandardFormula)
            .Money("oneYear", "One-year model", row => row.Margin.OneYear);

        var payments =
            from part in parts
            from flow in part.Value.CashFlows.Index()
            select (Part: part, Year: flow.Index + 1, Paid: flow.Item);
        output.Table("cashFlows", "Expected payments", payments, Shown.InFiles)
            .Label("projection", "Projection", row => row.Part.Projection)
            .LabelIfAny("group", "Group", row => row.Part.Group)
            .Label("year", "Year", row => row.Year)
            .Money("payments", "Payments", row => row.Paid)
            .Captioned("Year 1 starts at the valuation date. A row with no group is the whole book.");

        var runOff =
            from risk in analysis.Risks
            from held in risk.Capital.StandardFormula.Zip(risk.Capital.OneYear).Index()
            select (risk.Projection, Time: held.Index, Held: held.Item);
        output.Table("capital", "Capital run-off", runOff, Shown.InFiles)
            .Label("projection", "Projection", row => row.Projection)
            .Label("time", "After years", row => row.Time)
            .Money("standardFormula", "Standard formula", row => row.Held.First)
            .Money("oneYear", "One-year model", row => row.Held.Second);
    }

    public static string Name(BookValue group) => group.Group.Length > 0 ? group.Group : "(none)";

    public static Table<T> Money<T>(
        this Table<T> table, string key, string title, Func<T, double?> cell, Shown shown = Shown.Everywhere) =>
        table.Number(key, title, cell, Format.Money, shown);

    private static bool HasLevel(RiskAnalysis analysis) => analysis.Risks.Any(risk => risk.Total.LevelRisk > 0);

    private static Table<T> Values<T>(this Table<T> table, Func<T, BookValue?> value, Shown lives, bool hasLevel) =>
        table
        .Number("lives", "Lives", row => value(row)?.Lives, Format.Count, lives)
        .Money("bestEstimate", "Best estimate", row => value(row)?.BestEstimate)
        .Money("standardError", "Standard error", row => value(row)?.StandardError, Shown.InFiles)
        .Money("standardDeviation", "Standard deviation", row => value(row)?.StandardDeviation, Shown.InFiles)
        .Money("trendRisk", "Trend risk", row => value(row)?.TrendRisk)
        .Money("levelRisk", "Level risk", row => value(row)?.LevelRisk, hasLevel ? Shown.Everywhere : Shown.InFiles)
        .Money("samplingRisk", "Sampling risk", row => value(row)?.SamplingRisk)
        .Number("duration", "Duration (years)", row => value(row)?.Duration, Format.Fixed(2));
}
