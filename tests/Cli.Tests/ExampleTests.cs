namespace Longevity.Cli.Tests;

public sealed class ExampleTests : IDisposable
{
    private readonly Workspace workspace = new();

    public static TheoryData<string> Examples => [.. Example.All.Select(example => example.Name)];

    public void Dispose() => workspace.Dispose();

    [Theory]
    [MemberData(nameof(Examples))]
    public void An_example_runs_as_init_writes_it_and_the_schemas_describe_it(string name)
    {
        var command = Example.Named(name).Command;
        Assert.Contains($"longevity {command} {name}.toml", workspace.Run("init", name).Succeeded().Out);
        var json = workspace.Json(command, $"{name}.toml");
        Assert.NotEmpty(json[command switch { "risk" => "books", "price" => "results", _ => command }]!.AsArray());
        Assert.Empty(Schemas.Undescribed(json.ToString()));
        Assert.Equal(
            File.ReadAllText(Path.Combine(Repository.Root, "examples", $"{name}.toml")),
            workspace.Read($"{name}.toml").Replace("data = \"data/synthetic-population.csv\"", "synthetic = true"));
    }

    [Theory]
    [InlineData("price")]
    [InlineData("kunaver")]
    [InlineData("pension")]
    public void The_data_that_init_writes_gives_the_same_prices_as_the_projects_own(string name)
    {
        workspace.Run("init", name).Succeeded();
        Assert.Equal(
            Tool.Json("price", $"examples/{name}.toml")["results"]!.ToString(),
            workspace.Json("price", $"{name}.toml")["results"]!.ToString());
    }

    [Fact]
    public Task Init_lists_the_examples() => Tool.Run("init", "--list").Succeeded().Matches("init");

    [Fact]
    public void Init_refuses_a_name_beside_the_list() => Tool.Run("init", "--list", "nonsense").Refused("'nonsense'");

    [Fact]
    public void Init_shares_its_data_and_never_overwrites()
    {
        workspace.Run("init").Succeeded();
        Assert.StartsWith("Synthetic", workspace.Read("data/synthetic-population.csv"), StringComparison.Ordinal);
        workspace.Run("init", "quote").Succeeded();
        workspace.Write("price.toml", "mine");
        workspace.Run("init").Refused("price.toml", "never overwrites");
        workspace.Write("data/synthetic-population.csv", "mine");
        workspace.Run("init", "li").Refused("synthetic-population.csv");
        Assert.Equal(["mine", "mine"], new[] { "price.toml", "data/synthetic-population.csv" }.Select(workspace.Read));
        Assert.False(File.Exists(workspace.PathOf("li.toml")));
    }
}
