namespace Longevity.Core

open System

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
    let mean (values: float[]) : float = Row.Sum(ReadOnlySpan values) / float values.Length

    let centred (values: float[]) : float[] =
        let gaps = Array.zeroCreate values.Length
        Row.Shift(-(mean values), ReadOnlySpan values, Span gaps)
        gaps

    /// With divisor n.
    let deviation (values: float[]) : float =
        let centre = mean values
        sqrt (Row.DotAbout(ReadOnlySpan values, centre, ReadOnlySpan values, centre) / float values.Length)

    /// Interpolates between the order statistics of sorted values, as R does by default.
    let quantile (level: float) (sorted: float[]) : float =
        let position = level * float (sorted.Length - 1)
        let below = int position
        sorted[below]
        + (position - float below) * (sorted[min (below + 1) (sorted.Length - 1)] - sorted[below])

    /// Puts the value of a rank in its sorted place, with none greater before it and none less after it (Hoare, 1961).
    /// The values before `first` must be the least already.
    let private select (values: float[]) (first: int) (rank: int) : unit =
        let mutable low = first
        let mutable high = values.Length - 1
        while low < high do
            let pivot = values[rank]
            let mutable i = low
            let mutable j = high
            while i <= j do
                while values[i] < pivot do
                    i <- i + 1
                while pivot < values[j] do
                    j <- j - 1
                if i <= j then
                    let held = values[i]
                    values[i] <- values[j]
                    values[j] <- held
                    i <- i + 1
                    j <- j - 1
            if j < rank then
                low <- i
            if rank < i then
                high <- j

    /// The quantiles at rising levels, without a whole sort. It reorders the values, and leaves those past each
    /// quantile after those below it.
    let quantilesInPlace (levels: float list) (values: float[]) : float list =
        let mutable settled = 0
        for level in levels do
            let below = int (level * float (values.Length - 1))
            for rank in max settled below .. min (below + 1) (values.Length - 1) do
                select values settled rank
                settled <- rank + 1
        levels |> List.map (fun level -> quantile level values)

    /// The central interval that holds this share of the values.
    let interval (level: float) (values: float[]) : Interval =
        let ends = quantilesInPlace [ 0.5 - 0.5 * level; 0.5 + 0.5 * level ] (Array.copy values)
        { Low = ends[0]; High = ends[1] }

    /// Probabilities in proportion to the exponentials, and the logarithm of the exponentials' sum.
    let softmax (exponents: float[]) : float[] * float =
        let top = Array.max exponents
        let weights = Array.zeroCreate exponents.Length
        Row.Shift(-top, ReadOnlySpan exponents, Span weights)
        Row.Exp(ReadOnlySpan weights, Span weights)
        let total = Row.Sum(ReadOnlySpan weights)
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
