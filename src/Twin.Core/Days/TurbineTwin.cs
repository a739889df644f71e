using Twin.Core.Directions;
using Twin.Core.Events;
using Twin.Core.Performance;
using Twin.Core.RollUps;
using Twin.Core.Settings;
using Twin.Core.Sums;
using Twin.Core.Telemetry;
using Twin.Core.Thermal;
using Twin.Core.Yaw;

namespace Twin.Core.Days;

/// <summary>
/// One turbine's days and twins, kept equal to what one clean pass over its intervals would give. Told which days
/// changed, it redoes those, any later ones that they affect, and the twin if it had learned from them.
/// </summary>
internal sealed class TurbineTwin
{
    private const int LongestCalmDays = 7;

    [ThreadStatic]
    private static DayAssessor? assessor;

    [ThreadStatic]
    private static HeatAssessor? heatAssessor;

    private readonly IIntervalSource source;
    private readonly EpochChain epochs;
    private readonly SortedList<int, DaySummary> days = [];

    // The sum over all days, kept up as they change.
    private GapTally gaps;
    private List<WindLevel> windLevels = [];

    public TurbineTwin(TurbineId id, TurbineSettings settings, IIntervalSource source, EventLog? events = null, ChannelLog? channels = null)
    {
        Id = id;
        Settings = settings;
        Events = events ?? new EventLog();
        Channels = channels ?? new ChannelLog();
        Stops = new StopTimeline(this);
        this.source = settings.Excluded.Count > 0 ? new ExcludingSource(source, settings.Excluded) : source;
        epochs = new EpochChain(this, this.source);
        Restore([], []);
    }

    public TurbineId Id { get; }

    public TurbineSettings Settings { get; }

    public SiteCalendar Calendar => Settings.SiteTimeZone;

    public EventLog Events { get; }

    /// <summary>The readings of its component temperatures. A change to them is one to their day and the next.</summary>
    public ChannelLog Channels { get; }

    public StopTimeline Stops { get; }

    /// <summary>In order. The last is still filling.</summary>
    public IList<DaySummary> Days => days.Values;

    public DataSpan Span { get; private set; }

    /// <summary>The days of <see cref="Span"/> but its last, which is still filling.</summary>
    public IEnumerable<DaySummary> FinishedDays => Days.Take(Span.FirstIndex..Span.LastIndex);

    /// <summary>The end of the last interval that is no stray, or 0.</summary>
    public long EndMs => Days.Count == 0 ? 0 : Days[Span.LastIndex].Received.EndMs;

    public double SpanHours =>
        Days.Count == 0 ? 0 : (double)(Days[Span.LastIndex].Received.EndMs - Days[Span.FirstIndex].Received.FirstMs) / EventTime.HourMs;

    /// <summary>Those that have begun, in order. There is always one.</summary>
    public IReadOnlyList<Epoch> Epochs => epochs.All;

    /// <summary>The twin in force now.</summary>
    public TurbineModel Model => epochs.Model;

    /// <summary>Configured, or else estimated from the reference period. NaN while it is neither.</summary>
    public double RatedKw => Model.RatedKw;

    /// <summary>The latest that it has learned from its own data.</summary>
    public Calibration? OwnCalibration => Epochs.LastOrDefault(epoch => epoch.Calibration is not null)?.Calibration;

    /// <summary>A silence up to this long raises nothing. Where standstills are left out, a calm week is such a silence.</summary>
    public long AllowedSilenceMs => Math.Max(Settings.Alerts.NoDataMs, Model.OmitsStandstills ? LongestCalmDays * EventTime.DayMs : 0);

    public YawDrive Drive => new(Settings, RatedKw);

    /// <summary>How its directions have run against its farm's, as of the last <see cref="Follow"/>.</summary>
    public DirectionTrack Directions { get; private set; } = new();

    /// <summary>Changes whenever a twin does, or a day before the last.</summary>
    public int PastVersion { get; private set; }

    private static DayAssessor Assessor => assessor ??= new DayAssessor();

    /// <summary>Takes up the state that an earlier run reached with the same settings.</summary>
    public void Restore(IEnumerable<DaySummary> summaries, IReadOnlyList<Epoch> stored)
    {
        foreach (var summary in summaries)
        {
            days.Add(summary.Day, summary);
            gaps.Add(summary.Sums.Gaps, 1);
        }

        Span = DataSpan.Of(Days);
        epochs.Adopt(stored.Count > 0 ? stored : [new Epoch(0, default, 0, 0, null)], gaps.OmitsStandstills);
    }

