namespace Longevity.Core

open System
open System.Globalization

/// Takes a rating fit into the value of a book.
[<RequireQualifiedAccess>]
module RatedBasis =
    [<Literal>]
    let private Argument = "scale-to-experience"

    let private valueOf (factor: RatingFactor) (text: string) : Result<FactorValue, Problem> =
        match factor.IsBanded, Double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture) with
        | false, _ -> Ok(FactorValue.Level text)
        | true, (true, number) when Double.IsFinite number -> Ok(FactorValue.Number number)
        | true, _ ->
            let cause = $"the book has %s{Levels.quote text} for %s{Levels.quote factor.Name}, which is cut into bands"
            Error(InvalidInput(Argument, cause, "give a number, with a decimal point and no commas"))

    let private inBook (problem: Problem) : Problem =
        match problem with
        | InvalidInput(_, cause, cure) -> InvalidInput(Argument, $"a life in the book cannot be rated: %s{cause}", cure)
        | other -> other

    /// The basis, where each member of a book has the table's force of mortality times that member's own fitted
    /// multiplier, and the fit's covariance is level risk. Give it the table that the fit was made on. The book needs a
    /// value of each of the fit's factors. Spouses, and contracts on the index, keep the table's rates.
    let create (fit: RatingFit) (basis: Projection) : Result<Projection, Problem> =
        let factors = RatingFit.factors fit |> Array.ofList
        let design (sex: Sex) (texts: string[]) (amount: float) : Result<float[], Problem> =
            Array.zip factors texts
            |> traverse (fun (factor, text) -> valueOf factor text)
            |> Result.bind (fun values ->
                RatingFit.design sex amount (List.ofArray values) fit |> Result.mapError inBook)
        let ratings: Ratings =
            { FactorColumns = factors |> Array.map _.Name
              NumberColumns = factors |> Array.filter _.IsBanded |> Array.map _.Name
              UsesAmount = fit.Design.Factors |> Array.exists _.Factor.IsAmount
              Design = design
              Estimates = fit.Applied
              EstimateCovariance = fit.AppliedCovariance }
        Check.that fit.Slope.IsNone Argument "a fit on Gompertz's law cannot scale a table" "fit on the table"
        |> Result.bind (fun () -> MortalityBasis.withRatings ratings basis)
