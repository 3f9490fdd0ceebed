namespace Longevity.Jobs;

/// <summary>A study's answer in plain words.</summary>
internal static class PriceSummary
{
    /// <summary>With more contracts than this, a sentence for each is harder to read than the table.</summary>
    private const int MostSentences = 6;

    /// <summary>More projections than this are counted, and not named.</summary>
    private const int MostNamed = 4;

    public static void Add(PriceStudy study, Output output)
    {
        var job = study.Job;
        var missing = study.Rows.Count(row => row.Valuation is null);
        var (contracts, projections) = (job.Contracts.Sections.Count, job.Projections.Sections.Keys);
        var under = projections.Count > MostNamed
            ? Words.Count(projections.Count, "projection")
            : Words.List(projections.Select(name => job.Projections[name].Title));
        output.Summary.Add(
            $"{Words.Count(contracts, "contract")} {(contracts == 1 ? "is" : "are")} priced at "
            + $"{job.Options.Date:d MMMM yyyy} by {Words.Count(job.Methods.Sections.Count, "method")}, under {under}."
            + (missing == 0 ? "" : $" {missing:N0} of the {study.Rows.Count:N0} rows have no price; notes say why."));
        if (contracts <= MostSentences)
        {
            output.Summary.AddRange(study.Rows.Where(row => row.Valuation is not null).GroupBy(row => row.Contract)
                .Select(rows => Sentence(rows.Key, [.. rows], study.Result!, output)));
        }
    }

    private static string Sentence(JobContract contract, PriceRow[] rows, StudyResult result, Output output)
    {
        string Show(double price) => contract.Figure switch
        {
            { IsMoney: true } => output.Money(price, figures: 4),
            { IsRate: true } => Format.Percent(Math.Abs(price) >= 0.1 ? 2 : 3).Show(price),
            var other => other.Format.Show(price),
        };
        var prices = rows.Select(row => row.Valuation!.Price).ToArray();
        var premiums = rows.Select(row => row.Valuation!.RiskPremium).ToArray();
        var moves = result.Sensitivities.First(each => each.Contract == contract.Name);
        (double? Gap, string Choice)[] gaps =
        [
            (moves.ByModel, "mortality model"), (moves.ByWindow, "past years for the trend"),
            (moves.ByMethod, "pricing method"),
        ];
        gaps = [.. gaps.Where(each => each.Gap > 0).OrderByDescending(each => each.Gap)];
        return $"{contract.Name} ({contract.Kind}): the {contract.Figure.Name} is {Span(prices, Show)}"
            + (contract.Figure.Unit == "years" ? " years" : "")
            + (gaps.Length > 1 && prices.DistinctBy(Show).Count() > 1
                ? $". The choice of {gaps[0].Choice} moves it most."
                : ".")
            + (premiums.All(premium => premium == 0)
                ? ""
                : $" The risk premium is {Span(premiums, premium => output.Money(premium))}.");
    }

    private static string Span(IEnumerable<double> values, Func<double, string> show)
    {
        var (low, high) = (show(values.Min()), show(values.Max()));
        return low == high ? low : $"between {low} and {high}";
    }
}
