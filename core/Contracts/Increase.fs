namespace Longevity.Core

open MathNet.Numerics.Distributions

/// A price index. In each year, 1 + inflation is lognormal with the curve's forward as its mean, independent of other
/// years and of mortality.
[<NoEquality; NoComparison>]
type InflationIndex = internal { SpotRates: DiscountCurve; Volatility: float }

/// Makes price indices. The volatility is the standard deviation of the logarithm of a year's growth, from 0 to 0.2.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module InflationIndex =
    /// An index from a curve of spot break-even inflation.
    let ofCurve (spotRates: DiscountCurve) (volatility: float) : Result<InflationIndex, Problem> =
        Check.fraction "volatility" 0.0 0.2 volatility
        |> Result.map (fun () -> { SpotRates = spotRates; Volatility = volatility })

    /// An index with the same expected inflation in every year.
    let flat (rate: float) (volatility: float) : Result<InflationIndex, Problem> =
        Check.fraction "rate" -0.2 0.25 rate
        |> Result.bind (fun () -> DiscountCurve.flat rate)
        |> Result.bind (fun curve -> ofCurve curve volatility)

    /// The expected growth between two anniversaries, where it is held between two limits (Black, 1976).
    let internal limitedGrowth (index: InflationIndex) (from: int, until: int) (least: float, most: float) : float =
        let mean =
            DiscountCurve.factor index.SpotRates (float from)
            / DiscountCurve.factor index.SpotRates (float until)
        let deviation = index.Volatility * sqrt (float (until - from))
        let excessOver (strike: float) : float =
            if strike = infinity then
                0.0
            elif strike <= 0.0 || deviation = 0.0 then
                max 0.0 (mean - strike)
            else
                let d = log (mean / strike) / deviation + 0.5 * deviation
                mean * Normal.CDF(0.0, 1.0, d) - strike * Normal.CDF(0.0, 1.0, d - deviation)
        least + excessOver least - excessOver most

/// How a pension rises at each anniversary of the valuation date.
[<NoEquality; NoComparison>]
type Increase =
    internal
        {
            /// None for a fixed rise, which is then both the floor and the cap.
            LinkedTo: InflationIndex option
            /// With no floor it is -1, and with no cap infinity.
            Floor: float
            Cap: float
            /// Whether the floor and the cap hold over a whole deferment, not in each year.
            IsCumulative: bool
        }

/// Makes increases. Rates, floors and caps are yearly fractions, from -0.2 to 0.25.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Increase =
    let private check (argument: string) (rate: float) : Result<unit, Problem> = Check.fraction argument -0.2 0.25 rate

    /// The same rise every year.
    let fixedAt (rate: float) : Result<Increase, Problem> =
        check "increase" rate
        |> Result.map (fun () -> { LinkedTo = None; Floor = rate; Cap = rate; IsCumulative = false })

    /// Each year's inflation, held between a floor and a cap. With no floor, the pension can fall.
    let linked (index: InflationIndex) (floor: float option) (cap: float option) : Result<Increase, Problem> =
        let least, most = defaultArg floor -1.0, defaultArg cap infinity
        result {
            do! floor |> Option.toList |> Check.all (check "floor")
            do! cap |> Option.toList |> Check.all (check "cap")
            do!
                Check.that
                    (least <= most)
                    "floor"
                    $"%g{least} is above the cap of %g{most}"
                    "lower it, or raise the cap"
            return { LinkedTo = Some index; Floor = least; Cap = most; IsCumulative = false }
        }

    /// A revaluation by the inflation of the whole deferment from the valuation date, held between the floor and the
    /// cap compounded over it, as UK statutory revaluation is. A year of low inflation leaves room for a high one.
    let linkedOverDeferment
        (index: InflationIndex)
        (floor: float option)
        (cap: float option)
        : Result<Increase, Problem> =
        linked index floor cap |> Result.map (fun yearly -> { yearly with IsCumulative = true })

    /// The expected growth between two anniversaries.
    let internal growth (increase: Increase) (from: int) (until: int) : float =
        let limits (years: int) = pown (1.0 + increase.Floor) years, pown (1.0 + increase.Cap) years
        match increase.LinkedTo with
        | None -> fst (limits (until - from))
        | Some index when increase.IsCumulative ->
            InflationIndex.limitedGrowth index (from, until) (limits (until - from))
        | Some index ->
            [ from .. until - 1 ]
            |> List.fold (fun grown year -> grown * InflationIndex.limitedGrowth index (year, year + 1) (limits 1)) 1.0

    /// The same increase on a changed curve of inflation.
    let internal mapCurve (change: DiscountCurve -> DiscountCurve) (increase: Increase) : Increase =
        let changed (index: InflationIndex) = { index with SpotRates = change index.SpotRates }
        { increase with LinkedTo = Option.map changed increase.LinkedTo }
