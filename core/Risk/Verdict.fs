namespace Longevity.Core

/// How far mortality must stray from the best estimate for a hedge to be worth what it costs.
[<RequireQualifiedAccess>]
type BreakEven =
    {
        /// The factor on every future q at which the hedge is worth zero. None where none from 1/16 to 4 does that.
        Multiplier: float option
        /// What that factor adds to the cohort life expectancy at 65, in months, for the book's mix of sexes.
        Months: float option
        /// The chance that the hedge pays more than it costs. None where nothing about it is random.
        Chance: float option
    }

/// What a hedge's price implies, and the outcomes that it leaves.
[<RequireQualifiedAccess>]
type HedgeVerdict =
    {
        /// The best estimate of what the hedge pays the hedger.
        Received: float
        /// For a cover of the book's own payments, the cost as a share of that. None for contracts.
        Loading: float option
        /// The cost over the standard deviation that future rates give to those payments: the parameter at which the
        /// standard-deviation method would charge the same. None where the projection has one path.
        ImpliedSharpe: float option
        /// The yearly cost of capital at which the standard-formula capital that it frees would pay for it, under the
        /// study's regime. None where it frees none.
        ImpliedCostOfCapital: float option
        /// Where it breaks even.
        BreakEven: BreakEven
        /// The share of the standard deviation of the book's present value that it removes. None where there is none.
        RiskRemoved: float option
        /// The present value of all that is paid with the hedge (the pensions and its price, less what it pays) at the
        /// levels 0.5%, 5%, 50%, 95% and 99.5%, each with its level.
        Quantiles: (float * float) list
        /// The distribution of that present value, in bins that also span the unhedged book's.
        Distribution: Histogram
    }

/// Turns a hedge's cost into the terms that a buyer compares quotes by.
module internal Verdict =
    /// One less than the paths that the book's kernel values together.
    [<Literal>]
    let private Points = 31

    /// What the hedge is worth where every future q is multiplied by each of some factors.
    let private worthAt (received: (float * Holding)[]) (cost: float) (factors: float[]) : float[] =
        let ofHolding (multiple: float, holding: Holding) : float[] =
            let ahead = Capital.sharesAhead holding.Context 0
            Capital.rises holding factors.Length (fun k cell ->
                Rates.multiplied (1.0 + ahead[cell] * (factors[k] - 1.0)))
            |> Array.map ((*) multiple)
        received |> Array.map ofHolding |> Array.fold (Array.map2 (+)) (Array.create factors.Length -cost)

    /// The zero nearest to 1. A grid brackets it, and a finer one within that bracket finds it to about 1e-6.
    let private multiplier (received: (float * Holding)[]) (cost: float) : float option =
        let crossing (factors: float[]) : ((float * float) * (float * float)) option =
            Array.zip factors (worthAt received cost factors)
            |> Array.pairwise
            |> Array.filter (fun ((_, low), (_, high)) -> low * high <= 0.0 && low <> high)
            |> Array.sortBy (fun ((low, _), (high, _)) -> abs (log (low * high)))
            |> Array.tryHead
        if cost = 0.0 then
            Some 1.0
        else
            crossing (Array.init Points (fun k -> 2.0 ** (float (k - 20) / 5.0)))
            |> Option.bind (fun ((low, _), (high, _)) ->
                crossing (Array.init Points (fun k -> low + (high - low) * float k / float (Points - 1))))
            |> Option.map (fun ((low, atLow), (high, atHigh)) -> low + (high - low) * atLow / (atLow - atHigh))

    /// The months that a factor on every q adds to the expectancy at 65, with the sexes weighted by their pensions.
    /// On a basis that is scaled to experience, each sex has its members' mean multiplier, by pension. None where the
    /// projection does not reach that age.
    let monthsAt65 (reduced: Reduced) : float -> float option =
        let market, book = reduced.Market, reduced.Book
        let bySex =
            lazy
                let pensions, rated = Array.zeroCreate Book.sexes.Length, Array.zeroCreate Book.sexes.Length
                for row in book.Entries do
                    let lives, pension = book.Classes[row.Member], row.Lives * row.Yearly
                    pensions[lives.Gender] <- pensions[lives.Gender] + pension
                    rated[lives.Gender] <- rated[lives.Gender] + pension * reduced.RatingMultipliers[lives.Rating]
                let few = { market.Simulation with Paths = min market.Simulation.Paths 1024 }
                Array.zip3 Book.sexes pensions rated
                |> Array.filter (fun (_, pension, _) -> pension > 0.0)
                |> traverse (fun (sex, pension, scaled) ->
                    let onForce (q: float) = 1.0 - (1.0 - q) ** (scaled / pension)
                    Disclosure.cohortRates (Work.quiet market.Work) few market.Now sex market.Projection
                    |> Result.map (fun q -> pension / Array.sum pensions, Array.map onForce q))
        let gain (factor: float) (weight: float, q: float[]) : float =
            12.0
            * weight
            * (Disclosure.expectancy (Array.map (Rates.multiplied factor) q) - Disclosure.expectancy q)
        fun factor -> bySex.Value |> Result.toOption |> Option.map (Array.sumBy (gain factor))

    /// `relief` is the fall in the standard formula's risk margin, and `months` is `monthsAt65` of the book.
    let create
        (regime: Regime, book: SimulatedBook, months: float -> float option)
        (alone: Hedged, hedged: Hedged)
        (deal: PricedHedge)
        (relief: float)
        : HedgeVerdict =
        let cost, plan, paid = deal.Charge, deal.Plan, Array.map2 (-) alone.Net hedged.Net
        let least = 1e-10 * Sample.mean alone.Net
        let best, onRates =
            if plan.CededGroups.Length = 0 then
                hedged.Received
                |> Array.sumBy (fun (multiple, holding) -> multiple * holding.Context.BestEstimate.Value),
                Sample.deviation paid
            else
                deal.CoveredValue, plan.Ceded * Sample.deviation (Reduction.total plan.CededGroups book.Simulated.Trend)
        let total, factor = hedged.Net |> Array.map ((+) (best + cost)), multiplier hedged.Received cost
        let before, after = Sample.interval 0.9995 alone.Net, Sample.interval 0.9995 total
        { Received = best
          Loading = if deal.CoveredValue > 0.0 then Some(cost / best) else None
          ImpliedSharpe = if onRates > least then Some(cost / onRates) else None
          ImpliedCostOfCapital = if relief > least then Some(Capital.rate regime * cost / relief) else None
          BreakEven =
            { Multiplier = factor
              Months = Option.bind months factor
              Chance =
                if Sample.deviation paid > least then
                    Some(paid |> Array.averageBy (fun value -> if value > best + cost then 1.0 else 0.0))
                else
                    None }
          RiskRemoved = Scoring.varianceReduction alone hedged |> Option.map (fun share -> 1.0 - sqrt (1.0 - share))
          Quantiles = Liability.quantiles total
          Distribution =
            Sample.histogram { Low = min before.Low after.Low; High = max before.High after.High } None total }
