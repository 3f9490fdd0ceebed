namespace Longevity.Core

open System
open System.Runtime.CompilerServices
open System.Runtime.Intrinsics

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

    /// How many periods a life lasts, from its falling chances and a uniform draw. The search has no branch on the
    /// draw, which the processor could not predict.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    let private lasts (chances: float[]) (draw: float) : int =
        let mutable low = 0
        let mutable count = chances.Length
        while count > 1 do
            let half = count >>> 1
            low <- low + (half &&& int (BitConverter.DoubleToInt64Bits(draw - chances[low + half - 1]) >>> 63))
            count <- count - half
        if count = 1 && chances[low] > draw then low + 1 else low

    /// Adds to each path what has been paid by some period: to the member up to their own total, and to the spouse
    /// between the totals at the two deaths. `ends` has those three totals.
    [<MethodImpl(Elementary.Loop)>]
    let private addPaid (toMember: float) (toSpouse: float) (ends: Block) (paid: Span<float>) : unit =
        let own, spouse = Lanes.all toMember, Lanes.all toSpouse
        for path in 0..8 .. paid.Length - 1 do
            let inline total (row: int) : Eight = Vector512.Create<float>(ends.Read(row).Slice(path, 8))
            let widowed = Vector512.MaxNative(Vector512.MinNative(spouse, total 2) - total 1, Eight.Zero)
            let sums = paid.Slice(path, 8)
            let before = Vector512.LoadUnsafe(&sums[0])
            Vector512.StoreUnsafe(before + Vector512.MinNative(own, total 0) + widowed, &sums[0])

    /// Writes, by year and path, the present value that the lives are paid. The block's width is a multiple of eight.
    let draw (stream: RandomStream) (lives: LargeLife[]) (byYear: Block) : unit =
        let ends = Block(3, byYear.Width)
        Array.Clear byYear.Data
        for life in lives do
            for _ in 1 .. life.Copies do
                for path in 0 .. byYear.Width - 1 do
                    let own = lasts life.MemberChances (stream.Uniform())
                    let last = Math.Max(own, lasts life.SpouseChances (stream.Uniform()))
                    ends[0, path] <- life.ToMember[own]
                    ends[1, path] <- life.ToSpouse[own]
                    ends[2, path] <- life.ToSpouse[last]
                for year in 0 .. byYear.Rows - 1 do
                    let until = Math.Min(life.MemberChances.Length, (year + 1) * life.PeriodsInYear)
                    addPaid life.ToMember[until] life.ToSpouse[until] ends (byYear.Row year)
        // So far each row holds all that is paid by the end of its year.
        for year in byYear.Rows - 1 .. -1 .. 1 do
            Row.AddScaled(-1.0, byYear.Read(year - 1), byYear.Row year)
