namespace Longevity.Core

open System

/// The share of a book's risk that a hedge removes, with the random cost of future capital counted in (Kunaver, 2023,
/// equation 70). Each measure is taken about the mean, and is None where the unhedged book has no such risk.
type Effectiveness =
    {
        /// By the standard deviation.
        ByStandardDeviation: float option
        /// By the 99.5% value at risk.
        ByValueAtRisk: float option
        /// By the expected shortfall beyond that.
        ByExpectedShortfall: float option
    }

/// A book in one market, simulated.
[<NoEquality; NoComparison>]
type internal SimulatedBook =
    {
        Reduced: Reduced
        Deaths: GroupDeaths[]
        Everyone: int[]
        Whole: Holding
        Simulated: Paths
        /// By group: the rise in the best estimate under the standard formula's shock.
        Shocks: float[]
        /// The whole book's present value on the scenarios that size hedges.
        ForSizing: Lazy<float[]>
        /// By year t and path: the best estimate that remains at t, over its mean.
        Outlook: float[][]
        /// For some groups: the standard deviations from the trend and from the level.
        Deviations: int[] -> float * float
        /// For some groups and scenarios: the present value of their payments, by year and path.
        PaidByYear: int[] -> RateScenarios -> float[][]
        /// For some groups: what is left to pay on them at each later date. It is kept, since every swap on the same
        /// groups needs it.
        Remaining: int[] -> Result<Remaining[], Problem>
        Notes: string list
    }

/// What a hedge receives: multiples of contracts, and a share of some groups' own payments.
[<NoEquality; NoComparison>]
type internal Plan = { Legs: (float * ResolvedContract)[]; Ceded: float; CededGroups: int[] }

/// A book with a plan.
[<NoEquality; NoComparison>]
type internal Hedged =
    {
        /// The present value of the book less the hedge, on each path.
        Net: float[]
        /// SCR(t), from t = 0.
        Required: ByCapital<float[]>
        /// The rise in the best estimate under the standard formula's shock now, which is negative if over-hedged.
        StandardRise: float
        /// The multiples of holdings that the plan receives.
        Received: (float * Holding)[]
    }

