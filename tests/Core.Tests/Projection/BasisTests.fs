/// Multipliers, age ratings, generational tables, and the tables that some lives have of their own.
module Longevity.Core.Tests.BasisTests

open System
open FsCheck.FSharp
open Longevity.Core
open Xunit

let private standard = ok (LifeTable.create 50 (List.map baseQ [ 50..111 ]))

let private improved scale table = ok (TableProjection.create table 2019 scale Closure.DenuitGoderniaux)

let private twoPerCent = improved (ok (Improvement.flat 0.02))

let private rated multiplier rating = twoPerCent (ok (LifeTable.adjust multiplier rating standard))

let private rate projection age year =
    (ok (Projection.rates Work.serial Simulation.defaults [ Cell.at age year ] projection)).Head

[<Fact>]
let ``a multiplier scales the rated age's q, and the improvements follow the true age`` () =
    let projection =
        improved
            (ok (Improvement.byAge 40 [ for age in 40..120 -> 0.0002 * float age ]))
            (ok (LifeTable.adjust 0.9 -2 standard))
    close 1e-12 (0.9 * baseQ 68 * (1.0 - 0.014) ** 11.0) (rate projection 70 2030)
    Assert.Equal((1.0, 1.0), (rate projection 113 2030, rate (rated 10.0 0) 100 2030))
    Assert.Contains("write 0.95", problem (LifeTable.adjust 95.0 0 standard))

[<Seeded(MaxTest = 15)>]
let ``a multiplier of 1 and a rating of 0 change nothing, and a value falls as either rises`` () =
    forAll
        (Gen.zip3 (generatedPension false) (uniform 0.7 1.3) (Gen.choose (-3, 3)))
        (fun (pension, multiplier, rating) ->
            let value projection = valueOf projection [ life 1 pension ]
            Assert.Equal(value (twoPerCent standard), value (rated 1.0 0))
            Assert.True(value (rated (multiplier + 0.05) rating) < value (rated multiplier rating))
            Assert.True(value (rated multiplier (rating + 1)) < value (rated multiplier rating)))

[<Fact>]
let ``a value rises with the long-term rate`` () =
    let value longTerm =
        fairPrice
            (improved (CmiStyle.improvement (ok (CmiStyle.fit (CmiStyle.settings longTerm) (sample Male)))) standard)
            (annuity 65 None)
    Assert.True(value 0.0 < value 0.0125 && value 0.0125 < value 0.015)

let private tableOf q first = ok (LifeTable.create first [ for age in first..111 -> q age ])

let private byYear =
    ok (GenerationalTable.byCalendarYear [ for year in 2019..2085 -> year, tableOf (fun age -> improvedQ age year) 50 ])

let private byBirth =
    ok (
        GenerationalTable.byYearOfBirth
            [ for born in 1910..1975 -> born, tableOf (fun age -> improvedQ age (born + age)) (max 50 (2019 - born)) ]
    )

[<Seeded(MaxTest = 10)>]
let ``a generational table that is made from a base table and a scale gives the same prices as that pair`` () =
    forAll (generatedPension false) (fun pension ->
        for table in [ byYear; byBirth ] do
            let projection = TableProjection.ofGenerational table Closure.None
            close 1e-12 (asAnnuity improving pension) (asAnnuity projection pension))

[<Fact>]
let ``a generational table's last year or generation continues, and a cohort is followed through it`` () =
    let projected table = TableProjection.ofGenerational table Closure.None
    Assert.Equal(
        (improvedQ 70 2085, improvedQ 70 2045),
        (rate (projected byYear) 70 2100, rate (projected byBirth) 70 2100)
    )
    close 1e-14 (1.1 * improvedQ 72 2030) (rate (projected (ok (GenerationalTable.adjust 1.1 2 byYear))) 70 2030)
    for table in [ byYear; byBirth ] do
        let cohort = ok (GenerationalTable.cohort 1955 table)
        Assert.Equal(range 64 111, LifeTable.ages cohort)
        Assert.Equal(improvedQ 70 2025, (LifeTable.rates cohort)[6])
    let early = { pricerOn 256 (projected byYear) with Date = Some(DateOnly(2018, 1, 1)) }
    Assert.Contains("starts in 2019", problem (Pricer.price Work.serial fair (annuity 65 None) early))
    Assert.Contains("no rates for 2020", problem (GenerationalTable.byCalendarYear [ 2019, standard; 2021, standard ]))

