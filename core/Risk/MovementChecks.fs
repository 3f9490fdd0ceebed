namespace Longevity.Core

open System.Collections.Generic
open MathNet.Numerics

/// Looks for signs that a later book is not an earlier one brought up to date.
module internal MovementChecks =
    /// Ages in whole years are out by less than this.
    [<Literal>]
    let private AgeTolerance = 0.99

    /// Up to this share of the ages may have been corrected.
    [<Literal>]
    let private Corrections = 0.05

    /// The age of each id and sex.
    let private agesOf (book: Book) : Dictionary<struct (uint64 * int), float> =
        let ages = Dictionary()
        for row in book.Entries do
            let own = book.Classes[row.Member]
            ages[struct (row.Id, own.Gender)] <- float own.WholeAge + row.AgeFraction
        ages

    /// Warns where many members have not aged by the years that have passed.
    let ages (earlier: Book) (later: Book) (passed: float) : string list =
        let before = agesOf earlier
        let errors =
            [| for pair in agesOf later do
                   match before.TryGetValue pair.Key with
                   | true, age -> abs (pair.Value - age - passed)
                   | _ -> () |]
        let wrong = errors |> Array.filter (fun error -> error > AgeTolerance) |> Array.length
        [ if float wrong > Corrections * float errors.Length then
              $"For %d{wrong} of the %d{errors.Length} ids in both books, the age has not risen by the time between \
                the valuations. Give each member's age at the later date, and keep each member's id." ]

    /// Warns of under half or over twice the expected deaths, where the chance of that is below 1 in 1,000.
    let deaths (actual: float) (expected: float) : string list =
        let found = $"The later book lacks %.0f{actual} of the members, and %.1f{expected} deaths were expected."
        if expected <= 0.0 then
            []
        elif actual < 0.5 * expected && SpecialFunctions.GammaUpperRegularized(actual + 1.0, expected) < 1e-3 then
            [ $"%s{found} Remove any who have died and are still listed, since they are valued as living." ]
        elif actual > 2.0 * expected && SpecialFunctions.GammaLowerRegularized(actual, expected) < 1e-3 then
            [ $"%s{found} Each counts as a death, so check for members who have a new id or have been left out." ]
        else
            []
