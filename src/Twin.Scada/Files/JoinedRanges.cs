namespace Twin.Scada.Files;

/// <summary>Shows ranges of a file one after the other, as a stream of their own. At first it shows the whole file.</summary>
internal sealed class JoinedRanges(Stream file) : ReadOnlyStream
{
    private (long Start, long End)[] ranges = [(0, file.Length)];

    public override bool CanSeek => true;

    public override long Length => ranges.Sum(range => range.End - range.Start);

    public override long Position { get; set; }

    /// <summary>Each range includes its start and not its end.</summary>
    public void Show(params (long Start, long End)[] shown)
    {
        ranges = shown;
        Position = 0;
    }

    public override int Read(Span<byte> buffer)
    {
        var total = 0;
        var offset = Position;
        foreach (var (start, end) in ranges)
        {
            var count = (int)Math.Clamp(end - start - offset, 0, buffer.Length - total);
            if (count > 0)
            {
                file.Position = start + offset;
                file.ReadExactly(buffer.Slice(total, count));
                total += count;
            }

            offset = Math.Max(0, offset - (end - start));
        }

        Position += total;
        return total;
    }

    // Parquet.Net takes the -1 of a stream's end for one more byte, and would read on for ever.
    public override int ReadByte()
    {
        Span<byte> one = stackalloc byte[1];
        return Read(one) == 1 ? one[0] : throw new EndOfStreamException("a page is cut short");
    }

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) => new(Read(buffer.Span));

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        Task.FromResult(Read(buffer, offset, count));
}
