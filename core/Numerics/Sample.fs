namespace Longevity.Core

open System
open System.Numerics.Tensors

/// The ends of an interval.
[<Struct>]
type Interval =
    {
        /// The lower end.
        Low: float
        /// The upper end.
        High: float
    }

/// A distribution in bins of equal width.
type Histogram =
    {
        /// The middle of each bin.
        Centres: float list
        /// The probability of each bin.
        Shares: float list
    }

/// Statistics of equally likely values.
module internal Sample =
    let mean (values: float[]) : float = TensorPrimitives.Sum<float>(ReadOnlySpan values) / float values.Length

    let centred (values: float[]) : float[] =
        let gaps = Array.zeroCreate values.Length
        TensorPrimitives.Subtract<float>(ReadOnlySpan values, mean values, Span gaps)
        gaps

    /// With divisor n.
    let deviation (values: float[]) : float =
        sqrt (TensorPrimitives.SumOfSquares<float>(ReadOnlySpan(centred values)) / float values.Length)

    /// Interpolates between the order statistics of sorted values, as R does by default.
    let quantile (level: float) (sorted: float[]) : float =
        let position = level * float (sorted.Length - 1)
        let below = int position
        sorted[below]
        + (position - float below) * (sorted[min (below + 1) (sorted.Length - 1)] - sorted[below])

    /// The central interval that holds this share of the values.
    let interval (level: float) (values: float[]) : Interval =
        let sorted = Array.sort values
        { Low = quantile (0.5 - 0.5 * level) sorted; High = quantile (0.5 + 0.5 * level) sorted }

    /// Probabilities in proportion to the exponentials, and the logarithm of the exponentials' sum.
    let softmax (exponents: float[]) : float[] * float =
        let top = TensorPrimitives.Max<float>(ReadOnlySpan exponents)
        let weights = Array.zeroCreate exponents.Length
        TensorPrimitives.Subtract<float>(ReadOnlySpan exponents, top, Span weights)
        Row.Exp(ReadOnlySpan weights, Span weights)
        let total = TensorPrimitives.Sum<float>(ReadOnlySpan weights)
        Row.Scale(1.0 / total, ReadOnlySpan weights, Span weights)
        weights, top + log total

    /// How many equally likely paths these probabilities are worth (Kish, 1965).
    let effectiveSize (weights: float[]) : float = 1.0 / Matrix.dot weights weights

    /// Forty bins across a span, with each value's probability or equal ones. The end bins take in the tails.
    let histogram (span: Interval) (weights: float[] option) (values: float[]) : Histogram =
        let shares = Array.zeroCreate (if span.High > span.Low then 40 else 1)
        let width = (span.High - span.Low) / float shares.Length
        let chance (path: int) : float =
            match weights with
            | Some given -> given[path]
            | None -> 1.0 / float values.Length
        for path in 0 .. values.Length - 1 do
            let bin =
                if width > 0.0 then Math.Clamp(int ((values[path] - span.Low) / width), 0, shares.Length - 1) else 0
            shares[bin] <- shares[bin] + chance path
        { Centres = List.init shares.Length (fun bin -> span.Low + (float bin + 0.5) * width)
          Shares = List.ofArray shares }
