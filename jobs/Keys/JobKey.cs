namespace Longevity.Jobs;

/// <summary>
/// The one description of a key in a job: its name, its type, its default and its meaning. A key is required unless it
/// is given a default with <see cref="JobKey{T}.Or"/>, or is made <c>Optional</c>.
/// </summary>
public abstract class JobKey
{
    private protected JobKey(string name, string meaning, KeyType type)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(meaning);
        (Name, Meaning, Type) = (name, meaning, type);
    }

    /// <summary>The key as a job spells it: lower-case words with hyphens between them.</summary>
    public string Name { get; }

    /// <summary>What it means, in a sentence, as the JSON Schema gives it.</summary>
    public string Meaning { get; }

    internal KeyType Type { get; }

    internal bool IsRequired { get; private protected init; } = true;

    /// <summary>The default as a job would write it; null if there is no such value.</summary>
    internal abstract object? WrittenDefault { get; }

    /// <summary>What happens without the key, where that is no one value, as in "the valuation year".</summary>
    internal string? DefaultInWords { get; private protected init; }

    /// <summary>A finite number. A rate is a fraction.</summary>
    /// <param name="name">The key as a job spells it.</param>
    /// <param name="meaning">What it means, in a sentence.</param>
    public static JobKey<double> Number(string name, string meaning) =>
        new(name, meaning, KeyType.Number, entry => entry.Number());

    /// <summary>A list of finite numbers, or one alone.</summary>
    /// <inheritdoc cref="Number"/>
    public static JobKey<IReadOnlyList<double>> Numbers(string name, string meaning) =>
        new(name, meaning, KeyType.OneOrMore(KeyType.Number), entry => entry.Numbers());

    /// <summary>A whole number.</summary>
    /// <inheritdoc cref="Number"/>
    public static JobKey<int> Whole(string name, string meaning) =>
        new(name, meaning, KeyType.Whole, entry => entry.Whole());

    /// <summary>True or false.</summary>
    /// <inheritdoc cref="Number"/>
    public static JobKey<bool> Flag(string name, string meaning) =>
        new(name, meaning, KeyType.Flag, entry => entry.Flag());

    /// <summary>Text in quotes, or a whole number that is taken as text.</summary>
    /// <inheritdoc cref="Number"/>
    public static JobKey<string> Text(string name, string meaning) =>
        new(name, meaning, KeyType.Label, entry => entry.Text());

    /// <summary>
    /// A file, named from the job's folder. The value is the path to open, and the results list the file's hash.
    /// </summary>
    /// <inheritdoc cref="Number"/>
    public static JobKey<string> File(string name, string meaning) =>
        new(name, meaning, KeyType.File, entry => entry.File());

    /// <summary>One age, or a range such as "60-89".</summary>
    /// <inheritdoc cref="Number"/>
    public static JobKey<AgeRange> Ages(string name, string meaning) =>
        new(name, meaning, KeyType.Range, entry => entry.Ages()) { Write = ages => ages.ToString() };

    /// <summary>One year, or a range such as "1961-2019".</summary>
    /// <inheritdoc cref="Number"/>
    public static JobKey<YearRange> Years(string name, string meaning) =>
        new(name, meaning, KeyType.Range, entry => entry.Years()) { Write = years => years.ToString() };

    /// <summary>A date with the year first.</summary>
    /// <inheritdoc cref="Number"/>
    public static JobKey<DateOnly> Date(string name, string meaning) =>
        new(name, meaning, KeyType.Date, entry => entry.Date()) { Write = date => date.ToString("O") };

    /// <summary>A member of an enumeration, in lower case with hyphens: <c>one-year-rates</c>.</summary>
    /// <inheritdoc cref="Number"/>
    public static JobKey<T> Choice<T>(string name, string meaning)
        where T : struct, Enum =>
        new(name, meaning, MembersOf(typeof(T)), entry => (T)entry.Choice(Names.Members(typeof(T))))
        {
            Write = value => Names.Of(value),
        };

    /// <summary>
    /// The name of a projection that comes earlier in the job, for a projection that is built on another. Read it with
    /// <see cref="ProjectionInputs.Projection"/>.
    /// </summary>
    /// <inheritdoc cref="Number"/>
    public static JobKey<string> ProjectionName(string name, string meaning) =>
        new(name, meaning, KeyType.Label, entry => entry.Text()) { NamesProjection = true };

    internal static JobKey<T> Choice<T>(string name, string meaning, Func<IReadOnlyList<(string Name, T Value)>> all) =>
        new(name, meaning, new KeyType.Choice(() => all().Select(each => each.Name)), entry => entry.Choice(all()))
        {
            Write = value => all().First(each => Equals(each.Value, value)).Name,
        };

    internal static JobKey<double> Money(string name, string meaning) =>
        new(name, meaning, KeyType.Money, entry => entry.Number());

    internal static JobKey<IReadOnlyDictionary<int, double>> NumbersByWhole(string name, string meaning) =>
        new(name, meaning, KeyType.NumbersByNumber, entry => entry.NumbersByWhole());

    /// <summary>A value that its reader takes apart itself, since it has several forms or names a section.</summary>
    internal static JobKey<Entry> Unparsed(string name, string meaning, KeyType type) =>
        new(name, meaning, type, entry => entry);

    /// <summary>Reads the key, and refuses it if it is missing or of the wrong type.</summary>
    internal abstract void Check(JobSection section);

    private static KeyType.Choice MembersOf(Type enumeration) =>
        new(() => Names.Members(enumeration).Select(member => member.Name));
}

