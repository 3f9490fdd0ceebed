namespace Longevity.Jobs;

/// <summary>
/// A section that names experience, such as [population]. Each sex is read once, when it is first needed.
/// </summary>
internal sealed class JobPopulation(JobSection section, Output output, string subject = "Population")
{
    private static readonly JobKey<string?> Deaths = JobKey.File("deaths", "A file of deaths.").Optional();
    private static readonly JobKey<string?> Exposures = JobKey.File("exposures", "A file of exposures.").Optional();
    private static readonly JobKey<string?> Rates = JobKey.File("rates", "A file of central death rates.").Optional();
    private static readonly JobKey<string?> DataKey = JobKey.File(
        "data", "One table with both deaths and exposure.").Optional();

    private static readonly JobKey<bool> Synthetic = JobKey.Flag(
        "synthetic", "The built-in population: ages 50-100 in 1970-2019, male for `price` unless `sex` is given.")
        .Or(false);

    private static readonly JobKey<string?> Sheet = JobKey.Text("sheet", "The sheet of a workbook.").Optional();
    private static readonly JobKey<Sex?> SexKey = JobKey.Choice<Sex>(
        "sex", "The sex to read. `price` requires it if the files hold several.").Optional();

    private static readonly JobKey<AgeRange?> Ages = JobKey.Ages("ages", "The ages to use.").Optional("all");
    private static readonly JobKey<YearRange?> Years = JobKey.Years("years", "The years to use.").Optional("all");
    private static readonly JobKey<IReadOnlyDictionary<int, double>?> Weights = JobKey.NumbersByWhole(
        "weights", "The weight of each calendar year, from 0 to 1, as in `{ 2020 = 0, 2021 = 0.5 }`.")
            .Optional("1 for every year");

    private readonly Dictionary<string, MortalityData> read = [];

    public static SectionType Type { get; } = new(
        "population",
        "The experience that models are fitted to: any two of `deaths`, `exposures` and `rates`, or `data`, or "
            + "`synthetic = true`.",
        [Deaths, Exposures, Rates, DataKey, Synthetic, Sheet, SexKey, Ages, Years, Weights]);

    public PopulationChoice Choice { get; } = section.Read(Choose);

    /// <summary>The sex that the section names, or else the given one.</summary>
    public MortalityData Data(Sex? sex = null)
    {
        var key = $"{Choice.Source.Sex ?? sex}";
        return read.GetValueOrDefault(key) ?? (read[key] = section.Located(() => Choice.Read(output, sex, subject)));
    }

    private static PopulationChoice Choose(JobSection keys)
    {
        var choice = new PopulationChoice(
            new()
            {
                Deaths = keys.Get(Deaths),
                Exposures = keys.Get(Exposures),
                Rates = keys.Get(Rates),
                Data = keys.Get(DataKey),
                Sheet = keys.Get(Sheet),
                Sex = keys.Get(SexKey),
                Ages = keys.Get(Ages),
                Years = keys.Get(Years),
            },
            keys.Get(Weights));
        return (keys.Get(Synthetic), choice.IsSynthetic) switch
        {
            (true, false) => throw keys.Error(Synthetic.Name, "the section also names a file", "keep one of them"),
            (false, true) => throw keys.Error(
                DataKey.Name,
                "no experience is named",
                "give data, two of deaths, exposures and rates, or synthetic = true"),
            _ => choice,
        };
    }
}
