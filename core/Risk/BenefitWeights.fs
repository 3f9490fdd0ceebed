namespace Longevity.Core

open System

/// The survivors that a term of a payment is in proportion to. Birthdays are numbered from the last one, which is 0.
[<Struct; RequireQualifiedAccess>]
type internal Survivors =
    /// None: the term does not depend on this life.
    | Certain
    /// For a payment in year n, those at birthday n plus this.
    | AfterYear of later: int
    /// Those at this birthday, whatever the year. A deferred guarantee rests on the member's reaching its start.
    | AtBirthday of number: int

/// A product of the member's survivors and the spouse's.
[<Struct>]
type internal SurvivorPair = { OfMember: Survivors; OfSpouse: Survivors }

/// Turns the benefits of some rows into weights on survivors at birthdays, so that a path need not visit the rows.
///
/// With M the chance that the member qualifies, Y that the spouse is alive and s the spouse's fraction times the
/// proportion married, a payment is worth M + s Y - s M Y. Deaths are uniform within a year of age, so M and Y each lie
/// on the line between the survivors at two birthdays. A payment in year n falls between birthdays n and n + 2, with
/// the same weights in every year. So the rows are added up for the periods of one year, and those sums are then spread
/// over the years, a slice of the pension at a time.
module internal BenefitWeights =
    /// A life's side of a term within one year is 0 for no dependence, and 1 to 3 for birthdays n to n + 2.
    [<Literal>]
    let private Sides = 4

    /// The birthday that a year's survivors stand for; -1 for none.
    let birthday (survivors: Survivors) (year: int) : int =
        match survivors with
        | Survivors.Certain -> -1
        | Survivors.AfterYear later -> year + later
        | Survivors.AtBirthday number -> number

    /// A chance of being alive, as weights on two neighbouring sides.
    [<Struct>]
    type private Chance = { Side: int; Early: float; Late: float }

    /// The chance of reaching a position, in years from birthday n, given one over that of being alive now.
    let inline private chanceAt (position: float) (perLife: float) : Chance =
        let whole = if position >= 1.0 then 1 else 0
        let late = (position - float whole) * perLife
        { Side = 1 + whole; Early = perLife - late; Late = late }

    /// Adds amount × (M + s Y - s M Y) to the table of the member's sides by the spouse's that starts at an offset.
    let inline private addPayment
        (table: float[])
        (offset: int)
        (amount: float)
        (s: float)
        (m: Chance)
        (y: Chance)
        : unit =
        let early, late = offset + Sides * m.Side, offset + Sides * (m.Side + 1)
        table[early] <- table[early] + amount * m.Early
        table[late] <- table[late] + amount * m.Late
        if s > 0.0 && m.Side > 0 then
            for k in 0..1 do
                let side, weight = y.Side + k, amount * s * (if k = 0 then y.Early else y.Late)
                table[offset + side] <- table[offset + side] + weight
                table[early + side] <- table[early + side] - weight * m.Early
                table[late + side] <- table[late + side] - weight * m.Late

    /// One slice's weights within one year, by period and sides: those of a guaranteed payment, and those of any other.
    let private withinYear
        (book: Book, rows: ArraySegment<BookEntry>)
        (schedule: PaymentSchedule)
        (slice: int, s: float)
        (memberDeathRate: float, spouseDeathRate: float)
        (guaranteed: float[], forLife: float[])
        : unit =
        let start = PaymentSchedule.survivalTime schedule schedule.FirstPeriod % 1.0
        let times = Array.init schedule.Frequency (PaymentSchedule.time schedule)
        for place in 0 .. rows.Count - 1 do
            let row = rows[place]
            let amount = row.Lives * book.Amount(&row, slice)
            if amount > 0.0 then
                let perMember = 1.0 / (1.0 - row.AgeFraction * memberDeathRate)
                let perSpouse = 1.0 / (1.0 - row.SpouseAgeFraction * spouseDeathRate)
                let started =
                    if schedule.FirstPeriod = 0 then
                        { Side = 0; Early = 1.0; Late = 0.0 }
                    else
                        chanceAt (row.AgeFraction + start) perMember
                for period in 0 .. times.Length - 1 do
                    let time, offset = times[period], period * Sides * Sides
                    let spouse = chanceAt (row.SpouseAgeFraction + time) perSpouse
                    addPayment forLife offset amount s (chanceAt (row.AgeFraction + time) perMember) spouse
                    if schedule.GuaranteedUntil > schedule.FirstPeriod then
                        addPayment guaranteed offset amount s started spouse

    /// Spreads one slice's table over the periods between two, and adds it to the year figures of each pair of sides.
    /// `sizes` has the slice's payment for each figure, and `spare` is as long.
    let private spread
        (discounting: Discounting, schedule: PaymentSchedule)
        (sizes: float[], spare: float[])
        (table: float[])
        (fromPeriod: int, untilPeriod: int)
        (bySides: float[][])
        : unit =
        let frequency = schedule.Frequency
        let inline place (bound: int) (period: int) =
            YearFigures.Count * Math.Min(discounting.Years, (bound - period + frequency - 1) / frequency)
        for sides in 0 .. (if untilPeriod > fromPeriod then Sides * Sides - 1 else -1) do
            let mutable isPaid = false
            for period in 0 .. frequency - 1 do
                let weight, from = table[period * Sides * Sides + sides], place fromPeriod period
                if weight <> 0.0 && place untilPeriod period > from then
                    isPaid <- true
                    let dated = discounting.OfPeriod(schedule, period)
                    Kernel.addScaled weight dated from spare from (place untilPeriod period - from)
            if isPaid then
                if bySides[sides].Length = 0 then
                    bySides[sides] <- Array.zeroCreate sizes.Length
                Kernel.addProduct spare 0 sizes 0 bySides[sides] 0 sizes.Length
                Array.Clear spare

    /// The year figures of each product of survivors, for rows that share their classes and their schedule. `amounts`
    /// is their total in each slice. The weights allow for being alive now, at the rates given for the member's and the
    /// spouse's present year of age.
    let create
        (discounting: Discounting)
        (book: Book, rows: ArraySegment<BookEntry>)
        (slices: Slice[], amounts: float[])
        (deathRates: float * float)
        : (SurvivorPair * float[])[] =
        let schedule, count = book.Schedules[rows[0].Schedule], YearFigures.Count * discounting.Years
        let table () : float[] = Array.zeroCreate (schedule.Frequency * Sides * Sides)
        let guaranteed, forLife, sizes, spare = table (), table (), Array.zeroCreate count, Array.zeroCreate count
        let ofGuarantee, ofLife = Array.create (Sides * Sides) [||], Array.create (Sides * Sides) [||]
        for k in 0 .. slices.Length - 1 do
            if amounts[k] > 0.0 then
                let slice, add = slices[k], spread (discounting, schedule) (sizes, spare)
                for i in 0 .. count - 1 do
                    sizes[i] <- slice.Sizes[i / YearFigures.Count] / float schedule.Frequency
                withinYear (book, rows) schedule (k, slice.ToSpouse * schedule.Married) deathRates (guaranteed, forLife)
                add guaranteed (schedule.FirstPeriod, min slice.UntilPeriod schedule.GuaranteedUntil) ofGuarantee
                add forLife (schedule.GuaranteedUntil, slice.UntilPeriod) ofLife
                Array.Clear guaranteed
                Array.Clear forLife
        /// `first` is what a life's first birthday stands for.
        let ofSide (first: Survivors) (side: int) : Survivors =
            match first with
            | _ when side = 0 -> Survivors.Certain
            | Survivors.AtBirthday number -> Survivors.AtBirthday(number + side - 1)
            | _ -> Survivors.AfterYear(side - 1)
        let started, yearly = Survivors.AtBirthday(schedule.FirstPeriod / schedule.Frequency), Survivors.AfterYear 0
        [| for first, bySides in [| started, ofGuarantee; yearly, ofLife |] do
               for sides in 0 .. Sides * Sides - 1 do
                   if bySides[sides].Length > 0 then
                       { OfMember = ofSide first (sides / Sides); OfSpouse = ofSide yearly (sides % Sides) },
                       bySides[sides] |]

    /// The year figures on the survivors of a member and a spouse. The last entry of each curve is zero.
    let expected (terms: (SurvivorPair * float[])[]) (years: int) (ofMember: float[]) (ofSpouse: float[]) : float[] =
        let sums = Array.zeroCreate (YearFigures.Count * years)
        let inline alive (curve: float[]) (birthday: int) =
            if birthday < 0 then 1.0
            elif birthday < curve.Length then curve[birthday]
            else 0.0
        for pair, figures in terms do
            for year in 0 .. years - 1 do
                let both = alive ofMember (birthday pair.OfMember year) * alive ofSpouse (birthday pair.OfSpouse year)
                for i in YearFigures.Count * year .. YearFigures.Count * (year + 1) - 1 do
                    sums[i] <- sums[i] + both * figures[i]
        sums
