namespace Longevity.Core

/// Projects a base table by an improvement scale. It has one path and no scenarios.
[<RequireQualifiedAccess>]
module TableProjection =
    let private improved (table: LifeTable) (baseYear: int) (improvement: Improvement) (cell: Cell) : float =
        let mutable q = table.Q[cell.Age - table.TableAges.First]
        // A rate of 1 marks the end of the table, and stays.
        if q < 1.0 then
            for year in baseYear + 1 .. cell.Year do
                q <- q * (1.0 - improvement.Rate cell.Age year)
        q

    let private read
        (table: LifeTable)
        (baseYear: int)
        (improvement: Improvement)
        (cells: Cell[])
        : Result<RateScenarios, Problem> =
        match cells |> Array.tryFind (fun cell -> cell.Age < improvement.Youngest && cell.Year > baseYear) with
        | Some cell ->
            let cause = $"age %d{cell.Age} is needed, and the scale starts at age %d{improvement.Youngest}"
            Error(InvalidInput("improvement", cause, "give a scale that covers that age"))
        | None ->
            let q = cells |> Array.map (improved table baseYear improvement)
            let capped =
                [ if Array.exists (fun rate -> rate > 1.0) q then
                      "The improvement scale pushes some rates above 1; they are capped." ]
            Ok(RateScenarios.certain (Array.map (min 1.0) q) |> RateScenarios.warn capped)

    /// q(x, y) = q(x, y - 1) (1 - i(x, y)) for each year after the base year.
    let create
        (table: LifeTable)
        (baseYear: int)
        (improvement: Improvement)
        (closure: Closure)
        : Result<Projection, Problem> =
        let given = read table baseYear improvement
        let ages = table.TableAges
        let closed (cells: Cell[]) : Result<RateScenarios, Problem> =
            if Array.last table.Q < 1.0 then
                OldAgeClosure.extend closure ages given cells
            else
                OldAgeClosure.extend
                    closure
                    ages
                    given
                    (cells |> Array.map (fun cell -> { cell with Age = min cell.Age ages.Last }))
        result {
            do! Check.year "base-year" baseYear
            do!
                Check.that
                    (improvement.Earliest <= baseYear + 1)
                    "base-year"
                    $"the improvement scale starts in %d{improvement.Earliest}, so it has no rates for %d{baseYear + 1}"
                    "give a later base year, or a scale that covers it"
            let covered = OldAgeClosure.covered (if Array.last table.Q < 1.0 then closure else Closure.None) ages
            return { Projection.plain "table" baseYear closed with Covered = covered }
        }
