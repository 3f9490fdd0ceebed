using BenchmarkDotNet.Attributes;

namespace Longevity.Benchmarks;

/// <summary>The CMI-style fit, and a book on a centred basis against the same book on the model alone.</summary>
public class Bases
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("longevity-benchmarks");
    private readonly CmiStyle style = new(0.015);
    private Book? book;
    private Projection? model, table;

    [GlobalSetup]
    public void Prepare()
    {
        var path = Path.Combine(folder.FullName, "book.csv");
        Books.WriteBook(path, 100_000);
        book = Book.Read(path, new() { Date = new(2020, 1, 1) });
        var data = MortalityData.Synthetic(Sex.Total);
        model = MortalityModel.LeeCarter.Fit(data).Project();
        var fit = style.Fit(data);
        table = Projection.FromTable(fit.Table.Adjusted(0.95), fit.Years.Last, fit.Improvement);
    }

    [GlobalCleanup]
    public void Delete() => folder.Delete(recursive: true);

    [Benchmark]
    public CmiFit CmiStyleFit() => style.Fit(Inputs.Males);

    [Benchmark(Baseline = true)]
    public RiskResult BookOnModel() => Value(model!);

    [Benchmark]
    public RiskResult BookOnCentredBasis() => Value(table!.WithRiskFrom(model!));

    private RiskResult Value(Projection projection) =>
        new RiskStudy { Book = book!, Projections = [("p", projection)], Curve = Inputs.Curve }.Run();
}
