namespace Longevity.Cli;

internal enum OutputFormat
{
    Table,
    Json,
    Csv,
}

/// <summary>
/// Where a run's results go, and in what form. It is settled, and checked, before anything is computed.
/// </summary>
internal sealed class Destinations
{
    private readonly Terminal terminal;
    private readonly OutputFile? file;
    private readonly OutputFile? report;
    private readonly bool workbook;

    /// <summary>The form of the text, in the file or else on standard output; null for a workbook alone.</summary>
    private readonly OutputFormat? format;

    public Destinations(Terminal terminal, OutputFormat? asked, string? fileName, string? reportName)
    {
        this.terminal = terminal;
        workbook = Ending(fileName) == ".xlsx";
        format = workbook ? asked : TextFormat(asked, fileName);
        if (reportName is not null && Ending(reportName) is not (".html" or ".htm"))
        {
            throw new InvalidInputException("report", $"'{reportName}' is not a web page", "end its name with .html");
        }

        file = fileName is null ? null : new("output", fileName, terminal.Folder);
        report = reportName is null ? null : new("report", reportName, terminal.Folder);
        if (file is not null)
        {
            report?.MustDifferFrom(file);
        }
    }

    /// <summary>Whether any of the forms asked for lists the input files' hashes.</summary>
    public bool RecordsInputs => report is not null || workbook || format == OutputFormat.Json;

    /// <summary>Refuses to go on if an output would replace this input.</summary>
    public void Protect(string input)
    {
        file?.MustDifferFrom(input, "an input");
        report?.MustDifferFrom(input, "an input");
    }

    /// <summary>Makes every form first, so that a failure or Ctrl-C leaves no file changed.</summary>
    public void Write(Output output, string? tableName)
    {
        output.WarnOfNonFiniteNumbers();
        if (tableName is not null && format is (null or OutputFormat.Json))
        {
            output.Warn("--show has no effect on JSON or a workbook, which hold every table.");
        }

        var only = tableName is null
            ? null
            : Names.Choose("show", tableName, [.. output.Tables.Select(table => (table.Key, table))]);
        var text = format switch
        {
            OutputFormat.Table => TextOutput.Write(output, only),
            OutputFormat.Json => JsonOutput.Write(output),
            OutputFormat.Csv => CsvOutput.Write(only ?? output.MainTable),
            _ => "",
        };
        List<(OutputFile, byte[])> files = [];
        files.AddRange(file is null ? [] : [(file, workbook ? WorkbookOutput.Write(output) : Encode(text))]);
        if (report is not null)
        {
            files.Add((report, OutputFile.Utf8.GetBytes(ReportOutput.Write(output, terminal.Cancellation))));
        }

        terminal.Cancellation.ThrowIfCancellationRequested();

        OutputFile.WriteAll(files, () => terminal.Out.Write(file is null || workbook ? text : ""));
        foreach (var warning in output.Warnings)
        {
            terminal.Say($"warning: {warning}");
        }

        foreach (var failure in output.Failures)
        {
            terminal.Say($"error: {failure}");
        }

        if (terminal.Interactive && (file ?? report) is not null)
        {
            terminal.Say($"Wrote {Words.List(new[] { file?.Name, report?.Name }.OfType<string>())}.");
        }
    }

    private byte[] Encode(string text) =>
        format == OutputFormat.Csv ? CsvOutput.Encode(text) : OutputFile.Utf8.GetBytes(text);

    private static string? Ending(string? name) => Path.GetExtension(name)?.ToLowerInvariant();

    private static OutputFormat TextFormat(OutputFormat? asked, string? fileName)
    {
        OutputFormat? implied = Ending(fileName) switch
        {
            ".json" => OutputFormat.Json,
            ".csv" => OutputFormat.Csv,
            ".xls" or ".xlsm" or ".xlsb" or ".ods" or ".html" or ".htm" or ".pdf" => throw new InvalidInputException(
                "output",
                $"'{fileName}' is not a kind of file that can be written",
                "end its name with .xlsx, .csv, .json or .txt, or use --report for a web page"),
            _ => null,
        };
        return asked is { } form && implied is not null && form != implied
            ? throw new InvalidInputException(
                "format", $"{Names.Of(form)} does not go with '{fileName}'", "leave it out, or rename the file")
            : asked ?? implied ?? OutputFormat.Table;
    }
}
