namespace Longevity.Core

open System.Collections.Generic

/// Where the lives of one sex and whole age find their rates. On a path they share their mean birthday.
[<NoEquality; NoComparison>]
type internal CohortRows =
    {
        /// The first cells of the diagonals that start in the year of that birthday, and in the next. They are the
        /// same where the birthday is 1 January.
        EarlierCell: int
        LaterCell: int
        /// The share of the earlier year that has passed by the birthday.
        LaterShare: float
        /// The years of age from the present one to the last.
        YearsOfAge: int
        /// The cohort's classes, which differ by their multiplier.
        ClassPlaces: int[]
    }

/// Where a class keeps its survivors.
[<NoEquality; NoComparison>]
type internal ClassRows =
    {
        /// The row of its survivors at the last birthday; those at each later birthday follow.
        FirstRow: int
        /// What multiplies the q of each year of age: its own multiplier, its table's ratio to the main one, and the
        /// effect of any fitted multiplier on the force.
        Scales: float[]
        /// Its rating; and if it has one, the share by which each year's q moves for a small share on the force.
        RatingPlace: int
        Elasticities: float[]
        /// The mean fraction of a year since the last birthday.
        MeanFraction: float
        /// The best-estimate survivors at each birthday, from 1, for a life with the cohort's mean birthday.
        Alive: float[]
    }

/// The rates that a book reads in one market.
[<NoEquality; NoComparison>]
type internal BookRates =
    {
        /// The cells that each path reads, and their best-estimate q.
        PathCells: Cell[]
        BestRates: float[]
        Cohorts: CohortRows[]
        Classes: ClassRows[]
        /// For a life of a class with its own age fraction: the scales, and the main table's q, by year of age.
        OwnRates: int -> float -> float[] * float[]
        /// By rating: how the logarithm of its level moves with each normal of the fit's error.
        RatingLoadings: float[][]
    }

