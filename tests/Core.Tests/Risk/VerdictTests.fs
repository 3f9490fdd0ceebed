/// What a hedge costs, and the figures that could lead a reader to the wrong decision.
module Longevity.Core.Tests.VerdictTests

open System
open Longevity.Core
open Xunit

let private swap notional leg premium = ok (LongevitySwap.create (cohortOf 65 30) notional 1 leg premium)

let private analyse projection (hedges: (string * Instrument * Method) list) =
    let named = [ for name, instrument, method in hedges -> name, { Instrument = instrument; Method = method } ]
    RiskStudy.analyse Work.serial { trendOnly 1024 projection [ pensioners 1000 65 ] with Hedges = named }
    |> Result.mapError _.Problem
    |> ok

let private asWritten contract = contracts Sizing.AsWritten [ contract ]

let private outcomeOf sizing contract =
    (snd (
        outcomes (trendOnly 1024 Known.projection [ pensioners 1000 65 ]) [ contracts sizing [ contract ], sharpe 0.25 ]
    ))
        .Head

let private floatingLeg contract = (priceOf Known.projection fair contract).FloatingLeg

[<Fact>]
let ``a hedge costs what was agreed for it, less the best estimate of what it receives`` () =
    let cost contract = (outcomeOf Sizing.AsWritten contract).Cost
    let best, leg = floatingLeg (swap 1000.0 None None), [ for k in 1..30 -> 1.0 - float k / 40.0 ]
    let legValue = leg |> List.mapi (fun k alive -> 1000.0 * alive * v (float k + 1.0)) |> List.sum
    close 1e-9 (0.2 * best) (cost (swap 1000.0 None (Some 0.2)))
    close 1e-9 (legValue - best) (cost (swap 1000.0 (Some leg) None))
    close 1e-9 (1.1 * legValue - best) (cost (swap 1000.0 (Some leg) (Some 0.1)))
    let expected = Known.expect 2029 (Known.q 80 2029)
    close 1e-7 (1e5 * (expected - 0.04) * v 10.0) (cost (ok (QForward.create (range 80 80) 2029 1e5 (Some 0.04))))
    let survivors = ok (SForward.create (cohortOf 65 20) 1000.0 (Some 0.7))
    close 1e-9 (700.0 * v 20.0 - floatingLeg survivors) (cost survivors)

[<Fact>]
let ``a sized hedge pays the agreed price on its own notional, and its marks start at minus that cost`` () =
    let found = outcomeOf Sizing.MinimumVariance (swap 1.0 None (Some 0.05))
    close 1e-9 (0.05 * floatingLeg (swap (snd found.Notionals.Head) None None)) found.Cost
    close 1e-9 -found.Cost found.Swaps.Head.Marks.Head.Expected

[<Fact>]
let ``beside an agreed price, the method's own charge is given`` () =
    let charge = (outcomeOf Sizing.AsWritten (swap 1000.0 None None)).Cost
    let found = analyse Known.projection [ "quoted", asWritten (swap 1000.0 None (Some 0.2)), sharpe 0.25 ]
    Assert.Contains((RiskAnalysis.result found).Warnings, fun warning -> warning.Contains $"would charge %.0f{charge}.")

[<Fact>]
let ``a hedge that adds risk is named and is never unbeaten, on scenarios or on a table`` () =
    for projection in [ Known.projection; improving ] do
        let found =
            analyse
                projection
                [ for name, size in [ "half", 500.0; "large", 1600.0; "thrice", 3600.0 ] ->
                      name, asWritten (swap size None None), fair ]
        let rows, warnings = (RiskAnalysis.result found).Hedges, (RiskAnalysis.result found).Warnings
        let about name = warnings |> List.filter _.Contains($"'%s{name}'")
        Assert.Equal<bool>([ false; false; true ], rows |> List.map (fun row -> RiskAnalysis.addsRisk row found))
        Assert.Equal({ StandardFormula = false; OneYear = false }, (ok rows[2].Outcome).Unbeaten)
        Assert.Empty(about "half")
        Assert.Contains("times the size", List.exactlyOne (about "large"))
        Assert.Contains("adds risk", List.exactlyOne (about "thrice"))

[<Fact>]
let ``a book on one path is said to hold no trend risk`` () =
    let warned projection =
        (RiskAnalysis.result (analyse projection [])).Warnings |> List.exists _.Contains("no trend risk")
    Assert.Equal((true, false), (warned improving, warned Known.projection))

[<Fact>]
let ``a sidecar's investors earn less than the risk-free rate whenever its claims pass its premium`` () =
    let sidecar = Instrument.Sidecar(Cover.whole, { Quota = 0.5; Limit = 2000.0; Term = 15 })
    let found =
        analyse Known.projection [ "sidecar", sidecar, sharpe 0.5; "buy-in", Instrument.BuyIn Cover.whole, fair ]
    let rows = (RiskAnalysis.result found).Hedges
    // The premium is half a standard deviation above the mean of nearly normal claims.
    near 0.03 0.3085 (RiskAnalysis.chanceBelowRiskFree rows[0] found).Value
    Assert.Equal(
        (0.0, None),
        ((ok rows[0].Outcome).Sidecar.Value.ChanceOfLoss, RiskAnalysis.chanceBelowRiskFree rows[1] found)
    )

[<Fact>]
let ``a seasoned swap with no fixed leg is said to lose its experience`` () =
    let seasoned leg = ok (LongevitySwap.create { Age = 65; Term = 10; Start = Some 2015 } 1.0 1 leg None)
    let warnings contract = (priceOf leeCarter.Value fair contract).Warnings |> List.filter _.Contains("erases")
    Assert.Contains("began in 2015", List.exactlyOne (warnings (seasoned None)))
    Assert.Empty(warnings (seasoned (Some(List.replicate 10 0.9))) @ warnings (swap 1.0 None None))

[<Fact>]
let ``a forward surface says how much of a swap's premium comes from its own cohort process`` () =
    let priced cohort =
        let fit = fitOf Model.plat Male
        let projection = ok (FittedProjection.create { Dynamics.defaults with Cohort = cohort } Closure.None fit)
        let pricer = pricerOn 20000 projection
        ok (
            Pricer.price
                Work.serial
                Esscher.forwardSurface
                (ok (LongevitySwap.create (cohortOf 62 30) 1.0 1 None None))
                pricer
        )
    let usual, bayesian = priced CohortDynamics.Ar1, priced CohortDynamics.Bayesian
    let stated = Text.RegularExpressions.Regex.Match(List.exactlyOne usual.Warnings, "leg by (.*)%").Groups[1].Value
    near 0.02 (100.0 * (usual.Price - bayesian.Price)) (float stated)
    Assert.Empty bayesian.Warnings
