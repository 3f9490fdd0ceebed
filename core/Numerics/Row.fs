namespace Longevity.Core

open System
open System.Runtime.CompilerServices
open System.Runtime.Intrinsics

/// Vector arithmetic on rows. The target comes last, and may be one of the inputs.
[<AbstractClass; Sealed>]
type internal Row =
    /// target <- target + factor * source
    [<MethodImpl(Elementary.Loop)>]
    static member AddScaled(factor: float, source: ReadOnlySpan<float>, target: Span<float>) : unit =
        // Short rows are common here, and plain arithmetic ends them faster than a padded vector.
        let scale, whole = Lanes.all factor, source.Length &&& ~~~7
        Elementary.map2 (fun x sum -> sum + scale * x) (source.Slice(0, whole)) (Span.op_Implicit target) target
        for k in whole .. source.Length - 1 do
            target[k] <- target[k] + factor * source[k]

    /// target <- offset + factor * source
    [<MethodImpl(Elementary.Loop)>]
    static member Affine(offset: float, factor: float, source: ReadOnlySpan<float>, target: Span<float>) : unit =
        let start, scale, whole = Lanes.all offset, Lanes.all factor, source.Length &&& ~~~7
        Elementary.map (fun x -> start + scale * x) (source.Slice(0, whole)) target
        for k in whole .. source.Length - 1 do
            target[k] <- offset + factor * source[k]

    /// target <- factor * source
    static member Scale(factor: float, source: ReadOnlySpan<float>, target: Span<float>) : unit =
        // Adding a negative zero changes nothing, even the sign of a zero.
        Row.Affine(-0.0, factor, source, target)

    /// target <- source + offset
    static member Shift(offset: float, source: ReadOnlySpan<float>, target: Span<float>) : unit =
        Row.Affine(offset, 1.0, source, target)

    /// target <- 1 - source
    static member Complement(source: ReadOnlySpan<float>, target: Span<float>) : unit =
        Row.Affine(1.0, -1.0, source, target)

    /// target <- target * source
    [<MethodImpl(Elementary.Loop)>]
    static member Multiply(source: ReadOnlySpan<float>, target: Span<float>) : unit =
        Elementary.map2 (fun x product -> product * x) source (Span.op_Implicit target) target

    /// target <- max least source
    [<MethodImpl(Elementary.Loop)>]
    static member AtLeast(least: float, source: ReadOnlySpan<float>, target: Span<float>) : unit =
        let bound = Lanes.all least
        Elementary.map (fun x -> Elementary.atLeast bound x) source target

    /// target <- max target source
    [<MethodImpl(Elementary.Loop)>]
    static member RaiseTo(source: ReadOnlySpan<float>, target: Span<float>) : unit =
        Elementary.map2 (fun x own -> Vector512.Max(x, own)) source (Span.op_Implicit target) target

    /// Whether every value is in a range. A NaN is not.
    [<MethodImpl(Elementary.Loop)>]
    static member private AreWithin(least: float, most: float, values: ReadOnlySpan<float>) : bool =
        let mutable inside = Eight.AllBitsSet
        let mutable k = 0
        while k <= values.Length - 8 do
            let x = Vector512.Create<float>(values.Slice(k, 8))
            let above = Vector512.GreaterThanOrEqual(x, Lanes.all least)
            inside <- inside &&& above &&& Vector512.LessThanOrEqual(x, Lanes.all most)
            k <- k + 8
        let mutable holds = Vector512.ExtractMostSignificantBits inside = 255UL
        for rest in k .. values.Length - 1 do
            holds <- holds && values[rest] >= least && values[rest] <= most
        holds

    /// target <- exp source, where a power past ±700 may be taken as ±700.
    [<MethodImpl(Elementary.Loop)>]
    static member BoundedExp(source: ReadOnlySpan<float>, target: Span<float>) : unit =
        Elementary.map Elementary.exp source target

    [<MethodImpl(Elementary.Loop)>]
    static member private BoundedLog(source: ReadOnlySpan<float>, target: Span<float>) : unit =
        Elementary.map Elementary.ln source target

    /// target <- exp source. A value's result does not depend on its neighbours.
    static member Exp(source: ReadOnlySpan<float>, target: Span<float>) : unit =
        if Row.AreWithin(-Elementary.WidestPower, Elementary.WidestPower, source) then
            Row.BoundedExp(source, target)
        else
            for k in 0 .. source.Length - 1 do
                if abs source[k] <= Elementary.WidestPower then
                    Row.BoundedExp(source.Slice(k, 1), target.Slice k)
                else
                    target[k] <- exp source[k]

    /// target <- ln source. A value's result does not depend on its neighbours.
    static member Log(source: ReadOnlySpan<float>, target: Span<float>) : unit =
        if Row.AreWithin(1e-300, 1e300, source) then
            Row.BoundedLog(source, target)
        else
            for k in 0 .. source.Length - 1 do
                if source[k] >= 1e-300 && source[k] <= 1e300 then
                    Row.BoundedLog(source.Slice(k, 1), target.Slice k)
                else
                    target[k] <- log source[k]

    /// target <- target + factor * ln (max least source), where `least` is 1e-300 or more.
    [<MethodImpl(Elementary.Loop)>]
    static member AddScaledLog(factor: float, least: float, source: ReadOnlySpan<float>, target: Span<float>) : unit =
        let scale, bound = Lanes.all factor, Lanes.all least
        let inline add (x: Eight) (sum: Eight) : Eight = sum + scale * Elementary.ln (Elementary.atLeast bound x)
        Elementary.map2 add source (Span.op_Implicit target) target

    /// Σ (left - leftCentre) (right - rightCentre)
    [<MethodImpl(Elementary.Loop)>]
    static member DotAbout
        (left: ReadOnlySpan<float>, leftCentre: float, right: ReadOnlySpan<float>, rightCentre: float)
        : float =
        let a, b = Lanes.all leftCentre, Lanes.all rightCentre
        let mutable lanes = Eight.Zero
        let mutable k = 0
        while k <= left.Length - 8 do
            lanes <-
                lanes
                + (Vector512.Create<float>(left.Slice(k, 8)) - a) * (Vector512.Create<float>(right.Slice(k, 8)) - b)
            k <- k + 8
        let mutable sum = Vector512.Sum lanes
        for rest in k .. left.Length - 1 do
            sum <- sum + (left[rest] - leftCentre) * (right[rest] - rightCentre)
        sum

    static member Dot(left: ReadOnlySpan<float>, right: ReadOnlySpan<float>) : float =
        Row.DotAbout(left, 0.0, right, 0.0)

    [<MethodImpl(Elementary.Loop)>]
    static member Sum(values: ReadOnlySpan<float>) : float =
        let mutable lanes = Eight.Zero
        let mutable k = 0
        while k <= values.Length - 8 do
            lanes <- lanes + Vector512.Create<float>(values.Slice(k, 8))
            k <- k + 8
        let mutable sum = Vector512.Sum lanes
        for rest in k .. values.Length - 1 do
            sum <- sum + values[rest]
        sum
