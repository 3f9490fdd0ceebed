namespace Longevity.Core

/// What a pension of 1 a year pays, when, and to whom. Periods are counted from 0. Each one's payment goes in full to
/// a member who is alive at its survival time; failing that, a fraction goes to a spouse who is alive when it falls.
/// The annuity, the book and the sampling risk all take their benefits from here.
[<Struct; RequireQualifiedAccess>]
type internal PaymentSchedule =
    {
        /// Periods in a year.
        Frequency: int
        InAdvance: bool
        /// The first period that is paid for, and the first after any guarantee.
        FirstPeriod: int
        GuaranteedUntil: int
        Escalation: float
        SpouseFraction: float
        /// The chance that there is a spouse on the valuation date.
        Married: float
        /// The whole periods that the member has lived, where a tranche ends at an age; otherwise 0.
        AgeInPeriods: int
    }

module internal PaymentSchedule =
    let ofPension (pension: Pension) : PaymentSchedule =
        let frequency = float pension.Frequency
        let deferment = max 0.0 (defaultArg pension.StartAge 0.0 - pension.Age)
        let first = int (ceil (deferment * frequency - 1e-9))
        { Frequency = pension.Frequency
          InAdvance = pension.Timing.IsAdvance
          FirstPeriod = first
          GuaranteedUntil = first + int (pension.Guarantee * frequency + 1e-9)
          Escalation = pension.Escalation
          SpouseFraction =
            match pension.Spouse with
            | Some spouse -> spouse.Fraction
            | None -> 0.0
          Married = if pension.Spouse.IsSome then 1.0 else 0.0
          AgeInPeriods = 0 }

    /// When a period's payment falls, in years.
    let inline time (schedule: PaymentSchedule) (period: int) : float =
        float (if schedule.InAdvance then period else period + 1) / float schedule.Frequency

    /// When the member must be alive for a period's payment: for a guaranteed one, only when the pension starts.
    let survivalTime (schedule: PaymentSchedule) (period: int) : float =
        if period < schedule.GuaranteedUntil then
            float schedule.FirstPeriod / float schedule.Frequency
        else
            time schedule period

    /// The yearly size of the pension in each year, where it rises at its escalation.
    let sizes (schedule: PaymentSchedule) (years: int) : float[] =
        let grown = Array.create years 1.0
        for year in 1 .. years - 1 do
            grown[year] <- grown[year - 1] * (1.0 + schedule.Escalation)
        grown

    /// What is expected to be paid for a period, from the member's payment and the chance that the member qualifies,
    /// and the spouse's payment and the chance that a spouse is alive.
    let inline expected (toMember: float) (memberAlive: float) (toSpouse: float) (spouseAlive: float) : float =
        toMember * memberAlive + toSpouse * spouseAlive * (1.0 - memberAlive)

    /// The birthday nearest to the start of a deferred pension; 0 for one that is in payment.
    let retirementAge (schedule: PaymentSchedule) (age: float) : int =
        if schedule.FirstPeriod = 0 then
            0
        else
            int (age + float schedule.FirstPeriod / float schedule.Frequency + 0.5)

    /// The years that hold the deferment and the guarantee, which may outlast every life.
    let certainYears (schedule: PaymentSchedule) : int = schedule.GuaranteedUntil / schedule.Frequency + 1
