using System.Globalization;

namespace Longevity;

/// <summary>A value for a column that a book's file lacks, or leaves empty.</summary>
/// <param name="Column">The column's own name, such as <c>frequency</c>, or a tranche's or a rating factor's.</param>
/// <param name="Value">The value as a cell would hold it, in the column's usual unit whatever its heading says.</param>
/// <param name="Sex">The members that it is for. Null is all; otherwise give one for each sex in the book.</param>
public sealed record ColumnDefault(string Column, string Value, Sex? Sex = null)
{
    /// <summary>A default that is a number.</summary>
    public ColumnDefault(string column, double value, Sex? sex = null)
        : this(column, value.ToString("R", CultureInfo.InvariantCulture), sex)
    {
    }
}
