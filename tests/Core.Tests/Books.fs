/// Books and risk studies for the tests.
[<AutoOpen>]
module Longevity.Core.Tests.Books

open FsCheck.FSharp
open Longevity.Core

let life count pension : Life = { Pension = pension; Count = count; Group = "" }

let pensioners count age = life count (Pension.level (float age) Male 1.0)

let riskStudy paths projection lives : RiskStudy =
    { RiskStudy.create (ok (Book.create lives)) [ "p", projection ] threePerCent with
        Simulation = { Paths = paths; Seed = 1 } }

let trendOnly paths projection lives = { riskStudy paths projection lives with SamplingRisk = false }

let fair, sharpe = Method.bestEstimate, given StandardDeviation.create

let runRisk study = ok (RiskStudy.run Work.serial study)

let bookOf paths projection lives = (runRisk (riskStudy paths projection lives)).Books.Head

let valueOf projection lives = (bookOf 256 projection lives).Total.BestEstimate

/// The outcome of each hedge under the first projection.
let outcomes study (hedges: (Instrument * Method) list) =
    let named =
        hedges
        |> List.mapi (fun k (instrument, method) -> $"h%d{k}", { Instrument = instrument; Method = method })
    let found = runRisk { study with RiskStudy.Hedges = named }
    found.Books.Head, found.Hedges |> List.take hedges.Length |> List.map (_.Outcome >> ok)

let contracts sizing (each: Contract list) =
    Instrument.Contracts(each |> List.mapi (fun k contract -> $"c%d{k}", contract), sizing)

/// Any benefit, at whole or fractional ages.
let generatedPension (whole: bool) =
    gen {
        let age = uniform 60.0 100.0 |> Gen.map (if whole then floor else id)
        let! own = age
        let! spouse =
            Gen.map2 (fun fraction age -> { Fraction = fraction; Age = age; Sex = Female }) (uniform 0.1 1.0) age
            |> Gen.optionOf
        let! frequency = Gen.elements [ 1; 2; 4; 12 ]
        let! timing = Gen.elements [ Arrears; Advance ]
        let! escalation = Gen.elements [ 0.0; 0.025 ]
        let! start = Gen.elements [ None; None; Some(own + 3.4); Some 65.0 ]
        let! guarantee = Gen.elements [ 0.0; 0.5; 5.0 ]
        let! multiplier = Gen.elements [ 1.0; 0.7; 2.5 ]
        let! amount = uniform 100.0 9000.0
        return
            { Pension.level own Male amount with
                Frequency = frequency
                Timing = timing
                Escalation = escalation
                StartAge = start
                Guarantee = guarantee
                Spouse = spouse
                MortalityMultiplier = multiplier }
    }

let asAnnuity projection pension =
    let contract = ok (Annuity.create pension None None)
    (ok (Pricer.price Work.serial Method.bestEstimate contract (pricerOn 256 projection))).Price

/// The chance that a life of an exact age at a calendar time is alive after some years. Each year of age has the rate
/// of the time at which it begins.
let survivalAt (q: int -> int -> float) (now: float) (age: float) (years: float) =
    let whole, began = int age, now - age % 1.0
    let year, share = int (floor (began + 1e-9)), max 0.0 (began - floor (began + 1e-9))
    let rate k = q (whole + k) (year + k) ** (1.0 - share) * q (whole + k) (year + k + 1) ** share
    let from time =
        List.fold (fun alive k -> alive * (1.0 - rate k)) (1.0 - time % 1.0 * rate (int time)) [ 0 .. int time - 1 ]
    from (age % 1.0 + years) / from (age % 1.0)

/// The value of 1 a year in arrears for that life.
let annuityAt q now age = [ 1.0 .. 60.0 ] |> List.sumBy (fun time -> survivalAt q now age time * v time)
