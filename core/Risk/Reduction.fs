namespace Longevity.Core

open System

/// Rows that differ only in their amounts and birthdays, and are valued at one birthday.
[<NoEquality; NoComparison>]
type internal Pool =
    {
        Rows: ArraySegment<BookEntry>
        /// One of the rows, with their mean age fractions.
        MeanLife: BookEntry
        /// Their total in each slice.
        SliceTotals: float[]
    }

/// A book reduced to cash flows by cohort, in one market.
[<NoEquality; NoComparison>]
type internal Reduced =
    {
        Market: Market
        /// The book, with the classes that it has on this projection.
        Book: Book
        /// What stands behind each class's table.
        TableRoles: LifeRole[]
        /// By rating: what a fit to experience multiplies the force of mortality by.
        RatingMultipliers: float[]
        Rates: BookRates
        Discounting: Discounting
        Benefits: Benefits
        Pools: Pool[]
        Products: Products[]
        /// By group and year, on the best-estimate survivors: present values, payments, and present values times time.
        Values: float[][]
        Paid: float[][]
        Timed: float[][]
        /// By group and year: the variance that the year's random deaths give to the present value.
        Variances: float[][]
        /// By row of the book: that variance over all years, for one of its lives.
        LifeVariances: float[]
    }

    member reduced.Years: int = reduced.Discounting.Years

