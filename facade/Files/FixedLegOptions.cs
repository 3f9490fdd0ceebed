namespace Longevity;

/// <summary>How to read a fixed leg's file.</summary>
public sealed record FixedLegOptions
{
    /// <summary>A workbook's sheet; needed where several hold a leg.</summary>
    public string? Sheet { get; init; }

    /// <summary>From <c>date</c> or <c>amount</c> to its heading in the file, where that is not a usual one.</summary>
    public IReadOnlyDictionary<string, string>? Columns { get; init; }

    /// <summary>Needed where no date in the file shows whether the day or the month comes first.</summary>
    public DateOrder? DateOrder { get; init; }
}
