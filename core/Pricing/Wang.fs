namespace Longevity.Core

open System
open MathNet.Numerics.Distributions

/// What the Wang transform is applied to.
[<RequireQualifiedAccess>]
type WangTarget =
    /// A cohort's best-estimate survival curve, from the valuation year.
    | Survival
    /// Each one-year survival rate.
    | OneYearRates

/// The transform of Wang (2000): a probability p becomes Φ(Φ⁻¹(p) + λ).
[<RequireQualifiedAccess>]
module Wang =
    let internal transform (priceOfRisk: float) (p: float) : float =
        if p <= 0.0 || p >= 1.0 then
            Math.Clamp(p, 0.0, 1.0)
        else
            Normal.CDF(0.0, 1.0, Normal.InvCDF(0.0, 1.0, p) + priceOfRisk)

    /// The best-estimate q of the contract's cells, and the same after the transform. Past years are left alone.
    let private paths
        (target: WangTarget)
        (priceOfRisk: float)
        (context: PricingContext)
        : Result<float[] * float[], Problem> =
        let market = context.Market
        let isKnown (cell: Cell) = cell.Year < market.Year || (market.Projection.Observed cell).IsSome
        let oneYear (cell: Cell) (q: float) = if isKnown cell then q else transform -priceOfRisk q
        let alongCohort (cells: Cell[], curve: float[]) : float[] =
            if target = WangTarget.OneYearRates || isKnown cells[0] then
                Array.map2 oneYear cells (Survival.ratesOf curve)
            else
                Survival.ratesOf (Array.map (transform priceOfRisk) curve)
        match context.Terms.Payoff, target with
        | Payoff.Option, _ -> Error(Unavailable "The Wang transform shifts one curve, so it cannot price an option.")
        | (Payoff.Rates | Payoff.Period), WangTarget.Survival ->
            Error(
                Unavailable
                    "The Wang transform of survival applies to contracts on a cohort; apply it to one-year rates for \
                     this one."
            )
        | (Payoff.Rates | Payoff.Period), WangTarget.OneYearRates ->
            context.BestPath |> Result.map (fun rates -> rates, Array.map2 oneYear context.Terms.Cells rates)
        | _ ->
            context.Curves
            |> Result.map (fun curves ->
                Array.collect (snd >> Survival.ratesOf) curves, Array.collect alongCohort curves)

    /// Every scenario, with its central rates scaled as the transform scales the best estimate's.
    let private scaled (context: PricingContext) (before: float[]) (after: float[]) : Estimate =
        let powers = Array.map2 (fun was now -> if was > 0.0 then Rates.mOfQ now / Rates.mOfQ was else 1.0) before after
        let scale (q: Block) (target: Block) : unit =
            for cell in 0 .. q.Rows - 1 do
                Row.Complement(q.Read cell, target.Row cell)
                Row.Log(target.Read cell, target.Row cell)
                Row.Scale(-(max powers[cell] 1e-300), target.Read cell, target.Row cell)
            Rates.qOfMs (Span target.Data)
        PricingContext(
            context.Market,
            context.Terms,
            context.Discounts,
            RateScenarios.map before.Length scale context.Projected
        )
            .BestEstimate

    let private rule (target: WangTarget) (priceOfRisk: float) (context: PricingContext) : Result<Estimate, Problem> =
        paths target priceOfRisk context
        |> Result.map (fun (before, after) ->
            if not context.Market.Projection.Stochastic then
                context.OnPath after
            elif context.Terms.Payoff = Payoff.Layer then
                scaled context before after
            else
                // The transform's effect is added to the best estimate, which keeps any convexity that one curve loses.
                let best, was, now = context.BestEstimate, context.OnPath before, context.OnPath after
                { best with
                    Value = best.Value + now.Value - was.Value
                    Flows =
                        lazy Array.map3 (fun flow a b -> flow + a - b) best.Flows.Value now.Flows.Value was.Flows.Value
                    Influence = lazy (scaled context before after).Influence.Value })

    /// λ lies from -10 to 10, and a positive one means longer lives. Several quotes are fitted by least squares.
    let create (target: WangTarget) (priceOfRisk: Parameters) : Result<Method, Problem> =
        Calibrator.method
            { Calibrator.single "wang" "price-of-risk" (-10.0, 10.0) 0.25 (rule target) with
                LeastSquares = true }
            priceOfRisk
