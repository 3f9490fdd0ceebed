namespace Longevity.Jobs;

/// <summary>
/// A section that names experience, such as [population]. Each sex is read once, when it is first needed.
/// </summary>
internal sealed class JobPopulation(Section section, Output output, string subject = "Population")
{
    private readonly Dictionary<string, MortalityData> read = [];

    public PopulationChoice Choice { get; } = section.Read(Choose);

    /// <summary>The sex that the section names, or else the given one.</summary>
    public MortalityData Data(Sex? sex = null)
    {
        var key = $"{Choice.Source.Sex ?? sex}";
        return read.GetValueOrDefault(key) ?? (read[key] = section.Located(() => Choice.Read(output, sex, subject)));
    }

    private static PopulationChoice Choose(Section keys)
    {
        var choice = new PopulationChoice(
            new()
            {
                Deaths = keys["deaths"]?.File(),
                Exposures = keys["exposures"]?.File(),
                Rates = keys["rates"]?.File(),
                Data = keys["data"]?.File(),
                Sheet = keys["sheet"]?.Text(),
                Sex = keys["sex"]?.Choice<Sex>(),
                Ages = keys["ages"]?.Ages(),
                Years = keys["years"]?.Years(),
            },
            keys["weights"]?.NumbersByWhole());
        return (keys["synthetic"]?.Flag() ?? false, choice.IsSynthetic) switch
        {
            (true, false) => throw keys.Error("synthetic", "the section also names a file", "keep one of them"),
            (false, true) => throw keys.Error(
                "data", "no experience is named", "give data, two of deaths, exposures and rates, or synthetic = true"),
            _ => choice,
        };
    }
}
