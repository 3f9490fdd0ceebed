module Longevity.Core.Tests.SwapTests

open Longevity.Core
open Xunit

let swapOutcome study =
    let swap = ok (LongevitySwap.create (cohortOf 70 25) 1000.0 1 None (Some 0.02))
    (snd (outcomes study [ contracts Sizing.AsWritten [ swap ], fair ])).Head.Swaps.Head

[<Fact>]
let ``a swap's mark-to-market by regression is within 4% of revaluing each path`` () =
    let marks = (swapOutcome (trendOnly 20000 Known.projection [ pensioners 1 100 ])).Marks
    let best = ok (Projection.survivalCurve Work.serial { Paths = 20000; Seed = 1 } (cohortOf 70 25) Known.projection)
    let leg = [ 11..25 ] |> List.sumBy (fun k -> 1000.0 * best[k - 1] * v (float k - 10.0))
    let random = System.Random 4
    // Each path's survivors after ten years, valued on the expected rates that its index and its new drift imply.
    let revalued _ =
        let gaps =
            Array.scan
                (+)
                0.0
                (Array.init 10 (fun _ -> MathNet.Numerics.Distributions.Normal.Sample(random, 0.0, Known.sigma)))
        let q age year =
            Known.q
                age
                year
                (gaps[min 10 (year - 2019)]
                 + (gaps[10] / (Known.steps + 10.0) + 0.5 * Known.beta age * Known.sigma ** 2.0)
                   * float (max 0 (year - 2029)))
        let curve = [| 0..24 |] |> Array.scan (fun alive k -> alive * (1.0 - q (70 + k) (2020 + k))) 1.0
        ([ 11..25 ] |> List.sumBy (fun k -> 1000.0 * curve[k] * v (float k - 10.0))) - 1.02 * leg
    let exact = Sample.interval 0.99 (Array.init 40000 revalued)
    close 1e-9 (-0.02 * leg) marks[10].Expected
    close 0.04 exact.High marks[10].High
    close 0.04 exact.Low marks[10].Low
    Assert.Equal(25, marks.Length)

[<Fact>]
let ``a swap on a share of the book is expected to stand at minus the fee on that share of what is left`` () =
    let swap = QuotedHedge.swapForFee 0.04 { Cover.whole with Share = 0.6 }
    let found = runRisk (withQuotes [ swap ] (trendOnly 256 improving [ pensioners 1000 65 ]))
    let marks = (ok found.Hedges.Head.Outcome).Swaps.Head.Marks
    for year in [ 0; 1; 10 ] do
        let left =
            1000.0
            * aliveAfter improvedQ 65 (float year)
            * annuityAt improvedQ (float (2020 + year)) (float (65 + year))
        close 1e-7 (-0.04 * 0.6 * left) marks[year].Expected

[<Fact>]
let ``the covariance term is that of a simulated short rate, and is zero by default`` () =
    let study = trendOnly 256 Known.projection [ pensioners 1 100 ]
    Assert.Equal(Some 0.0, (swapOutcome study).CovarianceTerm)
    let found =
        swapOutcome { study with ShortRate = Some { Volatility = 0.01; MeanReversion = 0.1; Correlation = 0.6 } }
    // To first order ln S and ln D are linear in the years' shocks, so their covariance is a sum over those years.
    let m k = Rates.mOfQ (Known.q (70 + k) (2020 + k) 0.0)
    let ofPayment last =
        let covariance j =
            let survival = Known.sigma * List.sumBy (fun k -> m k * Known.beta (70 + k)) [ j .. last - 1 ]
            0.6 * survival * 0.01 * (1.0 - exp (-0.1 * (float (last - j) - 0.5))) / 0.1
        1000.0
        * v (float last)
        * exp -(List.sumBy m [ 0 .. last - 1 ])
        * List.sumBy covariance [ 0 .. last - 1 ]
    close 0.01 (List.sumBy ofPayment [ 1..25 ]) found.CovarianceTerm.Value

[<Fact>]
let ``a swap's first year of collateral is the one-year capital of the lives that it covers`` () =
    let bootstrap =
        ok (BlockBootstrap.create { BlockBootstrap.defaults with Block = Some 1 } Closure.None (sample Male))
    // A bootstrap's next year is one of 34, so its tail is cut short where the capital's Gaussian news is not.
    for projection, tolerance in [ Known.projection, 0.05; bootstrap, 0.2 ] do
        let swap = contracts Sizing.AsWritten [ ok (LongevitySwap.create (cohortOf 70 26) 1.0 1 None None) ]
        let _, found = outcomes (trendOnly 10000 projection [ pensioners 2 70 ]) [ swap, fair ]
        let mark = found.Head.Swaps.Head.Marks[1]
        close tolerance found.Head.CapitalFreed.OneYear (v 1.0 * 0.5 * (mark.High - mark.Low))

[<Fact>]
let ``a block bootstrap's drift error has the variance of the mean of its past steps`` () =
    let bootstrap =
        ok (BlockBootstrap.create { BlockBootstrap.defaults with Block = Some 1 } Closure.None (sample Male))
    let projected = ok (Projection.read bootstrap [| Cell.at 70 2053 |])
    let variance (paths: RateScenarios) =
        let q = Scenarios.collect Work.serial Simulation.defaults paths 1 (fun () q kept -> q.Data.CopyTo(kept.Data, 0))
        Sample.deviation (q[0] |> Array.map (Rates.mOfQ >> log)) ** 2.0
    // After as many years as there are past steps, the drift's error adds as much again.
    close 0.04 (2.0 * variance projected) (variance (RateScenarios.withDriftError projected).Value)
