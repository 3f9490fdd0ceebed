namespace Longevity.Jobs;

/// <summary>
/// Sets a job's projections side by side, and gives a table's rates and improvements by age and year.
/// </summary>
internal static class BasisRun
{
    /// <summary>The years after the valuation date that are exported. A life aged 20 has ended by then.</summary>
    private const int Horizon = 110;

    /// <summary>The years before and after the valuation date, and the ages, that a heat map shows.</summary>
    private const int MapYears = 45, YoungestMapped = 20, OldestMapped = 105;

    /// <summary>The table gives the expectancies of any more projections.</summary>
    private const int MostSentences = 6;

    public static string[] TableKeys => ["expectancies", "rates", "improvements"];

    /// <param name="run">The run.</param>
    /// <param name="file">The job.</param>
    /// <param name="exported">The table projection whose matrices are given; null for the first.</param>
    public static void Run(RunContext run, JobFile file, string? exported)
    {
        var (job, output, failures) = (new JobSections(run, file, discounts: false), run.Output, new FitFailures());
        var (all, date) = (job.Projections, job.Options.Date!.Value);
        var names = all.Sections.Keys;
        var made = run.WithProgress("Fitting", _ => failures.Made("projection", names, name =>
            SexesOf(all[name])
                .Select(sex => (Name: name, Sex: sex ?? all[name].Sex, Projection: all.Get(all[name], sex))).ToArray()))
            .SelectMany(each => each.Item).ToArray();
        foreach (var failure in names.Select(name => failures.Failure("projection", name)).OfType<Exception>())
        {
            output.Fail(failure.Message);
        }

        output.Title = $"The mortality basis at {date:d MMMM yyyy}";
        output.WarnSeriously(made.Select(each => (each.Name, each.Projection)));
        output.Warn(made.SelectMany(each => each.Projection.Warnings.Select(warning => $"{each.Name}: {warning}")));
        var expectancies = job.Located(() => Array.ConvertAll(made, each => ExpectancyTable.Row(each, job.Options)));
        output.Main = ExpectancyTable.Add(output, expectancies);
        var tables = made.Select(each => all[each.Name]).OfType<TableRecipe>().Distinct().ToArray();
        var chosen = exported is null
            ? tables.FirstOrDefault()
            : Names.Choose("projection", exported, [.. tables.Select(each => (each.Name, each))]);
        Matrices[] Of(TableRecipe recipe) =>
            [.. SexesOf(recipe).Select(sex => new Matrices(recipe, sex, date.AddDays(1).Year, Horizon))];
        if (chosen is not null)
        {
            Export(output, chosen.Name, job.Located(() => Of(chosen)));
            output.Notes.Add($"For {chosen.Name} by age and year, use --show rates or --show improvements.");
        }

        output.Summary.AddRange(expectancies.Where(row => row.Found is not null).GroupBy(row => row.Name)
            .Take(MostSentences).Select(rows => Sentence(all[rows.Key], [.. rows])).DefaultIfEmpty(
                "No projection gives a life expectancy at 65."));
        output.DeferCharts(_ => tables.SelectMany(Of).Select(each => HeatMap(each, date.Year)));
        job.Record(output);
    }

    private static string Sentence(ProjectionRecipe projection, ExpectancyRow[] rows)
    {
        static string Who(Sex? sex) => sex switch { Sex.Male => "a man", Sex.Female => "a woman", _ => "a person" };
        var others = string.Concat(rows.Skip(1).Select(row => $", and {Who(row.Sex)} {row.Found!.CohortNow:0.0}"));
        var unscaled = projection is TableRecipe { IsScaledToExperience: true }
            ? " That is on the table itself, before the multipliers that the scheme's experience gives its members."
            : "";
        return $"Under {projection.Title}, {Who(rows[0].Sex)} aged 65 can expect to live "
            + $"{rows[0].Found!.CohortNow:0.0} more years{others}.{unscaled}";
    }

    private static Sex?[] SexesOf(ProjectionRecipe recipe) => recipe.HasSexes ? [Sex.Male, Sex.Female] : [null];

    private static void Export(Output output, string name, Matrices[] bySex)
    {
        void Add(string key, string title, Func<Matrices, YearRange> span, Func<Matrices, int, int, double> cell)
        {
            var years = new YearRange(bySex.Max(each => span(each).First), bySex.Min(each => span(each).Last));
            var rows = bySex.SelectMany(each => each.Ages.Values().Select(age => (Of: each, Age: (int)age)));
            output.Table(key, $"{title} of {name}", rows, Shown.InFiles)
                .Label("sex", "Sex", row => Names.Of(row.Of.Sex ?? Sex.Total))
                .Label("age", "Age", row => row.Age)
                .ByYear("byYear", years, (row, year) => cell(row.Of, row.Age, year), Format.Fixed(6));
        }

        Add("rates", "Death probabilities", each => each.RateYears, (each, age, year) => each.Rate(age, year));
        Add("improvements", "Improvements", each => each.ScaleYears, (each, age, year) => each.Improvement(age, year));
    }

    private static Chart HeatMap(Matrices table, int now)
    {
        var ages = new AgeRange(Math.Max(YoungestMapped, table.Ages.First), Math.Min(OldestMapped, table.Ages.Last));
        var years = new YearRange(Math.Max(table.ScaleYears.First, now - MapYears), now + MapYears);
        var rows = ages.Values()
            .Select(age => years.Values().Select(year => 100 * table.Improvement((int)age, (int)year)));
        var whose = table.Sex is { } sex and not Sex.Total ? $", {Names.Of(sex)}s" : "";
        return new(
            $"{table.Name}{whose}: yearly improvements",
            "Calendar year",
            "Age",
            [new HeatMap("Improvement (%)", years.Values(), ages.Values(), rows)])
        {
            Section = "Improvements",
            Caption = "The fall in the death probability from the year before. A diagonal streak is a cohort that "
                + "improves more, or less.",
        };
    }
}
