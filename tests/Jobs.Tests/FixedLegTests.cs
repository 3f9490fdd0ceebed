namespace Longevity.Jobs.Tests;

public sealed class FixedLegTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("longevity-");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void A_job_gives_its_swaps_leg_in_the_form_that_is_read_back()
    {
        string At(string name) => Path.Combine(folder.FullName, name);
        File.WriteAllText(At("book.csv"), "id,age,sex,amount\n1,65,M,1000\n");
        File.WriteAllText(At("job.toml"), """
            discount.rate = 0.03
            book.file = "book.csv"
            hedge = [{ name = "swap", kind = "indemnity-swap", fee = 0.04 }]
            [[projection]]
            name = "t"
            model = "table"
            base-year = 2019
            closure = "none"
            rates = { 65 = 0.5, 66 = 0.5 }
            """);
        var job = Job.Read(At("job.toml"));
        job.FixedLeg(interval: LegInterval.Year, options: new() { Threads = 1 }).Save(At("leg.csv"));
        Assert.Equal([520, 260], FixedLeg.Read(At("leg.csv")).Payments.Select(each => Math.Round(each.Amount, 6)));
        Assert.Throws<InvalidInputException>(() => job.FixedLeg(options: new() { Explain = true }));
    }
}
