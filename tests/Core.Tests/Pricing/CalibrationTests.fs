module Longevity.Core.Tests.CalibrationTests

open FsCheck.FSharp
open MathNet.Numerics.Distributions
open Longevity.Core
open Xunit

let tryCalibrate projection method = Pricer.calibrate Work.serial (ok method) (pricerOn 1024 projection)
let calibrated projection method = (ok (tryCalibrate projection method)).Value
let above projection share age term =
    Quote.at $"zero %d{age}" (zero age term) ((1.0 + share) * fairPrice projection (zero age term))

let failure outcome =
    match outcome with
    | Error(NotConverged(_, cause)) -> cause
    | other -> failwith $"A failed calibration was expected, not %A{other}."

let scenariosOf projection (quote: Quote) =
    (ok (PricingContext.ofContract (ok (Market.create Work.serial (pricerOn 1024 projection))) quote.Contract))
        .Scenarios

let entropy (weights: float[]) = weights |> Array.sumBy (fun weight -> weight * log (weight * float weights.Length))

[<Seeded(MaxTest = 15)>]
let ``with no quotes, or quotes that are already met, the canonical measure is the empirical one`` () =
    forAll (Gen.zip stochastic (Gen.choose (62, 80))) (fun (projection, age) ->
        let met = above projection 0.0 age 10
        for quotes in [ []; [ met ]; [ { met with Bid = 0.999 * met.Bid; Offer = 1.02 * met.Bid } ] ] do
            let found = calibrated projection (Canonical.create quotes)
            Assert.Equal(Some 0.0, found.RelativeEntropy)
            close 1e-12 1024.0 found.EffectiveSampleSize.Value
            close
                1e-12
                (fairPrice projection (zero 65 20))
                (priceOf projection (ok (Canonical.create quotes)) (zero 65 20)).Price)

[<Seeded(MaxTest = 20)>]
let ``canonical weights are positive, sum to 1, meet every quote, and have the least relative entropy`` () =
    forAll (Gen.zip3 stochastic (uniform -0.002 0.002) (uniform -0.01 0.01)) (fun (projection, first, second) ->
        let quotes = [| above projection first 65 8; above projection second 70 20 |]
        let prices = quotes |> Array.map (scenariosOf projection)
        let _, weights = ok (Canonical.weights Work.serial 1024 quotes prices)
        Assert.All(weights, fun weight -> Assert.True(weight > 0.0))
        near 1e-12 1.0 (Array.sum weights)
        Array.iter2 (fun (quote: Quote) row -> close 1e-10 quote.Bid (Matrix.dot weights row)) quotes prices
        close
            1e-9
            (entropy weights)
            (calibrated projection (Canonical.create (List.ofArray quotes))).RelativeEntropy.Value
        // Any move that is unrelated to a constant and to the payoffs gives other weights that meet the quotes.
        let wave = Array.init 1024 (fun path -> sin (float path * (1.0 + 100.0 * first)))
        let centred = Array.map Sample.centred prices
        let slopes = Bounded.solve (Matrix.timesTransposed centred centred) (Matrix.apply centred wave)
        let move = Array.map2 (-) (Sample.centred wave) (Matrix.apply (Array.transpose centred) slopes)
        for step in [ -0.3; 0.3 ] do
            let other = Array.map2 (fun weight by -> weight + step * Array.min weights * by) weights move
            close 1e-9 quotes[1].Bid (Matrix.dot other prices[1])
            Assert.True(entropy other >= entropy weights - 1e-13))

/// The canonical price of a call on a share of 1 over that of Black and Scholes, at a rate of 3%. The share is
/// expected to grow at 3% plus the premium, and the measure is calibrated to its price or to its mean log return.
let againstBlackScholes onLogReturn premium (volatility: float) (term: float) strike =
    let deviation = volatility * sqrt term
    let neutral = 0.03 * term - 0.5 * deviation ** 2.0
    let logs =
        Array.init 20000 (fun k ->
            neutral + premium * term + deviation * Normal.InvCDF(0.0, 1.0, (float k + 0.5) / 20000.0))
    let quoted, price = if onLogReturn then logs, neutral else Array.map exp logs, exp (0.03 * term)
    let _, weights = ok (Canonical.weights Work.serial 20000 [| Quote.at "share" (zero 65 1) price |] [| quoted |])
    let d = (neutral - log strike) / deviation
    Matrix.dot weights (logs |> Array.map (fun gain -> max 0.0 (exp gain - strike)))
    / (exp (0.03 * term) * Normal.CDF(0.0, 1.0, d + deviation) - strike * Normal.CDF(0.0, 1.0, d))

