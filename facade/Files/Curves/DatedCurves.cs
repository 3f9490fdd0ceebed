using static System.FormattableString;

namespace Longevity.Files;

/// <summary>Curves with a row for each date and terms across, as central banks and treasuries publish them.</summary>
internal static class DatedCurves
{
    public static bool NamesDate(string heading) =>
        Words.Key(heading) is "date" or "dates" or "datum" or "valuationdate";

    public static bool IsHeader(string[] cells) => TermsIn(cells).Count > 1;

    /// <summary>"Maturity, 2020, 2021" heads a list, as the terms below it show.</summary>
    public static bool Holds(Table table) => IsHeader(table.Header)
        && (!CurveList.IsHeader(table.Header) || CurveReader.Term(table.First.FirstOrDefault(), 1) is null or > 1000);

    public static Quotes Read(Table table, CurveOptions options)
    {
        if (options.Column is not null)
        {
            throw table.HeaderFault("its curves are rows, one for each date", "choose a date in its place", "column");
        }

        var (terms, corner) = (TermsIn(table.Header), Corner(table.Header));
        var chosen = Choose(table, corner, options);
        var headed = Math.Max(
            Words.UnitOf(table.Header[corner]), Words.UnitOf(table.Title) is 2 or 4 ? Words.UnitOf(table.Title) : 0);
        var places = headed == 0 && options.Unit is null ? PlacesShown(table, terms)
            : CurveReader.Places(table, headed, options.Unit);
        var (points, gaps) = (new List<(double, double, int)>(), new List<string>());
        foreach (var row in RowsOn(chosen, table))
        {
            foreach (var (column, term) in terms)
            {
                var rate = table.Numbers.Read(row, column, Magnitude.Small, places, out var unreadable);
                if ((table.Misfit(row) ?? unreadable) is { } fault)
                {
                    throw table.File.Fault(fault.Cause, fault.Cure, row.Line);
                }

                points.AddRange(double.IsNaN(rate) ? [] : [(term, rate, row.Line)]);
                gaps.AddRange(double.IsNaN(rate) ? [Invariant($"{term:0.##}")] : []);
            }
        }

        if (gaps.Count > 0)
        {
            table.File.Warn(
                Invariant($"On {chosen.Date:O} there is no rate at these terms, in years: {InputFile.Join(gaps)}."));
        }

        var unused = table.Header.Where(
            (cell, i) => cell.Length > 0 && i != corner && !terms.Exists(each => each.Column == i)).ToList();
        if (unused.Count > 0)
        {
            table.File.Warn($"These columns are not headed by a term, and are not used: {InputFile.List(unused)}.");
        }

        return points.Count > 0
            ? new(points, Invariant($"the row for {chosen.Date:O}"), "", PresumesSpot: false)
            : throw table.File.Fault(Invariant($"it has no rates for {chosen.Date:O}"), "choose a working day",
                chosen.Lines.First(), "date");
    }

    /// <summary>The date that is asked for, or the only one, and the lines that have it.</summary>
    public static (DateOnly Date, HashSet<int> Lines) Choose(Table table, int column, CurveOptions options)
    {
        var (dates, lines) =
            (new Dates(table, options.DateOrder, null), new SortedDictionary<DateOnly, HashSet<int>>());
        foreach (var row in table.Rows())
        {
            if (row[column].ContainsAnyInRange('0', '9')
                && dates.Read(row, column, [column], out var fault) is var date)
            {
                if (date is { } day)
                {
                    lines.TryAdd(day, []);
                    lines[day].Add(row.Line);
                }
                else if (row.Filled.ToArray().Any(at => at != column && NumberText.Parse(row[at]).IsNumber)
                    && table.Misfit(row) is null)
                {
                    throw table.File.Fault(fault!.Cause, fault.Cure, row.Line);
                }
            }
        }

        if (lines.Count == 0)
        {
            throw table.HeaderFault("there are no dated rows below the header", "download or save the file again");
        }

        var wanted = options.Date ?? lines.Keys.First();
        var nearest = lines.Keys.MinBy(day => Math.Abs(day.DayNumber - wanted.DayNumber));
        return (options.Date is not null || lines.Count == 1) && nearest == wanted ? (wanted, lines[wanted])
            : throw table.File.Fault(
            options.Date is null ? "it holds the curves of several dates, and none is chosen"
                : Invariant($"it has no curve for {wanted:O}, and the nearest is for {nearest:O}"),
            Invariant($"choose a date that it has, from {lines.Keys.First():O} to {lines.Keys.Last():O}"),
            argument: "date");
    }

    public static IEnumerable<Row> RowsOn((DateOnly Date, HashSet<int> Lines) chosen, Table table) =>
        table.Rows().Where(row => chosen.Lines.Contains(row.Line));

    /// <summary>The column of dates, whose heading may give the terms' unit in place of its own name.</summary>
    private static int Corner(string[] cells) => Math.Max(0, Array.FindIndex(cells, NamesDate));

    private static List<(int Column, double Term)> TermsIn(string[] cells)
    {
        var words = Words.Of(cells[Corner(cells)]);
        Words.TakeUnit(words);
        double? inYear = words.Contains("months") ? 12
            : words.Contains("years") || words is ["maturity" or "term" or "tenor"] || NamesDate(string.Concat(words))
                ? 1
            : null;
        if (inYear is null && words.Count > 0)
        {
            return [];
        }

        var terms = cells.Select((cell, i) => (Column: i, Term: CurveReader.Term(cell, inYear) ?? -1))
            .Where(each => each.Term >= 0).ToList();
        return terms.Count * 2 > cells.Count(cell => cell.Length > 0) ? terms : [];
    }

    /// <summary>
    /// No fraction is above 0.5, so one such number shows that all are per cent. Small numbers show nothing.
    /// </summary>
    private static int PlacesShown(Table table, List<(int Column, double Term)> terms)
    {
        foreach (var row in table.Rows())
        {
            foreach (var (column, _) in terms.TakeWhile(each => each.Column < row.Count))
            {
                var number = NumberText.Parse(row[column]);
                if (number.Places > 0 || row.Kind(column) == CellKind.Fraction
                    || Math.Abs(double.MinMagnitudeNumber(number.Point, number.Comma)) > 0.5)
                {
                    return 2;
                }
            }
        }

        throw table.HeaderFault(
            "the rates could be fractions or per cent", "give the unit as fraction or per-cent", "unit");
    }
}
