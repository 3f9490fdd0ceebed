namespace Longevity.Core

/// Hedges at a provider's own price, which need no method. A study checks their terms.
[<RequireQualifiedAccess>]
module QuotedHedge =
    let private at (price: AgreedPrice) (instrument: Instrument) : Hedge =
        let reason = "A provider's quote prices only the cover that it was made for."
        { Instrument = instrument
          Method = { Method.ofRule "quote" (fun _ -> Error(Unavailable reason)) with Agreed = Some price } }

    /// An indemnity swap whose fixed leg is the covered best-estimate payments, plus a fee as a share of them.
    let swapForFee (fee: float) (cover: Cover) : Hedge = at (AgreedPrice.Fee fee) (Instrument.IndemnitySwap cover)

    /// An indemnity swap for an agreed fixed leg. Payments before the valuation date have been made, so the cost of a
    /// swap that is in force is minus its mark-to-market.
    let swapForLeg (leg: FixedLeg) (cover: Cover) : Hedge = at (AgreedPrice.Leg leg) (Instrument.IndemnitySwap cover)

    /// A buy-in for a premium that is paid now.
    let buyIn (premium: float) (cover: Cover) : Hedge = at (AgreedPrice.Premium premium) (Instrument.BuyIn cover)

    /// A buy-out for a premium that is paid now.
    let buyOut (premium: float) (cover: Cover) : Hedge = at (AgreedPrice.Premium premium) (Instrument.BuyOut cover)

    let internal check (hedge: Hedge) : Result<unit, Problem> =
        match hedge.Method.Agreed, hedge.Instrument with
        | Some(AgreedPrice.Fee fee), Instrument.IndemnitySwap _ -> Check.fraction "fee" -0.25 0.5 fee
        | Some(AgreedPrice.Premium premium), (Instrument.BuyIn _ | Instrument.BuyOut _) ->
            Check.positive "premium" premium
        | Some(AgreedPrice.Leg _), Instrument.IndemnitySwap _
        | None, _ -> Ok()
        | Some _, _ ->
            Error(InvalidInput("method", "the quote is for another kind of hedge", "make it with QuotedHedge"))

    /// Whether any pension of some groups is paid in advance.
    let private paysInAdvance (book: Book) (groups: int[]) : bool =
        let isCovered = Array.init book.Groups.Length (fun group -> Array.contains group groups)
        book.Entries
        |> Array.exists (fun row -> isCovered[row.GroupIndex] && book.Schedules[row.Schedule].InAdvance)

    /// What a leg's reader must be told, from the covered best estimate in each year.
    let private ofLeg (now: float) (leg: FixedLeg) (due: (float * float)[]) (covered: float[]) : string list =
        let lastTerm, total = fst (Array.last due), Array.sum covered
        let uncovered = Array.sum covered[int (ceil (lastTerm - 1e-9)) ..]
        let isOnTheDay (date: System.DateOnly, _: float) =
            date = YearsOfAge.instantOf date && abs (YearsOfAge.calendarTime date - now) < 1e-9
        [ if uncovered > 0.01 * total then
              $"the fixed leg ends in %d{(fst (Array.last leg.Due)).Year}, but the swap is taken to pay the pensions \
                for life, and %.1f{100.0 * uncovered / total}%% of their value falls later. Give the whole leg."
          if Array.exists isOnTheDay leg.Due then
              if fst due[0] = 0.0 then
                  "the fixed payment on the valuation date is still to be made, since pensions are paid in advance."
              else
                  "the fixed payment on the valuation date has been made, since the pensions are paid in arrears." ]

    /// Compares a price with the best estimate that it covers. One that is out by a factor of 100 is in other units,
    /// and is refused. One that is out by a factor of 2 gets a clause to warn with.
    let private checkSize
        (argument: string)
        (cure: string)
        (best: float)
        (price: float)
        : Result<string list, Problem> =
        let isWithin (factor: float) = price * factor >= best && price <= factor * best
        let found = $"the price is worth %.0f{price}, and the pensions that it covers %.0f{best}"
        Check.that (best = 0.0 || isWithin 100.0) argument found cure
        |> Result.map (fun () ->
            [ if not (isWithin 2.0) then
                  $"%s{found}. Check its units, and the share and the groups that are covered." ])

    /// The present value of what a quote asks, any dated payments, and clauses to warn with. `covered` is the best
    /// estimate of what it receives in each year.
    let internal asked
        (reduced: Reduced)
        (groups: int[])
        (covered: float[])
        (price: AgreedPrice)
        : Result<float * FixedSide option * string list, Problem> =
        let market, best = reduced.Market, Array.sum covered
        match price with
        | AgreedPrice.Fee fee -> Ok((1.0 + fee) * best, None, [])
        | AgreedPrice.Premium premium ->
            checkSize "premium" "give it in the units of the book's pensions" best premium
            |> Result.map (fun doubts -> premium, None, doubts)
        | AgreedPrice.Leg leg ->
            let inAdvance = paysInAdvance reduced.Book groups
            let due = FixedLeg.remaining market.Now inAdvance leg
            let value =
                due |> Array.sumBy (fun (term, amount) -> amount * DiscountCurve.factor market.Pricer.Curve term)
            let ofUnits = "give it in the units of the book's pensions, or head its column as in \"amount (thousands)\""
            Check.that
                (due.Length > 0)
                "fixed-leg"
                "its last payment was made by the valuation date"
                "give the later ones"
            |> Result.bind (fun () -> checkSize "fixed-leg" ofUnits best value)
            |> Result.map (fun doubts ->
                value, Some(FixedSide.Indexed(due, inAdvance)), doubts @ ofLeg market.Now leg due covered)
