using System.CommandLine;

namespace Longevity.Cli;

/// <summary>Exports the fixed leg that an indemnity swap's price implies.</summary>
internal sealed class FixedLegCommand : ComputeCommand
{
    private readonly Argument<string?> file = new("JOB") { Description = "A job file with a [book] and a swap." };

    private readonly Option<string?> hedge = Cli.Options.Text(
        "--hedge", "NAME", "The name of the swap, if the job has several.");

    private readonly Option<string?> projection = Cli.Options.Text(
        "--projection",
        "NAME", "The projection whose expected pensions set the leg; by default the one in the summary of risk.");

    private readonly Option<LegInterval?> by = Cli.Options.Choice<LegInterval>(
        "--by", "How often the leg pays, by default each month.");

    public FixedLegCommand()
        : base("fixed-leg", "Lists the dates and amounts of the fixed payments under a longevity swap.") =>
        Takes(file, hedge, projection, by);

    public override string[] TableKeys => FixedLegRun.TableKeys;

    public override void Compute(Session session, Output output) => FixedLegRun.Run(
        session,
        session.OpenJob(file),
        session.Get(hedge),
        session.Get(projection),
        session.Get(by) ?? LegInterval.Month);
}
