module Longevity.Core.Tests.AdaptiveTests

open Xunit
open FsCheck.FSharp
open MathNet.Numerics.Distributions
open MathNet.Numerics.LinearAlgebra
open Longevity.Core

let private fitTo data = Fit.estimate FitOptions.defaults Model.adaptive data

let private project data =
    fitTo data |> Result.bind (FittedProjection.create Dynamics.defaults Closure.DenuitGoderniaux) |> ok

/// Gompertz rates with no random deaths at ages 60-89 from 1980, whose logarithm is moved in each year.
let private population lastYear (move: int -> float) =
    Experience.create (range 60 89) (range 1980 lastYear) (fun age year ->
        Some(2e5 * exp (-4.5 + 0.1 * float (age - 60) + move year), 2e5))
    |> ok

let private steady year = -0.02 * float (year - 1980) + 0.01 * float (year % 2)

let private logRate age year projection = Gaussian.mean (fst projection.Gaussian.Value) (Cell.at age year)

/// ln m, and two of its parts. Ages, years and cohorts count from zero.
type private Figure =
    | LogRate of int * int
    | AgeCurve of int * int
    | CohortEffect of int

/// The model as one normal law of all its cells, written without any state.
let private priorLaw (ages: IntRange) (volatility: Volatility[]) (years: int) =
    let shapes, curve = AdaptivePriors.shapes ages, AdaptivePriors.ageCurveCovariance ages
    let phi, lagged = AdaptivePriors.Damping, AdaptivePriors.cohortAutocovariances 100
    let at t = if t < volatility.Length then volatility[t] else { Array.last volatility with Shock = 0.0 }
    let index i t s =
        let scale, lasted = AdaptivePriors.trendScale i, (fun n -> (1.0 - pown phi n) / (1.0 - phi))
        let gap u = (at u).Trend / (if u = 0 then 1.0 - phi * phi else 1.0)
        List.sum [ for u in 1 .. min t s -> Volatility.lasting (at u) ]
        + scale * scale * List.sum [ for u in 0 .. min t s -> gap u * lasted (t - u) * lasted (s - u) ]
        + pown (scale * AdaptivePriors.LongRunDeviation) 2 * float (t * s)
        + (if t = s then Volatility.passing 1.0 (at t) else 0.0)
    let indices = Array.init shapes.Length (fun i -> Array2D.init years years (index i))
    let mean (x, t) = AdaptivePriors.ageCurve (ages.First + x) - 0.0175 * float t
    let faded x = min 1.0 (float (110 - ages.First - x) / 40.0)
    let rec covariance one other =
        match one, other with
        | AgeCurve(x, t), AgeCurve(y, s) ->
            curve[x][y] + (if x = y then pown AdaptivePriors.AgeDrift 2 * float (min t s) else 0.0)
        | CohortEffect c, CohortEffect d -> lagged[abs (c - d)]
        | LogRate(x, t), _ ->
            covariance other (AgeCurve(x, t))
            + faded x * covariance other (CohortEffect(t - x))
            + match other with
              | LogRate(y, s) ->
                  Array.sum (shapes |> Array.mapi (fun i shape -> shape[x] * shape[y] * indices[i][t, s]))
              | _ -> 0.0
        | _, LogRate _ -> covariance other one
        | _ -> 0.0
    mean, covariance

[<Fact>]
let ``The filter gives the posterior of the whole surface, and the projection its forecast`` () =
    let ages, random = range 66 77, System.Random 3
    let cells =
        [| for t in 0..14 do
               for x in 0..11 do
                   if t <> 6 && (x, t) <> (3, 9) then
                       x, t |]
    let seen =
        dict [ for x, t in cells -> (x, t), -4.5 + 0.1 * float x - 0.025 * float t + 0.04 * random.NextDouble() ]
    // With so many deaths, their randomness is nothing beside a cell's own error.
    let data =
        Experience.create ages (range 2000 2014) (fun age year ->
            if seen.ContainsKey((age - 66, year - 2000)) then
                Some(1e13 * exp seen[(age - 66, year - 2000)], 1e13)
            else
                None)
        |> ok
    let fit = ok (fitTo data)
    let mean, covariance = priorLaw ages fit.Adaptive.Value.Volatility 30
    let between (figures: Figure[]) =
        CreateMatrix.Dense<float>(figures.Length, figures.Length, fun i j -> covariance figures[i] figures[j])
    // The weights of known figures in the estimate of another, and the variance that is left.
    let given (known: Figure[]) =
        let noise =
            CreateMatrix.DenseDiagonal<float>(
                known.Length,
                known.Length,
                fun i -> if i < cells.Length then 1e-4 else 0.0
            )
        let total = (between known + noise).Cholesky()
        fun figure ->
            let shared = CreateVector.DenseOfArray(Array.map (covariance figure) known)
            let weights = total.Solve shared
            weights, covariance figure figure - weights.DotProduct shared
    let observed = Array.map LogRate cells
    let errors, fromData = CreateVector.DenseOfArray [| for cell in cells -> seen[cell] - mean cell |], given observed
    let posterior cell = mean cell + errors.DotProduct(fst (fromData (LogRate cell)))
    for x, t in [ 0, 0; 11, 2; 3, 9; 5, 14 ] do
        near 1e-6 (posterior (x, t)) (log (Rates.mOfQ (Fit.q (66 + x) (2000 + t) fit).Value))
    let ownWeights = observed |> Array.mapi (fun i figure -> (fst (fromData figure))[i])
    near 1e-3 (Array.sum ownWeights) fit.Adaptive.Value.DegreesOfFreedom.Value
    // The projection takes the last age curve and the living cohorts' effects as known, and no age drifts on its own.
    let fromAll =
        given (Array.concat [ observed; Array.init 12 (fun x -> AgeCurve(x, 14)); Array.map CohortEffect [| 1..14 |] ])
    let marginal = Forecast.marginals (fst (project data).Gaussian.Value) 2029
    for x, t in [ 6, 15; 0, 18; 11, 22; 4, 29 ] do
        let found, spread = marginal (Cell.at (66 + x) (2000 + t))
        near 1e-6 (posterior (x, t)) found
        close 0.005 (sqrt (snd (fromAll (LogRate(x, t))) - pown AdaptivePriors.AgeDrift 2 * float (t - 14))) spread

