/// Each contract on a table, against its formula.
module Longevity.Core.Tests.PayoffTests

open System
open MathNet.Numerics.Distributions
open Longevity.Core
open Xunit

let fair = priceOf improving Method.bestEstimate
let alive = aliveAfter improvedQ
let at date contract =
    Pricer.price Work.serial Method.bestEstimate contract { pricerOn 100 improving with Date = Some date }

[<Fact>]
let ``a q-forward averages its band, and its hedger receives fixed`` () =
    let mean = List.averageBy (fun age -> improvedQ age 2029) [ 65..69 ]
    let found = fair (ok (QForward.create (range 65 69) 2029 1e6 (Some 0.02)))
    close 1e-12 mean found.Price
    close 1e-12 (1e6 * (0.02 - mean) * v 10.0) found.Value
    close 1e-12 (1e6 * 0.02 * v 10.0) found.FixedLeg
    close 1e-12 (1e6 * mean * v 10.0) found.FloatingLeg

[<Fact>]
let ``an S-forward follows its cohort, and its hedger pays fixed`` () =
    let found = fair (ok (SForward.create (cohortOf 65 10) 1e6 (Some 0.8)))
    close 1e-12 (alive 65 10.0) found.Price
    close 1e-12 (1e6 * (alive 65 10.0 - 0.8) * v 10.0) found.Value

[<Fact>]
let ``an e-forward is the complete period expectancy, and a k-forward the improvement in m`` () =
    let period = aliveAfter (fun age _ -> improvedQ age 2030) 65
    close 1e-12 (0.5 + List.sumBy (float >> period) [ 1..60 ]) (fair (ok (EForward.create 65 2030 1.0 None))).Price
    let m age year = -log(1.0 - improvedQ age year)
    let improvement = [ 75..85 ] |> List.averageBy (fun age -> 1.0 - (m age 2030 / m age 2022) ** 0.125)
    close 1e-10 improvement (fair (ok (KForward.create (range 75 85) 2030 8 1.0 None))).Price

[<Fact>]
let ``a swap's premium is in proportion to its fixed leg, at any frequency`` () =
    let times = [ for k in 1..12 -> float k / 4.0 ]
    let leg = times |> List.map (fun time -> 1.0 - 0.02 * time)
    let floating = times |> List.sumBy (fun time -> 25.0 * alive 70 time * v time)
    let fixedLeg = List.map2 (fun time rate -> 25.0 * rate * v time) times leg |> List.sum
    let found = fair (ok (LongevitySwap.create (cohortOf 70 3) 100.0 4 (Some leg) (Some 0.05)))
    near 1e-12 (floating / fixedLeg - 1.0) found.Price
    close 1e-10 (floating - 1.05 * fixedLeg) found.Value
    near 1e-12 0.0 (fair (ok (LongevitySwap.create (cohortOf 70 3) 100.0 4 None None))).Price

[<Fact>]
let ``bonds and assurances pay at the end of each year`` () =
    close 1e-12 (alive 65 7.0 * v 7.0) (fair (zero 65 7)).Price
    let bond index = (fair (ok (SurvivorBond.create (cohortOf 65 5) 50.0 index))).Price
    let coupons survive = [ 1.0 .. 5.0 ] |> List.sumBy (fun time -> 50.0 * survive time * v time)
    close 1e-12 (coupons (alive 65)) (bond SurvivorIndex.Survival)
    close
        1e-12
        (coupons (aliveAfter (fun age year -> -log(1.0 - improvedQ age year)) 65))
        (bond SurvivorIndex.OneMinusCentralRate)
    let assurance = fair (ok (LifeAssurance.create 65 None None 1.0))
    let due = 1.0 + (fair (annuity 65 None)).Price
    close 1e-12 (1.0 - 0.03 / 1.03 * due) assurance.Price
    close 1e-12 -assurance.Price assurance.Value

