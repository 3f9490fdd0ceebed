namespace Longevity.Core

/// The coherent model of Li and Lee (2005), for a book beside its index: ln m = a(x) + B(x) K(t) + b(x) k(t).
/// B and K are Lee-Carter's on the index, and K is a random walk. Each k is an AR(1), so that no two populations
/// drift apart for ever. An index of two sexes has a k for each, and a book has its index's rates plus a gap.
[<RequireQualifiedAccess>]
module LiLee =
    /// The fewest years that estimate an AR(1).
    [<Literal>]
    let private LeastYears = 5

    /// One sex of an index: its own level, and its own index with that index's loading and past shocks.
    [<NoEquality; NoComparison>]
    type private OwnTerm = { Level: float[]; Loading: float[]; Reversion: Reversion; Shocks: float[] }

    let private overlap (argument: string) (ranges: IntRange list) : Result<IntRange, Problem> =
        let shared = { First = (ranges |> List.maxBy _.First).First; Last = (ranges |> List.minBy _.Last).Last }
        Check.that (shared.First <= shared.Last) argument "the populations have none in common" "give data that overlap"
        |> Result.map (fun () -> shared)

    let private checkYears (enough: bool) : Result<unit, Problem> =
        Check.that
            enough
            "years"
            "a population has too few years with data and weight for an AR(1)"
            $"give at least %d{LeastYears} years in which both the book and the index have data"

    /// Fits Lee-Carter to what the common factor leaves, which enters as a multiple of the exposure.
    let private ownTerm (common: FittedTerm) (data: Experience) : Result<OwnTerm, Problem> =
        let index, loading = Map common.Series, Array.ofList common.ByAge
        let offset (cell: int) (exposure: float) : float =
            let year = data.Years.First + cell / data.Ages.Count
            exposure * exp (loading[cell % data.Ages.Count] * defaultArg (index.TryFind year) 0.0)
        let residual = { data with Exposure = Array.mapi offset data.Exposure }
        result {
            let! parameters = Fit.estimate FitOptions.defaults Model.leeCarter residual |> Result.map Fit.parameters
            let series = parameters.Periods.Head.Series
            let before, after =
                [| for (first, a), (second, b) in List.pairwise series do
                       if second = first + 1 then
                           a, b |]
                |> Array.unzip
            do! checkYears (before.Length >= LeastYears - 1 && series.Length = common.Series.Length)
            let gaps, most = Sample.centred before, NoisyReversion.MostPersistence
            let persistence = System.Math.Clamp(Matrix.dot gaps after / max 1e-300 (Matrix.dot gaps gaps), -most, most)
            let steps = Array.map2 (fun was now -> now - persistence * was) before after
            return
                { Level = Array.ofList parameters.StaticByAge
                  Loading = Array.ofList parameters.Periods.Head.ByAge
                  Reversion =
                    { Centre = Sample.mean steps / (1.0 - persistence)
                      Persistence = persistence
                      Volatility = Sample.deviation steps
                      Last = snd (List.last series)
                      LastError = 0.0 }
                  Shocks = Sample.centred steps |> Array.map (fun shock -> shock / sqrt (float steps.Length)) }
        }

    /// A process with some AR(1)s put in after its indices. Their shocks have the covariance given, and are
    /// independent of its own.
    let private insert (added: Reversion[]) (covariance: float[][]) (period: PeriodProcess) : PeriodProcess =
        let count, indices, errors = added.Length, period.Indices, period.Start[0].Length
        let root, size = Cholesky.upperRoot covariance, period.Transition.Length + count
        let (|Added|Kept|) (state: int) : Choice<int, int> =
            if state < indices then Kept state
            elif state < indices + count then Added(state - indices)
            else Kept(state - count)
        let transition (row: int) (column: int) : float =
            match row, column with
            | Added k, Added other when k = other -> added[k].Persistence
            | Kept i, Kept j -> period.Transition[i][j]
            | _ -> 0.0
        let shock (row: int) (column: int) : float =
            match row, column with
            | Added k, Added other -> root[k][other]
            | Kept i, Kept j -> period.Shock[i][j]
            | _ -> 0.0
        let start (row: int) (column: int) : float =
            match row with
            | Added k when column = errors + k -> added[k].LastError
            | Kept i when column < errors -> period.Start[i][column]
            | _ -> 0.0
        let owner (state: int) : int =
            match state with
            | Added _ -> state
            | Kept i -> period.Owners[i]
        let reverted (year: int) (ar: Reversion) =
            ar.Centre + pown ar.Persistence (year - period.Origin) * (ar.Last - ar.Centre)
        { Origin = period.Origin
          Mean = fun year -> Array.append (period.Mean year) (Array.map (reverted year) added)
          Transition = Matrix.init size size transition
          Shock = Matrix.init size (indices + count) shock
          Start = Matrix.init size (errors + count) start
          Owners = Array.init size owner
          WithDriftError = None }

    /// The same for a process and for its twin with an uncertain drift.
    let private extend (added: Reversion[]) (covariance: float[][]) (period: PeriodProcess) : PeriodProcess =
        { insert added covariance period with
            WithDriftError = period.WithDriftError |> Option.map (fun twin -> lazy insert added covariance twin.Value) }

    /// Loadings on some indices, all zero but for the one at a place.
    let private onlyOn (count: int) (place: int) (loading: float[]) : float[][] =
        Array.init count (fun other -> if other = place then loading else Array.zeroCreate loading.Length)

    /// The model of the index's populations, and the process of each one's own index. One population alone is
    /// Lee-Carter's.
    let private indexModel
        (fit: Fit)
        (common: GaussianModel)
        (sexes: Experience[])
        : Result<GaussianModel * Reversion[], Problem> =
        if sexes.Length = 1 then
            Ok(common, [||])
        else
            traverse (ownTerm (Fit.parameters fit).Periods.Head) sexes
            |> Result.map (fun terms ->
                let shocks, added = terms |> Array.map _.Shocks, terms |> Array.map _.Reversion
                let predictor (place: int) (term: OwnTerm) : Predictor =
                    { common.Predictors[0] with
                        Static = term.Level
                        Loadings = Array.append common.Predictors[0].Loadings (onlyOn terms.Length place term.Loading) }
                { Predictors = Array.mapi predictor terms
                  Period = extend added (Matrix.timesTransposed shocks shocks) common.Period },
                added)

    /// A book's gap from the observed rates of one index population, or from the geometric mean of two. Observed
    /// rates hold what the model misses and the book shares, such as a cohort effect, which is no basis risk.
    let private gap (fit: Fit) (indices: Experience[]) (book: Experience) : Result<BookGap, Problem> =
        let ages, years, fitted = fit.Data.Ages, fit.Data.Years, Fit.predictors fit
        let compare (age: int) (year: int) : GapCell option =
            let place, at = year - years.First, fit.Data.Index(age, year)
            let weight = min fit.Data.Weights[place] book.Weights[year - book.Years.First]
            // One death at the fitted rate stands in where the index has none.
            let logRate (index: Experience) = log ((index.Deaths[at] + 1.0) / (index.Exposure[at] + exp -fitted[at]))
            match Experience.cell age year book with
            | Some(deaths, exposure) when weight > 0.0 && Array.contains place fit.Design.UsedYears ->
                Some
                    { AgePlace = age - ages.First
                      YearPlace = place
                      CellWeight = weight
                      Actual = deaths
                      Expected = exposure * exp (Array.averageBy logRate indices)
                      IndexDeaths = 1.0 + (indices |> Array.sumBy _.Deaths[at]) }
            | _ -> None
        result {
            let! sharedAges = overlap "ages" [ ages; book.Ages ]
            let! sharedYears = overlap "years" [ years; book.Years ]
            let cells =
                [| for year in sharedYears.First .. sharedYears.Last do
                       for age in sharedAges.First .. sharedAges.Last do
                           yield! Option.toArray (compare age year) |]
            do! checkYears ((cells |> Array.distinctBy _.YearPlace).Length >= LeastYears)
            do!
                Check.that
                    (cells |> Array.exists (fun cell -> cell.Actual > 0.0))
                    "experience"
                    "the book has no deaths at the index's ages and years"
                    "give more of its history"
            return BookGap.estimate ages.Count (Array.last fit.Design.UsedYears + 1) cells
        }

    /// Adds the book's populations to the index's model. Each has the places of the index populations that it follows.
    let private withBook (index: GaussianModel) (gaps: (int[] * BookGap)[]) : GaussianModel =
        let added = gaps |> Array.map (snd >> _.Reversion)
        let covariance (i: int) (j: int) : float =
            let correlation = if i = j then 1.0 else BookGap.correlation (snd gaps[i]) (snd gaps[j])
            correlation * added[i].Volatility * added[j].Volatility
        let unmoved (predictor: Predictor) : Predictor =
            { predictor with
                Loadings = Array.append predictor.Loadings (onlyOn gaps.Length -1 predictor.Static) }
        let ofBook (place: int) (followed: int[], gap: BookGap) : Predictor =
            let mean (byAge: Predictor -> float[]) : float[] =
                followed
                |> Array.map (Array.get index.Predictors >> byAge)
                |> Array.transpose
                |> Array.map Array.average
            let shared = Array.init index.Period.Indices (fun k -> mean _.Loadings[k])
            { index.Predictors[0] with
                Static = Array.map2 (+) (mean _.Static) gap.Level
                Loadings = Array.append shared (onlyOn gaps.Length place gap.Loading) }
        { Predictors = Array.append (Array.map unmoved index.Predictors) (Array.mapi ofBook gaps)
          Period = extend added (Matrix.init gaps.Length gaps.Length covariance) index.Period }

    let private cautions
        (fitted: Experience)
        (index: Experience list)
        (book: Experience list)
        (ownIndices: Reversion[])
        (gaps: Reversion[])
        : string list =
        let ages, years = fitted.Ages, fitted.Years
        let holds (outer: IntRange) (inner: IntRange) = outer.Contains inner.First && outer.Contains inner.Last
        [ if index @ book |> List.exists (fun data -> not (holds ages data.Ages && holds years data.Years)) then
              $"The Li-Lee model is fitted on the index's ages %O{ages} and years %O{years}. Data outside them is \
                left out."
          if book |> List.exists (fun data -> not (holds data.Ages ages)) then
              "The book's experience does not reach all of the index's ages. Past its ends, the book keeps the gap \
               from the index that it has at the nearest age."
          if gaps |> Array.exists (fun ar -> ar.Volatility = 0.0) then
              "A book population's gap from the index moves no more than its Poisson noise explains, so it is given no \
               basis risk. Few deaths or few years can hide a real one."
          if
              Array.append ownIndices gaps
              |> Array.exists (fun ar -> ar.Persistence = NoisyReversion.MostPersistence)
          then
              $"A population has been drifting away from the others. Its own index's AR(1) coefficient is capped at \
                %g{NoisyReversion.MostPersistence}, which may understate basis risk." ]

    let private checkMembers (argument: string) (members: (Sex * Experience) list) : Result<unit, Problem> =
        let sexes = members |> List.map fst |> List.sort
        Check.that
            (sexes.Length = 1 || sexes = [ Male; Female ])
            argument
            "it needs one population, or one of each sex"
            "give those"

    /// The populations on the ages and years that they share. A year has the least of its weights.
    let private aligned (populations: Experience list) : Result<Experience[], Problem> =
        result {
            let! ages = overlap "ages" (populations |> List.map _.Ages)
            let! years = overlap "years" (populations |> List.map _.Years)
            let! selected = traverse (Experience.select ages years) populations
            let weights = selected |> Array.map _.Weights |> Array.reduce (Array.map2 min)
            return selected |> Array.map (fun data -> { data with Weights = weights })
        }

    /// Fits the index on all of its own ages and years, and then the book's gap from it on those that the book has.
    /// A year of the book counts by the lesser of its own weight and the index's. The dynamics are those of the common
    /// index, and must start from the fitted rates.
    let create
        (dynamics: Dynamics)
        (closure: Closure)
        (index: (Sex * Experience) list)
        (book: (Sex * Experience) list)
        : Result<Projection, Problem> =
        let followed (sex: Sex) : int[] =
            match index |> List.tryFindIndex (fst >> (=) sex) with
            | Some place -> [| place |]
            | None -> [| 0 .. index.Length - 1 |]
        result {
            do! checkMembers "population" index
            do! checkMembers "experience" book
            do!
                Check.that
                    (dynamics.JumpOff = JumpOff.Fitted)
                    "jump-off"
                    "the Li-Lee model starts from its fitted rates"
                    "leave it out"
            let! sexes = aligned (List.map snd index)
            let pooled (values: Experience -> float[]) = sexes |> Array.map values |> Array.reduce (Array.map2 (+))
            let together = { sexes[0] with Deaths = pooled _.Deaths; Exposure = pooled _.Exposure }
            let! fit = Fit.estimate FitOptions.defaults Model.leeCarter together
            let! common, estimates, warnings = Dynamics.gaussian dynamics fit
            let! gaussian, ownIndices = indexModel fit common sexes
            let! gaps =
                book
                |> traverse (fun (sex, data) ->
                    gap fit (followed sex |> Array.map (Array.get sexes)) data
                    |> Result.map (fun found -> followed sex, found))
            let history (data: Experience) =
                overlap "years" [ together.Years; data.Years ]
                |> Result.bind (fun years -> Experience.select data.Ages years data)
            let! histories = traverse (snd >> history) book
            let populations = List.map (fst >> Population.Index) index @ List.map (fst >> Population.Book) book
            let members = List.zip populations (List.ofArray (Array.append sexes histories))
            let notes =
                cautions
                    together
                    (List.map snd index)
                    (List.map snd book)
                    ownIndices
                    (gaps |> Array.map (snd >> _.Reversion))
            return
                { FittedProjection.ofJointModel "li-lee" closure (withBook gaussian gaps) members with
                    Window = Some estimates.Window
                    Estimates = Some estimates
                    Warnings = fit.Warnings @ warnings @ FittedProjection.unused dynamics estimates fit @ notes }
        }
