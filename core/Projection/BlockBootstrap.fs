namespace Longevity.Core

open System

/// How history is cut into blocks.
[<RequireQualifiedAccess>]
type Blocks =
    /// Every run of consecutive years (Künsch, 1989).
    | Overlapping
    /// Runs that do not overlap, counted back from the last year (Carlstein, 1986).
    | Disjoint
    /// Overlapping runs, with the last year followed by the first.
    | Circular
    /// Circular runs of geometric length, with the block length as their mean (Politis and Romano, 1994).
    | Stationary

/// The settings of a block bootstrap.
type BlockBootstrap =
    {
        /// The length of a block in years. None is the fifth root of the number of reduction factors, rounded.
        Block: int option
        /// How history is cut.
        Blocks: Blocks
        /// The years that give the reduction factors. None is all of them.
        Window: IntRange option
    }

/// Correlations of the reduction factors at some ages with those some years before.
type CrossCorrelation =
    {
        /// The years between the two.
        Lag: int
        /// The ages of the rows, and of the columns, which are the earlier factors.
        Ages: int list
        /// By row, then by column.
        Correlations: float list list
        /// The size beyond which white noise falls one time in twenty: 2 over the root of the number of factors.
        Threshold: float
    }

/// Projects by drawing blocks of past reduction factors m(x, t + 1) / m(x, t), all ages together (Li, 2009).
[<RequireQualifiedAccess>]
module BlockBootstrap =
    /// Overlapping blocks of the default length, from all the years.
    let defaults: BlockBootstrap = { Block = None; Blocks = Blocks.Overlapping; Window = None }

    let private logRates (data: Experience) (year: int) : Result<float[], Problem> =
        [ data.Ages.First .. data.Ages.Last ]
        |> traverse (fun age ->
            match Experience.cell age year data with
            | Some(deaths, exposure) when deaths > 0.0 -> Ok(log (deaths / exposure))
            | _ ->
                let cause = $"the rate at age %d{age} in %d{year} is zero or missing, so it has no reduction factor"
                Error(InvalidInput("ages", cause, "select ages and years with deaths in every cell")))

    let private isUsed (data: Experience) (year: int) : bool = data.Weights[year - data.Years.First] > 0.0

    /// The logarithms of the reduction factors, by year and age. A step into or out of a year of weight zero is left
    /// out.
    let private history (settings: BlockBootstrap) (data: Experience) : Result<float[][], Problem> =
        let window = defaultArg settings.Window data.Years
        let step (year: int) : Result<float[], Problem> =
            result {
                let! before = logRates data (year - 1)
                let! after = logRates data year
                return Array.map2 (-) after before
            }
        result {
            do! Check.within "window" data.Years window
            do!
                Check.that
                    (data.Weights |> Array.forall (fun weight -> weight = 0.0 || weight = 1.0))
                    "weights"
                    "a block bootstrap draws whole years, so it cannot give a year a partial weight"
                    "give each year the weight 0 or 1"
            let years =
                [ window.First + 1 .. window.Last ] |> List.filter (fun y -> isUsed data y && isUsed data (y - 1))
            let cause = $"%O{window} gives %d{years.Length} reduction factors, too few to draw from"
            do! Check.that (years.Length >= 2) "window" cause "give at least 3 consecutive years"
            return! traverse step years
        }

    /// The past year that a path repeats in its next step, given the one that it repeated last.
    let private next (blocks: Blocks) (length: int) (count: int) (stream: RandomStream) (step: int) (last: int) : int =
        match blocks with
        | Blocks.Stationary when step = 0 || stream.Uniform() * float length < 1.0 -> stream.Below count
        | Blocks.Overlapping when step % length = 0 -> stream.Below(count - length + 1)
        | Blocks.Disjoint when step % length = 0 -> count % length + length * stream.Below(count / length)
        | Blocks.Circular when step % length = 0 -> stream.Below count
        | _ -> if last + 1 = count then 0 else last + 1

    let private read
        (blocks: Blocks)
        (length: int)
        (steps: float[][])
        (start: float[])
        (origin: Cell)
        (cells: Cell[])
        : RateScenarios =
        let ages = cells |> Array.map (fun cell -> cell.Age - origin.Age)
        let horizons = cells |> Array.map (fun cell -> cell.Year - origin.Year)
        let order = Array.init cells.Length id |> Array.sortBy (Array.get horizons)
        let drift = Array.init start.Length (fun age -> steps |> Array.averageBy (fun step -> step[age]))
        let means = Array.map2 (fun age horizon -> start[age] + float horizon * drift[age]) ages horizons
        // Rows of whole vectors, so that one step's sum does not wait on the overlapping stores of the last.
        let rows = steps |> Array.map (fun step -> Array.append step (Array.zeroCreate (-step.Length &&& 7)))
        let drawLogarithms (seed: int) (block: int) (target: Block) : unit =
            let level = Array.zeroCreate<float> rows[0].Length
            for path in 0 .. target.Width - 1 do
                let stream = RandomStream(seed, Purpose.HistoryBlocks, block, path)
                start.CopyTo(level, 0)
                let mutable step = 0
                let mutable past = 0
                for cell in order do
                    while step < horizons[cell] do
                        past <- next blocks length rows.Length stream step past
                        Kernel.addScaled 1.0 rows[past] 0 level 0 level.Length
                        step <- step + 1
                    target[cell, path] <- level[ages[cell]]
        let draw (seed: int) (block: int) (target: Block) : unit =
            drawLogarithms seed block target
            Rates.qOfPredictors Log (Span target.Data)
        let count = float steps.Length
        // By past year and cell. Normals on these rows have the covariance of the past reduction factors.
        let surprises =
            lazy
                (steps
                 |> Array.map (fun step -> ages |> Array.map (fun age -> (step[age] - drift[age]) / sqrt count)))
        // The news is taken to be Gaussian. It spans the years since the last data, whose steps join the drift.
        let oneYearUpdate (firstNew: int) (year: int) : Factors list =
            let horizon = year - origin.Year
            let span = if year = firstNew then horizon else 1
            let response (ahead: int) : float =
                if ahead >= horizon then
                    1.0 + float (ahead - horizon) / (count + float horizon)
                else
                    max 0.0 (1.0 - float (horizon - ahead) / float span)
            let responses = horizons |> Array.map (fun ahead -> sqrt (float span) * response ahead)
            [ Gaussian.factorsOf Log means (surprises.Value |> Array.map (Array.map2 (*) responses)) ]
        let drawWithDriftError (seed: int) (block: int) (target: Block) : unit =
            drawLogarithms seed block target
            let normals, errors = Block(steps.Length, target.Width), Block(start.Length, target.Width)
            RandomStream(seed, Purpose.StartingError, 0, block).Normals(Span normals.Data)
            for past in 0 .. steps.Length - 1 do
                for age in 0 .. start.Length - 1 do
                    Row.AddScaled((steps[past][age] - drift[age]) / count, normals.Read past, errors.Row age)
            for cell in 0 .. cells.Length - 1 do
                Row.AddScaled(float horizons[cell], errors.Read ages[cell], target.Row cell)
            Rates.qOfPredictors Log (Span target.Data)
        { Count = cells.Length
          Central = lazy Array.map (Rates.qOfPredictor Log) means
          Draw = draw
          DrawWithDriftError = Some drawWithDriftError
          Factors = lazy None
          OneYearUpdate = Some oneYearUpdate
          Warnings = [] }

    /// Paths start from the observed rates of the last year that has weight.
    let create (settings: BlockBootstrap) (closure: Closure) (data: Experience) : Result<Projection, Problem> =
        result {
            let! steps = history settings data
            let window = defaultArg settings.Window data.Years
            let length = defaultArg settings.Block (int (Math.Round(float steps.Length ** 0.2)))
            let cause =
                $"a block of %d{length} years does not suit the %d{steps.Length} reduction factors of %O{window}"
            do!
                Check.that
                    (1 <= length && length < steps.Length)
                    "block"
                    cause
                    $"give a length from 1 to %d{steps.Length - 1}"
            let origin = [ data.Years.First .. data.Years.Last ] |> List.findBack (isUsed data)
            let! start = logRates data origin
            let given = read settings.Blocks length steps start (Cell.at data.Ages.First origin)
            let projection =
                Projection.plain "block bootstrap" origin (OldAgeClosure.extend closure data.Ages (given >> Ok))
            let pandemic =
                [ if 2020 <= origin && origin <= 2022 then
                      $"The block bootstrap starts from the rates of %d{origin}, a pandemic year. Give it the weight \
                        0 to leave it out." ]
            return
                Projection.withObserved
                    closure
                    data
                    { projection with
                        Window = Some window
                        Covered = OldAgeClosure.covered closure data.Ages
                        Stochastic = true
                        Warnings = pandemic }
        }

    /// Li's diagnostic: the cross-correlation matrices of the reduction factors at the ages, for lags from 0 on.
    /// Blocks should be long enough to hold the lags whose correlations pass the threshold. With no ages it takes five,
    /// spread evenly up to the last.
    let crossCorrelations
        (settings: BlockBootstrap)
        (ages: int list)
        (lastLag: int)
        (data: Experience)
        : Result<CrossCorrelation list, Problem> =
        let spread = List.distinct [ for k in 1..5 -> data.Ages.First + k * (data.Ages.Count - 1) / 5 ]
        let ages = if ages.IsEmpty then spread else ages
        result {
            do! ages |> Check.all (fun age -> Check.within "ages" data.Ages { First = age; Last = age })
            let! steps = history settings data
            do! Check.whole "lag" 0 100 lastLag
            let standardised (age: int) : float[] =
                let factors = steps |> Array.map (fun step -> exp step[age - data.Ages.First])
                let centred = factors |> Array.map (fun factor -> factor - Array.average factors)
                let size = sqrt (Matrix.dot centred centred)
                centred |> Array.map (fun gap -> if size > 1e-12 then gap / size else 0.0)
            let series = List.map standardised ages
            return
                [ for lag in 0 .. min lastLag (steps.Length - 1) ->
                      { Lag = lag
                        Ages = ages
                        Correlations =
                          [ for later in series -> [ for earlier in series -> Matrix.dot later[lag..] earlier ] ]
                        Threshold = 2.0 / sqrt (float steps.Length) } ]
        }
