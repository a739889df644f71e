using Twin.Service.Health;
using Twin.Service.Ledger;
using Twin.Service.Live;
using Twin.Service.Scheduling;
using Twin.Service.Storage;

namespace Twin.Service.Influx;

/// <summary>
/// Chooses what InfluxDB gets next, so that the dashboards are of use while history loads: the present, alerts, the
/// newest daily figures and the last week's intervals, then all daily figures, and last the older intervals, newest first.
/// </summary>
internal sealed class InfluxView
{
    // Many live turbines can fall due at once, as after a start. A batch takes only the longest due, so as not to hold up its samples.
    private const int LiveDailiesPerBatch = 20;

    // What the dashboards open on: the week of Fleet in intervals, and the month of Turbine in daily figures.
    private const int NewestIntervalDays = 8;
    private const int NewestDailyDays = 32;

    // About a batch. Within such a stretch the days go oldest first, so that they can share a deletion.
    private const int StretchDays = 32;

    private readonly Fleet fleet;
    private readonly AlertLedger ledger;
    private readonly Store store;
    private readonly TimeProvider clock;
    private readonly PointWriters writers;
    private readonly DailyPacing pacing;
    private TimeSpan nextSilenceReviewAt;

    public InfluxView(Fleet fleet, Engine engine, AlertLedger ledger, Store store, TimeProvider clock, Random random)
    {
        this.fleet = fleet;
        this.ledger = ledger;
        this.store = store;
        this.clock = clock;
        writers = new PointWriters(fleet, store);
        pacing = new DailyPacing(fleet, engine, clock, random);
        Bookkeeping = new InfluxBookkeeping(fleet, ledger, store, writers, pacing);
    }

    public InfluxBookkeeping Bookkeeping { get; }

    /// <summary>Writes each turbine's present, which only a running service knows.</summary>
    public NowPoints? Present { get; init; }

    public void Fill(InfluxBatch batch)
    {
        var turbines = fleet.Locked(() => Prepare(batch));
        Present?.Add(batch);

        var previewed = new HashSet<LiveTurbine>();
        AddEach(turbines, batch, turbine => DropOldWindows(turbine, batch));
        AddEach(turbines, batch, turbine => writers.Of(turbine).Intervals.AddCurrentDay(batch));
        AddEach(turbines, batch, turbine => AlertPoints.Add(ledger.PageOf(turbine), batch));
        AddEach(turbines, batch, turbine => AddNewestDays(turbine, batch, previewed));
        AddEach(turbines, batch, turbine =>
            writers.Of(turbine).Intervals.AddDaysAfter(turbine.Twin.Span.LastDay - NewestIntervalDays, batch)
        );
        AddDueDays(turbines.Except(previewed), batch);

        // Those that were previewed get the rest of their daily figures in the next batch, which older intervals must not hold up.
        batch.HasSequel = previewed.Count > 0;
        while (!batch.Full && !batch.HasSequel && NewestUnsentDay(turbines) is { } newestDay)
        {
            AddEach(turbines, batch, turbine => writers.Of(turbine).Intervals.AddDaysAfter(newestDay - StretchDays, batch));
        }

        // Last, so that it covers all that is in the batch.
        fleet.Locked(() => Bookkeeping.Mark.Write(batch.Lines, fleet.Farms.Select(farm => farm.Name), clock.NowMs()));
    }

    /// <summary>To be called as the batch is sent. It lets another be filled before this one is confirmed.</summary>
    public void Seal(InfluxBatch batch) => fleet.Locked(() => batch.Turbines.ToList().ForEach(turbine => turbine.Unsent.Seal()));

    /// <param name="next">The batch that has been filled meanwhile. Its turbines' alerts are confirmed with it.</param>
    public void Confirm(InfluxBatch batch, InfluxBatch next)
    {
        lock (fleet.Gate)
        {
            foreach (var turbine in batch.Turbines)
            {
                turbine.Unsent.Confirm();
                if (!next.Turbines.Contains(turbine))
                {
                    ledger.PageOf(turbine).Confirm();
                }
            }
        }
    }

