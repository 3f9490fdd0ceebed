namespace Longevity.Core

open System

/// A contract's price by one method. Values are present values to the longevity hedger.
type Valuation =
    {
        /// The figure that the market quotes: a fixed rate, a premium or a present value.
        Price: float
        /// The same figure with no premium.
        BestEstimate: float
        /// What the hedger pays above the best estimate.
        RiskPremium: float
        /// The contract as written: zero at par, and for a contract with no fixed leg the value of its payments.
        Value: float
        /// The size of the fixed leg, as written or at par; zero if there is none.
        FixedLeg: float
        /// The size of the floating leg, with the method's premium. For a layered bond it is the insurer's premium.
        FloatingLeg: float
        /// The standard error of the price from simulation; zero if it is exact.
        StandardError: float
        /// What a user should know about this price.
        Warnings: string list
    }

/// One payment date. Amounts are positive where the hedger receives them.
type CashFlow =
    {
        /// The date, to the nearest day.
        Date: DateOnly
        /// Years from the valuation date.
        Time: float
        /// The value now of 1 paid then.
        DiscountFactor: float
        /// The expected floating payment under the method.
        Floating: float
        /// The fixed payment.
        Fixed: float
        /// The value now of the two together.
        PresentValue: float
    }

/// What stands behind a price. The discounted cash flows and the loading add up to the contract's value.
type Explanation =
    {
        /// The payments still to come.
        CashFlows: CashFlow list
        /// The present value that the method charges on top of its expected payments.
        Loading: float
    }

