namespace Longevity.Core

/// A market price for a contract, in the figure that the contract is quoted by.
[<NoEquality; NoComparison>]
type Quote =
    {
        /// Names the quote in results and errors.
        Name: string
        /// What is quoted.
        Contract: Contract
        /// The lowest price that meets the quote.
        Bid: float
        /// The highest price that meets the quote. It equals the bid for a single price.
        Offer: float
    }

/// Where a method's parameters come from.
[<NoEquality; NoComparison>]
type Parameters =
    /// These values.
    | Given of float list
    /// The values that meet these quotes, found anew on each projection.
    | Implied of Quote list

/// What a calibration found.
type Calibration =
    {
        /// The method's parameters. For canonical valuation, the multiplier of each quote's price.
        Parameters: float list
        /// For each quote by name, how far the method's price lies above the offer (positive) or below the bid.
        RepricingErrors: (string * float) list
        /// For canonical valuation, the relative entropy of the weights.
        RelativeEntropy: float option
        /// For canonical valuation, how many equally likely scenarios the weights are worth.
        EffectiveSampleSize: float option
    }

/// Values what the hedger receives.
type internal Rule = PricingContext -> Result<Estimate, Problem>

/// A quote whose contract is settled.
[<NoEquality; NoComparison>]
type internal Quoted = { Quote: Quote; Context: PricingContext }

/// A rule for turning a contract and a projection into a price.
[<NoEquality; NoComparison>]
type Method =
    internal
        {
            Kind: string
            Quotes: Quote list
            /// A provider's own price for a cover, which stands in place of a rule.
            Agreed: AgreedPrice option
            /// The rule for one market, given its quotes.
            Prepare: Market -> Quoted[] -> Result<Rule * Calibration option, Problem>
        }

/// Makes quotes.
[<RequireQualifiedAccess>]
module Quote =
    /// A quote with one price.
    let at (name: string) (contract: Contract) (price: float) : Quote =
        { Name = name; Contract = contract; Bid = price; Offer = price }

    let internal check (quote: Quote) : Result<unit, Problem> =
        result {
            do! Check.finite "market-price" quote.Bid
            do! Check.finite "market-price" quote.Offer
            return!
                Check.that
                    (quote.Bid <= quote.Offer)
                    "market-price"
                    $"the bid for '%s{quote.Name}' is above its offer"
                    "put the lower figure first"
        }

    /// How far a price lies above the offer, or (negative) below the bid.
    let internal miss (quote: Quote) (price: float) : float = price - max quote.Bid (min quote.Offer price)

    let internal describe (quote: Quote) : string =
        if quote.Bid = quote.Offer then
            $"'%s{quote.Name}' at %.10g{quote.Bid}"
        else
            $"'%s{quote.Name}' at %.10g{quote.Bid} to %.10g{quote.Offer}"

/// The real-world expectation.
[<RequireQualifiedAccess>]
module Method =
    let internal ofRule (kind: string) (rule: Rule) : Method =
        { Kind = kind; Quotes = []; Agreed = None; Prepare = fun _ _ -> Ok(rule, None) }

    /// The method's name in a job file.
    let kind (method: Method) : string = method.Kind

    /// The real-world expectation, with no premium.
    let bestEstimate: Method = ofRule "best-estimate" (fun context -> Ok context.BestEstimate)

    /// Settles the quotes in a market.
    let internal quoted (market: Market) (method: Method) : Result<Quoted[], Problem> =
        method.Quotes
        |> traverse (fun quote ->
            PricingContext.ofContract market quote.Contract
            |> Result.map (fun context -> { Quote = quote; Context = context }))

    let internal prepare (market: Market) (method: Method) : Result<Rule * Calibration option, Problem> =
        quoted market method |> Result.bind (method.Prepare market)
