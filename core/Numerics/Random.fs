namespace Longevity.Core

open System
open System.Numerics
open System.Runtime.CompilerServices

/// What a stream is drawn for. Streams of different purposes are independent.
type internal Purpose =
    | PeriodShock = 1
    | StartingError = 2
    | CohortShock = 3
    | HistoryBlocks = 4
    | Deaths = 5
    | Drift = 6
    | Synthetic = 7
    | Lives = 8
    | Interest = 9
    | LargeLives = 10
    | OwnPaths = 11
    | Level = 12
    | Ratings = 20

/// Random numbers that are a function of a seed, a purpose and two indices: xoshiro256++ (Blackman and Vigna, 2021).
[<Sealed>]
type internal RandomStream(seed: int, purpose: Purpose, major: int, minor: int) =
    static let mix (value: uint64) : uint64 =
        let a = value + Lanes.Step
        let b = (a ^^^ (a >>> 30)) * 0xBF58476D1CE4E5B9UL
        let c = (b ^^^ (b >>> 27)) * 0x94D049BB133111EBUL
        c ^^^ (c >>> 31)

    static let pair (high: int) (low: int) : uint64 = (uint64 (uint32 high) <<< 32) ||| uint64 (uint32 low)

    let mutable s0 = mix (mix (pair seed (int purpose)) ^^^ pair major minor)
    let mutable s1 = mix s0
    let mutable s2 = mix s1
    let mutable s3 = mix s2

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.Next() : uint64 =
        let output = BitOperations.RotateLeft(s0 + s3, 23) + s0
        let shifted = s1 <<< 17
        s2 <- s2 ^^^ s0
        s3 <- s3 ^^^ s1
        s1 <- s1 ^^^ s2
        s0 <- s0 ^^^ s3
        s2 <- s2 ^^^ shifted
        s3 <- BitOperations.RotateLeft(s3, 45)
        output

    /// Uniform, strictly between 0 and 1.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member stream.Uniform() : float = (float (int64 (stream.Next() >>> 12)) + 0.5) / 4503599627370496.0

    /// Uniform on 0 to count - 1.
    member stream.Below(count: int) : int = int (((stream.Next() >>> 32) * uint64 count) >>> 32)

    /// Fills the target with independent standard normal draws.
    member stream.Normals(target: Span<float>) : unit = BoxMuller.fill (stream.Next()) target
