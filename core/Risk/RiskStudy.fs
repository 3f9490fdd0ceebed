namespace Longevity.Core

/// Values a book, and weighs the ways to hedge it.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module RiskStudy =
    /// A book under one projection, with each hedge struck there.
    [<NoEquality; NoComparison>]
    type private Struck = { Label: string; Book: SimulatedBook; Deals: Result<PricedHedge, Problem>[] }

    /// A study of a book with no hedges, under Solvency II, with sampling risk and the default date and simulation.
    let create (book: Book) (projections: (string * Projection) list) (curve: DiscountCurve) : RiskStudy =
        { Book = book
          Projections = projections
          Hedges = []
          Curve = curve
          Date = None
          Simulation = Simulation.defaults
          Regime = Regime.Solvency2
          SamplingRisk = true
          Assets = None
          ShortRate = None }

    let private check (study: RiskStudy) : Result<unit, Problem> =
        result {
            do! Check.that (not study.Projections.IsEmpty) "projection" "there is none" "give at least one"
            do! Study.checkNames "projection" study.Projections
            do! Study.checkNames "hedge" study.Hedges
            let paths (_: string, projection: Projection) = (Projection.simulationOf study.Simulation projection).Paths
            do! study.Projections |> Check.all (paths >> Check.whole "paths" 100 250_000)
            do! study.Projections |> Check.all (paths >> Book.checkPaths study.Book)
            do! study.Assets |> Option.toList |> Check.all (Check.positive "assets")
            return! study.ShortRate |> Option.toList |> Check.all Swaps.check
        }

    let private checkHedge (study: RiskStudy) (name: string, hedge: Hedge) : Result<unit, LocatedProblem> =
        Instrument.check study.Book hedge.Instrument
        |> Result.bind (fun () -> QuotedHedge.check hedge)
        |> Locate.within (StudyPart.named SubjectKind.Hedge name)

    let private strike
        (study: RiskStudy)
        (hedges: (string * Hedge) list)
        (name: string)
        (market: Market)
        : Result<Struck, LocatedProblem> =
        result {
            let! book =
                Scoring.simulate
                    market
                    study.SamplingRisk
                    (PricedHedge.earlyYears study.Book (List.map snd hedges))
                    study.Book
                |> Locate.within (StudyPart.on name StudyPart.book)
            let! deals =
                hedges
                |> traverse (fun (label, hedge) ->
                    PricedHedge.strike study book hedge
                    |> Locate.stopOnBadInput (StudyPart.named SubjectKind.Hedge label |> StudyPart.on name))
            return { Label = name; Book = book; Deals = deals }
        }

    /// The book alone, and a way to find it with any of the deals.
    let private score
        (book: SimulatedBook)
        (deals: PricedHedge list)
        : Result<Hedged * (PricedHedge -> Hedged), Problem> =
        Scoring.hedged book (Array.ofList (Scoring.unhedged :: List.map _.Plan deals))
        |> Result.map (fun found ->
            found[0], fun deal -> found[1 + List.findIndex (fun known -> obj.ReferenceEquals(known, deal)) deals])

    let private bookDetail (book: SimulatedBook) : BookDetail =
        { OfLevel = snd (book.Deviations book.Everyone)
          OfLevelByGroup =
            Map [ for group in book.Everyone -> book.Reduced.Book.Groups[group], snd (book.Deviations [| group |]) ]
          LevelRevealed = LevelRisk.revealed book.Reduced }

    let private bookRisk (study: RiskStudy) (struck: Struck) (alone: Hedged) : BookRisk =
        let book = struck.Book
        let value (name: string) (groups: int[]) =
            Liability.value book.Reduced book.Deaths book.Simulated name (book.Deviations groups) groups
        let total = value "" book.Everyone
        let margin (regime: Regime) = ByCapital.map (Capital.margin regime study.Curve) alone.Required
        { Projection = struck.Label
          Total = total
          ByGroup =
            if study.Book.Groups = [| "" |] then
                []
            else
                [ for group in book.Everyone -> value study.Book.Groups[group] [| group |] ]
          Distribution = Sample.histogram (Sample.interval 0.9995 alone.Net) None alone.Net
          Capital = alone.Required |> ByCapital.map (Array.truncate (max 1 total.CashFlows.Length) >> List.ofArray)
          RiskMargin = margin study.Regime
          RiskMargins = [ for regime in Capital.regimes -> regime, margin regime ] }

    let private outcome
        (study: RiskStudy)
        (book: SimulatedBook, months: float -> float option)
        (risk: BookRisk)
        (alone: Hedged)
        (hedge: Hedge)
        (deal: PricedHedge)
        (hedged: Hedged)
        : Result<HedgeOutcome * HedgeDetail, Problem> =
        let addsRisk = hedge.Instrument.IsContracts && RiskWarnings.addsRisk (Scoring.bestSize book alone hedged)
        let margin = ByCapital.map (Capital.margin study.Regime study.Curve) hedged.Required
        let relief = ByCapital.map2 (-) risk.RiskMargin margin
        let efficiency (saved: float) (unhedged: float) =
            if unhedged > 1e-12 * risk.Total.BestEstimate then Some((saved - deal.Charge) / unhedged) else None
        let best, held = risk.Total.BestEstimate, (risk.RiskMargin.StandardFormula, alone.Required.StandardFormula[0])
        let before = Reinsurance.sheet (defaultArg study.Assets (best + fst held + snd held)) 0.0 best held
        let kept = margin.StandardFormula, hedged.Required.StandardFormula[0]
        deal.Details.Value
        |> Result.map (fun (swaps, sidecar) ->
            { Cost = deal.Charge
              VarianceReduction = Scoring.varianceReduction alone hedged
              Effectiveness = Scoring.effectiveness study.Regime book alone hedged
              CapitalFreed =
                ByCapital.map2 (fun was now -> Array.head was - Array.head now) alone.Required hedged.Required
              CapitalRelief = relief
              CapitalEfficiency = ByCapital.map2 efficiency relief risk.RiskMargin
              Unbeaten = { StandardFormula = not addsRisk; OneYear = not addsRisk }
              Notionals = deal.Sizes
              BasisLoss = None
              CrossChecks = []
              Swaps = swaps
              Transfer =
                if hedge.Instrument.IsContracts || hedge.Instrument.IsIndemnitySwap then
                    None
                else
                    Some(Reinsurance.transfer hedge.Instrument.IsBuyOut before deal.CoveredValue deal.Charge kept)
              Sidecar = Option.map fst sidecar },
            { AddsRisk = addsRisk
              BelowRiskFree = Option.map snd sidecar
              Judged = Verdict.create (study.Regime, book, months) (alone, hedged) deal relief.StandardFormula })

    /// Marks the hedges that no other beats on both measures. One that is unavailable for all counts as a tie. One
    /// that adds risk is out of the running from the start.
    let private rank (outcomes: Result<HedgeOutcome, Problem>[]) : Result<HedgeOutcome, Problem>[] =
        let merits (found: HedgeOutcome) =
            ByCapital.map2
                (fun (effect: Effectiveness) efficiency ->
                    [ defaultArg effect.ByStandardDeviation 0.0; defaultArg efficiency 0.0 ])
                found.Effectiveness
                found.CapitalEfficiency
        let beats (other: float list) (own: float list) =
            List.forall2 (fun a b -> a >= b - 1e-9) other own
            && List.exists2 (fun a b -> a > b + 1e-9) other own
        let all = outcomes |> Array.choose Result.toOption |> Array.filter _.Unbeaten.OneYear |> Array.map merits
        let unbeaten (found: HedgeOutcome) =
            all
            |> Array.fold
                (fun still other ->
                    ByCapital.map2
                        (fun standing beaten -> standing && not beaten)
                        still
                        (ByCapital.map2 beats other (merits found)))
                found.Unbeaten
        outcomes |> Array.map (Result.map (fun found -> { found with Unbeaten = unbeaten found }))

    /// For each hedge of contracts, its effectiveness where the book has the index's rates, sized again there.
    let private withoutBasis (study: RiskStudy) (struck: Struck) : Result<float option[], LocatedProblem> =
        let market = struck.Book.Reduced.Market
        let indexed = study.Hedges |> List.filter (snd >> _.Instrument.IsContracts)
        match Populations.withoutBasis market.Projection with
        | Some projection when not indexed.IsEmpty ->
            result {
                let! plain = strike study indexed struck.Label (Market.under projection market)
                let! alone, hedged =
                    score plain.Book (plain.Deals |> Seq.choose Result.toOption |> List.ofSeq) |> Locate.nowhere
                let effect (deal: PricedHedge) =
                    (Scoring.effectiveness study.Regime plain.Book alone (hedged deal))
                        .StandardFormula.ByStandardDeviation
                let byName =
                    Map(Seq.zip (Seq.map fst indexed) (plain.Deals |> Seq.map (Result.toOption >> Option.bind effect)))
                return [| for name, _ in study.Hedges -> byName.TryFind name |> Option.flatten |]
            }
        | _ -> Ok(Array.create study.Hedges.Length None)

    let private isSized (hedge: Hedge) : bool =
        match hedge.Instrument with
        | Instrument.Contracts(_, sizing) -> sizing <> Sizing.AsWritten
        | _ -> false

    let private warnings
        (study: RiskStudy)
        (struck: Struck)
        (alone: Hedged, hedged: PricedHedge -> Hedged)
        : string list =
        let priced =
            [ for (name, hedge), deal in List.zip study.Hedges (List.ofArray struck.Deals) do
                  for found in Result.toList deal -> name, hedge, found ]
        [ yield! RiskWarnings.ofBook study.Book struck.Book [ for name, _, deal in priced -> name, deal ]
          for name, hedge, deal in priced do
              if hedge.Instrument.IsContracts then
                  yield! RiskWarnings.ofHedge name (isSized hedge) (Scoring.bestSize struck.Book alone (hedged deal)) ]
        |> List.map (fun warning -> $"%s{struck.Label}: %s{warning}")

    let private valued (study: RiskStudy) (struck: Struck) (hedged: PricedHedge -> Hedged) : ValuedBook =
        let standing (deal: PricedHedge) : StandingHedge =
            { Contracts = if deal.Plan.Legs.Length > 0 then (hedged deal).Received else [||]
              CoveredShare = deal.Plan.Ceded
              CoveredGroups = deal.Plan.CededGroups
              Pays = deal.StillToPay }
        { ValuedOn = struck.Label
          Cohorts = struck.Book.Reduced
          BestByYear = struck.Book.Simulated.Means
          Standing =
            [ for (name, _), deal in Seq.zip study.Hedges struck.Deals do
                  for found in Result.toList deal -> name, standing found ] }

    /// Runs a study, and keeps all of its figures. Bad input is an error. An unavailable hedge or a failed calibration
    /// spoils only its own rows. The error has the hedge and the projection that it was met in.
    let analyse (work: Work) (study: RiskStudy) : Result<RiskAnalysis, LocatedProblem> =
        let hedges = study.Hedges |> List.map snd |> Array.ofList
        let stages = ref 0
        let advanced (value: 'T) : 'T =
            stages.Value <- stages.Value + 1
            work.Progress(float stages.Value / float (2 * study.Projections.Length))
            value
        result {
            do! check study |> Locate.nowhere
            let! _ = traverse (checkHedge study) study.Hedges
            let date = Study.dateFor study.Date (study.Projections |> List.map (snd >> _.LastYear))
            let! all =
                study.Projections
                |> traverse (fun (name, projection) ->
                    Study.market work study.Curve date study.Simulation projection
                    |> Locate.nowhere
                    |> Result.bind (strike study study.Hedges name)
                    |> advanced)
            let judged (place: int) : PricedHedge list =
                [ for from in 0 .. all.Length - 1 do
                      for k in 0 .. hedges.Length - 1 do
                          if from = place || isSized hedges[k] then
                              yield! Result.toList all[from].Deals[k] ]
            let! scores =
                [ 0 .. all.Length - 1 ]
                |> traverse (fun place -> score all[place].Book (judged place) |> advanced)
                |> Locate.nowhere
            let crossCheck (deal: PricedHedge) (place: int) : CrossCheck =
                let alone, hedged = scores[place]
                { Under = all[place].Label
                  VarianceReduction = Scoring.varianceReduction alone (hedged deal)
                  Effectiveness = Scoring.effectiveness study.Regime all[place].Book alone (hedged deal) }
            let books = Array.map2 (fun struck (alone, _) -> bookRisk study struck alone) all scores
            let! ideals = traverse (withoutBasis study) all
            let withMonths = all |> Array.map (fun struck -> struck.Book, Verdict.monthsAt65 struck.Book.Reduced)
            let row (place: int) (k: int) : Result<HedgeOutcome * HedgeDetail, Problem> =
                let alone, hedged = scores[place]
                result {
                    let! deal = all[place].Deals[k]
                    let! found, detail = outcome study withMonths[place] books[place] alone hedges[k] deal (hedged deal)
                    return
                        { found with
                            BasisLoss =
                                Option.map2
                                    (-)
                                    (ideals[place][k])
                                    found.Effectiveness.StandardFormula.ByStandardDeviation
                            CrossChecks =
                                [ for other in 0 .. all.Length - 1 do
                                      if other <> place && isSized hedges[k] then
                                          crossCheck deal other ] },
                        detail
                }
            let outcomes = Array.init all.Length (fun place -> Array.init hedges.Length (row place))
            let rows (place: int) : HedgeRow list =
                List.map2
                    (fun (name, _) found -> { Projection = all[place].Label; Hedge = name; Outcome = found })
                    study.Hedges
                    (List.ofArray (rank (outcomes[place] |> Array.map (Result.map fst))))
            let details =
                [ for struck, each in Array.zip all outcomes do
                      for (name, _), found in Seq.zip study.Hedges each do
                          for _, detail in Result.toList found -> (struck.Label, name), detail ]
            let table = List.collect rows [ 0 .. all.Length - 1 ]
            let byProjection = List.concat (Array.map2 (warnings study) all scores)
            return
                { Found =
                    { Date = date
                      Books = List.ofArray books
                      Hedges = table
                      Warnings = study.Book.Notes @ byProjection @ RiskWarnings.ofSettings study table }
                  Details = Map details
                  BookDetails = Map [ for struck in all -> struck.Label, bookDetail struck.Book ]
                  Valued = List.ofArray (Array.map2 (valued study) all (Array.map snd scores)) }
        }

    /// The same, for its main figures alone.
    let run (work: Work) (study: RiskStudy) : Result<RiskResult, Problem> =
        analyse work study |> Result.map RiskAnalysis.result |> Locate.forget