[<Fact>]
let ``an annuity pays each benefit as the conventions say`` () =
    let pension =
        { Pension.level 62.25 Male 1200.0 with
            Frequency = 4
            Escalation = 0.02
            StartAge = Some 65.0
            Guarantee = 2.0
            MortalityMultiplier = 1.3
            Spouse = Some { Fraction = 0.5; Age = 60.5; Sex = Female } }
    let own = survivalAt (fun age year -> if age > 110 then 1.0 else min 1.0 (1.3 * improvedQ age year)) 2020.0 62.25
    let payment (time: float) rises guaranteed =
        let paid = own (if guaranteed then 2.75 else time)
        300.0 * 1.02 ** rises * v time * (paid + 0.5 * survivalAt improvedQ 2020.0 60.5 time * (1.0 - paid))
    let advance = [ 11..240 ] |> List.sumBy (fun k -> payment (float k / 4.0) (floor (float k / 4.0)) (k < 19))
    let arrears = [ 12..240 ] |> List.sumBy (fun k -> payment (float k / 4.0) (ceil (float k / 4.0) - 1.0) (k < 20))
    close 1e-12 advance (fair (ok (Annuity.create { pension with Timing = Advance } None None))).Price
    close 1e-12 arrears (fair (ok (Annuity.create pension None None))).Price

[<Fact>]
let ``an annuity in advance for a term has that many payments, the first of them now`` () =
    let contract = ok (Annuity.create { Pension.level 70.0 Total 1.0 with Timing = Advance } (Some 3) None)
    close 1e-12 (1.0 + alive 70 1.0 * v 1.0 + alive 70 2.0 * v 2.0) (fair contract).Price

let layered improvements : LayeredBond =
    { Cohort = cohortOf 70 4
      Lives = 2000
      Amount = 10.0
      Layer = 30.0
      Face = 5000.0
      StrikeImprovements = improvements }

[<Fact>]
let ``a layered bond covers normal survivors above the accumulated strike, within 0.5% of binomial ones`` () =
    let cover step density =
        let covered year rate =
            let p = alive 70 year
            [ 1500.0 .. step .. 2000.0 ]
            |> List.sumBy (fun n -> step * density p n * Math.Clamp(n - 2000.0 * p * exp rate, 0.0, 30.0))
        List.map2 (fun year rate -> 10.0 * covered year rate * v year) [ 1.0 .. 4.0 ] [ -0.004; -0.008; -0.005; -0.002 ]
        |> List.sum
    let found = fair (ok (LayeredBond.create (layered [ 2, -0.004; 1, 0.003 ])))
    close 1e-6 (cover 0.02 (fun p n -> Normal.PDF(2000.0 * p, sqrt (2000.0 * p * (1.0 - p)), n))) found.FloatingLeg
    close 5e-3 (cover 1.0 (fun p n -> Binomial.PMF(p, 2000, int n))) found.FloatingLeg

[<Seeded>]
let ``a layered bond's coupons to investors and to the insurer add up to the straight coupon`` () =
    forAll (FsCheck.FSharp.Gen.zip anyProjection (uniform -0.02 0.01)) (fun (projection, rate) ->
        let found = priceOf projection Method.bestEstimate (ok (LayeredBond.create (layered [ 4, rate ])))
        let coupons = 300.0 * List.sumBy v [ 1.0 .. 4.0 ]
        Assert.InRange(found.FloatingLeg, 0.0, coupons * (1.0 + 1e-12))
        close 1e-12 (coupons + 5000.0 * v 4.0) (found.Price + found.FloatingLeg))

