namespace Longevity.Core

open System
open System.Runtime.CompilerServices
open System.Runtime.Intrinsics

/// When a year of age begins: a calendar year, and the share of it that has passed by then.
[<Struct>]
type internal Birthday = { CalendarYear: int; YearShare: float }

/// q(x, y) belongs to the year of age that begins on 1 January y. One that begins later in y has the rate of its own
/// time: q(x, y)^(1 - s) q(x, y + 1)^s, with s the share of y that has passed. So a pension's value is continuous in
/// the date and in age.
module internal YearsOfAge =
    /// The day at whose start a date stands. 31 December is the end of its year, and so the next 1 January.
    let instantOf (date: DateOnly) : DateOnly =
        if date.Month = 12 && date.Day = 31 && date < DateOnly.MaxValue then date.AddDays 1 else date

    /// A date as a year and the share of it that has passed, so that whole calendar years are exactly 1.
    let calendarTime (date: DateOnly) : float =
        let day = instantOf date
        float day.Year + float (day.DayOfYear - 1) / (if DateTime.IsLeapYear day.Year then 366.0 else 365.0)

    /// The last birthday of a life that is a fraction of a year past it at a calendar time.
    let lastBirthday (time: float) (ageFraction: float) : Birthday =
        let year = floor (time - ageFraction + 1e-9)
        let share = time - year - ageFraction
        { CalendarYear = int year; YearShare = if share < 1e-9 then 0.0 else share }

    /// The calendar years whose rates the year of age from that birthday needs.
    let calendarYears (birthday: Birthday) : int[] =
        [| birthday.CalendarYear .. birthday.CalendarYear + (if birthday.YearShare > 0.0 then 1 else 0) |]

    /// Turns the later year's rates into those of the years of age that begin at a share of the earlier year.
    [<MethodImpl(Elementary.Loop)>]
    let interpolate (share: float) (earlier: Span<float>) (later: Span<float>) : unit =
        let power, least = Lanes.all share, Lanes.all 1e-300
        let inline between (before: Eight) (after: Eight) : Eight =
            // A rate of zero must not divide, and has no logarithm.
            let start = Elementary.atLeast least before
            let found = start * Elementary.exp (power * Elementary.ln (Elementary.atLeast least (after / start)))
            Vector512.AndNot(found, Vector512.Equals<float>(after, Eight.Zero))
        Elementary.map2 between (Span.op_Implicit earlier) (Span.op_Implicit later) later

    /// The rates of each year of age from a birthday on. `startingIn` gives those of the cohort whose year of age
    /// begins on 1 January of a year, in an array that may be overwritten.
    let rates (birthday: Birthday) (startingIn: int -> float[]) : float[] =
        if birthday.YearShare = 0.0 then
            startingIn birthday.CalendarYear
        else
            let later = startingIn (birthday.CalendarYear + 1)
            interpolate birthday.YearShare (Span(startingIn birthday.CalendarYear)) (Span later)
            later
