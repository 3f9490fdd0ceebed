module Longevity.Core.Tests.ArimaTests

open System
open System.Globalization
open FsCheck.FSharp
open Longevity.Core
open Longevity.Core.Tests.ModelCases
open Xunit

let private numbers (text: string) = [ for word in text.Split ' ' -> Double.Parse(word, CultureInfo.InvariantCulture) ]

/// Drawn once from an ARIMA(1,1,0). The figures below are from R's arima and auto.arima on it.
let private series =
    numbers
        "0.21 -0.78 -1.38 -1.63 -2.16 -2.68 -3.71 -4.2 -5.68 -5.51 -6.77 -6.83 -8.19 -10.02 -10.7 -11.99 -12.07 \
         -13.42 -14.24 -16.25 -15.75 -17.33 -17.63 -19.28 -19.47 -21.26 -21.53 -23.3 -22.96 -24.95"

let private order p d q drift = { Dynamics.defaults with Trend = Trend.FixedArima({ P = p; D = d; Q = q }, drift) }

let private automatic = { Dynamics.defaults with Trend = Trend.Arima }

/// The coefficients, the drift and the variance; then the forecasts and their deviations 1 and 10 years on.
let private agrees dynamics weights (expected: string) =
    let fit = withIndex 2019 weights series
    let gaussian, arima = gaussianOf dynamics fit, (estimatesOf dynamics fit).Arima.Head
    let forecast year = (fst (moments gaussian 70 year) + 4.0) * 100.0 + series.Head
    let deviation year = 100.0 * sqrt (snd (moments gaussian 70 year))
    arima.Ar
    @ arima.Ma
    @ [ arima.Drift; arima.Variance; forecast 2020; forecast 2029; deviation 2020; deviation 2029 ]
    |> List.iter2 (near 3e-4) (numbers expected)

[<Fact>]
let ``fixed orders agree with R`` () =
    agrees (order 1 1 0 true) [] "-0.715904 -0.849147 0.259911 -24.982405 -32.982315 0.509815 1.022986"
    agrees (order 1 1 1 true) [] "-0.929691 0.472178 -0.849820 0.224681 -24.863612 -33.197073 0.474005 1.183613"
    agrees (order 2 2 1 false) [] "-0.495626 0.316757 -0.933896 0 0.254514 -24.890134 -33.342103 0.505096 1.780311"

[<Fact>]
let ``years of weight zero agree with R's missing values`` () =
    "-0.924783 0.438406 -0.850340 0.206331 -24.905649 -33.201234 0.466875 1.116754"
    |> agrees (order 1 1 1 true) [ 2001, 0.0; 2016, 0.0; 2017, 0.0 ]

[<Fact>]
let ``the automatic search agrees with R`` () =
    let choose values = (Arima.automatic (Array.create (List.length values) 1.0) (Array.ofList values)).Value
    let chooses expected aicc values =
        let fit = choose values
        Assert.Equal(expected, (fit.Arma.Ar.Length, fit.Arma.Differences, fit.Arma.Ma.Length, fit.TrendCount))
        near 1e-3 aicc fit.Aicc
    near 1e-8 1.583136303 (Arima.kpss (Array.ofList series))
    chooses (1, 1, 1, 1) 49.75972 series
    numbers "1.2 0.9 -0.8 0.7 1.6 1.7 1.7 1.1 1.1 -0.7 -0.4 -1 -1 -1.2 0.7 0.8 -0.1 -0.5 -0.1 0.1 -0.5 -2.4 -1.5 -1.7"
    |> chooses (0, 1, 0, 0) 63.95781
    numbers
        "0 1.8 4.1 7.1 9.5 11.2 11.5 13.1 14.1 14.8 15.2 14.1 11.6 11.3 12.6 14.1 16.5 20 23 \
         25.8 27.6 30.5 35 39.1 42.8"
    |> chooses (1, 1, 0, 1) 75.18727

let private simulate (arma: Arma) (drift: float) (length: int) (seed: int) =
    let shocks = Array.zeroCreate (length + 2)
    RandomStream(seed, Purpose.Synthetic, 0, 0).Normals(Span shocks)
    let input t = shocks[t + 2] + Array.sum (arma.Ma |> Array.mapi (fun j weight -> weight * shocks[t + 1 - j]))
    let steps = Arma.extend arma.Ar input [||] length |> Array.map ((+) drift)
    List.fold (fun values _ -> Array.tail (Array.scan (+) 0.0 values)) steps [ 1 .. arma.Differences ]

[<Seeded>]
let ``on a long series the estimates approach the process`` () =
    forAll (Gen.zip3 (uniform 0.2 0.7) (uniform 0.2 0.7) (Gen.choose (0, 999))) (fun (ar, ma, seed) ->
        let values = simulate { Ar = [| ar |]; Differences = 1; Ma = [| ma |] } -0.5 3000 seed
        let fit = (Arima.estimate (Array.create 3000 1.0) values 1 1 1 true).Value
        near 0.15 ar fit.Arma.Ar[0]
        near 0.15 ma fit.Arma.Ma[0])

