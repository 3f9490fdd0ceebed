namespace Longevity.Core

open System

/// Moves a projection's start from the fitted rates to the observed ones.
module internal ObservedStart =
    /// A cell's observed predictor. For a refit it is the real one plus the noise of the draw, since deaths drawn
    /// around the fit have lost the misfit that this start is there to keep.
    let private observed (fit: Fit) : int -> float =
        let data, link = fit.Data, fit.Design.Model.Link
        let crude (deaths: float[]) (i: int) : float = Cells.Crude(link, deaths[i], data.Exposure[i])
        match fit.Redrawn with
        | None -> crude data.Deaths
        | Some(parent, drawn) ->
            let centre = Fit.predictors { fit with Theta = parent }
            fun i -> crude data.Deaths i + (if fit.Design.Cells.Used[i] then crude drawn.Value i - centre[i] else 0.0)

    /// Shifts the static term by each age's misfit in the last used year; a year of weight w gives that share of the
    /// shift, and earlier years the rest. Also gives the ages whose observed rate is 0, 1 or missing: they stay put.
    let apply (fit: Fit) (predictor: Predictor) : Predictor * int list =
        let data, layout, seen = fit.Data, fit.Design.Layout, observed fit
        let misfit (x: int) (t: int) : float =
            let born = data.Years.First + t - data.Ages.First - x
            let cohort =
                predictor.Cohort |> Option.map (fun gaussian -> gaussian.Loading[x] * gaussian.Process.Effect born)
            seen (t * layout.Ages + x)
            - predictor.Static[x]
            - layout.Period(fit.Theta, x, t)
            - defaultArg cohort 0.0
        let rec shift (x: int) (place: int) : float =
            let t = fit.Design.UsedYears[place]
            let own, weight = misfit x t, data.Weights[t]
            let earlier = if weight < 1.0 && place > 0 then shift x (place - 1) else 0.0
            weight * (if Double.IsFinite own then own else 0.0) + (1.0 - weight) * earlier
        let last = fit.Design.UsedYears.Length - 1
        { predictor with Static = predictor.Static |> Array.mapi (fun x level -> level + shift x last) },
        [ for x in 0 .. layout.Ages - 1 do
              if not (Double.IsFinite(misfit x fit.Design.UsedYears[last])) then
                  data.Ages.First + x ]
