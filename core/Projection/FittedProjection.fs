namespace Longevity.Core

/// Projects a fitted model by the dynamics of its indices.
[<RequireQualifiedAccess>]
module FittedProjection =
    /// The projection of one population's model, in the place of another projection's own.
    let internal withGaussian (gaussian: Gaussian) (closure: Closure) (projection: Projection) : Projection =
        let read = OldAgeClosure.extend closure gaussian.Predictor.FittedAges (Gaussian.read gaussian >> Ok)
        { projection with
            Origin = gaussian.Period.Origin
            Stochastic = true
            Covered = OldAgeClosure.covered closure gaussian.Predictor.FittedAges
            Modelled = (Projection.plain projection.Model gaussian.Period.Origin read).Modelled
            Gaussian = Some(gaussian, closure) }

    /// The projection of the population at a place in a model, with its data.
    let internal ofModel
        (model: string)
        (closure: Closure)
        (data: Experience)
        (gaussian: GaussianModel)
        (place: int)
        : Projection =
        Projection.plain model gaussian.Period.Origin (fun _ -> Ok(RateScenarios.certain [||]))
        |> withGaussian { Predictor = gaussian.Predictors[place]; Period = gaussian.Period; Place = place } closure
        |> Projection.withObserved closure data

    /// The projection of a model of several populations, each with its data, in the model's order.
    let internal ofJointModel
        (model: string)
        (closure: Closure)
        (gaussian: GaussianModel)
        (members: (Population * Experience) list)
        : Projection =
        Populations.route
            model
            (members
             |> List.mapi (fun place (population, data) -> population, ofModel model closure data gaussian place))

    /// The same projection with the model of each of its populations changed.
    let internal mapGaussians (change: Gaussian -> Gaussian) (projection: Projection) : Projection =
        projection
        |> Populations.map (fun one ->
            match one.Gaussian with
            | Some(gaussian, closure) -> withGaussian (change gaussian) closure one
            | None -> one)

    let internal describe (dynamics: Dynamics) (fit: Fit) : string =
        let trend =
            match dynamics.Trend with
            | _ when fit.Adaptive.IsSome -> "changing trend"
            | Trend.RandomWalk -> "random walk"
            | Trend.LinearDrift -> "linear drift"
            | Trend.Arima -> "automatic ARIMA"
            | Trend.FixedArima(order, _) -> $"ARIMA(%d{order.P},%d{order.D},%d{order.Q})"
        let link = if fit.Design.Model.Link = Log then "log" else "logit"
        $"%s{fit.Name} (%s{link} link, %s{trend})"

    /// Says which of the chosen dynamics have nothing to act on.
    let internal unused (dynamics: Dynamics) (estimates: DynamicsEstimates) (fit: Fit) : string list =
        [ if dynamics.Cohort <> Dynamics.defaults.Cohort && not fit.Freed.Cohort then
              $"%s{fit.Name} has no cohort effect, so the choice of a cohort process is not used."
          if dynamics.DriftUncertainty && estimates.Drift |> List.forall ((=) 0.0) then
              $"The ARIMA processes of %s{fit.Name} have no drift, so drift-uncertainty is not used." ]

    /// Estimates the dynamics and projects by them. Years within the data keep their observed rates.
    let create (dynamics: Dynamics) (closure: Closure) (fit: Fit) : Result<Projection, Problem> =
        result {
            let! gaussian, estimates, warnings = Dynamics.gaussian dynamics fit
            let model = describe dynamics fit
            let refit (seed: int) (index: int) (refitOf: Fit -> Result<Fit, Problem>) : Result<Projection, Problem> =
                refitOf fit
                |> Result.bind (Dynamics.redraw (RandomStream(seed, Purpose.Drift, index, 0)) dynamics)
                |> Result.map (fun redrawn -> ofModel model closure fit.Data redrawn 0)
            return
                { ofModel model closure fit.Data gaussian 0 with
                    Window = Some estimates.Window
                    Estimates = Some estimates
                    DriftUncertainty = dynamics.DriftUncertainty || fit.Adaptive.IsSome
                    Fits = [ fit ]
                    Refit = Some refit
                    Warnings = List.distinct (fit.Warnings @ warnings @ unused dynamics estimates fit) }
        }

    /// Projects a fit for each sex, with their indices correlated. The fits must use the same years. The estimates
    /// hold the males' indices and then the females'.
    let bySex (dynamics: Dynamics) (closure: Closure) (male: Fit) (female: Fit) : Result<Projection, Problem> =
        Dynamics.jointModel dynamics [ male; female ]
        |> Result.map (fun (gaussian, estimates, warnings) ->
            let model = describe dynamics male
            let ofSex (place: int) (sex: Sex, fit: Fit) : Population * Projection =
                Population.Index sex, { ofModel model closure fit.Data gaussian place with Fits = [ fit ] }
            let unused = List.collect (unused dynamics estimates) [ male; female ]
            { Populations.route model (List.mapi ofSex [ Male, male; Female, female ]) with
                Window = Some estimates.Window
                Estimates = Some estimates
                Warnings = List.distinct (male.Warnings @ female.Warnings @ warnings @ unused) })
