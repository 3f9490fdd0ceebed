namespace Longevity.Core

open System

/// The rules for the risk margin: c Σ max(λᵗ, floor) SCR(t) v(t + 1), from t = 0.
[<RequireQualifiedAccess>]
type Regime =
    /// c = 6%, with no taper.
    | Solvency2
    /// c = 4.75%, λ = 0.96 and a floor of 0.5.
    | Solvency2From2027
    /// c = 4%, λ = 0.9 and a floor of 0.25.
    | SolvencyUk

/// A figure under each model of capital.
type ByCapital<'T> =
    {
        /// The rise in the best estimate when every q below 1 falls by 20% for good.
        StandardFormula: 'T
        /// The 99.5% quantile of the rise in the best estimate over one year.
        OneYear: 'T
    }

module internal ByCapital =
    let map (change: 'T -> 'U) (figures: ByCapital<'T>) : ByCapital<'U> =
        { StandardFormula = change figures.StandardFormula; OneYear = change figures.OneYear }

    let map2 (join: 'T -> 'U -> 'V) (first: ByCapital<'T>) (second: ByCapital<'U>) : ByCapital<'V> =
        { StandardFormula = join first.StandardFormula second.StandardFormula
          OneYear = join first.OneYear second.OneYear }

/// A contract or a book, ready to be revalued under shocks to its best-estimate rates.
[<NoEquality; NoComparison>]
type internal Holding =
    {
        Context: PricingContext
        /// The rise in the best estimate when the standard formula shocks every path.
        Shock: Lazy<float>
        /// The q that stand for the best estimate.
        Best: float[]
        /// The expected present value, where each path of a block stands in for the best-estimate rates.
        Revalue: Block -> float[]
    }

/// The standard formula, and the cost of holding capital.
module internal Capital =
    let regimes: Regime list = [ Regime.Solvency2; Regime.Solvency2From2027; Regime.SolvencyUk ]

    /// The scenarios that revalue an option. Its value lies in their spread, which one path would lose.
    [<Literal>]
    let private OptionPaths = 2048

    let private spreadAround (context: PricingContext) (best: float[]) : Block -> float[] =
        let market = context.Market
        let simulation = { market.Simulation with Paths = OptionPaths }
        let scenarios =
            Scenarios.collect Work.serial simulation context.Projected best.Length (fun () q kept ->
                q.Data.CopyTo(kept.Data, 0))
        fun q ->
            let moved = Block(best.Length, OptionPaths)
            Array.init q.Width (fun path ->
                for cell in 0 .. best.Length - 1 do
                    let ratio = if best[cell] > 0.0 then q[cell, path] / best[cell] else 1.0
                    for k in 0 .. OptionPaths - 1 do
                        moved[cell, k] <- Rates.multiplied ratio (scenarios[cell][k])
                Sample.mean (context.ValuesOn moved))

    /// What is left of each q below 1 after the standard formula's shock.
    [<Literal>]
    let Shocked = 0.8

    /// For each cell, the share of its calendar year that is still to come after t years. A pension that starts now
    /// reads only time that is still to come.
    let sharesAhead (context: PricingContext) (t: int) : float[] =
        let from = context.Market.Now + float t
        let isAllAhead = context.Terms.PensionFrom |> Option.exists (fun start -> start >= from)
        context.Terms.Cells
        |> Array.map (fun cell -> if isAllAhead then 1.0 else Math.Clamp(float (cell.Year + 1) - from, 0.0, 1.0))

    /// For each cell, what the standard formula's shock after t years multiplies its q by.
    let private shockFactors (context: PricingContext) (t: int) : float[] =
        sharesAhead context t |> Array.map (fun ahead -> 1.0 - (1.0 - Shocked) * ahead)

    let private shock (context: PricingContext) : float =
        let projected = RateScenarios.scale (shockFactors context 0) context.Projected
        PricingContext(context.Market, context.Terms, context.Discounts, projected).BestEstimate.Value
        - context.BestEstimate.Value

    let hold (context: PricingContext) : Result<Holding, Problem> =
        let isOption = context.Terms.Payoff = Payoff.Option || context.Terms.Payoff = Payoff.Layer
        context.BestPath
        |> Result.map (fun best ->
            { Context = context
              Shock = lazy shock context
              Best = best
              Revalue =
                if isOption && context.Market.Projection.Stochastic then
                    spreadAround context best
                else
                    context.ValuesOn })

    /// The years, from the valuation year, in which a holding has rates.
    let years (holding: Holding) : int =
        max 1 ((holding.Context.Terms.Cells |> Array.maxBy _.Year).Year - holding.Context.Market.Year + 1)

    /// The rise in the present value when each of several changes is made to the best-estimate q below 1.
    let rises (holding: Holding) (changes: int) (change: int -> int -> float -> float) : float[] =
        let cells = holding.Context.Terms.Cells
        let q = Block(cells.Length, changes + 1)
        for cell in 0 .. cells.Length - 1 do
            q.Row(cell).Fill holding.Best[cell]
            if holding.Best[cell] < 1.0 then
                for k in 0 .. changes - 1 do
                    q[cell, k] <- change k cell holding.Best[cell]
        let values = holding.Revalue q
        Array.init changes (fun k -> values[k] - values[changes])

    /// For each year t from 0, the rise in today's value when every q from time t on falls by 20%. The shock is
    /// made on every path now, and on the expected survivors later.
    let standardRises (count: int) (holding: Holding) : float[] =
        let context = holding.Context
        let factors = Array.init count (shockFactors context)
        let found = rises holding count (fun t cell q -> q * factors[t][cell])
        if context.Market.Projection.Stochastic && context.Terms.Payoff <> Payoff.Rates then
            found[0] <- holding.Shock.Value
        found

    /// Capital at each time from the rises in today's value. A fall needs none.
    let required (curve: DiscountCurve) (rises: float[]) : float[] =
        rises |> Array.mapi (fun t rise -> max 0.0 rise / DiscountCurve.factor curve (float t))

    /// The yearly cost of capital, the taper and the taper's floor.
    let private rules (regime: Regime) : float * float * float =
        match regime with
        | Regime.Solvency2 -> 0.06, 1.0, 1.0
        | Regime.Solvency2From2027 -> 0.0475, 0.96, 0.5
        | Regime.SolvencyUk -> 0.04, 0.9, 0.25

    let rate (regime: Regime) : float =
        let yearly, _, _ = rules regime
        yearly

    /// The present cost of holding each year's capital.
    let costs (regime: Regime) (curve: DiscountCurve) (capital: float[]) : float[] =
        let rate, taper, least = rules regime
        capital
        |> Array.mapi (fun t held ->
            rate * Math.Max(pown taper t, least) * held * DiscountCurve.factor curve (float (t + 1)))

    let margin (regime: Regime) (curve: DiscountCurve) (capital: float[]) : float =
        Array.sum (costs regime curve capital)
