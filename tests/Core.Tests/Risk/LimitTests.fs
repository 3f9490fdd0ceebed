module Longevity.Core.Tests.LimitTests

open Longevity.Core
open Longevity.Core.Tests.Books
open Xunit

let private inGroups groups ages =
    [ for group in 1..groups do
          for age in 1..ages do
              for sex in [ Male; Female ] ->
                  { Pension = Pension.level (float (59 + age)) sex 1.0; Count = 1; Group = string group } ]

[<Fact>]
let ``a study that is too large for its paths is refused before any work, with the most that it can have`` () =
    let refusal paths lives = problem (RiskStudy.run Work.serial (riskStudy paths Known.projection lives))
    Assert.Contains("200 groups can be valued on at most 50000 paths, not 50001", refusal 50_001 (inGroups 200 1))
    Assert.Contains("at most 200000 paths", refusal 200_001 (inGroups 50 1))

[<Fact>]
let ``the combinations of a book limit its paths too`` () =
    let book = ok (Book.create (inGroups 40 70))
    ok (Book.checkPaths book (1_000_000_000 / 5600))
    Assert.Contains("5600 combinations", problem (Book.checkPaths book (1_000_000_000 / 5600 + 1)))
