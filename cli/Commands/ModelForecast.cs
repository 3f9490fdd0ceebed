namespace Longevity.Cli;

/// <summary>What is asked of each model's forecast.</summary>
/// <param name="Age">The age of the expectancies, and the first of the tables.</param>
/// <param name="Years">The projected years.</param>
/// <param name="Start">The year of the period table, and the first of the cohort table.</param>
/// <param name="Surface">Whether the forward surface is given.</param>
/// <param name="Options">The intervals' level and scenarios.</param>
internal sealed record ForecastRequest(int Age, YearRange Years, int Start, bool Surface, ForecastOptions Options)
{
    /// <summary>"95%".</summary>
    public string Level => $"{Options.Level:0.#%}";

    /// <summary>The first and last of the years, and every tenth between.</summary>
    public IEnumerable<double> Milestones =>
        Years.Values().Where(year => year % 10 == 0 || year == Years.First || year == Years.Last);

    public static int UsualAge(MortalityData data) => Math.Clamp(65, data.Ages.First, data.Ages.Last);
}

/// <summary>One model's forecast.</summary>
internal sealed class ModelForecast
{
    public ModelForecast(
        FittedModel fit, Projection projection, ForecastRequest request, CancellationToken cancellation)
    {
        (Fit, Projection) = (fit, projection);
        var forecast = projection.Forecast(request.Options);
        var (age, years, ages) = (request.Age, request.Years, fit.Data.Ages);
        Period = forecast.Expectancies(Basis.Period, age, years, cancellation);
        Cohort = forecast.Expectancies(Basis.Cohort, age, years, cancellation);
        Rates = forecast.Rates(ages, years, cancellation);
        Indices = forecast.Indices(years);
        PeriodTable = forecast.Table(Basis.Period, age, request.Start, cancellation);
        CohortTable = forecast.Table(Basis.Cohort, age, request.Start, cancellation);
        Warnings = forecast.Warnings;
        try
        {
            Surface = request.Surface ? forecast.ForwardRates(ages, years) : [];
            JensenGap = request.Surface ? forecast.JensenGap(age, cancellation) : null;
        }
        catch (UnavailableException reason)
        {
            NoSurface = reason.Message;
        }
    }

    public FittedModel Fit { get; }

    public Projection Projection { get; }

    public string Name => Fit.Model.Name;

    public string Label => ModelChoice.Label(Name);

    public IReadOnlyList<ExpectancyForecast> Period { get; }

    public IReadOnlyList<ExpectancyForecast> Cohort { get; }

    public IReadOnlyList<RateForecast> Rates { get; }

    public IReadOnlyList<IndexForecast> Indices { get; }

    public IReadOnlyList<ForecastRow> PeriodTable { get; }

    public IReadOnlyList<ForecastRow> CohortTable { get; }

    public IReadOnlyList<string> Warnings { get; }

    public IReadOnlyList<ForwardRate> Surface { get; } = [];

    public double? JensenGap { get; }

    /// <summary>Why the model has no forward surface, where one was asked for.</summary>
    public string? NoSurface { get; }
}
