namespace Twin.Core.Telemetry;

/// <summary>Samples in time order, held by column. A signal that never occurs takes no memory.</summary>
internal sealed class SampleSeries(int capacity = 8)
{
    private readonly double[]?[] columns = new double[Signals.Count][];
    private long[] times = new long[capacity];

    public int Count { get; private set; }

    public ReadOnlySpan<long> TimesMs => times.AsSpan(0, Count);

    /// <summary>The signal's values, with NaN where one is missing. Empty if the series never held the signal.</summary>
    public ReadOnlySpan<double> Column(Signal signal) => columns[(int)signal] is { } column ? column.AsSpan(0, Count) : default;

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
        var sample = new Sample(times[index]);
        CopyValues(index, ref sample.Values);
        return sample;
    }

    public void CopyValues(int index, ref SignalValues to)
    {
        for (var signal = 0; signal < Signals.Count; signal++)
        {
            to[signal] = columns[signal] is { } column ? column[index] : double.NaN;
        }
    }

    /// <summary>Inserts a sample whose time belongs at the index.</summary>
    public void Insert(int index, in Sample sample)
    {
        Reserve(Count + 1);
        var after = Count - index;
        if (after > 0)
        {
            Array.Copy(times, index, times, index + 1, after);
        }

        times[index] = sample.TimeMs;
        for (var signal = 0; signal < Signals.Count; signal++)
        {
            var value = sample.Values[signal];
            if ((double.IsNaN(value) ? columns[signal] : EnsureColumn(signal)) is not { } column)
            {
                continue;
            }

            if (after > 0)
            {
                Array.Copy(column, index, column, index + 1, after);
            }

            column[index] = value;
        }

        Count++;
    }

    /// <summary>Writes the signals that the sample holds over those at the index, and says whether any changed.</summary>
    public bool Merge(int index, in Sample sample)
    {
        var changed = false;
        for (var signal = 0; signal < Signals.Count; signal++)
        {
            var value = sample.Values[signal];
            if (!double.IsNaN(value) && EnsureColumn(signal)[index] != value)
            {
                EnsureColumn(signal)[index] = value;
                changed = true;
            }
        }

        return changed;
    }

    /// <summary>Appends a run of another series' samples, all later than those held.</summary>
    public void Append(SampleSeries source, int start, int count)
    {
        Reserve(Count + count);
        Array.Copy(source.times, start, times, Count, count);
        for (var signal = 0; signal < Signals.Count; signal++)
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

    private double[] EnsureColumn(int signal) => columns[signal] ?? AddColumn(signal);

    private double[] AddColumn(int signal)
    {
        var column = columns[signal] = new double[times.Length];
        column.AsSpan(0, Count).Fill(double.NaN);
        return column;
    }

    private void Reserve(int count)
    {
        if (count <= times.Length)
        {
            return;
        }

        Array.Resize(ref times, Math.Max(count, 2 * times.Length));
        for (var signal = 0; signal < Signals.Count; signal++)
        {
            if (columns[signal] is not null)
            {
                Array.Resize(ref columns[signal], times.Length);
            }
        }
    }
}
