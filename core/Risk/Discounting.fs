namespace Longevity.Core

open System.Collections.Generic

/// Three figures for each year, side by side in one array: the present value of its payments, their undiscounted sum,
/// and the present value times the time, which gives the duration.
module internal YearFigures =
    [<Literal>]
    let Count = 3

    let inline presentValue (figures: float[]) (year: int) : float = figures[Count * year]
    let inline paid (figures: float[]) (year: int) : float = figures[Count * year + 1]
    let inline timed (figures: float[]) (year: int) : float = figures[Count * year + 2]

/// The discount factors of every date on which a book can pay.
[<Sealed>]
type internal Discounting(curve: DiscountCurve, years: int, schedules: PaymentSchedule[]) =
    let byFrequency = Dictionary<int, float[][]>()

    do
        for frequency in schedules |> Seq.map _.Frequency |> Seq.distinct do
            let onDate (step: int) (year: int) : float[] =
                let time = float year + float step / float frequency
                let discount = DiscountCurve.factor curve time
                [| discount; 1.0; discount * time |]
            byFrequency[frequency] <-
                Array.init (frequency + 1) (fun step -> Array.collect (onDate step) [| 0 .. years - 1 |])

    /// The years in which anything can be paid.
    member _.Years: int = years

    /// The year figures of a payment of 1 for one period of each year, counted from 0 within the year.
    member _.OfPeriod(schedule: PaymentSchedule, period: int) : float[] =
        byFrequency[schedule.Frequency][if schedule.InAdvance then period else period + 1]

    /// Turns the payments of each period into their present values, in place.
    member discounting.Discount(schedule: PaymentSchedule, payments: float[]) : unit =
        for withinYear in 0 .. schedule.Frequency - 1 do
            let figures = discounting.OfPeriod(schedule, withinYear)
            for year in 0 .. years - 1 do
                let period = year * schedule.Frequency + withinYear
                payments[period] <- payments[period] * YearFigures.presentValue figures year
