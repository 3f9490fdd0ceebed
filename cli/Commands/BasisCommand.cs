using System.CommandLine;

namespace Longevity.Cli;

/// <summary>Compares a job's projections by their expectancies, and exports a table's rates and improvements.</summary>
internal sealed class BasisCommand : ComputeCommand
{
    private readonly Argument<string?> file = new("JOB")
    {
        Description = "A job file. With none, a built-in synthetic basis is shown.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string?> projection = Cli.Options.Text(
        "--projection", "NAME", "The table projection whose rates and improvements are shown; by default the first.");

    public BasisCommand()
        : base("basis", "Shows the life expectancies, death rates and improvements of a job's mortality bases.") =>
        Takes(file, projection);

    public override string[] TableKeys => BasisRun.TableKeys;

    public override void Compute(Session session, Output output) =>
        BasisRun.Run(session, session.OpenJob(file), session.Get(projection));
}
