namespace Longevity.Core

open System

/// A contract's present values by the year from the valuation date in which they are paid.
module internal YearlyValues =
    /// The year from the valuation date, counted from 0, in which each payment falls.
    let private yearsOf (context: PricingContext) : int[] =
        context.Terms.Dates
        |> Array.map (fun date -> max 0 (int (ceil (date - context.Market.Now - 1e-9)) - 1))

    /// The present values by year of a contract's payments on each date.
    let ofFlows (context: PricingContext) (flows: float[]) : float[] =
        let years = yearsOf context
        let sums = Array.zeroCreate (Array.max years + 1)
        flows |> Array.iteri (fun k flow -> sums[years[k]] <- sums[years[k]] + flow * context.Discounts[k])
        sums

    /// The present values of a contract's floating payments, by year and by path of some scenarios of its cells.
    let floating (context: PricingContext) (projected: RateScenarios) : float[][] =
        let market, years = context.Market, yearsOf context
        let start () : Block -> Block -> unit =
            let flows = Block(years.Length, RateScenarios.Width)
            fun q sums ->
                context.Terms.Floating q flows
                Array.Clear sums.Data
                for k in 0 .. years.Length - 1 do
                    Row.AddScaled(context.Discounts[k], flows.Read k, sums.Row years[k])
        Scenarios.collect (Work.quiet market.Work) market.Simulation projected (Array.max years + 1) start
