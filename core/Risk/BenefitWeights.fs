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
/// With M the chance that the member qualifies, Y that the spouse is alive and s the spouse's fraction, a payment is
/// worth M + s Y - s M Y. Deaths are uniform within a year of age, so M and Y each lie on the line between the
/// survivors at two birthdays. A payment in year n falls between birthdays n and n + 2, with the same weights in every
/// year. So the rows are added up for the periods of one year, and those sums are then spread over the years.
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

    /// The chance of reaching a position, in years from birthday n, given that of being alive now.
    let inline private chanceAt (position: float) (aliveNow: float) : Chance =
        let whole = if position >= 1.0 then 1 else 0
        let late = (position - float whole) / aliveNow
        { Side = 1 + whole; Early = 1.0 / aliveNow - late; Late = late }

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

    /// The weights within one year, by period and sides: those of a guaranteed payment, and those of any other.
    let private withinYear
        (rows: ArraySegment<BookEntry>)
        (schedule: PaymentSchedule)
        (memberDeathRate: float, spouseDeathRate: float)
        : float[] * float[] =
        let frequency, s = schedule.Frequency, schedule.SpouseFraction
        let guaranteed, forLife =
            Array.zeroCreate (frequency * Sides * Sides), Array.zeroCreate (frequency * Sides * Sides)
        let start = PaymentSchedule.survivalTime schedule schedule.FirstPeriod % 1.0
        for row in rows do
            let amount = row.Lives * row.Yearly
            let aliveNow = 1.0 - row.AgeFraction * memberDeathRate
            let spouseAliveNow = 1.0 - row.SpouseAgeFraction * spouseDeathRate
            let started =
                if schedule.FirstPeriod = 0 then
                    { Side = 0; Early = 1.0; Late = 0.0 }
                else
                    chanceAt (row.AgeFraction + start) aliveNow
            for period in 0 .. frequency - 1 do
                let time, offset = PaymentSchedule.time schedule period, period * Sides * Sides
                let spouse = chanceAt (row.SpouseAgeFraction + time) spouseAliveNow
                addPayment forLife offset amount s (chanceAt (row.AgeFraction + time) aliveNow) spouse
                if schedule.GuaranteedUntil > schedule.FirstPeriod then
                    addPayment guaranteed offset amount s started spouse
        guaranteed, forLife

    /// The year figures of each product of survivors, for rows that share their classes and their schedule. The
    /// weights allow for being alive now, at the rates given for the member's and the spouse's present year of age.
    let create
        (discounting: Discounting)
        (rows: ArraySegment<BookEntry>)
        (schedule: PaymentSchedule)
        (deathRates: float * float)
        : (SurvivorPair * float[])[] =
        let years, frequency = discounting.Years, schedule.Frequency
        let amounts = PaymentSchedule.amounts schedule years
        let byFigure = Array.init (YearFigures.Count * years) (fun i -> amounts[i / YearFigures.Count])
        let ofSide (first: Survivors) (side: int) : Survivors =
            match first with
            | _ when side = 0 -> Survivors.Certain
            | Survivors.AtBirthday number -> Survivors.AtBirthday(number + side - 1)
            | _ -> Survivors.AfterYear(side - 1)
        /// Spreads one table over the periods between two. `first` is what the member's first birthday stands for.
        let spread (table: float[]) (first: Survivors) (fromPeriod: int) (untilPeriod: int) =
            [| for sides in 0 .. Sides * Sides - 1 do
                   let mutable figures = [||]
                   for period in 0 .. frequency - 1 do
                       let place (bound: int) =
                           YearFigures.Count * min years ((bound - period + frequency - 1) / frequency)
                       let weight, from = table[period * Sides * Sides + sides], place fromPeriod
                       if weight <> 0.0 && place untilPeriod > from then
                           if figures.Length = 0 then
                               figures <- Array.zeroCreate byFigure.Length
                           let dated = discounting.OfPeriod(schedule, period)
                           Kernel.addScaled weight dated from figures from (place untilPeriod - from)
                   if figures.Length > 0 then
                       Row.Multiply(ReadOnlySpan byFigure, Span figures)
                       let spouse = ofSide (Survivors.AfterYear 0) (sides % Sides)
                       yield { OfMember = ofSide first (sides / Sides); OfSpouse = spouse }, figures |]
        let guaranteed, forLife = withinYear rows schedule deathRates
        let started = Survivors.AtBirthday(schedule.FirstPeriod / frequency)
        Array.append
            (spread guaranteed started schedule.FirstPeriod schedule.GuaranteedUntil)
            (spread forLife (Survivors.AfterYear 0) schedule.GuaranteedUntil (years * frequency))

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
