using System.Text;

namespace Longevity.Cli.Tests;

public sealed class JobSyntaxTests : IDisposable
{
    private const string Clean = """
        # Café
        [discount]
        rate = 0.04
        [[contract]]
        name = "Zoë"
        closure = "denuit-goderniaux"
        ages = "60-89"
        [[contract]]
        name = "b"
        ages = 70
        """;

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData(65001, true, "\r\n")]
    [InlineData(1200, true, "\r\n")]
    [InlineData(1200, false, "\n")]
    [InlineData(1201, true, "\r")]
    [InlineData(12000, true, "\n")]
    [InlineData(1252, false, "\r\n")]
    public void Any_encoding_and_line_end_reads_the_same(int codePage, bool mark, string lineEnd)
    {
        var expected = Run(Clean).Succeeded().Out;
        Assert.Contains("Zoë", expected, StringComparison.Ordinal);
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        var run = Run(encoding.GetBytes((mark ? "\uFEFF" : "") + Clean.ReplaceLineEndings(lineEnd)));
        Assert.Equal(expected, run.Out);
        Assert.Equal(codePage == 1252, run.Error.Contains("Windows-1252", StringComparison.Ordinal));
    }

    [Fact]
    public void Any_letter_case_reads_the_same() => Assert.Equal(
        Run(Clean).Out,
        Run(Clean.Replace("[[contract]]\nname = \"b", "[[Contract]]\nNAME = \"b").Replace("denuit-g", "Denuit_G")).Out);

    [Theory]
    [InlineData("rate = 0.04", "rate = 4", "line 3: rate:", "write 0.04")]
    [InlineData("rate = 0.04", "rate = 4%", "line 3:", "write 0.04")]
    [InlineData("rate = 0.04", "rate = 0,04", "line 3:", "decimal point")]
    [InlineData("rate = 0.04", "rate = nan", "line 3: rate:", "finite")]
    [InlineData("rate = 0.04", "raet = 0.04", "line 3: raet:", "'rate'")]
    [InlineData("rate = 0.04", "", "line 2: rate:", "missing")]
    [InlineData("rate = 0.04", "rate = 0.04\nRate = 0.05", "line 4: Rate:", "line 3")]
    [InlineData("[discount]", "[discont]", "line 2: discont:", "'discount'")]
    [InlineData("closure =", "closur =", "line 6: closur:", "'closure'")]
    [InlineData("denuit-goderniaux", "kanisto", "line 6: closure:", "'kannisto'")]
    [InlineData("\"60-89\"", "60-89", "line 7:", "quotes")]
    [InlineData("\"60-89\"", "[60, 89]", "line 7: ages:", "\"60-89\"")]
    [InlineData("\"b\"", "\"zoë\"", "line 9: name:", "duplicate")]
    [InlineData("\"b\"", "\"ZOE\u0308\"", "line 9: name:", "duplicate")]
    [InlineData("rate = 0.04", "curve = { 0.5 = 0.02 }", "line 3:", "\"0.5\" =")]
    [InlineData("rate = 0.04", "curve = { 1 = 0.02, 1.5 = 0.02 }", "line 3:", "\"1.5\" =")]
    [InlineData("\"b\"", "\u201Cb\u201D", "line 9:", "straight quotes")]
    [InlineData("\"b\"", "\"C:\\Users\\b\"", "line 9:", "single quotes")]
    [InlineData("[[contract]]", "[contract]", "line 8: contract:", "[[contract]]")]
    public void A_slip_is_named_with_its_line_and_cure(string right, string wrong, string place, string cure) =>
        Run(Clean.Replace(right, wrong)).Refused("job.toml, " + place, cure);

    [Theory]
    [InlineData("a = ", "[", "16 deep")]
    [InlineData("a = ", "{b=", "16 deep")]
    [InlineData("", "a.", "job.toml, line 1")]
    [InlineData("", "# a long comment\n", "1 MiB")]
    [InlineData("", "#€€€€\n", "1 MiB")]
    public void A_job_past_a_limit_is_refused(string start, string repeated, string phrase) =>
        Run(start + string.Concat(Enumerable.Repeat(repeated, 100_000)) + "b = 1").Refused(phrase);

    private ToolRun Run(string text) => Run(Encoding.UTF8.GetBytes(text));

    private ToolRun Run(byte[] bytes)
    {
        File.WriteAllBytes(workspace.PathOf("job.toml"), bytes);
        return Probe.Run(workspace, (session, output) =>
        {
            var job = JobFile.Open(session, "job.toml");
            var (rate, ages) = (JobKey.Number("rate", ""), JobKey.Ages("ages", ""));
            var closure = JobKey.Choice<Closure>("closure", "").Optional();
            var curve = job.Section(new("discount", "", [rate])).Read(keys => DiscountCurve.Flat(keys.Get(rate)));
            output.Summary.Add($"{curve.Factor(1)}");
            output.Summary.AddRange(job.Named(new("contract", "", [closure, ages])).Select(named =>
                named.Value.Read(keys => $"{named.Key} {keys.Get(closure)} {keys.Get(ages)}")));
        });
    }
}
