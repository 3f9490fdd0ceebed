namespace Longevity.Core

open System

/// One population of a Gaussian model.
[<NoEquality; NoComparison>]
type internal Gaussian =
    {
        Predictor: Predictor
        Period: PeriodProcess
        /// Keeps the cohort shocks of the model's populations apart.
        Place: int
    }

/// The moments, factors and scenarios of a Gaussian predictor, at its fitted ages and from its origin on.
module internal Gaussian =
    /// The weight of each period index at an age.
    let loadings (gaussian: Gaussian) (age: int) : float[] =
        gaussian.Predictor.Loadings
        |> Array.map (fun byAge -> byAge[age - gaussian.Predictor.FittedAges.First])

    let cohortLoading (gaussian: Gaussian) (age: int) : float =
        match gaussian.Predictor.Cohort with
        | Some term -> term.Loading[age - gaussian.Predictor.FittedAges.First]
        | None -> 0.0

    /// The expected predictor.
    let mean (gaussian: Gaussian) (cell: Cell) : float =
        let cohort =
            match gaussian.Predictor.Cohort with
            | Some term -> term.Process.Effect(cell.Year - cell.Age)
            | None -> 0.0
        gaussian.Predictor.Static[cell.Age - gaussian.Predictor.FittedAges.First]
        + Matrix.dot (loadings gaussian cell.Age) (gaussian.Period.Mean cell.Year)
        + cohortLoading gaussian cell.Age * cohort

    /// The weights of a cell's cohort effect on the cohort shocks.
    let cohortWeights (gaussian: Gaussian) (cell: Cell) : float[] =
        match gaussian.Predictor.Cohort with
        | Some term -> term.Process.Weights(cell.Year - cell.Age)
        | None -> [||]

    /// The covariance of the period indices in the origin year and in each year after it, up to the last.
    let indexVariances (period: PeriodProcess) (lastYear: int) : float[][][] =
        let indices = period.Indices
        let noise = Matrix.timesTransposed period.Shock period.Shock
        let step (state: float[][]) (_: int) : float[][] =
            let moved = Matrix.timesTransposed (Matrix.timesTransposed period.Transition state) period.Transition
            Array.map2 (Array.map2 (+)) moved noise
        [| period.Origin + 1 .. lastYear |]
        |> Array.scan step (Matrix.timesTransposed period.Start period.Start)
        |> Array.map (fun state -> Matrix.init indices indices (fun i j -> state[i][j]))

    /// Adds weightsᵀ matrix to the target, from an offset.
    let private addProduct (weights: float[]) (matrix: float[][]) (target: float[]) (offset: int) : unit =
        for i in 0 .. weights.Length - 1 do
            for j in 0 .. matrix[i].Length - 1 do
                target[offset + j] <- target[offset + j] + weights[i] * matrix[i][j]

    /// A cell's weights on the starting errors and then on each year's shocks, in a vector of the given length.
    let private shockWeights (gaussian: Gaussian) (length: int) (cell: Cell) : float[] =
        let period = gaussian.Period
        let indices, errors = period.Indices, period.Start[0].Length
        let weights = Array.zeroCreate length
        let mutable state =
            Array.append (loadings gaussian cell.Age) (Array.zeroCreate (period.Transition.Length - indices))
        let mutable earlier = Array.zeroCreate state.Length
        for step in cell.Year - period.Origin - 1 .. -1 .. 0 do
            addProduct state period.Shock weights (errors + step * indices)
            Array.Clear earlier
            addProduct state period.Transition earlier 0
            let spare = state
            state <- earlier
            earlier <- spare
        addProduct state period.Start weights 0
        weights

    /// `weights` has a row for each normal, and an entry for each cell.
    let factorsOf (link: Link) (means: float[]) (weights: float[][]) : Factors =
        let rates (normals: Block) (target: Block) : unit =
            for cell in 0 .. means.Length - 1 do
                let row = target.Row cell
                if weights.Length = 0 then
                    row.Fill means[cell]
                else
                    Row.Affine(means[cell], weights[0][cell], normals.Read 0, row)
                for k in 1 .. weights.Length - 1 do
                    Row.AddScaled(weights[k][cell], normals.Read k, row)
            Rates.qOfPredictors link (Span target.Data)
        { Weight = 1.0; Size = weights.Length; Rates = rates }

    /// Finds the few normals that drive the cells, by Gram-Schmidt with pivoting. None if quadrature needs too many.
    let private factors (gaussian: Gaussian) (cells: Cell[]) (means: float[]) : Factors list option =
        let steps = (cells |> Array.maxBy _.Year).Year - gaussian.Period.Origin
        let periodLength = gaussian.Period.Start[0].Length + steps * gaussian.Period.Indices
        let cohorts = cells |> Array.map (cohortWeights gaussian)
        let length = periodLength + (cohorts |> Array.maxBy Array.length).Length
        let left = cells |> Array.map (shockWeights gaussian length)
        for i in 0 .. cells.Length - 1 do
            Row.Scale(cohortLoading gaussian cells[i].Age, ReadOnlySpan cohorts[i], left[i].AsSpan periodLength)
        let rec extract (found: float[] list) : Factors list option =
            let largest = left |> Array.maxBy (fun weights -> Matrix.dot weights weights)
            let norm = sqrt (Matrix.dot largest largest)
            if norm < 1e-9 then
                Some [ factorsOf gaussian.Predictor.Link means (Array.ofList (List.rev found)) ]
            elif found.Length = Quadrature.MostDimensions then
                None
            else
                let direction = largest |> Array.map (fun weight -> weight / norm)
                let shares = Matrix.apply left direction
                for i in 0 .. left.Length - 1 do
                    Row.AddScaled(-shares[i], ReadOnlySpan direction, Span left[i])
                extract (shares :: found)
        extract []

    let private oneYearUpdate
        (gaussian: Gaussian)
        (cells: Cell[])
        (means: float[])
        (firstNew: int)
        : int -> Factors list =
        let weights = cells |> Array.map (fun cell -> loadings gaussian cell.Age)
        let movesIn = TrendUpdate.moves gaussian.Period firstNew (cells |> Array.maxBy _.Year).Year
        let ofNormal (moves: float[][]) : float[] =
            Array.map2
                (fun weight (cell: Cell) -> Matrix.dot weight moves[cell.Year - gaussian.Period.Origin])
                weights
                cells
        fun year -> [ factorsOf gaussian.Predictor.Link means (Array.map ofNormal (movesIn year)) ]

    /// target <- matrix * source, on rows of paths. A short row of the matrix ends in zeros.
    let private multiply (matrix: float[][]) (source: Block) (target: Block) : unit =
        for i in 0 .. matrix.Length - 1 do
            Kernel.combineRows matrix[i] 0 1 source.Data matrix[i].Length source.Width target.Data (i * target.Width)

    /// A worker that draws the cohort shocks of a block of paths, and one that then adds them to a cell's predictor.
    let private drawCohorts
        (gaussian: Gaussian)
        (term: CohortTermModel)
        (cells: Cell[])
        (seed: int)
        : (int -> unit) * (int -> Block -> unit) =
        let births = cells |> Array.map (fun cell -> cell.Year - cell.Age) |> Array.distinct
        let weights = births |> Array.map term.Process.Weights
        let rows = cells |> Array.map (fun cell -> Array.IndexOf(births, cell.Year - cell.Age))
        let shocks = Block((weights |> Array.maxBy Array.length).Length, RateScenarios.Width)
        let used = Array.init shocks.Rows (fun j -> weights |> Array.exists (fun w -> j < w.Length && w[j] <> 0.0))
        let effects = Block(births.Length, RateScenarios.Width)
        let draw (block: int) : unit =
            for j in 0 .. shocks.Rows - 1 do
                if used[j] then
                    let birth = term.Process.FirstUncertain + j
                    RandomStream(seed, Purpose.CohortShock, 10_000 * gaussian.Place + birth, block)
                        .Normals(shocks.Row j)
            multiply weights shocks effects
        let add (cell: int) (target: Block) : unit =
            if weights[rows[cell]].Length > 0 then
                Row.AddScaled(cohortLoading gaussian cells[cell].Age, effects.Read rows[cell], target.Row cell)
        draw, add

    /// A year's shocks depend on the seed, the year and the block alone, so every contract meets the same paths.
    let private draw (gaussian: Gaussian) (cells: Cell[]) (means: float[]) (seed: int) : int -> Block -> unit =
        let period = gaussian.Period
        let order = Array.init cells.Length id |> Array.sortBy (fun cell -> cells[cell].Year)
        let weights = cells |> Array.map (fun cell -> loadings gaussian cell.Age)
        let isWalk = period.Transition = Matrix.identity period.Transition.Length
        let block (rows: int) = Block(rows, RateScenarios.Width)
        let state, moved = block period.Transition.Length, block period.Transition.Length
        let errors, shocks = block period.Start[0].Length, block period.Indices
        let drawCohort, addCohort =
            match gaussian.Predictor.Cohort with
            | Some term -> drawCohorts gaussian term cells seed
            | None -> ignore, fun _ _ -> ()
        fun index target ->
            drawCohort index
            RandomStream(seed, Purpose.StartingError, 0, index).Normals(Span errors.Data)
            multiply period.Start errors state
            let mutable year = period.Origin
            for cell in order do
                while year < cells[cell].Year do
                    year <- year + 1
                    if not isWalk then
                        multiply period.Transition state moved
                        moved.Data.CopyTo(state.Data, 0)
                    RandomStream(seed, Purpose.PeriodShock, year, index).Normals(Span shocks.Data)
                    multiply period.Shock shocks moved
                    Row.AddScaled(1.0, ReadOnlySpan moved.Data, Span state.Data)
                let row = target.Row cell
                let own = weights[cell]
                if own.Length = 1 then
                    Row.Affine(means[cell], own[0], state.Read 0, row)
                else
                    Kernel.combineRows own 0 1 state.Data own.Length state.Width target.Data (cell * target.Width)
                    Row.Shift(means[cell], target.Read cell, row)
                addCohort cell target
                // Each row is finished while it is in the processor's nearest cache.
                Rates.qOfPredictors gaussian.Predictor.Link row

    let read (gaussian: Gaussian) (cells: Cell[]) : RateScenarios =
        let means = cells |> Array.map (mean gaussian)
        { Count = cells.Length
          Central = lazy Array.map (Rates.qOfPredictor gaussian.Predictor.Link) means
          Draw = draw gaussian cells means
          DrawWithDriftError =
            gaussian.Period.WithDriftError
            |> Option.map (fun uncertain seed -> draw { gaussian with Period = uncertain.Value } cells means seed)
          Factors = lazy factors gaussian cells means
          OneYearUpdate = Some(oneYearUpdate gaussian cells means)
          Warnings = [] }

    /// The same model up to a last year, where each year's shocks have the given mean.
    let shiftShocks (means: int -> float[]) (lastYear: int) (gaussian: Gaussian) : Gaussian =
        let period = gaussian.Period
        let step (state: float[]) (year: int) =
            Array.map2 (+) (Matrix.apply period.Transition state) (Matrix.apply period.Shock (means year))
        let shifts = [| period.Origin + 1 .. lastYear |] |> Array.scan step (Array.zeroCreate period.Shock.Length)
        let mean (year: int) = period.Mean year |> Array.mapi (fun i index -> index + shifts[year - period.Origin][i])
        { gaussian with Period = { period with Mean = mean } }
