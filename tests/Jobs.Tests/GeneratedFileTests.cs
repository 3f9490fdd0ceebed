using System.Text.RegularExpressions;

namespace Longevity.Jobs.Tests;

/// <summary>The files that come from the descriptions of the job's keys. .ci/generate has these tests write them.</summary>
public sealed partial class GeneratedFileTests
{
    [Fact]
    public void The_job_schema_is_that_of_the_descriptions() =>
        Compare("schemas/job.schema.json", _ => JobKinds.BuiltIn.JsonSchema());

    [Fact]
    public void The_manual_has_the_keys_of_every_section() => Compare("docs/job-file.md", page =>
    {
        Assert.Equal(
            JobLayout.Sections.Select(section => section.Name).Order(),
            Block().Matches(page).Select(block => block.Groups["section"].Value).Order());
        return Block().Replace(page, block =>
        {
            var section = JobLayout.Sections.Single(each => each.Name == block.Groups["section"].Value);
            return $"<!-- keys of {section.Name} -->\n{KeyTables.Of(section)}\n<!-- end of keys -->";
        });
    });

    private static void Compare(string name, Func<string, string> generate)
    {
        var path = Path.Combine(Repository.Root, name);
        var committed = File.ReadAllText(path);
        var generated = Invariant.Run(() => generate(committed));
        if (Environment.GetEnvironmentVariable("LONGEVITY_GENERATE") == "1")
        {
            File.WriteAllText(path, generated);
        }
        else
        {
            Assert.True(generated == committed, $"{name} is out of date. Run: bash .ci/generate");
        }
    }

    [GeneratedRegex(@"<!-- keys of (?<section>\S+) -->.*?<!-- end of keys -->", RegexOptions.Singleline)]
    private static partial Regex Block();
}
