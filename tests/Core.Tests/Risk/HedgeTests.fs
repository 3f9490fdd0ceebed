module Longevity.Core.Tests.HedgeTests

open FsCheck.FSharp
open Longevity.Core
open Xunit

let scheme = [ { pensioners 800 65 with Group = "young" }; { pensioners 500 80 with Group = "old" } ]

let measures (found: HedgeOutcome) =
    [ for effect in [ found.Effectiveness.StandardFormula; found.Effectiveness.OneYear ] do
          yield! [ effect.ByStandardDeviation; effect.ByValueAtRisk; effect.ByExpectedShortfall ]
      yield found.VarianceReduction ]
    |> List.map Option.get

let efficiencies (found: HedgeOutcome) =
    [ found.CapitalEfficiency.StandardFormula.Value; found.CapitalEfficiency.OneYear.Value ]

[<Seeded(MaxTest = 5)>]
let ``an indemnity swap on the whole book scores 1 until it costs something, and an empty hedge scores 0`` () =
    forAll (Gen.zip stochastic (Gen.listOfLength 2 (generatedPension false))) (fun (projection, pensions) ->
        let whole = Instrument.IndemnitySwap Cover.whole
        let hedges = [ whole, fair; whole, sharpe 0.2; whole, sharpe 0.4; contracts Sizing.AsWritten [], fair ]
        let _, found = outcomes (riskStudy 256 projection (List.map (life 100) pensions)) hedges
        List.iter (near 1e-12 1.0) (List.collect measures found[..2] @ efficiencies found[0])
        for cheaper, dearer in List.pairwise found[..2] do
            Assert.True(List.forall2 (>) (efficiencies cheaper) (efficiencies dearer))
        List.iter (near 1e-12 0.0) (measures found[3] @ efficiencies found[3])
        Assert.Equal<bool>([ true; false; false; false ], found |> List.map _.Unbeaten.StandardFormula))

[<Fact>]
let ``half a cover removes half the risk, and its efficiency is its relief less its cost`` () =
    let half = Instrument.IndemnitySwap { Cover.whole with Share = 0.5; Expenses = 0.01 }
    let book, found = outcomes (riskStudy 1024 Known.projection scheme) [ half, sharpe 0.3 ]
    List.iter2 (near 1e-9) [ 0.5; 0.5; 0.5; 0.5; 0.5; 0.5; 0.75 ] (measures found.Head)
    close 1e-9 (0.5 * (0.3 * book.Total.TrendRisk + 0.01 * book.Total.BestEstimate)) found.Head.Cost
    close 1e-9 (0.5 * book.RiskMargin.OneYear) found.Head.CapitalRelief.OneYear
    close
        1e-9
        (0.5 - found.Head.Cost / book.RiskMargin.StandardFormula)
        found.Head.CapitalEfficiency.StandardFormula.Value

[<Fact>]
let ``a matching index swap removes the trend risk and leaves the sampling risk`` () =
    let swap = ok (LongevitySwap.create (cohortOf 70 45) 2000.0 1 None None)
    let book, found =
        outcomes
            (riskStudy 8192 Known.projection [ pensioners 2000 70 ])
            [ contracts Sizing.AsWritten [ swap ], sharpe 0.25 ]
    near 0.015 ((book.Total.TrendRisk / book.Total.StandardDeviation) ** 2.0) found.Head.VarianceReduction.Value
    close 1e-9 (0.25 * book.Total.TrendRisk) found.Head.Cost
    close 1e-9 book.Capital.StandardFormula.Head found.Head.CapitalFreed.StandardFormula

[<Fact>]
let ``effectiveness counts the random cost of future capital`` () =
    let market = ok (Market.create Work.serial (pricerOn 2048 Known.projection))
    let book = ok (Scoring.simulate market false [||] (ok (Book.create scheme)))
    let alone = (ok (Scoring.hedged book [| Scoring.unhedged |]))[0]
    let costs = Capital.costs Regime.Solvency2 threePerCent alone.Required.StandardFormula
    let total =
        alone.Net
        |> Array.mapi (fun path value ->
            value + (book.Outlook |> Array.mapi (fun t scale -> costs[t] * scale[path]) |> Array.sum))
    let free = { alone with Required = ByCapital.map (Array.map ((*) 0.0)) alone.Required }
    let found = (Scoring.effectiveness Regime.Solvency2 book alone free).StandardFormula
    let worst (values: float[]) = Array.sortDescending (Sample.centred values) |> Array.take 11 |> Array.average
    close 1e-9 (1.0 - Sample.deviation alone.Net / Sample.deviation total) found.ByStandardDeviation.Value
    close 1e-9 (1.0 - worst alone.Net / worst total) found.ByExpectedShortfall.Value
    Assert.InRange(found.ByValueAtRisk.Value, 0.03, 0.2)

