using Twin.Core.Days;
using Twin.Core.Events;
using Twin.Core.Telemetry;

namespace Twin.Core.Analyses.Comparisons;

/// <summary>The days before and after something happened to a turbine, and its neighbours on those days.</summary>
internal sealed class BeforeAndAfter
{
    /// <summary>A turbine's level of longer ago says little of how it ran just before.</summary>
    public const int MostDaysBack = 365;

    private const int UsualDaysBefore = 90;

    // Each with the day of its first change on those days, from which it is no longer what it was.
    private readonly List<(TurbineTwin Twin, int ChangedDay)> others;

    /// <param name="before">In order, as is the other. Each day has a ratio.</param>
    public BeforeAndAfter(TurbineTwin twin, Neighbours neighbours, int day, List<DaySummary> before, List<DaySummary> after)
    {
        Neighbours = neighbours;
        Twin = twin;
        Day = day;
        Before = before;
        After = after;
        var firstDay = before.Count > 0 ? before[0].Day : day;
        others = neighbours
            .NeighboursOf(twin)
            .ConvertAll(other => (other, ChangeDaysOf(other).Where(changed => changed > firstDay).DefaultIfEmpty(int.MaxValue).Min()));
    }

    public TurbineTwin Twin { get; }

    public Neighbours Neighbours { get; }

    /// <summary>The day on which it happened.</summary>
    public int Day { get; }

    public List<DaySummary> Before { get; }

    public List<DaySummary> After { get; }

    /// <summary>Whether no further day can join <see cref="After"/>.</summary>
    public bool IsOver { get; init; }

    public int NeighbourCount => others.Count;

    /// <summary>Sets the days of a fault against the last 90 sound ones before it.</summary>
    public static BeforeAndAfter OfFault(TurbineTwin twin, Neighbours neighbours, int onsetDay, DayRange after)
    {
        var before = UsableDays(twin, new DayRange(onsetDay - MostDaysBack, onsetDay - 1))
            .Where(day => neighbours.ShiftOn(twin, day.Day) is null);
        return new BeforeAndAfter(twin, neighbours, onsetDay, [.. before.TakeLast(UsualDaysBefore)], [.. UsableDays(twin, after)]);
    }

    /// <summary>The finished days of the range that have a ratio.</summary>
    public static IEnumerable<DaySummary> UsableDays(TurbineTwin twin, DayRange range) =>
        range.Within(new DayRange(twin.Span.FirstDay, twin.Span.LastDay - 1)).DaysOf(twin).Where(DailyRatio.IsKnown);

    public static IEnumerable<int> ChangeDaysOf(TurbineTwin twin) =>
        twin.Events.Entries(EventCategory.Change).Select(entry => EventTime.Day(entry.StartMs));

    public TurbineTwin Neighbour(int index) => others[index].Twin;

    /// <summary>Null where the neighbour does not count on that day.</summary>
    public DaySummary? NeighbourOn(int index, int day)
    {
        var (other, changedDay) = others[index];
        return day < changedDay && other.Span.Holds(day) && Neighbours.ShiftOn(other, day) is null ? other.SummaryOn(day) : null;
    }
}
