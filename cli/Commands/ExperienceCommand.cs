using System.CommandLine;

namespace Longevity.Cli;

/// <summary>Compares a scheme's member records with its tables, and fits rating factors.</summary>
internal sealed class ExperienceCommand : ComputeCommand
{
    private readonly Argument<string?> file = new("JOB")
    {
        Description = "A job file with an [experience]. With none, built-in synthetic records are studied.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public ExperienceCommand()
        : base("experience", "Compares member records with a table, and fits rating factors.") => Takes(file);

    public override string[] TableKeys => ExperienceRun.TableKeys;

    public override void Compute(Session session, Output output) => ExperienceRun.Run(session, session.OpenJob(file));
}