[<Fact>]
let ``a ratio with a zero denominator is unavailable`` () =
    let _, found = outcomes (trendOnly 256 improving scheme) [ Instrument.BuyIn Cover.whole, fair ]
    Assert.Equal(
        (None, None, None),
        (found.Head.VarianceReduction,
         found.Head.Effectiveness.OneYear.ByValueAtRisk,
         found.Head.CapitalEfficiency.OneYear)
    )
    near 1e-12 1.0 found.Head.CapitalEfficiency.StandardFormula.Value

let forwards = [ for k in 1..4 -> qForward (65 + 6 * k) (2020 + 6 * k) 1000.0 ]

[<Seeded(MaxTest = 12)>]
let ``on the scenarios that sized it, the minimum-variance hedge leaves the least variance`` () =
    forAll (Gen.zip stochastic (Gen.listOfLength 4 (uniform 0.8 1.2))) (fun (projection, changes) ->
        let _, found =
            outcomes
                (riskStudy 256 projection [ pensioners 100 65 ])
                [ contracts Sizing.MinimumVariance forwards, fair ]
        let sizing = ok (Market.create Work.serial { pricerOn 256 projection with Pricer.Simulation.Seed = ~~~1 })
        let values contract = (ok (PricingContext.ofContract sizing contract)).Scenarios
        let left (scales: float list) =
            List.zip3 forwards found.Head.Notionals scales
            |> List.fold
                (fun net (contract, (_, notional), scale) ->
                    Array.map2 (fun a b -> a - scale * notional / 1e5 * b) net (values contract))
                (values (annuity 65 None))
            |> Sample.deviation
        let least = left [ 1.0; 1.0; 1.0; 1.0 ]
        Assert.True(
            least <= left changes
            && least <= left (changes |> List.map (fun change -> 1.0 + (change - 1.0) / 100.0))
        ))

[<Fact>]
let ``key q-durations give each q-forward the book's sensitivity to its own tent`` () =
    let _, found =
        outcomes (riskStudy 256 improving [ pensioners 100 65 ]) [ contracts Sizing.KeyQDuration forwards, fair ]
    let value q = [ 1.0 .. 50.0 ] |> List.sumBy (fun time -> 100.0 * aliveAfter q 65 time * v time)
    for k, (_, notional) in List.indexed found.Head.Notionals do
        let key = 71 + 6 * k
        let tent age =
            if (k = 0 && age < key) || (k = 3 && age > key) then
                1.0
            else
                max 0.0 (1.0 - float (abs (age - key)) / 6.0)
        let shifted step age year = if age > 110 then 1.0 else improvedQ age year + step * tent age
        close 1e-6 ((value (shifted -1e-5) - value (shifted 1e-5)) / 2e-5 / v (float (key - 64))) notional

[<Fact>]
let ``key q-durations share a cohort between the key cohorts on either side`` () =
    let sized lives keys =
        (snd (outcomes (riskStudy 256 improving lives) [ contracts Sizing.KeyQDuration keys, fair ])).Head.Notionals
        |> List.map snd
    let whole = (sized [ pensioners 100 68 ] [ qForward 75 2030 1.0 ]).Head
    List.iter2
        (close 1e-6)
        [ 0.7 * whole; 0.3 * whole ]
        (sized [ pensioners 100 68 ] [ qForward 75 2030 1.0; qForward 85 2030 1.0 ])

[<Fact>]
let ``a sized hedge is also judged, at the same notionals, under the other projections`` () =
    let study =
        { trendOnly 512 leeCarter.Value scheme with
            Projections = [ "lc", leeCarter.Value; "cbd", cairns.Value ] }
    let _, found = outcomes study [ contracts Sizing.MinimumVariance forwards, fair ]
    let kept = List.mapi (fun k (_, notional) -> qForward (71 + 6 * k) (2026 + 6 * k) notional) found.Head.Notionals
    let _, there = outcomes (trendOnly 512 cairns.Value scheme) [ contracts Sizing.AsWritten kept, fair ]
    let check = List.exactlyOne found.Head.CrossChecks
    Assert.Equal("cbd", check.Under)
    close 1e-9 there.Head.VarianceReduction.Value check.VarianceReduction.Value

[<Fact>]
let ``a buy-in keeps the book on the balance sheet, and a buy-out takes it off`` () =
    let cover = { Share = 1.0; Groups = [ "old" ]; Expenses = 0.02 }
    let book, found =
        outcomes
            { riskStudy 256 improving scheme with Assets = Some 3e4 }
            [ Instrument.BuyIn cover, fair; Instrument.BuyOut cover, fair ]
    let old, young = book.ByGroup[1].BestEstimate, bookOf 256 improving scheme[..0]
    let buyIn, buyOut = found[0].Transfer.Value, found[1].Transfer.Value
    close 1e-12 (1.02 * old) buyIn.Premium
    close 1e-12 (3e4 - book.Total.BestEstimate - book.RiskMargin.StandardFormula) buyIn.Before.OwnFunds
    List.iter2
        (close 1e-9)
        [ 3e4 - 1.02 * old; old; book.Total.BestEstimate ]
        [ buyIn.After.Assets; buyIn.After.Policy; buyIn.After.Liabilities ]
    List.iter2
        (close 1e-9)
        [ young.Total.BestEstimate; young.Capital.StandardFormula.Head; young.RiskMargin.StandardFormula ]
        [ buyOut.After.Liabilities; buyOut.After.Scr; buyOut.After.RiskMargin ]
    close 1e-12 buyIn.After.OwnFunds buyOut.After.OwnFunds
    close 1e-9 (book.Capital.OneYear.Head - young.Capital.OneYear.Head) found[0].CapitalFreed.OneYear

