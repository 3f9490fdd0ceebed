namespace Longevity.Jobs;

/// <summary>
/// The experience that options or a job ask for. With no file it is the built-in synthetic population.
/// </summary>
internal sealed record PopulationChoice(MortalitySource Source, IReadOnlyDictionary<int, double>? Weights)
{
    public const string SyntheticNotice =
        "The population is synthetic: it is drawn from a stated model, and describes no real people.";

    public bool IsSynthetic => Files.Length == 0;

    /// <summary>The sexes to choose from: none if one is named, or the files state none.</summary>
    public IReadOnlyList<Sex> Sexes =>
        Source.Sex is not null ? [] : IsSynthetic ? [Sex.Male, Sex.Female] : MortalityData.SexesIn(Source);

    private string[] Files =>
        [.. new[] { Source.Data, Source.Deaths, Source.Exposures, Source.Rates }.OfType<string>()];

    /// <summary>"males aged 60-89 in 1961-2019".</summary>
    public static string Describe(MortalityData data) =>
        $"{data.Sex switch { Sex.Male => "males", Sex.Female => "females", _ => "lives" }} aged {data.Ages} "
        + $"in {data.Years}";

    /// <summary>Reads the sex that is named, or else the given one, and records it with its warnings.</summary>
    public MortalityData Read(Output output, Sex? sex = null, string subject = "Population")
    {
        var data = IsSynthetic
            ? MortalityData.Synthetic(Source.Sex ?? sex ?? Sex.Male).Select(Source.Ages, Source.Years)
            : MortalityData.Read(Source with { Sex = Source.Sex ?? sex });
        data = Weights is null ? data : data.WithWeights(Weights);
        output.Warn(data.Warnings);
        output.NoteSource(subject, data.Source);
        output.Assume(subject, IsSynthetic
            ? $"Synthetic {Describe(data)}, built in."
            : $"The {Describe(data)} of {Words.List(Files.Select(file => Path.GetFileName(file)))}.");
        if (Weights is { Count: > 0 })
        {
            output.Assume("Weights", string.Join("; ", Weights.Select(year => $"{year.Key} has weight {year.Value}")));
        }

        if (IsSynthetic)
        {
            output.Remind(SyntheticNotice);
            output.Warn(Source.Sheet is null ? [] : ["The synthetic population has no file, so sheet is not used."]);
        }

        return data;
    }
}
