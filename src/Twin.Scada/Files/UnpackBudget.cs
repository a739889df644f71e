namespace Twin.Scada.Files;

/// <summary>Counts what one file on disk unpacks to, through all its levels, and refuses it once that is beyond the limits.</summary>
internal sealed class UnpackBudget(string name, long packedBytes)
{
    private readonly long allowedBytes = Math.Clamp(packedBytes * Limits.UnpackRatio, Limits.UnpackRatioFromBytes, Limits.UnpackedBytes);
    private long unpackedBytes;

    public void Charge(long bytes)
    {
        if (bytes < 0 || bytes > allowedBytes - unpackedBytes)
        {
            throw Source.Refusal(
                name,
                allowedBytes == Limits.UnpackedBytes
                    ? $"unpacks to more than the limit of {Limits.UnpackedBytes >> 30} GB. Split it"
                    : $"unpacks to more than the limit of {Limits.UnpackRatio} times its size. If it is what it should be, unpack it first"
            );
        }

        unpackedBytes += bytes;
    }

    /// <summary>Charges for the bytes of an unpacking stream, and only once however often it is opened.</summary>
    public Func<Stream> Meter(Func<Stream> open)
    {
        var chargedBytes = 0L;
        return () => new Metered(open(), position =>
            {
                Charge(Math.Max(0, position - chargedBytes));
                chargedBytes = Math.Max(chargedBytes, position);
            });
    }

    private sealed class Metered(Stream inner, Action<long> reached) : ReadOnlyStream
    {
        private long position;

        public override int Read(Span<byte> buffer)
        {
            var read = inner.Read(buffer);
            reached(position += read);
            return read;
        }

        protected override void Dispose(bool disposing)
        {
            inner.Dispose();
            base.Dispose(disposing);
        }
    }
}
