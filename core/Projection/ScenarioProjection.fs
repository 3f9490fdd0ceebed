namespace Longevity.Core

open System

/// Takes scenarios out of a projection, and makes projections from scenarios of your own. These have paths and nothing
/// else, so a method that needs a Gaussian model is unavailable on them, and they have no refits.
[<RequireQualifiedAccess>]
module ScenarioProjection =
    /// The rates of a projection's index on each path, for each sex if it has rates for each. From the year that the
    /// projection starts from they are the model's; earlier years have their observed rates.
    let simulate
        (work: Work)
        (simulation: Simulation)
        (ages: IntRange)
        (years: IntRange)
        (projection: Projection)
        : Result<ScenarioSet, Problem> =
        let sexes, used = Populations.sexes projection, Projection.simulationOf simulation projection
        let seen =
            Projection.valuedByDefault work used projection
            |> Projection.forPensions (float years.First) (float years.First)
        let ofSex (sex: Sex) : Result<Sex * PathStore, Problem> =
            let cells =
                [| for year in years.First .. years.Last do
                       for age in ages.First .. ages.Last ->
                           { Population = Population.Index sex; Age = age; Year = year } |]
            let store = PathStore()
            let keep (first: int) (count: int) (q: Block) () : unit =
                for row in 0 .. cells.Length - 1 do
                    for path in 0 .. count - 1 do
                        store.Add(first + path, cells[row].Age, cells[row].Year, q[row, path]) |> ignore
            Projection.read seen cells
            |> Result.map (fun projected ->
                Scenarios.run work used projected (fun () _ first count q -> lock store (keep first count q))
                sex, store)
        result {
            do! ScenarioSet.checkSize sexes.Length ages years used.Paths
            let! stores = traverse ofSex sexes
            return! ScenarioSet.ofStores (List.ofArray stores)
        }

    /// ln m, kept finite where q is 0 or 1.
    let private logForces (q: Block) (target: Block) : unit =
        for i in 0 .. q.Data.Length - 1 do
            target.Data[i] <- log (Rates.mOfQ (Math.Clamp(q.Data[i], 1e-12, 1.0 - 1e-12)))

    /// A projection whose first uncertain year follows `origin`. `draw` fills the blocks of paths of some cells, and
    /// the central path has the mean ln m of `paths` of them.
    let private ofPaths
        (model: string)
        (closure: Closure)
        (ages: IntRange, years: IntRange, origin: int)
        (paths: int)
        (draw: Cell[] -> int -> int -> Block -> unit)
        : Projection =
        let read (cells: Cell[]) : Result<RateScenarios, Problem> =
            // A year of age that began before the first year takes that year's rate.
            let within = cells |> Array.map (fun cell -> { cell with Year = max cell.Year years.First })
            let bare =
                { RateScenarios.certain (Array.zeroCreate cells.Length) with
                    Draw = draw within
                    Factors = lazy None
                    OneYearUpdate = None }
            let mean () : float[] =
                Scenarios.means Work.serial { Paths = paths; Seed = 0 } bare None cells.Length logForces
                |> Array.map (fun mean -> Rates.qOfM (exp mean))
                |> Array.map (fun q -> if q > 1.0 - 1e-11 then 1.0 else q)
            let last = (cells |> Array.maxBy _.Year).Year
            Check.that
                (last <= years.Last)
                "years"
                $"rates for %d{last} are needed, and the scenarios end in %d{years.Last}"
                "give scenarios that run until every life has ended, or a shorter term"
            |> Result.map (fun () -> { bare with Central = lazy mean () })
        let beforeStart (cell: Cell) : Result<float, Problem> option =
            let cause = $"rates for %d{cell.Year} are needed, and the scenarios start in %d{years.First}"
            if cell.Year < years.First then
                Some(Error(InvalidInput("year", cause, "start later, or give the observed data for those years")))
            else
                None
        { Projection.plain model origin (OldAgeClosure.extend closure ages read) with
            Stochastic = true
            Covered = OldAgeClosure.covered closure ages
            Observed = beforeStart }

    /// A projection on exactly these paths, whatever a simulation's settings. Leading years in which all the paths
    /// agree are its past, so the valuation date is by default the start of the first year in which they differ.
    let ofScenarios (closure: Closure) (set: ScenarioSet) : Projection =
        let ages, years, paths = ScenarioSet.ages set, ScenarioSet.years set, ScenarioSet.paths set
        let differs (year: int) : bool =
            let q = Array.zeroCreate paths
            Seq.allPairs set.Stores [ ages.First .. ages.Last ]
            |> Seq.exists (fun ((_, store), age) ->
                store.CopyTo(age, year, 0, Span q)
                q |> Array.exists ((<>) q[0]))
        let origin = ([ years.First .. years.Last ] |> List.tryFind differs |> Option.defaultValue years.First) - 1
        let ofStore (store: PathStore) : Projection =
            let draw (cells: Cell[]) (_: int) (block: int) (target: Block) : unit =
                for row in 0 .. cells.Length - 1 do
                    store.CopyTo(cells[row].Age, cells[row].Year, block * RateScenarios.Width, target.Row row)
            { ofPaths "scenario set" closure (ages, years, origin) paths draw with FixedPaths = Some paths }
        match set.Stores with
        | [ _, store ] -> ofStore store
        | stores -> Populations.route "scenario set" [ for sex, store in stores -> Population.Index sex, ofStore store ]

    /// Random numbers that depend on the seed and the path alone, for a projection of your own.
    let random (seed: int) (path: int) : Random =
        Random(int (RandomStream(seed, Purpose.OwnPaths, path, 0).Next() >>> 33))

    /// The paths whose mean is the central path of a projection of your own.
    [<Literal>]
    let private CentralPaths = 1024

    /// A projection of your own. `path` maps a seed and a path's number to that path's q by age and year. It must be
    /// pure, since it is called again for each contract, on many threads. A q outside 0 to 1 is an error on the first
    /// path, and raises InvalidOperationException on a later one.
    let ofFunction
        (name: string)
        (closure: Closure)
        (ages: IntRange)
        (years: IntRange)
        (path: int -> int -> int -> int -> float)
        : Result<Projection, Problem> =
        let fault (number: int) (age: int) (year: int) (q: float) : Problem =
            let cause = $"path %d{number} of '%s{name}' has q = %g{q} at age %d{age} in %d{year}"
            InvalidInput("scenarios", cause, "give probabilities from 0 to 1")
        let draw (cells: Cell[]) (seed: int) (block: int) (target: Block) : unit =
            for place in 0 .. target.Width - 1 do
                let number = block * RateScenarios.Width + place
                let rate = path seed number
                for row in 0 .. cells.Length - 1 do
                    let q = rate cells[row].Age cells[row].Year
                    if not (0.0 <= q && q <= 1.0) then
                        invalidOp (Problem.describe (fault number cells[row].Age cells[row].Year q))
                    target[row, place] <- q
        result {
            do! Check.ages "ages" ages
            do! Check.years "years" years
            let first = path Simulation.defaults.Seed 0
            do!
                Seq.allPairs [ ages.First .. ages.Last ] [ years.First .. years.Last ]
                |> Check.all (fun (age, year) ->
                    let q = first age year
                    if 0.0 <= q && q <= 1.0 then Ok() else Error(fault 0 age year q))
            return ofPaths name closure (ages, years, years.First - 1) CentralPaths draw
        }
