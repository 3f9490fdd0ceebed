namespace Longevity.Core

/// Choices about the cells of a fit.
type FitOptions =
    {
        /// How many of the oldest and of the youngest cohorts to leave out. None: 3 with a cohort term, else 0.
        /// The adaptive model needs none.
        Clip: int option
    }

/// The usual choices.
[<RequireQualifiedAccess>]
module FitOptions =
    /// The default clip.
    let defaults: FitOptions = { Clip = None }

    let internal clip (options: FitOptions) (models: Model list) : int =
        let hasFreeCohorts (model: Model) : bool = model.CohortTerm.IsSome && not (Model.isAdaptive model)
        defaultArg options.Clip (if List.exists hasFreeCohorts models then 3 else 0)

/// A model fitted by maximum likelihood, or for the adaptive model by a Kalman filter. It exists only if the fit
/// converged.
[<NoEquality; NoComparison>]
type Fit =
    internal
        {
            Design: Design
            /// The constrained parameters.
            Theta: float[]
            /// What was free.
            Freed: Free
            /// For a bootstrap refit: the parent's parameters, and the deaths that were drawn from them.
            Redrawn: (float[] * Lazy<float[]>) option
            Adaptive: AdaptiveFit option
        }

    /// The real experience, also for a refit.
    member internal fit.Data: Experience = fit.Design.Cells.Data
    member internal fit.Name: string = fit.Design.Model.Name

    member internal fit.FellBack: bool = fit.Freed.HoldTrend && not fit.Design.Model.Constraints.NoCohortTrend

    member internal fit.ShockYears: int list =
        fit.Adaptive |> Option.toList |> List.collect (AdaptiveFit.shockYears fit.Data)

    member internal fit.ShockWarnings: string list =
        [ if not fit.ShockYears.IsEmpty then
              let years = fit.ShockYears |> List.map (fun year -> $"%d{year}") |> String.concat ", "
              $"The %s{fit.Name} model took these years for shocks, so they count for less in its level and trend: \
                %s{years}." ]

    member internal fit.Warnings: string list =
        [ yield! fit.Design.Notes
          yield! fit.ShockWarnings
          if fit.FellBack then
              $"%s{fit.Name} has no finite optimum on these data, so its cohort effect is held to no linear trend, "
              + "the approximate constraint of Hunt and Villegas (2015)." ]

/// One term of a fitted model: an age function times a series.
type FittedTerm =
    {
        /// The name of the age function; "fitted" if it was estimated.
        Shape: string
        /// The age function at each fitted age, youngest first.
        ByAge: float list
        /// The index by calendar year, or the effect by year of birth, in order; only those that were estimated.
        Series: (int * float) list
    }

/// The parameters of a fit, under its model's constraints.
type FittedParameters =
    {
        /// The static age term at each fitted age, youngest first; empty if the model has none.
        StaticByAge: float list
        /// The period terms.
        Periods: FittedTerm list
        /// The cohort term, with no trend that the other terms can absorb.
        CohortEffect: FittedTerm option
    }

/// Fits models, and reads fits.
[<RequireQualifiedAccess>]
module Fit =
    let private filter (clip: int) (model: Model) (data: Experience) : Result<Fit, Problem> =
        result {
            let! design = AdaptiveFit.design clip model data
            let! theta, found = AdaptiveFit.estimate design design.Cells
            return { Design = design; Theta = theta; Freed = design.Free; Redrawn = None; Adaptive = Some found }
        }

    let private maximise (clip: int) (model: Model) (data: Experience) : Result<Fit, Problem> =
        result {
            let! design, optimum =
                if (model.Toolkit data.Ages).IsEmpty then
                    Design.create clip model data
                    |> Result.bind (fun design -> Estimation.maximise design |> Result.map (fun found -> design, found))
                else
                    General.choose clip model data
            return { Design = design; Theta = optimum.Theta; Freed = optimum.Free; Redrawn = None; Adaptive = None }
        }

    /// Fits a model. Too few ages, years or cohorts are InvalidInput, and a likelihood with
    /// no maximum is NotConverged.
    let estimate (options: FitOptions) (model: Model) (data: Experience) : Result<Fit, Problem> =
        let clip = FitOptions.clip options [ model ]
        Check.whole "clip" 0 1000 clip
        |> Result.bind (fun () -> if Model.isAdaptive model then filter clip model data else maximise clip model data)

    /// The model that was fitted; after the general procedure, with the terms that it chose.
    let model (fit: Fit) : Model = fit.Design.Model

    /// The experience that was fitted.
    let data (fit: Fit) : Experience = fit.Data

    /// What a reader of the fit should know, in whole sentences.
    let warnings (fit: Fit) : string list = fit.Warnings

    /// Whether the likelihood had no finite optimum, so that the constraint of Hunt and Villegas (2015) was applied.
    let fellBack (fit: Fit) : bool = fit.FellBack

    /// The years that the adaptive model took for shocks, in order. Other models find none.
    let shockYears (fit: Fit) : int list = fit.ShockYears

    /// The predictor of every cell; meaningless where the year or the cohort has no estimate.
    let internal predictors (fit: Fit) : float[] =
        let values = Array.zeroCreate fit.Data.Deaths.Length
        match fit.Adaptive with
        | Some own -> own.Predictors.CopyTo(values, 0)
        | None -> fit.Design.Layout.Predict(fit.Theta, fit.Freed.Cohort, values)
        values

    /// The estimated cohort effects by year of birth, oldest first.
    let internal cohortEffects (fit: Fit) : (int * float)[] =
        let layout, youngest = fit.Design.Layout, fit.Data.Years.Last - fit.Data.Ages.First
        [| for c in layout.Cohorts - 1 .. -1 .. 0 do
               if fit.Design.UsedCohorts[c] then
                   youngest - c, fit.Theta[layout.Cohort + c] |]

    /// The parameters.
    let parameters (fit: Fit) : FittedParameters =
        let layout, model = fit.Design.Layout, fit.Design.Model
        let byAge (start: int) : float list = List.ofArray (Array.sub fit.Theta start layout.Ages)
        let term (ageFunction: AgeFunction) (loading: int) (series: seq<int * float>) : FittedTerm =
            { Shape = ageFunction.Name; ByAge = byAge loading; Series = List.ofSeq series }
        let index (i: int) =
            fit.Design.UsedYears |> Seq.map (fun t -> fit.Data.Years.First + t, fit.Theta[layout.Index i + t])
        { StaticByAge = if model.StaticAge then byAge layout.Static else []
          Periods = model.PeriodTerms |> List.mapi (fun i shape -> term shape (layout.Loading i) (index i))
          CohortEffect =
            model.CohortTerm |> Option.map (fun shape -> term shape layout.CohortLoading (cohortEffects fit)) }

    /// The fitted one-year death probability. None outside the data, and where the year or cohort has no estimate.
    let q (age: int) (year: int) (fit: Fit) : float option =
        let layout, theta = fit.Design.Layout, fit.Theta
        let x, t = age - fit.Data.Ages.First, year - fit.Data.Years.First
        if fit.Data.Ages.Contains age && Array.contains t fit.Design.UsedYears then
            let cohort, loading = layout.CohortIn t + x, theta[layout.CohortLoading + x]
            let predictor =
                match fit.Adaptive with
                | Some own -> own.Predictors[t * layout.Ages + x]
                | None -> theta[layout.Static + x] + layout.Period(theta, x, t) + loading * theta[cohort]
            let known = loading = 0.0 || fit.Design.UsedCohorts[cohort - layout.Cohort]
            if known then Some(Rates.qOfPredictor fit.Design.Model.Link predictor) else None
        else
            None
