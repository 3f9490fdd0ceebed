namespace Longevity.Jobs;

/// <summary>
/// One row of a <see cref="ResultTable"/>. A blank cell is null, as where a fit failed or a figure is unavailable.
/// </summary>
public sealed class ResultRow
{
    private readonly ResultTable table;
    private readonly int index;

    internal ResultRow(ResultTable table, int index) => (this.table, this.index) = (table, index);

    /// <summary>A figure at full precision. A rate is a fraction.</summary>
    /// <param name="column">The column's key, as in the CSV.</param>
    /// <exception cref="InvalidInputException">There is no such column, or it holds another type.</exception>
    public double? Number(string column) => table.Column(column, CellType.Number).Cells[index] as double?;

    /// <summary>A list of figures, such as a calibration's parameters.</summary>
    /// <inheritdoc cref="Number"/>
    public IReadOnlyList<double>? Numbers(string column) =>
        table.Column(column, CellType.Numbers).Cells[index] is IReadOnlyList<double> numbers ? [.. numbers] : null;

    /// <summary>A name, a word or a sentence.</summary>
    /// <inheritdoc cref="Number"/>
    public string? Text(string column) => (string?)table.Column(column, CellType.Text).Cells[index];

    /// <summary>A yes or a no.</summary>
    /// <inheritdoc cref="Number"/>
    public bool? Flag(string column) => (bool?)table.Column(column, CellType.Flag).Cells[index];
}
