using static System.FormattableString;

namespace Longevity.Files;

/// <summary>Notices the rows of a book that are marked as dead, in the columns that member records have.</summary>
internal sealed class ListedDeaths(Table table)
{
    private readonly int[] dates = Places(table, Deaths.DateNames);
    private readonly int[] flags = Places(table, Deaths.FlagNames);
    private readonly int[] statuses = Places(table, Deaths.StatusNames);
    private readonly List<int> lines = [];

    public void Add(Row row)
    {
        var isDead = false;
        foreach (var place in dates)
        {
            // Databases write a zero, or the year 9999, for a life that has not died.
            isDead |= row[place].ContainsAnyInRange('1', '9') && !row[place].Contains("9999", StringComparison.Ordinal);
        }

        foreach (var place in flags)
        {
            isDead |= row[place] is "1" || Deaths.IsYes(row[place]) || Deaths.IsDead(row[place]);
        }

        foreach (var place in statuses)
        {
            isDead |= Deaths.IsDead(row[place]);
        }

        if (isDead)
        {
            lines.Add(row.Line);
        }
    }

    public void WarnOfAny()
    {
        if (lines.Count > 0)
        {
            table.File.Warn(
                Invariant($"Lines that are marked as dead are valued as living ({lines.Count} in all): ")
                + $"{LifeFile.List(lines)}. Remove those who died before the valuation date.");
        }
    }

    private static int[] Places(Table table, ColumnNames column) =>
    [
        .. from heading in table.Header.Index()
           where column.Names.Any(name => Words.Key(name) == Words.KeyWithoutUnit(heading.Item))
           select heading.Index,
    ];
}