[<Seeded>]
let ``the chosen process has its roots outside 1.01, and no more parameters than its window carries`` () =
    forAll (Gen.zip3 (Gen.choose (5, 25)) (Gen.choose (0, 2)) (Gen.choose (0, 999))) (fun (length, d, seed) ->
        let values = simulate { Ar = [||]; Differences = d; Ma = [| -0.95 |] } 0.3 length seed
        let fit = (Arima.automatic (Array.create length 1.0) values).Value
        Assert.True(Arma.leastRoot fit.Arma >= 1.01)
        Assert.True(fit.Arma.Ar.Length + fit.Arma.Ma.Length + fit.TrendCount + 2 < length - fit.Arma.Differences))

[<Fact>]
let ``roots are found, and a moving average is made invertible`` () =
    near 1e-9 1.25 (Arma.leastRoot { Ar = [| 1.3; -0.4 |]; Differences = 0; Ma = [| 0.5 |] })
    near 1e-9 (sqrt 2.0) (Arma.leastRoot { Ar = [||]; Differences = 1; Ma = [| 0.0; 0.5 |] })
    Array.iter2 (near 1e-9) [| 0.25; -0.125 |] (Arma.invertible [| 1.75; -0.5 |])

[<Seeded>]
let ``the fast likelihood equals the Kalman filter's`` () =
    let orders = Gen.zip3 (Gen.choose (0, 4)) (Gen.choose (0, 2)) (Gen.choose (0, 4))
    forAll
        (Gen.zip3 orders (Gen.arrayOfLength 8 (uniform -0.9 0.9)) (Gen.choose (0, 1)))
        (fun ((p, d, q), point, trends) ->
            let kernel, values = ArmaKernel(p, q), Array.ofList series
            kernel.Load point
            let plain =
                Kalman.regress
                    (kernel.Process d)
                    kernel.Autocovariances
                    (Array.create 30 1.0)
                    (Kalman.trends d trends 30 0)
                    values
            let steps =
                List.fold
                    (fun (steps: float[]) _ -> Array.map2 (-) steps[1..] steps[.. steps.Length - 2])
                    values
                    [ 1..d ]
            let expected =
                0.5 * (log (Matrix.dot plain.Residuals plain.Residuals) + plain.LogDeterminant / float (30 - d))
            near 1e-8 expected (kernel.Objective(steps, (trends = 1))))

[<Seeded>]
let ``ARIMA(0,1,0) with drift is the random walk`` () =
    forAll (Gen.zip3 anyPreset selections (uniform 0.0 1.0)) (fun (model, data, weight) ->
        let fit = fitOf model (weighted [ data.Years.Last, weight ] data)
        let gaussian dynamics = gaussianOf { dynamics with DriftUncertainty = true; Variance = Variance.Unbiased } fit
        sameLaw 1e-12 (gaussian Dynamics.defaults) (gaussian (order 0 1 0 true)))

[<Fact>]
let ``an ARIMA projection is continuous in a weight at 0 and at 1`` () =
    for dynamics in [ order 1 1 1 true; automatic ] do
        for year in [ 1990; 2010; 2019 ] do
            let gaussian weight = gaussianOf dynamics (withIndex 2019 [ year, weight ] series)
            sameLaw 1e-5 (gaussian 1.0) (gaussian (1.0 - 1e-7))
            sameLaw 1e-5 (gaussian 0.0) (gaussian 1e-7)

[<Fact>]
let ``an uncertain ARIMA drift adds its error times the drift's own effect on the forecast`` () =
    let fit = withIndex 2019 [] series
    let known = order 1 1 0 true
    let arima = (estimatesOf known fit).Arima.Head
    let ar = arima.Ar.Head
    let error = arima.Variance / (28.0 * (1.0 - ar) ** 2.0 + 1.0 - ar * ar)
    let effect = List.sum [ for ahead in 1..10 -> 1.0 - pown ar ahead ]
    let variance dynamics = (stateVariance (gaussianOf dynamics fit).Period 2029).[0].[0]
    close 1e-8 (error * effect * effect) (variance { known with DriftUncertainty = true } - variance known)

[<Fact>]
let ``an exact line is projected as one, and a short window or a bad order is refused`` () =
    let gaussian = gaussianOf automatic (withIndex 2019 [] [ for t in 0..19 -> -(float t) ])
    near 1e-8 (-4.0 - 0.29) (fst (moments gaussian 70 2029))
    near 1e-12 0.0 (snd (moments gaussian 70 2029))
    let refusal dynamics =
        problem (Dynamics.gaussian { dynamics with Window = Some(range 2016 2019) } (withIndex 2019 [] series))
    Assert.Contains("at least 5 years", refusal automatic)
    Assert.Contains("ARIMA(2,1,1)", refusal (order 2 1 1 true))
    Assert.Contains("order", refusal (order 0 3 0 true))
