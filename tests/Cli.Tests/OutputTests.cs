using ClosedXML.Excel;

namespace Longevity.Cli.Tests;

public sealed class OutputTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void A_wrong_table_is_refused_before_the_work()
    {
        using var workspace = new Workspace();
        Probe.Run(workspace, (_, _) => Assert.Fail("The work started."), "--show", "rwos").Refused("'rows'");
    }

    [Theory]
    [InlineData("price", "absent.toml", "legs", "--explain")]
    [InlineData("forecast", "--data=absent.csv", "jensen", "--forward-surface")]
    [InlineData("risk", "absent.toml", "hedgse", "'hedges'")]
    public void A_table_that_the_run_will_not_give_is_refused_before_its_input_is_opened(
        string command, string input, string table, string cure) =>
        workspace.Run(command, input, "--show", table).Refused("--show", cure);

    [Fact]
    public void Show_says_that_it_does_not_narrow_the_json() => Assert.Contains(
        "--show has no effect",
        Probe.Run(workspace, Probe.Naming("a"), "--show", "rows", "--format", "json").Succeeded().Error,
        StringComparison.Ordinal);

    [Theory]
    [InlineData("old")]
    [InlineData(null)]
    public void A_report_that_cannot_be_written_leaves_the_output_as_it_was(string? old)
    {
        string[] before = old is null ? [] : [workspace.Write("out.csv", old)];
        var work = Probe.Naming("a") + ((_, _) => Directory.CreateDirectory(workspace.PathOf("r.html")));
        Probe.Run(workspace, work, "--output", "out.csv", "--report", "r.html").Refused("--report", "cannot be");
        Assert.Equal(before, Directory.GetFiles(workspace.Folder).Select(Path.GetFileName));
        Assert.All(before, name => Assert.Equal(old, workspace.Read(name)));
    }

    [Theory]
    [InlineData(ExitCode.Done, "--closure=none")]
    [InlineData(ExitCode.BadInput, "--closure=nil")]
    public void An_unwritable_standard_error_changes_neither_the_results_nor_the_exit_code(int code, string option)
    {
        string[] arguments = ["table", workspace.Write("q.csv", "age,qx\n100,0.4\n"), option];
        using StringWriter output = new() { NewLine = "\n" };
        using var error = new FullWriter();
        Assert.Equal(code, App.Run(arguments, new(output, error, workspace.Folder, Interactive: false, default)));
        Assert.Equal(workspace.Run(arguments).Out, output.ToString());
    }

    [Fact]
    public void Json_keeps_full_precision_nests_keys_and_records_the_run()
    {
        workspace.Write("in.txt", "abc");
        var json = Probe.Run(workspace, Probe.Naming("a"), "--input", "in.txt", "--rate", "0.04", "--format", "JSON")
            .Json;
        Assert.Equal(0.1 + 0.2, json.Number("rows.0.interval.low"));
        Assert.Equal(1, json.Number("schema"));
        Assert.Equal("0.04", (string?)json["run"]!["settings"]!["rate"]);
        Assert.Equal(
            "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad", // FIPS 180-2's example
            (string?)json["run"]!["inputs"]![0]!["sha256"]);
    }

    [Theory]
    [InlineData("table")]
    [InlineData("json")]
    [InlineData("csv")]
    public void A_number_that_is_not_finite_is_left_blank_with_a_warning(string format)
    {
        var run = Probe.Run(
            workspace,
            (_, output) => output.Table("rows", "Rows", [1, double.NaN, double.PositiveInfinity])
                .Number("x", "X", x => x, Format.General).Json("nested", Shape.Numbers, x => new[] { x }),
            "--format",
            format);
        Assert.DoesNotMatch("NaN|Infinity|∞", run.Out);
        Assert.Contains("not a finite number", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_wide_table_is_split_and_keeps_its_labels_and_every_digit()
    {
        var run = Probe.Run(workspace, (_, output) =>
        {
            var table = output.Table("rows", "Rows", ["first"]).Label("name", "Name", name => name);
            foreach (var index in Enumerable.Range(10, 12))
            {
                table.Number($"n{index}", "Sum", _ => 123_456_700 + index, Format.Money);
            }
        });
        Assert.All(run.Out.Split('\n'), line => Assert.InRange(line.Length, 0, 100));
        Assert.Equal(2, run.Out.Split('\n').Count(line => line.StartsWith("first", StringComparison.Ordinal)));
        Assert.All(
            Enumerable.Range(10, 12), index => Assert.Contains($"123,456,7{index}", run.Out, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void A_split_keeps_each_estimate_with_both_ends_of_its_interval(int columnsBefore)
    {
        string[] keys =
        [
            .. Enumerable.Range(0, columnsBefore).Select(index => $"other{index}"),
            .. "abcd".SelectMany(name => new[] { $"{name}Mean", $"{name}Range.low", $"{name}Range.high" }),
        ];
        void Work(Session session, Output output)
        {
            var table = output.Table("rows", "Rows", ["first"]).Label("name", "Name", name => name);
            Array.ForEach(keys, key => table.Number(key, key, _ => 123_456_789, Format.Money));
        }

        var terminal = Probe.Run(workspace, Work, "--report", "report.html").Succeeded().Out;
        foreach (var text in new[] { terminal, File.ReadAllText(workspace.PathOf("report.html")) })
        {
            var headers = text.Split('\n').Where(line => keys.Any(line.Contains)).ToArray();
            Assert.True(headers.Length > 1);
            Assert.All("abcd", name => Assert.Single(headers, line => keys.Any(
                key => key[0] == name && line.Contains(key, StringComparison.Ordinal))));
        }
    }

    [Fact]
    public void A_name_cannot_steer_the_terminal()
    {
        var run = Probe.Run(workspace, Probe.Naming("[red]x", "a\u001b[2Jb\rc"));
        Assert.Contains("[red]x", run.Out, StringComparison.Ordinal);
        Assert.Contains(@"a\u001B[2Jb\u000Dc", run.Out, StringComparison.Ordinal);
        Assert.DoesNotContain(run.Out + run.Error, c => char.IsControl(c) && c != '\n');
    }

    [Fact]
    public void A_name_stays_text_in_csv()
    {
        var run = Probe.Run(workspace, Probe.Naming("=1+1", " @x", "a,\"b\"", "\t=2"), "--format", "csv");
        Assert.Equal(
            ["name", "'=1+1", "' @x", "\"a,\"\"b\"\"\"", @"\u0009=2"],
            run.Out.TrimEnd().Split('\n').Select(line => line[..line.LastIndexOf(',')]));
    }

    [Fact]
    public void A_workbook_has_text_as_text_numbers_as_numbers_and_its_assumptions()
    {
        string[] names = ["=1+1", "'quoted", "007", "a_x000D_b"];
        Assert.Empty(Probe.Run(workspace, Probe.Naming([.. names, "\u0001"]), "--output", "out.xlsx").Succeeded().Out);
        using var workbook = new XLWorkbook(workspace.PathOf("out.xlsx"));
        Assert.Equal(["rows", "assumptions"], workbook.Worksheets.Select(sheet => sheet.Name));
        Assert.DoesNotContain(workbook.Worksheets.SelectMany(sheet => sheet.CellsUsed()), cell => cell.HasFormula);
        var rows = workbook.Worksheet("rows");
        Assert.Equal(names, rows.Range("A2:A5").Cells().Select(cell => cell.GetText()));
        Assert.Equal(0.3, rows.Cell("B2").GetDouble(), 1e-15);
        Assert.Equal("0.0000%", rows.Cell("B2").Style.NumberFormat.Format);
    }

    [Theory]
    [InlineData("--output", "absent/out.csv", "does not exist")]
    [InlineData("--output", ".", "folder")]
    [InlineData("--output", "in.csv", "also an input")]
    [InlineData("--output", "out.xls", ".xlsx")]
    [InlineData("--output", "--format", "needs a value")]
    [InlineData("--output", "-", "not a valid file name")]
    [InlineData("--report", "out.pdf", ".html")]
    [InlineData("--threads", "0", "1 to 1024")]
    [InlineData("--rate", "0,04", "decimal point")]
    [InlineData("--ages", "60 to 89", "60-89")]
    [InlineData("--format", "jsn", "'json'")]
    [InlineData("--ouptut", "x", "--output")]
    public void A_bad_option_is_refused_before_any_work(string option, string value, string phrase)
    {
        workspace.Write("in.csv", "data");
        Probe.Run(workspace, (_, _) => Assert.Fail("It computed."), "--input", "in.csv", option, value)
            .Refused(option, phrase);
        Assert.Equal("data", workspace.Read("in.csv"));
        Assert.Single(Directory.GetFileSystemEntries(workspace.Folder));
    }

    [Fact]
    public void Cancelling_leaves_the_old_output_and_no_other_file()
    {
        workspace.Write("out.csv", "old");
        using var source = new CancellationTokenSource();
        var run = Probe.RunUntil(
            workspace, Probe.Naming("a") + ((_, _) => source.Cancel()), ["--output", "out.csv"], source.Token);
        Assert.Empty(run.Exited(130).Out);
        Assert.Equal("old", workspace.Read("out.csv"));
        Assert.Single(Directory.GetFileSystemEntries(workspace.Folder));
    }

    [Fact]
    public void A_failure_keeps_the_other_rows_and_exits_with_3()
    {
        var run = Probe.Run(
            workspace, Probe.Naming("kept") + ((_, output) => output.Fail("lost")), "--output", "out.csv");
        Assert.Contains("error: lost", run.Exited(3).Error, StringComparison.Ordinal);
        Assert.Contains("kept", workspace.Read("out.csv"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_fault_in_the_program_is_one_line_with_no_stack_trace()
    {
        var run = Probe.Run(workspace, (_, _) => throw new InvalidOperationException("broken"));
        Assert.Contains("broken", Assert.Single(run.Exited(1).Error.TrimEnd().Split('\n')), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(97794.76, "97,795")]
    [InlineData(11.22, "11.2200")]
    [InlineData(-1e-12, "0")]
    [InlineData(0, "0")]
    public void Money_is_shown_to_a_precision_that_suits_its_size(double value, string text) =>
        Assert.Equal(text, Format.Money.Show(value));

    private sealed class FullWriter : TextWriter
    {
        public override System.Text.Encoding Encoding => OutputFile.Utf8;

        public override void Write(char value) => throw new IOException("No space left on device");
    }
}
