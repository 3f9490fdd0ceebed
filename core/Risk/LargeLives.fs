namespace Longevity.Core

open System

/// Equal lives whose deaths are drawn one by one.
[<NoEquality; NoComparison>]
type internal LargeLife =
    {
        Copies: int
        PeriodsInYear: int
        /// By period: the chances that the member qualifies for its payment, and that the spouse is alive for it.
        MemberChances: float[]
        SpouseChances: float[]
        /// By period: the present value of all of one life's payments before it, as made to the member or the spouse.
        ToMember: float[]
        ToSpouse: float[]
        /// By year: the expected present value of all the copies.
        ExpectedValues: float[]
    }

/// Draws the deaths of the lives that hold too much of a group's sampling risk for it to be normal.
module internal LargeLives =
    let create (copies: int) (couple: Couple) : LargeLife =
        let schedule, periods = couple.Benefits, couple.MemberValues.Length
        let members =
            Array.init periods (fun period -> couple.MemberAlive.At(PaymentSchedule.survivalTime schedule period))
        let spouses = Array.init periods (fun period -> couple.SpouseAlive.At(PaymentSchedule.time schedule period))
        let expected (period: int) : float =
            PaymentSchedule.expected
                couple.MemberValues[period]
                members[period]
                couple.SpouseValues[period]
                spouses[period]
        { Copies = copies
          PeriodsInYear = schedule.Frequency
          MemberChances = members
          SpouseChances = spouses
          ToMember = Array.scan (+) 0.0 couple.MemberValues
          ToSpouse = Array.scan (+) 0.0 couple.SpouseValues
          ExpectedValues =
            Array.init periods (fun period -> float copies * expected period)
            |> Array.chunkBySize schedule.Frequency
            |> Array.map Array.sum }

    /// How many periods a life lasts, from its falling chances and a uniform draw.
    let private lasts (chances: float[]) (draw: float) : int =
        let mutable low = 0
        let mutable high = chances.Length
        while low < high do
            let middle = (low + high) / 2
            if chances[middle] > draw then low <- middle + 1 else high <- middle
        low

    /// Adds to each year and path the present value that the lives are paid, less what was expected.
    let draw (stream: RandomStream) (lives: LargeLife[]) (byYear: Block) : unit =
        for life in lives do
            for year in 0 .. byYear.Rows - 1 do
                let row = byYear.Row year
                Numerics.Tensors.TensorPrimitives.Subtract<float>(Span.op_Implicit row, life.ExpectedValues[year], row)
            for _ in 1 .. life.Copies do
                for path in 0 .. byYear.Width - 1 do
                    let own = lasts life.MemberChances (stream.Uniform())
                    let last = max own (lasts life.SpouseChances (stream.Uniform()))
                    let mutable before = 0.0
                    for year in 0 .. (last + life.PeriodsInYear - 1) / life.PeriodsInYear - 1 do
                        let until = Math.Min(last, (year + 1) * life.PeriodsInYear)
                        let paid =
                            if until <= own then
                                life.ToMember[until]
                            else
                                life.ToMember[own] + life.ToSpouse[until] - life.ToSpouse[own]
                        byYear[year, path] <- byYear[year, path] + paid - before
                        before <- paid