    /// <param name="changes">For each day whose intervals changed, the time of the first that did.</param>
    /// <returns>The days that were assessed anew, or that no longer exist, in order.</returns>
    public List<int> Update(IReadOnlyDictionary<int, long> changes)
    {
        var lastDayBefore = Days.Count > 0 ? Days[^1].Day : 0;
        var stale = new SortedSet<int>();
        foreach (var day in changes.Keys.Order())
        {
            Count(day, stale);
        }

        var spanBefore = Span;
        Span = DataSpan.Of(Days);
        stale.UnionWith(DaysBetween(spanBefore.FirstDay, Span.FirstDay));
        stale.UnionWith(DaysBetween(spanBefore.LastDay + 1, Span.LastDay + 1));
        if (epochs.Relearn(changes, firstDayMoved: Span.FirstDay != spanBefore.FirstDay) is { } fromDay)
        {
            PastVersion++;
            stale.UnionWith(days.Keys.Skip(IndexAtOrAfter(fromDay)));
        }

        var redone = Redo(stale);
        var lastDayMoved = Days.Count == 0 || Days[^1].Day != lastDayBefore || Span.LastDay != spanBefore.LastDay;
        if (redone.Count > 0 && (redone[0] < lastDayBefore || lastDayMoved))
        {
            PastVersion++;
        }

        return redone;
    }

    /// <summary>
    /// Uses a like turbine's twin wherever that says more than its own, and gives up any other loan. A configured curve needs none.
    /// </summary>
    /// <returns>The days that were assessed anew, in order.</returns>
    public List<int> Borrow(Loan? offer)
    {
        if (epochs.Borrow(offer) is not { } fromDay)
        {
            return [];
        }

        PastVersion++;
        return Redo([.. days.Keys.Skip(IndexAtOrAfter(fromDay))]);
    }

    /// <summary>Takes the track's offsets out of the directions, and learns anew if they reach into a reference period.</summary>
    /// <returns>The days that were assessed anew, in order.</returns>
    public List<int> Follow(DirectionTrack track)
    {
        Directions = track;
        var changes = new Dictionary<int, long>();
        foreach (var day in Days)
        {
            if (track.OffsetOn(day.Day) is var offset && offset != day.Offset)
            {
                day.Offset = offset;
                changes[day.Day] = EventTime.StartOfDay(day.Day);
            }
        }

        return changes.Count == 0 ? [] : Update(changes);
    }

    /// <summary>Measures the loss of performance with the anemometer at those levels, and on all other days with it as learned.</summary>
    /// <param name="levels">Of those that hold a day, the first counts.</param>
    /// <returns>The days that were assessed anew, in order.</returns>
    public List<int> AllowFor(List<WindLevel> levels)
    {
        windLevels = levels;
        var changed = Days.Where(day => !day.WindExcess.Equals(WindExcessOn(day.Day))).ToList();
        changed.ForEach(day => day.WindExcess = WindExcessOn(day.Day));
        PastVersion += changed.Count;
        return Redo([.. changed.Select(day => day.Day)]);
    }

    /// <summary>The day's intervals as the twin sees them, valid until this thread next asks any twin.</summary>
    public ReadOnlySpan<AssessedInterval> Rows(int day) =>
        days.IndexOfKey(day) is >= 0 and var index ? Assessor.Rows(source.Day(day), ModelOn(day), CarryInto(index), Days[index]) : default;

    public DaySummary? SummaryOn(int day) => days.GetValueOrDefault(day);

    public Epoch EpochOn(int day) => epochs.On(day);

    public TurbineModel ModelOn(int day) => epochs.ModelOn(day);

