namespace Longevity.Core

open System

/// One slice of a pension of 1 a year, on one payment schedule.
[<Struct; NoEquality; NoComparison>]
type internal Slice =
    {
        /// Its yearly size in each year, after the expected rises.
        Sizes: float[]
        /// The share that goes on to a spouse, if there is one.
        ToSpouse: float
        /// The first period that it no longer pays for.
        UntilPeriod: int
    }

/// What a book's pensions pay over some years. Slice 0 is the part of a pension that is in no tranche, and rises at its
/// own escalation. Each tranche is one more.
[<Sealed>]
type internal Benefits(tranches: Tranche[], years: int) =
    /// By tranche, and the anniversaries that a pension is revalued at.
    let sizes =
        tranches
        |> Array.map (fun tranche ->
            let after = Tranche.sizes tranche years
            Array.init (Check.FinalAge + 2) (fun revaluations -> lazy after revaluations))

    member _.Years: int = years

    member _.Slices(schedule: PaymentSchedule) : Slice[] =
        let periods = years * schedule.Frequency
        Array.init (tranches.Length + 1) (fun slice ->
            if slice = 0 then
                { Sizes = PaymentSchedule.sizes schedule years
                  ToSpouse = schedule.SpouseFraction
                  UntilPeriod = periods }
            else
                let tranche = tranches[slice - 1]
                { Sizes = sizes.[slice - 1].[schedule.FirstPeriod / schedule.Frequency].Value
                  ToSpouse = defaultArg tranche.OwnSpouseFraction schedule.SpouseFraction
                  UntilPeriod =
                    match tranche.EndAge with
                    | Some age -> Math.Clamp(age * schedule.Frequency - schedule.AgeInPeriods, 0, periods)
                    | None -> periods })

    /// By period: the payment to the member if the member qualifies, and that to a spouse who is alive if not.
    member benefits.Payments(schedule: PaymentSchedule, amounts: float[]) : float[] * float[] =
        let frequency, slices = schedule.Frequency, benefits.Slices schedule
        let toMember, toSpouse = Array.zeroCreate (years * frequency), Array.zeroCreate (years * frequency)
        for k in 0 .. slices.Length - 1 do
            if amounts[k] > 0.0 then
                let slice = slices[k]
                for year in schedule.FirstPeriod / frequency .. years - 1 do
                    let payment = amounts[k] * slice.Sizes[year] / float frequency
                    let first = Math.Max(schedule.FirstPeriod, year * frequency)
                    for period in first .. Math.Min(slice.UntilPeriod, (year + 1) * frequency) - 1 do
                        toMember[period] <- toMember[period] + payment
                        toSpouse[period] <- toSpouse[period] + slice.ToSpouse * payment
        toMember, toSpouse
