namespace Longevity;

/// <summary>What one life has in a rating factor: a category's level, or a number for a banded factor.</summary>
public sealed record FactorValue
{
    private FactorValue(Core.FactorValue value) => Value = value;

    internal Core.FactorValue Value { get; }

    /// <summary>A category's level. Names that differ only in letter case or spacing are the same.</summary>
    public static implicit operator FactorValue(string level) => new(Core.FactorValue.NewLevel(Bridge.NotNull(level)));

    /// <summary>A number, for a factor that is cut into bands.</summary>
    public static implicit operator FactorValue(double number) => new(Core.FactorValue.NewNumber(number));
}

/// <summary>An unbroken time for which one life was observed. It is checked when it joins member records.</summary>
public sealed record Spell
{
    private readonly Core.Spell value;

    private Spell(Core.Spell value) => this.value = value;

    /// <summary>Spells of one id belong to one life, and may not overlap. Null is a life with no other spell.</summary>
    public string? Id { get; init; }

    /// <summary>The yearly pension. Either every spell has one, or none.</summary>
    public double? Amount { get; init; }

    /// <summary>The life's group, where a basis has a table for it.</summary>
    public string? Group { get; init; }

    /// <summary>A value for each of the observation's factors other than sex and amount, in their order.</summary>
    public IReadOnlyList<FactorValue> Factors { get; init => field = Bridge.NoNulls(value); } = [];

    /// <summary>From the start of the day of entry to that of the day of exit. 31 December ends its year.</summary>
    /// <param name="sex">The life's sex.</param>
    /// <param name="born">The date of birth.</param>
    /// <param name="entry">Null for the start of the period.</param>
    /// <param name="exit">Null for the end of the period.</param>
    /// <param name="died">Whether the exit is a death.</param>
    public static Spell FromDates(Sex sex, DateOnly born, DateOnly? entry, DateOnly? exit, bool died) =>
        new(Core.SpellModule.ofDates(sex.ToCore(), born, entry.ToOption(), exit.ToOption(), died));

    /// <summary>From one exact age to another.</summary>
    /// <param name="sex">The life's sex.</param>
    /// <param name="born">
    /// The calendar time of the birth, such as 1950.5. It may be null where there is no period, no weight and no table
    /// that improves.
    /// </param>
    /// <param name="entry">The age at entry.</param>
    /// <param name="exit">The age at exit.</param>
    /// <param name="died">Whether the exit is a death.</param>
    public static Spell FromAges(Sex sex, double? born, double entry, double exit, bool died) =>
        new(Core.SpellModule.ofAges(sex.ToCore(), born.ToOption(), entry, exit, died));

    internal Core.Spell ToCore() => new(
        0, Id ?? "", value.Sex, value.Timing, value.Died, Amount.ToOption(), Group ?? "",
        [.. Factors.Select(each => each.Value)]);
}
