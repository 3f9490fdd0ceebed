module Longevity.Core.Tests.StressTests

open Xunit
open Longevity.Core

let private stressed stresses study = StressTest.run stresses (analysed study) |> Locate.forget |> ok

let private standard study = Map [ for row in stressed Stress.standard study -> row.Stress, row ]

let private table = ok (LifeTable.create 50 (List.map baseQ [ 50..110 ]))

let private converging rate =
    let scale = ok (Improvement.converging rate 2019 10 (ok (Improvement.flat 0.02)))
    ok (TableProjection.create table 2019 scale Closure.None)

[<Seeded(MaxTest = 6)>]
let ``each standard stress is the change in a life-by-life value`` () =
    forAll (generatedScheme false) (fun scheme ->
        let found, plain = standard (studyOfScheme improving scheme), plainValue scheme
        let younger age year = improvedQ (age - 1) year
        let faster age year = if age > 110 then 1.0 else improvedQ age year * 0.9975 ** float (max 0 (year - 2020))
        for name, value in
            [ "mortality", plainValueOn improvedQ 0.9 v scheme
              "age", plainValueOn younger 1.0 v scheme
              "improvement", plainValueOn faster 1.0 v scheme
              "interest", plainValueOn improvedQ 1.0 (fun time -> 1.0299 ** -time) scheme
              "inflation", plainValue { scheme with Inflation = scheme.Inflation + 0.0001 } ] do
            near (1e-3 * abs (value - plain) + 1e-9 * plain) (value - plain) (ok found[name].Change)
        Assert.Contains("no long-term rate", problem found["long-term-rate"].Change))

[<Fact>]
let ``an age rating moves the end of the table too`` () =
    let ending rating =
        let short = ok (LifeTable.create (50 - rating) (List.map baseQ [ 50..89 ] @ [ 1.0 ]))
        ok (TableProjection.create short 2019 (ok (Improvement.flat 0.0)) Closure.None)
    let lives = [ pensioners 10 80; life 1 (Pension.level 86.5 Male 1.0) ]
    for rating in [ -3; -1; 2 ] do
        let row = (stressed [ "s", Stress.withAgeRating rating Stress.none ] (riskStudy 100 (ending 0) lives)).Head
        close 1e-9 (valueOf (ending rating) lives - valueOf (ending 0) lives) (ok row.Change)

[<Fact>]
let ``the long-term rate's stress is the change from stating a higher one, on a spouse's own table too`` () =
    let scale rate = CmiStyle.improvement (ok (CmiStyle.fit (CmiStyle.settings rate) (Synthetic.population Male)))
    let cmiStyle rate = ok (TableProjection.create table 2019 (scale rate) Closure.None)
    let withSpouses rate = ok (MortalityBasis.withSpouseTable (converging rate) (cmiStyle rate))
    for basis in [ converging; withSpouses ] do
        let value rate = (runRisk (studyOfScheme (basis rate) sampleScheme)).Books.Head.Total.BestEstimate
        let found = (standard (studyOfScheme (basis 0.015) sampleScheme))["long-term-rate"]
        close 1e-3 (value 0.0175 - value 0.015) (ok found.Change)

[<Fact>]
let ``an indemnity swap leaves nothing of a mortality stress, and all of interest and inflation`` () =
    let study = studyOfScheme (converging 0.015) sampleScheme
    let swap = analysed (withQuotes [ QuotedHedge.swapForFee 0.04 Cover.whole ] study)
    let leg = ok (ImpliedLeg.ofSwap LegInterval.Month (RiskAnalysis.result swap).Hedges.Head swap)
    let hedges =
        [ QuotedHedge.swapForFee 0.04 Cover.whole
          QuotedHedge.swapForLeg leg Cover.whole
          QuotedHedge.buyIn 2e5 { Cover.whole with Share = 0.6 } ]
    for KeyValue(name, row) in standard (withQuotes hedges study) do
        let change = ok row.Change
        let kept = if name = "interest" || name = "inflation" then 1.04 * change else 0.0
        Assert.True(change > 0.0)
        List.iter2
            (fun expected (_, found) -> near (2e-4 * change) expected found)
            [ kept; kept; 0.4 * change ]
            row.Hedged

[<Fact>]
let ``a contract under a stress gains what its payments gain, less what its fixed leg does`` () =
    let hedge = { Instrument = contracts Sizing.AsWritten [ sForward 65 20 1000.0 ]; Method = fair }
    let both = Stress.none |> Stress.withMultiplier 0.8 |> Stress.withInterest -0.01
    let row = (stressed [ "both", both ] (withQuotes [ hedge ] (riskStudy 100 improving [ pensioners 1000 65 ]))).Head
    let alive scale = aliveOn improvedQ scale 65.0
    let value scale rate = [ 1.0 .. 60.0 ] |> List.sumBy (fun time -> 1000.0 * alive scale time * rate ** -time)
    let ofBook = value 0.8 1.02 - value 1.0 1.03
    close 1e-9 ofBook (ok row.Change)
    close 1e-9 (ofBook - 1000.0 * (alive 0.8 20.0 - alive 1.0 20.0) * 1.02 ** -20.0) (snd row.Hedged.Head)

[<Fact>]
let ``a stress holds no simulation noise on a centred basis, and next to none on a model`` () =
    let changes seed projection =
        let study = { trendOnly 512 projection [ pensioners 100 65 ] with Simulation = { Paths = 512; Seed = seed } }
        [ for row in stressed Stress.standard study do
              yield! Result.toList row.Change ]
    List.iter2
        (close 1e-12)
        (changes 1 improving)
        (changes 2 (ok (MortalityBasis.withRiskFrom leeCarter.Value improving)))
    List.iter2 (close 0.005) (changes 1 leeCarter.Value) (changes 2 leeCarter.Value)

[<Fact>]
let ``a stress that is out of range is refused, with its name`` () =
    let refused =
        StressTest.run [ "mine", Stress.withInterest 1.0 Stress.none ] (analysed (studyOfScheme improving sampleScheme))
    Assert.Equal(
        "interest: for 'mine', 1 is outside -0.1 to 0.1; rates are fractions, so write 0.01 for 1%.",
        problem (Locate.forget refused)
    )
