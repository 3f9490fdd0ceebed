namespace Longevity.Core

open System

/// What the adaptive model knows beyond the parameters that every fit has.
[<NoEquality; NoComparison>]
type internal AdaptiveFit =
    {
        /// By year, from the data's first to the last used one.
        Volatility: Volatility[]
        /// In the last used year: each index's level, then each one's gap from its long-run rate, then those rates.
        State: float[]
        /// The covariance of the errors in that state.
        Covariance: float[][]
        /// The youngest cohort with data, and the effects of it and of each older one in turn.
        Cohorts: int * float[]
        /// The predictor of each cell up to the last used year, with the age curve of its own year.
        Predictors: float[]
        /// The effective number of parameters.
        DegreesOfFreedom: Lazy<float>
    }

/// Fits the adaptive model.
module internal AdaptiveFit =
    /// With fewer years, the trend would be little more than its prior.
    [<Literal>]
    let FewestYears = 10

    /// With fewer deaths a year, random deaths hide most changes in the trend.
    [<Literal>]
    let private FewDeaths = 2000.0

    let private checkUnchanged (model: Model) : Result<unit, Problem> =
        let usual, names = Model.adaptive, List.map (fun (shape: AgeFunction) -> shape.Name)
        result {
            do! Check.that (model.Link = Log) "link" $"%s{model.Name} has only the log link" "leave the link out"
            return!
                Check.that
                    (model.StaticAge
                     && model.Constraints = usual.Constraints
                     && names (Option.toList model.CohortTerm) = names (Option.toList usual.CohortTerm)
                     && names model.PeriodTerms = List.init model.PeriodTerms.Length AdaptivePriors.shapeName)
                    "model"
                    $"the terms and constraints of %s{model.Name} cannot be changed"
                    "use it as it is, or start from another model"
        }

    let private stepsOver (data: Experience) (used: int[]) : string list =
        let isEmpty (t: int) : bool = data.Weights[t] > 0.0 && not (Array.contains t used)
        match [ 0 .. data.Years.Count - 1 ] |> List.filter isEmpty with
        | [] -> []
        | years ->
            let listed = years |> List.map (fun t -> $"%d{data.Years.First + t}") |> String.concat ", "
            [ $"These years have no data, and are skipped: %s{listed}." ]

    /// Chooses the cells. Unlike the other models, this one needs no deaths at any one age or in any one year.
    let design (clip: int) (model: Model) (data: Experience) : Result<Design, Problem> =
        let terms = model.Toolkit data.Ages
        let layout, ages = Layout(data.Ages.Count, data.Years.Count, terms.Length), data.Ages.Count
        let inside = Design.isInside clip data layout
        let used = data.Exposure |> Array.mapi (fun i exposure -> exposure > 0.0 && inside i)
        let places = [| 0 .. used.Length - 1 |] |> Array.filter (Array.get used)
        let years = places |> Array.map (fun i -> i / ages) |> Array.distinct
        let deaths, cohorts = places |> Array.sumBy (Array.get data.Deaths), Array.zeroCreate layout.Cohorts
        for i in places do
            cohorts[Design.cohortOf layout i] <- true
        let chosen = { model with PeriodTerms = terms }
        result {
            do! checkUnchanged model
            do!
                Check.that
                    (years.Length >= FewestYears)
                    "years"
                    $"%s{model.Name} needs %d{FewestYears} years with data and a weight above 0, and has \
                      %d{years.Length}"
                    "give more years, or choose another model"
            do! Check.that (deaths > 0.0) "data" "the cells used hold no deaths" "choose other ages or years"
            let! blank = Design.blank chosen data.Ages layout
            return
                { Model = chosen
                  Cells = Cells(Log, data, used)
                  Layout = layout
                  Free = { Static = true; Loadings = []; Cohort = true; CohortLoading = false; HoldTrend = false }
                  Blank = blank
                  UsedYears = years
                  UsedCohorts = cohorts
                  Trends = []
                  ParameterCount = 0
                  Observed = used
                  Notes =
                    [ yield! Design.notes Log data inside []
                      yield! stepsOver data years
                      if deaths < FewDeaths * float years.Length then
                          $"The data is thin: with under 2,000 deaths a year, the trend of the adaptive \
                            model rests largely on its priors. Its intervals are for the underlying rates, \
                            and leave out random deaths." ] }
        }

    /// The smoothed states as the parameters of any fit: the last age curve, and indices that end at zero.
    let private parameters (design: Design) (model: SurfaceModel) (states: float[][]) : float[] =
        let layout, theta, last = design.Layout, Array.copy design.Blank, Array.last states
        let index (i: int) (state: float[]) : float = state[model.Level i] + state[model.Noise i]
        Array.blit last (model.Age 0) theta layout.Static layout.Ages
        for i in 0 .. layout.Terms - 1 do
            Kernel.addScaled (index i last) design.Blank (layout.Loading i) theta layout.Static layout.Ages
            states |> Array.iteri (fun t state -> theta[layout.Index i + t] <- index i state - index i last)
        for t in 0 .. states.Length - 1 do
            for x in 0 .. layout.Ages - 1 do
                theta[layout.CohortIn t + x] <- states[t][model.Cohort(x, t)]
        theta

    /// The parameters and the rest of the fit, on a design's cells or on others with redrawn deaths.
    let estimate (design: Design) (cells: Cells) : Result<float[] * AdaptiveFit, Problem> =
        let data, layout, years = cells.Data, design.Layout, Array.last design.UsedYears + 1
        let shapes = Array.init layout.Terms (fun i -> Array.sub design.Blank (layout.Loading i) layout.Ages)
        let volatility = Volatility.estimate cells years
        let model = SurfaceModel(data.Ages, shapes, volatility, data.Weights)
        let filtered = SurfaceFilter.run model cells
        let states = SurfaceFilter.smooth model filtered
        let theta, last, predictors =
            parameters design model states, Array.last states, SurfaceFilter.predictors model states
        let youngest = Array.IndexOf(design.UsedCohorts, true)
        let found =
            { Volatility = volatility
              State =
                Array.init (3 * layout.Terms) (fun k -> if k < layout.Terms then -last[model.Noise k] else last[k])
              Covariance = SurfaceFilter.indexCovariance model filtered
              Cohorts =
                data.Years.Last - data.Ages.First - youngest,
                Array.sub theta (layout.Cohort + youngest) (layout.Cohorts - youngest)
              Predictors = predictors
              // The filter runs again, since its updates are too large to keep.
              DegreesOfFreedom = lazy SurfaceFilter.degreesOfFreedom model (SurfaceFilter.run model cells) }
        if Array.concat [ theta; predictors; Array.concat found.Covariance ] |> Array.forall Double.IsFinite then
            Ok(theta, found)
        else
            Error(NotConverged($"The fit of %s{design.Model.Name}", "its rates are not finite; check the data's units"))

    /// The years that were more likely than not to have brought a shock.
    let shockYears (data: Experience) (fit: AdaptiveFit) : int list =
        [ for t, year in Array.indexed fit.Volatility do
              if year.Shock > 0.5 then
                  data.Years.First + t ]
