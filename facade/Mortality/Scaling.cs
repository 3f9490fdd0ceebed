namespace Longevity;

/// <summary>A standard table, scaled to a scheme's own experience.</summary>
public sealed class Scaling
{
    private readonly Core.Scaling value;

    internal Scaling(Core.Scaling value, LifeTable standard)
    {
        this.value = value;
        Scaled = new(value.Scaled) { Sex = standard.Sex, Warnings = standard.Warnings, Source = standard.Source };
    }

    /// <summary>
    /// The table with every central rate multiplied by the ratio, so that it expects the actual deaths.
    /// </summary>
    public LifeTable Scaled { get; }

    /// <summary>The deaths, with the years' weights.</summary>
    public double Actual => value.Actual;

    /// <summary>The deaths that the standard table expects: exposure times its central rates.</summary>
    public double Expected => value.Expected;

    /// <summary>Actual over expected.</summary>
    public double Ratio => value.Ratio;

    /// <summary>The ratio's exact 95% Poisson interval. It holds for counts of lives, not for amounts.</summary>
    public Interval Interval => new(value.Interval);
}