/// Measures books with and without hedges.
module internal Scoring =
    let unhedged: Plan = { Legs = [||]; Ceded = 0.0; CededGroups = [||] }

    let private contextOf (reduced: Reduced) (groups: int[]) : Result<PricingContext, Problem> =
        PricingContext.create reduced.Market (Reduction.terms reduced groups (fun _ -> 1.0))

    let private hold (reduced: Reduced) (shocks: float[]) (groups: int[]) (context: PricingContext) : Holding =
        { Context = context
          Shock = lazy Array.sumBy (Array.get shocks) groups
          Best = reduced.Rates.BestRates
          Revalue = context.ValuesOn }

    let simulate
        (market: Market)
        (samplingRisk: bool)
        (early: EarlyYears[])
        (book: Book)
        : Result<SimulatedBook, Problem> =
        result {
            let! drawn = Reduction.reduce market book
            let deaths, notes =
                if samplingRisk then RandomDeaths.create drawn.Book drawn else RandomDeaths.none drawn, []
            let everyone = Array.init book.Groups.Length id
            let! unmatched = contextOf drawn everyone
            let simulated = Liability.simulate drawn deaths unmatched.Projected everyone ([| Capital.Shocked |], early)
            let isCentred = market.Projection.Stochastic && market.Projection.Basis.IsSome
            let reduced, paths = if isCentred then Liability.matchTable drawn simulated else drawn, simulated
            let terms = Reduction.terms reduced everyone (fun _ -> 1.0)
            let context = PricingContext(unmatched.Market, terms, unmatched.Discounts, unmatched.Projected)
            let shocks = Array.map2 (fun after before -> after - Array.sum before) paths.Stressed[0] paths.Means
            let outlook = Array.zeroCreate reduced.Years
            let scale (t: int) (left: float[]) : unit =
                Row.AtLeast(0.0, ReadOnlySpan left, Span left)
                let mean = Sample.mean left
                outlook[t] <- Array.create left.Length 1.0
                if mean > 0.0 then
                    Row.Scale(1.0 / mean, ReadOnlySpan left, Span outlook[t])
            do! LeastSquaresMonteCarlo.remaining context.Market context.Terms.Cells paths.ByYear None scale
            let known =
                Collections.Concurrent.ConcurrentDictionary<int[], Result<Remaining[], Problem>>(
                    HashIdentity.Structural
                )
            let byYear (groups: int[]) (projected: RateScenarios) : float[][] =
                if groups = everyone && obj.ReferenceEquals(projected, context.Projected) then
                    paths.ByYear
                else
                    (Liability.simulate reduced deaths projected groups ([||], [||])).ByYear
            return
                { Reduced = reduced
                  Deaths = deaths
                  Everyone = everyone
                  Whole = hold reduced shocks everyone context
                  Simulated = paths
                  Shocks = shocks
                  ForSizing = lazy Notionals.sizingValues context
                  Outlook = outlook
                  Deviations = LevelRisk.split reduced paths
                  PaidByYear = byYear
                  Remaining = fun groups -> known.GetOrAdd(groups, fun own -> Swaps.remaining context (byYear own))
                  Notes = notes }
        }

    /// The holdings behind some plans, the whole book first, and each plan's multiple of each.
    let private holdings (book: SimulatedBook) (plans: Plan[]) : Result<Holding[] * float[][], Problem> =
        let legs =
            Array.ofSeq (Linq.Enumerable.Distinct(plans |> Seq.collect _.Legs |> Seq.map snd, HashIdentity.Reference))
        let parts = plans |> Array.map _.CededGroups |> Array.distinct |> Array.except [ [||]; book.Everyone ]
        result {
            let! covers =
                parts
                |> traverse (fun groups ->
                    contextOf book.Reduced groups |> Result.map (hold book.Reduced book.Shocks groups))
            let! contracts = legs |> traverse (PricingContext.create book.Reduced.Market >> Result.bind Capital.hold)
            let multiples (plan: Plan) : float[] =
                let ceded (groups: int[]) = if plan.CededGroups = groups then plan.Ceded else 0.0
                let held (terms: ResolvedContract) =
                    plan.Legs
                    |> Array.sumBy (fun (multiple, own) -> if obj.ReferenceEquals(own, terms) then multiple else 0.0)
                Array.concat
                    [ [| 1.0 - ceded book.Everyone |]
                      parts |> Array.map (ceded >> (~-))
                      legs |> Array.map (held >> (~-)) ]
            return Array.concat [ [| book.Whole |]; covers; contracts ], Array.map multiples plans
        }

    /// The share of a group's own payments that a plan leaves with the book.
    let private kept (plan: Plan) (group: int) : float =
        if Array.contains group plan.CededGroups then 1.0 - plan.Ceded else 1.0

    /// The present value of the book less a plan, on each path.
    let private net (book: SimulatedBook) (held: Holding[]) (plan: Plan) : float[] =
        let values = Array.zeroCreate book.Reduced.Market.Simulation.Paths
        for group in book.Everyone do
            Row.AddScaled(
                kept plan group,
                ReadOnlySpan(Liability.presentValues book.Simulated [| group |]),
                Span values
            )
        for multiple, terms in plan.Legs do
            let holding = held |> Array.find (fun each -> obj.ReferenceEquals(each.Context.Terms, terms))
            Row.AddScaled(-multiple, ReadOnlySpan holding.Context.Scenarios, Span values)
        values

    let hedged (book: SimulatedBook) (plans: Plan[]) : Result<Hedged[], Problem> =
        let portfolio (plan: Plan) (multiples: float[]) : Portfolio =
            let shares = Array.map (kept plan) book.Everyone
            { Multiples = multiples
              StrainVariance = RandomDeaths.strainVariance book.Deaths shares RandomDeaths.noNews }
        result {
            let! held, multiples = holdings book plans
            let years = held |> Array.map Capital.years |> Array.fold max book.Reduced.Years
            let standard = held |> Array.map (Capital.standardRises years) |> Array.transpose
            let portfolios, updates =
                Array.map2 portfolio plans multiples, held |> Array.choose (_.Context >> OneYear.updates)
            let withLevel (sigma: float) : Portfolio[] =
                let shares = plans |> Array.map (fun plan -> Array.map (kept plan) book.Everyone)
                Array.map2 (LevelRisk.addTo book.Reduced sigma book.Deaths held) shares portfolios
            let! oneYear =
                if updates.Length = held.Length then
                    Ok(OneYear.rises years held updates (withLevel book.Reduced.Market.Projection.LevelRisk))
                else
                    // The regression finds the shared level in the paths' rates.
                    OneYearByRegression.rises years held (withLevel 0.0)
            return
                plans
                |> Array.mapi (fun place plan ->
                    let rises = { StandardFormula = Matrix.apply standard multiples[place]; OneYear = oneYear[place] }
                    { Net = net book held plan
                      Required = ByCapital.map (Capital.required book.Reduced.Market.Pricer.Curve) rises
                      StandardRise = rises.StandardFormula[0]
                      Received =
                        held
                        |> Array.mapi (fun k holding -> (if k = 0 then 1.0 else 0.0) - multiples[place][k], holding)
                        |> Array.filter (fun (multiple, _) -> multiple <> 0.0) })
        }

    /// The multiple of a hedge of contracts that would leave the least trend risk: on the scenarios, or with one path
    /// under the standard formula's shock. None for a hedge that does not move.
    let bestSize (book: SimulatedBook) (before: Hedged) (after: Hedged) : float option =
        let liability, hedge =
            if Projection.hasTrendRisk book.Reduced.Market.Projection then
                Sample.centred (Reduction.total book.Everyone book.Simulated.Trend),
                Sample.centred (Array.map2 (-) before.Net after.Net)
            else
                [| before.StandardRise |], [| before.StandardRise - after.StandardRise |]
        let size = Matrix.dot hedge hedge
        if size > 1e-12 * Matrix.dot liability liability then
            Some(Matrix.dot liability hedge / size)
        else
            None

    /// One less the ratio of two risks. None where the second is nothing beside the size of the book.
    let private reduction (size: float) (after: float) (before: float) : float option =
        if before > 1e-10 * size then Some(1.0 - after / before) else None

    let varianceReduction (before: Hedged) (after: Hedged) : float option =
        reduction (Sample.mean before.Net) (Sample.deviation after.Net) (Sample.deviation before.Net)
        |> Option.map (fun share -> 1.0 - pown (1.0 - share) 2)

    let effectiveness
        (regime: Regime)
        (book: SimulatedBook)
        (before: Hedged)
        (after: Hedged)
        : ByCapital<Effectiveness> =
        /// The standard deviation, value at risk and expected shortfall of the present value with the cost of capital.
        let risks (net: float[]) (capital: float[]) : float[] =
            let total = Array.copy net
            let costs = Capital.costs regime book.Reduced.Market.Pricer.Curve capital
            book.Outlook
            |> Array.iteri (fun t outlook -> Row.AddScaled(costs[t], ReadOnlySpan outlook, Span total))
            Row.Shift(-(Sample.mean total), ReadOnlySpan total, Span total)
            let tail = int (ceil (0.005 * float total.Length - 1e-9))
            let deviation, atRisk = Sample.deviation total, List.head (Sample.quantilesInPlace [ 0.995 ] total)
            [| deviation; atRisk; Sample.mean total[total.Length - tail ..] |]
        (before.Required, after.Required)
        ||> ByCapital.map2 (fun was now ->
            let shares = Array.map2 (reduction (Sample.mean before.Net)) (risks after.Net now) (risks before.Net was)
            { ByStandardDeviation = shares[0]; ByValueAtRisk = shares[1]; ByExpectedShortfall = shares[2] })