let private heavier factor age year = if age > 110 then 1.0 else factor * improvedQ age year

let private basis =
    ok (
        MortalityBasis.withSpouseTable (rated 0.8 0) improving
        |> Result.bind (MortalityBasis.withGroupTable "Ill Health" (rated 1.9 0))
        |> Result.bind (
            MortalityBasis.withTableBeforeRetirement (twoPerCent (tableOf (fun age -> heavier 0.5 age 2019) 20))
        )
    )

[<Fact>]
let ``a spouse and a group have their own tables, in a book and in an annuity`` () =
    let couple = { Pension.level 70.3 Male 1.0 with Spouse = Some { Fraction = 0.5; Age = 66.8; Sex = Female } }
    let value factor =
        [ 1.0 .. 60.0 ]
        |> List.sumBy (fun time ->
            let own = survivalAt (heavier factor) 2020.0 70.3 time
            v time * (own + 0.5 * survivalAt (heavier 0.8) 2020.0 66.8 time * (1.0 - own)))
    let book = bookOf 256 basis [ life 1 couple; { life 1 couple with Group = "ill health" } ]
    List.iter2 (close 1e-11) [ value 1.0; value 1.9 ] (book.ByGroup |> List.map _.BestEstimate)
    close 1e-11 (value 1.0) (asAnnuity basis couple)

[<Fact>]
let ``a deferred member has the table before retirement until the start, and a pensioner does not`` () =
    let deferred age start = { Pension.level age Male 1.0 with StartAge = Some start }
    let value age start =
        let q later = heavier (if later < start then 0.5 else 1.0) later
        [ float start - age + 1.0 .. 80.0 ]
        |> List.sumBy (fun time -> survivalAt q 2020.0 age time * v time)
    for age, start in [ 40.0, 65; 55.0, 60; 55.0, 55 ] do
        close 1e-11 (value age start) (valueOf basis [ life 1 (deferred age (float start)) ])
        close 1e-11 (value age start) (asAnnuity basis (deferred age (float start)))

[<Fact>]
let ``a table that no life has is said to be unused, and a basis is built on tables alone`` () =
    let warnings = (runRisk (riskStudy 256 basis [ pensioners 1 70 ])).Warnings |> List.filter _.Contains("not used")
    Assert.Equal(2, warnings.Length)
    Assert.Contains("needs a plain table", problem (MortalityBasis.withSpouseTable Known.projection improving))
    Assert.Contains("needs a plain table", problem (MortalityBasis.withLevelRisk 0.1 Known.projection))
    Assert.Contains("cannot be mixed", problem (Mixture.create [ 0.5, basis; 0.5, improving ]))
    Assert.Contains("has one already", problem (MortalityBasis.withGroupTable "ILL HEALTH" improving basis))

[<Fact>]
let ``the disclosed expectancies are those at 65 now and in 20 years, on period and on cohort rates`` () =
    let date = DateOnly(2021, 7, 2)
    let expectancy q now = 0.5 + ([ 1.0 .. 60.0 ] |> List.sumBy (survivalAt q now 65.0))
    let now = YearsOfAge.calendarTime date
    let period age year = improvedQ age (year - (age - 65))
    let found = ok (Disclosure.expectancies Work.serial Simulation.defaults (Some date) Male improving)
    List.iter2
        (close 1e-10)
        [ expectancy period now
          expectancy improvedQ now
          expectancy period (now + 20.0)
          expectancy improvedQ (now + 20.0) ]
        [ found.PeriodNow; found.CohortNow; found.PeriodAt45; found.CohortAt45 ]
