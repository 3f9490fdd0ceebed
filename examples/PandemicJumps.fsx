// A projection of your own: Lee-Carter with pandemics, after Chen and Cox (2009). In any year the index may jump, and
// the jump is gone a year later. Run it with: dotnet fsi examples/PandemicJumps.fsx
#load "Library.fsx"

open System
open Longevity.Core
open Library

let fit = ok (Fit.estimate FitOptions.defaults Model.leeCarter (Synthetic.population Male))
let parameters = Fit.parameters fit
let walk = (Projection.estimates (ok (FittedProjection.create Dynamics.defaults Closure.None fit))).Value
let level, loading = Array.ofList parameters.StaticByAge, Array.ofList parameters.Periods.Head.ByAge
let lastYear, lastIndex = List.last parameters.Periods.Head.Series
let ages, years = { First = 50; Last = 100 }, { First = lastYear + 1; Last = lastYear + 80 }

/// With this chance each year, death rates rise by about 15%, give or take 5%. The figures are for illustration.
let withPandemics (chance: float) : Projection =
    let path (seed: int) (number: int) : int -> int -> float =
        let random = ScenarioProjection.random seed number
        let normal () = sqrt (-2.0 * log (1.0 - random.NextDouble())) * cos (2.0 * Math.PI * random.NextDouble())
        let step _ = walk.Drift.Head + sqrt walk.Covariance.Head.Head * normal ()
        let trend = Array.init years.Count step |> Array.scan (+) lastIndex
        let jump _ = if random.NextDouble() < chance then (0.15 + 0.05 * normal ()) / Array.average loading else 0.0
        let index = Array.map2 (+) trend[1..] (Array.init years.Count jump)
        fun age year ->
            1.0 - exp -(exp (level[age - ages.First] + loading[age - ages.First] * index[year - years.First]))
    ok (ScenarioProjection.ofFunction "Lee-Carter with pandemics" Closure.DenuitGoderniaux ages years path)

let method = ok (StandardDeviation.create (Given [ 0.25 ]))
let forward = ok (QForward.create { First = 70; Last = 70 } (lastYear + 5) 1e8 None)
let annuity = ok (Annuity.create (Pension.level 70.0 Male 1e4) None None)

for chance in [ 0.0; 0.05 ] do
    let pricer = Pricer.create (withPandemics chance) (ok (DiscountCurve.flat 0.03))
    let price contract = ok (Pricer.price Work.serial method contract pricer)
    printfn
        $"chance %.2f{chance}: q-forward premium %.0f{(price forward).RiskPremium}, annuity %.0f{(price annuity).Price}"
