module Longevity.Core.Tests.StudyTests

open System
open System.Threading
open Longevity.Core
open Xunit

let fit = fitOf Model.leeCarter Male
let onWindow dynamics first =
    ok (FittedProjection.create { dynamics with Dynamics.Window = Some(range first 2019) } Closure.None fit)

let study =
    let projections =
        [ "short", onWindow Dynamics.defaults 2010
          "long", onWindow Dynamics.defaults 1985
          "cbd", cairns.Value ]
    let methods = [ "fair", Method.bestEstimate; "sharpe", given StandardDeviation.create 0.2 ]
    { Study.create projections [ "q", qForward 70 2035 1.0 ] methods threePerCent with
        Simulation = { Paths = 256; Seed = 3 } }

let run = Study.run Work.serial >> ok

[<Fact>]
let ``a study says how far a price moves with the model, the window and the method`` () =
    let found = run study
    let prices = [| for row in found.Rows -> (ok row.Valuation).Price |]
    let widest pairs = pairs |> List.map (fun (a, b) -> abs (prices[a] - prices[b])) |> List.max |> Some
    Assert.Equal(
        { Contract = "q"
          ByModel = widest [ 2, 4; 3, 5 ]
          ByWindow = widest [ 0, 2; 1, 3 ]
          ByMethod = widest [ 0, 1; 2, 3; 4, 5 ] },
        found.Sensitivities.Head
    )
    Assert.Equal(DateOnly(2020, 1, 1), found.Date)

[<Fact>]
let ``a failed calibration or an unavailable pairing spoils only its own rows, and bad input stops the study`` () =
    let hopeless = ok (StandardDeviation.create (Implied [ Quote.at "q" (qForward 70 2035 1.0) 0.9 ]))
    let found = run { study with Methods = [ "hopeless", hopeless; "surface", Esscher.forwardSurface ] }
    let kinds =
        [ for row in found.Rows ->
              match row.Valuation with
              | Ok _ -> "ok"
              | Error(Unavailable _) -> "unavailable"
              | Error _ -> "failed" ]
    Assert.Equal<string>([ "failed"; "ok"; "failed"; "ok"; "failed"; "unavailable" ], kinds)
    Assert.Contains(
        "'young' on 'short'",
        problem (Study.run Work.serial { study with Contracts = [ "young", qForward 40 2035 1.0 ] })
    )
    Assert.Contains(
        "used twice",
        problem (Study.run Work.serial { study with Methods = study.Methods @ study.Methods })
    )

[<Fact>]
let ``an interval holds the middle 95% of the prices of the refits, on any number of threads`` () =
    let one = { study with Projections = study.Projections[..1]; Bootstrap = 81 }
    let refit, dynamics = Refit.start fit (), { Dynamics.defaults with Window = Some(range 2010 2019) }
    let prices =
        [| for index in 0..80 ->
               fairPrice
                   (ok (FittedProjection.create dynamics Closure.None (ok (refit 3 index))))
                   (qForward 70 2035 1.0) |]
        |> Array.sort
    let found = run one
    close 1e-12 prices[2] found.Rows.Head.Interval.Value.Low
    close 1e-12 prices[78] found.Rows.Head.Interval.Value.High
    Assert.Equal(found, ok (Study.run { Work.serial with Threads = 2 } one))
    Assert.Contains(found.Warnings, fun warning -> warning.Contains "leave out the error in the estimated drift")

[<Fact>]
let ``drift uncertainty widens an interval by the error of the drift`` () =
    let projection = onWindow { Dynamics.defaults with DriftUncertainty = true } 1985
    let found = run { study with Projections = [ "uncertain", projection ]; Bootstrap = 400 }
    let interval, beta = found.Rows.Head.Interval.Value, (Fit.parameters fit).Periods.Head.ByAge[10]
    let error = sqrt ((Projection.estimates projection).Value.Covariance.Head.Head / 34.0)
    close 0.15 (2.0 * 1.96 * 16.0 * beta * error) (log (interval.High / interval.Low))
    Assert.DoesNotContain(found.Warnings, fun warning -> warning.Contains "leave out")

[<Fact>]
let ``a default fixed leg is frozen for the refits, and a mixture is refitted through its parts`` () =
    let mixture = ok (Mixture.create [ 0.5, leeCarter.Value; 0.5, improving ])
    let swap = ok (LongevitySwap.create (cohortOf 65 10) 1.0 1 None None)
    let found =
        run
            { study with
                Projections = [ "mixture", mixture; "table", improving ]
                Contracts = [ "swap", swap ]
                Methods = study.Methods[..0]
                Bootstrap = 40 }
    Assert.True(found.Rows.Head.Interval.Value.Low < -1e-5 && found.Rows.Head.Interval.Value.High > 1e-5)
    Assert.Equal(None, found.Rows[1].Interval)

[<Fact>]
let ``refits that give no price are counted`` () =
    let forward = qForward 70 2035 1.0
    // A risk aversion can only lower this rate, so the quote is out of reach for the refits that fall below it.
    let edge = ok (ZeroUtility.create (Implied [ Quote.at "q" forward (0.998 * fairPrice leeCarter.Value forward) ]))
    let found = run { study with Projections = [ "lc", leeCarter.Value ]; Methods = [ "edge", edge ]; Bootstrap = 40 }
    Assert.InRange(found.Rows.Head.FailedRefits, 1, 39)
    Assert.Contains(
        found.Warnings,
        fun warning -> warning.Contains $"%d{found.Rows.Head.FailedRefits} of 40 refits failed"
    )

[<Fact>]
let ``a bootstrap reports its progress, stops when cancelled, and refuses what passes its limits`` () =
    use source = new CancellationTokenSource()
    let work =
        { Threads = 2
          Cancellation = source.Token
          Progress =
            fun share ->
                if share > 0.01 then
                    source.Cancel() }
    Assert.ThrowsAny<OperationCanceledException>(fun () -> Study.run work { study with Bootstrap = 1000 } |> ignore)
    |> ignore
    Assert.Contains(
        "limit",
        problem (Study.run Work.serial { study with Bootstrap = 50000; Study.Simulation.Paths = 1000000 })
    )

[<Fact>]
let ``a calibration whose standard error cannot be found fails its own rows, and nothing throws`` () =
    // The real world meets the quote at a parameter of zero, and the rule has no price just below that.
    let rule (level: float) (context: PricingContext) =
        if level < 0.0 && context.Terms.Payoff = Payoff.Rates then
            Error(Unavailable "no price")
        else
            Ok { context.BestEstimate with Value = context.BestEstimate.Value * (1.0 + level) }
    let projection = snd study.Projections.Head
    let pricer = { Pricer.create projection threePerCent with Simulation = study.Simulation }
    let fair = ok (Pricer.price Work.serial Method.bestEstimate (zero 65 10) pricer)
    let quotes = Implied [ Quote.at "zero" (zero 65 10) fair.Price ]
    let edge = ok (Calibrator.method (Calibrator.single "edge" "level" (-0.5, 0.5) 0.1 rule) quotes)
    let found =
        run
            { study with
                Projections = [ study.Projections.Head ]
                Methods = [ "edge", edge; "fair", Method.bestEstimate ] }
    Assert.Contains("The standard error failed", problem found.Rows[0].Valuation)
    let alone = Pricer.price Work.serial edge (snd study.Contracts.Head) pricer
    Assert.Contains("The standard error failed", problem alone)
    Assert.True found.Rows[1].Valuation.IsOk
