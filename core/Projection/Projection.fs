namespace Longevity.Core

open System

/// A fit to a scheme's own deaths. A member's force of mortality is the table's times exp(b·x).
[<NoEquality; NoComparison>]
type internal Ratings =
    {
        /// The columns that a book needs.
        FactorColumns: string[]
        /// Those of them that hold numbers.
        NumberColumns: string[]
        /// Whether the size of the pension is a factor too.
        UsesAmount: bool
        /// A member's x, from the sex, the text in each of those columns and the pension.
        Design: Sex -> string[] -> float -> Result<float[], Problem>
        /// b, and its covariance.
        Estimates: float[]
        EstimateCovariance: float[][]
    }

/// Future mortality: best-estimate rates always, scenarios if it is stochastic, and a Gaussian model if it has one.
/// It is immutable, and safe to share between threads.
[<NoEquality; NoComparison>]
type Projection =
    internal
        {
            /// The model and its trend, in words.
            Model: string
            /// The years that its dynamics come from.
            Window: IntRange option
            /// The year whose rates it starts from.
            Origin: int
            /// The last data or base year.
            LastYear: int
            Stochastic: bool
            /// The number of paths, where it has given ones and cannot draw more.
            FixedPaths: int option
            /// How many mixtures lie one inside another in it; 0 if it is no mixture.
            MixtureDepth: int
            /// The ages at which a life can be valued.
            Covered: Population -> IntRange
            /// The projection of each population, where it has several.
            Members: (Population * Projection) list
            /// Whether a book's men and women get different rates.
            BySex: bool
            /// The model's own rates, from the origin on.
            Modelled: Cell[] -> Result<RateScenarios, Problem>
            /// The q of a cell whose year is already observed.
            Observed: Cell -> Result<float, Problem> option
            Gaussian: (Gaussian * Closure) option
            Estimates: DynamicsEstimates option
            /// Whether its scenarios and refits carry the error in every estimated drift.
            DriftUncertainty: bool
            /// The fits that it rests on.
            Fits: Fit list
            /// The same projection on refits of those, from a seed, the number of the refit and each fit's refit.
            Refit: (int -> int -> (Fit -> Result<Fit, Problem>) -> Result<Projection, Problem>) option
            /// Its tables and its risk, where it is a basis.
            Basis: BasisParts option
            /// The base year and the scale of a population that has a base table.
            Improved: Population -> (int * Improvement) option
            /// The standard deviation of the logarithm of a book's level; in a mixture, the largest.
            LevelRisk: float
            /// The projection as it is for a simulation and a valuation year, where it depends on them.
            ForValuation: (Work -> Simulation -> int -> Projection) option
            Warnings: string list
        }

/// A table, the other tables that some lives have, and the risk around them.
and [<NoEquality; NoComparison>] internal BasisParts =
    { Table: Projection
      Spouses: Projection option
      Groups: (string * Projection) list
      BeforeRetirement: Projection option
      RiskFrom: Projection option
      LevelRisk: float
      Ratings: Ratings option }

    /// Whether some lives have a table of their own.
    member basis.HasOtherTables: bool =
        basis.Spouses.IsSome || basis.BeforeRetirement.IsSome || not basis.Groups.IsEmpty

