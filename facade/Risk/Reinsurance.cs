namespace Longevity;

/// <summary>A buy-in or a buy-out.</summary>
public sealed record Transfer
{
    private readonly Core.Transfer value;

    internal Transfer(Core.Transfer value) => this.value = value;

    /// <summary>What is paid: the covered best estimate, the method's risk premium and the expenses.</summary>
    public double Premium => value.Premium;

    /// <summary>The balance sheet without it.</summary>
    public BalanceSheet Before => new(value.Before);

    /// <summary>The balance sheet with it.</summary>
    public BalanceSheet After => new(value.After);
}

/// <summary>The holder's balance sheet, with capital by the standard formula.</summary>
public sealed record BalanceSheet
{
    private readonly Core.BalanceSheet value;

    internal BalanceSheet(Core.BalanceSheet value) => this.value = value;

    /// <summary>The invested assets.</summary>
    public double Assets => value.Assets;

    /// <summary>The best estimate of what a buy-in policy will pay.</summary>
    public double Policy => value.Policy;

    /// <summary>The best estimate of the pensions that the holder still owes.</summary>
    public double Liabilities => value.Liabilities;

    /// <summary>The risk margin on the risk that it keeps.</summary>
    public double RiskMargin => value.RiskMargin;

    /// <summary>Assets and policy, less liabilities and risk margin.</summary>
    public double OwnFunds => value.OwnFunds;

    /// <summary>The capital required now.</summary>
    public double Scr => value.Scr;
}

/// <summary>
/// How a sidecar turns out. Its fund earns the discount curve, and investors take what is left at the end of the term.
/// </summary>
public sealed record SidecarOutcome
{
    private readonly Core.SidecarOutcome value;

    internal SidecarOutcome(Core.SidecarOutcome value, double chanceBelowRiskFree) =>
        (this.value, ChanceBelowRiskFree) = (value, chanceBelowRiskFree);

    /// <summary>What the reinsurer pays it: the method's price of its share of the payments within the term.</summary>
    public double Premium => value.Premium;

    /// <summary>The investors' yearly return on the mean of what they take.</summary>
    public double ExpectedReturn => value.ExpectedReturn;

    /// <summary>Their yearly return at the levels 0.5%, 5%, 50%, 95% and 99.5%, each with its level.</summary>
    public IReadOnlyList<(double Level, double Value)> ReturnQuantiles =>
        value.ReturnQuantiles.Select(pair => pair.ToValueTuple()).Freeze();

    /// <summary>The distribution of that return.</summary>
    public Histogram Returns => new(value.Returns);

    /// <summary>The chance that they take less than they put in.</summary>
    public double ChanceOfLoss => value.ChanceOfLoss;

    /// <summary>The chance that they earn less than the discount curve would have paid them.</summary>
    public double ChanceBelowRiskFree { get; }

    /// <summary>The chance that the fund runs out, so that later payments fall back on the reinsurer.</summary>
    public double ChanceOfExhaustion => value.ChanceOfExhaustion;

    /// <summary>The expected present value of the payments that stay with the reinsurer.</summary>
    public double Retained => value.Retained;

    /// <summary>Their standard deviation.</summary>
    public double RetainedDeviation => value.RetainedDeviation;

    /// <summary>That standard deviation without the sidecar.</summary>
    public double GrossDeviation => value.GrossDeviation;
}