[<Fact>]
let ``a call or put spread pays the share of its layer that is hit`` () =
    let q = improvedQ 70 2029
    let spread low high = fair (ok (OptionSpread.create (qForward 70 2029 5.0) low high 100.0))
    close 1e-9 (25.0 * v 10.0) (spread (q - 0.001) (q + 0.003)).Price
    close 1e-9 (75.0 * v 10.0) (spread (q + 0.003) (q - 0.001)).Price
    close 1e-12 (100.0 * v 10.0) (spread (q - 0.002) (q - 0.001)).Price
    Assert.Equal(0.0, (spread (q + 0.001) (q + 0.002)).Price)
    Assert.Contains("intrinsic", (spread 0.0 1.0).Warnings.Head)
    Assert.Contains(
        "does not settle on a single index",
        problem (tryPrice improving Method.bestEstimate (ok (OptionSpread.create (zero 65 5) 0.0 1.0 1.0)))
    )

[<Fact>]
let ``part-way through its life a contract leaves out what it has paid`` () =
    let bond = ok (SurvivorBond.create { cohortOf 65 5 with Start = Some 2020 } 1.0 SurvivorIndex.Survival)
    let left now = [ 4.0; 5.0 ] |> List.sumBy (fun time -> alive 65 time * v (time - now))
    close 1e-12 (left 3.0) (ok (at (DateOnly(2023, 1, 1)) bond)).Price
    close 1e-12 (left (3.0 + 181.0 / 365.0)) (ok (at (DateOnly(2023, 7, 1)) bond)).Price
    Assert.Contains("last payment", problem (at (DateOnly(2025, 1, 1)) bond))

[<Fact>]
let ``years that are already observed have their observed rates`` () =
    let crude age year =
        Experience.cell age year (sample Male)
        |> Option.get
        |> fun (deaths, exposure) -> deaths / exposure
    let seasoned = ok (SForward.create { cohortOf 65 3 with Start = Some 2018 } 1.0 None)
    close
        1e-12
        (exp -(crude 65 2018 + crude 66 2019) * fairPrice leeCarter.Value (sForward 67 1 1.0))
        (fairPrice leeCarter.Value seasoned)

[<Fact>]
let ``an explanation dates each payment and adds up to the value`` () =
    let swap = ok (LongevitySwap.create (cohortOf 70 2) 100.0 2 None (Some 0.01))
    let method, pricer = given StandardDeviation.create 0.5, pricerOn 1024 leeCarter.Value
    let explained = ok (Pricer.explain Work.serial method swap pricer)
    Assert.Equal<DateOnly>(
        [ DateOnly(2020, 7, 1); DateOnly(2020, 12, 31) ],
        explained.CashFlows[..1] |> List.map _.Date
    )
    close 1e-12 (v 1.5) explained.CashFlows[2].DiscountFactor
    let found = priceOf leeCarter.Value method swap
    close 1e-9 found.RiskPremium explained.Loading
    close 1e-9 found.Value (explained.Loading + List.sumBy _.PresentValue explained.CashFlows)

[<Fact>]
let ``a contract of one's own is priced like a built-in one`` () =
    let own =
        ok (
            Contract.forward
                "own"
                Payoff.Survivors
                (Cell.cohort 65 2020 6)
                10.0
                (List.fold (fun p q -> p * (1.0 - q)) 1.0)
        )
    let method = given StandardDeviation.create 0.3
    close 1e-12 (priceOf cairns.Value method (sForward 65 6 10.0)).Price (priceOf cairns.Value method own).Price
    let broken = ok (Contract.create "broken" Payoff.Period [ Cell.at 65 2020 ] [ 2021.0 ] (fun _ -> [ nan ]))
    Assert.Contains("not finite", problem (tryPrice cairns.Value Method.bestEstimate broken))

[<Fact>]
let ``terms that make no sense are refused by name`` () =
    Assert.StartsWith("notional", problem (QForward.create (range 65 65) 2030 nan None))
    Assert.Contains("write 0.0147", problem (QForward.create (range 65 65) 2030 1.0 (Some 1.47)))
    Assert.Contains(
        "2 entries for 3 payments",
        problem (LongevitySwap.create (cohortOf 65 3) 1.0 1 (Some [ 0.9; 0.8 ]) None)
    )
    Assert.Contains("50-110", problem (tryPrice improving Method.bestEstimate (qForward 40 2030 1.0)))
