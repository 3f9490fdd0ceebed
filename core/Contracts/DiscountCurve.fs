namespace Longevity.Core

open System

/// What the rates of a curve are.
[<RequireQualifiedAccess>]
type RateKind =
    /// Annual effective spot rates.
    | Spot
    /// Spot rates compounded twice a year.
    | SemiAnnual
    /// Continuously compounded spot rates.
    | Continuous
    /// The coupons at which bonds or swaps that pay once a year are worth their face value.
    | ParAnnual
    /// The same for two payments a year.
    | ParSemiAnnual

/// Discount factors by term, in years from the valuation date.
[<NoEquality; NoComparison>]
type DiscountCurve = internal { Terms: float[]; LogFactors: float[] }

/// Makes and reads discount curves. Rates are annual effective fractions, and may be negative.
[<RequireQualifiedAccess>]
module DiscountCurve =
    /// A curve through spot rates, given as (term, rate) in any order. The forward rate is constant between terms
    /// and before the first, and the last forward rate continues after the last.
    let ofSpotRates (points: seq<float * float>) : Result<DiscountCurve, Problem> =
        let sorted = points |> Seq.sortBy fst |> Array.ofSeq
        let terms = Array.map fst sorted
        result {
            do! Check.that (sorted.Length > 0) "curve" "it has no rates" "give at least one term and rate"
            do! terms |> Check.all (Check.between "term" 1e-4 1000.0)
            do! sorted |> Check.all (snd >> Check.fraction "rate" -0.2 0.5)
            let distinct = (Array.distinct terms).Length = terms.Length
            do! Check.that distinct "curve" "a term is given twice" "give one rate for each term"
            let logFactors = sorted |> Array.map (fun (term, rate) -> -term * log (1.0 + rate))
            return { Terms = Array.append [| 0.0 |] terms; LogFactors = Array.append [| 0.0 |] logFactors }
        }

    /// The same rate at every term.
    let flat (rate: float) : Result<DiscountCurve, Problem> = ofSpotRates [ 1.0, rate ]

    /// The value now of 1 paid after the term, in years.
    let factor (curve: DiscountCurve) (term: float) : float =
        let found = Array.BinarySearch(curve.Terms, term)
        let after = Math.Clamp((if found >= 0 then found else ~~~found), 1, curve.Terms.Length - 1)
        let share = (term - curve.Terms[after - 1]) / (curve.Terms[after] - curve.Terms[after - 1])
        exp (curve.LogFactors[after - 1] + share * (curve.LogFactors[after] - curve.LogFactors[after - 1]))

    /// The curve with every annual spot rate moved by the same amount.
    let internal shifted (change: float) (curve: DiscountCurve) : DiscountCurve =
        let terms = Array.append curve.Terms [| 1.0 .. 200.0 |] |> Array.distinct |> Array.sort
        let logFactor (term: float) =
            if term = 0.0 then 0.0 else -term * log (factor curve term ** (-1.0 / term) + change)
        if change = 0.0 then curve else { Terms = terms; LogFactors = Array.map logFactor terms }

    /// The curve that its own forward rates give after some years.
    let internal after (years: float) (curve: DiscountCurve) : DiscountCurve =
        let later = curve.Terms |> Array.map (fun term -> term - years) |> Array.filter (fun term -> term > 1e-6)
        let terms = Array.append [| 0.0 |] (if later.Length = 0 then [| 1.0 |] else later)
        { Terms = terms
          LogFactors = terms |> Array.map (fun term -> log (factor curve (years + term) / factor curve years)) }

    /// The curve with one more term, at which a bond with this yearly coupon is worth its face value. Its coupon dates
    /// count back from that term, and a short first period earns its share, so a bill has simple interest.
    let private extend
        (perYear: int)
        (curve: DiscountCurve)
        (term: float, coupon: float)
        : Result<DiscountCurve, Problem> =
        let period, start, atStart = 1.0 / float perYear, Array.last curve.Terms, Array.last curve.LogFactors
        let dates = Array.init (int (ceil (term / period - 1e-9))) (fun i -> term - float i * period)
        let extended (forward: float) =
            { Terms = Array.append curve.Terms [| term |]
              LogFactors = Array.append curve.LogFactors [| atStart - forward * (term - start) |] }
        let gain (forward: float) =
            let discount = factor (extended forward)
            discount term + (dates |> Array.sumBy (fun date -> coupon * min period date * discount date)) - 1.0
        let mutable forward = 0.0
        if MathNet.Numerics.RootFinding.Brent.TryFindRoot(Func<float, float> gain, -0.5, 1.0, 1e-13, 200, &forward) then
            Ok(extended forward)
        else
            let cause = $"no forward rate gives the par yield %g{coupon} at %g{term} years after those before it"
            Error(InvalidInput("curve", cause, "check the yields and their unit"))

    /// A curve through rates of any kind, given as (term, rate) in any order. Between terms it is as `ofSpotRates`
    /// has it, and from par yields it prices each of their bonds at its face value.
    let ofRates (kind: RateKind) (points: seq<float * float>) : Result<DiscountCurve, Problem> =
        let sorted = points |> Seq.sortBy fst |> Array.ofSeq
        let compounded (force: float -> float) (curve: DiscountCurve) =
            let logFactors = sorted |> Array.map (fun (term, rate) -> -term * force rate)
            Ok { curve with LogFactors = Array.append [| 0.0 |] logFactors }
        let bootstrapped (perYear: int) =
            let start = { Terms = [| 0.0 |]; LogFactors = [| 0.0 |] }
            Check.that (sorted.Length <= 1000) "curve" "it has more than 1,000 par yields" "give fewer"
            |> Result.bind (fun () ->
                (Ok start, sorted)
                ||> Array.fold (fun curve point -> curve |> Result.bind (fun known -> extend perYear known point)))
        ofSpotRates sorted
        |> Result.bind (fun curve ->
            match kind with
            | RateKind.Spot -> Ok curve
            | RateKind.SemiAnnual -> compounded (fun rate -> 2.0 * log (1.0 + rate / 2.0)) curve
            | RateKind.Continuous -> compounded id curve
            | RateKind.ParAnnual -> bootstrapped 1
            | RateKind.ParSemiAnnual -> bootstrapped 2)
