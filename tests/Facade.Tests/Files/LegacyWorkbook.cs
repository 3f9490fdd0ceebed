using System.Text;

namespace Longevity.Tests.Files;

/// <summary>Writes the least that is an .xls file: one sheet of BIFF8 records in a compound file.</summary>
internal static class LegacyWorkbook
{
    private const int Sector = 512, Sectors = 16, EndOfChain = -2;

    /// <summary>A cell is text or a number.</summary>
    public static byte[] Of(bool from1904, params object[][] rows)
    {
        byte[] Start(short kind) => Record(0x809, (short)0x600, kind, new byte[12]);
        byte[] Globals(int sheetAt) =>
        [
            .. Start(5), .. Record(0x22, (short)(from1904 ? 1 : 0)), .. Record(0xE0, new byte[20]),
            .. Record(0x85, sheetAt, (short)0, new byte[] { 1, 0, (byte)'A' }), .. Record(0x0A),
        ];
        var cells = rows.SelectMany((row, r) => row.SelectMany((cell, c) => cell is string text
            ? Record(
                0x204, (short)r, (short)c, (short)0, (short)text.Length, new byte[1], Encoding.Latin1.GetBytes(text))
            : Record(0x203, (short)r, (short)c, (short)0, Convert.ToDouble(cell, provider: null))));
        byte[] book = [.. Globals(Globals(0).Length), .. Start(0x10), .. cells, .. Record(0x0A)];

        // Sector 0 is the table of sectors, 1 the directory, and the rest the workbook.
        var header = Bytes(
            [
                Convert.FromHexString("D0CF11E0A1B11AE1"), new byte[16], (short)0x3E, (short)3, (short)-2, (short)9,
                (short)6, new byte[10], 1, 1, 0, 4096, EndOfChain, 0, EndOfChain, 0, 0,
                .. Enumerable.Repeat<object>(-1, 108),
            ]);
        var chain = Bytes([-3, EndOfChain, .. Enumerable.Range(3, Sectors - 1).Cast<object>(), EndOfChain]);
        byte[] directory =
            [.. Entry("Root Entry", 5, 1, EndOfChain, 0), .. Entry("Workbook", 2, -1, 2, Sectors * Sector)];
        return [.. header, .. Padded(chain, Sector, 0xFF), .. Padded(directory, Sector),
            .. Padded(book, Sectors * Sector)];
    }

    private static byte[] Entry(string name, byte type, int child, int first, int size) => Bytes(
        Padded(Encoding.Unicode.GetBytes(name), 64), (short)((2 * name.Length) + 2), new byte[] { type, 1 }, -1, -1,
        child, new byte[36], first, size, 0);

    private static byte[] Record(short id, params object[] fields) =>
        Bytes(id, (short)Bytes(fields).Length, Bytes(fields));

    private static byte[] Padded(byte[] bytes, int length, byte with = 0) =>
        [.. bytes, .. Enumerable.Repeat(with, length - bytes.Length)];

    private static byte[] Bytes(params object[] fields) =>
    [
        .. fields.SelectMany(field => field switch
        {
            short number => BitConverter.GetBytes(number),
            int number => BitConverter.GetBytes(number),
            double number => BitConverter.GetBytes(number),
            _ => (byte[])field,
        }),
    ];
}
