module Longevity.Core.Tests.MovementTests

open System
open FsCheck.FSharp
open Xunit
open Longevity.Core

let private studyAt year projection tranches rows =
    let book = Book.ofMembers tranches [] rows |> Locate.forget |> ok
    { RiskStudy.create book [ "p", projection ] threePerCent with
        Date = Some(DateOnly(year, 1, 1))
        Simulation = { Paths = 256; Seed = 1 } }

let private row id count pension = SchemeMember.ofLife (life count pension) |> SchemeMember.withId id

let private moved earlier later = (ok (Movement.analyse Work.serial earlier later)).Head

let private bestEstimate study = (runRisk study).Books.Head.Total.BestEstimate

[<Fact>]
let ``each part of the change is what a calculation by hand gives`` () =
    let before =
        studyAt
            2020
            improving
            []
            [ row "a" 100 (Pension.level 70.0 Male 10.0); row "b" 1 (Pension.level 80.0 Male 50.0) ]
    // Three of the hundred and the one aged 80 have died, the others have had a rise, and one has joined.
    let rows = [ row "a" 97 (Pension.level 71.0 Male 10.5); row "c" 1 (Pension.level 65.0 Male 20.0) ]
    let found =
        moved before { studyAt 2021 (tableWith baseQ 0.025) [] rows with Curve = ok (DiscountCurve.flat 0.04) }
    let annuity = annuityAt improvedQ 2021.0
    let p70, p80 = 1.0 - improvedQ 70 2020, 1.0 - improvedQ 80 2020
    close 1e-9 (0.03 * found.Opening) found.Interest
    close 1e-9 -(1000.0 * p70 + 50.0 * p80) found.Payments
    close 1e-9 ((970.0 - 1000.0 * p70) * annuity 71.0 - 50.0 * p80 * annuity 81.0) found.Deaths
    close 1e-9 (48.5 * annuity 71.0 + 20.0 * annuity 65.0) found.DataChanges
    close 1e-9 (found.Closing - 1018.5 * annuity 71.0 - 20.0 * annuity 65.0) found.BasisChange
    Assert.Equal(4.0, found.ActualDeaths)
    close 1e-9 (101.0 - 100.0 * p70 - p80) found.ExpectedDeaths

[<Fact>]
let ``a year that goes as expected has no data changes, and new inflation is a change of basis`` () =
    let linked rates =
        ok (Increase.linked (ok (InflationIndex.ofCurve (ok (DiscountCurve.ofSpotRates rates)) 0.0)) None None)
    let study year age amount guarantee rates =
        let pension = { Pension.level age Male 0.0 with Frequency = 12; Timing = Advance; Guarantee = guarantee }
        studyAt
            year
            improving
            [ ok (Tranche.create "t" (linked rates)) ]
            [ row "a" 1 pension |> SchemeMember.withTranches [ amount ] ]
    let before, forward = study 2020 70.0 100.0 5.0 [ 1.0, 0.02; 2.0, 0.03 ], 1.03 * 1.03 / 1.02 - 1.0
    let same, dearer =
        moved before (study 2021 71.0 102.0 4.0 [ 1.0, forward ]),
        moved before (study 2021 71.0 102.0 4.0 [ 1.0, 0.05 ])
    List.iter (near 1e-8 0.0) [ same.DataChanges; same.BasisChange; dearer.DataChanges ]
    close 1e-9 (dearer.Closing - same.Closing) dearer.BasisChange
    close 1e-9 -100.0 same.Payments

[<Fact>]
let ``a member's death leaves the guarantee and the spouse's pension, even where the spouse takes over the id`` () =
    let pension =
        { Pension.level 70.0 Male 100.0 with
            Guarantee = 3.0
            Spouse = Some { Fraction = 0.5; Age = 67.0; Sex = Female } }
    let other age = row "z" 1 (Pension.level age Male 0.0)
    let before = studyAt 2020 improving [] [ row "a" 1 pension; other 70.0 ]
    let found = moved before (studyAt 2021 improving [] [ row "a" 1 (Pension.level 68.0 Female 50.0); other 71.0 ])
    let left = found.Opening + found.Interest + found.Payments + found.Deaths
    // The guarantee's last two payments, and nothing for a spouse, who is paid only where the member does not qualify.
    let ofSpouse = [ 4.0 .. 60.0 ] |> List.sumBy (fun time -> 50.0 * v (time - 1.0) * aliveAfter improvedQ 67 time)
    close 1e-9 (100.0 * (v 1.0 + v 2.0) + ofSpouse) left
    Assert.Equal(1.0, found.ActualDeaths)

[<Seeded(MaxTest = 5)>]
let ``the parts lead from one study's best estimate to the other's`` () =
    forAll (Gen.zip (generatedScheme false) (Gen.elements [ lazy improving; leeCarter ])) (fun (scheme, projection) ->
        let before = studyOfScheme projection.Value scheme
        let after =
            { studyOfScheme projection.Value { scheme with People = scheme.People[..2] } with
                Date = Some(DateOnly(2021, 3, 31)) }
        let found = moved before after
        close 1e-9 (bestEstimate before) found.Opening
        close 1e-9 (bestEstimate after) found.Closing
        close
            1e-9
            found.Closing
            (found.Opening
             + found.Interest
             + found.Payments
             + found.Deaths
             + found.DataChanges
             + found.BasisChange))

[<Fact>]
let ``books that cannot be matched are refused`` () =
    let study year id = studyAt year improving [] [ row id 1 (Pension.level 70.0 Male 1.0) ]
    let refusal earlier later = problem (Movement.analyse Work.serial earlier later)
    Assert.StartsWith("id: no member of the earlier book", refusal (study 2020 "a") (study 2021 "b"))
    Assert.StartsWith("id: a member has no id", refusal (study 2020 "") (study 2021 ""))
    Assert.StartsWith("date: the earlier valuation is at 2021-01-01", refusal (study 2021 "a") (study 2021 "a"))
    let others = { study 2021 "a" with Projections = [ "x", improving; "y", improving ] }
    Assert.StartsWith("projection: the two studies have no projection", refusal (study 2020 "a") others)

[<Fact>]
let ``a later book with far too many or too few deaths, or with the wrong ages, is doubted`` () =
    let study year (ids: seq<int>) age =
        studyAt year improving [] [ for id in ids -> row $"%d{id}" 1 (Pension.level (age id) Male 1.0) ]
    let ageOf id = 80.0 + float (id % 5)
    let before, older = study 2020 [ 1..400 ] ageOf, ageOf >> (+) 1.0
    let doubts ids age = (moved before (study 2021 ids age)).Warnings
    let expected = int (List.sumBy (fun id -> improvedQ (int (ageOf id)) 2020) [ 1..400 ])
    Assert.Empty(doubts [ expected..400 ] older)
    Assert.Matches("lacks 0 of .* still listed", Assert.Single(doubts [ 1..400 ] older))
    Assert.Matches("lacks 200 of .* a new id", Assert.Single(doubts [ 201..600 ] older))
    let stale = $"For %d{400 - expected} of the %d{400 - expected} ids"
    Assert.StartsWith(stale, Assert.Single(doubts [ expected + 1 .. 400 ] ageOf))
    Assert.StartsWith(stale, Assert.Single(doubts [ 1 .. 400 - expected ] ((+) 1 >> older)))
