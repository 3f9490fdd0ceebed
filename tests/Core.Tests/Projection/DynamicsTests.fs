module Longevity.Core.Tests.DynamicsTests

open FsCheck.FSharp
open Longevity.Core
open Longevity.Core.Tests.ModelCases
open MathNet.Numerics.Statistics
open Xunit

/// Its steps are -1, -3, 0, -2 and -4: a mean of -2, and squared deviations that sum to 10.
let private series = [ 0.0; -1.0; -4.0; -4.0; -6.0; -10.0 ]

let private walk = Dynamics.defaults

/// The mean and variance of the index in a year, on the scale of the series.
let private index dynamics weights year =
    let mean, variance = moments (gaussianOf dynamics (withIndex 2015 weights series)) 70 year
    100.0 * (mean + 4.0), 1e4 * variance

let private is (mean, variance) (actual: float * float) =
    near 1e-6 mean (fst actual)
    near 1e-6 variance (snd actual)

[<Fact>]
let ``the random walk has the mean step as its drift, and divides by n or by n - 1`` () =
    is (-10.0, 0.0) (index walk [] 2015)
    is (-30.0, 20.0) (index walk [] 2025)
    is (-410.0, 400.0) (index walk [] 2215)
    is (-30.0, 25.0) (index { walk with Variance = Variance.Unbiased } [] 2025)

[<Fact>]
let ``an uncertain drift adds its variance times the square of the horizon`` () =
    is (-30.0, 20.0 + 100.0 * 2.0 / 5.0) (index { walk with DriftUncertainty = true } [] 2025)

[<Fact>]
let ``a window sets the drift, and the start stays in the last year`` () =
    let early = { walk with Window = Some(range 2011 2013) }
    is (-10.0 - 15.0, 22.5) (index early [] 2025)
    let estimates = estimatesOf early (withIndex 2015 [] series)
    Assert.Equal((range 2011 2013, 2015), (estimates.Window, estimates.StartYear))

[<Fact>]
let ``a step across a gap has that many times the drift and the variance`` () =
    // The steps are -1, then -5 over three years, then -4.
    is (-30.0, 10.0 * (1.0 + 1.0 / 3.0 + 4.0) / 3.0) (index walk [ 2012, 0.0; 2013, 0.0 ] 2025)
    is (-6.0 - 11.0 * 1.5, 11.0 * 1.25) (index walk [ 2015, 0.0 ] 2025)

[<Fact>]
let ``a year of weight w is seen through noise of variance (1 - w) / w`` () =
    // At weight 1/4 the last step has variance 4, and a quarter of its surprise is believed.
    let drift = (-6.0 - 4.0 / 4.0) / 4.25
    let squares =
        List.sumBy (fun step -> (step - drift) ** 2.0) [ -1.0; -3.0; 0.0; -2.0 ]
        + (-4.0 - drift) ** 2.0 / 4.0
    let start = -6.0 + drift + (-4.0 - drift) / 4.0
    is (start + 10.0 * drift, 10.75 * squares / 4.25) (index walk [ 2015, 0.25 ] 2025)

[<Fact>]
let ``a linear drift is the least-squares line through the steps`` () =
    // The line is -2 - 0.5 (t - 2013), and leaves squares that sum to 7.5.
    let linear = { walk with Trend = Trend.LinearDrift }
    is (-10.0 - 3.5 - 4.0 - 4.5, 3.0 * 1.5) (index linear [] 2018)
    is (-22.0, 3.0 * 2.5) (index { linear with Variance = Variance.Unbiased } [] 2018)
    is (-22.0, 1.5 * (3.0 + 9.0 / 5.0 + 144.0 / 10.0)) (index { linear with DriftUncertainty = true } [] 2018)
    let estimates = estimatesOf linear (withIndex 2015 [] series)
    is (-3.5, -0.5) (estimates.Drift.Head, estimates.DriftChange.Head)

