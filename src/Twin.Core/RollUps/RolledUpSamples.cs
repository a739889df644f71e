using Twin.Core.Packing;
using Twin.Core.Telemetry;

namespace Twin.Core.RollUps;

/// <summary>
/// Rolls a day up when it is asked for, which takes less memory than keeping the intervals beside the samples. Each
/// thread remembers the first days of the turbine that it works on, since those are counted, learned from and assessed.
/// </summary>
internal sealed class RolledUpSamples(SampleLog log, HoldIndex? holds) : IIntervalSource
{
    private const int RememberedIntervals = 400 * EventTime.SlotsPerDay;

    [ThreadStatic]
    private static ThreadCache? ofThread;

    public ReadOnlySpan<Interval> Day(int day)
    {
        var cache = ofThread ??= new ThreadCache();
        if (cache.Log != log)
        {
            cache.Log = log;
            cache.Used = 0;
            cache.Days.Clear();
        }

        if (cache.Days.TryGetValue(day, out var range))
        {
            return cache.Intervals.AsSpan(range);
        }

        var intervals = cache.RollUp.Roll(log, holds, EventTime.StartOfDay(day), EventTime.StartOfDay(day + 1)).Intervals;
        log.UnloadBefore(EventTime.StartOfDay(day));
        if (intervals.TryCopyTo(cache.Intervals.AsSpan(cache.Used)))
        {
            cache.Days[day] = cache.Used..(cache.Used += intervals.Length);
        }

        return intervals;
    }

    private sealed class ThreadCache
    {
        public RollUp RollUp { get; } = new(tracksCoverage: false);

        public Interval[] Intervals { get; } = GC.AllocateUninitializedArray<Interval>(RememberedIntervals);

        public Dictionary<int, Range> Days { get; } = [];

        public SampleLog? Log { get; set; }

        public int Used { get; set; }
    }
}
