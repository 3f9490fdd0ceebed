namespace Longevity.Core

/// One forecast of a cohort's survival, and what then happened.
type SurvivalOutcome =
    {
        /// The cohort's first year: the one after the refit's last.
        FirstYear: int
        /// The years for which it is followed.
        YearsFollowed: int
        /// The share forecast to be alive after them. Its interval has no sampling noise.
        ForecastSurvival: Prediction
        /// The share alive at the observed rates.
        ObservedSurvival: float
        /// Whether that lay in the interval.
        Held: bool
    }

/// How well a cohort's survival S over one term was forecast. Errors are in ln(-ln S), so 0.05 is an error of about 5%
/// in the cohort's mortality.
type SurvivalScore =
    {
        /// The term, in years.
        ScoredTerm: int
        /// How many forecasts were scored.
        Forecasts: int
        /// The share of them whose interval held the outcome.
        ShareHeld: float
        /// The mean of the interval's width plus 2 / (1 - level) times any miss (Gneiting and Raftery, 2007). Lower is
        /// better, and a wider interval gains nothing.
        IntervalScore: float
        /// The mean absolute error of the best estimate.
        MeanError: float
    }

/// One model's backtest, with what prices and capital depend on: the survival of a cohort, and the yearly revaluation
/// of its annuity. The annuity is paid yearly in arrears through the last fitted age, and is valued at 3%.
type CohortBacktest =
    {
        /// The backtest of every rate.
        RateBacktest: Backtest
        /// The cohort's age in its first year.
        CohortAge: int
        /// The probability in each interval.
        IntervalLevel: float
        /// By origin and term. A cohort is followed until the last fitted age, a missing cell or a year of weight 0.
        SurvivalOutcomes: SurvivalOutcome list
        /// By origin, for the year after it, where that year has data and weight.
        Revaluations: Revaluation list
    }

