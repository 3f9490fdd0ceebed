namespace Longevity.Core

open MathNet.Numerics.Distributions

/// Which past forecasts a backtest makes.
[<NoComparison>]
type BacktestOptions =
    {
        /// The years that each forecast runs, from 1 to 100.
        Horizon: int
        /// How many forecasts are made, from consecutive years. The last of them ends with the data.
        Origins: int
        /// How many years each refit uses, up to its origin. None: all of them.
        Lookback: int option
        /// The probability in each interval, from 0.5 to 0.999.
        Level: float
        /// How each refit is made. All the models share one clip.
        Fit: FitOptions
        /// How each refit is projected. It takes no window: see Lookback.
        Dynamics: Dynamics
    }

/// The usual choices.
[<RequireQualifiedAccess>]
module BacktestOptions =
    /// Five forecasts of ten years each, with 95% intervals, on a random walk.
    let defaults: BacktestOptions =
        { Horizon = 10
          Origins = 5
          Lookback = None
          Level = 0.95
          Fit = FitOptions.defaults
          Dynamics = Dynamics.defaults }

/// One forecast rate, and what then happened.
type BacktestCell =
    {
        /// The last year that the refit saw.
        OriginYear: int
        /// The age and the year that were forecast.
        Cell: Cell
        /// The forecast q, whose interval has no sampling noise.
        Forecast: Prediction
        /// Deaths over exposure, as q.
        ObservedRate: float
        /// The deaths that occurred.
        ActualDeaths: float
        /// The exposure times the forecast's central rate.
        ExpectedDeaths: float
        /// Whether the deaths fell in their interval, which adds Poisson noise to the uncertainty in the rate.
        Covered: bool
    }

/// How well some cells were forecast.
type BacktestScore =
    {
        /// How many cells were scored.
        Scored: int
        /// The sum of the absolute errors in deaths, over the actual deaths.
        AbsoluteError: float
        /// Expected over actual deaths, less 1. It is positive where lives were longer than forecast.
        Bias: float
        /// The share of the cells that fell in their intervals.
        Coverage: float
    }

/// One model's backtest.
type Backtest =
    {
        /// Over all horizons.
        Overall: BacktestScore
        /// By the years from the origin. A horizon with no deaths to score is left out.
        ByHorizon: (int * BacktestScore) list
        /// Every cell with exposure and weight, by origin, year and age.
        Outcomes: BacktestCell list
        /// What the refits and their dynamics warned of.
        Warnings: string list
    }

