namespace Longevity.Core

/// A contract: the cells that it reads, and the dated payments that it makes on one path of mortality. It is
/// immutable. Two built-in contracts are equal if their terms are; one that is settled, or made from a function, equals
/// only itself.
[<CustomEquality; NoComparison>]
type Contract =
    internal
        {
            Kind: string
            Notional: float
            Stated: (string * ContractTerm) list
            /// Stands for whatever decides its payments and is not among its stated terms.
            Unstated: obj option
            Settle: Setting -> Result<ResolvedContract, Problem>
        }

    /// Whether the other is a contract of the same kind and terms.
    override contract.Equals(other: obj | null) : bool =
        match other with
        | :? Contract as that ->
            (contract.Kind, contract.Stated, contract.Unstated) = (that.Kind, that.Stated, that.Unstated)
        | _ -> false

    /// A hash of its kind and terms.
    override contract.GetHashCode() : int = hash (contract.Kind, contract.Stated)

/// The value of one of a contract's terms.
and [<RequireQualifiedAccess; NoComparison>] ContractTerm =
    /// An age, a year, an amount or a rate.
    | Number of float
    /// The ends of a band of ages, a fixed leg, or spans of years each followed by its rate.
    | Numbers of float list
    /// A choice, as a job file writes it.
    | Word of string
    /// The contract that an option is written on.
    | Underlying of Contract

/// Lists terms under their names in a job file.
module internal ContractTerm =
    let inline number (name: string) (value: ^T) : (string * ContractTerm) list =
        [ name, ContractTerm.Number(float value) ]

    /// Nothing where the term is left open.
    let inline optional (name: string) (value: ^T option) : (string * ContractTerm) list =
        [ for given in Option.toList value -> name, ContractTerm.Number(float given) ]

    let ages (band: IntRange) : (string * ContractTerm) list =
        [ "ages", ContractTerm.Numbers [ float band.First; float band.Last ] ]

    /// Nothing for both sexes together.
    let sex (name: string) (sex: Sex) : (string * ContractTerm) list =
        match sex with
        | Male -> [ name, ContractTerm.Word "male" ]
        | Female -> [ name, ContractTerm.Word "female" ]
        | Total -> []

/// Reads contracts, and makes those of your own.
[<RequireQualifiedAccess>]
module Contract =
    /// The contract's name in a job file.
    let kind (contract: Contract) : string = contract.Kind

    /// The terms that were given, by their names in a job file. Those left open are not listed.
    let terms (contract: Contract) : (string * ContractTerm) list = contract.Stated

    /// A contract whose payments follow from its stated terms alone.
    let internal define
        (kind: string)
        (notional: float)
        (stated: (string * ContractTerm) list list)
        (settle: Setting -> Result<ResolvedContract, Problem>)
        : Contract =
        { Kind = kind; Notional = notional; Stated = List.concat stated; Unstated = None; Settle = settle }

    /// A contract that makes these payments, whatever its stated terms.
    let internal resolvedAs (resolved: ResolvedContract) (contract: Contract) : Contract =
        { contract with Unstated = Some(obj ()); Settle = fun _ -> Ok resolved }

    let private ofTerms (kind: string) (notional: float) (resolved: ResolvedContract) : Contract =
        define kind notional [] (fun _ -> Ok resolved) |> resolvedAs resolved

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
        let hasSex = contract.Stated |> List.exists (fst >> (=) "sex")
        { contract with
            Stated = contract.Stated @ (if hasSex then [] else ContractTerm.sex "sex" sex)
            // A second life of no sex would move too, which the terms do not show.
            Unstated =
                if contract.Stated |> List.exists (fst >> (=) "spouse-age") then Some(obj ()) else contract.Unstated
            Settle =
                fun setting ->
                    contract.Settle
                        { setting with
                            Survival = move >> setting.Survival
                            TableRatios = fun role -> move >> setting.TableRatios role }
                    |> Result.map (fun terms -> { terms with Cells = move terms.Cells }) }
