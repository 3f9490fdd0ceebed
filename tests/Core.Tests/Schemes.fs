/// Generated schemes with every feature, and their value by a plain calculation that shares no code with the engine.
[<AutoOpen>]
module Longevity.Core.Tests.Schemes

open FsCheck.FSharp
open Longevity.Core

type Rise =
    | Flat of float
    | Yearly of floor: float * cap: float
    | OverDeferment of floor: float * cap: float

type Terms = { InPayment: Rise; InDeferment: Rise; SpouseShare: float option; Ends: int option }

type Person = { Own: Pension; Slices: float list; IsMarried: float }

type Scheme = { Inflation: float; Spread: float; Rules: Terms list; People: Person list }

let simpleTerms rise = { InPayment = rise; InDeferment = rise; SpouseShare = None; Ends = None }

let private increase scheme rise =
    let index = ok (InflationIndex.flat scheme.Inflation scheme.Spread)
    match rise with
    | Flat rate -> ok (Increase.fixedAt rate)
    | Yearly(floor, cap) -> ok (Increase.linked index (Some floor) (Some cap))
    | OverDeferment(floor, cap) -> ok (Increase.linkedOverDeferment index (Some floor) (Some cap))

let bookOfScheme scheme =
    let tranche k terms =
        let optionally change value tranche = Option.fold (fun plain some -> ok (change some plain)) tranche value
        ok (Tranche.create $"t%d{k}" (increase scheme terms.InPayment))
        |> Tranche.withRevaluation (increase scheme terms.InDeferment)
        |> optionally Tranche.withSpouseFraction terms.SpouseShare
        |> optionally Tranche.endingAt terms.Ends
    let row k person =
        SchemeMember.ofLife (life 1 person.Own)
        |> SchemeMember.withId (string k)
        |> SchemeMember.withTranches person.Slices
        |> SchemeMember.withProportionMarried person.IsMarried
    Book.ofMembers (List.mapi tranche scheme.Rules) [] (List.mapi row scheme.People)
    |> Locate.forget
    |> ok

let studyOfScheme projection scheme : RiskStudy =
    { RiskStudy.create (bookOfScheme scheme) [ "p", projection ] threePerCent with
        Simulation = { Paths = 100; Seed = 1 } }

let private reducedOn projection scheme =
    ok (Reduction.reduce (ok (Market.create Work.serial (pricerOn 100 projection))) (bookOfScheme scheme))

/// The engine's best estimate, and its standard deviation from individual deaths.
let engineValue scheme = (reducedOn improving scheme).Values |> Array.sumBy Array.sum

let engineSamplingRisk scheme = sqrt ((reducedOn improving scheme).Variances |> Array.sumBy Array.sum)

/// The mean of a lognormal growth over some years that is held between two limits, by the midpoint rule.
let private limited scheme years floor cap =
    let deviation, mean = scheme.Spread * sqrt (float years), pown (1.0 + scheme.Inflation) years
    let least, most = pown (1.0 + floor) years, pown (1.0 + cap) years
    Seq.init 8000 (fun k -> (float k - 3999.5) / 500.0)
    |> Seq.sumBy (fun z ->
        let growth = mean * exp (deviation * z - 0.5 * deviation * deviation)
        max least (min most growth) * exp (-0.5 * z * z) / sqrt (2.0 * System.Math.PI) / 500.0)

let private grown scheme rise : int -> float =
    match rise with
    | Flat rate -> pown (1.0 + rate)
    | Yearly(floor, cap) -> pown (limited scheme 1 floor cap)
    | OverDeferment(floor, cap) -> fun years -> limited scheme years floor cap

/// One payment date of one person.
type Instalment = { Time: float; MustReach: float; ToMember: float; ToSpouse: float }

let instalments scheme person =
    let pension, n = person.Own, float person.Own.Frequency
    let first =
        Seq.initInfinite id
        |> Seq.find (fun k -> pension.Age + float k / n >= defaultArg pension.StartAge 0.0 - 1e-9)
    let deferred, fraction =
        first / pension.Frequency, pension.Spouse |> Option.map _.Fraction |> Option.defaultValue 0.0
    let slices =
        [ for terms, amount in
              (simpleTerms (Flat pension.Escalation), pension.Amount) :: List.zip scheme.Rules person.Slices ->
              terms, amount * grown scheme terms.InDeferment deferred / n, grown scheme terms.InPayment ]
    [ for k in first .. 60 * pension.Frequency - 1 do
          let time = float (if pension.Timing = Advance then k else k + 1) / n
          let due =
              [ for terms, amount, rise in slices do
                    if terms.Ends |> Option.forall (fun age -> pension.Age + float k / n < float age - 1e-9) then
                        amount * rise (k / pension.Frequency - deferred), defaultArg terms.SpouseShare fraction ]
          { Time = time
            MustReach = if float (k - first + 1) / n <= pension.Guarantee + 1e-9 then float first / n else time
            ToMember = List.sumBy fst due
            ToSpouse = due |> List.sumBy (fun (amount, share) -> amount * share) } ]

