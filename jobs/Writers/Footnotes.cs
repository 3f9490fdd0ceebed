namespace Longevity.Jobs;

/// <summary>
/// A table as people see it: each remark becomes a numbered footnote, given once however many rows share it.
/// </summary>
internal sealed record Footnotes(Column[] Columns, IReadOnlyList<string> Lines)
{
    public static Footnotes Of(Table table, Shown level)
    {
        var columns = table.ColumnsFor(level);
        var remarks = columns.Where(column => column.Kind == ColumnKind.Remark).ToArray();
        if (remarks.Length == 0)
        {
            return new(columns, []);
        }

        var notes = new OrderedDictionary<string, int>();
        var marks = new object?[table.RowCount];
        for (var row = 0; row < marks.Length; row++)
        {
            foreach (var remark in remarks.Where(remark => remark.Cells[row] is not null))
            {
                var note = $"{remark.Title}: {remark.Show(row)}";
                notes.TryAdd(note, notes.Count + 1);
                marks[row] = $"{marks[row]}[{notes[note]}]";
            }
        }

        return new(
            [.. columns.Except(remarks), new("note", "Note", ColumnKind.Text, level, marks)],
            [.. notes.Select(note => $"[{note.Value}] {note.Key}")]);
    }
}
