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
            throw table.HeaderFault(
                "its curves are rows, one for each date", "choose a date instead of a column", "column");
        }

        var (terms, corner) = (TermsIn(table.Header), Corner(table.Header));
        var (date, rows) = Choose(table, corner, options);
        var places = Places(table, corner, terms, options.Unit);
        var points = new List<(double Term, double Rate, int Line)>();
        foreach (var row in rows)
        {
            foreach (var (column, term) in terms)
            {
                var rate = table.Numbers.Read(row, column, Magnitude.Small, places, out var unreadable);
                points.Add((table.Misfit(row) ?? unreadable) is { } fault
                    ? throw table.File.Fault(fault.Cause, fault.Cure, row.Line)
                    : (term, rate, row.Line));
            }
        }

        var gaps = points.FindAll(point => double.IsNaN(point.Rate));
        if (gaps.Count == points.Count)
        {
            throw table.File.Fault(
                Invariant($"it has no rates for {date:O}"), "choose a working day", points[0].Line, "date");
        }

        if (gaps.Count > 0)
        {
            var list = InputFile.Join(gaps.Select(gap => Invariant($"{gap.Term:0.##}")));
            table.File.Warn(Invariant($"On {date:O} there is no rate at these terms, in years: {list}."));
        }

        var used = terms.Select(each => each.Column).Append(corner).ToHashSet();
        if (table.Header.Where((cell, i) => cell.Length > 0 && !used.Contains(i)).ToList() is [_, ..] unused)
        {
            table.File.Warn($"These columns are not headed by a term, and are not used: {InputFile.List(unused)}.");
        }

        points.RemoveAll(point => double.IsNaN(point.Rate));
        return new(points, Invariant($"the row for {date:O}"), "", PresumesSpot: false);
    }

    /// <summary>The date that is asked for, or the only one, and the rows that have it.</summary>
    public static (DateOnly Date, IEnumerable<Row> Rows) Choose(Table table, int column, CurveOptions options)
    {
        var dates = new Dates(table, options.DateOrder, latestYear: null);
        // A row with no other number is a remark or a holiday.
        DateOnly? DateOf(Row row) => dates.Read(row, column, [column], out var fault) is var date && date is null
            && row[column].ContainsAnyInRange('0', '9') && table.Misfit(row) is null
            && row.Filled.ToArray().Any(at => at != column && NumberText.Parse(row[at]).IsNumber)
            ? throw table.File.Fault(fault!.Cause, fault.Cure, row.Line)
            : date;
        var held = table.Rows().Select(DateOf).OfType<DateOnly>().Distinct().Order().ToList();
        if (held.Count == 0)
        {
            throw table.HeaderFault("there are no dated rows below the header", "download or save the file again");
        }

        var cure = Invariant($"choose a date that it has, from {held[0]:O} to {held[^1]:O}");
        var wanted = options.Date ?? (held is [var only] ? only : throw table.File.Fault(
            "it holds the curves of several dates, and none is chosen", cure, argument: "date"));
        var nearest = held.MinBy(day => Math.Abs(day.DayNumber - wanted.DayNumber));
        return nearest == wanted ? (wanted, table.Rows().Where(row => DateOf(row) == wanted)) : throw table.File.Fault(
            Invariant($"it has no curve for {wanted:O}, and the nearest is for {nearest:O}"), cure, argument: "date");
    }

    /// <summary>The column of dates, whose heading may give the terms' unit in place of its own name.</summary>
    private static int Corner(string[] cells) => Math.Max(0, Array.FindIndex(cells, NamesDate));

    private static List<(int Column, double Term)> TermsIn(string[] cells)
    {
        var words = Words.Of(cells[Corner(cells)]);
        Words.TakeUnit(words);
        double? inYear = words switch
        {
            _ when words.Contains("months") => 12,
            _ when words.Contains("years") || NamesDate(string.Concat(words)) => 1,
            ["maturity" or "term" or "tenor"] => 1,
            _ => null,
        };
        if (inYear is null && words.Count > 0)
        {
            return [];
        }

        var terms = cells.Select((cell, i) => (Column: i, Term: CurveReader.Term(cell, inYear) ?? -1))
            .Where(each => each.Term >= 0).ToList();
        return terms.Count * 2 > cells.Count(cell => cell.Length > 0) ? terms : [];
    }

    /// <summary>
    /// The unit that is stated, or else per cent if any number is above 0.5, as no fraction is. Small numbers show
    /// nothing, since rates have stayed below 0.5% for years.
    /// </summary>
    private static int Places(Table table, int corner, List<(int Column, double Term)> terms, RateUnit? unit)
    {
        var headed = Words.UnitOf($"{table.Header[corner]} {table.Title}") is (2 or 4) and var places ? places : 0;
        if (headed > 0 || unit is not null)
        {
            return CurveReader.Places(table, headed, unit);
        }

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
