namespace Longevity.Core

/// Projects a fitted model by the dynamics of its indices.
[<RequireQualifiedAccess>]
module FittedProjection =
    /// The projection of one population's law, in the place of another projection's own.
    let internal withLaw (law: Gaussian) (closure: Closure) (projection: Projection) : Projection =
        let read = Closing.extend closure law.Predictor.FittedAges (Gaussian.read law >> Ok)
        { projection with
            Origin = law.Period.Origin
            Stochastic = true
            Covered = Closing.covered closure law.Predictor.FittedAges
            Modelled = (Projection.plain projection.Model law.Period.Origin read).Modelled
            Gaussian = Some(law, closure) }

    /// The projection of the population at a place in a law, with its data.
    let internal ofLaw (model: string) (closure: Closure) (data: Experience) (law: Law) (place: int) : Projection =
        Projection.plain model law.Period.Origin (fun _ -> Ok(Reading.certain [||]))
        |> withLaw { Predictor = law.Predictors[place]; Period = law.Period; Place = place } closure
        |> Projection.withObserved closure data

    /// The projection of a law of several populations, each with its data, in the law's order.
    let internal ofJointLaw
        (model: string)
        (closure: Closure)
        (law: Law)
        (members: (Population * Experience) list)
        : Projection =
        Populations.route
            model
            (members
             |> List.mapi (fun place (population, data) -> population, ofLaw model closure data law place))

    /// The same projection with the law of each of its populations changed.
    let internal mapLaws (change: Gaussian -> Gaussian) (projection: Projection) : Projection =
        projection
        |> Populations.map (fun one ->
            one.Gaussian |> Option.fold (fun _ (law, closure) -> withLaw (change law) closure one) one)

    let internal describe (dynamics: Dynamics) (fit: Fit) : string =
        let trend =
            match dynamics.Trend with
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
            let! law, estimates, warnings = Dynamics.law dynamics fit
            let model = describe dynamics fit
            let refit (seed: int) (index: int) (refitOf: Fit -> Result<Fit, Problem>) : Result<Projection, Problem> =
                refitOf fit
                |> Result.bind (Dynamics.redraw (RandomStream(seed, Purpose.Drift, index, 0)) dynamics)
                |> Result.map (fun redrawn -> ofLaw model closure fit.Data redrawn 0)
            return
                { ofLaw model closure fit.Data law 0 with
                    Window = Some estimates.Window
                    Estimates = Some estimates
                    DriftUncertainty = dynamics.DriftUncertainty
                    Fits = [ fit ]
                    Refit = Some refit
                    Warnings = List.distinct (fit.Warnings @ warnings @ unused dynamics estimates fit) }
        }

    /// Projects a fit for each sex, with their indices correlated. The fits must use the same years. The estimates
    /// hold the males' indices and then the females'.
    let bySex (dynamics: Dynamics) (closure: Closure) (male: Fit) (female: Fit) : Result<Projection, Problem> =
        Dynamics.jointLaw dynamics [ male; female ]
        |> Result.map (fun (law, estimates, warnings) ->
            let model = describe dynamics male
            let ofSex (place: int) (sex: Sex, fit: Fit) : Population * Projection =
                Population.Index sex, { ofLaw model closure fit.Data law place with Fits = [ fit ] }
            let unused = List.collect (unused dynamics estimates) [ male; female ]
            { Populations.route model (List.mapi ofSex [ Male, male; Female, female ]) with
                Window = Some estimates.Window
                Estimates = Some estimates
                Warnings = List.distinct (male.Warnings @ female.Warnings @ warnings @ unused) })
