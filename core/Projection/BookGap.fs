namespace Longevity.Core

/// How far a book's log death rates lie from its index's: Level(x) + Loading(x) k(t).
[<NoEquality; NoComparison>]
type internal BookGap =
    {
        /// By the index's ages. Past the book's youngest and oldest ages, both keep their last values.
        Level: float[]
        Loading: float[]
        /// k by the index's years; None where the book has no data, or the year no weight.
        Series: Measurement option[]
        /// The process of k, free of the Poisson noise in the book's deaths.
        Reversion: Reversion
    }

/// One age in one year of a book's experience, beside its index's.
[<Struct>]
type internal GapCell =
    {
        /// Places among the index's ages and years.
        AgePlace: int
        YearPlace: int
        CellWeight: float
        Actual: float
        /// The book's exposure times the index's rate.
        Expected: float
        /// The deaths behind that rate, which is noisy too.
        IndexDeaths: float
    }

/// Estimates a book's gap from its index. A book has far fewer deaths than a nation, so the gap has few parameters:
/// the level is a line with credibility for each age's departure from it, and the loading is a line.
module internal BookGap =
    let private moved (change: GapCell -> float) (cells: GapCell[]) : GapCell[] =
        cells |> Array.map (fun cell -> { cell with Expected = cell.Expected * exp (change cell) })

    /// The share of a cell's Poisson information that the index's own noise leaves.
    let private reliability (cell: GapCell) : float = 1.0 / (1.0 + cell.Expected / cell.IndexDeaths)

    /// The Poisson regression of the deaths on some functions of age, by Newton's method. A standard normal prior
    /// keeps each coefficient finite where there are no deaths, and weighs about as much as one death.
    let private regress (weight: GapCell -> float) (shapes: float[][]) (cells: GapCell[]) : float[] =
        let step (coefficients: float[]) (_: int) : float[] =
            let score, information = Array.map (~-) coefficients, Matrix.identity shapes.Length
            for cell in cells do
                let at = shapes |> Array.map (fun shape -> shape[cell.AgePlace])
                let expected = cell.Expected * exp (Matrix.dot at coefficients)
                for i in 0 .. at.Length - 1 do
                    score[i] <- score[i] + weight cell * at[i] * (cell.Actual - expected)
                    Kernel.addScaled (weight cell * at[i] * expected) at 0 information[i] 0 at.Length
            let change = Bounded.solve information score
            let length = max 1.0 (sqrt (Matrix.dot change change))
            Array.map2 (fun was by -> was + by / length) coefficients change
        // The likelihood is concave, and a step is at most 1 long, so this reaches any gap below a factor of e^20.
        Array.fold step (Array.zeroCreate shapes.Length) [| 1..30 |]

    /// The logarithm of each age's actual over expected, with Bühlmann's credibility.
    let private departures (ages: int) (cells: GapCell[]) : float[] =
        let actual, expected = Array.zeroCreate ages, Array.zeroCreate<float> ages
        for cell in cells do
            actual[cell.AgePlace] <- actual[cell.AgePlace] + cell.CellWeight * cell.Actual
            expected[cell.AgePlace] <- expected[cell.AgePlace] + cell.CellWeight * cell.Expected
        let seen = Array.zip actual expected |> Array.filter (fun (_, mean) -> mean > 0.0)
        let excess = seen |> Array.sumBy (fun (deaths, mean) -> pown (deaths - mean) 2 / mean - 1.0)
        let variance = max 0.0 excess / Array.sum expected
        Array.map2 (fun deaths mean -> log ((1.0 + variance * deaths) / (1.0 + variance * mean))) actual expected

    /// The mix of a level and a slope along which the years differ the most: the first principal component.
    let private loading (slope: float[]) (years: GapCell[][]) : float[] =
        let score (shape: GapCell -> float) (cells: GapCell[]) : float =
            let surplus (cell: GapCell) = reliability cell * shape cell * (cell.Actual - cell.Expected)
            let variance (cell: GapCell) = reliability cell * pown (shape cell) 2 * cell.Expected
            sqrt cells[0].CellWeight * Array.sumBy surplus cells / sqrt (Array.sumBy variance cells + 1e-300)
        let flat = years |> Array.map (score (fun _ -> 1.0))
        let tilted = years |> Array.map (score (fun cell -> slope[cell.AgePlace]))
        let angle = 0.5 * atan2 (2.0 * Matrix.dot flat tilted) (Matrix.dot flat flat - Matrix.dot tilted tilted)
        slope |> Array.map (fun age -> cos angle + sin angle * age)

    /// Each age less the mean age of the expected deaths, in their standard deviations, and flat past the book's ages.
    let private standardAges (ages: int) (cells: GapCell[]) : float[] =
        let mean (figure: float -> float) =
            (cells |> Array.sumBy (fun cell -> cell.Expected * figure (float cell.AgePlace)))
            / Array.sumBy _.Expected cells
        let centre = mean id
        let spread = max 1.0 (sqrt (mean (fun age -> pown (age - centre) 2)))
        let youngest, oldest = (cells |> Array.minBy _.AgePlace).AgePlace, (cells |> Array.maxBy _.AgePlace).AgePlace
        Array.init ages (fun age -> (float (System.Math.Clamp(age, youngest, oldest)) - centre) / spread)

    /// The cells must have exposure and weight. `ages` and `years` count the index's.
    let estimate (ages: int) (years: int) (cells: GapCell[]) : BookGap =
        let slope = standardAges ages cells
        let coefficients = regress _.CellWeight [| Array.create ages 1.0; slope |] cells
        let line = slope |> Array.map (fun age -> coefficients[0] + coefficients[1] * age)
        let level = Array.map2 (+) line (departures ages (moved (fun cell -> line[cell.AgePlace]) cells))
        let byYear = moved (fun cell -> level[cell.AgePlace]) cells |> Array.groupBy _.YearPlace
        let shape, series = loading slope (Array.map snd byYear), Array.create years None
        for year, own in byYear do
            let information (cell: GapCell) = reliability cell * pown shape[cell.AgePlace] 2 * cell.Expected
            series[year] <-
                Some
                    { Estimate = (regress reliability [| shape |] own)[0]
                      NoiseVariance = 1.0 / (Array.sumBy information own + 1e-12)
                      YearWeight = own[0].CellWeight }
        { Level = level; Loading = shape; Series = series; Reversion = NoisyReversion.estimate series }

    /// The correlation of two gaps' shocks, by moments. The Poisson noise of two populations is independent, so it
    /// adds nothing to their covariance.
    let correlation (first: BookGap) (second: BookGap) : float =
        let shock (gap: BookGap) (year: int) : float option =
            let ar = gap.Reversion
            match gap.Series[year - 1], gap.Series[year] with
            | Some was, Some now when ar.Volatility > 0.0 ->
                Some((now.Estimate - ar.Centre - ar.Persistence * (was.Estimate - ar.Centre)) / ar.Volatility)
            | _ -> None
        [| 1 .. first.Series.Length - 1 |]
        |> Array.choose (fun year -> Option.map2 (*) (shock first year) (shock second year))
        |> function
            | [||] -> 0.0
            | products -> System.Math.Clamp(Array.average products, -1.0, 1.0)
