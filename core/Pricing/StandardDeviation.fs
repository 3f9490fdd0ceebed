namespace Longevity.Core

/// The provider earns a number of standard deviations of the present value (Barrieu and Veraart, 2014).
[<RequireQualifiedAccess>]
module StandardDeviation =
    let private rule (sharpe: float) (context: PricingContext) : Result<Estimate, Problem> =
        result {
            do! PricingContext.needScenarios "standard-deviation" context.Market
            let best, outcomes = context.BestEstimate, context.Outcomes
            let deviation = outcomes.Deviation
            let influence () : float[] =
                if outcomes.Weights.IsSome || deviation = 0.0 then
                    best.Influence.Value
                else
                    let ofDeviation (gap: float) = (gap * gap - deviation * deviation) / (2.0 * deviation)
                    PricingContext.addInfluences
                        (1.0, best.Influence.Value)
                        (sharpe, Array.map ofDeviation (Sample.centred outcomes.Values))
            return { best with Value = best.Value + sharpe * deviation; Influence = lazy influence () }
        }

    /// The Sharpe ratio is for the whole term, from -20 to 20. A positive one makes the hedge dearer.
    let create (sharpe: Parameters) : Result<Method, Problem> =
        Calibrator.method (Calibrator.single "standard-deviation" "sharpe" (-20.0, 20.0) 1.0 rule) sharpe
