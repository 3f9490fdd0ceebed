using Microsoft.FSharp.Collections;
using static System.FormattableString;

namespace Longevity.Files;

/// <summary>Streams rates by path, age and year from CSV or Excel, in one pass and in any order of rows.</summary>
internal sealed class ScenarioReader
{
    private const long MostBytes = 4L << 30;
    private const int LastPath = 10_000_000;

    private static readonly string[] PathNames = ["path", "scenario", "simulation", "sim", "trial"];
    private static readonly string[] AgeNames = ["age", "x"], YearNames = ["year", "calendaryear"];
    private static readonly string[] RateNames = ["q", "qx"], SexNames = ["sex", "gender"];

    private readonly Table table;
    private readonly int path, age, year, sex;

    /// <summary>The columns of rates, each with the age or year that heads it, and its unit.</summary>
    private readonly (int Column, int Heading, int Places)[] rates;

    private readonly Core.PathStore?[] stores = new Core.PathStore?[3];

    public ScenarioReader(string file, string? sheet)
    {
        var finder = new TableFinder("the columns path, age, year and q, or a column for each age or year", IsHeader)
        {
            HasMatrices = true,
        };
        table = finder.Find(new(file, MostBytes), sheet);
        table.WarnIfNoSheets(sheet);
        (path, age, year, sex) = (Only(PathNames), Only(AgeNames), Only(YearNames), Only(SexNames));
        rates = age >= 0 && year >= 0
            ? [(Only(RateNames), 0, Words.UnitOf(table.Header[Only(RateNames)]))]
            : [.. table.Header.Index().Where(each => Whole(each.Item) is not null)
                .Select(each => (each.Index, Whole(each.Item)!.Value, 0))];
        var (least, most) = age < 0 ? (0, Limits.LastAge) : (Limits.FirstYear, Limits.LastYear);
        var headings = rates.Select(each => each.Heading);
        if ((age < 0 || year < 0) && headings.Where(each => each < least || each > most).ToArray() is [var odd, ..])
        {
            throw table.HeaderFault(
                Invariant($"the heading {odd} is not {(age < 0 ? "an age" : "a year")}"),
                Invariant($"label each column of rates with a number from {least} to {most}"));
        }

        int[] known = [path, age, year, sex, .. rates.Select(each => each.Column)];
        var others = table.Header.Where((heading, column) => heading.Length > 0 && !known.Contains(column)).ToArray();
        if (others.Length > 0)
        {
            table.File.Warn($"These columns are not used: {InputFile.List(others)}.");
        }
    }

    public ScenarioSet Read(CancellationToken cancellation)
    {
        foreach (var row in table.Rows())
        {
            cancellation.ThrowIfCancellationRequested();
            if (!Words.StartsNote(row[0]) && !table.RepeatsHeader(row))
            {
                Add(row);
            }
        }

        var found = ListModule.OfSeq(
            from each in stores.Index()
            where each.Item is not null
            select Tuple.Create(((Sex)each.Index).ToCore(), each.Item!));
        var set = found.IsEmpty
            ? throw table.HeaderFault("there are no rates below the header", "export the scenarios again")
            : table.File.Accept(Core.ScenarioSetModule.ofStores(found));
        return new(set) { Warnings = table.File.Warnings.Freeze() };
    }

    private static int? Whole(string heading) =>
        NumberText.Parse(heading) is { Places: 0 } text
            && (double.IsNaN(text.Point) ? text.Comma : text.Point) is >= 0 and < int.MaxValue and var number
            && double.IsInteger(number) ? (int)number : null;

    private static bool Names(string[] names, string heading) => names.Contains(Words.KeyWithoutUnit(heading));

    private static bool IsHeader(string[] row)
    {
        bool Has(string[] names) => row.Any(heading => Names(names, heading));
        return Has(PathNames) && (Has(AgeNames), Has(YearNames)) switch
        {
            (true, true) => Has(RateNames),
            (false, false) => false,
            _ => row.Any(heading => Whole(heading) is not null),
        };
    }

    /// <summary>The column with one of the names; -1 if there is none.</summary>
    private int Only(string[] names) => table.Header.Index().Where(each => Names(names, each.Item)).ToArray() switch
    {
        [] => -1,
        [var only] => only.Index,
        var several => throw table.HeaderFault(
            $"more than one column could be the {names[0]}: {InputFile.List(several.Select(each => each.Item))}",
            "keep one of them"),
    };

    private InvalidInputException Fault(Row row, int column, string cause, string cure) =>
        table.File.Fault($"under {InputFile.Quote(table.Header[column])}, {cause}", cure, row.Line);

    private double Number(Row row, int column, Magnitude magnitude, int places)
    {
        var value = table.Numbers.Read(row, column, magnitude, places, out var fault);
        return double.IsNaN(value)
            ? throw Fault(row, column, fault?.Cause ?? "the cell has no value", fault?.Cure ?? "give every cell")
            : value;
    }

    private int WholeNumber(Row row, int column, int least, int most) =>
        Number(row, column, Magnitude.Count, 0) is var value && double.IsInteger(value) && value >= least
            && value <= most
            ? (int)value
            : throw Fault(
                row, column, Invariant($"{value} is out of range"),
                Invariant($"give a whole number from {least} to {most}"));

    private long Room(Sex whose) => stores[(int)whose]?.Room ?? 0;

    private void Add(Row row)
    {
        if (table.Misfit(row) is { } misfit)
        {
            throw table.File.Fault(misfit.Cause, misfit.Cure, row.Line);
        }

        var whose = sex < 0
            ? Sex.Total
            : Words.SexOf(row[sex])
                ?? throw Fault(row, sex, $"{InputFile.Quote(row[sex])} is not a sex", "write male or female");
        var store = stores[(int)whose] ??= new();
        var number = WholeNumber(row, path, 0, LastPath);
        var ownAge = age < 0 ? 0 : WholeNumber(row, age, 0, Limits.LastAge);
        var ownYear = year < 0 ? 0 : WholeNumber(row, year, Limits.FirstYear, Limits.LastYear);
        foreach (var (column, heading, places) in rates)
        {
            var q = Number(row, column, Magnitude.Small, places);
            var (x, y) = (age < 0 ? heading : ownAge, year < 0 ? heading : ownYear);
            if (q is < 0 or > 1)
            {
                throw Fault(row, column, Invariant($"q is {q}"), "give probabilities from 0 to 1");
            }

            if (!store.Add(number, x, y, q))
            {
                throw Fault(row, column, Invariant(
                    $"path {number} already has a rate at age {x} in {y}"), "give each rate once");
            }
        }

        // Room comes in chunks of paths, so a full set may take up to twice its rates.
        if (Room(Sex.Male) + Room(Sex.Female) + Room(Sex.Total) > 2L * Core.ScenarioSetModule.MostRates)
        {
            throw table.File.Fault(
                Invariant($"it has more than the limit of {Core.ScenarioSetModule.MostRates} rates"),
                "use fewer paths, ages or years, and number the paths one after another",
                row.Line);
        }
    }
}
