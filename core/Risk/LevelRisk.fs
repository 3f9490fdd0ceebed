namespace Longevity.Core

/// The risk that a basis's table is wrong for a book, and how fast the book's own deaths reveal it.
///
/// With σ the level risk and D the deaths expected so far, the level's variance has fallen to 1 / (1/σ² + D). So the
/// first year reveals the share σ²D / (1 + σ²D) of it, which is Bühlmann's credibility of that year's deaths.
module internal LevelRisk =
    /// The variance of the level's logarithm at the start of each year, and after the last.
    let private unknown (reduced: Reduced) : float[] =
        let lives = Array.zeroCreate reduced.Book.Classes.Length
        for row in reduced.Book.Entries do
            lives[row.Member] <- lives[row.Member] + row.Lives
        let deaths (year: int) (count: float) (rows: ClassRows) : float =
            if year + 1 < rows.Alive.Length then count * (rows.Alive[year] - rows.Alive[year + 1]) else 0.0
        Array.init reduced.Years (fun year -> Array.sum (Array.map2 (deaths year) lives reduced.Rates.Classes))
        |> Array.scan (+) (1.0 / pown reduced.Market.Projection.LevelRisk 2)
        |> Array.map (fun precision -> 1.0 / precision)

    /// The share of the level's variance that the first year's deaths reveal; zero with no level risk.
    let revealed (reduced: Reduced) : float =
        if reduced.Market.Projection.LevelRisk > 0.0 then
            let variances = unknown reduced
            1.0 - variances[1] / variances[0]
        else
            0.0

    /// By group: the present value on the table at each of the five levels of a Gauss-Hermite rule.
    let private atLevels (reduced: Reduced) (normals: float[]) : float[][] =
        let sigma, best, groups = reduced.Market.Projection.LevelRisk, reduced.Rates.BestRates, reduced.Values.Length
        let q, values = Block(best.Length, normals.Length), Block(groups * reduced.Years, normals.Length)
        for cell in 0 .. best.Length - 1 do
            for node in 0 .. normals.Length - 1 do
                q[cell, node] <- 1.0 - (1.0 - best[cell]) ** exp (sigma * normals[node] - 0.5 * sigma * sigma)
        Payments.worker reduced.Rates reduced.Products ((*) reduced.Years, values.Rows) [| 1.0 |] q [| values |]
        Matrix.init groups normals.Length (fun group node ->
            Seq.sum (Seq.init reduced.Years (fun year -> values[group * reduced.Years + year, node])))

    /// Splits the spread of some groups' present values on the paths into the standard deviations from the trend and
    /// from the level. The trend's is what a parabola in the level's normal leaves unexplained. On a basis the level's
    /// own is found by quadrature, free of simulation error.
    let split (reduced: Reduced) (paths: Paths) : int[] -> float * float =
        let projection, simulation = reduced.Market.Projection, reduced.Market.Simulation
        let ofTrend (variance: float) = if Projection.hasTrendRisk projection then sqrt (max 0.0 variance) else 0.0
        if projection.LevelRisk > 0.0 then
            let blocks = (simulation.Paths - 1) / RateScenarios.Width + 1
            let normals =
                Array.init blocks (Centring.levelNormals simulation.Seed)
                |> Array.concat
                |> Array.take simulation.Paths
            let features = [| normals; normals |> Array.map (fun z -> z * z) |] |> Array.map Sample.centred
            let inner, outer = sqrt (5.0 - sqrt 10.0), sqrt (5.0 + sqrt 10.0)
            let near, far = (7.0 + 2.0 * sqrt 10.0) / 60.0, (7.0 - 2.0 * sqrt 10.0) / 60.0
            let weights, nodes =
                [| far; near; 8.0 / 15.0; near; far |], atLevels reduced [| -outer; -inner; 0.0; inner; outer |]
            fun groups ->
                let values, exact = Sample.centred (Reduction.total groups paths.Trend), Reduction.total groups nodes
                let products = Matrix.apply features values
                let explained = Matrix.dot products (Bounded.solve (Matrix.timesTransposed features features) products)
                let level =
                    if projection.Basis.IsSome then
                        Matrix.dot weights (exact |> Array.map (fun value -> pown (value - Matrix.dot weights exact) 2))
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
    /// group. A year of few deaths both releases little and lowers the level, so the two losses move together.
    let addTo (reduced: Reduced) (deaths: GroupDeaths[]) (holdings: Holding[]) : float[] -> Portfolio -> Portfolio =
        if reduced.Market.Projection.LevelRisk > 0.0 then
            let variances, byYear = unknown reduced, holdings |> Array.map (slopes reduced.Years) |> Array.transpose
            fun kept portfolio ->
                let withLevel (t: int) (trend: float) : float =
                    let slope = Matrix.dot byYear[t] portfolio.Multiples
                    let released (own: GroupDeaths) =
                        own.Releases[t] |> Array.sumBy (fun each -> each.ExpectedDeaths * each.Released)
                    let level = slope * slope * (variances[t] - variances[t + 1])
                    let covariance = -slope * variances[t + 1] * Matrix.dot kept (Array.map released deaths)
                    level + 2.0 * covariance + portfolio.StrainVariance t (trend + level)
                { portfolio with
                    StrainVariance = fun t trend -> if t < reduced.Years then withLevel t trend else 0.0 }
        else
            fun _ portfolio -> portfolio
