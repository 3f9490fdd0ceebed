namespace Longevity.Core

open MathNet.Numerics

/// The provider is indifferent under exponential utility of money at the last payment date (Barrieu and Veraart, 2014).
[<RequireQualifiedAccess>]
module ZeroUtility =
    /// The discount factor to the last date on which anything can be paid.
    let private lastDiscount (context: PricingContext) : float =
        let dates = context.Terms.Dates
        let last =
            if dates.Length > 1 && context.Terms.Payoff <> Payoff.Layer && context.Terms.Payoff <> Payoff.Option then
                let flows = context.OnPath(context.Projected.Central.Value).Flows.Value
                dates
                |> Array.mapi (fun k date -> if flows[k] <> 0.0 then date else context.Market.Now)
                |> Array.max
            else
                Array.max dates
        DiscountCurve.factor context.Market.Pricer.Curve (max 0.0 (last - context.Market.Now))

    /// The sure amount that is worth as much to the provider as the outcomes' gaps from their mean, with the tilted
    /// probabilities. `tilt` is the risk aversion for money now.
    let private loading (tilt: float) (outcomes: Outcomes) (nodes: Nodes) : float * Lazy<float[]> =
        let exponents = nodes.Values |> Array.map (fun value -> tilt * (value - outcomes.Mean))
        let tilted = lazy Sample.softmax (Array.map2 (+) nodes.LogWeights exponents)
        // A small premium would be lost in the rounding of a sum near 1.
        let logMean =
            if exponents |> Array.forall (fun exponent -> abs exponent < 0.01) then
                let excess (x: float) = x * x * (0.5 + x * (1.0 / 6.0 + x * (1.0 / 24.0 + x / 120.0)))
                SpecialFunctions.Log1p(Matrix.dot (Array.map exp nodes.LogWeights) (Array.map excess exponents))
            else
                snd tilted.Value
        logMean / tilt, lazy fst tilted.Value

    /// Simulation alone: the estimate from equally likely values.
    let internal simulated (tilt: float) (values: float[]) (best: Estimate) : Estimate =
        let count = float values.Length
        let outcomes = { Values = values; Weights = None; Mean = Sample.mean values; Deviation = 0.0 }
        let premium, weights =
            loading tilt outcomes { LogWeights = Array.create values.Length -(log count); Values = values }
        let influence () : float[] =
            let gaps = Sample.centred values
            let ofPremium = Array.map2 (fun weight gap -> (count * weight - 1.0) / tilt - gap) weights.Value gaps
            if abs tilt * Sample.deviation values < 1e-6 then
                best.Influence.Value
            else
                PricingContext.addInfluences (1.0, best.Influence.Value) (1.0, ofPremium)
        { best with
            Value = best.Value + premium
            Influence = lazy influence ()
            Warnings = best.Warnings @ PricingContext.fewPaths weights.Value }

    let private rule (aversion: float) (context: PricingContext) : Result<Estimate, Problem> =
        result {
            do! PricingContext.needScenarios "zero-utility" context.Market
            let best, outcomes = context.BestEstimate, context.Outcomes
            let tilt = aversion / lastDiscount context
            if tilt = 0.0 || outcomes.Deviation = 0.0 then
                return best
            else
                match context.Tilted tilt with
                | Some nodes -> return { best with Value = best.Value + fst (loading tilt outcomes nodes) }
                | None -> return simulated tilt context.Scenarios best
        }

    /// Risk aversion has the unit of one over money, so the search takes its scale from the first quote.
    let private space (market: Market) (quoted: Quoted[]) : Result<Space, Problem> =
        PricingContext.needScenarios "zero-utility" market
        |> Result.map (fun () ->
            let first = quoted[0].Context
            let deviation = if first.Outcomes.Deviation > 0.0 then first.Outcomes.Deviation else 1.0
            { Directions = [| [| lastDiscount first / deviation |] |]; Limits = (0.0, 256.0); Costs = None })

    /// The risk aversion is per unit of money, and not negative. The price depends on it times the notional.
    let create (riskAversion: Parameters) : Result<Method, Problem> =
        Calibrator.method
            { Calibrator.single "zero-utility" "risk-aversion" (0.0, 1e9) 1.0 rule with Space = space }
            riskAversion
