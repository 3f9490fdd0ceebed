namespace Longevity.Core

open System
open MathNet.Numerics.LinearAlgebra

/// The order in which a Cholesky factor takes its variables.
[<RequireQualifiedAccess>]
type internal Pivoting =
    /// By how much is left to explain, which finds the rank reliably.
    | Largest
    /// From the last to the first, so that the factor is upper triangular.
    | LastFirst

/// A Cholesky factor for symmetric matrices that may be singular. It drops the variables that the others determine.
/// The buffers are reused.
[<Sealed>]
type internal PivotedCholesky(size: int, pivoting: Pivoting) =
    /// The share of a variable's scale below which its pivot is rounding error.
    let tolerance = if pivoting.IsLargest then 1e-11 else 1e-12

    let root: float[] = Array.zeroCreate (size * size)
    let inverse: float[] = Array.zeroCreate size
    let remaining: float[] = Array.zeroCreate size
    let order: int[] = Array.init size id
    let mutable rank = 0

    /// Solves Lᵀ target = work on the kept variables, and gives the others zero.
    let backward (work: float[]) (target: float[]) : unit =
        Array.Clear(target, 0, size)
        for k in rank - 1 .. -1 .. 0 do
            let value = work[k] * inverse[k]
            target[order[k]] <- value
            Kernel.addScaled -value root (order[k] * size) work 0 k

    member _.Rank: int = rank

    /// The variables that were dropped.
    member _.Dropped: int[] = order[rank..]

    /// Factors the matrix whose lower triangle is given, by rows. Each pivot is judged against its variable's scale,
    /// and a variable of scale zero is dropped.
    member _.Factor(lower: float[], scale: float[]) : unit =
        for i in 0 .. size - 1 do
            order[i] <- i
            remaining[i] <- lower[i * size + i]
        let mutable live = size
        for i in size - 1 .. -1 .. 0 do
            if not (scale[i] > 0.0) then
                live <- live - 1
                order[i] <- order[live]
                order[live] <- i
        rank <- 0
        while rank < live do
            let mutable best = -1
            let mutable largest = tolerance
            for k in rank .. live - 1 do
                if remaining[order[k]] > largest * scale[order[k]] then
                    if pivoting.IsLargest then
                        best <- k
                        largest <- remaining[order[k]] / scale[order[k]]
                    elif best < 0 || order[k] > order[best] then
                        best <- k
            if best < 0 then
                live <- rank
            else
                let pivot = order[best]
                order[best] <- order[rank]
                order[rank] <- pivot
                inverse[rank] <- 1.0 / sqrt remaining[pivot]
                for k in rank + 1 .. live - 1 do
                    let i = order[k]
                    let entry = lower[Math.Max(i, pivot) * size + Math.Min(i, pivot)]
                    let value = (entry - Kernel.dot root (i * size) root (pivot * size) rank) * inverse[rank]
                    root[i * size + rank] <- value
                    remaining[i] <- remaining[i] - value * value
                rank <- rank + 1

    /// Replaces the right-hand side by the solution in which the dropped variables are zero. It changes nothing in
    /// the factor, so threads with their own `work` may share one.
    member _.Solve(values: float[], work: float[]) : unit =
        for k in 0 .. rank - 1 do
            work[k] <- (values[order[k]] - Kernel.dot root (order[k] * size) work 0 k) * inverse[k]
        backward work values

    /// The null vector that has -1 at a dropped variable of positive scale, and zero at the other dropped ones.
    member _.NullVector(dropped: int) : float[] =
        let vector = Array.zeroCreate size
        backward (Array.sub root (dropped * size) rank) vector
        vector[dropped] <- -1.0
        vector

    /// The factor by variable and by the variable that each column was pivoted on, where the last came first.
    member _.UpperRoot() : float[][] =
        let upper = Array.init size (fun _ -> Array.zeroCreate size)
        for k in 0 .. rank - 1 do
            let pivot = order[k]
            upper[pivot][pivot] <- sqrt remaining[pivot]
            for row in 0 .. pivot - 1 do
                upper[row][pivot] <- root[row * size + k]
        upper

/// Factors small matrices that are held as arrays of rows.
module internal Cholesky =
    let factor (matrix: float[][]) : PivotedCholesky =
        let cholesky = PivotedCholesky(matrix.Length, Pivoting.LastFirst)
        cholesky.Factor(Array.concat matrix, Array.init matrix.Length (fun i -> matrix[i][i]))
        cholesky

    /// The upper triangular C with CCᵀ = covariance. A direction with no variance of its own gets a zero column.
    let upperRoot (covariance: float[][]) : float[][] = (factor covariance).UpperRoot()

    /// The symmetric root of the covariance that is nearest to a symmetric matrix: its negative eigenvalues become
    /// zero.
    let positivePart (matrix: float[][]) : float[][] =
        let found = CreateMatrix.DenseOfRowArrays(matrix).Evd Symmetricity.Symmetric
        let roots = found.D.Map(fun value -> sqrt (max 0.0 value))
        (found.EigenVectors * roots).TransposeAndMultiply(found.EigenVectors).ToRowArrays()