/// Prices contracts.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Pricer =
    /// A pricer with the default date and simulation.
    let create (projection: Projection) (curve: DiscountCurve) : Pricer =
        { Projection = projection; Curve = curve; Date = None; Simulation = Simulation.defaults }

    let internal finitePrice (context: PricingContext) (estimate: Estimate) : Result<float, Problem> =
        let price = PricingContext.price context estimate.Value
        if Double.IsFinite price then
            Ok price
        else
            let cause = "its payments are not finite numbers on these rates, or its fixed leg is worth nothing"
            Error(InvalidInput("contract", cause, "check its terms, and for rates of zero at its ages"))

    let private fixedValue (context: PricingContext) (estimate: Estimate) (price: float) : float =
        match context.Terms.Quotation with
        | FixedRate(_, None)
        | Premium(_, None) -> estimate.Value
        | _ -> Matrix.dot (PricingContext.fixedFlows context.Terms price) context.Discounts

    let internal cautions (context: PricingContext) : string list =
        let market, terms = context.Market, context.Terms
        let hindsight =
            terms.Cells
            |> Array.filter (fun cell -> cell.Year >= market.Year && (market.Projection.Observed cell).IsSome)
        [ yield! terms.Assumed
          if market.Projection.LevelRisk > 0.0 && terms.Cells[0].Population.IsIndex then
              "Level risk belongs to a book's own lives, so it is not used for a contract on the index."
          if market.Projection.Basis |> Option.exists _.Ratings.IsSome && terms.Cells[0].Population.IsIndex then
              "The fit to a scheme's experience belongs to a book's own lives, so a contract has the table's rates."
          if market.AskedPaths <> market.Simulation.Paths && market.AskedPaths <> Simulation.defaults.Paths then
              $"The scenarios have %d{market.Simulation.Paths} paths, which are all used, so paths = \
                %d{market.AskedPaths} is not used."
          if terms.Payoff = Payoff.Option && not market.Projection.Stochastic then
              $"A %s{market.Projection.Model} has one path, so an option has only its intrinsic value there."
          if hindsight.Length > 0 then
              $"The data runs past the valuation date, and its years up to %d{(hindsight |> Array.maxBy _.Year).Year} \
                have their observed rates."
          if terms.StruckOnBestEstimate && terms.Cells[0].Year < market.Year then
              let cure =
                  if terms.Payoff = Payoff.Layer then
                      "Settle the bond on the projection that it was issued on."
                  else
                      "Give the fixed-leg that was agreed."
              $"A contract that began in %d{terms.Cells[0].Year} is struck on today's best estimate, which erases its \
                gain or loss so far. %s{cure}" ]

    let internal valuation (context: PricingContext) (estimate: Estimate) : Result<Valuation, Problem> =
        result {
            let! price = finitePrice context estimate
            do! Calibrator.checkStandardError estimate
            let best = estimate.Baseline |> Option.defaultWith (fun () -> context.BestEstimate.Value)
            let fixedLeg, influence = fixedValue context estimate price, estimate.Influence.Value
            let error =
                if influence.Length = 0 then 0.0 else sqrt (Matrix.dot influence influence) / float influence.Length
            do! finitePrice context { estimate with Value = best + error } |> Result.map ignore
            return
                { Price = price
                  BestEstimate = PricingContext.price context best
                  RiskPremium = estimate.Value - best
                  Value = estimate.Value - fixedLeg
                  FixedLeg = abs fixedLeg
                  FloatingLeg = abs estimate.Value
                  StandardError = abs (snd (PricingContext.quoting context)) * error
                  Warnings = List.distinct (estimate.Warnings @ cautions context) }
        }

    /// A payment in arrears at the end of a day is dated that day; one in advance is dated the day that then starts.
    let private dateOf (inAdvance: bool) (time: float) : DateOnly =
        let year = int (time + 1e-9)
        let days = (time - float year) * (if DateTime.IsLeapYear year then 366.0 else 365.0)
        DateOnly(year, 1, 1).AddDays(int (Math.Round days) - (if inAdvance then 0 else 1))

    let internal explanation (context: PricingContext) (estimate: Estimate) : Explanation =
        let terms, floating = context.Terms, estimate.Flows.Value
        let paid = PricingContext.fixedFlows terms (PricingContext.price context estimate.Value)
        let flows =
            [ for k in 0 .. floating.Length - 1 do
                  if context.Discounts[k] > 0.0 then
                      { Date = dateOf terms.InAdvance terms.Dates[k]
                        Time = terms.Dates[k] - context.Market.Now
                        DiscountFactor = context.Discounts[k]
                        Floating = floating[k]
                        Fixed = 0.0 - paid[k]
                        PresentValue = context.Discounts[k] * (floating[k] - paid[k]) } ]
        let needed = flows |> List.tryFindIndexBack (fun flow -> flow.Floating <> 0.0 || flow.Fixed <> 0.0)
        let loading = estimate.Value - Matrix.dot floating context.Discounts
        { CashFlows = flows[.. defaultArg needed (flows.Length - 1)]
          Loading = if abs loading <= 1e-9 * abs estimate.Value then 0.0 else loading }

    let private estimate
        (work: Work)
        (method: Method)
        (contract: Contract)
        (pricer: Pricer)
        : Result<PricingContext * Estimate, Problem> =
        result {
            let! market = Market.create work pricer
            let! context = PricingContext.ofContract market contract
            let! rule, _ = Method.prepare market method
            let! estimate = rule context
            let! _ = finitePrice context estimate
            return context, estimate
        }

    /// The price of a contract by a method, which is first calibrated if it has quotes.
    let price (work: Work) (method: Method) (contract: Contract) (pricer: Pricer) : Result<Valuation, Problem> =
        estimate work method contract pricer
        |> Result.bind (fun (context, found) -> valuation context found)

    /// The dated cash flows behind that price.
    let explain (work: Work) (method: Method) (contract: Contract) (pricer: Pricer) : Result<Explanation, Problem> =
        estimate work method contract pricer
        |> Result.map (fun (context, found) -> explanation context found)

    /// The distribution of the contract's realised figure, in the unit of its price and on the same bins: in the real
    /// world, and under the method if that is an expectation on other scenarios or weights.
    let distribution
        (work: Work)
        (method: Method)
        (contract: Contract)
        (pricer: Pricer)
        : Result<Histogram * Histogram option, Problem> =
        result {
            let! context, found = estimate work method contract pricer
            do! PricingContext.needScenarios "distribution" context.Market
            let offset, slope = PricingContext.quoting context
            let figures = Array.map (fun value -> offset + slope * value)
            let real = figures context.Scenarios
            let priced = found.Measure |> Option.map (fun measure -> figures (fst measure.Value), snd measure.Value)
            let span = Sample.interval 0.9995 (Array.concat (real :: List.map fst (Option.toList priced)))
            return
                Sample.histogram span None real,
                priced |> Option.map (fun (values, weights) -> Sample.histogram span weights values)
        }

    /// What a method's quotes imply on this projection. None for a method that is not calibrated.
    let calibrate (work: Work) (method: Method) (pricer: Pricer) : Result<Calibration option, Problem> =
        Market.create work pricer
        |> Result.bind (fun market -> Method.prepare market method)
        |> Result.map snd

    /// The contract with the terms that it takes from this projection and date fixed for good, such as a swap's
    /// default fixed leg. Use it to value one trade under other projections or at later dates.
    let settle (work: Work) (contract: Contract) (pricer: Pricer) : Result<Contract, Problem> =
        Market.create work pricer
        |> Result.bind (fun market -> Market.settle market contract)
        |> Result.map (fun terms -> Contract.resolvedAs { terms with StruckOnBestEstimate = false } contract)
