namespace Longevity.Core

/// The q of some cells as a function of a few independent standard normals.
[<NoEquality; NoComparison>]
type internal Factors =
    {
        /// The probability of this part of a mixture.
        Weight: float
        Size: int
        /// From a row for each normal to a row for each cell.
        Rates: Block -> Block -> unit
    }

/// The future q of a list of cells: their central path, their scenarios, and what else the projection can give.
[<NoEquality; NoComparison>]
type internal RateScenarios =
    {
        Count: int
        /// The q on the path with no shocks.
        Central: Lazy<float[]>
        /// From a seed to a worker, with buffers of its own, that fills a numbered block of paths.
        Draw: int -> int -> Block -> unit
        /// The same paths with the error in the estimated drift added. None where there is none to add.
        DrawWithDriftError: (int -> int -> Block -> unit) option
        /// The whole distribution, where quadrature can reach it.
        Factors: Lazy<Factors list option>
        /// The central path as a year's data would move it, with the drift estimated again. It takes the first year
        /// after the data, and then the year that brings the news; those in between have brought none. None for
        /// scenarios that come with no model.
        OneYearUpdate: (int -> int -> Factors list) option
        Warnings: string list
    }

/// Builds scenarios from others.
module internal RateScenarios =
    /// Paths in a block. Random numbers are addressed by block, so this is part of every simulated result.
    [<Literal>]
    let Width = 256

    let private repeat (q: float[]) (target: Block) : unit =
        for cell in 0 .. q.Length - 1 do
            target.Row(cell).Fill q[cell]

    let certain (q: float[]) : RateScenarios =
        let factors = [ { Weight = 1.0; Size = 0; Rates = fun _ target -> repeat q target } ]
        { Count = q.Length
          Central = lazy q
          Draw = fun _ _ target -> repeat q target
          DrawWithDriftError = None
          Factors = lazy Some factors
          OneYearUpdate = Some(fun _ _ -> factors)
          Warnings = [] }

    let warn (warnings: string list) (projected: RateScenarios) : RateScenarios =
        { projected with Warnings = projected.Warnings @ warnings }

    /// The same scenarios, which also carry the error in the estimated drift. None where there is none to add.
    let withDriftError (projected: RateScenarios) : RateScenarios option =
        projected.DrawWithDriftError
        |> Option.map (fun draw -> { projected with Draw = draw; DrawWithDriftError = None })

    /// Draws from several sets of scenarios with their drifts' errors added. None where they have none to add.
    let drawWithDriftError
        (draw: RateScenarios[] -> int -> int -> Block -> unit)
        (joined: RateScenarios[])
        : (int -> int -> Block -> unit) option =
        if joined |> Array.exists _.DrawWithDriftError.IsSome then
            Some(draw (joined |> Array.map (fun projected -> defaultArg (withDriftError projected) projected)))
        else
            None

    /// The one-year update of several sets of scenarios together, from a way to join theirs. None if any has none.
    let joinUpdates
        (join: Factors list[] -> Factors list)
        (sets: RateScenarios[])
        : (int -> int -> Factors list) option =
        let each = sets |> Array.choose _.OneYearUpdate
        let update (firstNew: int) : int -> Factors list =
            let prepared = each |> Array.map (fun update -> update firstNew)
            fun year -> join (prepared |> Array.map (fun update -> update year))
        if each.Length = sets.Length then Some update else None

    /// Scenarios of `count` cells whose q follow, path by path, from several given sets.
    /// The sets must share their random shocks.
    let combine (count: int) (joined: RateScenarios[]) (compute: Block[] -> Block -> unit) : RateScenarios =
        let blocks (width: int) = joined |> Array.map (fun projected -> Block(projected.Count, width))
        let join (parts: Factors list[]) : Factors list =
            List.transpose parts
            |> List.map (fun each ->
                { Weight = each.Head.Weight
                  Size = each |> List.map _.Size |> List.max
                  Rates =
                    fun normals target ->
                        let given = blocks target.Width
                        each |> List.iteri (fun i part -> part.Rates normals given[i])
                        compute given target })
        let central () : float[] =
            let target = Block(count, 1)
            compute (joined |> Array.map (fun projected -> Block.OfPath projected.Central.Value)) target
            target.Data
        let draw (sources: RateScenarios[]) (seed: int) : int -> Block -> unit =
            let workers = sources |> Array.map (fun projected -> projected.Draw seed)
            let given = blocks Width
            fun block target ->
                workers |> Array.iteri (fun i fill -> fill block given[i])
                compute given target
        { Count = count
          Central = lazy central ()
          Draw = draw joined
          DrawWithDriftError = drawWithDriftError draw joined
          // Each set chooses its own normals, so those of two cannot be joined.
          Factors =
            lazy (if joined.Length = 1 then joined[0].Factors.Value |> Option.map (fun f -> join [| f |]) else None)
          OneYearUpdate = joinUpdates join joined
          Warnings = joined |> List.ofArray |> List.collect _.Warnings }

    let map (count: int) (compute: Block -> Block -> unit) (projected: RateScenarios) : RateScenarios =
        combine count [| projected |] (fun given target -> compute given[0] target)

    /// Multiplies each cell's q below 1 by its factor, up to 1.
    let scale (factors: float[]) (projected: RateScenarios) : RateScenarios =
        projected
        |> map projected.Count (fun given target ->
            let source, scaled, width = given.Data, target.Data, target.Width
            for cell in 0 .. factors.Length - 1 do
                for i in cell * width .. (cell + 1) * width - 1 do
                    scaled[i] <- Rates.multiplied factors[cell] source[i])

    /// Reads the cells that have no known q, and fills in the others.
    let around
        (known: float option[])
        (cells: Cell[])
        (read: Cell[] -> Result<RateScenarios, Problem>)
        : Result<RateScenarios, Problem> =
        let merge (given: Block) (target: Block) : unit =
            let mutable next = 0
            for cell in 0 .. known.Length - 1 do
                match known[cell] with
                | Some q -> target.Row(cell).Fill q
                | None ->
                    given.Read(next).CopyTo(target.Row cell)
                    next <- next + 1
        if Array.forall Option.isNone known then
            read cells
        elif Array.forall Option.isSome known then
            Ok(certain (Array.map Option.get known))
        else
            read
                [| for i in 0 .. cells.Length - 1 do
                       if known[i].IsNone then
                           cells[i] |]
            |> Result.map (map cells.Length merge)
