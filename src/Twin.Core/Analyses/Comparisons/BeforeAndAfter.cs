using Twin.Core.Days;
using Twin.Core.Events;
using Twin.Core.Telemetry;

namespace Twin.Core.Analyses.Comparisons;

/// <summary>The days before and after something happened to a turbine, and its neighbours on those days.</summary>
internal sealed class BeforeAndAfter
{
    // For each of the others, the day of its first change since the days before began, from which it is no longer what it was.
    private readonly Dictionary<TurbineTwin, int> changedDays;

    /// <param name="before">In order, as is the other. Each day has a ratio.</param>
    public BeforeAndAfter(TurbineTwin twin, Neighbours neighbours, int day, List<DaySummary> before, List<DaySummary> after)
    {
        Neighbours = neighbours;
        Twin = twin;
        Day = day;
        Before = before;
        After = after;
        var firstDay = before.Count > 0 ? before[0].Day : day;
        Others = neighbours.Of(twin);
        changedDays = Others.ToDictionary(
            other => other,
            other => ChangeDaysOf(other).Where(changed => changed > firstDay).DefaultIfEmpty(int.MaxValue).Min()
        );
    }

    public TurbineTwin Twin { get; }

    public Neighbours Neighbours { get; }

    /// <summary>The day on which it happened.</summary>
    public int Day { get; }

    public List<DaySummary> Before { get; }

    public List<DaySummary> After { get; }

    /// <summary>Whether no further day can join <see cref="After"/>.</summary>
    public bool IsOver { get; init; }

    public List<TurbineTwin> Others { get; }

    /// <summary>Sets the days of a fault against the last 90 sound ones before it.</summary>
    public static BeforeAndAfter OfFault(TurbineTwin twin, Neighbours neighbours, int onsetDay, DayRange after)
    {
        var before = UsableDays(twin, new DayRange(onsetDay - OutputLimits.MostDaysBack, onsetDay - 1))
            .Where(day => !neighbours.HasShiftOn(twin, day.Day));
        return new BeforeAndAfter(
            twin,
            neighbours,
            onsetDay,
            [.. before.TakeLast(OutputLimits.UsualDaysBefore)],
            [.. UsableDays(twin, after)]
        );
    }

    /// <summary>The finished days of the range that have a ratio.</summary>
    public static IEnumerable<DaySummary> UsableDays(TurbineTwin twin, DayRange range) =>
        range.Within(new DayRange(twin.Span.FirstDay, twin.Span.LastDay - 1)).DaysOf(twin).Where(DailyRatio.IsKnown);

    public static IEnumerable<int> ChangeDaysOf(TurbineTwin twin) =>
        twin.Events.Entries(EventCategory.Change).Select(entry => EventTime.Day(entry.StartMs));

    /// <summary>Null where that one of the others does not count on the day.</summary>
    public DaySummary? DayOf(TurbineTwin other, int day) =>
        day < changedDays[other] && other.Span.Holds(day) && !Neighbours.HasShiftOn(other, day) ? other.SummaryOn(day) : null;
}
