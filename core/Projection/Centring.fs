namespace Longevity.Core

open System
open System.Collections.Concurrent
open System.Runtime.CompilerServices

/// Puts a model's scenarios around a table. The model's forces of mortality are scaled by one factor for each age and
/// year, so that each cohort's expected survival from the valuation year is the table's.
///
/// A first factor matches the central path to the table. The expected survival is then found on the very paths that
/// will be priced, and each factor is corrected by the ratio of the table's force to the one that this implies.
module internal Centring =
    /// A correction leaves a few hundredths of the gap in survival that it closes, so one this small is the last.
    [<Literal>]
    let private SmallGap = 0.003

    [<Literal>]
    let private MostPasses = 20

    /// By population and year of birth: the corrections along a cohort, from its first year on.
    type Corrections = ConcurrentDictionary<struct (Population * int), float[]>

    /// The standard normals that set the level of a block of paths.
    let levelNormals (seed: int) (block: int) : float[] =
        let normals = Array.zeroCreate RateScenarios.Width
        RandomStream(seed, Purpose.Level, 0, block).Normals(Span normals)
        normals

    /// The ages at which both the table and the model have rates. Past the model's last, that age's shocks serve.
    let covered (basis: BasisParts) (population: Population) : IntRange =
        let own = basis.Table.Covered population
        match basis.RiskFrom with
        | Some model -> { own with First = max own.First (model.Covered population).First }
        | None -> own

    let private uncentred (basis: BasisParts) (cells: Cell[]) : Result<RateScenarios, Problem> =
        match basis.RiskFrom with
        | Some model -> (Projection.nearest model).Modelled cells
        | None -> basis.Table.Modelled cells

    /// Multiplies the force of each q by a factor and by its path's level.
    [<MethodImpl(Elementary.Loop)>]
    let private scaleForces (factor: float) (levels: float[]) (q: Span<float>) : unit =
        let one, scale = Lanes.all 1.0, Lanes.all factor
        let inline scaled (rate: Eight) (level: Eight) : Eight =
            one
            - Elementary.exp (scale * Elementary.ln (Elementary.atLeast (Lanes.all 1e-16) (one - rate)) * level)
        Elementary.map2 scaled (Span.op_Implicit q) (ReadOnlySpan levels) q

    /// Multiplies each cell's force by its factor, and a book's also by each path's level. A factor of infinity is
    /// certain death.
    let private scaleInPlace (cells: Cell[]) (factors: float[]) (levels: float[]) (q: Block) : unit =
        let ones = Array.create q.Width 1.0
        for cell in 0 .. cells.Length - 1 do
            if Double.IsPositiveInfinity factors[cell] then
                q.Row(cell).Fill 1.0
            else
                let own = if levels.Length > 0 && cells[cell].Population.IsBook then levels else ones
                scaleForces factors[cell] own (q.Row cell)

    /// The scenarios of some cells, with their central path on the table's times a correction for each.
    let private scaled (basis: BasisParts) (cells: Cell[]) (corrections: float[]) : Result<RateScenarios, Problem> =
        let hasLevel = basis.LevelRisk > 0.0 && cells |> Array.exists _.Population.IsBook
        let factor (table: float) (central: float) (correction: float) : float =
            if table >= 1.0 then infinity else correction * Rates.mOfQ table / max 1e-300 (Rates.mOfQ central)
        result {
            let! table = basis.Table.Modelled cells
            let! source = uncentred basis cells
            let factors = Array.map3 factor table.Central.Value source.Central.Value corrections
            let draw (unscaled: int -> int -> Block -> unit) (seed: int) : int -> Block -> unit =
                let fill = unscaled seed
                fun block target ->
                    fill block target
                    let levels =
                        if hasLevel then
                            levelNormals seed block |> Array.map (fun z -> exp (basis.LevelRisk * z))
                        else
                            [||]
                    scaleInPlace cells factors levels target
            let moved =
                source
                |> RateScenarios.map cells.Length (fun given target ->
                    given.Data.CopyTo(target.Data, 0)
                    scaleInPlace cells factors [||] target)
            // The news is the year after the model's own data, whatever the table's base year.
            let fromModelData (update: int -> int -> Factors list) (firstNew: int) : int -> Factors list =
                let own = 1 + (defaultArg basis.RiskFrom basis.Table).LastYear
                (+) (own - firstNew) >> update own
            return
                { moved with
                    Draw = draw source.Draw
                    DrawWithDriftError = Option.map draw source.DrawWithDriftError
                    Factors = if hasLevel then lazy None else moved.Factors
                    OneYearUpdate = Option.map fromModelData moved.OneYearUpdate
                    Warnings = table.Warnings }
        }

    /// Corrects one cohort's factors from a place on. Gives the first place that needs another pass, if any does. A
    /// place depends only on those before it, so a cohort has the same factors however far it is followed.
    let private correct (target: float[]) (reached: float[]) (from: int) (corrections: float[]) : int option =
        let force (curve: float[]) (k: int) = log ((if k = 0 then 1.0 else curve[k - 1]) / curve[k])
        for k in from .. corrections.Length - 1 do
            let ratio = force target k / force reached k
            if Double.IsFinite ratio && ratio > 0.0 then
                corrections[k] <- corrections[k] * ratio
        seq { from .. target.Length - 1 } |> Seq.tryFind (fun k -> abs (reached[k] - target[k]) > SmallGap)

    /// The corrections along each of some cohorts.
    let private solve
        (work: Work)
        (simulation: Simulation)
        (basis: BasisParts)
        (runs: Cell[][])
        : Result<float[][], Problem> =
        let corrections = runs |> Array.map (fun run -> Array.create run.Length 1.0)
        let rec pass (targets: float[][]) (left: int) (unsettled: (int * int)[]) : Result<float[][], Problem> =
            let picked (all: 'T[][]) : 'T[][] = unsettled |> Array.map (fst >> Array.get all)
            if unsettled.Length = 0 then
                Ok corrections
            elif left = 0 then
                Error(
                    NotConverged(
                        "Centring the scenarios on the table",
                        "they are too widely spread; choose a less volatile model"
                    )
                )
            else
                scaled basis (Array.concat (picked runs)) (Array.concat (picked corrections))
                |> Result.bind (fun projected ->
                    Projection.expectedSurvival work simulation (picked runs) projected
                    |> Array.map2
                        (fun (run, from) reached ->
                            correct targets[run] reached from corrections[run] |> Option.map (fun next -> run, next))
                        unsettled
                    |> Array.choose id
                    |> pass targets (left - 1))
        Projection.survivals work simulation basis.Table runs
        |> Result.bind (fun targets -> pass targets MostPasses (Array.init runs.Length (fun run -> run, 0)))

    /// The centred scenarios of some cells. Cohorts are followed from a year, and `known` keeps what has been found for
    /// that year and that simulation.
    let read
        (work: Work, simulation: Simulation, fromYear: int)
        (known: Corrections)
        (basis: BasisParts)
        (cells: Cell[])
        : Result<RateScenarios, Problem> =
        let cohortOf (cell: Cell) = struct (cell.Population, cell.Year - cell.Age)
        let place (cell: Cell) : int =
            min (cell.Year - max fromYear basis.Table.Origin) (cell.Age - (covered basis cell.Population).First)
        let oldest = cells |> Array.groupBy cohortOf |> Array.map (snd >> Array.maxBy _.Year)
        let held =
            dict [ for cell in oldest -> cohortOf cell, known.GetOrAdd(cohortOf cell, [||]) ]
            |> Collections.Generic.Dictionary
        let missing = oldest |> Array.filter (fun cell -> place cell >= held[cohortOf cell].Length)
        let runTo (last: Cell) : Cell[] =
            [| for back in place last .. -1 .. 0 -> { last with Age = last.Age - back; Year = last.Year - back } |]
        (if missing.Length = 0 then Ok [||] else solve work simulation basis (Array.map runTo missing))
        |> Result.bind (fun found ->
            for cell, corrections in Array.zip missing found do
                held[cohortOf cell] <- corrections
                known[cohortOf cell] <- corrections
            let correction (cell: Cell) = if place cell < 0 then 1.0 else held[cohortOf cell][place cell]
            scaled basis cells (Array.map correction cells))
