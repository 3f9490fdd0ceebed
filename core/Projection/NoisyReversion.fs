namespace Longevity.Core

open System
open MathNet.Numerics

/// An AR(1) around a centre, as it stands in the last year of its series.
[<NoEquality; NoComparison>]
type internal Reversion =
    {
        Centre: float
        Persistence: float
        /// The standard deviation of a year's shock.
        Volatility: float
        /// The expected value in the last year, and its standard error.
        Last: float
        LastError: float
    }

/// One year of a series that is measured with noise.
[<Struct>]
type internal Measurement =
    {
        Estimate: float
        /// The variance of the noise, at full weight.
        NoiseVariance: float
        /// Above 0, and at most 1.
        YearWeight: float
    }

/// Estimates an AR(1) that is seen through noise of known variance, by restricted maximum likelihood.
module internal NoisyReversion =
    /// An AR(1) at least this persistent is held here, so that it still reverts.
    [<Literal>]
    let MostPersistence = 0.98

    /// Twice the gain in log-likelihood that the AR(1) must bring. Noise alone passes this about once in a hundred.
    [<Literal>]
    let private LeastEvidence = 8.0

    /// The Kalman filter, from the stationary distribution. It runs on a series of ones too, which gives the centre
    /// by generalised least squares. Gives the process, and its restricted log-likelihood times -2.
    let private filter (series: Measurement option[]) (persistence: float) (volatility: float) : Reversion * float =
        let shock = volatility * volatility
        let mutable variance = shock / (1.0 - persistence * persistence)
        let mutable state = 0.0
        let mutable unitState = 0.0
        let mutable squares = 0.0
        let mutable products = 0.0
        let mutable unitSquares = 0.0
        let mutable logDeterminant = 0.0
        for year in series do
            state <- persistence * state
            unitState <- persistence * unitState
            variance <- persistence * persistence * variance + shock
            match year with
            | Some seen ->
                let total = variance + (seen.NoiseVariance + (1.0 - seen.YearWeight) * shock) / seen.YearWeight
                let surprise, unitSurprise, gain = seen.Estimate - state, 1.0 - unitState, variance / total
                squares <- squares + surprise * surprise / total
                products <- products + surprise * unitSurprise / total
                unitSquares <- unitSquares + unitSurprise * unitSurprise / total
                logDeterminant <- logDeterminant + log total
                state <- state + gain * surprise
                unitState <- unitState + gain * unitSurprise
                variance <- (1.0 - gain) * variance
            | None -> ()
        let centre = products / unitSquares
        { Centre = centre
          Persistence = persistence
          Volatility = volatility
          Last = centre + state - centre * unitState
          LastError = sqrt variance },
        logDeterminant + log unitSquares + squares - centre * products

    /// The likeliest AR(1), from a series by year with None for a gap. Where the series varies no more than its noise
    /// explains, the result is a constant, with a volatility of zero.
    let estimate (series: Measurement option[]) : Reversion =
        let constant, constantMisfit = filter series 0.0 0.0
        let widest = 3.0 * Sample.deviation (series |> Array.choose id |> Array.map _.Estimate) + 1e-6
        let likeliest (persistence: float) : Reversion * float =
            let misfit = Func<float, float>(fun share -> snd (filter series persistence (share * widest)))
            let share = FindMinimum.OfScalarFunctionConstrained(misfit, 0.0, 1.0, 1e-8)
            filter series persistence (abs share * widest)
        let best, misfit = [| for k in 0..98 -> likeliest (MostPersistence * (float k / 98.0)) |] |> Array.minBy snd
        if constantMisfit - misfit > LeastEvidence then best else constant
