using System.Runtime.CompilerServices;
using Twin.Core.Days;
using Twin.Core.Reports;
using Twin.Core.Windows;
using Twin.Service.Live;
using Twin.Service.Storage;

namespace Twin.Service.Influx;

/// <summary>
/// Chooses what InfluxDB gets next, so that the dashboards are of use while history loads: the present, alerts, the
/// newest daily figures and the last week's intervals, then all daily figures, and last the older intervals, newest first.
/// </summary>
internal sealed class InfluxView(Fleet fleet, Engine engine, AlertLedger ledger, Store store, TimeProvider clock, Random random)
{
    public const string StopMeasurement = "turbine_stop";

    private const string IntervalMeasurement = "turbine_10min";
    private const string DailyMeasurement = "turbine_daily";
    private const string WindowMeasurement = "turbine_window";
    private const string TargetKey = "influx_target";

    // Today's daily and window points change with every sample. A large fleet rewrites them less often.
    private const double DailyPauseMsPerTurbine = 30;
    private const double LeastDailyPauseMs = 500;

    // Many live turbines can fall due at once, as after a start. A batch takes only the longest due, so as not to hold up its samples.
    private const int LiveDailiesPerBatch = 20;

    // What the dashboards open on: the week of Fleet in intervals, and the month of Turbine in daily figures.
    private const int NewestIntervalDays = 8;
    private const int NewestDailyDays = 32;

    // About a batch. Within such a stretch the days go oldest first, so that they can share a deletion.
    private const int StretchDays = 32;

    private readonly ConditionalWeakTable<TurbineTwin, Writers> writers = [];
    private readonly Dictionary<int, SeriesKind> kinds = [];
    private readonly Dictionary<(string Measurement, string Component), SeriesKind> componentKinds = [];
    private readonly DayOfPoints points = new();
    private readonly NowPoints now = new(fleet, clock);
    private readonly long started = clock.GetTimestamp();
    private TimeSpan nextSilenceReviewAt;

    public StoreMark Mark { get; } = new(store);

    /// <summary>Whether it writes each turbine's present too, which only a running service knows.</summary>
    public bool ReportsNow { get; init; }

    /// <summary>Set while InfluxDB does not delete. Purges then stay in the store, and no batch takes them.</summary>
    public bool PurgesWait { get; set; }

    private TimeSpan Elapsed => clock.GetElapsedTime(started);

    private TimeSpan DailyPause => TimeSpan.FromMilliseconds(Math.Max(LeastDailyPauseMs, DailyPauseMsPerTurbine * fleet.Turbines.Count));

    /// <summary>Whether the store last wrote to this target, which a store that has never written has not.</summary>
    public bool Knows(string target) => target.Equals(store.Meta(TargetKey));

    /// <summary>Marks everything as unsent, and saves that before it records the target.</summary>
    public void StartOver(string target)
    {
        lock (fleet.Gate)
        {
            Resend(fleet.Turbines, () => store.SetMeta(TargetKey, target));
        }
    }

    /// <summary>Has InfluxDB drop all that it holds of this store's farms, and get what the store has of them.</summary>
    public void PurgeFarms()
    {
        lock (fleet.Gate)
        {
            store.Write(() =>
                fleet.Farms.Select(farm => farm.Name).Union(Mark.EarlierFarms).ToList().ForEach(farm => store.Purges.Add(farm, null))
            );
        }
    }

    public void Fill(InfluxBatch batch)
    {
        List<LiveTurbine> turbines;
        lock (fleet.Gate)
        {
            AddPurges(batch);
            ReviewSilences();
            var elapsed = Elapsed;
            turbines = [.. fleet.Turbines.Where(turbine => HasWork(turbine, elapsed))];

            // A new field's position is written to the store, where a full disk must not look like the fault of a turbine.
            turbines.ForEach(turbine => WritersOf(turbine));
        }

        if (ReportsNow)
        {
            now.Add(batch);
        }

        var previewed = new HashSet<LiveTurbine>();
        AddEach(turbines, batch, turbine => DropOldWindows(turbine, batch));
        AddEach(turbines, batch, turbine => WritersOf(turbine).Intervals.AddCurrentDay(batch));
        AddEach(turbines, batch, turbine => AlertPoints.Add(turbine, batch));
        AddEach(turbines, batch, turbine => AddNewestDays(turbine, batch, previewed));
        AddEach(turbines, batch, turbine =>
            WritersOf(turbine).Intervals.AddDaysAfter(turbine.Twin.Span.LastDay - NewestIntervalDays, batch)
        );
        var liveDailies = 0;
        AddEach([.. turbines.Except(previewed).OrderBy(turbine => turbine.Unsent.DailyDueAt)], batch, turbine =>
        {
            if (
                turbine.Unsent.DailyFrom is { } fromDay
                && AreDaysDue(turbine)
                && (!turbine.Progress.WasLive || ++liveDailies <= LiveDailiesPerBatch)
            )
            {
                AddDays(turbine, fromDay, batch);
            }
        });

        // Those that were previewed get the rest of their daily figures in the next batch, which older intervals must not hold up.
        batch.HasSequel = previewed.Count > 0;
        while (!batch.Full && !batch.HasSequel && NewestUnsentDay(turbines) is { } newestDay)
        {
            AddEach(turbines, batch, turbine => WritersOf(turbine).Intervals.AddDaysAfter(newestDay - StretchDays, batch));
        }

        // Last, so that it covers all that is in the batch.
        lock (fleet.Gate)
        {
            Mark.Write(batch.Lines, fleet.Farms.Select(farm => farm.Name), clock.GetUtcNow().ToUnixTimeMilliseconds());
        }
    }

