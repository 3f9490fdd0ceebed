namespace Longevity.Core

/// Fits rating factors to member records by maximum likelihood.
[<RequireQualifiedAccess>]
module internal Rating =
    /// The records and their weights as the likelihood sees them.
    [<NoEquality; NoComparison>]
    type private Likelihood =
        {
            Design: RatingDesign
            Model: Hazards
            /// The integrals with each weight squared.
            Squares: float -> ForceIntegrals
            /// The sum over the deaths of a table's ln μ.
            Constant: float
            /// The age that a slope is measured from.
            Centre: float
        }

    let private overDeaths (records: MemberRecords) (term: int -> LifeLine -> float) : float =
        let mutable total = 0.0
        for i in 0 .. records.Spells.Length - 1 do
            let life = records.Spells[i].Life
            if records.Weights.Death life > 0.0 then
                total <- total + records.Weights.Death life * term i life
        total

    /// A level with no deaths would have a multiplier of zero, and no finite coefficient.
    let private checkDeaths (model: RatingModel) (records: MemberRecords) (deaths: float[]) : Result<unit, Problem> =
        let dying = Array.zip records.Classes deaths |> Array.filter (fun (_, died) -> died > 0.0) |> Array.map fst
        let counted = if model.IsByAmounts then "deaths with a pension" else "deaths"
        let levelOf (spell: int) (factor: int) : int = records.Classes[records.ClassOf[spell]].Levels[factor]
        let empty =
            [ for k, coded in Array.indexed records.Factors do
                  let held = dying |> Seq.map (fun lives -> lives.Levels[k]) |> Set.ofSeq
                  let none =
                      [ for level, label in Array.indexed coded.Labels do
                            if not (held.Contains level) then
                                label ]
                  if not none.IsEmpty then
                      let spells =
                          records.Spells
                          |> Seq.indexed
                          |> Seq.filter (fun (i, _) -> not (held.Contains(levelOf i k)))
                          |> Seq.map snd
                      let lines = if Seq.isEmpty spells then "no lives" else RecordChecks.linesOf records.Noun spells
                      $"%s{Levels.list none} of %s{Levels.quote coded.Factor.Name} (%s{lines})" ]
        let spared = records.Sexes |> List.filter (fun sex -> dying |> Array.forall (fun lives -> lives.Sex <> sex))
        match empty, spared with
        | _ :: _, _ ->
            let cause = $"""there are no %s{counted} at %s{String.concat ", or at " empty}"""
            Error(InvalidInput("factors", cause, "join each such level to another, or leave the factor out"))
        | _ when model.Table.IsNone && dying.Length = 0 ->
            Error(
                InvalidInput("baseline", $"there are no %s{counted} to fit Gompertz's law to", "give more experience")
            )
        | _, sex :: _ when model.Table.IsSome ->
            let whose = if sex.IsTotal then "" else $" for the sex '%s{Levels.ofSex sex}'"
            Error(Unavailable $"The records have no %s{counted}%s{whose}, so no multiplier can be fitted.")
        | _ -> Ok()

    let private likelihood
        (model: RatingModel)
        (records: MemberRecords)
        (table: (float[][] * Tally[]) option)
        : Likelihood =
        let count = overDeaths records (fun _ _ -> 1.0)
        // The weights average 1 over the deaths, so that equal amounts give the figures by lives.
        let mean = overDeaths records (fun i _ -> records.Spells[i].Amount) / count
        let weight = records.Spells |> Array.map (fun spell -> if model.IsByAmounts then spell.Amount / mean else 1.0)
        let deaths = Array.zeroCreate<float> records.Classes.Length
        for i in 0 .. records.Spells.Length - 1 do
            deaths[records.ClassOf[i]] <-
                deaths[records.ClassOf[i]] + weight[i] * records.Weights.Death records.Spells[i].Life
        let design =
            { Sexes = Array.ofList records.Sexes
              IsBySex = table.IsSome && not (records.Factors |> Array.exists _.Factor.IsSex)
              Factors = records.Factors }
        let ones = design.Ones()
        let hazards (deathAges: float option) (integrals: float -> ForceIntegrals) : Hazards =
            { Columns = Array.last design.Starts
              Ones = records.Classes |> Array.map (fun lives -> ones lives.Sex lives.Levels)
              Deaths = deaths
              DeathAges = deathAges
              Integrals = integrals }
        match table with
        | Some(forces, tallies) ->
            let sums (byAmounts: Tally -> float) : float -> ForceIntegrals =
                let plain = tallies |> Array.map (if model.IsByAmounts then byAmounts else _.Expected)
                fun _ -> { Plain = plain; ByAge = [||]; BySquare = [||] }
            let logForce (i: int) (life: LifeLine) =
                weight[i] * log (forces[records.ClassOf[i]][Tally.cell records life.DeathAge life.DeathYear])
            { Design = design
              Model = hazards None (sums (fun tally -> tally.ExpectedAmount / mean))
              Squares = sums (fun tally -> tally.ExpectedSquare / (mean * mean))
              Constant = overDeaths records logForce
              Centre = 0.0 }
        | None ->
            // Measured from the mean age at death, the deaths' ages add up to zero.
            let centre = overDeaths records (fun i life -> weight[i] * (life.End - life.Born)) / count
            { Design = design
              Model = hazards (Some 0.0) (Gompertz.integrals records centre weight)
              Squares = Gompertz.integrals records centre (weight |> Array.map (fun each -> each * each))
              Constant = 0.0
              Centre = centre }

    /// The crude level, with no factor and a usual slope.
    let private start (found: Likelihood) : float[] =
        let model = found.Model
        let level = log (Array.sum model.Deaths / Array.sum (model.Integrals 0.1).Plain)
        Array.init model.Size (fun k ->
            if k < found.Design.Starts[0] then level
            elif k = model.Columns then 0.1
            else 0.0)

    let private explain (design: RatingDesign) (failure: NoMaximum) : Problem =
        let name (column: int) : string =
            match Array.tryItem column design.Names with
            | None -> "the slope on age"
            | Some("baseline", "all") -> "the baseline"
            | Some("baseline", sex) -> $"the baseline of the sex '%s{sex}'"
            | Some(factor, level) -> $"%s{Levels.quote level} of %s{Levels.quote factor}"
        match failure with
        | NoMaximum.Confounded [| column |] ->
            InvalidInput("factors", $"there is no exposure for %s{name column}", "join it to another level")
        | NoMaximum.Confounded columns ->
            let named = columns |> Seq.truncate 20 |> Seq.map name |> String.concat " and "
            let cause = $"the records cannot tell apart %s{named}, which always go together"
            InvalidInput("factors", cause, "leave one of those factors out, or join some levels")
        | NoMaximum.Unbounded column ->
            let cause =
                $"the deaths set no bound on the coefficient of %s{name column}; join levels, or give more experience"
            NotConverged("The rating fit", cause)

    /// Fits again without a factor's columns. The variances are the plain and the sandwich ones.
    let private test
        (work: Work, found: Likelihood)
        (parameters: float[], maximum: float)
        (plain: float[][], sandwich: float[][])
        (factor: int)
        : Result<FactorTest, Problem> =
        let first, next = found.Design.Starts[factor], found.Design.Starts[factor + 1]
        let freedom = next - first
        let without (ones: int[]) : int[] =
            ones
            |> Array.choose (fun k ->
                if k < first then Some k
                elif k >= next then Some(k - freedom)
                else None)
        let smaller =
            { found.Model with
                Columns = found.Model.Columns - freedom
                Ones = Array.map without found.Model.Ones }
        let block (matrix: float[][]) = matrix[first .. next - 1] |> Array.map (fun row -> row[first .. next - 1])
        let effect =
            (Array.map2 Matrix.dot (Hazards.inverse (block plain)) (block sandwich) |> Array.sum)
            / float freedom
        let name = found.Design.Factors[factor].Factor.Name
        match Hazards.maximise work smaller (Array.removeManyAt first freedom parameters) with
        | Ok(_, lower) ->
            Ok { FactorName = name; ChiSquare = max 0.0 (2.0 * (maximum - lower) / effect); Freedom = freedom }
        | Error _ -> Error(NotConverged($"The rating fit without %s{Levels.quote name}", "it found no maximum"))

    let private terms (design: RatingDesign) (estimates: float[]) (covariance: float[][]) : RatingTerm list =
        let term (factor: string, level: string) (column: int option) : RatingTerm =
            { FactorName = factor
              LevelName = level
              Fitted = column |> Option.map (fun k -> estimates[k], sqrt (covariance[k][k]))
              Blended = None }
        let names = design.Names
        [ if estimates.Length > names.Length then
              term ("baseline", "intercept") (Some 0)
              term ("baseline", "age") (Some names.Length)
          else
              for k in 0 .. design.Starts[0] - 1 do
                  term names[k] (Some k)
          for coded in design.Factors do
              for level in coded.Labels do
                  term (coded.Factor.Name, level) (Array.tryFindIndex ((=) (coded.Factor.Name, level)) names) ]

    let private meanDesigns (records: MemberRecords) (model: Hazards) (parameters: float[]) : Map<Sex, float[]> =
        let sums = model.Integrals(if model.DeathAges.IsSome then Array.last parameters else 0.0)
        let mean (sex: Sex) : float[] =
            let x, total = Array.zeroCreate<float> model.Columns, [| 0.0 |]
            for own, lives in Array.indexed records.Classes do
                if lives.Sex = sex then
                    let deaths = exp (Hazards.predictor parameters model.Ones[own]) * sums.Plain[own]
                    total[0] <- total[0] + deaths
                    model.Ones[own] |> Array.iter (fun column -> x[column] <- x[column] + deaths)
            x |> Array.map (fun sum -> sum / total[0])
        Map [ for sex in records.Sexes -> sex, mean sex ]

    let private summarise
        (work: Work, model: RatingModel, records: MemberRecords)
        (found: Likelihood)
        (parameters: float[], maximum: float)
        : Result<RatingFit, Problem> =
        let hazards, columns = found.Model, found.Model.Columns
        let plain = Hazards.inverse (Hazards.information hazards parameters hazards.Integrals)
        let ofScore = if model.IsByAmounts then Some(Hazards.information hazards parameters found.Squares) else None
        let around (outer: float[][]) (inner: float[][]) =
            Matrix.timesTransposed (Matrix.timesTransposed outer inner) outer
        let sandwich = ofScore |> Option.fold around plain
        // The intercept moves from the central age to age 0.
        let uncentre = Matrix.identity hazards.Size
        if hazards.DeathAges.IsSome then
            uncentre[0][columns] <- -found.Centre
        let estimates, covariance = Matrix.apply uncentre parameters, around uncentre sandwich
        [ 0 .. records.Factors.Length - 1 ]
        |> List.filter (fun k -> records.Factors[k].Labels.Length > 1)
        |> traverse (test (work, found) (parameters, maximum) (plain, sandwich))
        |> Result.map (fun tests ->
            { Design = found.Design
              Estimates = estimates[.. columns - 1]
              Applied = estimates[.. columns - 1]
              AppliedCovariance = Matrix.init columns columns (fun row column -> covariance[row][column])
              MeanDesigns = meanDesigns records hazards parameters
              AgeSlope = Array.tryItem columns estimates
              FittedTerms = terms found.Design estimates covariance
              FactorTests = List.ofArray tests
              Maximum = maximum + found.Constant
              Penalty = ofScore |> Option.fold (fun _ -> Array.map2 Matrix.dot plain >> Array.sum) (float hazards.Size)
              Notes = [] })

    let check (model: RatingModel) (records: MemberRecords) : Result<unit, Problem> =
        let hasAmounts = records.HasAmounts && records.Spells |> Array.exists (fun spell -> spell.Amount > 0.0)
        let noPrior = "Gompertz's law has no prior multiplier to blend with"
        result {
            do!
                Check.that
                    (hasAmounts || not model.IsByAmounts)
                    "weighting"
                    "the records have no amounts"
                    "weight by lives"
            return! Check.that (model.Table.IsSome || not model.IsBlended) "credibility" noPrior "use a table"
        }

    /// Fits on a table, given its forces and their tallies, or else on Gompertz's law.
    let fit
        (work: Work)
        (model: RatingModel)
        (records: MemberRecords)
        (table: (float[][] * Tally[]) option)
        : Result<RatingFit, Problem> =
        let found = likelihood model records table
        result {
            do! checkDeaths model records found.Model.Deaths
            let! best = Hazards.maximise work found.Model (start found) |> Result.mapError (explain found.Design)
            let! fit = summarise (work, model, records) found best
            match table with
            | Some(_, tallies) when model.IsBlended ->
                let classes = Array.zip3 (records.Classes |> Array.map _.Sex) found.Model.Ones tallies
                return Credibility.blend model.IsByAmounts classes fit
            | _ -> return fit
        }
