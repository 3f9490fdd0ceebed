namespace Longevity.Core

/// Member records, compared with a table or with Gompertz's law. It is immutable, and safe to share between threads.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type ExperienceResult =
    internal
        { Records: MemberRecords
          AllRows: ExperienceRow list
          ByCell: Map<Sex, Tally[]>
          Found: Result<RatingFit, Problem>
          Notes: string list }

    /// Actual over expected in all, and then by sex, five-year band of age, year, band of pension and each factor.
    member result.Rows: ExperienceRow list = result.AllRows

    /// The rating fit. It is unavailable on a table where a sex has no deaths.
    member result.Fit: Result<RatingFit, Problem> = result.Found

    /// What a user should know about the table.
    member result.Warnings: string list = result.Notes

/// Learns a scheme's mortality from its member records.
[<RequireQualifiedAccess>]
module ExperienceStudy =
    /// The table's forces and tallies by class, if the model has one, its warnings, and the fit.
    let private fitted
        (work: Work)
        (model: RatingModel)
        (records: MemberRecords)
        : Result<(float[][] * Tally[]) option * string list * Result<RatingFit, Problem>, Problem> =
        result {
            do! Rating.check model records
            let! table = model.Table |> Option.toList |> traverse (TableForces.read records)
            let notes = table |> Seq.collect snd |> List.ofSeq
            let tallied =
                Array.tryHead table
                |> Option.map (fun (forces, _) -> forces, Tally.byClass work records (Forces.Table forces))
            let fit = Rating.fit work model records tallied
            return tallied, notes, fit |> Result.map (fun found -> { found with Notes = notes })
        }

    /// Fits the factors, and no more. A level with no deaths, and factors that cannot be told apart, are named.
    let fit (work: Work) (model: RatingModel) (records: MemberRecords) : Result<RatingFit, Problem> =
        fitted work model records |> Result.bind (fun (_, _, found) -> found)

    /// The tallies of each value of a key, in its order, without those that are empty.
    let private grouped (tallies: seq<'Key * Tally>) : ('Key * Tally)[] =
        let sums = System.Collections.Generic.Dictionary<'Key, Tally>(HashIdentity.Structural)
        for key, tally in tallies do
            if tally.Exposure > 0.0 || tally.Actual > 0.0 then
                sums[key] <- if sums.ContainsKey key then Tally.add sums[key] tally else tally
        [| for pair in sums -> pair.Key, pair.Value |] |> Array.sortBy fst

    let private byCell (records: MemberRecords) (key: int -> int -> 'Key) (grids: seq<Tally[]>) : ('Key * Tally)[] =
        grouped
            [| for grid in grids do
                   for age in records.AgeSpan.First .. records.AgeSpan.Last do
                       for year in records.YearSpan.First .. records.YearSpan.Last ->
                           key age year, grid[Tally.cell records age year] |]

    /// What each row is by, its level and its sums.
    let private divisions (records: MemberRecords) (tallies: Tallies) : (string * string * Tally) list =
        let byClass (key: RiskClass -> 'Key) = grouped (Seq.zip (Seq.map key records.Classes) tallies.ByClass)
        [ "all", "all", Tally.sum tallies.ByClass
          for sex, sums in byClass _.Sex do
              "sex", Levels.ofSex sex, sums
          for first, sums in byCell records (fun age _ -> age - age % 5) tallies.ByCell.Values do
              "age", $"%d{first}-%d{first + 4}", sums
          if records.IsDated then
              for year, sums in byCell records (fun _ year -> year) tallies.ByCell.Values do
                  "year", $"%d{year}", sums
          if records.HasAmounts then
              for size, sums in byClass _.Size do
                  "amount", records.Sizes[size], sums
          for k, coded in Array.indexed records.Factors do
              if not coded.Factor.IsSex && not coded.Factor.IsAmount then
                  for level, sums in byClass (fun lives -> lives.Levels[k]) do
                      coded.Factor.Name, coded.Labels[level], sums ]

    let private tallies
        (work: Work)
        (records: MemberRecords)
        (table: (float[][] * Tally[]) option)
        (fit: RatingFit option)
        : Tallies =
        let ones = Array.create records.Classes.Length 1.0
        let multipliers (found: RatingFit) : float[] =
            let columns = found.Design.Ones()
            records.Classes
            |> Array.map (fun lives -> exp (Hazards.predictor found.Estimates (columns lives.Sex lives.Levels)))
        match table with
        | Some(forces, byClass) ->
            let fitted = fit |> Option.fold (fun _ -> multipliers) ones
            { ByClass = Array.map2 Tally.withMultiplier fitted byClass
              ByCell = Tally.byCell work records (Forces.Table forces) fitted }
        | None ->
            let law = Forces.Gompertz(multipliers fit.Value, fit.Value.Slope.Value)
            { ByClass = Tally.byClass work records law; ByCell = Tally.byCell work records law ones }

    /// Compares the deaths with those expected, and fits the factors. Under Gompertz's law, the fit's are expected.
    let run (work: Work) (model: RatingModel) (records: MemberRecords) : Result<ExperienceResult, Problem> =
        match fitted work model records with
        | Error problem -> Error problem
        | Ok(table, _, Error problem) when table.IsNone || not problem.IsUnavailable -> Error problem
        | Ok(table, notes, fit) ->
            let sums = tallies work records table (Result.toOption fit)
            let row (by: string, level: string, tally: Tally) : ExperienceRow =
                { Dimension = by
                  Label = level
                  Sums = tally
                  HasAmounts = records.HasAmounts
                  FitByAmounts = if fit.IsOk then Some model.IsByAmounts else None }
            Ok
                { Records = records
                  AllRows = divisions records sums |> List.map row
                  ByCell = sums.ByCell
                  Found = fit
                  Notes = notes }

    let private ofSex (sex: Sex) (key: int -> int -> 'Key) (result: ExperienceResult) : ('Key * Tally) list =
        byCell result.Records key (Option.toList (result.ByCell.TryFind sex)) |> List.ofArray

    let private atAge (age: int) (sums: Tally) (result: ExperienceResult) : ExperienceRow =
        { result.AllRows.Head with Dimension = "age"; Label = $"%d{age}"; Sums = sums }

    /// One sex's experience at each age last birthday that it has.
    let byAge (sex: Sex) (result: ExperienceResult) : (int * ExperienceRow) list =
        [ for age, sums in ofSex sex (fun age _ -> age) result -> age, atAge age sums result ]

    /// The same at each age in each calendar year. The year is None where the records have no dates.
    let byAgeAndYear (sex: Sex) (result: ExperienceResult) : (int * int option * ExperienceRow) list =
        let key (age: int) (year: int) = age, (if result.Records.IsDated then Some year else None)
        [ for (age, year), sums in ofSex sex key result -> age, year, atAge age sums result ]

    /// One sex's Kaplan-Meier survival beside the expected, over the longest run of ages that have ten years of
    /// exposure each.
    let survival (sex: Sex) (result: ExperienceResult) : SurvivalPoint list =
        KaplanMeier.curve result.Records sex [| for age, row in byAge sex result -> age, row.Sums |]