/// Backtests models on a cohort's survival and on one-year capital, and pools the backtests of several populations.
[<RequireQualifiedAccess>]
module CohortBacktest =
    /// The cohort's cells in the year after an origin and from then on, up to the last fitted age.
    let private cohort (data: Experience) (age: int) (origin: int) : Cell[] =
        Array.ofList (Cell.cohort age (origin + 1) (data.Ages.Last - age + 1))

    let private observed (data: Experience) (cell: Cell) : float option =
        Experience.q cell.Age cell.Year data
        |> Option.filter (fun _ -> data.Weights[cell.Year - data.Years.First] > 0.0)

    let private survival
        (options: BacktestOptions)
        (data: Experience)
        (cells: Cell[])
        (projection: Projection)
        : Result<SurvivalOutcome list, Problem> =
        let seen = cells |> Array.truncate options.Horizon |> Array.takeWhile (observed data >> Option.isSome)
        let alive = seen |> Array.scan (fun alive cell -> alive * (1.0 - (observed data cell).Value)) 1.0
        let outcomes (forecasts: Prediction[]) : SurvivalOutcome list =
            // Until somebody has died, the outcome has no place on the scale of the scores.
            [ for term in 1 .. seen.Length do
                  let forecast = forecasts[term - 1]
                  if alive[term] < 1.0 then
                      { FirstYear = cells[0].Year
                        YearsFollowed = term
                        ForecastSurvival = forecast
                        ObservedSurvival = alive[term]
                        Held = forecast.Interval.Low <= alive[term] && alive[term] <= forecast.Interval.High } ]
        if seen.Length = 0 then
            Ok []
        else
            Forecast.survival Work.serial { ForecastOptions.defaults with Level = options.Level } projection seen
            |> Result.map outcomes

    /// What the cohort shows at one origin. Where only the refit a year later fails, that revaluation is left out.
    let private atOrigin
        (options: BacktestOptions, data: Experience, age: int)
        (refit: int -> Result<Projection, Problem>)
        (origin: int)
        : Result<SurvivalOutcome list * Result<Revaluation, Problem> list, Problem> =
        let cells = cohort data age origin
        result {
            let! projection = refit origin
            let! outcomes = survival options data cells projection
            return
                outcomes,
                [ if (observed data cells[0]).IsSome then
                      refit (origin + 1) |> Result.bind (fun later -> Revaluation.between projection later cells) ]
        }

    /// Each model's backtest, in order, for the cohort of an age: by default 65, or the nearest in the data. A model
    /// that fails at any origin has that problem, and the others stand.
    let run
        (work: Work)
        (options: BacktestOptions)
        (age: int option)
        (models: Model list)
        (data: Experience)
        : Result<Result<CohortBacktest, Problem> list, Problem> =
        let age = defaultArg age (max data.Ages.First (min 65 data.Ages.Last))
        let join (rates: Backtest, found: (SurvivalOutcome list * Result<Revaluation, Problem> list) list) =
            let revalued = List.collect snd found
            let leftOut =
                [ for each in revalued do
                      match each with
                      | Error problem -> $"A revaluation is left out. %s{Problem.describe problem}"
                      | Ok _ -> () ]
            { RateBacktest = { rates with Warnings = rates.Warnings @ leftOut }
              CohortAge = age
              IntervalLevel = options.Level
              SurvivalOutcomes = List.collect fst found
              Revaluations = List.choose Result.toOption revalued }
        Check.that (data.Ages.Contains age) "age" $"%d{age} is not among the fitted ages" $"choose one in %O{data.Ages}"
        |> Result.bind (fun () -> Backtest.runWith (atOrigin (options, data, age)) work options models data)
        |> Result.map (List.map (Result.map join))

    /// The score at each term that has outcomes, in order.
    let scores (backtest: CohortBacktest) : SurvivalScore list =
        let scale (alive: float) : float = log (max 1e-300 -(log (max 1e-300 alive)))
        let intervalScore (outcome: SurvivalOutcome) : float =
            let ends, real = outcome.ForecastSurvival.Interval, scale outcome.ObservedSurvival
            let low, high = scale ends.High, scale ends.Low
            high - low + 2.0 / (1.0 - backtest.IntervalLevel) * max 0.0 (max (low - real) (real - high))
        let error (outcome: SurvivalOutcome) : float =
            abs (scale outcome.ForecastSurvival.Mean - scale outcome.ObservedSurvival)
        [ for term, outcomes in backtest.SurvivalOutcomes |> List.groupBy _.YearsFollowed |> List.sortBy fst ->
              { ScoredTerm = term
                Forecasts = outcomes.Length
                ShareHeld = outcomes |> List.averageBy (fun outcome -> if outcome.Held then 1.0 else 0.0)
                IntervalScore = List.averageBy intervalScore outcomes
                MeanError = List.averageBy error outcomes } ]

    /// How many of the revaluations passed their 95% points, and how many their 99.5% points.
    let exceedances (backtest: CohortBacktest) : int * int =
        let past (point: Revaluation -> float) : int =
            backtest.Revaluations |> List.filter (fun each -> each.ActualRise > point each) |> List.length
        past _.Rise95, past _.Rise995

    /// One backtest with the outcomes of several populations, in order. Every forecast of survival counts alike; errors
    /// in rates are weighted by deaths, as within one population.
    let pool (backtests: CohortBacktest list) : Result<CohortBacktest, Problem> =
        let designs = backtests |> List.distinctBy (fun each -> each.CohortAge, each.IntervalLevel)
        result {
            do! Check.that (not backtests.IsEmpty) "backtests" "there is none" "give at least one"
            do! Check.that (designs.Length = 1) "backtests" "their ages or levels differ" "give each the same"
            let! rates =
                Backtest.summarise [| for each in backtests -> each.RateBacktest.Outcomes, each.RateBacktest.Warnings |]
            return
                { backtests.Head with
                    RateBacktest = rates
                    SurvivalOutcomes = List.collect _.SurvivalOutcomes backtests
                    Revaluations = List.collect _.Revaluations backtests }
        }
