module Longevity.Core.Tests.BookTests

open System
open FsCheck.FSharp
open Longevity.Core
open Xunit

let alive = aliveAfter improvedQ

[<Seeded(MaxTest = 20)>]
let ``on a table a book's best estimate is the sum of its rows' annuities, whatever their order`` () =
    forAll (Gen.zip generatedTable (Gen.listOfLength 8 (generatedPension false))) (fun (projection, pensions) ->
        let each = List.map (asAnnuity projection) pensions
        Assert.True(List.min each >= 0.0)
        close 1e-11 (List.sum each) (valueOf projection (List.map (life 1) pensions))
        close 1e-11 (List.sum each) (valueOf projection (List.map (life 1) (List.rev pensions))))

[<Seeded(MaxTest = 8)>]
let ``on scenarios too a book is the sum of its rows`` () =
    forAll (Gen.zip stochastic (Gen.listOfLength 4 (generatedPension true))) (fun (projection, pensions) ->
        close 1e-11 (List.sumBy (asAnnuity projection) pensions) (valueOf projection (List.map (life 1) pensions)))

[<Fact>]
let ``fractional ages of one cohort share a mean birthday on each path, to within 0.002%`` () =
    let pensions = [ for part in [ 0.05; 0.5; 0.95 ] -> { Pension.level (90.0 + part) Male 1.0 with Frequency = 12 } ]
    close
        2e-5
        (List.sumBy (asAnnuity Known.projection) pensions)
        (valueOf Known.projection (List.map (life 1) pensions))

[<Seeded(MaxTest = 15)>]
let ``a row with a count equals that many rows`` () =
    forAll (Gen.zip (generatedPension false) (Gen.choose (2, 9))) (fun (pension, count) ->
        let counted, listed =
            bookOf 256 improving [ life count pension ], bookOf 256 improving (List.replicate count (life 1 pension))
        close 1e-12 counted.Total.BestEstimate listed.Total.BestEstimate
        close 1e-10 counted.Total.SamplingRisk listed.Total.SamplingRisk
        Assert.Equal(float count, counted.Total.Lives))

[<Seeded(MaxTest = 20)>]
let ``a last-survivor annuity is the two single lives less the joint life`` () =
    forAll (Gen.zip (Gen.choose (60, 95)) (Gen.choose (55, 95))) (fun (x, y) ->
        let joint = [ 1.0 .. 60.0 ] |> List.sumBy (fun time -> alive x time * alive y time * v time)
        let couple =
            { Pension.level (float x) Male 1.0 with
                Spouse = Some { Fraction = 1.0; Age = float y; Sex = Female } }
        close
            1e-11
            (valueOf improving [ pensioners 1 x; pensioners 1 y ] - joint)
            (valueOf improving [ life 1 couple ]))

[<Seeded(MaxTest = 25)>]
let ``paying in advance is worth at least as much as in arrears`` () =
    forAll (generatedPension false) (fun pension ->
        let value timing = valueOf improving [ life 1 { pension with Timing = timing; Escalation = 0.0 } ]
        Assert.True(value Advance >= value Arrears))

[<Fact>]
let ``cash flows and duration are those of the payments, in total and by group`` () =
    let monthly = { Pension.level 80.0 Male 120.0 with Frequency = 12 }
    let book = bookOf 256 improving [ { life 1 monthly with Group = "a" }; { pensioners 50 70 with Group = "b" } ]
    let payments = [ for k in 1..400 -> float k / 12.0, 10.0 * alive 80 (float k / 12.0) ]
    let group = book.ByGroup.Head
    close 1e-12 (List.sumBy snd payments[12..23]) group.CashFlows[1]
    close
        1e-12
        (payments |> List.sumBy (fun (time, paid) -> time * paid * v time))
        (group.Duration * group.BestEstimate)
    close 1e-12 (group.CashFlows[1] + 50.0 * alive 70 2.0) book.Total.CashFlows[1]
    close 1e-12 (book.ByGroup |> List.sumBy _.BestEstimate) book.Total.BestEstimate
    Assert.Equal(32, group.CashFlows.Length)

