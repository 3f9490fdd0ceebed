namespace Longevity.Core

open MathNet.Numerics.Distributions

/// A projected figure.
type Prediction =
    {
        /// The best estimate: the figure's expectation, not its value on the central path.
        Mean: float
        /// The central prediction interval. Its ends equal the mean where nothing is random.
        Interval: Interval
    }

/// Which rates a life meets as it ages.
[<RequireQualifiedAccess>]
type Basis =
    /// Those of one calendar year.
    | Period
    /// Those of each later year in turn.
    | Cohort

/// One age of a projected life table.
type ForecastRow =
    {
        /// The age and the calendar year.
        Cell: Cell
        /// The probability of dying within the year.
        Q: Prediction
        /// The share of lives at the table's first age who are alive at the end of the year.
        Survival: Prediction
        /// The whole years still to be lived, from the start of the year.
        CurtateExpectancy: Prediction
    }

/// How wide a forecast's intervals are, and which scenarios give those that have no closed form.
type ForecastOptions =
    {
        /// The probability in each interval, from 0.5 to 0.999.
        Level: float
        /// At most 100,000 paths.
        Simulation: Simulation
    }

/// The usual choices.
[<RequireQualifiedAccess>]
module ForecastOptions =
    /// 95% intervals, from the default scenarios.
    let defaults: ForecastOptions = { Level = 0.95; Simulation = Simulation.defaults }

