namespace Longevity.Core

open System

/// The lives of one age at the start of a year, followed for a term.
type Cohort =
    {
        /// The age in the first year.
        Age: int
        /// The years followed.
        Term: int
        /// The first year. None is the valuation year.
        Start: int option
    }

/// Survival along a cohort, on blocks of paths. Deaths are uniform within a year of age.
module internal Survival =
    let check (cohort: Cohort) : Result<unit, Problem> =
        result {
            do! Check.age "age" cohort.Age
            do! Check.whole "term" 1 (Check.FinalAge + 1) cohort.Term
            return! cohort.Start |> Option.toList |> Check.all (Check.year "start")
        }

    let checkFrequency (frequency: int) : Result<unit, Problem> = Check.whole "frequency" 1 52 frequency

    let start (cohort: Cohort) (setting: Setting) : int = defaultArg cohort.Start (int (floor setting.Now))

    let cells (cohort: Cohort) (setting: Setting) : Cell[] =
        Array.ofList (Cell.cohort cohort.Age (start cohort setting) cohort.Term)

    /// A contract on a cohort, whose terms follow from its cells.
    let contract
        (kind: string)
        (notional: float)
        (cohort: Cohort)
        (stated: (string * ContractTerm) list list)
        (terms: Setting -> Cell[] -> Result<ResolvedContract, Problem>)
        : Result<Contract, Problem> =
        let assumed (setting: Setting) : string list =
            [ if cohort.Start.IsNone && setting.Now > floor setting.Now then
                  let year = start cohort setting
                  $"A %s{kind} has no start, so its cohort is taken to have begun on 1 January %d{year}, before the \
                    valuation date. Give start = %d{year} to confirm that, or a later year." ]
        let settle (setting: Setting) : Result<ResolvedContract, Problem> =
            terms setting (cells cohort setting)
            |> Result.map (fun found -> { found with Assumed = assumed setting })
        let own =
            [ ContractTerm.number "age" cohort.Age
              ContractTerm.number "term" cohort.Term
              ContractTerm.optional "start" cohort.Start ]
        check cohort |> Result.map (fun () -> Contract.define kind notional (own @ stated) settle)

    /// The end of each of the cells' years, in calendar time.
    let yearEnds (cells: Cell[]) : float[] = cells |> Array.map (fun cell -> float (cell.Year + 1))

    /// Writes the amount times the share alive at each time, in years from the start. Times must not fall.
    let pay (amount: float) (times: float[]) (q: Block) (flows: Block) : unit =
        let state = Block(2, q.Width)
        state.Row(0).Fill amount
        let mutable year = 0
        for date in 0 .. times.Length - 1 do
            while float (year + 1) <= times[date] do
                Row.Complement(q.Read year, state.Row 1)
                Row.Multiply(state.Read 1, state.Row 0)
                year <- year + 1
            state.Read(0).CopyTo(flows.Row date)
            if times[date] > float year then
                Row.Scale(float year - times[date], q.Read year, state.Row 1)
                Row.Multiply(state.Read 0, state.Row 1)
                Row.AddScaled(1.0, state.Read 1, flows.Row date)

    /// 1, 2, ... up to the term.
    let years (term: int) : float[] = Array.init term (fun k -> float (k + 1))

    /// The terms of payments to survivors, at times in years from the start of the first cell.
    let terms (cells: Cell[]) (amount: float) (times: float[]) (quotation: Quotation) : ResolvedContract =
        let dates = times |> Array.map (fun time -> float cells[0].Year + time)
        ResolvedContract.create Payoff.Survivors quotation cells dates (pay amount times)

    /// The share alive at a time, from the shares alive at the end of each year.
    let at (curve: float[]) (time: float) : float =
        let year = min (int (Math.Floor time)) (curve.Length - 1)
        let before = if year = 0 then 1.0 else curve[year - 1]
        before + (time - float year) * (curve[year] - before)

    /// Splits cells into the runs that follow one cohort, with a break at a year.
    let runs (year: int) (cells: Cell[]) : Cell[][] =
        let follows (k: int) =
            cells[k] = { cells[k - 1] with Age = cells[k - 1].Age + 1; Year = cells[k - 1].Year + 1 }
            && cells[k].Year <> year
        [| 0; yield! Seq.filter (follows >> not) (seq { 1 .. cells.Length - 1 }); cells.Length |]
        |> Array.pairwise
        |> Array.map (fun (first, next) -> cells[first .. next - 1])

    /// The one-year death probabilities along a survival curve.
    let ratesOf (curve: float[]) : float[] =
        curve
        |> Array.mapi (fun k alive ->
            let before = if k = 0 then 1.0 else curve[k - 1]
            if before > 0.0 then Math.Clamp(1.0 - alive / before, 0.0, 1.0) else 1.0)
