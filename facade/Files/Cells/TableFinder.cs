using static System.FormattableString;

namespace Longevity.Files;

/// <summary>Finds the sheet, the separator and the header of a table, by the headings that a reader knows.</summary>
/// <param name="Wanted">Those headings, in words, for a message.</param>
/// <param name="IsHeader">Whether a row holds them.</param>
internal sealed record TableFinder(string Wanted, Func<string[], bool> IsHeader)
{
    /// <summary>
    /// The headings of a file that has none, and starts with as many numbers; null if that is not allowed.
    /// </summary>
    public string[]? Implied { get; init; }

    /// <summary>Whether a header may hold numbers.</summary>
    public bool HasMatrices { get; init; }

    /// <summary>
    /// The heading that the first column lacks, given the rows above and a row of numbers that shows what it holds;
    /// null if they do not show that.
    /// </summary>
    public Func<List<string[]>, string[], string?> FirstHeading { get; init; } = (_, _) => null;

    /// <summary>Picks among several sheets by name, where none is chosen.</summary>
    public Func<string, bool> Prefers { get; init; } = _ => false;

    public Table Find(InputFile file, string? sheet)
    {
        if (file.Kind == FileKind.Xml)
        {
            throw file.Fault($"it is XML, not a table with {Wanted}", "save the data as CSV or .xlsx");
        }

        return file.Kind == FileKind.Text ? InText(file) : sheet is null ? InAnySheet(file) : InSheet(file, sheet);
    }

    private static bool HasNumber(Row row)
    {
        foreach (var column in row.Filled)
        {
            if (NumberText.Parse(row[column], money: true).IsNumber)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>R's write.table starts each row with its name, and gives that column no heading.</summary>
    private static bool HasRowNames(Row row, string[] header, char? separator) =>
        separator is not null && row.Count == header.Length + 1
        && char.IsAsciiDigit(row[0] is [var first, ..] ? first : ' ')
        && (separator != ',' || row.Kind(0) == CellKind.Quoted);

    private Table InText(InputFile file)
    {
        InvalidInputException? unreadable = null;
        Table? doubtful = null;
        var seen = new List<string[]>();
        foreach (var separator in TextGrid.Separators(file))
        {
            try
            {
                var table = Search(file, separator, null, seen = []);
                if (table is { First.Length: > 0 })
                {
                    return table;
                }

                doubtful ??= table;
            }
            catch (InvalidInputException fault)
            {
                unreadable ??= fault;
            }
        }

        return unreadable is not null ? throw unreadable : doubtful ?? throw NoHeader(file, "it", seen);
    }

    private Table InSheet(InputFile file, string name)
    {
        List<string> names = [];
        List<string[]> seen = [];
        Table? near = null;
        InvalidInputException? fault = null;
        // "Table (A)" and "Table A" may both be there, so a name as it is written comes first.
        foreach (var sheet in Workbook.Sheets(file))
        {
            var exact = Core.Name.same(sheet.Name, name);
            if (exact || (fault is null && Words.Key(sheet.Name) == Words.Key(name)))
            {
                near = Search(file, null, sheet, seen = []);
                fault = NoHeader(file, $"the sheet {InputFile.Quote(sheet.Name)}", seen);
            }

            if (exact)
            {
                break;
            }

            names.Add(sheet.Name);
        }

        return near ?? throw fault ?? file.Fault(
            $"there is no sheet {InputFile.Quote(name)}", $"choose one of {InputFile.List(names)}", argument: "sheet");
    }

    private Table InAnySheet(InputFile file)
    {
        List<Table> found = [], doubtful = [];
        List<string[]> longest = [];
        foreach (var sheet in Workbook.Sheets(file))
        {
            List<string[]> seen = [];
            if (Search(file, null, sheet, seen) is { } table)
            {
                (table.First.Length > 0 ? found : doubtful).Add(table);
            }

            longest = seen.Count > longest.Count ? seen : longest;
        }

        found = found.Count > 0 ? found : doubtful;
        return (found, found.FindAll(table => Prefers(table.Sheet!.Name))) switch
        {
            ([], _) => throw NoHeader(file, "each sheet", longest),
            ([var only], _) => only,
            (_, [var preferred]) => preferred,
            _ => throw file.Fault(
                "several sheets hold a table, and none is chosen",
                $"choose one of {InputFile.List(found.Select(table => table.Sheet!.Name))}",
                argument: "sheet"),
        };
    }

    /// <summary>
    /// A title may hold the same words as a header, so the header is the last such row before the numbers start.
    /// It is doubtful if no numbers follow it. The rows that are passed go into <paramref name="seen"/>.
    /// </summary>
    private Table? Search(InputFile file, char? separator, Sheet? sheet, List<string[]> seen)
    {
        var grid = sheet?.Rows ?? TextGrid.Rows(file, separator!.Value);
        var (at, lines) = (-1, new List<int>());
        Table With(string[] header, string[] first) => new(file, grid, separator, header, at < 0 ? 0 : lines[at])
        {
            Sheet = sheet,
            Above = seen[..Math.Max(at, 0)],
            Under = seen[(at + 1)..],
            First = first,
        };
        foreach (var row in sheet?.Preview ?? grid)
        {
            var (cells, numbers) = (row.Cells(), row.Count > 1 && HasNumber(row));
            var follows = at >= 0 && numbers && (separator != TextGrid.Spaces || row.Count - seen[at].Length is 0 or 1);
            // A row of data can look like a header. A matrix's header has numbers too, but seldom starts with one.
            if ((!follows || (HasMatrices && !NumberText.Parse(row[0]).IsNumber)) && IsHeader(cells))
            {
                at = seen.Count;
            }
            else if (follows)
            {
                return With(HasRowNames(row, seen[at], separator) ? ["", .. seen[at]] : seen[at], cells);
            }
            else if (seen.Count == 0 && row.Count == Implied?.Length
                && cells[..row.Count].All(cell => NumberText.Parse(cell).IsNumber))
            {
                return With(Implied, cells);
            }
            else if (numbers && separator != TextGrid.Spaces && FirstHeading(seen, cells) is { } heading)
            {
                at = seen.FindLastIndex(above => above.Skip(1).Any(cell => cell.Length > 0));
                return With([heading, .. seen[at][1..]], cells);
            }

            seen.Add(cells);
            lines.Add(row.Line);
            if (seen.Count > Limits.RowsAboveHeader && (at < 0 || seen.Count - at > Limits.RowsAboveHeader))
            {
                break;
            }
        }

        return at < 0 ? null : With(seen[at], []);
    }

    private InvalidInputException NoHeader(InputFile file, string subject, List<string[]> seen)
    {
        var (where, cure) = seen switch
        {
            _ when seen.Exists(cells => cells.Contains(Sheet.Unsaved)) =>
                (", and its formulas were saved without their values", Sheet.UnsavedCure),
            { Count: > Limits.RowsAboveHeader } => (
                Invariant($" within the limit of its first {Limits.RowsAboveHeader} rows"),
                "remove the rows above the header, add a header, or check that this is the right file"),
            _ => ("", "add such a row above the numbers, or check that this is the right file"),
        };
        return file.Fault($"{subject} has no header row with {Wanted}{where}", cure);
    }
}
