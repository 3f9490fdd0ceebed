using System.Text;

namespace Longevity.Cli.Tests;

/// <summary>What a user of Windows meets, as far as it can be shown on any system.</summary>
public sealed class WindowsTests : IDisposable
{
    private static readonly Action<Session, Output> NoWork = (_, _) => Assert.Fail("It computed.");

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData(true, "A300AC20")]
    [InlineData(false, "C2A3E282AC")]
    public void A_Windows_console_gets_UTF16_and_all_else_UTF8(bool isWindowsConsole, string bytes)
    {
        using var stream = new MemoryStream();
        using var writer = Terminal.Writer(stream, isWindowsConsole);
        writer.Write("£€");
        Assert.Equal(bytes, Convert.ToHexString(stream.ToArray()));
    }

    [Theory]
    [InlineData("£1 €2 Zoë", 9)]
    [InlineData("Zoe\u0308", 3)]
    [InlineData("€年金", 5)]
    public void Text_is_measured_in_columns(string text, int columns) => Assert.Equal(columns, TextOutput.Length(text));

    [Fact]
    public void An_input_that_Excel_has_open_is_read()
    {
        var job = JobOn(WriteData("data.csv"));
        var expected = workspace.Price(job).Succeeded().Out;
        using var excel = File.Open(workspace.PathOf("data.csv"), FileMode.Open, FileAccess.ReadWrite, FileShare.Read);
        Assert.Equal(expected, workspace.Price(job).Succeeded().Out);
    }

    [Theory]
    [InlineData("json")]
    [InlineData("table")]
    public void A_locked_input_is_refused_by_name(string format)
    {
        var job = workspace.Write("job.toml", JobOn(WriteData("data.csv")));
        using var held = Lock("data.csv");
        workspace.Run("price", job, "--format", format).Refused("data.csv", "cannot be");
    }

    [Fact]
    public void An_output_that_is_open_is_refused_before_the_work_and_kept()
    {
        using (Lock(workspace.Write("out.xlsx", "old")))
        {
            Probe.Run(workspace, NoWork, "--output", "out.xlsx").Refused("'out.xlsx'", "close it");
        }

        Assert.Equal("old", workspace.Read("out.xlsx"));
        Assert.Single(Directory.GetFileSystemEntries(workspace.Folder));
    }

    [Theory]
    [InlineData(@"\\.\NUL", true)]
    [InlineData(@"\\server\share\out.csv", false)]
    [InlineData(@"C:\dev\out.csv", false)]
    public void A_Windows_device_is_no_place_for_a_file(string path, bool isDevice) =>
        Assert.Equal(isDevice, OutputFile.IsDevice(path));

    [Fact]
    public void A_job_may_divide_folders_with_backslashes()
    {
        var expected = workspace.Price(JobOn(WriteData("data/table.csv"))).Succeeded().Json["results"]!.ToString();
        Assert.Equal(expected, workspace.Price(JobOn(@"data\table.csv")).Succeeded().Json["results"]!.ToString());
    }

    [Fact]
    public void A_backslash_that_became_a_tab_is_explained()
    {
        WriteData("data/table.csv");
        var job = Jobs.Text(population: @"data = ""data\table.csv""");
        workspace.Price(job).Refused("line 1", "write / between folders");
    }

    [SkippableFact]
    public void A_name_in_the_wrong_case_is_explained()
    {
        WriteData("data/Deaths.CSV");
        Skip.If(File.Exists(workspace.PathOf("data/deaths.csv")), "Names ignore case on this system.");
        workspace.Price(JobOn("data/deaths.csv")).Refused("line 1", "write 'Deaths.CSV'");
    }

    [SkippableFact]
    public void An_output_that_links_to_an_input_is_refused()
    {
        Skip.If(OperatingSystem.IsWindows() && !Environment.IsPrivilegedProcess, "A link needs an administrator.");
        File.CreateSymbolicLink(workspace.PathOf("link.csv"), workspace.Write("in.csv", "data"));
        Probe.Run(workspace, NoWork, "--input", "in.csv", "--output", "./link.csv").Refused("also an input");
        Assert.Equal("data", workspace.Read("in.csv"));
    }

    [Fact]
    public void Init_accepts_its_own_data_with_Windows_line_ends()
    {
        workspace.Run("init", "risk").Succeeded();
        File.Delete(workspace.PathOf("risk.toml"));
        var data = Directory.GetFiles(workspace.PathOf("data"))[0];
        var converted = File.ReadAllText(data).ReplaceLineEndings("\r\n");
        File.WriteAllText(data, converted);
        workspace.Run("init", "risk").Succeeded();
        Assert.Equal(converted, File.ReadAllText(data));
    }

    private static string JobOn(string data) => Jobs.Text(population: $"data = '{data}'");

    private FileStream Lock(string name) =>
        File.Open(workspace.PathOf(name), FileMode.Open, FileAccess.ReadWrite, FileShare.None);

    private string WriteData(string name)
    {
        var text = new StringBuilder("year,age,deaths,exposure\r\n");
        text.AppendJoin(
            "\r\n",
            from year in Enumerable.Range(1990, 30)
            from age in Enumerable.Range(60, 30)
            let cell = Jobs.Data.Cell(age, year)!.Value
            select $"{year},{age},{cell.Deaths},{cell.Exposure}");
        return workspace.Write(name, text.ToString());
    }
}
