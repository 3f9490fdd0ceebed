namespace Longevity.Core

open System

/// Pays the notional times the share of a layer that a forward's index reaches, when the forward would settle.
/// The hedger holds it. Its price is its present value.
[<RequireQualifiedAccess>]
module OptionSpread =
    /// The layer runs from the attachment to the exhaustion, which is below it for a put.
    let create
        (underlying: Contract)
        (attachment: float)
        (exhaustion: float)
        (notional: float)
        : Result<Contract, Problem> =
        let onForward (forward: ResolvedContract) : Result<ResolvedContract, Problem> =
            match forward.Quotation with
            | FixedRate([| amount |], _) ->
                let layer (q: Block) (flows: Block) : unit =
                    forward.Floating q flows
                    for path in 0 .. flows.Width - 1 do
                        let share = (flows[0, path] / amount - attachment) / (exhaustion - attachment)
                        flows[0, path] <- notional * Math.Clamp(share, 0.0, 1.0)
                Ok { forward with Floating = layer; Payoff = Payoff.Option; Quotation = Bought }
            | _ ->
                Error(
                    InvalidInput(
                        "underlying",
                        $"a %s{underlying.Kind} does not settle on a single index",
                        "name a q-, S-, e- or k-forward"
                    )
                )
        result {
            do! Check.finite "attachment" attachment
            do! Check.finite "exhaustion" exhaustion
            do! Check.that (attachment <> exhaustion) "exhaustion" "it equals the attachment" "make the two differ"
            do! Check.positive "notional" notional
            let stated =
                [ [ "underlying", ContractTerm.Underlying underlying ]
                  ContractTerm.number "attachment" attachment
                  ContractTerm.number "exhaustion" exhaustion
                  ContractTerm.number "notional" notional ]
            return Contract.define "option-spread" notional stated (underlying.Settle >> Result.bind onForward)
        }
