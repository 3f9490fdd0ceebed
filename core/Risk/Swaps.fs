namespace Longevity.Core

open System

/// A Gaussian short rate that is fitted to the discount curve (Hull and White, 1990).
type ShortRate =
    {
        /// The yearly volatility of the rate, as a fraction: 0.01 is 100 basis points.
        Volatility: float
        /// The yearly speed at which it reverts.
        MeanReversion: float
        /// Its correlation with the shocks to the leading mortality index. A positive one has rates fall as lives
        /// lengthen.
        Correlation: float
    }

/// A swap's mark-to-market to the hedger at one future date, at best estimate and in the money of that date.
type MarkToMarket =
    {
        /// Years from the valuation date.
        Time: int
        /// The expected value. It is negative by the premium still to be paid.
        Expected: float
        /// The 0.5% quantile. If negative, the hedger may have to post this much collateral.
        Low: float
        /// The 99.5% quantile. If positive, the provider may have to post this much.
        High: float
    }

/// The present value of what is left of a floating leg at one future date, as it will then be expected: its mean, and
/// the 0.5% and 99.5% quantiles.
type internal Remaining = { MeanLeft: float; Tails: Interval }

/// Swaps in practice: collateral, and the link with interest rates.
module internal Swaps =
    let check (rate: ShortRate) : Result<unit, Problem> =
        result {
            do! Check.fraction "volatility" 0.0 0.1 rate.Volatility
            do! Check.between "mean-reversion" 1e-4 5.0 rate.MeanReversion
            return! Check.between "correlation" -1.0 1.0 rate.Correlation
        }

    /// What is left of a floating leg at the start of each year, with the drift estimated again at each. `floating`
    /// gives its present value by year and path on scenarios.
    let remaining (context: PricingContext) (floating: RateScenarios -> float[][]) : Result<Remaining[], Problem> =
        let found = ResizeArray<Remaining>()
        let note (_: int) (left: float[]) : unit =
            let mean, ends = Sample.mean left, Sample.quantilesInPlace [ 0.005; 0.995 ] left
            found.Add { MeanLeft = mean; Tails = { Low = ends[0]; High = ends[1] } }
        let real, withDriftError =
            floating context.Projected, RateScenarios.withDriftError context.Projected |> Option.map floating
        LeastSquaresMonteCarlo.remaining context.Market context.Terms.Cells real withDriftError note
        |> Result.map found.ToArray

    /// The mark-to-market of a multiple of a swap at the start of each year that still has payments. One swap receives
    /// a share of what is left of the floating leg, and `paid` is its fixed leg.
    let marks
        (curve: DiscountCurve)
        (multiple: float)
        (share: float, floating: Remaining[], paid: float[])
        : MarkToMarket list =
        let owed = Array.scanBack (+) paid 0.0
        [ for t, left in Array.indexed floating do
              if abs owed[t] > 1e-9 * abs owed[0] then
                  let mark (value: float) = multiple * (share * value - owed[t]) / DiscountCurve.factor curve (float t)
                  let low, high = mark left.Tails.Low, mark left.Tails.High
                  { Time = t; Expected = mark left.MeanLeft; Low = min low high; High = max low high } ]

    /// The mean of a year's standardised mortality shock under the forward measure of a payment at `maturity`:
    /// -ρ σ times the integral, over the year, of (1 - exp(-a (maturity - s))) / a.
    let private forwardMean (rate: ShortRate) (now: float) (maturity: float) (year: int) : float =
        let a, from, until = rate.MeanReversion, max now (float year), min maturity (float (year + 1))
        let integral = (until - from - (exp (-a * (maturity - until)) - exp (-a * (maturity - from))) / a) / a
        if until > from then -rate.Correlation * rate.Volatility * integral else 0.0

    /// The sum over the payments of Cov(discount factor, floating payment): the second term of Kunaver's (2023)
    /// equation 60, as a present value. Each is the discounted move in the payment under its own forward measure,
    /// taken on the central path. None for a stochastic projection with no index to correlate with.
    let covarianceTerm (rate: ShortRate) (context: PricingContext) : Result<float option, Problem> =
        let market, terms = context.Market, context.Terms
        match market.Projection.Gaussian with
        | _ when rate.Correlation * rate.Volatility = 0.0 || not market.Projection.Stochastic -> Ok(Some 0.0)
        | None -> Ok None
        | Some(gaussian, _) ->
            let leading = gaussian.Period.Shock[0]
            let size = max Double.Epsilon (sqrt (Matrix.dot leading leading))
            let central (maturity: float) : Result<float[], Problem> =
                let means (year: int) =
                    leading |> Array.map (fun weight -> weight / size * forwardMean rate market.Now maturity year)
                let shift = Gaussian.shiftShocks means (terms.Cells |> Array.maxBy _.Year).Year
                Projection.read (FittedProjection.mapGaussians shift market.Projection) terms.Cells
                |> Result.map _.Central.Value
            traverse central (Array.append terms.Dates [| market.Now |])
            |> Result.map (fun paths ->
                let q, flows = Block(terms.Cells.Length, paths.Length), Block(terms.Dates.Length, paths.Length)
                paths |> Array.iteri (fun path -> Array.iteri (fun cell rate -> q[cell, path] <- rate))
                terms.Floating q flows
                Some(
                    context.Discounts
                    |> Array.mapi (fun k discount -> discount * (flows[k, k] - flows[k, paths.Length - 1]))
                    |> Array.sum
                ))
