using System.Text.RegularExpressions;

namespace Longevity.Cli.Tests;

/// <summary>Runs every command, job and piece of code in the README and docs/.</summary>
public sealed partial class ManualTests : IDisposable
{
    private static readonly string[] Libraries =
    [
        "Longevity.Core", "Longevity.Api", "MathNet.Numerics", "ExcelDataReader", "Sep",
        "Longevity.Jobs", "Tomlyn",
    ];

    private readonly Workspace root = Manual.Root();

    public static TheoryData<string> Pages => [.. Manual.Pages];

    public void Dispose() => root.Dispose();

    /// <summary>
    /// A page's samples run in order in one folder. A job whose first line is "# NAME.toml" gets that name.
    /// </summary>
    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_command_and_job_runs(string page)
    {
        foreach (var sample in Manual.Samples(page))
        {
            Assert.Contains(sample.Language, new[] { "sh", "toml", "csharp", "fsharp", "text", "json", "csv", "math" });
            IEnumerable<string[]> commands = sample.Language switch
            {
                "sh" => Manual.Commands(sample.Code),
                "toml" => [[Tool.CommandFor(sample.Code), root.Write(JobName(sample.Code), sample.Code)]],
                _ => [],
            };
            foreach (var arguments in commands)
            {
                var run = root.Run(arguments);
                Assert.True(run.ExitCode == 0, $"{page}:{sample.Line}: {string.Join(' ', arguments)}: {run.Error}");
            }
        }
    }

    [Fact]
    public void The_output_in_the_README_is_real() => Assert.Contains(
        Manual.Samples("README.md").First(sample => sample.Language == "text").Code,
        Tool.Run("price").Succeeded().Out,
        StringComparison.Ordinal);

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_link_leads_to_a_file(string page) => Assert.All(
        Link().Matches(Manual.Text(page)).Select(link => link.Groups[1].Value),
        target => Assert.True(Path.Exists(Path.Combine(Repository.Root, page, "..", target)), $"{page}: {target}"));

    /// <summary>
    /// Each sample is a method of one program, in a namespace of its own with any types that follow it.
    /// </summary>
    [Fact]
    public async Task Every_csharp_sample_compiles_and_runs()
    {
        var samples = Manual.InLanguage("csharp");
        Assert.NotEmpty(samples);
        foreach (var (index, sample) in samples.Index())
        {
            var code = Using().Replace(sample.Code, "");
            var end = TypeDeclaration().Match(code) is { Success: true } type ? type.Index : code.Length;
            root.Write($"samples/Sample{index}.cs", $$"""
                {{string.Join('\n', Using().Matches(sample.Code))}}
                namespace Sample{{index}};
                static class Code { public static async Task Run(string[] args) {
                #line {{sample.Line}} "{{sample.Page}}"
                {{code[..end]}} } } {{code[end..]}}
                """);
        }

        root.Write("samples/Program.cs", string.Concat(samples.Select((_, i) => $"await Sample{i}.Code.Run([]);\n")));
        var references = Libraries.Append("FSharp.Core").Select(name => $"<Reference Include=\"{Library(name)}\" />");
        root.Write("samples/samples.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework><UseAppHost>false</UseAppHost>
                <Nullable>enable</Nullable><ImplicitUsings>enable</ImplicitUsings>
              </PropertyGroup>
              <ItemGroup><Using Include="Longevity" />{string.Concat(references)}</ItemGroup>
            </Project>
            """);
        await Dotnet.Run(root.Folder, "build", "samples", "-o", "samples/out", "--disable-build-servers", "-v", "q");
        Assert.NotEmpty(await Dotnet.Run(root.Folder, "samples/out/samples.dll"));
    }

    /// <summary>The samples of a page are one script, so a later one can use what an earlier one defined.</summary>
    [Fact]
    public async Task Every_fsharp_sample_runs()
    {
        var pages = Manual.InLanguage("fsharp").GroupBy(sample => sample.Page).ToArray();
        Assert.NotEmpty(pages);
        var modules = pages.Select((page, index) => $"module Page{index} =\n    open Longevity.Core\n" + string.Concat(
            page.Select(sample => $"# {sample.Line} \"{sample.Page}\"\n" + string.Concat(
                sample.Code.Split('\n').Select(line => line.StartsWith('#') ? "\n" : $"    {line}\n")))));
        root.Write(
            "samples.fsx", string.Concat(Libraries.Select(name => $"#r @\"{Library(name)}\"\n").Concat(modules)));
        await Dotnet.Run(root.Folder, "fsi", "samples.fsx");
    }

    private static string Library(string name) => Path.Combine(AppContext.BaseDirectory, name + ".dll");

    private static string JobName(string code) =>
        NamedJob().Match(code) is { Success: true } name ? name.Groups[1].Value : "sample.toml";

    [GeneratedRegex(@"\A# *([\w-]+\.toml)")]
    private static partial Regex NamedJob();

    [GeneratedRegex(@"\]\((?!\w+:)([^)#]+)[^)]*\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"^using (static )?(\w+ = )?[\w.]+;", RegexOptions.Multiline)]
    private static partial Regex Using();

    [GeneratedRegex(@"^((public|internal|sealed|static) )*(class|record|struct|enum) ", RegexOptions.Multiline)]
    private static partial Regex TypeDeclaration();
}
