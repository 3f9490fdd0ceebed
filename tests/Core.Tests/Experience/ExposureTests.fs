/// Exposure, expected deaths and survival from member records, and the checks on them.
module Longevity.Core.Tests.ExposureTests

open System
open FsCheck.FSharp
open Longevity.Core
open Longevity.Core.Tests.Records
open Xunit

let private study observation spells = studyOf onTable (ok (MemberRecords.create observation spells))

let private dated born entry exit died = Spell.ofDates Male born (Some entry) (Some exit) died

let private figures (result: ExperienceResult) =
    [ for row in result.Rows do
          yield! [ row.Exposure; row.Actual; row.Expected; defaultArg row.RatioByAmounts 0.0 ]
          defaultArg row.StandardErrorByAmounts 0.0
      for term in (ok result.Fit).Terms do
          yield! [ term.Multiplier; defaultArg term.StandardError 0.0 ]
      (ok result.Fit).LogLikelihood
      for point in ExperienceStudy.survival Male result do
          point.Observed ]

[<Fact>]
let ``a spell is cut at each birthday and each new year`` () =
    let result =
        study Observation.all [ dated (DateOnly(1945, 7, 1)) (DateOnly(2015, 4, 1)) (DateOnly(2016, 10, 1)) true ]
    let expected =
        [ 69, 2015, 91.0 / 365.0, 0.0
          70, 2015, 184.0 / 365.0, 0.0
          70, 2016, 182.0 / 366.0, 0.0
          71, 2016, 92.0 / 366.0, 1.0 ]
    for (age, year, time, deaths), (at, within, row) in List.zip expected (ExperienceStudy.byAgeAndYear Male result) do
        Assert.Equal((age, Some year, deaths), (at, within, row.Actual))
        near 1e-11 time row.Exposure
        near 1e-11 (time * force age) row.Expected

[<Fact>]
let ``both ends of the period are inside it, and a spell of no length may end in death`` () =
    let period =
        Observation.all
        |> Observation.withFrom (DateOnly(2015, 1, 1))
        |> Observation.withTo (DateOnly(2015, 12, 31))
    let dying date = Spell.ofDates Male (DateOnly(1940, 2, 29)) None (Some date) true
    let spells =
        [ for date in [ DateOnly(2014, 12, 31); DateOnly(2015, 1, 1); DateOnly(2015, 12, 31); DateOnly(2016, 1, 1) ] do
              dying date
          dated (DateOnly(1940, 1, 1)) (DateOnly(2015, 6, 1)) (DateOnly(2015, 6, 1)) true ]
    let total = (study period spells).Rows.Head
    Assert.Equal(3.0, total.Actual)
    near 1e-11 2.0 total.Exposure

[<Seeded(MaxTest = 8)>]
let ``splitting a spell in two changes nothing, and neither does the order of the rows`` () =
    let cases = Gen.zip3 (Gen.choose (1, 9999)) (uniform 0.0 1.0) (Gen.elements [ onTable; RatingModel.gompertz ])
    forAll cases (fun (seed, share, model) ->
        let lives, weighted = simulate seed 300, byGrade |> Observation.withWeights (Map [ 2014, 0.5; 2016, 0.0 ])
        let parts (id: int) (life: Member) =
            let middle = life.Entry + share * (life.Exit - life.Entry)
            [ { life with Exit = middle; Died = false }; { life with Entry = middle } ]
            |> List.map (spellOf >> Spell.withId $"%d{id}")
        let run spells = studyOf (RatingModel.byAmounts model) (ok (MemberRecords.create weighted spells)) |> figures
        let split = lives |> List.mapi parts |> List.concat |> List.randomShuffleWith (Random seed)
        List.iter2
            (fun whole cut -> near (1e-8 * (1.0 + abs whole)) whole cut)
            (run (List.map spellOf lives))
            (run split))

