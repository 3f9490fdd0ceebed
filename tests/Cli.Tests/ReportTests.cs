namespace Longevity.Cli.Tests;

public sealed class ReportTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    /// <summary>The titles of the charts that lack a visible mark, or the title of an axis.</summary>
    private const string FaultyCharts = """
        () => [...document.querySelectorAll("figure")].filter(figure => {
          const marks = figure.querySelectorAll(".js-line, .js-fill, .plot .point, .hm image");
          const drew = [...marks].some(mark => mark.getBoundingClientRect().width > 0);
          const namedBars = figure.querySelector(".bartext") && figure.querySelector(".ytick");
          return !(drew && figure.querySelector(".xtitle") && (namedBars || figure.querySelector(".ytitle")));
        }).map(figure => figure.querySelector("h3").textContent)
        """;

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [SkippableTheory]
    [InlineData("price examples/li.toml", "Prices by projection and method", "What may happen", "Cash flows")]
    [InlineData("price examples/barrieu-veraart.toml", "Projected mortality")]
    [InlineData("risk", "Is the hedge worth buying?", "Swaps and sidecars")]
    [InlineData("risk examples/scheme.toml", "The liability before and after each hedge", "Stresses")]
    [InlineData("fit --ages 60-89 --model lc,apc", "Lee-Carter: fitted parameters", "Age-period-cohort: residuals")]
    [InlineData("experience", "Actual over expected", "Men, by age", "Women, by age")]
    [InlineData("forecast --ages 60-89")]
    [InlineData("backtest --ages 60-89", "Survival of those aged 65")]
    public async Task A_report_draws_every_chart_offline(string command, params string[] sections)
    {
        Tool.Run([.. command.Split(), "--report", workspace.PathOf("report.html")]).Succeeded();
        var (page, faults) = await browser.Open(workspace.PathOf("report.html"));
        Assert.Empty(faults);
        Assert.InRange(await page.Locator("figure").CountAsync(), 2, 100);
        Assert.Empty(await page.EvaluateAsync<string[]>(FaultyCharts));
        Assert.False(await page.EvaluateAsync<bool>(
            "() => [...document.querySelectorAll('.table')].some(table => table.scrollWidth > table.clientWidth)"));
        Assert.NotEmpty(await page.Locator("h1 + .summary p").First.InnerTextAsync());
        var headings = await page.Locator("h2").AllTextContentsAsync();
        Assert.Subset(headings.ToHashSet(), sections.ToHashSet());
        Assert.Equal(["Assumptions", "Warnings", "Inputs and version"], headings.TakeLast(3));
        Assert.DoesNotMatch("NaN|undefined", await page.Locator("body").InnerTextAsync());
    }

    [SkippableFact]
    public async Task Names_stay_text_on_the_page_and_in_its_charts()
    {
        string[] names = ["</script><script>window.ran = 1</script>", "<b>a</b> &amp; <br> $x$ %{y}", "<!--", "\"'"];
        Probe.Run(workspace, Probe.Naming(names), "--report", "report.html").Succeeded();
        var (page, faults) = await browser.Open(workspace.PathOf("report.html"));
        Assert.Empty(faults);
        Assert.False(await page.EvaluateAsync<bool>("() => 'ran' in window"));
        string[] places = ["td:first-child", "h3", "li", ".xtitle", ".ytitle", ".annotation-text", ".xtick"];
        foreach (var place in places.Append(".legendtext"))
        {
            Assert.Subset((await page.Locator(place).AllTextContentsAsync()).ToHashSet(), names.ToHashSet());
        }
    }

    [SkippableFact]
    public async Task Each_kind_of_series_draws_and_an_empty_chart_is_noticed()
    {
        double[] x = [1, 2, 3], y = [4, 6, 5];
        Series[] kinds =
        [
            new Line("line", x, y), new Band("band", x, x, y), new Points("points", x, y) { Low = x, High = y },
            new Bars("bars", x, y), new HeatMap("map", x, x, [x, y, x]),
            new Line("empty", [], []),
        ];
        Probe.Run(
            workspace,
            (_, output) => output.Charts.AddRange(kinds.Select(series => new Chart(series.Name, "x", "y", [series]))),
            "--report",
            "report.html").Succeeded();
        var (page, faults) = await browser.Open(workspace.PathOf("report.html"));
        Assert.Empty(faults);
        Assert.Equal(["empty"], await page.EvaluateAsync<string[]>(FaultyCharts));
    }

    [SkippableFact]
    public async Task An_opening_page_has_money_on_its_axes_and_labels_that_keep_apart()
    {
        Probe.Run(workspace, WriteOpeningPage, "--report", "report.html").Succeeded();
        var (page, faults) = await browser.Open(workspace.PathOf("report.html"));
        Task<IReadOnlyList<string>> Texts(string place) => page.Locator(place).AllTextContentsAsync();
        Assert.Empty(faults);
        Assert.Empty(await page.EvaluateAsync<string[]>(FaultyCharts));
        Assert.Equal(["Quotes"], await Texts(".opening h2"));
        Assert.Equal(["Bars", "Points"], await Texts("h3"));
        Assert.Equal(["<b>$3.42m"], await Texts("td"));
        Assert.Equal(["<b>$19.4m", "-<b>$3.42m"], await Texts(".opening .bartext"));
        Assert.Subset((await Texts(".opening .xtick")).ToHashSet(), new HashSet<string> { "<b>$0", "<b>$10m" });
        Assert.Equal(["first", "second", "third", "far"], await Texts(".annotation-text"));
        Assert.False(await page.EvaluateAsync<bool>("""
            () => [...document.querySelectorAll(".annotation-text")].map(label => label.getBoundingClientRect())
              .some((a, i, all) => all.slice(0, i).some(b =>
                a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom))
            """));
    }

    private static void WriteOpeningPage(Session session, Output output)
    {
        output.Currency = "<b>$";
        output.Table("rows", "Quotes", [3_424_208.0]).Number("cost", "Cost", cost => cost, output.ShortMoney)
            .OnOpeningPage();
        Series[] points =
        [
            Points.Labelled("first", 1e6, 1), Points.Labelled("second", 1e6, 1), Points.Labelled("third", 1.01e6, 1),
            Points.Labelled("far", 4e6, 0),
        ];
        Series bars = new HorizontalBars("Change", [19.4e6, -3.424e6], amount => output.Money(amount));
        output.Charts.Add(new("Points", Axis.Money("Cost"), "Share", points));
        output.Charts.Add(new("Bars", Axis.Money("Change"), Axis.Of(["Up", "Down"]), [bars]) { OnOpeningPage = true });
    }
}
