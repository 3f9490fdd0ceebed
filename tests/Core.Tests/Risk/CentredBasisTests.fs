/// A model's risk, and level risk, around a table.
module Longevity.Core.Tests.CentredBasisTests

open System
open FsCheck.FSharp
open Longevity.Core
open Xunit

let private around model table = ok (MortalityBasis.withRiskFrom model table)

let private withLevel deviation basis = ok (MortalityBasis.withLevelRisk deviation basis)

let private centred = around Known.projection improving

[<Seeded(MaxTest = 10)>]
let ``a book's best estimate on a centred basis is the plain table's, at any date`` () =
    let cases =
        Gen.zip3
            (Gen.zip stochastic generatedTable)
            (generatedPension false)
            (Gen.zip (Gen.choose (0, 2500)) (Gen.elements [ 0.0; 0.2 ]))
    forAll cases (fun ((model, table), pension, (days, level)) ->
        let run projection =
            let study =
                { trendOnly 256 projection [ life 1 pension ] with Date = Some(DateOnly(2020, 1, 1).AddDays days) }
            outcomes study [ Instrument.BuyIn Cover.whole, given ImprovementSpread.create 0.0 ]
        let (plain, _), (book, hedges) = run table, run (withLevel level (around model table))
        close 1e-11 plain.Total.BestEstimate book.Total.BestEstimate
        close 1e-9 plain.Total.BestEstimate hedges.Head.Transfer.Value.Premium)

[<Seeded(MaxTest = 10)>]
let ``a single-life annuity on a centred basis is the plain table's within 0.03%`` () =
    forAll (Gen.zip3 stochastic generatedTable (generatedPension false)) (fun (model, table, pension) ->
        let single = { pension with Spouse = None; MortalityMultiplier = 1.0 }
        close 3e-4 (asAnnuity table single) (asAnnuity (around model table) single))

[<Seeded(MaxTest = 6)>]
let ``a swap that is struck on the table is worth zero at best estimate`` () =
    forAll (Gen.zip stochastic (Gen.choose (60, 80))) (fun (model, age) ->
        let swap = ok (LongevitySwap.create (cohortOf age 30) 1.0 1 None (Some 0.0))
        let struck = ok (Pricer.settle Work.serial swap (pricerOn 1024 improving))
        let found = priceOf (around model improving) fair struck
        near (5e-5 * found.FixedLeg) 0.0 found.Value)

[<Fact>]
let ``centring a model on its own best-estimate survival changes no price`` () =
    let generation born =
        let age = max 50 (2020 - born)
        let cohort = { Age = age; Term = 112 - age; Start = Some(born + age) }
        let curve = ok (Projection.survivalCurve Work.serial { Paths = 1024; Seed = 1 } cohort Known.projection)
        born, ok (LifeTable.create age (Survival.ratesOf (Array.ofList curve)))
    let own =
        TableProjection.ofGenerational
            (ok (GenerationalTable.byYearOfBirth (List.map generation [ 1950..1955 ])))
            Closure.None
    let price projection method contract =
        (ok (
            Pricer.price Work.serial method contract { pricerOn 1024 projection with Date = Some(DateOnly(2020, 1, 1)) }
        ))
            .Price
    for method in [ fair; sharpe 0.5; given ZeroUtility.create 0.5; CostOfCapital.create Regime.Solvency2 ] do
        for contract in [ annuity 65 None; zero 68 20; qForward 80 2033 1.0 ] do
            close 2e-4 (price Known.projection method contract) (price (around Known.projection own) method contract)

[<Fact>]
let ``a cohort has the same factors whatever was priced before, and on any number of threads`` () =
    let price work projection = ok (Pricer.price work (sharpe 0.3) (zero 65 20) (pricerOn 700 projection))
    let used = withLevel 0.3 (around cairns.Value improving)
    ok (Pricer.price Work.serial fair (annuity 65 None) (pricerOn 700 used)) |> ignore
    Assert.Equal(
        price Work.serial used,
        price { Work.serial with Threads = 2 } (withLevel 0.3 (around cairns.Value improving))
    )

[<Fact>]
let ``a q-forward's best estimate is above the table's q by convexity, by under 1% to age 90`` () =
    for age, year, most in [ 70, 2030, 0.001; 90, 2044, 0.01 ] do
        let price = (ok (Pricer.price Work.serial fair (qForward age year 1.0) (pricerOn 200000 centred))).Price
        Assert.InRange(price / improvedQ age year - 1.0, 0.0, most)

