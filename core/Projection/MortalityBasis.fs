namespace Longevity.Core

open System.Collections.Concurrent

/// Builds a basis on a table's projection: other tables for some lives, and risk around it. The functions may be
/// applied in any order, after the sexes are joined.
[<RequireQualifiedAccess>]
module MortalityBasis =
    /// The simulations and valuation years whose centring is kept.
    [<Literal>]
    let private MostKept = 16

    /// A table with another's rates at the ages below its own.
    let private joined (younger: Projection) (table: Projection) : Projection =
        let isYounger (cell: Cell) = cell.Age < (table.Covered cell.Population).First
        let read (cells: Cell[]) : Result<RateScenarios, Problem> =
            match Array.filter isYounger cells with
            | [||] -> table.Modelled cells
            | young ->
                (Projection.fromOrigin younger).Modelled young
                |> Result.bind (fun found ->
                    let rates = dict (Array.zip young found.Central.Value)
                    let known = cells |> Array.map (fun cell -> if isYounger cell then Some rates[cell] else None)
                    RateScenarios.around known cells table.Modelled)
        let covered (population: Population) : IntRange =
            { table.Covered population with
                First = min (younger.Covered population).First (table.Covered population).First }
        { table with Modelled = read; Covered = covered }

    let private centred (basis: BasisParts) (plain: Projection) : Projection =
        let kept = ConcurrentDictionary<Simulation * int, Centring.Corrections>()
        let model = defaultArg basis.RiskFrom basis.Table
        let stochastic =
            { plain with
                Model =
                    if basis.RiskFrom.IsSome then $"table with the risk of %s{model.Model}" else "table with level risk"
                Window = model.Window
                LastYear = max plain.LastYear model.LastYear
                Stochastic = true
                FixedPaths = model.FixedPaths
                MixtureDepth = model.MixtureDepth
                LevelRisk = basis.LevelRisk
                Covered = Centring.covered basis
                Warnings = List.distinct (plain.Warnings @ model.Warnings) }
        let on (work: Work) (asked: Simulation) (year: int) : Projection =
            if kept.Count >= MostKept then
                kept.Clear()
            let simulation = Projection.simulationOf asked stochastic
            let known = kept.GetOrAdd((simulation, year), fun _ -> Centring.Corrections HashIdentity.Structural)
            { stochastic with Modelled = Centring.read (Work.quiet work, simulation, year) known basis }
        { on Work.serial Simulation.defaults (stochastic.LastYear + 1) with ForValuation = Some on }

    let private build (basis: BasisParts) : Projection =
        let others = basis.Spouses :: basis.BeforeRetirement :: List.map (snd >> Some) basis.Groups |> List.choose id
        let plain =
            { basis.Table with
                Members = []
                Basis = Some basis
                Warnings = List.distinct (basis.Table :: others |> List.collect _.Warnings) }
        if basis.RiskFrom.IsSome || basis.LevelRisk > 0.0 || basis.Ratings.IsSome then
            centred basis plain
        else
            plain

    let private checkTable (argument: string) (table: Projection) : Result<unit, Problem> =
        let cause = $"it needs a plain table, and this is a %s{table.Model} or has other tables of its own"
        Check.that (not table.Stochastic && table.Basis.IsNone) argument cause "give a table with its improvements"

    /// Changes the parts of a basis, which a plain table has too.
    let private change
        (argument: string)
        (edit: BasisParts -> BasisParts)
        (projection: Projection)
        : Result<Projection, Problem> =
        match projection.Basis with
        | Some basis ->
            Ok
                { basis with
                    Table = { basis.Table with Observed = projection.Observed; LastYear = projection.LastYear } }
        | None ->
            checkTable argument projection
            |> Result.map (fun () ->
                { Table = projection
                  Spouses = None
                  Groups = []
                  BeforeRetirement = None
                  RiskFrom = None
                  LevelRisk = 0.0
                  Ratings = None })
        |> Result.map (edit >> build)

    let private checkOnce
        (argument: string)
        (isSet: BasisParts -> bool)
        (projection: Projection)
        : Result<unit, Problem> =
        Check.that (not (Option.exists isSet projection.Basis)) argument "the basis has one already" "give it once"

    /// Spouses have this table, in a book and in an annuity.
    let withSpouseTable (table: Projection) (basis: Projection) : Result<Projection, Problem> =
        result {
            do! checkTable "spouses" table
            do! checkOnce "spouses" _.Spouses.IsSome basis
            return! change "spouses" (fun parts -> { parts with Spouses = Some table }) basis
        }

    /// The members of a group of a book have this table. Their spouses do not.
    let withGroupTable (group: string) (table: Projection) (basis: Projection) : Result<Projection, Problem> =
        result {
            do! checkTable "groups" table
            do! checkOnce "groups" (_.Groups >> List.exists (fst >> Name.same group)) basis
            return! change "groups" (fun parts -> { parts with Groups = parts.Groups @ [ group, table ] }) basis
        }

    /// A member whose pension is deferred has this table until the birthday nearest to its start. It also serves every
    /// life at the ages below the main table's first.
    let withTableBeforeRetirement (table: Projection) (basis: Projection) : Result<Projection, Problem> =
        let edit (parts: BasisParts) = { parts with Table = joined table parts.Table; BeforeRetirement = Some table }
        result {
            do! checkTable "before-retirement" table
            do! checkOnce "before-retirement" _.BeforeRetirement.IsSome basis
            return! change "before-retirement" edit basis
        }

    /// The model's scenarios, centred on the table: each cohort's expected survival from the valuation year is the
    /// table's, on the paths that are priced.
    let withRiskFrom (model: Projection) (basis: Projection) : Result<Projection, Problem> =
        let cause = $"it needs a model's scenarios, and a %s{model.Model} has none of its own"
        let hasOwn = model.Stochastic && model.ForValuation.IsNone
        result {
            do! Check.that hasOwn "risk-from" cause "name a fitted model, a block bootstrap, or scenarios"
            do! checkOnce "risk-from" _.RiskFrom.IsSome basis
            return! change "risk-from" (fun parts -> { parts with RiskFrom = Some model }) basis
        }

    /// The risk that the table is wrong for a book: one lognormal multiplier on every force of its lives, for good, and
    /// independent of the trend. This is the standard deviation of its logarithm, from 0 to 0.5. Contracts are on the
    /// index, and do not have it.
    let withLevelRisk (deviation: float) (basis: Projection) : Result<Projection, Problem> =
        result {
            do! Check.fraction "level-risk" 0.0 0.5 deviation
            do! checkOnce "level-risk" (fun parts -> parts.LevelRisk > 0.0) basis
            return! change "level-risk" (fun parts -> { parts with LevelRisk = deviation }) basis
        }

    let internal withRatings (ratings: Ratings) (basis: Projection) : Result<Projection, Problem> =
        checkOnce "scale-to-experience" _.Ratings.IsSome basis
        |> Result.bind (fun () ->
            change "scale-to-experience" (fun parts -> { parts with Ratings = Some ratings }) basis)

    /// What a table multiplies the main one's q by, at each of some cells.
    let private ratiosTo (main: Projection) (own: Projection option) (cells: Cell[]) : Result<float[], Problem> =
        let rates (table: Projection) = (Projection.fromOrigin table).Modelled cells |> Result.map _.Central.Value
        match own with
        | Some table when cells.Length > 0 ->
            result {
                let! usual = rates main
                let! q = rates table
                let cause = "the main table has a q of 0, so another cannot be scaled from it"
                do! Check.that (Array.forall ((<) 0.0) usual) "table" cause "give it rates above zero"
                // A ratio this large ends the life on every path, and under any stress.
                return Array.map2 (fun rate ofMain -> if rate >= 1.0 then 1e9 else rate / ofMain) q usual
            }
        | _ -> Ok(Array.create cells.Length 1.0)

    /// A figure at each of some cells, from the table that a life has at each. None stands for the main table.
    let internal byOwnTable
        (figure: Projection option -> Cell[] -> Result<float[], Problem>)
        (projection: Projection)
        (role: LifeRole)
        (cells: Cell[])
        : Result<float[], Problem> =
        match projection.Basis, role with
        | None, _ -> figure None cells
        | Some basis, LifeRole.Spouse -> figure basis.Spouses cells
        | Some basis, LifeRole.Member(group, retires) ->
            let ofGroup = basis.Groups |> List.tryFind (fst >> Some >> (=) group) |> Option.map snd
            let early, late = cells |> Array.partition (fun cell -> cell.Age < retires)
            result {
                let! before = figure (Option.orElse ofGroup basis.BeforeRetirement) early
                let! after = figure ofGroup late
                let found = dict (Array.zip (Array.append early late) (Array.append before after))
                return cells |> Array.map (fun cell -> found[cell])
            }

    /// What a life's own table multiplies the main one's q by, at each of some cells. Where the main table has ended,
    /// so has every life.
    let internal ratios (projection: Projection) (role: LifeRole) (cells: Cell[]) : Result<float[], Problem> =
        let main = projection.Basis |> Option.map _.Table |> Option.defaultValue projection
        byOwnTable (ratiosTo main) projection role cells
