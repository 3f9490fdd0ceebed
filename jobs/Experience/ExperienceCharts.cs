namespace Longevity.Jobs;

/// <summary>The charts by which an actuary checks a table against a scheme's deaths.</summary>
internal static class ExperienceCharts
{
    private const string AgeAxis = "Age last birthday";

    /// <summary>With fewer expected deaths, an interval is so wide that it would flatten the others.</summary>
    private const double FewestExpected = 5;

    public static IEnumerable<Chart> Of(JobExperience job, BaselineStudy[] studies) =>
        from study in studies
        where study.Result is not null
        from chart in RatioCharts(study).Concat(job.Records.Sexes.SelectMany(sex => ChartsByAge(job, study, sex)))
        select chart with { Section = studies.Length > 1 ? $"{study.Name}: {chart.Section}" : chart.Section };

    private static IEnumerable<Chart> RatioCharts(BaselineStudy study) =>
        from rows in study.Rows.GroupBy(row => row.By)
        where rows.Key is not ("all" or "sex") && rows.Count() > 1
        let enough = rows.Where(row => row.Expected >= FewestExpected).ToArray()
        let shown = enough.Length > 1 ? enough : [.. rows]
        let title = rows.Key switch { "amount" => "size of pension", "year" => "calendar year", var other => other }
        select new Chart(
            $"Actual over expected, by {title}",
            new Axis(Words.Capital(title)) { Categories = [.. shown.Select(row => row.Level)] },
            new Axis("Actual over expected") { Percent = true },
            [.. Ratios(shown)])
        {
            Section = "Actual over expected",
            Wide = shown.Length > 12,
            Caption = "Each bar is a 95% interval. By chance, 1 in 20 misses 100%."
                + (shown.Length < rows.Count()
                    ? $" Those with fewer than {FewestExpected} expected deaths are only in the table."
                    : ""),
        };

    private static IEnumerable<Series> Ratios(ExperienceRow[] rows)
    {
        Points Estimates(string name, Func<ExperienceRow, double?> ratio, Func<ExperienceRow, Interval?> interval) =>
            new(name, ChartValues.Span(0, rows.Length - 1), rows.Select(row => ratio(row) ?? double.NaN))
            {
                Low = rows.Select(row => interval(row)?.Low ?? double.NaN),
                High = rows.Select(row => interval(row)?.High ?? double.NaN),
            };
        yield return Estimates("By lives", row => row.Ratio, row => row.Interval);
        if (rows.Any(row => row.RatioByAmounts is not null))
        {
            yield return Estimates("By amounts", row => row.RatioByAmounts, row => row.IntervalByAmounts);
        }

        yield return new Line("As expected", [-1, rows.Length], [1, 1], Dashed: true);
    }

    private static IEnumerable<Chart> ChartsByAge(JobExperience job, BaselineStudy study, Sex sex)
    {
        var result = study.Result!;
        (int Age, ExperienceRow Row)[] ages = [.. result.ByAge(sex).Where(each => each.Row.Expected > 0)];
        var whose = sex switch { Sex.Male => "Men", Sex.Female => "Women", _ => "All lives" };
        var section = $"{whose}, by age";
        if (ages.Length > 1)
        {
            var showsFit = job.Baseline == Baseline.Table && result.Fit is not null;
            yield return Forces(ages, showsFit) with { Section = section };
            yield return Residuals(ages, result.Fit is null ? "the table" : "the fit") with { Section = section };
        }

        if (result.Survival(sex) is { Count: > 1 } survival)
        {
            yield return Survival(survival) with { Section = section };
        }
    }

    private static Chart Forces((int Age, ExperienceRow Row)[] ages, bool showsFit)
    {
        Line Curve(string name, Func<ExperienceRow, double?> force, bool isDashed) => new(
            name, ages.Select(each => (double)each.Age), ages.Select(each => force(each.Row) ?? double.NaN), isDashed);
        var dying = Array.FindAll(ages, each => each.Row.Actual > 0);
        Series[] series =
        [
            new Points(
                "Crude", dying.Select(each => (double)each.Age), dying.Select(each => each.Row.CrudeForce!.Value))
            {
                Low = dying.Select(each => each.Row.CrudeInterval!.Value.Low),
                High = dying.Select(each => each.Row.CrudeInterval!.Value.High),
            },
            Curve("Expected", row => row.ExpectedForce, false),
            .. showsFit ? [Curve("Fitted", row => row.FittedForce, true)] : Array.Empty<Series>(),
        ];
        return new("Crude and expected rates", AgeAxis, new("Force of mortality (log scale)") { Log = true }, series)
        {
            Wide = true,
            Caption = "A crude rate is the deaths over the exposure, with its 95% interval. An age with no deaths has "
                + "no point.",
        };
    }

    private static Chart Residuals((int Age, ExperienceRow Row)[] ages, string against) => new(
        "Residuals",
        AgeAxis,
        "Deviance residual",
        [new Bars("Residual", ages.Select(each => (double)each.Age), ages.Select(each => each.Row.Residual!.Value))])
    {
        Caption = $"Above zero, more died than {against} expects. About 19 in 20 should lie between -2 and 2. A long "
            + "run of one sign means that the shape by age is wrong.",
    };

    private static Chart Survival(IReadOnlyList<SurvivalPoint> points)
    {
        var ages = points.Select(point => (double)point.Age);
        return new(
            $"Survival from age {points[0].Age}",
            "Exact age",
            new("Share still alive") { Percent = true },
            [
                new Band("Kaplan-Meier", ages, points.Select(p => p.Interval.Low), points.Select(p => p.Interval.High)),
                new Line("Kaplan-Meier", ages, points.Select(point => point.Observed)),
                new Line("Expected", ages, points.Select(point => point.Expected), Dashed: true),
            ])
        {
            Caption = "The Kaplan-Meier estimate uses the records alone, and the band is its 95% interval.",
        };
    }
}
