namespace Longevity.Core

open System

/// A maximum of the likelihood.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Optimum =
    {
        /// The constrained parameters.
        Theta: float[]
        /// What was free.
        Free: Free
        /// Minus the log-likelihood, less its constant.
        Objective: float
    }

/// Finds the maximum of a design's likelihood, from simpler models to the whole one.
module internal Estimation =
    /// No population has a rate within e^-18 of 0 or of 1: such a cell's maximum lies at infinity.
    [<Literal>]
    let private Extreme = 18.0

    /// A cohort effect this large on the scale of the predictor is running away, offset by the period terms.
    [<Literal>]
    let private Runaway = 40.0

    /// The used cell whose predictor is furthest past the extreme, or -1.
    let private mostExtreme (used: bool[]) (predictor: float[]) : int =
        let mutable worst = -1
        let mutable furthest = Extreme
        for i in 0 .. used.Length - 1 do
            if Math.Abs(predictor[i]) > furthest && used[i] then
                worst <- i
                furthest <- Math.Abs(predictor[i])
        worst

    let private runsAway (design: Design) (theta: float[]) : bool =
        let layout = design.Layout
        let largest (start: int) (count: int) : float = Array.sub theta start count |> Array.maxBy abs |> abs
        design.Free.HasRidge
        && largest layout.CohortLoading layout.Ages * largest layout.Cohort layout.Cohorts > Runaway

    /// Constrains the parameters at which a search ended, if they are a finite maximum. `predictor` is a buffer.
    let conclude (design: Design) (converged: bool) (theta: float[]) (predictor: float[]) : Result<unit, Problem> =
        let data = design.Cells.Data
        let fail (cause: string) = Error(NotConverged($"The fit of %s{design.Model.Name}", cause))
        let endless = "the likelihood has no finite maximum; choose a simpler model, or other ages or years"
        design.Layout.Predict(theta, design.Free.Cohort, predictor)
        match mostExtreme design.Cells.Used predictor with
        | -1 when converged && Double.IsFinite(Kernel.dot theta 0 theta 0 theta.Length) ->
            Identify.apply design theta
            if runsAway design theta then fail endless else Ok()
        | -1 -> fail endless
        | cell ->
            let age, year = data.Ages.First + cell % data.Ages.Count, data.Years.First + cell / data.Ages.Count
            let limit = if predictor[cell] < 0.0 then "zero" else "certain death"
            fail (
                $"the rate at age %d{age} in %d{year} tends to %s{limit}, as the data there are too thin for this "
                + "model; choose ages with more deaths, or a simpler model"
            )

    let private climb (design: Design) (free: Free) (start: float[]) : Result<Optimum, Problem> =
        let theta = Array.copy start
        let newton = Newton(design.Cells, design.Layout, free)
        // Without a ridge, a slow search is leaving a saddle between two fitted terms, and is given more rounds.
        let rec search (rounds: int) : bool =
            newton.Maximise(theta, if free.IsLinear then Some(newton.Start theta) else None)
            || (rounds > 1 && search (rounds - 1))
        conclude
            design
            (search (if free.Cohort || free.IsLinear then 1 else 10))
            theta
            (Array.zeroCreate design.Cells.Length)
        |> Result.map (fun () -> { Theta = theta; Free = free; Objective = newton.Objective theta })

    /// As `climb`, after fitting the linear parameters to the start's age functions.
    let private settleAndClimb (design: Design) (free: Free) (start: float[]) : Result<Optimum, Problem> =
        let theta = Array.copy start
        Newton(design.Cells, design.Layout, free.Linear).Settle theta
        climb design free theta

    /// The highest maximum, or the first failure. A free one wins a tie with a held one.
    let private best (attempts: Result<Optimum, Problem> list) : Result<Optimum, Problem> =
        let score (optimum: Optimum) : float = optimum.Objective + (if optimum.Free.HoldTrend then 1e-4 else 0.0)
        attempts |> List.minBy (Result.map score >> Result.defaultValue infinity)

    let private reached (attempts: Result<Optimum, Problem> list) : float[] list =
        attempts |> List.choose Result.toOption |> List.map _.Theta

    /// The first guess, with each fitted period age function tilted so that it changes sign at the middle age.
    let private tilted (design: Design) : float[] =
        let layout, theta = design.Layout, Array.copy design.Blank
        for term in design.Free.Loadings do
            for x in 0 .. layout.Ages - 1 do
                let place = layout.Loading term + x
                theta[place] <- theta[place] * (float x / float layout.Ages - 0.5)
        theta

    /// With a cohort term and a fitted age function, the likelihood is nearly flat along a transfer of trend between
    /// the period and cohort terms, and may have several maxima. The searches start from the best fits of the models
    /// that this one contains, first with the cohort trend held at zero. Gives the held fits and the free ones.
    let rec private alongRidge
        (design: Design)
        (free: Free)
        : Result<Optimum, Problem> list * Result<Optimum, Problem> list =
        let held, release = { free with HoldTrend = true }, not design.Model.Constraints.NoCohortTrend
        let anchored, others =
            if free.IsLinear then
                [ climb design held design.Blank ], [ design.Blank ]
            elif free.CohortLoading then
                let anchored, released = alongRidge design { free with CohortLoading = false }
                let starts = reached [ best anchored ] @ [ design.Blank ]
                List.map (settleAndClimb design held) starts, (if release then reached [ best released ] else [])
            else
                let agePeriod = settleAndClimb design { free with Cohort = false } design.Blank
                let starts = reached [ agePeriod ] @ [ design.Blank ]
                List.map (settleAndClimb design held) starts, [ tilted design ]
        let starts = reached [ best anchored ] @ others
        anchored, (if release then List.map (settleAndClimb design free) starts else [])

    /// The best finite maximum that is found. Where a ridge has none, the best with the cohort trend held at zero.
    let maximise (design: Design) : Result<Optimum, Problem> =
        if design.Free.IsLinear then
            climb design design.Free design.Blank
        elif not design.Free.HasRidge then
            settleAndClimb design design.Free design.Blank
        else
            let anchored, released = alongRidge design design.Free
            best (released @ anchored)
