namespace Longevity.Core

/// Projections of several populations, such as both sexes, or a book beside its index.
[<RequireQualifiedAccess>]
module Populations =
    /// The member that holds a population: itself, or that of both sexes, and for a book failing those the index.
    let private find
        (members: (Population * Projection) list)
        (population: Population)
        : (Population * Projection) option =
        let only (holds: Population -> bool) =
            members |> List.filter (fst >> holds) |> List.tryExactlyOne |> Option.map fst |> Option.toList
        let index (sex: Sex) = [ Population.Index sex; yield! only _.IsIndex ]
        match population with
        | Population.Index sex -> index sex
        | Population.Book sex -> [ population; yield! only _.IsBook; yield! index sex ]
        |> List.tryPick (fun wanted -> members |> List.tryFind (fst >> (=) wanted))

    /// One projection that gives each cell from its own population's. The members must share their random shocks.
    let internal route (model: string) (members: (Population * Projection) list) : Projection =
        let memberOf (population: Population) : Projection option = find members population |> Option.map snd
        let read (cells: Cell[]) : Result<RateScenarios, Problem> =
            let groups = Array.init cells.Length id |> Array.groupBy (fun row -> cells[row].Population)
            let readGroup (population: Population, rows: int[]) : Result<RateScenarios, Problem> =
                match memberOf population with
                | Some one -> one.Modelled(Array.map (Array.get cells) rows)
                | None ->
                    let cause = "the projection has rates for each sex, and none is named"
                    Error(InvalidInput("sex", cause, "name the sex of each contract and life"))
            let merge (given: Block[]) (target: Block) : unit =
                for group in 0 .. groups.Length - 1 do
                    snd groups[group] |> Array.iteri (fun from into -> given[group].Read(from).CopyTo(target.Row into))
            traverse readGroup groups
            |> Result.map (fun joined -> RateScenarios.combine cells.Length joined merge)
        let ownOf (sex: Sex) : Population option = find members (Population.Book sex) |> Option.map fst
        let all = List.map snd members
        { Projection.plain model (all |> List.maxBy _.Origin).Origin read with
            Window = all.Head.Window
            LastYear = (all |> List.maxBy _.LastYear).LastYear
            Stochastic = all |> List.exists _.Stochastic
            Covered = fun population -> (defaultArg (memberOf population) all.Head).Covered population
            FixedPaths = Projection.sharedPaths all
            Members = members
            BySex = ownOf Male <> ownOf Female
            Observed = fun cell -> memberOf cell.Population |> Option.bind (fun one -> one.Observed cell)
            Improved = fun population -> memberOf population |> Option.bind (fun one -> one.Improved population)
            Gaussian = all.Head.Gaussian
            Warnings = all |> List.collect _.Warnings |> List.distinct }

    /// Changes the projection of each population.
    let internal map (change: Projection -> Projection) (projection: Projection) : Projection =
        match projection.Members |> List.map (fun (population, one) -> population, change one) with
        | [] -> change projection
        | members -> route (snd members.Head).Model members

    /// The same projection with a book's lives on the index's rates. None where they already are.
    let internal withoutBasis (projection: Projection) : Projection option =
        match projection.Members |> List.partition (fst >> _.IsIndex) with
        | _, [] -> None
        | indices, _ -> Some(route projection.Model indices)

    /// The sexes that a projection's index has rates of their own for; Total where it has one set.
    let internal sexes (projection: Projection) : Sex list =
        match projection.Members |> List.filter (fst >> _.IsIndex) with
        | [] when projection.BySex -> [ Male; Female ]
        | []
        | [ _ ] -> [ Total ]
        | indices -> indices |> List.map (fst >> _.Sex)

    /// The same projection where every cell is of one sex.
    let rec private readAs (sex: Sex) (projection: Projection) : Projection =
        let ofSex (population: Population) = if population.IsBook then Population.Book sex else Population.Index sex
        let own (cell: Cell) : Cell = { cell with Population = ofSex cell.Population }
        let within (part: Projection) : Projection = readAs sex part
        let parts (basis: BasisParts) : BasisParts =
            { basis with
                Table = within basis.Table
                Spouses = Option.map (within) basis.Spouses
                Groups = [ for group, table in basis.Groups -> group, within table ]
                BeforeRetirement = Option.map (within) basis.BeforeRetirement
                RiskFrom = Option.map (within) basis.RiskFrom }
        { projection with
            BySex = false
            Members = []
            Gaussian = None
            Covered = ofSex >> projection.Covered
            Improved = ofSex >> projection.Improved
            Modelled = Array.map own >> projection.Modelled
            Observed = own >> projection.Observed
            Basis = Option.map parts projection.Basis
            Refit = None }

    /// The projection of one sex's index alone, which gives its rates to every contract and life.
    let ofSex (sex: Sex) (projection: Projection) : Result<Projection, Problem> =
        let population = Population.Index sex
        match find projection.Members population with
        | Some(_, one) -> Ok { one with Window = projection.Window; Warnings = projection.Warnings }
        | None when sex = Total && (sexes projection).Length > 1 ->
            Error(InvalidInput("sex", "the projection has rates for each sex, and none for both together", "name one"))
        | None when not projection.BySex && projection.Basis.IsNone -> Ok projection
        | None -> Ok(Projection.always (readAs sex) projection)

    /// Gives each sex its own table, block bootstrap or scenarios. Two block bootstraps draw the same past years.
    /// For fitted models, use FittedProjection.bySex, which estimates how their indices move together.
    let bySex (male: Projection) (female: Projection) : Result<Projection, Problem> =
        let isPlain (one: Projection) =
            one.Gaussian.IsNone && one.Members.IsEmpty && one.MixtureDepth = 0 && one.Basis.IsNone
        Check.that
            (isPlain male
             && isPlain female
             && male.Model = female.Model
             && male.Window = female.Window
             && male.FixedPaths = female.FixedPaths)
            "projection"
            "the sexes can be joined only as two tables, two block bootstraps of one window, or two like sets of \
             scenarios"
            "project fitted models together, and join two tables before adding other tables or risk to them"
        |> Result.map (fun () -> route male.Model [ Population.Index Male, male; Population.Index Female, female ])
