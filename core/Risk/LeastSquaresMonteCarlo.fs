namespace Longevity.Core

open System

/// What is left to pay, as it would be expected on each path at each later date. It comes from a regression across
/// the paths (Longstaff and Schwartz, 2001) on what is known by then: the last two years' payments, which show the
/// survivors, and the last year's rates at a few ages, which show the indices.
module internal LeastSquaresMonteCarlo =
    /// What is known on each of some paths at one date, and what is left to pay on them.
    [<NoEquality; NoComparison>]
    type private Observed = { Features: float[][]; Left: float[] }

    /// The slopes of a least-squares fit on one set of paths, applied to another about that one's own means.
    let private fitted (training: Observed) (paths: Observed) : float[] =
        let varies (k: int) = Sample.deviation training.Features[k] > 1e-9 * abs training.Features.[k].[0]
        let used = [| 0 .. training.Features.Length - 1 |] |> Array.filter varies
        let centred (each: Observed) = used |> Array.map (Array.get each.Features >> Sample.centred)
        let features = centred training
        let slopes = Bounded.solve (Matrix.timesTransposed features features) (Matrix.apply features training.Left)
        let fit = Array.create paths.Left.Length (Sample.mean paths.Left)
        Array.iter2
            (fun slope (feature: float[]) -> Row.AddScaled(slope, ReadOnlySpan feature, Span fit))
            slopes
            (if obj.ReferenceEquals(training, paths) then features else centred paths)
        fit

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

    /// The sum of ln q over each band, on every path. The scenarios hold the bands for one year after another.
    let private logarithms (market: Market) (bands: Cell[][]) (years: int) (projected: RateScenarios) : float[][] =
        let rows = Array.init (years * bands.Length) (fun row -> Array.create bands[row % bands.Length].Length row)
        let rowOf = Array.concat rows
        Scenarios.collect (Work.quiet market.Work) market.Simulation projected rows.Length (fun () q sums ->
            Numerics.Tensors.TensorPrimitives.Max<float>(ReadOnlySpan q.Data, 1e-12, Span q.Data)
            Row.Log(ReadOnlySpan q.Data, Span q.Data)
            Array.Clear sums.Data
            for cell in 0 .. q.Rows - 1 do
                Row.AddScaled(1.0, q.Read cell, sums.Row rowOf[cell]))

    /// Calls `visit` for each time t from 0, with each path's expectation then of the present values from year t on.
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
            let left = Array.reduce (Array.map2 (+)) values
            fun times projected ->
                let rates =
                    projected |> Option.map (choose >> logarithms market state times.Length) |> Option.defaultValue [||]
                fun t ->
                    Row.AddScaled(-1.0, ReadOnlySpan values[t - 1], Span left)
                    let seen = Array.sub rates ((t - times[0]) * state.Length) state.Length
                    { Features = Array.append values[max 0 (t - 2) .. t - 1] seen; Left = left }
        let uncertain (projected: RateScenarios) = defaultArg (RateScenarios.withDriftError projected) projected
        let real, training = follower byYear id, withDriftError |> Option.map (fun values -> follower values uncertain)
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
                    visit t (fitted (trainingAt |> Option.map (fun at -> at t) |> Option.defaultValue paths) paths))
        visit 0 (Array.create byYear[0].Length (byYear |> Array.sumBy Sample.mean))
        Array.chunkBySize 16 [| 1 .. byYear.Length - 1 |] |> Check.all visitAll
