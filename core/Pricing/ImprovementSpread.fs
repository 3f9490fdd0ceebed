namespace Longevity.Core

/// The premium of the LLMA (2010): a spread added to the improvement rate of each year after the projection's base.
/// Every scenario is scaled as the central path is.
[<RequireQualifiedAccess>]
module ImprovementSpread =
    /// What the spread multiplies each cell's q by.
    let private factors (spread: float) (projection: Projection) (cells: Cell[]) : Result<float[], Problem> =
        let origin, lifeOf = projection.Origin, fun (cell: Cell) -> cell.Population, cell.Age
        let latest (own: Cell[]) = max origin (own |> Array.maxBy _.Year).Year
        let histories =
            cells
            |> Array.groupBy lifeOf
            |> Array.map (fun (_, own) -> [| for year in origin .. latest own -> { own[0] with Year = year } |])
        let firsts = Array.scan (fun first (history: Cell[]) -> first + history.Length) 0 histories
        let firstOf = histories |> Array.mapi (fun k history -> lifeOf history[0], firsts[k]) |> dict
        projection.Modelled(Array.concat histories)
        |> Result.map (fun projected ->
            let central = projected.Central.Value
            let step (k: int) = if central[k] > 0.0 then max 0.0 (1.0 - spread * central[k - 1] / central[k]) else 1.0
            cells
            |> Array.map (fun cell ->
                let first = firstOf[lifeOf cell]
                Seq.fold (fun factor k -> factor * step k) 1.0 (seq { first + 1 .. first + cell.Year - origin })))

    let private rule (spread: float) (context: PricingContext) : Result<Estimate, Problem> =
        let projection = context.Market.Projection
        let scale (cells: Cell[]) (projected: RateScenarios) : Result<RateScenarios, Problem> =
            factors spread projection cells
            |> Result.map (fun factors ->
                let isCapped (factor: float) (q: float) = q < 1.0 && (factor = 0.0 || factor * q > 1.0)
                RateScenarios.scale factors projected
                |> RateScenarios.warn
                    [ if Array.exists2 isCapped factors projected.Central.Value then
                          "The improvement spread pushes some rates outside 0 to 1; they are capped." ])
        PricingContext.expectationUnder (Projection.adjust scale projection) context

    /// The spread is a fraction from -0.2 to 0.2. A positive one means longer lives.
    let create (spread: Parameters) : Result<Method, Problem> =
        Calibrator.method (Calibrator.single "improvement-spread" "spread" (-0.2, 0.2) 0.01 rule) spread
