namespace Longevity.Core

/// Expected payments to survivors, times exp(spread t): the rule behind the EIB bond's issue price (Li, 2009).
[<RequireQualifiedAccess>]
module DiscountSpread =
    let private rule (spread: float) (context: PricingContext) : Result<Estimate, Problem> =
        if context.Terms.Payoff = Payoff.Survivors then
            let growth = context.Terms.Dates |> Array.map (fun date -> exp (spread * (date - context.Market.Now)))
            let discounts = Array.map2 (*) growth context.Discounts
            let estimate = PricingContext(context.Market, context.Terms, discounts, context.Projected).BestEstimate
            Ok { estimate with Flows = lazy Array.map2 (*) growth estimate.Flows.Value }
        else
            Error(
                Unavailable
                    "A discount spread applies only to payments to survivors: zeros, survivor bonds, annuities, \
                     S-forwards and swaps."
            )

    /// The spread is a continuous rate, as a fraction from -0.15 to 0.15. A positive one makes the hedge dearer.
    let create (spread: Parameters) : Result<Method, Problem> =
        Calibrator.method (Calibrator.single "discount-spread" "spread" (-0.15, 0.15) 0.005 rule) spread
