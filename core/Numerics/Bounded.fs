namespace Longevity.Core

/// The small quadratic programme inside each step of a calibration.
module internal Bounded =
    /// Solves matrix x = target for a positive semi-definite matrix, scaled to a unit diagonal. A slight ridge
    /// keeps the answer finite where rows repeat one another; a row of zeros gets x = 0.
    let solve (matrix: float[][]) (target: float[]) : float[] =
        let size = target.Length
        let scales = Array.init size (fun i -> if matrix[i][i] > 0.0 then 1.0 / sqrt (matrix[i][i]) else 0.0)
        let scaled =
            Matrix.init size size (fun i j -> if i = j then 1.0 + 4e-12 else scales[i] * scales[j] * matrix[i][j])
        let x = Array.map2 (*) scales target
        (Cholesky.factor scaled).Solve(x, Array.zeroCreate size)
        Array.map2 (*) scales x

    /// Solves the rows and columns that are listed, and leaves zero in the others.
    let solveAmong (rows: int[]) (matrix: float[][]) (target: float[]) : float[] =
        let solved =
            solve
                (Matrix.init rows.Length rows.Length (fun i j -> matrix[rows[i]][rows[j]]))
                (Array.map (Array.get target) rows)
        let x = Array.zeroCreate target.Length
        rows |> Array.iteri (fun i row -> x[row] <- solved[i])
        x

    /// The multipliers x for which each entry of matrix x lies between its bounds: at the low one where x is
    /// positive, and at the high one where it is negative. Pivots on the first broken row (Murty, 1974).
    let multipliers (matrix: float[][]) (low: float[]) (high: float[]) : float[] =
        let rows = Array.init low.Length id
        // 1 holds a row at its low bound, -1 at its high one, and 0 leaves it free.
        let rec pivot (sides: int[]) (rounds: int) : float[] =
            let bounds = rows |> Array.map (fun i -> if sides[i] > 0 then low[i] else high[i])
            let x = solveAmong (rows |> Array.filter (fun i -> sides[i] <> 0)) matrix bounds
            let reached = Matrix.apply matrix x
            let due (i: int) : int =
                if low[i] = high[i] then 1
                elif sides[i] <> 0 then (if float sides[i] * x[i] < 0.0 then 0 else sides[i])
                elif reached[i] < low[i] then 1
                elif reached[i] > high[i] then -1
                else 0
            match rows |> Array.tryFind (fun i -> due i <> sides[i]) with
            | Some i when rounds < 100 * rows.Length -> pivot (Array.updateAt i (due i) sides) (rounds + 1)
            | _ -> x
        pivot (rows |> Array.map (fun i -> if low[i] = high[i] then 1 else 0)) 0
