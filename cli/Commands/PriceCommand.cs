using System.CommandLine;

namespace Longevity.Cli;

/// <summary>Prices every contract on every projection by every method.</summary>
internal sealed class PriceCommand : ComputeCommand
{
    private readonly Argument<string?> file = new("JOB")
    {
        Description = "A job file. With none, a built-in study on a synthetic population is priced.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<bool> explain = Cli.Options.Flag(
        "--explain", "Show the dated cash flows, discount factors and legs behind each price.");

    public PriceCommand()
        : base("price", "Prices every contract on every projection by every method.") => Takes(file, explain);

    public override string[] TableKeys => PriceRun.TableKeys;

    public override (Option<bool> Flag, string[] Keys)? FlaggedTables => (explain, PriceRun.ExplanationKeys);

    public override void Compute(Session session, Output output) =>
        PriceRun.Run(session, session.OpenJob(file), session.Get(explain));
}
