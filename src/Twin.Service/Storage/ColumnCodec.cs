using System.Buffers;
using System.Buffers.Binary;

namespace Twin.Service.Storage;

/// <summary>
/// Packs a column of numbers without loss. Readings mostly have a few decimals and change little, so they are kept as
/// differences between whole numbers, in about two bytes each. This layout is part of the store's format.
/// </summary>
internal static class ColumnCodec
{
    // The first byte is one of these, or the number of decimals.
    private const byte Constant = 0x80;
    private const byte Raw = 0x81;

    // Below this, whole numbers and their differences are exact in a double.
    private const double LargestWhole = 1e15;

    private static ReadOnlySpan<double> Scales => [1, 10, 100, 1e3, 1e4, 1e5, 1e6];

    /// <summary>An empty column stands for one that is all NaN.</summary>
    public static void Write(IBufferWriter<byte> to, ReadOnlySpan<double> column)
    {
        var span = to.GetSpan(1 + (10 * Math.Max(1, column.Length)));
        var length = 1;
        if (column.IsEmpty || !column.ContainsAnyExcept(column[0]))
        {
            span[0] = Constant;
            BinaryPrimitives.WriteDoubleLittleEndian(span[1..], column.IsEmpty ? double.NaN : column[0]);
            length += sizeof(double);
        }
        else if (Decimals(column) is { } decimals)
        {
            span[0] = (byte)decimals;
            long previous = 0;
            foreach (var value in column)
            {
                // 0 stands for NaN, and differences follow in the order 0, −1, 1, −2 …
                var whole = double.IsNaN(value) ? previous : (long)Math.Round(value * Scales[decimals]);
                var step = whole - previous;
                length += WriteCount(span[length..], double.IsNaN(value) ? 0 : (ulong)((step << 1) ^ (step >> 63)) + 1);
                previous = whole;
            }
        }
        else
        {
            span[0] = Raw;
            foreach (var value in column)
            {
                BinaryPrimitives.WriteDoubleLittleEndian(span[length..], value);
                length += sizeof(double);
            }
        }

        to.Advance(length);
    }

    public static void Read(ref ReadOnlySpan<byte> from, scoped Span<double> column)
    {
        var mode = from[0];
        from = from[1..];
        if (mode == Constant)
        {
            column.Fill(ReadDouble(ref from));
            return;
        }

        long whole = 0;
        for (var i = 0; i < column.Length; i++)
        {
            if (mode == Raw)
            {
                column[i] = ReadDouble(ref from);
            }
            else if (ReadCount(ref from) is > 0 and var code)
            {
                whole += (long)((code - 1) >> 1) ^ -(long)((code - 1) & 1);
                column[i] = whole / Scales[mode];
            }
            else
            {
                column[i] = double.NaN;
            }
        }
    }

    /// <summary>Seven bits a byte, lowest first. Returns the number of bytes, at most 10.</summary>
    public static int WriteCount(Span<byte> to, ulong count)
    {
        var length = 0;
        for (; count >= 0x80; count >>= 7)
        {
            to[length++] = (byte)(count | 0x80);
        }

        to[length] = (byte)count;
        return length + 1;
    }

    public static ulong ReadCount(ref ReadOnlySpan<byte> from)
    {
        ulong count = 0;
        var length = 0;
        do
        {
            count |= (ulong)(from[length] & 0x7F) << (7 * length);
        }
        while (from[length++] >= 0x80);

        from = from[length..];
        return count;
    }

    public static double ReadDouble(ref ReadOnlySpan<byte> from)
    {
        var value = BinaryPrimitives.ReadDoubleLittleEndian(from);
        from = from[sizeof(double)..];
        return value;
    }

    private static int? Decimals(ReadOnlySpan<double> column)
    {
        for (var decimals = 0; decimals < Scales.Length; decimals++)
        {
            var exact = true;
            for (var i = 0; exact && i < column.Length; i++)
            {
                var whole = Math.Round(column[i] * Scales[decimals]);
                exact = double.IsNaN(whole) || (Math.Abs(whole) < LargestWhole && whole / Scales[decimals] == column[i]);
            }

            if (exact)
            {
                return decimals;
            }
        }

        return null;
    }
}
