namespace Longevity.Core

/// How a fit is carried into the future. The adaptive model has dynamics of its own, and uses none of these.
type Dynamics =
    {
        /// The years that estimate the process of the indices; None for all. The projection always starts from the
        /// fit's last used year.
        Window: IntRange option
        /// The process of the period indices.
        Trend: Trend
        /// The divisor of their covariance.
        Variance: Variance
        /// The rates to start from.
        JumpOff: JumpOff
        /// Whether scenarios carry the error in the estimated drift.
        DriftUncertainty: bool
        /// The process of the cohort effect, if the model has one.
        Cohort: CohortDynamics
    }

/// Estimates the dynamics of a fit.
[<RequireQualifiedAccess>]
module Dynamics =
    /// A random walk on all years, by maximum likelihood, from the fitted rates, with a known drift and AR(1) cohorts.
    let defaults: Dynamics =
        { Window = None
          Trend = Trend.RandomWalk
          Variance = Variance.MaximumLikelihood
          JumpOff = JumpOff.Fitted
          DriftUncertainty = false
          Cohort = CohortDynamics.Ar1 }

    /// The weight of each year from the data's first to the last used one.
    let private usedWeights (fit: Fit) : float[] =
        let weights = Array.zeroCreate (Array.last fit.Design.UsedYears + 1)
        for t in fit.Design.UsedYears do
            weights[t] <- fit.Data.Weights[t]
        weights

    let private tooShort (window: IntRange) (years: float) (what: string) (least: int) : Problem =
        let cause = $"%O{window} has %.6g{years} used years, too few to estimate %s{what}"
        InvalidInput("window", cause, $"choose a window with at least %d{least} years of full weight")

    /// The process of one index, from the window's weights and values.
    let private choose
        (trend: Trend)
        (window: IntRange)
        (weights: float[])
        (series: float[])
        : Result<ArimaFit, Problem> =
        let years = Array.sum weights
        let need (least: int) (what: string) : Result<unit, Problem> =
            if years >= float least then Ok() else Error(tooShort window years what least)
        match trend with
        | Trend.RandomWalk -> need 3 "a drift and a variance" |> Result.map (fun () -> Arima.plain 1 1)
        | Trend.LinearDrift -> need 4 "a linear drift and a variance" |> Result.map (fun () -> Arima.plain 1 2)
        | Trend.Arima ->
            need 5 "an ARIMA process"
            |> Result.bind (fun () ->
                match Arima.automatic weights series with
                | Some fit -> Ok fit
                | None -> Error(tooShort window years "an ARIMA process" (int years + 2)))
        | Trend.FixedArima({ P = p; D = d; Q = q }, drift) ->
            let name, trends = $"ARIMA(%d{p},%d{d},%d{q})", if drift then 1 else 0
            result {
                do! ArimaOrder.check { P = p; D = d; Q = q }
                do! need (p + d + q + trends + 1) name
                match if p + q = 0 then Some(Arima.plain d trends) else Arima.estimate weights series p d q drift with
                | Some fit -> return fit
                | None ->
                    return!
                        Error(
                            NotConverged(
                                $"The fit of %s{name}",
                                "no maximum of the likelihood was found; choose a lower order or a longer window"
                            )
                        )
            }

    /// Each index's own variance, and the correlation of the residuals.
    let private covariance (variance: Variance) (years: float) (indices: IndexProcess[]) : float[][] =
        let scaled (index: IndexProcess) : float[] =
            let arma = index.Fit.Arma
            let spent =
                if variance = Variance.Unbiased then arma.Ar.Length + arma.Ma.Length + index.Fit.TrendCount else 0
            let divisor = sqrt (years - float (arma.Differences + spent))
            index.Regression.Residuals |> Array.map (fun residual -> residual / divisor)
        let residuals = Array.map scaled indices
        Matrix.timesTransposed residuals residuals

    /// The coefficients of each index's trends, plus a draw of their error.
    let private perturb (stream: RandomStream) (root: float[][]) (indices: IndexProcess[]) : float[][] =
        let draws = Matrix.init 2 indices.Length (fun _ _ -> 0.0)
        for row in draws do
            stream.Normals(System.Span row)
        indices
        |> Array.mapi (fun i index ->
            let correlated = Array.init index.Fit.TrendCount (fun k -> Matrix.dot root[i] draws[k])
            let errors = Matrix.apply (Cholesky.upperRoot index.Regression.Covariance) correlated
            Array.map2 (+) index.Regression.Coefficients errors)

    /// The predictor of a fit whose indices start at `first` among `count`, its cohort process, and any warning.
    let private predictor (dynamics: Dynamics) (count: int) (first: int) (fit: Fit) =
        let layout = fit.Design.Layout
        let loading (i: int) : float[] =
            if i >= first && i < first + layout.Terms then
                Array.sub fit.Theta (layout.Loading(i - first)) layout.Ages
            else
                Array.zeroCreate layout.Ages
        result {
            let! cohort = if fit.Freed.Cohort then Cohorts.estimate dynamics.Cohort fit |> Result.map Some else Ok None
            let fitted: Predictor =
                { Link = fit.Design.Model.Link
                  FittedAges = fit.Data.Ages
                  Static = Array.sub fit.Theta layout.Static layout.Ages
                  Loadings = Array.init count loading
                  Cohort = Option.map fst cohort }
            let moved, unmoved =
                if dynamics.JumpOff = JumpOff.Observed then ObservedStart.apply fit fitted else (fitted, [])
            return moved, Option.map snd cohort, unmoved
        }

    let private ofIndices (stream: RandomStream option) (dynamics: Dynamics) (fits: Fit[]) =
        let years, weights = fits[0].Data.Years, usedWeights fits[0]
        let asked, origin = defaultArg dynamics.Window years, years.First + weights.Length - 1
        result {
            do! Check.within "window" years asked
            let! places =
                match fits[0].Design.UsedYears |> Array.filter (fun t -> asked.Contains(years.First + t)) with
                | [||] -> Error(tooShort asked 0.0 "anything" 3)
                | used -> Ok { First = used[0]; Last = Array.last used }
            let cut (values: float[]) : float[] = Array.sub values places.First places.Count
            let total = Array.sum (cut weights)
            let! indices =
                fits
                |> Array.collect (fun fit ->
                    Array.init fit.Design.Layout.Terms (fun i ->
                        Array.sub fit.Theta (fit.Design.Layout.Index i) weights.Length))
                |> traverse (fun series ->
                    choose dynamics.Trend asked (cut weights) (cut series)
                    |> Result.map (fun chosen -> IndexProcess.create chosen places weights series))
            let sigma = covariance dynamics.Variance total indices
            let root = Cholesky.upperRoot sigma
            let coefficients =
                match stream with
                | Some draws when dynamics.DriftUncertainty -> perturb draws root indices
                | _ -> indices |> Array.map _.Regression.Coefficients
            let firsts = fits |> Array.scan (fun first fit -> first + fit.Design.Layout.Terms) 0
            let! parts =
                fits |> Array.indexed |> traverse (fun (i, fit) -> predictor dynamics indices.Length firsts[i] fit)
            let predictors, cohorts, unmoved = Array.unzip3 parts
            let period = IndexProcess.join origin dynamics.DriftUncertainty root indices coefficients
            let report () : DynamicsEstimates * string list =
                let each = [ for index in indices -> ArimaEstimate.create total index ]
                let estimates: DynamicsEstimates =
                    { Window = { First = years.First + places.First; Last = years.First + places.Last }
                      StartYear = origin
                      Drift = each |> List.map _.Drift
                      DriftChange = coefficients |> Array.choose (Array.tryItem 1) |> List.ofArray
                      Covariance = [ for row in sigma -> List.ofArray row ]
                      Arima = if dynamics.Trend.IsArima || dynamics.Trend.IsFixedArima then each else []
                      CohortArima = cohorts[0] }
                let used = cut weights |> Array.filter (fun weight -> weight > 0.0)
                estimates,
                [ yield! DynamicsWarnings.pandemic fits[0].Data estimates
                  yield! DynamicsWarnings.processes estimates.Window used.Length indices
                  yield! DynamicsWarnings.unmoved origin (List.concat unmoved)
                  for fit, predictor in Array.zip fits predictors do
                      yield! DynamicsWarnings.departure fit period predictor estimates.Window ]
            return { Predictors = predictors; Period = period }, report
        }

    /// Says which of the chosen dynamics an adaptive fit has no use for.
    let private notAdaptive (dynamics: Dynamics) (fit: Fit) : string list =
        [ for key, isChosen in
              [ "window", dynamics.Window.IsSome
                "trend", dynamics.Trend <> defaults.Trend
                "variance", dynamics.Variance <> defaults.Variance
                "jump-off", dynamics.JumpOff <> defaults.JumpOff
                "drift-uncertainty", dynamics.DriftUncertainty
                "cohort", dynamics.Cohort <> defaults.Cohort ] do
              if isChosen then
                  $"The %s{fit.Name} model has dynamics of its own, which always carry the error in its trend, so the \
                    choice of %s{key} is not used for it." ]

    let private build (stream: RandomStream option) (dynamics: Dynamics) (fits: Fit[]) =
        match fits |> Array.choose (fun fit -> fit.Adaptive |> Option.map (fun own -> fit, own)) with
        | [||] -> ofIndices stream dynamics fits
        | adaptive when adaptive.Length = fits.Length ->
            let model, estimates = AdaptiveDynamics.build stream adaptive
            Ok(model, fun () -> estimates, notAdaptive dynamics fits[0])
        | _ -> Error(InvalidInput("model", "only one sex has the adaptive model", "fit it to both, or to neither"))

    /// The model of several fits to the same used years, with their indices in order and correlated. The estimates'
    /// cohort process is the first fit's.
    let internal jointModel
        (dynamics: Dynamics)
        (fits: Fit list)
        : Result<GaussianModel * DynamicsEstimates * string list, Problem> =
        let alike (fit: Fit) = fit.Data.Years = fits.Head.Data.Years && usedWeights fit = usedWeights fits.Head
        result {
            do!
                Check.that
                    (List.forall alike fits)
                    "years"
                    "the populations differ in their years or weights"
                    "give them the same"
            let! gaussian, report = build None dynamics (Array.ofList fits)
            let estimates, notes = report ()
            return gaussian, estimates, notes
        }

    /// The model of a fit, what was estimated, and warnings other than the fit's own.
    let internal gaussian
        (dynamics: Dynamics)
        (fit: Fit)
        : Result<GaussianModel * DynamicsEstimates * string list, Problem> =
        jointModel dynamics [ fit ]

    /// The model of a bootstrap refit: everything is estimated again, and an uncertain drift is also drawn again.
    let internal redraw (stream: RandomStream) (dynamics: Dynamics) (fit: Fit) : Result<GaussianModel, Problem> =
        build (Some stream) dynamics [| fit |] |> Result.map fst
