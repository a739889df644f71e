using System.Runtime.InteropServices;
using Twin.Core.Events;
using Twin.Core.Performance;
using Twin.Core.Stops;
using Twin.Core.Sums;
using Twin.Core.Telemetry;

namespace Twin.Core.Days;

/// <summary>
/// When one turbine stood still and why, to the second, from its log, the operator's entries and its telemetry. All figures of stops
/// come from here. Days know nothing of events, so an event has no day assessed again. A day is booked when it is first asked for,
/// and kept until either side changes. Booking may read the day's rows, so no caller may be holding any.
/// </summary>
internal sealed class StopTimeline(TurbineTwin twin)
{
    private readonly Dictionary<int, Stretch[]> byDay = [];
    private int lastBookedDay;
    private LogClaims? claims;

    public CodeMap Codes { get; } = new(twin.Settings.Events.Codes);

    /// <summary>The first day on which an event with this start can claim part of an interval, which may be a day long.</summary>
    public static int FirstDayReached(long startMs) => EventTime.Day(startMs) - 1;

    /// <summary>The stretches of its stops, in order.</summary>
    /// <param name="untilMs">
    /// How far its record reaches, which is beyond its last interval if it has fallen silent. The log counts no further.
    /// </param>
    public IEnumerable<Stretch> In(Period period, long untilMs) =>
        DaysIn(period.UtcDays, untilMs)
            .SelectMany(day => On(day, period))
            .Where(stretch => stretch.IsStop && (stretch.Activity != Activity.Gap || stretch.FromMs < untilMs));

    /// <summary>Those up to its last interval.</summary>
    public IEnumerable<Stretch> In(Period period) => In(period, twin.EndMs);

    /// <param name="untilMs">See <see cref="In(Period, long)"/>.</param>
    public Downtime DowntimeIn(Period period, long untilMs)
    {
        // With no time that is known to be available, the log alone would make the turbine look always down.
        if (twin.Model.OmitsStandstills)
        {
            return default;
        }

        var contract = twin.Settings.Events;
        Downtime total = default;
        var groups = In(period, untilMs)
            .AggregateBy(
                stretch => StopCause.GroupOf(stretch.Cause),
                (Hours: 0.0, UnseenHours: 0.0),
                (sum, stretch) => (sum.Hours + stretch.Hours, sum.UnseenHours + stretch.UnseenHours)
            );
        foreach (var (group, (hours, unseenHours)) in groups)
        {
            var isUnavailable = contract.Unavailable.Contains(group, StringComparer.OrdinalIgnoreCase);
            var isNotCounted = !isUnavailable && contract.NotCounted.Contains(group, StringComparer.OrdinalIgnoreCase);
            total += new Downtime(isUnavailable ? hours : 0, isNotCounted ? hours : 0, unseenHours);
        }

        return total;
    }

    /// <summary>The sums of those days, with all that the timeline's stops have lost under the cause <c>stopped</c>.</summary>
    public PeriodSums SumsIn(Period period)
    {
        var sums = period.SumsOf(twin);
        foreach (var stretch in MovingLosses(period))
        {
            stretch.MoveLoss(ref sums);
        }

        return sums;
    }

    /// <summary>The stretches that may give a loss another cause than the state of its interval.</summary>
    public IEnumerable<Stretch> MovingLosses(Period period) =>
        twin.Events.Count == 0 ? [] : period.UtcDays.DaysOf(twin).SelectMany(day => On(day.Day, period));

    /// <summary>To be called when a day has been assessed anew or has gone. The next day that exists follows from it too.</summary>
    public void Forget(int day)
    {
        var next = twin.IndexAtOrAfter(day + 1);
        ForgetDays(day, next < twin.Days.Count ? twin.Days[next].Day : lastBookedDay);
    }

    /// <summary>Books a finished day whose rows are at hand, so that it need not be assessed a second time.</summary>
    public void BookAhead(int day, ReadOnlySpan<AssessedInterval> rows)
    {
        if (twin.Events.Count > 0)
        {
            FollowLog();
            Keep(day, Book(day, rows));
        }
    }

