module Longevity.Core.Tests.CohortBacktestTests

open Xunit
open Longevity.Core

let private rate age year = exp (-4.5 + 0.1 * float (age - 60) - 0.02 * float (year - 1990) + 0.01 * float (year % 2))

/// Lee-Carter's expected deaths at ages 60-69 in 1990-2014, times a factor for each year.
let private population (scale: int -> float) =
    Experience.create (range 60 69) (range 1990 2014) (fun age year -> Some(1e6 * scale year * rate age year, 1e6))
    |> ok

let private options = { BacktestOptions.defaults with Horizon = 4; Origins = 1; Level = 0.9 }

let private backtest age data = (ok (CohortBacktest.run Work.serial options age [ Model.leeCarter ] data)).Head |> ok

let private calm, private falling =
    lazy backtest None (population (fun _ -> 1.0)),
    lazy backtest None (population (fun year -> if year > 2010 then 0.8 else 1.0))

[<Fact>]
let ``The interval score is the width, plus a multiple of any miss`` () =
    let scale alive = log -(log alive)
    let outcome, held, missed =
        List.last falling.Value.SurvivalOutcomes,
        List.last (CohortBacktest.scores calm.Value),
        List.last (CohortBacktest.scores falling.Value)
    let hazard = List.sum [ for k in 0..3 -> 0.8 * rate (65 + k) (2011 + k) ]
    let ends = outcome.ForecastSurvival.Interval
    near 1e-12 (exp -hazard) outcome.ObservedSurvival
    Assert.Equal((4, 1.0, 0.0), (missed.ScoredTerm, held.ShareHeld, missed.ShareHeld))
    near 1e-12 (scale ends.Low - scale ends.High) held.IntervalScore
    near 1e-9 (held.IntervalScore + 20.0 * (scale ends.High - log hazard)) missed.IntervalScore
    near 0.01 -(log 0.8) missed.MeanError

[<Fact>]
let ``A revaluation is the rise in the annuity, beside the points of a year's news`` () =
    let annuity (move: int -> float) =
        List.foldBack
            (fun k later ->
                exp -(rate 65 2010 * exp (0.1 * float k - 0.02 * float (k + 1) + move (k + 1))) * (1.0 + later)
                / 1.03)
            [ 0..4 ]
            0.0
    // A surprise stays in the index, and adds its share of 21 steps to the drift.
    let rise surprise =
        annuity (fun years -> surprise * (1.0 + float (years - 1) / 21.0)) / annuity (fun _ -> 0.0) - 1.0
    let found = Assert.Single falling.Value.Revaluations
    Assert.Equal(2011, found.NewsYear)
    close 1e-5 (rise (0.01 + log 0.8)) found.ActualRise
    close 1e-5 (rise (-0.01 * 1.6448536)) found.Rise95
    close 1e-5 (rise (-0.01 * 2.5758293)) found.Rise995
    Assert.Equal(((0, 0), (1, 1)), (CohortBacktest.exceedances calm.Value, CohortBacktest.exceedances falling.Value))

[<Fact>]
let ``A cohort is followed until the last age or a year of no weight`` () =
    let data = population (fun _ -> 1.0)
    let terms age data = (backtest age data).SurvivalOutcomes |> List.map _.YearsFollowed
    Assert.Equal<int list>([ 1; 2 ], terms (Some 68) data)
    Assert.Equal<int list>([ 1; 2 ], terms None (ok (Experience.withWeights [ 2013, 0.0 ] data)))
    Assert.Empty((backtest None (ok (Experience.withWeights [ 2011, 0.0 ] data))).Revaluations)
    Assert.Contains(
        "choose one in 60-69",
        problem (CohortBacktest.run Work.serial options (Some 70) [ Model.cbd ] data)
    )

[<Fact>]
let ``Pooled scores are those of all the outcomes`` () =
    let pooled = ok (CohortBacktest.pool [ calm.Value; falling.Value ])
    let score test = List.last (CohortBacktest.scores test)
    Assert.Equal((2, 0.5, 80), ((score pooled).Forecasts, (score pooled).ShareHeld, pooled.RateBacktest.Overall.Scored))
    near
        1e-12
        (((score calm.Value).IntervalScore + (score falling.Value).IntervalScore) / 2.0)
        (score pooled).IntervalScore
    Assert.Equal((1, 1), CohortBacktest.exceedances pooled)
    Assert.Contains(
        "ages or levels differ",
        problem (CohortBacktest.pool [ calm.Value; { calm.Value with CohortAge = 66 } ])
    )
