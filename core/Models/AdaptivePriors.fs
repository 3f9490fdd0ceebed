namespace Longevity.Core

open MathNet.Numerics.LinearAlgebra

/// What the adaptive model assumes before it sees any data. Every figure is on the scale of ln m, and none depends on
/// the country or the date.
module internal AdaptivePriors =
    /// The typical standard deviation of a year's lasting move in the level.
    [<Literal>]
    let Level = 0.01

    /// The same for a year's change in the trend.
    [<Literal>]
    let Trend = 0.0025

    /// The same for a year's passing noise, such as a hard winter.
    [<Literal>]
    let Passing = 0.01

    /// The share of the trend's gap from its long-run rate that is left a year later: it halves in eight years.
    [<Literal>]
    let Damping = 0.92

    /// The standard deviation of the long-run improvement.
    [<Literal>]
    let LongRunDeviation = 0.005

    /// The expected long-run improvement: 1.75% a year up to age 85, falling linearly to nothing at 110.
    let longRun (age: int) : float = 0.0175 * max 0.0 (min 1.0 (float (110 - age) / 25.0))

    /// What the standard deviations of the trend and of the long-run rate are multiplied by, for each index but the
    /// first. Ages improve at different rates, but less so than decades do.
    let trendScale (index: int) : float = if index = 0 then 1.0 else 0.5

    /// The chance that a year brings a shock, such as an epidemic, from the probability that the year before did. It is
    /// 1 in 10 after a calm year, and 1 in 3 after a shock.
    let shockChance (before: float) : float = (1.0 - before) / 10.0 + before / 3.0

    /// The share of shocks that raise mortality.
    [<Literal>]
    let ShocksUp = 0.95

    /// The standard deviation of the part of a shock that passes.
    [<Literal>]
    let Shock = 0.1

    /// The standard deviation of the part that lasts.
    [<Literal>]
    let LastingShock = 0.01

    /// The weight of a year in the volatility of the year next to it. About twenty years on each side count.
    [<Literal>]
    let Memory = 0.95

    /// The standard deviation of a year's lasting move at a single age.
    [<Literal>]
    let AgeDrift = 0.004

    /// The standard deviation of a cell's own error, beyond that of its random deaths.
    [<Literal>]
    let CellNoise = 0.01

    /// The cohort effect is the AR(2) with the roots 0.95 and 0.5: smooth, and slow to return to zero.
    let cohortAr: float[] = [| 0.95 + 0.5; -0.95 * 0.5 |]

    /// The standard deviation of its innovations.
    [<Literal>]
    let Cohort = 0.01

    /// The share of its effect that a cohort has at an age. It rises linearly from nothing at birth to all at 50, and
    /// falls from all at 70 to nothing at 110. Otherwise the fall in child deaths would pass for a cohort effect, and a
    /// generation's excess deaths in middle age would stay with it to the end of life.
    let cohortWeight (age: int) : float = max 0.0 (min 1.0 (min (float age / 50.0) (float (110 - age) / 40.0)))

    /// The stationary autocovariances of the cohort effect, from lag 0.
    let cohortAutocovariances (count: int) : float[] =
        let one, two = cohortAr[0], cohortAr[1]
        let variance = Cohort * Cohort * (1.0 - two) / ((1.0 + two) * (pown (1.0 - two) 2 - one * one))
        (variance, one * variance / (1.0 - two))
        |> Seq.unfold (fun (now, next) -> Some(now, (next, one * next + two * now)))
        |> Seq.take count
        |> Array.ofSeq

    /// The expected first age curve: Gompertz's, rising by a tenth a year from 2% at 65.
    let ageCurve (age: int) : float = log 0.02 + 0.1 * float (age - 65)

    /// The covariance of that curve. Its level is all but free and its slope is loose. It bends little at adult ages,
    /// so that thin data still gives rates that rise with age.
    let ageCurveCovariance (ages: IntRange) : float[][] =
        let bend (age: int) : float =
            if age <= 1 then 3.0
            elif age <= 5 then 0.5
            elif age < 30 then 0.1
            else 0.005
        let loadings (age: int) : float[] =
            [| yield 2.0
               yield 0.03 * float (ages.Last - age)
               for knot in ages.First + 1 .. ages.Last - 1 -> bend knot * float (max 0 (knot - age)) |]
        let each = Array.map loadings [| ages.First .. ages.Last |]
        Matrix.timesTransposed each each

    /// The age functions of the indices: a constant, and then the principal components of a smooth random curve whose
    /// correlation between ages d apart is exp(-(d / 25)² / 2). Those with a variance of 0.002 or more at the average
    /// age are kept, which gives three indices on 35 ages and five on 100.
    let shapes (ages: IntRange) : float[][] =
        let count = ages.Count
        let kernel = Matrix.init count count (fun x y -> exp (-0.5 * pown (float (x - y) / 25.0) 2))
        let means = Array.map Array.average kernel
        let overall = Array.average means
        let centred (x: int) (y: int) : float = kernel[x][y] - (means[x] + means[y]) + overall
        let found = CreateMatrix.Dense<float>(count, count, centred).Evd Symmetricity.Symmetric
        [| Array.create count 1.0
           for k in count - 1 .. -1 .. 0 do
               let variance, vector = found.EigenValues[k].Real, found.EigenVectors.Column(k).ToArray()
               if variance >= 0.002 * float count then
                   vector |> Array.map ((*) (System.Math.CopySign(sqrt variance, Array.last vector))) |]

    let shapeName (index: int) : string = if index = 0 then "constant" else $"smooth shape %d{index}"
