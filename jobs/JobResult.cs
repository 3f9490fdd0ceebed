namespace Longevity.Jobs;

/// <summary>What a run of a job found. It may be read and saved on many threads at once.</summary>
public sealed class JobResult
{
    private readonly Output output;

    internal JobResult(Output output)
    {
        this.output = output;
        Summary = [.. output.Opening];
        Notes = [.. output.Notes];
        Warnings = [.. output.Warnings];
        Failures = [.. output.Failures];
        Tables = [.. output.Tables.Select(table => new ResultTable(table))];
    }

    /// <summary>The answer in plain words, a paragraph each.</summary>
    public IReadOnlyList<string> Summary { get; }

    /// <summary>Paragraphs on how to read the tables.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>What is doubtful but not wrong. Show these to your users.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The fits and calibrations that failed. Their rows have a reason and no figures.</summary>
    public IReadOnlyList<string> Failures { get; }

    /// <summary>Every table of the run, with those that have no rows.</summary>
    public IReadOnlyList<ResultTable> Tables { get; }

    /// <summary>One table, by its key in the JSON, such as <c>results</c>, <c>books</c> or <c>hedges</c>.</summary>
    /// <exception cref="InvalidInputException">The run has no such table. The message lists those it has.</exception>
    public ResultTable Table(string key)
    {
        ArgumentNullException.ThrowIfNull(key);
        return Names.Choose("table", key, [.. Tables.Select(table => (table.Key, table))]);
    }

    /// <summary>Writes the results to a file, which is replaced whole or not at all.</summary>
    /// <param name="path">Its ending sets the form: .json, .csv, .xlsx or .html.</param>
    /// <param name="table">For CSV, which holds one table, its key. Null is the prices, or the hedges or books.</param>
    /// <param name="cancellationToken">Stops the simulation behind a report's charts.</param>
    /// <exception cref="InvalidInputException">
    /// The ending or the table is not known, the file cannot be written, or it is one of the job's inputs.
    /// </exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public void Save(string path, string? table = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        var file = new OutputFile(nameof(path), path, "");
        output.InputPaths.ForEach(input => file.MustDifferFrom(input, "an input"));
        var content = Content(Path.GetExtension(path), table, cancellationToken);
        OutputFile.WriteAll([(file, content)], lastStep: () => { });
    }

    /// <summary>Writes the results to a stream, which is left open.</summary>
    /// <param name="stream">Takes the bytes that a file would hold.</param>
    /// <param name="form">json, csv, xlsx or html, with or without a dot before it.</param>
    /// <param name="table">For CSV, which holds one table, its key. Null is the prices, or the hedges or books.</param>
    /// <param name="cancellationToken">Stops the simulation behind a report's charts.</param>
    /// <exception cref="InvalidInputException">The form or the table is not known.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public void Save(Stream stream, string form, string? table = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(form);
        stream.Write(Content(form, table, cancellationToken));
    }

    private byte[] Content(string ending, string? table, CancellationToken cancellation) => Invariant.Run(() =>
    {
        var content = (ending.TrimStart('.').ToLowerInvariant(), table) switch
        {
            ("csv", _) => CsvOutput.Encode(CsvOutput.Write(table is null ? output.MainTable : Table(table).Source)),
            ("json", null) => OutputFile.Utf8.GetBytes(JsonOutput.Write(output)),
            ("xlsx", null) => WorkbookOutput.Write(output),
            ("html" or "htm", null) => OutputFile.Utf8.GetBytes(ReportOutput.Write(output, cancellation)),
            ("json" or "xlsx" or "html" or "htm", _) => throw new InvalidInputException(
                nameof(table), "only CSV holds one table alone", "leave it out, or save as .csv"),
            _ => throw new InvalidInputException(
                null, $"'{ending}' is not a format that can be saved", "use .json, .csv, .xlsx or .html"),
        };
        cancellation.ThrowIfCancellationRequested();
        return content;
    });
}
