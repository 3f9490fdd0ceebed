namespace Longevity.Jobs;

/// <summary>A study's answer in plain words.</summary>
internal static class PriceSummary
{
    /// <summary>With more contracts than this, a sentence for each is harder to read than the table.</summary>
    private const int MostSentences = 6;

    public static void Add(PriceStudy study, Output output)
    {
        var job = study.Job;
        var missing = study.Rows.Count(row => row.Valuation is null);
        output.Summary.Add(
            $"{Words.Count(job.Contracts.Sections.Count, "contract")}, priced at {job.Options.Date:d MMMM yyyy} on "
            + $"{Words.Count(job.Projections.Sections.Count, "projection")} by "
            + $"{Words.Count(job.Methods.Sections.Count, "method")}."
            + (missing == 0 ? "" : $" {missing:N0} of the {study.Rows.Count:N0} rows have no price; notes say why."));
        if (job.Contracts.Sections.Count <= MostSentences)
        {
            output.Summary.AddRange(study.Rows.Where(row => row.Valuation is not null).GroupBy(row => row.Contract)
                .Select(rows => Sentence(rows.Key, [.. rows], study.Result!)));
        }
    }

    private static string Sentence(JobContract contract, PriceRow[] rows, StudyResult result)
    {
        var format = contract.Figure.Format;
        var price = Span(rows.Select(row => row.Valuation!.Price), format);
        var premiums = rows.Select(row => row.Valuation!.RiskPremium).ToArray();
        var moves = result.Sensitivities.First(each => each.Contract == contract.Name);
        (double? Gap, string Choice)[] gaps =
            [(moves.ByModel, "model"), (moves.ByWindow, "window"), (moves.ByMethod, "method")];
        gaps = [.. gaps.Where(each => each.Gap > 0).OrderByDescending(each => each.Gap)];
        return $"{contract.Name} ({contract.Kind}): the {contract.Figure.Name} is {price}"
            + (contract.Figure.Unit == "years" ? " years" : "")
            + (gaps.Length > 1 && rows.DistinctBy(row => format.Show(row.Valuation!.Price)).Count() > 1
                ? $". The choice of {gaps[0].Choice} moves it most."
                : ".")
            + (premiums.All(premium => premium == 0) ? "" : $" The risk premium is {Span(premiums, Format.Money)}.");
    }

    private static string Span(IEnumerable<double> values, Format format)
    {
        var (low, high) = (format.Show(values.Min()), format.Show(values.Max()));
        return low == high ? low : $"from {low} to {high}";
    }
}
