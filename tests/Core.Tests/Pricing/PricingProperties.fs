module Longevity.Core.Tests.PricingProperties

open FsCheck.FSharp
open Longevity.Core
open Longevity.Core.Tests.Pairings
open Xunit

let anyMethod =
    let scaled (name, create, most) share = named name (given create (share * most))
    Gen.oneof [ Gen.map2 scaled (Gen.elements families) (uniform 0.0 1.0); Gen.elements otherMethods ]

/// The cases that the manual pairs, each with its method made. The others are asserted to be unavailable.
let paired (cases: FsCheck.Gen<Projection * NamedMethod * 'T>) (contract: 'T -> Contract) =
    cases
    |> Gen.filter (fun (projection, method, terms) -> goTogether projection method (contract terms))
    |> Gen.map (fun (projection, method, terms) -> projection, method.For projection, terms)

let forwardsByMethod = paired (Gen.zip3 anyProjection anyMethod generatedForward) (fun make -> make 100.0 None)

let forwardsByFamily =
    Gen.zip3 anyProjection (Gen.elements families) generatedForward
    |> Gen.filter (fun (projection, (name, create, _), make) ->
        goTogether projection (named name (given create 0.0)) (make 100.0 None))

[<Seeded(MaxTest = 80)>]
let ``a forward or swap struck at a method's own price is worth zero under that method`` () =
    forAll forwardsByMethod (fun (projection, method, make) ->
        let par = priceOf projection method (make 100.0 None)
        Assert.Equal(0.0, par.Value)
        near (1e-10 * par.FloatingLeg) 0.0 (priceOf projection method (make 100.0 (Some par.Price))).Value)

[<Seeded>]
let ``the risk premium is zero at a parameter of zero, and never falls as that rises`` () =
    forAll forwardsByFamily (fun (projection, (_, create, most), make) ->
        let found =
            [ 0.0; 0.01; 0.3; 1.0 ]
            |> List.map (fun share -> priceOf projection (given create (share * most)) (make 100.0 None))
        let rounding = 1e-10 * found.Head.FloatingLeg
        near rounding 0.0 found.Head.RiskPremium
        near 1e-10 (fairPrice projection (make 100.0 None)) found.Head.Price
        // Lower rates in both years need not mean faster improvement between them.
        if Contract.kind (make 1.0 None) <> "k-forward" || Method.kind (given create 0.0) <> "wang" then
            for lower, higher in List.pairwise found do
                Assert.True(higher.RiskPremium >= lower.RiskPremium - rounding))

[<Seeded>]
let ``a price of risk of zero changes nothing`` () =
    forAll (Gen.zip (Gen.elements [ leeCarter; cohortModel ]) generatedForward) (fun (projection, make) ->
        let price method = (priceOf projection.Value method (make 1.0 None)).Price
        near 1e-12 (price Method.bestEstimate) (price (given (DriftShift.create None) 0.0))
        let zeros = List.replicate (ForwardSurface.riskCount (fst projection.Value.Gaussian.Value)) 0.0
        Assert.Equal(price Esscher.forwardSurface, price (ok (Esscher.create None (Given zeros)))))

[<Seeded>]
let ``the zero-utility rate depends on risk aversion and notional only through their product`` () =
    forAll (Gen.zip3 stochastic generatedForward (uniform 0.01 50.0)) (fun (projection, make, product) ->
        let rate notional =
            (priceOf projection (given ZeroUtility.create (product / notional)) (make notional None)).Price
        near 1e-9 (rate 1.0) (rate 3e7))

[<Seeded>]
let ``no other rate depends on the notional`` () =
    forAll
        (forwardsByMethod |> Gen.filter (fun (_, method, _) -> Method.kind method <> "zero-utility"))
        (fun (projection, method, make) ->
            near
                1e-10
                (priceOf projection method (make 1.0 None)).Price
                (priceOf projection method (make 3e7 None)).Price)

