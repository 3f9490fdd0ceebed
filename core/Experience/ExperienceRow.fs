namespace Longevity.Core

/// Actual against expected deaths, for some of the lives and times. Every sum has the years' weights. A figure is None
/// where it would divide by zero, or needs amounts or a fit that there are not.
[<RequireQualifiedAccess>]
type ExperienceRow =
    internal
        {
            Dimension: string
            Label: string
            Sums: Tally
            HasAmounts: bool
            /// Whether the fit is by amounts; None with no fit.
            FitByAmounts: bool option
        }

    member private row.IfExpected(figure: Tally -> 'T) : 'T option =
        if row.Sums.Expected > 0.0 then Some(figure row.Sums) else None

    member private row.IfAmounts(figure: Tally -> 'T) : 'T option =
        if row.HasAmounts && row.Sums.ExpectedAmount > 0.0 then Some(figure row.Sums) else None

    member private row.PerYear(deaths: float) : float option = row.IfExpected(fun sums -> deaths / sums.Exposure)

    /// What the lives are divided by: all, sex, age, year, amount or a factor's name.
    member row.By: string = row.Dimension

    /// Which of those they are.
    member row.Level: string = row.Label

    /// The years lived.
    member row.Exposure: float = row.Sums.Exposure

    /// The deaths.
    member row.Actual: float = row.Sums.Actual

    /// The deaths that the table expects, or under Gompertz's law its fit.
    member row.Expected: float = row.Sums.Expected

    /// Actual over expected, by lives.
    member row.Ratio: float option = row.IfExpected(fun sums -> sums.Actual / sums.Expected)

    /// Its exact 95% Poisson interval (Garwood, 1936).
    member row.Interval: Interval option = row.IfExpected(fun sums -> Scaling.interval sums.Actual sums.Expected)

    /// Actual over expected, where each life is weighted by its pension.
    member row.RatioByAmounts: float option = row.IfAmounts(fun sums -> sums.ActualAmount / sums.ExpectedAmount)

    /// Its standard error, √(ratio × Σw²E) / ΣwE.
    member row.StandardErrorByAmounts: float option =
        row.IfAmounts(fun sums -> sqrt (sums.ActualAmount * Credibility.typicalAmount sums) / sums.ExpectedAmount)

    /// Its 95% interval: the Poisson one for a count of deaths that has the same relative error.
    member row.IntervalByAmounts: Interval option =
        row.IfAmounts(fun sums ->
            let amount = Credibility.typicalAmount sums
            Scaling.interval (sums.ActualAmount / amount) (sums.ExpectedAmount / amount))

    /// min(1, √(deaths / 1,082)).
    member row.Credibility: float = Credibility.ofDeaths row.Sums.Actual

    /// The same for the count of deaths that has the relative error of the ratio by amounts.
    member row.CredibilityByAmounts: float option = row.IfAmounts Credibility.byAmounts

    /// The deaths that the fit expects, before any blend.
    member row.Fitted: float option = row.FitByAmounts |> Option.map (fun _ -> row.Sums.Fitted)

    /// Actual over the fit's deaths, in the fit's own weighting.
    member row.RatioToFit: float option =
        match row.FitByAmounts with
        | Some true -> row.IfAmounts(fun sums -> sums.ActualAmount / sums.FittedAmount)
        | Some false -> row.IfExpected(fun sums -> sums.Actual / sums.Fitted)
        | None -> None

    /// The Poisson deviance residual of the deaths, against the fit or with no fit against the table.
    member row.Residual: float option =
        let actual, mean = row.Actual, defaultArg row.Fitted row.Expected
        row.IfExpected(fun _ ->
            let deviance = (if actual > 0.0 then actual * log (actual / mean) else 0.0) - (actual - mean)
            float (sign (actual - mean)) * sqrt (2.0 * max 0.0 deviance))

    /// The crude force of mortality: the deaths over the exposure.
    member row.CrudeForce: float option = row.PerYear row.Actual

    /// Its exact 95% Poisson interval.
    member row.CrudeInterval: Interval option = row.IfExpected(fun sums -> Scaling.interval sums.Actual sums.Exposure)

    /// The expected deaths over the exposure.
    member row.ExpectedForce: float option = row.PerYear row.Expected

    /// The fit's deaths over the exposure.
    member row.FittedForce: float option = row.Fitted |> Option.bind row.PerYear
