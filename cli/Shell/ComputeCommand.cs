using System.CommandLine;
using System.CommandLine.Parsing;
using System.Diagnostics;

namespace Longevity.Cli;

/// <summary>A command that states its results once, and has them written in whichever forms were asked for.</summary>
internal abstract class ComputeCommand(string name, string description) : ToolCommand(name, description)
{
    private readonly Option<OutputFormat?> format = Cli.Options.Choice<OutputFormat>(
        "--format", "The output format");

    private readonly Option<string?> show = Cli.Options.Text(
        "--show", "TABLE", "Show only this table, with all its columns. The tables are named as in the JSON.");

    private readonly Option<string?> file = Cli.Options.Text(
        "--output", "FILE", "Write the results to this file. Its extension sets the format: .csv, .json or .xlsx.");

    private readonly Option<string?> report = Cli.Options.Text(
        "--report", "FILE.html", "Also write a report with charts, as one file that works offline.");

    private readonly Option<int?> threads = Cli.Options.Whole(
        "--threads", "Threads to use; every core by default. The results do not depend on it.");

    private Symbol[] own = [];

    /// <summary>Every table that the command can give, so that a wrong name is refused before the work.</summary>
    public abstract string[] TableKeys { get; }

    /// <summary>Those of them that are given only with a flag.</summary>
    public virtual (Option<bool> Flag, string[] Keys)? FlaggedTables => null;

    public sealed override int Run(ParseResult arguments, Terminal terminal)
    {
        if (arguments.GetValue(show) is { } asked)
        {
            var key = Names.Choose("show", asked, [.. TableKeys.Select(key => (key, key))]);
            if (FlaggedTables is var (flag, keys) && keys.Contains(key) && !arguments.GetValue(flag))
            {
                throw new InvalidInputException("show", $"'{key}' is given only with {flag.Name}", "add that option");
            }
        }

        var destinations = new Destinations(
            terminal, arguments.GetValue(format), arguments.GetValue(file), arguments.GetValue(report));
        using var session = new Session(arguments, terminal, destinations, arguments.GetValue(threads));
        RecordSettings(arguments, session.Output);
        Compute(session, session.Output);
        Debug.Assert(session.Output.Tables.TrueForAll(table => TableKeys.Contains(table.Key)), "A table is unlisted.");
        terminal.Cancellation.ThrowIfCancellationRequested();
        destinations.Write(session.Output, arguments.GetValue(show));
        return session.Output.Failed ? ExitCode.Failed : ExitCode.Done;
    }

    /// <summary>Adds the command's own arguments and options, and after them those that every command shares.</summary>
    protected void Takes(params Symbol[] symbols)
    {
        own = symbols;
        foreach (var argument in symbols.OfType<Argument>())
        {
            Add(argument);
        }

        foreach (var option in symbols.OfType<Option>().Concat([format, show, file, report, threads]))
        {
            Add(option);
        }
    }

    /// <summary>Reads the input, calls the library, and adds the results to the output.</summary>
    public abstract void Compute(Session session, Output output);

    private void RecordSettings(ParseResult arguments, Output output)
    {
        foreach (var symbol in own)
        {
            if (arguments.GetResult(symbol) is { } given and not OptionResult { Implicit: true }
                && (given.Tokens.Count > 0 || given is OptionResult))
            {
                var name = symbol.Name.TrimStart('-').ToLowerInvariant();
                output.Settings[name] = given.Tokens switch
                {
                    [] => true,
                    [var only] => only.Value,
                    var several => several.Select(token => token.Value).ToArray(),
                };
            }
        }
    }
}
