module Longevity.Core.Tests.ScenarioTests

open System
open Longevity.Core
open Xunit

let scenarios paths projection (cells: Cell list) =
    let projected = ok (Projection.read projection (Array.ofList cells))
    Scenarios.collect Work.serial { Paths = paths; Seed = 5 } projected cells.Length (fun () q kept ->
        q.Data.CopyTo(kept.Data, 0))

let logM = Array.map (fun q -> log -(log (1.0 - q)))

let covariance a b = Matrix.dot (Sample.centred a) (Sample.centred b) / float a.Length

let bestRate projection age year =
    (ok (Projection.rates Work.serial Simulation.defaults [ Cell.at age year ] projection)).Head

[<Fact>]
let ``scenarios have the mean and the covariances of the random walk`` () =
    let paths = scenarios 40000 Known.projection [ Cell.at 80 2039; Cell.at 60 2024 ] |> Array.map logM
    near 3e-3 (Known.alpha 80 + Known.beta 80 * Known.drift * 20.0) (Sample.mean paths[0])
    close 0.03 (20.0 * (Known.beta 80 * Known.sigma) ** 2.0) (covariance paths[0] paths[0])
    close 0.04 (5.0 * Known.beta 80 * Known.beta 60 * Known.sigma ** 2.0) (covariance paths[0] paths[1])

[<Fact>]
let ``a path is the same whatever else is read, and however many follow it`` () =
    for projection in [ cohortModel.Value; blocks.Value ] do
        let alone = scenarios 300 projection [ Cell.at 62 2030 ]
        let among = scenarios 700 projection [ Cell.at 100 2050; Cell.at 62 2030; Cell.at 70 2021 ]
        Array.iter2 (close 1e-12) alone[0] (Array.take 300 among[1])

[<Fact>]
let ``a best-estimate rate is the expected q, and not the central one`` () =
    close 1e-10 (Known.expect 2049 (Known.q 70 2049)) (bestRate Known.projection 70 2049)

[<Fact>]
let ``old ages are closed on each path from that path's own rates`` () =
    for closure in [ Closure.DenuitGoderniaux; Closure.Kannisto ] do
        let projection = ok (FittedProjection.create Dynamics.defaults closure (fitOf Model.cbd Male))
        let paths = scenarios 100 projection [ for age in 60..130 -> Cell.at age 2040 ]
        for path in [ 0; 57 ] do
            let q = paths |> Array.map (fun row -> row[path])
            Array.iter2 (close 1e-12) (ok (OldAges.close closure (range 60 95) q[..35])) q
    Assert.Contains("Denuit-Goderniaux", (priceOf cairns.Value Method.bestEstimate (annuity 90 None)).Warnings.Head)

[<Fact>]
let ``the Denuit-Goderniaux curve is the least-squares one from age 75`` () =
    let q age = 0.02 * 1.13 ** float (age - 70) * (if age = 85 then 0.5 else 1.0)
    let table = ok (LifeTable.create 70 (List.map q [ 70..85 ]))
    let projection closure = ok (TableProjection.create table 2019 (ok (Improvement.flat 0.0)) closure)
    let distance age = float (130 - age) ** 2.0
    let c =
        List.sumBy (fun age -> distance age * log (q age)) [ 75..85 ]
        / List.sumBy (fun age -> distance age ** 2.0) [ 75..85 ]
    close 1e-12 (exp (c * distance 100)) (bestRate (projection Closure.DenuitGoderniaux) 100 2030)
    Assert.Equal(1.0, bestRate (projection Closure.None) 86 2030)
    close 1e-12 (q 85) (bestRate (projection Closure.None) 85 2030)

[<Fact>]
let ``too few old ages to close from are an error only where older ones are needed`` () =
    let table = ok (LifeTable.create 65 (List.map baseQ [ 65..76 ]))
    let projection = ok (TableProjection.create table 2019 (ok (Improvement.flat 0.0)) Closure.Kannisto)
    Assert.True((tryPrice projection Method.bestEstimate (sForward 65 12 1.0)).IsOk)
    Assert.Contains("too few old ages", problem (tryPrice projection Method.bestEstimate (sForward 65 13 1.0)))

