namespace Longevity.Core

open System

/// The error in a fit to a scheme's experience. It is a few independent standard normals, which move the logarithm of
/// each rating's multiplier for good.
module internal RatingErrors =
    /// How many normals there are; none where the basis has no such fit.
    let count (rates: BookRates) : int = rates.RatingLoadings[0].Length

    /// The normals of a block of paths.
    let normals (rates: BookRates) (seed: int) (block: int) : Block =
        let drawn = Block(count rates, RateScenarios.Width)
        if drawn.Rows > 0 then
            RandomStream(seed, Purpose.Ratings, 0, block).Normals(Span drawn.Data)
        drawn

    /// By rating and path: the share by which the force of mortality differs from its estimate.
    let ofNormals (rates: BookRates) (normals: Block) : Block =
        let errors = Block((if normals.Rows = 0 then 0 else rates.RatingLoadings.Length), normals.Width)
        for rating in 0 .. errors.Rows - 1 do
            for normal in 0 .. normals.Rows - 1 do
                Row.AddScaled(rates.RatingLoadings[rating][normal], normals.Read normal, errors.Row rating)
        for i in 0 .. errors.Data.Length - 1 do
            errors.Data[i] <- exp errors.Data[i] - 1.0
        errors

    /// The same on a block of simulated paths.
    let draw (rates: BookRates) (seed: int) (block: int) : Block = ofNormals rates (normals rates seed block)
