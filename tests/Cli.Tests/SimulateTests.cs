namespace Longevity.Cli.Tests;

/// <summary>Scenarios that the tool writes, and that a job reads.</summary>
public sealed class SimulateTests : IDisposable
{
    private const string Imported = "name = 'lc', model = 'scenarios', file = 'paths.csv'";
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void Scenarios_that_are_exported_and_imported_give_the_same_price()
    {
        static string Job(string projection) => Jobs.Text(
            [projection],
            ["name = 'sharpe', kind = 'standard-deviation', sharpe = 0.25"],
            ["name = 's', kind = 'longevity-swap', age = 65, term = 20, notional = 1e6"]);
        double Price(string projection) =>
            workspace.Json("price", workspace.Write("job.toml", Job(projection))).Row("results").Number("price");
        var original = Price(Jobs.LeeCarter);
        workspace.Run("simulate", "job.toml", "--ages", "60-89", "--output", "paths.csv").Succeeded();
        Assert.Equal(original, Price(Imported), 1e-10);
    }

    [Fact]
    public void A_rate_outside_0_to_1_is_refused_with_its_line()
    {
        var job = workspace.Write("job.toml", Jobs.Text());
        workspace.Run("simulate", job, "--ages", "70-71", "--output", "paths.csv").Succeeded();
        var lines = workspace.Read("paths.csv").Split('\n');
        lines[3] = lines[3][..lines[3].LastIndexOf(',')] + ",1.5";
        workspace.Write("paths.csv", string.Join('\n', lines));
        workspace.Price(Jobs.Text([Imported])).Refused("paths.csv, line 4", "1.5");
    }

    [Fact]
    public void The_output_must_be_a_CSV_file() =>
        workspace.Run("simulate", workspace.Write("job.toml", Jobs.Text()), "--output", "paths.xlsx").Refused(".csv");
}
