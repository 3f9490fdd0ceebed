namespace Longevity.Core

open System
open System.Collections.Generic

/// The lives who read the same rates: one sex and whole age, with one multiplier, one table and one rating.
[<Struct>]
type internal LifeClass =
    {
        Gender: int
        WholeAge: int
        Multiplier: float
        /// 0 for a basis's main table, or else a place among the roles that have another.
        Role: int
        /// 0 for no fitted multiplier, or else a place among the combinations of rating factors.
        Rating: int
    }

/// A row, cut down to what values it.
[<Struct>]
type internal BookEntry =
    {
        GroupIndex: int
        /// The places of the member's class and the spouse's; -1 with no spouse.
        Member: int
        Spouse: int
        /// The place of its payment schedule.
        Schedule: int
        /// In a book with tranches, the place of its first slice's amount.
        FirstAmount: int
        /// The place of its rating factors' values.
        Profile: int
        /// A fingerprint of its id; 0 for none.
        Id: uint64
        Lives: float
        /// The whole pension.
        Yearly: float
        /// The fraction of a year since the member's last birthday, and since the spouse's.
        AgeFraction: float
        SpouseAgeFraction: float
    }

/// A book of pensions. It is immutable, and safe to share between threads.
[<NoEquality; NoComparison>]
type Book =
    internal
        {
            /// In the order of their group, classes and schedule.
            Entries: BookEntry[]
            Classes: LifeClass[]
            Schedules: PaymentSchedule[]
            Groups: string[]
            Tranches: Tranche[]
            /// With tranches: each row's amount in each slice.
            Amounts: float[]
            /// The names of the rating factors, and each combination of their values.
            FactorNames: string[]
            Profiles: string[][]
            /// The factors that were read from a file as text, so that a number in one has no settled decimal mark.
            TextFactors: string[]
            Notes: string list
        }

    /// A row's yearly amount in one slice of its pension.
    member internal book.Amount(row: inref<BookEntry>, slice: int) : float =
        if book.Tranches.Length = 0 then row.Yearly else book.Amounts[row.FirstAmount + slice]

    /// Its amount in each slice.
    member internal book.AmountsOf(row: BookEntry) : float[] =
        if book.Tranches.Length = 0 then
            [| row.Yearly |]
        else
            Array.sub book.Amounts row.FirstAmount (book.Tranches.Length + 1)

/// Numbers distinct values in the order that they are first met.
[<Sealed>]
type internal Numbering<'T when 'T: equality and 'T: not null>(comparer: IEqualityComparer<'T>) =
    let numbers = Dictionary<'T, int>(comparer)
    let values = ResizeArray<'T>()
    new() = Numbering<'T>(EqualityComparer<'T>.Default)
    member _.Values: ResizeArray<'T> = values

    member _.Of(value: 'T) : int =
        match numbers.TryGetValue value with
        | true, number -> number
        | _ ->
            numbers[value] <- values.Count
            values.Add value
            values.Count - 1

module internal BookEntry =
    /// Sorts rows in place, by their group, classes and schedule.
    let sorted (entries: BookEntry[]) : BookEntry[] =
        let key (row: BookEntry) =
            ((int64 row.GroupIndex * 65536L + int64 row.Member) * 65536L + int64 (row.Spouse + 1)) * 8388608L
            + int64 row.Schedule
        Array.Sort(Array.map key entries, entries)
        entries

    /// FNV-1a in 64 bits, so that the ids need not be kept. Two of a million share one with probability 3e-8.
    let fingerprint (id: string) : uint64 =
        let mutable hash = 14695981039346656037UL
        for letter in id do
            hash <- (hash ^^^ uint64 letter) * 1099511628211UL
        if id.Length = 0 then 0UL else hash

    /// Whether two lists of texts are the same, letter for letter.
    let sameTexts: IEqualityComparer<string[]> =
        HashIdentity.FromFunctions
            (Array.fold (fun hash (text: string) -> HashCode.Combine(hash, text)) 0)
            (fun first second -> first.Length = second.Length && Array.forall2<string, string> (=) first second)
