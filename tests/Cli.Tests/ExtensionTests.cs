using System.Text.RegularExpressions;

namespace Longevity.Cli.Tests;

/// <summary>The F# scripts and the C# program of examples/.</summary>
public sealed partial class ExtensionTests
{
    [Fact]
    public async Task A_new_contract_model_and_method_work_with_the_others_and_from_CSharp()
    {
        // The scripts load the library from the tool's build, which here is the one under test.
        using var root = Manual.Root();
        var library = root.Read("examples/Library.fsx");
        root.Write("examples/Library.fsx", SearchPath().Replace(library, _ => $"#I @\"{AppContext.BaseDirectory}\""));
        string[] names = ["NewContract", "NewModel", "NewMethod", "PandemicJumps"];
        root.Write("all.fsx", "#load " + string.Join(' ', names.Select(name => $"\"examples/{name}.fsx\"")));
        var scripts = await Dotnet.Run(root.Folder, "fsi", "all.fsx");
        var program = await Dotnet.Run(root.Folder, Path.Combine(AppContext.BaseDirectory, "Longevity.Example.dll"));
        Assert.Equal(Cap().Match(scripts).Groups[1].Value, Cap().Match(program).Groups[1].Value);
        await Repository.Snapshot("examples-extension", scripts + program);
    }

    [Fact]
    public async Task A_program_prices_a_kind_of_its_own_from_a_job()
    {
        using var workspace = new Workspace();
        var program = Path.Combine(AppContext.BaseDirectory, "Longevity.JobsExample.dll");
        var data = MortalityData.Synthetic(Sex.Male).Select(new AgeRange(60, 89));

        // A floor is a layer of a q-forward that runs from the strike down to zero.
        var floor = new Pricer(MortalityModel.LeeCarter.Fit(data).Project(), DiscountCurve.Flat(0.04)).Price(
            new OptionSpread(new QForward(70, 2029, 1), 0.015, 0, 0.015 * 1e8), PricingMethod.StandardDeviation(0.25));
        Assert.Contains(
            $"floor on lc: {floor.Price:N0}\n",
            (await Dotnet.Run(workspace.Folder, program)).ReplaceLineEndings("\n"),
            StringComparison.Ordinal);
        Assert.Contains("q-floor", workspace.Read("floors.html"), StringComparison.Ordinal);
    }

    [GeneratedRegex("^#I .*", RegexOptions.Multiline)]
    private static partial Regex SearchPath();

    [GeneratedRegex(@"cap by standard-deviation: (\d+)")]
    private static partial Regex Cap();
}
