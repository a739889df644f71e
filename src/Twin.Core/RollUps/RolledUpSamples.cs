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
    private static Workbench? workbench;

    public ReadOnlySpan<Interval> Day(int day)
    {
        var bench = workbench ??= new Workbench();
        if (bench.Log != log)
        {
            (bench.Log, bench.Used) = (log, 0);
            bench.Days.Clear();
        }

        if (bench.Days.TryGetValue(day, out var range))
        {
            return bench.Intervals.AsSpan(range);
        }

        var intervals = bench.RollUp.Roll(log, holds, EventTime.StartOfDay(day), EventTime.StartOfDay(day + 1)).Intervals;
        log.UnloadBefore(EventTime.StartOfDay(day));
        if (intervals.TryCopyTo(bench.Intervals.AsSpan(bench.Used)))
        {
            bench.Days[day] = bench.Used..(bench.Used += intervals.Length);
        }

        return intervals;
    }

    private sealed class Workbench
    {
        public RollUp RollUp { get; } = new(tracksCoverage: false);

        public Interval[] Intervals { get; } = GC.AllocateUninitializedArray<Interval>(RememberedIntervals);

        public Dictionary<int, Range> Days { get; } = [];

        public SampleLog? Log { get; set; }

        public int Used { get; set; }
    }
}
