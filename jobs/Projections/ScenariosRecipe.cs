namespace Longevity.Jobs;

/// <summary>Rates by path, age and year from another system.</summary>
internal sealed class ScenariosRecipe : ProjectionRecipe
{
    private static readonly JobKey<string> File = JobKey.File("file", "A file of q by path, age and year.");
    private static readonly JobKey<string?> Sheet = JobKey.Text("sheet", "The sheet of that file.").Optional();

    private readonly Lazy<ScenarioSet> scenarios;
    private readonly Lazy<Projection> whole;

    private ScenariosRecipe(ProjectionSection section)
        : base(section)
    {
        var (path, sheet) = (section.Keys.Get(File), section.Keys.Get(Sheet));
        var closure = section.Keys.Get(ProjectionKeys.Closure);
        scenarios = new(() => ScenarioSet.Read(path, sheet, section.All.Cancellation));
        whole = new(() =>
        {
            var set = scenarios.Value;
            section.All.Output.Warn(set.Warnings);
            section.All.Output.Assume(
                $"The scenarios of {Name}",
                $"{set.Paths:N0} paths of ages {set.Ages} in {set.Years}, which are all used.");
            return Projection.FromScenarios(set, closure);
        });
    }

    public static ProjectionKind Kind { get; } = new(
        "scenarios",
        "the imported scenarios",
        "Scenarios read from a file, such as the output of an insurer's internal model or of `longevity simulate`.",
        [File, Sheet, ProjectionKeys.Closure],
        section => new ScenariosRecipe(section));

    public override IReadOnlyList<Sex> Sexes => scenarios.Value.Sexes is { Count: > 1 } both ? both : [];

    public override bool NeedsSex => HasSexes;

    public override Sex? Sex => scenarios.Value.Sexes is [var only and not Longevity.Sex.Total] ? only : null;

    public override int LastYear => whole.Value.LastYear;

    public override Projection Make(Sex? sex) => sex is { } one && HasSexes ? whole.Value.OfSex(one) : whole.Value;

    public override Projection MakeForBothSexes() => whole.Value;
}
