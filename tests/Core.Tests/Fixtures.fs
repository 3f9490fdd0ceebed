/// Tables, laws and contracts whose figures can be worked out by hand.
[<AutoOpen>]
module Longevity.Core.Tests.Fixtures

open FsCheck.FSharp
open Longevity.Core

let threePerCent = ok (DiscountCurve.flat 0.03)

let v (time: float) = 1.03 ** -time

let cohortOf age term : Cohort = { Age = age; Term = term; Start = None }

/// A Gompertz table for ages 50-110.
let baseQ age = if age > 110 then 1.0 else 0.01 * 1.08 ** float (age - 60)

let tableWith (q: int -> float) improvement =
    let table = ok (LifeTable.create 50 (List.map q [ 50..110 ]))
    ok (TableProjection.create table 2019 (ok (Improvement.flat improvement)) Closure.None)

/// That table for 2019, improving by 2% a year.
let improving = tableWith baseQ 0.02

let improvedQ age year = if age > 110 then 1.0 else baseQ age * 0.98 ** float (year - 2019)

/// The share of the lives of an age in 2020 who are alive after a time, with deaths uniform within a year.
let aliveAfter (q: int -> int -> float) age (time: float) =
    let whole = int time
    let survived = [ for k in 0 .. whole - 1 -> 1.0 - q (age + k) (2020 + k) ] |> List.fold (*) 1.0
    survived * (1.0 - (time - float whole) * q (age + whole) (2020 + whole))

/// A Lee-Carter model with known parameters: ln m = alpha + beta (drift t + sigma W(t)) from 2019, at ages 50-110.
module Known =
    let alpha age = -4.6 + 0.09 * float (age - 60)
    let beta age = 0.04 - 0.0005 * float (age - 60)
    let drift, sigma, steps = -0.6, 0.9, 39.0

    let projection =
        let predictor: Predictor =
            { Link = Log
              FittedAges = range 50 110
              Static = Array.map alpha [| 50..110 |]
              Loadings = [| Array.map beta [| 50..110 |] |]
              Cohort = None }
        let period: PeriodProcess =
            { Origin = 2019
              Mean = fun year -> [| drift * float (year - 2019) |]
              Transition = [| [| 1.0 |] |]
              Shock = [| [| sigma |] |]
              Start = [| [||] |]
              Owners = [| 0 |]
              WithDriftError = None }
        let withDriftError =
            { period with
                Transition = [| [| 1.0; 1.0 |]; [| 0.0; 1.0 |] |]
                Shock = [| [| sigma |]; [| 0.0 |] |]
                Start = [| [| 0.0 |]; [| sigma / sqrt steps |] |]
                Owners = [| 0; 0 |] }
        let period = { period with WithDriftError = Some(lazy withDriftError) }
        Projection.plain "known" 2019 (fun _ -> Ok(RateScenarios.certain [||]))
        |> FittedProjection.withGaussian { Predictor = predictor; Period = period; Place = 0 } Closure.None

    /// The q of a cell where the index is this far from its mean.
    let q age year gap =
        if age > 110 then
            1.0
        else
            1.0 - exp -(exp (alpha age + beta age * (drift * float (year - 2019) + gap)))

    /// The expectation of a function of the index's gap in a year, by a plain sum over a fine grid.
    let expect year (figure: float -> float) =
        let deviation = sigma * sqrt (float (year - 2019))
        Seq.sum (
            seq {
                for k in -6000 .. 6000 -> figure (deviation * 0.005 * float k) * exp (-0.5 * (0.005 * float k) ** 2.0)
            }
        )
        * 0.005
        / sqrt (2.0 * System.Math.PI)

let sample sex = ok (Experience.select (range 60 95) (range 1985 2019) (Synthetic.population sex))

let fitOf model sex = ok (Fit.estimate FitOptions.defaults model (sample sex))

let projected model = ok (FittedProjection.create Dynamics.defaults Closure.DenuitGoderniaux (fitOf model Male))

let leeCarter, cairns, cohortModel =
    lazy projected Model.leeCarter, lazy projected Model.cbd, lazy projected Model.apc

let blocks = lazy ok (BlockBootstrap.create BlockBootstrap.defaults Closure.DenuitGoderniaux (sample Male))

let stochastic = Gen.elements [ leeCarter; cairns; cohortModel; blocks ] |> Gen.map _.Value

let generatedTable =
    Gen.map3
        (fun level slope -> tableWith (fun age -> min 0.9 (level * slope ** float (age - 60))))
        (uniform 0.003 0.02)
        (uniform 1.06 1.12)
        (uniform -0.01 0.03)

let anyProjection = Gen.frequency [ 1, generatedTable; 3, stochastic ]

let pricerOn paths projection = { Pricer.create projection threePerCent with Simulation = { Paths = paths; Seed = 1 } }

let tryPrice projection method contract = Pricer.price Work.serial method contract (pricerOn 1024 projection)

let priceOf projection method contract = ok (tryPrice projection method contract)

let fairPrice projection contract = (priceOf projection Method.bestEstimate contract).Price

let given (create: Parameters -> Result<Method, Problem>) value = ok (create (Given [ value ]))

let qForward age year notional = ok (QForward.create (range age age) year notional None)

let sForward age term notional = ok (SForward.create (cohortOf age term) notional None)

let zero age term = ok (LongevityZero.create (cohortOf age term) 1.0)

let annuity age term = ok (Annuity.create (Pension.level (float age) Total 1.0) term None)

/// A forward or a swap, as a function of its notional and its strike.
let generatedForward =
    gen {
        let! age = Gen.choose (62, 75)
        let! term = Gen.choose (3, 15)
        let ages, year = range age (age + 2), 2019 + term
        return!
            Gen.elements
                [ fun notional strike -> ok (QForward.create ages year notional strike)
                  fun notional strike -> ok (SForward.create (cohortOf age term) notional strike)
                  fun notional strike -> ok (KForward.create ages (year + 5) 5 notional strike)
                  fun notional strike -> ok (EForward.create (age + 15) year notional strike)
                  fun notional strike -> ok (LongevitySwap.create (cohortOf age term) notional 2 None strike) ]
    }
