namespace Longevity.Core

open System.Collections.Generic

/// Extends rates at given ages to every older age, path by path and year by year.
module internal OldAgeClosure =
    let private close
        (closure: Closure)
        (ages: IntRange)
        (read: Cell[] -> Result<RateScenarios, Problem>)
        (cells: Cell[])
        : Result<RateScenarios, Problem> =
        result {
            let! fitted = OldAges.fittedAges ages
            let rows = Dictionary<struct (int * int), int>(HashIdentity.Structural)
            let given = ResizeArray<Cell>()
            let row (cell: Cell) : int =
                if rows.TryAdd(struct (cell.Age, cell.Year), given.Count) then
                    given.Add cell
                rows[struct (cell.Age, cell.Year)]
            let past, within = Array.indexed cells |> Array.partition (fun (_, cell) -> cell.Age > ages.Last)
            let copies = within |> Array.map (fun (target, cell) -> row cell, target)
            let certain, older = past |> Array.partition (fun (_, cell) -> cell.Age >= Check.FinalAge)
            let years =
                older
                |> Array.groupBy (fun (_, cell) -> cell.Year)
                |> Array.map (fun (_, wanted) ->
                    Array.init fitted.Count (fun k -> row { snd wanted[0] with Age = fitted.First + k }), wanted)
            let compute (source: Block) (target: Block) : unit =
                for from, into in copies do
                    source.Read(from).CopyTo(target.Row into)
                for into, _ in certain do
                    target.Row(into).Fill 1.0
                let curve = Block(3, target.Width)
                for fittedRows, wanted in years do
                    OldAges.fit closure fitted source fittedRows curve
                    for into, cell in wanted do
                        OldAges.rates closure fitted curve cell.Age (target.Row into)
            let! projected = read (given.ToArray())
            return RateScenarios.map cells.Length compute projected
        }

    /// The ages that have a rate of their own, given or closed.
    let covered (closure: Closure) (ages: IntRange) (_: Population) : IntRange =
        if OldAges.extends closure ages then { ages with Last = Check.FinalAge } else ages

    /// From a reader of the given ages to a reader of those and all older ones.
    let extend
        (closure: Closure)
        (ages: IntRange)
        (read: Cell[] -> Result<RateScenarios, Problem>)
        (cells: Cell[])
        : Result<RateScenarios, Problem> =
        let youngest, oldest = (cells |> Array.minBy _.Age).Age, (cells |> Array.maxBy _.Age).Age
        if youngest < ages.First then
            Error(OutOfRange("ages", { First = youngest; Last = min oldest ages.Last }, ages))
        elif oldest <= ages.Last && oldest < Check.FinalAge then
            read cells
        else
            let extends = OldAges.extends closure ages
            let last = if extends then Check.FinalAge - 1 else min ages.Last (Check.FinalAge - 1)
            let known = cells |> Array.map (fun cell -> if cell.Age > last then Some 1.0 else None)
            (if extends && youngest <= last then
                 close closure ages read cells
             else
                 RateScenarios.around known cells read)
            |> Result.map (RateScenarios.warn (if ages.Last < 110 then [ OldAges.note closure ages ] else []))
