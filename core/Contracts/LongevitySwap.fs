namespace Longevity.Core

/// The hedger receives a cohort's survival, and pays a fixed leg raised by a premium. Its price is that premium.
[<RequireQualifiedAccess>]
module LongevitySwap =
    let private checkLeg (payments: int) (leg: float list) : Result<unit, Problem> =
        let cause = $"it has %d{leg.Length} entries for %d{payments} payments"
        result {
            do! Check.that (leg.Length = payments) "fixed-leg" cause "give one survival rate for each payment"
            return! leg |> Check.all (Check.fraction "fixed-leg" 0.0 1.0)
        }

    /// The notional is a yearly amount, paid in arrears in `frequency` equal parts. The fixed leg has a survival
    /// rate for each payment, and is by default the best estimate. With no premium the swap is priced at par,
    /// though as a hedge one with a fixed leg of its own costs that leg.
    let create
        (cohort: Cohort)
        (notional: float)
        (frequency: int)
        (fixedLeg: float list option)
        (premium: float option)
        : Result<Contract, Problem> =
        let settle (setting: Setting) (cells: Cell[]) : Result<ResolvedContract, Problem> =
            let times = Array.init (cohort.Term * frequency) (fun k -> float (k + 1) / float frequency)
            let amount = notional / float frequency
            match fixedLeg with
            | Some leg -> Ok(Array.ofList leg)
            | None -> setting.Survival cells |> Result.map (fun curve -> Array.map (Survival.at curve) times)
            |> Result.map (fun leg ->
                { Survival.terms cells amount times (Premium(Array.map ((*) amount) leg, premium)) with
                    StruckOnBestEstimate = fixedLeg.IsNone })
        result {
            do! Survival.check cohort
            do! Check.positive "notional" notional
            do! Survival.checkFrequency frequency
            do! fixedLeg |> Option.toList |> Check.all (checkLeg (cohort.Term * frequency))
            do! premium |> Option.toList |> Check.all (Check.fraction "premium" -0.99 0.99)
            let stated =
                [ ContractTerm.number "notional" notional
                  ContractTerm.number "frequency" frequency
                  [ for leg in Option.toList fixedLeg -> "fixed-leg", ContractTerm.Numbers leg ]
                  ContractTerm.optional "premium" premium ]
            return! Survival.contract "longevity-swap" notional cohort stated settle
        }
