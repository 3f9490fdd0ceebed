namespace Longevity.Core

open System.Collections.Generic

/// The expected payments of some lives of one group who are paid on the same dates, by period and undiscounted.
[<NoEquality; NoComparison>]
type internal PaymentStream =
    {
        PaidTo: int
        /// Any schedule with their frequency and timing.
        PaidOn: PaymentSchedule
        ByPeriod: float[]
    }

/// A book's expected payments date by date, with no simulation. Each pool is valued at its mean birthday, so in a large
/// book these serve for differences and for shares, and the best estimate itself comes from the reduction.
module internal ExpectedPayments =
    /// A fixed number, so that the sums do not depend on the threads.
    [<Literal>]
    let private Batches = 16

    /// Adds what is expected in each period. `qualifies` gives the member's chance from the period's survival time.
    let inline addWhere
        (schedule: PaymentSchedule)
        (toMember: float[], toSpouse: float[])
        ([<InlineIfLambda>] qualifies: float -> float)
        (spouse: SurvivalCurve)
        (byPeriod: float[])
        : unit =
        for period in schedule.FirstPeriod .. byPeriod.Length - 1 do
            let own = qualifies (PaymentSchedule.survivalTime schedule period)
            let other = if toSpouse[period] > 0.0 then spouse.At(PaymentSchedule.time schedule period) else 0.0
            byPeriod[period] <- byPeriod[period] + PaymentSchedule.expected toMember[period] own toSpouse[period] other

    /// The survival of a pool's member and spouse, from their survivors at each birthday.
    let curves (reduced: Reduced) (pool: Pool) (ofMember: float[], ofSpouse: float[]) : SurvivalCurve * SurvivalCurve =
        let life = pool.MeanLife
        SurvivalCurve(ofMember, life.AgeFraction, 1.0),
        SurvivalCurve(ofSpouse, life.SpouseAgeFraction, reduced.Book.Schedules[life.Schedule].Married)

    let add
        (schedule: PaymentSchedule)
        (payments: float[] * float[])
        (own: SurvivalCurve, spouse: SurvivalCurve)
        (byPeriod: float[])
        : unit =
        addWhere schedule payments own.At spouse byPeriod

    /// The streams of each of several cases. `addPool` adds a pool's payments by period to each case's array.
    let gather
        (reduced: Reduced)
        (cases: int)
        (addPool: Pool -> PaymentSchedule -> float[][] -> unit)
        : PaymentStream[][] =
        let batches = Array.splitInto Batches reduced.Pools
        let found = batches |> Array.map (fun _ -> Dictionary<struct (int * int * bool), PaymentStream[]>())
        Work.run (Work.quiet reduced.Market.Work) batches.Length (fun () batch ->
            for pool in batches[batch] do
                let group, schedule = pool.MeanLife.GroupIndex, reduced.Book.Schedules[pool.MeanLife.Schedule]
                let key = struct (group, schedule.Frequency, schedule.InAdvance)
                let empty (_: int) : PaymentStream =
                    { PaidTo = group
                      PaidOn = schedule
                      ByPeriod = Array.zeroCreate (reduced.Years * schedule.Frequency) }
                if not (found[batch].ContainsKey key) then
                    found[batch][key] <- Array.init cases empty
                addPool pool schedule (found[batch][key] |> Array.map _.ByPeriod))
        found |> Seq.collect _.Values |> Array.transpose

    /// The streams on the best-estimate survivors.
    let best (reduced: Reduced) : PaymentStream[] =
        gather reduced 1 (fun pool schedule byCase ->
            let survival = curves reduced pool (Reduction.survivorsOf reduced.Rates pool.MeanLife)
            add schedule (reduced.Benefits.Payments(schedule, pool.SliceTotals)) survival byCase[0])
        |> Array.head

    /// By group and year: the present value of some streams.
    let presentValues (reduced: Reduced) (discounting: Discounting) (streams: PaymentStream[]) : float[][] =
        let values = Matrix.init reduced.Book.Groups.Length reduced.Years (fun _ _ -> 0.0)
        for stream in streams do
            let discounted, sums = Array.copy stream.ByPeriod, values[stream.PaidTo]
            discounting.Discount(stream.PaidOn, discounted)
            for period in 0 .. discounted.Length - 1 do
                let year = period / stream.PaidOn.Frequency
                sums[year] <- sums[year] + discounted[period]
        values