[<Seeded(MaxTest = 8)>]
let ``exposures and deaths by age, by year and by each factor add up to the total`` () =
    forAll (Gen.choose (1, 9999)) (fun seed ->
        let lives = simulate seed 300
        let divisions = (studyOf onTable (recordsOf lives)).Rows |> List.groupBy _.By
        Assert.Equal<string list>([ "all"; "sex"; "age"; "year"; "amount"; "grade" ], List.map fst divisions)
        for _, rows in divisions do
            close
                1e-10
                (lives |> List.sumBy (fun life -> life.Exit - life.Entry))
                (List.sumBy (fun (row: ExperienceRow) -> row.Exposure) rows)
            Assert.Equal(float (lives |> List.filter _.Died).Length, rows |> List.sumBy _.Actual))

[<Fact>]
let ``the interval is Garwood's, and credibility follows the root of the deaths`` () =
    let total = (study Observation.all (List.replicate 10 (Spell.ofAges Male None 70.0 70.5 true))).Rows.Head
    near 1e-3 4.795 (total.Interval.Value.Low * total.Expected)
    near 1e-3 18.390 (total.Interval.Value.High * total.Expected)
    near 1e-12 (sqrt (10.0 / 1082.0)) total.Credibility

[<Fact>]
let ``a year of weight zero is left out, and one of a half counts half`` () =
    let spells = simulate 1 300 |> List.map spellOf
    let byYear observation = (study observation spells).Rows |> List.filter (fun row -> row.By = "year")
    let plain, weighted = byYear byGrade, byYear (Observation.withWeights (Map [ 2012, 0.0; 2013, 0.5 ]) byGrade)
    Assert.Equal("2013", weighted.Head.Level)
    close 1e-12 (plain[1].Expected / 2.0) weighted[0].Expected
    Assert.Equal((plain[1].Actual / 2.0, plain[2].Actual), (weighted[0].Actual, weighted[1].Actual))

/// Two men who are 70 on 1 January 2015. One with a pension of 1,000 dies in the middle of that year, and one with
/// 3,000 in the middle of the next.
let private twoDeaths =
    [ for exit, amount in [ 70.5, 1000.0; 71.5, 3000.0 ] ->
          Spell.ofAges Male (Some 1945.0) 70.0 exit true |> Spell.withAmount amount ]

[<Fact>]
let ``by amounts, a year's weight applies to its deaths as well as to its exposure`` () =
    let total = (study (Observation.withWeights (Map [ 2015, 0.5 ]) Observation.all) twoDeaths).Rows.Head
    let expected = 0.5 * 3500.0 * force 70 + 1500.0 * force 71
    close 1e-10 ((0.5 * 1000.0 + 3000.0) / expected) total.RatioByAmounts.Value

[<Fact>]
let ``after a fit by amounts, each year's deaths are set against the table's times the fitted multiplier`` () =
    let result = studyOf (RatingModel.byAmounts onTable) (ok (MemberRecords.create Observation.all twoDeaths))
    let first, second = 3500.0 * force 70, 1500.0 * force 71
    let multiplier = 4000.0 / (first + second)
    List.iter2
        (close 1e-9)
        [ 1000.0 / (multiplier * first); 3000.0 / (multiplier * second) ]
        [ for row in result.Rows |> List.filter (fun row -> row.By = "year") -> row.RatioToFit.Value ]

[<Fact>]
let ``before its base year, a table is taken back by each later year's own improvement`` () =
    let scale =
        ok (Improvement.byAgeAndYear (range 60 105) (range 2014 2016) (fun _ year -> 0.02 * float (year - 2013)))
    let dated2015 =
        ok (TableProjection.create (ok (LifeTable.create 60 (List.replicate 46 0.1))) 2015 scale Closure.None)
    let records = ok (MemberRecords.create Observation.all [ Spell.ofAges Male (Some 1943.0) 70.0 74.0 false ])
    List.iter2
        (fun q (_, _, row: ExperienceRow) -> close 1e-10 -(log (1.0 - q)) row.Expected)
        [ 0.1 / (0.98 * 0.96); 0.1 / 0.96; 0.1; 0.1 * 0.94 ]
        (ExperienceStudy.byAgeAndYear Male (studyOf (RatingModel.onTable dated2015) records))

