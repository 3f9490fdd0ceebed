module Longevity.Core.Tests.CohortProcessTests

open Longevity.Core
open Longevity.Core.Tests.ModelCases
open Xunit

let private apc = fitOf Model.apc small

let private effects fit = Map (Fit.parameters fit).CohortEffect.Value.Series

let private cohorts choice fit =
    let dynamics = { Dynamics.defaults with Cohort = choice }
    (gaussianOf dynamics fit).Predictors[0].Cohort.Value, (estimatesOf dynamics fit).CohortArima.Value

let private variance (cohort: CohortProcess) born = Matrix.dot (cohort.Weights born) (cohort.Weights born)

[<Fact>]
let ``the AR(1) maximises the exact likelihood`` () =
    let values, ar = List.ofSeq (effects apc).Values, snd (cohorts CohortDynamics.Ar1 apc)
    let squares rho =
        (1.0 - rho * rho) * values.Head ** 2.0
        + List.sum [ for a, b in List.pairwise values -> (b - rho * a) ** 2.0 ]
    let best =
        [ -0.999 .. 0.0005..0.999 ]
        |> List.minBy (fun rho -> 43.0 * log (squares rho) - log (1.0 - rho * rho))
    near 5e-4 best ar.Ar.Head
    close 1e-9 (squares ar.Ar.Head / 43.0) ar.Variance

[<Fact>]
let ``clipped and unborn cohorts revert to the trend from the last estimate`` () =
    let gaussian, ar = cohorts CohortDynamics.Ar1 apc
    let rho, known = ar.Ar.Head, effects apc
    near 1e-12 known[1930] (gaussian.Process.Effect 1930)
    Assert.Equal((1952, 0), (gaussian.Process.FirstUncertain, (gaussian.Process.Weights 1951).Length))
    near 1e-9 (rho * rho * known[1909]) (gaussian.Process.Effect 1907)
    for ahead in [ 1; 4; 90 ] do
        near 1e-9 (pown rho ahead * known[1951]) (gaussian.Process.Effect(1951 + ahead))
        close
            1e-9
            (ar.Variance * (1.0 - pown rho (2 * ahead)) / (1.0 - rho * rho))
            (variance gaussian.Process (1951 + ahead))
    close 1e-12 (sqrt ar.Variance) (Array.last (gaussian.Process.Weights 1960))

[<Fact>]
let ``a cohort trend that the model cannot absorb carries on`` () =
    let fit = fitOf Model.renshawHaberman small
    let gaussian, ar = cohorts CohortDynamics.Ar1 fit
    let slope = (effects fit |> Seq.sumBy (fun pair -> float (pair.Key - 1930) * pair.Value)) / 6622.0
    close 1e-9 slope ar.Drift
    close 1e-3 (slope * 300.0) (gaussian.Process.Effect 2230)

[<Fact>]
let ``Bayesian cohorts follow the recursion of Hunt and Blake, on the share that has died`` () =
    let gaussian, ar = cohorts CohortDynamics.Bayesian apc
    let rate age =
        [ 1990..2019 ]
        |> List.map (fun year -> (Experience.cell age year small).Value)
        |> fun cells -> List.sumBy fst cells / List.sumBy snd cells
    let died age = 1.0 - exp -(List.sumBy rate [ 65..age ])
    let next (mean, spread) born =
        let share = if born > 1951 then 0.0 else died (2019 - born) / died 84
        let mean = share * defaultArg ((effects apc).TryFind born) 0.0 + (1.0 - share) * ar.Ar.Head * mean
        let spread = (1.0 - share) * ar.Variance + ((1.0 - share) * ar.Ar.Head) ** 2.0 * spread
        near 1e-9 mean (gaussian.Process.Effect born)
        close 1e-9 spread (variance gaussian.Process born)
        Assert.Equal(born - 1935, (gaussian.Process.Weights born).Length)
        mean, spread
    List.fold next ((effects apc)[1935], 0.0) [ 1936..1970 ] |> ignore
    Assert.Equal(0.0, variance gaussian.Process 1935)
    let surface = ok (fst (cohorts CohortDynamics.Ar1 apc)).Bayesian.Value
    Assert.Equal(gaussian.Process.Effect 1945, surface.Effect 1945)

[<Fact>]
let ``an ARIMA cohort effect follows the process that is reported`` () =
    let ripple = Array.zeroCreate 49
    RandomStream(5, Purpose.Synthetic, 0, 0).Normals(System.Span ripple)
    let wave = Arma.extend [| -0.8 |] (Array.get ripple) [||] 49
    let fit =
        fitOf
            Model.apc
            (small
             |> altered (fun age year (deaths, exposure) ->
                 Some(deaths * exp (0.1 * wave[year - age - 1906]), exposure)))
    let gaussian, arima = cohorts CohortDynamics.Arima fit
    let known = effects fit
    Assert.Equal(({ P = 1; D = 0; Q = 0 }, 0.0), (arima.Order, arima.Drift))
    near 1e-12 known[1951] (gaussian.Process.Effect 1951)
    near 1e-9 (arima.Ar[0] ** 2.0 * known[1951]) (gaussian.Process.Effect 1953)
    Array.iter2
        (close 1e-9)
        [| arima.Ar[0] * sqrt arima.Variance; sqrt arima.Variance |]
        (gaussian.Process.Weights 1953)
