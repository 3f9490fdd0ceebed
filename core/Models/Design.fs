namespace Longevity.Core

open System

/// A model laid over data: its cells, its free parameters, and the invariances found among them.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Design =
    {
        Model: Model
        Cells: Cells
        Layout: Layout
        Free: Free
        /// Parameters that hold the given age functions, first guesses at the fitted ones, and zero elsewhere.
        Blank: float[]
        /// The years with cells, counted from zero.
        UsedYears: int[]
        /// Whether each cohort, youngest first, has an estimate.
        UsedCohorts: bool[]
        /// Changes to the parameters that move a trend into the cohort effect and change no rate. Their cohort
        /// parts are orthonormal.
        Trends: float[] list
        /// Zero for the adaptive model, whose effective number is known only after its fit.
        ParameterCount: int
        /// The cells that count: the used ones, and those of cohorts without deaths, whose likelihood is 1.
        Observed: bool[]
        Notes: string list
    }

/// Chooses the cells of a fit, and finds what they determine.
module internal Design =
    [<Literal>]
    let MostTerms = 12

    let private refuse (argument: string) (cause: string) (cure: string) : Result<unit, Problem> =
        Error(InvalidInput(argument, cause, cure))

    let cohortOf (layout: Layout) (cell: int) : int =
        layout.CohortIn(cell / layout.Ages) + cell % layout.Ages - layout.Cohort

    /// Whether a cell's year has weight and its cohort is not clipped.
    let isInside (clip: int) (data: Experience) (layout: Layout) (cell: int) : bool =
        let cohort = cohortOf layout cell
        data.Weights[cell / layout.Ages] > 0.0 && cohort >= clip && cohort < layout.Cohorts - clip

    /// The sums of the deaths in the chosen cells, by a key; NaN for a key without cells.
    let private totals (data: Experience) (chosen: bool[]) (count: int) (key: int -> int) : float[] =
        let sums = Array.create count nan
        for i in 0 .. chosen.Length - 1 do
            if chosen[i] then
                let k = key i
                sums[k] <- (if Double.IsNaN sums[k] then 0.0 else sums[k]) + data.Deaths[i]
        sums

    let blank (model: Model) (ages: IntRange) (layout: Layout) : Result<float[], Problem> =
        let theta = Array.zeroCreate layout.Size
        theta[layout.One] <- 1.0
        let given = model.PeriodTerms |> List.filter _.IsGiven |> List.length
        let fill (start: int) (waves: int) (ageFunction: AgeFunction) : Result<unit, Problem> =
            match ageFunction with
            | AgeFunction.Fitted ->
                for x in 0 .. ages.Count - 1 do
                    theta[start + x] <- cos (Math.PI * float waves * (float x + 0.5) / float ages.Count)
                Ok()
            | AgeFunction.Given(name, shape) ->
                let values = Array.init ages.Count (fun x -> shape ages (ages.First + x))
                values.CopyTo(theta, start)
                if Array.forall (fun value -> abs value < 1e30) values && Array.exists ((<>) 0.0) values then
                    Ok()
                else
                    let cause = $"the age function '%s{name}' is zero throughout ages %O{ages}, or not finite in them"
                    refuse "model" cause "give a shape that suits those ages"
        let fittedBefore (term: int) : int =
            model.PeriodTerms |> List.take term |> List.filter _.IsFitted |> List.length
        result {
            do!
                List.indexed model.PeriodTerms
                |> Check.all (fun (term, shape) -> fill (layout.Loading term) (given + fittedBefore term) shape)
            do! Option.toList model.CohortTerm |> Check.all (fill layout.CohortLoading 0)
            return theta
        }

    /// The information with unit variances, at parameters in general position: no accident lowers its rank.
    let private structure (cells: Cells) (layout: Layout) (free: Free) (blank: float[]) : Curvature =
        let theta = Array.copy blank
        let stream = RandomStream(0, Purpose.Synthetic, -1, 0)
        let scatter (start: int) (count: int) : unit =
            for i in start .. start + count - 1 do
                theta[i] <- stream.Uniform() - 0.5
        scatter layout.Cohort (layout.One - layout.Cohort)
        for term in free.Loadings do
            scatter (layout.Loading term) layout.Ages
        if free.CohortLoading then
            scatter layout.CohortLoading layout.Ages
        let curvature = Curvature(layout, free)
        curvature.Factor(theta, cells.Mask, None, None)
        curvature

    /// Gram-Schmidt on the cohort parts of null vectors. Those with no cohort part of their own are left out.
    let private cohortTrends (layout: Layout) (vectors: float[] list) : float[] list =
        let overlap (a: float[]) (b: float[]) : float = Kernel.dot a layout.Cohort b layout.Cohort layout.Cohorts
        let rec pick (found: float[] list) (left: (float[] * float) list) : float[] list =
            match left |> List.sortByDescending (fun (vector, size) -> overlap vector vector / size) with
            | (best, size) :: rest when overlap best best > 1e-14 * size ->
                let length = sqrt (overlap best best)
                let trend = best |> Array.map (fun value -> value / length)
                for vector, _ in rest do
                    Kernel.addScaled -(overlap vector trend) trend 0 vector 0 vector.Length
                pick (trend :: found) rest
            | _ -> found
        pick [] [ for vector in vectors -> vector, Matrix.dot vector vector ]

    /// The trends that the static term and the period terms with given age functions absorb.
    let private absorbed (cells: Cells) (layout: Layout) (free: Free) (blank: float[]) (whole: Curvature) =
        if not free.Cohort || free.CohortLoading then
            []
        elif free.IsLinear then
            cohortTrends layout (whole.NullVectors())
        else
            let given = Array.copy blank
            for term in free.Loadings do
                Array.Clear(given, layout.Loading term, layout.Ages)
            cohortTrends layout ((structure cells layout free.Linear given).NullVectors())

    let private checkMargins (model: Model) (free: Free) (data: Experience) (used: bool[]) : Result<unit, Problem> =
        let ages = data.Ages.Count
        let byAge = totals data used ages (fun i -> i % ages)
        let byYear = totals data used data.Years.Count (fun i -> i / ages)
        let ownParameters = free.Static || not free.IsLinear
        match Array.tryFindIndex (fun sum -> not (sum > 0.0)) byAge, Array.tryFindIndex ((=) 0.0) byYear with
        | Some x, _ when ownParameters ->
            let cause =
                $"age %d{data.Ages.First + x} has no deaths in the cells used, so %s{model.Name} has no rate for it"
            refuse "ages" cause "choose ages without it, or more years"
        | _, Some t ->
            let cause = $"%d{data.Years.First + t} has no deaths in the cells used"
            refuse "years" cause "give that year a weight of 0, or choose more ages"
        | _ -> Ok()

    let private checkSize (design: Design) (yearRanks: int[]) : Result<unit, Problem> =
        let data, name, terms = design.Cells.Data, design.Model.Name, design.Layout.Terms
        let cells = design.Observed |> Array.sumBy (fun counts -> if counts then 1 else 0)
        let cohorts = design.UsedCohorts |> Array.filter id |> Array.length
        match design.UsedYears |> Array.tryFind (fun t -> yearRanks[t] < terms) with
        | _ when Array.max yearRanks < terms ->
            let cause =
                $"ages %O{data.Ages} are too few, or the age functions too alike, for the %d{terms} period terms "
                + $"of %s{name}"
            refuse "ages" cause "choose more ages, or a model with fewer terms"
        | Some t ->
            let cause = $"%d{data.Years.First + t} has too few cells for the %d{terms} period terms of %s{name}"
            refuse "ages" cause "choose more ages, clip fewer cohorts, or give that year a weight of 0"
        | None when design.Free.Cohort && cohorts < design.Trends.Length + 3 ->
            let cause = $"%d{cohorts} cohorts are too few to tell the cohort effect of %s{name} from its other terms"
            refuse "years" cause "choose more ages and years, or clip fewer cohorts"
        | None when design.ParameterCount >= cells ->
            let cause = $"%d{cells} cells are too few for the %d{design.ParameterCount} parameters of %s{name}"
            refuse "ages" cause "choose more ages and years, or a simpler model"
        | None -> Ok()

    let notes (link: Link) (data: Experience) (inside: int -> bool) (barren: int list) : string list =
        let report (holds: int -> bool) (what: string) : string list =
            match [| 0 .. data.Deaths.Length - 1 |] |> Array.filter (fun i -> holds i && inside i) with
            | [||] -> []
            | cells ->
                let age, year =
                    data.Ages.First + cells[0] % data.Ages.Count, data.Years.First + cells[0] / data.Ages.Count
                [ $"%s{what}: %d{cells.Length}, the first at age %d{age} in %d{year}." ]
        [ yield! report (fun i -> data.Exposure[i] = 0.0) "Cells that are missing or have no exposure get weight zero"
          if link = Logit then
              let what = "Cells with more deaths than initial exposure count as if everyone died"
              yield! report (fun i -> data.Deaths[i] > 2.0 * data.Exposure[i]) what
          if not barren.IsEmpty then
              let born = barren |> List.rev |> List.map (fun c -> $"%d{data.Years.Last - data.Ages.First - c}")
              $"""No cohort effect can be estimated for cohorts with no deaths: born %s{String.concat ", " born}.""" ]

    /// Lays a model over the data, without the `clip` oldest and youngest cohorts.
    let create (clip: int) (model: Model) (data: Experience) : Result<Design, Problem> =
        let layout = Layout(data.Ages.Count, data.Years.Count, model.PeriodTerms.Length)
        let free: Free =
            { Static = model.StaticAge
              Loadings =
                [ for term, shape in List.indexed model.PeriodTerms do
                      if shape.IsFitted then
                          term ]
              Cohort = model.CohortTerm.IsSome
              CohortLoading = model.CohortTerm |> Option.exists _.IsFitted
              HoldTrend = false }
        let inside = isInside clip data layout
        let observed = Array.init data.Deaths.Length (fun i -> data.Exposure[i] > 0.0 && inside i)
        result {
            do!
                Check.that
                    (layout.Terms >= 1 && layout.Terms <= MostTerms)
                    "model"
                    $"%s{model.Name} has %d{layout.Terms} period terms"
                    $"give it from 1 to %d{MostTerms}"
            do!
                Check.that
                    (Array.exists ((<) 0.0) data.Weights)
                    "weights"
                    "every year has weight 0, which leaves nothing to fit"
                    "give some years a weight above 0"
            do!
                Check.that
                    (2 * clip < layout.Cohorts)
                    "clip"
                    $"clipping %d{clip} cohorts at each end leaves none of the %d{layout.Cohorts}"
                    "clip fewer, or choose more ages and years"
            let! theta = blank model data.Ages layout
            let bears (i: int) : bool = theta[layout.CohortLoading + i % layout.Ages] <> 0.0
            let bearing = observed |> Array.mapi (fun i counts -> counts && bears i)
            let byCohort = totals data bearing layout.Cohorts (cohortOf layout)
            let barren =
                [ for c in 0 .. layout.Cohorts - 1 do
                      if byCohort[c] = 0.0 then
                          c ]
            let used =
                observed
                |> Array.mapi (fun i counts -> counts && not (bearing[i] && byCohort[cohortOf layout i] = 0.0))
            let years =
                [| 0 .. layout.Years - 1 |]
                |> Array.filter (fun t -> Array.IndexOf(used, true, t * layout.Ages, layout.Ages) >= 0)
            do!
                Check.that
                    (years.Length >= 2)
                    "years"
                    $"%d{years.Length} years with cells and a weight above 0 are too few to fit"
                    "choose more years"
            do! checkMargins model free data used
            let cells = Cells(model.Link, data, used)
            let whole = structure cells layout free theta
            let design: Design =
                { Model = model
                  Cells = cells
                  Layout = layout
                  Free = free
                  Blank = theta
                  UsedYears = years
                  UsedCohorts = byCohort |> Array.map (fun sum -> sum > 0.0)
                  Trends = absorbed cells layout free theta whole
                  ParameterCount = whole.Rank + barren.Length
                  Observed = observed
                  Notes = notes model.Link data inside barren }
            do! checkSize design whole.YearRanks
            return design
        }
