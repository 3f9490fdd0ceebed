using System.Text;

namespace Longevity.Jobs;

/// <summary>
/// A job: the data, projections, contracts, methods, book and hedges of a study, written in TOML. It is immutable, and
/// may be run many times and on many threads at once. Each run reads the data files again.
/// </summary>
public sealed class Job
{
    private const string Unnamed = "the job";

    private readonly string folder;
    private readonly string name;
    private readonly string text;
    private readonly JobKinds kinds;

    /// <summary>The hash, path and warnings of the job's own file, as it was when it was read.</summary>
    private readonly Output reading;

    private Job(string folder, string name, string text, JobKinds? kinds, RunContext reader)
    {
        (this.folder, this.name, this.text, reading) = (folder, name, text, reader.Output);
        this.kinds = kinds ?? JobKinds.BuiltIn;

        // Parsing now refuses bad TOML early. Each run parses again, since it marks the keys that it has read.
        _ = new JobFile(reader, name, text);
    }

    /// <summary>Reads a job file. The paths in it start from its folder.</summary>
    /// <param name="path">The file.</param>
    /// <param name="kinds">The kinds that it may use. Null is those that are built in.</param>
    /// <exception cref="InvalidInputException">
    /// The file is missing, over 1 MiB or not TOML, or it has an unknown section. Keys are checked when the job is run.
    /// </exception>
    public static Job Read(string path, JobKinds? kinds = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        var folder = Environment.CurrentDirectory;
        var reader = new RunContext("", folder, null, default);
        return Invariant.Run(() => new Job(folder, path, JobFile.ReadText(reader, path), kinds, reader));
    }

    /// <summary>Reads a job from its text.</summary>
    /// <param name="text">The TOML.</param>
    /// <param name="folder">What the paths in it start from. Null is the current directory.</param>
    /// <param name="kinds">The kinds that it may use. Null is those that are built in.</param>
    /// <exception cref="InvalidInputException">
    /// The text is over 1 MiB or not TOML, or it has an unknown section. Keys are checked when the job is run.
    /// </exception>
    public static Job Parse(string text, string? folder = null, JobKinds? kinds = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        if (Encoding.UTF8.GetByteCount(text) > JobFile.MostMebibytes << 20)
        {
            throw new InvalidInputException(null, "it is over the limit of 1 MiB", "split the job", Unnamed);
        }

        var start = Path.Combine(Environment.CurrentDirectory, folder ?? "");
        var plain = text.TrimStart('\uFEFF').Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
        return Invariant.Run(() => new Job(start, Unnamed, plain, kinds, new("", start, null, default)));
    }

    /// <summary>Prices every contract on every projection by every method, as <c>longevity price</c> does.</summary>
    /// <param name="options">Null takes the defaults.</param>
    /// <param name="progress">Told of each stage and how much of it is done, on any thread.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The results. A fit or a calibration that fails spoils only its own rows.</returns>
    /// <exception cref="InvalidInputException">A key or a file cannot be used. It has the file and line.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public JobResult Price(
        RunOptions? options = null, IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        Run(
            new("price", folder, options?.Threads, cancellationToken) { Progress = progress },
            (run, file) => PriceRun.Run(run, file, options?.Explain ?? false));

    /// <summary>Values the job's book, its capital and its hedges, as <c>longevity risk</c> does.</summary>
    /// <inheritdoc cref="Price"/>
    public JobResult Risk(
        RunOptions? options = null, IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        Run(new("risk", folder, ThreadsOf(options), cancellationToken) { Progress = progress }, RiskRun.Run);

    /// <summary>
    /// Gives each projection's life expectancies, and the first table's rates and improvements by age and year, as
    /// <c>longevity basis</c> does.
    /// </summary>
    /// <inheritdoc cref="Price"/>
    public JobResult Basis(
        RunOptions? options = null, IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        Run(
            new("basis", folder, ThreadsOf(options), cancellationToken) { Progress = progress },
            (run, file) => BasisRun.Run(run, file, null));

    /// <summary>
    /// Gives the dates and amounts that an indemnity swap's fee or method implies, as <c>longevity fixed-leg</c> does.
    /// Saved as CSV, they are what a hedge's <c>fixed-leg</c> reads.
    /// </summary>
    /// <param name="hedge">The swap's name. Null is for a job with only one.</param>
    /// <param name="interval">How often the leg pays.</param>
    /// <param name="projection">The projection whose best estimate it follows. Null is the verdict's.</param>
    /// <param name="options">The threads.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">A key or a file cannot be used, or there is no such swap.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public JobResult FixedLeg(
        string? hedge = null, LegInterval interval = LegInterval.Month, string? projection = null,
        RunOptions? options = null, CancellationToken cancellationToken = default) =>
        Run(
            new("fixed-leg", folder, ThreadsOf(options), cancellationToken),
            (run, file) => FixedLegRun.Run(run, file, hedge, projection, interval));

    /// <summary>
    /// Compares the job's member records with each of its tables, and fits their rating factors, as
    /// <c>longevity experience</c> does.
    /// </summary>
    /// <inheritdoc cref="Price"/>
    public JobResult Experience(
        RunOptions? options = null, IProgress<JobProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        Run(
            new("experience", folder, ThreadsOf(options), cancellationToken) { Progress = progress },
            ExperienceRun.Run);

    /// <summary>The threads of a command that has nothing to explain.</summary>
    private static int? ThreadsOf(RunOptions? options) => options is { Explain: true }
        ? throw new InvalidInputException("explain", "only prices can be explained", "leave it out")
        : options?.Threads;

    private JobResult Run(RunContext run, Action<RunContext, JobFile> command) => Invariant.Run(() =>
    {
        var output = run.Output;
        output.Inputs.AddRange(reading.Inputs);
        output.InputPaths.AddRange(reading.InputPaths);
        output.Warn(reading.Warnings);
        if (reading.InputPaths.Count > 0)
        {
            output.Settings["job"] = name;
        }

        try
        {
            command(run, new(run, name, text) { Kinds = kinds });
        }
        catch (FailedFitException failure)
        {
            throw failure.InnerException!;
        }

        run.Cancellation.ThrowIfCancellationRequested();
        output.WarnOfNonFiniteNumbers();
        return new JobResult(output);
    });
}
