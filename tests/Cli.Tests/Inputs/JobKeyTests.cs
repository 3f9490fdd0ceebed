using System.Text.RegularExpressions;

namespace Longevity.Cli.Tests;

/// <summary>No key of a job may be accepted and then go unused. The cases are in <see cref="JobCases"/>.</summary>
public sealed class JobKeyTests(InputFiles files) : IClassFixture<InputFiles>
{
    /// <summary>One job serves both commands, and price has no book for these to act on.</summary>
    private const string OnlyForRisk =
        @"^(book|capital|interest|hedge|index|tranche|stress|previous|projection\[li-lee\]\.book-population)\b";

    /// <summary>The keys that have no effect, and why. One that comes to have an effect fails the test.</summary>
    private static readonly (string Pattern, string Reason)[] Unused =
    [
        (@"\.name$", "A name only labels rows, and is how other sections refer to this one."),
        (@"book\.currency$", "It only labels money in prose and charts."),
        (@"^risk contract\[layered-bond\]\.face$", "The face is certain: it hedges nothing, and costs its worth."),
    ];

    /// <summary>The keys that have no effect in some jobs, and why.</summary>
    private static readonly (JobCase Case, string Reason)[] Idle =
    [
        (new("book", "", "sampling-risk = false") { Command = "price" }, "Price leaves the sections of risk to it."),
        (new("contract", "/hedge.kind = 'buy-in'", "age = 81") { Command = "risk" },
            "A contract that no hedge names is there for price."),
        (new("contract", "/hedge.size = 'minimum-variance'", "amount = 6000") { Command = "risk" },
            "A hedge that is sized takes the place of its contracts' own amounts."),
        (new("contract", "/population.synthetic =; /population.sex =; /population.data = 'data.csv'", "sex = 'male'"),
            "Rates of no stated sex are taken to be those of the contract's."),
        (new("book", "", "date-order = 'day-first'"), "The book has no dates to read."),
    ];

    private static IEnumerable<JobCase> Cases =>
        JobCases.All.Concat(Idle.Select(each => each.Case with { Expected = Effect.None }));

    public static IEnumerable<object[]> Sections =>
        from each in Cases
        from command in Commands(each)
        group each by (command, Section: each.Key.Split('.', '[')[0]) into cases
        select new object[] { cases.Key.command, cases.Key.Section };

    [Fact]
    public void Every_key_in_the_schema_has_a_case()
    {
        string[] keys = [.. JobCases.All.Select(each => $"{each.Key}.")];
        string[] tried = [.. keys, .. keys.Select(key => Regex.Replace(key, @"\[.*\]", ""))];
        Assert.Contains("contract[layered-bond].strike-improvements.rate", SchemaKeys.All);
        var missing = SchemaKeys.All
            .Where(key => !tried.Any(each => each.StartsWith($"{key}.", StringComparison.Ordinal)));
        Assert.True(!missing.Any(), $"Add to {nameof(JobCases)}: {string.Join(", ", missing)}");
    }

    [Theory]
    [MemberData(nameof(Sections))]
    public void Changing_a_key_changes_a_figure_or_says_why_not(string command, string section)
    {
        // A contract's or a method's key must reach the price or the hedge's verdict, and not only a side table.
        string[] tables =
            command == "experience" || Regex.IsMatch(section, OnlyForRisk) ? [] : ["results", "books", "hedges"];
        var outcomes = new Dictionary<string, Outcome>();
        Outcome Run(string job) => outcomes.GetValueOrDefault(job) ?? (outcomes[job] = Outcome.OfTool(
            files.Workspace, [command, files.Workspace.Write("job.toml", job), "--threads", "1"], tables));
        string[] faults =
        [
            .. from each in Cases
               where each.Key.Split('.', '[')[0] == section && Commands(each).Contains(command)
               let listed = Unused.Any(entry => Regex.IsMatch($"{command} {each.Key}", entry.Pattern))
               let fault = Run(each.Before).Fault(Run(each.After), listed ? Effect.None : each.Expected)
               where fault is not null
               select $"{command} {each.Key}, with {each.Change}, given {each.Given}: {fault}",
        ];
        Assert.True(faults.Length == 0, string.Join('\n', faults));
    }

    private static string[] Commands(JobCase each) =>
        each.Command is { } only ? [only] : Regex.IsMatch(each.Key, OnlyForRisk) ? ["risk"] : ["price", "risk"];
}