[<Fact>]
let ``One shock a year gives each index the variance of its three`` () =
    let fit = fitOf Model.adaptive Male
    let own, phi = fit.Adaptive.Value, AdaptivePriors.Damping
    let calm, count = Array.last own.Volatility, own.State.Length / 3
    let variances = Gaussian.indexVariances (fst (project fit.Data).Gaussian.Value).Period 2060
    let lasted years = (1.0 - pown phi years) / (1.0 - phi)
    for i in 0 .. count - 1 do
        for years in [ 1; 5; 40 ] do
            let weights =
                Array.init (3 * count) (fun k ->
                    if k % count = i then [| 1.0; lasted years; float years |].[k / count] else 0.0)
            let trend = calm.Trend * pown (AdaptivePriors.trendScale i) 2
            let expected =
                Matrix.dot weights (Matrix.apply own.Covariance weights)
                + float years * calm.Level
                + calm.Passing
                + List.sum [ for left in 1 .. years - 1 -> trend * pown (lasted left) 2 ]
            close 0.005 expected (variances.[years].[i].[i])

[<Fact>]
let ``The trend follows a change, and then returns towards its long-run rate`` () =
    let stalled = project (population 2019 (fun year -> steady year + 0.02 * float (max 0 (year - 2007))))
    let improvement year projection = logRate 75 year projection - logRate 75 (year + 1) projection
    near 0.002 0.02 (improvement 2020 (project (population 2019 steady)))
    Assert.InRange(improvement 2020 stalled, 0.0, 0.007)
    Assert.InRange(improvement 2070 stalled, 0.012, 0.02)

[<Fact>]
let ``A shock is named and counts for little, and for more the longer it lasts`` () =
    let shocked lastYear = population lastYear (fun year -> steady year + (if year >= 2020 then 0.12 else 0.0))
    let share lastYear =
        (logRate 75 2035 (project (shocked lastYear)) - logRate 75 2035 (project (shocked 2019))) / 0.12
    let fit = ok (fitTo (shocked 2020))
    Assert.Equal<int list>([ 2020 ], Fit.shockYears fit)
    Assert.Contains("level and trend: 2020.", Assert.Single(Fit.warnings fit))
    Assert.Empty(Fit.shockYears (ok (fitTo (shocked 2019))))
    Assert.InRange(share 2020, 0.0, 0.1)
    Assert.InRange(share 2022, 2.0 * share 2020, 1.0)
    Assert.InRange(share 2032, 0.8, 1.5)

[<Fact>]
let ``A year's weight takes its effect from all to nothing`` () =
    let data = population 2020 (fun year -> steady year - (if year = 2020 then 0.02 else 0.0))
    let at weight = logRate 75 2030 (project (ok (Experience.withWeights [ 2020, weight ] data)))
    near 1e-12 (logRate 75 2030 (project (population 2019 steady))) (at 0.0)
    near 2e-3 (at 0.0) (at 1e-6)
    Assert.InRange(at 0.3, at 1.0 + 1e-3, at 0.0 - 1e-3)