    /// <summary>The index in <see cref="Days"/> of the first day at or after the given one.</summary>
    public int IndexAtOrAfter(int day)
    {
        int low = 0,
            high = days.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (days.GetKeyAtIndex(middle) < day)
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

    /// <summary>The sums of so many calendar days, ending with the day at the index. Strays are in no window of the record.</summary>
    public PeriodSums WindowSums(int index, int windowDays)
    {
        var first = IndexAtOrAfter(Days[index].Day - windowDays + 1);
        return Sums(index >= Span.FirstIndex ? Math.Max(first, Span.FirstIndex) : first, index);
    }

    /// <summary>Without strays.</summary>
    public PeriodSums RecordSums() => Days.Count == 0 ? default : Sums(Span.FirstIndex, Span.LastIndex);

    /// <summary>Over the time with power. NaN while the rating is not known, and where standstills are left out.</summary>
    public double CapacityFactor(in PeriodSums sums) => MeanPowerKw(sums) / RatedKwIn(sums);

    /// <summary>The known rating, or where that has changed, its mean over the time with power.</summary>
    public double RatedKwIn(in PeriodSums sums) => epochs.RatingChanges ? sums.RatedKwh / sums.PowerHours : Model.KnownRatedKw;

    /// <summary>As <see cref="RatedKw"/>, but before a change of rating, the rating of the time.</summary>
    public double RatedKwOn(int day) => epochs.RatingChanges ? ModelOn(day).RatedKw : RatedKw;

    /// <summary>NaN where standstills are left out, since the rest would flatter the turbine.</summary>
    public double MeanPowerKw(in PeriodSums sums) => Model.OmitsStandstills ? double.NaN : sums.ActualKwh / sums.PowerHours;

    public PeriodSums TotalSums() => Sums(0, Days.Count - 1);

    /// <summary>The sums of the days from one index to another, both included.</summary>
    public PeriodSums Sums(int firstIndex, int lastIndex)
    {
        PeriodSums sums = default;
        for (var i = firstIndex; i <= lastIndex; i++)
        {
            sums.Add(Days[i].Sums);
        }

        return sums;
    }

    private float WindExcessOn(int day) => windLevels.Find(level => level.Days.Holds(day)).Excess;

    // Assesses those days, and the later ones that they affect. Returns all of them, in order.
    private List<int> Redo(SortedSet<int> stale)
    {
        var redone = new List<int>();
        while (stale.Count > 0)
        {
            var day = stale.Min;
            stale.Remove(day);
            redone.Add(day);
            Stops.Forget(day);
            if (days.IndexOfKey(day) is >= 0 and var index)
            {
                var summary = Days[index];
                var isLast = index + 1 == Days.Count;
                var carried = isLast ? default : (summary.Carry, summary.Heat?.Setting.Lag);
                gaps.Add(summary.Sums.Gaps, -1);
                var rows = Assessor.Assess(source.Day(day), ModelOn(day), CarryInto(index), summary);
                AddRunsAndHeat(index, rows);
                if (!isLast)
                {
                    Stops.BookAhead(day, rows);
                }

                gaps.Add(summary.Sums.Gaps, 1);
                if (!isLast && (summary.Carry, summary.Heat?.Setting.Lag) != carried)
                {
                    stale.Add(Days[index + 1].Day);
                }
            }
        }

        if (gaps.OmitsStandstills == Model.OmitsStandstills)
        {
            return redone;
        }

        // That changes every day's availability, and none of the counts that it follows from.
        epochs.Adopt(Epochs, gaps.OmitsStandstills);
        PastVersion++;
        return [.. redone.Union(Redo([.. days.Keys])).Order()];
    }

    // An end of the span that moves makes the days that it passes strays, or strays no longer.
    private IEnumerable<int> DaysBetween(int oneDay, int otherDay)
    {
        for (
            var index = IndexAtOrAfter(Math.Min(oneDay, otherDay));
            oneDay != otherDay && index < Days.Count && Days[index].Day <= Math.Max(oneDay, otherDay);
            index++
        )
        {
            yield return Days[index].Day;
        }
    }

    private void Count(int day, SortedSet<int> stale)
    {
        var intervals = source.Day(day);
        var existed = days.TryGetValue(day, out var summary);
        if (intervals.IsEmpty)
        {
            gaps.Add(summary?.Sums.Gaps ?? default, -1);
            days.Remove(day);
        }
        else
        {
            days[day] = summary ??= new DaySummary(day) { Offset = Directions.OffsetOn(day), WindExcess = WindExcessOn(day) };
            summary.Headings = Headings.Of(intervals);
            summary.Received = DayReceived.Of(intervals, epochs.RatingOn(day).Nameplate.PossiblePower);
        }

        // A day that comes or goes changes whom the next one follows.
        stale.Add(day);
        if (existed == intervals.IsEmpty && IndexAtOrAfter(day + 1) is var next && next < days.Count)
        {
            stale.Add(Days[next].Day);
        }
    }

    private void AddRunsAndHeat(int index, ReadOnlySpan<AssessedInterval> rows)
    {
        var summary = Days[index];
        var model = ModelOn(summary.Day);
        summary.Curtailed = CurtailedRun.In(rows, model);
        summary.Parts = DayPart.Of(summary.Day, rows, model);
        if (Channels.Names.Count > 0)
        {
            var lag = index > 0 ? Days[index - 1].Heat?.Setting.Lag : null;
            heatAssessor ??= new HeatAssessor();
            summary.Heat = heatAssessor.Assess(summary.Day, rows, Channels, model.RatedKw, lag ?? default);
        }
    }

    // Nothing is carried from a stray day or into one.
    private DayCarry CarryInto(int index) => index > Span.FirstIndex && index <= Span.LastIndex ? Days[index - 1].Carry : default;
}