/// <summary>A key whose value is a <typeparamref name="T"/>. <see cref="JobSection.Get"/> reads it.</summary>
public sealed class JobKey<T> : JobKey
{
    internal JobKey(string name, string meaning, KeyType type, Func<Entry, T> read)
        : base(name, meaning, type) => Read = read;

    internal Func<Entry, T> Read { get; }

    /// <summary>The value without the key, unless it is required.</summary>
    internal T Default { get; private init; } = default!;

    /// <summary>Gives a value as a job would write it. Null leaves it as it is.</summary>
    internal Func<T, object>? Write { get; init; }

    internal bool NamesProjection { get; init; }

    internal override object? WrittenDefault =>
        IsRequired || Default is null ? null : Write?.Invoke(Default) ?? Default;

    /// <summary>The same key, which has this value if the job leaves it out.</summary>
    public JobKey<T> Or(T value) => new(Name, Meaning, Type, Read)
    {
        IsRequired = false,
        Default = value,
        Write = Write,
        NamesProjection = NamesProjection,
    };

    /// <summary>The same key with a nullable type, which is null if the job leaves it out.</summary>
    internal JobKey<TNullable> OrNull<TNullable>(Func<Entry, TNullable> read, string? byDefault) =>
        new(Name, Meaning, Type, read)
        {
            IsRequired = false,
            DefaultInWords = byDefault,
            NamesProjection = NamesProjection,
        };

    internal override void Check(JobSection section) => section.Get(this);
}

/// <summary>Makes the key of a number, a flag, a range, a date or a choice optional.</summary>
public static class OptionalValueKey
{
    /// <summary>The same key, which is null if the job leaves it out.</summary>
    /// <param name="key">A required key.</param>
    /// <param name="byDefault">What happens then, in a few words, such as "the valuation year".</param>
    public static JobKey<T?> Optional<T>(this JobKey<T> key, string? byDefault = null)
        where T : struct
    {
        ArgumentNullException.ThrowIfNull(key);
        return key.OrNull<T?>(entry => key.Read(entry), byDefault);
    }
}

/// <summary>Makes the key of a text, a file or a list optional.</summary>
public static class OptionalReferenceKey
{
    /// <inheritdoc cref="OptionalValueKey.Optional"/>
    public static JobKey<T?> Optional<T>(this JobKey<T> key, string? byDefault = null)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(key);
        return key.OrNull<T?>(key.Read, byDefault);
    }
}
