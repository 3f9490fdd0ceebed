namespace Longevity.Core

/// The future of an adaptive fit. An index has three sources of noise, and is given the equivalent process that has one
/// (the innovations form: Harvey, 1989). Each year's surprise then moves the index, and shares of it move the level and
/// the trend. What the data leaves unknown beyond that is a starting error.
module internal AdaptiveDynamics =
    /// An index's filter once it has settled.
    [<NoEquality; NoComparison>]
    type private Settled =
        {
            /// The variance of a year's surprise.
            Variance: float
            /// The shares of a surprise that go to the level and to the trend.
            Gains: float[]
            /// The covariance of the errors in the level and the trend, which future surprises already hold.
            Errors: float[][]
        }

    let private settle (volatility: Volatility) (index: int) : Settled =
        let phi, trend = AdaptivePriors.Damping, volatility.Trend * pown (AdaptivePriors.trendScale index) 2
        let mutable level, both, gap = 0.0, 0.0, 0.0
        let mutable variance, toLevel, toGap = 0.0, 0.0, 0.0
        // The gap to the limit shrinks by at least φ² a step.
        for _ in 1..250 do
            let ahead, shared = level + 2.0 * both + gap + volatility.Level, phi * (both + gap)
            variance <- ahead + volatility.Passing
            toLevel <- ahead / variance
            toGap <- shared / variance
            level <- ahead - toLevel * ahead
            both <- shared - toLevel * shared
            gap <- phi * phi * gap + trend - toGap * shared
        { Variance = variance
          Gains = [| toLevel; toGap |]
          Errors = [| [| level; both |]; [| both; gap |] |] }

    /// The root of the state's covariance, less the part that the settled filters account for. Where the last years
    /// were calmer than the volatility says, a direction may have nothing left, and gets no error.
    let private startingRoot (fit: AdaptiveFit) (settled: Settled[]) : float[][] =
        let count = settled.Length
        let held (row: int) (column: int) : float =
            if row % count = column % count && max row column < 2 * count then
                settled[row % count].Errors.[row / count].[column / count]
            else
                0.0
        Matrix.init (3 * count) (3 * count) (fun row column -> fit.Covariance[row][column] - held row column)
        |> Cholesky.positivePart

    let private cohortProcess (youngest: int, effects: float[]) : CohortProcess =
        let arma: Arma = { Ar = AdaptivePriors.cohortAr; Ma = [||]; Differences = 0 }
        let next (latest: float, earlier: float) (_: int) = arma.Ar[0] * latest + arma.Ar[1] * earlier, latest
        let means = Sequence(fun length -> Array.scan next (effects[0], effects[1]) [| 1..length |] |> Array.map fst)
        let weights =
            Sequence(fun length ->
                let responses = Arma.responses arma length |> Array.map ((*) AdaptivePriors.Cohort)
                Array.init length (fun ahead -> Array.rev responses[..ahead]))
        { FirstUncertain = youngest + 1
          Effect = fun born -> if born > youngest then means[born - youngest] else effects[youngest - born]
          Weights = fun born -> if born > youngest then weights[born - youngest - 1] else [||] }

    /// The predictor of a fit whose indices start at `first` among `count`.
    let private predictor (count: int) (first: int) (fit: Fit, own: AdaptiveFit) : Predictor =
        let layout, cohorts = fit.Design.Layout, cohortProcess own.Cohorts
        let byAge (start: int) : float[] = Array.sub fit.Theta start layout.Ages
        let isOwn (i: int) : bool = i >= first && i < first + layout.Terms
        { Link = Log
          FittedAges = fit.Data.Ages
          Static = byAge layout.Static
          Loadings =
            Array.init count (fun i ->
                if isOwn i then byAge (layout.Loading(i - first)) else Array.zeroCreate layout.Ages)
          Cohort = Some { Loading = byAge layout.CohortLoading; Process = cohorts; Bayesian = lazy Ok cohorts } }

    /// The expected indices, some years after those of a state.
    let private expected (state: float[]) (years: int) : float[] =
        let count, phi = state.Length / 3, AdaptivePriors.Damping
        let lasted = (1.0 - pown phi years) / (1.0 - phi)
        Array.init count (fun i -> state[i] + lasted * state[count + i] + float years * state[2 * count + i])

    /// The joint process, from each fit's state. It has four entries for each index: the index itself, its level, its
    /// gap and its long-run rate. Like indices of two populations have one correlation, in their shocks and their
    /// errors.
    let private period (origin: int) (fits: AdaptiveFit[]) (states: float[][]) : PeriodProcess =
        let settled =
            fits
            |> Array.map (fun fit -> Array.init (fit.State.Length / 3) (settle (Array.last fit.Volatility)))
        let indices =
            [| for p in 0 .. fits.Length - 1 do
                   for i in 0 .. settled[p].Length - 1 -> p, i |]
        let count, roots = indices.Length, Array.map2 startingRoot fits settled
        let rho = if fits.Length = 2 then Volatility.correlation fits[0].Volatility fits[1].Volatility else 0.0
        let mixing =
            Matrix.init count count (fun a b ->
                if a = b then 1.0
                elif snd indices[a] = snd indices[b] then rho
                else 0.0)
            |> Cholesky.upperRoot
        let transition (row: int) (column: int) : float =
            match row / count, column / count with
            | _ when row % count <> column % count -> 0.0
            | (0 | 1), (1 | 2 | 3)
            | 3, 3 -> 1.0
            | 2, 2 -> AdaptivePriors.Damping
            | _ -> 0.0
        let shock (row: int) (column: int) : float =
            let p, i = indices[row % count]
            let own = settled[p][i]
            [| 1.0; own.Gains[0]; own.Gains[1]; 0.0 |].[row / count]
            * sqrt own.Variance
            * mixing[row % count][column]
        let start (row: int) (column: int) : float =
            let p, i = indices[row % count]
            let size = settled[p].Length
            let loadings = roots[p][max 0 (row / count - 1) * size + i]
            let first = row % count - i
            Seq.sum (Seq.init size (fun k -> loadings[column / count * size + k] * mixing[first + k][column % count]))
        { Origin = origin
          Mean = fun year -> states |> Array.collect (fun state -> expected state (year - origin))
          Transition = Matrix.init (4 * count) (4 * count) transition
          Shock = Matrix.init (4 * count) count shock
          Start = Matrix.init (4 * count) (3 * count) start
          Owners = Array.init (4 * count) (fun row -> row % count)
          WithDriftError = None }

    /// The model of one fit, or of a fit for each sex to the same years, and what was estimated. With a stream, each
    /// state is drawn from its posterior, for a bootstrap refit.
    let build (stream: RandomStream option) (fits: (Fit * AdaptiveFit)[]) : GaussianModel * DynamicsEstimates =
        let design, own = (fst fits[0]).Design, Array.map snd fits
        let firstYear = design.Cells.Data.Years.First
        let window = { First = firstYear + design.UsedYears[0]; Last = firstYear + Array.last design.UsedYears }
        let state (fit: AdaptiveFit) : float[] =
            let normals = Array.zeroCreate fit.State.Length
            stream |> Option.iter (fun draws -> draws.Normals(System.Span normals))
            Array.map2 (+) fit.State (Matrix.apply (Cholesky.upperRoot fit.Covariance) normals)
        let joint = period window.Last own (Array.map state own)
        let firsts = own |> Array.scan (fun first fit -> first + fit.State.Length / 3) 0
        let root = joint.Shock[.. joint.Indices - 1]
        { Predictors = fits |> Array.mapi (fun p -> predictor joint.Indices firsts[p]); Period = joint },
        { Window = window
          StartYear = window.Last
          Drift = List.ofArray (Array.map2 (-) (joint.Mean(window.Last + 1)) (joint.Mean window.Last))
          DriftChange = []
          Covariance = [ for row in Matrix.timesTransposed root root -> List.ofArray row ]
          Arima = []
          CohortArima =
            Some
                { Order = { P = 2; D = 0; Q = 0 }
                  Ar = List.ofArray AdaptivePriors.cohortAr
                  Ma = []
                  Drift = 0.0
                  Variance = pown AdaptivePriors.Cohort 2 } }