    /// <summary>Lets another batch be filled before this one is confirmed.</summary>
    public void Seal(InfluxBatch batch)
    {
        lock (fleet.Gate)
        {
            foreach (var turbine in batch.Turbines)
            {
                turbine.Unsent.Seal();
            }
        }
    }

    /// <param name="next">The batch that has been filled meanwhile. Its turbines' alerts are confirmed with it.</param>
    public void Confirm(InfluxBatch batch, InfluxBatch? next = null)
    {
        lock (fleet.Gate)
        {
            foreach (var turbine in batch.Turbines)
            {
                turbine.Unsent.Confirm();
                if (next?.Turbines.Contains(turbine) != true)
                {
                    ledger.Confirm(turbine);
                }
            }
        }
    }

    /// <summary>Must be on disk before the batch is sent.</summary>
    public void RecordBefore(InfluxBatch batch) => Record([.. batch.FieldChanges.Select(change => (change, change.Meanwhile))]);

    /// <summary>Once all its deletions are done.</summary>
    public void RecordAfter(InfluxBatch batch)
    {
        Record([.. batch.FieldChanges.Where(change => change.Afterwards is not null).Select(change => (change, change.Afterwards!))]);
        batch.DroppedSeries.ForEach(dropped => store.SentFields.Clear(dropped.Turbine, dropped.Series));
        if (batch.LastPurge is { } seq)
        {
            store.Purges.DropThrough(seq);
        }
    }

    /// <summary>Notes deletions that were not done as purges of their turbines.</summary>
    public void Owe(IEnumerable<Deletion> deletions) =>
        store.Write(() => deletions.ToList().ForEach(deletion => store.Purges.AddUnlessWaiting(deletion.Farm, deletion.Turbine)));

    // A live turbine's daily figures are nearly always unsent, and seldom due.
    private static bool HasWork(LiveTurbine turbine, TimeSpan elapsed) =>
        !turbine.Failed
        && (
            turbine.Unsent.Count > 0
            || turbine.Ledger.Unsent.Count > 0
            || (turbine.Unsent.StoredDailyFrom is not null && elapsed >= turbine.Unsent.DailyDueAt)
        );

    private void Resend(IEnumerable<LiveTurbine> turbines, Action alsoWrite)
    {
        foreach (var turbine in turbines)
        {
            turbine.Unsent.Days.UnionWith(turbine.Twin.Days.Select(day => day.Day));
            turbine.Unsent.AddDailyFrom(0);
            ledger.Resend(turbine);
            writers.Remove(turbine.Twin);
            turbine.Unsent.DailyDueAt = default;
        }

        ledger.Save();
        store.Write(() =>
        {
            foreach (var turbine in turbines)
            {
                turbine.SaveUnsent();
            }

            alsoWrite();
        });
    }

    // What a purge covers becomes unsent only now, or points that went out before it would not be written again.
    private void AddPurges(InfluxBatch batch)
    {
        if (PurgesWait || store.Purges.All() is not [.., var last] all)
        {
            return;
        }

        var purges = all.Select(purge => (purge.Farm, purge.Turbine)).ToHashSet();
        var turbines = fleet
            .Turbines.Where(turbine => purges.Contains((turbine.Id.Farm, null)) || purges.Contains((turbine.Id.Farm, turbine.Id.Turbine)))
            .ToList();
        Resend(turbines, () => turbines.ForEach(turbine => store.SentFields.Clear(turbine.Row)));
        foreach (var (farm, turbine) in purges)
        {
            string[] measurements =
            [
                IntervalMeasurement,
                DailyMeasurement,
                WindowMeasurement,
                StopMeasurement,
                AlertPoints.Measurement,
                NowPoints.Measurement,
                ComponentPoints.IntervalMeasurement,
                ComponentPoints.DailyMeasurement,
            ];
            Array.ForEach(measurements, measurement => batch.DeleteAll(measurement, farm, turbine));
        }

        batch.LastPurge = last.Seq;
    }

    private void Record(List<(FieldChange Change, SentFields Fields)> rows)
    {
        if (rows.Count > 0)
        {
            store.Write(() =>
                rows.ForEach(row => store.SentFields.Write(row.Change.Turbine, row.Change.Series, row.Change.Day, row.Fields))
            );
        }
    }

