namespace Longevity.Core

/// The future of a fit's cohort effect. Clipped young cohorts are projected like unborn ones.
module internal Cohorts =
    /// The estimated effects from the oldest to the youngest, with weight zero on any gap between them.
    [<NoEquality; NoComparison>]
    type private History = { Born: IntRange; Effects: float[]; Seen: float[] }

    /// An AR(1) around a line.
    [<NoEquality; NoComparison>]
    type private CohortReversion = { Line: int -> float; Persistence: float; Summary: ArimaEstimate }

    let private history (fit: Fit) : History =
        let effects = Fit.cohortEffects fit
        let born = { First = fst effects[0]; Last = fst (Array.last effects) }
        let values, seen = Array.zeroCreate born.Count, Array.zeroCreate born.Count
        for year, effect in effects do
            values[year - born.First] <- effect
            seen[year - born.First] <- 1.0
        { Born = born; Effects = values; Seen = seen }

    let private failure (fit: Fit) : Problem =
        NotConverged(
            $"The cohort process of %s{fit.Name}",
            "no maximum of the likelihood was found; choose more ages or years"
        )

    let private whole (past: History) (arima: ArimaFit) (series: float[]) : IndexProcess =
        IndexProcess.create arima { First = 0; Last = series.Length - 1 } past.Seen series

    /// The line is the least-squares one, and so zero wherever the period terms have absorbed it.
    let private reversion (fit: Fit) (past: History) : Result<CohortReversion, Problem> =
        let count = Array.sum past.Seen
        let centre = Matrix.dot past.Seen (Array.init past.Born.Count float) / count
        let offsets = past.Seen |> Array.mapi (fun i seen -> seen * (float i - centre))
        let mean, slope = Array.sum past.Effects / count, Matrix.dot offsets past.Effects / Matrix.dot offsets offsets
        let line (born: int) : float = mean + slope * (float (born - past.Born.First) - centre)
        let deviations =
            past.Effects |> Array.mapi (fun i effect -> past.Seen[i] * (effect - line (past.Born.First + i)))
        let flat = deviations |> Array.forall (fun deviation -> abs deviation < 1e-12)
        match if flat then Some(Arima.plain 0 0) else Arima.estimate past.Seen deviations 1 0 0 false with
        | None -> Error(failure fit)
        | Some arima ->
            let summary = { ArimaEstimate.create count (whole past arima deviations) with Drift = slope }
            Ok { Line = line; Persistence = Array.sum arima.Arma.Ar; Summary = summary }

    /// With D the share of a cohort that is known, g(y) = D ĝ(y) + (1 - D) ρ g(y - 1) + √(1 - D) σ z(y) around the
    /// line. Cohorts older than every estimated one revert to the line backwards.
    let private autoregression
        (past: History)
        (ar: CohortReversion)
        (first: int)
        (known: int -> float)
        : CohortProcess =
        let rho, sigma, oldest = ar.Persistence, sqrt ar.Summary.Variance, past.Born.First
        let share (born: int) : float = if past.Born.Contains born then past.Seen[born - oldest] * known born else 0.0
        let deviation (born: int) : float =
            if past.Born.Contains born then past.Effects[born - oldest] - ar.Line born else 0.0
        let scan (start: int) (next: 'T -> int -> 'T) (seed: 'T) : Sequence<'T> =
            Sequence(fun length -> Array.scan next seed [| start .. start + length - 1 |] |> Array.tail)
        let means =
            deviation oldest
            |> scan oldest (fun last born -> share born * deviation born + (1.0 - share born) * rho * last)
        let weights =
            [||]
            |> scan first (fun (last: float[]) born ->
                let unknown = 1.0 - share born
                Array.init (last.Length + 1) (fun i ->
                    if i < last.Length then unknown * rho * last[i] else sqrt unknown * sigma))
        { FirstUncertain = first
          Effect =
            fun born ->
                ar.Line born + (if born < oldest then pown rho (oldest - born) * means[0] else means[born - oldest])
          Weights = fun born -> if born < first then [||] else weights[born - first] }

    /// Of a cohort's deaths at the fitted ages, the share that has happened, on the life table of the pooled data.
    /// A year counts by its weight.
    let private shareDied (fit: Fit) : int -> float =
        let data = fit.Data
        let pooled (values: float[]) (x: int) : float =
            data.Weights |> Array.mapi (fun t weight -> weight * values[t * data.Ages.Count + x]) |> Array.sum
        let survival (x: int) : float = exp -(pooled data.Deaths x / max 1e-300 (pooled data.Exposure x))
        let alive = Array.init data.Ages.Count survival |> Array.scan (*) 1.0
        fun born ->
            let mutable unseen = 0.0
            for x in 0 .. data.Ages.Count - 1 do
                let t = born + data.Ages.First + x - data.Years.First
                let weight =
                    if t < 0 then 1.0
                    elif t < data.Weights.Length then data.Weights[t]
                    else 0.0
                unseen <- unseen + (1.0 - weight) * (alive[x] - alive[x + 1])
            max 0.0 (1.0 - unseen / (1.0 - Array.last alive))

    let private bayesian (fit: Fit) (past: History) (ar: CohortReversion) : CohortProcess =
        let known = shareDied fit
        let shares = Array.init past.Born.Count (fun i -> known (past.Born.First + i))
        let first = shares |> Array.tryFindIndex (fun share -> share < 1.0) |> Option.defaultValue shares.Length
        autoregression past ar (past.Born.First + first) (fun born -> shares[born - past.Born.First])

    /// Gaps and older cohorts keep the effects of the AR(1).
    let private arima
        (fit: Fit)
        (past: History)
        (earlier: CohortProcess)
        : Result<CohortProcess * ArimaEstimate, Problem> =
        match Arima.automatic past.Seen past.Effects with
        | None -> Error(failure fit)
        | Some chosen ->
            let index, last = whole past chosen past.Effects, past.Born.Last
            let summary = ArimaEstimate.create (Array.sum past.Seen) index
            let path = IndexProcess.path index index.Regression.Coefficients
            let weights =
                Sequence(fun length ->
                    let responses = Arma.responses chosen.Arma length |> Array.map ((*) (sqrt summary.Variance))
                    Array.init length (fun ahead -> Array.rev responses[..ahead]))
            let projected: CohortProcess =
                { FirstUncertain = last + 1
                  Effect = fun born -> if born > last then path[born - last] else earlier.Effect born
                  Weights = fun born -> if born > last then weights[born - last - 1] else [||] }
            Ok(projected, summary)

    /// The model of the cohort term of a fit that has one, and a summary of its process.
    let estimate (choice: CohortDynamics) (fit: Fit) : Result<CohortTermModel * ArimaEstimate, Problem> =
        let past, layout = history fit, fit.Design.Layout
        result {
            let! ar = reversion fit past
            let plain = autoregression past ar (past.Born.Last + 1) (fun _ -> 1.0)
            let partial = lazy (bayesian fit past ar)
            let! chosen, summary =
                match choice with
                | CohortDynamics.Ar1 -> Ok(plain, ar.Summary)
                | CohortDynamics.Bayesian -> Ok(partial.Value, ar.Summary)
                | CohortDynamics.Arima -> arima fit past plain
            let loading = Array.sub fit.Theta layout.CohortLoading layout.Ages
            return { Loading = loading; Process = chosen; Bayesian = lazy (Ok partial.Value) }, summary
        }
