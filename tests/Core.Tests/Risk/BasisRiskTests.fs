module Longevity.Core.Tests.BasisRiskTests

open System
open Longevity.Core
open Xunit

let private index = Synthetic.population Male

/// A share of the index's exposure, with Poisson deaths at its observed rates times exp(gap).
let private drawnBook seed share (years: IntRange) (gap: int -> float) =
    let stream = RandomStream(seed, Purpose.Synthetic, 0, 0)
    let cell age year =
        Experience.cell age year index
        |> Option.map (fun (deaths, exposure) ->
            PoissonSampler(share * deaths * exp (gap year)).Draw stream, share * exposure)
    ok (Experience.create (range 60 95) years cell)

let private allYears = range 1970 2019

let private liLee book = ok (LiLee.create Dynamics.defaults Closure.None [ Total, index ] [ Total, book ])

let private bookModel (projection: Projection) = fst (snd (List.last projection.Members)).Gaussian.Value

/// An AR(1) with a coefficient of 0.7 and shocks of 0.03, by year.
let private wandering seed =
    let shocks = Array.zeroCreate 80
    RandomStream(seed, Purpose.Synthetic, 1, 0).Normals(Span shocks)
    let path = Array.scan (fun last shock -> 0.7 * last + 0.03 * shock) 0.0 shocks
    fun year -> path[year - 1940]

let private hedged projection =
    let swap = contracts Sizing.MinimumVariance [ ok (LongevitySwap.create (cohortOf 70 31) 1.0 1 None None) ]
    snd (
        outcomes
            (trendOnly 4096 projection [ pensioners 100 70 ])
            [ swap, fair; Instrument.IndemnitySwap Cover.whole, fair ]
    )

[<Fact>]
let ``a 1% sample of the index has no basis risk`` () =
    let hasRisk seed = (bookModel (liLee (drawnBook seed 0.01 allYears (fun _ -> 0.0)))).Period.Shock[1][1] > 0.0
    Assert.InRange((List.filter hasRisk [ 1..40 ]).Length, 0, 1)
    let projection = liLee (drawnBook 1 0.01 allYears (fun _ -> 0.0))
    near 1e-3 0.0 (hedged projection).Head.BasisLoss.Value
    Assert.Contains(projection.Warnings, fun warning -> warning.Contains "Poisson noise")

[<Fact>]
let ``a gap's true process is found through the Poisson noise`` () =
    // At this size the noise in a year's gap is about as large as its shock.
    let found = [ for seed in 1..20 -> bookModel (liLee (drawnBook seed 0.01 allYears (wandering seed))) ]
    close
        0.1
        0.03
        (found
         |> List.averageBy (fun gaussian -> abs (gaussian.Period.Shock[1][1] * gaussian.Predictor.Loadings[1][30])))
    near 0.08 0.7 (found |> List.averageBy _.Period.Transition.[1].[1])

[<Fact>]
let ``the effectiveness lost to basis risk is that of the gap's share of the variance`` () =
    let projection = liLee (drawnBook 2 0.5 allYears (wandering 2))
    let gaussian, years = bookModel projection, [ 0..30 ]
    let period = gaussian.Period
    // To first order the annuity is linear in each year's log rate, and so in the shocks before it.
    let m k = exp (Gaussian.mean gaussian (Cell.at (70 + k) (2020 + k)))
    let reserve k = [ k..30 ] |> List.sumBy (fun last -> exp -(List.sumBy m [ 0..last ]) * v (float last + 1.0))
    let response place from =
        [ max 0 from .. 30 ]
        |> List.sumBy (fun k ->
            reserve k
            * m k
            * gaussian.Predictor.Loadings[place][20 + k]
            * pown period.Transition.[place].[place] (k - from))
    let variance place = years |> List.sumBy (fun from -> (period.Shock[place][place] * response place from) ** 2.0)
    let own = variance 1 + (period.Start[1][0] * response 1 -1) ** 2.0
    let found = hedged projection
    near 0.02 (own / (own + variance 0)) (1.0 - found[0].VarianceReduction.Value)
    near 0.04 (sqrt (own / (own + variance 0))) found[0].BasisLoss.Value
    Assert.Equal((None, Some 1.0), (found[1].BasisLoss, found[1].VarianceReduction))

