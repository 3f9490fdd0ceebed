namespace Longevity;

/// <summary>
/// Why a book's best estimate changed between two valuations. The opening value and the five parts add up to the
/// closing value.
/// </summary>
public sealed record Movement
{
    private readonly Core.Movement value;

    internal Movement(Core.Movement value) => this.value = value;

    /// <summary>The projection's name in the later study.</summary>
    public string Projection => value.Projection;

    /// <summary>The earlier study's projection that it is compared with.</summary>
    public string EarlierProjection => value.EarlierProjection;

    /// <summary>The earlier best estimate.</summary>
    public double Opening => value.Opening;

    /// <summary>What it earned at the earlier curve's forward rates.</summary>
    public double Interest => value.Interest;

    /// <summary>The pensions that were expected to be paid, as a negative amount.</summary>
    public double Payments => value.Payments;

    /// <summary>
    /// The effect of the members who died, less that of the deaths expected. It is positive if too few died.
    /// </summary>
    public double Deaths => value.Deaths;

    /// <summary>
    /// The rest of the difference between the two books on the earlier basis: new members, spouses who were not as
    /// assumed, increases that were not as expected, and corrections.
    /// </summary>
    public double DataChanges => value.DataChanges;

    /// <summary>
    /// The later book on the later mortality, interest, inflation and rules of increase, less on the earlier.
    /// </summary>
    public double BasisChange => value.BasisChange;

    /// <summary>The later best estimate.</summary>
    public double Closing => value.Closing;

    /// <summary>The members of the earlier book who are not in the later one.</summary>
    public double ActualDeaths => value.ActualDeaths;

    /// <summary>The deaths that the earlier basis expected.</summary>
    public double ExpectedDeaths => value.ExpectedDeaths;

    /// <summary>Signs that the later book is not the earlier one brought up to date.</summary>
    public IReadOnlyList<string> Warnings => value.Warnings.Freeze();
}