[<Seeded(MaxTest = 20)>]
let ``on lognormal returns the canonical measure prices a call as Black and Scholes do`` () =
    forAll (Gen.zip3 (uniform 0.0 0.08) (uniform 0.15 0.4) (uniform 0.9 1.15)) (fun (premium, volatility, strike) ->
        near 1e-3 1.0 (againstBlackScholes true premium volatility 1.0 strike)
        near 1e-3 1.0 (againstBlackScholes false 0.0 volatility 1.0 strike)
        near 2e-3 1.0 (againstBlackScholes false premium volatility 0.02 1.0))

[<Fact>]
let ``over a long term with a risk premium it does not, since it tilts the return and not its logarithm`` () =
    Assert.InRange(againstBlackScholes false 0.08 0.3 1.0 1.0, 0.93, 0.97)

[<Fact>]
let ``a bid and an offer move the measure only as far as the nearer of them`` () =
    let projection = projected Model.cbdx
    let exact = above projection 0.01 65 20
    let wide = { exact with Offer = 1.05 * exact.Bid }
    let loose = { above projection 0.0 70 10 with Bid = 0.0; Offer = 1.0 }
    for create in
        [ Canonical.create
          Implied >> Esscher.create None
          Implied >> DriftShift.create None
          Implied >> StandardDeviation.create ] do
        let price quotes = (priceOf projection (ok (create quotes)) (zero 75 15)).Price
        close 1e-7 (price [ exact ]) (price [ wide; loose ])

[<Fact>]
let ``a quote out of reach gives the range, and quotes that contradict each other are named`` () =
    let projection = leeCarter.Value
    let high = above projection 0.5 65 10
    let prices = scenariosOf projection high
    Assert.Contains(
        $"from %.8g{Array.min prices} to %.8g{Array.max prices}",
        failure (tryCalibrate projection (Canonical.create [ high ]))
    )
    Assert.Contains(
        $"to %.8g{v 10.0}",
        failure (tryCalibrate projection (Wang.create WangTarget.Survival (Implied [ high ])))
    )
    Assert.Contains(
        "cannot be reached",
        failure (tryCalibrate projection (ZeroUtility.create (Implied [ above projection -0.01 65 10 ])))
    )
    let clash = [ above projection 0.004 65 10; { above projection -0.004 65 10 with Name = "again" } ]
    for method in [ Canonical.create (above projection 0.0 80 3 :: clash); Esscher.create None (Implied clash) ] do
        let cause = failure (tryCalibrate projection method)
        Assert.Matches("'zero 65' at .* and 'again' at .* contradict", cause)
        Assert.DoesNotContain("zero 80", cause)

[<Fact>]
let ``a parameter that has no effect on its quote is unidentified`` () =
    let certain = ok (Annuity.create { Pension.level 65.0 Total 1.0 with Guarantee = 5.0 } (Some 5) None)
    let quotes = Implied [ Quote.at "certain" certain (fairPrice improving certain) ]
    Assert.Contains("unidentified", failure (tryCalibrate improving (ImprovementSpread.create quotes)))
    Assert.Contains("unidentified", failure (tryCalibrate leeCarter.Value (StandardDeviation.create quotes)))

[<Fact>]
let ``Wang is fitted to several quotes by least squares`` () =
    let quotes = [ above improving 0.02 65 10; above improving 0.2 75 15 ]
    let found = calibrated improving (Wang.create WangTarget.Survival (Implied quotes))
    let misses lambda =
        [ for quote in quotes ->
              (priceOf improving (given (Wang.create WangTarget.Survival) lambda) quote.Contract).Price
              - quote.Bid ]
    let squares lambda = misses lambda |> List.sumBy (fun miss -> miss * miss)
    let lambda = found.Parameters.Head
    Assert.True(squares lambda < min (squares (lambda - 1e-4)) (squares (lambda + 1e-4)))
    List.iter2 (near 1e-12) (misses lambda) (List.map snd found.RepricingErrors)

