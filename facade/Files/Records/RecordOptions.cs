namespace Longevity;

/// <summary>What a word in the <c>status</c> column of member records means.</summary>
public enum MemberStatus
{
    /// <summary>The life was alive at its exit, or with no exit at the end of the period.</summary>
    Alive,

    /// <summary>The spell ends in death.</summary>
    Died,
}

/// <summary>How to read a file of member records.</summary>
public sealed record RecordOptions
{
    /// <summary>A workbook's sheet; needed where several hold records.</summary>
    public string? Sheet { get; init; }

    /// <summary>
    /// From a column's own name, such as <c>entry_date</c>, to its heading in the file, where that is not a usual one.
    /// </summary>
    public IReadOnlyDictionary<string, string>? Columns { get; init; }

    /// <summary>Needed where no date in the file shows whether the day or the month comes first.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>The meaning of each status that is not a usual word, as <c>deceased</c> is.</summary>
    public IReadOnlyDictionary<string, MemberStatus>? Statuses { get; init; }

    /// <summary>
    /// The ages that the table covers, so that a life observed at any other is reported with the other bad rows.
    /// </summary>
    public AgeRange? TableAges { get; init; }

    /// <summary>
    /// Whether records that give ages have their dates left unread. Otherwise <c>date_of_birth</c>, or failing that
    /// <c>entry_date</c>, places them in calendar years.
    /// </summary>
    public bool AgesOnly { get; init; }
}
