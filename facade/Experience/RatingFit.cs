using Microsoft.FSharp.Collections;

namespace Longevity;

/// <summary>One level of a factor, or a part of the baseline, as it was fitted.</summary>
public sealed record RatingTerm
{
    private readonly Core.RatingTerm value;

    internal RatingTerm(Core.RatingTerm value) => this.value = value;

    /// <summary>The factor's name, or <c>baseline</c>.</summary>
    public string Factor => value.Factor;

    /// <summary>
    /// The level. A table's baseline has each sex, or <c>all</c> where sex is a factor. Gompertz's has
    /// <c>intercept</c>, the logarithm of the force at age 0, and <c>age</c>, its slope.
    /// </summary>
    public string Level => value.Level;

    /// <summary>The estimate, before any blend; null for a reference level.</summary>
    public double? Coefficient => value.Coefficient.ToNullable();

    /// <summary>Its standard error; by amounts, the sandwich one.</summary>
    public double? StandardError => value.StandardError.ToNullable();

    /// <summary>The exponential of the coefficient; 1 for a reference level.</summary>
    public double Multiplier => value.Multiplier;

    /// <summary>The multiplier's 95% interval.</summary>
    public Interval? Interval => value.Interval is { } found ? new(found.Value) : null;

    /// <summary>The multiplier after the blend by credibility; null if none was asked for.</summary>
    public double? BlendedMultiplier => value.BlendedMultiplier.ToNullable();
}

/// <summary>The likelihood-ratio test of leaving one factor out.</summary>
public sealed record FactorTest
{
    private readonly Core.FactorTest value;

    internal FactorTest(Core.FactorTest value) => this.value = value;

    /// <summary>The factor's name.</summary>
    public string Factor => value.Factor;

    /// <summary>Twice the fall in the log-likelihood. By amounts it is divided by the mean design effect.</summary>
    public double Statistic => value.Statistic;

    /// <summary>The coefficients that the factor has.</summary>
    public int DegreesOfFreedom => value.DegreesOfFreedom;

    /// <summary>The chance of so large a statistic if the factor had no effect.</summary>
    public double PValue => value.PValue;
}

/// <summary>
/// Rating factors, fitted to member records. A life's force is the baseline's times exp(b·x), where x is its design
/// vector.
/// </summary>
/// <remarks>It is immutable, and gives the same results when many threads use it at once.</remarks>
public sealed class RatingFit
{
    internal RatingFit(Core.RatingFit value) => Value = value;

    /// <summary>The factors other than sex and amount, in the order in which a life gives their values.</summary>
    public IReadOnlyList<RatingFactor> Factors =>
        Core.RatingFitModule.factors(Value).Select(RatingFactor.From).Freeze();

    /// <summary>The baseline's terms, and then every level of every factor.</summary>
    public IReadOnlyList<RatingTerm> Terms => Value.Terms.Select(term => new RatingTerm(term)).Freeze();

    /// <summary>A test of each factor that has a coefficient.</summary>
    public IReadOnlyList<FactorTest> Tests => Value.Tests.Select(test => new FactorTest(test)).Freeze();

    /// <summary>The coefficients b, after any blend by credibility.</summary>
    public IReadOnlyList<double> Coefficients => Core.RatingFitModule.coefficients(Value).Freeze();

    /// <summary>Their covariance by rows, after any blend by credibility.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Covariance =>
        Core.RatingFitModule.covariance(Value).Select(row => row.Freeze()).Freeze();

    /// <summary>
    /// The sum of ln μ at the deaths, less the integral of μ. By amounts, each life is weighted by its amount over the
    /// mean amount of the deaths.
    /// </summary>
    public double LogLikelihood => Value.LogLikelihood;

    /// <summary>Akaike's criterion, where lower is better. By amounts it has the penalty of Takeuchi (1976).</summary>
    public double Aic => Value.Aic;

    /// <summary>The slope of ln μ on age under Gompertz's law, whose baseline is exp(slope × age); else null.</summary>
    public double? Slope => Value.Slope.ToNullable();

    /// <summary>What a user should know about the table that it is on.</summary>
    public IReadOnlyList<string> Warnings => Value.Warnings.Freeze();

    internal Core.RatingFit Value { get; }

    /// <summary>A life's design vector x.</summary>
    /// <param name="sex">Its sex.</param>
    /// <param name="amount">Its yearly pension, which matters only where that is a factor.</param>
    /// <param name="values">Its value of each of <see cref="Factors"/>.</param>
    /// <exception cref="InvalidInputException">The records lack its level. The argument is that factor.</exception>
    public IReadOnlyList<double> Design(Sex sex, double amount, params IEnumerable<FactorValue> values) =>
        Core.RatingFitModule.design(sex.ToCore(), amount, ToCore(values), Value).OrThrow().Freeze();

    /// <summary>A life's multiplier on the baseline's force, exp(b·x).</summary>
    /// <inheritdoc cref="Design"/>
    public double Multiplier(Sex sex, double amount, params IEnumerable<FactorValue> values) =>
        Core.RatingFitModule.multiplier(sex.ToCore(), amount, ToCore(values), Value).OrThrow();

    private static FSharpList<Core.FactorValue> ToCore(IEnumerable<FactorValue> values) =>
        ListModule.OfSeq(Bridge.NoNulls(values).Select(each => each.Value));
}
