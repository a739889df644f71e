using System.Runtime.CompilerServices;
using Twin.Core.Telemetry;

namespace Twin.Core.Packing;

/// <summary>Samples in time order, held by column. A signal that never occurs takes no memory.</summary>
internal sealed class SampleSeries(int capacity = 8)
{
    // After the signals comes each sample's packed hold, which is NaN for an ordinary sample.
    private const int HoldColumn = Signals.Count;
    private const int Columns = HoldColumn + 1;

    private readonly double[]?[] columns = new double[Columns][];
    private long[] times = new long[capacity];

    public int Count { get; private set; }

    public int Capacity => times.Length;

    public ReadOnlySpan<long> TimesMs => times.AsSpan(0, Count);

    /// <summary>The signal's values, with NaN where one is missing. Empty if the series never held the signal.</summary>
    public ReadOnlySpan<double> Column(Signal signal) => columns[(int)signal] is { } column ? column.AsSpan(0, Count) : default;

    /// <summary>As <see cref="Column"/>, for the packed holds.</summary>
    public ReadOnlySpan<double> Holds => columns[HoldColumn] is { } column ? column.AsSpan(0, Count) : default;

    public Hold HoldAt(int index) =>
        columns[HoldColumn] is { } column && !double.IsNaN(column[index]) ? Hold.Unpack((long)column[index]) : default;

    /// <summary>The index of the first sample at or after the time.</summary>
    public int IndexAtOrAfter(long timeMs)
    {
        if (Count == 0 || timeMs > times[Count - 1])
        {
            return Count;
        }

        var found = TimesMs.BinarySearch(timeMs);
        return found < 0 ? ~found : found;
    }

    public Sample At(int index)
    {
        var sample = new Sample(times[index]) { Hold = HoldAt(index) };
        CopyValues(index, ref sample.Values);
        return sample;
    }

    public void CopyValues(int index, ref SignalValues to)
    {
        Span<double> values = to;
        for (var signal = 0; signal < values.Length; signal++)
        {
            values[signal] = columns[signal] is { } column ? column[index] : double.NaN;
        }
    }

    /// <summary>Inserts a sample whose time belongs at the index.</summary>
    public void Insert(int index, in Sample sample)
    {
        Reserve(Count + 1);
        if (index < Count)
        {
            Array.Copy(times, index, times, index + 1, Count - index);
            foreach (var column in columns)
            {
                column?.AsSpan(index..Count).CopyTo(column.AsSpan(index + 1));
            }
        }

        times[index] = sample.TimeMs;
        ReadOnlySpan<double> values = sample.Values;
        for (var signal = 0; signal < values.Length; signal++)
        {
            Put(signal, index, values[signal]);
        }

        Put(HoldColumn, index, Packed(sample.Hold));
        Count++;
    }

    /// <summary>Writes the signals that the sample holds over those at the index.</summary>
    public Arrival Merge(int index, in Sample sample)
    {
        var known = At(index);
        var written = 0;
        for (var signal = 0; signal < Signals.Count; signal++)
        {
            var value = sample.Values[signal];
            if (!double.IsNaN(value) && known.Values[signal] != value)
            {
                EnsureColumn(signal)[index] = value;
                written |= 1 << signal;
            }
        }

        var hold = known.Hold.OnChange || sample.Hold.OnChange ? Merged(known, sample, written) : default;
        if (hold != known.Hold)
        {
            EnsureColumn(HoldColumn)[index] = Packed(hold);
        }

        if ((written & known.Values.Present()) != 0)
        {
            return Arrival.Replacement;
        }

        return written != 0 || hold != known.Hold ? Arrival.Addition : Arrival.Duplicate;
    }

    /// <summary>Appends a run of another series' samples, all later than those held.</summary>
    public void Append(SampleSeries source, int start, int count)
    {
        Reserve(Count + count);
        Array.Copy(source.times, start, times, Count, count);
        for (var signal = 0; signal < Columns; signal++)
        {
            if (source.columns[signal] is { } from)
            {
                Array.Copy(from, start, EnsureColumn(signal), Count, count);
            }
            else
            {
                columns[signal]?.AsSpan(Count, count).Fill(double.NaN);
            }
        }

        Count += count;
    }

    /// <summary>Keeps the first samples and drops the rest.</summary>
    public void Truncate(int count) => Count = count;

    /// <summary>Replaces all samples by so many that hold no value, and returns their times to be filled in.</summary>
    public Span<long> Blank(int count)
    {
        Reserve(Count = count);
        foreach (var column in columns)
        {
            column?.AsSpan(0, count).Fill(double.NaN);
        }

        return times.AsSpan(0, count);
    }

    public Span<double> Writable(Signal signal) => EnsureColumn((int)signal).AsSpan(0, Count);

    public Span<double> WritableHolds() => EnsureColumn(HoldColumn).AsSpan(0, Count);

    private static double Packed(Hold hold) => hold.OnChange ? hold.Pack() : double.NaN;

    // Apart from replaced values, the result is the same whichever of the two came first.
    private static Hold Merged(in Sample known, in Sample added, int written)
    {
        var plain = known.Hold.OnChange ? known.Hold.Plain : known.Values.Present();
        return new Hold(
            Math.Max(known.Hold.SilenceMinutes, added.Hold.SilenceMinutes),
            known.Hold.Ended | added.Hold.Ended,
            known.Hold.Outage || added.Hold.Outage,
            added.Hold.OnChange ? plain & ~added.Values.Present() : plain | written
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(int signal, int index, double value)
    {
        if (columns[signal] is { } column)
        {
            column[index] = value;
        }
        else if (!double.IsNaN(value))
        {
            AddColumn(signal)[index] = value;
        }
    }

    private double[] EnsureColumn(int signal) => columns[signal] ?? AddColumn(signal);

    private double[] AddColumn(int signal)
    {
        var column = columns[signal] = new double[times.Length];
        column.AsSpan().Fill(double.NaN);
        return column;
    }

    private void Reserve(int count)
    {
        if (count <= times.Length)
        {
            return;
        }

        Array.Resize(ref times, Math.Max(count, 2 * times.Length));
        for (var signal = 0; signal < Columns; signal++)
        {
            if (columns[signal] is not null)
            {
                Array.Resize(ref columns[signal], times.Length);
            }
        }
    }
}
