namespace Longevity.Core

open System
open MathNet.Numerics.Distributions
open MathNet.Numerics.RootFinding

/// Multiples of some holdings, which together are a loss when they rise.
[<NoEquality; NoComparison>]
type internal Portfolio =
    {
        Multiples: float[]
        /// From a year and the variance of its loss from the trend, the variance of a normal that stands for the
        /// loss from its random deaths.
        StrainVariance: int -> float -> float
    }

/// The one-year value at risk, with no simulation. One year's news is a few standard normals, which move the rates
/// and the estimated drift. We stress them to their 99.5% point in the worst direction, and revalue (Hasofer and Lind,
/// 1974). That is exact where the loss is monotone in one normal, or linear in several.
module internal OneYear =
    let private reach: float = DeathStrain.reach

    /// For each year t from the valuation date, the central path of a holding as that year's news would move it. The
    /// first news is the year of data after the last, however long ago that was.
    let updates (context: PricingContext) : (int -> Factors list) option =
        let market = context.Market
        let firstNew = market.Projection.LastYear + 1
        context.Projected.OneYearUpdate
        |> Option.map (fun ofFirstYear ->
            let update = ofFirstYear firstNew
            fun t -> update (max firstNew (min firstNew market.Year + t)))

    /// For each year and each part of a mixture, a holding's rise at each of the points of news.
    let private risesAt (holding: Holding) (update: int -> Factors list) (points: float[][][][]) : float[][][] =
        let context = holding.Context
        let years = min points.Length (Capital.years holding)
        let rises = points |> Array.map (Array.map (fun each -> Array.zeroCreate each.Length))
        let ratesAt (t: int) : Block[] =
            let parts = update t
            points[t]
            |> Array.mapi (fun part each ->
                let factors = parts[min part (parts.Length - 1)]
                // The last path has no news.
                let normals, q = Block(factors.Size, each.Length + 1), Block(holding.Best.Length, each.Length + 1)
                each
                |> Array.iteri (fun k point ->
                    for d in 0 .. factors.Size - 1 do
                        normals[d, k] <- point[d])
                factors.Rates normals q
                // A later year's capital is on the expected survivors, so the years before it do not move.
                for cell in 0 .. q.Rows - 1 do
                    if t > 0 && context.Terms.Cells[cell].Year < context.Market.Year + t then
                        q.Row(cell).Fill q[cell, each.Length]
                q)
        // Several years go into one block, since a narrow one would waste the vector kernels.
        let batches =
            Array.chunkBySize
                (max 1 (RateScenarios.Width / (points[0] |> Array.sumBy (fun each -> each.Length + 1))))
                [| 0 .. years - 1 |]
        Work.run (Work.quiet context.Market.Work) batches.Length (fun () batch ->
            let blocks = Array.collect ratesAt batches[batch]
            let firsts = blocks |> Array.scan (fun first block -> first + block.Width) 0
            let joined = Block(holding.Best.Length, Array.last firsts)
            for k in 0 .. blocks.Length - 1 do
                for cell in 0 .. joined.Rows - 1 do
                    blocks[k].Read(cell).CopyTo(joined.Row(cell).Slice firsts[k])
            let values = holding.Revalue joined
            batches[batch]
            |> Array.collect (Array.get rises)
            |> Array.iteri (fun k target ->
                for point in 0 .. target.Length - 1 do
                    target[point] <- values[firsts[k] + point] - values[firsts[k + 1] - 1]))
        rises

    /// The 99.5% quantile of a mixture of normal losses, from the probability and the own quantile of each.
    let private mixed (weights: float[]) (quantiles: float[]) : float =
        let beyond (loss: float) =
            Array.fold2
                (fun sum weight own ->
                    if own > 0.0 then sum + weight * Normal.CDF(0.0, 1.0, -reach * loss / own) else sum)
                -0.005
                weights
                quantiles
        let most = Array.max quantiles
        if weights.Length = 1 then
            most
        elif beyond 0.0 <= 0.0 then
            0.0
        else
            most * Brent.FindRoot(Func<float, float>(fun share -> beyond (share * most)), 0.0, 1.001, 1e-12)

    /// For each portfolio and each year t from 0, the 99.5% rise in today's value from the news of year t.
    /// `updated` has each holding's updates.
    let rises
        (years: int)
        (holdings: Holding[])
        (updated: (int -> Factors list)[])
        (portfolios: Portfolio[])
        : float[][] =
        let firsts = updated |> Array.map (fun update -> Array.ofList (update 0))
        let parts = firsts[0]
        let sizes =
            Array.init parts.Length (fun part -> firsts |> Seq.choose (Array.tryItem part) |> Seq.map _.Size |> Seq.max)
        let axes =
            sizes
            |> Array.map (fun size ->
                Matrix.identity size
                |> Array.collect (fun axis -> [| Array.map ((*) reach) axis; Array.map ((*) -reach) axis |]))
        let evaluate (points: float[][][][]) : Portfolio -> int -> int -> int -> float =
            let each = Array.map2 (fun holding update -> risesAt holding update points) holdings updated
            fun portfolio t part point ->
                Array.fold2
                    (fun sum multiple (rises: float[][][]) -> sum + multiple * rises.[t].[part].[point])
                    0.0
                    portfolio.Multiples
                    each
        let onAxes = evaluate (Array.create years axes)
        let slopes (portfolio: Portfolio) (t: int) (part: int) : float[] =
            Array.init sizes[part] (fun d ->
                (onAxes portfolio t part (2 * d) - onAxes portfolio t part (2 * d + 1)) / (2.0 * reach))
        /// The worst news, and the loss from random deaths that goes with it.
        let worstPoint (portfolio: Portfolio) (t: int) (part: int) : float[] * float =
            let slope = slopes portfolio t part
            let trend = Matrix.dot slope slope
            let strain = portfolio.StrainVariance t trend
            let scale = if trend + strain > 0.0 then reach / sqrt (trend + strain) else 0.0
            Array.map ((*) scale) slope, scale * strain
        let worst = Array.zeroCreate years
        Work.run (Work.quiet holdings[0].Context.Market.Work) years (fun () t ->
            worst[t] <-
                Array.init parts.Length (fun part -> portfolios |> Array.map (fun each -> worstPoint each t part)))
        let atWorst = evaluate (worst |> Array.map (Array.map (Array.map fst)))
        let quantile (place: int) (t: int) (part: int) : float =
            let portfolio = portfolios[place]
            let loss = atWorst portfolio t part place + snd worst.[t].[part].[place]
            // Where a hedge cancels the slope, the curvature along an axis can be the greater loss.
            Seq.init (2 * sizes[part]) (onAxes portfolio t part) |> Seq.fold max (max 0.0 loss)
        Matrix.init portfolios.Length years (fun place t ->
            mixed (parts |> Array.map _.Weight) (Array.init parts.Length (quantile place t)))
