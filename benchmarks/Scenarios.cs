using BenchmarkDotNet.Attributes;

namespace Longevity.Benchmarks;

/// <summary>Importing 10,000 paths of 60 ages by 60 years, against the time to read the file's bare lines.</summary>
public class Scenarios
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("longevity-benchmarks");

    private string Exported => Path.Combine(folder.FullName, "scenarios.csv");

    [GlobalSetup]
    public void Write()
    {
        using var writer = new StreamWriter(Exported);
        MortalityModel.LeeCarter.Fit(MortalityData.Synthetic(Sex.Male)).Project()
            .Simulate(new(50, 109), new(2020, 2079)).WriteCsv(writer);
    }

    [GlobalCleanup]
    public void Delete() => folder.Delete(recursive: true);

    [Benchmark]
    public Projection Import() => Projection.FromScenarios(ScenarioSet.Read(Exported));

    [Benchmark(Baseline = true)]
    public int Lines() => File.ReadLines(Exported).Count();
}
