using System.Diagnostics.CodeAnalysis;
using Twin.Core.Alerts;
using Twin.Core.Analyses.Troubles;
using Twin.Core.Days;
using Twin.Core.Events;
using Twin.Core.Farm;
using Twin.Core.Packing;
using Twin.Core.RollUps;
using Twin.Core.Settings;
using Twin.Core.Telemetry;
using Twin.Core.Troubles;
using Twin.Core.Windows;
using Twin.Service.Health;
using Twin.Service.Records;
using Twin.Service.Storage;

namespace Twin.Service.Live;

/// <summary>
/// One turbine in the running service. It is saved now and then, whole and in one transaction, with the journal entry
/// that it has reached. After a crash the journal brings it from there to where it was.
/// </summary>
internal sealed class LiveTurbine
{
    // A sample that arrives within this time of its own stamp comes from a running turbine, not from a file.
    private const long LiveWithinMs = 3 * EventTime.HourMs;

    private readonly Store store;
    private readonly TurbineRecord record;
    private readonly Func<TurbineId, TurbineSettings>? settings;
    private readonly Dictionary<int, long> changes = [];
    private readonly HashSet<int> unsavedDays = [];
    private IntervalCache intervals;
    private RawSamples samples;
    private StoredEvents events;
    private StoredChannels channels;
    private string settingsJson = "";
    private long savedSeq;
    private bool tookUpParked;
    private bool eventsChanged;
    private bool settingsChanged;

    /// <summary>Has no figures until <see cref="Restore"/>.</summary>
    /// <param name="settings">Null to go on with those that the turbine was last computed with.</param>
    public LiveTurbine(Store store, int row, Func<TurbineId, TurbineSettings>? settings)
    {
        this.store = store;
        this.settings = settings;
        record = store.RecordOf(row);
        Row = row;
        Id = store.Turbines.IdOf(row);
        Unsent.Restore(store.Turbines.UnsentOf(row));
        Reset();
    }

    public int Row { get; }

    public TurbineId Id { get; }

    public TurbineTwin Twin { get; private set; }

    public RollingWindows Windows { get; private set; }

    public TurbineProgress Progress { get; private set; }

    public Unsent Unsent { get; } = new();

    /// <summary>Whether it was last computed by another build or with other settings, and has not been saved since.</summary>
    public bool Outdated { get; private set; }

    /// <summary>Whether the twin lags the records.</summary>
    public bool Stale => samples.Touched || changes.Count > 0 || eventsChanged || settingsChanged;

    /// <summary>Whether its alerts are due for a review because of an event, once it has been computed.</summary>
    public bool HasNewEvents => eventsChanged;

    /// <summary>Whether what it waits to compute includes a current sample.</summary>
    public bool Urgent { get; private set; }

    /// <summary>The first journal entry that it still needs after a crash, or null.</summary>
    public long? NeedsSeq { get; private set; }

    public bool IsUnsaved(long nowMs) =>
        samples.Late.AnyOverdue(nowMs)
        || NeedsSeq is not null
        || unsavedDays.Count > 0
        || intervals.UnsavedDays > 0
        || Unsent.Unsaved
        || FindingsUnsaved;

    /// <summary>Roughly what saving would write and free, in samples.</summary>
    public int UnsavedSamples { get; private set; }

    public long SavedAtMs { get; set; }

    /// <summary>Set by <see cref="Abandon"/>. It then takes no record, and is neither computed nor saved again in this run.</summary>
    public bool Failed { get; private set; }

    /// <summary>Set once it has been forgotten or renamed, for whoever still holds it. It counts as <see cref="Failed"/> too.</summary>
    public bool Retired { get; private set; }

    /// <summary>Whether judging its farm changed figures that InfluxDB lacks, and the store does not know that yet.</summary>
    public bool FindingsUnsaved { get; set; }

    public AlertPage Ledger { get; } = new();

    public ClockWatch Clock { get; } = new();

    /// <summary>When <c>no_data</c> falls due if nothing more arrives.</summary>
    public long? NextSilenceMs => HeardUntilMs() is { } heardMs ? Twin.Settings.SilenceDueMs(heardMs) : null;