[<Fact>]
let ``a rate that worsening pushes past 1 is capped, with a warning`` () =
    let found = priceOf (tableWith baseQ -0.1) Method.bestEstimate (qForward 108 2040 1.0)
    close 1e-12 1.0 found.Price
    Assert.Contains("capped", found.Warnings.Head)

[<Fact>]
let ``a mixture's price is the weighted price, and its spread takes in the gap between its parts`` () =
    let mixture = ok (Mixture.create [ 0.3, Known.projection; 0.7, improving ])
    let forward, sharpe = qForward 70 2039 1.0, given StandardDeviation.create 1.0
    let mean = 0.3 * Known.expect 2039 (Known.q 70 2039) + 0.7 * improvedQ 70 2039
    let square = 0.3 * Known.expect 2039 (fun gap -> Known.q 70 2039 gap ** 2.0) + 0.7 * improvedQ 70 2039 ** 2.0
    close 1e-9 (mean - sqrt (square - mean * mean)) (priceOf mixture sharpe forward).Price
    let fromTable =
        (scenarios 1000 mixture [ Cell.at 70 2039 ])[0]
        |> Array.filter (fun q -> abs (q - improvedQ 70 2039) < 1e-15)
    Assert.InRange(fromTable.Length, 695, 705)
    Assert.Contains("sum to 0.9", problem (Mixture.create [ 0.2, improving; 0.7, improving ]))

/// Seven reduction factors that differ, so that a path shows which years it drew.
let factors = [| 0.99; 0.98; 0.97; 0.96; 0.95; 0.94; 0.93 |]

let history =
    let rates = Array.scan (*) 0.02 factors
    ok (
        Experience.create (range 70 71) (range 2012 2019) (fun age year ->
            Some(1e4 * float (age - 69) * rates[year - 2012], 1e4))
    )

let drawn kind =
    let projection = ok (BlockBootstrap.create { Block = Some 3; Blocks = kind; Window = None } Closure.None history)
    let paths = scenarios 3000 projection [ for year in 2019..2025 -> Cell.at 70 year ] |> Array.map logM
    let older = (scenarios 3000 projection [ Cell.at 71 2025 ])[0] |> logM
    Array.iter2 (fun young old -> near 1e-9 (log 2.0) (old - young)) paths[6] older
    near 1e-9 (log (0.02 * Array.reduce (*) factors)) (paths[0][0])
    [ for path in 0..2999 ->
          [ for k in 0..5 -> int (Math.Round((0.99 - exp (paths[k + 1][path] - paths[k][path])) / 0.01)) ] ]

[<Fact>]
let ``the block bootstrap draws whole blocks of past years, all ages together`` () =
    let blocksOf kind = drawn kind |> List.collect (List.chunkBySize 3) |> set
    let from starts = set [ for start in starts -> [ for k in 0..2 -> (start + k) % 7 ] ]
    Assert.Equal<Set<int list>>(from [ 0..4 ], blocksOf Blocks.Overlapping)
    Assert.Equal<Set<int list>>(from [ 1; 4 ], blocksOf Blocks.Disjoint)
    Assert.Equal<Set<int list>>(from [ 0..6 ], blocksOf Blocks.Circular)
    let runsOn =
        drawn Blocks.Stationary
        |> List.collect List.pairwise
        |> List.averageBy (fun (a, b) -> if b = (a + 1) % 7 then 1.0 else 0.0)
    near 0.015 (2.0 / 3.0 + 1.0 / 21.0) runsOn

[<Fact>]
let ``the block bootstrap refuses a block as long as the history, and a zero rate`` () =
    Assert.Contains(
        "7 reduction factors",
        problem (BlockBootstrap.create { BlockBootstrap.defaults with Block = Some 7 } Closure.None history)
    )
    let gap =
        ok (
            Experience.create (range 70 71) (range 2012 2019) (fun age year ->
                Some((if (age, year) = (71, 2015) then 0.0 else 9.0), 1e3))
        )
    Assert.Contains("age 71 in 2015", problem (BlockBootstrap.create BlockBootstrap.defaults Closure.None gap))

