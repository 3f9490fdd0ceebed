namespace Longevity.Core

open System

/// Whole ages or calendar years, with both ends included.
[<Struct>]
type IntRange =
    {
        /// The lowest value.
        First: int
        /// The highest value.
        Last: int
    }

    /// How many values the range holds.
    member range.Count: int = range.Last - range.First + 1

    /// Whether the value lies in the range.
    member range.Contains(value: int) : bool = range.First <= value && value <= range.Last

    /// "60-89", or "60" for one value.
    override range.ToString() : string =
        if range.First = range.Last then $"%d{range.First}" else $"%d{range.First}-%d{range.Last}"

/// An expected failure, with the facts that explain it. An argument is named as the job file names it.
type Problem =
    /// An argument cannot be used. The cause and the cure are clauses with no full stop.
    | InvalidInput of argument: string * cause: string * cure: string
    /// Ages or years were asked for that the data or the projection does not hold.
    | OutOfRange of argument: string * asked: IntRange * available: IntRange
    /// A fit or a calibration found no answer.
    | NotConverged of subject: string * cause: string
    /// The pairing of contract, projection and method makes no sense.
    | Unavailable of reason: string

/// Words for problems.
[<RequireQualifiedAccess>]
module Problem =
    /// The cause and, where there is one, the cure.
    let describe (problem: Problem) : string =
        match problem with
        | InvalidInput(argument, cause, cure) -> $"%s{argument}: %s{cause}; %s{cure}."
        | OutOfRange(argument, asked, available) ->
            $"%s{argument}: %O{asked} is not within the %O{available} available; choose %s{argument} in that range."
        | NotConverged(subject, cause) -> $"%s{subject} failed: %s{cause}."
        | Unavailable reason -> reason

    /// The value of a result. Raises InvalidOperationException with the description of a problem; meant for scripts.
    let orRaise (result: Result<'T, Problem>) : 'T =
        match result with
        | Ok value -> value
        | Error problem -> invalidOp (describe problem)

type internal ResultBuilder() =
    member inline _.Bind(result: Result<'T, 'Problem>, [<InlineIfLambda>] next: 'T -> Result<'U, 'Problem>) =
        match result with
        | Ok value -> next value
        | Error problem -> Error problem

    member inline _.Return(value: 'T) : Result<'T, 'Problem> = Ok value
    member inline _.ReturnFrom(result: Result<'T, 'Problem>) : Result<'T, 'Problem> = result

[<AutoOpen>]
module internal Results =
    let result = ResultBuilder()

    /// Maps each item in order, and stops at the first problem.
    let traverse (map: 'T -> Result<'U, 'Problem>) (items: seq<'T>) : Result<'U[], 'Problem> =
        let values = ResizeArray<'U>()
        let mutable failure = None
        use cursor = items.GetEnumerator()
        while failure.IsNone && cursor.MoveNext() do
            match map cursor.Current with
            | Ok value -> values.Add value
            | Error problem -> failure <- Some problem
        match failure with
        | Some problem -> Error problem
        | None -> Ok(values.ToArray())

/// The guards that every entry point shares. Each rejects NaN.
module internal Check =
    /// Nobody is alive after the year of this age.
    [<Literal>]
    let FinalAge = 130

    let that (holds: bool) (argument: string) (cause: string) (cure: string) : Result<unit, Problem> =
        if holds then Ok() else Error(InvalidInput(argument, cause, cure))

    let private refuse (argument: string) (value: float) (fault: string) (cure: string) : Result<unit, Problem> =
        Error(InvalidInput(argument, $"%.10g{value} %s{fault}", cure))

    let finite (argument: string) (value: float) : Result<unit, Problem> =
        if Double.IsFinite value then
            Ok()
        else
            refuse argument value "is not a finite number" "give a number"

    let between (argument: string) (low: float) (high: float) (value: float) : Result<unit, Problem> =
        if low <= value && value <= high then
            Ok()
        else
            refuse argument value "is out of range" $"give a number from %.10g{low} to %.10g{high}"

    let whole (argument: string) (low: int) (high: int) (value: int) : Result<unit, Problem> =
        between argument (float low) (float high) (float value)

    /// A sum of money or a count: above zero, and small enough that its square is finite.
    let positive (argument: string) (value: float) : Result<unit, Problem> =
        if value > 0.0 && value <= 1e18 then
            Ok()
        else
            refuse argument value "is out of range" "give a number above 0 and at most 1e18"

    /// A rate that is written as a fraction, where 4 for 0.04 is the usual slip.
    let fraction (argument: string) (low: float) (high: float) (value: float) : Result<unit, Problem> =
        if not (low <= value && value <= high) && low <= value / 100.0 && value / 100.0 <= high then
            let cure = $"rates are fractions, so write %.10g{value / 100.0} for %.10g{value}%%"
            refuse argument value $"is outside %g{low} to %g{high}" cure
        else
            between argument low high value

    let age (argument: string) (value: int) : Result<unit, Problem> = whole argument 0 FinalAge value

    let year (argument: string) (value: int) : Result<unit, Problem> = whole argument 1500 2500 value

    let private ordered (argument: string) (range: IntRange) : Result<unit, Problem> =
        if range.First <= range.Last then
            Ok()
        else
            Error(InvalidInput(argument, $"%O{range} runs backwards", "put the lower end first"))

    let ages (argument: string) (range: IntRange) : Result<unit, Problem> =
        result {
            do! age argument range.First
            do! age argument range.Last
            return! ordered argument range
        }

    let years (argument: string) (range: IntRange) : Result<unit, Problem> =
        result {
            do! year argument range.First
            do! year argument range.Last
            return! ordered argument range
        }

    let within (argument: string) (available: IntRange) (asked: IntRange) : Result<unit, Problem> =
        if available.Contains asked.First && available.Contains asked.Last then
            ordered argument asked
        else
            Error(OutOfRange(argument, asked, available))

    let all (check: 'T -> Result<unit, Problem>) (items: seq<'T>) : Result<unit, Problem> =
        traverse check items |> Result.map ignore
