namespace Longevity.Core

/// A slice of every member's pension, with increases of its own.
[<NoEquality; NoComparison>]
type Tranche =
    internal
        { TrancheName: string
          InPayment: Increase
          InDeferment: Increase
          OwnSpouseFraction: float option
          EndAge: int option }

/// Makes tranches.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Tranche =
    /// A tranche for life, with the same increase in deferment as in payment, and each member's own spouse's fraction.
    let create (name: string) (increase: Increase) : Result<Tranche, Problem> =
        let cause = "a cumulative floor and cap apply over the whole deferment, so they cannot apply in payment"
        Check.that (not increase.IsCumulative) "increase" cause "use them for the revaluation alone"
        |> Result.map (fun () ->
            { TrancheName = name
              InPayment = increase
              InDeferment = increase
              OwnSpouseFraction = None
              EndAge = None })

    /// The rise at each anniversary up to and including the start of a deferred pension.
    let withRevaluation (revaluation: Increase) (tranche: Tranche) : Tranche =
        { tranche with InDeferment = revaluation }

    /// The share of this tranche that goes on to a spouse, for every member who has one.
    let withSpouseFraction (fraction: float) (tranche: Tranche) : Result<Tranche, Problem> =
        Check.fraction "spouse-fraction" 0.0 1.0 fraction
        |> Result.map (fun () -> { tranche with OwnSpouseFraction = Some fraction })

    /// A bridging pension. It pays for no period that starts at or after the member's birthday of this age, whether to
    /// the member, under a guarantee or to a spouse.
    let endingAt (age: int) (tranche: Tranche) : Result<Tranche, Problem> =
        Check.age "end-age" age |> Result.map (fun () -> { tranche with EndAge = Some age })

    /// Its name.
    let name (tranche: Tranche) : string = tranche.TrancheName

    /// The expected size of a pension of 1 in each year, where it is revalued at a number of anniversaries. Nothing is
    /// paid before the last of those, so the earlier years have its size too.
    let internal sizes (tranche: Tranche) (years: int) : int -> float[] =
        let rises = Array.init years (fun year -> Increase.growth tranche.InPayment year (year + 1))
        fun revaluations ->
            rises[.. years - 2]
            |> Array.mapi (fun year rise -> if year < revaluations then 1.0 else rise)
            |> Array.scan (*) (Increase.growth tranche.InDeferment 0 revaluations)

    /// The same tranche on changed curves of inflation.
    let internal mapCurves (change: DiscountCurve -> DiscountCurve) (tranche: Tranche) : Tranche =
        { tranche with
            InPayment = Increase.mapCurve change tranche.InPayment
            InDeferment = Increase.mapCurve change tranche.InDeferment }
