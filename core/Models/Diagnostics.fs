namespace Longevity.Core

/// How well a model fits its cells. A year's weight multiplies its cells' deviance and log-likelihood.
type GoodnessOfFit =
    {
        /// Poisson for Log, binomial for Logit.
        Likelihood: Link
        /// Twice the log-likelihood's shortfall from that of a perfect fit.
        Deviance: float
        /// With its constant.
        LogLikelihood: float
        /// The free parameters, net of invariances; for the adaptive model, their effective number.
        ParameterCount: int
        /// The cells with exposure, in years of positive weight and cohorts that are not clipped.
        ObservationCount: int
        /// 2 ParameterCount - 2 LogLikelihood; lower is better.
        Aic: float
        /// ParameterCount ln ObservationCount - 2 LogLikelihood; lower is better.
        Bic: float
        /// The deviance for each degree of freedom; near 1 if the model leaves only the likelihood's own noise.
        Dispersion: float
    }

/// A cell's deviance residual, not scaled by the dispersion. It is positive where more died than the model expects.
type CellResidual =
    {
        /// The age.
        Age: int
        /// The calendar year.
        Year: int
        /// The signed root of the cell's deviance.
        Residual: float
    }

/// The residuals of one age, one year or one cohort.
type ResidualGroup =
    {
        /// The age, the calendar year or the year of birth.
        Key: int
        /// The cells in the group.
        CellCount: int
        /// Their mean residual.
        MeanResidual: float
        /// The root of their mean squared residual.
        RootMeanSquare: float
    }

/// A fit with its place among others.
[<NoEquality; NoComparison>]
type RankedModel =
    {
        /// The fit.
        Fit: Fit
        /// Its goodness on the likelihood that all the models share: Poisson where their links differ.
        Common: GoodnessOfFit
        /// 1 for the least AIC.
        AicRank: int
        /// 1 for the least BIC.
        BicRank: int
    }

/// Judges and compares fits.
[<RequireQualifiedAccess>]
module Diagnostics =
    let private xLogY (x: float) (y: float) : float = if x > 0.0 then x * log y else 0.0

    /// For each cell that counts: its place, its signed deviance and its log-likelihood.
    let private cells (likelihood: Link) (fit: Fit) : struct (int * float * float)[] =
        let data, link, predictors = fit.Data, fit.Design.Model.Link, Fit.predictors fit
        let lnFactorial (x: float) : float = MathNet.Numerics.SpecialFunctions.GammaLn(x + 1.0)
        let judge (i: int) : struct (int * float * float) =
            let died, weight, odds = data.Deaths[i], data.Weights[i / data.Ages.Count], exp predictors[i]
            let expected, saturated, reached, constant =
                match likelihood with
                | _ when not fit.Design.Cells.Used[i] -> 0.0, 0.0, 0.0, 0.0
                | Log ->
                    let mean = data.Exposure[i] * (if link = Log then odds else log (1.0 + odds))
                    mean, xLogY died died - died, xLogY died mean - mean, -(lnFactorial died)
                | Logit ->
                    let lives = Cells.Initial(died, data.Exposure[i])
                    let at (q: float) : float = xLogY died q + xLogY (lives - died) (1.0 - q)
                    let ways = lnFactorial lives - lnFactorial died - lnFactorial (lives - died)
                    lives * odds / (1.0 + odds), at (died / lives), at (odds / (1.0 + odds)), ways
            let deviance = 2.0 * weight * max 0.0 (saturated - reached)
            struct (i, (if died < expected then -deviance else deviance), weight * (reached + constant))
        [| for i in 0 .. predictors.Length - 1 do
               if fit.Design.Observed[i] then
                   judge i |]

    let private goodnessOn (likelihood: Link) (fit: Fit) : GoodnessOfFit =
        let judged = cells likelihood fit
        let deviance = judged |> Array.sumBy (fun (struct (_, deviance, _)) -> abs deviance)
        let logLikelihood = judged |> Array.sumBy (fun (struct (_, _, value)) -> value)
        let count =
            match fit.Adaptive with
            | Some own -> min (judged.Length - 1) (int (round own.DegreesOfFreedom.Value))
            | None -> fit.Design.ParameterCount - (if fit.Freed.HoldTrend then 1 else 0)
        { Likelihood = likelihood
          Deviance = deviance
          LogLikelihood = logLikelihood
          ParameterCount = count
          ObservationCount = judged.Length
          Aic = 2.0 * float count - 2.0 * logLikelihood
          Bic = float count * log (float judged.Length) - 2.0 * logLikelihood
          Dispersion = deviance / float (judged.Length - count) }

    /// The deviance, log-likelihood and information criteria, on the model's own likelihood.
    let goodness (fit: Fit) : GoodnessOfFit = goodnessOn fit.Design.Model.Link fit

    /// The deviance residual of each cell that counts, by year and then by age.
    let residuals (fit: Fit) : CellResidual list =
        let data = fit.Data
        [ for struct (i, deviance, _) in cells fit.Design.Model.Link fit ->
              { Age = data.Ages.First + i % data.Ages.Count
                Year = data.Years.First + i / data.Ages.Count
                Residual = float (sign deviance) * sqrt (abs deviance) } ]

    let private grouped (key: CellResidual -> int) (fit: Fit) : ResidualGroup list =
        [ for key, group in residuals fit |> List.groupBy key |> List.sortBy fst ->
              { Key = key
                CellCount = group.Length
                MeanResidual = group |> List.averageBy _.Residual
                RootMeanSquare = sqrt (group |> List.averageBy (fun cell -> cell.Residual * cell.Residual)) } ]

    /// The residuals of each age.
    let byAge (fit: Fit) : ResidualGroup list = grouped _.Age fit

    /// The residuals of each calendar year.
    let byYear (fit: Fit) : ResidualGroup list = grouped _.Year fit

    /// The residuals of each year of birth.
    let byCohort (fit: Fit) : ResidualGroup list = grouped (fun cell -> cell.Year - cell.Age) fit

    /// Fits the models to the same cells and ranks them, keeping their order. The default clip is 3 if any has a
    /// cohort term. A model that fails does not lose the others.
    let compare
        (work: Work)
        (options: FitOptions)
        (models: Model list)
        (data: Experience)
        : Result<RankedModel, Problem> list =
        let shared = { options with Clip = Some(FitOptions.clip options models) }
        let likelihood = if models |> List.forall (fun model -> model.Link = Logit) then Logit else Log
        let outcomes: Result<Fit * GoodnessOfFit, Problem>[] = Array.zeroCreate models.Length
        Work.run work models.Length (fun () i ->
            outcomes[i] <- Fit.estimate shared models[i] data |> Result.map (fun fit -> fit, goodnessOn likelihood fit))
        let scores = outcomes |> Array.choose Result.toOption |> Array.map snd
        let rank (criterion: GoodnessOfFit -> float) (own: GoodnessOfFit) : int =
            1 + (scores |> Array.filter (fun other -> criterion other < criterion own)).Length
        let place (fit: Fit, common: GoodnessOfFit) : RankedModel =
            { Fit = fit; Common = common; AicRank = rank _.Aic common; BicRank = rank _.Bic common }
        [ for outcome in outcomes -> Result.map place outcome ]