[<Fact>]
let ``several indices have the covariance of their steps, and an upper triangular root`` () =
    let fit = fitOf Model.m7 small
    let steps =
        [ for term in (Fit.parameters fit).Periods ->
              term.Series |> List.pairwise |> List.map (fun ((_, a), (_, b)) -> b - a) ]
    let period, estimates = (gaussianOf walk fit).Period, estimatesOf walk fit
    for i in 0..2 do
        near 1e-12 (List.average steps[i]) estimates.Drift[i]
        for j in 0..2 do
            close 1e-9 (steps[i].PopulationCovariance steps[j]) (estimates.Covariance[i][j])
            close 1e-9 (estimates.Covariance[i][j]) (Matrix.dot period.Shock[i] period.Shock[j])
            Assert.True(j >= i || period.Shock[i][j] = 0.0)

let private anyDynamics =
    gen {
        let! trend =
            Gen.elements [ Trend.RandomWalk; Trend.LinearDrift; Trend.FixedArima({ P = 1; D = 1; Q = 0 }, true) ]
        let! jumpOff = Gen.elements [ JumpOff.Fitted; JumpOff.Observed ]
        let! cohort = Gen.elements [ CohortDynamics.Ar1; CohortDynamics.Bayesian ]
        let! uncertain = Gen.elements [ false; true ]
        return { walk with Trend = trend; JumpOff = jumpOff; Cohort = cohort; DriftUncertainty = uncertain }
    }

[<Seeded>]
let ``a projection is continuous in a weight at 0 and at 1`` () =
    let steady = anyPreset |> Gen.filter (fun model -> model.Name <> "rh")
    forAll (Gen.zip3 steady anyDynamics (Gen.elements [ 1990; 2005; 2018; 2019 ])) (fun (model, dynamics, year) ->
        let gaussian weight = gaussianOf dynamics (fitOf model (weighted [ year, weight ] small))
        sameLaw 2e-5 (gaussian 1.0) (gaussian (1.0 - 1e-7))
        sameLaw 2e-5 (gaussian 0.0) (gaussian 1e-7))

[<Seeded>]
let ``other constraints give the same projection`` () =
    forAll
        (Gen.zip3 (Gen.elements (twoFitted :: mixed :: presets)) selections anyDynamics)
        (fun (model, data, dynamics) ->
            let others =
                { model.Constraints with IndexLevel = IndexLevel.ZeroInLastYear; AgeScale = AgeScale.UnitLength }
            let fit = fitOf { model with Constraints = others } data
            if model.StaticAge then
                near 1e-12 0.0 (snd (List.last (Fit.parameters fit).Periods.Head.Series))
            sameLaw 1e-5 (gaussianOf dynamics (fitOf model data)) (gaussianOf dynamics fit))

[<Seeded>]
let ``an invariant trend added to the parameters changes no projected rate`` () =
    let models = Gen.elements [ Model.apc; Model.m6; Model.m7; Model.reducedPlat; Model.plat ]
    forAll (Gen.zip3 models (Gen.listOfLength 3 (uniform -0.01 0.01)) anyDynamics) (fun (model, sizes, dynamics) ->
        let fit = fitOf model small
        let layout, theta = fit.Design.Layout, Array.copy fit.Theta
        let add place amount = theta[place] <- theta[place] + amount
        // With u the centred age, a + b (t - u) + c (t - u)² leaves the cohort effect for the other terms.
        let a, b, c = sizes[0], sizes[1], if model.Name = "apc" || model.Name = "m6" then 0.0 else sizes[2]
        for k in 0 .. layout.Cohorts - 1 do
            let born = float (layout.Years - 1 - k) + 9.5
            add (layout.Cohort + k) -(a + b * born + c * born * born)
        for t in 0 .. layout.Years - 1 do
            add
                (layout.Index 0 + t)
                (a + b * float t + c * float (t * t) + (if model.StaticAge then 0.0 else c * 33.25))
            if layout.Terms > 1 then
                add (layout.Index 1 + t) (-2.0 * c * float t - (if model.StaticAge then 0.0 else b))
            if model.Name = "m7" then
                add (layout.Index 2 + t) c
        if model.StaticAge then
            for x in 0..19 do
                add (layout.Static + x) (c * (float x - 9.5) ** 2.0 - b * (float x - 9.5))
        close 1e-10 (Fit.q 70 2000 fit).Value (Fit.q 70 2000 { fit with Theta = theta }).Value
        Identify.apply fit.Design theta
        sameLaw 1e-6 (gaussianOf dynamics fit) (gaussianOf dynamics { fit with Theta = theta }))

