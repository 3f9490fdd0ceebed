namespace Longevity.Core

open System

/// Pays an amount times a cohort's survival at the end of its term. Its price is its present value.
[<RequireQualifiedAccess>]
module LongevityZero =
    /// The hedger holds it.
    let create (cohort: Cohort) (amount: float) : Result<Contract, Problem> =
        result {
            do! Check.positive "amount" amount
            return!
                Survival.contract "longevity-zero" amount cohort [ ContractTerm.number "amount" amount ] (fun _ cells ->
                    Ok(Survival.terms cells amount [| float cohort.Term |] Bought))
        }

/// What a survivor bond's coupons follow.
[<RequireQualifiedAccess>]
type SurvivorIndex =
    /// The product of 1 - q.
    | Survival
    /// The product of 1 - m, held at or above zero, as in the EIB bond of 2004.
    | OneMinusCentralRate

/// Pays an amount times a survivor index at the end of each year, and no principal. Its price is its present value.
[<RequireQualifiedAccess>]
module SurvivorBond =
    let private centralRates (q: Block) : Block =
        let m = Block(q.Rows, q.Width)
        let all = Span m.Data
        Row.Complement(ReadOnlySpan q.Data, all)
        // Below this, m is above 1.
        Row.AtLeast(exp -1.0, ReadOnlySpan m.Data, all)
        Row.Log(ReadOnlySpan m.Data, all)
        Row.Scale(-1.0, ReadOnlySpan m.Data, all)
        m

    /// The hedger holds it.
    let create (cohort: Cohort) (amount: float) (index: SurvivorIndex) : Result<Contract, Problem> =
        let name = if index.IsSurvival then "survival" else "one-minus-central-rate"
        let stated = [ ContractTerm.number "amount" amount; [ "index", ContractTerm.Word name ] ]
        result {
            do! Check.positive "amount" amount
            return!
                Survival.contract "survivor-bond" amount cohort stated (fun _ cells ->
                    let terms = Survival.terms cells amount (Survival.years cohort.Term) Bought
                    match index with
                    | SurvivorIndex.Survival -> Ok terms
                    | SurvivorIndex.OneMinusCentralRate ->
                        Ok { terms with Floating = fun q flows -> terms.Floating (centralRates q) flows })
        }

/// Pays an amount at the end of the year of death, within the term. Its price is its present value.
[<RequireQualifiedAccess>]
module LifeAssurance =
    /// The hedger writes it, since that is the side which gains from longer lives. With no term it is for life,
    /// and with no start it begins in the valuation year.
    let create (age: int) (term: int option) (start: int option) (amount: float) : Result<Contract, Problem> =
        let cohort = { Age = age; Term = defaultArg term (Check.FinalAge + 1 - age); Start = start }
        let claims (q: Block) (flows: Block) : unit =
            Survival.pay -amount (Array.init cohort.Term float) q flows
            for year in 0 .. cohort.Term - 1 do
                Row.Multiply(q.Read year, flows.Row year)
        result {
            do! Check.positive "amount" amount
            return!
                Survival.contract "life-assurance" amount cohort [ ContractTerm.number "amount" amount ] (fun _ cells ->
                    Ok
                        { Survival.terms cells amount (Survival.years cohort.Term) Written with
                            Floating = claims
                            Payoff = Payoff.Deaths })
        }