/// Refits models on past windows, and scores their forecasts against what happened.
[<RequireQualifiedAccess>]
module Backtest =
    /// P(D < deaths) + P(D = deaths) / 2 for Poisson D: by its sum, or for many deaths by the Wilson-Hilferty formula.
    let private midProbability (deaths: float) (mean: float) : float =
        if deaths < 30.0 then
            let mutable term, below = exp -mean, 0.0
            for count in 1 .. int (round deaths) do
                below <- below + term
                term <- term * mean / float count
            below + term / 2.0
        else
            let shape = deaths + 0.5
            Normal.CDF(0.0, 1.0, (1.0 - 1.0 / (9.0 * shape) - System.Math.Cbrt(mean / shape)) * 3.0 * sqrt shape)

    /// Equally likely values of a standard normal. Gauss-Hermite nodes would miss the step that many deaths make.
    let private strata: Lazy<float[]> =
        lazy Array.init 400 (fun i -> Normal.InvCDF(0.0, 1.0, (float i + 0.5) / 400.0))

    /// Where the deaths fall in their predictive distribution, from 0 to 1.
    let internal rank (link: Link) (mean: float, deviation: float) (deaths: float, exposure: float) : float =
        strata.Value
        |> Array.averageBy (fun z ->
            midProbability deaths (exposure * Rates.mOfQ (Rates.qOfPredictor link (mean + deviation * z))))

    /// The projection of a model that is fitted to the years up to an origin.
    let private refit
        (options: BacktestOptions)
        (data: Experience)
        (model: Model)
        (origin: int)
        : Result<Projection, Problem> =
        let first =
            match options.Lookback with
            | Some years -> origin - years + 1
            | None -> data.Years.First
        Experience.select data.Ages { First = first; Last = origin } data
        |> Result.bind (Fit.estimate options.Fit model)
        |> Result.bind (FittedProjection.create options.Dynamics Closure.None)

    let private fromOrigin
        (options: BacktestOptions)
        (data: Experience)
        (origin: int)
        (projection: Projection)
        : Result<BacktestCell list * string list, Problem> =
        let targets =
            [| for year in origin + 1 .. origin + options.Horizon do
                   for age in data.Ages.First .. data.Ages.Last do
                       match Experience.cell age year data with
                       | Some seen when data.Weights[year - data.Years.First] > 0.0 -> Cell.at age year, seen
                       | _ -> () |]
        result {
            let gaussian = fst projection.Gaussian.Value
            let settings = { ForecastOptions.defaults with Level = options.Level }
            let! forecasts = Forecast.exact Work.serial settings gaussian projection (Array.map fst targets)
            let marginal = Forecast.marginals gaussian (origin + options.Horizon)
            let outcome (cell: Cell, (deaths: float, exposure: float)) (forecast: Prediction) : BacktestCell =
                { OriginYear = origin
                  Cell = cell
                  Forecast = forecast
                  ObservedRate = Rates.qOfM (deaths / exposure)
                  ActualDeaths = deaths
                  ExpectedDeaths = exposure * Rates.mOfQ forecast.Mean
                  Covered =
                    abs (rank gaussian.Predictor.Link (marginal cell) (deaths, exposure) - 0.5) <= options.Level / 2.0 }
            // Each origin would list its own shocks, and none of them bears on the scores.
            let shocks = projection.Fits |> List.collect _.ShockWarnings
            return List.ofArray (Array.map2 outcome targets forecasts), List.except shocks projection.Warnings
        }

    let private score (cells: BacktestCell list) : BacktestScore option =
        let actual = cells |> List.sumBy _.ActualDeaths
        if actual > 0.0 then
            Some
                { Scored = cells.Length
                  AbsoluteError =
                    (cells |> List.sumBy (fun cell -> abs (cell.ExpectedDeaths - cell.ActualDeaths))) / actual
                  Bias = (cells |> List.sumBy _.ExpectedDeaths) / actual - 1.0
                  Coverage = cells |> List.averageBy (fun cell -> if cell.Covered then 1.0 else 0.0) }
        else
            None

    let internal summarise (refits: (BacktestCell list * string list)[]) : Result<Backtest, Problem> =
        let cells = refits |> List.ofArray |> List.collect fst
        match score cells with
        | None ->
            Error(InvalidInput("years", "the forecast years hold no deaths with any weight", "choose other years"))
        | Some overall ->
            Ok
                { Overall = overall
                  ByHorizon =
                    cells
                    |> List.groupBy (fun cell -> cell.Cell.Year - cell.OriginYear)
                    |> List.sortBy fst
                    |> List.choose (fun (horizon, some) -> score some |> Option.map (fun found -> horizon, found))
                  Outcomes = cells
                  Warnings = refits |> List.ofArray |> List.collect snd |> List.distinct }

    /// The last year of each refit.
    let origins (options: BacktestOptions) (data: Experience) : Result<IntRange, Problem> =
        result {
            do! Check.whole "horizon" 1 100 options.Horizon
            do! Check.whole "origins" 1 100 options.Origins
            do! options.Lookback |> Option.toList |> Check.all (Check.whole "lookback" 3 1000)
            do! Forecast.checkLevel options.Level
            do!
                Check.that
                    options.Dynamics.Window.IsNone
                    "window"
                    "each refit has its own years"
                    "give lookback instead"
            let needed = defaultArg options.Lookback 3 + options.Origins - 1 + options.Horizon
            do!
                Check.that
                    (data.Years.Count >= needed)
                    "years"
                    $"%O{data.Years} is too short for this backtest, which needs %d{needed} years"
                    "give more years, or a smaller horizon, origins or lookback"
            let last = data.Years.Last - options.Horizon
            return { First = last - options.Origins + 1; Last = last }
        }

    /// As `run`, with what `also` finds at each origin. It is given the model's refit to any year, which is made once.
    let internal runWith
        (also: (int -> Result<Projection, Problem>) -> int -> Result<'T, Problem>)
        (work: Work)
        (options: BacktestOptions)
        (models: Model list)
        (data: Experience)
        : Result<Result<Backtest * 'T list, Problem> list, Problem> =
        let shared = { options with Fit = { Clip = Some(FitOptions.clip options.Fit models) } }
        let dated (origin: int) (problem: Problem) : Problem =
            match problem with
            | NotConverged(subject, cause) -> NotConverged($"%s{subject}, on the years to %d{origin},", cause)
            | InvalidInput(argument, cause, cure) ->
                InvalidInput(argument, $"on the years to %d{origin}, %s{cause}", cure)
            | other -> other
        result {
            do! Check.that (not models.IsEmpty) "model" "there is none" "name at least one model"
            let! years = origins options data
            let refitted (model: Model) : int -> Result<Projection, Problem> =
                let kept =
                    [| for origin in years.First .. years.Last + 1 ->
                           lazy (refit shared data model origin |> Result.mapError (dated origin)) |]
                fun origin -> kept[origin - years.First].Value
            let refits, found = List.map refitted models, Array.zeroCreate (models.Length * years.Count)
            Work.run work found.Length (fun () task ->
                let own, origin = refits[task / years.Count], years.First + task % years.Count
                found[task] <-
                    result {
                        let! projection = own origin
                        let! cells = fromOrigin shared data origin projection |> Result.mapError (dated origin)
                        let! more = also own origin
                        return cells, more
                    })
            let join (origins: ((BacktestCell list * string list) * 'T)[]) =
                summarise (Array.map fst origins) |> Result.map (fun all -> all, [ for _, more in origins -> more ])
            return [ for each in Array.chunkBySize years.Count found -> traverse id each |> Result.bind join ]
        }

    /// Each model's backtest, in order. A model that fails at any origin has that problem, and the others stand.
    let run
        (work: Work)
        (options: BacktestOptions)
        (models: Model list)
        (data: Experience)
        : Result<Result<Backtest, Problem> list, Problem> =
        runWith (fun _ _ -> Ok()) work options models data |> Result.map (List.map (Result.map fst))
