namespace Longevity.Jobs;

/// <summary>Where a table that is too wide may be split.</summary>
internal static class ColumnGroups
{
    /// <summary>
    /// The columns in runs that must stay together. Most stand alone, but the two ends of an interval, whose keys end
    /// in the words low and high, stay with the estimate before them.
    /// </summary>
    public static List<List<Column>> Of(IEnumerable<Column> columns)
    {
        List<List<Column>> groups = [];
        foreach (var column in columns)
        {
            if (groups is [.., [.., { Kind: ColumnKind.Number } before]]
                && (EndsIn(column, "High") || (EndsIn(column, "Low") && !EndsIn(before, "High"))))
            {
                groups[^1].Add(column);
            }
            else
            {
                groups.Add([column]);
            }
        }

        return groups;
    }

    /// <summary>As in <c>low</c>, <c>interval.low</c> or <c>ratioLow</c>, but not <c>cashFlow</c>.</summary>
    private static bool EndsIn(Column column, string word) =>
        column.Key.EndsWith(word, StringComparison.Ordinal)
        || column.Key.Split('.')[^1].Equals(word, StringComparison.OrdinalIgnoreCase);
}
