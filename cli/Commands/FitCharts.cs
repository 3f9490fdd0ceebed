namespace Longevity.Cli;

/// <summary>One vector of a fit's parameters, by age, year or cohort.</summary>
internal sealed record Parameter(string Term, string By, IEnumerable<int> At, IReadOnlyList<double> Values)
{
    /// <summary>Whether the model gives these values, so that there is nothing to learn from a chart of them.</summary>
    public bool IsGiven { get; init; }
}

/// <summary>A fit's parameters and residuals, and their charts.</summary>
internal static class FitCharts
{
    public static IEnumerable<Parameter> Parameters(FittedModel fit)
    {
        var ages = fit.Data.Ages.Values().Select(age => (int)age);
        if (fit.StaticByAge.Count > 0)
        {
            yield return new("static age term", "age", ages, fit.StaticByAge);
        }

        var terms = fit.Periods.Select((term, index) => (term, $"period index {index + 1}", "year"))
            .Concat(fit.CohortEffect is { } cohort ? [(cohort, "cohort effect", "cohort")] : []);
        foreach (var (term, name, by) in terms)
        {
            yield return new($"age weight of {name}", "age", ages, term.ByAge)
            {
                IsGiven = term.Shape != AgeFunction.Fitted.Name,
            };
            yield return new(name, by, term.Years, term.Series);
        }
    }

    public static (string By, IReadOnlyList<ResidualGroup> Groups)[] Residuals(FittedModel fit) =>
        [("age", fit.ResidualsByAge()), ("year", fit.ResidualsByYear()), ("cohort", fit.ResidualsByCohort())];

    public static IEnumerable<Chart> Of(FittedModel fit)
    {
        var name = ModelChoice.Label(fit.Model.Name);
        var parameters = Parameters(fit).Where(parameter => !parameter.IsGiven).Select(parameter => new Chart(
            Words.Capital(parameter.Term),
            Axis(parameter.By),
            parameter.Term.StartsWith("age", StringComparison.Ordinal) ? "Weight (no unit)" : Scale(fit),
            [new Line(name, parameter.At.Select(at => (double)at), parameter.Values)]));
        var means = Residuals(fit).Select(way => new Chart(
            $"Mean residual by {way.By}",
            Axis(way.By),
            "Mean deviance residual",
            [new Bars(name, way.Groups.Select(g => (double)g.Key), way.Groups.Select(g => g.MeanResidual))]));
        return parameters.Select(chart => chart with { Section = $"{name}: fitted parameters" })
            .Concat(means.Prepend(Map(fit)).Select(chart => chart with { Section = $"{name}: residuals" }));
    }

    /// <summary>The title of an axis in the units of the model's predictor.</summary>
    public static string Scale(FittedModel fit) =>
        $"On the scale of {(fit.Model.Link == Link.Log ? "ln m" : "logit q")}";

    private static string Axis(string by) =>
        by switch { "age" => "Age (years)", "year" => "Calendar year", _ => "Year of birth" };

    private static Chart Map(FittedModel fit)
    {
        var residuals = fit.Residuals().ToDictionary(cell => (cell.Age, cell.Year), cell => cell.Residual);
        var (ages, years) = (fit.Data.Ages.Values(), fit.Data.Years.Values());
        var rows = ages.Select(age =>
            years.Select(year => residuals.GetValueOrDefault(((int)age, (int)year), double.NaN)));
        var map = new HeatMap("Deviance residual", years, ages, rows);
        return new("Residuals by age and year", Axis("year"), Axis("age"), [map])
        {
            Caption = "Red: more died than the model expects. Blue: fewer. A good fit looks like noise; diagonal "
                + "stripes are cohort effects that it misses.",
        };
    }
}
