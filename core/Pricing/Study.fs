namespace Longevity.Core

open System

/// Every contract on every projection by every method. Each has a name of its own.
[<NoEquality; NoComparison>]
type Study =
    {
        /// The projections. Those made from one fit share its refits.
        Projections: (string * Projection) list
        /// The contracts.
        Contracts: (string * Contract) list
        /// The methods.
        Methods: (string * Method) list
        /// Discount factors from the valuation date.
        Curve: DiscountCurve
        /// The valuation date. None is 1 January after the latest data or base year of the projections.
        Date: DateOnly option
        /// The scenarios, and the seed of the refits.
        Simulation: Simulation
        /// The refits behind each price's 95% interval: 0 for none, and at most 100,000.
        Bootstrap: int
        /// Whether each price comes with its cash flows.
        Explain: bool
    }

/// Runs studies.
[<RequireQualifiedAccess>]
module Study =
    /// A study with the default date and simulation, and no refits or cash flows.
    let create
        (projections: (string * Projection) list)
        (contracts: (string * Contract) list)
        (methods: (string * Method) list)
        (curve: DiscountCurve)
        : Study =
        { Projections = projections
          Contracts = contracts
          Methods = methods
          Curve = curve
          Date = None
          Simulation = Simulation.defaults
          Bootstrap = 0
          Explain = false }

    let internal checkNames (argument: string) (named: (string * 'T) list) : Result<unit, Problem> =
        match named |> List.countBy fst |> List.tryFind (fun (_, count) -> count > 1) with
        | Some(name, _) -> Error(InvalidInput(argument, $"the name '%s{name}' is used twice", "give each its own name"))
        | None -> Ok()

    /// The market of one of a study's projections, whose warnings then include any on its plausibility.
    let internal market
        (work: Work)
        (curve: DiscountCurve)
        (date: DateOnly)
        (simulation: Simulation)
        (projection: Projection)
        : Result<Market, Problem> =
        Market.create
            (Work.quiet work)
            { Projection = Plausibility.attach projection
              Curve = curve
              Date = Some date
              Simulation = simulation }

    /// The valuation date that several projections share.
    let internal dateFor (date: DateOnly option) (lastYears: int list) : DateOnly =
        date |> Option.defaultWith (fun () -> DateOnly(List.max lastYears + 1, 1, 1))

    let private priceContract
        (study: Study)
        (market: Market)
        (projection: string)
        (rules: (string * Result<Rule, Problem>)[])
        (name: string, contract: Contract)
        : Result<ResolvedContract * StudyRow[], LocatedProblem> =
        let place = StudyPart.named SubjectKind.Contract name |> StudyPart.on projection
        let row (context: PricingContext) (method: string, rule: Result<Rule, Problem>) =
            market.Work.Cancellation.ThrowIfCancellationRequested()
            let estimate = rule |> Result.bind (fun value -> value context)
            estimate
            |> Result.bind (Pricer.valuation context)
            |> Locate.stopOnBadInput place
            |> Result.map (fun valuation ->
                { Contract = name
                  Projection = projection
                  Method = method
                  Valuation = valuation
                  Explanation =
                    if study.Explain then Result.toOption estimate |> Option.map (Pricer.explanation context) else None
                  Interval = None
                  FailedRefits = 0 })
        result {
            let! context = PricingContext.ofContract market contract |> Locate.within place
            let! rows = traverse (row context) rules
            return context.Terms, rows
        }

    let private priceOn
        (study: Study)
        (market: Market)
        (name: string)
        (advance: unit -> unit)
        : Result<Repricing * StudyRow[][] * (string * string * Calibration) list, LocatedProblem> =
        let prepare (methodName: string, method: Method) =
            result {
                let place = StudyPart.named SubjectKind.Method methodName |> StudyPart.on name
                let! quoted = Method.quoted market method |> Locate.within place
                let! prepared = method.Prepare market quoted |> Locate.stopOnBadInput place
                return methodName, prepared, (method, quoted |> Array.map (fun each -> each.Quote, each.Context.Terms))
            }
        result {
            let! methods = traverse prepare study.Methods
            let rules = methods |> Array.map (fun (method, prepared, _) -> method, Result.map fst prepared)
            let! priced =
                study.Contracts
                |> traverse (fun contract ->
                    advance ()
                    priceContract study market name rules contract)
            let rows = Array.map snd priced
            let repricing =
                { Market = market
                  Terms = Array.map fst priced
                  Methods = methods |> Array.map (fun (_, _, frozen) -> frozen)
                  Priced =
                    rows |> Array.map (Array.map (fun row -> row.Valuation.IsOk && market.Projection.Refit.IsSome)) }
            let calibrations =
                [ for method, prepared, _ in methods do
                      for found in prepared |> Result.toList |> List.choose snd -> name, method, found ]
            return repricing, rows, calibrations
        }

    let private withIntervals (work: Work) (study: Study) (jobs: Repricing[]) (rows: StudyRow[][][]) : StudyRow[][][] =
        let prices = Bootstrap.run work study.Simulation.Seed study.Bootstrap jobs
        let withInterval (priced: bool) (row: StudyRow) (found: float[]) : StudyRow =
            { row with
                Interval = if 2 * found.Length > study.Bootstrap then Some(Sample.interval 0.95 found) else None
                FailedRefits = if priced then study.Bootstrap - found.Length else 0 }
        rows
        |> Array.mapi (fun j byContract -> Array.map3 (Array.map3 withInterval) jobs[j].Priced byContract prices[j])

    let private intervalWarnings (study: Study) (rows: StudyRow list) : string list =
        let named (holds: Projection -> bool) =
            study.Projections |> List.filter (snd >> holds) |> List.map fst |> String.concat ", "
        let sure, unfitted = named (fun each -> each.Refit.IsSome && not each.DriftUncertainty), named _.Refit.IsNone
        [ if sure <> "" then
              $"%s{sure}: The intervals leave out the error in the estimated drift, which can be several times \
                larger. Set drift-uncertainty to include it."
          if unfitted <> "" then
              $"%s{unfitted}: There is no fitted model to bootstrap, so these prices have no interval."
          if study.Bootstrap < 200 then
              $"An interval from only %d{study.Bootstrap} refits is rough; use about 1,000."
          for projection, each in List.groupBy (fun (row: StudyRow) -> row.Projection) rows do
              let failed = each |> List.map _.FailedRefits |> List.max
              if failed > 0 then
                  $"%s{projection}: Up to %d{failed} of %d{study.Bootstrap} refits failed for a price. Its interval \
                    rests on the others, and is left out if over half failed." ]

    let private check (study: Study) : Result<unit, Problem> =
        let prices = study.Projections.Length * study.Contracts.Length * study.Methods.Length
        result {
            do!
                Check.that
                    (prices > 0)
                    "study"
                    "there is nothing to price"
                    "give at least one projection, one contract and one method"
            do! checkNames "projection" study.Projections
            do! checkNames "contract" study.Contracts
            do! checkNames "method" study.Methods
            return! Bootstrap.check study.Bootstrap study.Simulation prices
        }

    /// As `run`, with the contract or method, and the projection, that any bad input was met in.
    let runLocated (work: Work) (study: Study) : Result<StudyResult, LocatedProblem> =
        let pairs = study.Projections.Length * study.Contracts.Length
        let started = ref -1
        let advance () : unit =
            started.Value <- started.Value + 1
            if study.Bootstrap = 0 then
                work.Progress(float started.Value / float pairs)
        result {
            do! check study |> Locate.nowhere
            let date = dateFor study.Date (study.Projections |> List.map (snd >> _.LastYear))
            let! found =
                study.Projections
                |> traverse (fun (name, projection) ->
                    market work study.Curve date study.Simulation projection
                    |> Locate.nowhere
                    |> Result.bind (fun market -> priceOn study market name advance))
            advance ()
            let jobs, grid, calibrations = Array.unzip3 found
            let finished = if study.Bootstrap > 0 then withIntervals work study jobs grid else grid
            let rows = Array.transpose finished |> Array.collect Array.concat |> List.ofArray
            return
                { Date = date
                  Rows = rows
                  Calibrations = List.concat calibrations
                  Sensitivities =
                    rows
                    |> List.groupBy (fun (row: StudyRow) -> row.Contract)
                    |> List.map (Comparison.sensitivity (Map study.Projections))
                  Warnings =
                    [ for warning, each in
                          List.zip study.Projections (List.ofArray jobs)
                          |> List.collect (fun ((name, _), job) ->
                              [ for text in job.Market.Projection.Warnings -> text, name ])
                          |> List.groupBy fst do
                          $"""%s{String.concat ", " (List.map snd each)}: %s{warning}"""
                      yield! Comparison.warnings rows
                      if study.Bootstrap > 0 then
                          yield! intervalWarnings study rows ] }
        }

    /// Prices every row. Bad input is an error; an unavailable pairing or a failed calibration spoils only its rows.
    let run (work: Work) (study: Study) : Result<StudyResult, Problem> = runLocated work study |> Locate.forget
