namespace Longevity.Core

/// A hedge that is sized and priced in one market.
[<NoEquality; NoComparison>]
type internal PricedHedge =
    {
        Plan: Plan
        Charge: float
        /// The best estimate of the book's own payments that it covers.
        CoveredValue: float
        StillToPay: FixedSide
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
        (share: float, floating: Result<Remaining[], Problem>, paid: float[])
        : Result<SwapOutcome, Problem> =
        result {
            let! left = floating
            let marks = Swaps.marks study.Curve multiple (share, left, paid)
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
                    let floating = Swaps.remaining contexts[k] (YearlyValues.floating contexts[k])
                    swap study (fst contracts[k]) contexts[k] multiples[k] (1.0, floating, paid))
            let dated (k: int) : (float * float)[] =
                let context = contexts[k]
                Array.zip3 context.Terms.Dates context.Discounts legs[k].FixedPayments.Value
                |> Array.filter (fun (_, discount, _) -> discount > 0.0)
                |> Array.map (fun (date, _, amount) -> max 0.0 (date - context.Market.Now), multiples[k] * amount)
            let held = places |> List.filter (fun k -> multiples[k] <> 0.0) |> Array.ofList
            return
                { Plan = { Scoring.unhedged with Legs = Array.zip multiples (contexts |> Array.map _.Terms) }
                  Charge = legs |> Array.sumBy _.LegCost
                  CoveredValue = 0.0
                  StillToPay = FixedSide.Nominal(lazy Array.collect dated held)
                  Sizes =
                    [ for (name, each), multiple in Array.zip contracts multiples -> name, multiple * each.Notional ]
                  Details = lazy (swaps () |> Result.map (fun found -> List.ofArray found, None))
                  Cautions = legs |> List.ofArray |> List.collect _.LegCautions
                  Notes = legs |> List.ofArray |> List.collect _.LegNotes }
        }

    /// The runs of early years that some hedges' sidecars take. They are added up as the book is simulated, which saves
    /// each sidecar a pass over the scenarios.
    let earlyYears (book: Book) (hedges: Hedge list) : EarlyYears[] =
        Array.distinct
            [| for hedge in hedges do
                   match hedge.Instrument with
                   | Instrument.Sidecar(cover, terms) -> { OfGroups = Instrument.groups book cover; UpTo = terms.Term }
                   | _ -> () |]

    /// A share of each year's payments of some groups, as a contract whose present value on each path is known.
    let private coverContext
        (book: SimulatedBook)
        (groups: int[])
        (shares: int -> float)
        (values: float[])
        : PricingContext =
        let whole, terms = book.Whole.Context, Reduction.terms book.Reduced groups shares
        PricingContext(whole.Market, terms, Market.discounts whole.Market terms, whole.Projected, values)

    /// A method's premium for a contract, and any warnings.
    let private charged (rule: Rule) (context: PricingContext) : Result<float * string list, Problem> =
        rule context
        |> Result.bind (fun estimate ->
            premium context estimate |> Result.map (fun charge -> charge, estimate.Warnings))

    /// The present value of a swap's fixed leg in each year, from the covered groups' best estimate in each.
    let private fixedByYear (curve: DiscountCurve) (means: float[]) (pays: FixedSide) : float[] option =
        match pays with
        | FixedSide.InProportion factor -> Some(means |> Array.map ((*) factor))
        | FixedSide.Indexed(due, inAdvance) ->
            let sums = Array.zeroCreate means.Length
            for term, amount in due do
                let year = FixedSide.yearOf inAdvance sums.Length term
                sums[year] <- sums[year] + amount * DiscountCurve.factor curve term
            Some sums
        | _ -> None

    let private ofCover
        (study: RiskStudy)
        (book: SimulatedBook)
        (method: Method, rule: Rule)
        (instrument: Instrument)
        (cover: Cover)
        : Result<PricedHedge, Problem> =
        let groups, own = Instrument.groups study.Book cover, book.Whole.Context.Projected
        let means, ceded = Reduction.total groups book.Simulated.Means, Array.map ((*) cover.Share)
        let covered = Array.sum (ceded means)
        let context =
            coverContext book groups (fun _ -> cover.Share) (ceded (Reduction.total groups book.Simulated.Trend))
        let details (pays: FixedSide) : Result<SwapOutcome list * (SidecarOutcome * float) option, Problem> =
            match instrument, fixedByYear study.Curve means pays with
            | _, Some paid ->
                swap study "" context 1.0 (cover.Share, book.Remaining groups, paid)
                |> Result.map (fun found -> [ found ], None)
            | Instrument.Sidecar(_, terms), _ ->
                let shares (year: int) = if year < terms.Term then terms.Quota * cover.Share else 0.0
                let early = book.Simulated.Early[{ OfGroups = groups; UpTo = terms.Term }]
                charged rule (coverContext book groups shares (early |> Array.map ((*) (shares 0))))
                |> Result.map (fun (loading, _) ->
                    let claims = Matrix.dot (Array.init means.Length shares) means
                    let paid = book.PaidByYear groups own
                    [], Some(Reinsurance.sidecar study.Curve cover.Share terms (claims + loading) paid))
            | _ -> Ok([], None)
        result {
            let! charge, leg, warnings, notes =
                match method.Agreed with
                | Some price ->
                    QuotedHedge.asked book.Reduced groups (ceded means) price
                    |> Result.map (fun (value, leg, notes) -> value - covered, leg, [], notes)
                | None -> charged rule context |> Result.map (fun (charge, warnings) -> charge, None, warnings, [])
            let cost = charge + cover.Expenses * covered
            let pays =
                match leg with
                | Some agreed -> agreed
                | None when instrument.IsIndemnitySwap && covered > 0.0 ->
                    FixedSide.InProportion(cover.Share * (1.0 + cost / covered))
                | None -> FixedSide.Upfront
            return
                { Plan = { Legs = [||]; Ceded = cover.Share; CededGroups = groups }
                  Charge = cost
                  CoveredValue = covered
                  StillToPay = pays
                  Sizes = []
                  Details = lazy details pays
                  Cautions = warnings
                  Notes = notes }
        }

    let strike (study: RiskStudy) (book: SimulatedBook) (hedge: Hedge) : Result<PricedHedge, Problem> =
        Method.prepare book.Reduced.Market hedge.Method
        |> Result.bind (fun (rule, _) ->
            match hedge.Instrument, Instrument.cover hedge.Instrument with
            | Instrument.Contracts(contracts, sizing), _ ->
                ofContracts study book (hedge.Method, rule) (Array.ofList contracts) sizing
            | instrument, cover -> ofCover study book (hedge.Method, rule) instrument (Option.get cover))
