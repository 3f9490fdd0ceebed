using System.CommandLine;
using System.Globalization;

namespace Longevity.Cli;

/// <summary>Prints a life table that is read, graduated or scaled, and perhaps improved to a later year.</summary>
internal sealed class TableCommand : ComputeCommand
{
    private readonly Argument<string?> file = new("FILE")
    {
        Description =
            "A life table, which is scaled to any experience that you give. Leave it out to graduate the experience.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<Sex?> sex = Cli.Options.Choice<Sex>("--sex", "The sex, where a file holds several");
    private readonly Option<string?> sheet = Cli.Options.Text(
        "--sheet", "NAME", "The sheet of a workbook, or the number of a table in a file of several.");
    private readonly Option<string?> column = Cli.Options.Text(
        "--column", "NAME", "The column of rates: its heading, its banner and heading, or its letter.");
    private readonly Option<int?> year = Cli.Options.Whole(
        "--year", "The year, or year of birth, where there are several.");
    private readonly Option<int?> selectAge = Cli.Options.Whole(
        "--select-age", "The age at selection; by default the ultimate rates are given.");
    private readonly Option<Closure?> closure = Cli.Options.Choice<Closure>(
        "--closure", "How a table that ends below age 110 is extrapolated");
    private readonly Option<double?> rate = Cli.Options.Number(
        "--rate", "The interest rate for the annuity values, as in 0.04; 0 by default.");
    private readonly Option<string?> improvement = Cli.Options.Text(
        "--improvement",
        "X|FILE", "A yearly improvement rate, or a file with a scale, to apply with --period or --born.");
    private readonly Option<string?> scaleSheet = Cli.Options.Text(
        "--improvement-sheet", "NAME", "The scale's sheet, where several hold one.");
    private readonly Option<string?> scaleColumn = Cli.Options.Text(
        "--improvement-column", "NAME", "The scale's column, where several could be meant.");
    private readonly Option<ImprovementSign?> scaleSign = Cli.Options.Choice<ImprovementSign>(
        "--improvement-sign", "The sign that the scale uses for a fall in mortality");
    private readonly Option<int?> baseYear = Cli.Options.Whole(
        "--base-year", "The year from which the table is improved.");
    private readonly Option<int?> period = Cli.Options.Whole(
        "--period", "Give the improved table of this calendar year.");
    private readonly Option<int?> born = Cli.Options.Whole(
        "--born", "Follow the cohort aged 0 on 1 January of this year, through a scale or a generational table.");
    private readonly TableExperience experience = new();

    public TableCommand()
        : base("table", "Prints a life table with expectancies and annuity values.") =>
        Takes([file, sex, sheet, column, year, selectAge, closure, rate, .. Improving, .. experience.All]);

    private Symbol[] Improving => [improvement, scaleSheet, scaleColumn, scaleSign, baseYear, period, born];

    public override string[] TableKeys => ["rows", "graduation", "scaling"];

    public override void Compute(Session session, Output output)
    {
        var (closing, interest) = (session.Get(closure) ?? Closure.DenuitGoderniaux, session.Get(rate) ?? 0);
        var standard = Read(session);
        var table = experience.Apply(session, standard, session.Get(sex), standard is null ? session.Get(sheet) : null);
        if (table.ClosureNote(closing) is { } note)
        {
            output.Assume("Old ages", note);
            output.Warn(note);
        }

        var rows = Improved(session, table, closing).Rows(interest, closing);
        var headline = rows.FirstOrDefault(row => row.Age == 65) ?? rows[0];
        var lives = table.Sex switch { Sex.Male => "A man", Sex.Female => "A woman", _ => "A life" };
        output.Title = session.Get(file) is { } name
            ? $"The life table of {Path.GetFileName(name)}"
            : "A graduated life table";
        output.Summary.Insert(
            0, $"{lives} aged {headline.Age} can expect to live {headline.CompleteExpectancy:0.00} more years. "
            + $"At {interest:0.##%} interest, a pension of 1 a year, paid in advance, is worth "
            + $"{headline.AnnuityDue:0.00}.");
        output.Assume("Interest", $"{interest:0.####%} a year, effective.");
        output.Table("rows", "Life table", rows)
            .Captioned(
                "The curtate expectancy counts whole years. The annuity pays 1 at the start of each year of life.")
            .Label("age", "Age", row => row.Age)
            .Number("q", "Death probability", row => row.Q, Format.Fixed(6))
            .Number("survivors", "Survivors", row => row.Survivors, Format.Fixed(1))
            .Number("curtateExpectancy", "Curtate expectancy", row => row.CurtateExpectancy, Format.Fixed(3))
            .Number("completeExpectancy", "Complete expectancy", row => row.CompleteExpectancy, Format.Fixed(3))
            .Number("annuityDue", "Annuity in advance", row => row.AnnuityDue, Format.Fixed(4))
            .Flag("closed", "Extrapolated", row => row.Closed, Shown.InFiles);
        // The life table is the main one, which CSV gives.
        output.Tables.Reverse();
        double[] ages = [.. rows.Select(row => (double)row.Age)];
        var rates = new Line("q", ages, rows.Select(row => row.Q));
        var survivors = new Line("Survivors", ages, rows.Select(row => row.Survivors));
        var q = new Axis("Death probability (log scale)") { Log = true };
        output.Charts.Add(new("Death probability", "Age", q, [rates]));
        output.Charts.Add(new("Survivors", "Age", "Lives, of 100,000", [survivors]));
    }

    /// <summary>
    /// The year of birth to follow through a generational table, which needs no scale and no base year.
    /// </summary>
    private int? Generation(Session session) =>
        session.Get(file) is not null
            && (session.Get(improvement), session.Get(baseYear), session.Get(period)) is (null, null, null)
            ? session.Get(born)
            : null;

    private LifeTable? Read(Session session)
    {
        if (session.Get(file) is not { } name)
        {
            return session.Get(column) is null && session.Get(year) is null && session.Get(selectAge) is null
                ? null
                : throw new InvalidInputException(
                    "FILE", "--column, --year and --select-age choose from a life table", "name its file");
        }

        var (path, options) = (session.Input("FILE", name), new LifeTableOptions
        {
            Sex = session.Get(sex),
            Sheet = session.Get(sheet),
            Column = session.Get(column),
            Year = session.Get(year),
            SelectAge = session.Get(selectAge),
        });
        var table = Generation(session) is { } birth
            ? GenerationalTable.Read(path, options).Cohort(birth)
            : LifeTable.Read(path, options);
        session.Output.Warn(table.Warnings);
        session.Output.NoteSource("Table", table.Source);
        session.Output.Assume("Table", $"Ages {table.Ages} of {Path.GetFileName(name)}.");
        return table;
    }

    private LifeTable Improved(Session session, LifeTable table, Closure closing)
    {
        var (scale, from) = (session.Get(improvement), session.Get(baseYear));
        var (inYear, birth) = (session.Get(period), session.Get(born));
        var isFlat = double.TryParse(scale, CultureInfo.InvariantCulture, out var flat);
        var options = new ImprovementOptions
        {
            Sheet = session.Get(scaleSheet),
            Column = session.Get(scaleColumn),
            Sign = session.Get(scaleSign),
        };
        if ((scale is null || isFlat) && options != new ImprovementOptions())
        {
            throw new InvalidInputException(
                "improvement", "a sheet, a column and a sign belong to a scale's file", "name one, or leave them out");
        }

        if (Generation(session) is not null)
        {
            session.Output.Summary.Add($"The rates are those of the cohort born in {birth}, each in its own year.");
            return table;
        }

        if (scale is null && from is null && inYear is null && birth is null)
        {
            return table;
        }

        if (scale is null || from is null || (inYear is null) == (birth is null))
        {
            throw new InvalidInputException(
                "improvement", "an improved table needs a scale, a base year and a target",
                "give --improvement, --base-year, and --period or --born");
        }

        var rates = isFlat
            ? Improvement.Flat(flat)
            : Improvement.Read(session.Input("improvement", scale), options with { Sex = table.Sex });
        session.Output.NoteSource("Improvement", rates.Source);
        var forecast = Projection.FromTable(table, from.Value, rates, closing).Forecast();
        // The table starts where the base year and the scale both reach.
        var age = Enumerable.Range(table.Ages.First, table.Rates.Count)
            .Where(each => !(birth + each < from) && rates.Rate(each, from.Value + 1) is not null)
            .DefaultIfEmpty(table.Ages.Last).First();
        var rows = forecast.Table(
            birth is null ? Basis.Period : Basis.Cohort, age, inYear ?? birth!.Value + age, session.Cancellation);
        var target = birth is null ? $"the year {inYear}" : $"each year in turn of the cohort born in {birth}";
        session.Output.Warn([.. rates.Warnings, .. forecast.Warnings]);
        session.Output.Assume("Improvement", $"{Path.GetFileName(scale)}, from {from} to {target}.");
        session.Output.Summary.Add($"The rates are improved from {from} to {target}.");
        return new(age, rows.Select(row => row.Q.Mean));
    }
}
