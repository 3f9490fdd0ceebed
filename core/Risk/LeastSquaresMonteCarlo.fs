namespace Longevity.Core

open System

/// What is left to pay, as it would be expected on each path at each later date. It comes from a regression across
/// the paths (Longstaff and Schwartz, 2001) on what is known by then: the last two years' payments, which show the
/// survivors, and the last year's rates at a few ages, which show the indices.
module internal LeastSquaresMonteCarlo =
    /// What is known on each of some paths at one date, and what is left to pay on them.
    [<NoEquality; NoComparison>]
    type private Observed = { Features: float[][]; Left: float[] }

    /// Finds the slopes of a least-squares fit on one set of paths, and applies them to another about that one's own
    /// means. The fitted values go into `fit`.
    let private fitInto (fit: float[]) (training: Observed) (paths: Observed) : unit =
        let varies (k: int) = Sample.deviation training.Features[k] > 1e-9 * abs training.Features.[k].[0]
        let used = [| 0 .. training.Features.Length - 1 |] |> Array.filter varies
        let features = used |> Array.map (Array.get training.Features)
        let means, meanLeft = Array.map Sample.mean features, Sample.mean training.Left
        let product (i: int) (other: float[]) (mean: float) : float =
            Row.DotAbout(ReadOnlySpan features[i], means[i], ReadOnlySpan other, mean)
        let lower = Array.init used.Length (fun i -> Array.init (i + 1) (fun j -> product i features[j] means[j]))
        let slopes =
            Bounded.solve
                (Matrix.init used.Length used.Length (fun i j -> lower[max i j][min i j]))
                (Array.init used.Length (fun i -> product i training.Left meanLeft))
        Array.fill fit 0 fit.Length 0.0
        for i in 0 .. used.Length - 1 do
            Row.AddScaled(slopes[i], ReadOnlySpan paths.Features[used[i]], Span fit)
        Row.Shift(Sample.mean paths.Left - Sample.mean fit, ReadOnlySpan fit, Span fit)

    /// The bands of cells, in the valuation year, that stand for the state of the populations which the cells read.
    /// Three ages show the indices of a Gaussian model. Elsewhere each age may have shocks of its own, so all are read.
    let private witnesses (market: Market) (cells: Cell[]) : Cell[][] =
        [| for population, own in Array.groupBy (fun (cell: Cell) -> cell.Population) cells do
               let youngest = (own |> Array.minBy _.Age).Age
               let oldest = max youngest (min 100 (own |> Array.maxBy _.Age).Age)
               let bands =
                   if market.Projection.Gaussian.IsSome then
                       Array.distinct [| for k in 0..2 -> [| min (youngest + 12 * k) oldest |] |]
                   else
                       Array.splitInto 6 [| youngest..oldest |]
               for ages in bands ->
                   ages |> Array.map (fun age -> { Population = population; Age = age; Year = market.Year }) |]

    /// The years whose witnesses are held at once. Each run of years draws the indices again from the start, so a
    /// shorter run saves memory at a cost in time.
    let private yearsAtOnce (market: Market) : int = if market.Simulation.Paths > 50_000 then 8 else 16

    /// Writes the sum of ln q over each band, on every path. The scenarios hold the bands for one year after another.
    let private logarithms (market: Market) (bands: Cell[][]) (sums: float[][]) (projected: RateScenarios) : unit =
        let rowOf = Array.concat (Array.init sums.Length (fun row -> Array.create bands[row % bands.Length].Length row))
        for row in sums do
            Array.Clear row
        Scenarios.run (Work.quiet market.Work) market.Simulation projected (fun () _ first count q ->
            for cell in 0 .. q.Rows - 1 do
                Row.AddScaledLog(1.0, 1e-12, q.Read(cell).Slice(0, count), sums[rowOf[cell]].AsSpan(first, count)))

    /// Calls `visit` for each time t from 0, with each path's expectation then of the present values from year t on.
    /// The array is used again for the next time, so `visit` may change it but must not keep it.
    ///
    /// `withDriftError` has the same present values on paths that also carry the error in the estimated drift. There,
    /// a path's past says something of its drift, so the slopes found on them estimate the drift again at each date.
    /// Without it, the drift stays as it was first estimated.
    let remaining
        (market: Market)
        (cells: Cell[])
        (byYear: float[][])
        (withDriftError: float[][] option)
        (visit: int -> float[] -> unit)
        : Result<unit, Problem> =
        // On a basis the model shows the trend. The level is not observed, and shows only in the payments.
        let trend =
            market.Projection.Basis
            |> Option.bind _.RiskFrom
            |> Option.map Projection.nearest
            |> Option.defaultValue market.Projection
        let state =
            if Projection.hasTrendRisk market.Projection then
                witnesses (Market.under trend market) cells
            else
                [||]
        /// Follows one set of paths through time. It takes a run of times, and the scenarios of their witnesses.
        let follower
            (values: float[][])
            (choose: RateScenarios -> RateScenarios)
            : int[] -> RateScenarios option -> int -> Observed =
            let left = Matrix.columnSums values
            let rates = Array.init (yearsAtOnce market * state.Length) (fun _ -> Array.zeroCreate left.Length)
            fun times projected ->
                projected
                |> Option.iter (choose >> logarithms market state (Array.take (times.Length * state.Length) rates))
                fun t ->
                    Row.AddScaled(-1.0, ReadOnlySpan values[t - 1], Span left)
                    let seen = Array.sub rates ((t - times[0]) * state.Length) state.Length
                    { Features = Array.append values[max 0 (t - 2) .. t - 1] seen; Left = left }
        let uncertain (projected: RateScenarios) = defaultArg (RateScenarios.withDriftError projected) projected
        let real, training = follower byYear id, withDriftError |> Option.map (fun values -> follower values uncertain)
        let fit = Array.create byYear[0].Length (byYear |> Array.sumBy Sample.mean)
        let visitAll (times: int[]) : Result<unit, Problem> =
            let seen =
                times
                |> Array.collect (fun t ->
                    Array.concat state |> Array.map (fun cell -> { cell with Year = market.Year + t - 1 }))
            (if seen.Length = 0 then Ok None else Projection.read trend seen |> Result.map Some)
            |> Result.map (fun projected ->
                let realAt, trainingAt =
                    real times projected, training |> Option.map (fun follow -> follow times projected)
                for t in times do
                    let paths = realAt t
                    fitInto fit (trainingAt |> Option.map (fun at -> at t) |> Option.defaultValue paths) paths
                    visit t fit)
        visit 0 fit
        Array.chunkBySize (yearsAtOnce market) [| 1 .. byYear.Length - 1 |] |> Check.all visitAll
