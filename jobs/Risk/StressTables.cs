namespace Longevity.Jobs;

/// <summary>The risk command's tables of what would change the book's value, and of what has changed it.</summary>
internal static class StressTables
{
    public static void Add(RiskAnalysis analysis, Output output)
    {
        var best = analysis.Risks.ToDictionary(risk => risk.Projection, risk => risk.Total.BestEstimate);
        output.Table("stresses", "Stresses", analysis.Stresses)
            .Label("projection", "Projection", row => row.Projection)
            .Label("stress", "Stress", row => row.Stress)
            .Text("meaning", "What changes", row => analysis.StressKeys.Describe(row.Stress))
            .Money("change", "Rise in the liability", row => row.Change)
            .Number(
                "share", "As a share", row => best[row.Projection] > 0 ? row.Change / best[row.Projection] : null,
                Format.Percent(2))
            .Remark("unavailable", "Unavailable", row => row.Unavailable);

        var hedged = from row in analysis.Stresses from each in row.Hedged select (Row: row, each.Hedge, each.Change);
        output.Table("hedgedStresses", "Stresses under each hedge", hedged, Shown.InReport)
            .Label("projection", "Projection", row => row.Row.Projection)
            .Label("stress", "Stress", row => row.Row.Stress)
            .Label("hedge", "Hedge", row => row.Hedge)
            .Money("change", "Rise with the hedge", row => row.Change)
            .Captioned(
                "Each figure is the rise in the liability net of the hedge: what the hedge pays, and what is still "
                + "to be paid for it, are stressed too. A swap's fixed leg follows the pensions' increases, so a swap "
                + "leaves interest and inflation risk with the book.");
    }

    public static void AddMovements(RiskAnalysis analysis, Output output) => output
        .Table("movements", "The change since the earlier valuation", analysis.Movements)
        .Label("projection", "Projection", row => row.Projection)
        .Text("earlierProjection", "Earlier projection", row => row.EarlierProjection, Shown.InFiles)
        .Money("opening", "Value then", row => row.Opening)
        .Money("interest", "Interest", row => row.Interest)
        .Money("payments", "Payments", row => row.Payments)
        .Money("deaths", "Deaths against expected", row => row.Deaths)
        .Money("dataChanges", "Data changes", row => row.DataChanges)
        .Money("basisChange", "Change of basis", row => row.BasisChange)
        .Money("closing", "Value now", row => row.Closing)
        .Number("actualDeaths", "Members who died", row => row.ActualDeaths, Format.Count, Shown.InReport)
        .Number("expectedDeaths", "Deaths expected", row => row.ExpectedDeaths, Format.Fixed(1), Shown.InReport)
        .Captioned(
            "A member whose id is no longer in the book counts as a death. Data changes are all else that differs "
            + "from what the earlier job expected: new members, spouses, increases and corrections.");
}
