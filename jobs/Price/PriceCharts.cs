namespace Longevity.Jobs;

/// <summary>The charts of the price report.</summary>
internal static class PriceCharts
{
    /// <summary>Each contract has charts of its own, so a large job shows only its first.</summary>
    private const int MostContracts = 12;

    /// <summary>The age of the projections' charts where no contract states one.</summary>
    private const int UsualAge = 65;

    /// <summary>With more prices than this in a chart, their labels would hide them, and a legend names them.</summary>
    private const int MostLabels = 12;

    public static IEnumerable<Chart> Of(PriceStudy study, CancellationToken cancellation)
    {
        var contracts = study.Rows.Where(row => row.Valuation is not null).GroupBy(row => row.Contract)
            .Take(MostContracts).Select(rows => rows.ToArray()).ToArray();
        return
        [
            .. contracts.Select(rows => Prices(study, rows)),
            .. contracts.SelectMany(rows => Distributions(study, rows, cancellation)),
            .. contracts.SelectMany(rows => CashFlows(study, rows[0], cancellation)),
            .. Fans(study, cancellation),
            .. PriceTables.CrossCorrelations(study).Select(each => Correlations(each.Name, each.Matrix)),
        ];
    }

    private static Axis PriceAxis(Figure figure) => figure.IsMoney
        ? Axis.Money(Words.Capital(figure.Name))
        : new($"{Words.Capital(figure.Name)} ({figure.Unit})") { Percent = figure.IsRate };

    private static string Title(PriceStudy study, string projection) => study.Job.Projections[projection].Title;

    private static Chart Prices(PriceStudy study, PriceRow[] rows)
    {
        var contract = rows[0].Contract;
        var projections = rows.Select(row => row.Projection).Distinct().ToList();
        var intervals = rows.Any(row => row.Row!.Interval is not null);
        var series = rows.GroupBy(row => row.Method).Select(method => new Points(
            method.Key,
            method.Select(row => (double)projections.IndexOf(row.Projection)),
            method.Select(row => row.Valuation!.Price))
        {
            Low = intervals ? method.Select(row => row.Row!.Interval?.Low ?? double.NaN) : null,
            High = intervals ? method.Select(row => row.Row!.Interval?.High ?? double.NaN) : null,
            Labels = rows.Length <= MostLabels ? method.Select(_ => method.Key) : null,
        });
        return new(
            $"{contract.Name} ({contract.Kind})",
            new("Projection") { Categories = projections.ConvertAll(name => Words.Capital(Title(study, name))) },
            PriceAxis(contract.Figure),
            [.. series])
        {
            Section = "Prices by projection and method",
            Caption = intervals ? "The bars are 95% intervals from refits." : null,
        };
    }

    /// <summary>What a contract's figure may turn out to be, on the first projection that has scenarios.</summary>
    private static IEnumerable<Chart> Distributions(PriceStudy study, PriceRow[] rows, CancellationToken cancellation)
    {
        var (job, contract) = (study.Job, rows[0].Contract);
        foreach (var (name, projection) in study.Projections)
        {
            var pricer = new Pricer(projection, job.Curve, job.Options);
            (Histogram RealWorld, Histogram? Priced) Under(string method) =>
                pricer.Distribution(contract.Made.Value, job.Methods.All[method].Value, cancellation);
            var found = rows.Where(row => row.Projection == name)
                .SelectMany(row => IfAvailable(() => (row.Method, Bins: Under(row.Method))))
                .ToArray();
            if (found.Length == 0)
            {
                continue;
            }

            Series[] priced = [.. found.Where(each => each.Bins.Priced is not null)
                .Select(each => new Distribution(each.Method, each.Bins.Priced!))];
            var outcome = "realised " + contract.Figure.Name.Replace("fixed rate", "rate");
            yield return new(
                $"{contract.Name}, under {Title(study, name)}",
                PriceAxis(contract.Figure with { Name = outcome }),
                new("Share of scenarios (%)") { Percent = true },
                [new Distribution("real world", found[0].Bins.RealWorld), .. priced])
            {
                Section = "What may happen",
                Caption = priced.Length == 0 ? null : "Each method reweights or shifts the real-world scenarios.",
            };
            yield break;
        }
    }

