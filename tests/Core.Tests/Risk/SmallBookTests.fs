module Longevity.Core.Tests.SmallBookTests

open System
open Longevity.Core
open MathNet.Numerics.Distributions
open Xunit

let private paid amount count age = life count (Pension.level (float age) Male amount)

/// The 99.5% one-year loss of kinds of equal lives, from every combination of their deaths and a normal trend loss.
let private enumerated (q: int -> int -> float) trend (kinds: (float * int * int) list) =
    let outcomes =
        kinds
        |> List.fold
            (fun before (amount, count, age) ->
                let chance = q age 2020
                let reserve = amount * annuityAt q 2020.0 (float age) / (1.0 - chance)
                [ for loss, weight in before do
                      for deaths in 0..count do
                          if Binomial.PMF(chance, count, deaths) > 1e-12 then
                              loss + reserve * (chance * float count - float deaths),
                              weight * Binomial.PMF(chance, count, deaths) ])
            [ 0.0, 1.0 ]
    let beyond limit =
        outcomes
        |> List.sumBy (fun (loss, weight) -> weight * Normal.CDF(0.0, max trend 1e-9, loss - limit))
    let halve (low, high) _ =
        if beyond (0.5 * (low + high)) > 0.005 then 0.5 * (low + high), high else low, 0.5 * (low + high)
    fst (List.fold halve (0.0, 1e9) [ 1..60 ])

let private books =
    [ [ 12250.0, 1, 65; 1000.0, 49, 65 ]
      [ 1000.0, 60, 65 ]
      [ 1000.0, 1, 70 ]
      [ 1000.0, 900, 65 ]
      [ 1000.0, 4000, 65 ]
      [ 50000.0, 2, 95; 3000.0, 40, 80; 1000.0, 300, 70 ] ]

let private livesOf kinds = [ for amount, count, age in kinds -> paid amount count age ]

[<Fact>]
let ``on a table the one-year capital of few lives is within 3% of their exact quantile`` () =
    for kinds in books do
        close 0.03 (enumerated improvedQ 0.0 kinds) (bookOf 256 improving (livesOf kinds)).Capital.OneYear.Head

[<Fact>]
let ``with trend risk too it is within 2%`` () =
    for kinds in books do
        let trend =
            (runRisk (trendOnly 256 Known.projection (livesOf kinds))).Books.Head.Capital.OneYear.Head
            / 2.5758293
        close
            0.02
            (enumerated (fun age year -> Known.q age year 0.0) trend kinds)
            (bookOf 256 Known.projection (livesOf kinds)).Capital.OneYear.Head

/// Lives of 65 to 89 with skewed amounts.
let private skewed count =
    let random = Random 3
    [ for k in 1..count -> LogNormal.Sample(random, 8.0, 1.3), 1, 65 + k % 25 ]

[<Fact>]
let ``a sample of rows stands for the sizes of a larger book to within 2%`` () =
    let kinds, random = skewed 600, Random 5
    let risks =
        [| for amount, _, age in kinds ->
               improvedQ age 2020, amount * annuityAt improvedQ 2020.0 (float age) / (1.0 - improvedQ age 2020) |]
    let loss _ =
        risks
        |> Array.sumBy (fun (q, reserve) -> reserve * (if random.NextDouble() < q then q - 1.0 else q))
    close
        0.02
        (Array.init 100000 loss |> Array.sort |> Sample.quantile 0.995)
        (bookOf 256 improving (livesOf kinds)).Capital.OneYear.Head

/// The 99.5% run-off loss, by drawing every life's death.
let private drawnLoss (kinds: (float * int * int) list) =
    let random, certain = Random 7, Array.scan (fun sum year -> sum + v (float year)) 0.0 [| 1..60 |]
    let lives =
        [| for amount, count, age in kinds do
               let rising = [| for year in 1..60 -> -(aliveAfter improvedQ age (float year)) |]
               yield! Array.create count (amount, rising) |]
    let value _ =
        lives
        |> Array.sumBy (fun (amount, alive) -> amount * certain[~~~Array.BinarySearch(alive, -random.NextDouble())])
    Array.init 40000 value |> Sample.centred |> Array.sort |> Sample.quantile 0.995

[<Fact>]
let ``the 99.5% run-off loss is within 5% of drawing every death, however few or skewed the lives`` () =
    for kinds in books[..2] @ [ skewed 300; [ 1000.0, 200, 65 ]; [ 1000.0, 200, 100 ] ] do
        let book = (bookOf 40000 improving (livesOf kinds)).Total
        close 0.05 (drawnLoss kinds) (snd book.Quantiles[4] - book.BestEstimate)

[<Fact>]
let ``drawn deaths have the mean and the variance of the benefits, with a spouse and a deferred guarantee`` () =
    let pension =
        { Pension.level 60.4 Male 1200.0 with
            Frequency = 12
            StartAge = Some 65.0
            Guarantee = 5.0
            Escalation = 0.02
            Spouse = Some { Fraction = 0.5; Age = 57.7; Sex = Female } }
    let market = ok (Market.create Work.serial (pricerOn 100000 improving))
    let book = ok (Scoring.simulate market true [||] (ok (Book.create [ life 2 pension ])))
    let errors, deviation = book.Simulated.SamplingError[0], sqrt (Array.sum book.Deaths[0].YearVariances)
    near (0.01 * deviation) 0.0 (Sample.mean errors)
    close 0.015 deviation (Sample.deviation errors)
    Assert.True(book.Simulated.ByYear |> Array.forall (Array.forall (fun value -> value > -1e-3)))

[<Fact>]
let ``past 2,000 drawn lives the other groups' quantiles are said to be rough`` () =
    let warnings groups =
        (runRisk (riskStudy 100 improving [ for k in 1..groups -> { pensioners 100 100 with Group = string k } ]))
            .Warnings
        |> List.filter _.Contains("small groups")
    Assert.Equal((0, 1), ((warnings 20).Length, (warnings 21).Length))
