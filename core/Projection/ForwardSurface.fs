namespace Longevity.Core

/// The forward mortality surface of Hunt and Blake (2020): ν is the expected central rate, and q = 1 - exp(-ν).
[<RequireQualifiedAccess>]
module ForwardSurface =
    /// The projection's model with Bayesian cohort effects, which leave no jump where fitted cohorts end.
    let internal gaussian (projection: Projection) : Result<Gaussian * Closure, Problem> =
        match projection.Gaussian with
        | Some(gaussian, closure) when gaussian.Predictor.Link = Log ->
            match gaussian.Predictor.Cohort with
            | None -> Ok(gaussian, closure)
            | Some term ->
                term.Bayesian.Value
                |> Result.map (fun bayesian ->
                    { gaussian with Gaussian.Predictor.Cohort = Some { term with Process = bayesian } }, closure)
        | Some _ -> Error(Unavailable "A forward surface needs the log link: a logit model has no closed form.")
        | None -> Error(Unavailable $"A forward surface needs one fitted model, and this is a %s{projection.Model}.")

    /// The covariance of the period indices in a cell's year, and of its cohort effect last if the model has one.
    let internal variances (gaussian: Gaussian) (lastYear: int) : Cell -> float[][] =
        let indices = Gaussian.indexVariances gaussian.Period lastYear
        fun cell ->
            let period = indices[cell.Year - gaussian.Period.Origin]
            if gaussian.Predictor.Cohort.IsNone then
                period
            else
                let weights = Gaussian.cohortWeights gaussian cell
                let last = Array.append (Array.zeroCreate period.Length) [| Matrix.dot weights weights |]
                Array.append (period |> Array.map (fun row -> Array.append row [| 0.0 |])) [| last |]

    /// How many prices of risk the surface takes: one for each period index, and one for a cohort effect.
    let internal riskCount (gaussian: Gaussian) : int =
        gaussian.Predictor.Loadings.Length + Option.count gaussian.Predictor.Cohort

    /// The forward central rates under the Esscher transform with these prices of risk (equations 13 and 31).
    let private centralRates (gaussian: Gaussian) (prices: float[]) (cells: Cell[]) : float[] =
        let variance = variances gaussian (cells |> Array.maxBy _.Year).Year
        cells
        |> Array.map (fun cell ->
            let loadings =
                Array.append (Gaussian.loadings gaussian cell.Age) [| Gaussian.cohortLoading gaussian cell.Age |]
            let covariances = variance cell |> Array.map (fun row -> Matrix.dot row loadings)
            exp (Gaussian.mean gaussian cell + 0.5 * Matrix.dot covariances loadings - Matrix.dot covariances prices))

    /// The surface under the Esscher transform, as a projection with one path.
    let internal tilted (prices: float[]) (projection: Projection) : Projection =
        let surface (one: Projection) : Projection =
            let read (cells: Cell[]) : Result<RateScenarios, Problem> =
                gaussian one
                |> Result.bind (fun (gaussian, closure) ->
                    let given (within: Cell[]) =
                        Ok(RateScenarios.certain (centralRates gaussian prices within |> Array.map Rates.qOfM))
                    OldAgeClosure.extend closure gaussian.Predictor.FittedAges given cells)
            { Projection.plain "forward surface" one.Origin read with
                LastYear = one.LastYear
                Covered = one.Covered
                Observed = one.Observed
                Warnings = one.Warnings }
        Populations.map surface projection

    /// The real-world surface of a log-link model's projection, as a projection with one path. Old ages are closed.
    let create (projection: Projection) : Result<Projection, Problem> =
        gaussian projection
        |> Result.map (fun (found, _) -> tilted (Array.zeroCreate (riskCount found)) projection)

    /// The size of the surface's approximation (appendix B): the share by which the expected survival of a cohort
    /// exceeds its survival on the surface. The cohort starts in the first projected year, and is followed from
    /// the age to the last fitted one.
    let jensenGap (work: Work) (simulation: Simulation) (age: int) (projection: Projection) : Result<float, Problem> =
        result {
            do! Simulation.check simulation
            let! gaussian, _ = gaussian projection
            let ages = gaussian.Predictor.FittedAges
            do! Check.within "ages" ages { First = age; Last = age }
            let cells = Array.ofList (Cell.cohort age (projection.LastYear + 1) (ages.Last - age + 1))
            let forward = Array.sum (centralRates gaussian (Array.zeroCreate (riskCount gaussian)) cells)
            // The surprise has mean zero, so adding it removes most of the noise and no bias.
            let gap (q: Block) (gaps: Block) : unit =
                for path in 0 .. q.Width - 1 do
                    let surprise = Seq.sum (Seq.init q.Rows (fun cell -> Rates.mOfQ q[cell, path])) - forward
                    gaps[0, path] <- exp -surprise - 1.0 + surprise
            return (Scenarios.means work simulation (Gaussian.read gaussian cells) None 1 gap)[0]
        }
