namespace Longevity.Core

/// A second opinion of future mortality, which a calibrated surface stays as close to as its quotes allow.
[<NoEquality; NoComparison>]
type HouseView =
    {
        /// The opinion.
        Projection: Projection
        /// The ages that are compared. With none, every fifth age from 50 to 80 that the model fits.
        KeyAges: int list
    }

/// Prices on the forward mortality surface, and on its Esscher transform (Hunt and Blake, 2020).
[<RequireQualifiedAccess>]
module Esscher =
    /// The projection with the Bayesian cohort effects that the surface rests on.
    let private bayesian: Projection -> Projection =
        Populations.map (fun one ->
            match ForwardSurface.gaussian one with
            | Ok(gaussian, closure) -> FittedProjection.withGaussian gaussian closure one
            | Error _ -> one)

    /// The surface has its own cohort process. Whatever is struck on the projection's, such as a swap's default fixed
    /// leg, then shows a price that is no charge for risk.
    let private cohortGap (gaussian: Gaussian) (context: PricingContext) : string list =
        let central (one: PricingContext) = (one.OnPath one.Projected.Central.Value).Value
        let gap (moved: PricingContext) = central moved / central context - 1.0
        [ if gaussian.Predictor.Cohort.IsSome && central context <> 0.0 then
              let moved = PricingContext.under (bayesian context.Market.Projection) context
              for share in Result.toList (Result.map gap moved) do
                  if abs share > 0.001 then
                      $"A forward surface uses Bayesian cohort effects, and this projection does not. That alone moves \
                        the floating leg by %+.2f{100.0 * share}%%, which is in the price and is no charge for risk. \
                        Give the projection Bayesian cohort effects too, to close the gap." ]

    /// The surface understates survival by about half the variance of the summed rates. That is slight for a stream
    /// of payments, and can be large for one payment at a great age. The bound takes the years to move together.
    let private convexity (context: PricingContext) (surface: PricingContext) : string list =
        let deviation (central: float) (forward: float) : float =
            let m, nu = Rates.mOfQ central, Rates.mOfQ forward
            if nu > m && m > 0.0 then nu * sqrt (2.0 * log (nu / m)) else 0.0
        let isLarge (central: PricingContext) : bool =
            let spread =
                Array.sum (Array.map2 deviation central.Projected.Central.Value surface.Projected.Central.Value)
            0.5 * spread * spread > 0.01
        [ if context.Terms.Payoff = Payoff.Survivors && context.Terms.Dates.Length = 1 then
              if PricingContext.under (bayesian context.Market.Projection) context |> Result.exists isLarge then
                  "A forward surface leaves out the convexity of survival, and may understate this payment by over \
                   1%. Compare it with the best estimate." ]

    let private onSurface (prices: float[] option) (context: PricingContext) : Result<Estimate, Problem> =
        let projection = context.Market.Projection
        result {
            let! gaussian = ForwardSurface.gaussian projection
            let count = ForwardSurface.riskCount (fst gaussian)
            let under (values: float[]) = PricingContext.under (ForwardSurface.tilted values projection) context
            match context.Terms.Payoff, prices with
            | (Payoff.Option | Payoff.Layer), _ ->
                return!
                    Error(
                        Unavailable
                            "A forward surface holds expected rates alone, so it cannot price an option or a layer."
                    )
            | _, Some values when values.Length <> count ->
                let reason =
                    $"This model needs %d{count} prices of risk, one for each period index and then any cohort \
                      effect, and has %d{values.Length}."
                return! Error(Unavailable reason)
            | _ ->
                let! plain = under (Array.zeroCreate count)
                let! tilted =
                    match prices with
                    | Some values -> under values
                    | None -> Ok plain
                return
                    { tilted.BestEstimate with
                        Baseline = Some plain.BestEstimate.Value
                        Warnings =
                            tilted.BestEstimate.Warnings @ convexity context plain @ cohortGap (fst gaussian) context }
        }

    /// The real-world surface, with no premium. It leaves out the convexity of survival: see ForwardSurface.jensenGap.
    let forwardSurface: Method = Method.ofRule "forward-surface" (onSurface None)

    /// The discounted relative gaps from the house view at its key ages, in each year up to the last (section 3.2.2).
    let private gaps
        (view: HouseView)
        (market: Market)
        (gaussian: Gaussian * Closure)
        (last: Cell)
        : Result<float[] -> Result<float[], Problem>, Problem> =
        let fitted = (fst gaussian).Predictor.FittedAges
        let ages = if view.KeyAges.IsEmpty then List.filter fitted.Contains [ 50..5..80 ] else view.KeyAges
        let first = max market.Year (market.Projection.LastYear + 1)
        let cells =
            [| for year in first .. max first last.Year do
                   for age in ages -> { last with Age = age; Year = year } |]
        result {
            do!
                Check.that
                    (not ages.IsEmpty)
                    "key-ages"
                    $"none of the default key ages is among the fitted ages %O{fitted}"
                    "give key ages"
            let! house =
                Projection.expected
                    (Work.quiet market.Work)
                    market.Simulation
                    (Projection.valuedIn market.Work market.Simulation market.Year view.Projection)
                    cells
            do!
                Check.that
                    (Array.forall ((<) 0.0) house)
                    "house-view"
                    "it has a rate of zero at a key age"
                    "choose other key ages"
            let weights =
                Array.map2
                    (fun (cell: Cell) q ->
                        sqrt (DiscountCurve.factor market.Pricer.Curve (float (cell.Year + 1) - market.Now) / q))
                    cells
                    house
            return
                fun prices ->
                    (ForwardSurface.tilted prices market.Projection).Modelled cells
                    |> Result.map (fun surface ->
                        Array.map3 (fun weight view q -> weight * (view - q)) weights house surface.Central.Value)
        }

    /// Directions of unit λᵀVλ, with V the variance in the last cell of the longest quote.
    let private space (view: HouseView option) (market: Market) (quoted: Quoted[]) : Result<Space, Problem> =
        result {
            let! gaussian = ForwardSurface.gaussian market.Projection
            let last = quoted |> Array.collect _.Context.Terms.Cells |> Array.rev |> Array.maxBy _.Year
            let year = max last.Year (market.Projection.LastYear + 1)
            let cell = { last with Age = last.Age + year - last.Year; Year = year }
            let variance = ForwardSurface.variances (fst gaussian) year cell
            let columns = Cholesky.upperRoot variance |> Array.transpose |> Array.filter (Array.exists ((<>) 0.0))
            let directions =
                if columns.Length = 0 then
                    Matrix.identity variance.Length
                else
                    columns |> Array.map (Bounded.solve variance)
            let! costs =
                match view with
                | Some given -> gaps given market gaussian cell |> Result.map Some
                | None -> Ok None
            return { Directions = directions; Limits = (-256.0, 256.0); Costs = costs }
        }

    /// One price of risk for each period index, then one for the cohort effect if the model has it. A calibration
    /// meets its quotes exactly, and then stays closest to the house view or, with none, to the real world.
    let create (houseView: HouseView option) (pricesOfRisk: Parameters) : Result<Method, Problem> =
        result {
            do!
                Check.that
                    (houseView.IsNone || pricesOfRisk.IsImplied)
                    "house-view"
                    "it applies only to a calibration, but the prices of risk are given"
                    "give one or the other"
            do! houseView |> Option.toList |> List.collect _.KeyAges |> Check.all (Check.age "key-ages")
            let family =
                { Kind = "esscher"
                  Check = Calibrator.checkPrices
                  Rule = Some >> onSurface
                  Space = space houseView
                  LeastSquares = false }
            return! Calibrator.method family pricesOfRisk
        }
