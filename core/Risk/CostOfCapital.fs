namespace Longevity.Core

/// The best estimate, plus the risk margin on the standard-formula capital that the provider must hold.
[<RequireQualifiedAccess>]
module CostOfCapital =
    /// The provider needs no capital for a contract that it gains on when lives lengthen.
    let create (regime: Regime) : Method =
        Method.ofRule "cost-of-capital" (fun context ->
            Capital.hold context
            |> Result.map (fun holding ->
                let curve, best = context.Market.Pricer.Curve, context.BestEstimate
                let capital = Capital.required curve (Capital.standardRises (Capital.years holding) holding)
                { best with Value = best.Value + Capital.margin regime curve capital }))
