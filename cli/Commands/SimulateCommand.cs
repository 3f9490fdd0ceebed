using System.CommandLine;

namespace Longevity.Cli;

/// <summary>Writes a projection's scenarios as CSV, which a projection with <c>model = "scenarios"</c> reads.</summary>
internal sealed class SimulateCommand : ToolCommand
{
    private readonly Argument<string> file = new(
        "JOB")
    { Description = "A job file, which sets the paths and the seed." };

    private readonly Option<string?> projection = Cli.Options.Text(
        "--projection", "NAME", "The projection, where the job has several.");

    private readonly Option<AgeRange?> ages =
        Cli.Options.Ages("--ages", "The ages to write; by default all of the projection's.");

    private readonly Option<YearRange?> years = Cli.Options.Years(
        "--years",
        "The years to write; by default from the last year of data until the youngest age has reached the oldest.");

    private readonly Option<string?> output = Cli.Options.Text("--output", "FILE.csv", "The file to write.");

    public SimulateCommand()
        : base("simulate", "Writes a projection's death probabilities by path, year and age.")
    {
        Add(file);
        Array.ForEach<Option>([projection, ages, years, output], Add);
    }

    public override int Run(ParseResult arguments, Terminal terminal)
    {
        var name = arguments.GetValue(output);
        if (!string.Equals(Path.GetExtension(name), ".csv", StringComparison.OrdinalIgnoreCase))
        {
            throw new InvalidInputException(
                "output", "scenarios are written to a CSV file", "name one that ends in .csv");
        }

        var target = new OutputFile("output", name!, terminal.Folder);
        var run = new Exporting(terminal, target);
        var (scenarios, model) = ScenarioExport.Simulate(
            run,
            JobFile.Open(run, arguments.GetValue(file)!),
            arguments.GetValue(projection),
            arguments.GetValue(ages),
            arguments.GetValue(years));
        target.Write(writer => scenarios.WriteCsv(writer, terminal.Cancellation));
        foreach (var warning in run.Output.Warnings)
        {
            terminal.Say($"warning: {warning}");
        }

        terminal.Say($"Wrote {scenarios.Paths:N0} paths of death probabilities under {model}, at ages "
            + $"{scenarios.Ages} in {scenarios.Years}, to {name}.");
        return ExitCode.Done;
    }

    private sealed class Exporting(Terminal terminal, OutputFile target)
        : RunContext("simulate", terminal.Folder, null, terminal.Cancellation)
    {
        protected override bool HashesInputs => false;

        protected override void Protect(string path) => target.MustDifferFrom(path, "an input");
    }
}
