namespace Longevity.Core

open System

/// Where a calibration looks. The parameters are a weighted sum of directions; without costs of its own it takes
/// the least sum of squared weights, so the directions must be of equal relative entropy and unrelated.
[<NoEquality; NoComparison>]
type internal Space =
    {
        Directions: float[][]
        /// The least and greatest weight, for a search along one direction.
        Limits: float * float
        /// Figures whose sum of squares is minimised, from the parameters.
        Costs: (float[] -> Result<float[], Problem>) option
    }

/// A method with parameters that can be given, or implied by quotes.
[<NoEquality; NoComparison>]
type internal Family =
    {
        Kind: string
        /// Checks given parameters.
        Check: float list -> Result<unit, Problem>
        Rule: float[] -> Rule
        Space: Market -> Quoted[] -> Result<Space, Problem>
        /// Whether quotes that cannot all be met are fitted by least squares, rather than refused.
        LeastSquares: bool
    }

/// Finds a method's parameters from quotes, through the ordinary pricer.
module internal Calibrator =
    let private fail (kind: string) (cause: string) : Result<'T, Problem> =
        Error(NotConverged($"The %s{kind} calibration", cause))

    let unreachable (kind: string) (quote: Quote) (low: float, high: float) : Result<'T, Problem> =
        fail
            kind
            $"the quote for %s{Quote.describe quote} cannot be reached; its price can only go from %.8g{low} to \
              %.8g{high}"

    let contradictory (kind: string) (quotes: seq<Quote>) : Result<'T, Problem> =
        let named = quotes |> Seq.map Quote.describe |> String.concat " and "
        fail
            kind
            $"the quotes for %s{named} contradict each other under this method and projection; drop one, or widen \
              them to a bid and an offer"

    let checkQuotes (quotes: Quote list) : Result<unit, Problem> =
        result {
            do! Check.whole "calibrate-to" 0 100 quotes.Length
            return! Check.all Quote.check quotes
        }

    let private isSingle (quote: Quote) : bool = quote.Bid = quote.Offer

    /// Fails an estimate that has no standard error, because the method gives no price close beside its calibrated
    /// parameters.
    let checkStandardError (estimate: Estimate) : Result<unit, Problem> =
        if estimate.Influence.Value |> Array.exists Double.IsNaN then
            let cause = "the method gives no price when its parameters move slightly; choose another parameter or quote"
            Error(NotConverged("The standard error", cause))
        else
            Ok()

    let private parameters (space: Space) (point: float[]) : float[] =
        Matrix.apply (Array.transpose space.Directions) point

    let private costs (space: Space) : Search.Prices =
        match space.Costs with
        | Some cost -> parameters space >> cost
        | None -> Ok

    /// Names a quote that is out of reach alone, or else those that are missed together.
    let private diagnose
        (family: Family)
        (space: Space)
        (prices: Search.Prices)
        (quotes: Quote[])
        (start: float[])
        (slopes: float[][])
        : Result<'T, Problem> =
        let reach (i: int) : (int * (float * float)) option =
            let length = max Double.Epsilon (sqrt (Matrix.dot slopes[i] slopes[i]))
            let direction =
                if slopes[i].Length = 1 then [| 1.0 |] else slopes[i] |> Array.map (fun slope -> slope / length)
            let along (distance: float) =
                prices (Array.map ((*) distance) direction) |> Result.map (fun price -> price[i])
            match Search.line along space.Limits quotes[i] start[i] with
            | Ok _ -> None
            | Error range -> Some(i, range)
        match Seq.tryPick reach [ 0 .. quotes.Length - 1 ] with
        | Some(i, range) -> unreachable family.Kind quotes[i] range
        | None when quotes.Length > 1 -> contradictory family.Kind quotes
        | None -> fail family.Kind $"the search for the quote for %s{Quote.describe quotes[0]} did not converge"

    /// The point that meets the quotes, with the misses that remain.
    let private solve
        (family: Family)
        (space: Space)
        (prices: Search.Prices)
        (quotes: Quote[])
        : Result<float[] * float[], Problem> =
        let size = space.Directions.Length
        result {
            let! start = prices (Array.zeroCreate size)
            let! slopes = Search.slopes prices (Array.zeroCreate size)
            let moves = slopes |> Array.map (fun row -> sqrt (Matrix.dot row row))
            let isFlat (distance: float) =
                Matrix.identity size
                |> Array.forall (fun axis ->
                    prices (Array.map ((*) distance) axis)
                    |> Result.forall (
                        Array.forall2 (fun before after -> abs (after - before) <= 1e-12 * abs before) start
                    ))
            do!
                if
                    Array.forall2 (fun move price -> move <= 1e-9 * abs price) moves start
                    && List.forall isFlat [ 1.0; snd space.Limits; fst space.Limits ]
                then
                    fail family.Kind "the parameter is unidentified, since it has no effect on the quoted prices here"
                else
                    Ok()
            let isFitted = family.LeastSquares && quotes.Length > size
            let! point, settled =
                // Between a bid and an offer the costs choose, where a search along a line stops at the nearer.
                if size = 1 && quotes.Length = 1 && (space.Costs.IsNone || isSingle quotes[0]) then
                    match
                        Search.line (fun at -> prices [| at |] |> Result.map Array.head) space.Limits quotes[0] start[0]
                    with
                    | Ok at -> Ok([| at |], true)
                    | Error range -> unreachable family.Kind quotes[0] range
                elif isFitted then
                    Search.leastSquares size prices quotes
                else
                    Search.constrained size (costs space) prices quotes
            let misses =
                prices point
                |> Result.map (Array.map2 Quote.miss quotes)
                |> Result.defaultValue (Array.create quotes.Length nan)
            let isMet (i: int) = abs misses[i] <= 1e-9 * (abs quotes[i].Bid + moves[i])
            let isAllowed = size > 1 || (fst space.Limits <= point[0] && point[0] <= snd space.Limits)
            if settled && isAllowed && (isFitted || List.forall isMet [ 0 .. quotes.Length - 1 ]) then
                return point, misses
            else
                return! diagnose family space prices quotes start slopes
        }

    /// Each path also moves the quoted prices, and the calibration moves the point to undo that. Gives, for each
    /// axis, each path's first-order effect on the point; nothing where the quoted prices are exact.
    let private pointNoise
        (family: Family)
        (space: Space)
        (prices: Search.Prices)
        (quoted: Quoted[])
        (point: float[])
        : Result<float[][], Problem> =
        result {
            let! estimates = quoted |> traverse (fun each -> family.Rule (parameters space point) each.Context)
            let isBinding (i: int) : bool =
                let quote, price = quoted[i].Quote, PricingContext.price quoted[i].Context estimates[i].Value
                min (price - quote.Bid) (quote.Offer - price) <= 1e-6 * (quote.Offer - quote.Bid)
            let binding = Array.filter isBinding [| 0 .. quoted.Length - 1 |]
            if binding |> Array.forall (fun i -> estimates[i].Influence.Value.Length = 0) then
                return [||]
            else
                let! priceSlopes = Search.slopes prices point
                let! costSlopes = Search.slopes (costs space) point
                let moves, effects = Search.responses costSlopes priceSlopes
                let shares (axis: int) : float[] =
                    if point.Length = 1 then
                        let total = binding |> Array.sumBy (fun i -> priceSlopes[i][0] * priceSlopes[i][0])
                        priceSlopes |> Array.map (fun slope -> slope[0] / total)
                    else
                        Bounded.solveAmong binding effects (moves |> Array.map (fun move -> move[axis]))
                let influence (share: float[]) =
                    binding
                    |> Array.fold
                        (fun sum i ->
                            PricingContext.addInfluences
                                (1.0, sum)
                                (-share[i] * snd (PricingContext.quoting quoted[i].Context),
                                 estimates[i].Influence.Value))
                        [||]
                return Array.init point.Length (shares >> influence)
        }

    let private calibrate
        (family: Family)
        (market: Market)
        (quoted: Quoted[])
        : Result<Rule * Calibration option, Problem> =
        let quotes = quoted |> Array.map _.Quote
        result {
            let! space = family.Space market quoted
            let valueAt (context: PricingContext) (point: float[]) = family.Rule (parameters space point) context
            let prices (point: float[]) =
                market.Work.Cancellation.ThrowIfCancellationRequested()
                quoted
                |> traverse (fun each ->
                    valueAt each.Context point |> Result.map (_.Value >> PricingContext.price each.Context))
            let! point, misses = solve family space prices quotes
            let moved = lazy pointNoise family space prices quoted point
            // This is found later, when no problem can be returned. NaN stands for one: see checkStandardError.
            let influence (context: PricingContext) (own: float[]) : float[] =
                let value = valueAt context >> Result.map (fun found -> [| found.Value |])
                let add (sum: float[]) (slope: float) (shift: float[]) =
                    PricingContext.addInfluences (1.0, sum) (slope, shift)
                match moved.Value with
                | Ok [||] -> own
                | Ok shifts ->
                    Search.slopes value point
                    |> Result.map (fun slopes -> Array.fold2 add own slopes[0] shifts)
                    |> Result.defaultValue [| nan |]
                | Error _ -> [| nan |]
            let warnings =
                [ if
                      Array.exists2 (fun miss (quote: Quote) -> abs miss > 1e-6 * abs quote.Bid + 1e-8) misses quotes
                  then
                      $"The %s{family.Kind} method is fitted to its quotes by least squares, and does not meet them \
                        all: see the repricing errors."
                  if space.Costs.IsSome && (Array.filter isSingle quotes).Length >= point.Length then
                      $"The quotes fix every parameter of the %s{family.Kind} method, so its house-view is not used." ]
            let rule (context: PricingContext) : Result<Estimate, Problem> =
                valueAt context point
                |> Result.map (fun found ->
                    { found with
                        Influence = lazy (influence context found.Influence.Value)
                        Warnings = found.Warnings @ warnings })
            let calibration =
                { Parameters = List.ofArray (parameters space point)
                  RepricingErrors = [ for i in 0 .. quotes.Length - 1 -> quotes[i].Name, misses[i] ]
                  RelativeEntropy = None
                  EffectiveSampleSize = None }
            return rule, Some calibration
        }

    let method (family: Family) (source: Parameters) : Result<Method, Problem> =
        match source with
        | Given values ->
            family.Check values
            |> Result.map (fun () -> Method.ofRule family.Kind (family.Rule(Array.ofList values)))
        | Implied [] ->
            Error(InvalidInput("calibrate-to", "it lists no quote", "name at least one contract with a market price"))
        | Implied quotes ->
            checkQuotes quotes
            |> Result.map (fun () -> { Kind = family.Kind; Quotes = quotes; Agreed = None; Prepare = calibrate family })

    /// A family with one parameter, which lies between the limits. `unit` is a large value of it, but not a wild one.
    let single (kind: string) (key: string) (low: float, high: float) (unit: float) (rule: float -> Rule) : Family =
        { Kind = kind
          Check =
            function
            | [ value ] -> (if high < 1.0 then Check.fraction else Check.between) key low high value
            | values -> Error(InvalidInput(key, $"%d{values.Length} values are given", "give one"))
          Rule = fun values -> rule values[0]
          Space = fun _ _ -> Ok { Directions = [| [| unit |] |]; Limits = (low / unit, high / unit); Costs = None }
          LeastSquares = false }

    /// Checks a list of prices of risk.
    let checkPrices (values: float list) : Result<unit, Problem> =
        result {
            do! Check.that (not values.IsEmpty) "prices-of-risk" "the list is empty" "give one for each index"
            return! Check.all (Check.finite "prices-of-risk") values
        }