    private void FollowLog()
    {
        if (twin.Events.TakeChange() is { } changedMs)
        {
            claims = null;
            ForgetDays(FirstDayReached(changedMs), lastBookedDay);
        }
    }

    private void Keep(int day, Stretch[] stretches)
    {
        byDay[day] = stretches;
        lastBookedDay = Math.Max(lastBookedDay, day);
    }

    private void ForgetDays(int firstDay, int lastDay)
    {
        for (var day = firstDay; day <= Math.Min(lastDay, lastBookedDay); day++)
        {
            byDay.Remove(day);
        }
    }

    private IEnumerable<int> DaysIn(DayRange range, long untilMs)
    {
        var days = range.DaysOf(twin).Select(day => day.Day);
        if (twin.Events.Count == 0 || twin.Days.Count == 0)
        {
            return days;
        }

        var recorded = range.Within(new DayRange(twin.Span.FirstDay, EventTime.Day(untilMs - 1)));
        return days.Union(Enumerable.Range(recorded.FirstDay, recorded.Days)).Order();
    }

    // A coarse mean may reach into the next UTC day, and its stretches still belong to the day that has it.
    private IEnumerable<Stretch> On(int day, Period period) =>
        On(day).Where(stretch => period.Holds(Math.Min(stretch.FromMs, EventTime.StartOfDay(day + 1) - 1)));

    private Stretch[] On(int day)
    {
        FollowLog();
        if (twin.Events.Count == 0 && twin.SummaryOn(day) is not { Standstills.Length: > 0 })
        {
            return [];
        }

        if (!byDay.TryGetValue(day, out var stretches))
        {
            stretches = Book(day, rows: default);
            Keep(day, stretches);
        }

        return stretches;
    }

    // The rows are read only if they are needed and not given.
    private Stretch[] Book(int day, ReadOnlySpan<AssessedInterval> rows)
    {
        var summary = twin.SummaryOn(day);
        var observer = ObserverInto(day);
        var fromMs = EventTime.StartOfDay(day);
        var untilMs = EventTime.StartOfDay(day + 1);

        // A coarse mean may reach into the next day.
        var reachMs = Math.Max(untilMs, (summary?.Received.EndMs ?? 0) + EventTime.SlotMs);
        claims ??= new LogClaims(twin.Events, Codes);
        var ranAtMs = observer.RanAtMs > 0 ? observer.RanAtMs : fromMs - EventTime.DayMs;

        // Weaker claims only explain standstills, and are most of a log.
        var leastRank = summary is { Standstills.Length: > 0 } ? ClaimRank.WarningMargin : ClaimRank.Stop;
        var near = claims.In(fromMs, reachMs, ranAtMs, leastRank);
        if (!near.Exists(claim => claim.IsDowntime))
        {
            return Booking.Of(summary?.Standstills ?? [], near);
        }

        // An excluded gap is not marked as an excluded interval is.
        near.AddRange(twin.Settings.Excluded.Where(excluded => excluded.Overlaps(fromMs, untilMs)).Select(Claim.Excluding));
        var observations = Booking.Observe(rows.IsEmpty ? twin.Rows(day) : rows, twin.ModelOn(day), observer, day);
        if (IsStray(day))
        {
            observations.RemoveAll(observed => observed.Activity == Activity.Gap);
        }

        return Booking.Of(CollectionsMarshal.AsSpan(observations), [.. near.OrderBy(claim => claim.FromMs)]);
    }

    // As the day before it left it. Nothing is carried into a stray day.
    private Observer ObserverInto(int day)
    {
        var before = Math.Min(twin.IndexAtOrAfter(day) - 1, twin.Span.LastIndex);
        return IsStray(day) || before < twin.Span.FirstIndex ? default : twin.Days[before].Carry.Observer;
    }

    private bool IsStray(int day) => twin.SummaryOn(day) is not null && !twin.Span.Holds(day);
}
