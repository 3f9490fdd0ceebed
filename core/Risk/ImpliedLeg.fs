namespace Longevity.Core

open System

/// How often an exported fixed leg pays.
[<RequireQualifiedAccess>]
type LegInterval =
    /// Once in each month from the valuation date.
    | Month
    /// Once in each year from it.
    | Year

/// Writes out the fixed leg that an indemnity swap's price implies.
[<RequireQualifiedAccess>]
module ImpliedLeg =
    /// By interval: the present value of some groups' payments, and that times their time. Each year's are scaled to
    /// the study's own best estimate.
    let private byInterval (valued: ValuedBook) (groups: int[]) (inYear: int) : float[] * float[] =
        let reduced = valued.Cohorts
        let streams = ExpectedPayments.best reduced |> Array.filter (fun stream -> Array.contains stream.PaidTo groups)
        let scales =
            Array.map2
                (fun best pooled -> if pooled > 0.0 then best / pooled else 0.0)
                (Reduction.total groups valued.BestByYear)
                (Reduction.total groups (ExpectedPayments.presentValues reduced reduced.Discounting streams))
        let values, timed = Array.zeroCreate (inYear * reduced.Years), Array.zeroCreate (inYear * reduced.Years)
        for stream in streams do
            let schedule, discounted = stream.PaidOn, Array.copy stream.ByPeriod
            reduced.Discounting.Discount(schedule, discounted)
            for period in 0 .. discounted.Length - 1 do
                let time, value =
                    PaymentSchedule.time schedule period, discounted[period] * scales[period / schedule.Frequency]
                let interval = FixedSide.yearOf schedule.InAdvance values.Length (time * float inYear)
                values[interval] <- values[interval] + value
                timed[interval] <- timed[interval] + value * time
        values, timed

    let private create
        (date: DateOnly)
        (valued: ValuedBook)
        (groups: int[])
        (factor: float)
        (inYear: int)
        : Result<FixedLeg, Problem> =
        let market, origin = valued.Cohorts.Market, YearsOfAge.instantOf date
        let values, timed = byInterval valued groups inYear
        let start (interval: int) = (origin.AddMonths(interval * 12 / inYear)).DayNumber
        let least = 1e-12 * Array.sum values
        FixedLeg.create
            [ for interval in 0 .. values.Length - 1 do
                  if values[interval] > least then
                      let passed = timed[interval] / values[interval] * float inYear - float interval
                      let days = start (interval + 1) - start interval
                      let day =
                          DateOnly.FromDayNumber(start interval + min (days - 1) (int (passed * float days + 1e-6)))
                      let discount = DiscountCurve.factor market.Pricer.Curve (YearsOfAge.calendarTime day - market.Now)
                      day, factor * values[interval] / discount ]

    /// The leg of a swap that has a fee or a method. An interval's payments stand at their mean date, or on its last
    /// day if they fall at its end, and have the same present value there. So the leg, read back, gives the same cost.
    let ofSwap (interval: LegInterval) (row: HedgeRow) (analysis: RiskAnalysis) : Result<FixedLeg, Problem> =
        let standing (valued: ValuedBook) =
            valued.Standing
            |> List.tryFind (fst >> (=) row.Hedge)
            |> Option.map (fun (_, hedge) -> valued, hedge)
        match
            analysis.Valued
            |> List.tryFind (fun valued -> valued.ValuedOn = row.Projection)
            |> Option.bind standing
        with
        | Some(valued, ({ Pays = FixedSide.InProportion factor } as hedge)) ->
            create analysis.Found.Date valued hedge.CoveredGroups factor (if interval.IsMonth then 12 else 1)
        | _ ->
            Error(
                Unavailable $"'%s{row.Hedge}' implies no fixed leg: only an indemnity swap with a fee or a method does."
            )
