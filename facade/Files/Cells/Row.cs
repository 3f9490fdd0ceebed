namespace Longevity.Files;

internal enum CellKind : byte
{
    Text,

    /// <summary>Text that stood in quotation marks.</summary>
    Quoted,

    /// <summary>A workbook's number, written with a decimal point.</summary>
    Number,

    /// <summary>
    /// A workbook's number that is shown as per cent, and so is a fraction whatever its heading says.
    /// </summary>
    Fraction,
}

/// <summary>
/// One row of a grid, as trimmed cells. A grid fills the same instance again for each row, at a cost that follows the
/// cells that hold something, however far apart they are.
/// </summary>
internal sealed class Row
{
    private char[] text = new char[256];
    private Cell[] cells = new Cell[16];
    private int[] filled = new int[16];
    private int held;

    /// <summary>The line or sheet row, from 1.</summary>
    public int Line { get; private set; }

    /// <summary>Whether a workbook hides the row, or filters it out.</summary>
    public bool IsHidden { get; private set; }

    /// <summary>How many cells were written, empty ones included.</summary>
    public int Width { get; private set; }

    /// <summary>How many cells there are up to the last that is not empty.</summary>
    public int Count { get; private set; }

    /// <summary>The characters in all its cells.</summary>
    public int Length { get; private set; }

    /// <summary>The columns whose cells are not empty.</summary>
    public ReadOnlySpan<int> Filled => filled.AsSpan(0, held);

    /// <summary>A cell's text; empty for a column that the row does not have.</summary>
    public ReadOnlySpan<char> this[int column] =>
        (uint)column < (uint)Count ? text.AsSpan(cells[column].Start, cells[column].Length) : default;

    public CellKind Kind(int column) => (uint)column < (uint)Count ? cells[column].Kind : CellKind.Text;

    public void Start(int line, bool hidden = false)
    {
        for (var i = 0; i < held; i++)
        {
            cells[filled[i]] = default;
        }

        (Line, IsHidden, Width, Count, Length, held) = (line, hidden, 0, 0, 0, 0);
    }

    public void Add(ReadOnlySpan<char> cell, CellKind kind = CellKind.Text) => Put(Width, cell, kind);

    /// <summary>Writes a cell at a column to the right of those that are written.</summary>
    public void Put(int column, ReadOnlySpan<char> cell, CellKind kind = CellKind.Text)
    {
        cell = Trim(cell);
        Width = column + 1;
        if (cell.IsEmpty)
        {
            return;
        }

        if (column >= cells.Length)
        {
            Array.Resize(ref cells, 2 * column);
            Array.Resize(ref filled, cells.Length);
        }

        if (Length + cell.Length > text.Length)
        {
            Array.Resize(ref text, 2 * (Length + cell.Length));
        }

        cell.CopyTo(text.AsSpan(Length));
        cells[column] = new(Length, cell.Length, kind);
        filled[held++] = column;
        Length += cell.Length;
        Count = Width;
    }

    /// <summary>A copy of every cell written.</summary>
    public string[] Cells()
    {
        var copy = new string[Width];
        Array.Fill(copy, "");
        foreach (var column in Filled)
        {
            copy[column] = this[column].ToString();
        }

        return copy;
    }

    /// <summary>Drops spaces of any kind, padding NULs and stray byte-order marks from both ends.</summary>
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell)
    {
        var (first, end) = (0, cell.Length);
        while (first < end && cell[first] is <= ' ' or > '~' && IsPadding(cell[first]))
        {
            first++;
        }

        while (first < end && cell[end - 1] is <= ' ' or > '~' && IsPadding(cell[end - 1]))
        {
            end--;
        }

        return cell[first..end];
    }

    private static bool IsPadding(char letter) =>
        char.IsWhiteSpace(letter) || letter is '\0' or '\x1A' or '\uFEFF' or '\u200B';

    private readonly record struct Cell(int Start, int Length, CellKind Kind);
}
