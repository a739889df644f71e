using Twin.Core.Events;
using Twin.Core.Telemetry;

namespace Twin.Core.Days;

/// <summary>One stop with one cause. A stop that passes from one cause to another makes two.</summary>
/// <param name="Hours">Stopped in wind. A calm or a silence within the stop is not counted.</param>
/// <param name="LostKwh">NaN with no twin.</param>
/// <param name="Ongoing">Whether the turbine has neither run since nor stopped for another cause.</param>
internal sealed record Standstill(long StartMs, long EndMs, double Hours, double LostKwh, StopCause? Cause, bool Ongoing)
{
    /// <summary>Those that begin on the day or later, in order.</summary>
    public static IEnumerable<Standstill> From(TurbineTwin twin, int day) =>
        All(twin, FirstDayChangedBy(twin, day)).SkipWhile(stop => stop.StartMs < EventTime.StartOfDay(day));

    /// <summary>The first day on which a stop may have begun that lasts into the given one.</summary>
    public static int FirstDayChangedBy(TurbineTwin twin, int day)
    {
        var before = twin.IndexAtOrAfter(day) - 1;
        return before < 0 ? day : EventTime.Day(twin.Days[before].Carry.RanAtMs);
    }

    private static IEnumerable<Standstill> All(TurbineTwin twin, int fromDay)
    {
        Standstill? stop = null;
        long ranAtMs = 0;
        foreach (var (interval, cause) in twin.Stops.In(DayRange.All with { FirstDay = fromDay }))
        {
            var lostKwh = twin.SummaryOn(EventTime.Day(interval.TimeMs))!.Sums.ExpectedHours > 0 ? interval.LostKwh : double.NaN;
            if (stop is not null && interval.RanAtMs == ranAtMs && cause == stop.Cause)
            {
                stop = stop with { EndMs = interval.EndMs, Hours = stop.Hours + interval.Hours, LostKwh = stop.LostKwh + lostKwh };
                continue;
            }

            if (stop is not null)
            {
                yield return stop;
            }

            stop = new Standstill(interval.TimeMs, interval.EndMs, interval.Hours, lostKwh, cause, Ongoing: false);
            ranAtMs = interval.RanAtMs;
        }

        if (stop is not null)
        {
            yield return stop with
            {
                Ongoing = ranAtMs == twin.Days[twin.Span.LastIndex].Carry.RanAtMs,
            };
        }
    }
}