    /// <summary>A coarse mean can be sent only when its period is over, which is this much later than for a 10-minute one.</summary>
    public long MeanDelayMs => Twin.Days is [.., { Received: var last }] ? last.EndMs - last.LastMs - EventTime.SlotMs : 0;

    /// <summary>The last such time that the clock has passed.</summary>
    public long? SilenceDueMs { get; set; }

    /// <summary>Whether the clock has raised a silence that is still going on.</summary>
    public bool IsSilent => SilenceDueMs is not null && SilenceDueMs == NextSilenceMs;

    /// <summary>
    /// The engine's alerts, and a silence that is going on. That is raised for the same moment as the gap that the engine
    /// finds once data resumes, so the one becomes the other.
    /// </summary>
    public List<Alert> Alerts(FarmTwin farm)
    {
        var alerts = farm.AlertsOf(Twin);
        if (!IsSilent || Twin.Settings.Alerts.Disabled.Contains(TroubleAnalysis.NoData))
        {
            return alerts;
        }

        // Samples that came before their time look like the end of this silence, and are not.
        var heardMs = HeardUntilMs()!.Value;
        alerts.RemoveAll(alert => alert.Rule == TroubleAnalysis.NoData && alert.ClearedMs > heardMs);
        if (!alerts.Exists(alert => alert is { Rule: TroubleAnalysis.NoData, ClearedMs: null }))
        {
            alerts.Add(TroubleAnalysis.Raise(new TroubleEvent(Trouble.Silence, true, default, heardMs, SilenceDueMs!.Value, double.NaN)));
        }

        return alerts;
    }

    /// <summary>Whether the operator has silenced its notifications for this time.</summary>
    public bool IsSilencedAt(long timeMs) =>
        Twin.Events.Entries(EventCategory.Silence).Any(entry => new TimeRange(entry.StartMs, entry.EndMs).Holds(timeMs));

    public bool IsPageChanged(long pageFromMs) => samples.IsPageChanged(pageFromMs);

    /// <summary>Takes up the figures that were last saved, or sets out to compute them anew where those no longer hold.</summary>
    public void Restore()
    {
        var stored = store.Turbines.DerivationOf(Row);
        Reset();
        events.Load();
        if (Progress.Unrolled && !Failed)
        {
            samples.TouchAll();
            Progress.Unrolled = false;
            Unsent.Unsaved = true;
        }

        Configure(settings?.Invoke(Id) ?? DerivedCodec.FromJson<TurbineSettings>(stored.Settings ?? "{}"));
        if (stored.Build == DerivedCodec.Build && stored.Settings == settingsJson)
        {
            Twin.Restore(record.ReadDays(), DerivedCodec.FromJson<List<Epoch>>(stored.Epochs!));
            return;
        }

        record.IntervalDays().ForEach(day => changes[day] = EventTime.StartOfDay(day));
        Outdated = stored.Build is not null;
    }

    /// <summary>Takes the records that were parked while it was failing in an earlier run. They are older than any in the journal.</summary>
    public void TakeUpParked()
    {
        for (var entry = store.Journal.NextParked(Row, 0); entry is not null; entry = store.Journal.NextParked(Row, entry.Seq))
        {
            tookUpParked = true;
            for (ReadOnlySpan<byte> rest = entry.Records; !rest.IsEmpty; )
            {
                JournalCodec.Read(ref rest, out var parked);
                Add(entry, parked);
            }
        }
    }

    /// <summary>Lets go of all that is not saved, which may be half done. The journal or the parked records still have it.</summary>
    public void Abandon()
    {
        Failed = true;
        try
        {
            Restore();
        }
        catch (Exception error) when (!StoreErrors.IsDamage(error))
        {
            // The first failure is the one that is reported. The turbine then shows no figures at all.
            Reset();
        }

        changes.Clear();
    }

    public void Retire()
    {
        Retired = true;
        Failed = true;
    }

