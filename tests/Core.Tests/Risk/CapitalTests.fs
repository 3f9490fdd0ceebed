module Longevity.Core.Tests.CapitalTests

open Longevity.Core
open Xunit

let annuityOn q age part = annuityAt q 2020.0 (float age + part)

let shockedFrom first (q: int -> int -> float) age year =
    if year >= first && q age year < 1.0 then 0.8 * q age year else q age year

let withoutSampling paths projection lives =
    (runRisk { riskStudy paths projection lives with SamplingRisk = false }).Books.Head

[<Fact>]
let ``the standard formula repeats a 20% fall at each date, and gives each regime's risk margin`` () =
    let book = bookOf 256 improving [ pensioners 1 65 ]
    let capital =
        [ for t in 0..45 ->
              (annuityOn (shockedFrom (2020 + t) improvedQ) 65 0.0 - annuityOn improvedQ 65 0.0) / v (float t) ]
    List.iter2 (near 1e-11) capital book.Capital.StandardFormula
    let margin rate taper least =
        capital
        |> List.mapi (fun t held -> rate * max (taper ** float t) least * held * v (float t + 1.0))
        |> List.sum
    List.iter2
        (close 1e-10)
        [ margin 0.06 1.0 1.0; margin 0.0475 0.96 0.5; margin 0.04 0.9 0.25 ]
        (book.RiskMargins |> List.map (snd >> _.StandardFormula))

[<Fact>]
let ``at fractional ages the standard formula is within 0.1% now and 2% later`` () =
    let parts = [ 0.1; 0.5; 0.9 ]
    let book = bookOf 256 improving [ for part in parts -> life 1 (Pension.level (80.0 + part) Male 1.0) ]
    let rise first part =
        let value q = annuityAt q (2020.0 + float first) (float (80 + first) + part)
        value (shockedFrom 0 improvedQ) - value improvedQ
    close 1e-3 (List.sumBy (rise 0) parts) book.Capital.StandardFormula[0]
    let survivors part = survivalAt improvedQ 2020.0 (80.0 + part) 10.0
    close 0.02 (parts |> List.sumBy (fun part -> survivors part * rise 10 part)) book.Capital.StandardFormula[10]

[<Fact>]
let ``on scenarios the standard formula shocks every path now, and the expected survivors later to within 1%`` () =
    let rise first =
        let shock cut (cell: Cell) q = if cell.Year >= first then (1.0 - cut) * q else q
        (priceOf Known.projection (given (CustomMethod.ofRates "shock" (0.0, 0.5) shock) 0.2) (annuity 65 None))
            .RiskPremium
    let capital = (bookOf 1024 Known.projection [ pensioners 1 65 ]).Capital.StandardFormula
    close 1e-10 (rise 2020) capital[0]
    close 0.01 (rise 2030 / v 10.0) capital[10]

[<Fact>]
let ``the one-year capital is the rise from a 99.5% year, which also moves the drift`` () =
    let book = withoutSampling 256 Known.projection [ pensioners 1 65 ]
    for t in [ 0; 12 ] do
        let revised age year =
            let later = float (year - 2020 - t)
            Known.q
                age
                year
                (if later < 0.0 then 0.0 else -2.5758293035489 * Known.sigma * (1.0 + later / float (40 + t)))
        close
            1e-9
            ((annuityOn revised 65 0.0 - annuityOn (fun age year -> Known.q age year 0.0) 65 0.0) / v (float t))
            book.Capital.OneYear[t]

[<Fact>]
let ``with no sampling risk a table needs no one-year capital`` () =
    Assert.Equal(0.0, (withoutSampling 256 improving [ pensioners 900 65 ]).RiskMargin.OneYear)

/// The 99.5% quantile of the first year's rise in a book less some contracts, by drawing the news itself.
let simulatedQuantile projection lives (legs: (float * Contract) list) =
    let market = ok (Market.create Work.serial (pricerOn 256 projection))
    let book = ok (Scoring.simulate market true [||] (ok (Book.create lives)))
    let rises (holding: Holding) =
        let parts = (OneYear.updates holding.Context).Value 0
        [| for place, part in List.indexed parts do
               let count = int (part.Weight * 60000.0)
               let normals, q = Block(part.Size, count + 1), Block(holding.Best.Length, count + 1)
               for row in 0 .. part.Size - 1 do
                   RandomStream(9, Purpose.Synthetic, place, row).Normals(normals.Row(row).Slice(0, count))
               part.Rates normals q
               let values = holding.Revalue q
               yield! values[.. count - 1] |> Array.map (fun value -> value - values[count]) |]
    let hedged =
        legs
        |> List.fold
            (fun sum (multiple, contract) ->
                Array.map2
                    (fun a b -> a - multiple * b)
                    sum
                    (rises (ok (PricingContext.ofContract market contract |> Result.bind Capital.hold))))
            (rises book.Whole)
    let q, reserve = book.Reduced.Rates.BestRates[0], book.Deaths[0].Releases.[0].[0].Released
    let count, random = lives |> List.sumBy _.Count, System.Random 9
    let deaths = MathNet.Numerics.Distributions.Binomial.Samples(random, q, count) |> Seq.take hedged.Length
    Seq.map2 (fun rise died -> rise + reserve * (q * float count - float died)) hedged deaths
    |> Array.ofSeq
    |> Array.sort
    |> Sample.quantile 0.995

[<Fact>]
let ``with several normals the one-year capital is within 2% of a simulated quantile, hedged or not`` () =
    let cbd = ok (FittedProjection.create Dynamics.defaults Closure.None (fitOf Model.cbd Male))
    let lives = [ pensioners 3000 80 ]
    for projection in [ cbd; ok (Mixture.create [ 0.5, cbd; 0.5, Known.projection ]) ] do
        let hedge = qForward 85 2025 6e4
        let book, found =
            outcomes (riskStudy 256 projection lives) [ contracts Sizing.AsWritten [ hedge ], Method.bestEstimate ]
        close 0.02 (simulatedQuantile projection lives []) book.Capital.OneYear.Head
        close
            0.02
            (simulatedQuantile projection lives [ 1.0, hedge ])
            (book.Capital.OneYear.Head - found.Head.CapitalFreed.OneYear)

[<Fact>]
let ``a block bootstrap's year of news has the variance of the past reduction factors`` () =
    let data = sample Male
    let logRate year = Experience.cell 70 year data |> Option.get |> (fun (deaths, exposure) -> log (deaths / exposure))
    let deviation = Sample.deviation [| for year in 1986..2019 -> logRate year - logRate (year - 1) |]
    let news = ((ok (Projection.read blocks.Value [| Cell.at 70 2030 |])).OneYearUpdate.Value 2020 2020).Head
    let normals, q = Block(news.Size, news.Size + 1), Block(1, news.Size + 1)
    for k in 0 .. news.Size - 1 do
        normals[k, k] <- 1.0
    news.Rates normals q
    let moves = q.Data |> Array.map (fun rate -> log (Rates.mOfQ rate / Rates.mOfQ (Array.last q.Data)))
    close 1e-8 (deviation * (1.0 + 10.0 / 35.0)) (sqrt (Matrix.dot moves moves))
