namespace Longevity.Core

open System

/// How rates go on past the last given age, where that is below 110. Nobody outlives age 130.
[<RequireQualifiedAccess>]
type Closure =
    /// ln q = c (130 - x)², fitted from age 75 (Denuit and Goderniaux, 2005).
    | DenuitGoderniaux
    /// logit m is linear in age, fitted from age 75 (Kannisto, 1994).
    | Kannisto
    /// q = 1 after the last age.
    | None

/// The curves are fitted by least squares, and lifted to pass through the last given rate where they would lie below
/// it.
module internal OldAges =
    [<Literal>]
    let private FirstFitted = 75

    [<Literal>]
    let private FewestFitted = 5

    let name (closure: Closure) : string =
        match closure with
        | Closure.DenuitGoderniaux -> "Denuit-Goderniaux"
        | Closure.Kannisto -> "Kannisto"
        | Closure.None -> "none"

    /// Whether the closure adds any rate below 1 after these ages.
    let extends (closure: Closure) (ages: IntRange) : bool = closure <> Closure.None && ages.Last < 110

    /// The given ages that the curve is fitted to.
    let fittedAges (ages: IntRange) : Result<IntRange, Problem> =
        let fitted = { First = max FirstFitted ages.First; Last = ages.Last }
        if fitted.Count >= FewestFitted then
            Ok fitted
        else
            let cause =
                $"ages past %d{ages.Last} are needed, and ages %O{ages} hold too few old ages to extrapolate from "
                + $"(%d{FewestFitted} are needed from age %d{FirstFitted})"
            Error(InvalidInput("closure", cause, "give older ages, or choose the closure none, which sets q = 1"))

    /// What the output says when ages past the given ones are used.
    let note (closure: Closure) (ages: IntRange) : string =
        if extends closure ages then
            $"Ages past %d{ages.Last} come from the %s{name closure} closure."
        else
            $"The table ends at age %d{ages.Last + 1}, where q is set to 1."

    let private distance (age: int) : float = float ((Check.FinalAge - age) * (Check.FinalAge - age))

    /// Puts a row of q on the scale on which the curve is linear. Rates are held off 0, and m off 1, to stay finite.
    let private linearise (closure: Closure) (q: ReadOnlySpan<float>, target: Span<float>) : unit =
        Row.AtLeast(1e-12, q, target)
        if closure = Closure.Kannisto then
            for path in 0 .. target.Length - 1 do
                let m = min (Rates.mOfQ target[path]) 0.999
                target[path] <- m / (1.0 - m)
        Row.Log(Span.op_Implicit target, target)

    /// Fits the curve on each path. `rows` are the rows of `given` that hold the fitted ages, in order.
    /// The curve needs three rows: its level, its slope and the last given q.
    let fit (closure: Closure) (fitted: IntRange) (given: Block) (rows: int[]) (curve: Block) : unit =
        let count, middle = float fitted.Count, 0.5 * float (fitted.First + fitted.Last)
        let spread = count * (count * count - 1.0) / 12.0
        let mutable squares = 0.0
        for age in fitted.First .. fitted.Last do
            squares <- squares + distance age * distance age
        Array.Clear curve.Data
        for age in fitted.First .. fitted.Last do
            let q = given.Read rows[age - fitted.First]
            if closure.IsKannisto then
                linearise closure (q, curve.Row 2)
                Row.AddScaled(1.0 / count, curve.Read 2, curve.Row 0)
                Row.AddScaled((float age - middle) / spread, curve.Read 2, curve.Row 1)
            else
                Row.AddScaledLog(distance age / squares, 1e-12, q, curve.Row 0)
        linearise closure (given.Read(Array.last rows), curve.Row 2)
        if closure = Closure.Kannisto then
            Row.AddScaled(float fitted.Last - middle, curve.Read 1, curve.Row 0)
            Row.AtLeast(0.0, curve.Read 1, curve.Row 1)
        else
            Row.Scale(1.0 / distance fitted.Last, curve.Read 2, curve.Row 2)
        Row.RaiseTo(curve.Read 2, curve.Row 0)
        given.Read(Array.last rows).CopyTo(curve.Row 2)

    /// The q of a fitted curve at an age past the given ones.
    let rates (closure: Closure) (fitted: IntRange) (curve: Block) (age: int) (target: Span<float>) : unit =
        if age >= Check.FinalAge then
            target.Fill 1.0
        elif closure = Closure.Kannisto then
            curve.Read(0).CopyTo target
            Row.AddScaled(float (age - fitted.Last), curve.Read 1, target)
            Rates.qOfPredictors Logit target
            Rates.qOfMs target
            Row.RaiseTo(curve.Read 2, target)
        else
            Row.Scale(distance age, curve.Read 0, target)
            Row.BoundedExp(Span.op_Implicit target, target)

    /// The given q of one year, followed by the closed ones. The last of them is 1.
    let close (closure: Closure) (ages: IntRange) (q: float[]) : Result<float[], Problem> =
        if Array.last q >= 1.0 then
            Ok q
        elif ages.Last >= Check.FinalAge then
            Ok(Array.updateAt (q.Length - 1) 1.0 q)
        elif not (extends closure ages) then
            Ok(Array.append q [| 1.0 |])
        else
            result {
                let! fitted = fittedAges ages
                let rows = [| fitted.First - ages.First .. fitted.Last - ages.First |]
                do!
                    Check.that
                        (rows |> Array.forall (fun row -> q[row] > 0.0))
                        "closure"
                        $"a rate at ages %O{fitted} is zero, so no curve can be fitted to their logarithms"
                        "graduate the rates first"
                let curve = Block(3, 1)
                fit closure fitted (Block.OfPath q) rows curve
                let closed = Block(Check.FinalAge - ages.Last, 1)
                do
                    for row in 0 .. closed.Rows - 1 do
                        rates closure fitted curve (ages.Last + 1 + row) (closed.Row row)
                return Array.append q closed.Data
            }
