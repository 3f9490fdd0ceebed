module Longevity.Core.Tests.ScenarioSetTests

open System
open Longevity.Core
open Xunit

let private simulation = { Paths = 1000; Seed = 1 }

let private exported first projection =
    ok (ScenarioProjection.simulate Work.serial simulation (range 60 110) (range first 2075) projection)

let private imported first = lazy ScenarioProjection.ofScenarios Closure.None (exported first Known.projection)

let private withBaseYear, withoutBaseYear = imported 2019, imported 2020

let private priced projection method contract = Pricer.price Work.serial method contract (pricerOn 1000 projection)

[<Fact>]
let ``scenarios that are exported and imported again give the same prices`` () =
    let quoted = Canonical.create [ Quote.at "zero" (zero 65 20) (1.005 * fairPrice Known.projection (zero 65 20)) ]
    let swap = ok (LongevitySwap.create (cohortOf 65 30) 1.0 12 None None)
    let fractional = ok (Annuity.create (Pension.level 70.4 Male 1.0) None None)
    for method in
        [ fair
          sharpe 0.3
          given ImprovementSpread.create 0.005
          given (Wang.create WangTarget.Survival) 0.1
          ok quoted ] do
        for contract in [ sForward 65 20 1.0; fractional; swap ] do
            let original = ok (priced Known.projection method contract)
            // An improvement spread scales the central path, whose trend 1,000 given paths show to about 0.03%.
            near
                (if Method.kind method = "improvement-spread" then 1e-3 * original.Price else 1e-11)
                original.Price
                (ok (priced withBaseYear.Value method contract)).Price

[<Fact>]
let ``given paths are all used once, whatever is asked for, and valued from their first uncertain year`` () =
    let price paths = ok (Pricer.price Work.serial fair (zero 65 20) (pricerOn paths withoutBaseYear.Value))
    let original = ok (priced Known.projection fair (zero 65 20))
    for paths in [ 300; 10000 ] do
        close 1e-12 original.Price (price paths).Price
        close 1e-9 original.StandardError (price paths).StandardError
    Assert.Contains("paths = 300 is not used", List.exactlyOne (price 300).Warnings)
    Assert.Equal((2019, 2019), (Projection.lastYear withBaseYear.Value, Projection.lastYear withoutBaseYear.Value))

[<Fact>]
let ``what given paths lack is unavailable, and years that they lack are refused`` () =
    let projection = withoutBaseYear.Value
    for method in [ given (DriftShift.create None) 0.1; Esscher.forwardSurface ] do
        Assert.True(
            priced projection method (zero 65 20)
            |> function
                | Error(Unavailable _) -> true
                | _ -> false
        )
    Assert.Contains("end in 2075", problem (priced projection fair (qForward 70 2076 1.0)))
    let lagged = ok (KForward.create (range 70 70) 2024 5 1.0 None)
    Assert.Contains("start in 2020", problem (priced projection fair lagged))

[<Fact>]
let ``a bad rate, and a set that is too large, are refused with the place`` () =
    let create paths rate = ScenarioSet.create [ Total ] (range 60 69) (range 2020 2029) paths (fun _ -> rate)
    let odd value path age year = if (path, age, year) = (7, 63, 2025) then value else 0.01
    Assert.Contains("path 7 has q = 1.5 at age 63 in 2025", problem (create 100 (odd 1.5)))
    Assert.Contains("path 7 has no rate at age 63 in 2025", problem (create 100 (odd nan)))
    Assert.Contains("past the limit", problem (create 2_000_000 (odd 0.0)))

/// The known Lee-Carter model, as a user would write it.
let private own =
    let path seed number =
        let random = ScenarioProjection.random seed number
        let step _ = MathNet.Numerics.Distributions.Normal.Sample(random, 0.0, Known.sigma)
        let gaps = Array.init 60 step |> Array.scan (+) 0.0
        fun age year -> Known.q age year gaps[year - 2019]
    lazy ok (ScenarioProjection.ofFunction "own" Closure.None (range 60 110) (range 2020 2079) path)

[<Fact>]
let ``a projection from a function prices as the model that it copies`` () =
    let price projection = ok (Pricer.price Work.serial (sharpe 1.0) (sForward 65 20 1.0) (pricerOn 8192 projection))
    let copied, original = price own.Value, price Known.projection
    near (4.0 * copied.StandardError) original.Price copied.Price
    close 0.04 original.RiskPremium copied.RiskPremium
    let bad late =
        ScenarioProjection.ofFunction "bad" Closure.None (range 60 90) (range 2020 2050) (fun _ path _ _ ->
            if path = late then 2.0 else 0.1)
    Assert.Contains("path 0 of 'bad' has q = 2 at age 60 in 2020", problem (bad 0))
    Assert.Contains("path 9", Assert.Throws<InvalidOperationException>(fun () -> price (ok (bad 9)) |> ignore).Message)

[<Fact>]
let ``on given paths the one-year capital by regression is within 10% of the model's with a known drift`` () =
    let known =
        Known.projection
        |> FittedProjection.mapGaussians (fun model -> { model with Gaussian.Period.WithDriftError = None })
    let swap = contracts Sizing.AsWritten [ ok (LongevitySwap.create (cohortOf 75 15) 2000.0 1 None None) ]
    let run projection = outcomes (riskStudy 8192 projection [ pensioners 3000 75 ]) [ swap, fair ]
    let (exact, exactHedge), (found, foundHedge) = run known, run own.Value
    close 0.1 exact.Capital.OneYear[0] found.Capital.OneYear[0]
    close 0.1 exact.RiskMargin.OneYear found.RiskMargin.OneYear
    close 0.1 exactHedge.Head.CapitalRelief.OneYear foundHedge.Head.CapitalRelief.OneYear

[<Fact>]
let ``a projection of each sex gives each one's rates, and exports both`` () =
    let both =
        ok (
            FittedProjection.bySex
                Dynamics.defaults
                Closure.None
                (fitOf Model.leeCarter Male)
                (fitOf Model.leeCarter Female)
        )
    let rate projection = (ok (Projection.rates Work.serial simulation [ Cell.at 70 2030 ] projection)).Head
    let set = ok (ScenarioProjection.simulate Work.serial simulation (range 70 70) (range 2030 2030) both)
    let alone = rate (ok (FittedProjection.create Dynamics.defaults Closure.None (fitOf Model.leeCarter Female)))
    for projection in [ both; ok (Mixture.create [ 0.5, both; 0.5, both ]) ] do
        close 1e-9 alone (rate (ok (Populations.ofSex Female projection)))
    close 0.01 alone (rate (ok (Populations.ofSex Female (ScenarioProjection.ofScenarios Closure.None set))))
    Assert.Contains("name one", problem (Populations.ofSex Total both))

[<Fact>]
let ``a method whose changed rates are not probabilities gives no price for a book`` () =
    let broken =
        given (CustomMethod.ofRates "broken" (0.0, 1.0) (fun _ cell q -> if cell.Age = 80 then 2.0 else q)) 0.5
    let hedge = { Instrument = Instrument.BuyIn Cover.whole; Method = broken }
    let study = { riskStudy 256 Known.projection [ pensioners 1 70 ] with Hedges = [ "buy-in", hedge ] }
    Assert.Contains("not finite", problem (RiskStudy.run Work.serial study))
