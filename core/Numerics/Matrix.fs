namespace Longevity.Core

/// Small dense matrices, as arrays of rows. At these sizes a library call costs more than the arithmetic.
module internal Matrix =
    let init (rows: int) (columns: int) (entry: int -> int -> float) : float[][] =
        Array.init rows (fun row -> Array.init columns (entry row))

    let identity (size: int) : float[][] = init size size (fun row column -> if row = column then 1.0 else 0.0)

    let dot (left: float[]) (right: float[]) : float =
        if left.Length >= 100 then
            Row.Dot(System.ReadOnlySpan left, System.ReadOnlySpan right)
        else
            let mutable sum = 0.0
            for i in 0 .. left.Length - 1 do
                sum <- sum + left[i] * right[i]
            sum

    let apply (matrix: float[][]) (vector: float[]) : float[] = Array.map (dot vector) matrix

    /// left * rightᵀ
    let timesTransposed (left: float[][]) (right: float[][]) : float[][] = Array.map (apply right) left

    /// The sum of one or more rows.
    let columnSums (rows: float[][]) : float[] =
        let sums = Array.copy rows[0]
        for row in 1 .. rows.Length - 1 do
            Row.AddScaled(1.0, System.ReadOnlySpan rows[row], System.Span sums)
        sums
