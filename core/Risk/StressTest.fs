namespace Longevity.Core

/// One stress under one projection.
[<RequireQualifiedAccess>]
type StressRow =
    {
        /// The projection's name.
        Projection: string
        /// The stress's name.
        Stress: string
        /// The rise in the unhedged best estimate; or why the projection cannot take this stress.
        Change: Result<float, Problem>
        /// For each hedge that was priced: the rise in the best estimate of the book, less what the hedge receives,
        /// plus what is still to be paid for it.
        Hedged: (string * float) list
    }

/// Values a book and its hedges again under changed assumptions. Both sides of each difference are on the same
/// best-estimate rates, so it holds no simulation noise.
[<RequireQualifiedAccess>]
module StressTest =
    /// The rise in the value of a contract's floating payments.
    let private ofContract (stress: Stress) (curve: DiscountCurve) (holding: Holding) : Result<float, Problem> =
        let context = holding.Context
        let market, ahead = context.Market, Capital.sharesAhead context 0
        Stress.factors stress market.Year (Projection.bestEstimateOf market.Projection) context.Terms.Cells
        |> Result.map (fun factors ->
            let moved (cell: int) (q: float) = Rates.multiplied (1.0 + ahead[cell] * (factors[cell] - 1.0)) q
            let ofInterest () : float =
                let flowsOn (q: float[]) = (context.OnPath q).Flows.Value
                let flows =
                    Array.map3
                        (fun expected after before -> expected + after - before)
                        context.BestEstimate.Flows.Value
                        (flowsOn (Array.mapi moved holding.Best))
                        (flowsOn holding.Best)
                let discounts = Market.discounts { market with Market.Pricer.Curve = curve } context.Terms
                Matrix.dot flows discounts - Matrix.dot flows context.Discounts
            (if Stress.movesMortality stress then (Capital.rises holding 1 (fun _ -> moved))[0] else 0.0)
            + (if stress.InterestRise = 0.0 then 0.0 else ofInterest ()))

    let private rise (groups: int[]) (before: float[][]) (after: float[][]) : float =
        groups |> Array.sumBy (fun group -> Array.sum after[group] - Array.sum before[group])

    /// The rise in the value of what the hedger still has to pay. A swap's fixed leg follows the pensions' increases.
    let private ofFixedSide (curve: DiscountCurve) (book: StressedBook) (hedge: StandingHedge) : float =
        let revalued (growth: float -> float) (term: float, amount: float) =
            amount
            * (growth term * DiscountCurve.factor book.StressedCurve term - DiscountCurve.factor curve term)
        match hedge.Pays with
        | FixedSide.Upfront -> 0.0
        | FixedSide.InProportion factor -> factor * rise hedge.CoveredGroups book.Unstressed book.UnderFinancial
        | FixedSide.Nominal payments -> payments.Value |> Array.sumBy (revalued (fun _ -> 1.0))
        | FixedSide.Indexed(payments, inAdvance) ->
            let total = Reduction.total hedge.CoveredGroups
            let growths =
                Array.map2
                    (fun after before -> if before > 0.0 then after / before else 1.0)
                    (total book.UnderInflation)
                    (total book.Unstressed)
            payments |> Array.sumBy (revalued (FixedSide.yearOf inAdvance growths.Length >> Array.get growths))

    let private row
        (valued: ValuedBook)
        (name: string, stress: Stress)
        (stressed: Result<StressedBook, Problem>)
        : StressRow =
        let changes =
            result {
                let! book = stressed
                let ofBook = rise (Array.init book.UnderAll.Length id) book.Unstressed book.UnderAll
                let! hedged =
                    valued.Standing
                    |> traverse (fun (label, hedge) ->
                        hedge.Contracts
                        |> traverse (fun (multiple, holding) ->
                            ofContract stress book.StressedCurve holding |> Result.map ((*) multiple))
                        |> Result.map (fun contracts ->
                            let covered = hedge.CoveredShare * rise hedge.CoveredGroups book.Unstressed book.UnderAll
                            let paid = ofFixedSide valued.Cohorts.Market.Pricer.Curve book hedge
                            label, ofBook - covered - Array.sum contracts + paid))
                return ofBook, List.ofArray hedged
            }
        let unavailable (problem: Problem) =
            if problem.IsUnavailable then problem else Unavailable(Problem.describe problem)
        { Projection = valued.ValuedOn
          Stress = name
          Change = changes |> Result.map fst |> Result.mapError unavailable
          Hedged = changes |> Result.map snd |> Result.defaultValue [] }

    let internal check (stresses: (string * Stress) list) : Result<unit, LocatedProblem> =
        result {
            do! Check.that (stresses.Length <= 100) "stress" "there are more than 100" "use fewer" |> Locate.nowhere
            do! Study.checkNames "stress" stresses |> Locate.nowhere
            return!
                stresses
                |> traverse (fun (name, stress) ->
                    Stress.check stress |> Locate.within (StudyPart.named SubjectKind.Stress name))
                |> Result.map ignore
        }

    /// At most 100 named stresses on what a risk study valued, by projection and then stress. It uses that study's
    /// threads and cancellation.
    let run (stresses: (string * Stress) list) (analysis: RiskAnalysis) : Result<StressRow list, LocatedProblem> =
        check stresses
        |> Result.map (fun () ->
            [ if not stresses.IsEmpty then
                  for valued in analysis.Valued do
                      let books = StressedBook.under valued.Cohorts (stresses |> List.map snd |> Array.ofList)
                      yield! List.map2 (row valued) stresses (List.ofArray books) ])
