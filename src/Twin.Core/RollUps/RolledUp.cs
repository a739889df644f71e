using Twin.Core.Telemetry;

namespace Twin.Core.RollUps;

/// <summary>The intervals of a run of slots, in order. Whoever fills it uses it again for the next run.</summary>
internal sealed class RolledUp
{
    private Interval[] intervals = new Interval[EventTime.SlotsPerDay];
    private SignalValues[] coveredS = new SignalValues[EventTime.SlotsPerDay];
    private int count;

    public ReadOnlySpan<Interval> Intervals => intervals.AsSpan(0, count);

    /// <summary>For each interval and signal, the time that its readings are known to stand for.</summary>
    public ReadOnlySpan<SignalValues> CoveredS => coveredS.AsSpan(0, count);

    /// <summary>That of the interval that was added last, to be filled in.</summary>
    public ref SignalValues LastCoveredS => ref coveredS[count - 1];

    /// <summary>Adds an interval that has only its time, and returns it to be filled in.</summary>
    public ref Interval Add(long timeMs)
    {
        if (count == intervals.Length)
        {
            Array.Resize(ref intervals, 2 * count);
            Array.Resize(ref coveredS, 2 * count);
        }

        coveredS[count] = default;
        ref var added = ref intervals[count++];
        added = default;
        added.TimeMs = timeMs;
        return ref added;
    }

    public void Add(in Interval interval, in SignalValues covered)
    {
        Add(interval.TimeMs) = interval;
        LastCoveredS = covered;
    }

    public void Clear() => count = 0;
}
