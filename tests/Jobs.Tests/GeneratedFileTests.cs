using System.Text.RegularExpressions;

namespace Longevity.Jobs.Tests;

/// <summary>The files that come from the descriptions of the job's keys.</summary>
public sealed partial class GeneratedFileTests
{
    [Fact]
    public void The_job_schema_is_that_of_the_descriptions() =>
        GeneratedFile.Check("schemas/job.schema.json", _ => JobKinds.BuiltIn.JsonSchema());

    [Fact]
    public void The_manual_has_the_keys_of_every_section() => GeneratedFile.Check("docs/job-file.md", page =>
    {
        Assert.Equal(
            JobLayout.Sections.Select(section => section.Name).Order(),
            Block().Matches(page).Select(block => block.Groups["section"].Value).Order());
        return Block().Replace(page, block =>
        {
            var section = JobLayout.Sections.Single(each => each.Name == block.Groups["section"].Value);
            var tables = Invariant.Run(() => KeyTables.Of(section));
            return $"<!-- keys of {section.Name} -->\n{tables}\n<!-- end of keys -->";
        });
    });

    [GeneratedRegex(@"<!-- keys of (?<section>\S+) -->.*?<!-- end of keys -->", RegexOptions.Singleline)]
    private static partial Regex Block();
}
