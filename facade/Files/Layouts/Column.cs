namespace Longevity.Files;

/// <summary>A column of a sheet, under its stack of headings.</summary>
/// <param name="Index">Its place in the row, from 0.</param>
/// <param name="Own">Its own heading, as written.</param>
/// <param name="Banners">
/// The headings above that, from the top. Each covers the columns up to the next in its row.
/// </param>
/// <param name="Below">What is written between its heading and its numbers, such as a unit.</param>
/// <param name="Heading">What they say together.</param>
internal sealed record Column(int Index, string Own, string[] Banners, string[] Below, Heading Heading)
{
    /// <summary>Whether it only shares the heading to its left, as a column of footnote marks does.</summary>
    public bool SharesHeading { get; init; }

    public string Letter => Sheet.Letters(Index);

    public IEnumerable<string> Stack => Banners.Append(Own).Concat(Below).Where(text => text.Length > 0);

    /// <summary>As a message lists it: <c>C "Individual / Males"</c>.</summary>
    public string Name => $"{Letter} {InputFile.Quote(string.Join(" / ", Stack), 150)}";

    public static string List(IEnumerable<Column> columns) => InputFile.Join(columns.Select(column => column.Name));

    /// <summary>
    /// The columns that a user means by a heading, or else by a letter, or else by banners with or without a heading.
    /// </summary>
    public static List<Column> Choose(Table table, List<Column> columns, string asked)
    {
        var (key, words) = (Words.Key(asked), Words.Of(asked));
        Predicate<Column>[] ways =
        [
            column => column.Own == asked,
            column => key.Length > 0 && Words.Key(column.Own) == key,
            column => column.Letter.Equals(asked.Trim(), StringComparison.OrdinalIgnoreCase),
            column => key.Length > 0 && Words.Key(string.Join(' ', column.Stack)) == key,
            column => key.Length > 0 && Words.KeyWithoutUnit(column.Own) == Words.KeyWithoutUnit(asked),
            column => key.Length > 0 && column.IsDescribedBy(words, Words.SexIn(asked)),
        ];
        return ways.Select(columns.FindAll).FirstOrDefault(found => found.Count > 0) ?? throw table.HeaderFault(
            $"there is no column {InputFile.Quote(asked)}",
            $"give the heading or the letter of one of {List(columns.Where(column => column.Stack.Any()))}",
            "column");
    }

    /// <summary>Whether the words are whole phrases of its headings, so that "Smoker" is never "Non-smoker".</summary>
    private bool IsDescribedBy(List<string> asked, Sex? sex)
    {
        static bool Matters(string word) => word.Length == 1 || Words.SexOf(word) is null;
        var wanted = asked.FindAll(Matters);
        var covered = Stack.SelectMany(text => text.Split(';', ','))
            .Select(phrase => Words.Of(phrase).FindAll(Matters))
            .Where(phrase => phrase.TrueForAll(wanted.Contains))
            .SelectMany(phrase => phrase);
        return !wanted.Except(covered).Any() && (sex is null ? wanted.Count > 0 : Heading.Sex == sex);
    }
}
