namespace Longevity.Tests;

/// <summary>A committed file that comes from descriptions in the code.</summary>
internal static class GeneratedFile
{
    /// <summary>Fails if the file is out of date, or under .ci/generate writes it.</summary>
    /// <param name="name">Its path from the project's root.</param>
    /// <param name="generate">From its text today to the text that it should have.</param>
    public static void Check(string name, Func<string, string> generate)
    {
        var path = Path.Combine(Repository.Root, name);
        var committed = File.ReadAllText(path);
        var generated = generate(committed);
        if (Environment.GetEnvironmentVariable("LONGEVITY_GENERATE") == "1")
        {
            File.WriteAllText(path, generated);
        }
        else
        {
            Assert.True(generated == committed, $"{name} is out of date. Run: bash .ci/generate");
        }
    }
}
