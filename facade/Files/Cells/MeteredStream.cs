namespace Longevity.Files;

/// <summary>
/// Stops a parser that has read far more than a row may hold without finishing one. The parsers gather a whole line,
/// or a whole piece of XML, before its length can be checked, and could run out of memory first.
/// </summary>
internal sealed class MeteredStream(InputFile file, Stream inner) : Stream
{
    /// <summary>Room for the longest row in UTF-32, and for what a parser reads ahead.</summary>
    private const int MostBytes = 16 * Limits.LineLength;

    private long taken;
    private int? line;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    /// <summary>Starts to count again, for the row on this line.</summary>
    public void Restart(int? row) => (taken, line) = (0, row);

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        var read = inner.Read(buffer);
        return (taken += read) <= MostBytes ? read : throw file.RowTooLong(line);
    }

    public override void Flush() => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        base.Dispose(disposing);
    }
}
