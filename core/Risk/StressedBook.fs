namespace Longevity.Core

/// A book's present values under one stress, by group and year.
[<NoEquality; NoComparison>]
type internal StressedBook =
    {
        Unstressed: float[][]
        UnderAll: float[][]
        /// Under its changes to interest and inflation alone, and to inflation alone.
        UnderFinancial: float[][]
        UnderInflation: float[][]
        StressedCurve: DiscountCurve
    }

/// Values a book under several stresses in one pass, on its best-estimate survivors.
module internal StressedBook =
    /// From a class, an age fraction and that life's own rates, to its q in each year of age under a stress.
    type private StressedRates = int -> float -> float[] * float[] -> float[]

    /// From a class and an age fraction, to what a stress multiplies its table's q by in each year of age.
    let private factorsUnder (reduced: Reduced) (stress: Stress) : Result<int -> float -> float[], Problem> =
        let market, classes = reduced.Market, reduced.Book.Classes
        let onTable (own: Projection option) =
            Stress.factors stress market.Year (defaultArg own (Projection.bestEstimateOf market.Projection))
        let keyOf (place: int) = struct (classes[place].Gender, classes[place].WholeAge, classes[place].Role)
        // A year of age that is under way began in the valuation year or the one before.
        let diagonals (place: int) : Cell[] =
            let lives = classes[place]
            [| for year in market.Year - 1 .. market.Year + 1 do
                   for k in 0 .. reduced.Rates.Classes[place].Scales.Length - 1 ->
                       { Population = BookRates.population lives; Age = lives.WholeAge + k; Year = year + k } |]
        let ofRole (role: int, places: int[]) : Result<(struct (int * int * int) * float[][])[], Problem> =
            let each = Array.map diagonals places
            let firsts = each |> Array.scan (fun first cells -> first + cells.Length) 0
            MortalityBasis.byOwnTable onTable market.Projection reduced.TableRoles[role] (Array.concat each)
            |> Result.map (fun all ->
                places
                |> Array.mapi (fun k place -> keyOf place, Array.splitInto 3 all[firsts[k] .. firsts[k + 1] - 1]))
        Array.init classes.Length id
        |> Array.distinctBy keyOf
        |> Array.groupBy (fun place -> classes[place].Role)
        |> traverse ofRole
        |> Result.map (fun found ->
            let byYear = dict (Array.concat found)
            fun place fraction ->
                let own = byYear[keyOf place]
                YearsOfAge.rates (YearsOfAge.lastBirthday market.Now fraction) (fun year ->
                    Array.copy own[year - market.Year + 1]))

    /// The factor on a member's q, where their force is a multiple of the table's and the table's q has a factor.
    let private throughForce (multiplier: float) (q: float) (ofTable: float) : float =
        if q > 0.0 && q < 1.0 then
            let table = Rates.multiplied ofTable (1.0 - (1.0 - q) ** (1.0 / multiplier))
            (1.0 - (1.0 - table) ** multiplier) / q
        else
            ofTable

    /// An age rating and a long-term rate change the table, so they come before a multiplier that was fitted to
    /// experience. The other changes are to each life's own q.
    let private ratesUnder (reduced: Reduced) (stress: Stress) : Result<StressedRates, Problem> =
        let ofTable = { Stress.none with AgeRating = stress.AgeRating; LongTermRise = stress.LongTermRise }
        result {
            let! whole = factorsUnder reduced stress
            let! table = if reduced.RatingMultipliers.Length > 1 then factorsUnder reduced ofTable else Ok whole
            return
                fun place fraction (scales: float[], q: float[]) ->
                    let rating, factors = reduced.Book.Classes[place].Rating, whole place fraction
                    if rating > 0 then
                        for year, factor in Array.indexed (table place fraction) do
                            let own = Rates.multiplied scales[year] q[year]
                            let corrected = throughForce reduced.RatingMultipliers[rating] own factor
                            factors[year] <- if factor > 0.0 then factors[year] * corrected / factor else 0.0
                    Stress.rates stress (scales, q) factors
        }

    /// The payments of each case: a stress's rates, if it changes them, and a rise in inflation.
    let private streams (reduced: Reduced) (cases: (StressedRates option * float)[]) : PaymentStream[][] =
        let rises = cases |> Array.map snd |> Array.distinct
        let benefits =
            rises
            |> Array.map (fun rise ->
                Benefits(
                    reduced.Book.Tranches |> Array.map (Tranche.mapCurves (DiscountCurve.shifted rise)),
                    reduced.Years
                ))
        ExpectedPayments.gather reduced cases.Length (fun pool schedule byCase ->
            let life, payments = pool.MeanLife, benefits |> Array.map _.Payments(schedule, pool.SliceTotals)
            let survivors (place: int) (fraction: float) : StressedRates option -> float[] =
                let own = reduced.Rates.OwnRates place fraction
                function
                | Some stressed -> stressed place fraction own |> Array.scan (fun alive q -> alive * (1.0 - q)) 1.0
                | None -> BookRates.survivors own
            let ofMember = survivors life.Member life.AgeFraction
            let ofSpouse =
                if life.Spouse < 0 then (fun _ -> [| 1.0; 0.0 |]) else survivors life.Spouse life.SpouseAgeFraction
            cases
            |> Array.iteri (fun case (rates, rise) ->
                let survival = ExpectedPayments.curves reduced pool (ofMember rates, ofSpouse rates)
                ExpectedPayments.add schedule payments[Array.findIndex ((=) rise) rises] survival byCase[case]))

    /// The book under each stress, or why the projection cannot take it.
    let under (book: Reduced) (stresses: Stress[]) : Result<StressedBook, Problem>[] =
        // Lives who are rated younger reach the end of the table later.
        let years = book.Years - (stresses |> Array.fold (fun least stress -> min least stress.AgeRating) 0)
        let reduced = { book with Discounting = Discounting(book.Market.Pricer.Curve, years, book.Book.Schedules) }
        let rates =
            stresses
            |> Array.map (fun stress ->
                if Stress.movesMortality stress then Result.map Some (ratesUnder reduced stress) else Ok None)
        // A case is the place of the stress whose mortality it has, or -1, and its rise in inflation.
        let cases = Numbering<struct (int * float)>()
        let plain = cases.Of(struct (-1, 0.0))
        let places =
            stresses
            |> Array.mapi (fun place stress ->
                let rise = if reduced.Book.Tranches.Length = 0 then 0.0 else stress.InflationRise
                let own = if Result.exists Option.isSome rates[place] then place else -1
                cases.Of(struct (own, rise)), cases.Of(struct (-1, rise)))
        let found =
            streams
                reduced
                [| for struct (place, rise) in cases.Values ->
                       (if place < 0 then None else Result.defaultValue None rates[place]), rise |]
        let valued (discounting: Discounting) (case: int) =
            ExpectedPayments.presentValues reduced discounting found[case]
        let unstressed = valued reduced.Discounting plain
        Array.map3
            (fun (stress: Stress) (whole, ofInflation) ->
                Result.map (fun _ ->
                    let curve = DiscountCurve.shifted stress.InterestRise reduced.Market.Pricer.Curve
                    let discounting =
                        if stress.InterestRise = 0.0 then
                            reduced.Discounting
                        else
                            Discounting(curve, reduced.Years, reduced.Book.Schedules)
                    { Unstressed = unstressed
                      UnderAll = valued discounting whole
                      UnderFinancial = valued discounting ofInflation
                      UnderInflation = valued reduced.Discounting ofInflation
                      StressedCurve = curve }))
            stresses
            places
            rates