[<Fact>]
let ``with more parameters than quotes the solution has the least relative entropy, or follows its direction`` () =
    let projection = projected Model.cbdx
    let quotes = Implied [ above projection 0.05 65 25 ]
    let least = (calibrated projection (DriftShift.create None quotes)).Parameters
    let size (values: float list) = sqrt (List.sumBy (fun value -> value * value) values)
    for turn in [ -0.05; 0.05 ] do
        let direction = [ least[0] - turn * least[1]; least[1] + turn * least[0] ]
        let along = (calibrated projection (DriftShift.create (Some direction) quotes)).Parameters
        close 1e-9 (direction[1] / direction[0]) (along[1] / along[0])
        Assert.True(size along > size least)

/// Asserts that Esscher's prices of risk minimise a cost among those that meet a quote: the two slopes are parallel.
let minimises projection (quote: Quote) (cost: float[] -> float) (prices: float list) =
    let price (at: float[]) =
        (priceOf projection (ok (Esscher.create None (Given(List.ofArray at)))) quote.Contract).Price
    let slopes figure = (ok (Search.slopes (fun at -> Ok [| figure at |]) (Array.ofList prices)))[0]
    let ratios = Array.map2 (/) (slopes cost) (slopes price)
    close 1e-9 quote.Bid (price (Array.ofList prices))
    Array.iter (close 1e-3 ratios[0]) ratios

[<Fact>]
let ``with no house view Esscher takes the least lambda V lambda at the quote's last year`` () =
    let projection = projected Model.cbdx
    let sigma = [| for row in (Projection.estimates projection).Value.Covariance -> Array.ofList row |]
    let quote = above projection 0.05 65 25
    (calibrated projection (Esscher.create None (Implied [ quote ]))).Parameters
    |> minimises projection quote (fun at -> Matrix.dot at (Matrix.apply sigma at))

[<Fact>]
let ``with a house view Esscher takes the least discounted relative gap at the key ages`` () =
    let projection = projected Model.cbdx
    let quote, view = above projection 0.05 65 25, { Projection = improving; KeyAges = [ 65; 80 ] }
    let cells =
        [ for year in 2020..2044 do
              for age in view.KeyAges -> Cell.at age year ]
    let gaps at =
        ok (Projection.rates Work.serial Simulation.defaults cells (ForwardSurface.tilted at projection))
        |> List.zip cells
        |> List.sumBy (fun (cell, q) ->
            v (float (cell.Year - 2019)) * (improvedQ cell.Age cell.Year - q) ** 2.0
            / improvedQ cell.Age cell.Year)
    (calibrated projection (Esscher.create (Some view) (Implied [ quote ]))).Parameters
    |> minimises projection quote gaps

[<Fact>]
let ``a calibrated surface meets its quote and then finds a house view that it can reach`` () =
    let projection = projected Model.reducedPlat
    let truth = [ 4.0; 60.0; 30.0 ]
    let view = { Projection = ForwardSurface.tilted (Array.ofList truth) projection; KeyAges = [] }
    let quote = Quote.at "zero" (zero 65 25) (fairPrice view.Projection (zero 65 25))
    List.iter2 (close 1e-4) truth (calibrated projection (Esscher.create (Some view) (Implied [ quote ]))).Parameters
    let dearer = { quote with Bid = 1.03 * quote.Bid; Offer = 1.03 * quote.Bid }
    close
        1e-9
        dearer.Bid
        (priceOf projection (ok (Esscher.create (Some view) (Implied [ dearer ]))) quote.Contract).Price

[<Fact>]
let ``with one price of risk a house view chooses between the bid and the offer, and says when it cannot`` () =
    let projection = leeCarter.Value
    let view = { Projection = ForwardSurface.tilted [| 0.3 |] projection; KeyAges = [] }
    let house = fairPrice view.Projection (zero 65 25)
    let price bid offer =
        let quote = { Name = "zero"; Contract = zero 65 25; Bid = bid * house; Offer = offer * house }
        priceOf projection (ok (Esscher.create (Some view) (Implied [ quote ]))) quote.Contract
    for bid, offer, expected in [ 0.5, 1.5, 1.0; 0.5, 0.99, 0.99; 1.01, 1.5, 1.01; 1.01, 1.01, 1.01 ] do
        let found = price bid offer
        close 1e-6 (expected * house) found.Price
        Assert.Equal((bid = offer), found.Warnings |> List.exists _.Contains("house-view is not used"))