    private void ReviewSilences()
    {
        if (Elapsed < nextSilenceReviewAt)
        {
            return;
        }

        nextSilenceReviewAt = Elapsed + DailyPause;
        var nowMs = clock.GetUtcNow().ToUnixTimeMilliseconds();
        foreach (
            var turbine in fleet.Turbines.Where(turbine => !turbine.Failed && !fleet.FarmOf(turbine).Stale && turbine.Twin.Days.Count > 0)
        )
        {
            var days = WritersOf(turbine).Days;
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

    private int? NewestUnsentDay(List<LiveTurbine> turbines)
    {
        lock (fleet.Gate)
        {
            return turbines.Where(turbine => !turbine.Failed).Max(turbine => turbine.Unsent.NewestUntaken);
        }
    }

    private void DropOldWindows(LiveTurbine turbine, InfluxBatch batch)
    {
        var series = WritersOf(turbine);
        foreach (
            var code in series.OldWindowsDropped
                ? []
                : store.SentFields.WindowsOf(turbine.Row).Except(turbine.Twin.Settings.WindowDays.Select(days => -days))
        )
        {
            batch.DropWindow(WindowMeasurement, turbine, code);
        }

        series.OldWindowsDropped = true;
    }

    // The unsent days are known only by the first of them, so the newest are written ahead of their turn, and again in it.
    private void AddNewestDays(LiveTurbine turbine, InfluxBatch batch, HashSet<LiveTurbine> previewed)
    {
        var twin = turbine.Twin;
        var series = WritersOf(turbine);
        var fromDay = twin.Span.LastDay - NewestDailyDays;
        if (
            series.PreviewedVersion == twin.PastVersion
            || turbine.Unsent.DailyFrom is not { } unsentFrom
            || Math.Max(unsentFrom, twin.Span.FirstDay) > fromDay - NewestDailyDays
            || !AreDaysDue(turbine)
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

    private void AddDays(LiveTurbine turbine, int fromDay, InfluxBatch batch)
    {
        var series = WritersOf(turbine);
        var nextDay = series.Days.Write(fromDay, fleet.FarmOf(turbine).FindingsOf(turbine.Twin), batch);
        batch.Turbines.Add(turbine);
        turbine.Unsent.TakeDaily(nextDay);
        if (nextDay is null)
        {
            // The spread keeps a fleet's turbines from all falling due in the same batch.
            turbine.Unsent.DailyDueAt = Elapsed + (DailyPause * (0.5 + random.NextDouble()));
            series.HeldSince = null;
        }
    }

    private bool AreDaysDue(LiveTurbine turbine)
    {
        var series = WritersOf(turbine);
        if (turbine.Stale || Elapsed < turbine.Unsent.DailyDueAt)
        {
            return false;
        }

        // Findings that are about to change are not worth writing, unless they never stop changing.
        var unsettled = engine.Flooded || fleet.FarmOf(turbine).Stale;
        series.HeldSince = unsettled ? series.HeldSince ?? Elapsed : null;
        return series.HeldSince is null || Elapsed - series.HeldSince >= TimeSpan.FromMinutes(1);
    }

    private Writers WritersOf(LiveTurbine turbine)
    {
        if (!writers.TryGetValue(turbine.Twin, out var found))
        {
            SeriesWriter WriterOf(int code, string measurement, Func<IReadOnlyList<string>> fields, params IReadOnlyList<string> texts) =>
                new(
                    store,
                    turbine,
                    kinds.GetValueOrDefault(code) ?? (kinds[code] = new SeriesKind(store, code, measurement, fields(), texts))
                );

            var findings = fleet.FarmOf(turbine).FindingsOf(turbine.Twin);
            var intervals = WriterOf(SeriesKind.IntervalCode, IntervalMeasurement, () => IntervalPoints.Fields, "state");
            var daily = WriterOf(
                SeriesKind.DailyCode,
                DailyMeasurement,
                () => [.. DailyPoints.CoverageFields, .. DailyFigures.NamesFor(findings)],
                "currency"
            );
            var stops = WriterOf(SeriesKind.StopCode, StopMeasurement, () => DailyPoints.StopFields, DailyPoints.StopTexts);
            List<SeriesWriter> windows =
            [
                .. turbine.Twin.Settings.WindowDays.Select(days =>
                    WriterOf(-days, WindowMeasurement, () => [.. WindowReport.Metrics.Keys])
                ),
            ];
            var components = new ComponentPoints(store, turbine, componentKinds);
            found = new Writers(
                new IntervalPoints(turbine, intervals, components, points),
                new DailyPoints(store, turbine, fleet.FarmOf(turbine).Gaps, daily, stops, windows, components, points),
                components
            );
            writers.Add(turbine.Twin, found);
            turbine.Unsent.DailyDueAt = default;
        }

        found.Components.Prepare();
        return found;
    }

    private sealed record Writers(IntervalPoints Intervals, DailyPoints Days, ComponentPoints Components)
    {
        /// <summary>The <see cref="TurbineTwin.PastVersion"/> of which the newest days have been written ahead.</summary>
        public int? PreviewedVersion { get; set; }

        public bool OldWindowsDropped { get; set; }

        public TimeSpan? HeldSince { get; set; }
    }
}
