namespace Longevity.Core

open System

/// Reads a table's force of mortality, -ln(1 - q), in the cells that member records pass through.
module internal TableForces =
    /// What the improvements multiply the base year's q by, for a cell of an earlier year; NaN if they do not reach it.
    let private earlier (table: Projection) (cell: Cell) : float =
        match table.Improved cell.Population with
        | Some(baseYear, scale) when cell.Age >= scale.Youngest && cell.Year + 1 >= scale.Earliest ->
            [ cell.Year + 1 .. baseYear ]
            |> List.fold (fun ratio year -> ratio / (1.0 - scale.Rate cell.Age year)) 1.0
        | _ -> nan

    /// The table's own q, never an observed one. Before the base year, its improvements are taken off again.
    let private rates (table: Projection) (cells: Cell[]) : Result<float[] * string list, Problem> =
        (Projection.fromOrigin table).Modelled cells
        |> Result.map (fun found ->
            let rate (cell: Cell) (q: float) =
                if cell.Year < table.Origin && q < 1.0 then q * earlier table cell else q
            Array.map2 rate cells found.Central.Value, found.Warnings)

    /// Records with no dates can be compared only with a table that is the same in every year.
    let private checkConstant (table: Projection) (cells: Cell[]) : Result<unit, Problem> =
        let inYear (after: int) =
            rates table (cells |> Array.map (fun cell -> { cell with Year = table.Origin + after }))
            |> Result.map fst
        traverse inYear [ 0; 1; 50 ]
        |> Result.bind (fun found ->
            Check.that
                (Array.forall ((=) found[0]) found)
                "baseline"
                "the records have ages and no dates, and the table changes from year to year"
                "give each life's date_of_birth or entry_date, a table with no improvement, or the gompertz baseline")

    /// The forces of one sex on one table, and the table's warnings.
    let private grid (records: MemberRecords) (table: Projection) (sex: Sex) : Result<float[] * string list, Problem> =
        let covered = table.Covered(Population.Book sex)
        let places, cells =
            Array.unzip
                [| for age in max covered.First records.AgeSpan.First .. min covered.Last records.AgeSpan.Last do
                       for year in records.YearSpan.First .. records.YearSpan.Last ->
                           Tally.cell records age year,
                           { Population = Population.Book sex
                             Age = age
                             Year = if records.IsDated then year else table.Origin } |]
        let forces = Array.create (Tally.cellCount records) nan
        let fill (at: int[]) (q: float[], warnings: string list) : float[] * string list =
            for place, rate in Array.zip at q do
                forces[place] <- if rate > 0.0 && rate < 1.0 then Rates.mOfQ rate else nan
            forces, warnings
        match if cells.Length = 0 then Ok([||], []) else rates table cells with
        | Ok found when records.IsDated || cells.Length = 0 -> Ok(fill places found)
        | Ok found -> checkConstant table cells |> Result.map (fun () -> fill places found)
        | Error problem ->
            // A generational table lacks some cells of the rectangle, which no life may need.
            let each =
                Array.zip places cells
                |> Array.choose (fun (place, cell) ->
                    rates table [| cell |] |> Result.toOption |> Option.map (fill [| place |] >> snd))
            if each.Length > 0 && records.IsDated then Ok(forces, List.concat each) else Error problem

    /// The first age and year at which a spell needs a force that the table lacks.
    let private lacking (records: MemberRecords) (forces: float[]) (life: LifeLine) : (int * int) option =
        let found = ResizeArray<int * int>(0)
        let see (age: int) (year: int) : unit =
            if records.Weights.Of year > 0.0 && Double.IsNaN forces[Tally.cell records age year] then
                found.Add(age, year)
        Lexis.cells life (fun age year _ _ -> see age year)
        if life.Died then
            see life.DeathAge life.DeathYear
        Seq.tryHead found

    let private checkCovered (records: MemberRecords) (origin: int) (byClass: float[][]) : Result<unit, Problem> =
        let uncovered =
            [| if
                   byClass
                   |> Array.distinctBy LanguagePrimitives.PhysicalHash
                   |> Array.exists (Array.exists Double.IsNaN)
               then
                   for i in 0 .. records.Spells.Length - 1 do
                       match lacking records byClass[records.ClassOf[i]] records.Spells[i].Life with
                       | Some cell -> records.Spells[i], cell
                       | None -> () |]
        match Array.tryHead uncovered with
        | None -> Ok()
        | Some(_, (age, year)) ->
            let place = if records.IsDated then $"age %d{age} in %d{year}" else $"age %d{age}"
            let lines = RecordChecks.linesOf records.Noun (Seq.map fst uncovered)
            let cause =
                $"the table has no q between 0 and 1 at some ages observed, such as %s{place}, for \
                  %s{RecordChecks.lives uncovered.Length} (%s{lines})"
            if records.IsDated && year < origin then
                let cure = $"start the period in %d{origin}, or give a table and improvements that reach back so far"
                Error(InvalidInput("from", cause, cure))
            else
                Error(InvalidInput("ages", cause, "correct those records, or narrow the study with ages"))

    let private notes (records: MemberRecords) (origin: int) (basis: BasisParts option) : string list =
        [ if records.IsDated && records.YearSpan.First < origin then
              $"The records start before the base year, %d{origin}, so the table is taken back by its improvements."
          if basis |> Option.exists (fun parts -> parts.Spouses.IsSome || parts.BeforeRetirement.IsSome) then
              "The records are compared with the members' table in payment, not with those for spouses or before \
               retirement."
          for group, _ in basis |> Option.toList |> List.collect _.Groups do
              if not (Array.exists (Name.same group) records.GroupNames) then
                  $"No record is in the group %s{Levels.quote group}, so its table is not compared." ]

    /// The forces of each class, from its group's table or else the main one, with what a user should know.
    let read (records: MemberRecords) (projection: Projection) : Result<float[][] * string list, Problem> =
        let main = Projection.bestEstimateOf projection
        let groups = projection.Basis |> Option.toList |> List.collect _.Groups
        let tables = Array.ofList (main :: List.map snd groups)
        let tableOf =
            records.GroupNames
            |> Array.map (fun name -> 1 + defaultArg (List.tryFindIndex (fst >> Name.same name) groups) -1)
        let needs = records.Classes |> Array.map (fun lives -> tableOf[lives.Group], lives.Sex)
        let distinct = Array.distinct needs
        result {
            do! Check.that (not main.Stochastic) "projection" $"a %s{main.Model} is not a table" "give a table"
            let! grids = distinct |> traverse (fun (table, sex) -> grid records tables[table] sex)
            let byClass = needs |> Array.map (fun need -> fst grids[Array.IndexOf(distinct, need)])
            do! checkCovered records main.Origin byClass
            let warnings = grids |> Seq.collect snd |> List.ofSeq
            return byClass, List.distinct (notes records main.Origin projection.Basis @ warnings)
        }