[<Fact>]
let ``the risk around a table is the model's, and its news follows the model's data`` () =
    let central =
        [ for year in 2019..2070 -> year, ok (LifeTable.create 50 [ for age in 50..110 -> Known.q age year 0.0 ]) ]
    let same = TableProjection.ofGenerational (ok (GenerationalTable.byCalendarYear central)) Closure.None
    let book projection date =
        (runRisk { trendOnly 4096 projection [ pensioners 1 65 ] with Date = Some date }).Books.Head
    let alone, basis =
        book Known.projection (DateOnly(2020, 1, 1)), book (around Known.projection same) (DateOnly(2020, 1, 1))
    close 0.01 alone.Total.TrendRisk basis.Total.TrendRisk
    close 0.01 alone.Capital.OneYear.Head basis.Capital.OneYear.Head
    let later =
        ok (
            TableProjection.create
                (ok (LifeTable.create 50 [ for age in 50..110 -> improvedQ age 2024 ]))
                2024
                (ok (Improvement.flat 0.02))
                Closure.None
        )
    let capital table = (book (around Known.projection table) (DateOnly(2025, 1, 1))).Capital.OneYear.Head
    close 1e-6 (capital improving) (capital later)

[<Fact>]
let ``centring allows for the level too, before a book is matched to the table`` () =
    let market = ok (Market.create Work.serial (pricerOn 1024 (withLevel 0.3 centred)))
    let cells = [| for k in 0..39 -> { Cell.at (65 + k) (2020 + k) with Population = Population.Book Male } |]
    ok (Projection.survival Work.serial market.Simulation market.Projection cells)
    |> Array.iteri (fun k alive -> near 3e-4 (aliveAfter improvedQ 65 (float k + 1.0)) alive)

/// The rise in an annuity at 65 for each unit that the logarithm of every force rises.
let private levelSlope =
    let value power = annuityAt (fun age year -> 1.0 - (1.0 - improvedQ age year) ** power) 2020.0 65.0
    (value (exp 1e-4) - value (exp -1e-4)) / 2e-4

let private analysed study = RiskStudy.analyse Work.serial study |> Result.mapError _.Problem |> ok

[<Fact>]
let ``level risk is shown apart, and an indemnity swap removes it where an index swap does not`` () =
    let index = contracts Sizing.AsWritten [ ok (LongevitySwap.create (cohortOf 65 46) 1000.0 1 None None) ]
    let hedges =
        [ "index", { Instrument = index; Method = fair }
          "own", { Instrument = Instrument.IndemnitySwap Cover.whole; Method = fair } ]
    let found = analysed { trendOnly 8192 (withLevel 0.05 centred) [ pensioners 1000 65 ] with Hedges = hedges }
    let book, rows = (RiskAnalysis.result found).Books.Head, (RiskAnalysis.result found).Hedges
    let level, total = RiskAnalysis.levelRisk book None found, book.Total
    close 0.002 (-50.0 * levelSlope) level
    close 0.02 (bookOf 8192 centred [ pensioners 1000 65 ]).Total.TrendRisk total.TrendRisk
    close 1e-9 (total.StandardDeviation ** 2.0) (level ** 2.0 + total.TrendRisk ** 2.0)
    near 0.02 (1.0 - (level / total.StandardDeviation) ** 2.0) (ok rows[0].Outcome).VarianceReduction.Value
    Assert.Equal(Some 1.0, (ok rows[1].Outcome).VarianceReduction)

