using ClosedXML.Excel;

namespace Longevity.Jobs;

/// <summary>A workbook with a sheet for each table and one of assumptions. No cell holds a formula.</summary>
internal static class WorkbookOutput
{
    private const int LongestText = 32_000;

    public static byte[] Write(Output output)
    {
        using var workbook = new XLWorkbook();
        foreach (var table in output.Tables.Where(table => table is { Shown: <= Shown.InFiles, RowCount: > 0 }))
        {
            AddSheet(workbook, table);
        }

        (string Subject, string Statement)[] lines =
        [
            .. output.Opening.Select(text => ("Summary", text)),
            .. output.Tables.Where(table => table.Caption is not null).Select(table => (table.Title, table.Caption!)),
            .. output.Notes.Select(text => ("Note", text)),
            .. output.Assumptions,
            .. output.Warnings.Select(text => ("Warning", text)),
            .. output.Failures.Select(text => ("Failure", text)),
            .. Provenance.Of(output),
        ];
        var assumptions = new Table<(string Subject, string Statement)>("assumptions", "", lines, Shown.InFiles)
            .Label("subject", "Subject", line => line.Subject)
            .Remark("statement", "Statement", line => line.Statement);
        AddSheet(workbook, assumptions);

        using var stream = new MemoryStream();
        workbook.SaveAs(stream);
        return stream.ToArray();
    }

    private static void AddSheet(XLWorkbook workbook, Table table)
    {
        if (table.RowCount >= XLHelper.MaxRowNumber)
        {
            throw new InvalidInputException(
                "output", $"'{table.Key}' has {table.RowCount:N0} rows, more than a sheet holds", "write CSV or JSON");
        }

        var sheet = workbook.AddWorksheet(table.Key);
        var columns = table.ColumnsFor(Shown.InFiles);
        foreach (var (index, column) in columns.Index())
        {
            SetText(sheet.Cell(1, index + 1), Words.Visible(column.Title));
            var width = column.Title.Length;
            for (var row = 0; row < table.RowCount; row++)
            {
                Set(sheet.Cell(row + 2, index + 1), column, row);
                width = Math.Max(width, column.Show(row).Length);
            }

            // Widths come from the text's length, since measuring it would need the machine's fonts.
            sheet.Column(index + 1).Width = Math.Min(width + 3, 110);
            if (column.Format is not null)
            {
                sheet.Cell(1, index + 1).Style.Alignment.Horizontal = XLAlignmentHorizontalValues.Right;
            }
        }

        sheet.Row(1).Style.Font.Bold = true;
        sheet.SheetView.Freeze(1, columns.TakeWhile(column => column.Kind == ColumnKind.Label).Count());
    }

    private static void Set(IXLCell cell, Column column, int row)
    {
        switch (column.Cells[row])
        {
            case double number:
                cell.Value = number;
                cell.Style.NumberFormat.Format = column.Format!(row).Pattern(number);
                break;
            case bool flag:
                cell.Value = flag;
                break;
            case not null:
                SetText(cell, column.Show(row));
                cell.Style.Alignment.WrapText = column.Kind == ColumnKind.Remark;
                break;
        }
    }

    /// <summary>The leading apostrophe is not stored. It marks the cell as text, even after someone edits it.</summary>
    private static void SetText(IXLCell cell, string text) =>
        cell.Value = "'" + (text.Length > LongestText ? text[..LongestText] + "..." : text);
}
