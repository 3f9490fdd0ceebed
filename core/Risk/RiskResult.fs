namespace Longevity.Core

open System

/// A book, its capital and the ways to hedge it, under one or more projections. Each has a name of its own.
[<NoEquality; NoComparison>]
type RiskStudy =
    {
        /// The pensions, with ages as at the valuation date.
        Book: Book
        /// The projections.
        Projections: (string * Projection) list
        /// The hedges.
        Hedges: (string * Hedge) list
        /// Discount factors from the valuation date.
        Curve: DiscountCurve
        /// The valuation date. None is 1 January after the latest data or base year of the projections.
        Date: DateOnly option
        /// The scenarios: at most 250,000.
        Simulation: Simulation
        /// The rules for the cost of capital.
        Regime: Regime
        /// Whether individual deaths are random.
        SamplingRisk: bool
        /// The holder's assets. None is just enough for the best estimate, the risk margin and the capital.
        Assets: float option
        /// Interest rates that move with mortality. None leaves them independent.
        ShortRate: ShortRate option
    }

/// The unhedged book under one projection.
type BookRisk =
    {
        /// The projection's name.
        Projection: string
        /// The whole book.
        Total: BookValue
        /// Each group, where the book names any.
        ByGroup: BookValue list
        /// The distribution of the whole book's present value.
        Distribution: Histogram
        /// SCR(t): the capital required after t years, from t = 0, in the money of that date.
        Capital: ByCapital<float list>
        /// The risk margin under the study's regime.
        RiskMargin: ByCapital<float>
        /// The risk margin under each regime.
        RiskMargins: (Regime * ByCapital<float>) list
    }

/// A swap within a hedge.
type SwapOutcome =
    {
        /// The contract's name; empty for an indemnity swap.
        Swap: string
        /// The mark-to-market at the start of each year.
        Marks: MarkToMarket list
        /// The most that the hedger may have to post as collateral in any one year, at 99.5%.
        HedgerCollateral: float
        /// The most that the provider may have to post.
        ProviderCollateral: float
        /// What the covariance with interest rates adds to the floating leg's present value. None where the
        /// projection has no index for the short rate to move with.
        CovarianceTerm: float option
    }

/// A sized hedge, with its notionals kept, under another projection.
type CrossCheck =
    {
        /// The other projection's name.
        Under: string
        /// One less the ratio of the hedged variance to the unhedged one there.
        VarianceReduction: float option
        /// Its effectiveness there.
        Effectiveness: ByCapital<Effectiveness>
    }

/// What a hedge costs and does. A ratio is None where its denominator is zero.
type HedgeOutcome =
    {
        /// The present value of what the hedger agreed to pay, less the best estimate of what it receives. Where no
        /// price was agreed, it is the method's risk premium, and any expenses.
        Cost: float
        /// One less the ratio of the variance of the hedged present value to that of the unhedged one.
        VarianceReduction: float option
        /// The share of the risk that is removed.
        Effectiveness: ByCapital<Effectiveness>
        /// The fall in the capital required now.
        CapitalFreed: ByCapital<float>
        /// The fall in the present cost of capital (Kunaver, 2023, equation 68).
        CapitalRelief: ByCapital<float>
        /// That relief less the cost, over the unhedged cost of capital (equations 67 and 69).
        CapitalEfficiency: ByCapital<float option>
        /// Whether no other hedge is as good by both effectiveness (on the standard deviation) and capital
        /// efficiency, and better by one. A hedge that adds risk is never unbeaten.
        Unbeaten: ByCapital<bool>
        /// Each contract's name and notional. A negative notional takes the other side.
        Notionals: (string * float) list
        /// The effectiveness (standard deviation, standard formula) that contracts lose because the book's population
        /// is not the index's. None where the projection makes no such difference.
        BasisLoss: float option
        /// For a sized hedge, how it does under each other projection.
        CrossChecks: CrossCheck list
        /// Its swaps.
        Swaps: SwapOutcome list
        /// For a buy-in, a buy-out or a sidecar, the premium and the balance sheets.
        Transfer: Transfer option
        /// For a sidecar, how it turns out.
        Sidecar: SidecarOutcome option
    }

/// One hedge under one projection.
type HedgeRow =
    {
        /// The projection's name.
        Projection: string
        /// The hedge's name.
        Hedge: string
        /// The result; or why the hedge is unavailable here, or its method's calibration failed.
        Outcome: Result<HedgeOutcome, Problem>
    }

/// What a risk study found.
type RiskResult =
    {
        /// The valuation date.
        Date: DateOnly
        /// One for each projection.
        Books: BookRisk list
        /// By projection, then hedge.
        Hedges: HedgeRow list
        /// What a user should know.
        Warnings: string list
    }