[<Fact>]
let ``Kaplan-Meier survival has a life at risk only from its entry`` () =
    let spell entry exit died = Spell.ofAges Male None entry exit died
    let spells =
        [ spell 70.0 70.2 true; spell 70.0 70.4 false; spell 70.0 70.8 true; spell 70.5 71.0 false ]
        @ List.replicate 10 (spell 70.0 71.0 false)
    let last = ExperienceStudy.survival Male (study Observation.all spells) |> List.last
    Assert.Equal(71, last.Age)
    near 1e-12 (12.0 / 13.0 * 11.0 / 12.0) last.Observed
    near 1e-12 (exp -(force 70)) last.Expected

[<Fact>]
let ``with no one censored, Greenwood's interval is that of a binomial share`` () =
    let spells = [ for k in 1..20 -> Spell.ofAges Male None 70.0 (min 71.0 (70.0 + 0.12 * float k)) (k <= 8) ]
    let found = (ExperienceStudy.survival Male (study Observation.all spells) |> List.last).Interval
    // Twelve of the twenty survive. The logarithm of a share p of n lives has the variance (1 - p) / np.
    let factor = exp (1.959964 * sqrt (0.4 / 12.0))
    close 1e-7 (0.6 / factor) found.Low
    close 1e-7 (0.6 * factor) found.High

[<Fact>]
let ``a death at the moment of entry is among those at risk`` () =
    let spells = Spell.ofAges Male None 70.5 70.5 true :: List.replicate 11 (Spell.ofAges Male None 70.0 71.0 false)
    near 1e-12 (11.0 / 12.0) (ExperienceStudy.survival Male (study Observation.all spells) |> List.last).Observed

/// Sound records of 2,000 lives in 2015-2019, of whom two in five die.
let private sound: (DateOnly * DateOnly option * float) list =
    [ for i in 0..1999 ->
          let death = if i % 5 < 2 then Some(DateOnly(2015, 1, 1).AddDays(i * 613 % 1826)) else None
          DateOnly(1925, 1, 1).AddDays(i * 37 % 9000), death, 1000.0 + float (i % 50) * 100.0 ]

let private doubts (lives: (DateOnly * DateOnly option * float) list) =
    let period =
        Observation.all
        |> Observation.withFrom (DateOnly(2015, 1, 1))
        |> Observation.withTo (DateOnly(2019, 12, 31))
    let spells =
        [ for born, death, amount in lives do
              Spell.ofDates Male born None death death.IsSome |> Spell.withAmount amount ]
    (ok (MemberRecords.create period spells)).Doubts

[<Fact>]
let ``sound records raise no doubt, and each usual fault raises one with its count and rows`` () =
    let added (count: int) born amount = Assert.Single(doubts (sound @ List.replicate count (born, None, amount)))
    Assert.Empty(doubts sound)
    Assert.Empty(doubts (sound @ [ for i in 0..899 -> DateOnly(1951, 1, 1).AddDays(i % 30), None, 1000.0 ]))
    Assert.Matches("^3. lives were born on 1 January, .*rows .*2001", added 30 (DateOnly(1940, 1, 1)) 1000.0)
    Assert.Contains("2 lives are observed past age 110 (rows 2001, 2002)", added 2 (DateOnly(1905, 5, 6)) 1000.0)
    Assert.Contains("largest pension holds 12.7% of the amounts (row 2001)", added 1 (DateOnly(1940, 5, 6)) 1e6)
    let late = [ for born, death, amount in sound -> born, Option.filter ((>) (DateOnly(2019, 10, 1))) death, amount ]
    Assert.StartsWith("The last 3 months observed have 0 deaths", Assert.Single(doubts late))

[<Fact>]
let ``a period that starts before deaths were recorded, or ends after, is doubted`` () =
    let recorded (isKept: DateOnly -> bool) =
        Assert.Single(doubts [ for born, death, amount in sound -> born, Option.filter isKept death, amount ])
    Assert.Matches(
        "^The first 2.0 years observed have no deaths.* 3[0-9]{2}. .*from",
        recorded (fun day -> day.Year >= 2017)
    )
    Assert.Matches(
        "^The last 3.0 years observed have no deaths.* 4[0-9]{2}. .*to.$",
        recorded (fun day -> day.Year < 2017)
    )
