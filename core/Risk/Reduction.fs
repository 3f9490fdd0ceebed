namespace Longevity.Core

open System

/// A book reduced to cash flows by cohort, in one market.
[<NoEquality; NoComparison>]
type internal Reduced =
    {
        Market: Market
        /// The book, with the classes that it has on this projection.
        Book: Book
        Rates: BookRates
        Discounting: Discounting
        Products: Products[]
        /// By group and year, on the best-estimate survivors: present values, payments, and present values times time.
        Values: float[][]
        Paid: float[][]
        Timed: float[][]
        /// By group and year: the variance that the year's random deaths give to the present value.
        Variances: float[][]
        /// By row of the book: that variance over all years, for one life with a pension of 1.
        UnitVariances: float[]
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

    /// One life with the rows' mean age fractions, weighted by a power of their pensions, and the sum of those weights.
    let private meanLife (power: int) (rows: ArraySegment<BookEntry>) : BookEntry * float =
        let mutable total = 0.0
        let mutable own = 0.0
        let mutable spouse = 0.0
        for row in rows do
            let weight = row.Lives * (if power = 1 then row.Yearly else row.Yearly * row.Yearly)
            total <- total + weight
            own <- own + weight * row.AgeFraction
            spouse <- spouse + weight * row.SpouseAgeFraction
        if total > 0.0 && rows.Count > 1 then
            { rows[0] with AgeFraction = own / total; SpouseAgeFraction = spouse / total }, total
        else
            rows[0], total

    /// The best-estimate survivors at each birthday of a row's member and spouse. With no spouse, the second is unused.
    let survivorsOf (rates: BookRates) (row: BookEntry) : float[] * float[] =
        let own = rates.OwnSurvivors row.Member row.AgeFraction
        own, (if row.Spouse < 0 then own else rates.OwnSurvivors row.Spouse row.SpouseAgeFraction)

    /// What some rows of one group and member's class add up to.
    [<NoEquality; NoComparison>]
    type private Sums = { Builder: ProductBuilder; Figures: float[]; Constants: float[]; YearVariances: float[] }

    /// Adds rows that are valued at one birthday. Gives their variance, and the sum of the squares of their pensions.
    let private addPool
        (book: Book, rates: BookRates, discounting: Discounting)
        (sums: Sums)
        (rows: ArraySegment<BookEntry>)
        : float * float =
        let life, years = fst (meanLife 1 rows), discounting.Years
        let schedule, own = book.Schedules[life.Schedule], rates.Classes[life.Member].Alive
        let spouse = rates.Classes[max 0 life.Spouse].Alive
        let terms = BenefitWeights.create discounting rows schedule (1.0 - own[1], 1.0 - spouse[1])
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
        Row.AddScaled(1.0, ReadOnlySpan exact, Span sums.Figures)
        for year in 0 .. years - 1 do
            let gap = YearFigures.presentValue exact year - YearFigures.presentValue shared year
            sums.Constants[year] <- sums.Constants[year] + gap
        let risky, squares = meanLife 2 rows
        let variances = Sampling.variances (Sampling.couple discounting schedule risky (ofMember, ofSpouse))
        Row.AddScaled(squares, ReadOnlySpan variances, Span sums.YearVariances)
        squares * Array.sum variances, squares

    let private ofClasses (market: Market) (book: Book, roles: LifeRole[]) : Result<Reduced, Problem> =
        BookRates.create (Market.forPensions market.Now market) book roles
        |> Result.map (fun rates ->
            let longest = (rates.Cohorts |> Array.maxBy _.YearsOfAge).YearsOfAge
            let years = book.Schedules |> Array.map PaymentSchedule.certainYears |> Array.fold max longest
            let discounting = Discounting(market.Pricer.Curve, years, book.Schedules)
            let unitVariances = Array.zeroCreate book.Entries.Length
            let alike (rows: ArraySegment<BookEntry>) : ArraySegment<BookEntry>[] =
                if book.Entries.Length <= MostExactRows then
                    Array.init rows.Count (fun row -> rows.Slice(row, 1))
                else
                    runs _.Schedule rows
            let ofClass (rows: ArraySegment<BookEntry>) : Products * Sums =
                let sums =
                    { Builder = ProductBuilder(rates.Classes[rows[0].Member], years)
                      Figures = Array.zeroCreate (YearFigures.Count * years)
                      Constants = Array.zeroCreate years
                      YearVariances = Array.zeroCreate years }
                for couples in runs _.Spouse rows do
                    for run in alike couples do
                        let pools = byBirthdayYear market run |> Array.map (addPool (book, rates, discounting) sums)
                        let unit = Array.sumBy fst pools / max Double.Epsilon (Array.sumBy snd pools)
                        Array.fill unitVariances run.Offset run.Count unit
                    sums.Builder.Close rates.Classes[max 0 couples[0].Spouse]
                sums.Builder.Build(rows[0].GroupIndex, sums.Constants), sums
            let tasks =
                ArraySegment book.Entries |> runs (fun row -> row.GroupIndex * book.Classes.Length + row.Member)
            let parts = Array.zeroCreate tasks.Length
            Work.run (Work.quiet market.Work) tasks.Length (fun () task ->
                let products, sums = ofClass tasks[task]
                parts[task] <- products, sums.Figures, sums.YearVariances)
            let byGroup (figure: float[] -> float[] -> int -> float) : float[][] =
                let totals = Matrix.init book.Groups.Length years (fun _ _ -> 0.0)
                for products, figures, variances in parts do
                    for year in 0 .. years - 1 do
                        totals[products.Owner][year] <- totals[products.Owner][year] + figure figures variances year
                totals
            { Market = market
              Book = book
              Rates = rates
              Discounting = discounting
              Products = parts |> Array.map (fun (products, _, _) -> products)
              Values = byGroup (fun figures _ -> YearFigures.presentValue figures)
              Paid = byGroup (fun figures _ -> YearFigures.paid figures)
              Timed = byGroup (fun figures _ -> YearFigures.timed figures)
              Variances = byGroup (fun _ variances -> Array.get variances)
              UnitVariances = unitVariances })

    let reduce (market: Market) (book: Book) : Result<Reduced, Problem> =
        match market.Projection.Basis with
        | Some basis when basis.HasOtherTables -> Book.withTables basis book |> Result.bind (ofClasses market)
        | _ -> ofClasses market (book, [||])

    /// The sum over some groups, year by year.
    let total (groups: int[]) (byGroup: float[][]) : float[] =
        groups |> Array.map (Array.get byGroup) |> Array.reduce (Array.map2 (+))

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
            Payments.worker reduced.Rates products ((fun _ -> 0), flows.Rows) [| 1.0 |] q [| flows |]
            for year in 0 .. flows.Rows - 1 do
                let undiscounted = shares year / DiscountCurve.factor market.Pricer.Curve times[year]
                Row.Scale(undiscounted, flows.Read year, flows.Row year)
        let dates = times |> Array.map ((+) market.Now)
        { ResolvedContract.create Payoff.Survivors Bought reduced.Rates.PathCells dates floating with
            InAdvance = true
            PensionFrom = Some market.Now }