/// Reduces books. On a path, the lives of a cohort share their mean birthday. A constant in each year makes up the
/// difference from their own birthdays at the best estimate.
module internal Reduction =
    /// In a book of more rows, those that differ only in their amounts and birthdays are valued at their mean birthday.
    [<Literal>]
    let private MostExactRows = 2_000

    /// The runs of rows over which a key stays the same.
    let private runs (key: BookEntry -> int) (rows: ArraySegment<BookEntry>) : ArraySegment<BookEntry>[] =
        let found, start = ResizeArray(), ref 0
        for i in 1 .. rows.Count do
            if i = rows.Count || key rows[i] <> key rows[i - 1] then
                found.Add(rows.Slice(start.Value, i - start.Value))
                start.Value <- i
        found.ToArray()

    /// Rates are interpolated between calendar years, so a mean birthday stands only for those in one year.
    let private byBirthdayYear (market: Market) (rows: ArraySegment<BookEntry>) : ArraySegment<BookEntry>[] =
        let passed = market.Now - float market.Year
        if passed = 0.0 || rows.Count = 1 then
            [| rows |]
        else
            rows.ToArray()
            |> Array.groupBy (fun row -> struct (row.AgeFraction < passed, row.SpouseAgeFraction < passed))
            |> Array.map (snd >> ArraySegment)

    /// One life with the rows' mean age fractions by some weight, and the sum of those weights.
    let inline private meanLife
        (rows: ArraySegment<BookEntry>)
        ([<InlineIfLambda>] weigh: BookEntry -> float)
        : BookEntry * float =
        let mutable total = 0.0
        let mutable own = 0.0
        let mutable spouse = 0.0
        for row in rows do
            let weight = row.Lives * weigh row
            total <- total + weight
            own <- own + weight * row.AgeFraction
            spouse <- spouse + weight * row.SpouseAgeFraction
        if total > 0.0 && rows.Count > 1 then
            { rows[0] with AgeFraction = own / total; SpouseAgeFraction = spouse / total }, total
        else
            rows[0], total

    /// The rows' total in each slice, where each row counts by some weight.
    let inline totals
        (book: Book)
        (rows: ArraySegment<BookEntry>)
        ([<InlineIfLambda>] weigh: BookEntry -> float)
        : float[] =
        let sums = Array.zeroCreate (book.Tranches.Length + 1)
        for row in rows do
            let weight = row.Lives * weigh row
            for slice in 0 .. sums.Length - 1 do
                sums[slice] <- sums[slice] + weight * book.Amount(&row, slice)
        sums

    /// A row's size, from a weight for each slice.
    let private sizeOf (book: Book) (weights: float[]) (row: BookEntry) : float =
        let mutable sum = 0.0
        for slice in 0 .. weights.Length - 1 do
            sum <- sum + weights[slice] * book.Amount(&row, slice)
        sum

    /// The best-estimate survivors at each birthday of a row's member and spouse. With no spouse, the second is unused.
    let survivorsOf (rates: BookRates) (row: BookEntry) : float[] * float[] =
        let own = BookRates.survivors (rates.OwnRates row.Member row.AgeFraction)
        own,
        (if row.Spouse < 0 then
             own
         else
             BookRates.survivors (rates.OwnRates row.Spouse row.SpouseAgeFraction))

    /// What some rows of one group and member's class add up to.
    [<NoEquality; NoComparison>]
    type private Sums =
        { Builder: ProductBuilder
          Figures: float[]
          Constants: float[]
          YearVariances: float[]
          Pooled: ResizeArray<Pool> }

    /// Adds rows that are valued at one birthday. Gives their variance, and the sum of the squares of their sizes. That
    /// variance is the one of a life with their mean mix of slices.
    let private addPool
        (book: Book, rates: BookRates, discounting: Discounting, benefits: Benefits)
        (slices: Slice[], weights: float[])
        (sums: Sums)
        (rows: ArraySegment<BookEntry>)
        : float * float =
        let life, years, amounts = fst (meanLife rows _.Yearly), discounting.Years, totals book rows (fun _ -> 1.0)
        let own, spouse = rates.Classes[life.Member].Alive, rates.Classes[max 0 life.Spouse].Alive
        let terms = BenefitWeights.create discounting (book, rows) (slices, amounts) (1.0 - own[1], 1.0 - spouse[1])
        let ofMember, ofSpouse = survivorsOf rates life
        // The weights allow for being alive now on the class's rates, so put that right too.
        let rebased (ofClass: float[]) (fraction: float) (curve: float[]) : float[] =
            curve
            |> Array.map ((*) ((1.0 - fraction * (1.0 - ofClass[1])) / (1.0 - fraction * (1.0 - curve[1]))))
        let exact =
            BenefitWeights.expected
                terms
                years
                (rebased own life.AgeFraction ofMember)
                (rebased spouse life.SpouseAgeFraction ofSpouse)
        let shared = BenefitWeights.expected terms years own spouse
        sums.Builder.Add terms
        sums.Pooled.Add { Rows = rows; MeanLife = life; SliceTotals = amounts }
        Row.AddScaled(1.0, ReadOnlySpan exact, Span sums.Figures)
        for year in 0 .. years - 1 do
            let gap = YearFigures.presentValue exact year - YearFigures.presentValue shared year
            sums.Constants[year] <- sums.Constants[year] + gap
        let risky, squares = meanLife rows (fun row -> pown (sizeOf book weights row) 2)
        let mix = totals book rows (fun row -> if squares > 0.0 then sizeOf book weights row / squares else 0.0)
        let variances =
            Sampling.couple (discounting, benefits) book.Schedules[life.Schedule] (risky, mix) (ofMember, ofSpouse)
            |> Sampling.variances
        Row.AddScaled(squares, ReadOnlySpan variances, Span sums.YearVariances)
        squares * Array.sum variances, squares

    /// Adds up the rows of one group and member's class, and writes each one's variance.
    let private ofClass
        (market: Market)
        (book: Book, rates: BookRates, discounting: Discounting, benefits: Benefits)
        (lifeVariances: float[])
        (rows: ArraySegment<BookEntry>)
        : Products * Sums =
        let own, years = rates.Classes[rows[0].Member], discounting.Years
        let sums =
            { Builder = ProductBuilder(own, years)
              Figures = Array.zeroCreate (YearFigures.Count * years)
              Constants = Array.zeroCreate years
              YearVariances = Array.zeroCreate years
              Pooled = ResizeArray() }
        let alike (couples: ArraySegment<BookEntry>) : ArraySegment<BookEntry>[] =
            if book.Entries.Length <= MostExactRows then
                Array.init couples.Count (fun row -> couples.Slice(row, 1))
            else
                runs _.Schedule couples
        for couples in runs _.Spouse rows do
            for run in alike couples do
                let schedule = book.Schedules[run[0].Schedule]
                let slices = benefits.Slices schedule
                let weights =
                    if slices.Length = 1 then [| 1.0 |] else Sampling.sliceWeights discounting schedule slices own.Alive
                let pools =
                    byBirthdayYear market run
                    |> Array.map (addPool (book, rates, discounting, benefits) (slices, weights) sums)
                let unit = Array.sumBy fst pools / max Double.Epsilon (Array.sumBy snd pools)
                for row in 0 .. run.Count - 1 do
                    lifeVariances[run.Offset + row] <- unit * pown (sizeOf book weights run[row]) 2
            sums.Builder.Close rates.Classes[max 0 couples[0].Spouse]
        sums.Builder.Build(rows[0].GroupIndex, sums.Constants), sums

    let private ofClasses (market: Market) (classed: ClassedBook) (rates: BookRates) : Reduced =
        let book, longest = classed.Classed, (rates.Cohorts |> Array.maxBy _.YearsOfAge).YearsOfAge
        let years = book.Schedules |> Array.map PaymentSchedule.certainYears |> Array.fold max longest
        let discounting, benefits =
            Discounting(market.Pricer.Curve, years, book.Schedules), Benefits(book.Tranches, years)
        let tasks = ArraySegment book.Entries |> runs (fun row -> row.GroupIndex * book.Classes.Length + row.Member)
        let parts, lifeVariances = Array.zeroCreate tasks.Length, Array.zeroCreate book.Entries.Length
        Work.run (Work.quiet market.Work) tasks.Length (fun () task ->
            let products, sums = ofClass market (book, rates, discounting, benefits) lifeVariances tasks[task]
            parts[task] <- products, sums.Figures, sums.YearVariances, sums.Pooled)
        let byGroup (figure: float[] -> float[] -> int -> float) : float[][] =
            let totals = Matrix.init book.Groups.Length years (fun _ _ -> 0.0)
            for products, figures, variances, _ in parts do
                for year in 0 .. years - 1 do
                    totals[products.Owner][year] <- totals[products.Owner][year] + figure figures variances year
            totals
        { Market = market
          Book = book
          TableRoles = classed.Roles
          RatingMultipliers = classed.ForceMultipliers
          Rates = rates
          Discounting = discounting
          Benefits = benefits
          Pools = parts |> Array.collect (fun (_, _, _, pools) -> pools.ToArray())
          Products = parts |> Array.map (fun (products, _, _, _) -> products)
          Values = byGroup (fun figures _ -> YearFigures.presentValue figures)
          Paid = byGroup (fun figures _ -> YearFigures.paid figures)
          Timed = byGroup (fun figures _ -> YearFigures.timed figures)
          Variances = byGroup (fun _ variances -> Array.get variances)
          LifeVariances = lifeVariances }

    let reduce (market: Market) (book: Book) : Result<Reduced, Problem> =
        BookClasses.on market.Projection book
        |> Result.bind (fun classed ->
            BookRates.create (Market.forPensions market.Now market) classed
            |> Result.map (ofClasses market classed))

    /// The sum over some groups, year by year.
    let total (groups: int[]) (byGroup: float[][]) : float[] =
        groups |> Array.map (Array.get byGroup) |> Matrix.columnSums

    /// Some groups' payments as a contract, so that any method can price them. Each year's payments fall on their
    /// mean date. `shares` gives the share that is covered in each year.
    let terms (reduced: Reduced) (groups: int[]) (shares: int -> float) : ResolvedContract =
        let market = reduced.Market
        let times =
            Array.map2
                (fun timed value -> if value > 0.0 then timed / value else 0.0)
                (total groups reduced.Timed)
                (total groups reduced.Values)
            |> Array.mapi (fun year time -> Math.Clamp(time, float year, float year + 1.0))
        let products = reduced.Products |> Array.filter (fun each -> Array.contains each.Owner groups)
        let floating (q: Block) (flows: Block) : unit =
            Payments.worker reduced.Rates products ((fun _ -> 0), flows.Rows) [| 1.0 |] Payments.noErrors q [| flows |]
            for year in 0 .. flows.Rows - 1 do
                let undiscounted = shares year / DiscountCurve.factor market.Pricer.Curve times[year]
                Row.Scale(undiscounted, flows.Read year, flows.Row year)
        let dates = times |> Array.map ((+) market.Now)
        { ResolvedContract.create Payoff.Survivors Bought reduced.Rates.PathCells dates floating with
            InAdvance = true
            PensionFrom = Some market.Now }
