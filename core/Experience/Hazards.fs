namespace Longevity.Core

/// A proportional hazards model on classes of lives. Its parameters are the columns' coefficients, and then the slope
/// on age if it has one.
[<NoEquality; NoComparison>]
type internal Hazards =
    {
        Columns: int
        /// By class, the columns of the design that are 1, in rising order.
        Ones: int[][]
        /// By class, the weighted deaths.
        Deaths: float[]
        /// The weighted sum over the deaths of their ages less the central one; None where no slope is fitted.
        DeathAges: float option
        /// The integrals at a slope.
        Integrals: float -> ForceIntegrals
    }

    member model.Size: int = model.Columns + (if model.DeathAges.IsSome then 1 else 0)

/// Why the likelihood has no one maximum, with the parameters that are to blame.
[<RequireQualifiedAccess>]
type internal NoMaximum =
    | Confounded of int[]
    | Unbounded of int

/// Maximises the likelihood, the sum of ln μ at the deaths less the integral of μ, by Newton's method.
module internal Hazards =
    let private slopeOf (model: Hazards) (parameters: float[]) : float =
        if model.DeathAges.IsSome then parameters[model.Columns] else 0.0

    /// The logarithm of a class's multiplier.
    let predictor (parameters: float[]) (ones: int[]) : float = ones |> Array.sumBy (Array.get parameters)

    /// The log-likelihood, but for a table's own ln μ at the deaths.
    let private likelihood (model: Hazards) (parameters: float[]) (sums: ForceIntegrals) : float =
        let mutable total = slopeOf model parameters * defaultArg model.DeathAges 0.0
        for own in 0 .. model.Ones.Length - 1 do
            let level = predictor parameters model.Ones[own]
            total <- total + model.Deaths[own] * level - exp level * sums.Plain[own]
        total

    /// The score, and the lower triangle of the information by rows.
    let private derivatives (model: Hazards) (parameters: float[]) (sums: ForceIntegrals) : float[] * float[] =
        let size, slope = model.Size, model.Columns
        let score, lower = Array.zeroCreate<float> size, Array.zeroCreate<float> (size * size)
        let add (row: int) (column: int) (value: float) =
            lower[row * size + column] <- lower[row * size + column] + value
        model.DeathAges |> Option.iter (fun ages -> score[slope] <- ages)
        for own in 0 .. model.Ones.Length - 1 do
            let ones = model.Ones[own]
            let multiplier = exp (predictor parameters ones)
            for k in 0 .. ones.Length - 1 do
                score[ones[k]] <- score[ones[k]] + model.Deaths[own] - multiplier * sums.Plain[own]
                for earlier in 0..k do
                    add ones[k] ones[earlier] (multiplier * sums.Plain[own])
            if size > slope then
                score[slope] <- score[slope] - multiplier * sums.ByAge[own]
                add slope slope (multiplier * sums.BySquare[own])
                for column in ones do
                    add slope column (multiplier * sums.ByAge[own])
        score, lower

    /// The information, or with the integrals by squared weights the variance of the score.
    let information (model: Hazards) (parameters: float[]) (integrals: float -> ForceIntegrals) : float[][] =
        let lower = snd (derivatives model parameters (integrals (slopeOf model parameters)))
        Matrix.init model.Size model.Size (fun row column -> lower[max row column * model.Size + min row column])

    /// The inverse of a positive definite matrix.
    let inverse (matrix: float[][]) : float[][] =
        let cholesky, columns = Cholesky.factor matrix, Matrix.identity matrix.Length
        for column in columns do
            cholesky.Solve(column, Array.zeroCreate matrix.Length)
        columns

    let private largest (values: float[]) : int = values |> Array.indexed |> Array.maxBy (snd >> abs) |> fst

    /// The parameters and the log-likelihood at the maximum.
    let maximise (work: Work) (model: Hazards) (start: float[]) : Result<float[] * float, NoMaximum> =
        let size = model.Size
        let cholesky = PivotedCholesky(size, Pivoting.Largest)
        let at (parameters: float[]) : float[] * ForceIntegrals * float =
            work.Cancellation.ThrowIfCancellationRequested()
            let sums = model.Integrals(slopeOf model parameters)
            parameters, sums, likelihood model parameters sums
        let rec shorten (parameters: float[]) (least: float) (step: float[]) (share: float) =
            let _, _, value as found = at (Array.map2 (fun now change -> now + share * change) parameters step)
            if value >= least || share < 1e-9 then found else shorten parameters least step (share / 2.0)
        let rec climb (round: int) (last: float[]) (parameters: float[], sums: ForceIntegrals, value: float) =
            let step, lower = derivatives model parameters sums
            cholesky.Factor(lower, Array.init size (fun k -> lower[k * size + k]))
            if cholesky.Rank < size && round = 0 then
                let direction = cholesky.NullVector cholesky.Dropped[0]
                Error(NoMaximum.Confounded(Array.init size id |> Array.filter (fun k -> abs direction[k] > 1e-6)))
            elif cholesky.Rank < size || round = 100 || not (System.Double.IsFinite value) then
                Error(NoMaximum.Unbounded(largest last))
            else
                cholesky.Solve(step, Array.zeroCreate size)
                let longest = abs step[largest step]
                // The error is then of the order of the step's square.
                if longest < 1e-7 then
                    Ok(Array.map2 (+) parameters step, value)
                else
                    climb
                        (round + 1)
                        step
                        (shorten parameters (value - 1e-10 * abs value) step (min 1.0 (3.0 / longest)))
        climb 0 start (at start)