[<Seeded>]
let ``survival lies between 0 and 1 and never rises with the term`` () =
    forAll (Gen.zip anyProjection (Gen.choose (60, 100))) (fun (projection, age) ->
        let curve =
            ok (Projection.survivalCurve Work.serial { Paths = 200; Seed = 2 } (cohortOf age (131 - age)) projection)
        Assert.Equal(0.0, List.last curve)
        for earlier, later in List.pairwise (1.0 :: curve) do
            Assert.InRange(later, 0.0, earlier))

[<Seeded(MaxTest = 15)>]
let ``other identifiability constraints give the same prices`` () =
    let other =
        { Model.leeCarter.Constraints with
            IndexLevel = IndexLevel.ZeroInLastYear
            AgeScale = AgeScale.UnitLength }
    let pairs =
        [ for model in [ Model.leeCarter; Model.reducedPlat ] ->
              projected model, projected { model with Constraints = other } ]
    forAll (Gen.zip (Gen.elements pairs) generatedForward) (fun ((usual, moved), make) ->
        let quotes = Implied [ Quote.at "zero" (zero 65 20) (1.02 * fairPrice usual (zero 65 20)) ]
        for method in
            [ given StandardDeviation.create 0.3
              ok (Esscher.create None quotes)
              ok (DriftShift.create None quotes) ] do
            near 1e-6 (priceOf usual method (make 1.0 None)).Price (priceOf moved method (make 1.0 None)).Price)

[<Seeded>]
let ``simulation agrees with quadrature within five standard errors, unless it warns of few paths`` () =
    forAll
        (Gen.zip3 (Gen.elements [ leeCarter; cairns ]) (Gen.choose (2022, 2050)) (uniform 0.0 4.0))
        (fun (projection, year, power) ->
            let forward = ok (QForward.create (range 68 72) year 1.0 None)
            let context =
                ok (
                    PricingContext.ofContract
                        (ok (Market.create Work.serial (pricerOn 10000 projection.Value)))
                        forward
                )
            let values = context.Scenarios
            let plain =
                { context.BestEstimate with Value = Sample.mean values; Influence = lazy Sample.centred values }
            let simulated =
                ok (
                    Pricer.valuation
                        context
                        (ZeroUtility.simulated (10.0 ** power / v (float (year - 2019))) values plain)
                )
            let exact = priceOf projection.Value (given ZeroUtility.create (10.0 ** power)) forward
            Assert.Equal(0.0, exact.StandardError)
            if simulated.Warnings.IsEmpty then
                near (5.0 * simulated.StandardError) exact.Price simulated.Price
            else
                Assert.True(power > 2.0, "A mild aversion must not warn."))

[<Fact>]
let ``a simulated price that rests on few paths says so`` () =
    Assert.Contains(
        "Few paths",
        (priceOf leeCarter.Value (given ZeroUtility.create 1e4) (sForward 65 20 1.0)).Warnings.Head
    )

[<Seeded(MaxTest = 20)>]
let ``a price has the same bits on one thread and on two`` () =
    forAll forwardsByMethod (fun (projection, method, make) ->
        let on threads =
            ok (
                Pricer.price { Work.serial with Threads = threads } method (make 100.0 None) (pricerOn 1500 projection)
            )
        Assert.Equal(on 1, on 2))

[<Seeded(MaxTest = 25)>]
let ``under a linear method a swap is the sum of its S-forwards, and an annuity of its zeros`` () =
    let linear =
        anyMethod
        |> Gen.filter (fun method -> not (List.contains method.Name [ "standard-deviation"; "zero-utility" ]))
    forAll
        (paired (Gen.zip3 anyProjection linear (Gen.choose (62, 90))) (fun age -> zero age 1))
        (fun (projection, method, age) ->
            let floating contract = (priceOf projection method contract).FloatingLeg
            close
                1e-10
                ([ 1..6 ] |> List.sumBy (fun term -> floating (sForward age term 1.0)))
                (floating (ok (LongevitySwap.create (cohortOf age 6) 1.0 1 None None)))
            close 1e-10 ([ 1..6 ] |> List.sumBy (zero age >> floating)) (floating (annuity age (Some 6))))

