using System.CommandLine;

namespace Longevity.Cli;

/// <summary>Values a book, its capital, and its hedges and reinsurance.</summary>
internal sealed class RiskCommand : ComputeCommand
{
    private readonly Argument<string?> file = new("JOB")
    {
        Description = "A job file with a [book]. With none, a built-in synthetic scheme is valued.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public RiskCommand()
        : base("risk",
            "Values a book of pensions, measures its risk and capital, and compares hedges and quotes.") => Takes(file);

    public override string[] TableKeys => RiskRun.TableKeys;

    public override void Compute(Session session, Output output) => RiskRun.Run(session, session.OpenJob(file));
}
