namespace Longevity.Core

open System

/// What a price rests on, apart from the contract and the method. It is immutable, and safe to share between threads.
[<NoEquality; NoComparison>]
type Pricer =
    {
        /// Future mortality.
        Projection: Projection
        /// Discount factors from the valuation date.
        Curve: DiscountCurve
        /// The valuation date. None is 1 January after the projection's last data or base year.
        Date: DateOnly option
        /// The scenarios, where a price is simulated.
        Simulation: Simulation
    }

/// A pricer whose valuation time and threads have been resolved.
[<NoEquality; NoComparison>]
type internal Market =
    {
        Pricer: Pricer
        Work: Work
        /// The valuation date in calendar time.
        Now: float
        /// The paths that were asked for. A projection on given paths uses those instead.
        AskedPaths: int
    }

    member market.Projection: Projection = market.Pricer.Projection
    member market.Simulation: Simulation = market.Pricer.Simulation

    /// The valuation year.
    member market.Year: int = int market.Now

module internal Market =
    let create (work: Work) (pricer: Pricer) : Result<Market, Problem> =
        let now =
            match pricer.Date with
            | Some date -> YearsOfAge.calendarTime date
            | None -> float (pricer.Projection.LastYear + 1)
        result {
            do! Simulation.check pricer.Simulation
            do! Check.year "date" (int now)
            let simulation = Projection.simulationOf pricer.Simulation pricer.Projection
            let projection = Projection.valuedIn work simulation (int now) pricer.Projection
            let used = { pricer with Projection = projection; Simulation = simulation }
            return { Pricer = used; Work = work; Now = now; AskedPaths = pricer.Simulation.Paths }
        }

    let under (projection: Projection) (market: Market) : Market = { market with Market.Pricer.Projection = projection }

    /// The market as it is seen by pensions whose lives are followed from a calendar time.
    let forPensions (from: float) (market: Market) : Market =
        under (Projection.forPensions from market.Now market.Projection) market

    /// Fixes the terms that a contract takes from the projection and the date.
    let settle (market: Market) (contract: Contract) : Result<ResolvedContract, Problem> =
        contract.Settle
            { Now = market.Now
              Survival = Projection.survival market.Work market.Simulation market.Projection
              TableRatios = MortalityBasis.ratios market.Projection }

    /// The discount factor of each payment; zero for one that is already made.
    let discounts (market: Market) (terms: ResolvedContract) : float[] =
        terms.Dates
        |> Array.map (fun date ->
            let term = date - market.Now
            if term > 1e-9 || (terms.InAdvance && term > -1e-9) then
                DiscountCurve.factor market.Pricer.Curve (max term 0.0)
            else
                0.0)
