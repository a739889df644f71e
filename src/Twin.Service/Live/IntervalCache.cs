using System.Runtime.InteropServices;
using Twin.Core.Telemetry;
using Twin.Service.Storage;

namespace Twin.Service.Live;

/// <summary>One turbine's intervals: the days being changed in memory, and the rest read from the store as needed.</summary>
internal sealed class IntervalCache(Store store, int turbineRow) : IIntervalSource
{
    [ThreadStatic]
    private static List<Interval>? scratch;

    private readonly Dictionary<int, List<Interval>> open = [];
    private readonly HashSet<int> unsaved = [];

    public int UnsavedDays => unsaved.Count;

    public ReadOnlySpan<Interval> Day(int day) => CollectionsMarshal.AsSpan(open.GetValueOrDefault(day) ?? Load(day, scratch ??= []));

    public List<int> StoredDays() => store.Query("SELECT day FROM intervals WHERE turbine = ?1", row => row.GetInt32(0), turbineRow);

    /// <summary>Puts freshly rolled-up intervals in place of a day's in [from, to), and returns the time of the first that differs.</summary>
    public long? Replace(int day, long fromMs, long toMs, ReadOnlySpan<Interval> fresh)
    {
        var intervals = Open(day);
        var at = intervals.FindIndex(interval => interval.TimeMs >= fromMs) is >= 0 and var found ? found : intervals.Count;
        long? changedMs = null;
        while (!fresh.IsEmpty || (at < intervals.Count && intervals[at].TimeMs < toMs))
        {
            var old = at < intervals.Count ? intervals[at] : new Interval { TimeMs = long.MaxValue };
            var freshMs = fresh.IsEmpty ? long.MaxValue : fresh[0].TimeMs;
            if (freshMs < old.TimeMs)
            {
                intervals.Insert(at++, fresh[0]);
                changedMs ??= freshMs;
            }
            else if (old.Marks.HasFlag(IntervalMarks.Sealed) && (freshMs > old.TimeMs || fresh[0].Samples < old.Samples))
            {
                // Its raw samples are gone, so a few late ones must not replace it. A whole new set may.
                at++;
            }
            else if (freshMs > old.TimeMs)
            {
                intervals.RemoveAt(at);
                changedMs ??= old.TimeMs;
            }
            else
            {
                changedMs ??= old.SameAs(fresh[0]) ? null : freshMs;
                intervals[at++] = fresh[0];
            }

            fresh = freshMs <= old.TimeMs ? fresh[1..] : fresh;
        }

        if (changedMs is not null)
        {
            unsaved.Add(day);
        }

        return changedMs;
    }

    /// <summary>Seals the interval of a sample that is about to age out. Returns false, and does nothing, if the sample is not one of many.</summary>
    public bool Seal(long sampleMs, int leastSamples)
    {
        var day = EventTime.Day(sampleMs);
        foreach (ref var interval in CollectionsMarshal.AsSpan(Open(day)))
        {
            if (interval.TimeMs == EventTime.StartOfSlot(sampleMs) && interval.Samples >= leastSamples)
            {
                interval.Marks |= IntervalMarks.Sealed;
                unsaved.Add(day);
                return true;
            }
        }

        return false;
    }

    /// <summary>Part of the caller's transaction.</summary>
    public void Save()
    {
        foreach (var day in unsaved)
        {
            _ = open[day].Count == 0
                ? store.Execute("DELETE FROM intervals WHERE turbine = ?1 AND day = ?2", turbineRow, day)
                : store.Execute("INSERT OR REPLACE INTO intervals VALUES (?1, ?2, ?3)", turbineRow, day, BlockCodec.Write(CollectionsMarshal.AsSpan(open[day])));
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

    private List<Interval> Open(int day) => open.GetValueOrDefault(day) ?? (open[day] = Load(day, []));

    private List<Interval> Load(int day, List<Interval> into)
    {
        into.Clear();
        if (store.Value("SELECT block FROM intervals WHERE turbine = ?1 AND day = ?2", turbineRow, day) is byte[] block)
        {
            BlockCodec.ReadIntervals(block, into);
        }

        return into;
    }
}
