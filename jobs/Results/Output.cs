namespace Longevity.Jobs;

/// <summary>What a command found. The terminal, JSON, CSV, workbook and report are all written from this.</summary>
internal sealed class Output(string command)
{
    private readonly List<string> warnings = [];
    private readonly List<string> failures = [];
    private readonly List<string> reminders = [];
    private Func<CancellationToken, IEnumerable<Chart>> deferredCharts = _ => [];

    public string Command { get; } = command;

    /// <summary>The heading of the report.</summary>
    public string Title { get; set; } = command;

    /// <summary>The symbol or code that goes before money in prose and charts; null if the job names none.</summary>
    public string? Currency { get; set; }

    /// <summary>Shows a column as <see cref="Money"/> does, for a table that a lay reader must take in.</summary>
    public Format ShortMoney => Format.LargeMoney.ShownAs(amount => Money(amount));

    /// <summary>The answer in plain words, a paragraph each. It comes before the tables.</summary>
    public List<string> Summary { get; } = [];

    /// <summary>The summary, and then the reminders.</summary>
    public IEnumerable<string> Opening => Summary.Concat(reminders);

    public List<Table> Tables { get; } = [];

    /// <summary>The table that CSV gives; null for the first.</summary>
    public Table? Main { get; set; }

    public Table MainTable => Main ?? Tables[0];

    /// <summary>Paragraphs that come after the tables, on how to read them.</summary>
    public List<string> Notes { get; } = [];

    public List<Chart> Charts { get; } = [];

    /// <summary>What the results rest on, in words, defaults included.</summary>
    public List<(string Subject, string Statement)> Assumptions { get; } = [];

    /// <summary>
    /// What repeats the run, under <c>run.settings</c> in the JSON. The options given are already here.
    /// </summary>
    public OrderedDictionary<string, object?> Settings { get; } = [];

    /// <summary>Null if nothing was random.</summary>
    public long? Seed { get; set; }

    public List<(string File, string Sha256)> Inputs { get; } = [];

    /// <summary>The files that were read, which no output may replace.</summary>
    public List<string> InputPaths { get; } = [];

    public IReadOnlyList<string> Warnings => warnings;

    public IReadOnlyList<string> Failures => failures;

    public bool Failed => failures.Count > 0;

    /// <summary>A sum for prose or a chart's label, with the currency: £938m, or with four figures £937.5m.</summary>
    public string Money(double amount, int figures = 3) => Jobs.Money.Show(amount, Currency, figures);

    /// <summary>Starts a table. Its key names it in the JSON, and its title everywhere else.</summary>
    public Table<TRow> Table<TRow>(string key, string title, IEnumerable<TRow> rows, Shown shown = Shown.Everywhere)
    {
        var table = new Table<TRow>(key, title, [.. rows], shown);
        Tables.Add(table);
        return table;
    }

    /// <summary>States how to make charts that take work, which is done only if a report is written.</summary>
    public void DeferCharts(Func<CancellationToken, IEnumerable<Chart>> make) => deferredCharts = make;

    /// <summary>Every chart. One thread makes them at a time, since a job keeps what it makes for itself.</summary>
    public Chart[] AllCharts(CancellationToken cancellation)
    {
        lock (Charts)
        {
            return [.. Charts, .. deferredCharts(cancellation)];
        }
    }

    public void Assume(string subject, string statement) =>
        Assumptions.AddRange([.. new[] { (subject, statement) }.Except(Assumptions)]);

    /// <summary>States, once, which part of a file was read for a subject. Null states nothing.</summary>
    public void NoteSource(string subject, string? source) =>
        Notes.AddRange(source is null ? [] : [.. new[] { $"{subject}: read {source}." }.Except(Notes)]);

    /// <summary>Adds a sentence that no reader should miss, once, to follow the summary.</summary>
    public void Remind(string sentence) => reminders.AddRange([.. new[] { sentence }.Except(reminders)]);

    /// <summary>Adds the warnings that have not been given yet.</summary>
    public void Warn(params IEnumerable<string> messages) => warnings.AddRange([.. messages.Except(warnings)]);

    /// <summary>
    /// Records a fit or a calibration that failed. The results are still written, and the exit code is 3.
    /// </summary>
    public void Fail(string message) => failures.AddRange([.. new[] { message }.Except(failures)]);

    /// <summary>No writer gives NaN or infinity as a figure, so say where one was left out.</summary>
    public void WarnOfNonFiniteNumbers() => Warn(
        from table in Tables
        from column in table.Columns
        where column.HadNonFinite
        select $"Some of '{column.Key}' in '{table.Key}' is left blank, because it is not a finite number.");
}
