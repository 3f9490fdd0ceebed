namespace Longevity.Core

open System

/// A method's present value of what the hedger receives.
[<NoEquality; NoComparison>]
type internal Estimate =
    {
        Value: float
        /// Each path's first-order effect on the value, with mean zero. Empty where the value is exact.
        Influence: Lazy<float[]>
        /// The expected payments under the method, by date. Any premium charged on top of them is not in these.
        Flows: Lazy<float[]>
        /// The same value with no premium, where the method has its own in place of the best estimate.
        Baseline: float option
        /// Where the method is an expectation on scenarios: their present values, and their probabilities if unequal.
        Measure: Lazy<float[] * float[] option> option
        Warnings: string list
    }

/// The distribution of a present value: quadrature nodes, or equally likely scenarios.
[<NoEquality; NoComparison>]
type internal Outcomes = { Values: float[]; Weights: float[] option; Mean: float; Deviation: float }

/// One contract in one market. Whatever several methods need is computed once.
/// `simulated` is the present value on each path, where that is already known.
[<Sealed>]
type internal PricingContext
    (market: Market, terms: ResolvedContract, discounts: float[], projected: RateScenarios, ?simulated: float[]) =
    let work = Work.quiet market.Work

    let presentValues (weights: float[]) (q: Block) (flows: Block) (target: Span<float>) : unit =
        terms.Floating q flows
        target.Clear()
        for date in 0 .. weights.Length - 1 do
            Row.AddScaled(weights[date], flows.Read date, target)

    let valuesOf (weights: float[]) (q: Block) : float[] =
        let values = Array.zeroCreate q.Width
        presentValues weights q (Block(weights.Length, q.Width)) (Span values)
        values

    let flowsOn (q: float[]) : float[] =
        let flows = Block(terms.Dates.Length, 1)
        terms.Floating (Block.OfPath q) flows
        flows.Data

    /// Contracts on a cohort always meet the same paths, so that a swap is exactly the sum of its S-forwards.
    let isIntegrated =
        not market.Projection.Stochastic
        || terms.Payoff = Payoff.Rates
        || terms.Payoff = Payoff.Period
        || terms.Payoff = Payoff.Option
        || terms.Cells |> Array.forall (fun cell -> cell.Year <= market.Projection.LastYear)

    let nodes (weights: float[]) (tilt: float) : Nodes option =
        if isIntegrated then Scenarios.nodes projected tilt (valuesOf weights) else None

    let simulate () : float[] =
        let start () : Block -> Block -> unit =
            let flows = Block(discounts.Length, RateScenarios.Width)
            fun q values -> presentValues discounts q flows (values.Row 0)
        Array.head (Scenarios.collect work market.Simulation projected 1 start)

    let scenarios = lazy Option.defaultWith simulate simulated

    let ofNodes (found: Nodes) : Outcomes =
        let weights = fst (Sample.softmax found.LogWeights)
        let mean = Matrix.dot weights found.Values
        let variance = Matrix.dot weights (found.Values |> Array.map (fun value -> (value - mean) * (value - mean)))
        { Values = found.Values; Weights = Some weights; Mean = mean; Deviation = sqrt variance }

    let untilted = lazy nodes discounts 0.0

    let outcomes =
        lazy
            match untilted.Value with
            | Some found -> ofNodes found
            | None ->
                let values = scenarios.Value
                { Values = values; Weights = None; Mean = Sample.mean values; Deviation = Sample.deviation values }

    let expectedFlows (weights: float[] option) : float[] =
        Scenarios.means work market.Simulation projected weights discounts.Length terms.Floating

    let exact (flows: Lazy<float[]>) (value: float) : Estimate =
        { Value = value
          Influence = lazy [||]
          Flows = flows
          Baseline = None
          Measure = None
          Warnings = projected.Warnings }

    let onPath (q: float[]) : Estimate =
        let flows = flowsOn q
        exact (lazy flows) (Matrix.dot discounts flows)

    let integratedFlows () : float[] =
        let ofDate (unit: float[]) = nodes unit 0.0 |> Option.map (fun found -> (ofNodes found).Mean)
        let each = Array.choose ofDate (Matrix.identity discounts.Length)
        if each.Length = discounts.Length then each else expectedFlows None

    /// A payoff that is linear in q is a sum of one-cell expectations, however many normals drive it.
    let byCell () : Estimate option =
        let isExact (cell: Cell) = Projection.read market.Projection [| cell |] |> Result.exists _.Factors.Value.IsSome
        if terms.Payoff = Payoff.Rates && projected.Factors.Value.IsNone && Array.forall isExact terms.Cells then
            Projection.expected work market.Simulation market.Projection terms.Cells
            |> Result.toOption
            |> Option.map onPath
        else
            None

    let bestEstimate =
        lazy
            if not market.Projection.Stochastic then
                onPath projected.Central.Value
            else
                match byCell () with
                | Some estimate -> estimate
                | None when outcomes.Value.Weights.IsSome -> exact (lazy integratedFlows ()) outcomes.Value.Mean
                | None ->
                    { exact (lazy expectedFlows None) outcomes.Value.Mean with
                        Influence = lazy Sample.centred scenarios.Value }

    let curves =
        lazy
            let runs = Survival.runs (max market.Year (market.Projection.LastYear + 1)) terms.Cells
            Projection.survivals work market.Simulation market.Projection runs |> Result.map (Array.zip runs)

    let bestPath =
        lazy
            match terms.Payoff with
            | _ when not market.Projection.Stochastic -> Ok projected.Central.Value
            | Payoff.Rates
            | Payoff.Period -> Projection.expected work market.Simulation market.Projection terms.Cells
            | _ -> curves.Value |> Result.map (Array.collect (snd >> Survival.ratesOf))

    member _.Market: Market = market
    member _.Terms: ResolvedContract = terms
    member _.Discounts: float[] = discounts
    member _.Projected: RateScenarios = projected

    /// The present value on each simulated path.
    member _.Scenarios: float[] = scenarios.Value

    /// The distribution of the present value: exact where it can be, and otherwise simulated.
    member _.Outcomes: Outcomes = outcomes.Value

    member _.BestEstimate: Estimate = bestEstimate.Value

    /// The best-estimate survival curve of each cohort that the contract reads, with its past and future apart.
    member _.Curves: Result<(Cell[] * float[])[], Problem> = curves.Value

    /// The best-estimate q of the cells: for a contract on a cohort, those that give its expected survivors.
    member _.BestPath: Result<float[], Problem> = bestPath.Value

    /// Nodes for the distribution of the present value times exp(tilt * value).
    member _.Tilted(tilt: float) : Nodes option =
        // A tilt that changes no weight by much needs no nodes of its own.
        match untilted.Value with
        | Some plain when abs tilt * (Array.max plain.Values - Array.min plain.Values) > 1.0 -> nodes discounts tilt
        | found -> found

    /// The present value on each of a block of paths.
    member _.ValuesOn(q: Block) : float[] = valuesOf discounts q

    /// The value on one path.
    member _.OnPath(q: float[]) : Estimate = onPath q

    /// The expected payments where the simulated paths have these probabilities.
    member _.WeightedFlows(weights: float[]) : float[] = expectedFlows (Some weights)