[<Fact>]
let ``sampling risk is the spread of the present value over the dates of death`` () =
    let dies age = [ for k in 0..50 -> k, alive age (float k) - alive age (float k + 1.0) ]
    let certain years = List.sumBy (float >> v) [ 1..years ]
    let values =
        [ for j, p in dies 75 do
              for k, r in dies 70 -> p * r, 100.0 * (certain j + 0.6 * max 0.0 (certain k - certain j)) ]
    let moment power = values |> List.sumBy (fun (chance, value) -> chance * value ** power)
    let couple = { Pension.level 75.0 Male 100.0 with Spouse = Some { Fraction = 0.6; Age = 70.0; Sex = Female } }
    let book = (bookOf 20000 improving [ life 400 couple ]).Total
    close 1e-9 (20.0 * sqrt (moment 2.0 - moment 1.0 ** 2.0)) book.SamplingRisk
    close 0.05 (1.645 * book.SamplingRisk) (snd book.Quantiles[3] - book.BestEstimate)

[<Fact>]
let ``for monthly payments sampling risk is within 0.2% of the exact figure`` () =
    let pension = { Pension.level 70.0 Male 12.0 with Frequency = 12; Timing = Advance; Guarantee = 5.0 }
    let paid = [ 0..600 ] |> List.scan (fun sum k -> sum + v (float k / 12.0)) 0.0 |> Array.ofList
    let moment power =
        [ 0..599 ]
        |> List.sumBy (fun k ->
            (alive 70 (float k / 12.0) - alive 70 (float (k + 1) / 12.0)) * paid[max 60 (k + 1)] ** power)
    close 2e-3 (sqrt (moment 2.0 - moment 1.0 ** 2.0)) (bookOf 256 improving [ life 1 pension ]).Total.SamplingRisk

[<Seeded(MaxTest = 6)>]
let ``sampling risk falls as one over the root of the lives, and trend risk does not`` () =
    forAll (Gen.zip stochastic (generatedPension false)) (fun (projection, pension) ->
        let few, many =
            (bookOf 256 projection [ life 10 pension ]).Total, (bookOf 256 projection [ life 1000 pension ]).Total
        close 1e-9 (few.SamplingRisk / few.BestEstimate / 10.0) (many.SamplingRisk / many.BestEstimate)
        close 1e-9 (few.TrendRisk / few.BestEstimate) (many.TrendRisk / many.BestEstimate)
        close 1e-12 (few.TrendRisk ** 2.0 + few.SamplingRisk ** 2.0) (few.StandardDeviation ** 2.0))

[<Fact>]
let ``trend risk is the spread of the same annuity's value`` () =
    let deviation = (priceOf Known.projection (given StandardDeviation.create 1.0) (annuity 70 None)).RiskPremium
    close 1e-9 deviation (bookOf 1024 Known.projection [ pensioners 1 70 ]).Total.TrendRisk

[<Fact>]
let ``each life has the rates of its own sex`` () =
    let lighter = tableWith (fun age -> 0.6 * baseQ age) 0.02
    let lives = [ pensioners 1 70; life 1 (Pension.level 70.0 Female 1.0) ]
    close
        1e-12
        (valueOf improving lives[..0] + valueOf lighter lives[..0])
        (valueOf (ok (Populations.bySex improving lighter)) lives)

[<Fact>]
let ``very many multipliers are interpolated, to within 0.01%, and the result says so`` () =
    let pensions =
        [ for k in 0..2099 ->
              { Pension.level (float (90 + k % 10)) Male 1.0 with MortalityMultiplier = 0.6 + float k / 2000.0 } ]
    let found = runRisk (riskStudy 100 improving (List.map (life 1) pensions))
    close 1e-4 (List.sumBy (asAnnuity improving) pensions) found.Books.Head.Total.BestEstimate
    Assert.Contains("2100 different mortality multipliers", found.Warnings.Head)

[<Fact>]
let ``an age counts whole years and the days between birthdays`` () =
    Assert.Equal(65.0, Book.ageOn (DateOnly(2025, 3, 10)) (DateOnly(1960, 3, 10)))
    close 1e-14 (64.0 + 364.0 / 365.0) (Book.ageOn (DateOnly(2025, 3, 9)) (DateOnly(1960, 3, 10)))
    close 1e-14 (65.0 + 1.0 / 365.0) (Book.ageOn (DateOnly(2025, 3, 1)) (DateOnly(1960, 2, 29)))

[<Fact>]
let ``a bad row, and an age that no rate covers, are refused`` () =
    Assert.Contains("in row 2", problem (Book.create [ pensioners 1 70; life 1 (Pension.level 70.0 Male -1.0) ]))
    Assert.Contains("aged 112", problem (RiskStudy.run Work.serial (riskStudy 100 improving [ pensioners 1 112 ])))
