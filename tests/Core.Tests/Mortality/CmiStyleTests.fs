module Longevity.Core.Tests.CmiStyleTests

open FsCheck.FSharp
open Longevity.Core
open Xunit

let private population (ages: IntRange) (years: IntRange) (logRate: int -> int -> float) =
    ok (Experience.create ages years (fun age year -> Some(1e5 * exp (logRate age year), 1e5)))

let private steady rate =
    population (range 20 100) (range 1979 2019) (fun age year -> -10.5 + 0.095 * float age - rate * float (year - 2019))

/// The yearly fall in ln m that a fit's own rates have.
let private falls (fit: CmiFit) =
    let projection = ok (TableProjection.create (CmiStyle.table fit) 2019 (CmiStyle.improvement fit) Closure.None)
    fun age year ->
        let q =
            ok (
                Projection.rates Work.serial Simulation.defaults [ Cell.at age (year - 1); Cell.at age year ] projection
            )
        log (Rates.mOfQ q[0] / Rates.mOfQ q[1])

let private left (years: float) (passed: int) =
    1.0 - 3.0 * (float passed / years) ** 2.0 + 2.0 * (float passed / years) ** 3.0

[<Seeded(MaxTest = 4)>]
let ``on data with a constant improvement the fit returns it, and goes on with it if that is the long-term rate`` () =
    forAll (uniform -0.01 0.04) (fun rate ->
        let fit = ok (CmiStyle.fit (CmiStyle.settings rate) (steady rate))
        for age in [ 20; 55; 85; 100 ] do
            let q year = Rates.qOfM (exp (-10.5 + 0.095 * float age - rate * float (year - 2019)))
            for year in [ 1980; 2000; 2019 ] @ (if age <= 85 then [ 2020; 2060 ] else []) do
                near 1e-7 (1.0 - q year / q (year - 1)) (Improvement.rate age year (CmiStyle.improvement fit)).Value)

[<Fact>]
let ``an improvement moves to the long-term rate over its age's period, and both taper to zero at 110`` () =
    let settings = CmiStyle.settings 0.01 |> CmiStyle.withInitialAddition 0.005
    let fall = falls (ok (CmiStyle.fit settings (steady 0.02)))
    for age, years in [ 40, 10.0; 55, 15.0; 70, 20.0; 85, 15.0 ] do
        near 1e-7 (0.01 + 0.015 * left years 4) (fall age 2023)
        near 1e-7 0.01 (fall age 2040)
    // At 105 half of the fitted improvement is left, and a fifth of the long-term rate and of the addition.
    near 1e-7 (0.002 + (0.01 + 0.001 - 0.002) * left 5.0 2) (fall 105 2021)
    near 1e-9 0.0 (fall 110 2021)
    let quick = falls (ok (CmiStyle.fit (CmiStyle.withAgePeriodConvergence [ 70, 8.0 ] settings) (steady 0.02)))
    near 1e-7 (0.01 + 0.015 * left 8.0 4) (quick 40 2023)

[<Fact>]
let ``a cohort's own improvement follows it, and dies away over the period of its age`` () =
    let data =
        population (range 20 100) (range 1979 2019) (fun age year ->
            -10.5 + 0.095 * float age - 0.1 * tanh (float (year - age - 1959) / 6.0))
    let ofCohorts years = falls (ok (CmiStyle.fit (CmiStyle.withCohortConvergence years (CmiStyle.settings 0.0)) data))
    let without, usual = ofCohorts [ 60, 0.0 ], falls (ok (CmiStyle.fit (CmiStyle.settings 0.0) data))
    let own ahead = usual (60 + ahead) (2019 + ahead) - without (60 + ahead) (2019 + ahead)
    Assert.InRange(own 1, 0.005, 0.02)
    close 1e-6 (left 40.0 20 / left 40.0 1) (own 20 / own 1)
    near 1e-12 0.0 (own 40)

[<Fact>]
let ``a year without weight does not count, and less smoothing follows the last year more`` () =
    let shocked size =
        population (range 50 100) (range 1990 2019) (fun age year ->
            -10.5 + 0.095 * float age + (if year = 2019 then size else 0.0))
    let fall smoothing data =
        falls (ok (CmiStyle.fit (CmiStyle.withPeriodSmoothing smoothing (CmiStyle.settings 0.0)) data)) 70 2020
    near 1e-7 0.0 (fall 7.0 (ok (Experience.withWeights [ 2019, 0.0 ] (shocked 0.2))))
    Assert.True(fall 6.0 (shocked 0.2) < fall 7.0 (shocked 0.2) && fall 7.0 (shocked 0.2) < -0.001)

[<Fact>]
let ``too few ages or years, and a rate in per cent, are refused`` () =
    let refusal rate ages years =
        problem (CmiStyle.fit (CmiStyle.settings rate) (ok (Experience.select ages years (steady 0.02))))
    Assert.Contains("ages 70-89 are too few", refusal 0.015 (range 70 89) (range 1979 2019))
    Assert.Contains("10 years with weight", refusal 0.015 (range 20 100) (range 2010 2019))
    Assert.Contains("write 0.015", refusal 1.5 (range 20 100) (range 1979 2019))
