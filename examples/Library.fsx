// Loads the library from a build of this project: run `dotnet build` first.
// In a script of your own, this one line does the same: #r "nuget: Longevity.Core"
#I "../cli/bin/Debug/net10.0"
#r "MathNet.Numerics.dll"
#r "Longevity.Core.dll"

open Longevity.Core

let ok = Problem.orRaise

/// Synthetic males: they describe no real people.
let data =
    ok (Experience.select { First = 60; Last = 95 } { First = 1970; Last = 2019 } (Synthetic.population Male))

/// A pricer at 3% on a model's projection of them.
let pricerFor (model: Model) : Pricer =
    let fit = ok (Fit.estimate FitOptions.defaults model data)
    Pricer.create
        (ok (FittedProjection.create Dynamics.defaults Closure.DenuitGoderniaux fit))
        (ok (DiscountCurve.flat 0.03))