/// Reads projections.
[<RequireQualifiedAccess>]
module Projection =
    /// A projection with no observed years, no model and no fit.
    let internal plain (model: string) (origin: int) (read: Cell[] -> Result<RateScenarios, Problem>) : Projection =
        { Model = model
          Window = None
          Origin = origin
          LastYear = origin
          Stochastic = false
          FixedPaths = None
          MixtureDepth = 0
          Covered = fun _ -> { First = 0; Last = Check.FinalAge }
          Members = []
          BySex = false
          Modelled =
            fun cells ->
                let earliest = (cells |> Array.minBy _.Year).Year
                if earliest >= origin then
                    read cells
                else
                    let cause = $"rates for %d{earliest} are needed, and the projection starts in %d{origin}"
                    Error(InvalidInput("year", cause, "start later, or give the observed data for those years"))
          Observed = fun _ -> None
          Gaussian = None
          Estimates = None
          DriftUncertainty = false
          Fits = []
          Refit = None
          Basis = None
          Improved = fun _ -> None
          LevelRisk = 0.0
          ForValuation = None
          Warnings = [] }

    /// The projection as it is for a simulation and a valuation year.
    let internal valuedIn (work: Work) (simulation: Simulation) (year: int) (projection: Projection) : Projection =
        match projection.ForValuation with
        | Some prepare -> prepare work simulation year
        | None -> projection

    /// The same for its default valuation date.
    let internal valuedByDefault (work: Work) (simulation: Simulation) (projection: Projection) : Projection =
        valuedIn work simulation (projection.LastYear + 1) projection

    /// Makes a change to a projection, and to what it becomes for any valuation.
    let internal always (change: Projection -> Projection) (projection: Projection) : Projection =
        let prepare (work: Work) (simulation: Simulation) (year: int) =
            change (valuedIn work simulation year projection)
        { change projection with ForValuation = projection.ForValuation |> Option.map (fun _ -> prepare) }

    /// The table that a basis's scenarios are centred on; any other projection is its own best estimate.
    let internal bestEstimateOf (projection: Projection) : Projection =
        match projection.Basis with
        | Some basis -> { basis.Table with Observed = projection.Observed }
        | None -> projection

    /// Whether its scenarios differ by more than a book's level.
    let internal hasTrendRisk (projection: Projection) : bool =
        projection.Stochastic && projection.Basis |> Option.forall _.RiskFrom.IsSome

    /// The model's own rates, where earlier years take those of its first.
    let internal fromOrigin (projection: Projection) : Projection =
        let within (cell: Cell) : Cell = { cell with Year = max cell.Year projection.Origin }
        { projection with Modelled = Array.map within >> projection.Modelled; Observed = fun _ -> None }

    /// The same, where older ages also take those of the last age at which some survive.
    let internal nearest (projection: Projection) : Projection =
        let within (cell: Cell) : Cell =
            { cell with
                Age = min cell.Age (min (Check.FinalAge - 1) (projection.Covered cell.Population).Last) }
        let model = fromOrigin projection
        { model with Modelled = Array.map within >> model.Modelled }

    let private observed (closure: Closure) (data: Experience) (cell: Cell) : Result<float, Problem> =
        let crude (age: int) : Result<float, Problem> =
            match Experience.cell age cell.Year data with
            | Some(deaths, exposure) -> Ok(Rates.qOfM (deaths / exposure))
            | None ->
                let cause = $"the observed rate at age %d{age} in %d{cell.Year} is needed, and is missing"
                Error(InvalidInput("data", cause, "give that cell, or select ages that the data covers"))
        result {
            do! Check.within "years" data.Years { First = cell.Year; Last = cell.Year }
            do!
                Check.within
                    "ages"
                    data.Ages
                    { First = min cell.Age data.Ages.Last; Last = min cell.Age data.Ages.Last }
            if cell.Age <= data.Ages.Last then
                return! crude cell.Age
            else
                let! given = traverse crude [ data.Ages.First .. data.Ages.Last ]
                let! closed = OldAges.close closure data.Ages given
                return closed[min (cell.Age - data.Ages.First) (closed.Length - 1)]
        }

    /// The same projection, where the years up to the end of the data have their observed rates, q = 1 - exp(-m).
    /// A projection from a fit or a block bootstrap already has its own data's.
    let withObserved (closure: Closure) (data: Experience) (projection: Projection) : Projection =
        projection
        |> always (fun one ->
            let isOutside (year: int) = year > data.Years.Last || (year < data.Years.First && year >= one.Origin)
            { one with
                LastYear = max one.LastYear data.Years.Last
                Observed =
                    fun cell -> if isOutside cell.Year then one.Observed cell else Some(observed closure data cell) })

    /// The paths that several projections can all give.
    let internal sharedPaths (parts: seq<Projection>) : int option =
        parts |> Seq.choose _.FixedPaths |> Seq.sort |> Seq.tryHead

    /// The simulation that a projection runs when it is asked for one: given paths are all used, once each.
    let internal simulationOf (asked: Simulation) (projection: Projection) : Simulation =
        { asked with Paths = defaultArg projection.FixedPaths asked.Paths }

    /// The projection as a pension sees it, whose lives are followed from one calendar time and valued at another. From
    /// the valuation year on it has the model's rates wherever the model has any, even in a year that the data holds.
    /// A year of age that began before there are rates takes those of their first year.
    let internal forPensions (from: float) (now: float) (projection: Projection) : Projection =
        let earliest = min (int from) projection.Origin
        let firstModelled = if from >= now then projection.Origin else max projection.Origin (int now)
        let within (cell: Cell) : Cell = { cell with Year = max cell.Year earliest }
        { projection with
            Modelled = Array.map within >> projection.Modelled
            Observed =
                fun cell -> if (within cell).Year >= firstModelled then None else projection.Observed(within cell) }

    /// The observed rates where there are any, and the model's after them.
    let internal read (projection: Projection) (cells: Cell[]) : Result<RateScenarios, Problem> =
        let known (cell: Cell) : Result<float option, Problem> =
            match projection.Observed cell with
            | Some q -> Result.map Some q
            | None -> Ok None
        traverse known cells
        |> Result.bind (fun known -> RateScenarios.around known cells projection.Modelled)

    /// The same projection with its modelled scenarios changed.
    let internal adjust
        (change: Cell[] -> RateScenarios -> Result<RateScenarios, Problem>)
        (projection: Projection)
        : Projection =
        { projection with
            Modelled = fun cells -> projection.Modelled cells |> Result.bind (change cells)
            Gaussian = None
            Members = [] }

    /// The expected q of each cell: by quadrature where that can reach it, and otherwise by simulation.
    let internal expected
        (work: Work)
        (simulation: Simulation)
        (projection: Projection)
        (cells: Cell[])
        : Result<float[], Problem> =
        let exact (cell: Cell) : Result<float option, Problem> =
            read projection [| cell |]
            |> Result.map (fun projected ->
                Scenarios.nodes projected 0.0 _.Data
                |> Option.map (fun nodes -> Matrix.dot (Array.map exp nodes.LogWeights) nodes.Values))
        let simulated (rest: Cell[]) : Result<RateScenarios, Problem> =
            read projection rest
            |> Result.map (fun projected ->
                Scenarios.means work (simulationOf simulation projection) projected None rest.Length (fun q mean ->
                    q.Data.CopyTo(mean.Data, 0))
                |> RateScenarios.certain)
        if projection.Stochastic then
            traverse exact cells |> Result.bind (fun known -> RateScenarios.around known cells simulated)
        else
            read projection cells
        // Rounding in a sum of weights must not pull a certain death below 1.
        |> Result.map (fun projected ->
            projected.Central.Value |> Array.map (fun q -> if q > 1.0 - 1e-11 then 1.0 else q))

    /// The mean survival curve along each run of cells, on scenarios of all the runs' cells in order.
    let internal expectedSurvival
        (work: Work)
        (simulation: Simulation)
        (runs: Cell[][])
        (projected: RateScenarios)
        : float[][] =
        let firsts = runs |> Array.scan (fun first run -> first + run.Length) 0
        let alive (q: Block) (curves: Block) : unit =
            Row.Complement(ReadOnlySpan q.Data, Span curves.Data)
            for first, next in Array.pairwise firsts do
                for row in first + 1 .. next - 1 do
                    Row.Multiply(curves.Read(row - 1), curves.Row row)
        let all = Scenarios.means work simulation projected None projected.Count alive
        runs |> Array.mapi (fun i run -> Array.sub all firsts[i] run.Length)

    /// The expected survival curve along each run of cells, which must follow one cohort.
    let internal survivals
        (work: Work)
        (simulation: Simulation)
        (projection: Projection)
        (runs: Cell[][])
        : Result<float[][], Problem> =
        let along (q: float[]) (first: int) (run: Cell[]) : float[] * int =
            Array.sub q first run.Length
            |> Array.scan (fun alive rate -> alive * (1.0 - rate)) 1.0
            |> Array.tail,
            first + run.Length
        read projection (Array.concat runs)
        |> Result.map (fun projected ->
            if projection.Stochastic then
                expectedSurvival work (simulationOf simulation projection) runs projected
            else
                fst (Array.mapFold (along projected.Central.Value) 0 runs))

    /// The expected share of a cohort that survives each of these consecutive cells.
    let internal survival
        (work: Work)
        (simulation: Simulation)
        (projection: Projection)
        (cells: Cell[])
        : Result<float[], Problem> =
        survivals work simulation projection [| cells |] |> Result.map Array.head

    let private checkCells (simulation: Simulation) (cells: Cell list) : Result<Cell[], Problem> =
        result {
            do! Simulation.check simulation
            do! Contract.checkCells cells
            return Array.ofList cells
        }

    /// The best-estimate q of each cell: its real-world expectation, or its observed rate.
    let rates
        (work: Work)
        (simulation: Simulation)
        (cells: Cell list)
        (projection: Projection)
        : Result<float list, Problem> =
        checkCells simulation cells
        |> Result.bind (expected work simulation (valuedByDefault work simulation projection))
        |> Result.map List.ofArray

    /// The best-estimate share of a cohort alive at the end of each year of its term.
    /// The cohort starts by default after the last data or base year.
    let survivalCurve
        (work: Work)
        (simulation: Simulation)
        (cohort: Cohort)
        (projection: Projection)
        : Result<float list, Problem> =
        result {
            do! Simulation.check simulation
            do! Survival.check cohort
            let start = defaultArg cohort.Start (projection.LastYear + 1)
            let cells = Array.ofList (Cell.cohort cohort.Age start cohort.Term)
            return!
                survival work simulation (valuedIn work simulation start projection) cells
                |> Result.map List.ofArray
        }

    /// The last data or base year. The valuation date is by default the 1 January after it.
    let lastYear (projection: Projection) : int = projection.LastYear

    /// The ages at which it can value a life, in every population that it has.
    let ages (projection: Projection) : IntRange =
        let each = [ for sex in [ Male; Female ] -> projection.Covered(Population.Book sex) ]
        { First = max each[0].First each[1].First; Last = min each[0].Last each[1].Last }

    /// The estimated dynamics, for a projection from a fit.
    let estimates (projection: Projection) : DynamicsEstimates option = projection.Estimates

    /// What a user should know about the projection.
    let warnings (projection: Projection) : string list = projection.Warnings
