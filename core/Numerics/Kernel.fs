namespace Longevity.Core

open System
open System.Runtime.InteropServices
open System.Runtime.Intrinsics

/// Vector loops over short runs of arrays, each given by an array and a start. At these lengths a library call
/// costs more than the arithmetic. A run of eight or more ends with a vector that overlaps the one before it, so a
/// target must not overlap a source.
module internal Kernel =
    /// The first value of a run. It throws if the run leaves its array, which makes the loads below safe.
    let inline private start (values: float[]) (first: int) (count: int) : byref<float> =
        &MemoryMarshal.GetReference(Span<float>(values, first, count))

    let inline private load (run: byref<float>) (at: int) : Vector512<float> = Vector512.LoadUnsafe(&run, unativeint at)

    /// Σ left(i + k) right(j + k) over k below the count.
    let dot (left: float[]) (i: int) (right: float[]) (j: int) (count: int) : float =
        let a = &start left i count
        let b = &start right j count
        let mutable k = 0
        if count < 8 then
            let mutable sum = 0.0
            while k < count do
                sum <- sum + left[i + k] * right[j + k]
                k <- k + 1
            sum
        else
            let unseen = Vector512.GreaterThanOrEqual(Vector512<int64>.Indices, Vector512.Create(int64 (-count &&& 7)))
            let mutable lanes = (load &a (count - 8) * load &b (count - 8)) &&& unseen.AsDouble()
            while k < count - 8 do
                lanes <- lanes + load &a k * load &b k
                k <- k + 8
            Vector512.Sum lanes

    /// target(j + k) <- target(j + k) + factor * source(i + k)
    let addScaled (factor: float) (source: float[]) (i: int) (target: float[]) (j: int) (count: int) : unit =
        let a = &start source i count
        let b = &start target j count
        if count < 8 then
            for k in 0 .. count - 1 do
                target[j + k] <- target[j + k] + factor * source[i + k]
        else
            let factors = Vector512.Create factor
            let last = load &b (count - 8) + factors * load &a (count - 8)
            let mutable k = 0
            while k < count - 8 do
                Vector512.StoreUnsafe(load &b k + factors * load &a k, &b, unativeint k)
                k <- k + 8
            Vector512.StoreUnsafe(last, &b, unativeint (count - 8))

    /// target(at + k) <- target(at + k) + left(i + k) * right(j + k)
    let addProduct (left: float[]) (i: int) (right: float[]) (j: int) (target: float[]) (at: int) (count: int) : unit =
        let a = &start left i count
        let b = &start right j count
        let c = &start target at count
        if count < 8 then
            for k in 0 .. count - 1 do
                target[at + k] <- target[at + k] + left[i + k] * right[j + k]
        else
            let last = load &c (count - 8) + load &a (count - 8) * load &b (count - 8)
            let mutable k = 0
            while k < count - 8 do
                Vector512.StoreUnsafe(load &c k + load &a k * load &b k, &c, unativeint k)
                k <- k + 8
            Vector512.StoreUnsafe(last, &c, unativeint (count - 8))

    /// target(at + k) <- Σ factors(first + step r) rows(r width + k), over the first `count` rows.
    let combineRows
        (factors: float[])
        (first: int)
        (step: int)
        (rows: float[])
        (count: int)
        (width: int)
        (target: float[])
        (at: int)
        : unit =
        let source = &start rows 0 (count * width)
        if width < 8 then
            Array.Clear(target, at, width)
            for row in 0 .. count - 1 do
                addScaled factors[first + step * row] rows (row * width) target at width
        else
            let into = &start target at width
            // Four sums at once hide the wait for each addition.
            for group in 0 .. (width - 1) / 32 do
                let inline place (vector: int) : int = Math.Min(32 * group + 8 * vector, width - 8)
                let i, j, k, l = place 0, place 1, place 2, place 3
                let mutable a = Vector512<float>.Zero
                let mutable b = a
                let mutable c = a
                let mutable d = a
                for row in 0 .. count - 1 do
                    let factor = factors[first + step * row]
                    if factor <> 0.0 then
                        let scale, offset = Vector512.Create factor, row * width
                        a <- a + scale * load &source (offset + i)
                        b <- b + scale * load &source (offset + j)
                        c <- c + scale * load &source (offset + k)
                        d <- d + scale * load &source (offset + l)
                Vector512.StoreUnsafe(a, &into, unativeint i)
                Vector512.StoreUnsafe(b, &into, unativeint j)
                Vector512.StoreUnsafe(c, &into, unativeint k)
                Vector512.StoreUnsafe(d, &into, unativeint l)
