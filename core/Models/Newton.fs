namespace Longevity.Core

open System

/// Maximises the likelihood over the free parameters by Newton's method, in buffers of its own. A factored curvature
/// is kept for as long as it converges fast, since a step costs a small part of a factorisation.
[<Sealed>]
type internal Newton(cells: Cells, layout: Layout, free: Free) =
    /// A fit has converged when a further step would lower the deviance by less than this.
    [<Literal>]
    let Tolerance = 1e-10

    let runs = Run.Of(layout, free)
    let own = lazy Curvature(layout, free)
    let predictor: float[] = Array.zeroCreate cells.Length
    let residual: float[] = Array.zeroCreate cells.Length
    let variance: float[] = Array.zeroCreate cells.Length
    let gradient: float[] = Array.zeroCreate layout.Size
    let step: float[] = Array.zeroCreate layout.Size
    let before: float[] = Array.zeroCreate layout.Size
    let correction: float[] = Array.zeroCreate layout.Size
    let mutable scratch: float[][] = [||]
    /// The rank and the pinned parameters of the last expected information.
    let mutable gauge: (int * int[]) option = None

    /// Solving for the linear parameters after a step follows a ridge (variable projection).
    let inner = if free.HasRidge then Some(Newton(cells, layout, free.Linear)) else None

    /// The slope of the cohort effect over the cohorts that have cells, as a linear form.
    let held =
        if free.HoldTrend then
            let seen = Array.zeroCreate<float> layout.Size
            for t in 0 .. layout.Years - 1 do
                Kernel.addScaled 1.0 cells.Mask (t * layout.Ages) seen (layout.CohortIn t) layout.Ages
            let centre = Array.init layout.Size id |> Array.filter (fun i -> seen[i] > 0.0) |> Array.averageBy float
            Some(seen |> Array.mapi (fun i count -> if count > 0.0 then float i - centre else 0.0))
        else
            None

    let evaluate (theta: float[]) : float =
        layout.Predict(theta, free.Cohort, predictor)
        cells.Evaluate(predictor, residual, variance)

    /// The gradient of the log-likelihood, from the residuals.
    let score (theta: float[]) : unit =
        Array.Clear gradient
        let ages = layout.Ages
        for t in 0 .. layout.Years - 1 do
            for term in 0 .. layout.Terms - 1 do
                gradient[layout.Index term + t] <- Kernel.dot theta (layout.Loading term) residual (t * ages) ages
        for run in runs do
            if run.FactorStep = 0 then
                Kernel.combineRows theta run.Factor run.FactorSlide residual layout.Years ages gradient run.Start
            else
                for t in 0 .. layout.Years - 1 do
                    let start, factor = run.Start + run.Slide * t, run.Factor + run.FactorSlide * t
                    Kernel.addProduct theta factor residual (t * ages) gradient start ages

    /// Sets the step, and gives the fall in deviance that it promises.
    let solve (curvature: Curvature) : float =
        if scratch.Length = 0 then
            scratch <- curvature.Scratch()
        curvature.Solve(gradient, step, scratch)
        match held with
        | Some form ->
            curvature.Solve(form, correction, scratch)
            Kernel.addScaled -(Matrix.dot form step / Matrix.dot form correction) correction 0 step 0 step.Length
        | None -> ()
        Kernel.dot gradient 0 step 0 step.Length

    /// The observed information where it is positive definite, and the expected one elsewhere.
    let factor (theta: float[]) : Curvature =
        let curvature = own.Value
        let observed =
            match gauge with
            | Some(rank, pinned) when not free.IsLinear ->
                curvature.Factor(theta, variance, Some(residual, pinned), held)
                curvature.Rank = rank
            | _ -> false
        if not observed then
            curvature.Factor(theta, variance, None, held)
            gauge <- Some(curvature.Rank, curvature.Pinned)
        curvature

    /// Moves along the step, halving it until the objective does not rise beyond rounding. NaN if it always does.
    let search (theta: float[]) (objective: float) (promise: float) (halvings: int) : float =
        Array.Copy(theta, before, theta.Length)
        let ceiling = objective + 1e-13 * abs objective
        let mutable reached = nan
        let mutable tries = 0
        while tries <= halvings && not (reached <= ceiling) do
            let length = Math.ScaleB(1.0, -tries)
            Array.Copy(before, theta, theta.Length)
            Kernel.addScaled length step 0 theta 0 theta.Length
            reached <- evaluate theta
            match inner with
            | Some linear when halvings > 0 && promise > 1e-6 && not (reached < objective - 0.2 * length * promise) ->
                linear.Settle theta
                reached <- evaluate theta
            | _ -> ()
            tries <- tries + 1
        if reached <= ceiling then
            reached
        else
            Array.Copy(before, theta, theta.Length)
            evaluate theta |> ignore
            nan

    let iterate (theta: float[]) (start: Curvature option) (tolerance: float) (limit: int) : bool =
        let mutable objective = evaluate theta
        let mutable kept = start
        let mutable previous = infinity
        let mutable factorisations = 0
        let mutable converged = false
        while not converged && factorisations <= limit && Double.IsFinite objective do
            score theta
            let mutable promise = if kept.IsSome then solve kept.Value else nan
            let stale = promise < 0.1 * previous
            if not stale then
                // The parameters that are best pinned change along a long search.
                if factorisations % 8 = 7 then
                    gauge <- None
                kept <- Some(factor theta)
                factorisations <- factorisations + 1
                promise <- solve kept.Value
            previous <- promise
            if promise < tolerance then
                Kernel.addScaled 1.0 step 0 theta 0 theta.Length
                converged <- true
            else
                let reached = search theta objective promise (if stale then 0 else 20)
                if stale && Double.IsNaN reached then kept <- None else objective <- reached
        converged

    /// Minus the log-likelihood, less its constant.
    member _.Objective(theta: float[]) : float = evaluate theta

    /// Moves the parameters to a maximum, and says whether it got there. It first tries the given curvature.
    member _.Maximise(theta: float[], start: Curvature option) : bool =
        gauge <- None
        iterate theta start Tolerance 80

    /// One step of weighted least squares on the crude rates, which needs no starting values for a linear model.
    member _.Start(theta: float[]) : Curvature =
        layout.Predict(theta, free.Cohort, predictor)
        cells.Linearise(predictor, residual, variance)
        score theta
        gauge <- None
        solve (factor theta) |> ignore
        Kernel.addScaled 1.0 step 0 theta 0 theta.Length
        own.Value

    /// Brings a linear model close to its maximum, from anywhere.
    member newton.Settle(theta: float[]) : unit = iterate theta (Some(newton.Start theta)) 1e-8 3 |> ignore

    /// The curvature at a maximum, for refits to share. This solver must not be used again.
    member _.CurvatureAt(theta: float[]) : Curvature =
        evaluate theta |> ignore
        gauge <- None
        factor theta |> ignore
        factor theta
