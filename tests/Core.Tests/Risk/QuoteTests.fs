module Longevity.Core.Tests.QuoteTests

open System
open FsCheck.FSharp
open Xunit
open Longevity.Core

let private judged hedges study =
    let analysis = analysed (withQuotes hedges study)
    [ for row in (RiskAnalysis.result analysis).Hedges -> ok row.Outcome, (RiskAnalysis.verdict row analysis).Value ]

let private swapFor fee = QuotedHedge.swapForFee fee Cover.whole

let private sample = studyOfScheme improving sampleScheme

let private risky = lazy { trendOnly 4000 leeCarter.Value [ pensioners 1000 65 ] with Regime = Regime.SolvencyUk }

[<Fact>]
let ``a quote costs what it asks, less the best estimate of what it covers`` () =
    let value, half = plainValue sampleScheme, { Cover.whole with Share = 0.5; Expenses = 0.01 }
    let leg =
        ok (FixedLeg.create [ DateOnly(2019, 1, 1), 9e9; DateOnly(2021, 1, 1), 2e5; DateOnly(2030, 12, 31), 1e5 ])
    let found =
        judged
            [ swapFor 0.035
              QuotedHedge.buyIn 2e5 half
              QuotedHedge.buyOut 4e5 Cover.whole
              QuotedHedge.swapForLeg leg Cover.whole ]
            sample
    List.iter2
        (fun expected (outcome: HedgeOutcome, _) -> near (1e-6 * value) expected outcome.Cost)
        [ 0.035 * value; 2e5 - 0.495 * value; 4e5 - value; 2e5 * v 1.0 + 1e5 * v 11.0 - value ]
        found
    close 1e-9 0.035 (snd found.Head).Loading.Value
    close 1e-6 (2e5 + 0.005 * value) (fst found[1]).Transfer.Value.Premium

[<Fact>]
let ``a fee of zero costs nothing, and breaks even at a multiplier of 1`` () =
    for study in [ sample; risky.Value ] do
        let outcome, verdict = (judged [ swapFor 0.0 ] study).Head
        Assert.Equal((0.0, Some 1.0, Some 0.0), (outcome.Cost, verdict.BreakEven.Multiplier, verdict.BreakEven.Months))

[<Seeded(MaxTest = 6)>]
let ``at the break-even multiplier the pensions are worth the price, and a life of 65 gains the months given`` () =
    forAll (Gen.zip (generatedScheme true) (uniform -0.02 0.05)) (fun (scheme, fee) ->
        let found = (snd (judged [ swapFor fee ] (studyOfScheme improving scheme)).Head).BreakEven
        let factor = found.Multiplier.Value
        close 1e-5 ((1.0 + fee) * plainValue scheme) (plainValueOn improvedQ factor v scheme)
        let expectancy scale = [ 1.0 .. 60.0 ] |> List.sumBy (aliveOn improvedQ scale 65.0)
        near 1e-6 (12.0 * (expectancy factor - expectancy 1.0)) found.Months.Value)

[<Fact>]
let ``break-even months weigh each sex by the pensions of all its lives`` () =
    let tables = ok (Populations.bySex improving (tableWith (fun age -> 0.7 * baseQ age) 0.02))
    let lives = [ pensioners 30 70; life 2 (Pension.level 70.0 Female 5.0) ]
    let found = (snd (judged [ swapFor 0.04 ] (trendOnly 100 tables lives)).Head).BreakEven
    let expectancy scale = [ 1.0 .. 60.0 ] |> List.sumBy (aliveOn improvedQ scale 65.0)
    let months scale = 12.0 * (expectancy (scale * found.Multiplier.Value) - expectancy scale)
    near 1e-6 (0.75 * months 1.0 + 0.25 * months 0.7) found.Months.Value

[<Fact>]
let ``a price that no mortality would repay has no break-even`` () =
    let _, verdict = (judged [ QuotedHedge.buyIn 1e7 Cover.whole ] sample).Head
    Assert.Equal(
        (None, None, Some 0.0),
        (verdict.BreakEven.Multiplier, verdict.BreakEven.Months, verdict.BreakEven.Chance)
    )

[<Fact>]
let ``a method's own parameter is the one that its price implies`` () =
    let by method = { Instrument = Instrument.IndemnitySwap { Cover.whole with Share = 0.6 }; Method = method }
    let index = { Instrument = contracts Sizing.AsWritten [ sForward 65 20 5000.0 ]; Method = sharpe 0.25 }
    let found =
        judged [ by (sharpe 1.0); by (CostOfCapital.create Regime.SolvencyUk); index ] risky.Value
        |> List.map snd
    close 1e-9 1.0 found[0].ImpliedSharpe.Value
    // A normal outcome is over one standard deviation above its mean 15.9% of the time.
    near 0.015 0.159 found[0].BreakEven.Chance.Value
    close 1e-9 0.6 found[0].RiskRemoved.Value
    close 1e-6 0.04 found[1].ImpliedCostOfCapital.Value
    close 1e-9 0.25 found[2].ImpliedSharpe.Value
    near 0.03 0.401 found[2].BreakEven.Chance.Value

[<Fact>]
let ``a swap on the whole book leaves one outcome, which is the best estimate and the fee`` () =
    let _, verdict = (judged [ swapFor 0.035 ] sample).Head
    verdict.Quantiles |> List.iter (snd >> close 1e-6 (1.035 * plainValue sampleScheme))
    Assert.Equal((None, Some 1.0), (verdict.ImpliedSharpe, verdict.RiskRemoved))