let private bookRate projection year =
    (ok (
        Projection.rates
            Work.serial
            Simulation.defaults
            [ { Cell.at 75 year with Population = Population.Book Male } ]
            projection
    ))
        .Head

[<Fact>]
let ``a book keeps its own level, and a year without weight does not count`` () =
    let book = drawnBook 3 0.2 (range 2005 2019) (fun year -> if year = 2019 then 0.5 else log 0.8)
    let weighted = liLee (ok (Experience.withWeights [ 2019, 0.0 ] book))
    let cut = liLee (ok (Experience.select (range 60 95) (range 2005 2018) book))
    close 1e-9 (bookRate cut 2025) (bookRate weighted 2025)
    close 0.02 (0.8 * fairPrice weighted (qForward 75 2025 1.0)) (bookRate weighted 2025)
    Assert.True(bookRate (liLee book) 2025 > 1.03 * bookRate weighted 2025)

[<Fact>]
let ``a short or narrow book leaves the index as Lee-Carter has it`` () =
    let alone =
        ok (
            FittedProjection.create
                Dynamics.defaults
                Closure.None
                (ok (Fit.estimate FitOptions.defaults Model.leeCarter index))
        )
    let joint = liLee (drawnBook 4 0.05 (range 2010 2017) (fun _ -> 0.0))
    let price projection = (priceOf projection (sharpe 0.25) (qForward 55 2040 1.0)).Price
    close 1e-9 (price alone) (price joint)
    Assert.Equal(2019, Projection.lastYear joint)
    Assert.Contains(
        "at least 5 years",
        problem (
            LiLee.create
                Dynamics.defaults
                Closure.None
                [ Total, index ]
                [ Total, drawnBook 4 0.05 (range 2016 2019) (fun _ -> 0.0) ]
        )
    )

[<Fact>]
let ``each sex of an index has the least-squares AR(1) of what the pooled fit leaves, and its book follows it`` () =
    let lee data = Fit.parameters (ok (Fit.estimate FitOptions.defaults Model.leeCarter data))
    let common = (lee (sample Total)).Periods.Head
    let offset age year =
        Experience.cell age year (sample Female)
        |> Option.map (fun (deaths, exposure) ->
            deaths, exposure * exp (common.ByAge[age - 60] * snd common.Series[year - 1985]))
    let own =
        (lee (ok (Experience.create (range 60 95) (range 1985 2019) offset))).Periods.Head.Series
        |> List.map snd
        |> Array.ofList
    let covariance a b = Matrix.dot (Sample.centred a) (Sample.centred b) / float a.Length
    let before, after = own[..33], own[1..]
    let slope = min 0.98 (covariance before after / covariance before before)
    let steps = Array.map2 (fun was now -> now - slope * was) before after
    let sexes = [ Male, sample Male; Female, sample Female ]
    let joint = ok (LiLee.create Dynamics.defaults Closure.None sexes sexes)
    let period = (bookModel joint).Period
    close 1e-5 (Sample.mean steps + slope * own[34]) ((period.Mean 2020)[2])
    close 1e-5 (covariance steps steps) (Matrix.dot period.Shock[2] period.Shock[2])
    let rates =
        [ for population in [ Population.Index Female; Population.Book Female ] ->
              { Cell.at 75 2040 with Population = population } ]
    let found = ok (Projection.rates Work.serial Simulation.defaults rates joint)
    close 1e-3 found[0] found[1]

[<Fact>]
let ``the shocks of a book's two sexes are correlated as their gaps were`` () =
    let correlation other =
        let book = [ Male, drawnBook 5 0.3 allYears (wandering 5); Female, drawnBook 6 0.3 allYears (wandering other) ]
        let shock = (bookModel (ok (LiLee.create Dynamics.defaults Closure.None [ Total, index ] book))).Period.Shock
        Matrix.dot shock[1] shock[2] / sqrt (Matrix.dot shock[1] shock[1] * Matrix.dot shock[2] shock[2])
    near 0.1 1.0 (correlation 5)
    near 0.3 0.0 (correlation 6)
