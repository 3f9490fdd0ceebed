namespace Longevity.Core

open System

/// What the filter made of one cell.
[<NoEquality; NoComparison>]
type internal CellUpdate =
    {
        Age: int
        /// The covariance of the state with the cell's predictor, just before the cell was seen.
        Covariance: float[]
        /// The cell's observation less its forecast.
        Error: float
        /// The variance of that error.
        Variance: float
        /// The part of that variance which is the observation's own.
        Noise: float
    }

/// The end of a pass through the data.
[<NoEquality; NoComparison>]
type internal FilteredSurface =
    {
        /// By year, in the order in which they were made.
        Updates: CellUpdate[][]
        /// The covariance of the state in the last year.
        Covariance: float[][]
    }

/// The Kalman filter and smoother of a surface, taking one cell at a time (Koopman and Durbin, 2000). Each cell's
/// Poisson likelihood is replaced by the normal one that agrees with it at the cell's posterior mode.
module internal SurfaceFilter =
    let private advance (steps: StateStep[]) (state: float[]) : unit =
        for step in steps do
            let mutable value = step.Keep * state[step.Target]
            for source, weight in step.Sources do
                value <- value + weight * state[source]
            state[step.Target] <- value

    /// The transpose of `advance`.
    let private retreat (steps: StateStep[]) (state: float[]) : unit =
        for k in steps.Length - 1 .. -1 .. 0 do
            let step = steps[k]
            for source, weight in step.Sources do
                state[source] <- state[source] + weight * state[step.Target]
            state[step.Target] <- step.Keep * state[step.Target]

    /// M <- T M Tᵀ for a symmetric M, where `apply` multiplies a vector by T.
    let private onBothSides (apply: float[] -> unit) (matrix: float[][]) : unit =
        Array.iter apply matrix
        for row in 1 .. matrix.Length - 1 do
            for column in 0 .. row - 1 do
                let entry = matrix[row][column]
                matrix[row][column] <- matrix[column][row]
                matrix[column][row] <- entry
        Array.iter apply matrix

    /// The covariance that is left once a figure is known, from its covariance with the state and its variance.
    let private learn (shared: float[]) (variance: float) (covariance: float[][]) : unit =
        for row in 0 .. shared.Length - 1 do
            Kernel.addScaled (-shared[row] / variance) shared 0 covariance[row] 0 shared.Length

    /// A cell's predictor, in a state that starts at a place in an array.
    let private readFrom (start: int) (places: int[]) (loadings: float[]) (state: float[]) : float =
        let mutable sum = 0.0
        for k in 0 .. places.Length - 1 do
            sum <- sum + loadings[k] * state[start + places[k]]
        sum

    /// The posterior mode of ln m, for a normal prior and Poisson deaths. Newton's method falls to it from above.
    let private mode (mean: float) (variance: float) (deaths: float) (exposure: float) : float =
        let mutable at, step = max mean (log (deaths / exposure)), infinity
        while step > 1e-7 do
            let expected = exposure * exp at
            step <- (at - mean + variance * (expected - deaths)) / (1.0 + variance * expected)
            at <- at - step
        at

    let run (model: SurfaceModel) (cells: Cells) : FilteredSurface =
        let mean, covariance, size = model.FirstMean(), model.FirstCovariance(), model.Size
        let places, loadings = Array.zeroCreate model.ReadCount, Array.zeroCreate model.ReadCount
        // The covariance is changed once a year, which is faster. Until then, it is too large by the outer product of
        // each of these rows, one for each cell seen.
        let learnt, overlaps = Array.zeroCreate (model.Ages * size), Array.zeroCreate model.Ages
        let observe (t: int) (seen: int) (x: int) : CellUpdate =
            let deaths, exposure = cells.Deaths[t * model.Ages + x], cells.Exposure[t * model.Ages + x]
            let shared, own = Array.zeroCreate size, pown AdaptivePriors.CellNoise 2
            model.Reads(x, t, places, loadings)
            for row in 0 .. seen - 1 do
                overlaps[row] <- -(readFrom (row * size) places loadings learnt)
            Kernel.combineRows overlaps 0 1 learnt seen size shared 0
            for k in 0 .. places.Length - 1 do
                Kernel.addScaled loadings[k] covariance[places[k]] 0 shared 0 size
            let forecast, spread = readFrom 0 places loadings mean, readFrom 0 places loadings shared
            let likeliest = mode forecast (spread + own) deaths exposure
            let expected = max 1e-200 (exposure * exp likeliest)
            let error, noise = likeliest + deaths / expected - 1.0 - forecast, own + 1.0 / expected
            Kernel.addScaled (error / (spread + noise)) shared 0 mean 0 size
            Row.Scale(1.0 / sqrt (spread + noise), ReadOnlySpan shared, learnt.AsSpan(seen * size, size))
            { Age = x; Covariance = shared; Error = error; Variance = spread + noise; Noise = noise }
        let inYear (t: int) : CellUpdate[] =
            if t > 0 then
                let steps = model.Steps t
                advance steps mean
                onBothSides (advance steps) covariance
                model.Innovations t |> Array.iteri (fun i added -> covariance[i][i] <- covariance[i][i] + added)
            let used = [| 0 .. model.Ages - 1 |] |> Array.filter (fun x -> cells.Used[t * model.Ages + x])
            let updates, change = Array.mapi (observe t) used, Array.zeroCreate size
            for row in 0 .. size - 1 do
                Kernel.combineRows learnt row size learnt used.Length size change 0
                Kernel.addScaled -1.0 change 0 covariance[row] 0 size
            updates
        { Updates = Array.init model.Years inYear; Covariance = covariance }

    /// The expected state in each year, given all the data (the fast smoother of Koopman, 1993).
    let smooth (model: SurfaceModel) (filtered: FilteredSurface) : float[][] =
        let places, loadings = Array.zeroCreate model.ReadCount, Array.zeroCreate model.ReadCount
        let score, scores = Array.zeroCreate model.Size, Array.zeroCreate model.Years
        for t in model.Years - 1 .. -1 .. 0 do
            for cell in Array.rev filtered.Updates[t] do
                let pull = (cell.Error - Kernel.dot cell.Covariance 0 score 0 model.Size) / cell.Variance
                model.Reads(cell.Age, t, places, loadings)
                for k in 0 .. places.Length - 1 do
                    score[places[k]] <- score[places[k]] + pull * loadings[k]
            scores[t] <- Array.copy score
            retreat (model.Steps t) score
        let next (earlier: float[]) (t: int) : float[] =
            let state = Array.copy earlier
            advance (model.Steps t) state
            Kernel.addProduct (model.Innovations t) 0 scores[t] 0 state 0 model.Size
            state
        let first = Array.map2 (+) (model.FirstMean()) (Matrix.apply (model.FirstCovariance()) scores[0])
        Array.scan next first [| 1 .. model.Years - 1 |]

    /// The predictor of each cell, by year and then by age.
    let predictors (model: SurfaceModel) (states: float[][]) : float[] =
        let places, loadings = Array.zeroCreate model.ReadCount, Array.zeroCreate model.ReadCount
        Array.init (model.Years * model.Ages) (fun i ->
            model.Reads(i % model.Ages, i / model.Ages, places, loadings)
            readFrom 0 places loadings states[i / model.Ages])

    /// The effective number of parameters: the sum over the cells of the weight that each has in its own fitted value.
    let degreesOfFreedom (model: SurfaceModel) (filtered: FilteredSurface) : float =
        let places, loadings = Array.zeroCreate model.ReadCount, Array.zeroCreate model.ReadCount
        let size = model.Size
        let information = Matrix.init size size (fun _ _ -> 0.0)
        let mutable sum = 0.0
        for t in model.Years - 1 .. -1 .. 0 do
            for cell in Array.rev filtered.Updates[t] do
                let moved =
                    information |> Array.map (fun row -> Kernel.dot row 0 cell.Covariance 0 size / cell.Variance)
                let precision = (1.0 + Kernel.dot moved 0 cell.Covariance 0 size) / cell.Variance
                sum <- sum + 1.0 - cell.Noise * precision
                model.Reads(cell.Age, t, places, loadings)
                for k in 0 .. places.Length - 1 do
                    moved[places[k]] <- moved[places[k]] - 0.5 * precision * loadings[k]
                for k in 0 .. places.Length - 1 do
                    Kernel.addScaled -loadings[k] moved 0 information[places[k]] 0 size
                    for row in 0 .. size - 1 do
                        information[row][places[k]] <- information[row][places[k]] - loadings[k] * moved[row]
            onBothSides (retreat (model.Steps t)) information
        sum

    /// The covariance of the levels, the gaps and the long-run rates in the last year, given the age curve and the
    /// cohort effects. Most of an error in those is offset by one in the indices, and so never reaches a rate.
    let indexCovariance (model: SurfaceModel) (filtered: FilteredSurface) : float[][] =
        let covariance = Array.map Array.copy filtered.Covariance
        for place in model.Age 0 .. model.Size - 1 do
            let known = Array.copy covariance[place]
            if known[place] > 1e-12 then
                learn known known[place] covariance
        let count = 3 * model.Indices
        Matrix.init count count (fun row column -> covariance[Math.Max(row, column)][Math.Min(row, column)])
