using System.Collections.Concurrent;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using PublicApiGenerator;

namespace Longevity.Jobs.Tests;

/// <summary>Reading, running and saving a job.</summary>
public sealed class JobTests : IDisposable
{
    private readonly Sample sample = new();

    public void Dispose() => sample.Dispose();

    [Fact]
    public Task The_package_has_its_published_API() => Repository.Snapshot(
        "api-jobs", typeof(Job).Assembly.GeneratePublicApi(new() { IncludeAssemblyAttributes = false }));

    [Theory]
    [InlineData("", "\n")]
    [InlineData("\uFEFF", "\r")]
    public void A_file_and_its_text_give_the_price_of_the_library(string mark, string lineEnd)
    {
        var text = mark + Sample.Text().ReplaceLineEndings(lineEnd);
        var expected = Sample.Pricer.Price(new QForward(70, 2029, 1e6), PricingMethod.BestEstimate).Price;
        Assert.All([Job.Parse(text), Job.Read(sample.Write("job.toml", text))], job =>
            Assert.Equal(expected, Assert.Single(job.Price().Table("results").Rows).Number("price")));
    }

    [Fact]
    public void A_basis_gives_the_expectancies_of_the_library()
    {
        var job = Job.Parse("""
            population = { synthetic = true, sex = 'female' }
            projection = [{ name = 'lc', model = 'lc' }]
            """);
        var expected = MortalityModel.LeeCarter.Fit(MortalityData.Synthetic(Sex.Female)).Project().Expectancies();
        Assert.Equal(expected.CohortAt45, Assert.Single(job.Basis().Table("expectancies").Rows).Number("cohortAt45"));
    }

