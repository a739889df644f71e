using Twin.Core.Events;
using Twin.Core.Sums;
using Twin.Core.Telemetry;

namespace Twin.Core.Days;

/// <summary>
/// One turbine's stopped intervals with their causes. Days hold the intervals and know nothing of events, so an event
/// has no day assessed again. A day's causes are found when they are first asked for, and kept until either side changes.
/// </summary>
internal sealed class StopLedger(TurbineTwin twin)
{
    private readonly Dictionary<int, (StoppedInterval[] Intervals, StopCause?[] Causes)> byDay = [];
    private CauseFinder? finder;

    public CodeMap Codes { get; } = new(twin.Settings.Events.Codes);

    /// <summary>The first day on which an event with this start can explain an interval, which may be a day long.</summary>
    public static int FirstDayReached(long startMs) => EventTime.Day(startMs) - 1;

    /// <summary>In order, each with its cause or null.</summary>
    public IEnumerable<(StoppedInterval Interval, StopCause? Cause)> In(DayRange range) =>
        range.DaysOf(twin).Where(day => day.Stops.Length > 0).SelectMany(day => day.Stops.Zip(CausesOn(day)));

    public Downtime DowntimeIn(DayRange range)
    {
        var contract = twin.Settings.Events;
        Downtime total = default;
        foreach (
            var (group, hours) in In(range)
                .AggregateBy(stop => StopCause.GroupOf(stop.Cause), 0.0, (sum, stop) => sum + stop.Interval.Hours)
        )
        {
            if (contract.Unavailable.Contains(group, StringComparer.OrdinalIgnoreCase))
            {
                total += new Downtime(hours, 0);
            }
            else if (contract.NotCounted.Contains(group, StringComparer.OrdinalIgnoreCase))
            {
                total += new Downtime(0, hours);
            }
        }

        return total;
    }

    private StopCause?[] CausesOn(DaySummary day)
    {
        if (twin.Events.TakeChange() is { } changedMs)
        {
            finder = null;
            byDay.Keys.Where(known => known >= FirstDayReached(changedMs)).ToList().ForEach(known => byDay.Remove(known));
        }

        if (!byDay.TryGetValue(day.Day, out var found) || found.Intervals != day.Stops)
        {
            finder ??= new CauseFinder(twin.Events, Codes);
            byDay[day.Day] = found = (day.Stops, finder.CausesOf(day.Stops));
        }

        return found.Causes;
    }
}
