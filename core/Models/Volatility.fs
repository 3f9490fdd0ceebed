namespace Longevity.Core

open MathNet.Numerics.Distributions

/// How much the general level of mortality moved about one year.
[<Struct>]
type internal Volatility =
    {
        /// The variance of a lasting move in the level, in a year with no shock.
        Level: float
        /// The variance of the change in the trend.
        Trend: float
        /// The variance of the passing noise, in a year with no shock.
        Passing: float
        /// The probability that this year brought a shock.
        Shock: float
        /// The error in the year's forecast, in standard deviations; zero for a year with no data.
        Surprise: float
        /// The share of that error's variance that does not come from random deaths.
        Systematic: float
    }

/// Estimates the variances of the adaptive model, and finds its shocks, from the standardised mortality ratio of each
/// year. That series is a damped local linear trend with passing noise (Harvey, 1989). It is filtered at each point of
/// a grid of the three variances, and the points are averaged by their posterior probability.
module internal Volatility =
    /// A variance in a year that may have brought a shock. Only the square of that probability counts, since a slight
    /// chance of so large a variance would otherwise blur every calm year.
    let private withShock (deviation: float) (year: Volatility) (calm: float) : float =
        calm + year.Shock * year.Shock * deviation * deviation

    /// The noise that a weight below 1 adds to a year, as it does for the other models' indices.
    let private discounted (weight: float) (calm: float) : float =
        if weight > 0.0 then calm * (1.0 - weight) / weight else 0.0

    /// The variance of the year's lasting move, with any shock.
    let lasting (year: Volatility) : float = withShock AdaptivePriors.LastingShock year year.Level

    /// The variance of the year's passing noise, with any shock and the effect of its weight.
    let passing (weight: float) (year: Volatility) : float =
        withShock AdaptivePriors.Shock year year.Passing + discounted weight (year.Level + year.Passing)

    /// For each year with data: the logarithm of its deaths over those at the pooled rates, and its sampling variance.
    let private ratios (cells: Cells) (years: int) : (float * float) option[] =
        let ages = cells.Data.Ages.Count
        let pooled (values: float[]) (x: int) : float = Seq.sum (Seq.init years (fun t -> values[t * ages + x]))
        let rates = Array.init ages (fun x -> pooled cells.Deaths x / max 1e-300 (pooled cells.Exposure x))
        Array.init years (fun t ->
            let expected = Kernel.dot rates 0 cells.Exposure (t * ages) ages
            let deaths = Array.sum (Array.sub cells.Deaths (t * ages) ages) + 0.5 * cells.Data.Weights[t]
            if expected > 0.0 then Some(log (deaths / expected), 1.0 / deaths) else None)

    /// The variances at each point of the grid, and the logarithm of its prior probability. Each standard deviation is
    /// lognormal about its typical value, and the grid has steps of one prior standard deviation.
    let private grid: (Volatility * float)[] =
        let variance (typical: float) (spread: float) (z: float) : float = pown (typical * exp (spread * z)) 2
        let steps = [| -2.0 .. 3.0 |]
        [| for level in steps do
               for trend in steps do
                   for noise in steps ->
                       { Level = variance AdaptivePriors.Level 0.5 level
                         Trend = variance AdaptivePriors.Trend 0.35 trend
                         Passing = variance AdaptivePriors.Passing 0.6 noise
                         Shock = 0.0
                         Surprise = 0.0
                         Systematic = 0.0 },
                       -0.5 * (level * level + trend * trend + noise * noise) |]

    /// Filters the series at one point of the grid. Gives each year's findings and its log-likelihood.
    let private filter
        (data: Experience)
        (series: (float * float) option[])
        (point: Volatility)
        : (Volatility * float)[] =
        let phi, found = AdaptivePriors.Damping, Array.create series.Length (point, 0.0)
        let shockVariance = pown AdaptivePriors.Shock 2 + pown AdaptivePriors.LastingShock 2
        // The state is the level (l), the trend's gap from its long-run rate (g) and that rate (r).
        let mutable l, g, r =
            0.0, 0.0, -(Array.averageBy AdaptivePriors.longRun [| data.Ages.First .. data.Ages.Last |])
        let mutable ll, lg, lr = 100.0, 0.0, 0.0
        let mutable gg, gr, rr = point.Trend / (1.0 - phi * phi), 0.0, pown AdaptivePriors.LongRunDeviation 2
        let mutable started = false
        for t in 0 .. series.Length - 1 do
            l <- l + g + r
            g <- phi * g
            ll <- ll + gg + rr + 2.0 * (lg + lr + gr) + point.Level
            lg <- phi * (lg + gg + gr)
            lr <- lr + gr + rr
            gg <- phi * phi * gg + point.Trend
            gr <- phi * gr
            match series[t] with
            | None -> ()
            | Some(value, sampling) ->
                let error = value - l
                let calm = ll + point.Passing + discounted data.Weights[t] (point.Level + point.Passing) + sampling
                let wild = calm + shockVariance
                let chance = AdaptivePriors.shockChance (if t > 0 then (fst found[t - 1]).Shock else 0.0)
                // A shock's size is half-normal on each side, so the error after one is skew-normal.
                let up = Normal.CDF(0.0, 1.0, error * sqrt (shockVariance / (calm * wild)))
                let shocked =
                    2.0 * chance * (AdaptivePriors.ShocksUp * up + (1.0 - AdaptivePriors.ShocksUp) * (1.0 - up))
                // Both are relative to a normal density of the wider variance, so they cannot underflow together.
                let unshocked =
                    (1.0 - chance) * sqrt (wild / calm) * exp (-0.5 * error * error * (1.0 / calm - 1.0 / wild))
                if started then
                    found[t] <-
                        { point with
                            Shock = shocked / (shocked + unshocked)
                            Surprise = error / sqrt calm
                            Systematic = 1.0 - sampling / calm },
                        log ((shocked + unshocked) / sqrt wild) - 0.5 * error * error / wild
                started <- true
                let year = fst found[t]
                ll <- ll + lasting year - point.Level
                let total = ll + passing data.Weights[t] year + sampling
                let toLevel, toGap, toRate = ll / total, lg / total, lr / total
                l <- l + toLevel * error
                g <- g + toGap * error
                r <- r + toRate * error
                gg <- gg - toGap * lg
                gr <- gr - toGap * lr
                rr <- rr - toRate * lr
                lg <- lg - toLevel * lg
                lr <- lr - toLevel * lr
                ll <- ll - toLevel * ll
        found

    /// The sum of the values about each year, with weights that fall away on both sides.
    let private nearby (values: float[]) : float[] =
        let sums = Array.copy values
        for t in 1 .. values.Length - 1 do
            sums[t] <- values[t] + AdaptivePriors.Memory * sums[t - 1]
        let mutable later = 0.0
        for t in values.Length - 2 .. -1 .. 0 do
            later <- AdaptivePriors.Memory * (later + values[t + 1])
            sums[t] <- sums[t] + later
        sums

    /// The volatility of each of the first years of some cells. A year's rests on the years near it, so the epidemics
    /// and wars of the past do not set today's.
    let estimate (cells: Cells) (years: int) : Volatility[] =
        let series = ratios cells years
        let filtered = grid |> Array.map (fst >> filter cells.Data series)
        let evidence = filtered |> Array.map (Array.map snd >> nearby)
        Array.init years (fun t ->
            let weights, _ = Sample.softmax (grid |> Array.mapi (fun i (_, prior) -> prior + evidence[i][t]))
            let mean (figure: Volatility -> float) : float =
                let mutable sum = 0.0
                for i in 0 .. weights.Length - 1 do
                    sum <- sum + weights[i] * figure (fst (filtered[i][t]))
                sum
            { Level = mean _.Level
              Trend = mean _.Trend
              Passing = mean _.Passing
              Shock = mean _.Shock
              Surprise = mean _.Surprise
              Systematic = mean _.Systematic })

    /// The correlation of two populations' systematic moves: its posterior mean, from the years with no shock. The
    /// prior density is in proportion to ρ³ from 0 to 1, whose mean is 0.8.
    let correlation (one: Volatility[]) (other: Volatility[]) : float =
        let logLikelihood (rho: float) (a: Volatility) (b: Volatility) : float =
            let seen = rho * sqrt (a.Systematic * b.Systematic)
            let squares = a.Surprise * a.Surprise + b.Surprise * b.Surprise - 2.0 * seen * a.Surprise * b.Surprise
            -0.5 * (1.0 - max a.Shock b.Shock) * (log (1.0 - seen * seen) + squares / (1.0 - seen * seen))
        let points = Array.init 100 (fun i -> (float i + 0.5) / 100.0)
        points
        |> Array.map (fun rho -> 3.0 * log rho + Array.sum (Array.map2 (logLikelihood rho) one other))
        |> Sample.softmax
        |> fst
        |> Matrix.dot points
