using System.Text;
using System.Text.Unicode;

namespace Twin.Scada.Files;

/// <summary>Works out a text's encoding from its first bytes.</summary>
internal static class Encodings
{
    private const int HeadBytes = 4096;
    private const int BufferBytes = 1 << 16;

    private static readonly Encoding Windows1252 = CodePages.Get(1252);

    /// <summary>Null where the content is not text.</summary>
    /// <param name="source">The file.</param>
    /// <param name="stated">What the user says. A byte-order mark comes before it.</param>
    public static Encoding? Detect(Source source, Encoding? stated = null)
    {
        ReadOnlySpan<byte> sample = source.Head(BufferBytes);
        var head = sample[..Math.Min(sample.Length, HeadBytes)];
        var encoding = head switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
            [0xEF, 0xBB, 0xBF, ..] => Utf8OrWindows1252(),
            _ => stated ?? CodePageOf(sample) ?? Utf8OrWindows1252(),
        };

        // A logger that loses power leaves a run of zeros, which does not make the file binary.
        var text = encoding.GetString(head);
        var controls = text.Count(character => character is > '\0' and < '\t' or (> '\r' and < '\u001A'));
        return controls > Math.Max(1, text.Length / 100) || head.StartsWith("%PDF"u8) ? null : encoding;
    }

    public static StreamReader Open(Source source, Encoding encoding) =>
        new(source.Open(), encoding, detectEncodingFromByteOrderMarks: false, BufferBytes);

    /// <summary>
    /// The code page that was taken for the text so far, or null for Unicode. No file says which it is in, so it is a guess.
    /// </summary>
    public static string? Guessed(Encoding? encoding)
    {
        if (encoding is null)
        {
            return null;
        }

        return encoding.DecoderFallback is Windows1252Fallback { WasUsed: true } ? "Windows-1252" : CodePages.TitleOf(encoding);
    }

    /// <summary>Whether a piece of the text is in another script than the code page that it was read in.</summary>
    public static bool IsGarbled(Encoding? encoding, string text) =>
        encoding?.DecoderFallback is Windows1252Fallback { WasUsed: true } && CodePages.IsForeign(text);

    private static Encoding? CodePageOf(ReadOnlySpan<byte> sample)
    {
        // A letter may be cut in two where the sample ends.
        if (sample.Length == BufferBytes && sample.LastIndexOfAnyInRange((byte)0, (byte)'9') is >= 0 and var lastPlain)
        {
            sample = sample[..lastPlain];
        }

        if (Utf8.IsValid(sample))
        {
            return null;
        }

        // A few stray bytes do not make UTF-8 another code page, in which most letters would be invalid.
        var letters = Encoding.UTF8.GetString(sample).Where(letter => !char.IsAscii(letter)).ToList();
        return letters.Count(letter => letter == '\uFFFD') * 3 > letters.Count ? CodePages.Guess(sample) : null;
    }

    // The first accented letter may come a million rows in, so each byte that is not UTF-8 is read as Windows-1252.
    private static Encoding Utf8OrWindows1252() =>
        Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new Windows1252Fallback());

    private sealed class Windows1252Fallback : DecoderFallback
    {
        public bool WasUsed { get; private set; }

        public override int MaxCharCount => 4;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Pending(this);

        private sealed class Pending(Windows1252Fallback owner) : DecoderFallbackBuffer
        {
            private string text = "";
            private int next;

            public override int Remaining => text.Length - next;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                text = Windows1252.GetString(bytesUnknown);
                next = 0;
                owner.WasUsed = true;
                return true;
            }

            public override char GetNextChar() => next < text.Length ? text[next++] : '\0';

            public override bool MovePrevious()
            {
                var moved = next > 0;
                next -= moved ? 1 : 0;
                return moved;
            }
        }
    }
}
