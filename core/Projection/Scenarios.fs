namespace Longevity.Core

open System

/// How many scenarios are drawn, and which.
type Simulation =
    {
        /// From 100 to 10,000,000.
        Paths: int
        /// The same seed gives the same scenarios.
        Seed: int
    }

/// Settings for simulation.
[<RequireQualifiedAccess>]
module Simulation =
    /// 10,000 paths from seed 1.
    let defaults: Simulation = { Paths = 10_000; Seed = 1 }

    let internal check (simulation: Simulation) : Result<unit, Problem> =
        Check.whole "paths" 100 10_000_000 simulation.Paths

/// Runs scenarios, a block of paths at a time, and keeps only what is computed from them.
module internal Scenarios =
    /// Blocks are dealt into at most this many batches, whatever the threads, so that sums keep their order.
    [<Literal>]
    let Batches = 64

    /// `start` makes a worker that takes the batch, the first path, the number of paths and the q of each block.
    let run
        (work: Work)
        (simulation: Simulation)
        (projected: RateScenarios)
        (start: unit -> int -> int -> int -> Block -> unit)
        : unit =
        let blocks = (simulation.Paths + RateScenarios.Width - 1) / RateScenarios.Width
        let each = (blocks + Batches - 1) / Batches
        Work.run work ((blocks + each - 1) / each) (fun () ->
            let fill, visit = projected.Draw simulation.Seed, start ()
            let q = Block(projected.Count, RateScenarios.Width)
            fun batch ->
                for block in batch * each .. min blocks ((batch + 1) * each) - 1 do
                    work.Cancellation.ThrowIfCancellationRequested()
                    fill block q
                    let first = block * RateScenarios.Width
                    visit batch first (min RateScenarios.Width (simulation.Paths - first)) q)

    /// Each row of a figure, on every path. `start` makes a worker that computes the rows from the q of a block.
    let collect
        (work: Work)
        (simulation: Simulation)
        (projected: RateScenarios)
        (rows: int)
        (start: unit -> Block -> Block -> unit)
        : float[][] =
        let values = Array.init rows (fun _ -> Array.zeroCreate<float> simulation.Paths)
        run work simulation projected (fun () ->
            let compute, figures = start (), Block(rows, RateScenarios.Width)
            fun _ first count q ->
                compute q figures
                for row in 0 .. rows - 1 do
                    Array.blit figures.Data (row * RateScenarios.Width) values[row] first count)
        values

    /// The mean of each row of a figure, with each path's probability or with equal ones.
    let means
        (work: Work)
        (simulation: Simulation)
        (projected: RateScenarios)
        (weights: float[] option)
        (rows: int)
        (compute: Block -> Block -> unit)
        : float[] =
        let sums = Matrix.init Batches rows (fun _ _ -> 0.0)
        let equal = Array.create RateScenarios.Width (1.0 / float simulation.Paths)
        run work simulation projected (fun () ->
            let figures = Block(rows, RateScenarios.Width)
            fun batch first count q ->
                compute q figures
                let source, offset =
                    match weights with
                    | Some given -> given, first
                    | None -> equal, 0
                for row in 0 .. rows - 1 do
                    let shares = ReadOnlySpan<float>(source, offset, count)
                    let sum = Row.Dot(figures.Read(row).Slice(0, count), shares)
                    sums[batch][row] <- sums[batch][row] + sum)
        Array.init rows (fun row -> sums |> Array.sumBy (fun batch -> batch[row]))

    /// Nodes for the distribution of a figure, tilted by exp(tilt * figure). None where quadrature cannot reach it.
    let nodes (projected: RateScenarios) (tilt: float) (figure: Block -> float[]) : Nodes option =
        let ofPart (part: Factors) : Nodes option =
            let evaluate (normals: Block) : float[] =
                let inChunk (first: int) : float[] =
                    let chunk = Block(normals.Rows, min (4 * RateScenarios.Width) (normals.Width - first))
                    for row in 0 .. chunk.Rows - 1 do
                        normals.Read(row).Slice(first, chunk.Width).CopyTo(chunk.Row row)
                    let q = Block(projected.Count, chunk.Width)
                    part.Rates chunk q
                    figure q
                Array.collect inChunk [| 0 .. 4 * RateScenarios.Width .. normals.Width - 1 |]
            Quadrature.nodes part.Size tilt evaluate
        match projected.Factors.Value with
        | None -> None
        | Some [ part ] -> ofPart part
        | Some parts ->
            let each = parts |> List.choose (fun part -> ofPart part |> Option.map (fun nodes -> part.Weight, nodes))
            if each.Length < parts.Length then
                None
            else
                Some
                    { LogWeights =
                        [| for weight, nodes in each do
                               for w in nodes.LogWeights -> w + log weight |]
                      Values =
                        [| for _, nodes in each do
                               yield! nodes.Values |] }
