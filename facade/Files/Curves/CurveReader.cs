using static System.FormattableString;

namespace Longevity.Files;

/// <summary>The rates of one curve as a file gives them.</summary>
/// <param name="Points">Each term in years, with its rate as a fraction and its line.</param>
/// <param name="Part">Where they are in the file, in words.</param>
/// <param name="Heading">What is written over them alone.</param>
/// <param name="PresumesSpot">Whether such a file holds annual spot rates unless it says otherwise.</param>
internal sealed record Quotes(
    List<(double Term, double Rate, int Line)> Points, string Part, string Heading, bool PresumesSpot);

/// <summary>Reads a curve from a list of terms and rates, or from a file with a row for each date.</summary>
internal static class CurveReader
{
    private static readonly TableFinder Finder = new(
        "a term column and a column of rates, or terms across",
        cells => CurveList.IsHeader(cells) || DatedCurves.IsHeader(cells))
    {
        Implied = ["term", "rate"],
        HasMatrices = true,
    };

    public static DiscountCurve Read(string path, CurveOptions options)
    {
        var table = Finder.Find(new(path, Limits.DataBytes), options.Sheet);
        table.WarnIfNoSheets(options.Sheet);
        var quotes = DatedCurves.Holds(table) ? DatedCurves.Read(table, options) : CurveList.Read(table, options);
        var kind = new RateWords(table, quotes).Kind(options.Kind);
        var lines = new Dictionary<double, int>();
        foreach (var (term, rate, line) in quotes.Points)
        {
            if (Check(term, rate, lines.TryAdd(term, line) ? 0 : lines[term]) is { } fault)
            {
                throw table.File.Fault(fault.Cause, fault.Cure, line);
            }
        }

        // A rate for no time discounts nothing.
        var points = quotes.Points.Where(point => point.Term > 0).Select(point => Tuple.Create(point.Term, point.Rate));
        return new(table.File.Accept(Core.DiscountCurveModule.ofRates(DiscountCurve.ToCore(kind), points)))
        {
            Warnings = table.File.Warnings.Freeze(),
            Source = table.File.Source(quotes.Part, table.Sheet),
        };
    }

    /// <summary>A term in years, from "10Y", "6 Mo" or a bare number of which this many make a year.</summary>
    public static double? Term(ReadOnlySpan<char> cell, double? bareInYear)
    {
        var end = Math.Max(cell.LastIndexOfAnyInRange('0', '9'), cell.LastIndexOfAnyInRange('０', '９')) + 1;
        var number = NumberText.Parse(cell[..end]);
        var inYear = !number.IsNumber ? null : Words.Key(cell[end..]) switch
        {
            "" => bareInYear,
            "y" or "yr" or "yrs" or "year" or "years" or "j" or "jahr" or "jahre" or "an" or "ans" or "jaar" => 1,
            "m" or "mo" or "month" or "months" => 12,
            "w" or "wk" or "week" or "weeks" => 365.25 / 7,
            _ => null,
        };
        return double.MinMagnitudeNumber(number.Point, number.Comma) / inYear;
    }

    /// <summary>The places by which the decimal point moves, from the headings or the user, who must agree.</summary>
    public static int Places(Table table, int headed, RateUnit? unit) => unit is not { } given ? headed
        : Bridge.Choose(given, [0, 2]) is var stated && (headed == 0 || headed == stated) ? stated
        : throw table.HeaderFault("the heading of the rates states another unit", "leave this out", "unit");

    private static CellFault? Check(double term, double rate, int earlier)
    {
        if (earlier > 0)
        {
            return new(Invariant($"the term {term} is a duplicate of line {earlier}"), "give one rate for each term");
        }

        if (double.IsNaN(rate))
        {
            return new(Invariant($"the term {term} has no rate"), "give one, or remove the row");
        }

        var point = Core.DiscountCurveModule.ofSpotRates([Tuple.Create(term == 0 ? 1 : term, rate)]);
        if (point.IsOk || point.ErrorValue is not Core.Problem.InvalidInput problem)
        {
            return null;
        }

        var units = problem.argument == "rate" ? ", put (%) in the heading, or give the unit as per-cent" : "";
        return new($"the {problem.argument} {problem.cause}", problem.cure + units);
    }
}
