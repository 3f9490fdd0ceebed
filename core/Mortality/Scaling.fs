namespace Longevity.Core

open MathNet.Numerics
open MathNet.Numerics.RootFinding

/// A standard table, scaled to a scheme's own experience.
[<NoEquality; NoComparison>]
type Scaling =
    {
        /// The standard table with every central rate multiplied by the ratio, so that it expects the actual deaths.
        Scaled: LifeTable
        /// The deaths, with the years' weights.
        Actual: float
        /// The deaths that the standard table expects: exposure times its central rates.
        Expected: float
        /// Actual over expected.
        Ratio: float
        /// The ratio's exact 95% Poisson interval. It holds for counts of lives, not for amounts.
        Interval: Interval
    }

/// Compares experience with a standard table.
[<RequireQualifiedAccess>]
module Scaling =
    /// The quantile of a gamma variable with unit scale. Past a shape of 1e5 the Wilson-Hilferty formula is as good.
    let private gammaQuantile (shape: float) (probability: float) : float =
        if shape > 1e5 then
            let z = Distributions.Normal.InvCDF(0.0, 1.0, probability)
            shape * pown (1.0 - 1.0 / (9.0 * shape) + z / (3.0 * sqrt shape)) 3
        elif shape < 0.2 && probability < 0.5 then
            // Here it is so near zero that the first term of its series is exact to eight figures.
            (probability * SpecialFunctions.Gamma(shape + 1.0)) ** (1.0 / shape)
        else
            let miss (x: float) = SpecialFunctions.GammaLowerRegularized(shape, x) - probability
            Bisection.FindRoot(miss, 0.0, shape + 5.0 * sqrt shape + 10.0, 1e-8, 200)

    /// The exact 95% Poisson interval of actual over expected deaths.
    let internal interval (actual: float) (expected: float) : Interval =
        { Low = gammaQuantile actual 0.025 / expected
          High = gammaQuantile (actual + 1.0) 0.975 / expected }

    /// Scales the table to the experience, pooled over its years. Ages at which the table has q = 1 are left out.
    let toExperience (data: Experience) (table: LifeTable) : Result<Scaling, Problem> =
        result {
            let! pooled = Pooled.ofExperience data
            do! Check.within "ages" table.TableAges pooled.PooledAges
            let q = Array.sub table.Q (pooled.PooledAges.First - table.TableAges.First) pooled.Died.Length
            let total (term: int -> float) =
                Array.init q.Length (fun i -> if q[i] < 1.0 then term i else 0.0) |> Array.sum
            let actual = total (Array.get pooled.Died)
            let expected = total (fun i -> pooled.Exposed[i] * Rates.mOfQ q[i])
            do!
                Check.that
                    (actual >= 1.0 && expected > 0.0)
                    "data"
                    $"%g{actual} deaths against %g{expected} expected give no ratio to scale by"
                    "give more experience"
            let ratio = actual / expected
            return
                { Scaled = { table with Q = table.Q |> Array.map (fun rate -> 1.0 - (1.0 - rate) ** ratio) }
                  Actual = actual
                  Expected = expected
                  Ratio = ratio
                  Interval = interval actual expected }
        }
