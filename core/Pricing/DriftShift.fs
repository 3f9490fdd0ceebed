namespace Longevity.Core

/// The drift of the period indices less Cλ, with CCᵀ their innovations' covariance and C upper triangular
/// (Cairns, Blake and Dowd, 2006). Under an ARIMA, each innovation has the mean -Cλ.
[<RequireQualifiedAccess>]
module DriftShift =
    let private gaussian (market: Market) : Result<Gaussian * Closure, Problem> =
        match market.Projection.Gaussian with
        | Some found -> Ok found
        | None -> Error(Unavailable $"A drift shift needs one fitted model, and this is a %s{market.Projection.Model}.")

    let private oneEach (key: string) (gaussian: Gaussian) (values: float[]) : Result<unit, Problem> =
        let indices = gaussian.Predictor.Loadings.Length
        if values.Length = indices then
            Ok()
        else
            Error(
                Unavailable
                    $"This model needs %d{indices} entries in %s{key}, one for each period index, and has \
                      %d{values.Length}."
            )

    let private rule (prices: float[]) (context: PricingContext) : Result<Estimate, Problem> =
        result {
            let! gaussian, _ = gaussian context.Market
            do! oneEach "prices-of-risk" gaussian prices
            let shift =
                Gaussian.shiftShocks (fun _ -> Array.map (~-) prices) (context.Terms.Cells |> Array.maxBy _.Year).Year
            return!
                PricingContext.expectationUnder (FittedProjection.mapGaussians shift context.Market.Projection) context
        }

    /// A yearly price of risk of this size moves an index by about one standard deviation in 25 years.
    [<Literal>]
    let private Unit = 0.2

    let private space (direction: float list option) (market: Market) (_: Quoted[]) : Result<Space, Problem> =
        result {
            let! gaussian, _ = gaussian market
            let directions =
                match direction with
                | Some given -> [| Array.ofList given |]
                | None -> Matrix.identity gaussian.Predictor.Loadings.Length
            do! oneEach "direction" gaussian directions[0]
            let scale = Unit / sqrt (Matrix.dot directions[0] directions[0])
            return
                { Directions = directions |> Array.map (Array.map ((*) scale))
                  Limits = (-128.0, 128.0)
                  Costs = None }
        }

    /// One price of risk for each period index. A calibration takes a multiple of the direction, or with none the
    /// prices of least relative entropy.
    let create (direction: float list option) (pricesOfRisk: Parameters) : Result<Method, Problem> =
        let isUsable (entries: float list) =
            List.forall System.Double.IsFinite entries && List.exists ((<>) 0.0) entries
        result {
            do!
                Check.that
                    (Option.forall isUsable direction)
                    "direction"
                    "it does not define a direction"
                    "give finite numbers that are not all zero"
            do!
                Check.that
                    (direction.IsNone || pricesOfRisk.IsImplied)
                    "direction"
                    "it applies only to a calibration, but the prices of risk are given"
                    "give one or the other"
            let family =
                { Kind = "drift-shift"
                  Check = Calibrator.checkPrices
                  Rule = rule
                  Space = space direction
                  LeastSquares = false }
            return! Calibrator.method family pricesOfRisk
        }
