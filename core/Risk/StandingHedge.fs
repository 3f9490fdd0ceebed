namespace Longevity.Core

/// What the hedger still has to pay for a hedge. A dated payment has its term in years, and then its amount.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal FixedSide =
    /// Nothing: the premium was paid at the start.
    | Upfront
    /// This multiple of the covered groups' best-estimate payments.
    | InProportion of float
    /// An agreed leg, which follows the pensions' increases; and whether any of those pensions is paid in advance.
    | Indexed of (float * float)[] * inAdvance: bool
    /// The fixed payments of contracts on an index.
    | Nominal of Lazy<(float * float)[]>

module internal FixedSide =
    /// The year from the valuation date, among some, that a payment belongs to. In arrears, a year's end is within it.
    let yearOf (inAdvance: bool) (years: int) (term: float) : int =
        max 0 (min (years - 1) (int (if inAdvance then term + 1e-9 else term - 1e-9)))

/// What is kept of a priced hedge, to value it again with no paths.
[<NoEquality; NoComparison>]
type internal StandingHedge =
    { Contracts: (float * Holding)[]; CoveredShare: float; CoveredGroups: int[]; Pays: FixedSide }

/// What is kept of a book under one projection.
[<NoEquality; NoComparison>]
type internal ValuedBook =
    {
        ValuedOn: string
        Cohorts: Reduced
        /// By group and year: the best estimate.
        BestByYear: float[][]
        Standing: (string * StandingHedge) list
    }
