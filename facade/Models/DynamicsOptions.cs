using Microsoft.FSharp.Core;

namespace Longevity;

/// <summary>How a fit is carried into the future.</summary>
public sealed record DynamicsOptions
{
    /// <summary>
    /// The years that estimate the indices' process; null for all. The start is always the last used year.
    /// </summary>
    public YearRange? Window { get; init; }

    /// <summary>The process of the period indices. The default is the random walk.</summary>
    public Trend Trend { get; init => field = Bridge.NotNull(value); } = Trend.RandomWalk;

    /// <summary>The divisor of their covariance. The default is maximum likelihood.</summary>
    public Variance Variance { get; init; }

    /// <summary>The rates to start from. The default is the fitted ones.</summary>
    public JumpOff JumpOff { get; init; }

    /// <summary>Whether scenarios carry the error in the estimated drift. The default is false.</summary>
    public bool DriftUncertainty { get; init; }

    /// <summary>The process of the cohort effect, if the model has one. The default is the AR(1).</summary>
    public CohortDynamics Cohort { get; init; }

    internal Core.Dynamics ToCore() => new(
        Window is { } window ? FSharpOption<Core.IntRange>.Some(window.Value) : null,
        Trend.Value,
        Variance switch
        {
            Variance.MaximumLikelihood => Core.Variance.MaximumLikelihood,
            Variance.Unbiased => Core.Variance.Unbiased,
            _ => throw Undefined("variance"),
        },
        JumpOff switch
        {
            JumpOff.Fitted => Core.JumpOff.Fitted,
            JumpOff.Observed => Core.JumpOff.Observed,
            _ => throw Undefined("jump-off"),
        },
        DriftUncertainty,
        Cohort switch
        {
            CohortDynamics.Ar1 => Core.CohortDynamics.Ar1,
            CohortDynamics.Arima => Core.CohortDynamics.Arima,
            CohortDynamics.Bayesian => Core.CohortDynamics.Bayesian,
            _ => throw Undefined("cohort"),
        });

    private static InvalidInputException Undefined(string argument) =>
        new(argument, "the value is not a member of its enum", "give a named value");
}

/// <summary>The process of the period indices.</summary>
public sealed record Trend
{
    private Trend(Core.Trend value) => Value = value;

    /// <summary>A multivariate random walk with drift. It needs a window of 3 years.</summary>
    public static Trend RandomWalk { get; } = new(Core.Trend.RandomWalk);

    /// <summary>
    /// For each index, the ARIMA process that Hyndman and Khandakar's search chooses. It needs 5 years.
    /// </summary>
    public static Trend Arima { get; } = new(Core.Trend.Arima);

    /// <summary>A random walk whose drift changes linearly with time. It needs 4 years.</summary>
    public static Trend LinearDrift { get; } = new(Core.Trend.LinearDrift);

    internal Core.Trend Value { get; }

    /// <summary>For each index, an ARIMA process of one order.</summary>
    /// <param name="order">The order.</param>
    /// <param name="drift">Whether the differenced series has a mean.</param>
    /// <exception cref="InvalidInputException">A lag is outside 0 to 5, or the differences outside 0 to 2.</exception>
    public static Trend FixedArima(ArimaOrder order, bool drift = true)
    {
        var value = new Core.ArimaOrder(order.P, order.D, order.Q);
        Core.ArimaOrderModule.check(value).OrThrow();
        return new(Core.Trend.NewFixedArima(value, drift));
    }
}

/// <summary>The order of an ARIMA process.</summary>
/// <param name="P">The autoregressive lags, from 0 to 5.</param>
/// <param name="D">The differences, from 0 to 2.</param>
/// <param name="Q">The moving-average lags, from 0 to 5.</param>
public readonly record struct ArimaOrder(int P, int D, int Q)
{
    /// <summary>"ARIMA(1,1,0)".</summary>
    public override string ToString() => FormattableString.Invariant($"ARIMA({P},{D},{Q})");
}

/// <summary>The divisor of the innovations' covariance.</summary>
public enum Variance
{
    /// <summary>The number of steps.</summary>
    MaximumLikelihood,

    /// <summary>The number of steps less the coefficients estimated.</summary>
    Unbiased,
}

/// <summary>The rates from which a projection starts.</summary>
public enum JumpOff
{
    /// <summary>The model's rates in the last used year.</summary>
    Fitted,

    /// <summary>The observed rates in that year.</summary>
    Observed,
}

/// <summary>The process of the cohort effect.</summary>
public enum CohortDynamics
{
    /// <summary>An AR(1) around the cohort trend. Estimated effects are taken as known.</summary>
    Ar1,

    /// <summary>An automatic ARIMA. Estimated effects are taken as known.</summary>
    Arima,

    /// <summary>The AR(1), with each living cohort known only as far as it has died (Hunt and Blake, 2020).</summary>
    Bayesian,
}