    /// <summary>Each projection's death rate at the age of the first contract, over the next 30 years.</summary>
    private static IEnumerable<Chart> Fans(PriceStudy study, CancellationToken cancellation)
    {
        var job = study.Job;
        var age = job.Contracts.All.Select(contract => contract.Age).FirstOrDefault(age => age is not null) ?? UsualAge;
        var first = job.Options.Date!.Value.AddDays(1).Year;
        var years = new YearRange(first, first + 30);
        var options = new ForecastOptions { Simulation = job.Options.Simulation, Threads = job.Options.Threads };
        return
            from each in study.Projections.Take(MostContracts)
            from fan in IfAvailable(() => Array.ConvertAll([0.95, 0.5], level =>
                each.Projection.Forecast(options with { Level = level }).Rates(new(age, age), years, cancellation)))
            let bands = fan.Select(rates => new Band(
                each.Name, years.Values(), rates.Select(rate => rate.Q.Interval.Low), rates.Select(
                    rate => rate.Q.Interval.High)))
            select new Chart(
                $"Age {age}, under {Title(study, each.Name)}",
                "Calendar year",
                new("One-year death probability (%)") { Percent = true, Shared = true },
                [.. bands, new Line(each.Name, years.Values(), fan[0].Select(rate => rate.Q.Mean))])
            {
                Section = "Projected mortality",
                Caption = fan[0].Any(rate => rate.Q.Interval.Low < rate.Q.Interval.High)
                    ? "The best estimate, with 50% and 95% of the scenarios shaded."
                    : "This projection has one path.",
            };
    }

    /// <summary>A chart that a projection cannot give is left out. The prices do not depend on it.</summary>
    private static T[] IfAvailable<T>(Func<T> compute)
    {
        try
        {
            return [compute()];
        }
        catch (LongevityException)
        {
            return [];
        }
    }

    /// <summary>The payments of a contract that has several, on its first projection by its first method.</summary>
    private static IEnumerable<Chart> CashFlows(PriceStudy study, PriceRow row, CancellationToken cancellation)
    {
        var (job, projection) = (study.Job, study.Projections.First(each => each.Name == row.Projection).Projection);
        Explanation Explain() => row.Row!.Explanation ?? new Pricer(projection, job.Curve, job.Options)
            .Explain(row.Contract.Made.Value, job.Methods.All[row.Method].Value, cancellation);
        if (IfAvailable(Explain) is not [{ CashFlows: { Count: > 1 } flows }])
        {
            yield break;
        }

        var times = flows.Select(flow => flow.Time);
        Series[] legs =
        [
            new Bars("Floating leg, expected", times, flows.Select(flow => flow.Floating)),
            new Bars("Fixed leg", times, flows.Select(flow => flow.Fixed)),
        ];
        yield return new(
            row.Contract.Name,
            "Years from the valuation date",
            Axis.Money("Paid to the hedger"),
            flows.All(flow => flow.Fixed == 0) ? legs[..1] : legs)
        { Section = "Cash flows", Caption = $"Under {Title(study, row.Projection)}, priced by {row.Method}." };
    }

    private static Chart Correlations(string name, CrossCorrelation matrix)
    {
        string[] ages = [.. matrix.Ages.Select(age => $"{age}")];
        var places = ChartValues.Span(0, ages.Length - 1);
        return new(
            $"{name}: lag {matrix.Lag}",
            new("Lagged age (years)") { Categories = ages },
            new("Age (years)") { Categories = ages },
            [new HeatMap("Correlation", places, places, matrix.Correlations) { Limit = 1 }])
        {
            Section = "Cross-correlations of the reduction factors",
            Caption = $"A correlation beyond {matrix.Threshold:0.00} either way is significant at 5%.",
        };
    }
}