    /// <summary>Makes it <see cref="Stale"/>. If its settings have changed, the next computation takes all its days.</summary>
    public void ReviewSettings() => settingsChanged = true;

    /// <summary>Part of the caller's transaction.</summary>
    public void SaveUnsent() => store.Turbines.Save(Row, Unsent.Stored);

    public void Add(JournalEntry entry, in JournalRecord added)
    {
        if (entry.Seq <= savedSeq || Failed)
        {
            return;
        }

        if (added.Kind == RecordKind.Channels)
        {
            channels.Add(added.Sample, Twin, changes);
            Urgent |= Stale && entry.ReceivedMs - added.Sample.TimeMs < LiveWithinMs;
        }
        else if (added.Event is not { } happened)
        {
            Add(entry, added.Sample);
        }
        else if (events.Apply(added.Kind, happened, entry.ReceivedMs))
        {
            eventsChanged = true;
            settingsChanged |= happened.Category is EventCategory.Exclude or EventCategory.Reference;
            Unsent.AddDailyFrom(StopLedger.FirstDayReached(happened.StartMs));
        }

        Progress.JournalSeq = entry.Seq;
        NeedsSeq ??= entry.Seq;
        UnsavedSamples++;
    }

    /// <summary>Makes it <see cref="Stale"/> if the clock has reached samples that came before their time.</summary>
    public void AdmitEarly(long nowMs) => samples.AdmitEarly(nowMs);

    public void Compute(FarmTwin farm, RollUp rollUp, long nowMs)
    {
        samples.RollUpTouched(rollUp, changes, nowMs);
        if (settingsChanged)
        {
            settingsChanged = false;
            Reconfigure(farm);
        }

        var ratedKw = Twin.RatedKw;
        var lastDay = Twin.Span.LastDay;
        if (changes.Count > 0 && farm.Update(Twin, changes) is { Count: > 0 } redone)
        {
            Redone(redone);

            // Rated power is in every day's figures, and the day that was last until now has its windows closed at midnight.
            Unsent.AddDailyFrom(ratedKw.Equals(Twin.RatedKw) ? Math.Min(lastDay, Twin.Span.LastDay) : 0);
        }

        farm.NoteEvents(Twin);
        changes.Clear();
        eventsChanged = false;
        Urgent = false;
    }

    /// <summary>Notes that these days were assessed anew, so that the store and InfluxDB get them.</summary>
    /// <param name="days">In order, and at least one.</param>
    public void Redone(IReadOnlyList<int> days)
    {
        unsavedDays.UnionWith(days);
        Unsent.Days.UnionWith(days);
        Unsent.AddDailyFrom(days[0]);
    }

    public void DropFastSamples(long pageFromMs)
    {
        samples.DropFast(pageFromMs);
        Unsent.Unsaved = true;
    }

    /// <summary>Part of the caller's transaction. The turbine must not be <see cref="Stale"/>.</summary>
    /// <returns>The samples that have turned out to have no effect.</returns>
    public List<Rejection> Save(long nowMs)
    {
        samples.Save(nowMs);
        intervals.Save();
        if (Outdated)
        {
            record.DeleteDays();
        }

        foreach (var day in unsavedDays)
        {
            if (Twin.IndexAtOrAfter(day) is var index && index < Twin.Days.Count && Twin.Days[index].Day == day)
            {
                record.WriteDay(Twin.Days[index]);
            }
            else
            {
                record.DeleteDay(day);
            }
        }

        if (tookUpParked)
        {
            store.Journal.DropParkedThrough(Row, Progress.JournalSeq);
        }

        var rejections = samples.Late.Rejections(Id, nowMs);
        var progress = Progress with { Accepted = Progress.Accepted - rejections.Sum(rejection => rejection.Samples) };
        store.Turbines.Save(Row, progress, new Derivation(DerivedCodec.Build, settingsJson, DerivedCodec.ToJson(Twin.Epochs)));
        SaveUnsent();
        return [.. rejections, .. events.Save(Id), .. channels.Save(Id)];
    }

