namespace Longevity.Core

open System
open System.Runtime.InteropServices
open System.Runtime.Intrinsics

/// One year's present value of some lives: the Left row of survivors times a weighted sum of other rows.
[<Struct>]
type internal Product = { PaidIn: int; Left: int; From: int; Until: int }

/// The payments of some lives of one group, as products of rows of survivors. Row 0 holds ones, so a single life
/// and a certain payment are products too.
[<NoEquality; NoComparison>]
type internal Products = { Owner: int; Items: Product[]; Rights: int[]; Factors: float[] }

/// The kernel that values a reduced book on a block of paths. Its cost does not depend on the number of lives.
module internal Payments =
    /// Paths that are held in registers together.
    [<Literal>]
    let private Tile = 32

    /// Rows of one tile of paths. They start on a cache line, since a vector that straddles two costs double.
    [<Sealed>]
    type private Tiles(rows: int) =
        let values = GC.AllocateArray<float>(rows * Tile + 8, pinned = true)
        let start = int (-Marshal.UnsafeAddrOfPinnedArrayElement(values, 0) &&& 63n) / 8
        member _.Row(row: int) : Span<float> = Span<float>(values, start + row * Tile, Tile)
        member _.First(count: int) : Span<float> = Span<float>(values, start, count * Tile)
        member _.Clear() : unit = Array.Clear values

    let inline private load (row: Span<float>) (lane: int) : Vector512<float> = Vector512.LoadUnsafe(&row[lane])

    /// Fills `rates` with the q of a cohort's years of age, on the tile of paths from `first`.
    let private readRates (cohort: CohortRows) (q: Block) (first: int) (spare: Tiles) (rates: Tiles) : unit =
        let copy (firstCell: int) (target: Tiles) : unit =
            for year in 0 .. cohort.YearsOfAge - 1 do
                q.Read(firstCell + year).Slice(first, min Tile (q.Width - first)).CopyTo(target.Row year)
        copy cohort.LaterCell rates
        if cohort.LaterShare > 0.0 then
            copy cohort.EarlierCell spare
            YearsOfAge.interpolate cohort.LaterShare (spare.First cohort.YearsOfAge) (rates.First cohort.YearsOfAge)

    /// Survivors at each birthday. The weights already allow for being alive now at the best estimate; each path
    /// corrects that at the class's mean fraction of a year. `errors` has how far each rating's force is out.
    let private survive (rows: ClassRows) (stress: float) (errors: Tiles) (rates: Tiles) (alive: Tiles) : unit =
        let one = Vector512<float>.One
        let error = errors.Row rows.RatingPlace
        let inline elasticity (year: int) = if rows.RatingPlace = 0 then 0.0 else rows.Elasticities[year]
        for path in 0 .. Tile - 1 do
            let scale = stress * rows.Scales[0] * (1.0 + elasticity 0 * error[path])
            let dying = Rates.multiplied scale (rates.Row(0)[path])
            alive.Row(rows.FirstRow)[path] <-
                (1.0 - rows.MeanFraction * (1.0 - rows.Alive[1])) / (1.0 - rows.MeanFraction * dying)
        for year in 0 .. rows.Alive.Length - 2 do
            let before = alive.Row(rows.FirstRow + year)
            let after = alive.Row(rows.FirstRow + year + 1)
            let q = rates.Row year
            let best = Vector512.Create(stress * rows.Scales[year])
            let slope = best * elasticity year
            for lane in 0..8 .. Tile - 1 do
                let dying = load q lane
                let scale = Vector512.MultiplyAddEstimate(slope, load error lane, best)
                let living =
                    Vector512.AndNot(
                        Vector512.Max(Vector512<float>.Zero, one - dying * scale),
                        Vector512.GreaterThanOrEqual(dying, one)
                    )
                Vector512.StoreUnsafe(load before lane * living, &after[lane])

    let private accumulate (products: Products) (alive: Tiles) (sums: Tiles) (firstOutput: int) : unit =
        let rights, factors = products.Rights, products.Factors
        for item in products.Items do
            let mutable a = Vector512<float>.Zero
            let mutable b = a
            let mutable c = a
            let mutable d = a
            for k in item.From .. item.Until - 1 do
                let right = alive.Row rights[k]
                let factor = Vector512.Create factors[k]
                a <- Vector512.MultiplyAddEstimate(factor, load right 0, a)
                b <- Vector512.MultiplyAddEstimate(factor, load right 8, b)
                c <- Vector512.MultiplyAddEstimate(factor, load right 16, c)
                d <- Vector512.MultiplyAddEstimate(factor, load right 24, d)
            let left = alive.Row item.Left
            let into = sums.Row(firstOutput + item.PaidIn)
            Vector512.StoreUnsafe(load into 0 + a * load left 0, &into[0])
            Vector512.StoreUnsafe(load into 8 + b * load left 8, &into[8])
            Vector512.StoreUnsafe(load into 16 + c * load left 16, &into[16])
            Vector512.StoreUnsafe(load into 24 + d * load left 24, &into[24])

    /// A worker, with buffers of its own, that writes yearly present values from the q of the book's cells. It fills
    /// one target for each of the stresses, which multiply every q below 1. `firstOutput` gives the row of a group's
    /// first year among a target's rows. The first block has, by rating and path, the share by which the fitted
    /// multiplier is out; with no rows, the multipliers are right.
    let worker
        (rates: BookRates)
        (products: Products[])
        (firstOutput: int -> int, rows: int)
        (stresses: float[])
        : Block -> Block -> Block[] -> unit =
        let last = Array.last rates.Classes
        let alive, sums = stresses |> Array.map (fun _ -> Tiles(last.FirstRow + last.Alive.Length)), Tiles rows
        let spare, ofCohort = Tiles(Check.FinalAge + 1), Tiles(Check.FinalAge + 1)
        let errors = Tiles rates.RatingLoadings.Length
        for each in alive do
            each.Row(0).Fill 1.0
        fun ratingErrors q targets ->
            for first in 0..Tile .. q.Width - 1 do
                for rating in 0 .. ratingErrors.Rows - 1 do
                    ratingErrors.Read(rating).Slice(first, min Tile (q.Width - first)).CopyTo(errors.Row rating)
                for cohort in rates.Cohorts do
                    readRates cohort q first spare ofCohort
                    for place in cohort.ClassPlaces do
                        for k in 0 .. stresses.Length - 1 do
                            survive rates.Classes[place] stresses[k] errors ofCohort alive[k]
                for k in 0 .. stresses.Length - 1 do
                    sums.Clear()
                    for each in products do
                        accumulate each alive[k] sums (firstOutput each.Owner)
                    for row in 0 .. rows - 1 do
                        sums.Row(row).Slice(0, min Tile (q.Width - first)).CopyTo(targets[k].Row(row).Slice first)

    /// The errors where every fitted multiplier is right.
    let noErrors: Block = Block(0, 0)
