namespace Longevity.Core

/// Projects a base table by an improvement scale, or reads a generational table. It has one path and no scenarios.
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

    /// The projection of rates at some ages. One whose last q is 1 has ended there, and needs no closure.
    let private closed
        (closure: Closure)
        (ages: IntRange, hasEnded: bool)
        (firstYear: int)
        (given: Cell[] -> Result<RateScenarios, Problem>)
        : Projection =
        let within (cell: Cell) = if hasEnded then { cell with Age = min cell.Age ages.Last } else cell
        { Projection.plain "table" firstYear (Array.map within >> OldAgeClosure.extend closure ages given) with
            Covered = OldAgeClosure.covered (if hasEnded then Closure.None else closure) ages }

    /// A generational table, as it is. Its first year stands for the base year.
    let ofGenerational (table: GenerationalTable) (closure: Closure) : Projection =
        let ages, years = table.HeldAges, table.HeldYears
        let given (cells: Cell[]) : Result<RateScenarios, Problem> =
            let q = cells |> Array.map (fun cell -> table.RateAt cell.Age cell.Year)
            match Array.tryFindIndex System.Double.IsNaN q with
            | Some k ->
                let cause = $"the rate at age %d{cells[k].Age} in %d{cells[k].Year} is needed, and the table lacks it"
                Error(InvalidInput("table", cause, "give a table that covers it, or a later date"))
            | None -> Ok(RateScenarios.certain q)
        let hasEnded = [ years.First .. years.Last ] |> List.forall (fun year -> table.RateAt ages.Last year >= 1.0)
        closed closure (ages, hasEnded) years.First given

    /// q(x, y) = q(x, y - 1) (1 - i(x, y)) for each year after the base year.
    let create
        (table: LifeTable)
        (baseYear: int)
        (improvement: Improvement)
        (closure: Closure)
        : Result<Projection, Problem> =
        result {
            do! Check.year "base-year" baseYear
            do!
                Check.that
                    (improvement.Earliest <= baseYear + 1)
                    "base-year"
                    $"the improvement scale starts in %d{improvement.Earliest}, so it has no rates for %d{baseYear + 1}"
                    "give a later base year, or a scale that covers it"
            let ages = table.TableAges, Array.last table.Q >= 1.0
            return
                { closed closure ages baseYear (read table baseYear improvement) with
                    Improved = fun _ -> Some(baseYear, improvement) }
        }
