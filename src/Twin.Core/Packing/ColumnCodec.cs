using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Twin.Core.Packing;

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

    [ThreadStatic]
    private static ArrayBufferWriter<byte>? buffer;

    private static ReadOnlySpan<double> Scales => [1, 10, 100, 1e3, 1e4, 1e5, 1e6];

    /// <summary>Begins a block of columns with the number of its rows. The buffer is good until this thread begins the next.</summary>
    public static ArrayBufferWriter<byte> BeginBlock(int rows)
    {
        var to = buffer ??= new ArrayBufferWriter<byte>();
        to.ResetWrittenCount();
        WriteCount(to, rows);
        return to;
    }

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
            length += WriteSteps(span[1..], column, Scales[decimals]);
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

    /// <summary>Whether the next column is all NaN.</summary>
    public static bool IsMissing(ReadOnlySpan<byte> from) =>
        from[0] == Constant && double.IsNaN(BinaryPrimitives.ReadDoubleLittleEndian(from[1..]));

    public static void Read(ref ReadOnlySpan<byte> from, scoped Span<double> column)
    {
        var mode = from[0];
        from = from[1..];
        if (mode == Constant)
        {
            column.Fill(ReadDouble(ref from));
        }
        else if (mode == Raw)
        {
            foreach (ref var value in column)
            {
                value = ReadDouble(ref from);
            }
        }
        else
        {
            from = from[ReadSteps(from, column, Scales[mode])..];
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

    public static void WriteCount(IBufferWriter<byte> to, long count) => to.Advance(WriteCount(to.GetSpan(10), (ulong)count));

    public static ulong ReadCount(ref ReadOnlySpan<byte> from)
    {
        ulong count = 0;
        var length = 0;
        do
        {
            count |= (ulong)(from[length] & 0x7F) << (7 * length);
        } while (from[length++] >= 0x80);

        from = from[length..];
        return count;
    }

    public static double ReadDouble(ref ReadOnlySpan<byte> from)
    {
        var value = BinaryPrimitives.ReadDoubleLittleEndian(from);
        from = from[sizeof(double)..];
        return value;
    }

    // 0 stands for NaN, and differences follow in the order 0, −1, 1, −2 …
    private static int WriteSteps(Span<byte> to, ReadOnlySpan<double> column, double scale)
    {
        long previous = 0;
        var length = 0;
        foreach (var value in column)
        {
            ulong code = 0;
            if (!double.IsNaN(value))
            {
                var step = double.ConvertToIntegerNative<long>(Math.Round(value * scale)) - previous;
                (code, previous) = ((ulong)((step << 1) ^ (step >> 63)) + 1, previous + step);
            }

            // Nearly all take one to three bytes, in no order that a branch could foresee.
            if (code < 1 << 21)
            {
                var (second, third) = (code >= 1 << 7 ? 1u : 0, code >= 1 << 14 ? 1u : 0);
                var groups = ((uint)code & 0x7F) | (((uint)code << 1) & 0x7F00) | (((uint)code << 2) & 0x7F0000);
                BinaryPrimitives.WriteUInt32LittleEndian(to[length..], groups | (second << 7) | (third << 15));
                length += (int)(1 + second + third);
            }
            else
            {
                length += WriteCount(to[length..], code);
            }
        }

        return length;
    }

    private static int ReadSteps(ReadOnlySpan<byte> from, Span<double> column, double scale)
    {
        long whole = 0;
        var length = 0;
        foreach (ref var value in column)
        {
            ulong code;
            if (BinaryPrimitives.TryReadUInt32LittleEndian(from[length..], out var bytes) && (~bytes & 0x808080) is var ends and not 0)
            {
                bytes &= ends ^ (ends - 1);
                code = (bytes & 0x7F) | ((bytes & 0x7F00) >> 1) | ((bytes & 0x7F0000) >> 2);
                length += (BitOperations.TrailingZeroCount(ends) + 1) >> 3;
            }
            else
            {
                var rest = from[length..];
                code = ReadCount(ref rest);
                length = from.Length - rest.Length;
            }

            value = code == 0 ? double.NaN : (whole += (long)((code - 1) >> 1) ^ -(long)((code - 1) & 1)) / scale;
        }

        return length;
    }

    private static int? Decimals(ReadOnlySpan<double> column)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(column);
        Span<double> last = stackalloc double[Vector<double>.Count];
        column[(vectors.Length * Vector<double>.Count)..].CopyTo(last);
        for (var decimals = 0; decimals < Scales.Length; decimals++)
        {
            var exact = AreExact(new Vector<double>(last), Scales[decimals]);
            for (var i = 0; exact && i < vectors.Length; i++)
            {
                exact = AreExact(vectors[i], Scales[decimals]);
            }

            if (exact)
            {
                return decimals;
            }
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AreExact(Vector<double> values, double scale)
    {
        var whole = Vector.Round(values * scale);
        var exact = Vector.LessThan(Vector.Abs(whole), Vector.Create(LargestWhole)) & Vector.Equals(whole / scale, values);
        return Vector.AllWhereAllBitsSet(exact | Vector.AsVectorInt64(Vector.IsNaN(values)));
    }
}