/// Makes pricing contexts, and turns their present values into the figures that the market quotes.
module internal PricingContext =
    let create (market: Market) (terms: ResolvedContract) : Result<PricingContext, Problem> =
        let discounts = Market.discounts market terms
        if Array.forall ((=) 0.0) discounts then
            let cause = $"the contract made its last payment by the valuation date in %d{market.Year}"
            Error(InvalidInput("year", cause, "give a later year or term, or an earlier valuation date"))
        else
            let seen =
                match terms.PensionFrom with
                | Some from -> Market.forPensions from market
                | None -> market
            Projection.read seen.Projection terms.Cells
            |> Result.map (fun projected -> PricingContext(seen, terms, discounts, projected))

    let ofContract (market: Market) (contract: Contract) : Result<PricingContext, Problem> =
        Market.settle market contract |> Result.bind (create market)

    /// The same terms under another projection.
    let under (projection: Projection) (context: PricingContext) : Result<PricingContext, Problem> =
        create (Market.under projection context.Market) context.Terms

    /// The expectation under another projection.
    let expectationUnder (projection: Projection) (context: PricingContext) : Result<Estimate, Problem> =
        under projection context
        |> Result.map (fun moved ->
            { moved.BestEstimate with
                Measure = if projection.Stochastic then Some(lazy (moved.Scenarios, None)) else None })

    /// The quoted price is the first of these, plus the second times the present value of what the hedger receives.
    let quoting (context: PricingContext) : float * float =
        match context.Terms.Quotation with
        | FixedRate(amounts, _) -> 0.0, 1.0 / Matrix.dot amounts context.Discounts
        | Premium(amounts, _) -> -1.0, 1.0 / Matrix.dot amounts context.Discounts
        | Bought -> 0.0, 1.0
        | Written -> 0.0, -1.0
        | Investors amounts -> Matrix.dot amounts context.Discounts, -1.0

    let price (context: PricingContext) (value: float) : float =
        let offset, slope = quoting context
        offset + slope * value

    /// What the hedger pays on each date, where the contract is struck as written or else at this price.
    let fixedFlows (terms: ResolvedContract) (price: float) : float[] =
        match terms.Quotation with
        | FixedRate(amounts, rate) -> amounts |> Array.map ((*) (defaultArg rate price))
        | Premium(amounts, premium) -> amounts |> Array.map ((*) (1.0 + defaultArg premium price))
        | _ -> Array.zeroCreate terms.Dates.Length

    /// Fails for a projection with one path, which gives a method nothing to weigh.
    let needScenarios (kind: string) (market: Market) : Result<unit, Problem> =
        if market.Projection.Stochastic then
            Ok()
        else
            Error(Unavailable $"The %s{kind} method needs scenarios, and a %s{market.Projection.Model} has one path.")

    /// A warning where the probabilities rest on few of the paths.
    let fewPaths (weights: float[]) : string list =
        let size = Sample.effectiveSize weights
        [ if size < min (0.5 * float weights.Length) (max 500.0 (0.01 * float weights.Length)) then
              $"Few paths carry the price: they are worth %.0f{size} of %d{weights.Length}, so it may be off by more \
                than its standard error. Use more paths." ]

    /// The sum of two estimates' influences, each with its factor.
    let addInfluences (factor: float, influence: float[]) (otherFactor: float, other: float[]) : float[] =
        let sum = Array.zeroCreate (max influence.Length other.Length)
        Row.AddScaled(factor, ReadOnlySpan influence, sum.AsSpan(0, influence.Length))
        Row.AddScaled(otherFactor, ReadOnlySpan other, sum.AsSpan(0, other.Length))
        sum
