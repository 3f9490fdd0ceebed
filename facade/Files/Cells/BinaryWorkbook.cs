using System.Globalization;
using System.Reflection;
using System.Text;
using ExcelDataReader;
using static System.FormattableString;

namespace Longevity.Files;

/// <summary>
/// Reads .xls and .xlsb. No other class names the Excel library, so it is loaded only when one of those is read.
/// </summary>
internal static class BinaryWorkbook
{
    public static IEnumerable<Sheet> Sheets(InputFile file)
    {
        using var stream = file.Open();
        // The library asks for Windows-1252 as it starts.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateReader(stream);
        Workbook.CheckSheets(file, reader.ResultsCount);
        var from1904 = Hidden(Hidden(reader, "Workbook"), "IsDate1904") as bool?;
        do
        {
            var name = reader.Name ?? "";
            yield return new(name, from1904)
            {
                Preview = Workbook.Guarded(file, Rows(file, reader)),
                Rows = Workbook.Sheets(file).Where(each => each.Name == name).Take(1).SelectMany(each => each.Preview),
                Merges =
                [
                    .. from cells in reader.MergeCells ?? []
                       select new Merge(cells.FromRow + 1, cells.FromColumn, cells.ToRow + 1, cells.ToColumn),
                ],
            };
        }
        while (reader.NextResult());
    }

    /// <summary>The library knows the date system, but does not publish it. Null if it has moved.</summary>
    private static object? Hidden(object? owner, string property) => owner?.GetType()
        .GetProperty(property, BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)?.GetValue(owner);

    private static IEnumerable<Row> Rows(InputFile file, IExcelDataReader reader)
    {
        // The library visits every cell of the rectangle, empty or not.
        if ((long)reader.RowCount * reader.FieldCount > Limits.BinaryCells || reader.FieldCount > Limits.Columns)
        {
            throw file.Fault(
                Invariant($"the sheet {InputFile.Quote(reader.Name)} reaches to row {reader.RowCount} and column ")
                    + Invariant(
                        $"{Sheet.Letters(reader.FieldCount - 1)}, past the limit of {Limits.BinaryCells} cells"),
                "delete its far cells, or save it as .xlsx");
        }

        var row = new Row();
        while (reader.Read())
        {
            row.Start(row.Line + 1, hidden: reader.RowHeight == 0);
            for (var i = 0; i < reader.FieldCount; i++)
            {
                Add(reader, i, row);
            }

            if (row.Count > 0)
            {
                yield return row.Length <= Limits.LineLength ? row : throw file.RowTooLong(row.Line);
            }
        }
    }

    private static void Add(IExcelDataReader reader, int column, Row row)
    {
        switch (reader.GetValue(column))
        {
            case null:
                row.Add(reader.GetCellError(column) switch { null => "", CellError.NA => "#N/A", var e => $"#{e}!" });
                break;
            case DateTime date:
                row.Add(date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture));
                break;
            case DateTimeOffset:
                // The library has parsed a formula's text, and may have swapped its day and month.
                row.Add("#DATE AS TEXT!");
                break;
            case (double or int) and IFormattable number:
                var perCent = Sheet.ShowsPerCent(reader.GetNumberFormatString(column, CultureInfo.InvariantCulture));
                row.Add(
                    number.ToString(null, CultureInfo.InvariantCulture), perCent ? CellKind.Fraction : CellKind.Number);
                break;
            case var other:
                row.Add(Convert.ToString(other, CultureInfo.InvariantCulture));
                break;
        }
    }
}
