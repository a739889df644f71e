using System.Buffers;
using System.Runtime.InteropServices;
using Twin.Core.Telemetry;

namespace Twin.Core.Packing;

/// <param name="OffsetMs">Since the start of its day.</param>
/// <param name="Celsius">NaN where it only ends a value that held.</param>
/// <param name="Holds">Whether it was sent on change.</param>
internal readonly record struct ChannelReading(int OffsetMs, float Celsius, bool Holds);

/// <summary>
/// One channel's readings of one day, in order. Metal and oil warm slowly, so of faster readings only the last of every
/// two minutes is kept. Which one that is does not depend on the order of arrival, and it bounds a day at 720 readings.
/// </summary>
internal sealed class ChannelReadings
{
    private const int CellMs = 2 * (int)EventTime.MinuteMs;
    private const int MostReadings = (int)(EventTime.DayMs / CellMs);

    private readonly List<ChannelReading> readings = [];

    public ReadOnlySpan<ChannelReading> All => CollectionsMarshal.AsSpan(readings);

    /// <param name="block">From <see cref="Pack"/>, or null for a day with no reading.</param>
    public static ChannelReadings Unpack(byte[]? block)
    {
        var day = new ChannelReadings();
        if (block is null)
        {
            return day;
        }

        ReadOnlySpan<byte> from = block;
        var count = (int)ColumnCodec.ReadCount(ref from);
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)count, (uint)MostReadings);
        Span<double> steps = stackalloc double[count];
        Span<double> values = stackalloc double[count];
        Span<double> holds = stackalloc double[count];
        ColumnCodec.Read(ref from, steps);
        ColumnCodec.Read(ref from, values);
        ColumnCodec.Read(ref from, holds);
        day.readings.Capacity = count;
        for (int i = 0, offsetMs = 0; i < count; i++)
        {
            offsetMs += (int)steps[i];
            day.readings.Add(new ChannelReading(offsetMs, (float)values[i], holds[i] != 0));
        }

        return day;
    }

    /// <summary>
    /// The number of readings, and then three columns: the steps between their times, their values, and 1 for each that
    /// holds. This layout is part of the store's format.
    /// </summary>
    public byte[] Pack()
    {
        Span<double> steps = stackalloc double[readings.Count];
        Span<double> values = stackalloc double[readings.Count];
        Span<double> holds = stackalloc double[readings.Count];
        for (var i = 0; i < readings.Count; i++)
        {
            steps[i] = readings[i].OffsetMs - (i == 0 ? 0 : readings[i - 1].OffsetMs);
            values[i] = Channels.Rounded(readings[i].Celsius);
            holds[i] = readings[i].Holds ? 1 : 0;
        }

        var to = ColumnCodec.BeginBlock(readings.Count);
        ColumnCodec.Write(to, steps);
        ColumnCodec.Write(to, values);
        ColumnCodec.Write(to, holds);
        return to.WrittenSpan.ToArray();
    }

    /// <summary>A second value for the same time is a correction. Returns whether anything has changed.</summary>
    public bool Add(ChannelReading added)
    {
        var at = IndexOfCell(added.OffsetMs);
        if (at == readings.Count || readings[at].OffsetMs / CellMs != added.OffsetMs / CellMs)
        {
            readings.Insert(at, added);
            return true;
        }

        var known = readings[at];
        if (known.OffsetMs == added.OffsetMs && known.Celsius.Equals(added.Celsius))
        {
            added = added with { Holds = added.Holds || known.Holds };
        }

        if (known.OffsetMs > added.OffsetMs || known == added)
        {
            return false;
        }

        readings[at] = added;
        return true;
    }

    /// <summary>The reading with exactly this time, or null.</summary>
    public ChannelReading? At(int offsetMs)
    {
        var at = IndexOfCell(offsetMs);
        return at < readings.Count && readings[at].OffsetMs == offsetMs ? readings[at] : null;
    }

    // From the end, where nearly all readings fall.
    private int IndexOfCell(int offsetMs)
    {
        var at = readings.Count;
        while (at > 0 && readings[at - 1].OffsetMs / CellMs >= offsetMs / CellMs)
        {
            at--;
        }

        return at;
    }
}
