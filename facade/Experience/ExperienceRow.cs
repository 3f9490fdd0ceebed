namespace Longevity;

/// <summary>
/// Actual against expected deaths, for some of the lives and times. Every sum has the years' weights. A figure is null
/// where it would divide by zero, or needs amounts or a fit that there are not.
/// </summary>
public sealed record ExperienceRow
{
    private readonly Core.ExperienceRow value;

    internal ExperienceRow(Core.ExperienceRow value) => this.value = value;

    /// <summary>
    /// What the lives are divided by: <c>all</c>, <c>sex</c>, <c>age</c>, <c>year</c>, <c>amount</c> or a factor.
    /// </summary>
    public string By => value.By;

    /// <summary>Which of those they are.</summary>
    public string Level => value.Level;

    /// <summary>The years lived.</summary>
    public double Exposure => value.Exposure;

    /// <summary>The deaths.</summary>
    public double Actual => value.Actual;

    /// <summary>The deaths that the table expects, or under Gompertz's law its fit.</summary>
    public double Expected => value.Expected;

    /// <summary>Actual over expected, by lives.</summary>
    public double? Ratio => value.Ratio.ToNullable();

    /// <summary>Its exact 95% Poisson interval.</summary>
    public Interval? Interval => value.Interval is { } found ? new(found.Value) : null;

    /// <summary>Actual over expected, where each life is weighted by its pension.</summary>
    public double? RatioByAmounts => value.RatioByAmounts.ToNullable();

    /// <summary>Its standard error, √(ratio × Σw²E) / ΣwE.</summary>
    public double? StandardErrorByAmounts => value.StandardErrorByAmounts.ToNullable();

    /// <summary>Its 95% interval: the Poisson one for a count of deaths that has the same relative error.</summary>
    public Interval? IntervalByAmounts => value.IntervalByAmounts is { } found ? new(found.Value) : null;

    /// <summary>min(1, √(deaths / 1,082)).</summary>
    public double Credibility => value.Credibility;

    /// <summary>The same for the count of deaths that has the relative error of the ratio by amounts.</summary>
    public double? CredibilityByAmounts => value.CredibilityByAmounts.ToNullable();

    /// <summary>The deaths that the fit expects, before any blend.</summary>
    public double? Fitted => value.Fitted.ToNullable();

    /// <summary>Actual over the fit's deaths, in the fit's own weighting.</summary>
    public double? RatioToFit => value.RatioToFit.ToNullable();

    /// <summary>The Poisson deviance residual of the deaths, against the fit or else the table.</summary>
    public double? Residual => value.Residual.ToNullable();

    /// <summary>The crude force of mortality: the deaths over the exposure.</summary>
    public double? CrudeForce => value.CrudeForce.ToNullable();

    /// <summary>Its exact 95% Poisson interval.</summary>
    public Interval? CrudeInterval => value.CrudeInterval is { } found ? new(found.Value) : null;

    /// <summary>The expected deaths over the exposure.</summary>
    public double? ExpectedForce => value.ExpectedForce.ToNullable();

    /// <summary>The fit's deaths over the exposure.</summary>
    public double? FittedForce => value.FittedForce.ToNullable();
}
