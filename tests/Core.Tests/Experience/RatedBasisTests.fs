/// A rating fit in the value and the risk of a book.
module Longevity.Core.Tests.RatedBasisTests

open Longevity.Core
open Longevity.Core.Tests.Records
open Xunit

let private lives = simulate 6 600

let private fit = fitOf onTable (recordsOf lives)

let private rated (found: RatingFit) = ok (RatedBasis.create found table)

let private run (paths: int) (basis: Projection) (members: (Pension * string) list) =
    let rows =
        [ for pension, grade in members do
              SchemeMember.ofLife (life 100 pension) |> SchemeMember.withFactors [ grade ] ]
    let book = Book.ofMembers [] [ "grade" ] rows |> Locate.forget |> ok
    RiskStudy.analyse
        Work.serial
        { RiskStudy.create book [ "p", basis ] threePerCent with Simulation = { Paths = paths; Seed = 1 } }
    |> Locate.forget

let private total paths basis members = (RiskAnalysis.result (ok (run paths basis members))).Books.Head.Total

let private man = Pension.level 70.0 Male 1.0

/// The value of 100 pensions of 1 a year in arrears from age 70, on a multiple of the table's force.
let private annuities (multiplier: float) =
    [ 70..105 ]
    |> List.scan (fun alive age -> alive * exp (-multiplier * force age) / 1.03) 100.0
    |> List.tail
    |> List.sum

let private multiplierOf sex grade = ok (RatingFit.multiplier sex 1.0 [ FactorValue.Level grade ] fit)

[<Fact>]
let ``each member has the table's force times their own multiplier`` () =
    let found = total 256 (rated fit) [ man, "Staff"; { man with Sex = Female }, "works" ]
    near 1e-12 ((termOf "male" fit).Multiplier * (termOf "staff" fit).Multiplier) (multiplierOf Male "staff")
    close 1e-9 (annuities (multiplierOf Male "staff") + annuities (multiplierOf Female "works")) found.BestEstimate

[<Fact>]
let ``a spouse has the table's rates`` () =
    let spouse = { Fraction = 1.0; Age = 70.0; Sex = Female }
    let own = multiplierOf Male "staff"
    let found = total 256 (rated fit) [ { man with Spouse = Some spouse }, "staff" ]
    close 1e-9 (annuities own + annuities 1.0 - annuities (own + 1.0)) found.BestEstimate

[<Fact>]
let ``a quote's break-even months are those of the members' own mortality`` () =
    let row = SchemeMember.ofLife (life 100 man) |> SchemeMember.withFactors [ "works" ]
    let book = ok (Locate.forget (Book.ofMembers [] [ "grade" ] [ row ]))
    let study =
        { RiskStudy.create book [ "p", rated fit ] threePerCent with
            Hedges = [ "swap", QuotedHedge.swapForFee 0.04 Cover.whole ]
            Simulation = { Paths = 256; Seed = 1 } }
    let found = ok (Locate.forget (RiskStudy.analyse Work.serial study))
    let breakEven = (RiskAnalysis.verdict (RiskAnalysis.result found).Hedges.Head found).Value.BreakEven
    let survive factor alive age = alive * (1.0 - factor * (1.0 - exp (-(multiplierOf Male "works") * force age)))
    let expectancy factor = [ 65..105 ] |> List.scan (survive factor) 1.0 |> List.sum
    close 1e-9 (12.0 * (expectancy breakEven.Multiplier.Value - expectancy 1.0)) breakEven.Months.Value

[<Fact>]
let ``the age stress moves the table under a member's multiplier, and the mortality stress their own q`` () =
    let man = { man with Age = 75.0 }
    let value (pension: Pension) = (total 256 (rated fit) [ pension, "works" ]).BestEstimate
    let stresses = [ "age", Stress.withAgeRating -1 Stress.none; "q", Stress.withMultiplier 0.9 Stress.none ]
    let rows = ok (Locate.forget (StressTest.run stresses (ok (run 256 (rated fit) [ man, "works" ]))))
    close 1e-9 (value { man with Age = 74.0 } - value man) (ok rows[0].Change)
    let survive alive age = alive * (1.0 - 0.9 * (1.0 - exp (-(multiplierOf Male "works") * force age))) / 1.03
    close 1e-9 (List.sum (List.tail (List.scan survive 100.0 [ 75..105 ])) - value man) (ok rows[1].Change)

let private levelRisk basis =
    let found = ok (run 4096 basis [ man, "staff" ])
    RiskAnalysis.levelRisk (RiskAnalysis.result found).Books.Head None found

[<Fact>]
let ``level risk is the fit's error in the value, and adds in squares to a stated level risk`` () =
    let x, own = ok (RatingFit.design Male 1.0 [ FactorValue.Level "staff" ] fit), multiplierOf Male "staff"
    let error = sqrt (Matrix.dot x (Matrix.apply (RatingFit.covariance fit) x))
    let slope = (annuities (own * 0.999) - annuities (own * 1.001)) / 0.002
    close 0.04 (slope * error) (levelRisk (rated fit))
    close 0.04 (slope * sqrt (error * error + 0.01)) (levelRisk (ok (MortalityBasis.withLevelRisk 0.1 (rated fit))))

[<Fact>]
let ``level risk falls as one over the root of the number of deaths`` () =
    let from copies = levelRisk (rated (fitOf onTable (recordsOf (List.concat (List.replicate copies lives)))))
    close 0.005 (from 1 / 2.0) (from 4)
    close 0.005 (from 1 / 4.0) (from 16)

[<Fact>]
let ``a level that the records lack, a fit on Gompertz's law and a mixture are refused`` () =
    let lacking = problem (run 256 (rated fit) [ man, "board" ])
    Assert.Contains("no level 'board' of 'grade'; use one of 'staff', 'works'", lacking)
    Assert.Contains("Gompertz", problem (RatedBasis.create (fitOf RatingModel.gompertz (recordsOf lives)) table))
    Assert.Contains("has one already", problem (RatedBasis.create fit (rated fit)))
    Assert.Contains("cannot be mixed", problem (Mixture.create [ 0.5, rated fit; 0.5, table ]))