[<Seeded>]
let ``a projection starts from the fitted rates, or from the observed ones`` () =
    forAll (Gen.zip anyPreset selections) (fun (model, data) ->
        let fit, year = fitOf model data, data.Years.Last
        let start jumpOff age =
            Rates.qOfPredictor model.Link (fst (moments (gaussianOf { walk with JumpOff = jumpOff } fit) age year))
        for age in [ data.Ages.First; data.Ages.Last ] do
            let deaths, exposure = (Experience.cell age year data).Value
            let observed =
                if model.Link = Log then 1.0 - exp (-deaths / exposure) else deaths / (exposure + deaths / 2.0)
            close 1e-9 observed (start JumpOff.Observed age)
            Fit.q age year fit |> Option.iter (fun q -> close 1e-9 q (start JumpOff.Fitted age)))

[<Fact>]
let ``an age with no deaths in the last year starts from its fitted rate, with a warning`` () =
    let fit =
        fitOf
            Model.leeCarter
            (small |> altered (fun age year cell -> Some(if (age, year) = (66, 2019) then 0.0, 9.0 else cell)))
    let observed = { walk with JumpOff = JumpOff.Observed }
    Assert.Equal(moments (gaussianOf walk fit) 66 2025, moments (gaussianOf observed fit) 66 2025)
    Assert.Contains("missing: 66.", warningsOf observed fit)

[<Fact>]
let ``a refit draws the drift again only if it is uncertain`` () =
    let fit = withIndex 2015 [] series
    let drift dynamics i =
        let period = (ok (Dynamics.redraw (RandomStream(1, Purpose.Drift, i, 0)) dynamics fit)).Period
        (period.Mean 2016).[0] - (period.Mean 2015).[0]
    near 1e-6 -2.0 (drift walk 1)
    let drifts = Array.init 2000 (drift { walk with DriftUncertainty = true })
    near 0.05 -2.0 (drifts.Mean())
    close 0.1 (2.0 / 5.0) (drifts.Variance())

[<Fact>]
let ``a pandemic year at the end is warned of, unless it is weighted down`` () =
    let warnings last weights window = warningsOf { walk with Window = window } (withIndex last weights series)
    Assert.Contains("both the drift and the starting level", warnings 2020 [] None)
    Assert.Contains("2022", warnings 2022 [] None)
    Assert.Contains("sets the starting level", warnings 2021 [] (Some(range 2016 2019)))
    Assert.Equal("", warnings 2019 [] None + warnings 2023 [] None + warnings 2020 [ 2020, 0.5 ] None)
    Assert.Equal("", warnings 2021 [ 2020, 0.0; 2021, 0.0 ] None)

[<Fact>]
let ``a singular covariance and a trend far from the past are warned of`` () =
    Assert.Contains("singular", warningsOf { walk with Window = Some(range 2016 2019) } (fitOf Model.m7 small))
    Assert.Equal("", warningsOf walk (fitOf Model.apc small))
    let turned _ year (deaths, exposure) = Some(deaths * exp (-0.002 * float (year - 1990) ** 2.0), exposure)
    Assert.Contains(
        "far from the past",
        warningsOf { walk with Trend = Trend.LinearDrift } (fitOf Model.apc (altered turned small))
    )

[<Fact>]
let ``a window that is too short or outside the data is refused`` () =
    let refusal weights first last =
        problem (Dynamics.gaussian { walk with Window = Some(range first last) } (withIndex 2015 weights series))
    Assert.Contains("at least 3 years", refusal [] 2014 2015)
    Assert.Contains("2 used years", refusal [ 2014, 0.0 ] 2013 2015)
    Assert.Contains("0 used years", refusal [ 2014, 0.0 ] 2014 2014)
    Assert.Contains("2010-2015", refusal [] 2005 2015)
