namespace Longevity.Core

/// How one more year of data moves the expected period indices. The year reveals every shock since the last year
/// that had weight, and each index's drift is estimated again from its own history. For a given ARIMA process, the
/// Kalman filter with the drift's error in its state gives exactly that new estimate.
module internal TrendUpdate =
    /// The state's covariance a year later.
    let private advance (transition: float[][]) (noise: float[][]) (covariance: float[][]) : float[][] =
        let moved = Matrix.timesTransposed (Matrix.timesTransposed transition covariance) transition
        Array.map2 (Array.map2 (+)) moved noise

    /// The state's covariance once its first entries, the indices, are known.
    let private observe (indices: int) (before: float[][]) : float[][] =
        let size = before.Length
        let observeOne (covariance: float[][]) (index: int) : float[][] =
            let known = covariance[index]
            if known[index] > 1e-12 * before[index][index] then
                Matrix.init size size (fun row column ->
                    covariance[row][column] - known[row] * known[column] / known[index])
            else
                covariance
        Array.fold observeOne before [| 0 .. indices - 1 |]

    /// The state's covariance in each year from the origin on, just before that year's data. `firstNew` is the first
    /// year that brings any. `restrict` says which covariances the filter may use.
    let private forecastErrors
        (restrict: float[][] -> float[][])
        (period: PeriodProcess)
        (firstNew: int)
        : Sequence<float[][]> =
        let noise = restrict (Matrix.timesTransposed period.Shock period.Shock)
        let next (covariance: float[][]) (year: int) : float[][] =
            advance period.Transition noise (if year >= firstNew then observe period.Indices covariance else covariance)
        Sequence(fun length ->
            [| period.Origin .. period.Origin + length - 1 |]
            |> Array.scan next (restrict (Matrix.timesTransposed period.Start period.Start)))

    /// The moves that the data of one year brings, after that of each year from `firstNew` until then. The news is a
    /// standard normal for each index. The result is by normal, by year from the origin to `lastYear`, and by index.
    let moves (period: PeriodProcess) (firstNew: int) (lastYear: int) : int -> float[][][] =
        let learner =
            match period.WithDriftError with
            | Some uncertain -> uncertain.Value
            | None -> period
        let owners, indices, origin = learner.Owners, period.Indices, period.Origin
        let withinIndex: float[][] -> float[][] =
            Array.mapi (fun row -> Array.mapi (fun column entry -> if owners[row] = owners[column] then entry else 0.0))
        let surprises, errors = forecastErrors id period firstNew, forecastErrors withinIndex learner firstNew
        let carry (state: float[]) (_: int) : float[] = Matrix.apply learner.Transition state
        fun year ->
            let error = errors[year - origin]
            let perUnit (index: int) (covariance: float) =
                if error[index][index] > 0.0 then covariance / error[index][index] else 0.0
            // Only the first new year says anything of earlier ones, which had no weight or only part of it.
            let before (earlier: int) : float[] =
                Array.init indices (fun index ->
                    if year = firstNew then
                        perUnit
                            index
                            (Array.fold carry (errors[earlier - origin][index]) [| earlier + 1 .. year |]).[index]
                    else
                        0.0)
            let gain = owners |> Array.mapi (fun state index -> perUnit index (error[state][index]))
            let responses =
                Array.append
                    (Array.map before [| origin .. year - 1 |])
                    (Array.scan carry gain [| year + 1 .. lastYear |])
            let news = Cholesky.upperRoot (Matrix.init indices indices (fun i j -> surprises.[year - origin].[i].[j]))
            Array.init indices (fun normal ->
                responses
                |> Array.map (fun response -> Array.init indices (fun index -> response[index] * news[index][normal])))
