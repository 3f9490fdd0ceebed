module Longevity.Core.Tests.RefitTests

open FsCheck.FSharp
open Longevity.Core
open Longevity.Core.Tests.ModelCases
open MathNet.Numerics.Statistics
open Xunit

[<Seeded>]
let ``a refit equals a fit from scratch to the same deaths`` () =
    let single = anyPreset |> Gen.filter (fun model -> model.Name <> "rh")
    forAll (Gen.zip3 single selections (Gen.choose (0, 1000))) (fun (model, data, index) ->
        let refit = ok (Refit.start (fitOf model data) () 7 index)
        let fresh = fitOf model { data with Deaths = (snd refit.Redrawn.Value).Value }
        Array.iter2 (near 1e-5) fresh.Theta refit.Theta)

[<Fact>]
let ``a refit depends on its seed and index alone`` () =
    for model in [ Model.leeCarter; Model.renshawHaberman; Model.m7 ] do
        let worker = Refit.start (fitOf model small)
        let used = worker ()
        let others = [ (ok (used 1 4)).Theta; (ok (used 2 5)).Theta ]
        let expected = (ok (worker () 1 5)).Theta
        Assert.Equal<float>(expected, (ok (used 1 5)).Theta)
        Assert.All(others, fun other -> Assert.NotEqual<float>(expected, other))

[<Theory>]
[<InlineData(false)>]
[<InlineData(true)>]
let ``refits centre on the fit, with the noise of its deaths`` (logit: bool) =
    let data = ok (Experience.select (range 95 99) (range 2010 2019) males)
    let level = Model.create "level" [ AgeFunctions.constant ] |> Model.withoutStaticAge
    let fit = fitOf (Model.withLink (if logit then Logit else Log) level) data
    let worker = Refit.start fit ()
    let rates = Array.init 1500 (fun index -> (Fit.q 97 2019 (ok (worker 1 index))).Value)
    let q, deaths =
        (Fit.q 97 2019 fit).Value, List.sum [ for age in 95..99 -> fst (Experience.cell age 2019 data).Value ]
    let deviation = (if logit then q * (1.0 - q / 2.0) else -(1.0 - q) * log (1.0 - q)) / sqrt deaths
    near (4.0 * deviation / sqrt 1500.0) q (rates.Mean())
    close 0.07 deviation (rates.StandardDeviation())

[<Fact>]
let ``refits that start from observed rates centre on those, and not on the fitted ones`` () =
    let fit =
        fitOf
            Model.leeCarter
            (small
             |> altered (fun age year (deaths, exposure) ->
                 Some((if (age, year) = (70, 2019) then 1.2 * deaths else deaths), exposure)))
    let worker, dynamics = Refit.start fit (), { Dynamics.defaults with JumpOff = JumpOff.Observed }
    let starts = Array.init 200 (fun index -> fst (moments (gaussianOf dynamics (ok (worker 1 index))) 70 2019))
    let deaths, exposure = (Experience.cell 70 2019 fit.Data).Value
    near 0.005 (log (deaths / exposure)) (starts.Mean())
    Assert.InRange(starts.StandardDeviation() * sqrt deaths, 0.8, 1.4)
