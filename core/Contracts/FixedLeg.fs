namespace Longevity.Core

open System

/// The amounts that the hedger has agreed to pay under a swap, with their dates.
[<NoEquality; NoComparison>]
type FixedLeg = internal { Due: (DateOnly * float)[] }

/// Makes and reads fixed legs.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module FixedLeg =
    [<Literal>]
    let private MostPayments = 100_000

    /// A leg from at most 100,000 payments in the order of their dates. No amount may be negative.
    let create (payments: seq<DateOnly * float>) : Result<FixedLeg, Problem> =
        let due = payments |> Seq.truncate (MostPayments + 1) |> Array.ofSeq
        let inOrder ((before: DateOnly, _: float), (date: DateOnly, _: float)) : Result<unit, Problem> =
            if before < date then
                Ok()
            else
                let cause = $"""%s{date.ToString "O"} does not come after %s{before.ToString "O"}"""
                Error(InvalidInput("date", cause, "put the payments in order, with one for each date"))
        result {
            do! Check.that (due.Length > 0) "fixed-leg" "it has no payments" "give at least one"
            do!
                Check.that
                    (due.Length <= MostPayments)
                    "fixed-leg"
                    "it has over 100,000 payments"
                    "add them up by month"
            do! due |> Check.all (snd >> Check.between "amount" 0.0 1e18)
            do! Array.pairwise due |> Check.all inOrder
            return { Due = due }
        }

    /// Each date with its amount.
    let payments (leg: FixedLeg) : (DateOnly * float) list = List.ofArray leg.Due

    /// The payments that are still to come at a calendar time, each with its term in years. One on the day itself is
    /// still to come where the pensions are paid in advance, unless it is dated 31 December, which ends the old year.
    let internal remaining (now: float) (inAdvance: bool) (leg: FixedLeg) : (float * float)[] =
        [| for date, amount in leg.Due do
               let term = YearsOfAge.calendarTime date - now
               if term > 1e-9 || (term > -1e-9 && inAdvance && YearsOfAge.instantOf date = date) then
                   max 0.0 term, amount |]

/// What a provider asks for covering a book's own payments.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal AgreedPrice =
    /// A swap's fixed leg is the best-estimate payments, plus this share of them.
    | Fee of float
    | Leg of FixedLeg
    /// A sum that is paid now.
    | Premium of float