[<Seeded>]
let ``the reinsurer's and the sidecar's payments add up to the cover, and the sidecar never passes its funding`` () =
    forAll
        (Gen.zip3 (Gen.listOfLength 12 (uniform 0.0 100.0)) (uniform 0.1 1.0) (uniform 1.0 300.0))
        (fun (payments, share, fund) ->
            let byYear = [| for payment in payments -> [| payment |] |]
            let retained, paid = Reinsurance.split share { Quota = 0.6; Limit = 1.0; Term = 8 } fund byYear
            near 1e-10 (share * List.sum payments) (retained[0] + paid[0])
            near 1e-9 (min fund (0.6 * share * List.sum payments[..7])) paid[0])

[<Fact>]
let ``a sidecar's investors earn its premium, and lose their capital when lives lengthen`` () =
    let sidecar limit =
        Instrument.Sidecar({ Cover.whole with Share = 0.8 }, { Quota = 0.5; Limit = limit; Term = 15 }), sharpe 0.5
    let book, found =
        outcomes (trendOnly 1024 Known.projection [ pensioners 1000 70 ]) [ sidecar 1000.0; sidecar 20.0 ]
    let claims =
        priceOf Known.projection (sharpe 0.5) (ok (Annuity.create (Pension.level 70.0 Male 400.0) (Some 15) None))
    let safe, thin = found[0].Sidecar.Value, found[1].Sidecar.Value
    close 1e-9 claims.Price safe.Premium
    close 1e-9 (1.03 * (1.0 + claims.RiskPremium / 1000.0) ** (1.0 / 15.0) - 1.0) safe.ExpectedReturn
    close 1e-9 (0.8 * book.Total.BestEstimate - claims.BestEstimate) safe.Retained
    close 1e-9 (0.8 * book.Total.TrendRisk) safe.GrossDeviation
    near
        0.03
        (MathNet.Numerics.Distributions.Normal.CDF(0.0, 1.0, -0.5 - 10.0 / claims.RiskPremium))
        thin.ChanceOfExhaustion
    Assert.Equal((0.0, -1.0), (safe.ChanceOfExhaustion, snd thin.ReturnQuantiles.Head))

[<Fact>]
let ``a risk study has the same bits on one thread and on two`` () =
    let hedge =
        { Instrument = Instrument.IndemnitySwap { Cover.whole with Groups = [ "old" ] }
          Method = sharpe 0.2 }
    let study = { riskStudy 700 cairns.Value scheme with Hedges = [ "swap", hedge ] }
    Assert.Equal(runRisk study, ok (RiskStudy.run { Work.serial with Threads = 2 } study))

[<Fact>]
let ``scaling future capital by the remaining best estimate overstates effectiveness by at most 3 points`` () =
    let paths, term = 2048, 20
    let swap = ok (LongevitySwap.create (cohortOf 65 term) 1.0 1 None None)
    let _, found =
        outcomes (trendOnly paths Known.projection [ pensioners 1 65 ]) [ contracts Sizing.AsWritten [ swap ], fair ]
    let cells = Array.ofList (Cell.cohort 65 2020 46)
    let rates =
        Scenarios.collect
            Work.serial
            { Paths = paths; Seed = 1 }
            (ok (Projection.read Known.projection cells))
            46
            (fun () q kept -> q.Data.CopyTo(kept.Data, 0))
    /// One path's payments after some years and its cost of capital, with SCR(t) found afresh from its own index.
    let outcome first path =
        let value cut (q: int -> float) =
            let alive = [| 0..45 |] |> Array.scan (fun alive k -> alive * (1.0 - cut k * q k)) 1.0
            [| first + 1 .. 46 |] |> Array.sumBy (fun k -> alive[k] * v (float k))
        let gap k =
            log (Rates.mOfQ (rates[k][path]) / Rates.mOfQ (Known.q (65 + k) (2020 + k) 0.0))
            / Known.beta (65 + k)
        let cost t =
            let known = if t = 0 then 0.0 else gap (t - 1)
            let q = Array.init 46 (fun k -> if k < t then rates[k][path] else Known.q (65 + k) (2020 + k) known)
            0.06 / 1.03
            * (value (fun k -> if k < t then 1.0 else 0.8) (Array.get q) - value (fun _ -> 1.0) (Array.get q))
        value (fun _ -> 1.0) (fun k -> rates[k][path]) + List.sumBy cost [ 0..45 ]
    let exact =
        1.0
        - Sample.deviation (Array.init paths (outcome term)) / Sample.deviation (Array.init paths (outcome 0))
    near 0.03 exact found.Head.Effectiveness.StandardFormula.ByStandardDeviation.Value
