using System.CommandLine;

namespace Longevity.Cli;

/// <summary>The options that choose the data which models are fitted to.</summary>
/// <param name="pooled">Whether several files and sexes may be given, each for a population of its own.</param>
internal sealed class ModelData(bool pooled)
{
    private readonly Option<string[]?> deaths = Files(
        pooled, "--deaths", "Deaths by age and year. Give two of deaths, exposures and rates, or --data.");

    private readonly Option<string[]?> exposures = Files(
        pooled, "--exposures", "Central exposures, or 1 January populations.");

    private readonly Option<string[]?> rates = Files(pooled, "--rates", "Central death rates.");

    private readonly Option<string[]?> data = Files(
        pooled, "--data", "One table of year, age, deaths and exposure. With no file, the data is synthetic.");

    private readonly Option<string?> sheet = Options.Text("--sheet", "NAME", "The sheet of a workbook.");

    private readonly Option<IReadOnlyList<Sex>?> sexes = pooled
        ? Options.List("--sex", "NAME,...", "The sexes, where the files hold several: male, female or total.", ParseSex)
        : Options.Parsed<IReadOnlyList<Sex>?>(
            "--sex", "NAME", "The sex, where the files hold several: male, female or total.", text => [ParseSex(text)]);

    private readonly Option<AgeRange?> ages = Options.Ages("--ages", "The ages to fit, as in 60-89; all by default.");
    private readonly Option<YearRange?> years = Options.Years("--years", "The years to fit; all by default.");

    private readonly Option<IReadOnlyDictionary<int, double>?> weights = Options.Parsed(
        "--weights",
        "Y=W,...", "The weight of each calendar year in the fit, from 0 to 1, as in 2020=0,2021=0.", ParseWeights);

    public Symbol[] All => [deaths, exposures, rates, data, sheet, sexes, ages, years, weights];

    /// <summary>Reads each population, and records it among the assumptions with its warnings.</summary>
    public (string Name, MortalityData Data)[] Read(Session session)
    {
        var each = session.Get(sexes)?.Distinct().Select(sex => (Sex?)sex) ?? [null];
        return
        [
            .. from place in Enumerable.Range(0, FileCount(session))
               from sex in each
               let source = Source(session, place, sex)
               let population = new PopulationChoice(source, session.Get(weights)).Read(session.Output)
               let file = FirstFile(session, place) ?? "synthetic"
               select (population.Sex is { } known ? $"{file}, {Names.Of(known)}" : file, population),
        ];
    }

    private static Option<string[]?> Files(bool pooled, string name, string help) => new(name)
    {
        Description = pooled ? $"{help} Several files are pooled." : help,
        HelpName = pooled ? "FILE ..." : "FILE",
        Arity = pooled ? ArgumentArity.OneOrMore : ArgumentArity.ExactlyOne,
        AllowMultipleArgumentsPerToken = pooled,
        CustomParser = result => [.. result.Tokens.Select(token => token.Value)],
    };

    private static Sex ParseSex(string text) => (Sex)Names.Choose("--sex", text, Names.Members(typeof(Sex)));

    private static IReadOnlyDictionary<int, double>? ParseWeights(string text)
    {
        var weights = new SortedDictionary<int, double>();
        foreach (var pair in text.Split(','))
        {
            if (pair.Split('=') is not [var year, var weight]
                || !weights.TryAdd(Parse.Whole("--weights", year), Parse.Number("--weights", weight)))
            {
                throw new InvalidInputException(
                    "--weights", $"'{pair}' is not a new year and its weight", "write them as in 2020=0,2021=0.5");
            }
        }

        return weights;
    }

    private IEnumerable<(string Name, string[] Files)> Given(Session session) =>
        from option in new[] { data, deaths, exposures, rates }
        let files = session.Get(option) ?? []
        where files.Length > 0
        select (option.Name, files);

    private string? FirstFile(Session session, int place) =>
        Given(session).Select(given => given.Files[place]).FirstOrDefault();

    /// <summary>How many sets of files there are; the synthetic population counts as one.</summary>
    private int FileCount(Session session)
    {
        var given = Given(session).ToArray();
        foreach (var (name, files) in given.Where(each => each.Files.Length != given[0].Files.Length))
        {
            throw new InvalidInputException(
                name,
                $"it has {Words.Count(files.Length, "file")}, and {given[0].Name} has {given[0].Files.Length}",
                "give each a file for every population, in the same order");
        }

        var count = given.Length == 0 ? 1 : given[0].Files.Length;
        return given.Length == 0 || given[0].Files.Distinct().Count() == count
            ? count
            : throw new InvalidInputException(given[0].Name, "a file is named twice", "name each population once");
    }

    private MortalitySource Source(Session session, int place, Sex? sex) => new()
    {
        Deaths = session.Input(deaths, place),
        Exposures = session.Input(exposures, place),
        Rates = session.Input(rates, place),
        Data = session.Input(data, place),
        Sheet = session.Get(sheet),
        Sex = sex,
        Ages = session.Get(ages),
        Years = session.Get(years),
    };
}
