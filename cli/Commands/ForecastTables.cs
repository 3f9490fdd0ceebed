namespace Longevity.Cli;

/// <summary>The words and tables of a forecast.</summary>
internal sealed class ForecastTables(List<ModelForecast> forecasts, ForecastRequest request, Output output)
{
    /// <summary>The first table is the main one, which CSV gives.</summary>
    public void Write(List<(string Model, LongevityException Problem)> failures)
    {
        output.Summary.AddRange(forecasts.Select(Sentence));
        if (request.Surface)
        {
            Surface();
        }

        var rates = Start("rates", "Projected rates", each => each.Rates)
            .Label("year", "Year", row => row.Of.Year)
            .Label("age", "Age", row => row.Of.Age);
        Predict(rates, "q", "Death probability", of => of.Q, Format.Rate, "interval");
        Expectancies("outlook", "Life expectancy", request.Milestones, Shown.Everywhere);
        Expectancies("expectancies", "Life expectancy in each year", request.Years.Values(), Shown.InFiles);
        LifeTable("cohortTable", $"The cohort aged {request.Age} in {request.Start}", each => each.CohortTable);
        LifeTable("periodTable", $"The period table of {request.Start}", each => each.PeriodTable);
        var indices = Start("indices", "Projected indices", each => each.Indices)
            .Label("index", "Index", row => row.Of.Index)
            .Label("year", "Year", row => row.Of.Year);
        Predict(indices, "value", "Expected value", of => of.Value, Format.General, "interval");
        Dynamics(failures);
        output.Notes.Add("For more, use --show with expectancies, rates, indices, cohortTable or periodTable.");
    }

    private static string? Orders(DynamicsEstimates? estimates) =>
        estimates is { Arima.Count: > 0 } ? string.Join("; ", estimates.Arima.Select(each => each.Order)) : null;

    private string Sentence(ModelForecast forecast)
    {
        var (cohort, period) = (forecast.Cohort[0].CompleteExpectancy, forecast.Period[0].CompleteExpectancy);
        return $"Under {ModelChoice.InWords(forecast.Name)}, those aged {request.Age} at the start of "
            + $"{request.Years.First} can expect to live {cohort.Mean:0.0} more years ({request.Level} interval "
            + $"{cohort.Interval.Low:0.0} to {cohort.Interval.High:0.0}). With no further improvement after that year, "
            + $"it would be {period.Mean:0.0}.";
    }

    /// <summary>Starts a table of every model's rows.</summary>
    private Table<(string Model, T Of)> Start<T>(
        string key, string title, Func<ModelForecast, IEnumerable<T>> rows, Shown shown = Shown.InFiles) => output
        .Table(key, title, forecasts.SelectMany(rows, (each, row) => (Model: each.Name, Of: row)), shown)
        .ByModel(row => row.Model);

    /// <summary>Adds the columns of a best estimate and of its interval.</summary>
    private void Predict<T>(
        Table<(string Model, T Of)> table, string key, string title, Func<T, Prediction> cell, Format format,
        string interval, Shown shown = Shown.Everywhere) => table
        .Number(key, title, row => cell(row.Of).Mean, format, shown)
        .Number($"{interval}.low", $"{request.Level} low", row => cell(row.Of).Interval.Low, format, shown)
        .Number($"{interval}.high", $"{request.Level} high", row => cell(row.Of).Interval.High, format, shown);

