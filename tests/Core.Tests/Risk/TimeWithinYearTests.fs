module Longevity.Core.Tests.TimeWithinYearTests

open System
open FsCheck.FSharp
open Longevity.Core
open Xunit

let private on (date: DateOnly) projection lives =
    (runRisk { trendOnly 256 projection lives with Date = Some date }).Books.Head

let private aged (age: float) = [ life 1 (Pension.level age Male 1.0) ]

let private priceOn (date: DateOnly) projection contract =
    ok (Pricer.price Work.serial fair contract { pricerOn 256 projection with Date = Some date })

let private anyDate = Gen.choose (0, 729) |> Gen.map (DateOnly(2021, 1, 1).AddDays)

[<Seeded(MaxTest = 20)>]
let ``each year of age has the rate of the time at which it begins, in a book and in an annuity`` () =
    forAll (Gen.zip anyDate (Gen.listOfLength 3 (uniform 64.0 66.0))) (fun (date, ages) ->
        let exact = ages |> List.map (annuityAt improvedQ (YearsOfAge.calendarTime date))
        close 1e-11 (List.sum exact) (on date improving (List.collect aged ages)).Total.BestEstimate
        let annuity = ok (Annuity.create (Pension.level ages.Head Male 1.0) None None)
        close 1e-11 exact.Head (priceOn date improving annuity).Price)

[<Fact>]
let ``a value and its capital are continuous across a birthday and a new year`` () =
    let figures (book: BookRisk) = [ book.Total.BestEstimate; book.Capital.StandardFormula[0]; book.Capital.OneYear[0] ]
    for projection in [ improving; leeCarter.Value ] do
        let newYear = DateOnly(2020, 1, 1)
        List.iter2
            (close 2e-4)
            (figures (on newYear projection (aged 66.0)))
            (figures (on newYear projection (aged 65.9999)))
        for age in [ 66.0; 66.5 ] do
            let before, after =
                on (DateOnly(2021, 12, 30)) projection (aged age), on (DateOnly(2022, 1, 1)) projection (aged age)
            List.iter2 (close 2e-4) (List.take 2 (figures after)) (List.take 2 (figures before))

[<Fact>]
let ``31 December is the 1 January that follows, for books, ages and contracts`` () =
    let yearEnd, newYear = DateOnly(2019, 12, 31), DateOnly(2020, 1, 1)
    Assert.Equal(on newYear leeCarter.Value (aged 70.3), on yearEnd leeCarter.Value (aged 70.3))
    Assert.Equal(65.0, Book.ageOn yearEnd (DateOnly(1955, 1, 1)))
    let bond = ok (SurvivorBond.create (cohortOf 65 25) 1.0 SurvivorIndex.Survival)
    Assert.Equal(priceOn newYear leeCarter.Value bond, priceOn yearEnd leeCarter.Value bond)

[<Fact>]
let ``time after the valuation date never takes the observed rates of a year without weight`` () =
    let withLastYear factor =
        let cell age year =
            Experience.cell age year (sample Male)
            |> Option.map (fun (deaths, exposure) -> (if year = 2019 then factor * deaths else deaths), exposure)
        let data =
            ok (
                Experience.create (range 60 95) (range 1985 2019) cell
                |> Result.bind (Experience.withWeights [ 2019, 0.0 ])
            )
        ok (
            FittedProjection.create
                Dynamics.defaults
                Closure.None
                (ok (Fit.estimate FitOptions.defaults Model.leeCarter data))
        )
    for date in [ DateOnly(2019, 6, 30); DateOnly(2020, 1, 1) ] do
        let usual, pandemic = on date (withLastYear 1.0) (aged 80.9), on date (withLastYear 1.5) (aged 80.9)
        close 1e-9 usual.Total.BestEstimate pandemic.Total.BestEstimate
        close 1e-8 usual.Capital.StandardFormula[0] pandemic.Capital.StandardFormula[0]

[<Fact>]
let ``the standard formula shocks all the time after a date within a year`` () =
    let date = DateOnly(2021, 4, 1)
    let value q = annuityAt q (YearsOfAge.calendarTime date) 85.6
    let shocked age year = if age > 110 then 1.0 else 0.8 * improvedQ age year
    close 1e-10 (value shocked - value improvedQ) (on date improving (aged 85.6)).Capital.StandardFormula[0]

[<Fact>]
let ``a large book is valued at mean birthdays, to within 0.005%`` () =
    let ages = [ for k in 0..2099 -> 80.0 + float k / 700.0 ]
    for date in [ DateOnly(2021, 1, 1); DateOnly(2021, 8, 15) ] do
        close
            5e-5
            (ages |> List.sumBy (annuityAt improvedQ (YearsOfAge.calendarTime date)))
            (on date improving (List.collect aged ages)).Total.BestEstimate

[<Fact>]
let ``a cohort with no start is said to have begun on 1 January, if the date is later`` () =
    let warnings date start =
        (priceOn date improving (ok (LongevityZero.create { cohortOf 65 10 with Start = start } 1.0))).Warnings
    Assert.Contains("begun on 1 January 2021", List.exactlyOne (warnings (DateOnly(2021, 6, 30)) None))
    Assert.Empty(warnings (DateOnly(2021, 6, 30)) (Some 2021) @ warnings (DateOnly(2021, 12, 31)) None)
