namespace Longevity.Core

/// The holder's balance sheet, with capital by the standard formula.
type BalanceSheet =
    {
        /// The invested assets.
        Assets: float
        /// The best estimate of what a buy-in policy will pay.
        Policy: float
        /// The best estimate of the pensions that the holder still owes.
        Liabilities: float
        /// The risk margin on the risk that it keeps.
        RiskMargin: float
        /// Assets and policy, less liabilities and risk margin.
        OwnFunds: float
        /// The capital required now.
        Scr: float
    }

/// A buy-in or a buy-out.
type Transfer =
    {
        /// What is paid: the covered best estimate, the method's risk premium and the expenses.
        Premium: float
        /// The balance sheet without it.
        Before: BalanceSheet
        /// The balance sheet with it.
        After: BalanceSheet
    }

/// How a sidecar turns out. Its fund earns the discount curve, and investors take what is left at the end of the term.
type SidecarOutcome =
    {
        /// What the reinsurer pays it: the method's price of its share of the payments within the term.
        Premium: float
        /// The investors' yearly return on the mean of what they take.
        ExpectedReturn: float
        /// Their yearly return at the levels 0.5%, 5%, 50%, 95% and 99.5%, each with its level.
        ReturnQuantiles: (float * float) list
        /// The distribution of that return.
        Returns: Histogram
        /// The chance that they take less than they put in.
        ChanceOfLoss: float
        /// The chance that the fund runs out, so that later payments fall back on the reinsurer.
        ChanceOfExhaustion: float
        /// The expected present value of the payments that stay with the reinsurer.
        Retained: float
        /// Their standard deviation.
        RetainedDeviation: float
        /// That standard deviation without the sidecar.
        GrossDeviation: float
    }

/// Buy-ins, buy-outs and sidecars (Kunaver, 2023, chapter 5). No counterparty defaults.
module internal Reinsurance =
    let sheet (assets: float) (policy: float) (liabilities: float) (margin: float, scr: float) : BalanceSheet =
        { Assets = assets
          Policy = policy
          Liabilities = liabilities
          RiskMargin = margin
          OwnFunds = assets + policy - liabilities - margin
          Scr = scr }

    /// `covered` is the best estimate of what is ceded, and `kept` the risk margin and capital that remain.
    let transfer
        (isBuyOut: bool)
        (before: BalanceSheet)
        (covered: float)
        (cost: float)
        (kept: float * float)
        : Transfer =
        let leaving = if isBuyOut then covered else 0.0
        { Premium = covered + cost
          Before = before
          After = sheet (before.Assets - covered - cost) (covered - leaving) (before.Liabilities - leaving) kept }

    /// On each path: the present value of the payments that stay with the reinsurer, and of those that the sidecar
    /// makes from a fund.
    let split (share: float) (sidecar: Sidecar) (fund: float) (byYear: float[][]) : float[] * float[] =
        let retained, paid = Array.zeroCreate<float> byYear[0].Length, Array.zeroCreate<float> byYear[0].Length
        for year in 0 .. byYear.Length - 1 do
            let payments = byYear[year]
            for path in 0 .. payments.Length - 1 do
                let covered = share * payments[path]
                let taken = if year < sidecar.Term then min (fund - paid[path]) (sidecar.Quota * covered) else 0.0
                retained[path] <- retained[path] + covered - taken
                paid[path] <- paid[path] + taken
        retained, paid

    /// How a sidecar turns out, and the chance that its investors earn less than the discount curve pays.
    let sidecar
        (curve: DiscountCurve)
        (share: float)
        (terms: Sidecar)
        (premium: float)
        (byYear: float[][])
        : SidecarOutcome * float =
        let fund = premium + terms.Limit
        let retained, paid = split share terms fund byYear
        let growth =
            paid
            |> Array.map (fun total ->
                max 0.0 (fund - total) / terms.Limit / DiscountCurve.factor curve (float terms.Term))
        let yearly (multiple: float) = multiple ** (1.0 / float terms.Term) - 1.0
        let returns = Array.map yearly growth
        let chance (holds: float -> bool) =
            growth |> Array.averageBy (fun multiple -> if holds multiple then 1.0 else 0.0)
        { Premium = premium
          ExpectedReturn = yearly (Sample.mean growth)
          ReturnQuantiles = Liability.quantiles returns
          Returns = Sample.histogram (Sample.interval 0.99 returns) None returns
          ChanceOfLoss = chance (fun multiple -> multiple < 1.0)
          ChanceOfExhaustion = chance (fun multiple -> multiple < 1e-9)
          Retained = Sample.mean retained
          RetainedDeviation = Sample.deviation retained
          GrossDeviation = Sample.deviation (Array.map2 (+) retained paid) },
        // The margin keeps rounding from counting as a shortfall where nothing is random.
        paid |> Array.averageBy (fun total -> if total > premium * (1.0 + 1e-9) then 1.0 else 0.0)
