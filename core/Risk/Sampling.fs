namespace Longevity.Core

open System

/// A member and any spouse on best-estimate rates, with a pension of 1 a year.
[<NoEquality; NoComparison>]
type internal Couple =
    {
        Benefits: PaymentSchedule
        /// The chance of being alive after a time.
        MemberAlive: float -> float
        SpouseAlive: float -> float
        /// The present value of each period's payment to the member, if it is made.
        PeriodValues: float[]
    }

/// Deaths of one kind within a year: how many are expected, each one's chance, and the reserve that each releases.
[<Struct>]
type internal Release = { ExpectedDeaths: float; DeathChance: float; Released: float }

/// The risk from which lives happen to die, at best-estimate rates. A couple is a chain of three states (both alive,
/// the member alone, the spouse alone), and its variance is the sum of each year's (Hattendorff, 1868).
module internal Sampling =
    /// The step from the mean time of one year's payments to that of the next year's.
    [<Struct>]
    type private Step =
        {
            /// The chances that the member and the spouse are alive at its start, and that each then survives it.
            X: float
            Y: float
            P: float
            R: float
            /// The present value of what is left to pay, in each state at its end.
            Both: float
            MemberAlone: float
            SpouseAlone: float
        }

    /// The chance of being alive after a time, from the survivors at each birthday.
    let private chance (survivors: float[]) (ageFraction: float) : float -> float =
        let at (position: float) : float =
            let birthday = int position
            if birthday >= survivors.Length - 1 then
                0.0
            else
                survivors[birthday] + (position - float birthday) * (survivors[birthday + 1] - survivors[birthday])
        let now = at ageFraction
        fun time -> at (ageFraction + time) / now

    /// The couple of a row, from the member's and the spouse's survivors at each birthday.
    let couple
        (discounting: Discounting)
        (schedule: PaymentSchedule)
        (row: BookEntry)
        (ofMember: float[], ofSpouse: float[])
        : Couple =
        { Benefits = schedule
          MemberAlive = chance ofMember row.AgeFraction
          SpouseAlive = if row.Spouse < 0 then (fun _ -> 0.0) else chance ofSpouse row.SpouseAgeFraction
          PeriodValues = discounting.PresentValues schedule }

    /// A year's payments are taken to fall together, at this mean time within it.
    let private meanTime (schedule: PaymentSchedule) : float =
        0.5 * (PaymentSchedule.time schedule 0 + PaymentSchedule.time schedule (schedule.Frequency - 1))

    let private steps (couple: Couple) : Step[] =
        let schedule, offset = couple.Benefits, meanTime couple.Benefits
        let inYear (first: int) (year: int) : float =
            let mutable sum = 0.0
            for period in max first (year * schedule.Frequency) .. (year + 1) * schedule.Frequency - 1 do
                sum <- sum + couple.PeriodValues[period]
            sum
        let years, toSpouse =
            couple.PeriodValues.Length / schedule.Frequency, PaymentSchedule.sharePaid schedule 0.0 1.0
        let forLife = Array.init years (inYear schedule.GuaranteedUntil)
        // A guarantee is at risk only while it is deferred, and is earned whole on reaching the start.
        let isAtRisk = schedule.FirstPeriod > 0 && schedule.GuaranteedUntil > schedule.FirstPeriod
        let guarantee = if isAtRisk then Array.sum couple.PeriodValues[.. schedule.GuaranteedUntil - 1] else 0.0
        // The spouse of a member who does not reach it is paid for those periods too.
        let ifNotReached = if isAtRisk then Array.init years (inYear 0) else forLife
        let startYear = max 0 (int (Math.Round(float schedule.FirstPeriod / float schedule.Frequency - offset)))
        let found = Array.zeroCreate<Step> forLife.Length
        let mutable both = 0.0
        let mutable memberAlone = 0.0
        let mutable spouseAlone = 0.0
        let mutable widowedEarly = 0.0
        for year in forLife.Length - 1 .. -1 .. 0 do
            let now, before = float year + offset, max 0.0 (float year + offset - 1.0)
            let x, y = couple.MemberAlive before, couple.SpouseAlive before
            let p = if x > 0.0 then couple.MemberAlive now / x else 0.0
            let r = if y > 0.0 then couple.SpouseAlive now / y else 0.0
            let toMember = forLife[year] + (if year = startYear then guarantee else 0.0)
            spouseAlone <- spouseAlone + toSpouse * forLife[year]
            widowedEarly <- widowedEarly + toSpouse * ifNotReached[year]
            let step =
                { X = x
                  Y = y
                  P = p
                  R = r
                  Both = both + toMember
                  MemberAlone = memberAlone + toMember
                  SpouseAlone = if year <= startYear then widowedEarly else spouseAlone }
            found[year] <- step
            both <- p * r * step.Both + p * (1.0 - r) * step.MemberAlone + (1.0 - p) * r * step.SpouseAlone
            memberAlone <- p * step.MemberAlone
            spouseAlone <- r * spouseAlone
            widowedEarly <- r * widowedEarly
        found

    /// Shares a figure of each step between the two years from the valuation date that the step lies in.
    let inline private byYear (couple: Couple) (all: Step[]) ([<InlineIfLambda>] figure: Step -> float) : float[] =
        let offset, sums = meanTime couple.Benefits, Array.zeroCreate all.Length
        for year in 0 .. all.Length - 1 do
            let value = figure all[year]
            sums[year] <- sums[year] + offset * value
            sums[max 0 (year - 1)] <- sums[max 0 (year - 1)] + (1.0 - offset) * value
        sums

    /// The variance that each year's deaths give to the present value.
    let variances (couple: Couple) : float[] =
        byYear couple (steps couple) (fun step ->
            let p, r = step.P, step.R
            let mean = p * r * step.Both + p * (1.0 - r) * step.MemberAlone + (1.0 - p) * r * step.SpouseAlone
            let second =
                p * r * pown step.Both 2
                + p * (1.0 - r) * pown step.MemberAlone 2
                + (1.0 - p) * r * pown step.SpouseAlone 2
            step.X * step.Y * max 0.0 (second - mean * mean)
            + step.X * (1.0 - step.Y) * p * (1.0 - p) * pown step.MemberAlone 2
            + (1.0 - step.X) * step.Y * r * (1.0 - r) * pown step.SpouseAlone 2)

    /// For each year, the four kinds of death: the member's and the spouse's, with the other alive or not.
    let releases (couple: Couple) : Release[][] =
        let all = steps couple
        let kind (state: Step -> float) (survival: Step -> float) (released: Step -> float) : Release[] =
            let deaths (step: Step) = state step * (1.0 - survival step)
            Array.map3
                (fun expected total chance ->
                    { ExpectedDeaths = expected
                      DeathChance = min 1.0 chance
                      Released = if expected > 0.0 then total / expected else 0.0 })
                (byYear couple all deaths)
                (byYear couple all (fun step -> deaths step * released step))
                (byYear couple all (fun step -> 1.0 - survival step))
        let together (step: Step) = step.X * step.Y
        Array.transpose
            [| kind together _.P (fun s -> s.R * (s.Both - s.SpouseAlone) + (1.0 - s.R) * s.MemberAlone)
               kind together _.R (fun s -> s.P * (s.Both - s.MemberAlone) + (1.0 - s.P) * s.SpouseAlone)
               kind (fun s -> s.X * (1.0 - s.Y)) _.P _.MemberAlone
               kind (fun s -> (1.0 - s.X) * s.Y) _.R _.SpouseAlone |]
        |> Array.map (Array.filter (fun each -> each.ExpectedDeaths > 0.0 && each.Released > 0.0))
