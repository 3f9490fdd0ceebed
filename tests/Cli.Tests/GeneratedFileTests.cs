namespace Longevity.Cli.Tests;

public sealed class GeneratedFileTests
{
    [Fact]
    public void The_output_schema_is_that_of_the_tables() =>
        GeneratedFile.Check("schemas/output.schema.json", _ => OutputSchema.Write());
}
