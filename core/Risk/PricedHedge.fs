namespace Longevity.Core

/// A hedge that is sized and priced in one market.
[<NoEquality; NoComparison>]
type internal PricedHedge =
    {
        Plan: Plan
        Charge: float
        /// The best estimate of the book's own payments that it covers.
        CoveredValue: float
        Sizes: (string * float) list
        /// Found only when it is asked for, since it takes further passes over the scenarios.
        Details: Lazy<Result<SwapOutcome list * (SidecarOutcome * float) option, Problem>>
        Cautions: string list
        /// Clauses about its own contracts.
        Notes: string list
    }

/// Sizes and prices hedges.
module internal PricedHedge =
    let private premium (context: PricingContext) (estimate: Estimate) : Result<float, Problem> =
        Pricer.finitePrice context estimate
        |> Result.map (fun _ ->
            estimate.Value - (estimate.Baseline |> Option.defaultWith (fun () -> context.BestEstimate.Value)))

    /// A multiple of a contract. It is priced afresh, since not every premium is in proportion to the notional.
    let private times (multiple: float) (context: PricingContext) : PricingContext =
        let floating (q: Block) (flows: Block) : unit =
            context.Terms.Floating q flows
            Row.Scale(multiple, System.ReadOnlySpan flows.Data, System.Span flows.Data)
        if multiple = 1.0 then
            context
        else
            PricingContext(
                context.Market,
                { context.Terms with Floating = floating },
                context.Discounts,
                context.Projected
            )

    let private swap
        (study: RiskStudy)
        (name: string)
        (context: PricingContext)
        (multiple: float)
        (legs: (RateScenarios -> float[][]) * float[])
        : Result<SwapOutcome, Problem> =
        result {
            let! marks = Swaps.marks context multiple legs
            let! term =
                match study.ShortRate with
                | Some rate -> Swaps.covarianceTerm rate context
                | None -> Ok(Some 0.0)
            let most (posted: MarkToMarket -> float) = marks |> List.map posted |> List.fold max 0.0
            return
                { Swap = name
                  Marks = marks
                  HedgerCollateral = most (_.Low >> (~-))
                  ProviderCollateral = most _.High
                  CovarianceTerm = term |> Option.map ((*) multiple) }
        }

    /// One contract of a hedge at its size: what it costs, and what the hedger pays on each date for one of it.
    [<NoEquality; NoComparison>]
    type private Leg = { LegCost: float; FixedPayments: Lazy<float[]>; LegCautions: string list; LegNotes: string list }

    /// A contract costs what was agreed for it, less the best estimate of what it receives. With no agreed price, the
    /// method sets one.
    let private priceLeg
        (method: Method, rule: Rule)
        (name: string)
        (context: PricingContext)
        (multiple: float)
        : Result<Leg, Problem> =
        let sized = times multiple context
        let charged () =
            rule sized
            |> Result.bind (fun estimate -> premium sized estimate |> Result.map (fun cost -> estimate, cost))
        match ResolvedContract.agreedPayments context.Terms with
        | Some agreed ->
            let best = context.BestEstimate
            let cost = multiple * (Matrix.dot agreed context.Discounts - best.Value)
            let comparison () : string =
                match charged () with
                | Ok(_, fair) -> $"The %s{method.Kind} method would charge %.0f{fair}."
                | Error problem -> $"Its method gives no price to compare: %s{Problem.describe problem}"
            Pricer.finitePrice context best
            |> Result.map (fun _ ->
                { LegCost = cost
                  FixedPayments = lazy agreed
                  LegCautions = best.Warnings @ Pricer.cautions context
                  LegNotes =
                    [ if not (obj.ReferenceEquals(method, Method.bestEstimate)) then
                          $"'%s{name}' has an agreed price, which costs %.0f{cost} over the best estimate. \
                            %s{comparison ()}" ] })
        | None ->
            charged ()
            |> Result.map (fun (estimate, cost) ->
                { LegCost = cost
                  FixedPayments =
                    lazy
                        PricingContext.fixedFlows
                            context.Terms
                            (PricingContext.price context (estimate.Value / multiple))
                  LegCautions = estimate.Warnings @ Pricer.cautions context
                  LegNotes = [] })

    let private ofContracts
        (study: RiskStudy)
        (book: SimulatedBook)
        (pricing: Method * Rule)
        (contracts: (string * Contract)[])
        (sizing: Sizing)
        : Result<PricedHedge, Problem> =
        result {
            let! contexts = contracts |> traverse (snd >> PricingContext.ofContract book.Reduced.Market)
            let! multiples = Notionals.multiples sizing book.Whole book.ForSizing contexts
            let places = [ 0 .. contracts.Length - 1 ]
            let! legs = places |> traverse (fun k -> priceLeg pricing (fst contracts[k]) contexts[k] multiples[k])
            let swaps () =
                places
                |> List.filter (fun k -> contexts[k].Terms.Quotation.IsPremium && multiples[k] <> 0.0)
                |> traverse (fun k ->
                    let paid = YearlyValues.ofFlows contexts[k] legs[k].FixedPayments.Value
                    swap study (fst contracts[k]) contexts[k] multiples[k] (YearlyValues.floating contexts[k], paid))
            return
                { Plan = { Scoring.unhedged with Legs = Array.zip multiples (contexts |> Array.map _.Terms) }
                  Charge = legs |> Array.sumBy _.LegCost
                  CoveredValue = 0.0
                  Sizes =
                    [ for (name, each), multiple in Array.zip contracts multiples -> name, multiple * each.Notional ]
                  Details = lazy (swaps () |> Result.map (fun found -> List.ofArray found, None))
                  Cautions = legs |> List.ofArray |> List.collect _.LegCautions
                  Notes = legs |> List.ofArray |> List.collect _.LegNotes }
        }

    let private ofCover
        (study: RiskStudy)
        (book: SimulatedBook)
        (rule: Rule)
        (instrument: Instrument)
        (cover: Cover)
        : Result<PricedHedge, Problem> =
        let reduced, market, own = book.Reduced, book.Whole.Context.Market, book.Whole.Context.Projected
        let groups = Instrument.groups study.Book cover
        let means = Reduction.total groups book.Simulated.Means
        /// A share of each year's payments, with its best estimate, its premium and any warnings.
        let price
            (shares: int -> float)
            (known: float[] option)
            : Result<PricingContext * float * float * string list, Problem> =
            result {
                let terms = Reduction.terms reduced groups shares
                let context = PricingContext(market, terms, Market.discounts market terms, own, ?simulated = known)
                let! estimate = rule context
                let! charge = premium context estimate
                return context, Matrix.dot (Array.init means.Length shares) means, charge, estimate.Warnings
            }
        let byYear (projected: RateScenarios) : float[][] =
            if groups = book.Everyone && obj.ReferenceEquals(projected, own) then
                book.Simulated.ByYear
            else
                (Liability.simulate reduced book.Deaths projected groups [||]).ByYear
        result {
            let values = Reduction.total groups book.Simulated.Trend |> Array.map ((*) cover.Share)
            let! context, covered, charge, warnings = price (fun _ -> cover.Share) (Some values)
            let cost = charge + cover.Expenses * covered
            let details () : Result<SwapOutcome list * (SidecarOutcome * float) option, Problem> =
                match instrument with
                | Instrument.IndemnitySwap _ when covered > 0.0 ->
                    let floating = byYear >> Array.map (Array.map ((*) cover.Share))
                    swap
                        study
                        ""
                        context
                        1.0
                        (floating, means |> Array.map ((*) (cover.Share * (1.0 + cost / covered))))
                    |> Result.map (fun found -> [ found ], None)
                | Instrument.Sidecar(_, terms) ->
                    price (fun year -> if year < terms.Term then terms.Quota * cover.Share else 0.0) None
                    |> Result.map (fun (_, claims, loading, _) ->
                        [],
                        Some(Reinsurance.sidecar market.Pricer.Curve cover.Share terms (claims + loading) (byYear own)))
                | _ -> Ok([], None)
            return
                { Plan = { Legs = [||]; Ceded = cover.Share; CededGroups = groups }
                  Charge = cost
                  CoveredValue = covered
                  Sizes = []
                  Details = lazy details ()
                  Cautions = warnings
                  Notes = [] }
        }

    let strike (study: RiskStudy) (book: SimulatedBook) (hedge: Hedge) : Result<PricedHedge, Problem> =
        Method.prepare book.Reduced.Market hedge.Method
        |> Result.bind (fun (rule, _) ->
            match hedge.Instrument, Instrument.cover hedge.Instrument with
            | Instrument.Contracts(contracts, sizing), _ ->
                ofContracts study book (hedge.Method, rule) (Array.ofList contracts) sizing
            | instrument, cover -> ofCover study book rule instrument (Option.get cover))