[<Fact>]
let ``The one-year update is what a refit makes of that year's news`` () =
    let data = sample Male
    let before, cell = project data, Cell.at 78 2035
    let news = ((ok (Projection.read before [| cell |])).OneYearUpdate.Value 2020 2020).Head
    let moved, surprise = Block(1, 1), sqrt (before.Estimates.Value.Covariance[0][0])
    news.Rates (Block.OfPath(Array.init news.Size (fun i -> if i = 0 then -1.0 else 0.0))) moved
    let after =
        Experience.create data.Ages (range 1985 2020) (fun age year ->
            if year < 2020 then
                Experience.cell age year data
            else
                let _, exposure = (Experience.cell age 2019 data).Value
                Some(exposure * exp (logRate age year before - surprise), exposure))
        |> ok
        |> project
    let expected = log (Rates.mOfQ moved[0, 0]) - logRate 78 2035 before
    Assert.True(expected < -surprise)
    close 0.15 expected (logRate 78 2035 after - logRate 78 2035 before)

[<Seeded(MaxTest = 10)>]
let ``On thin data a lifetime stays plausible, and rates rise with age`` () =
    forAll (Gen.zip (Gen.choose (1, 1000)) (uniform 1.0 3.5)) (fun (seed, size) ->
        let random, lives = System.Random seed, 10.0 ** size
        let data =
            Experience.create (range 45 95) (range 2000 2019) (fun age year ->
                let exposure = lives * exp (-(max 0.0 (float (age - 70)) ** 2.0) / 200.0)
                Some(
                    float (
                        Poisson.Sample(
                            random,
                            exposure * exp (-4.3 + 0.1 * float (age - 65) - 0.02 * float (year - 2010))
                        )
                    ),
                    exposure
                ))
            |> ok
        let projection, options =
            project data, { ForecastOptions.defaults with Simulation = { Paths = 256; Seed = 1 } }
        let life = (ok (Forecast.expectancies Work.serial options Basis.Cohort 45 (range 2020 2020) projection)).Head
        Assert.InRange(life.Mean, 38.0, 48.0)
        Assert.InRange(life.Interval.High - life.Interval.Low, 3.0, 14.0)
        for year in [ 2020; 2070 ] do
            for age in 45..94 do
                Assert.True(logRate (age + 1) year projection > logRate age year projection, $"%d{age} in %d{year}"))

[<Fact>]
let ``Each sex keeps its own law when both are projected, and their shocks are correlated`` () =
    let male, female = fitOf Model.adaptive Male, fitOf Model.adaptive Female
    let both = ok (FittedProjection.bySex Dynamics.defaults Closure.DenuitGoderniaux male female)
    for sex, fit in [ Male, male; Female, female ] do
        let law projection = Forecast.marginals (fst projection.Gaussian.Value) 2050 (Cell.at 70 2050)
        let (mean, deviation), (own, alone) = law (ok (Populations.ofSex sex both)), law (project fit.Data)
        near 1e-12 own mean
        close 1e-9 alone deviation
    // The synthetic sexes' shocks have a correlation of 0.8.
    let covariance = both.Estimates.Value.Covariance
    let other = covariance.Length / 2
    near 0.15 0.8 (covariance[0][other] / sqrt (covariance[0][0] * covariance[other][other]))
    let mixed = FittedProjection.bySex Dynamics.defaults Closure.None male (fitOf Model.apc Female)
    Assert.Contains("only one sex", problem mixed)

[<Fact>]
let ``Missing years and cells are stepped over, with a warning`` () =
    let whole = population 2019 steady
    let holed =
        Experience.create whole.Ages whole.Years (fun age year ->
            if year = 1980 || year = 2010 || age = 70 then None else Experience.cell age year whole)
        |> ok
    let warnings = String.concat " " (Fit.warnings (ok (fitTo holed)))
    Assert.Contains("skipped: 1980, 2010.", warnings)
    Assert.Contains("get weight zero: 98,", warnings)
    near 0.01 (logRate 70 2030 (project whole)) (logRate 70 2030 (project holed))

[<Fact>]
let ``Bad input is refused, and unused dynamics are named`` () =
    let data = population 1989 steady
    let refused model = problem (Fit.estimate FitOptions.defaults model data)
    Assert.Contains(
        "needs 10 years with data and a weight above 0, and has 9",
        problem (fitTo (population 1988 steady))
    )
    Assert.Contains("hold no deaths", problem (fitTo (population 1989 (fun _ -> -infinity))))
    Assert.Contains("only the log link", refused (Model.withLink Logit Model.adaptive))
    Assert.Contains("cannot be changed", refused (Model.withCohort AgeFunction.Fitted Model.adaptive))
    Assert.Contains("cannot be changed", refused { Model.adaptive with PeriodTerms = [ AgeFunction.Fitted ] })
    let again = ok (Fit.estimate FitOptions.defaults { Fit.model (ok (fitTo data)) with Name = "mine" } data)
    let windowed =
        ok (FittedProjection.create { Dynamics.defaults with Window = Some(range 1985 1989) } Closure.None again)
    Assert.Contains("the choice of window is not used", Assert.Single windowed.Warnings)
    Assert.Equal(logRate 70 2000 (project data), logRate 70 2000 windowed)
