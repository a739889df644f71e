using Twin.Core.Events;
using Twin.Core.Performance;
using Twin.Core.PowerCurves;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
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
    private readonly List<Rating> ratings;
    private readonly SortedList<int, DaySummary> days = [];
    private readonly int[] epochStarts;
    private List<TurbineModel> models = [];

    // The sum over all days, kept up as they change.
    private GapTally gaps;
    private bool omitsStandstills;

    public TurbineTwin(TurbineId id, TurbineSettings settings, IIntervalSource source, EventLog? events = null, ChannelLog? channels = null)
    {
        Id = id;
        Settings = settings;
        Events = events ?? new EventLog();
        Channels = channels ?? new ChannelLog();
        Stops = new StopLedger(this);
        this.source = settings.Excluded.Count > 0 ? new ExcludingSource(source, settings.Excluded) : source;
        ratings = Rating.AllOf(settings);
        int[] starts = [.. settings.ReferenceFrom.Select(EventTime.Day), .. settings.EnteredReferenceDays, .. ratings.Select(rating => rating.FromDay)];
        epochStarts = [0, .. starts.Where(day => day > 0).Distinct().Order()];
        Restore([], []);
    }

    public TurbineId Id { get; }

    public TurbineSettings Settings { get; }

    public EventLog Events { get; }

    /// <summary>The readings of its component temperatures. A change to them is one to their day and the next.</summary>
    public ChannelLog Channels { get; }

    public StopLedger Stops { get; }

    /// <summary>In order. The last is still filling.</summary>
    public IList<DaySummary> Days => days.Values;

    public DataSpan Span { get; private set; }

    /// <summary>The days of <see cref="Span"/> but its last, which is still filling.</summary>
    public IEnumerable<DaySummary> FinishedDays => Days.Take(Span.FirstIndex..Span.LastIndex);

    public double SpanHours => Days.Count == 0 ? 0 : (double)(Days[Span.LastIndex].Census.EndMs - Days[Span.FirstIndex].Census.FirstMs) / EventTime.HourMs;

    /// <summary>Those that have begun, in order. There is always one.</summary>
    public IReadOnlyList<Epoch> Epochs { get; private set; } = [];

    /// <summary>The twin in force now.</summary>
    public TurbineModel Model => models[^1];

    /// <summary>Configured, or else estimated from the reference period. NaN while it is neither.</summary>
    public double RatedKw => Model.RatedKw;

    /// <summary>The latest that it has learned from its own data.</summary>
    public Calibration? OwnCalibration => Epochs.LastOrDefault(epoch => epoch.Calibration is not null)?.Calibration;

    /// <summary>A silence up to this long raises nothing. Where standstills are left out, a calm week is such a silence.</summary>
    public long AllowedSilenceMs => Math.Max(Settings.Alerts.NoDataMs, omitsStandstills ? LongestCalmDays * EventTime.DayMs : 0);

    public YawDrive Drive => new(Settings, RatedKw);

    /// <summary>Set by its farm.</summary>
    public Neighbourhood? Neighbourhood { get; set; }

    /// <summary>How its directions have run against its farm's, as of the last <see cref="Follow"/>.</summary>
    public DirectionTrack Directions { get; private set; } = new();

    /// <summary>Changes whenever a twin does, or a day before the last.</summary>
    public int PastVersion { get; private set; }

    /// <summary>Takes up the state that an earlier run reached with the same settings.</summary>
    public void Restore(IEnumerable<DaySummary> summaries, IReadOnlyList<Epoch> epochs)
    {
        foreach (var summary in summaries)
        {
            days.Add(summary.Day, summary);
            gaps.Add(summary.Sums.Gaps, 1);
        }

        Span = DataSpan.Of(Days);
        omitsStandstills = gaps.OmitsStandstills;
        Adopt(epochs.Count > 0 ? epochs : [new Epoch(0, default, 0, 0, null)]);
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
        if (Relearn(changes) is { } fromDay)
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

    /// <summary>Uses a like turbine's twin wherever that says more than its own, and gives up any other loan. A configured curve needs none.</summary>
    /// <returns>The days that were assessed anew, in order.</returns>
    public List<int> Borrow(Loan? offer)
    {
        int? fromDay = null;
        Calibration? own = null;
        var epochs = new List<Epoch>();
        foreach (var epoch in Epochs)
        {
            own = epoch.Calibration ?? own;
            var loan = RatingOf(epoch) is { FromDay: 0, Nameplate.Curve: null } && offer?.Improves(own) == true ? offer : null;
            var unchanged = loan is null ? epoch.Borrowed is null : loan.SameAs(epoch.Borrowed);
            epochs.Add(unchanged ? epoch : epoch with { Borrowed = loan });
            fromDay ??= unchanged ? null : epoch.FromDay;
        }

        if (fromDay is null)
        {
            return [];
        }

        Adopt(epochs);
        PastVersion++;
        return Redo([.. days.Keys.Skip(IndexAtOrAfter(fromDay.Value))]);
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

    /// <summary>The day's intervals as the twin sees them, valid until this thread next asks any twin.</summary>
    public ReadOnlySpan<AssessedInterval> Rows(int day) => days.IndexOfKey(day) is >= 0 and var index ? Assess(index, new DaySummary(day) { Offset = Days[index].Offset }) : default;

    public DaySummary? SummaryOn(int day) => days.GetValueOrDefault(day);

    /// <summary>For a turbine in a farm that has been judged.</summary>
    public Unmeasured UnmeasuredIn(DayRange range) => Neighbourhood?.Of(this, range) ?? default;

    public Epoch EpochOn(int day) => Epochs[EpochIndex(day)];

    public TurbineModel ModelOn(int day) => models[EpochIndex(day)];

    /// <summary>The index in <see cref="Days"/> of the first day at or after the given one.</summary>
    public int IndexAtOrAfter(int day)
    {
        int low = 0, high = days.Count;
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
    public double RatedKwIn(in PeriodSums sums) => ratings.Count > 1 ? sums.RatedKwh / sums.PowerHours : Model.KnownRatedKw;

    /// <summary>As <see cref="RatedKw"/>, but before a change of rating, the rating of the time.</summary>
    public double RatedKwOn(int day) => ratings.Count > 1 ? ModelOn(day).RatedKw : RatedKw;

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

    private Rating RatingOn(int day) => ratings.FindLast(rating => rating.FromDay <= day) ?? ratings[0];

    // The first epoch may begin after a change of rating.
    private Rating RatingOf(Epoch epoch) => RatingOn(Math.Max(epoch.FromDay, Span.FirstDay));

    // Assesses those days, and the later ones that they affect. Returns all of them, in order.
    private List<int> Redo(SortedSet<int> stale)
    {
        var redone = new List<int>();
        while (stale.Count > 0)
        {
            var day = stale.Min;
            stale.Remove(day);
            redone.Add(day);
            if (days.IndexOfKey(day) is >= 0 and var index)
            {
                var summary = Days[index];
                var carried = (summary.Carry, summary.Heat?.Setting.Lag);
                gaps.Add(summary.Sums.Gaps, -1);
                AddRunsAndHeat(index, Assess(index, summary));
                gaps.Add(summary.Sums.Gaps, 1);
                if (index + 1 < Days.Count && (summary.Carry, summary.Heat?.Setting.Lag) != carried)
                {
                    stale.Add(Days[index + 1].Day);
                }
            }
        }

        if (gaps.OmitsStandstills == omitsStandstills)
        {
            return redone;
        }

        // That changes every day's availability, and none of the counts that it follows from.
        omitsStandstills = gaps.OmitsStandstills;
        Adopt(Epochs);
        PastVersion++;
        return [.. redone.Union(Redo([.. days.Keys])).Order()];
    }

    // An end of the span that moves makes the days that it passes strays, or strays no longer.
    private IEnumerable<int> DaysBetween(int oneDay, int otherDay)
    {
        for (var index = IndexAtOrAfter(Math.Min(oneDay, otherDay)); oneDay != otherDay && index < Days.Count && Days[index].Day <= Math.Max(oneDay, otherDay); index++)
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
            days[day] = summary ??= new DaySummary(day) { Offset = Directions.OffsetOn(day) };
            summary.Headings = Headings.Of(intervals);
            summary.Census = DayCensus.Of(intervals, RatingOn(day).Nameplate.PossiblePower);
        }

        // A day that comes or goes changes whom the next one follows.
        stale.Add(day);
        if (existed == intervals.IsEmpty && IndexAtOrAfter(day + 1) is var next && next < days.Count)
        {
            stale.Add(Days[next].Day);
        }
    }

    // Returns the first day whose twin changed.
    private int? Relearn(IReadOnlyDictionary<int, long> changes)
    {
        int? fromDay = null;
        var epochs = new List<Epoch>();
        var starts = epochStarts.Where(start => start == 0 || (start > Span.FirstDay && start <= Span.LastDay)).ToList();
        for (var i = 0; i < starts.Count; i++)
        {
            var endDay = i + 1 < starts.Count ? starts[i + 1] : int.MaxValue;
            var startDay = Math.Max(starts[i], Span.FirstDay);
            int? untilDay = Settings.ReferenceUntil is { } until && EventTime.Day(until) is var day && day > startDay && day <= endDay ? day : null;
            var plan = LearningPlan.Of(Days, IndexAtOrAfter(startDay), endDay, untilDay, Span.LastDay);
            var known = i < Epochs.Count && Epochs[i].FromDay == starts[i] ? Epochs[i] : null;
            if (known is not null && (known.Plan.StartDay, known.Plan.Evidence) == (plan.StartDay, plan.Evidence)
                && !changes.Any(change => change.Key >= plan.StartDay && change.Value <= known.LearnedUntilMs))
            {
                epochs.Add(known with { Plan = plan, HealthyUntilDay = untilDay ?? 0 });
                continue;
            }

            epochs.Add(Learn(new Epoch(starts[i], plan, 0, untilDay ?? 0, null) { Borrowed = known?.Borrowed }));
            if (known is null || (known.Calibration ?? epochs[i].Calibration) is not null)
            {
                fromDay ??= starts[i];
            }
        }

        if (epochs.Count < Epochs.Count)
        {
            fromDay ??= epochs[^1].FromDay;
        }

        Adopt(epochs);
        return fromDay;
    }

    private Epoch Learn(Epoch epoch)
    {
        var first = IndexAtOrAfter(epoch.Plan.StartDay);
        int end = first, capacity = 0;
        for (var found = 0; found < epoch.Plan.Evidence; end++)
        {
            found += Days[end].Census.Evidence;
            capacity += Days[end].Census.Intervals;
        }

        var rating = RatingOf(epoch);
        var nameplate = rating.Nameplate;
        using var reference = new ReferenceSet(capacity, nameplate);
        long untilMs = 0;
        for (int index = first, evidence = 0; index < end; index++)
        {
            foreach (ref readonly var interval in source.Day(Days[index].Day))
            {
                if (evidence < epoch.Plan.Evidence && !interval.IsExcluded)
                {
                    var turned = interval;
                    Days[index].Offset.TakeOutOf(ref turned);
                    reference.Add(turned);
                    evidence += Reading.Evidence(interval, nameplate.PossiblePower);
                    untilMs = interval.TimeMs;
                }
            }
        }

        return epoch with { LearnedUntilMs = untilMs, Calibration = capacity == 0 ? null : Calibrator.Learn(rating.Settings, nameplate, reference) };
    }

    // A new reference period goes on with the twin before it until it has learned its own, unless the rating has changed.
    private void Adopt(IReadOnlyList<Epoch> epochs)
    {
        Epochs = epochs;
        models = [];
        Calibration? own = null;
        foreach (var epoch in epochs)
        {
            var rating = RatingOf(epoch);
            own = epoch.Calibration ?? (rating.FromDay == epoch.FromDay ? null : own);
            models.Add(new TurbineModel(rating.Settings, rating.Nameplate, epoch.Borrowed?.Calibration ?? own) { Lender = epoch.Borrowed?.Lender, OmitsStandstills = omitsStandstills });
        }
    }

    private int EpochIndex(int day)
    {
        var index = Epochs.Count - 1;
        while (index > 0 && Epochs[index].FromDay > day)
        {
            index--;
        }

        return index;
    }

    private void AddRunsAndHeat(int index, ReadOnlySpan<AssessedInterval> rows)
    {
        var summary = Days[index];
        var model = ModelOn(summary.Day);
        summary.Curtailed = CurtailedRun.In(rows, model);
        if (Channels.Names.Count > 0)
        {
            var lag = index > 0 ? Days[index - 1].Heat?.Setting.Lag : null;
            heatAssessor ??= new HeatAssessor();
            summary.Heat = heatAssessor.Assess(summary.Day, rows, Channels, model.RatedKw, lag ?? default);
        }
    }

    // Nothing is carried from a stray day or into one.
    private ReadOnlySpan<AssessedInterval> Assess(int index, DaySummary into)
    {
        var carry = index > Span.FirstIndex && index <= Span.LastIndex ? Days[index - 1].Carry : default;
        assessor ??= new DayAssessor();
        return assessor.Assess(source.Day(into.Day), ModelOn(into.Day), carry, into);
    }
}
