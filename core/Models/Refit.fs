namespace Longevity.Core

/// The parametric bootstrap of Barrieu and Veraart (2014, appendix A): redraw the deaths and fit again.
module internal Refit =
    /// Poisson means on central exposure. Under the logit link, they are the deaths whose ratio to the initial
    /// exposure is the fitted q, so that refits centre on the fit.
    let private expectedDeaths (fit: Fit) : float[] =
        Fit.predictors fit
        |> Array.mapi (fun i predictor ->
            match fit.Design.Model.Link with
            | _ when not fit.Design.Cells.Used[i] -> 0.0
            | Log -> fit.Data.Exposure[i] * exp predictor
            | Logit -> fit.Data.Exposure[i] / (exp -predictor + 0.5))

    /// Puts the deaths of a seed's numbered refit in a buffer, and gives that buffer.
    type private Draw = int -> int -> float[] -> float[]

    let private byFilter (fit: Fit) (draw: Draw) () : int -> int -> Result<Fit, Problem> =
        fun seed index ->
            let cells = Cells(Log, fit.Data, fit.Design.Cells.Used)
            cells.Load(draw seed index (Array.zeroCreate cells.Used.Length))
            AdaptiveFit.estimate fit.Design cells
            |> Result.map (fun (theta, found) -> { fit with Theta = theta; Adaptive = Some found })

    let private byNewton (fit: Fit) (draw: Draw) : unit -> int -> int -> Result<Fit, Problem> =
        let design = fit.Design
        let curvature = Newton(design.Cells, design.Layout, fit.Freed).CurvatureAt fit.Theta
        fun () ->
            let cells = Cells(design.Model.Link, fit.Data, design.Cells.Used)
            let newton = Newton(cells, design.Layout, fit.Freed)
            let predictor, deaths = Array.zeroCreate cells.Length, Array.zeroCreate cells.Used.Length
            fun seed index ->
                cells.Load(draw seed index deaths)
                let theta = Array.copy fit.Theta
                // Few refits are asked for their deaths, so those draw them again and the rest keep no copy.
                let drawn = lazy draw seed index (Array.zeroCreate deaths.Length)
                Estimation.conclude design (newton.Maximise(theta, Some curvature)) theta predictor
                |> Result.map (fun () -> { fit with Theta = theta; Redrawn = Some(fit.Theta, drawn) })

    /// Does the shared work, and gives a maker of workers, one for each thread. A worker takes a seed and the index
    /// of a refit, on which alone its result depends. A refit keeps its parent's terms, cells and fall-back.
    let start (fit: Fit) : unit -> int -> int -> Result<Fit, Problem> =
        let sampler = PoissonBatch(expectedDeaths fit)
        let draw (seed: int) (index: int) (target: float[]) : float[] =
            sampler.Draw(RandomStream(seed, Purpose.Deaths, index, 0), target)
            target
        if fit.Adaptive.IsSome then byFilter fit draw else byNewton fit draw
