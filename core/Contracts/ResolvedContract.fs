namespace Longevity.Core

/// How a contract's payments depend on mortality. It decides which methods apply, and which are exact.
[<RequireQualifiedAccess>]
type Payoff =
    /// A weighted sum of death probabilities, as in a q-forward.
    | Rates
    /// A smooth function of the rates of one or two years, as in an e-forward.
    | Period
    /// Payments to the survivors of a cohort.
    | Survivors
    /// Payments on the deaths in a cohort.
    | Deaths
    /// A layer of the survivors of a cohort.
    | Layer
    /// An option, whose value lies in the spread of the outcomes.
    | Option

/// How the market quotes a contract. Amounts are by payment date, and signed as the floating ones are.
[<NoEquality; NoComparison>]
type internal Quotation =
    /// The fixed leg is the rate times these amounts.
    | FixedRate of amounts: float[] * rate: float option
    /// The fixed leg is one plus the premium, times these amounts.
    | Premium of amounts: float[] * premium: float option
    /// The present value of what the hedger receives.
    | Bought
    /// The present value of what the hedger pays.
    | Written
    /// The present value to investors, who receive these amounts less what the hedger receives.
    | Investors of amounts: float[]

/// A contract whose start, fixed leg and strikes are resolved: its cells, its dates and its payments.
[<NoEquality; NoComparison>]
type internal ResolvedContract =
    {
        Cells: Cell[]
        /// Payment dates in calendar time: 2021.0 is the end of 2020.
        Dates: float[]
        /// Whether a payment on the valuation date is still to come.
        InAdvance: bool
        /// From a row of q for each cell to a row for each date of what the hedger receives.
        Floating: Block -> Block -> unit
        Payoff: Payoff
        Quotation: Quotation
        /// For a pension, the calendar time from which its lives are followed. None for a contract on an index.
        PensionFrom: float option
        /// Whether its fixed leg or strikes are the best estimate of the projection that prices it, and so not agreed.
        StruckOnBestEstimate: bool
        /// What a user should know of how it was read.
        Assumed: string list
    }

module internal ResolvedContract =
    /// The terms of a contract on an index that pays in arrears, and takes nothing from the projection.
    let create
        (payoff: Payoff)
        (quotation: Quotation)
        (cells: Cell[])
        (dates: float[])
        (floating: Block -> Block -> unit)
        : ResolvedContract =
        { Cells = cells
          Dates = dates
          InAdvance = false
          Floating = floating
          Payoff = payoff
          Quotation = quotation
          PensionFrom = None
          StruckOnBestEstimate = false
          Assumed = [] }

    /// What the hedger has agreed to pay on each date. None where the price is left open. A swap with a fixed leg of
    /// its own and no premium pays that leg.
    let agreedPayments (terms: ResolvedContract) : float[] option =
        match terms.Quotation with
        | FixedRate(amounts, Some rate) -> Some(Array.map ((*) rate) amounts)
        | Premium(amounts, Some premium) -> Some(Array.map ((*) (1.0 + premium)) amounts)
        | Premium(amounts, None) when not terms.StruckOnBestEstimate -> Some amounts
        | _ -> None

/// What decides which of a basis's tables a life has.
[<RequireQualifiedAccess>]
type internal LifeRole =
    /// A member, with any group that has a table, and the whole age at which a deferred pension starts; else 0.
    | Member of group: string option * retires: int
    | Spouse

/// What a contract may take its open terms from.
[<NoEquality; NoComparison>]
type internal Setting =
    {
        /// The valuation date in calendar time.
        Now: float
        /// The best-estimate share of a cohort that survives each of these consecutive cells.
        Survival: Cell[] -> Result<float[], Problem>
        /// What a life's own table multiplies the q of each of these cells by.
        TableRatios: LifeRole -> Cell[] -> Result<float[], Problem>
    }
