using System.Buffers;
using System.Buffers.Text;
using System.Text;

namespace Twin.Service.Influx;

/// <summary>
/// Writes points as InfluxDB's line protocol, with times in milliseconds. All numbers are floats, so no field can change its type.
/// </summary>
internal sealed class LineProtocol
{
    private const int LongestNumber = 32;
    private const double LargestShort = 1e11;

    private readonly ArrayBufferWriter<byte> bytes = new(1 << 16);
    private byte separator;

    public ReadOnlySpan<byte> Written => bytes.WrittenSpan;

    public ReadOnlyMemory<byte> Memory => bytes.WrittenMemory;

    public int Points { get; private set; }

    /// <summary>The value that a tag has in InfluxDB, which cannot store one that ends in a backslash.</summary>
    public static string TagValue(string name) => name.EndsWith('\\') ? name + " " : name;

    /// <summary>The start of a line. Tags must be in order of their keys.</summary>
    public static byte[] Series(string measurement, params (string Key, string Value)[] tags)
    {
        var text = new StringBuilder(measurement);
        foreach (var (key, value) in tags)
        {
            text.Append(',').Append(key).Append('=');
            foreach (var letter in TagValue(value))
            {
                text.Append(letter is ',' or '=' or ' ' ? "\\" : "").Append(char.IsControl(letter) ? '?' : letter);
            }
        }

        return Encoding.UTF8.GetBytes(text.ToString());
    }

    public static byte[] Key(string field) => Encoding.UTF8.GetBytes(field + "=");

    public void Clear()
    {
        bytes.ResetWrittenCount();
        Points = 0;
    }

    /// <summary>Takes back whatever was written since there were so many bytes and points.</summary>
    public void Truncate(int length, int points)
    {
        bytes.ResetWrittenCount();
        bytes.Advance(length);
        Points = points;
    }

    /// <summary>Starts a point, which needs at least one field.</summary>
    public void Begin(ReadOnlySpan<byte> series)
    {
        bytes.Write(series);
        separator = (byte)' ';
    }

    /// <summary>Leaves out a value that is not finite.</summary>
    public void Field(ReadOnlySpan<byte> key, double value)
    {
        if (!double.IsFinite(value))
        {
            return;
        }

        var span = bytes.GetSpan(1 + key.Length + LongestNumber);
        span[0] = separator;
        key.CopyTo(span[1..]);
        bytes.Advance(1 + key.Length + Format(value, span[(1 + key.Length)..]));
        separator = (byte)',';
    }

    public void Field(ReadOnlySpan<byte> key, string text)
    {
        bytes.Write([separator]);
        bytes.Write(key);
        bytes.Write("\""u8);
        var plain = text.AsSpan().ContainsAny("\\\"\r\n")
            ? text.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal).ReplaceLineEndings(" ")
            : text;
        Encoding.UTF8.GetBytes(plain, bytes);
        bytes.Write("\""u8);
        separator = (byte)',';
    }

    public void End(long timeMs)
    {
        var span = bytes.GetSpan(LongestNumber);
        span[0] = (byte)' ';
        Utf8Formatter.TryFormat(timeMs, span[1..], out var length);
        span[length + 1] = (byte)'\n';
        bytes.Advance(length + 2);
        Points++;
    }

    // Most readings have a few decimals, and whole-number formatting is several times faster than the shortest exact form.
    private static int Format(double value, Span<byte> to)
    {
        var thousandths = Math.Round(value * 1000);
        if (Math.Abs(value) >= LargestShort || thousandths / 1000 != value)
        {
            Utf8Formatter.TryFormat(value, to, out var written);
            return written;
        }

        var sign = thousandths < 0 ? 1 : 0;
        to[0] = (byte)'-';
        var (whole, fraction) = Math.DivRem((long)Math.Abs(thousandths), 1000);
        Utf8Formatter.TryFormat(whole, to[sign..], out var length);
        length += sign;
        if (fraction > 0)
        {
            to[length++] = (byte)'.';
        }

        for (var place = 100; fraction > 0; fraction %= place, place /= 10)
        {
            to[length++] = (byte)('0' + (fraction / place));
        }

        return length;
    }
}
