namespace Longevity.Core

open System

/// The value of a book, or of one of its groups.
type BookValue =
    {
        /// The group's name; empty for the whole book.
        Group: string
        /// The number of members.
        Lives: float
        /// The expected present value.
        BestEstimate: float
        /// The standard error of that from simulation; zero if it is exact.
        StandardError: float
        /// The standard deviation of the present value, from trend, level and sampling risk together.
        StandardDeviation: float
        /// The part of it that comes from future mortality rates.
        TrendRisk: float
        /// The part of it that comes from which lives happen to die. The squares of these and any level risk add up.
        SamplingRisk: float
        /// The present value at the levels 0.5%, 5%, 50%, 95% and 99.5%, each with its level.
        Quantiles: (float * float) list
        /// The mean time of the payments in years, weighted by present value (Macaulay).
        Duration: float
        /// The expected payments in each year from the valuation date, undiscounted.
        CashFlows: float list
    }

/// The payments of some groups in the years up to a term, which is what a sidecar takes a share of.
type internal EarlyYears = { OfGroups: int[]; UpTo: int }

/// Some groups of a book on every path.
[<NoEquality; NoComparison>]
type internal Paths =
    {
        /// By year and path: the present value of the groups' payments, with any sampling risk.
        ByYear: float[][]
        /// By group and path: the present value on the path's rates, and what random deaths add to it.
        Trend: float[][]
        SamplingError: float[][]
        /// By path: the present value of each run of early years that was asked for, with no random deaths.
        Early: Map<EarlyYears, float[]>
        /// By group and year: the expected present value.
        Means: float[][]
        /// By stress and group: the best estimate.
        Stressed: float[][]
    }