[<Fact>]
let ``cross-correlations are those of the reduction factors`` () =
    let matrices = ok (BlockBootstrap.crossCorrelations BlockBootstrap.defaults [ 70; 71 ] 1 history)
    near 1e-9 1.0 (matrices[0].Correlations[0][1])
    near 1e-9 (16.0 / 28.0) (matrices[1].Correlations[0][1])
    close 1e-12 (2.0 / sqrt 7.0) matrices[1].Threshold

[<Fact>]
let ``the forward surface is the mean of simulated central rates, cohort effects included`` () =
    let dynamics = { Dynamics.defaults with Cohort = CohortDynamics.Bayesian; DriftUncertainty = true }
    for model in [ Model.leeCarter; Model.apc; Model.reducedPlat ] do
        let projection = ok (FittedProjection.create dynamics Closure.None (fitOf model Male))
        let surface, cells =
            ok (ForwardSurface.create projection), [ Cell.at 60 2050; Cell.at 72 2025; Cell.at 95 2060 ]
        for cell, path in Seq.zip cells (scenarios 30000 projection cells) do
            let m = path |> Array.map Rates.mOfQ
            near
                (4.0 * Sample.deviation m / sqrt 30000.0)
                (Sample.mean m)
                (Rates.mOfQ (bestRate surface cell.Age cell.Year))

[<Fact>]
let ``the forward surface is lognormal, and its Jensen gap is half the variance of the summed rates`` () =
    let variance year age = float (year - 2019) * (Known.beta age * Known.sigma) ** 2.0
    let nu age year = Rates.mOfQ (Known.q age year 0.0) * exp (0.5 * variance year age)
    close 1e-10 (nu 70 2049) (Rates.mOfQ (bestRate (ok (ForwardSurface.create Known.projection)) 70 2049))
    let part j k =
        nu (100 + j) (2020 + j)
        * nu (100 + k) (2020 + k)
        * float (1 + min j k)
        * Known.beta (100 + j)
        * Known.beta (100 + k)
    let half =
        0.5
        * Known.sigma ** 2.0
        * List.sum
            [ for j in 0..10 do
                  for k in 0..10 -> part j k ]
    close 0.05 half (ok (ForwardSurface.jensenGap Work.serial Simulation.defaults 100 Known.projection))

[<Fact>]
let ``each sex keeps its own rates in a joint projection, and their shocks are correlated`` () =
    let male, female = fitOf Model.leeCarter Male, fitOf Model.leeCarter Female
    let joint = ok (FittedProjection.bySex Dynamics.defaults Closure.DenuitGoderniaux male female)
    let forward = qForward 70 2035 1.0
    close
        1e-9
        (fairPrice (ok (FittedProjection.create Dynamics.defaults Closure.None female)) forward)
        (fairPrice joint (Contract.onSex Female forward))
    Assert.Contains("name the sex", problem (tryPrice joint Method.bestEstimate forward))
    let paths =
        scenarios
            20000
            joint
            [ for sex in [ Male; Female ] -> { Cell.at 70 2035 with Population = Population.Book sex } ]
        |> Array.map logM
    let sigma = (Projection.estimates joint).Value.Covariance
    near
        0.02
        (sigma[0][1] / sqrt (sigma[0][0] * sigma[1][1]))
        (covariance paths[0] paths[1] / sqrt (covariance paths[0] paths[0] * covariance paths[1] paths[1]))

[<Fact>]
let ``a mixture inside a mixture gives each of its parts their share of the paths`` () =
    let table level = tableWith (fun _ -> level) 0.0
    let half first second = ok (Mixture.create [ 0.5, first; 0.5, second ])
    let nested = half (half (half (table 0.01) (table 0.02)) (table 0.03)) (half (table 0.04) (table 0.05))
    let drawn = (scenarios 10000 nested [ Cell.at 70 2030 ])[0]
    for level, share in [ 0.01, 0.125; 0.02, 0.125; 0.03, 0.25; 0.04, 0.25; 0.05, 0.25 ] do
        near 0.002 share (drawn |> Array.averageBy (fun q -> if q = level then 1.0 else 0.0))