    // Returns the turbines of which InfluxDB is due to get something.
    private List<LiveTurbine> Prepare(InfluxBatch batch)
    {
        Bookkeeping.AddPurges(batch);
        var now = pacing.Elapsed;
        if (now >= nextSilenceReviewAt)
        {
            nextSilenceReviewAt = now + pacing.Pause;
            ReviewSilences(clock.NowMs());
        }

        // A new field's position is written to the store, where a full disk must not look like the fault of a turbine.
        var turbines = fleet.Turbines.Where(turbine => HasWork(turbine, now)).ToList();
        turbines.ForEach(turbine => writers.Of(turbine));
        return turbines;
    }

    // A live turbine's daily figures are nearly always unsent, and seldom due.
    private bool HasWork(LiveTurbine turbine, TimeSpan now) =>
        !turbine.Failed
        && (
            turbine.Unsent.Count > 0
            || ledger.PageOf(turbine).IsUnsent
            || (turbine.Unsent.StoredDailyFrom is not null && now >= pacing.NextTurnOf(turbine))
        );

    private void ReviewSilences(long nowMs)
    {
        var judged = fleet.Turbines.Where(turbine => !turbine.Failed && !fleet.FarmOf(turbine).Stale && turbine.Twin.Days.Count > 0);
        foreach (var turbine in judged)
        {
            var days = writers.Of(turbine).Days;
            fleet.Try(turbine, () => days.ReviewSilence(nowMs));
        }
    }

    // The gate is let go after each turbine, and a turbine that fails leaves nothing in the batch.
    private void AddEach(List<LiveTurbine> turbines, InfluxBatch batch, Action<LiveTurbine> add)
    {
        foreach (var turbine in turbines.TakeWhile(_ => !batch.Full))
        {
            var length = batch.Lines.Written.Length;
            var count = batch.Lines.Points;
            lock (fleet.Gate)
            {
                if (!fleet.Try(turbine, () => add(turbine)))
                {
                    batch.Lines.Truncate(length, count);
                }
            }
        }
    }

    private int? NewestUnsentDay(List<LiveTurbine> turbines) =>
        fleet.Locked(() => turbines.Where(turbine => !turbine.Failed).Max(turbine => turbine.Unsent.NewestUntaken));

    private void DropOldWindows(LiveTurbine turbine, InfluxBatch batch)
    {
        var series = writers.Of(turbine);
        if (!series.OldWindowsDropped)
        {
            var old = store.SentFields.WindowsOf(turbine.Row).Except(turbine.Twin.Settings.WindowDays.Select(days => -days));
            old.ToList().ForEach(code => batch.DropWindow(DailyPoints.WindowMeasurement, turbine, code));
            series.OldWindowsDropped = true;
        }
    }

    // The unsent days are known only by the first of them, so the newest are written ahead of their turn, and again in it.
    private void AddNewestDays(LiveTurbine turbine, InfluxBatch batch, HashSet<LiveTurbine> previewed)
    {
        var twin = turbine.Twin;
        var series = writers.Of(turbine);
        var fromDay = twin.Span.LastDay - NewestDailyDays;
        if (
            series.PreviewedVersion == twin.PastVersion
            || turbine.Unsent.DailyFrom is not { } unsentFrom
            || Math.Max(unsentFrom, twin.Span.FirstDay) > fromDay - NewestDailyDays
            || !pacing.IsDue(turbine)
        )
        {
            return;
        }

        previewed.Add(turbine);
        if (series.Days.Write(fromDay, fleet.FarmOf(turbine).FindingsOf(twin), batch) is null)
        {
            series.PreviewedVersion = twin.PastVersion;
        }
    }

    private void AddDueDays(IEnumerable<LiveTurbine> turbines, InfluxBatch batch)
    {
        var liveAdded = 0;
        AddEach(fleet.Locked(() => turbines.OrderBy(pacing.NextTurnOf).ToList()), batch, turbine =>
        {
            var isLive = turbine.Progress.WasLive;
            if (turbine.Unsent.DailyFrom is { } fromDay && pacing.IsDue(turbine) && (!isLive || liveAdded < LiveDailiesPerBatch))
            {
                liveAdded += isLive ? 1 : 0;
                AddDays(turbine, fromDay, batch);
            }
        });
    }

    private void AddDays(LiveTurbine turbine, int fromDay, InfluxBatch batch)
    {
        var nextDay = writers.Of(turbine).Days.Write(fromDay, fleet.FarmOf(turbine).FindingsOf(turbine.Twin), batch);
        batch.Turbines.Add(turbine);
        turbine.Unsent.TakeDaily(nextDay);
        if (nextDay is null)
        {
            pacing.EndTurn(turbine);
        }
    }
}
