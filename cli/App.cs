using System.CommandLine;
using System.CommandLine.Help;

namespace Longevity.Cli;

/// <summary>Parses the arguments, runs a command, and turns every failure into a message and an exit code.</summary>
internal static class App
{
    public static ToolCommand[] Commands() =>
    [
        new PriceCommand(),
        new RiskCommand(),
        new BasisCommand(),
        new FixedLegCommand(),
        new ExperienceCommand(),
        new SimulateCommand(),
        new FitCommand(),
        new ForecastCommand(),
        new BacktestCommand(),
        new TableCommand(),
        new InitCommand(),
    ];

    public static int Run(IReadOnlyList<string> arguments, Terminal terminal) => Run(arguments, terminal, Commands());

    public static int Run(IReadOnlyList<string> arguments, Terminal terminal, IEnumerable<ToolCommand> commands)
    {
        ParseResult? parsed = null;
        try
        {
            parsed = Root(commands).Parse(
                arguments.Count == 0 ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
            return Dispatch(parsed, terminal);
        }
        catch (Exception) when (terminal.Cancellation.IsCancellationRequested)
        {
            terminal.Say("Cancelled. Nothing was written.");
            return ExitCode.Cancelled;
        }
        catch (Exception failure)
        {
            var (code, message) = Explain(failure, parsed?.CommandResult.Command);
            terminal.Say($"error: {message}");
            return code;
        }
    }

    private static Command Root(IEnumerable<ToolCommand> commands)
    {
        var root = new Command(
            "longevity", "Prices longevity risk: from mortality data to the cost of a hedge and its effect on capital.")
        {
            new HelpOption { Action = new HelpAction { MaxWidth = Terminal.Width } },
            new Option<bool>("--version") { Description = "Show the version." },
        };
        foreach (var command in commands)
        {
            root.Add(command);
        }

        root.SetAction(_ => ExitCode.Done);
        return root;
    }

    private static int Dispatch(ParseResult parsed, Terminal terminal)
    {
        var command = parsed.CommandResult.Command;
        if (parsed.Action is HelpAction)
        {
            return parsed.Invoke(new() { Output = terminal.Out, Error = terminal.Error });
        }

        RefuseBadArguments(parsed);
        if (command is ToolCommand tool)
        {
            return tool.Run(parsed, terminal);
        }

        terminal.Out.WriteLine(Provenance.Version);
        return ExitCode.Done;
    }

    private static void RefuseBadArguments(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var help = command is ToolCommand ? $"see longevity {command.Name} --help" : "see longevity --help";

        // An option with no value would otherwise take the next option for one.
        foreach (var option in command.Options)
        {
            if (parsed.GetResult(option)?.Tokens is [{ Value: (['-', '-', ..] or "-h" or "-?") and var next }, ..])
            {
                throw new InvalidInputException(
                    null, $"{option.Name} needs a value, and is followed by '{next}'", $"give one, or {help}");
            }
        }

        // A misspelt option would otherwise pass for the file that a command takes.
        var stray = command.Arguments.SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? [])
            .Select(token => token.Value).Where(value => value.StartsWith("--", StringComparison.Ordinal));
        if (stray.Concat(parsed.UnmatchedTokens).FirstOrDefault() is { } word)
        {
            var known = command.Options.Select(o => o.Name).Concat(command.Subcommands.Select(c => c.Name));
            var cure = Names.Near(word.Split('=')[0], known) is { } near ? $"write {near}, or {help}" : help;
            throw new InvalidInputException(null, $"'{word}' is not understood", cure);
        }

        if (parsed.Errors is [var error, ..])
        {
            throw new InvalidInputException(null, error.Message.TrimEnd('.'), help);
        }
    }

    private static (int Code, string Message) Explain(Exception failure, Command? command) => failure switch
    {
        AggregateException { InnerException: { } inner } => Explain(inner, command),
        FailedFitException { InnerException: InvalidInputException refusal } => (ExitCode.BadInput, refusal.Message),
        InvalidInputException { File: null, Argument: { } name } input
            when command?.Options.Any(option => option.Name == "--" + name) == true =>
            (ExitCode.BadInput, "--" + input.Message),
        NotConvergedException or FailedFitException => (ExitCode.Failed, failure.Message),
        LongevityException or IOException or UnauthorizedAccessException => (ExitCode.BadInput, failure.Message),
        OutOfMemoryException => (ExitCode.BadInput, "the job needs more memory than there is; ask for fewer paths."),
        _ => (ExitCode.Fault, $"a fault in Longevity {Provenance.Version}, not in your input; please report it with "
            + $"the command that you ran. {failure.GetType().Name} in {failure.TargetSite?.Name}: {failure.Message}"),
    };
}
