namespace Longevity.Core

open System

/// The chance that a life is alive after a time, from the survivors at each of its birthdays.
[<Struct; NoEquality; NoComparison>]
type internal SurvivalCurve(survivors: float[], ageFraction: float, chanceNow: float) =
    member _.At(time: float) : float =
        let position = ageFraction + time
        let birthday = int position
        if birthday >= survivors.Length - 1 then
            0.0
        else
            chanceNow
            * (survivors[birthday] + (position - float birthday) * (survivors[birthday + 1] - survivors[birthday]))
            / (1.0 + ageFraction * (survivors[1] - 1.0))

/// A member and any spouse on best-estimate rates.
[<NoEquality; NoComparison>]
type internal Couple =
    {
        Benefits: PaymentSchedule
        MemberAlive: SurvivalCurve
        /// It starts from the chance that there is a spouse.
        SpouseAlive: SurvivalCurve
        /// The present value of each period's payment, if it is made to the member and if it is made to the spouse.
        MemberValues: float[]
        SpouseValues: float[]
    }

/// Deaths of one kind within a year: how many are expected, each one's chance, and the reserve that each releases.
[<Struct>]
type internal Release =
    {
        ExpectedDeaths: float
        DeathChance: float
        Released: float
        /// The share of these deaths that are members' and not spouses'.
        OfMembers: float
    }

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

    /// The couple of a row with some amounts in its slices, from the member's and the spouse's survivors at each
    /// birthday.
    let couple
        (discounting: Discounting, benefits: Benefits)
        (schedule: PaymentSchedule)
        (row: BookEntry, amounts: float[])
        (ofMember: float[], ofSpouse: float[])
        : Couple =
        let toMember, toSpouse = benefits.Payments(schedule, amounts)
        discounting.Discount(schedule, toMember)
        discounting.Discount(schedule, toSpouse)
        { Benefits = schedule
          MemberAlive = SurvivalCurve(ofMember, row.AgeFraction, 1.0)
          SpouseAlive = SurvivalCurve(ofSpouse, row.SpouseAgeFraction, schedule.Married)
          MemberValues = toMember
          SpouseValues = toSpouse }

    /// For each slice, a figure that is nearly in proportion to the standard deviation of a pension of 1 in it. With
    /// these, lives who have different mixes of slices can be compared by size.
    let sliceWeights
        (discounting: Discounting)
        (schedule: PaymentSchedule)
        (slices: Slice[])
        (survivors: float[])
        : float[] =
        let discounts, weights = discounting.OfPeriod(schedule, 0), Array.zeroCreate slices.Length
        for year in schedule.FirstPeriod / schedule.Frequency .. min discounting.Years (survivors.Length - 1) - 1 do
            let alive = 0.5 * (survivors[year] + survivors[year + 1])
            let doubt = YearFigures.presentValue discounts year * sqrt (alive * (1.0 - alive))
            for k in 0 .. slices.Length - 1 do
                if year * schedule.Frequency < slices[k].UntilPeriod then
                    weights[k] <- weights[k] + doubt * slices[k].Sizes[year]
        weights

    /// A year's payments are taken to fall together, at this mean time within it.
    let private meanTime (schedule: PaymentSchedule) : float =
        0.5 * (PaymentSchedule.time schedule 0 + PaymentSchedule.time schedule (schedule.Frequency - 1))

    let private steps (couple: Couple) : Step[] =
        let schedule, offset = couple.Benefits, meanTime couple.Benefits
        let inYear (values: float[]) (first: int) (year: int) : float =
            let mutable sum = 0.0
            for period in max first (year * schedule.Frequency) .. (year + 1) * schedule.Frequency - 1 do
                sum <- sum + values[period]
            sum
        let years = couple.MemberValues.Length / schedule.Frequency
        let forLife = Array.init years (inYear couple.MemberValues schedule.GuaranteedUntil)
        let forSpouse = Array.init years (inYear couple.SpouseValues schedule.GuaranteedUntil)
        // A guarantee is at risk only while it is deferred, and is earned whole on reaching the start.
        let isAtRisk = schedule.FirstPeriod > 0 && schedule.GuaranteedUntil > schedule.FirstPeriod
        let guarantee = if isAtRisk then Array.sum couple.MemberValues[.. schedule.GuaranteedUntil - 1] else 0.0
        // The spouse of a member who does not reach it is paid for those periods too.
        let ifNotReached = if isAtRisk then Array.init years (inYear couple.SpouseValues 0) else forSpouse
        let startYear = max 0 (int (Math.Round(float schedule.FirstPeriod / float schedule.Frequency - offset)))
        let found = Array.zeroCreate<Step> forLife.Length
        let mutable both = 0.0
        let mutable memberAlone = 0.0
        let mutable spouseAlone = 0.0
        let mutable widowedEarly = 0.0
        for year in forLife.Length - 1 .. -1 .. 0 do
            let now, before = float year + offset, max 0.0 (float year + offset - 1.0)
            let x, y = couple.MemberAlive.At before, couple.SpouseAlive.At before
            let p = if x > 0.0 then couple.MemberAlive.At now / x else 0.0
            let r = if y > 0.0 then couple.SpouseAlive.At now / y else 0.0
            let toMember = forLife[year] + (if year = startYear then guarantee else 0.0)
            spouseAlone <- spouseAlone + forSpouse[year]
            widowedEarly <- widowedEarly + ifNotReached[year]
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

    /// The value at a step's start if both are alive then.
    let inline private ifBothAlive (step: Step) : float =
        let p, r = step.P, step.R
        p * r * step.Both + p * (1.0 - r) * step.MemberAlone + (1.0 - p) * r * step.SpouseAlone

    /// The variance that each year's deaths give to the present value. Not knowing whether there is a spouse adds to
    /// it. That comes out when the member dies, so it is shared among the years in which spouses' pensions start.
    let variances (couple: Couple) : float[] =
        let all, married = steps couple, couple.Benefits.Married
        let widowing (step: Step) = step.X * step.Y * (1.0 - step.P) * step.R * step.SpouseAlone * step.SpouseAlone
        let doubt = married * (1.0 - married) * pown (ifBothAlive all[0] - all[0].P * all[0].MemberAlone) 2
        let widowings = if doubt > 0.0 then Array.sumBy widowing all else 0.0
        let perWidowing = if widowings > 0.0 then doubt / widowings else 0.0
        byYear couple all (fun step ->
            let p, r, mean = step.P, step.R, ifBothAlive step
            let second =
                p * r * pown step.Both 2
                + p * (1.0 - r) * pown step.MemberAlone 2
                + (1.0 - p) * r * pown step.SpouseAlone 2
            step.X * step.Y * max 0.0 (second - mean * mean)
            + step.X * (1.0 - step.Y) * p * (1.0 - p) * pown step.MemberAlone 2
            + (1.0 - step.X) * step.Y * r * (1.0 - r) * pown step.SpouseAlone 2
            + perWidowing * widowing step)

    /// For each year, the four kinds of death: the member's and the spouse's, with the other alive or not.
    let releases (couple: Couple) : Release[][] =
        let all = steps couple
        let kind (isMember: bool) (state: Step -> float) (released: Step -> float) : Release[] =
            let survival (step: Step) = if isMember then step.P else step.R
            let deaths (step: Step) = state step * (1.0 - survival step)
            Array.map3
                (fun expected total chance ->
                    { ExpectedDeaths = expected
                      DeathChance = min 1.0 chance
                      Released = if expected > 0.0 then total / expected else 0.0
                      OfMembers = if isMember then 1.0 else 0.0 })
                (byYear couple all deaths)
                (byYear couple all (fun step -> deaths step * released step))
                (byYear couple all (fun step -> 1.0 - survival step))
        let together (step: Step) = step.X * step.Y
        Array.transpose
            [| kind true together (fun s -> s.R * (s.Both - s.SpouseAlone) + (1.0 - s.R) * s.MemberAlone)
               kind false together (fun s -> s.P * (s.Both - s.MemberAlone) + (1.0 - s.P) * s.SpouseAlone)
               kind true (fun s -> s.X * (1.0 - s.Y)) _.MemberAlone
               kind false (fun s -> (1.0 - s.X) * s.Y) _.SpouseAlone |]
        |> Array.map (Array.filter (fun each -> each.ExpectedDeaths > 0.0 && each.Released > 0.0))
