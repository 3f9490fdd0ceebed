namespace Longevity.Files;

/// <summary>The layout of a table with years across and ages down, or the other way up.</summary>
internal static class MatrixLayout
{
    /// <summary>The labels of a header that is mostly years, or mostly ages; null for any other row.</summary>
    public static Label[]? Labels(string[] cells)
    {
        var labels = Array.ConvertAll(cells, cell => Label.Parse(cell));
        var count = 0;
        foreach (var label in labels)
        {
            count += label.Kind == LabelKind.None ? 0 : 1;
        }

        return count >= 2 && IsHeader(cells, labels) ? labels : null;
    }

    /// <summary>
    /// Null if the table is no matrix, but has columns that are numbered, or if another column is chosen.
    /// </summary>
    /// <param name="table">The table.</param>
    /// <param name="columns">The columns that are chosen, or else all but its keys.</param>
    /// <param name="ages">The columns that are headed as ages.</param>
    /// <param name="year">The column that is headed as years, or -1.</param>
    /// <param name="sex">The column of sexes, or -1.</param>
    public static Layout? Of(Table table, List<Column> columns, List<int> ages, int year, int sex)
    {
        if (Labels(table.Header) is not { } labels)
        {
            return null;
        }

        Label LabelOf(Column column) => labels.ElementAtOrDefault(column.Index);
        var byYear = Array.Exists(labels, label => label.IsYear);
        var key = byYear ? ages.FirstOrDefault(-1) : year;
        key = key >= 0 ? key : Array.FindIndex(labels, label => label.Kind == LabelKind.None);
        var held = columns.FindAll(column => LabelOf(column).Kind != LabelKind.None);
        if (held.Count == 0 || (!byYear && ages.Count > 0 && !Label.Parse(table.First.ElementAtOrDefault(key)).IsYear))
        {
            return null;
        }

        if (key < 0)
        {
            throw table.HeaderFault("no column labels the matrix's rows", "add a first column of ages or years");
        }

        if (held.Find(column => LabelOf(column).Kind == LabelKind.Group) is { } group)
        {
            var subject = $"the heading {InputFile.Quote(group.Own)} shows that the ";
            throw Series.Grouped(table.File, subject + (byYear ? "years" : "ages"), null);
        }

        // A damaged heading would otherwise lose its year in silence. R's row numbers come first, and have none.
        var unused = columns.FindAll(column => LabelOf(column).Kind == LabelKind.None && column.Index != key
            && (column.Own.Length > 0 || (column.Index > key && column.Index < held[^1].Index)));
        if (unused.Count > 0)
        {
            table.File.Warn(
                $"These columns are not headed by an age or a year, and are not used: {Column.List(unused)}.");
        }

        // Matrices stand side by side where their years repeat. Otherwise a banner only remarks on some of the years.
        var repeats = held.DistinctBy(LabelOf).Count() < held.Count;
        var (unit, slots) = (Words.UnitOf(table.Header[key]), new Dictionary<(Sex?, string), int>());
        var values = held.ConvertAll(column =>
        {
            var (quantity, whose, places, _) = column.Heading;
            var heading =
                new Heading(quantity > Quantity.Unnamed ? quantity : Quantity.Unnamed, whose, Math.Max(unit, places));
            var down = !byYear ? -1 : ages.Count > 1 ? Layout.AgesOf(column, ages) : key;
            var value = new ValueColumn(column with { Heading = heading }, down, 0, LabelOf(column));
            var block = (whose, repeats ? value.Block : "");
            slots.TryAdd(block, slots.Count);
            return slots.Count <= Limits.Series ? value with { Slot = slots[block] } : throw table.HeaderFault(
                FormattableString.Invariant($"it has more than the limit of {Limits.Series} tables"), "keep one");
        });
        var around = table.Above.TakeLast(3).Append(table.Header).Select(cells => string.Join(' ', cells));
        return new(values, byYear ? -1 : key, sex) { ByBirth = around.Any(Title.NamesBirth) };
    }

    /// <summary>
    /// A row of small counts could pass for ages, so those must be consecutive, or have another sign.
    /// </summary>
    private static bool IsHeader(string[] cells, Label[] labels)
    {
        var held = Array.FindAll(labels, label => label.Kind != LabelKind.None);
        var others = cells.Where((cell, i) => cell.Length > 0 && labels[i].Kind == LabelKind.None).ToList();
        if (others.Count > held.Length || others.Exists(cell => NumberText.Parse(cell).IsNumber))
        {
            return false;
        }

        var consecutive = held.Max(label => label.Value) - held.Min(label => label.Value) == held.Length - 1;
        if (held.All(label => label.IsYear))
        {
            return consecutive || held.Length > 2;
        }

        var grouped = held.Any(label => label.Kind == LabelKind.Group);
        var headed = others.Exists(cell => Heading.Parse(cell).Quantity == Quantity.Year);
        return held.All(label => label.IsAge) && (consecutive || grouped || headed);
    }
}