    private void Expectancies(string key, string title, IEnumerable<double> years, Shown shown)
    {
        IEnumerable<(RateForecast Rate, ExpectancyForecast Period, ExpectancyForecast Cohort)> Rows(ModelForecast of) =>
            of.Rates.Where(rate => rate.Age == request.Age).Zip(of.Period, of.Cohort)
                .Where(row => years.Contains(row.First.Year));
        var table = Start(key, $"{title} at age {request.Age}", Rows, shown)
            .Captioned("In years. The period expectancy uses that year's death rates alone. The cohort expectancy "
                + "allows for the improvements still to come.")
            .Label("year", "Year", row => row.Of.Rate.Year)
            .Number("age", "Age", _ => request.Age, Format.Whole, Shown.InFiles);
        var (period, cohort) = ("Period expectancy", "Cohort expectancy");
        Predict(table, "q", "Death probability", of => of.Rate.Q, Format.Rate, "qInterval", Shown.InFiles);
        Predict(table, "period", period, of => of.Period.CompleteExpectancy, Format.Fixed(2), "periodInterval");
        Predict(table, "cohort", cohort, of => of.Cohort.CompleteExpectancy, Format.Fixed(2), "cohortInterval");
    }

    private void LifeTable(string key, string title, Func<ModelForecast, IEnumerable<ForecastRow>> rows)
    {
        var table = Start(key, title, rows)
            .Label("age", "Age", row => row.Of.Age)
            .Label("year", "Year", row => row.Of.Year);
        Predict(table, "q", "Death probability", of => of.Q, Format.Rate, "qInterval");
        Predict(table, "survival", "Alive at year end", of => of.Survival, Format.Percent(2), "survivalInterval");
        Predict(
            table, "curtateExpectancy", "Curtate expectancy", of => of.CurtateExpectancy, Format.Fixed(3),
            "curtateInterval");
    }

    private void Dynamics(List<(string Model, LongevityException Problem)> failures)
    {
        List<(string Model, DynamicsEstimates? Estimates, IReadOnlyList<int>? Shocks, string? Failure)> rows =
        [
            .. forecasts.Select(each => (each.Name, each.Projection.Estimates, each.Fit.ShockYears, (string?)null)),
        ];
        failures.ForEach(each => rows.Add((each.Model, null, null, each.Problem.Message)));
        output.Table("models", "How each model is projected", rows, Shown.InReport)
            .ByModel(row => row.Model)
            .Text("window", "Years of the trend", row => row.Estimates?.Window.ToString())
            .Text("process", "Process of each index", row => Orders(row.Estimates))
            .Number("leadingDrift", "Yearly drift of index 1", row => row.Estimates?.Drift[0], Format.General)
            .Json("drift", Shape.Numbers, row => row.Estimates?.Drift)
            .Json("shockYears", Shape.ListOf(Shape.Whole), row => row.Shocks)
            .Json("covariance", Shape.ListOf(Shape.Numbers), row => row.Estimates?.Covariance)
            .Remark("failed", "Failed", row => row.Failure);
    }

    private void Surface()
    {
        Start("forwardSurface", "Forward surface", each => each.Surface)
            .Label("year", "Year", row => row.Of.Year)
            .Label("age", "Age", row => row.Of.Age)
            .Number("centralRate", "Forward rate", row => row.Of.CentralRate, Format.Rate)
            .Number("q", "Death probability", row => row.Of.Q, Format.Rate);
        IEnumerable<IGrouping<int, ForwardRate>> ByAge(ModelForecast of) =>
            of.Surface.Where(rate => rate.Age % 10 == 0 || rate.Age == request.Age).GroupBy(rate => rate.Age);
        var grid = Start("forwardGrid", "Forward central rates", ByAge, Shown.Everywhere)
            .Captioned("Use --show forwardSurface for every age and year.")
            .Label("age", "Age", row => row.Of.Key);
        grid.NamedNumbers(
            "centralRates",
            request.Milestones.Select(year => $"{year}"),
            (row, year) => row.Of.First(rate => $"{rate.Year}" == year).CentralRate,
            Format.Rate);
        output.Table("jensen", "The surface's approximation", forecasts)
            .Captioned($"The share by which the expected survival of the cohort aged {request.Age}, to the end of the "
                + "fitted ages, exceeds its survival on the surface (the Jensen gap).")
            .ByModel(row => row.Name)
            .Number("jensenGap", "Survival understated by", row => row.JensenGap, Format.Rate)
            .Remark("unavailable", "Unavailable", row => row.NoSurface);
    }
}