/// Simulates reduced books.
module internal Liability =
    /// A worker that adds a group's random deaths to its yearly present values on a numbered block of paths, and gives
    /// their sum on each path. It first takes a buffer with a row for each year. The large lives' deaths are drawn. The
    /// effect of a year's other deaths is normal, and falls on that year and the later ones in proportion to their
    /// value.
    let private addDeaths (reduced: Reduced) (deaths: GroupDeaths) (group: int) : Block -> int -> Block -> float[] =
        let values, seed = reduced.Values[group], reduced.Market.Simulation.Seed
        let drawn = Array.init values.Length (fun year -> deaths.Drawn |> Array.sumBy _.ExpectedValues[year])
        let others = Array.map2 (fun value large -> max 0.0 (value - large)) values drawn
        let remaining = Array.scanBack (+) others 0.0
        let hasOthers = deaths.OtherVariances |> Array.exists (fun variance -> variance > 0.0)
        fun shocks block byYear ->
            let sum, share = Array.zeroCreate RateScenarios.Width, Array.zeroCreate RateScenarios.Width
            if hasOthers then
                RandomStream(seed, Purpose.Lives, group, block).Normals(Span shocks.Data)
                for year in 0 .. values.Length - 1 do
                    if remaining[year] > 0.0 then
                        let deviation = sqrt deaths.OtherVariances[year]
                        Row.AddScaled(deviation, shocks.Read year, Span sum)
                        Row.AddScaled(deviation / remaining[year], shocks.Read year, Span share)
                        Row.AddScaled(others[year], ReadOnlySpan share, byYear.Row year)
            if deaths.Drawn.Length > 0 then
                LargeLives.draw (RandomStream(seed, Purpose.LargeLives, group, block)) deaths.Drawn shocks
                for year in 0 .. values.Length - 1 do
                    Row.Shift(-drawn[year], shocks.Read year, shocks.Row year)
                    Row.AddScaled(1.0, shocks.Read year, Span sum)
                    Row.AddScaled(1.0, shocks.Read year, byYear.Row year)
            sum

    /// Simulates some groups, whose order the rows of the result follow. The same paths also give their best estimates
    /// under each of the stresses, which multiply every q below 1.
    let simulate
        (reduced: Reduced)
        (deaths: GroupDeaths[])
        (projected: RateScenarios)
        (groups: int[])
        (stresses: float[], early: EarlyYears[])
        : Paths =
        let market, years, rows = reduced.Market, reduced.Years, groups.Length * reduced.Years
        let products = reduced.Products |> Array.filter (fun each -> Array.contains each.Owner groups)
        let factors, firstRow =
            Array.append [| 1.0 |] stresses, fun (group: int) -> years * Array.IndexOf(groups, group)
        let table (count: int) = Array.init count (fun _ -> Array.zeroCreate<float> market.Simulation.Paths)
        let byYear, trend, errors = table years, table groups.Length, table groups.Length
        let ofEarly = Array.zip early (table early.Length)
        let withDeaths = groups |> Array.map (fun group -> addDeaths reduced deaths[group] group)
        let keep (first: int) (count: int) (values: Block) (shocks: Block, all: Block) : unit =
            Array.Clear all.Data
            for place in 0 .. groups.Length - 1 do
                for year in 0 .. years - 1 do
                    let row = values.Read(place * years + year)
                    Row.AddScaled(1.0, row, all.Row year)
                    Row.AddScaled(1.0, row.Slice(0, count), trend[place].AsSpan(first, count))
                for span, sums in ofEarly do
                    if Array.contains groups[place] span.OfGroups then
                        for year in 0 .. min years span.UpTo - 1 do
                            Row.AddScaled(1.0, values.Read(place * years + year).Slice(0, count), sums.AsSpan first)
                let add = withDeaths[place]
                let sampled = add shocks (first / RateScenarios.Width) all
                Array.blit sampled 0 errors[place] first count
            for year in 0 .. years - 1 do
                Array.blit all.Data (year * RateScenarios.Width) byYear[year] first count
        let sums = Matrix.init Scenarios.Batches (factors.Length * rows) (fun _ _ -> 0.0)
        Scenarios.run (Work.quiet market.Work) market.Simulation projected (fun () ->
            let value = Payments.worker reduced.Rates products (firstRow, rows) factors
            let values = factors |> Array.map (fun _ -> Block(rows, RateScenarios.Width))
            let buffers, isFilled = (Block(years, RateScenarios.Width), Block(years, RateScenarios.Width)), ref false
            fun batch first count q ->
                if market.Projection.Stochastic || not isFilled.Value then
                    value
                        (RatingErrors.draw reduced.Rates market.Simulation.Seed (first / RateScenarios.Width))
                        q
                        values
                    isFilled.Value <- true
                for k in 0 .. sums[batch].Length - 1 do
                    let row = values[k / rows].Read(k % rows).Slice(0, count)
                    sums[batch][k] <- sums[batch][k] + Row.Sum row
                keep first count values[0] buffers)
        let means (factor: int) : float[][] =
            Matrix.init groups.Length years (fun place year ->
                (sums |> Array.sumBy (Array.item (factor * rows + place * years + year)))
                / float market.Simulation.Paths)
        { ByYear = byYear
          Trend = trend
          SamplingError = errors
          Early = Map ofEarly
          Means = means 0
          Stressed = Array.init stresses.Length (fun k -> means (k + 1) |> Array.map Array.sum) }

    /// The present value of some groups on each path.
    let presentValues (paths: Paths) (groups: int[]) : float[] =
        Array.map2 (+) (Reduction.total groups paths.Trend) (Reduction.total groups paths.SamplingError)

    /// Levels with the values below which they fall.
    let quantiles (values: float[]) : (float * float) list =
        let levels = [ 0.005; 0.05; 0.5; 0.95; 0.995 ]
        List.zip levels (Sample.quantilesInPlace levels (Array.copy values))

    /// Moves every path by a constant in each year, so that the best estimate is exactly that on the best-estimate
    /// survivors. On a centred basis, this removes what fractional ages, multipliers and joint lives leave of
    /// convexity. The paths are moved where they are, since a copy would double the memory that a run needs.
    let matchTable (reduced: Reduced) (paths: Paths) : Reduced * Paths =
        let gaps, years = Array.map2 (Array.map2 (-)) reduced.Values paths.Means, reduced.Years
        let constants (group: int) (byYear: float[]) : Products =
            { Owner = group
              Items = Array.init years (fun year -> { PaidIn = year; Left = 0; From = year; Until = year + 1 })
              Rights = Array.zeroCreate years
              Factors = byYear }
        let move: float[] -> float[][] -> unit = Array.iter2 (fun gap row -> Row.Shift(gap, ReadOnlySpan row, Span row))
        let ofGroups = Array.map Array.sum gaps
        move (Matrix.columnSums gaps) paths.ByYear
        move ofGroups paths.Trend
        for KeyValue(span, sums) in paths.Early do
            move [| Array.sum (Array.truncate span.UpTo (Reduction.total span.OfGroups gaps)) |] [| sums |]
        { reduced with Products = Array.append reduced.Products (Array.mapi constants gaps) },
        { paths with
            Means = reduced.Values
            Stressed = paths.Stressed |> Array.map (Array.map2 (+) ofGroups) }

    /// `paths` must hold every group of the book. The trend and the level each give the groups a standard deviation.
    let value
        (reduced: Reduced)
        (deaths: GroupDeaths[])
        (paths: Paths)
        (name: string)
        (trend: float, level: float)
        (groups: int[])
        : BookValue =
        let means, best = Reduction.total groups paths.Means, Reduction.total groups reduced.Values
        // The paths differ from the best-estimate survivors only where two lives' survival moves together.
        let onPaths (figures: float[][]) =
            Reduction.total groups figures
            |> Array.mapi (fun year figure -> if best[year] > 0.0 then figure * means[year] / best[year] else 0.0)
        let book, ofRates = reduced.Book, sqrt (trend * trend + level * level)
        let sampling, total, flows =
            groups |> Array.sumBy (fun group -> Array.sum deaths[group].YearVariances),
            Array.sum means,
            onPaths reduced.Paid
        let isHeld = Array.init book.Groups.Length (fun group -> Array.contains group groups)
        { Group = name
          Lives = Math.Round(book.Entries |> Array.sumBy (fun row -> if isHeld[row.GroupIndex] then row.Lives else 0.0))
          BestEstimate = total
          StandardError =
            if reduced.Market.Projection.Basis.IsSome then
                0.0
            else
                ofRates / sqrt (float reduced.Market.Simulation.Paths)
          StandardDeviation = sqrt (ofRates * ofRates + sampling)
          TrendRisk = trend
          SamplingRisk = sqrt sampling
          Quantiles = quantiles (presentValues paths groups)
          Duration = if total > 0.0 then Array.sum (onPaths reduced.Timed) / total else 0.0
          CashFlows = List.ofArray flows[.. defaultArg (Array.tryFindIndexBack ((<) 0.0) flows) -1] }
