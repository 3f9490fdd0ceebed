namespace Longevity.Cli.Tests;

/// <summary>No option of the C# API may be accepted and then go unused.</summary>
public sealed class ApiOptionTests(InputFiles files) : IClassFixture<InputFiles>
{
    /// <summary>The changes that have no effect, and why. One that comes to have an effect fails the test.</summary>
    private static readonly (string Option, string Reason)[] Unused =
    [
        ("Quote.Name", "It only labels a repricing error."),
    ];

    private ApiCase[] Cases =>
    [
        .. new ApiMortalityCases(files).All, .. ApiPricingCases.All, .. new ApiScenarioCases(files).All,
        .. ExperienceCases.Options(files.Workspace),
        .. new ApiBasisCases(files).All, .. TrancheCases.Options(files.Workspace), .. QuoteCases.Options(),
    ];

    [Fact]
    public void Every_option_has_a_case()
    {
        var tried = Cases.Select(each => each.Option.Split()[0]).ToList();
        Assert.Contains("Spouse.Fraction", ApiOptions.All);
        var missing = ApiOptions.All.Where(option => !tried.Remove(option)).ToArray();
        Assert.True(missing.Length == 0, $"Add a case for: {string.Join(", ", missing)}");
    }

    [Fact]
    public void Changing_an_option_changes_a_figure_or_says_why_not()
    {
        string[] faults =
        [
            .. from each in Cases
               let expected = Unused.Any(entry => entry.Option == each.Option) ? Effect.None : each.Expected
               let fault = each.Run(false).Fault(each.Run(true), expected)
               where fault is not null
               select $"{each.Option}: {fault}",
        ];
        Assert.True(faults.Length == 0, string.Join('\n', faults));
    }

    [Fact]
    public void An_option_that_is_dropped_is_found()
    {
        var dropped = ApiCase.Vary("dropped", 1, 2, _ => 0.5);
        Assert.Contains("not used", dropped.Run(false).Fault(dropped.Run(true), null));
    }
}
