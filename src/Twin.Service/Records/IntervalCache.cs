using System.Runtime.InteropServices;
using Twin.Core.RollUps;
using Twin.Core.Telemetry;
using Twin.Service.Storage;

namespace Twin.Service.Records;

/// <summary>One turbine's intervals: the days being changed in memory, and the rest read from the store as needed.</summary>
internal sealed class IntervalCache(TurbineRecord record) : IIntervalSource
{
    [ThreadStatic]
    private static List<Interval>? scratch;

    private readonly Dictionary<int, List<Interval>> open = [];
    private readonly HashSet<int> unsaved = [];

    public int UnsavedDays => unsaved.Count;

    public ReadOnlySpan<Interval> Day(int day) => CollectionsMarshal.AsSpan(open.GetValueOrDefault(day) ?? Load(day, scratch ??= []));

    /// <summary>The signals of the time's interval whose raw samples are gone.</summary>
    public int SealedSignalsAt(long timeMs)
    {
        var intervals = CollectionsMarshal.AsSpan(Open(EventTime.Day(timeMs)));
        return IndexOf(intervals, EventTime.StartOfSlot(timeMs)) is >= 0 and var index ? Sealing.SignalsOf(intervals[index]) : 0;
    }

    /// <summary>
    /// Puts freshly rolled-up intervals in place of a day's in [from, to), and returns the time of the first that differs.
    /// </summary>
    /// <param name="late">Is told of the sealed signals that a whole new set of readings replaces.</param>
    public long? Replace(int day, long fromMs, long toMs, RolledUp fresh, LateSamples late)
    {
        var intervals = Open(day);

        // A list that doubled its way up would hold nearly twice a day's slots.
        if (intervals.Count + fresh.Intervals.Length is var most && most > intervals.Capacity)
        {
            intervals.Capacity = Math.Max(intervals.Count, Math.Min(EventTime.SlotsPerDay, Math.Max(most, 2 * intervals.Count)));
        }

        var at = intervals.FindIndex(interval => interval.TimeMs >= fromMs) is >= 0 and var found ? found : intervals.Count;
        long? changedMs = null;
        for (var next = 0; next < fresh.Intervals.Length || (at < intervals.Count && intervals[at].TimeMs < toMs); )
        {
            var old = at < intervals.Count ? intervals[at] : new Interval { TimeMs = long.MaxValue };
            var freshMs = next < fresh.Intervals.Length ? fresh.Intervals[next].TimeMs : long.MaxValue;
            if (freshMs < old.TimeMs)
            {
                intervals.Insert(at++, fresh.Intervals[next++]);
                changedMs ??= freshMs;
            }
            else if (freshMs == old.TimeMs)
            {
                var merged = fresh.Intervals[next];
                if (old.Marks.HasFlag(IntervalMarks.Sealed))
                {
                    late.TookEffect(freshMs, Sealing.Merge(ref merged, fresh.CoveredS[next], old));
                }

                changedMs ??= old.SameAs(merged) ? null : freshMs;
                intervals[at++] = merged;
                next++;
            }
            else if (old.Marks.HasFlag(IntervalMarks.Sealed))
            {
                at++;
            }
            else
            {
                intervals.RemoveAt(at);
                changedMs ??= old.TimeMs;
            }
        }

        if (changedMs is not null)
        {
            unsaved.Add(day);
        }

        return changedMs;
    }

    /// <summary>
    /// Seals the interval of a slot whose samples are about to be dropped. Returns false, and does nothing, if it has few.
    /// </summary>
    public bool Seal(long slotMs, int leastSamples)
    {
        var intervals = CollectionsMarshal.AsSpan(Open(EventTime.Day(slotMs)));
        var index = IndexOf(intervals, slotMs);
        if (index < 0 || intervals[index].Samples < leastSamples)
        {
            return false;
        }

        Sealing.Seal(ref intervals[index]);
        unsaved.Add(EventTime.Day(slotMs));
        return true;
    }

    /// <summary>Part of the caller's transaction.</summary>
    public void Save()
    {
        foreach (var day in unsaved)
        {
            record.WriteIntervals(day, CollectionsMarshal.AsSpan(open[day]));
        }
    }

    /// <summary>After the transaction has committed. Only the day that live samples go to stays in memory.</summary>
    public void Saved(int latestDay)
    {
        unsaved.Clear();
        foreach (var day in open.Keys.Where(day => day != latestDay).ToList())
        {
            open.Remove(day);
        }
    }

    // From the end, where live samples fall.
    private static int IndexOf(ReadOnlySpan<Interval> intervals, long slotMs)
    {
        var index = intervals.Length - 1;
        while (index >= 0 && intervals[index].TimeMs > slotMs)
        {
            index--;
        }

        return index >= 0 && intervals[index].TimeMs == slotMs ? index : -1;
    }

    private List<Interval> Open(int day) => open.GetValueOrDefault(day) ?? (open[day] = Load(day, []));

    private List<Interval> Load(int day, List<Interval> into)
    {
        record.ReadIntervals(day, into);
        return into;
    }
}
