namespace Longevity.Core

/// The terms of a sequence, from a function that makes any number of its first ones. They are kept, so a look-up is
/// cheap; threads that race only repeat the same work.
[<Sealed>]
type internal Sequence<'T>(make: int -> 'T[]) =
    [<VolatileField>]
    let mutable made: 'T[] = [||]

    member _.Item
        with get (position: int): 'T =
            let mutable terms = made
            if position >= terms.Length then
                terms <- make (max 32 (2 * position))
                made <- terms
            terms[position]

/// One index with its process estimated on a window, and filtered up to the origin.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal IndexProcess =
    {
        Fit: ArimaFit
        Regression: Regression
        /// The series first, and then each trend.
        Filtered: Filtered
    }

/// Turns the processes of single indices into their joint model.
module internal IndexProcess =
    /// `window` gives the places in the series that estimate the trends; the series ends in the origin year.
    let create (fit: ArimaFit) (window: IntRange) (weights: float[]) (series: float[]) : IndexProcess =
        let trends = Kalman.trends fit.Arma.Differences fit.TrendCount series.Length 0
        let cut (values: float[]) : float[] = Array.sub values window.First window.Count
        { Fit = fit
          Regression = Kalman.regress fit.Arma fit.Autocovariances (cut weights) (Array.map cut trends) (cut series)
          Filtered = Kalman.filter fit.Arma fit.Autocovariances weights (Array.append [| series |] trends) }

    /// The expected values from the origin on, given the coefficients of the trends.
    let path (index: IndexProcess) (coefficients: float[]) : Sequence<float> =
        let arma, states = index.Fit.Arma, index.Filtered.States
        let state = Array.copy states[0]
        coefficients
        |> Array.iteri (fun k value -> Kernel.addScaled -value states[k + 1] 0 state 0 state.Length)
        Sequence(fun length ->
            let values = Arma.extend (Arma.integrated arma) (fun _ -> 0.0) state length
            for k in 0 .. coefficients.Length - 1 do
                for time in 0 .. length - 1 do
                    values[time] <- values[time] + coefficients[k] * Kalman.trend arma.Differences k time
            values)

    /// One index's transition, its response to an innovation and the columns of its starting error, for an innovation
    /// variance of 1. The errors in the trends' coefficients follow the ARIMA state, if they are carried.
    let private system (uncertain: bool) (index: IndexProcess) : float[][] * float[] * float[][] =
        let arma = index.Fit.Arma
        let size, ar = Kalman.stateSize arma, Arma.integrated arma
        let extra = if uncertain then index.Fit.TrendCount else 0
        let transition =
            Matrix.init (size + extra) (size + extra) (fun row column ->
                if row < size - 1 then (if column = row + 1 then 1.0 else 0.0)
                elif row >= size then (if column >= row then 1.0 else 0.0)
                elif column = size then 1.0 - Array.sum arma.Ar
                elif column < size && size - 1 - column < ar.Length then ar[size - 1 - column]
                else 0.0)
        let cleaned =
            index.Filtered.Uncertainty
            |> Array.map (Array.map (fun entry -> if abs entry < 1e-11 then 0.0 else entry))
        let stateRoot, trendRoot = Cholesky.upperRoot cleaned, Cholesky.upperRoot index.Regression.Covariance
        let ofState (column: int) =
            Array.init (size + extra) (fun row -> if row < size then stateRoot[row][column] else 0.0)
        let ofTrend (column: int) =
            let errors = Array.init extra (fun k -> trendRoot[k][column])
            let unseen (row: int) =
                Array.init extra (fun k -> Kalman.trend arma.Differences k row - index.Filtered.States[k + 1][row])
            Array.append (Array.init size (unseen >> Matrix.dot errors)) errors
        let starts = Array.append (Array.init extra ofTrend) (Array.init size ofState)
        transition, Array.append (Arma.responses arma size) (Array.zeroCreate extra), starts

    let private stack
        (origin: int)
        (uncertain: bool)
        (root: float[][])
        (indices: IndexProcess[])
        (coefficients: float[][])
        : PeriodProcess =
        let transitions, responses, starts = indices |> Array.map (system uncertain) |> Array.unzip3
        let states =
            [| for i in 0 .. indices.Length - 1 -> struct (i, 0)
               for i in 0 .. indices.Length - 1 do
                   for row in 1 .. responses[i].Length - 1 -> struct (i, row) |]
        let errors =
            [| for k in 0 .. (starts |> Array.map Array.length |> Array.max) - 1 do
                   for j in 0 .. indices.Length - 1 do
                       let column =
                           states
                           |> Array.map (fun (struct (i, row)) ->
                               if k < starts[i].Length then root[i][j] * starts[i].[k].[row] else 0.0)
                       if column |> Array.exists (fun entry -> entry <> 0.0) then
                           column |]
        let paths = Array.map2 path indices coefficients
        { Origin = origin
          Mean = fun year -> paths |> Array.map (fun path -> path[year - origin])
          Transition =
            states
            |> Array.map (fun (struct (i, row)) ->
                states
                |> Array.map (fun (struct (j, column)) -> if i = j then transitions[i].[row].[column] else 0.0))
          Shock = states |> Array.map (fun (struct (i, row)) -> root[i] |> Array.map ((*) (responses[i][row])))
          Start = Matrix.init states.Length errors.Length (fun state error -> errors[error][state])
          Owners = states |> Array.map (fun (struct (i, _)) -> i)
          WithDriftError = None }

    /// The joint model. `root` is the upper triangular root of the innovations' covariance, which also correlates
    /// the indices' starting errors.
    let join
        (origin: int)
        (uncertain: bool)
        (root: float[][])
        (indices: IndexProcess[])
        (coefficients: float[][])
        : PeriodProcess =
        { stack origin uncertain root indices coefficients with
            WithDriftError = if uncertain then None else Some(lazy stack origin true root indices coefficients) }
