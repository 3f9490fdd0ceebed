namespace Longevity.Core

/// Whose mortality a cell holds. A projection of one population gives its rates for all of them.
[<RequireQualifiedAccess>]
type Population =
    /// The population that an index is published for. The sex is Total where the contract names none.
    | Index of Sex
    /// The lives of a book.
    | Book of Sex

/// One population at one age in one calendar year.
[<Struct>]
type Cell =
    {
        /// Whose mortality it is.
        Population: Population
        /// The age at the start of the year.
        Age: int
        /// The calendar year.
        Year: int
    }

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

/// What a contract may take its open terms from.
[<NoEquality; NoComparison>]
type internal Setting =
    {
        /// The valuation date in calendar time.
        Now: float
        /// The best-estimate share of a cohort that survives each of these consecutive cells.
        Survival: Cell[] -> Result<float[], Problem>
    }

/// A contract: the cells that it reads, and the dated payments that it makes on one path of mortality.
[<NoEquality; NoComparison>]
type Contract = internal { Kind: string; Notional: float; Settle: Setting -> Result<ResolvedContract, Problem> }

/// Makes cells.
[<RequireQualifiedAccess>]
module Cell =
    let private index = Population.Index Total

    /// The index population at an age in a year.
    let at (age: int) (year: int) : Cell = { Population = index; Age = age; Year = year }

    /// The cells of the cohort of that age in its first year, for a term in years.
    let cohort (age: int) (start: int) (term: int) : Cell list = List.init term (fun k -> at (age + k) (start + k))

/// Makes contracts of your own.
[<RequireQualifiedAccess>]
module Contract =
    /// The contract's name in a job file.
    let kind (contract: Contract) : string = contract.Kind

    let internal ofTerms (kind: string) (notional: float) (terms: ResolvedContract) : Contract =
        { Kind = kind; Notional = notional; Settle = fun _ -> Ok terms }

    /// The terms of a forward that pays at the end of a year. The hedger receives `amount` times the index.
    let internal forwardTerms
        (payoff: Payoff)
        (cells: Cell[])
        (year: int)
        (amount: float)
        (fixedRate: float option)
        (index: Block -> Block -> unit)
        : ResolvedContract =
        ResolvedContract.create payoff (FixedRate([| amount |], fixedRate)) cells [| float (year + 1) |] (fun q flows ->
            index q flows
            Row.Scale(amount, flows.Read 0, flows.Row 0))

    let private byPath (payments: float list -> float list) (q: Block) (flows: Block) : unit =
        for path in 0 .. q.Width - 1 do
            let amounts = payments (List.init q.Rows (fun cell -> q[cell, path]))
            if amounts.Length <> flows.Rows then
                invalidOp $"A contract with %d{flows.Rows} dates gave %d{amounts.Length} payments."
            amounts |> List.iteri (fun date amount -> flows[date, path] <- amount)

    let internal checkCells (cells: Cell list) : Result<unit, Problem> =
        result {
            do! Check.that (not cells.IsEmpty) "cells" "there are none" "name the cells that the contract reads"
            do! cells |> Check.all (fun cell -> Check.age "age" cell.Age)
            return! cells |> Check.all (fun cell -> Check.year "year" cell.Year)
        }

    /// A contract that is quoted by its present value. `payments` maps the q of the cells on one path to what the
    /// hedger receives on each date. Dates are in calendar time, so 2021.0 is the end of 2020.
    let create
        (kind: string)
        (payoff: Payoff)
        (cells: Cell list)
        (dates: float list)
        (payments: float list -> float list)
        : Result<Contract, Problem> =
        result {
            do! checkCells cells
            do! Check.that (not dates.IsEmpty) "dates" "there are none" "give the dates of the payments"
            do! dates |> Check.all (Check.between "dates" 1500.0 2700.0)
            return
                ofTerms
                    kind
                    1.0
                    (ResolvedContract.create payoff Bought (Array.ofList cells) (Array.ofList dates) (byPath payments))
        }

    /// A forward at par that settles at the end of the last year that it reads. `index` maps the q of the cells on
    /// one path to the realised figure. The hedger receives the notional, which may be negative, times that figure.
    let forward
        (kind: string)
        (payoff: Payoff)
        (cells: Cell list)
        (notional: float)
        (index: float list -> float)
        : Result<Contract, Problem> =
        result {
            do! checkCells cells
            do! Check.positive "notional" (abs notional)
            let year = cells |> List.map _.Year |> List.max
            return
                ofTerms
                    kind
                    notional
                    (forwardTerms payoff (Array.ofList cells) year notional None (byPath (fun q -> [ index q ])))
        }

    /// The same contract on the index of one sex, for use beside a book of both.
    let onSex (sex: Sex) (contract: Contract) : Contract =
        let move: Cell[] -> Cell[] =
            Array.map (fun cell ->
                if cell.Population = Population.Index Total then
                    { cell with Population = Population.Index sex }
                else
                    cell)
        { contract with
            Settle =
                fun setting ->
                    contract.Settle { setting with Survival = move >> setting.Survival }
                    |> Result.map (fun terms -> { terms with Cells = move terms.Cells }) }
