using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;
using Twin.Core.Events;
using Twin.Core.Packing;
using Twin.Core.Telemetry;

namespace Twin.Service.Storage;

/// <summary>The numbers are part of the store's format.</summary>
internal enum RecordKind
{
    Sample,
    Event,
    EventRemoval,

    /// <summary>The component temperatures of one moment.</summary>
    Channels,
}

/// <summary>
/// One record of one turbine. A sample and channels have <see cref="Sample"/>, and the other kinds have <see cref="Event"/>.
/// </summary>
internal struct JournalRecord
{
    public RecordKind Kind;
    public int TurbineRow;
    public Sample Sample;
    public TurbineEvent? Event;
}

/// <summary>
/// Records in their order of arrival. A sample is its turbine's row, its time, a bit per signal that it holds, and those
/// values. A further bit says that its packed hold follows. No turbine has row 0, so a record of any other kind is
/// a 0, its kind, its turbine's row and its content. This layout is part of the store's format.
/// </summary>
internal static class JournalCodec
{
    private const ulong HoldBit = 1ul << 32;

    public static void Write(IBufferWriter<byte> to, int turbineRow, in Sample sample)
    {
        if (sample.Channels is not null)
        {
            WriteChannels(to, turbineRow, sample);
            if (sample.IsOnlyChannels)
            {
                return;
            }
        }

        var span = to.GetSpan(40 + (sizeof(double) * Signals.Count));
        var length = ColumnCodec.WriteCount(span, (ulong)turbineRow);
        length += ColumnCodec.WriteCount(span[length..], (ulong)sample.TimeMs);
        var mask = (uint)sample.Values.Present() | (sample.Hold.OnChange ? HoldBit : 0);
        length += ColumnCodec.WriteCount(span[length..], mask);
        foreach (var value in sample.Values)
        {
            if (!double.IsNaN(value))
            {
                BinaryPrimitives.WriteDoubleLittleEndian(span[length..], value);
                length += sizeof(double);
            }
        }

        if (sample.Hold.OnChange)
        {
            length += ColumnCodec.WriteCount(span[length..], (ulong)sample.Hold.Pack());
        }

        to.Advance(length);
    }

    public static void Write(IBufferWriter<byte> to, int turbineRow, RecordKind kind, TurbineEvent happened)
    {
        ReadOnlySpan<long> numbers =
        [
            0,
            (int)kind,
            turbineRow,
            happened.StartMs,
            happened.EndMs ?? 0,
            (int)happened.Category,
            (int)happened.Severity,
            EventFlags.Of(happened),
        ];
        foreach (var number in numbers)
        {
            ColumnCodec.WriteCount(to, number);
        }

        foreach (var text in (ReadOnlySpan<string>)[happened.Code, happened.Text, happened.Author])
        {
            WriteText(to, text);
        }
    }

    /// <summary>The records of each of these turbines that has any, in their order.</summary>
    public static Dictionary<int, byte[]> Split(ReadOnlySpan<byte> records, IReadOnlySet<int> turbineRows)
    {
        var found = new Dictionary<int, List<byte>>();
        for (var rest = records; !rest.IsEmpty; )
        {
            var before = rest;
            Read(ref rest, out var record);
            var row = record.TurbineRow;
            if (turbineRows.Contains(row))
            {
                (CollectionsMarshal.GetValueRefOrAddDefault(found, row, out _) ??= []).AddRange(before[..^rest.Length]);
            }
        }

        return found.ToDictionary(turbine => turbine.Key, turbine => turbine.Value.ToArray());
    }

