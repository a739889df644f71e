using Twin.Scada.Files;

namespace Twin.Scada.Tables;

/// <summary>Steps through lines with any ending, in place in one buffer.</summary>
internal sealed class LineReader(string name, TextReader reader) : IDisposable
{
    private char[] buffer = new char[1 << 16];
    private int filled;
    private bool ended;

    // Both count from the line's start, which moves when the buffer is refilled.
    private int consumed;
    private (int Length, int Consumed, long Number) firstLine;

    public char[] Buffer => buffer;

    public int Start { get; private set; }

    public int Length { get; private set; }

    /// <summary>The number of the last line that was taken, from 1.</summary>
    public long Number { get; private set; }

    public ReadOnlySpan<char> Text => buffer.AsSpan(Start, Length);

    public bool LacksEnd => consumed == Length;

    public bool Next()
    {
        Start += consumed;
        consumed = 0;
        var found = Extend();

        // Files that were joined keep their byte-order marks, a power cut leaves zeros, and DOS ends with Ctrl-Z.
        while (found && Length > 0 && buffer[Start] is '\uFEFF' or '\0' or '\u001A')
        {
            (Start, Length, consumed) = (Start + 1, Length - 1, consumed - 1);
        }

        firstLine = (Length, consumed, Number);
        return found;
    }

    /// <summary>Adds the next line to the text.</summary>
    public bool Extend()
    {
        while (true)
        {
            var rest = buffer.AsSpan(Start + consumed, filled - Start - consumed);
            var end = rest.IndexOfAny('\n', '\r');
            if ((end < 0 ? rest.Length : end) > Limits.LineLength)
            {
                throw Source.Refusal(name, $"line {Number + 1} is longer than the limit of {Limits.LineLength} characters");
            }

            if (ended || (end >= 0 && end + 1 < rest.Length))
            {
                if (rest.IsEmpty)
                {
                    return false;
                }

                Length = consumed + (end < 0 ? rest.Length : end);
                consumed =
                    Length
                    + (
                        end < 0 ? 0
                        : rest[end..] is ['\r', '\n', ..] ? 2
                        : 1
                    );
                Number++;
                return true;
            }

            Fill();
        }
    }

    /// <summary>Gives back the lines that <see cref="Extend"/> added.</summary>
    public void Retract() => (Length, consumed, Number) = firstLine;

    public void Dispose() => reader.Dispose();

    private void Fill()
    {
        buffer.AsSpan(Start, filled - Start).CopyTo(buffer);
        (filled, Start) = (filled - Start, 0);
        if (filled > buffer.Length / 2)
        {
            Array.Resize(ref buffer, 2 * buffer.Length);
        }

        var read = Source.Guard(name, () => reader.Read(buffer, filled, buffer.Length - filled));
        filled += read;
        ended = read == 0;
    }
}
