using System.CommandLine;

namespace Longevity.Cli.Tests;

/// <summary>No option or argument of a command may be accepted and then go unused.</summary>
public sealed class FlagTests(InputFiles files) : IClassFixture<InputFiles>
{
    private const string Cells = "--ages 75-89 --years 2000-2019";

    /// <summary>Each command, with arguments that make it quick. A case's own take the place of these.</summary>
    private static readonly Dictionary<string, string> Usual = new()
    {
        ["price"] = "usual.toml",
        ["risk"] = "usual.toml",
        ["fixed-leg"] = "swaps.toml --hedge a",
        ["basis"] = "basis.toml",
        ["experience"] = "basis.toml",
        ["fit"] = $"{Cells} --model lc",
        ["forecast"] = $"{Cells} --model lc --horizon 2 --paths 100",
        ["backtest"] = $"{Cells} --model lc --horizon 2 --origins 1",
        ["table"] = "",
    };

    /// <summary>These choose the form of the results or their place, so they must change what is written.</summary>
    private static readonly string[] Writing =
        ["--format csv", "--show TABLE", "--output out.csv", "--report out.html"];

    /// <summary>The changes that have no effect, and why. One that comes to have an effect fails the test.</summary>
    private static readonly (string Change, string Reason)[] Unused =
    [
        ("--threads 1", "The results are the same on any number of threads, by design."),
    ];

    private static readonly FlagCase[] Cases =
    [
        .. Usual.Keys.SelectMany(command => Each(command, command == "table" ? "table.csv" : "", "--threads 1")),
        .. Each("price", "", "other.toml; --explain"),
        .. Each("risk", "", "other.toml"),
        .. Each("fixed-leg", "", "lighter-swaps.toml; --hedge b; --projection second; --by year"),
        .. Each("basis", "", "lighter.toml; --projection second"),
        .. Each("experience", "", "lighter.toml"),
        .. Models("fit"), .. Models("forecast"), .. Models("backtest"),
        .. Dynamics("forecast"), .. Dynamics("backtest"),
        .. Each("forecast", "", """
            --horizon 3; --age 80; --start 2021; --window 2005-2019; --closure kannisto; --forward-surface; --paths 200;
            --seed 2
            """),
        .. Each("backtest", "", "--horizon 3; --origins 2; --lookback 10; --age 80"),
        .. Tables(),
    ];

    public static TheoryData<string> Commands => [.. Usual.Keys];

