namespace Longevity.Core

/// What the forwards share.
module internal Forward =
    let stated (notional: float) (fixedRate: float option) : (string * ContractTerm) list =
        ContractTerm.number "notional" notional @ ContractTerm.optional "fixed-rate" fixedRate

/// A forward on the mean q of a band of ages in one year. The hedger receives fixed. Its price is the fixed rate.
[<RequireQualifiedAccess>]
module QForward =
    /// With no fixed rate it is struck at par. It pays at the end of the year.
    let create (ages: IntRange) (year: int) (notional: float) (fixedRate: float option) : Result<Contract, Problem> =
        let mean (q: Block) (index: Block) : unit =
            index.Row(0).Clear()
            for age in 0 .. q.Rows - 1 do
                Row.AddScaled(1.0 / float q.Rows, q.Read age, index.Row 0)
        result {
            do! Check.ages "ages" ages
            do! Check.year "year" year
            do! Check.positive "notional" notional
            do! fixedRate |> Option.toList |> Check.all (Check.fraction "fixed-rate" 0.0 1.0)
            let cells = Array.init ages.Count (fun k -> Cell.at (ages.First + k) year)
            let terms = Contract.forwardTerms Payoff.Rates cells year -notional fixedRate mean
            let stated = [ ContractTerm.ages ages; ContractTerm.number "year" year; Forward.stated notional fixedRate ]
            return Contract.define "q-forward" notional stated (fun _ -> Ok terms)
        }

/// A forward on the share of a cohort that survives its term. The hedger pays fixed. Its price is the fixed rate.
[<RequireQualifiedAccess>]
module SForward =
    /// With no fixed rate it is struck at par. It pays at the end of the term.
    let create (cohort: Cohort) (notional: float) (fixedRate: float option) : Result<Contract, Problem> =
        result {
            do! Check.positive "notional" notional
            do! fixedRate |> Option.toList |> Check.all (Check.fraction "fixed-rate" 0.0 1.0)
            return!
                Survival.contract "s-forward" notional cohort [ Forward.stated notional fixedRate ] (fun _ cells ->
                    Ok(Survival.terms cells notional [| float cohort.Term |] (FixedRate([| notional |], fixedRate))))
        }

/// A forward on the complete period life expectancy, in years. The hedger pays fixed.
[<RequireQualifiedAccess>]
module EForward =
    /// The notional is money for each year of life. With no fixed rate it is struck at par.
    let create (age: int) (year: int) (notional: float) (fixedRate: float option) : Result<Contract, Problem> =
        let expectancy (q: Block) (index: Block) : unit =
            let alive = Block(q.Rows, q.Width)
            Survival.pay 1.0 (Survival.years q.Rows) q alive
            index.Row(0).Fill 0.5
            for k in 0 .. q.Rows - 1 do
                Row.AddScaled(1.0, alive.Read k, index.Row 0)
        result {
            do! Check.age "age" age
            do! Check.year "year" year
            do! Check.positive "notional" notional
            do! fixedRate |> Option.toList |> Check.all (Check.between "fixed-rate" 0.0 (float Check.FinalAge))
            let cells = [| for later in age .. Check.FinalAge -> Cell.at later year |]
            let terms = Contract.forwardTerms Payoff.Period cells year notional fixedRate expectancy
            let stated =
                [ ContractTerm.number "age" age
                  ContractTerm.number "year" year
                  Forward.stated notional fixedRate ]
            return Contract.define "e-forward" notional stated (fun _ -> Ok terms)
        }

/// A forward on the yearly improvement in m over `lag` years, averaged over a band of ages (Hunt and Blake, 2020).
/// The hedger pays fixed.
[<RequireQualifiedAccess>]
module KForward =
    /// The improvement runs from year - lag to the year. With no fixed rate it is struck at par.
    let create
        (ages: IntRange)
        (year: int)
        (lag: int)
        (notional: float)
        (fixedRate: float option)
        : Result<Contract, Problem> =
        let improvement (q: Block) (index: Block) : unit =
            index.Row(0).Fill 1.0
            for age in 0 .. ages.Count - 1 do
                for path in 0 .. q.Width - 1 do
                    let ratio = Rates.mOfQ q[ages.Count + age, path] / Rates.mOfQ q[age, path]
                    index[0, path] <- index[0, path] - ratio ** (1.0 / float lag) / float ages.Count
        result {
            do! Check.ages "ages" ages
            do! Check.year "year" year
            do! Check.whole "lag" 1 100 lag
            do! Check.positive "notional" notional
            do! fixedRate |> Option.toList |> Check.all (Check.fraction "fixed-rate" -0.5 0.5)
            let cells =
                [| for y in [ year - lag; year ] do
                       for age in ages.First .. ages.Last -> Cell.at age y |]
            let terms = Contract.forwardTerms Payoff.Period cells year notional fixedRate improvement
            let stated =
                [ ContractTerm.ages ages
                  ContractTerm.number "year" year
                  ContractTerm.number "lag" lag
                  Forward.stated notional fixedRate ]
            return Contract.define "k-forward" notional stated (fun _ -> Ok terms)
        }
