using Microsoft.Playwright;

namespace Longevity.Cli.Tests;

/// <summary>The Chromium on PATH, started once for a class of tests.</summary>
public sealed class Browser : IAsyncLifetime
{
    private IPlaywright? playwright;
    private IBrowser? chromium;

    public async Task InitializeAsync()
    {
        var executable = (
            from name in new[] { "chromium", "chromium-browser", "chrome.exe", "msedge.exe" }
            from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            select Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        if (executable is not null)
        {
            playwright = await Playwright.CreateAsync();
            chromium = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = executable, Timeout = 120_000 });
        }
    }

    public async Task DisposeAsync()
    {
        await (chromium?.CloseAsync() ?? Task.CompletedTask);
        playwright?.Dispose();
    }

    /// <summary>
    /// Opens a report with the network blocked, and waits for its charts. The faults are the console's errors and
    /// every request for anything but the file.
    /// </summary>
    internal async Task<(IPage Page, List<string> Faults)> Open(string path)
    {
        Skip.If(chromium is null, "Chromium is not on PATH.");
        var address = new Uri(path).AbsoluteUri;
        var page = await chromium!.NewPageAsync(new() { Offline = true });
        var faults = new List<string>();
        page.PageError += (_, error) => faults.Add(error);
        page.Console += (_, message) => faults.AddRange(message.Type == "error" ? [message.Text] : []);
        await page.RouteAsync(url => url != address, route =>
        {
            faults.Add($"It asked for {route.Request.Url}");
            return route.AbortAsync();
        });
        await page.GotoAsync(address, new() { Timeout = 120_000 });
        if (faults.Count == 0)
        {
            await page.WaitForSelectorAsync("body.drawn", new() { Timeout = 120_000 });
        }

        return (page, faults);
    }
}