    [Fact]
    public void Every_option_and_argument_has_a_case()
    {
        var commands = typeof(App).Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(ToolCommand)) && !type.IsAbstract)
            .Select(type => (Command)Activator.CreateInstance(type)!).ToArray();
        string[] all =
        [
            .. commands.SelectMany(command => command.Options.Select(option => option.Name)
                .Concat(command.Arguments.Select(_ => "")).Select(name => $"{command.Name} {name}")),
        ];
        string[] tried =
        [
            .. Cases.Select(each => $"{each.Command} {Settings(each.Change).First().Name}"),
            .. Usual.Keys.SelectMany(command => Writing.Select(change => $"{command} {change.Split()[0]}")),
            "init ", "init --list",
            "simulate ", "simulate --projection", "simulate --ages", "simulate --years", "simulate --output",
        ];
        Assert.Equal(all.Order(), tried.Distinct().Order());
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void Changing_an_option_changes_a_figure_or_says_why_not(string command)
    {
        WriteJobs();
        var outcomes = new Dictionary<string, Outcome>();
        Outcome Run(string given) => outcomes.GetValueOrDefault(given)
            ?? (outcomes[given] = Outcome.OfTool(files.Workspace, Arguments(command, given)));
        string[] faults =
        [
            .. from each in Cases
               where each.Command == command
               let expected = Unused.Any(entry => entry.Change == each.Change) ? Effect.None : each.Expected
               let fault = Run(each.Given).Fault(Run($"{each.Given};{each.Change}"), expected)
               where fault is not null
               select $"{command} {each.Change}, given {each.Given}: {fault}",
        ];
        Assert.True(faults.Length == 0, string.Join('\n', faults));
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void An_option_for_the_output_changes_what_is_written(string command)
    {
        WriteJobs();
        var given = command == "table" ? "table.csv" : "";
        var table = files.Workspace.Json(Arguments(command, given)).AsObject().ElementAt(2).Key;
        string Written(string change)
        {
            var text = files.Workspace.Run(Arguments(command, $"{given};{change}")).Succeeded().Out;
            var written = Directory.GetFiles(files.Workspace.Folder, "out.*");
            Array.ForEach(written, File.Delete);
            return written.Length == 0 ? text : string.Concat(written);
        }

        Assert.Distinct(Writing.Prepend("").Select(change => Written(change.Replace("TABLE", table))));
    }

    [Fact]
    public void Init_uses_its_example_and_its_list()
    {
        using var workspace = new Workspace();
        Assert.Distinct(new[] { "init", "init risk", "init --list" }
            .Select(line => workspace.Run(line.Split()).Succeeded().Out));
    }

    [Fact]
    public void Simulate_uses_each_of_its_options()
    {
        WriteJobs();
        string Written(string job, string projection, string ages, string years)
        {
            files.Workspace
                .Run("simulate", job, "--projection", projection, "--ages", ages, "--years", years, "--output", "q.csv")
                .Succeeded();
            return File.ReadAllText(files.Workspace.PathOf("q.csv"));
        }

        Assert.Distinct(
        [
            Written("basis.toml", "first", "80-81", "2020-2021"),
            Written("lighter.toml", "first", "80-81", "2020-2021"),
            Written("basis.toml", "second", "80-81", "2020-2021"),
            Written("basis.toml", "first", "80-82", "2020-2021"),
            Written("basis.toml", "first", "80-81", "2020-2022"),
        ]);
    }

    private static IEnumerable<FlagCase> Models(string command) =>
    [
        .. Experience(command, ""),
        .. Each(command, "", "--sex female; --weights 2015=0.2; --model cbd; --link logit; --clip 2; --sheet One"),
        .. Each(command, "", "--cohort-age 100; --cohort-weight fitted", Effect.Refused),
        .. Each(command, "--model m8 --cohort-age 110", "--cohort-age 100"),
        .. Each(command, "--model rh --ages 60-89 --years 1990-2019", "--cohort-weight fitted"),
    ];

    private static IEnumerable<FlagCase> Experience(string command, string given) =>
    [
        .. Each(command, $"{given} --data data.csv", "--data data2.csv; --ages 76-88; --years 2003-2018"),
        .. Each(command, $"{given} --deaths deaths.csv --exposures exposures.csv",
            "--deaths deaths2.csv; --exposures exposures2.csv"),
        .. Each(command, $"{given} --rates rates.csv --exposures exposures.csv", "--rates rates2.csv"),
        .. Each(command, given == "" ? "--data data.xlsx --sheet One" : "table.xlsx --sheet One", "--sheet Two"),
    ];

    private static IEnumerable<FlagCase> Dynamics(string command) =>
    [
        .. Each(command, "", """
            --trend linear-drift; --order 1,1,0; --variance unbiased; --jump-off observed; --drift-uncertainty;
            --cohort bayesian; --level 0.8
            """),
        .. Each(command, "--model apc", "--cohort bayesian"),
        .. Each(command, "--model adaptive", "--trend linear-drift; --drift-uncertainty; --weights 2015=0.2; --clip 2"),
    ];

    private static IEnumerable<FlagCase> Tables() =>
    [
        .. Experience("table", ""),
        .. Experience("table", "table.csv"),
        .. Each("table", "table.csv", "table2.csv; --closure kannisto; --rate 0.03"),
        .. Each("table", "tables.csv --column qx", "--column light"),
        .. Each("table", "table.csv --improvement trends.csv --improvement-column low --base-year 2019 --period 2030",
            "--improvement-column high; --improvement-sign negative"),
        .. Each("table", "table.csv --improvement scale.xlsx --improvement-sheet One --base-year 2019 --period 2030",
            "--improvement-sheet Two"),
        .. Each("table", "table.csv", """
            --ages 75-89; --years 2019; --graduate none; --smoothing 1; --improvement 0.01; --base-year 2019;
            --period 2030; --born 1950; --year 2019; --select-age 80
            """, Effect.Refused),
        .. Each("table", "sexes.csv --sex male", "--sex female"),
        .. Each("table", "years.csv --year 2018", "--year 2019"),
        .. Each("table", "select.csv", "--select-age 80"),
        .. Each("table", "table.csv --improvement 0.01 --base-year 2019 --period 2030",
            "--improvement 0.02; --base-year 2020; --period 2031; --closure kannisto"),
        .. Each("table", "table.csv --improvement scale.csv --base-year 2019 --born 1950",
            "--improvement scale2.csv; --born 1951"),
        .. Each("table", "--data data.csv", "--graduate gompertz-makeham; --smoothing 1"),
    ];

    private static IEnumerable<FlagCase> Each(string command, string given, string changes, Effect? expected = null) =>
        changes.Split(';', StringSplitOptions.TrimEntries)
            .Select(change => new FlagCase(command, given, change, expected));

    /// <summary>Each option with its words. The command's argument comes first, and has no name.</summary>
    private static IEnumerable<(string Name, string[] Words)> Settings(string line) =>
        from part in line.Replace("--", ";--").Split(';')
        let words = part.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        where words.Length > 0
        select (words[0].StartsWith('-') ? words[0] : "", words);

    private static string[] Arguments(string command, string given) =>
    [
        command,
        .. Settings($"{Usual[command]};{given}").GroupBy(each => each.Name).SelectMany(same => same.Last().Words),
    ];

    private void WriteJobs()
    {
        var change = new JobCase("discount", "", "rate = 0.04");
        files.Workspace.Write("usual.toml", change.Before);
        files.Workspace.Write("other.toml", change.After);
        string Table(string name, double multiplier) => $"""
            [[projection]]
            name = "{name}"
            model = "table"
            table = "table.csv"
            base-year = 2019
            multiplier = {multiplier}

            """;
        const string Records = "[experience]\nfile = 'records.csv'\nfrom = 2019-01-01\nto = 2019-12-31";
        files.Workspace.Write("basis.toml", Table("first", 1) + Table("second", 1.1) + Records);
        files.Workspace.Write("lighter.toml", Table("first", 0.9) + Table("second", 1.1) + Records);
        const string Swaps = """
            valuation.date = 2020-01-01
            discount.rate = 0.03
            simulation.paths = 256
            book = { file = "book.csv", defaults = { frequency = 2 } }
            hedge = [
                { name = "a", kind = "indemnity-swap", fee = 0.03 },
                { name = "b", kind = "indemnity-swap", fee = 0.04 },
            ]

            """;
        files.Workspace.Write("swaps.toml", Swaps + Table("first", 1) + Table("second", 1.1));
        files.Workspace.Write("lighter-swaps.toml", Swaps + Table("first", 0.9));
    }

    private sealed record FlagCase(string Command, string Given, string Change, Effect? Expected);
}
