namespace Longevity.Cli.Tests;

public sealed class SeriousWarningTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("forecast --data worse.csv --horizon 2 --paths 100")]
    [InlineData("price job.toml")]
    [InlineData("risk job.toml")]
    public void Worsening_mortality_is_in_the_opening_of_the_terminal_and_the_report(string command)
    {
        workspace.Write("worse.csv", string.Join('\n', (
            from year in Enumerable.Range(2000, 20)
            from age in Enumerable.Range(60, 30)
            let rate = 0.01 * Math.Exp((0.1 * (age - 60)) + (0.01 * (year - 2000)) + (0.003 * Math.Sin(year * year)))
            select $"{year},{age},{1e5 * rate:0},100000").Prepend("year,age,deaths,exposure")));
        workspace.Write("book.csv", "id,age,sex,amount,count\n1,80,male,1,1000\n");
        workspace.Write("job.toml", Jobs.Text(population: "data = 'worse.csv'") + "\nbook.file = 'book.csv'");

        var json = workspace.Json(command.Split());
        var warning = Assert.Single(
            json["warnings"]!.AsArray().Select(each => $"{each}"), each => each.Contains("getting worse"));
        Assert.Contains($"Warning: {warning}", json["summary"]!.AsArray().Select(each => $"{each}"));
        var text = workspace.Run([.. command.Split(), "--report", "report.html"]).Succeeded().Out;
        Assert.Contains(text.Split("\n\n").Take(4), part => part.StartsWith("Warning: ", StringComparison.Ordinal));
        Assert.Matches(
            "<section class=\"summary\">(<p>[^<]*</p>\\s*)*<p>Warning: [^<]*getting worse",
            workspace.Read("report.html"));
    }

    [SkippableTheory]
    [InlineData("FRATNP", Sex.Female, "rh", "cohort life expectancy is 21.9 and its period one is 23.6")]
    [InlineData("NLD", Sex.Male, "plat", "getting worse")]
    [InlineData("USA", Sex.Male, "plat", "almost ceasing to improve")]
    [InlineData("SWE", Sex.Male, "rh", "far faster than in the past")]
    [InlineData("NZL_MA", Sex.Male, "lc", "The data is thin")]
    public void A_real_projection_that_misleads_says_so(string country, Sex sex, string model, string phrase)
    {
        var projection = new ModelChoice(model, null, null, null).Model().Fit(Real(country, sex)).Project();
        Assert.Contains(phrase, Assert.Single(projection.SeriousWarnings), StringComparison.Ordinal);
        Assert.Equal(projection.SeriousWarnings[0], projection.Warnings[0]);
    }

    [SkippableTheory]
    [InlineData("FRATNP")]
    [InlineData("USA")]
    [InlineData("NLD")]
    [InlineData("GBR_NIR")]
    public void Sound_real_projections_are_quiet(string country) => Assert.Empty(
        from data in new[] { Real(country, Sex.Male), Real(country, Sex.Female) }
        from projection in new[] { MortalityModel.LeeCarter, MortalityModel.Cbd, MortalityModel.Cbdx }
            .Append(MortalityModel.Adaptive).Select(model => model.Fit(data).Project())
            .Append(new BlockBootstrap().Project(data))
        from warning in projection.SeriousWarnings
        select warning);

    private static MortalityData Real(string country, Sex sex)
    {
        var data = MortalityData.Read(
            Repository.RealData($"hmd/{country}.Deaths_1x1.txt"),
            Repository.RealData($"hmd/{country}.Exposures_1x1.txt"),
            sex);
        return data.Select(new AgeRange(55, 89), new YearRange(1961, Math.Min(2019, data.Years.Last)));
    }
}
