namespace Longevity.Jobs;

/// <summary>Blocks of the population's past improvements, drawn again.</summary>
internal sealed class BlockBootstrapRecipe(ProjectionSection section) : ProjectionRecipe(section)
{
    private static readonly JobKey<int?> Block = JobKey.Whole("block", "The length of a block, in years.")
        .Optional("the fifth root of the number of reduction factors, rounded");

    private static readonly JobKey<Blocks> BlocksKey = JobKey.Choice<Blocks>("blocks", "How the blocks are drawn.")
        .Or(Blocks.Overlapping);

    private static readonly JobKey<YearRange?> Window = JobKey.Years("window", "The years that blocks are drawn from.")
        .Optional("all");

    private readonly Closure closure = section.Keys.Get(ProjectionKeys.Closure);

    public static ProjectionKind Kind { get; } = new(
        "block-bootstrap",
        "the block bootstrap",
        "Resamples blocks of the population's past mortality reduction factors (Li, 2009). `price` also gives "
            + "their cross-correlations, which show how long a block should be.",
        [Block, BlocksKey, Window, ProjectionKeys.Closure],
        section => new BlockBootstrapRecipe(section));

    public BlockBootstrap Bootstrap { get; } = new()
    {
        Block = section.Keys.Get(Block),
        Blocks = section.Keys.Get(BlocksKey),
        Window = section.Keys.Get(Window),
    };

    public override Projection Make(Sex? sex) => Bootstrap.Project(Data(sex), closure);
}
