namespace Longevity.Core

/// The premium of the LLMA (2010): a spread added to the improvement rate of each year after the projection's base.
/// Every scenario is scaled as the central path is.
[<RequireQualifiedAccess>]
module ImprovementSpread =
    /// What the spread multiplies each cell's q by.
    let private factors (spread: float) (projection: Projection) (cells: Cell[]) : Result<float[], Problem> =
        let years = (cells |> Array.maxBy _.Year).Year - projection.Origin + 1
        let starts = cells |> Array.map (fun cell -> { cell with Year = projection.Origin }) |> Array.distinct
        let history =
            starts
            |> Array.collect (fun start -> Array.init years (fun k -> { start with Year = start.Year + k }))
        projection.Modelled history
        |> Result.map (fun projected ->
            let central = projected.Central.Value
            cells
            |> Array.map (fun cell ->
                let first =
                    years
                    * (starts
                       |> Array.findIndex (fun start -> start.Age = cell.Age && start.Population = cell.Population))
                let step (k: int) =
                    if central[k] > 0.0 then max 0.0 (1.0 - spread * central[k - 1] / central[k]) else 1.0
                Seq.fold
                    (fun factor k -> factor * step k)
                    1.0
                    (seq { first + 1 .. first + cell.Year - projection.Origin })))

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
