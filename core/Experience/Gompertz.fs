namespace Longevity.Core

open System

/// By class, the weighted integrals over the time observed of a baseline force, and of that times x and x², where x is
/// the age less a central one. A table has no slope to fit, and so only the first.
[<NoEquality; NoComparison>]
type internal ForceIntegrals = { Plain: float[]; ByAge: float[]; BySquare: float[] }

/// Integrates the force exp(slope × age) of Gompertz (1825) exactly.
module internal Gompertz =
    /// The means of exp(zu), u exp(zu) and u² exp(zu) for u from -1 to 1.
    let private means (z: float) : struct (float * float * float) =
        if abs z > 0.5 then
            let up = Math.Exp z
            let plain = 0.5 * (up - 1.0 / up) / z
            let first = (0.5 * (up + 1.0 / up) - plain) / z
            struct (plain, first, plain - 2.0 * first / z)
        else
            // The closed forms cancel near zero, so take their series, whose terms hold z^2k / (2k)!.
            let mutable term, plain, first, second = 1.0, 0.0, 0.0, 0.0
            let mutable k = 1.0
            while term > 1e-17 do
                let next = term / (k * (k + 2.0))
                plain <- plain + next * (k + 2.0)
                first <- first + next * z
                second <- second + next * k
                term <- term * z * z / (k * (k + 1.0))
                k <- k + 2.0
            struct (plain, first, second)

    /// The mean of exp(zu) for u from -1 to 1.
    let meanGrowth (z: float) : float =
        let square = z * z
        if square > 0.01 then
            Math.Sinh z / z
        else
            1.0 + square * (1.0 / 6.0 + square * (1.0 / 120.0 + square * (1.0 / 5040.0 + square / 362880.0)))

    /// The integrals of exp(slope × x), where each spell has a weight.
    let integrals (records: MemberRecords) (centre: float) (weight: float[]) (slope: float) : ForceIntegrals =
        let zeros () = Array.zeroCreate<float> records.Classes.Length
        let sums = { Plain = zeros (); ByAge = zeros (); BySquare = zeros () }
        for i in 0 .. records.Spells.Length - 1 do
            let own = records.ClassOf[i]
            records.Weights.Runs(
                records.Spells[i].Life,
                fun from until ofYears ->
                    let middle, half = 0.5 * (from + until) - centre, 0.5 * (until - from)
                    let struct (plain, first, second) = means (slope * half)
                    let scale = 2.0 * half * ofYears * weight[i] * Math.Exp(slope * middle)
                    let square = middle * (middle * plain + 2.0 * half * first) + half * half * second
                    sums.Plain[own] <- sums.Plain[own] + scale * plain
                    sums.ByAge[own] <- sums.ByAge[own] + scale * (middle * plain + half * first)
                    sums.BySquare[own] <- sums.BySquare[own] + scale * square
            )
        sums
