namespace Longevity.Files;

/// <summary>The sizes past which a file is refused. docs/input-files.md lists them.</summary>
internal static class Limits
{
    public const int TextMebibytes = 16;
    public const long DataBytes = 128L << 20;
    public const long BookBytes = 1L << 30;

    /// <summary>How many times its limit on disk a workbook may take when unpacked.</summary>
    public const int Unpacking = 2;

    public const int Sheets = 500;

    /// <summary>Rows times columns, in a sheet of .xls or .xlsb.</summary>
    public const int BinaryCells = 100_000_000;

    public const int Columns = 16_384;
    public const int LineLength = 1 << 20;
    public const int RowsAboveHeader = 200;
    public const int XmlDepth = 32;

    /// <summary>Value columns, or tables, in one file.</summary>
    public const int Series = 200;

    public const int BookRows = 10_000_000;
    public const int LastAge = Core.Check.FinalAge;
    public const int FirstYear = 1500;
    public const int LastYear = 2500;
}
