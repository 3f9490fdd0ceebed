namespace Longevity.Core

open System.Collections.Generic

/// Why a book's best estimate changed between two valuations. The opening value and the five parts add up to the
/// closing value.
[<RequireQualifiedAccess>]
type Movement =
    {
        /// The projection's name in the later study.
        Projection: string
        /// The earlier study's projection that it is compared with.
        EarlierProjection: string
        /// The earlier best estimate.
        Opening: float
        /// What it earned at the earlier curve's forward rates.
        Interest: float
        /// The pensions that were expected to be paid, as a negative amount.
        Payments: float
        /// The effect of the members who died, less that of the deaths expected. It is positive if too few died.
        Deaths: float
        /// The rest of the difference between the two books on the earlier basis: new members, spouses who were not as
        /// assumed, increases that were not as expected, and corrections.
        DataChanges: float
        /// The later book on the later mortality, interest, inflation and rules of increase, less on the earlier.
        BasisChange: float
        /// The later best estimate.
        Closing: float
        /// The members of the earlier book who are not in the later one.
        ActualDeaths: float
        /// The deaths that the earlier basis expected.
        ExpectedDeaths: float
        /// Signs that the later book is not the earlier one brought up to date.
        Warnings: string list
    }

/// Analyses the change in a book's value from one valuation to the next.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Movement =
    /// For a row of the earlier book, the share of its lives who are in the later one. An id that has passed to a life
    /// of the other sex is a spouse's, and the member has died.
    let private survivingShares (earlier: Book) (later: Book) : Result<int -> BookEntry -> float, Problem> =
        let count (lives: Dictionary<struct (uint64 * int), float>) (key: struct (uint64 * int)) =
            snd (lives.TryGetValue key)
        let counted (book: Book) : Dictionary<struct (uint64 * int), float> =
            let lives = Dictionary()
            for row in book.Entries do
                let key = struct (row.Id, book.Classes[row.Member].Gender)
                lives[key] <- count lives key + row.Lives
            lives
        let before, after = counted earlier, counted later
        let hasIds (book: Book) = book.Entries |> Array.forall (fun row -> row.Id <> 0UL)
        result {
            do!
                Check.that
                    (hasIds earlier && hasIds later)
                    "id"
                    "a member has no id"
                    "give every member of both books an id"
            let cause = "no member of the earlier book is in the later one"
            do!
                Check.that
                    (Seq.exists after.ContainsKey before.Keys)
                    "id"
                    cause
                    "keep each member's id from year to year"
            return fun gender row -> min 1.0 (count after (struct (row.Id, gender)) / before[struct (row.Id, gender)])
        }

    /// The earlier book's payments as they were expected, and given who is alive after some years.
    let private streams (reduced: Reduced) (passed: float) (surviving: int -> BookEntry -> float) : PaymentStream[][] =
        ExpectedPayments.gather reduced 2 (fun pool schedule byCase ->
            let own, spouse = ExpectedPayments.curves reduced pool (Reduction.survivorsOf reduced.Rates pool.MeanLife)
            let share, reached = surviving reduced.Book.Classes[pool.MeanLife.Member].Gender, own.At passed
            let payments (weigh: BookEntry -> float) =
                reduced.Benefits.Payments(schedule, Reduction.totals reduced.Book pool.Rows weigh)
            let ifAlive (time: float) =
                if time <= passed then 1.0
                elif reached > 0.0 then own.At time / reached
                else 0.0
            // One who has died may still have reached the start of a guarantee.
            let ifDead (time: float) =
                if time >= passed then 0.0
                elif reached < 1.0 then (own.At time - reached) / (1.0 - reached)
                else 1.0
            ExpectedPayments.add schedule (payments (fun _ -> 1.0)) (own, spouse) byCase[0]
            ExpectedPayments.addWhere schedule (payments share) ifAlive spouse byCase[1]
            ExpectedPayments.addWhere schedule (payments (fun row -> 1.0 - share row)) ifDead spouse byCase[1])

    /// What some streams pay before a time and its present value, and the present value of the rest.
    let private splitAt (reduced: Reduced) (passed: float) (streams: PaymentStream[]) : float * float * float =
        let sums = Array.zeroCreate 3
        for stream in streams do
            let discounted, margin = Array.copy stream.ByPeriod, (if stream.PaidOn.InAdvance then -1e-9 else 1e-9)
            reduced.Discounting.Discount(stream.PaidOn, discounted)
            for period in 0 .. discounted.Length - 1 do
                if PaymentSchedule.time stream.PaidOn period < passed + margin then
                    sums[0] <- sums[0] + stream.ByPeriod[period]
                    sums[1] <- sums[1] + discounted[period]
                else
                    sums[2] <- sums[2] + discounted[period]
        sums[0], sums[1], sums[2]

    let private deathsExpected (reduced: Reduced) (passed: float) : float =
        reduced.Pools
        |> Array.sumBy (fun pool ->
            let own, _ = ExpectedPayments.curves reduced pool (Reduction.survivorsOf reduced.Rates pool.MeanLife)
            (1.0 - own.At passed) * (pool.Rows |> Seq.sumBy _.Lives))

    /// The later book with the earlier one's increases, as their forward rates had them, in the tranches of both.
    let private withEarlierIncreases (earlier: Book) (passed: float) (later: Book) : Book =
        let restated (tranche: Tranche) : Tranche =
            match earlier.Tranches |> Array.tryFind (Tranche.name >> Name.same tranche.TrancheName) with
            | Some old ->
                let rolled = Tranche.mapCurves (DiscountCurve.after passed) old
                { tranche with InPayment = rolled.InPayment; InDeferment = rolled.InDeferment }
            | None -> tranche
        { later with Tranches = Array.map restated later.Tranches }

    /// A book's best estimate, as a risk study has it.
    let private value (market: Market) (book: Book) : Result<Reduced * float, Problem> =
        Reduction.reduce market book
        |> Result.bind (fun reduced ->
            if market.Projection.Stochastic && market.Projection.Basis.IsNone then
                Reduction.terms reduced (Array.init book.Groups.Length id) (fun _ -> 1.0)
                |> PricingContext.create market
                |> Result.map (fun context -> reduced, context.BestEstimate.Value)
            else
                Ok(reduced, Array.sumBy Array.sum reduced.Values))

    let private dateOf (study: RiskStudy) : System.DateOnly =
        Study.dateFor study.Date (study.Projections |> List.map (snd >> _.LastYear))

    let private between
        (work: Work, earlier: RiskStudy, later: RiskStudy)
        (surviving: int -> BookEntry -> float)
        (earlierName: string, was: Projection)
        (name: string, now: Projection)
        : Result<Movement, Problem> =
        let passed = YearsOfAge.calendarTime (dateOf later) - YearsOfAge.calendarTime (dateOf earlier)
        let valued (study: RiskStudy) (curve: DiscountCurve) (projection: Projection) (book: Book) =
            Study.market work curve (dateOf study) study.Simulation projection
            |> Result.bind (fun market -> value market book)
        result {
            let! reduced, opening = valued earlier earlier.Curve was earlier.Book
            let! _, closing = valued later later.Curve now later.Book
            let! _, onEarlierBasis =
                withEarlierIncreases earlier.Book passed later.Book
                |> valued { later with Simulation = earlier.Simulation } (DiscountCurve.after passed earlier.Curve) was
            let found = streams reduced passed surviving |> Array.map (splitAt reduced passed)
            let (paid, paidValue, left), (_, _, leftGivenDeaths) = found[0], found[1]
            let scale = if opening > 0.0 then opening / (paidValue + left) else 0.0
            let rolled (value: float) = scale * value / DiscountCurve.factor earlier.Curve passed
            let died (row: BookEntry) = row.Lives * (1.0 - surviving earlier.Book.Classes[row.Member].Gender row)
            let ofAges = MovementChecks.ages earlier.Book later.Book passed
            let actual, expected = round (Array.sumBy died earlier.Book.Entries), deathsExpected reduced passed
            return
                { Projection = name
                  EarlierProjection = earlierName
                  Opening = opening
                  Interest = rolled left + scale * paid - opening
                  Payments = -scale * paid
                  Deaths = rolled leftGivenDeaths - rolled left
                  DataChanges = onEarlierBasis - rolled leftGivenDeaths
                  BasisChange = closing - onEarlierBasis
                  Closing = closing
                  ActualDeaths = actual
                  ExpectedDeaths = expected
                  Warnings = ofAges @ MovementChecks.deaths actual expected }
        }

    /// The movement under each projection of the later study that the earlier has by the same name; where each has only
    /// one, under that. A member of the earlier book whose id is not in the later one has died. The hedges play no
    /// part.
    let analyse (work: Work) (earlier: RiskStudy) (later: RiskStudy) : Result<Movement list, Problem> =
        let pairs =
            match earlier.Projections, later.Projections with
            | [ was ], [ now ] -> [ was, now ]
            | was, now -> List.allPairs was now |> List.filter (fun ((first, _), (second, _)) -> Name.same first second)
        result {
            let cause = "the two studies have no projection of the same name"
            do! Check.that (not pairs.IsEmpty) "projection" cause "use the same name in both"
            let from, until = YearsOfAge.instantOf (dateOf earlier), YearsOfAge.instantOf (dateOf later)
            let cause = $"""the earlier valuation is at %s{from.ToString "O"}, which is not before this one"""
            do! Check.that (from < until) "date" cause "correct one of the dates"
            let! surviving = survivingShares earlier.Book later.Book
            return!
                pairs
                |> traverse (fun (was, now) -> between (work, earlier, later) surviving was now)
                |> Result.map List.ofArray
        }
