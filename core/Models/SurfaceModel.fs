namespace Longevity.Core

/// One step of a transition, made in place: state(Target) <- Keep state(Target) + Σ weight state(source).
[<NoEquality; NoComparison>]
type internal StateStep = { Target: int; Keep: float; Sources: (int * float)[] }

/// The adaptive model of a whole surface of rates, in state-space form. Ages x and years t count from zero.
///
/// ln m(x, t) = a(x, t) + Σ shape(i)(x) (level(i) + noise(i)) + weight(x) cohort(t - x). Each year a level moves by its
/// long-run rate and its trend's gap from that rate, the gap is damped, the noise is new, and one more cohort enters.
[<Sealed>]
type internal SurfaceModel(ages: IntRange, shapes: float[][], volatility: Volatility[], weights: float[]) =
    let indices = shapes.Length

    /// The living cohorts take turns in a ring, with room for the two that the next one depends on.
    let ring = ages.Count + 2

    member _.Ages: int = ages.Count
    member _.Years: int = volatility.Length
    member _.Indices: int = indices
    member _.Size: int = 4 * indices + ages.Count + ring
    member _.Level(index: int) : int = index
    member _.Gap(index: int) : int = indices + index
    member _.LongRun(index: int) : int = 2 * indices + index
    member _.Noise(index: int) : int = 3 * indices + index
    member _.Age(x: int) : int = 4 * indices + x
    member _.Cohort(x: int, t: int) : int = 4 * indices + ages.Count + (t - x + ring) % ring

    /// The places in the state that a cell reads, and its weight on each.
    member model.Reads(x: int, t: int, places: int[], loadings: float[]) : unit =
        for i in 0 .. indices - 1 do
            places[2 * i] <- model.Level i
            places[2 * i + 1] <- model.Noise i
            loadings[2 * i] <- shapes[i][x]
            loadings[2 * i + 1] <- shapes[i][x]
        places[2 * indices] <- model.Age x
        places[2 * indices + 1] <- model.Cohort(x, t)
        loadings[2 * indices] <- 1.0
        loadings[2 * indices + 1] <- AdaptivePriors.cohortWeight (ages.First + x)

    /// How many places that is.
    member _.ReadCount: int = 2 * indices + 2

    /// The transition into a year, as steps in order.
    member model.Steps(t: int) : StateStep[] =
        [| for i in 0 .. indices - 1 do
               { Target = model.Level i; Keep = 1.0; Sources = [| model.Gap i, 1.0; model.LongRun i, 1.0 |] }
               { Target = model.Gap i; Keep = AdaptivePriors.Damping; Sources = [||] }
               { Target = model.Noise i; Keep = 0.0; Sources = [||] }
           { Target = model.Cohort(0, t)
             Keep = 0.0
             Sources = AdaptivePriors.cohortAr |> Array.mapi (fun lag weight -> model.Cohort(lag + 1, t), weight) } |]

    /// The variances of the independent innovations that follow it.
    member model.Innovations(t: int) : float[] =
        let variances = Array.zeroCreate model.Size
        for i in 0 .. indices - 1 do
            variances[model.Level i] <- Volatility.lasting volatility[t]
            variances[model.Gap i] <- volatility[t].Trend * pown (AdaptivePriors.trendScale i) 2
            variances[model.Noise i] <- Volatility.passing weights[t] volatility[t]
        Array.fill variances (model.Age 0) ages.Count (pown AdaptivePriors.AgeDrift 2)
        variances[model.Cohort(0, t)] <- pown AdaptivePriors.Cohort 2
        variances

    /// The prior mean of the state in the first year.
    member model.FirstMean() : float[] =
        let mean, all = Array.zeroCreate model.Size, [| ages.First .. ages.Last |]
        let improvements = Array.map AdaptivePriors.longRun all
        for i in 0 .. indices - 1 do
            mean[model.LongRun i] <- -(Matrix.dot shapes[i] improvements) / Matrix.dot shapes[i] shapes[i]
        (Array.map AdaptivePriors.ageCurve all).CopyTo(mean, model.Age 0)
        mean

    /// Its prior covariance.
    member model.FirstCovariance() : float[][] =
        let covariance, first = Matrix.init model.Size model.Size (fun _ _ -> 0.0), model.Innovations 0
        let set (place: int) (variance: float) : unit = covariance[place][place] <- variance
        for i in 0 .. indices - 1 do
            set (model.Gap i) (first[model.Gap i] / (1.0 - pown AdaptivePriors.Damping 2))
            set (model.LongRun i) (pown (AdaptivePriors.LongRunDeviation * AdaptivePriors.trendScale i) 2)
            set (model.Noise i) first[model.Noise i]
        AdaptivePriors.ageCurveCovariance ages
        |> Array.iteri (fun x row -> row.CopyTo(covariance[model.Age x], model.Age 0))
        let lagged = AdaptivePriors.cohortAutocovariances ring
        for x in 0 .. ring - 1 do
            for y in 0 .. ring - 1 do
                covariance[model.Cohort(x, 0)][model.Cohort(y, 0)] <- lagged[abs (x - y)]
        covariance