/// The chance that a life is alive after each time, from 1 January 2020. `scale` multiplies each q below 1.
let aliveOn (q: int -> int -> float) (scale: float) (age: float) : float -> float =
    let whole, share = int age, (if age % 1.0 = 0.0 then 0.0 else 1.0 - age % 1.0)
    let year = if share = 0.0 then 2020 else 2019
    let rate k =
        let own = q (whole + k) (year + k) ** (1.0 - share) * q (whole + k) (year + k + 1) ** share
        if own >= 1.0 then 1.0 else min 1.0 (scale * own)
    let rates = Array.init 70 rate
    let survivors = Array.scan (fun alive dying -> alive * (1.0 - dying)) 1.0 rates
    let from (time: float) = survivors[int time] * (1.0 - time % 1.0 * rates[int time])
    fun time -> from (age % 1.0 + time) / from (age % 1.0)

/// The value on any rates and any discounting, life by life and payment by payment.
let plainValueOn (q: int -> int -> float) (scale: float) (discount: float -> float) scheme =
    scheme.People
    |> List.sumBy (fun person ->
        let own = aliveOn q (scale * person.Own.MortalityMultiplier) person.Own.Age
        let spouse =
            match person.Own.Spouse with
            | Some some -> aliveOn q scale some.Age >> (*) person.IsMarried
            | None -> fun _ -> 0.0
        instalments scheme person
        |> List.sumBy (fun due ->
            discount due.Time
            * (due.ToMember * own due.MustReach + due.ToSpouse * (1.0 - own due.MustReach) * spouse due.Time)))

let plainValue = plainValueOn improvedQ 1.0 v

let generatedScheme (whole: bool) =
    let bounds = Gen.zip (Gen.elements [ -0.2; 0.0; 0.02 ]) (Gen.elements [ 0.025; 0.05 ])
    let rise = Gen.oneof [ Gen.map Flat (uniform 0.0 0.04); Gen.map Yearly bounds ]
    let terms =
        gen {
            let! inPayment = rise
            let! inDeferment = Gen.oneof [ rise; Gen.map OverDeferment bounds ]
            let! share = Gen.elements [ None; None; Some 0.0; Some 0.6 ]
            let! ends = Gen.elements [ None; None; Some 67; Some 80 ]
            return { InPayment = inPayment; InDeferment = inDeferment; SpouseShare = share; Ends = ends }
        }
    let person count =
        Gen.map3
            (fun pension slices married -> { Own = pension; Slices = slices; IsMarried = married })
            (generatedPension whole)
            (Gen.oneof [ Gen.constant 0.0; uniform 100.0 5000.0 ] |> Gen.listOfLength count)
            (Gen.elements [ 1.0; 0.8; 0.0 ])
    gen {
        let! count = Gen.choose (1, 4)
        let! rules = Gen.listOfLength count terms
        let! people = Gen.listOfLength 4 (person count)
        let! inflation = uniform 0.0 0.06
        let! spread = Gen.elements [ 0.0; 0.015 ]
        return { Inflation = inflation; Spread = spread; Rules = rules; People = people }
    }

let analysed study = RiskStudy.analyse Work.serial study |> Locate.forget |> ok

let withQuotes (hedges: Hedge list) (study: RiskStudy) =
    { study with Hedges = hedges |> List.mapi (fun k hedge -> $"h%d{k}", hedge) }

/// A small scheme with every feature.
let sampleScheme =
    let person age amounts =
        { Own =
            { Pension.level age Male 0.0 with
                Frequency = 12
                Timing = Advance
                StartAge = Some 65.0
                Guarantee = 5.0
                Spouse = Some { Fraction = 0.5; Age = age - 3.0; Sex = Female } }
          Slices = amounts
          IsMarried = 0.8 }
    { Inflation = 0.03
      Spread = 0.015
      Rules =
        [ simpleTerms (Flat 0.0)
          { simpleTerms (Yearly(0.0, 0.05)) with InDeferment = OverDeferment(0.0, 0.025) }
          { simpleTerms (Flat 0.03) with SpouseShare = Some 0.0; Ends = Some 67 } ]
      People =
        [ person 60.3 [ 2000.0; 6000.0; 1500.0 ]
          person 72.0 [ 9000.0; 500.0; 0.0 ]
          person 85.6 [ 0.0; 4000.0; 0.0 ] ] }
