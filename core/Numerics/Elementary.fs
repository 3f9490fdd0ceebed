namespace Longevity.Core

open System
open System.Runtime.CompilerServices
open System.Runtime.InteropServices
open System.Runtime.Intrinsics

/// Eight values, whatever the hardware's width.
type internal Eight = Vector512<float>

/// The exponential and the logarithm in eight lanes, good to a few units in the last place, and the loops that apply a
/// formula in them to a row. Everything is inlined, so a formula such as 1 - exp(-exp x) is one pass over memory.
module internal Elementary =
    let inline fma (a: Eight) (b: Eight) (c: Eight) : Eight = Vector512.MultiplyAddEstimate(a, b, c)

    /// Both bounds keep a NaN, so that a fault upstream is still seen.
    let inline atLeast (least: Eight) (x: Eight) : Eight =
        Vector512.ConditionalSelect(Vector512.LessThan(x, least), least, x)

    let inline atMost (most: Eight) (x: Eight) : Eight =
        Vector512.ConditionalSelect(Vector512.GreaterThan(x, most), most, x)

    /// The powers for which `exp` is right.
    [<Literal>]
    let WidestPower = 700.0

    /// exp x = 2ⁿ exp r, with |r| at most ln 2 / 2, and Taylor's series to r¹³. A power past ±700 is taken as ±700.
    let inline exp (power: Eight) : Eight =
        let x = atMost (Lanes.all WidestPower) (atLeast (Lanes.all -WidestPower) power)
        // Adding 1.5 × 2⁵² rounds to a whole number, and leaves it in the lowest bits.
        let shifted = fma x (Lanes.all 1.4426950408889634) (Lanes.all 6755399441055744.0)
        let n = shifted - Lanes.all 6755399441055744.0
        // ln 2 comes in two parts, the first so short that its product with n is exact.
        let r = fma n (Lanes.all -1.9082149292705877e-10) (fma n (Lanes.all -0.6931471803691238) x)
        let square = r * r
        let inline pair (even: float) (odd: float) = fma r (Lanes.all (1.0 / odd)) (Lanes.all (1.0 / even))
        let high =
            fma square (fma square (pair 479001600.0 6227020800.0) (pair 3628800.0 39916800.0)) (pair 40320.0 362880.0)
        let low = fma square (fma square (pair 720.0 5040.0) (pair 24.0 120.0)) (pair 2.0 6.0)
        let series = fma square (fma (square * square * square) high low) r + Lanes.all 1.0
        series
        * (Vector512.ShiftLeft(shifted.AsInt64(), 52) + Vector512.Create 0x3FF0000000000000L).AsDouble()

    /// ln u = e ln 2 + 2 artanh((m - 1) / (m + 1)), where u = m 2ᵉ and m is within a factor √2 of 1. It is right from
    /// 1e-300 up, and keeps a NaN.
    let inline ln (u: Eight) : Eight =
        let exponent = Vector512.ShiftRightArithmetic(u.AsInt64() - Vector512.Create 0x3FE6A09E667F3BCDL, 52)
        let m = (u.AsInt64() - Vector512.ShiftLeft(exponent, 52)).AsDouble()
        let s = (m - Lanes.all 1.0) / (m + Lanes.all 1.0)
        let x = s * s
        let square = x * x
        let inline pair (first: float) = fma x (Lanes.all (2.0 / (first + 2.0))) (Lanes.all (2.0 / first))
        let high = fma square (fma square (Lanes.all (2.0 / 19.0)) (pair 15.0)) (pair 11.0)
        let series = fma square (fma square high (pair 7.0)) (pair 3.0)
        fma (Vector512.ConvertToDouble exponent) (Lanes.all 0.6931471805599453) (fma (s * x) series (s + s))
        + (u - u)

    let inline lanesOf (vector: byref<Eight>) : Span<float> =
        MemoryMarshal.CreateSpan(&Unsafe.As<Eight, float>(&vector), 8)

    /// target <- formula left right, value by value. A source may be the target, but must not otherwise overlap it.
    /// The values after the last whole vector go round the same loop again, padded with ones.
    let inline map2
        ([<InlineIfLambda>] formula: Eight -> Eight -> Eight)
        (left: ReadOnlySpan<float>)
        (right: ReadOnlySpan<float>)
        (target: Span<float>)
        : unit =
        let whole, rest = left.Length &&& ~~~7, left.Length &&& 7
        let mutable paddedLeft = Lanes.all 1.0
        let mutable paddedRight = Lanes.all 1.0
        let lastLeft = lanesOf &paddedLeft
        let lastRight = lanesOf &paddedRight
        for k in 0 .. rest - 1 do
            lastLeft[k] <- left[whole + k]
            lastRight[k] <- right[whole + k]
        for round in 0 .. Math.Min(rest, 1) do
            // The slices throw if a span is short, which makes the loads safe.
            let a = if round = 0 then left.Slice(0, whole) else Span.op_Implicit lastLeft
            let b = if round = 0 then right.Slice(0, whole) else Span.op_Implicit lastRight
            let c = if round = 0 then target.Slice(0, whole) else lastLeft
            let mutable k = 0un
            while k < unativeint a.Length do
                let x = Vector512.LoadUnsafe(&MemoryMarshal.GetReference a, k)
                let y = Vector512.LoadUnsafe(&MemoryMarshal.GetReference b, k)
                Vector512.StoreUnsafe(formula x y, &MemoryMarshal.GetReference c, k)
                k <- k + 8un
        for k in 0 .. rest - 1 do
            target[whole + k] <- lastLeft[k]

    /// target <- formula source, value by value. The source may be the target.
    let inline map
        ([<InlineIfLambda>] formula: Eight -> Eight)
        (source: ReadOnlySpan<float>)
        (target: Span<float>)
        : unit =
        map2 (fun x _ -> formula x) source source target

    /// How a loop is compiled: once and fully optimised, since a short run would spend most of its time before the
    /// runtime chose to; and on its own, so that its callers can be compiled ahead of time.
    [<Literal>]
    let Loop = MethodImplOptions.NoInlining ||| MethodImplOptions.AggressiveOptimization
