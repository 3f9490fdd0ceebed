namespace Longevity.Core

/// Model averaging: each scenario comes whole from one of several projections.
[<RequireQualifiedAccess>]
module Mixture =
    /// The step by which a mixture at a depth, from 1, deals paths to its parts. Multiples of an irrational number
    /// fill the unit interval evenly, so each part gets close to its share of any paths. Roots of different primes
    /// fill it independently, so a mixture inside another still deals to all of its parts.
    let private stepAt (depth: int) : float =
        let isPrime (number: int) = seq { 2 .. number - 1 } |> Seq.forall (fun divisor -> number % divisor <> 0)
        // The golden ratio, which fills it the most evenly, takes the place of the root of 5.
        let primes = Seq.initInfinite ((+) 2) |> Seq.filter (fun number -> number <> 5 && isPrime number)
        if depth = 1 then 0.6180339887498949 else sqrt (float (Seq.item (depth - 2) primes)) % 1.0

    let private partOf (step: float) (bounds: float[]) (path: int) : int =
        let position = (float path + 0.5) * step % 1.0
        bounds |> Array.findIndexBack (fun bound -> bound <= position)

    let private mix (step: float) (weights: float[]) (joined: RateScenarios[]) : RateScenarios =
        let count = joined[0].Count
        let bounds = Array.scan (+) 0.0 weights[.. weights.Length - 2]
        let weighted (each: Factors list[]) : Factors list =
            [ for i in 0 .. each.Length - 1 do
                  for part in each[i] -> { part with Weight = weights[i] * part.Weight } ]
        let draw (sources: RateScenarios[]) (seed: int) : int -> Block -> unit =
            let workers = sources |> Array.map (fun projected -> projected.Draw seed)
            let given = Block(count, RateScenarios.Width)
            fun block target ->
                for part in 0 .. workers.Length - 1 do
                    Array.get workers part block given
                    let paths =
                        [| 0 .. RateScenarios.Width - 1 |]
                        |> Array.filter (fun path -> partOf step bounds (block * RateScenarios.Width + path) = part)
                    for cell in 0 .. count - 1 do
                        for path in paths do
                            target[cell, path] <- given[cell, path]
        let factors () : Factors list option =
            let each = joined |> Array.choose _.Factors.Value
            if each.Length = joined.Length then Some(weighted each) else None
        { Count = count
          Central = lazy Array.init count (fun cell -> Matrix.dot weights (joined |> Array.map _.Central.Value[cell]))
          Draw = draw joined
          DrawWithDriftError = RateScenarios.drawWithDriftError draw joined
          Factors = lazy factors ()
          OneYearUpdate = RateScenarios.joinUpdates weighted joined
          Warnings = joined |> List.ofArray |> List.collect _.Warnings }

    let rec private build (weights: float[]) (parts: Projection[]) : Projection =
        let depth = 1 + (parts |> Array.maxBy _.MixtureDepth).MixtureDepth
        let step = stepAt depth
        let read (cells: Cell[]) = parts |> traverse (fun part -> part.Modelled cells) |> Result.map (mix step weights)
        let refit (seed: int) (index: int) (refitOf: Fit -> Result<Fit, Problem>) : Result<Projection, Problem> =
            parts
            |> traverse (fun part ->
                match part.Refit with
                | Some again -> again seed index refitOf
                | None -> Ok part)
            |> Result.map (build weights)
        let prepare (work: Work) (simulation: Simulation) (year: int) : Projection =
            let used = { simulation with Paths = defaultArg (Projection.sharedPaths parts) simulation.Paths }
            build weights (parts |> Array.map (Projection.valuedIn work used year))
        let fits = parts |> List.ofArray |> List.collect _.Fits
        { Projection.plain "mixture" (parts |> Array.maxBy _.Origin).Origin read with
            LastYear = (parts |> Array.maxBy _.LastYear).LastYear
            MixtureDepth = depth
            LevelRisk = parts |> Array.map (fun (part: Projection) -> part.LevelRisk) |> Array.max
            ForValuation = if parts |> Array.exists _.ForValuation.IsSome then Some prepare else None
            FixedPaths = Projection.sharedPaths parts
            Stochastic = parts.Length > 1 || parts[0].Stochastic
            Covered =
                fun population ->
                    let each = parts |> Array.map (fun part -> part.Covered population)
                    { First = (each |> Array.maxBy _.First).First; Last = (each |> Array.minBy _.Last).Last }
            BySex = parts |> Array.forall _.BySex
            Observed = fun cell -> parts |> Array.tryPick (fun part -> part.Observed cell)
            DriftUncertainty = parts |> Array.forall (fun part -> part.DriftUncertainty || part.Fits.IsEmpty)
            Fits = fits
            Refit = if fits.IsEmpty then None else Some refit
            Warnings = parts |> List.ofArray |> List.collect _.Warnings |> List.distinct }

    /// Mixes projections by their probabilities, which must sum to 1.
    let create (parts: (float * Projection) list) : Result<Projection, Problem> =
        let total = List.sumBy fst parts
        let differsByLife (basis: BasisParts) = basis.HasOtherTables || basis.Ratings.IsSome
        result {
            do! parts |> Check.all (fst >> Check.fraction "weights" 0.0 1.0)
            do! Check.that (abs (total - 1.0) < 1e-6) "weights" $"they sum to %g{total}" "give weights that sum to 1"
            do!
                Check.that
                    (parts |> List.forall (snd >> _.Basis >> Option.exists differsByLife >> not))
                    "weights"
                    "a basis that is scaled to experience, or has tables for spouses, groups or the years before \
                     retirement, cannot be mixed"
                    "mix the models, and take the basis's risk from that mixture"
            let weights, projections =
                parts |> List.filter (fun (weight, _) -> weight > 0.0) |> Array.ofList |> Array.unzip
            return build (weights |> Array.map (fun weight -> weight / total)) projections
        }
