using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using Twin.Core.Telemetry;

namespace Twin.Core.Packing;

/// <summary>
/// A page of samples or a day of intervals as bytes: the number of rows, the number of signals, then column by column.
/// A page with samples that were sent on change ends with their holds. This layout is part of the store's format. A signal added later
/// reads as missing from older blocks.
/// </summary>
internal static class BlockCodec
{
    private const int IntervalColumns = 5 + MoveSizes.Classes;

    public static byte[] Write(SampleSeries samples)
    {
        var to = Begin(samples.Count);
        var times = samples.TimesMs;
        Span<double> steps = stackalloc double[times.Length];
        for (var i = 0; i < times.Length; i++)
        {
            // Steps between times repeat, and so pack smaller than the times.
            steps[i] = times[i] - (i == 0 ? 0 : times[i - 1]);
        }

        ColumnCodec.Write(to, steps);
        foreach (var signal in Signals.All)
        {
            ColumnCodec.Write(to, samples.Column(signal));
        }

        if (samples.Holds.ContainsAnyExcept(double.NaN))
        {
            ColumnCodec.Write(to, samples.Holds);
        }

        return to.WrittenSpan.ToArray();
    }

    public static SampleSeries ReadSamples(ReadOnlySpan<byte> from)
    {
        var (count, signals) = ((int)ColumnCodec.ReadCount(ref from), (int)ColumnCodec.ReadCount(ref from));
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)count, (uint)SampleLog.PageSize);
        var samples = SparePages.Take() ?? new SampleSeries(Math.Max(8, (int)BitOperations.RoundUpToPowerOf2((uint)count)));
        var times = samples.Blank(count);
        Span<double> steps = stackalloc double[count];
        ColumnCodec.Read(ref from, steps);
        long timeMs = 0;
        for (var i = 0; i < count; i++)
        {
            times[i] = timeMs += (long)steps[i];
        }

        for (var signal = 0; signal < signals; signal++)
        {
            ColumnCodec.Read(ref from, ColumnCodec.IsMissing(from) ? default : samples.Writable((Signal)signal));
        }

        if (!from.IsEmpty)
        {
            ColumnCodec.Read(ref from, samples.WritableHolds());
        }

        return samples;
    }

    public static byte[] Write(ReadOnlySpan<Interval> intervals)
    {
        var to = Begin(intervals.Length);
        Span<double> values = stackalloc double[intervals.Length];
        for (var column = 0; column < IntervalColumns + Signals.Count; column++)
        {
            for (var i = 0; i < values.Length; i++)
            {
                ref readonly var interval = ref intervals[i];
                values[i] = column switch
                {
                    0 => interval.TimeMs / EventTime.SlotMs,
                    1 => interval.DurationS,
                    2 => interval.Samples,
                    3 => (int)interval.Marks,
                    4 => interval.YawTravelDeg,
                    < IntervalColumns => interval.YawMoves[column - 5],
                    _ => interval.Values[column - IntervalColumns],
                };
            }

            ColumnCodec.Write(to, values);
        }

        return to.WrittenSpan.ToArray();
    }

    public static void ReadIntervals(ReadOnlySpan<byte> from, List<Interval> into)
    {
        var (count, signals) = ((int)ColumnCodec.ReadCount(ref from), (int)ColumnCodec.ReadCount(ref from));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, EventTime.SlotsPerDay);
        CollectionsMarshal.SetCount(into, count);
        var intervals = CollectionsMarshal.AsSpan(into);
        intervals.Fill(new Interval { Values = SignalValues.Missing });
        Span<double> values = stackalloc double[count];
        for (var column = 0; column < IntervalColumns + signals; column++)
        {
            ColumnCodec.Read(ref from, values);
            for (var i = 0; i < count; i++)
            {
                SetColumn(ref intervals[i], column, values[i]);
            }
        }
    }

    private static void SetColumn(ref Interval interval, int column, double value)
    {
        switch (column)
        {
            case 0:
                interval.TimeMs = (long)value * EventTime.SlotMs;
                break;
            case 1:
                interval.DurationS = value;
                break;
            case 2:
                interval.Samples = (int)value;
                break;
            case 3:
                interval.Marks = (IntervalMarks)(int)value;
                break;
            case 4:
                interval.YawTravelDeg = value;
                break;
            case < IntervalColumns:
                interval.YawMoves[column - 5] = (byte)value;
                break;
            default:
                interval.Values[column - IntervalColumns] = value;
                break;
        }
    }

    private static ArrayBufferWriter<byte> Begin(int rows)
    {
        var to = ColumnCodec.BeginBlock(rows);
        ColumnCodec.WriteCount(to, Signals.Count);
        return to;
    }
}
