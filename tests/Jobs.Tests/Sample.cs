namespace Longevity.Jobs.Tests;

/// <summary>A small job, whose sections a test replaces or adds to, and a folder of the test's own.</summary>
internal sealed class Sample : IDisposable
{
    public const string Population = "synthetic = true, sex = 'male', ages = '60-89', years = '1990-2019'";
    public const string LeeCarter = "{ name = 'lc', model = 'lc' }";
    public const string Fair = "{ name = 'fair', kind = 'best-estimate' }";
    public const string QForward = "{ name = 'q', kind = 'q-forward', ages = 70, year = 2029, notional = 1e6 }";

    public static MortalityData Data { get; } =
        MortalityData.Synthetic(Sex.Male).Select(new AgeRange(60, 89), new YearRange(1990, 2019));

    /// <summary>The pricer that the job stands for.</summary>
    public static Pricer Pricer { get; } = PricerOn(MortalityModel.LeeCarter.Fit(Data).Project());

    public string Folder { get; } = Directory.CreateTempSubdirectory("longevity-").FullName;

    /// <summary>Lines 1 to 4 are the population, projections, methods and contracts.</summary>
    public static string Text(
        string projections = LeeCarter, string methods = Fair, string contracts = QForward,
        string population = Population, string more = "") => $$"""
        population = { {{population}} }
        projection = [{{projections}}]
        method = [{{methods}}]
        contract = [{{contracts}}]
        discount.rate = 0.04
        simulation.paths = 500
        {{more}}
        """;

    public static Pricer PricerOn(Projection projection) =>
        new(projection, DiscountCurve.Flat(0.04), new() { Simulation = new(Paths: 500) });

    public string PathOf(string name) => Path.Combine(Folder, name);

    /// <summary>Writes a file, and returns its path.</summary>
    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    /// <summary>The text of a job with a book of a man and a woman, which is written to the folder.</summary>
    public string WithBook(string projections = LeeCarter, string population = Population)
    {
        Write("book.csv", "id,age,sex,amount\n1,80,M,1000.5\n2,82,F,2000\n");
        return Text(projections, population: population, more: """
            book.file = 'book.csv'
            hedge = [{ name = 'h', method = 'fair', contracts = 'q' }]
            """);
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
