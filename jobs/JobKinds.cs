namespace Longevity.Jobs;

/// <summary>What the price of a contract is, which decides how the results name and show it.</summary>
public enum QuotedAs
{
    /// <summary>A sum of money.</summary>
    PresentValue,

    /// <summary>A fraction, which is shown per cent.</summary>
    FixedRate,
}

/// <summary>
/// The kinds of contract, method and projection that a job may use. It is immutable: start from <see cref="BuiltIn"/>,
/// add your own, and give the result to <see cref="Job.Read"/>. Your functions may be called on several threads at
/// once. One that throws <see cref="InvalidInputException"/> with a key's name has its error given that key's line.
/// </summary>
public sealed class JobKinds
{
    private JobKinds(
        IReadOnlyList<ProjectionKind> projections, IReadOnlyList<ContractKind> contracts,
        IReadOnlyList<MethodKind> methods) => (Projections, Contracts, Methods) = (projections, contracts, methods);

    /// <summary>The kinds that the tool has.</summary>
    public static JobKinds BuiltIn { get; } = new(ProjectionKinds.All, ContractKinds.All, MethodKinds.All);

    internal IReadOnlyList<ProjectionKind> Projections { get; }

    internal IReadOnlyList<ContractKind> Contracts { get; }

    internal IReadOnlyList<MethodKind> Methods { get; }

    /// <summary>
    /// Adds a kind of <c>[[contract]]</c>. Like any other, it also takes <c>sex</c> and <c>market-price</c>.
    /// </summary>
    /// <param name="name">The <c>kind</c> that chooses it: lower-case words with hyphens between them.</param>
    /// <param name="meaning">What it is, in a sentence.</param>
    /// <param name="quotedAs">What its price is.</param>
    /// <param name="keys">Its own keys.</param>
    /// <param name="make">Makes the contract. A key that the job gives and this does not read is refused.</param>
    /// <exception cref="InvalidInputException">A name is taken, or is not lower-case words with hyphens.</exception>
    public JobKinds WithContract(
        string name, string meaning, QuotedAs quotedAs, IEnumerable<JobKey> keys, Func<JobSection, Contract> make)
    {
        ArgumentNullException.ThrowIfNull(make);
        var figure = quotedAs switch
        {
            QuotedAs.PresentValue => Figure.PresentValue,
            QuotedAs.FixedRate => Figure.FixedRate,
            _ => throw new ArgumentOutOfRangeException(nameof(quotedAs)),
        };
        var own = Checked(JobContracts.Type, name, meaning, keys);
        return new(Projections, [.. Contracts, new(name, meaning, figure, own, (given, _) => make(given))], Methods);
    }

    /// <summary>Adds a kind of <c>[[method]]</c> that is not calibrated.</summary>
    /// <param name="name">The <c>kind</c> that chooses it: lower-case words with hyphens between them.</param>
    /// <param name="meaning">What it is, in a sentence.</param>
    /// <param name="keys">Its own keys.</param>
    /// <param name="make">Makes the method. A key that the job gives and this does not read is refused.</param>
    /// <exception cref="InvalidInputException">A name is taken, or is not lower-case words with hyphens.</exception>
    public JobKinds WithMethod(
        string name, string meaning, IEnumerable<JobKey> keys, Func<JobSection, PricingMethod> make)
    {
        ArgumentNullException.ThrowIfNull(make);
        var own = Checked(JobMethods.Type, name, meaning, keys);
        return With(new(name, meaning, own, (given, _) => MethodKinds.Ready(make(given))));
    }

    /// <summary>Adds a kind of <c>[[method]]</c> whose one parameter is given or is calibrated.</summary>
    /// <param name="name">The <c>kind</c> that chooses it: lower-case words with hyphens between them.</param>
    /// <param name="meaning">What it is, in a sentence.</param>
    /// <param name="parameter">The parameter's key, which has no default.</param>
    /// <param name="given">Makes the method from its parameter.</param>
    /// <param name="calibrated">Makes the method from the quotes of the contracts in <c>calibrate-to</c>.</param>
    /// <exception cref="InvalidInputException">
    /// A name is taken or is not lower-case words with hyphens, or the parameter has a default.
    /// </exception>
    public JobKinds WithMethod(
        string name, string meaning, JobKey<double> parameter, Func<double, PricingMethod> given,
        Func<IEnumerable<Quote>, PricingMethod> calibrated)
    {
        ArgumentNullException.ThrowIfNull(given);
        ArgumentNullException.ThrowIfNull(calibrated);
        Checked(JobMethods.Type, name, meaning, [parameter, MethodKinds.CalibrateTo]);
        return parameter.IsRequired
            ? With(MethodKinds.OneParameter(name, meaning, parameter.Optional(), given, calibrated))
            : throw new InvalidInputException(
                nameof(parameter), "a job gives it or calibrate-to, so a default is never used", "remove the default");
    }

    /// <summary>Adds a kind of <c>[[projection]]</c>.</summary>
    /// <param name="name">The <c>model</c> that chooses it: lower-case words with hyphens between them.</param>
    /// <param name="meaning">What it is, in a sentence.</param>
    /// <param name="keys">Its own keys, which are checked before anything is fitted.</param>
    /// <param name="make">
    /// Makes the projection. A key that the job gives and this does not read is refused. If a fit in it does not
    /// converge, only this projection's rows fail. If it depends on the sex, a book of both has it called for each, and
    /// the two are joined by <see cref="Projection.BySex(Projection, Projection)"/>.
    /// </param>
    /// <exception cref="InvalidInputException">A name is taken, or is not lower-case words with hyphens.</exception>
    public JobKinds WithProjection(
        string name, string meaning, IEnumerable<JobKey> keys, Func<ProjectionInputs, Projection> make)
    {
        ArgumentNullException.ThrowIfNull(make);
        var own = Checked(JobProjections.Type, name, meaning, keys);
        var kind = new ProjectionKind(name, name, meaning, own, section => new RegisteredRecipe(section, make));
        return new([.. Projections, kind], Contracts, Methods);
    }

    /// <summary>The JSON Schema of a job that may use these kinds, for editors that check TOML against one.</summary>
    public string JsonSchema() => Invariant.Run(() => JobSchema.Write(this));

    private static void CheckName(string argument, string name, IEnumerable<string> taken)
    {
        if (name.Split('-').Any(word => word == "" || !word.All(c => c is (>= 'a' and <= 'z') or (>= '0' and <= '9'))))
        {
            throw new InvalidInputException(
                argument, $"'{name}' is not spelt as a job's names are", "use lower-case words with hyphens between");
        }

        if (taken.Contains(name))
        {
            throw new InvalidInputException(argument, $"'{name}' is taken", "choose another name");
        }
    }

    private JobKinds With(MethodKind kind) => new(Projections, Contracts, [.. Methods, kind]);

    /// <summary>A copy of a new kind's keys, once its name and theirs are known to be free.</summary>
    private JobKey[] Checked(SectionType section, string name, string meaning, IEnumerable<JobKey> keys)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(meaning);
        ArgumentNullException.ThrowIfNull(keys);
        CheckName(nameof(name), name, section.Kinds!.In(this).Select(kind => kind.Name));
        List<string> taken = [SectionType.NameKey.Name, section.Kinds.Key, .. section.Keys.Select(key => key.Name)];
        JobKey[] own = [.. keys];
        foreach (var key in own)
        {
            ArgumentNullException.ThrowIfNull(key, nameof(keys));
            CheckName(nameof(keys), key.Name, taken);
            taken.Add(key.Name);
        }

        return own;
    }
}
