using System.CommandLine;

namespace Longevity.Cli.Tests;

/// <summary>A command whose work a test supplies, to try what all commands share.</summary>
internal sealed class Probe : ComputeCommand
{
    private readonly Option<string?> input = Cli.Options.Text("--input", "FILE", "A file to declare.");
    private readonly Action<Session, Output> work;

    private Probe(Action<Session, Output> work)
        : base("probe", "Runs a test's code.")
    {
        this.work = work;
        Takes(input, Cli.Options.Number("--rate", "A number."), Cli.Options.Ages("--ages", "A range."));
    }

    public static ToolRun Run(Workspace workspace, Action<Session, Output> work, params string[] arguments) =>
        Tool.RunIn(workspace.Folder, ["probe", .. arguments], new Probe(work));

    public static ToolRun RunUntil(
        Workspace workspace, Action<Session, Output> work, string[] arguments, CancellationToken cancellation) =>
        Tool.RunIn(workspace.Folder, ["probe", .. arguments], new Probe(work), cancellation);

    /// <summary>Work that puts each name in every place where text can go.</summary>
    public static Action<Session, Output> Naming(params string[] names) => (_, output) =>
    {
        output.Summary.AddRange(names);
        output.Warn(names);
        output.Assumptions.AddRange(names.Select(name => (name, name)));
        output.Table("rows", "Rows", names)
            .Label("name", "Name", name => name)
            .Number("interval.low", "Low", _ => 0.1 + 0.2, Format.Rate);
        output.Charts.AddRange(names.Select(name => new Chart(
            name,
            new Axis(name) { Categories = [name, "other"] },
            name,
            [new Points(name, [0, 1], [1, 2]) { Labels = [name, "b"] }, new Line("other", [0, 1], [2, 1])])));
    };

    public override string[] TableKeys => ["rows"];

    public override void Compute(Session session, Output output)
    {
        session.Input(input);
        work(session, output);
    }
}
