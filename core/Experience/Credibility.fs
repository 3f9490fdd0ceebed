namespace Longevity.Core

/// Limited-fluctuation credibility (Mowbray, 1914), and the blend of a fit with its table.
module internal Credibility =
    /// The deaths that put a rate within 5% of its true value nine times in ten.
    [<Literal>]
    let private FullAt = 1082.0

    let ofDeaths (deaths: float) : float = min 1.0 (sqrt (deaths / FullAt))

    /// The amount for which a Poisson count of deaths would be as variable as the tally's amounts are.
    let typicalAmount (tally: Tally) : float = tally.ExpectedSquare / tally.ExpectedAmount

    let byAmounts (tally: Tally) : float = ofDeaths (tally.ActualAmount / typicalAmount tally)

    /// The change in the coefficients that adds 1 to the predictor of one sex, and nothing to any other's.
    let private shiftOf (design: RatingDesign) (sex: Sex) : float[] =
        let references = design.Factors |> Array.map _.Reference
        let lastOne (one: Sex) : int =
            design.Factors
            |> Array.mapi (fun k coded ->
                if coded.Factor.IsSex then Array.findIndex ((=) one) design.Sexes else references[k])
            |> design.Ones () one
            |> Array.last
        let shift = Array.zeroCreate (Array.last design.Starts)
        shift[lastOne sex] <- 1.0
        // Where sex is a factor, the baseline's one column moves the other sexes too.
        if not design.IsBySex && lastOne sex = 0 then
            for other in design.Sexes |> Array.filter ((<>) sex) do
                shift[lastOne other] <- -1.0
        shift

    /// Each factor's coefficients are multiplied by the credibility Z of all the deaths. Each sex's level is then set
    /// so that its records expect Z × actual + (1 - Z) × the table's deaths, with its own Z. A variance is
    /// multiplied by Z, as it is under the normal prior that gives the data that weight.
    let blend (isByAmounts: bool) (classes: (Sex * int[] * Tally)[]) (fit: RatingFit) : RatingFit =
        let credibility (tally: Tally) = if isByAmounts then byAmounts tally else ofDeaths tally.Actual
        let expected (tally: Tally) = if isByAmounts then tally.ExpectedAmount else tally.Expected
        let sum (some: (Sex * int[] * Tally)[]) : Tally = some |> Seq.map (fun (_, _, tally) -> tally) |> Tally.sum
        let overall, size = credibility (sum classes), fit.Estimates.Length
        let shrunk = fit.Estimates |> Array.map ((*) overall)
        let bySex =
            [| for sex, own in classes |> Array.groupBy (fun (sex, _, _) -> sex) do
                   let total = sum own
                   let z, actual = credibility total, (if isByAmounts then total.ActualAmount else total.Actual)
                   let now =
                       own |> Array.sumBy (fun (_, ones, tally) -> exp (Hazards.predictor shrunk ones) * expected tally)
                   shiftOf fit.Design sex,
                   log ((z * actual + (1.0 - z) * expected total) / now),
                   z,
                   fit.MeanDesigns[sex] |]
        let applied =
            shrunk
            |> Array.mapi (fun k b -> b + (bySex |> Array.sumBy (fun (shift, by, _, _) -> by * shift[k])))
        let errors =
            Matrix.init size size (fun row column ->
                (if row = column then sqrt overall else 0.0)
                + (bySex
                   |> Array.sumBy (fun (shift, _, z, mean) -> (sqrt z - sqrt overall) * shift[row] * mean[column])))
        let blended = dict (Array.zip fit.Design.Names applied)
        let withBlend (term: RatingTerm) : RatingTerm =
            { term with Blended = Some(if term.Fitted.IsSome then blended[(term.Factor, term.Level)] else 0.0) }
        { fit with
            Applied = applied
            AppliedCovariance = Matrix.timesTransposed (Matrix.timesTransposed errors fit.AppliedCovariance) errors
            FittedTerms = List.map withBlend fit.FittedTerms }
