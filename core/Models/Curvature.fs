namespace Longevity.Core

open System

/// The factored second derivative of minus the log-likelihood. A year's indices meet no other year's, so they are
/// eliminated year by year, which leaves a small dense matrix for the parameters that the years share.
[<Sealed>]
type internal Curvature(layout: Layout, free: Free) =
    let ages, years, terms = layout.Ages, layout.Years, layout.Terms
    let runs = Run.Of(layout, free)
    let firstRows = runs |> Array.scan (fun row run -> row + run.Count) 0
    let size = firstRows[runs.Length]
    /// The place in the layout of each shared parameter.
    let places = runs |> Array.collect (fun run -> Array.init run.Count (fun i -> run.First + i))
    let width = years * terms
    /// For each row, the columns of `coupling` in which it can be other than zero: a cohort is seen in few years.
    let starts, ends =
        places
        |> Array.map (fun place ->
            let first = layout.CohortIn 0 - place
            if place < layout.Cohort then 0, width else max 0 first * terms, min years (first + ages) * terms)
        |> Array.unzip
    /// For each year, the inverse of the lower Cholesky factor of its indices' own block.
    let whitener: float[] = Array.zeroCreate (width * terms)
    /// Shared parameter by whitened index.
    let coupling: float[] = Array.zeroCreate (size * width)
    let lower: float[] = Array.zeroCreate (size * size)
    let scale: float[] = Array.zeroCreate size
    /// One year's age functions, made orthonormal under its variances; then the same times the variances.
    let basis: float[] = Array.zeroCreate (terms * ages)
    let weighted: float[] = Array.zeroCreate (terms * ages)
    let cholesky = PivotedCholesky(size, Pivoting.Largest)
    let yearRanks: int[] = Array.zeroCreate years

    let firstRow (run: int) (t: int) : int = firstRows[run] + runs[run].Start - runs[run].First + runs[run].Slide * t

    /// Gram-Schmidt on the age functions of year t. One that the others span is left at zero.
    let whiten (theta: float[]) (variance: float[]) (t: int) : unit =
        Array.Copy(theta, layout.Loading 0, basis, 0, basis.Length)
        Array.Clear weighted
        yearRanks[t] <- 0
        for i in 0 .. terms - 1 do
            let row = (t * terms + i) * terms
            whitener[row + i] <- 1.0
            let mutable explained = 0.0
            for j in 0 .. i - 1 do
                let share = Kernel.dot weighted (j * ages) basis (i * ages) ages
                explained <- explained + share * share
                Kernel.addScaled -share basis (j * ages) basis (i * ages) ages
                Kernel.addScaled -share whitener ((t * terms + j) * terms) whitener row terms
            Kernel.addProduct variance (t * ages) basis (i * ages) weighted (i * ages) ages
            let norm = Kernel.dot weighted (i * ages) basis (i * ages) ages
            let factor = if norm > 1e-12 * explained then 1.0 / sqrt norm else 0.0
            yearRanks[t] <- yearRanks[t] + (if factor > 0.0 then 1 else 0)
            for x in i * ages .. i * ages + ages - 1 do
                basis[x] <- basis[x] * factor
                weighted[x] <- weighted[x] * factor
            for j in row .. row + i do
                whitener[j] <- whitener[j] * factor

    /// Adds the expected information of the cells of year t.
    let addYear (theta: float[]) (variance: float[]) (t: int) : unit =
        for a in 0 .. runs.Length - 1 do
            let row, factor, step = firstRow a t, runs[a].Factor + runs[a].FactorSlide * t, runs[a].FactorStep
            for i in 0 .. terms - 1 do
                for x in 0 .. ages - 1 do
                    coupling[(row + x) * width + t * terms + i] <- theta[factor + step * x] * weighted[i * ages + x]
            for b in 0..a do
                let other, otherStep = runs[b].Factor + runs[b].FactorSlide * t, runs[b].FactorStep
                let corner = row * size + firstRow b t
                for x in 0 .. ages - 1 do
                    let at = corner + x * (size + 1)
                    let product = theta[factor + step * x] * theta[other + otherStep * x]
                    lower[at] <- lower[at] + variance[t * ages + x] * product

    /// Adds what the residuals of year t contribute, where two free parameters multiply each other.
    let addResiduals (residual: float[]) (t: int) : unit =
        let mutable run = if free.Static then 1 else 0
        for term in free.Loadings do
            for i in term .. terms - 1 do
                let share = whitener[(t * terms + i) * terms + term]
                for x in 0 .. ages - 1 do
                    let at = (firstRows[run] + x) * width + t * terms + i
                    coupling[at] <- coupling[at] - share * residual[t * ages + x]
            run <- run + 1
        if free.CohortLoading then
            for x in 0 .. ages - 1 do
                let at = (firstRow (run + 1) t + x) * size + firstRows[run] + x
                lower[at] <- lower[at] - residual[t * ages + x]

    let eliminateYears () : unit =
        for i in 0 .. size - 1 do
            for j in 0..i do
                let start = Math.Max(starts[i], starts[j])
                let count = Math.Min(ends[i], ends[j]) - start
                if count > 0 then
                    let shared = Kernel.dot coupling (i * width + start) coupling (j * width + start) count
                    lower[i * size + j] <- lower[i * size + j] - shared

    /// Adds a multiple of the square of a linear form in the cohort effects, of the size of their own curvature.
    let stiffen (form: float[]) : unit =
        let first = size - layout.Cohorts
        let stiffness = Array.sum scale[first..] / float layout.Cohorts / Matrix.dot form form
        for i in first .. size - 1 do
            Kernel.addScaled (stiffness * form[places[i]]) form layout.Cohort lower (i * size + first) (i - first + 1)

    /// Completes a step from its shared part and the whitened gradient of the indices.
    let complete (shared: float[]) (local: float[]) (step: float[]) : unit =
        for i in 0 .. size - 1 do
            step[places[i]] <- shared[i]
        // The indices' part of the step serves as a buffer until it is written.
        Kernel.combineRows shared 0 1 coupling size width step (layout.Index 0)
        Kernel.addScaled -1.0 step (layout.Index 0) local 0 width
        for term in 0 .. terms - 1 do
            for t in 0 .. years - 1 do
                let mutable sum = 0.0
                for i in t * terms + term .. t * terms + terms - 1 do
                    sum <- sum + whitener[i * terms + term] * local[i]
                step[layout.Index term + t] <- sum

    /// How many indices the cells of each year determine.
    member _.YearRanks: int[] = yearRanks

    /// How many of the free parameters the cells determine.
    member _.Rank: int = cholesky.Rank + Array.sum yearRanks

    /// The shared parameters that steps leave alone, since the others can do all that they do.
    member _.Pinned: int[] = cholesky.Dropped

    /// Factors the expected information or, given the residuals and the parameters to pin, the observed one.
    /// `held` is a linear form in the cohort effects that steps will not change.
    member _.Factor
        (theta: float[], variance: float[], observed: (float[] * int[]) option, held: float[] option)
        : unit =
        Array.Clear lower
        Array.Clear whitener
        for t in 0 .. years - 1 do
            whiten theta variance t
            addYear theta variance t
            match observed with
            | Some(residual, _) -> addResiduals residual t
            | None -> ()
        for i in 0 .. size - 1 do
            scale[i] <- lower[i * size + i]
        Option.iter stiffen held
        for _, pinned in Option.toList observed do
            for i in pinned do
                scale[i] <- 0.0
        eliminateYears ()
        cholesky.Factor(lower, scale)

    /// Buffers for `Solve`.
    member _.Scratch() : float[][] = [| Array.zeroCreate size; Array.zeroCreate width; Array.zeroCreate size |]

    /// Newton's step for a gradient. Threads with their own scratch may share one factored curvature.
    member _.Solve(gradient: float[], step: float[], scratch: float[][]) : unit =
        let shared, local = scratch[0], scratch[1]
        for t in 0 .. years - 1 do
            for i in 0 .. terms - 1 do
                let mutable sum = 0.0
                for term in 0..i do
                    sum <- sum + whitener[(t * terms + i) * terms + term] * gradient[layout.Index term + t]
                local[t * terms + i] <- sum
        for i in 0 .. size - 1 do
            let known = Kernel.dot coupling (i * width + starts[i]) local starts[i] (ends[i] - starts[i])
            shared[i] <- gradient[places[i]] - known
        cholesky.Solve(shared, scratch[2])
        complete shared local step

    /// A basis of the changes to the parameters that change no used cell, to first order.
    member _.NullVectors() : float[] list =
        [ for dropped in cholesky.Dropped do
              if scale[dropped] > 0.0 then
                  let vector = Array.zeroCreate layout.Size
                  complete (cholesky.NullVector dropped) (Array.zeroCreate width) vector
                  vector ]
