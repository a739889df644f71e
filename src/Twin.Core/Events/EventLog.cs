using Twin.Core.Telemetry;

namespace Twin.Core.Events;

/// <summary>One turbine's events. They may be added in any order, and a second report of one corrects the first.</summary>
internal sealed class EventLog
{
    /// <summary>Over 100 a day for 25 years.</summary>
    public const int MostEvents = 1_000_000;

    private readonly Dictionary<(long StartMs, string Key), TurbineEvent> byKey = [];
    private readonly Dictionary<(long StartMs, string Key), TurbineEvent> entries = [];
    private readonly OrderedDictionary<(long StartMs, string Key), TurbineEvent> overrides = [];
    private List<TurbineEvent>? ordered;
    private long? changedFromMs;

    public int Count => byKey.Count;

    /// <summary>Changes whenever any event does.</summary>
    public int Version { get; private set; }

    /// <summary>Changes whenever one of the operator's entries does.</summary>
    public int EntryVersion { get; private set; }

    /// <summary>By start, and then by key.</summary>
    public IReadOnlyList<TurbineEvent> InOrder => ordered ??= Sorted();

    /// <summary>In the order of entry, which for those from a file is that of its lines.</summary>
    public IEnumerable<TurbineEvent> Overrides => overrides.Values.OrderBy(entered => entered.EnteredMs);

    public static string WhyFull { get; } = FormattableString.Invariant($"the turbine already has the limit of {MostEvents:#,0} events");

    /// <summary>The operator's entries of one category, in no order.</summary>
    public IEnumerable<TurbineEvent> Entries(EventCategory category) => entries.Values.Where(entry => entry.Category == category);

    public bool HasRoomFor(TurbineEvent added) => Count < MostEvents || byKey.ContainsKey((added.StartMs, added.Key));

    /// <returns>The event as it now stands, or null if it says nothing new.</returns>
    public TurbineEvent? Add(TurbineEvent added)
    {
        var key = (added.StartMs, added.Key);
        var earlier = byKey.GetValueOrDefault(key);
        var merged = earlier is null ? added : added.Over(earlier);
        if (merged == earlier)
        {
            return null;
        }

        byKey[key] = merged;
        if (merged.Category.IsEntry())
        {
            entries[key] = merged;
            EntryVersion++;
        }

        if (merged.Override)
        {
            overrides[key] = merged;
        }

        if (earlier is null && ordered is [.., var last] && Compare(last, merged) < 0)
        {
            ordered.Add(merged);
        }
        else
        {
            ordered = null;
        }

        NoteChange(added.StartMs);
        return merged;
    }

    /// <summary>Removes the event with the same start and key, and returns whether there was one.</summary>
    public bool Remove(TurbineEvent removed)
    {
        if (!byKey.Remove((removed.StartMs, removed.Key)))
        {
            return false;
        }

        if (entries.Remove((removed.StartMs, removed.Key)))
        {
            EntryVersion++;
        }

        overrides.Remove((removed.StartMs, removed.Key));
        ordered = null;
        NoteChange(removed.StartMs);
        return true;
    }

    /// <summary>The index in <see cref="InOrder"/> of the first event that starts at or after the time.</summary>
    public int IndexAtOrAfter(long timeMs)
    {
        var events = InOrder;
        var low = 0;
        var high = events.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (events[middle].StartMs < timeMs)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    /// <summary>Those that start in the range, or are known to reach into it.</summary>
    public IEnumerable<TurbineEvent> NewestFirst(TimeRange range)
    {
        var events = InOrder;
        for (var i = IndexAtOrAfter(range.UntilMs ?? long.MaxValue) - 1; i >= 0; i--)
        {
            if (range.Holds(events[i].StartMs) || events[i].EndMs > range.FromMs)
            {
                yield return events[i];
            }
        }
    }

    /// <summary>
    /// The earliest start among the events that have changed since the last call, or null. The turbine's twin is the one caller.
    /// </summary>
    public long? TakeChange()
    {
        var fromMs = changedFromMs;
        changedFromMs = null;
        return fromMs;
    }

    private static int Compare(TurbineEvent one, TurbineEvent other) =>
        one.StartMs != other.StartMs ? one.StartMs.CompareTo(other.StartMs) : string.CompareOrdinal(one.Key, other.Key);

    private void NoteChange(long startMs)
    {
        changedFromMs = Math.Min(startMs, changedFromMs ?? startMs);
        Version++;
    }

    private List<TurbineEvent> Sorted()
    {
        var events = byKey.Values.ToList();
        events.Sort(Compare);
        return events;
    }
}
