namespace Twin.Scada.Files;

/// <summary>A private copy on disk of a stream that can be read only once or only forwards. It goes when it is disposed.</summary>
internal sealed class TempCopy : IDisposable
{
    private readonly FileStream file;

    public TempCopy(Stream content)
        : this(content.CopyTo) { }

    /// <param name="write">Writes the content, and leaves the stream open.</param>
    public TempCopy(Action<Stream> write)
    {
        file = new FileStream(
            Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.Read | FileShare.Delete,
            bufferSize: 0
        );
        try
        {
            // The open handle keeps the content, and nothing is left behind even if the process is killed.
            File.Delete(file.Name);
            write(file);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public void Append(ReadOnlySpan<byte> more) => file.Write(more);

    public Stream Open() => new View(file);

    public void Dispose() => file.Dispose();

    /// <summary>Reads the file from a position of its own.</summary>
    private sealed class View(FileStream file) : ReadOnlyStream
    {
        public override bool CanSeek => true;

        public override long Length => file.Length;

        public override long Position { get; set; }

        public override int Read(Span<byte> buffer)
        {
            var read = RandomAccess.Read(file.SafeFileHandle, buffer, Position);
            Position += read;
            return read;
        }
    }
}
