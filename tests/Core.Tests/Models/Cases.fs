/// Data and models that the tests of fits and dynamics share.
module Longevity.Core.Tests.ModelCases

open FsCheck.FSharp
open Longevity.Core

let males = Synthetic.population Male

/// 20 ages by 30 years.
let small = ok (Experience.select (range 65 84) (range 1990 2019) males)

let presets =
    [ Model.leeCarter
      Model.cbd
      Model.apc
      Model.renshawHaberman
      Model.m6
      Model.m7
      Model.m8 110.0
      Model.cbdx
      Model.reducedPlat
      Model.plat ]

let twoFitted = Model.create "two-fitted" [ AgeFunction.Fitted; AgeFunction.Fitted ]

let mixed = Model.create "mixed" [ AgeFunctions.constant; AgeFunction.Fitted ]

let named name = twoFitted :: mixed :: presets |> List.find (fun model -> model.Name = name)

let fitOf model data = ok (Fit.estimate FitOptions.defaults model data)

let clipped model data = ok (Fit.estimate { Clip = Some 3 } model data)

let weighted weights data = ok (Experience.withWeights weights data)

let deviance fit = (Diagnostics.goodness fit).Deviance

/// The data with each cell's deaths and exposure changed.
let altered (change: int -> int -> float * float -> (float * float) option) (data: Experience) =
    ok (
        Experience.create data.Ages data.Years (fun age year ->
            Experience.cell age year data |> Option.bind (change age year))
    )

/// Parts of the synthetic population, from 12 by 14 cells to 18 by 20.
let selections =
    gen {
        let! age, ages = Gen.zip (Gen.choose (50, 80)) (Gen.choose (12, 18))
        let! year, years = Gen.zip (Gen.choose (1970, 1999)) (Gen.choose (14, 20))
        return ok (Experience.select (range age (age + ages - 1)) (range year (year + years - 1)) males)
    }

let anyPreset = Gen.map2 Model.withLink (Gen.elements [ Log; Logit ]) (Gen.elements presets)

/// A fit whose one index is the series, up to a constant, ending in `last`. At age 70, ln m = -4 + change / 100.
let withIndex (last: int) (weights: (int * float) list) (series: float list) =
    let first = last - series.Length + 1
    let cell age year =
        let rate = exp (-4.0 + 0.1 * float (age - 70) + 0.01 * (series[year - first] - series.Head))
        Some(1e6 * rate, 1e6)
    let unit = Model.create "unit" [ AgeFunction.Given("hundredth", fun _ _ -> 0.01) ]
    ok (Experience.create (range 70 72) (range first last) cell) |> weighted weights |> fitOf unit

let internal gaussianOf dynamics fit =
    let gaussian, _, _ = ok (Dynamics.gaussian dynamics fit)
    gaussian

let estimatesOf dynamics fit =
    let _, estimates, _ = ok (Dynamics.gaussian dynamics fit)
    estimates

let warningsOf dynamics fit =
    let _, _, warnings = ok (Dynamics.gaussian dynamics fit)
    String.concat " " warnings

/// The covariance of the state in a year, by the plain recursion.
let internal stateVariance (period: PeriodProcess) (year: int) =
    let square (matrix: float[][]) = Matrix.timesTransposed matrix matrix
    let step state _ =
        Matrix.timesTransposed (Matrix.timesTransposed period.Transition state) period.Transition
        |> Array.map2 (Array.map2 (+)) (square period.Shock)
    List.fold step (square period.Start) [ period.Origin + 1 .. year ]

/// The mean and the variance of a cell's projected predictor.
let internal moments (gaussian: GaussianModel) (age: int) (year: int) =
    let predictor = gaussian.Predictors[0]
    let x = age - predictor.FittedAges.First
    let loadings = predictor.Loadings |> Array.map (Array.item x)
    let mean = predictor.Static[x] + Matrix.dot loadings (gaussian.Period.Mean year)
    let variance = Matrix.dot loadings (Matrix.apply (stateVariance gaussian.Period year) loadings)
    match predictor.Cohort with
    | None -> mean, variance
    | Some cohort ->
        let weights = cohort.Process.Weights(year - age) |> Array.map ((*) cohort.Loading[x])
        mean + cohort.Loading[x] * cohort.Process.Effect(year - age), variance + Matrix.dot weights weights

/// Asserts that two laws agree at the youngest, a middle and the oldest age, soon and late.
let internal sameLaw tolerance (expected: GaussianModel) (actual: GaussianModel) =
    let ages, origin = expected.Predictors[0].FittedAges, max expected.Period.Origin actual.Period.Origin
    for age in [ ages.First; (ages.First + ages.Last) / 2; ages.Last ] do
        for year in [ origin + 1; origin + 25 ] do
            near tolerance (fst (moments expected age year)) (fst (moments actual age year))
            near tolerance (snd (moments expected age year)) (snd (moments actual age year))