[<Fact>]
let ``the one-year capital holds what a year's deaths reveal of the level, together with their own strain`` () =
    let lives, sigma, q = 50000, 0.05, improvedQ 65 2020
    let found = analysed (riskStudy 256 (withLevel sigma improving) [ pensioners lives 65 ])
    let book, expected, random = (RiskAnalysis.result found).Books.Head, float lives * q, Random 11
    let credibility = sigma * sigma * expected / (1.0 + sigma * sigma * expected)
    close 1e-9 credibility (RiskAnalysis.levelRevealed book found)
    // Draw the level and then the deaths, and revalue the survivors on the level that those deaths imply.
    let loss _ =
        let level = MathNet.Numerics.Distributions.LogNormal.Sample(random, -0.5 * sigma * sigma, sigma)
        let deaths = float (MathNet.Numerics.Distributions.Poisson.Sample(random, expected * level))
        let implied = 1.0 + credibility * (deaths / expected - 1.0)
        deaths, implied
    let deaths, implied = (Array.init 40000 loss |> Array.sort)[200]
    let reserve power =
        v 1.0 * (1.0 + annuityAt (fun age year -> 1.0 - (1.0 - improvedQ age year) ** power) 2021.0 66.0)
    close
        0.05
        ((float lives - deaths) * reserve implied - (float lives - expected) * reserve 1.0)
        book.Capital.OneYear.Head
    Assert.Equal(0.0, book.Total.TrendRisk)
    Assert.Contains((RiskAnalysis.result found).Warnings, fun warning -> warning.Contains "no trend risk")

[<Theory>]
[<InlineData(5)>]
[<InlineData(100)>]
let ``a small book's one-year capital with level risk is the loss of a year with no deaths`` (lives: int) =
    let sigma, expected = 0.1, float lives * improvedQ 65 2020
    let credibility = sigma * sigma * expected / (1.0 + sigma * sigma * expected)
    let book = (runRisk (riskStudy 256 (withLevel sigma improving) [ pensioners lives 65 ])).Books.Head
    let reserve power =
        v 1.0 * (1.0 + annuityAt (fun age year -> 1.0 - (1.0 - improvedQ age year) ** power) 2021.0 66.0)
    let loss = float lives * reserve (1.0 - credibility) - (float lives - expected) * reserve 1.0
    close 0.03 loss book.Capital.OneYear.Head

[<Fact>]
let ``with level risk, a swap on a share of the book frees that share of the one-year capital`` () =
    let swap = Instrument.IndemnitySwap { Cover.whole with Share = 0.6 }
    let book, found = outcomes (riskStudy 256 (withLevel 0.05 improving) [ pensioners 50000 65 ]) [ swap, fair ]
    close 1e-6 (0.6 * book.Capital.OneYear.Head) found.Head.CapitalFreed.OneYear

[<Fact>]
let ``everything that needs scenarios works on a centred basis of both sexes`` () =
    let model =
        ok (
            FittedProjection.bySex
                Dynamics.defaults
                Closure.DenuitGoderniaux
                (fitOf Model.leeCarter Male)
                (fitOf Model.leeCarter Female)
        )
    let tables = ok (Populations.bySex improving (tableWith (fun age -> 0.7 * baseQ age) 0.015))
    let basis, lives = around model tables, [ pensioners 500 70; life 500 (Pension.level 68.0 Female 1.0) ]
    let onMen = Contract.onSex Male (zero 70 15)
    let quoted = ok (Canonical.create [ Quote.at "zero" onMen (1.003 * fairPrice tables onMen) ])
    let option = ok (OptionSpread.create (Contract.onSex Female (sForward 68 15 1.0)) 0.7 0.8 100.0)
    let sidecar = Instrument.Sidecar(Cover.whole, { Quota = 0.5; Limit = 200.0; Term = 15 })
    let book, found =
        outcomes
            (riskStudy 1024 basis lives)
            [ contracts Sizing.MinimumVariance [ onMen; option ], quoted
              Instrument.IndemnitySwap Cover.whole, sharpe 0.25
              sidecar, given ZeroUtility.create 1e-3 ]
    close 3e-4 (valueOf tables lives) book.Total.BestEstimate
    Assert.All(found, fun hedge -> Assert.True(hedge.Cost > 0.0 && hedge.CapitalFreed.OneYear > 0.0))
    Assert.True(
        found[1].Swaps.Head.ProviderCollateral > book.Total.TrendRisk
        && found[2].Sidecar.Value.ExpectedReturn > 0.03
    )

[<Fact>]
let ``risk comes only from a model with scenarios, which must reach the book's ages`` () =
    Assert.Contains("a table has none of its own", problem (MortalityBasis.withRiskFrom improving improving))
    let young = riskStudy 256 (around leeCarter.Value improving) [ pensioners 1 55 ]
    Assert.Contains("aged 55, but the rates cover ages 60-110", problem (RiskStudy.run Work.serial young))