[<Seeded(MaxTest = 15)>]
let ``the standard deviation premium of a sum is at most the sum of the premiums`` () =
    forAll (Gen.zip stochastic (Gen.choose (62, 90))) (fun (projection, age) ->
        let premium contract = (priceOf projection (given StandardDeviation.create 0.5) contract).RiskPremium
        Assert.InRange(premium (annuity age (Some 6)), 0.0, [ 1..6 ] |> List.sumBy (zero age >> premium)))

[<Seeded>]
let ``Wang transforms compose by adding their prices of risk, and an annuity rises with it`` () =
    forAll (Gen.zip3 (uniform 0.001 0.999) (uniform -1.0 1.0) (uniform 0.01 1.0)) (fun (p, first, second) ->
        near 1e-10 (Wang.transform (first + second) p) (Wang.transform second (Wang.transform first p))
        let value lambda = (priceOf improving (given (Wang.create WangTarget.Survival) lambda) (annuity 65 None)).Price
        Assert.True(value (first + second) > value first))

[<Seeded>]
let ``under any probability measure an option spread is worth between zero and its discounted notional`` () =
    let measures =
        [ Method.bestEstimate
          given ImprovementSpread.create 0.02
          given (DriftShift.create None) -0.5
          ok (
              Canonical.create
                  [ Quote.at "s" (sForward 65 10 1.0) (fairPrice leeCarter.Value (sForward 65 10 1.0) + 0.004) ]
          ) ]
    forAll
        (Gen.zip3 (Gen.elements measures) (uniform 0.5 0.9) (uniform 0.5 0.9))
        (fun (method, attachment, exhaustion) ->
            let spread = ok (OptionSpread.create (sForward 65 15 1.0) attachment (exhaustion + 1e-7) 10.0)
            Assert.InRange((priceOf leeCarter.Value method spread).Price, 0.0, 10.0 * v 15.0 * (1.0 + 1e-12)))

[<Seeded>]
let ``calibrating a one-parameter method to its own price returns the parameter`` () =
    let all = families @ [ "drift-shift", DriftShift.create None, 0.3; "esscher", Esscher.create None, 0.2 ]
    forAll
        (Gen.zip3 (Gen.elements all) (uniform 0.05 1.0) (Gen.choose (8, 20)))
        (fun ((_, create, most), share, term) ->
            let contract = sForward 65 term 100.0
            let quote = Quote.at "own" contract (priceOf leeCarter.Value (given create (share * most)) contract).Price
            let found =
                ok (Pricer.calibrate Work.serial (ok (create (Implied [ quote ]))) (pricerOn 1024 leeCarter.Value))
            close 1e-7 (share * most) found.Value.Parameters.Head)

[<Seeded>]
let ``Esscher's lambda gives the mean central rates of a drift shift of C transposed lambda`` () =
    let projection = projected Model.cbdx
    let root =
        Cholesky.upperRoot [| for row in (Projection.estimates projection).Value.Covariance -> Array.ofList row |]
    forAll (Gen.zip3 (uniform -10.0 10.0) (uniform -200.0 200.0) (Gen.choose (60, 95))) (fun (level, slope, age) ->
        let central = ok (Contract.forward "m" Payoff.Period [ Cell.at age 2040 ] 1.0 (List.head >> Rates.mOfQ))
        let shift = Matrix.apply (Array.transpose root) [| level; slope |] |> List.ofArray
        close
            1e-9
            (priceOf projection (ok (DriftShift.create None (Given shift))) central).Price
            (priceOf projection (ok (Esscher.create None (Given [ level; slope ]))) central).Price)