    [Fact]
    public void A_run_lists_the_hash_of_the_job_as_it_was_read()
    {
        var path = sample.Write("job.toml", Sample.Text());
        var (hash, job) = (Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path))), Job.Read(path));
        File.Delete(path);
        Assert.Contains(hash, Saved(job.Price(), "json"), StringComparison.Ordinal);
    }

    [Fact]
    public void Bad_input_has_its_line_and_its_subjects()
    {
        Assert.Equal(2, Assert.Throws<InvalidInputException>(() => Job.Parse("\nrate = 4%")).Line);
        Assert.Contains("1 MiB", Assert.Throws<InvalidInputException>(() => Job.Parse(new('#', 1 << 21))).Cause);

        // The contract has the name of the method's projection, and must not be taken for it.
        var job = Job.Parse(Sample.Text(
            methods: "{ name = 'm', kind = 'wang', calibrate-to = 'young' }",
            contracts: Sample.QForward.Replace("'q',", "'lc',")
                + ", { name = 'young', kind = 's-forward', age = 30, term = 5, notional = 1, market-price = 0.9 }"));
        var refusal = Assert.Throws<InvalidInputException>(() => job.Price());
        Assert.Equal([new(SubjectKind.Method, "m"), new(SubjectKind.Projection, "lc")], refusal.Subjects);
        Assert.Equal(("the job", 3), (refusal.File, refusal.Line));
    }

    [Fact]
    public void An_option_that_would_not_be_used_is_refused()
    {
        var job = Job.Parse(sample.WithBook(), sample.Folder);
        Assert.Equal(
            "explain", Assert.Throws<InvalidInputException>(() => job.Risk(new() { Explain = true })).Argument);
        Assert.Equal("threads", Assert.Throws<InvalidInputException>(() => job.Price(new() { Threads = 0 })).Argument);
        Assert.NotEmpty(job.Price(new() { Explain = true }).Table("cashFlows").Rows);
        Assert.Throws<InvalidInputException>(() => job.Price().Table("cashFlows"));
    }

    [Fact]
    public void Progress_runs_through_each_stage_and_a_run_can_be_cancelled()
    {
        var job = Job.Parse(Sample.Text(more: "simulation.bootstrap = 40"));
        var seen = new ConcurrentQueue<JobProgress>();
        job.Price(progress: new Listener(seen.Enqueue));
        Assert.Equal(["Fitting", "Refitting"], seen.Select(step => step.Stage).Distinct());
        Assert.Contains(seen, step => step.Done is > 0 and < 1);
        Assert.Equal(new("Refitting", 1), seen.Last());

        using var stop = new CancellationTokenSource();
        var cancelling = new Listener(step => (step.Stage == "Refitting" ? stop : null)?.Cancel());
        Assert.ThrowsAny<OperationCanceledException>(() => job.Price(null, cancelling, stop.Token));
    }

    [Fact]
    public void The_callers_culture_changes_nothing_and_is_left_as_it_was()
    {
        var text = sample.WithBook().Replace("discount.rate = 0.04", "discount.curve = { '0.5' = 0.02, 10 = 0.03 }");
        string[] Outputs(IProgress<JobProgress>? progress)
        {
            var job = Job.Parse(text, sample.Folder);
            JobResult[] results = [job.Price(progress: progress), job.Risk()];
            return [.. from result in results from form in "json csv html".Split() select Saved(result, form)];
        }

        var expected = Invariant.Run(() => Outputs(null));
        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (odd.NumberFormat.NumberDecimalSeparator, odd.NumberFormat.NumberGroupSeparator) = (",", ".");
        odd.DateTimeFormat.MonthNames = odd.DateTimeFormat.MonthGenitiveNames = [.. Enumerable.Repeat("mois", 12), ""];
        using var scope = new CultureScope(odd);
        Assert.Equal(expected, Outputs(new Listener(_ => Assert.Same(odd, CultureInfo.CurrentCulture))));
        Assert.Same(odd, CultureInfo.CurrentCulture);
    }

    [Fact]
    public void Many_threads_can_run_one_job_and_save_one_result()
    {
        var job = Job.Parse(Sample.Text());
        var shared = job.Price();
        var pages = new string[8];
        Parallel.For(0, pages.Length, i => pages[i] = Saved(i % 2 == 0 ? shared : job.Price(), "html"));
        Assert.Single(pages.Distinct());
    }

    [Theory]
    [InlineData("out.json", "{\n  \"schema\": 1")]
    [InlineData("out.CSV", "contract,projection,method")]
    [InlineData("out.xlsx", "PK")]
    [InlineData("out.html", "<!DOCTYPE html>")]
    public void The_ending_sets_the_form(string name, string start)
    {
        Job.Parse(Sample.Text()).Price().Save(sample.PathOf(name));
        Assert.StartsWith(start, File.ReadAllText(sample.PathOf(name)), StringComparison.Ordinal);
    }

    [Fact]
    public void A_report_has_the_cash_flows_of_prices_that_were_not_explained()
    {
        var job = Job.Parse(Sample.Text(contracts: "{ name = 'a', kind = 'annuity', age = 80, amount = 1, term = 5 }"));
        Assert.Contains("<h2>Cash flows</h2>", Saved(job.Price(), "html"), StringComparison.Ordinal);
    }

    [Fact]
    public void Csv_holds_the_main_table_or_a_named_one()
    {
        var result = Job.Parse(sample.WithBook(), sample.Folder).Risk();
        Assert.StartsWith("projection,hedge,", Saved(result, "csv"), StringComparison.Ordinal);
        Assert.StartsWith("projection,lives,", Saved(result, ".csv", "books"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("book.csv", null, "is also an input")]
    [InlineData("out.pdf", null, "not a form")]
    [InlineData("out.json", "books", "only CSV")]
    [InlineData("out.csv", "boks", "is not known")]
    [InlineData("absent/out.csv", null, "does not exist")]
    public void A_save_that_is_refused_changes_no_file(string name, string? table, string cause)
    {
        var result = Job.Parse(sample.WithBook(), sample.Folder).Risk();
        var before = File.ReadAllText(sample.PathOf("book.csv"));
        var refusal = Assert.Throws<InvalidInputException>(() => result.Save(sample.PathOf(name), table));
        Assert.Contains(cause, refusal.Cause);
        Assert.Equal(before, File.ReadAllText(Assert.Single(Directory.GetFileSystemEntries(sample.Folder))));
    }

    private static string Saved(JobResult result, string form, string? table = null)
    {
        using var stream = new MemoryStream();
        result.Save(stream, form, table);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    private sealed class Listener(Action<JobProgress> hear) : IProgress<JobProgress>
    {
        public void Report(JobProgress value) => hear(value);
    }
}