    public static void Read(ref ReadOnlySpan<byte> from, out JournalRecord record)
    {
        record = default;
        if (from[0] != 0)
        {
            record.TurbineRow = ReadSample(ref from, out record.Sample);
            return;
        }

        from = from[1..];
        record.Kind = (RecordKind)ColumnCodec.ReadCount(ref from);
        record.TurbineRow = (int)ColumnCodec.ReadCount(ref from);
        if (record.Kind == RecordKind.Channels)
        {
            record.Sample = ReadChannels(ref from);
            return;
        }

        record.Event = record.Kind is RecordKind.Event or RecordKind.EventRemoval
            ? ReadEvent(ref from)
            : throw new InvalidDataException($"No record is of the kind {record.Kind}.");
    }

    /// <returns>The turbine's row.</returns>
    public static int ReadSample(ref ReadOnlySpan<byte> from, out Sample sample)
    {
        var turbineRow = (int)ColumnCodec.ReadCount(ref from);
        sample = new Sample((long)ColumnCodec.ReadCount(ref from));
        var bits = ColumnCodec.ReadCount(ref from);
        for (var mask = bits & ~HoldBit; mask != 0; mask &= mask - 1)
        {
            sample.Values[System.Numerics.BitOperations.TrailingZeroCount(mask)] = ColumnCodec.ReadDouble(ref from);
        }

        if ((bits & HoldBit) != 0)
        {
            sample.Hold = Hold.Unpack((long)ColumnCodec.ReadCount(ref from));
        }

        return turbineRow;
    }

    private static void WriteText(IBufferWriter<byte> to, string text)
    {
        ColumnCodec.WriteCount(to, Encoding.UTF8.GetByteCount(text));
        Encoding.UTF8.GetBytes(text, to);
    }

    // The time, the minutes of silence for values that hold, their number, and each name with its value in single precision.
    private static void WriteChannels(IBufferWriter<byte> to, int turbineRow, in Sample sample)
    {
        foreach (
            var number in (ReadOnlySpan<long>)
                [0, (int)RecordKind.Channels, turbineRow, sample.TimeMs, sample.Hold.SilenceMinutes, sample.Channels!.Length]
        )
        {
            ColumnCodec.WriteCount(to, number);
        }

        foreach (var (channel, celsius) in sample.Channels)
        {
            WriteText(to, channel);
            BinaryPrimitives.WriteSingleLittleEndian(to.GetSpan(sizeof(float)), (float)celsius);
            to.Advance(sizeof(float));
        }
    }

    private static Sample ReadChannels(ref ReadOnlySpan<byte> from)
    {
        var sample = new Sample((long)ColumnCodec.ReadCount(ref from)) { Hold = new Hold((int)ColumnCodec.ReadCount(ref from)) };
        var count = ColumnCodec.ReadCount(ref from);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, (ulong)from.Length);
        sample.Channels = new ChannelValue[count];
        foreach (ref var value in sample.Channels.AsSpan())
        {
            value = new ChannelValue(ReadText(ref from), BinaryPrimitives.ReadSingleLittleEndian(from));
            from = from[sizeof(float)..];
        }

        return sample;
    }

    private static TurbineEvent ReadEvent(ref ReadOnlySpan<byte> from)
    {
        var startMs = (long)ColumnCodec.ReadCount(ref from);
        var endMs = (long)ColumnCodec.ReadCount(ref from);
        var category = (EventCategory)ColumnCodec.ReadCount(ref from);
        var severity = (EventSeverity)ColumnCodec.ReadCount(ref from);
        var flags = (long)ColumnCodec.ReadCount(ref from);
        var code = ReadText(ref from);
        var text = ReadText(ref from);
        return new TurbineEvent(startMs, endMs == 0 ? null : endMs, code, text, category)
        {
            Severity = severity,
            UntilNext = EventFlags.IsUntilNext(flags),
            Override = EventFlags.IsOverride(flags),
            ActionId = EventFlags.ActionId(flags),
            Author = ReadText(ref from),
        };
    }

    private static string ReadText(ref ReadOnlySpan<byte> from)
    {
        var length = (int)ColumnCodec.ReadCount(ref from);
        var text = Encoding.UTF8.GetString(from[..length]);
        from = from[length..];
        return text;
    }
}
