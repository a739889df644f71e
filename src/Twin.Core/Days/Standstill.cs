using Twin.Core.Events;
using Twin.Core.Stops;
using Twin.Core.Telemetry;

namespace Twin.Core.Days;

/// <summary>One stop with one cause. A stop that passes from one cause to another makes two.</summary>
internal sealed class Standstill
{
    private readonly List<Stretch> stretches;

    private Standstill(Stretch first)
    {
        stretches = [first];
        StartMs = first.FromMs;
        EndMs = first.UntilMs;
    }

    public long StartMs { get; }

    public long EndMs { get; private set; }

    /// <summary>Null where nothing explains it.</summary>
    public StopCause? Cause => stretches[0].Cause;

    public IReadOnlyList<Stretch> Stretches => stretches;

    /// <summary>A calm or a silence within the stop counts only if the stop is logged.</summary>
    public double Hours => stretches.Sum(stretch => stretch.Hours);

    /// <summary>NaN where no part of its loss is measured.</summary>
    public double LostKwh =>
        stretches.Exists(stretch => stretch.UnmeasuredHours < stretch.Hours) ? stretches.Sum(stretch => stretch.LostKwh) : double.NaN;

    /// <summary>Whether nothing shows that it is over.</summary>
    public bool Ongoing { get; private set; }

    /// <summary>Those that begin on the day or later, in order.</summary>
    /// <param name="untilMs">See <see cref="StopTimeline.In(Period, long)"/>.</param>
    public static IEnumerable<Standstill> From(TurbineTwin twin, int day, long untilMs) =>
        All(twin, FirstDayChangedBy(twin, day), untilMs).SkipWhile(stop => stop.StartMs < EventTime.StartOfDay(day));

    /// <summary>Those that reach into the range, each whole, in order.</summary>
    public static IEnumerable<Standstill> In(TurbineTwin twin, TimeRange range, long untilMs) =>
        From(twin, FirstDayChangedBy(twin, EventTime.Day(range.FromMs ?? 0)), untilMs)
            .TakeWhile(stop => stop.StartMs < (range.UntilMs ?? long.MaxValue))
            .Where(stop => range.Overlaps(stop.StartMs, stop.EndMs));

    /// <summary>The first day on which a stop may have begun that lasts into the given one.</summary>
    public static int FirstDayChangedBy(TurbineTwin twin, int day)
    {
        var before = twin.IndexAtOrAfter(day) - 1;
        return before < 0 ? day : EventTime.Day(twin.Days[before].Carry.Observer.RanAtMs);
    }

    private static IEnumerable<Standstill> All(TurbineTwin twin, int fromDay, long untilMs)
    {
        Standstill? stop = null;
        foreach (var stretch in twin.Stops.In(DayRange.All with { FirstDay = fromDay }, untilMs))
        {
            if (stop is not null && stop.GoesOnIn(stretch))
            {
                stop.Add(stretch);
            }
            else if (stretch.Hours > 0)
            {
                if (stop is not null)
                {
                    yield return stop;
                }

                stop = new Standstill(stretch);
            }
        }

        if (stop is not null)
        {
            // A logged stop would go on through a calm or a silence. Of any other, only production shows the end.
            var hasRunSince = stop.stretches[^1].RanAtMs != twin.Days[twin.Span.LastIndex].Carry.Observer.RanAtMs;
            stop.Ongoing = stop.Cause is { IsLogged: true } ? stop.EndMs >= untilMs : !hasRunSince;
            yield return stop;
        }
    }

    private bool GoesOnIn(Stretch next) => next.Cause == Cause && (next.FromMs == EndMs || next.RanAtMs == stretches[^1].RanAtMs);

    private void Add(Stretch stretch)
    {
        stretches.Add(stretch);
        if (stretch.Hours > 0)
        {
            EndMs = stretch.UntilMs;
        }
    }
}
