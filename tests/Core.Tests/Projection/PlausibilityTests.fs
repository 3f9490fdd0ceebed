module Longevity.Core.Tests.PlausibilityTests

open Longevity.Core
open Xunit

/// Ages 60-89 in 1990-2019, whose log rates have fallen by a function of the years since 1990, with the exposure given.
let population (exposure: float) (fall: float -> float) =
    ok (
        Experience.create (range 60 89) (range 1990 2019) (fun age year ->
            let wobble = 0.004 * sin (float (year * year))
            Some(exposure * 0.01 * exp (0.1 * float (age - 60) - fall (float (year - 1990)) + wobble), exposure))
    )

let steady = population 1e5 ((*) 0.015)

let worsening = population 1e5 ((*) -0.01)

/// About 170 deaths a year, as in Greenland, drawn at random.
let thin =
    let stream = RandomStream(1, Purpose.Synthetic, 0, 0)
    ok (
        Experience.create (range 70 79) (range 1990 2019) (fun age _ ->
            Some(PoissonSampler(17.0).Draw stream, 17.0 / (0.03 * exp (0.1 * float (age - 70)))))
    )

let fitTo model data = ok (Fit.estimate FitOptions.defaults model data)

let projectBy trend model data =
    ok (FittedProjection.create { Dynamics.defaults with Trend = trend } Closure.DenuitGoderniaux (fitTo model data))

let walk = projectBy Trend.RandomWalk

let resampled data = ok (BlockBootstrap.create BlockBootstrap.defaults Closure.DenuitGoderniaux data)

let together male female =
    ok (FittedProjection.bySex Dynamics.defaults Closure.None (fitTo Model.cbd male) (fitTo Model.cbd female))

let says (phrase: string) projection = Assert.Contains(phrase, String.concat "\n" (Plausibility.warnings projection))

[<Fact>]
let ``a sound projection of any kind has no serious warning`` () =
    let sound =
        [ walk Model.leeCarter steady
          resampled steady
          together steady steady
          leeCarter.Value
          cairns.Value
          cohortModel.Value
          blocks.Value
          improving
          tableWith baseQ 0.0
          ok (Mixture.create [ 0.5, leeCarter.Value; 0.5, blocks.Value ])
          ok (LiLee.create Dynamics.defaults Closure.None [ Male, sample Male ] [ Total, sample Total ]) ]
    Assert.Empty(List.collect Plausibility.warnings sound)

[<Fact>]
let ``worsening mortality is named with the cohort and period expectancies`` () =
    let expectancy q = 0.5 + List.sumBy (float >> aliveAfter q 65) [ 1..46 ]
    let rate age year = baseQ age * 1.01 ** float (year - 2019)
    says
        $"getting worse: at age 65 in 2020, its cohort life expectancy is %.1f{expectancy rate} and its period one is \
          %.1f{expectancy (fun age _ -> rate age 2020)}."
        (tableWith baseQ -0.01)

[<Fact>]
let ``every kind of projection warns when its mortality gets worse, and says whose`` () =
    for projection in [ walk Model.leeCarter worsening; walk Model.cbd worsening; resampled worsening ] do
        says "mortality getting worse" projection
        says "mortality getting worse" (ok (Mixture.create [ 0.9, projection; 0.1, improving ]))
    for projection in [ together steady worsening; ok (Populations.bySex (resampled steady) (resampled worsening)) ] do
        Assert.Contains("for females getting worse", Assert.Single(Plausibility.warnings projection))
        says "for females getting worse" (ok (Mixture.create [ 1.0, projection ]))

[<Fact>]
let ``a trend that stops, or that runs away, is set beside the past one`` () =
    let noDrift = Trend.FixedArima({ P = 0; D = 1; Q = 0 }, false)
    says "almost ceasing to improve" (projectBy noDrift Model.leeCarter steady)
    let quickening = population 1e5 (fun years -> 0.0008 * years * years)
    says "far faster than in the past" (projectBy Trend.LinearDrift Model.leeCarter quickening)
    Assert.Empty(Plausibility.warnings (walk Model.leeCarter quickening))
    Assert.Empty(Plausibility.warnings (walk Model.leeCarter (population 1e5 ((*) 0.0))))

[<Fact>]
let ``thin data is named, with its deaths where there is a fit`` () =
    let deaths = Array.sum thin.Deaths / 30.0
    let noise = $"with %.0f{deaths} deaths a year, chance alone moves the death rate by about 11%%"
    says $"The data is thin: %s{noise}" (walk Model.cbd thin)
    says $"The data for females is thin: %s{noise}" (together steady thin)
    says "The data is thin" (ok (Mixture.create [ 0.5, walk Model.cbd thin; 0.5, improving ]))
    says "The data is thin" (resampled thin)

[<Fact>]
let ``forecasts, studies and risk studies all carry a serious warning, once`` () =
    let projection = resampled worsening
    let warning = Assert.Single(Plausibility.warnings projection)
    let study = Study.create [ "p", projection ] [ "zero", zero 65 5 ] [ "fair", Method.bestEstimate ] threePerCent
    for warnings in
        [ Forecast.warnings projection |> List.map ((+) "p: ")
          (ok (Study.run Work.serial study)).Warnings
          (runRisk (riskStudy 256 projection [ pensioners 1000 80 ])).Warnings ] do
        Assert.Single(List.filter ((=) ("p: " + warning)) warnings) |> ignore
