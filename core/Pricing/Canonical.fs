namespace Longevity.Core

open System

/// Canonical valuation (Stutzer, 1996; Li, 2009): the weights on the scenarios that meet the quotes with the least
/// relative entropy.
[<RequireQualifiedAccess>]
module Canonical =
    /// The weights that some multipliers give, and the dual objective, which the solution minimises.
    [<NoEquality; NoComparison>]
    type private Point = { Multipliers: float[]; Weights: float[]; Dual: float }

    let private weighted (weights: float[]) (values: float[]) : float[] =
        let mean = Matrix.dot weights values
        Array.map2 (fun weight value -> sqrt weight * (value - mean)) weights values

    let private covariance (weights: float[]) (payoffs: float[][]) : float[][] =
        let rows = payoffs |> Array.map (weighted weights)
        Matrix.timesTransposed rows rows

    /// Newton's method on the dual, in log space. Each row of payoffs has mean zero and at most unit variance.
    /// Gives the last multipliers and weights, and whether they meet the bounds.
    let private solve (work: Work) (paths: int) (payoffs: float[][]) (low: float[]) (high: float[]) : Point * bool =
        let at (multipliers: float[]) : Point =
            let exponents = Array.zeroCreate paths
            Array.iter2
                (fun factor (row: float[]) -> Row.AddScaled(factor, ReadOnlySpan row, Span exponents))
                multipliers
                payoffs
            let weights, logSum = Sample.softmax exponents
            let reward = Array.map3 (fun factor bid offer -> min (factor * bid) (factor * offer)) multipliers low high
            { Multipliers = multipliers
              Weights = weights
              Dual = logSum - log (float paths) - Array.sum reward }
        let rec newton (point: Point) (rounds: int) : Point * bool =
            work.Cancellation.ThrowIfCancellationRequested()
            let means = Matrix.apply payoffs point.Weights
            let isMet (i: int) : bool =
                let factor = point.Multipliers[i]
                means[i] >= (if factor < 0.0 then high[i] else low[i]) - 1e-10
                && means[i] <= (if factor > 0.0 then low[i] else high[i]) + 1e-10
            if Seq.forall isMet (seq { 0 .. means.Length - 1 }) then
                point, true
            // No weights have more relative entropy than ln(paths), so a lower dual shows that none meet the quotes.
            elif rounds = 100 || point.Dual < -(log (float paths)) - 1.0 then
                point, false
            else
                let curvature = covariance point.Weights payoffs
                let reached = Array.map2 (-) (Matrix.apply curvature point.Multipliers) means
                let goal = Bounded.multipliers curvature (Array.map2 (+) low reached) (Array.map2 (+) high reached)
                let steps =
                    seq {
                        for halvings in 0..50 ->
                            at (
                                Array.map2 (fun was aim -> was + pown 0.5 halvings * (aim - was)) point.Multipliers goal
                            )
                    }
                match steps |> Seq.tryFind (fun next -> next.Dual <= point.Dual + 1e-13) with
                | Some next -> newton next (rounds + 1)
                | None -> point, false
        newton (at (Array.zeroCreate payoffs.Length)) 0

    /// The multipliers and the weights under which each row of prices, by scenario, meets its quote.
    let internal weights
        (work: Work)
        (paths: int)
        (quotes: Quote[])
        (prices: float[][])
        : Result<float[] * float[], Problem> =
        let means = Array.map Sample.mean prices
        // A price that hardly varies keeps a scale of its own, so that rounding is not taken for risk.
        let scales = Array.map2 (fun row mean -> max (Sample.deviation row) (1e-4 * abs mean + 1e-100)) prices means
        let standard (i: int) (price: float) = (price - means[i]) / scales[i]
        let bounds (side: Quote -> float) = quotes |> Array.mapi (fun i quote -> standard i (side quote))
        let low, high = bounds _.Bid, bounds _.Offer
        let payoffs = prices |> Array.mapi (fun i -> Array.map (standard i))
        let isOutside (i: int) =
            (low[i] > 1e-10 && low[i] >= Array.max payoffs[i])
            || (high[i] < -1e-10 && high[i] <= Array.min payoffs[i])
        match Seq.tryFind isOutside (seq { 0 .. quotes.Length - 1 }) with
        | Some i -> Calibrator.unreachable "canonical" quotes[i] (Array.min prices[i], Array.max prices[i])
        | None ->
            match solve work paths payoffs low high with
            | point, true -> Ok(Array.map2 (/) point.Multipliers scales, point.Weights)
            | point, false ->
                let largest = point.Multipliers |> Array.map abs |> Array.max
                Calibrator.contradictory
                    "canonical"
                    [ for i in 0 .. quotes.Length - 1 do
                          if not (abs point.Multipliers[i] < 1e-3 * largest) then
                              quotes[i] ]

    let private prepare (market: Market) (quoted: Quoted[]) : Result<Rule * Calibration option, Problem> =
        result {
            do! PricingContext.needScenarios "canonical" market
            let paths, quotes = market.Simulation.Paths, quoted |> Array.map _.Quote
            let prices =
                quoted
                |> Array.map (fun each ->
                    let offset, slope = PricingContext.quoting each.Context
                    each.Context.Scenarios |> Array.map (fun value -> offset + slope * value))
            let! multipliers, weights = weights market.Work paths quotes prices
            // The calibration removes whatever noise the binding quotes' payoffs explain.
            let influence (values: float[]) : float[] =
                let binding =
                    [| for i in 0 .. quotes.Length - 1 do
                           if multipliers[i] <> 0.0 || quotes[i].Bid = quotes[i].Offer then
                               weighted weights prices[i] |]
                let left = weighted weights values
                let slopes = Bounded.solve (Matrix.timesTransposed binding binding) (Matrix.apply binding left)
                Array.iter2
                    (fun slope (row: float[]) -> Row.AddScaled(-slope, ReadOnlySpan row, Span left))
                    slopes
                    binding
                Array.map2 (fun weight gap -> float paths * sqrt weight * gap) weights left
            let rule (context: PricingContext) : Result<Estimate, Problem> =
                Ok
                    { Value = Matrix.dot weights context.Scenarios
                      Influence = lazy influence context.Scenarios
                      Flows = lazy context.WeightedFlows weights
                      Baseline = Some(Sample.mean context.Scenarios)
                      Measure = Some(lazy (context.Scenarios, Some weights))
                      Warnings = context.Projected.Warnings @ PricingContext.fewPaths weights }
            let entropy =
                weights
                |> Array.sumBy (fun weight -> if weight > 0.0 then weight * log (weight * float paths) else 0.0)
            let calibration =
                { Parameters = List.ofArray multipliers
                  RepricingErrors =
                    [ for i in 0 .. quotes.Length - 1 ->
                          quotes[i].Name, Quote.miss quotes[i] (Matrix.dot weights prices[i]) ]
                  RelativeEntropy = Some(if Array.forall ((=) 0.0) multipliers then 0.0 else max 0.0 entropy)
                  EffectiveSampleSize = Some(Sample.effectiveSize weights) }
            return rule, Some calibration
        }

    /// With no quotes, or quotes that the real world already meets, the scenarios keep their equal weights.
    let create (quotes: Quote list) : Result<Method, Problem> =
        Calibrator.checkQuotes quotes
        |> Result.map (fun () -> { Kind = "canonical"; Quotes = quotes; Agreed = None; Prepare = prepare })