    /// <summary>After the transaction has committed.</summary>
    public void Saved(long nowMs)
    {
        var latestMs = Twin.Days.Count > 0 ? Twin.Days[^1].Received.LastMs : 0;

        // History is not followed by a next sample, so nothing of it is worth keeping in memory.
        var keep = nowMs - latestMs < LiveWithinMs;
        Progress.Accepted -= samples.Late.RemoveRejected(nowMs);
        samples.Saved(keep ? latestMs : long.MaxValue);
        intervals.Saved(keep ? EventTime.Day(latestMs) : -1);
        events.Saved();
        channels.Log.Saved(keep ? EventTime.Day(latestMs) : null);
        tookUpParked = false;
        SavedAtMs = nowMs;
        Unsent.Unsaved = false;
        MarkAllSaved();
    }

    private void Add(JournalEntry entry, in Sample sample)
    {
        var arrival = samples.Add(sample, entry.ReceivedMs);
        Progress.Duplicate += arrival == Arrival.Duplicate ? 1 : 0;
        Progress.Accepted += arrival == Arrival.Duplicate ? 0 : 1;
        Progress.Replaced += arrival == Arrival.Replacement ? 1 : 0;
        Progress.ReceivedMs = entry.ReceivedMs;
        Clock.Note(sample.TimeMs, arrival, entry.ReceivedMs);
        if (entry.ReceivedMs - sample.TimeMs < LiveWithinMs)
        {
            Progress.WasLive = true;
            Urgent = true;
        }
    }

    // The end of its data, or where the newest of that came before its time, of the slot in which it came.
    private long? HeardUntilMs()
    {
        if (Twin.Days is not [.., { LastDataEndMs: > 0 and var endMs } last])
        {
            return null;
        }

        return Progress.ReceivedMs is { } receivedMs && last.Received.LastMs >= RawSamples.HorizonMs(receivedMs)
            ? EventTime.StartOfSlot(receivedMs) + EventTime.SlotMs
            : endMs;
    }

    [MemberNotNull(nameof(intervals), nameof(samples), nameof(events), nameof(channels), nameof(Twin), nameof(Windows), nameof(Progress))]
    private void Reset()
    {
        intervals = new IntervalCache(record);
        Progress = store.Turbines.ProgressOf(Row);
        samples = new RawSamples(record, intervals, Progress);
        events = new StoredEvents(record);
        channels = new StoredChannels(record.Channels);
        eventsChanged = false;
        settingsChanged = false;
        Configure(new TurbineSettings());
        changes.Clear();
        Urgent = false;
        MarkAllSaved();
    }

    [MemberNotNull(nameof(Twin), nameof(Windows))]
    private void Configure(TurbineSettings configured)
    {
        Twin = new TurbineTwin(Id, configured.WithEntries(events.Log), intervals, events.Log, channels.Log);
        Windows = new RollingWindows(Twin);
        settingsJson = DerivedCodec.ToJson(Twin.Settings);
    }

    // Every day is computed anew if the settings differ, as at a start with other settings.
    private void Reconfigure(FarmTwin farm)
    {
        var configured = settings?.Invoke(Id) ?? Twin.Settings;
        if (DerivedCodec.ToJson(configured.WithEntries(events.Log)) == settingsJson)
        {
            return;
        }

        try
        {
            // From here on InfluxDB may get figures that the stored ones do not match, even if the old settings return.
            store.Turbines.MarkOutdated(Row);
        }
        catch (Exception error) when (StoreErrors.CanPass(error))
        {
            // Saving the turbine meets the same fault, and reports it.
        }

        foreach (var day in Twin.Days)
        {
            changes[day.Day] = EventTime.StartOfDay(day.Day);
        }

        Configure(configured);
        farm.Add(Twin);
        Unsent.AddDailyFrom(0);
    }

    private void MarkAllSaved()
    {
        unsavedDays.Clear();
        savedSeq = Progress.JournalSeq;
        NeedsSeq = null;
        UnsavedSamples = 0;
        Outdated = false;
        FindingsUnsaved = false;
    }
}