/// Projected rates, indices, life tables and expectancies, with intervals.
[<RequireQualifiedAccess>]
module Forecast =
    let internal checkLevel (level: float) : Result<unit, Problem> = Check.fraction "level" 0.5 0.999 level

    let internal check (options: ForecastOptions) : Result<unit, Problem> =
        checkLevel options.Level
        |> Result.bind (fun () -> Check.whole "paths" 100 100_000 options.Simulation.Paths)

    let private normal (level: float) (mean: float) (deviation: float) : Interval =
        let reach = Normal.InvCDF(0.0, 1.0, 0.5 + level / 2.0) * deviation
        { Low = mean - reach; High = mean + reach }

    /// The mean and the standard deviation of the predictor at a fitted age, in any year up to the last.
    let internal marginals (gaussian: Gaussian) (lastYear: int) : Cell -> float * float =
        let variances = ForwardSurface.variances gaussian lastYear
        fun cell ->
            let loadings =
                Array.append (Gaussian.loadings gaussian cell.Age) [| Gaussian.cohortLoading gaussian cell.Age |]
            let covariances = variances cell |> Array.map (fun row -> Matrix.dot row loadings)
            Gaussian.mean gaussian cell, sqrt (max 0.0 (Matrix.dot covariances loadings))

    /// A rate rises with its predictor, so its quantiles are the predictor's.
    let internal exact
        (work: Work)
        (options: ForecastOptions)
        (gaussian: Gaussian)
        (projection: Projection)
        (cells: Cell[])
        : Result<Prediction[], Problem> =
        let marginal =
            marginals gaussian (cells |> Array.fold (fun last cell -> max last cell.Year) gaussian.Period.Origin)
        let predict (cell: Cell) (mean: float) : Prediction =
            let ends = marginal cell ||> normal options.Level
            let q = Rates.qOfPredictor gaussian.Predictor.Link
            { Mean = mean; Interval = { Low = q ends.Low; High = q ends.High } }
        if Array.isEmpty cells then
            Ok [||]
        else
            Projection.expected
                work
                options.Simulation
                (Projection.valuedByDefault work options.Simulation projection)
                cells
            |> Result.map (Array.map2 predict cells)

    /// Each row of a figure that is computed from the cells' q, path by path.
    let private simulate
        (work: Work)
        (options: ForecastOptions)
        (projection: Projection)
        (cells: Cell[])
        (rows: int)
        (figure: Block -> Block -> unit)
        : Result<Prediction[], Problem> =
        let scenarios =
            if projection.Stochastic then
                Projection.simulationOf options.Simulation projection
            else
                { options.Simulation with Paths = 1 }
        let summarise (values: float[]) : Prediction =
            System.Array.Sort values
            let tail = (1.0 - options.Level) / 2.0
            // Rounding in a sum must not move a figure that is certain.
            { Mean = if values[0] = Array.last values then values[0] else Sample.mean values
              Interval = { Low = Sample.quantile tail values; High = Sample.quantile (1.0 - tail) values } }
        Projection.read (Projection.valuedByDefault work options.Simulation projection) cells
        |> Result.map (fun projected ->
            Scenarios.collect work scenarios projected rows (fun () -> figure) |> Array.map summarise)

    /// The q of each cell: exact at a model's fitted ages, and otherwise simulated.
    let rates
        (work: Work)
        (options: ForecastOptions)
        (cells: Cell list)
        (projection: Projection)
        : Result<Prediction list, Problem> =
        let hasLaw (cell: Cell) =
            projection.Gaussian
            |> Option.exists (fun (gaussian, _) -> gaussian.Predictor.FittedAges.Contains cell.Age)
            && cell.Year > projection.LastYear
            && cell.Age < Check.FinalAge
        let modelled, others = Array.ofList cells |> Array.partition hasLaw
        let copy (q: Block) (target: Block) = q.Data.CopyTo(target.Data, 0)
        result {
            do! check options
            do! Contract.checkCells cells
            let! known =
                match projection.Gaussian with
                | Some(gaussian, _) -> exact work options gaussian projection modelled
                | None -> Ok [||]
            // A few cells at a time, since every path of each is kept.
            let! rest =
                others
                |> Array.chunkBySize 128
                |> traverse (fun some -> simulate work options projection some some.Length copy)
            let found = Seq.zip (Array.append modelled others) (Array.append known (Array.concat rest)) |> dict
            return cells |> List.map (fun cell -> found[cell])
        }

    /// The cells that a life meets from an age in a year to the end of life.
    let private lifetime (basis: Basis) (age: int) (year: int) : Cell list =
        let count = Check.FinalAge - age + 1
        if basis = Basis.Cohort then
            Cell.cohort age year count
        else
            List.init count (fun k -> Cell.at (age + k) year)

    /// Writes the curtate expectancy at each of some consecutive rows of q, from the last back to the first:
    /// e = (1 - q) (1 + e'), with e' that of the next row.
    let private expect (q: Block) (rows: IntRange) (target: Block) (rowOf: int -> int) : unit =
        let alive = Block(1, q.Width)
        Row.Complement(q.Read rows.Last, target.Row(rowOf rows.Last))
        for row in rows.Last - 1 .. -1 .. rows.First do
            let years = target.Row(rowOf row)
            Row.Shift(1.0, target.Read(rowOf (row + 1)), years)
            Row.Complement(q.Read row, alive.Row 0)
            Row.Multiply(alive.Read 0, years)

    /// Writes the share alive after each row of q, in the same rows of the target.
    let private survivors (q: Block) (target: Block) : unit =
        for row in 0 .. q.Rows - 1 do
            Row.Complement(q.Read row, target.Row row)
            if row > 0 then
                Row.Multiply(target.Read(row - 1), target.Row row)

    /// The share of a cohort that is alive after each of its consecutive cells.
    let internal survival
        (work: Work)
        (options: ForecastOptions)
        (projection: Projection)
        (cells: Cell[])
        : Result<Prediction[], Problem> =
        simulate work options projection cells cells.Length survivors

    /// The life table from an age in a year up to the end of life, with old ages closed on each path.
    let table
        (work: Work)
        (options: ForecastOptions)
        (basis: Basis)
        (age: int)
        (year: int)
        (projection: Projection)
        : Result<ForecastRow list, Problem> =
        result {
            do! Check.age "age" age
            let all = lifetime basis age year
            let! q = rates work options all projection
            let count = 1 + (q |> List.takeWhile (fun rate -> rate.Interval.Low < 1.0) |> List.length)
            let cells = Array.ofList (List.take count all)
            let figures (q: Block) (target: Block) : unit =
                survivors q target
                expect q { First = 0; Last = count - 1 } target ((+) count)
            let! found = simulate work options projection cells (2 * count) figures
            return
                List.take count q
                |> List.mapi (fun i rate ->
                    { Cell = cells[i]; Q = rate; Survival = found[i]; CurtateExpectancy = found[count + i] })
        }

    /// The curtate life expectancy at an age on 1 January of each year. It runs to the end of life.
    let expectancies
        (work: Work)
        (options: ForecastOptions)
        (basis: Basis)
        (age: int)
        (years: IntRange)
        (projection: Projection)
        : Result<Prediction list, Problem> =
        let each = Check.FinalAge - age + 1
        let inYears (some: int[]) : Result<Prediction[], Problem> =
            let cells = some |> List.ofArray |> List.collect (lifetime basis age)
            let figures (q: Block) (target: Block) : unit =
                for i in 0 .. some.Length - 1 do
                    expect q { First = i * each; Last = (i + 1) * each - 1 } target (fun _ -> i)
            Contract.checkCells cells
            |> Result.bind (fun () -> simulate work options projection (Array.ofList cells) some.Length figures)
        result {
            do! check options
            do! Check.age "age" age
            do! Check.years "years" years
            let! found = [| years.First .. years.Last |] |> Array.chunkBySize 32 |> traverse inYears
            return List.ofArray (Array.concat found)
        }

    /// The complete expectancy that goes with a curtate one, deaths being uniform within each year of age.
    let complete (curtate: Prediction) : Prediction =
        { Mean = curtate.Mean + 0.5
          Interval = { Low = curtate.Interval.Low + 0.5; High = curtate.Interval.High + 0.5 } }

    /// For each period index of a fitted model, its value in each of the years, which must follow the data.
    let indices (level: float) (years: IntRange) (projection: Projection) : Result<Prediction list list, Problem> =
        match projection.Gaussian with
        | None -> Error(Unavailable $"Indices need one fitted model, and this is a %s{projection.Model}.")
        | Some(gaussian, _) ->
            result {
                do! checkLevel level
                do! Check.within "years" { First = gaussian.Period.Origin; Last = 2500 } years
                let variances = Gaussian.indexVariances gaussian.Period years.Last
                let predict (index: int) (year: int) : Prediction =
                    let mean, covariance = (gaussian.Period.Mean year)[index], variances[year - gaussian.Period.Origin]
                    { Mean = mean; Interval = normal level mean (sqrt (covariance[index][index])) }
                return
                    List.init gaussian.Predictor.Loadings.Length (fun index ->
                        List.map (predict index) [ years.First .. years.Last ])
            }

    /// What a reader of the forecast should know: the projection's warnings, and how its old ages are closed.
    let warnings (projection: Projection) : string list =
        let oldest = Projection.read projection [| Cell.at (Check.FinalAge - 1) (projection.LastYear + 1) |]
        let closing = oldest |> Result.map _.Warnings |> Result.defaultValue []
        List.distinct ((Plausibility.attach projection).Warnings @ closing)
