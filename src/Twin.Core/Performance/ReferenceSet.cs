using System.Buffers;
using Twin.Core.Numerics;
using Twin.Core.Plausibility;
using Twin.Core.PowerCurves;
using Twin.Core.Telemetry;

namespace Twin.Core.Performance;

/// <summary>
/// The intervals of a reference period that have wind and power, from a live anemometer, and only readings that can be real.
/// </summary>
internal sealed class ReferenceSet(int capacity, Nameplate nameplate) : IDisposable
{
    // Pooled, because a year of intervals is large and every turbine needs one.
    private readonly Interval[] intervals = ArrayPool<Interval>.Shared.Rent(capacity);
    private readonly double[] values = ArrayPool<double>.Shared.Rent(capacity);
    private readonly int[] bins = ArrayPool<int>.Shared.Rent(capacity);
    private int count;
    private int marked;
    private ReadingScreen screen;
    private FrozenReadings frozen;

    public Span<Interval> Intervals => intervals.AsSpan(0, count);

    public void Add(in Interval interval)
    {
        ref var added = ref intervals[count];
        added = interval;
        screen.Apply(ref added, nameplate.PossiblePower);
        frozen.Step(added);
        if (
            !double.IsNaN(added[Signal.WindSpeedMs])
            && !double.IsNaN(added[Signal.PowerKw])
            && !frozen.IsWindDoubtful(nameplate.RatedKw ?? double.NaN)
        )
        {
            count++;
        }
    }

    /// <summary>Puts a value in a bin, for the next call of <see cref="Quantiles"/>. At most one per interval.</summary>
    public void Mark(int bin, double value)
    {
        bins[marked] = bin;
        values[marked] = value;
        marked++;
    }

    /// <summary>For each share, that quantile of the marked values per wind bin, or NaN in bins with too few. Clears the marks.</summary>
    public double[][] Quantiles(int leastCount, params double[] shares)
    {
        var ends = new int[WindGrid.Points + 1];
        foreach (var bin in bins.AsSpan(0, marked))
        {
            ends[bin + 1]++;
        }

        for (var bin = 0; bin < WindGrid.Points; bin++)
        {
            ends[bin + 1] += ends[bin];
        }

        var sorted = ArrayPool<double>.Shared.Rent(marked);
        for (var i = 0; i < marked; i++)
        {
            sorted[ends[bins[i]]++] = values[i];
        }

        var results = shares.Select(share => new double[WindGrid.Points]).ToArray();
        for (var bin = 0; bin < WindGrid.Points; bin++)
        {
            var members = sorted.AsSpan((bin == 0 ? 0 : ends[bin - 1])..ends[bin]);
            for (var i = 0; i < shares.Length; i++)
            {
                results[i][bin] = members.Length >= leastCount ? Quantile.Of(members, shares[i]) : double.NaN;
            }
        }

        ArrayPool<double>.Shared.Return(sorted);
        marked = 0;
        return results;
    }

    /// <summary>The quantile of the values marked in bin 0, for a figure that does not depend on wind. Clears the marks.</summary>
    public double Overall(int leastCount, double share) => Quantiles(leastCount, share)[0][0];

    public void Dispose()
    {
        ArrayPool<Interval>.Shared.Return(intervals);
        ArrayPool<double>.Shared.Return(values);
        ArrayPool<int>.Shared.Return(bins);
    }
}