let private exported interval hedge study =
    let analysis = analysed (withQuotes [ hedge ] study)
    let row = (RiskAnalysis.result analysis).Hedges.Head
    (ok row.Outcome).Cost, ImpliedLeg.ofSwap interval row analysis

[<Seeded(MaxTest = 8)>]
let ``a fixed leg that is exported and read back gives the same cost`` () =
    let dates =
        Gen.elements [ DateOnly(2020, 1, 1); DateOnly(2020, 12, 31); DateOnly(2021, 3, 31); DateOnly(2024, 2, 29) ]
    forAll
        (Gen.zip3 (generatedScheme false) dates (Gen.elements [ LegInterval.Month; LegInterval.Year ]))
        (fun (scheme, date, interval) ->
            let study, cover =
                { studyOfScheme improving scheme with Date = Some date }, { Cover.whole with Share = 0.8 }
            let cost, leg = exported interval (QuotedHedge.swapForFee 0.035 cover) study
            let again, none = exported interval (QuotedHedge.swapForLeg (ok leg) cover) study
            close 1e-8 cost again
            Assert.Contains("implies no fixed leg", problem none))

[<Fact>]
let ``a leg's amounts are the expected payments and the fee, on the first or the last day of their period`` () =
    let legOf pension interval =
        FixedLeg.payments (ok (snd (exported interval (swapFor 0.05) (riskStudy 100 improving [ life 1 pension ]))))
    let yearly = legOf (Pension.level 70.0 Male 1200.0) LegInterval.Year
    Assert.Equal(DateOnly(2021, 12, 31), fst yearly[1])
    close 1e-9 (1260.0 * aliveAfter improvedQ 70 2.0) (snd yearly[1])
    let monthly = legOf { Pension.level 70.0 Male 1200.0 with Frequency = 12; Timing = Advance } LegInterval.Month
    Assert.Equal((DateOnly(2020, 1, 1), DateOnly(2020, 7, 1)), (fst monthly[0], fst monthly[6]))
    close 1e-4 (105.0 * aliveAfter improvedQ 70 0.5) (snd monthly[6])

[<Fact>]
let ``a year later, a swap is worth the pensions that are left less the payments that are left`` () =
    for timing, first in [ Arrears, 1.0; Advance, 0.0 ] do
        let bookAged count age =
            riskStudy 100 improving [ life count { Pension.level age Male 1.0 with Timing = timing } ]
        let leg = ok (snd (exported LegInterval.Year (swapFor 0.04) (bookAged 1000 70.0)))
        let cost, _ =
            exported
                LegInterval.Year
                (QuotedHedge.swapForLeg leg Cover.whole)
                { bookAged 990 71.0 with Date = Some(DateOnly(2021, 1, 1)) }
        let left = [ first .. 50.0 ] |> List.sumBy (fun time -> v time * aliveAfter improvedQ 70 (time + 1.0))
        close 1e-8 (left * (1040.0 - 990.0 / aliveAfter improvedQ 70 1.0)) cost

[<Fact>]
let ``a fixed payment on the valuation date is owed only if the covered pensions are paid in advance`` () =
    let lives =
        [ for group, timing in [ "arrears", Arrears; "advance", Advance ] ->
              { life 100 { Pension.level 70.0 Male 1.0 with Timing = timing } with Group = group } ]
    let leg = ok (FixedLeg.create [ DateOnly(2020, 1, 1), 110.0; DateOnly(2021, 1, 1), 1300.0 ])
    let cost group =
        let swap = QuotedHedge.swapForLeg leg { Cover.whole with Groups = [ group ] }
        (fst (judged [ swap ] (trendOnly 100 improving lives)).Head).Cost
    let later = 1300.0 * v 1.0 - 100.0 * annuityAt improvedQ 2020.0 70.0
    near 1e-6 later (cost "arrears")
    near 1e-6 (later + 110.0 - 100.0) (cost "advance")

[<Fact>]
let ``a slip in a quote is refused, or is warned of`` () =
    let refusal hedge = problem (RiskStudy.run Work.serial (withQuotes [ hedge ] sample))
    let leg year = QuotedHedge.swapForLeg (ok (FixedLeg.create [ DateOnly(year, 1, 1), 3e5 ])) Cover.whole
    Assert.EndsWith("write 0.035 for 3.5%.", refusal (swapFor 3.5))
    Assert.Contains("its last payment was made", refusal (leg 2019))
    Assert.Contains("another kind of hedge", refusal { swapFor 0.03 with Instrument = Instrument.BuyIn Cover.whole })
    let backwards = FixedLeg.create [ DateOnly(2022, 1, 1), 1.0; DateOnly(2021, 1, 1), 1.0 ]
    Assert.StartsWith("date: 2021-01-01 does not come after 2022-01-01", problem backwards)
    Assert.StartsWith("premium:", refusal (QuotedHedge.buyIn 350.0 Cover.whole))
    let warnings = (runRisk (withQuotes [ QuotedHedge.buyIn 35000.0 Cover.whole; leg 2025 ] sample)).Warnings
    Assert.Contains(warnings, fun warning -> warning.Contains "'h0', the price is worth 35000")
    Assert.Contains(warnings, fun warning -> warning.Contains "'h1', the fixed leg ends in 2025")
