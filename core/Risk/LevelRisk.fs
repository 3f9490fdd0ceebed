namespace Longevity.Core

/// The risk that a basis's table is wrong for a book, and how fast the book's own deaths reveal it.
///
/// With σ the level risk and D the deaths expected so far, the level's variance has fallen to 1 / (1/σ² + D). So the
/// first year reveals the share σ²D / (1 + σ²D) of it, which is Bühlmann's credibility of that year's deaths. A fit to
/// experience has an error in each coefficient. They are learnt together by the same rule, and the book's level is then
/// their mean, weighted by their effect on its value.
module internal LevelRisk =
    let private inner, outer = sqrt (5.0 - sqrt 10.0), sqrt (5.0 + sqrt 10.0)

    /// The five points of a Gauss-Hermite rule, and their weights.
    let private points: float[] = [| -outer; -inner; 0.0; inner; outer |]

    let private weights: float[] =
        let near, far = (7.0 + 2.0 * sqrt 10.0) / 60.0, (7.0 - 2.0 * sqrt 10.0) / 60.0
        [| far; near; 8.0 / 15.0; near; far |]

    let private isHeld (reduced: Reduced) : bool =
        reduced.Market.Projection.LevelRisk > 0.0 || RatingErrors.count reduced.Rates > 0

    /// By group and path: the present value on the table, where every force has the path's multiplier and each rating
    /// the path's error.
    let private valuesAt (reduced: Reduced) (multipliers: float[]) (errors: Block) : float[][] =
        let best, groups = reduced.Rates.BestRates, reduced.Values.Length
        let q, values = Block(best.Length, multipliers.Length), Block(groups * reduced.Years, multipliers.Length)
        for cell in 0 .. best.Length - 1 do
            for path in 0 .. multipliers.Length - 1 do
                q[cell, path] <- 1.0 - (1.0 - best[cell]) ** multipliers[path]
        Payments.worker reduced.Rates reduced.Products ((*) reduced.Years, values.Rows) [| 1.0 |] errors q [| values |]
        Matrix.init groups multipliers.Length (fun group path ->
            Seq.sum (Seq.init reduced.Years (fun year -> values[group * reduced.Years + year, path])))

    /// By group: the present value with each normal of the fit's error in turn at each of some values.
    let private alongEachNormal (reduced: Reduced) (values: float[]) : float[][] =
        let count = RatingErrors.count reduced.Rates
        let normals = Block(count, count * values.Length)
        for normal in 0 .. count - 1 do
            System.Array.Copy(values, 0, normals.Data, normal * (normals.Width + values.Length), values.Length)
        if count = 0 then
            Array.create reduced.Values.Length [||]
        else
            valuesAt reduced (Array.create normals.Width 1.0) (RatingErrors.ofNormals reduced.Rates normals)

    /// How the book's level moves with each normal of the fit's error.
    let private meanLoadings (reduced: Reduced) : float[] =
        let slope (values: float[]) = values[1] - values[0]
        let whole = Array.reduce (Array.map2 (+)) >> Array.chunkBySize 2 >> Array.map slope
        if RatingErrors.count reduced.Rates = 0 then
            [||]
        else
            let common = Array.head (whole (valuesAt reduced [| exp -0.01; exp 0.01 |] Payments.noErrors))
            whole (alongEachNormal reduced [| -0.01; 0.01 |])
            |> Array.map (fun own -> if common = 0.0 then 0.0 else own / common)

    /// The variance of the level's logarithm at the start of each year, and after the last. `sigma` is the part that
    /// all lives share.
    let private unknown (reduced: Reduced) (sigma: float) : float[] =
        let loadings = reduced.Rates.RatingLoadings |> Array.map (Array.append [| sigma |])
        let deaths, lives =
            Matrix.init reduced.Years loadings.Length (fun _ _ -> 0.0), Array.zeroCreate reduced.Book.Classes.Length
        for row in reduced.Book.Entries do
            lives[row.Member] <- lives[row.Member] + row.Lives
        for count, rows in Array.zip lives reduced.Rates.Classes do
            for year in 0 .. rows.Alive.Length - 2 do
                deaths[year][rows.RatingPlace] <-
                    deaths[year][rows.RatingPlace] + count * (rows.Alive[year] - rows.Alive[year + 1])
        let learnt (precision: float[][]) (byRating: float[]) : float[][] =
            Matrix.init precision.Length precision.Length (fun i j ->
                Array.fold2
                    (fun sum died (own: float[]) -> sum + died * own[i] * own[j])
                    (precision[i][j])
                    byRating
                    loadings)
        let mean = Array.append [| sigma |] (meanLoadings reduced)
        Array.scan learnt (Matrix.identity mean.Length) deaths
        |> Array.map (fun precision -> Matrix.dot mean (Bounded.solve precision mean))

    /// The share of the level's variance that the first year's deaths reveal; zero with no level risk.
    let revealed (reduced: Reduced) : float =
        let variances = if isHeld reduced then unknown reduced reduced.Market.Projection.LevelRisk else [| 0.0 |]
        if variances[0] > 0.0 then 1.0 - variances[1] / variances[0] else 0.0

    /// The variance of a value, from its figures at the five points.
    let private varianceOf (values: float[]) : float =
        Matrix.dot weights (values |> Array.map (fun value -> pown (value - Matrix.dot weights values) 2))

    /// Splits the spread of some groups' present values on the paths into the standard deviations from the trend and
    /// from the level. The trend's is what a parabola in the level's normals leaves unexplained. On a basis the level's
    /// own is found by quadrature, free of simulation error.
    let split (reduced: Reduced) (paths: Paths) : int[] -> float * float =
        let projection, simulation = reduced.Market.Projection, reduced.Market.Simulation
        let ofTrend (variance: float) = if Projection.hasTrendRisk projection then sqrt (max 0.0 variance) else 0.0
        if isHeld reduced then
            let sigma, blocks = projection.LevelRisk, (simulation.Paths - 1) / RateScenarios.Width + 1
            let onPaths (ofBlock: int -> float[]) =
                Array.init blocks ofBlock |> Array.concat |> Array.take simulation.Paths
            let common = onPaths (Centring.levelNormals simulation.Seed)
            let drawn = Array.init blocks (RatingErrors.normals reduced.Rates simulation.Seed)
            let levels = points |> Array.map (fun z -> exp (sigma * z - 0.5 * sigma * sigma))
            let ofCommon, ofFit = valuesAt reduced levels Payments.noErrors, alongEachNormal reduced points
            /// The sum of a parabola in each normal of the fit's error, through the values at the middle three points.
            let parabolas (byNormal: float[][]) (block: int) : float[] =
                Array.init RateScenarios.Width (fun path ->
                    let mutable sum = 0.0
                    for normal in 0 .. byNormal.Length - 1 do
                        let z, at = drawn[block][normal, path] / inner, byNormal[normal]
                        sum <- sum + 0.5 * z * (at[3] - at[1] + z * (at[3] + at[1] - 2.0 * at[2]))
                    sum)
            fun groups ->
                let byNormal = Reduction.total groups ofFit |> Array.chunkBySize points.Length
                let features =
                    [| if sigma > 0.0 then
                           common
                           common |> Array.map (fun z -> z * z)
                       if byNormal.Length > 0 then
                           onPaths (parabolas byNormal) |]
                    |> Array.map Sample.centred
                let values = Sample.centred (Reduction.total groups paths.Trend)
                let products = Matrix.apply features values
                let explained = Matrix.dot products (Bounded.solve (Matrix.timesTransposed features features) products)
                let level =
                    if projection.Basis.IsSome then
                        varianceOf (Reduction.total groups ofCommon) + Array.sumBy varianceOf byNormal
                    else
                        explained / float values.Length
                ofTrend ((Matrix.dot values values - explained) / float values.Length), sqrt level
        else
            fun groups -> ofTrend (pown (Sample.deviation (Reduction.total groups paths.Trend)) 2), 0.0

    /// For each year t, the rise in a holding's value for each unit that the logarithm of the level rises from t on.
    let private slopes (years: int) (holding: Holding) : float[] =
        let context, step = holding.Context, 1e-5
        if context.Terms.Cells[0].Population.IsBook then
            let ahead = Array.init years (Capital.sharesAhead context)
            Capital.rises holding years (fun t cell q -> 1.0 - (1.0 - q) ** (1.0 + step * ahead[t][cell]))
            |> Array.map (fun rise -> rise / step)
        else
            Array.zeroCreate years

    /// Adds each year's news of the level to the variance of its deaths, for portfolios that keep a share of each
    /// group. Each death raises the estimate of the level, and so releases a little of every survivor's reserve. The
    /// news is therefore as skewed as the deaths are. `sigma` is the part of the level risk that all lives share,
    /// unless the capital holds it already.
    let addTo
        (reduced: Reduced)
        (sigma: float)
        (deaths: GroupDeaths[])
        (holdings: Holding[])
        : float[] -> Portfolio -> Portfolio =
        if sigma > 0.0 || RatingErrors.count reduced.Rates > 0 then
            let variances, byYear =
                unknown reduced sigma, holdings |> Array.map (slopes reduced.Years) |> Array.transpose
            fun kept portfolio ->
                let withLevel (t: int) (trend: float) : float =
                    let slope = Matrix.dot byYear[t] portfolio.Multiples
                    let news =
                        { PerDeath = max 0.0 (-slope * variances[t + 1])
                          NewsVariance = slope * slope * (variances[t] - variances[t + 1]) }
                    RandomDeaths.strainVariance deaths kept news t trend
                { portfolio with
                    StrainVariance = fun t trend -> if t < reduced.Years then withLevel t trend else 0.0 }
        else
            fun _ portfolio -> portfolio
