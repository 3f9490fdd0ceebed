namespace Longevity.Core

open System
open System.Collections.Generic
open MathNet.Numerics.Distributions
open MathNet.Numerics.RootFinding

/// The loss from one year's random deaths: the reserves that were expected to be released, less those that are. It is
/// far from normal where few deaths are expected, since no year can do worse than have none.
module internal DeathStrain =
    /// The level of the one-year capital, in standard deviations of a normal.
    let reach: float = Normal.InvCDF(0.0, 1.0, 0.995)

    /// Below this sum of absolute third moments over σ³, the Cornish-Fisher quantile is within 3% even for equal
    /// lives with no trend risk, whose loss moves in whole deaths.
    [<Literal>]
    let private NearlyNormal = 0.15

    /// Merges the releases whose sizes are within 9% of one another.
    let merge (releases: seq<Release>) : Release[] =
        let bins = SortedDictionary<int, struct (float * float * float * float)>()
        for each in releases do
            if each.ExpectedDeaths > 0.0 && each.Released > 0.0 then
                let bin, deaths = int (floor (8.0 * Math.Log2 each.Released)), each.ExpectedDeaths
                let struct (count, chances, sizes, members) = snd (bins.TryGetValue bin)
                bins[bin] <-
                    struct (count + deaths,
                            chances + deaths * each.DeathChance,
                            sizes + deaths * each.Released,
                            members + deaths * each.OfMembers)
        [| for struct (count, chances, sizes, members) in bins.Values ->
               { ExpectedDeaths = count
                 DeathChance = chances / count
                 Released = sizes / count
                 OfMembers = members / count } |]

    /// The deaths of one kind as a binomial: the whole lives at risk, and each one's chance.
    let private binomial (release: Release) : float * float =
        let lives = max 1.0 (ceil (release.ExpectedDeaths / release.DeathChance - 1e-6))
        lives, min (1.0 - 1e-12) (release.ExpectedDeaths / lives)

    let private mean (release: Release) : float = release.ExpectedDeaths * release.Released

    let private variance (release: Release) : float = mean release * release.Released * (1.0 - snd (binomial release))

    /// Adds one kind of deaths to the distribution of the total release, on a lattice. A size between two points is
    /// shared between them, and what falls past the last point is dropped.
    let private convolve (step: float) (chances: float[]) (release: Release) : float[] =
        let (lives, chance), next = binomial release, Array.zeroCreate chances.Length
        let shift (points: int) (weight: float) : unit =
            if points < next.Length then
                Kernel.addScaled weight chances 0 next points (next.Length - points)
        let mutable logWeight = lives * log (1.0 - chance)
        let mutable deaths = 0.0
        while deaths <= lives && deaths * release.Released < step * float next.Length do
            if logWeight > -25.0 then
                let position = deaths * release.Released / step
                shift (int position) (exp logWeight * (1.0 - position % 1.0))
                shift (int position + 1) (exp logWeight * (position % 1.0))
            logWeight <- logWeight + log ((lives - deaths) / (deaths + 1.0) * chance / (1.0 - chance))
            deaths <- deaths + 1.0
        next

    /// The 99.5% quantile of the strain plus a normal loss, from the distribution itself. `size` is the order of the
    /// answer over `reach`. Releases that are small beside it join the normal.
    let private byConvolution (size: float) (normalVariance: float) (releases: Release[]) : float =
        let large, small = releases |> Array.partition (fun each -> each.Released > 0.04 * size)
        let expected, deviation = Array.sumBy mean large, sqrt (normalVariance + Array.sumBy variance small)
        let range = expected + 4.0 * deviation
        let step = max (size / 64.0) (range / 4096.0)
        let none = Array.init (int (range / step) + 2) (fun point -> if point = 0 then 1.0 else 0.0)
        let chances = Array.fold (convolve step) none large
        let spread = max deviation (1e-9 * step)
        let beyond (loss: float) : float =
            let mutable sum = -0.005
            for point in 0 .. chances.Length - 1 do
                let z = (expected - float point * step - loss) / spread
                if chances[point] > 0.0 && z > -8.0 then
                    sum <- sum + chances[point] * (if z > 8.0 then 1.0 else Normal.CDF(0.0, 1.0, z))
            sum
        if beyond 0.0 <= 0.0 then
            0.0
        else
            size
            * Brent.FindRoot(
                Func<float, float>(fun sizes -> beyond (sizes * size)),
                0.0,
                (range + step) / size,
                1e-7,
                200
            )

    /// The variance of the normal strain that would give the same 99.5% loss as these releases do, beside a normal
    /// loss from the trend, over their true variance.
    let normalEquivalent (trendVariance: float) (releases: Release[]) : float =
        let strain = Array.sumBy variance releases
        let deviation = sqrt (trendVariance + strain)
        let third (factor: float -> float) : float =
            releases
            |> Array.sumBy (fun each -> variance each * each.Released * factor (snd (binomial each)) / pown deviation 3)
        if strain <= 1e-12 * trendVariance || strain = 0.0 then
            1.0
        else
            let quantile =
                if third (fun chance -> pown chance 2 + pown (1.0 - chance) 2) < NearlyNormal then
                    deviation * (reach - (reach * reach - 1.0) / 6.0 * third (fun chance -> 1.0 - 2.0 * chance))
                else
                    let size = min deviation (sqrt trendVariance + Array.sumBy mean releases / reach)
                    byConvolution size trendVariance releases
            max 0.0 (pown (quantile / reach) 2 - trendVariance) / strain