/// Lays out the cells of a book, and finds its best-estimate survivors.
module internal BookRates =
    /// The survivors at each birthday, from 1.
    let survivors (scales: float[], q: float[]) : float[] =
        let alive = Array.create (q.Length + 1) 1.0
        for year in 0 .. q.Length - 1 do
            alive[year + 1] <- alive[year] * (1.0 - Rates.multiplied scales[year] q[year])
        alive

    /// What multiplies a q in place of a scale, where the scaled force is multiplied too.
    let private onForce (multiplier: float) (scale: float) (q: float) : float =
        let scaled = Rates.multiplied scale q
        if scaled > 0.0 && scaled < 1.0 then Rates.qOfM (multiplier * Rates.mOfQ scaled) / q else scale

    let private elasticity (scale: float) (q: float) : float =
        let scaled = Rates.multiplied scale q
        if scaled > 0.0 then Rates.mOfQ scaled * (1.0 - scaled) / scaled else 1.0

    let population (lives: LifeClass) : Population = Population.Book Book.sexes[lives.Gender]

    let private checkAges (market: Market) (book: Book) : Result<unit, Problem> =
        let covers (lives: LifeClass) : Result<unit, Problem> =
            let covered = market.Projection.Covered(population lives)
            let cause = $"a life is aged %d{lives.WholeAge}, but the rates cover ages %O{covered}"
            Check.that (covered.Contains lives.WholeAge) "age" cause "correct the age, or give rates that cover it"
        Check.all covers book.Classes

    /// The fractions of a year since the last birthday of some lives: the least, the most, and their mean by pension.
    type private Fractions = { Least: float; Most: float; Mean: float }

    /// The age fractions of the lives that share a key, from the key of each class.
    let private fractions (book: Book) (keys: int[]) : Fractions[] =
        let count = Array.max keys + 1
        let least, most = Array.create count 1.0, Array.zeroCreate<float> count
        let sums, weights = Array.zeroCreate<float> count, Array.zeroCreate<float> count
        let add (key: int) (weight: float) (fraction: float) : unit =
            least[key] <- System.Math.Min(least[key], fraction)
            most[key] <- System.Math.Max(most[key], fraction)
            sums[key] <- sums[key] + weight * fraction
            weights[key] <- weights[key] + weight
        for row in book.Entries do
            add keys[row.Member] (row.Lives * row.Yearly) row.AgeFraction
            if row.Spouse >= 0 then
                // A spouse's pension is worth a small part of a member's of the same amount.
                let schedule = book.Schedules[row.Schedule]
                let weight = 0.25 * row.Lives * row.Yearly * schedule.SpouseFraction * schedule.Married
                add keys[row.Spouse] weight row.SpouseAgeFraction
        Array.init count (fun key ->
            { Least = least[key]
              Most = most[key]
              Mean = if weights[key] > 0.0 then sums[key] / weights[key] else least[key] })

    /// The years of age of a cohort, from the present one to the last.
    let private yearsOfAge (market: Market) (lives: LifeClass) : int =
        min Check.FinalAge ((market.Projection.Covered(population lives)).Last + 1) + 1 - lives.WholeAge

    /// The diagonals that cohorts read from some starting years on, and by cohort and year the place of the first cell.
    /// Those born in the same year share a diagonal. One that starts after the valuation year is kept apart, since the
    /// Wang transform treats a diagonal as one life from its start.
    let private layOut (market: Market) (cohorts: LifeClass[]) (years: int[][]) : Cell[][] * Dictionary<int, int>[] =
        let places, diagonals = cohorts |> Array.map (fun _ -> Dictionary<int, int>()), ResizeArray<Cell[]>()
        let starts = years |> Array.mapi (fun cohort -> Array.map (fun year -> cohort, year)) |> Array.concat
        let diagonalOf (cohort: int, year: int) =
            cohorts[cohort].Gender, year - cohorts[cohort].WholeAge, year > market.Year
        let mutable used = 0
        for _, sharing in Array.groupBy diagonalOf starts do
            let youngest, firstYear = sharing |> Array.minBy snd
            let lives = cohorts[youngest]
            let cell (k: int) : Cell = { Population = population lives; Age = lives.WholeAge + k; Year = firstYear + k }
            diagonals.Add(Array.init (yearsOfAge market lives) cell)
            for cohort, year in sharing do
                places[cohort][year] <- used + year - firstYear
            used <- used + yearsOfAge market lives
        diagonals.ToArray(), places

    /// `bestFrom` gives a cohort's best-estimate q along the diagonal that starts in a year, and `ratiosFrom`
    /// a class's table's ratios to those.
    let private assemble
        (market: Market)
        (classed: ClassedBook)
        (cohorts: LifeClass[], cohortOf: int[], meanFractions: float[])
        (bestFrom: int -> int -> float[], ratiosFrom: int -> int -> float[])
        : BookRates =
        let book, birthday = classed.Classed, YearsOfAge.lastBirthday market.Now
        let own (place: int) (fraction: float) : float[] * float[] =
            let lives, q = book.Classes[place], YearsOfAge.rates (birthday fraction) (bestFrom cohortOf[place])
            let scales =
                if lives.Role = 0 then
                    Array.create q.Length lives.Multiplier
                else
                    YearsOfAge.rates (birthday fraction) (ratiosFrom place) |> Array.map ((*) lives.Multiplier)
            (if lives.Rating = 0 then
                 scales
             else
                 Array.map2 (onForce classed.ForceMultipliers[lives.Rating]) scales q),
            q
        let years = meanFractions |> Array.map (birthday >> YearsOfAge.calendarYears)
        let diagonals, places = layOut market cohorts years
        let best = Array.zeroCreate (diagonals |> Array.sumBy Array.length)
        for cohort in 0 .. cohorts.Length - 1 do
            for year in years[cohort] do
                (bestFrom cohort year).CopyTo(best, places[cohort][year])
        let cohortRows (cohort: int) (lives: LifeClass) : CohortRows =
            { EarlierCell = places[cohort][Array.head years[cohort]]
              LaterCell = places[cohort][Array.last years[cohort]]
              LaterShare = (birthday meanFractions[cohort]).YearShare
              YearsOfAge = yearsOfAge market lives
              ClassPlaces = [| 0 .. cohortOf.Length - 1 |] |> Array.filter (fun place -> cohortOf[place] = cohort) }
        let firstRows = book.Classes |> Array.scan (fun first lives -> first + yearsOfAge market lives + 1) 1
        let classRows (place: int) (span: Fractions) : ClassRows =
            let rating, (scales, q) = book.Classes[place].Rating, own place meanFractions[cohortOf[place]]
            { FirstRow = firstRows[place]
              Scales = scales
              RatingPlace = rating
              Elasticities = if rating = 0 then [||] else Array.map2 elasticity scales q
              MeanFraction = span.Mean
              Alive = survivors (scales, q) }
        { PathCells = Array.concat diagonals
          BestRates = best
          Cohorts = Array.mapi cohortRows cohorts
          Classes = fractions book (Array.init cohortOf.Length id) |> Array.mapi classRows
          OwnRates = own
          RatingLoadings = classed.Loadings }

    /// The market's projection must be the one that pensions see.
    let create (market: Market) (classed: ClassedBook) : Result<BookRates, Problem> =
        let book, roles, numbering = classed.Classed, classed.Roles, Numbering<LifeClass>()
        let cohortOf =
            book.Classes
            |> Array.map (fun lives -> numbering.Of { lives with Multiplier = 1.0; Role = 0; Rating = 0 })
        let cohorts, spans = numbering.Values.ToArray(), fractions book cohortOf
        let yearsOf = YearsOfAge.lastBirthday market.Now >> YearsOfAge.calendarYears
        let ofAnyLife (span: Fractions) = [| Array.head (yearsOf span.Most) .. Array.last (yearsOf span.Least) |]
        let table = Projection.forPensions market.Now market.Now (Projection.bestEstimateOf market.Projection)
        let ratiosOf (cohort: int, role: int) : Result<(int * int) * IDictionary<int, float[]>, Problem> =
            let lives, years = cohorts[cohort], ofAnyLife spans[cohort]
            let diagonal (year: int) : Cell[] =
                Array.init (yearsOfAge market lives) (fun k ->
                    { Population = population lives; Age = lives.WholeAge + k; Year = year + k })
            traverse (diagonal >> MortalityBasis.ratios market.Projection roles[role]) years
            |> Result.map (fun found -> (cohort, role), dict (Array.zip years found))
        result {
            do! checkAges market book
            let diagonals, places = layOut market cohorts (Array.map ofAnyLife spans)
            let! curves = Projection.survivals (Work.quiet market.Work) market.Simulation table diagonals
            let best, lengths = Array.collect Survival.ratesOf curves, Array.map (yearsOfAge market) cohorts
            let bestFrom (cohort: int) (year: int) : float[] = Array.sub best (places[cohort][year]) lengths[cohort]
            let tables = Array.zip cohortOf (book.Classes |> Array.map _.Role)
            let! ratios =
                tables |> Array.filter (snd >> (<>) 0) |> Array.distinct |> traverse ratiosOf |> Result.map dict
            let ratiosFrom (place: int) (year: int) : float[] = Array.copy (ratios[tables[place]][year])
            return assemble market classed (cohorts, cohortOf, spans |> Array.map _.Mean) (bestFrom, ratiosFrom)
        }
