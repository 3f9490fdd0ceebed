module Longevity.Core.Tests.DiscountCurveTests

open Longevity.Core
open Xunit

[<Seeded>]
let ``a flat curve compounds once a year`` () =
    forAll (uniform 0.0 80.0) (fun term ->
        close 1e-12 (1.04 ** -term) (DiscountCurve.factor (ok (DiscountCurve.flat 0.04)) term))

[<Fact>]
let ``forward rates are constant between terms and the last one continues`` () =
    let factor = DiscountCurve.factor (ok (DiscountCurve.ofSpotRates [ 10.0, 0.03; 2.0, -0.01 ]))
    close 1e-12 (0.99 ** -1.0) (factor 1.0)
    close 1e-12 (1.03 ** -10.0) (factor 10.0)
    close 1e-12 (sqrt (factor 2.0 * factor 10.0)) (factor 6.0)
    close 1e-12 (factor 10.0 * factor 10.0 / factor 2.0) (factor 18.0)

[<Fact>]
let ``a rate in per cent is refused with the fraction that was meant`` () =
    Assert.Contains("write 0.04", problem (DiscountCurve.flat 4.0))

[<Fact>]
let ``compounded spot rates give their own discount factors`` () =
    let factor kind =
        DiscountCurve.factor (DiscountCurve.ofRates kind [ 10.0, 0.04; 1.0, 0.02 ] |> Problem.orRaise) 10.0
    Assert.Equal(exp -0.4, factor RateKind.Continuous, 1e-14)
    Assert.Equal(1.02 ** -20.0, factor RateKind.SemiAnnual, 1e-14)
    Assert.Equal(1.04 ** -10.0, factor RateKind.Spot, 1e-14)

[<Fact>]
let ``par yields price each of their bonds at its face value`` () =
    let annual = DiscountCurve.ofRates RateKind.ParAnnual [ 1.0, 0.03; 2.0, 0.05 ] |> Problem.orRaise
    Assert.Equal((1.0 - 0.05 / 1.03) / 1.05, DiscountCurve.factor annual 2.0, 1e-12)
    let yields = [ 0.5, -0.005; 2.0, 0.01; 10.0, 0.045; 30.0, 0.04 ]
    let factor = DiscountCurve.factor (DiscountCurve.ofRates RateKind.ParSemiAnnual yields |> Problem.orRaise)
    for term, coupon in yields do
        Assert.Equal(
            1.0,
            factor term + List.sum [ for date in 0.5 .. 0.5 .. term -> coupon / 2.0 * factor date ],
            1e-10
        )

[<Fact>]
let ``par yields that no curve gives are refused`` () =
    match DiscountCurve.ofRates RateKind.ParAnnual [ 30.0, 0.01; 31.0, 0.4 ] with
    | Error(InvalidInput(_, cause, _)) -> Assert.Contains("0.4 at 31 years", cause)
    | _ -> Assert.Fail "The coupons alone are worth more than the bond."
