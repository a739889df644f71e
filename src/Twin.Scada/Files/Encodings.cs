using System.Text;
using System.Text.Unicode;

namespace Twin.Scada.Files;

/// <summary>Works out a text's encoding from its first bytes.</summary>
internal static class Encodings
{
    private const int HeadBytes = 4096;
    private const int BufferBytes = 1 << 16;

    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    private static readonly Encoding Chinese = CodePagesEncodingProvider.Instance.GetEncoding(936)!;
    private static readonly byte[] ChineseWindSpeed = Chinese.GetBytes("风速");

    /// <summary>Null where the content is not text.</summary>
    public static Encoding? Detect(Source source)
    {
        ReadOnlySpan<byte> head = source.Head(HeadBytes);
        var encoding = head switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
            _ => head.IndexOf(ChineseWindSpeed) >= 0 && !Utf8.IsValid(head) ? Chinese : Utf8OrWindows1252(),
        };

        // A logger that loses power leaves a run of zeros, which does not make the file binary.
        var text = encoding.GetString(head);
        var controls = text.Count(character => character is > '\0' and < '\t' or (> '\r' and < '\u001A'));
        return controls > Math.Max(1, text.Length / 100) || head.StartsWith("%PDF"u8) ? null : encoding;
    }

    public static StreamReader Open(Source source, Encoding encoding) => new(source.Open(), encoding, detectEncodingFromByteOrderMarks: false, BufferBytes);

    /// <summary>Whether any text so far was not UTF-8. No file says which code page it is in, so Windows-1252 was a guess.</summary>
    public static bool HasGuessed(Encoding encoding) => encoding.DecoderFallback is Windows1252Fallback { WasUsed: true };

    // The first accented letter may come a million rows in, so each byte that is not UTF-8 is read as Windows-1252.
    private static Encoding Utf8OrWindows1252() => Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new Windows1252Fallback());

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
                (text, next, owner.WasUsed) = (Windows1252.GetString(bytesUnknown), 0, true);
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
