namespace Longevity.Files;

/// <summary>A curve with its terms down the rows: a plain list, or a sheet of EIOPA's workbook.</summary>
internal static class CurveList
{
    private static readonly string[] Terms =
        ["term", "terms", "maturity", "maturities", "tenor", "duration", "years", "year", "t", "time", "months"];

    private static readonly string[] Fillers = ["in", "to", "yrs", "y"];
    private static readonly string[] Spot = ["rate", "rates", "spot", "spotrate", "zerorate", "yield"];
    private static readonly string[] NotSpot = ["forward", "fwd", "par", "factor", "df", "continuous", "date"];

    public static bool IsHeader(string[] cells) => TermIn(cells) >= 0 && cells.Count(cell => cell.Length > 0) > 1;

    public static Quotes Read(Table table, CurveOptions options)
    {
        var heading = table.Header[TermIn(table.Header)];
        var column = RatesIn(table, TermIn(table.Header), options.Column);
        // Lists side by side each have their own terms.
        var left = heading == "" ? -1 : table.Header.Take(column.Index).ToList().LastIndexOf(heading);
        var terms = left >= 0 ? left : TermIn(table.Header);
        var inYear = Words.Of(heading).Contains("months") ? 12 : 1;
        // EIOPA's terms have no heading, and each curve's parameters come before its rates.
        var isEiopa = !NamesTerm(heading);
        var places = CurveReader.Places(table, isEiopa ? 0 : column.Heading.Places, options.Unit);
        var points = new List<(double, double, int)>();
        InvalidInputException? note = null;
        foreach (var row in OfDate(table, options))
        {
            if (CurveReader.Term(row[terms], inYear) is { } term)
            {
                var rate = table.Numbers.Read(row, column.Index, Magnitude.Small, places, out var unreadable);
                if ((table.Misfit(row) ?? unreadable) is { } fault)
                {
                    throw table.File.Fault(fault.Cause, fault.Cure, row.Line);
                }

                points.Add(note is null ? (term, rate, row.Line) : throw note);
            }
            else if (points.Count > 0 || !isEiopa)
            {
                var (cause, cure) = Sheet.Error(row[terms])
                    ?? new($"{InputFile.Quote(row[terms])} is not a term", "give it in years, or as 6M or 10Y");
                var isRemark = Words.StartsNote(row[0]) && Sheet.Error(row[0]) is null;
                if (NumberText.Parse(row[column.Index]).IsNumber && table.Misfit(row) is null && !isRemark)
                {
                    throw table.File.Fault(cause, cure, row.Line);
                }

                // Harmless above or below the rates, but among them a damaged row.
                note ??= points.Count > 0 ? table.File.Fault(cause, cure, row.Line) : null;
            }
        }

        return new(points, $"column {column.Name}", string.Join(' ', isEiopa ? [] : column.Stack), PresumesSpot: true);
    }

    private static bool NamesTerm(string heading) =>
        Words.Of(heading).Except(Fillers).ToList() is { Count: > 0 } words && words.TrueForAll(Terms.Contains);

    /// <summary>EIOPA's terms stand below a link to its menu, before the first curve, which is the euro's.</summary>
    private static int TermIn(string[] cells) => Array.FindIndex(cells, NamesTerm) is >= 0 and var named
        ? named
        : Array.FindIndex(cells, cell => Words.Key(cell) == "euro") - 1;

    /// <summary>A list may hold the curves of several dates, one below another.</summary>
    private static IEnumerable<Row> OfDate(Table table, CurveOptions options)
    {
        if (options is { Date: null, DateOrder: null })
        {
            return table.Rows();
        }

        var argument = options.Date is null ? "date-order" : "date";
        return Array.FindIndex(table.Header, DatedCurves.NamesDate) is >= 0 and var dates
            ? DatedCurves.Choose(table, dates, options).Rows
            : throw table.HeaderFault("the file has no column of dates", "leave this out", argument);
    }

    /// <summary>A familiar heading is enough only where no other column could hold spot rates too.</summary>
    private static Column RatesIn(Table table, int terms, string? asked)
    {
        var columns = HeadingStack.Columns(table).FindAll(column => column.Index != terms);
        var headed = columns.FindAll(column => column.Own.Length > 0 && !DatedCurves.NamesDate(column.Own));
        var usual = headed.FindAll(column => Spot.Contains(Words.KeyWithoutUnit(column.Own)));
        bool CouldServe(Column column) => !Words.Of(column.Own).Exists(NotSpot.Contains)
            && NumberText.Parse(table.First.ElementAtOrDefault(column.Index)) is { IsNumber: true } number
            && Math.Abs(double.MinMagnitudeNumber(number.Point, number.Comma))
                <= (Math.Max(number.Places, column.Heading.Places) > 0 ? 50 : 0.5);
        var chosen = asked is not null ? Column.Choose(table, columns, asked)
            : usual.Count == 0 ? headed
            : headed.FindAll(column => usual.Contains(column) || CouldServe(column));
        return chosen is [var only] ? only : throw table.HeaderFault(
            chosen.Count == 0 ? "no column holds rates" : $"more than one column could be meant: {Column.List(chosen)}",
            "choose the column by its heading, its banner and heading, or its letter",
            "column");
    }
}
